//! Draws the frames of a probe.

use std::sync::Arc;

use super::aim::{Subject, choose_pass, locate};
use super::trace::Trace;
use crate::files::Diagnostic;
use crate::frame::{Input, Moment};
use crate::gpu::{Compiling, Gpu, Observer, Preparer, Renderer};
use crate::plan::Plan;
use crate::preset::Size;
use crate::shader::instrument::{Aim, read_trace};

pub(crate) struct Probe {
    pub subject: Subject,
    /// `None` is the pass that makes the picture.
    pub pass: Option<String>,
    /// How many of the invocations there to pass over.
    pub skipped: u32,
    pub size: Size,
    /// The time of frame 0.
    pub start: f64,
    pub fps: f64,
    /// The last of them is looked at.
    pub frames: u32,
    pub input: Input,
}

impl Probe {
    /// `slow` hears which passes the driver is still compiling. The renderer holds the last frame.
    pub fn run(
        &self,
        gpu: Gpu,
        plan: Plan,
        slow: impl FnMut(&Plan, &[Compiling]),
    ) -> Result<(Trace, Renderer), Vec<Diagnostic>> {
        let plan = Arc::new(plan);
        gpu.capabilities.check_picture(&plan, self.size)?;
        let pass = choose_pass(&plan, self.pass.as_deref())?;
        let spot = locate(self.subject, &plan, pass, self.size, &gpu.capabilities)?;
        let aim = Aim {
            place: spot.place,
            skipped: self.skipped,
        };

        let mut preparer = Preparer::new(gpu.clone());
        preparer.traced = Some((pass.id, spot.stage));
        let scene = preparer.prepare_fully(plan.clone(), slow)?;
        let mut renderer = Renderer::for_scene(gpu, scene);
        renderer.resize(self.size, 1.0);

        let runs_only_once = pass.spec.once && pass.spec.rate.is_none();
        let traced_frame = if runs_only_once { 0 } else { self.frames - 1 };
        let mut faults = Vec::new();
        for index in 0..self.frames {
            if let Some(buffer) = renderer.trace_buffer() {
                buffer.aim(if index == traced_frame {
                    aim
                } else {
                    Aim::NOWHERE
                });
            }
            renderer.draw(self.moment(index), &self.input, Observer::default());
            // An endless loop is a good reason to probe, so its values are still given.
            faults.extend(renderer.finish().err());
        }

        let sites = renderer.scene().sites(pass.id).to_vec();
        let (recordings, invocations) = match renderer.trace_buffer() {
            Some(buffer) => buffer.read(|bytes| read_trace(bytes, &sites, aim))?,
            None => (Vec::new(), 0),
        };
        let trace = Trace {
            pass: pass.name().value.clone(),
            spot,
            frame: traced_frame,
            sites,
            recordings,
            skipped: self.skipped,
            invocations,
            faults,
        };
        Ok((trace, renderer))
    }

    fn moment(&self, index: u32) -> Moment {
        Moment {
            time: self.start + f64::from(index) / self.fps,
            delta: 1.0 / self.fps,
            index,
        }
    }
}
