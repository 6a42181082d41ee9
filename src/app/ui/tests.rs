//! The panels, driven as a user would over a real studio.

mod code;
mod files;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::{Panels, Request, apply_theme};
use crate::app::studio::Studio;
use crate::app::viewer::Sizing;
use crate::gpu::{BlitOptions, Capture, Gpu};
use crate::project::Project;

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

struct Sitting {
    harness: Harness<'static, (Panels, Studio)>,
    folder: tempfile::TempDir,
}

impl Sitting {
    fn new() -> Sitting {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in [
            ("pipeline.ron", PIPELINE),
            ("base.wgsl", BASE),
            ("scale.wgsl", SCALE),
        ] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let project = Project::locate(Some(folder.path())).unwrap();
        let studio = Studio::new(
            Gpu::headless().unwrap(),
            project,
            Sizing::Fixed([64, 32]),
            Default::default(),
            Default::default(),
            Arc::new(|| {}),
        );
        let frame = |ui: &mut egui::Ui, (panels, studio): &mut (Panels, Studio)| {
            studio.poll(Duration::from_millis(2));
            panels.show(ui, studio);
            studio.advance();
            studio.presented();
        };
        let builder = Harness::builder()
            .with_size([1280.0, 720.0])
            .with_step_dt(0.05)
            .with_context_setup(apply_theme);
        let mut sitting = Sitting {
            harness: builder.build_ui_state(frame, (Panels::new(true), studio)),
            folder,
        };
        sitting.settle();
        sitting
    }

    fn studio(&self) -> &Studio {
        &self.harness.state().1
    }

    #[track_caller]
    fn until(&mut self, is_done: impl Fn(&Sitting) -> bool) {
        let start = Instant::now();
        while !is_done(self) {
            assert!(
                start.elapsed() < Duration::from_secs(90),
                "it never happened"
            );
            self.harness.step();
        }
    }

    fn settle(&mut self) {
        self.harness.run_steps(2);
        self.until(|sitting| sitting.studio().is_settled());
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

    fn drag(&mut self, from: Pos2, to: Pos2, modifiers: Modifiers) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers,
        };
        let moves = [from.lerp(to, 0.5), to].map(Event::PointerMoved);
        let hover = [
            Event::ModifiersChanged(modifiers),
            Event::PointerMoved(from),
            Event::PointerMoved(from),
            button(from, true),
        ];
        for event in hover
            .into_iter()
            .chain(moves)
            .chain([button(to, false), Event::ModifiersChanged(Modifiers::NONE)])
        {
            self.harness.event(event);
            self.harness.step();
        }
        self.settle();
    }

    /// The first texel of what the middle of the window shows.
    fn texel(&self) -> [f32; 4] {
        let studio = self.studio();
        Capture::now(
            &studio.renderer.gpu,
            studio.viewer.image(&studio.renderer),
            BlitOptions::EXACT,
        )
        .unwrap()
        .at(0, 0)
    }

    fn has(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn stored(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn passes(&self) -> Vec<&str> {
        self.studio()
            .plan()
            .description
            .passes
            .iter()
            .map(|pass| pass.name.as_str())
            .collect()
    }
}

#[test]
fn each_kind_of_control_changes_the_picture_with_no_rebuild_and_resets() {
    let mut sitting = Sitting::new();
    let slider = sitting
        .harness
        .get_by_role_and_label(Role::Slider, "red")
        .rect();
    sitting.drag(
        slider.center(),
        slider.right_center() + vec2(30.0, 0.0),
        Modifiers::NONE,
    );
    sitting
        .harness
        .get_by_role_and_label(Role::ComboBox, "mood")
        .click();
    sitting.settle();
    sitting.click("Bright");
    let pad = sitting
        .harness
        .get_by_role_and_label(Role::Button, "spot")
        .rect();
    sitting.drag(pad.center(), pad.center_bottom(), Modifiers::NONE);
    assert_eq!(sitting.texel()[..2], [0.5, 2.0]);
    assert!(sitting.has("nothing rebuilt") && sitting.has("Unsaved changes"));

    sitting.click("Reset red");
    assert_eq!(sitting.texel()[0], 0.25);
    sitting.click("Save");
    assert_eq!(
        sitting.stored("pipeline.ron"),
        PIPELINE.replacen(
            r#""out"),"#,
            r#""out", params: { "mood": "Bright", "spot": (0.5, 1) }),"#,
            1
        )
    );
    assert!(!sitting.has("Unsaved changes"));
}

#[test]
fn a_value_shows_in_the_very_next_frame_even_while_paused() {
    let mut sitting = Sitting::new();
    sitting.press(Modifiers::NONE, Key::Space);
    let studio = &mut sitting.harness.state_mut().1;
    let (shader, time) = (studio.plan().steps[0].shader.clone(), studio.clock.time);
    studio.set_param(
        &crate::preset::Owner::Pass("base".into()),
        &shader.interface.params[0],
        Some([3.0; 4]),
    );
    studio.advance();
    assert_eq!(
        (sitting.texel()[0], sitting.studio().clock.time),
        (1.5, time)
    );
}

#[test]
fn passes_are_switched_viewed_moved_added_duplicated_removed_and_undone() {
    let mut sitting = Sitting::new();
    sitting.click("View base alone");
    assert_eq!(
        sitting.texel()[0],
        0.5,
        "before the next pass overwrites the pair"
    );
    sitting.press(Modifiers::NONE, Key::Escape);
    for expected in [0.5, 0.25] {
        sitting.click("Run scale");
        assert_eq!(sitting.texel()[0], expected);
    }
    let rows = ["Pass scale", "Pass base"]
        .map(|label| sitting.harness.get_by_label(label).rect().left_top() + vec2(30.0, 10.0));
    sitting.drag(rows[0], rows[1], Modifiers::NONE);
    assert_eq!(
        (sitting.passes(), sitting.texel()[0]),
        (vec!["scale", "base"], 0.5)
    );
    for label in [
        "Add",
        "Add vignette",
        "More for scale",
        "Duplicate",
        "More for base",
        "Remove",
    ] {
        sitting.click(label);
    }
    assert_eq!(sitting.passes(), ["scale", "scale_2", "vignette"]);
    sitting.until(|sitting| sitting.studio().gauges.times.contains_key("vignette"));
    sitting.click("Save");
    assert!(
        sitting
            .stored("vignette.wgsl")
            .contains("Shades the corners")
    );
    (0..4).for_each(|_| sitting.press(Modifiers::COMMAND, Key::Z));
    sitting.click("Save");
    assert_eq!(sitting.stored("pipeline.ron"), PIPELINE);
    sitting.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(sitting.passes(), ["scale", "base"]);
}

#[test]
fn the_inspector_reads_exact_texels_counts_nans_and_zooms_about_the_pointer() {
    let mut sitting = Sitting::new();
    sitting
        .harness
        .get_by_role_and_label(Role::CheckBox, "broken")
        .click();
    sitting.click("Inspector");
    sitting.until(|sitting| sitting.has("NaN in 50.00% of the texels"));
    let image = sitting
        .studio()
        .viewer
        .image_rect(&sitting.studio().renderer);
    sitting.harness.hover_at(image.min + vec2(40.5, 7.5));
    sitting.until(|sitting| {
        sitting.has("Texel 40, 7") && sitting.has("R 0.25") && sitting.has("B 7.5")
    });
    let (unit, phase, source) = (
        egui::MouseWheelUnit::Line,
        egui::TouchPhase::Move,
        egui::MouseWheelSource::Wheel,
    );
    sitting.harness.event(Event::MouseWheel {
        unit,
        delta: vec2(0.0, 10.0),
        phase,
        source,
        modifiers: Modifiers::NONE,
    });
    sitting.settle();
    assert!(sitting.has("931%") && sitting.has("Texel 40, 7"));
}

#[test]
fn the_side_panel_keeps_its_width() {
    let mut sitting = Sitting::new();
    let left_edge = |sitting: &Sitting| sitting.harness.get_by_label("Parameters").rect().left();
    let before = left_edge(&sitting);
    sitting.harness.run_steps(30);
    assert_eq!(left_edge(&sitting), before);
}

#[test]
fn the_transport_pauses_steps_and_rewinds() {
    let mut sitting = Sitting::new();
    sitting.click("Pause or play");
    let paused_at = sitting.studio().clock.time;
    sitting.until(|sitting| !sitting.studio().wants_frame());
    sitting.click("Step one frame");
    assert_eq!(sitting.studio().clock.time, paused_at + 1.0 / 60.0);
    sitting.click("Reset time and clear buffers");
    assert_eq!(sitting.studio().clock.time, 0.0);
    sitting.click("64 × 32");
    sitting.click("50%");
    assert_eq!(sitting.studio().renderer.size(), [32, 16]);
}

#[test]
fn the_pointer_reaches_shaders_only_over_the_picture() {
    let mut sitting = Sitting::new();
    let image = sitting
        .studio()
        .viewer
        .image_rect(&sitting.studio().renderer);
    sitting.harness.hover_at(image.min + vec2(16.0, 4.0));
    sitting.settle();
    assert_eq!(sitting.texel()[3], 0.25);
    let slider = sitting
        .harness
        .get_by_role_and_label(Role::Slider, "red")
        .rect();
    sitting.drag(slider.center(), image.center(), Modifiers::NONE);
    assert_eq!(
        (sitting.texel()[3], sitting.studio().input.drag.x),
        (0.25, 0.0)
    );
}

#[test]
fn hidden_panels_draw_and_make_nothing_and_one_key_lists_the_shortcuts() {
    let mut sitting = Sitting::new();
    sitting.press(Modifiers::NONE, Key::Tab);
    assert!(!sitting.has("Passes") && !sitting.studio().gauges.is_busy());
    sitting.press(Modifiers::NONE, Key::F1);
    assert!(sitting.has("Hide or show the panels"));
    sitting.press(Modifiers::NONE, Key::Escape);
    sitting.press(Modifiers::NONE, Key::Tab);
    assert!(sitting.has("Passes"));
}
