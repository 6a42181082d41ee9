//! The panels and the controller, driven as a user would, with a real GPU and no display.

mod code;
mod files;
mod habits;
mod history;
mod panels;
mod recovery;
mod strangers;
mod values;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::command::Command;
use super::controller::{Controller, Setup};
use super::state::{Layout, ParamValue, Sizing, State};
use super::ui::apply_theme;
use crate::gpu::{BlitOptions, Capture, Gpu};
use crate::preset::Owner;
use crate::project::Project;
use crate::recovery::Store;

const BASE: &str = "struct Params {
    /// How red.
    /// @range(0, 1) @default(0.5)
    red: f32,
    /// @toggle
    broken: u32,
    /// @choices(Dark, Bright)
    mood: u32,
    /// @range(0, 1)
    spot: vec2f,
    /// @color
    tint: vec3f,
}
var<uniform> params: Params;
@fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let odd = bitcast<f32>(0x7fc00000u * params.broken * u32(pos.x < 32.0));
    return vec4f(params.red + odd, f32(params.mood) + params.spot.y, pos.y + params.tint.b, frame.mouse.x);
}
";
const SCALE: &str = "var previous: texture_2d<f32>;
@fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    return textureLoad(previous, vec2i(pos.xy), 0) * vec4f(0.5, 1.0, 1.0, 1.0);
}
";
const PIPELINE: &str = r#"(size: (64, 32), ping_pong: { "out": () }, passes: [
    (name: "base", shader: "base.wgsl", output: "out"),
    // Half as red.
    (name: "scale", shader: "scale.wgsl", output: "out"),
])
"#;

/// Frames are this far apart on the tests' own clock, however slow the machine is.
const FRAME_TIME: Duration = Duration::from_millis(50);

/// Stands in for the event loop.
struct Frames {
    controller: Controller,
    now: Instant,
}

impl Frames {
    fn run_one(&mut self, ui: &mut egui::Ui) {
        self.now += FRAME_TIME;
        self.controller
            .begin_frame(self.now, Duration::from_millis(2));
        self.controller.show_panels(ui);
        self.controller.draw();
        self.controller.end_frame();
    }
}

struct TestWindow {
    harness: Harness<'static, Frames>,
    folder: Arc<tempfile::TempDir>,
}

impl TestWindow {
    fn new() -> TestWindow {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("pipeline.ron"), PIPELINE).unwrap();
        std::fs::write(folder.path().join("base.wgsl"), BASE).unwrap();
        std::fs::write(folder.path().join("scale.wgsl"), SCALE).unwrap();

        let source = folder.path().to_owned();
        TestWindow::open(Arc::new(folder), source)
    }

    /// Ends the window with no question, as a signal would, and starts another on the same folder.
    fn restart(self, source: &str) -> TestWindow {
        let TestWindow { harness, folder } = self;
        drop(harness);

        let source = match folder.path().join(source) {
            path if path.exists() => path,
            _ => source.into(),
        };
        TestWindow::open(folder, source)
    }

    fn open(folder: Arc<tempfile::TempDir>, source: PathBuf) -> TestWindow {
        let setup = Setup {
            project: Project::locate(Some(&source)).unwrap(),
            source: Some(source),
            store: Store::at(folder.path().join(".state")),
            sizing: Sizing::Fixed([64, 32]),
            layout: Layout::new(true),
            preferences: Default::default(),
            reporter: Default::default(),
            media: None,
        };
        let controller = Controller::new(&Gpu::headless().unwrap(), setup, Arc::new(|| {}));
        TestWindow::around(controller, folder)
    }

    /// Does what the window does when the device is lost.
    fn on_new_device(self) -> TestWindow {
        let waiting = self.harness.into_state().controller.leave_lost_device();
        TestWindow::around(waiting.resume(&Gpu::headless().unwrap()), self.folder)
    }

    fn around(controller: Controller, folder: Arc<tempfile::TempDir>) -> TestWindow {
        let frames = Frames {
            controller,
            now: Instant::now(),
        };
        let harness = Harness::builder()
            .with_size([1280.0, 720.0])
            .with_step_dt(FRAME_TIME.as_secs_f32())
            .with_context_setup(apply_theme)
            .build_ui_state(|ui, frames: &mut Frames| frames.run_one(ui), frames);

        let mut window = TestWindow { harness, folder };
        window.settle();
        window
    }

    fn controller(&self) -> &Controller {
        &self.harness.state().controller
    }

    fn controller_mut(&mut self) -> &mut Controller {
        &mut self.harness.state_mut().controller
    }

    fn state(&self) -> &State {
        self.controller().state()
    }

    #[track_caller]
    fn until(&mut self, is_done: impl Fn(&TestWindow) -> bool) {
        let start = Instant::now();
        while !is_done(self) {
            assert!(
                start.elapsed() < Duration::from_secs(90),
                "it never happened"
            );
            self.harness.step();
        }
    }

    /// Every change has been written, built and drawn.
    fn is_settled(&self) -> bool {
        let state = self.state();
        let editor = &self.controller().panels().editor;
        let awaits_advice = state.layout.shows_code() && editor.awaits_advice();
        state.project.builds.is_settled()
            && !state.project.has_moving_values()
            && !state.playback.is_stale()
            && !awaits_advice
    }

    fn settle(&mut self) {
        self.harness.run_steps(2);
        self.until(TestWindow::is_settled);
        self.harness.run_steps(2);
    }

    fn click(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn fill(&mut self, label: &str, text: &str) {
        self.harness.get_by_label(label).focus();
        self.press(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.into()));
        self.settle();
    }

    fn save_as(&mut self, folder: &str) {
        self.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
        let folder = self.path(folder);
        self.fill("Path", folder.to_str().unwrap());
        self.click("Save there");
    }

    fn frame_with(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.step();
    }

    fn start_drag(&mut self, from: Pos2, modifiers: Modifiers) {
        self.frame_with(Event::ModifiersChanged(modifiers));
        self.frame_with(Event::PointerMoved(from));
        self.frame_with(Event::PointerMoved(from));
        self.frame_with(Event::PointerButton {
            pos: from,
            button: PointerButton::Primary,
            pressed: true,
            modifiers,
        });
    }

    fn end_drag(&mut self, at: Pos2, modifiers: Modifiers) {
        self.frame_with(Event::PointerButton {
            pos: at,
            button: PointerButton::Primary,
            pressed: false,
            modifiers,
        });
        self.frame_with(Event::ModifiersChanged(Modifiers::NONE));
    }

    fn drag(&mut self, from: Pos2, to: Pos2, modifiers: Modifiers) {
        self.start_drag(from, modifiers);
        self.frame_with(Event::PointerMoved(from.lerp(to, 0.5)));
        self.frame_with(Event::PointerMoved(to));
        self.end_drag(to, modifiers);
        self.settle();
    }

    /// Sets a parameter of the first pass between two frames, as a knob would.
    fn set(&mut self, name: &str, value: f64) {
        self.controller_mut().apply(Command::SetParam(ParamValue {
            owner: Owner::Pass("base".into()),
            name: name.into(),
            components: [value; 4],
        }));
    }

    /// The first texel of what the middle of the window shows.
    fn texel(&self) -> [f32; 4] {
        let state = self.state();
        let image = state.view.image(&state.playback.renderer);
        let texels = Capture::now(state.playback.gpu(), image, BlitOptions::EXACT).unwrap();
        texels.at(0, 0)
    }

    fn image_rect(&self) -> Rect {
        let state = self.state();
        state.view.image_rect(&state.playback.renderer)
    }

    fn rect_of(&self, role: Role, label: &str) -> Rect {
        self.harness.get_by_role_and_label(role, label).rect()
    }

    fn has(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    fn time(&self) -> f64 {
        self.state().playback.clock.time
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn stored(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// A bundle of this pipeline and the two shaders.
    fn write_bundle(&self, name: &str, pipeline: &str) {
        let mut archive = crate::files::Archive::default();
        for (name, text) in [
            ("pipeline.ron", pipeline),
            ("base.wgsl", BASE),
            ("scale.wgsl", SCALE),
        ] {
            archive.0.insert(name.into(), text.as_bytes().into());
        }
        std::fs::write(self.path(name), archive.to_zip().unwrap()).unwrap();
    }

    fn passes(&self) -> Vec<&str> {
        let passes = &self.state().plan().description.passes;
        passes.iter().map(|pass| pass.name.as_str()).collect()
    }
}
