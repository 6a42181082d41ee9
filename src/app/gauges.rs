//! What the panels read back from the GPU: pass times, a histogram and the texel under the pointer.
//!
//! Each is asked for in one frame and arrives in a later one, so no frame waits for it.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use crate::gpu::{BlitOptions, Capture, Gpu, GpuImage, Texels, Timer};
use crate::preset::Size;

pub(super) const BINS: usize = 64;
/// The histogram counts an even grid of at most this many texels a side.
const SAMPLED_SIDE: u32 = 256;
const HISTOGRAM_REFRESH: Duration = Duration::from_millis(120);

pub(super) struct Histogram {
    /// For red, green, blue and alpha, from `range[0]` to `range[1]`.
    pub bins: [[u32; BINS]; 4],
    /// 0 to 1, widened to hold every finite value.
    pub range: [f32; 2],
    pub nan: usize,
    pub infinite: usize,
    pub sampled: usize,
}

impl Histogram {
    fn of(texels: &Texels) -> Histogram {
        let finite = || {
            texels
                .data
                .iter()
                .flat_map(|texel| texel.iter().copied().enumerate())
                .filter(|(_, value)| value.is_finite())
        };
        let range = finite().fold([0.0_f32, 1.0], |[low, high], (_, value)| {
            [low.min(value), high.max(value)]
        });
        let mut bins = [[0; BINS]; 4];
        for (channel, value) in finite() {
            let share = (f64::from(value) - f64::from(range[0]))
                / (f64::from(range[1]) - f64::from(range[0]));
            bins[channel][((share * BINS as f64) as usize).min(BINS - 1)] += 1;
        }
        let count = |test: fn(&f32) -> bool| {
            texels
                .data
                .iter()
                .filter(|texel| texel.iter().any(test))
                .count()
        };
        Histogram {
            bins,
            range,
            nan: count(|value| value.is_nan()),
            infinite: count(|value| value.is_infinite()),
            sampled: texels.data.len(),
        }
    }
}

pub(super) struct Gauges {
    /// `None` where the GPU has no timestamp queries.
    pub timer: Option<Timer>,
    /// The list of passes is in view.
    pub wants_times: bool,
    /// Milliseconds, smoothed.
    pub times: HashMap<String, f64>,
    pub histogram: Option<Histogram>,
    /// The texel under the pointer, and the last one that was read.
    pub pointed_at: Option<Size>,
    pub reading: Option<(Size, [f32; 4])>,
    sample: Option<Capture>,
    sampled_at: Option<Instant>,
    probe: Capture,
    probed: Option<Size>,
}

impl Gauges {
    pub fn new(gpu: &Gpu) -> Gauges {
        Gauges {
            timer: Timer::new(gpu),
            wants_times: false,
            times: HashMap::new(),
            histogram: None,
            pointed_at: None,
            reading: None,
            sample: None,
            sampled_at: None,
            probe: Capture::new(gpu, [1, 1]),
            probed: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.probe.is_busy()
            || self.sample.as_ref().is_some_and(Capture::is_busy)
            || self.timer.as_ref().is_some_and(Timer::is_busy)
    }

    pub fn collect(&mut self) {
        if let Some(times) = self.timer.as_mut().and_then(Timer::take) {
            let smoothed = |(pass, time): (String, f64)| {
                (
                    self.times
                        .get(&pass)
                        .map_or(time, |old| 0.7 * old + 0.3 * time),
                    pass,
                )
            };
            self.times = times
                .into_iter()
                .map(smoothed)
                .map(|(time, pass)| (pass, time))
                .collect();
        }
        if let Some(texels) = self.sample.as_mut().and_then(Capture::take) {
            self.histogram = Some(Histogram::of(&texels));
        }
        if let Some(texels) = self.probe.take() {
            self.reading = self.probed.map(|at| (at, texels.data[0]));
        }
    }

    /// The inspected image has changed, though time stands still.
    pub fn invalidate(&mut self) {
        (self.sampled_at, self.probed) = (None, None);
    }

    pub fn inspect(&mut self, gpu: &Gpu, image: &GpuImage, time_runs: bool) {
        let size = image.shown_size();
        if !self.sample.as_ref().is_some_and(Capture::is_busy)
            && self
                .sampled_at
                .is_none_or(|at| time_runs && at.elapsed() > HISTOGRAM_REFRESH)
        {
            let sampled_size = size.map(|side| side.min(SAMPLED_SIDE));
            self.sample.take_if(|sample| sample.size() != sampled_size);
            self.sample
                .get_or_insert_with(|| Capture::new(gpu, sampled_size))
                .start(gpu, image, BlitOptions::EXACT, false);
            self.sampled_at = Some(Instant::now());
        }
        if let Some([x, y]) = self
            .pointed_at
            .filter(|at| !self.probe.is_busy() && (time_runs || self.probed != Some(*at)))
        {
            // The image is laid at its own size over the one-pixel capture, with that texel on top of it.
            self.probe.start(
                gpu,
                image,
                BlitOptions {
                    rect: [-(x as f32), -(y as f32), size[0] as f32, size[1] as f32],
                    ..BlitOptions::EXACT
                },
                false,
            );
            self.probed = Some([x, y]);
        }
    }
}
