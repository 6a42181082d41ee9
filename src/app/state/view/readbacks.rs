//! What the panels read back from the GPU: pass times, a histogram and the texel under the pointer.
//!
//! Each is asked for in one frame and arrives in a later one, so no frame waits for it.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::histogram::Histogram;
use crate::gpu::{BlitOptions, Capture, Gpu, GpuImage, Timer};

/// The histogram counts an even grid of at most this many texels a side.
const SAMPLED_SIDE: u32 = 256;
const HISTOGRAM_REFRESH: Duration = Duration::from_millis(120);
/// How much a new measurement counts in a pass's smoothed time.
const WEIGHT_OF_NEW_TIME: f64 = 0.3;

#[derive(Clone, Copy)]
pub(in crate::app) struct TexelReading {
    pub position: [u32; 2],
    pub value: [f32; 4],
}

pub(in crate::app) struct Readbacks {
    /// `None` where the GPU has no timestamp queries.
    pub(super) timer: Option<Timer>,
    /// Milliseconds by the name of the pass, smoothed.
    pub pass_times: HashMap<String, f64>,

    pub histogram: Option<Histogram>,
    histogram_capture: Option<Capture>,
    histogram_requested_at: Option<Instant>,

    last_reading: Option<TexelReading>,
    texel_capture: Capture,
    requested_texel: Option<[u32; 2]>,
    pointer_is_on_image: bool,
}

impl Readbacks {
    pub(super) fn new(gpu: &Gpu) -> Readbacks {
        Readbacks {
            timer: Timer::new(gpu),
            pass_times: HashMap::new(),
            histogram: None,
            histogram_capture: None,
            histogram_requested_at: None,
            last_reading: None,
            texel_capture: Capture::new(gpu, [1, 1]),
            requested_texel: None,
            pointer_is_on_image: false,
        }
    }

    pub fn can_time_passes(&self) -> bool {
        self.timer.is_some()
    }

    /// The last texel that was read, while the pointer is on the image.
    pub fn pointed_texel(&self) -> Option<TexelReading> {
        if self.pointer_is_on_image {
            self.last_reading
        } else {
            None
        }
    }

    pub fn is_busy(&self) -> bool {
        self.texel_capture.is_busy()
            || self.histogram_is_busy()
            || self.timer.as_ref().is_some_and(Timer::is_busy)
    }

    fn histogram_is_busy(&self) -> bool {
        self.histogram_capture
            .as_ref()
            .is_some_and(Capture::is_busy)
    }

    /// Takes in whatever has arrived.
    pub fn collect(&mut self) {
        if let Some(timer) = &mut self.timer
            && let Some(measured) = timer.take()
        {
            self.pass_times = self.smoothed(measured);
        }

        if let Some(capture) = &mut self.histogram_capture
            && let Some(texels) = capture.take()
        {
            self.histogram = Some(Histogram::of(&texels));
        }

        if let Some(texels) = self.texel_capture.take() {
            let value = texels.data[0];
            self.last_reading = self
                .requested_texel
                .map(|position| TexelReading { position, value });
        }
    }

    fn smoothed(&self, measured: Vec<(String, f64)>) -> HashMap<String, f64> {
        let mut times = HashMap::new();
        for (pass, new) in measured {
            let old = self.pass_times.get(&pass).copied().unwrap_or(new);
            times.insert(pass, old + WEIGHT_OF_NEW_TIME * (new - old));
        }
        times
    }

    /// The inspected image has changed, though time stands still.
    pub(super) fn invalidate(&mut self) {
        self.histogram_requested_at = None;
        self.requested_texel = None;
    }

    pub(super) fn request_histogram(&mut self, gpu: &Gpu, image: &GpuImage, time_runs: bool) {
        let is_due = match self.histogram_requested_at {
            Some(at) => time_runs && at.elapsed() > HISTOGRAM_REFRESH,
            None => true,
        };
        if !is_due || self.histogram_is_busy() {
            return;
        }

        let size = image.shown_size().map(|side| side.min(SAMPLED_SIDE));
        let mut capture = match self.histogram_capture.take() {
            Some(capture) if capture.size() == size => capture,
            _ => Capture::new(gpu, size),
        };
        capture.start(gpu, image, BlitOptions::EXACT, false);
        self.histogram_capture = Some(capture);
        self.histogram_requested_at = Some(Instant::now());
    }

    pub(super) fn request_texel(
        &mut self,
        gpu: &Gpu,
        image: &GpuImage,
        texel: Option<[u32; 2]>,
        time_runs: bool,
    ) {
        self.pointer_is_on_image = texel.is_some();
        let Some([x, y]) = texel else {
            return;
        };
        let is_due = time_runs || self.requested_texel != texel;
        if !is_due || self.texel_capture.is_busy() {
            return;
        }

        // The image is laid at its own size over the one-pixel capture, with that texel on top of it.
        let [width, height] = image.shown_size();
        let options = BlitOptions {
            rect: [-(x as f32), -(y as f32), width as f32, height as f32],
            ..BlitOptions::EXACT
        };
        self.texel_capture.start(gpu, image, options, false);
        self.requested_texel = texel;
    }
}
