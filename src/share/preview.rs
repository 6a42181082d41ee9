//! Draws a small picture that stands for a project.

use crate::files::Diagnostic;
use crate::frame::{Input, Moment};
use crate::gpu::{BlitOptions, Capture, Gpu, Observer, Renderer, Texels};
use crate::plan::Plan;
use crate::preset::{Filter, Size};
use crate::project::Snapshot;

const USUAL_TIME: f64 = 2.0;
const FPS: f64 = 60.0;
/// Enough for feedback to show something.
const FRAMES: u32 = 8;

pub(crate) struct Preview<'a> {
    pub longer_side: u32,
    pub start: Option<Snapshot>,
    /// What to show in place of the displayed picture.
    pub target: Option<&'a str>,
}

impl Preview<'_> {
    pub fn draw(&self, plan: Plan, gpu: Gpu) -> Result<Texels, Vec<Diagnostic>> {
        let size = self.fitted(plan.size());
        let shown = match self.target {
            Some(name) => plan.require_image(name)?,
            None => plan.display,
        };

        let mut renderer = Renderer::for_plan(gpu, plan)?;
        renderer.resize(size, 1.0);
        let start = self.start.map_or(USUAL_TIME, |start| start.time);
        for index in 0..FRAMES {
            let moment = Moment {
                time: start + f64::from(index) / FPS,
                delta: 1.0 / FPS,
                index,
            };
            renderer.draw(moment, &Input::at(self.start), Observer::default());
        }

        let image = renderer.image(shown);
        let smooth = renderer.plan().sampling(shown).filter == Filter::Linear;
        let mut capture = Capture::new(&renderer.gpu, self.fitted(image.shown_size()));
        capture.start(
            &renderer.gpu,
            image,
            BlitOptions::for_viewing(image),
            smooth,
        );
        let picture = capture.wait(&renderer.gpu)?;
        renderer.finish()?;
        Ok(picture)
    }

    fn fitted(&self, [width, height]: Size) -> Size {
        [width, height].map(|side| (side * self.longer_side / width.max(height)).max(1))
    }
}
