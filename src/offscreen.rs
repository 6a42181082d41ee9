//! The library's façade: draw a pipeline with no window, and read what it drew.

use std::fmt;
use std::path::Path;

use crate::files::Diagnostic;
use crate::frame::{Button, Input, InputEvent, Moment};
use crate::gpu::{BlitOptions, Capture, Gpu, Observer, Renderer, Texels};
use crate::plan::ImageId;
use crate::project::{Loader, Overrides, Project};

/// Everything that went wrong. It prints as the command line prints it.
pub struct Error(Vec<Diagnostic>);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .0
                .iter()
                .map(Diagnostic::to_string)
                .collect::<Vec<_>>()
                .join("\n\n"),
        )
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

fn error(diagnostic: Diagnostic) -> Error {
    Error(vec![diagnostic])
}

/// A pipeline on the GPU, with no window.
pub struct Offscreen {
    renderer: Renderer,
    input: Input,
    frames_drawn: u32,
}

impl Offscreen {
    /// Opens anything that the command line takes as `SOURCE`. Each setting is as for `--set`.
    pub fn open(
        source: impl AsRef<Path>,
        size: [u32; 2],
        settings: &[&str],
    ) -> Result<Offscreen, Error> {
        let project = Project::locate(Some(source.as_ref())).map_err(error)?;
        let mut overrides = Overrides::default();
        for setting in settings {
            let setting = setting
                .parse()
                .map_err(|why: String| error(Diagnostic::new(why)))?;
            overrides.settings.push(setting);
        }
        let (plan, diagnostics) = Loader::new(project, overrides).plan();
        let plan = plan.ok_or(Error(diagnostics))?;
        let gpu = Gpu::headless().map_err(error)?;
        let renderer = Renderer::for_plan(gpu, plan).map_err(Error)?;

        let mut offscreen = Offscreen {
            renderer,
            input: Input::default(),
            frames_drawn: 0,
        };
        offscreen.resize(size)?;
        Ok(offscreen)
    }

    /// Changes the picture's size. What targets hold is resampled.
    pub fn resize(&mut self, size: [u32; 2]) -> Result<(), Error> {
        self.renderer.check_size(size).map_err(error)?;
        self.renderer.resize(size, 1.0);
        Ok(())
    }

    /// Moves the pointer, from 0 to 1 over the picture, and then sets its left and right buttons.
    pub fn point(&mut self, at: [f32; 2], left: bool, right: bool) {
        let camera = self.renderer.plan().description.camera;
        self.input.apply(InputEvent::Move(at.into()), &camera);
        for (button, down) in [(Button::Left, left), (Button::Right, right)] {
            if self.input.is_held(button) != down {
                self.input.apply(InputEvent::Button(button, down), &camera);
            }
        }
    }

    /// Draws the next frame, with this `frame.time` and `frame.delta`, and waits for it.
    pub fn draw(&mut self, time: f64, delta: f64) -> Result<(), Error> {
        self.renderer.draw(
            Moment {
                time,
                delta,
                index: self.frames_drawn,
            },
            &self.input,
            Observer::default(),
        );
        self.input.end_frame();
        self.frames_drawn += 1;
        self.renderer.finish().map_err(error)
    }

    /// What the window would show.
    pub fn picture(&self) -> Result<Texels, Error> {
        self.capture(self.renderer.plan().display)
    }

    /// A target, a pair or a texture. A cube's faces lie three across and two down.
    pub fn read(&self, name: &str) -> Result<Texels, Error> {
        self.capture(self.renderer.plan().require_image(name).map_err(error)?)
    }

    fn capture(&self, image: ImageId) -> Result<Texels, Error> {
        Capture::now(
            &self.renderer.gpu,
            self.renderer.image(image),
            BlitOptions::EXACT,
        )
        .map_err(error)
    }
}
