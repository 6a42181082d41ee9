//! Draws an export's frames at a fixed time step.
//!
//! Drawing, reading back and encoding overlap, and only a few frames are in memory at once.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use super::sink::Sink;
use super::{Output, OutputKind};
use crate::files::Diagnostic;
use crate::frame::{Input, Moment, Replay};
use crate::gpu::{BlitOptions, Capture, Observer, Renderer, Texels};
use crate::plan::{ImageId, Plan};
use crate::preset::{Cue, Size, TargetSize};
use crate::project::Snapshot;

pub(crate) const MAX_SUPERSAMPLE: u32 = 8;

#[derive(Clone)]
pub(crate) struct Job {
    pub output: Output,
    /// `None` is the pipeline's own.
    pub size: Option<Size>,
    /// The time of frame 0.
    pub start: f64,
    pub fps: f64,
    /// The frames to keep. Earlier ones are drawn too if the pipeline remembers them.
    pub frames: Range<u32>,
    /// Frames drawn before frame 0, to let feedback settle.
    pub warmup: u32,
    pub supersample: u32,
    /// What to save in place of the displayed picture.
    pub target: Option<String>,
    pub input: Input,
    pub script: Vec<Cue>,
}

impl Job {
    /// One frame of the project as it opens: at time 0, or at the instant that its picture was taken.
    pub fn single_frame(output: Output, snapshot: Option<Snapshot>) -> Job {
        Job {
            output,
            size: snapshot.map(|snapshot| snapshot.size),
            start: snapshot.map_or(0.0, |snapshot| snapshot.time),
            fps: 60.0,
            frames: 0..1,
            warmup: 0,
            supersample: 1,
            target: None,
            input: Input::at(snapshot),
            script: Vec::new(),
        }
    }

    /// The instant of the last frame.
    pub fn snapshot(&self, plan: &Plan) -> Snapshot {
        let time = self.start + f64::from(self.frames.end - 1) / self.fps;
        let mut input = self.input;
        Replay::new(&self.script).advance(time, &mut input, &plan.description.camera);
        input.snapshot(time, self.size.unwrap_or(plan.size()))
    }

    /// `progress` hears how many frames are drawn, of how many.
    pub fn run(
        &self,
        renderer: &mut Renderer,
        cancel: &AtomicBool,
        progress: impl FnMut(u64, u64),
    ) -> Result<(), Diagnostic> {
        let image = match &self.target {
            Some(name) => renderer.plan().require_image(name)?,
            None => renderer.plan().display,
        };
        self.start_afresh(renderer)?;
        let size = self.saved_size(renderer, image);
        let mut sink = self.output.open(size, self.fps)?;

        let (to_encoder, frames) = sync_channel(1);
        let reader = FrameReader::new(image, size, self.output.alpha, to_encoder);
        let (drawn, written) = std::thread::scope(|scope| {
            let encoder = scope.spawn(|| write_frames(frames, &mut *sink));
            let drawn = self.draw(renderer, reader, cancel, progress);
            (drawn, encoder.join())
        });

        if cancel.load(Ordering::Relaxed) {
            return Err(Diagnostic::new(
                "the export was interrupted, and no unfinished file was kept",
            ));
        }
        written.map_err(|_| Diagnostic::new("the encoder failed"))??;
        drawn?;
        sink.finish()
    }

    pub fn drawn_size(&self, plan: &Plan) -> Size {
        let size = self.size.unwrap_or(plan.size());
        size.map(|side| side * self.supersample)
    }

    fn start_afresh(&self, renderer: &mut Renderer) -> Result<(), Diagnostic> {
        let drawn_size = self.drawn_size(renderer.plan());
        renderer.check_size(drawn_size)?;
        renderer.resize(drawn_size, self.supersample as f32);
        renderer.reset();
        Ok(())
    }

    /// Only what follows the picture's size has been supersampled.
    fn saved_size(&self, renderer: &Renderer, image: ImageId) -> Size {
        let follows_picture = match image {
            ImageId::Target(target) => {
                matches!(
                    renderer.plan().resources[target].spec.size,
                    TargetSize::Scale(_)
                )
            }
            ImageId::Texture(_) => false,
            ImageId::Zeros => true,
        };
        let size = renderer.image(image).shown_size();
        if follows_picture {
            size.map(|side| side.div_ceil(self.supersample))
        } else {
            size
        }
    }

    /// Frames of the warm-up have negative numbers.
    fn moment(&self, frame: i64) -> Moment {
        Moment {
            time: self.start + frame as f64 / self.fps,
            delta: 1.0 / self.fps,
            index: (frame + i64::from(self.warmup)) as u32,
        }
    }

    fn draw(
        &self,
        renderer: &mut Renderer,
        mut reader: FrameReader,
        cancel: &AtomicBool,
        mut progress: impl FnMut(u64, u64),
    ) -> Result<(), Diagnostic> {
        let first_kept = match self.output.kind {
            OutputKind::Still => self.frames.end - 1,
            OutputKind::Sequence | OutputKind::Clip => self.frames.start,
        };
        let total = u64::from(self.warmup) + u64::from(self.frames.end);
        let remembers = renderer.plan().remembers();
        let mut input = self.input;
        let mut replay = Replay::new(&self.script);

        for frame in -i64::from(self.warmup)..i64::from(self.frames.end) {
            if cancel.load(Ordering::Relaxed) {
                return Ok(());
            }
            let moment = self.moment(frame);
            replay.advance(moment.time, &mut input, &renderer.plan().description.camera);
            let is_kept = frame >= i64::from(first_kept);
            // The first frame is always drawn, for the passes that run once.
            if is_kept || remembers || moment.index == 0 {
                renderer.draw(moment, &input, Observer::default());
            }
            input.end_frame();

            if is_kept {
                reader.read(renderer, frame as u32)?;
            } else {
                // Keeps the queue short, so that memory stays flat and an interrupt is heard.
                renderer.finish()?;
            }
            progress(u64::from(moment.index) + 1, total);
        }
        renderer.finish()?;
        reader.finish(renderer)
    }
}

fn write_frames(frames: Receiver<NumberedFrame>, sink: &mut dyn Sink) -> Result<(), Diagnostic> {
    for frame in frames {
        sink.write(frame.number, &frame.texels)?;
    }
    Ok(())
}

struct NumberedFrame {
    number: u32,
    texels: Texels,
}

/// Reads each frame back while the next one is drawn.
struct FrameReader {
    image: ImageId,
    size: Size,
    keeps_alpha: bool,
    to_encoder: SyncSender<NumberedFrame>,
    in_flight: Option<(u32, Capture)>,
    spare: Option<Capture>,
}

impl FrameReader {
    fn new(
        image: ImageId,
        size: Size,
        keeps_alpha: bool,
        to_encoder: SyncSender<NumberedFrame>,
    ) -> FrameReader {
        FrameReader {
            image,
            size,
            keeps_alpha,
            to_encoder,
            in_flight: None,
            spare: None,
        }
    }

    /// Starts on the frame that was just drawn, and delivers the one before it.
    fn read(&mut self, renderer: &mut Renderer, number: u32) -> Result<(), Diagnostic> {
        let gpu = &renderer.gpu;
        let image = renderer.image(self.image);
        let options = BlitOptions {
            opaque: u32::from(!self.keeps_alpha),
            ..BlitOptions::for_viewing(image)
        };
        let mut capture = self
            .spare
            .take()
            .unwrap_or_else(|| Capture::new(gpu, self.size));
        capture.start(gpu, image, options, true);

        self.finish(renderer)?;
        self.in_flight = Some((number, capture));
        Ok(())
    }

    /// Delivers the frame that is on its way, if there is one.
    fn finish(&mut self, renderer: &mut Renderer) -> Result<(), Diagnostic> {
        let Some((number, mut capture)) = self.in_flight.take() else {
            return Ok(());
        };
        let texels = capture.wait(&renderer.gpu);
        renderer.check_finished_frames()?;
        self.spare = Some(capture);
        // An encoder that has stopped has an error of its own, which is the one to report.
        self.to_encoder
            .send(NumberedFrame {
                number,
                texels: texels?,
            })
            .map_err(|_| Diagnostic::new("the encoder stopped"))
    }
}
