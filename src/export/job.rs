//! Draws an export's frames at a fixed time step.
//!
//! Drawing, reading back and encoding overlap, and only a few frames are in memory at once.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::sync_channel;

use super::{Output, OutputKind};
use crate::files::Diagnostic;
use crate::frame::{Input, Moment, Replay};
use crate::gpu::{BlitOptions, Capture, Observer, Renderer, Texels};
use crate::plan::{Plan, Source};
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
        let (time, mut input) = (
            self.start + f64::from(self.frames.end - 1) / self.fps,
            self.input,
        );
        Replay::new(&self.script).advance(time, &mut input, &plan.description.camera);
        input.snapshot(time, self.size.unwrap_or(plan.size()))
    }

    fn source(&self, plan: &Plan) -> Result<Source, Diagnostic> {
        self.target
            .as_ref()
            .map_or(Ok(plan.display), |name| plan.require_source(name))
    }

    /// `progress` hears how many frames are drawn, of how many.
    pub fn run(
        &self,
        renderer: &mut Renderer,
        cancel: &AtomicBool,
        progress: impl FnMut(u64, u64),
    ) -> Result<(), Diagnostic> {
        let source = self.source(renderer.plan())?;
        let drawn_size = self
            .size
            .unwrap_or(renderer.plan().size())
            .map(|side| side * self.supersample);
        renderer.check_size(drawn_size)?;
        renderer.resize(drawn_size, self.supersample as f32);
        renderer.reset();
        let has_fixed_size = match source {
            Source::Target(index) => matches!(
                renderer.plan().targets[index].spec.size,
                TargetSize::Fixed(_)
            ),
            Source::Texture(_) => true,
            Source::Zeros => false,
        };
        let size = renderer.image(source).shown_size().map(|side| {
            if has_fixed_size {
                side
            } else {
                side.div_ceil(self.supersample)
            }
        });
        let mut sink = self.output.open(size, self.fps)?;
        let (to_encoder, frames) = sync_channel::<(u32, Texels)>(1);
        let (drawn, written) = std::thread::scope(|scope| {
            let encoder = scope.spawn(|| {
                frames
                    .into_iter()
                    .try_for_each(|(number, texels)| sink.write(number, &texels))
            });
            let drawn = self.draw(renderer, source, size, cancel, progress, move |frame| {
                to_encoder.send(frame).is_ok()
            });
            (
                drawn,
                encoder
                    .join()
                    .unwrap_or_else(|_| Err(Diagnostic::new("the encoder failed"))),
            )
        });
        if cancel.load(Ordering::Relaxed) {
            return Err(Diagnostic::new(
                "the export was interrupted, and no unfinished file was kept",
            ));
        }
        written.and(drawn)?;
        sink.finish()
    }

    /// Stops early once `deliver` returns false.
    fn draw(
        &self,
        renderer: &mut Renderer,
        source: Source,
        size: Size,
        cancel: &AtomicBool,
        mut progress: impl FnMut(u64, u64),
        deliver: impl Fn((u32, Texels)) -> bool,
    ) -> Result<(), Diagnostic> {
        let gpu = renderer.gpu.clone();
        let first_kept = if self.output.kind == OutputKind::Still {
            self.frames.end - 1
        } else {
            self.frames.start
        };
        let (warmup, remembers) = (i64::from(self.warmup), renderer.plan().remembers());
        let (mut input, mut replay) = (self.input, Replay::new(&self.script));
        let mut in_flight: Option<(u32, Capture)> = None;
        let mut spare: Option<Capture> = None;
        let finish = |renderer: &mut Renderer, (number, mut capture): (u32, Capture)| {
            let texels = capture.wait(&gpu);
            renderer.take_fault().map_or(Ok(()), Err)?;
            let delivered = deliver((number, texels?));
            Ok::<_, Diagnostic>(delivered.then_some(capture))
        };
        for frame in
            (-warmup..i64::from(self.frames.end)).take_while(|_| !cancel.load(Ordering::Relaxed))
        {
            let moment = Moment {
                time: self.start + frame as f64 / self.fps,
                delta: 1.0 / self.fps,
                index: (frame + warmup) as u32,
            };
            replay.advance(moment.time, &mut input, &renderer.plan().description.camera);
            let is_kept = frame >= i64::from(first_kept);
            // The first frame is always drawn, for the passes that run once.
            if is_kept || remembers || moment.index == 0 {
                renderer.draw(moment, &input, Observer::default());
            }
            input.end_frame();
            if is_kept {
                let (mut capture, image) = (
                    spare.take().unwrap_or_else(|| Capture::new(&gpu, size)),
                    renderer.image(source),
                );
                capture.start(
                    &gpu,
                    image,
                    BlitOptions {
                        opaque: u32::from(!self.output.alpha),
                        ..BlitOptions::for_viewing(image)
                    },
                    true,
                );
                if let Some(earlier) = in_flight.replace((frame as u32, capture)) {
                    let Some(free) = finish(renderer, earlier)? else {
                        return Ok(());
                    };
                    spare = Some(free);
                }
            } else {
                // Keeps the queue short, so that memory stays flat and an interrupt is heard.
                renderer.finish()?;
            }
            progress(
                (frame + warmup + 1) as u64,
                u64::from(self.warmup) + u64::from(self.frames.end),
            );
        }
        renderer.finish()?;
        in_flight
            .filter(|_| !cancel.load(Ordering::Relaxed))
            .map_or(Ok(()), |last| finish(renderer, last).map(drop))
    }
}
