//! The window's panels with no display, for the benchmark of typing.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::controller::{Controller, Setup};
use super::state::{Layout, Sizing};
use super::ui::apply_theme;
use crate::gpu::Gpu;
use crate::project::Project;
use crate::recovery::Store;

const WINDOW_SIZE: egui::Vec2 = egui::vec2(1920.0, 1080.0);

pub struct HeadlessWindow {
    controller: Controller,
    context: egui::Context,
}

impl HeadlessWindow {
    /// Waits for the first build. The journal and the history go into `state_folder`.
    pub fn open(source: &Path, state_folder: &Path) -> Result<HeadlessWindow, String> {
        let setup = Setup {
            project: Project::locate(Some(source)).map_err(|fault| fault.to_string())?,
            source: Some(source.to_owned()),
            store: Store::at(state_folder.to_owned()),
            sizing: Sizing::Fixed([64, 64]),
            layout: Layout::new(true),
            preferences: Default::default(),
            reporter: Default::default(),
            media: None,
        };
        let gpu = Gpu::headless().map_err(|fault| fault.to_string())?;
        let mut window = HeadlessWindow {
            controller: Controller::new(&gpu, setup, Arc::new(|| {})),
            context: egui::Context::default(),
        };
        apply_theme(&window.context);
        while window.controller.state().project.builds.awaits_first() {
            window.frame(Vec::new());
        }
        Ok(window)
    }

    /// Runs a frame. Gives the time that the host took, from the input to the panels' triangles.
    pub fn frame(&mut self, events: Vec<egui::Event>) -> Duration {
        let start = Instant::now();
        self.controller.begin_frame(start, Duration::ZERO);
        let input = egui::RawInput {
            screen_rect: Some(egui::Rect::from_min_size(egui::Pos2::ZERO, WINDOW_SIZE)),
            events,
            ..Default::default()
        };
        let mut output = self
            .context
            .run_ui(input, |ui| self.controller.show_panels(ui));
        self.context
            .tessellate(output.shapes, output.pixels_per_point);
        let host_time = start.elapsed();

        output.textures_delta.clear();
        self.controller.draw();
        self.controller.end_frame();
        host_time
    }

    /// Of all files that differ from the stored ones.
    pub fn unsaved_text(&self) -> String {
        let drafts = self.controller.state().workspace().drafts();
        drafts.iter().map(|draft| draft.text.as_str()).collect()
    }
}
