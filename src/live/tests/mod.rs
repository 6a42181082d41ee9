mod last_good;
mod literals;
mod soak;

use super::last_good::{Outcome, Rebuilder};
use super::scenes::Scenes;
use crate::files::{Diagnostic, FilePath, TextFile};
use crate::frame::{Input, Moment, Stepping};
use crate::gpu::{BlitOptions, Capture, Gpu, Observer, Preparer, Renderer, Texels};
use crate::project::{Loader, Project};

/// Over drafts in place of saves.
fn rebuilder_of(pipeline: &FilePath, files: &[(&str, &str)]) -> Rebuilder {
    let mut loader = Loader::new(Project::of_pipeline(pipeline.clone()), Default::default());
    for (name, text) in files {
        loader
            .files
            .set_draft(TextFile::new(pipeline.sibling(name), *text));
    }
    Rebuilder::new(loader)
}

#[track_caller]
fn replace_text(rebuilder: &mut Rebuilder, name: &str, old: &str, new: &str) {
    let loader = &mut rebuilder.loader;
    let file = loader
        .files
        .text(&loader.project.pipeline.sibling(name), None)
        .unwrap();
    assert!(file.text.contains(old), "{name} has no {old:?}");
    loader
        .files
        .set_draft(file.with_text(file.text.replace(old, new)));
}

fn files_blamed(diagnostics: &[Diagnostic]) -> Vec<String> {
    let spans = diagnostics.iter().map(|fault| fault.span.as_ref().unwrap());
    spans.map(|span| span.file.path.file_name()).collect()
}

/// A rebuilder and a renderer on the real driver.
struct Bench {
    rebuilder: Rebuilder,
    scenes: Scenes,
    renderer: Renderer,
    errors: Vec<String>,
}

impl Bench {
    fn new(pipeline: FilePath, files: &[(&str, &str)]) -> Bench {
        let gpu = Gpu::headless().unwrap();
        let mut bench = Bench {
            rebuilder: rebuilder_of(&pipeline, files),
            scenes: Scenes::new(Preparer::new(gpu.clone())),
            renderer: Renderer::new(gpu, [8, 8], Stepping::Exact),
            errors: Vec::new(),
        };
        bench.rebuild();
        bench
    }

    fn in_memory(files: &[(&str, &str)]) -> Bench {
        Bench::new(FilePath::disk("/project/pipeline.ron"), files)
    }

    /// The passes that were rebuilt, joined by spaces.
    fn rebuild(&mut self) -> String {
        let (outcome, diagnostics) = self.rebuilder.rebuild(&mut self.scenes);
        if outcome == Outcome::Pending {
            std::thread::sleep(std::time::Duration::from_millis(100));
            return self.rebuild();
        }
        self.errors = files_blamed(&diagnostics);
        if outcome != Outcome::Loaded {
            return String::new();
        }
        let rebuilt = self.scenes.running.rebuilt_since(self.renderer.scene());
        self.renderer.swap(self.scenes.running.clone());
        rebuilt.join(" ")
    }

    #[track_caller]
    fn edit(&mut self, name: &str, old: &str, new: &str) -> String {
        replace_text(&mut self.rebuilder, name, old, new);
        self.rebuild()
    }

    /// What the worker does while the user is idle.
    fn build_in_background(&mut self) {
        while let Some(job) = self.scenes.next_background_job(None) {
            if self.scenes.take_in(job.run()) {
                self.renderer.swap(self.scenes.running.clone());
            }
        }
    }

    fn draw(&mut self) -> Texels {
        self.renderer.draw(
            Moment {
                time: 1.0,
                delta: 1.0 / 60.0,
                index: 0,
            },
            &Input::default(),
            Observer::default(),
        );
        self.renderer.finish().unwrap();
        Capture::now(
            &self.renderer.gpu,
            self.renderer.picture(),
            BlitOptions::EXACT,
        )
        .unwrap()
    }

    fn red(&mut self) -> f32 {
        self.draw().at(0, 0)[0]
    }
}

#[test]
fn an_edit_to_the_ocean_rebuilds_only_what_it_changes() {
    let mut ocean = Bench::new(FilePath::Builtin("pipeline.ron".into()), &[]);
    let keys = ocean.renderer.scene().pipeline_specs();
    assert_eq!(keys[2], keys[3], "the two blurs share a pipeline");
    let composite = r#"(name: "fade""#;
    let paper = r#"(name: "paper", shader: "passes/paper.wgsl"),"#;
    for (file, old, new, rebuilt) in [
        ("passes/halftone.wgsl", "level * level", "level", "halftone"),
        (
            "passes/kawase.wgsl",
            "0.25 *",
            "0.25 * frame.scale *",
            "light_blur blur",
        ),
        (
            "passes/lib/color.wgsl",
            "2.0 * base * blend",
            "base * blend",
            "halftone composite",
        ),
        ("passes/lib/color.wgsl", "x / (x + 1.0)", "x", ""),
        (
            "passes/lib/noise.wgsl",
            "// Smooth",
            "fn unused() -> f32 { return luma2(); } fn luma2() -> f32 { return 1.0; }\n\n//",
            "",
        ),
        (
            "passes/ocean.wgsl",
            "@default(256)",
            "@default(64) A new comment.",
            "",
        ),
        ("pipeline.ron", "#427b8a", "#000000", ""),
        (
            "pipeline.ron",
            composite,
            &format!(
                "{}{composite}",
                paper.replace(r#""paper""#, r#""early_paper""#)
            ),
            "",
        ),
        (
            "pipeline.ron",
            r#"name: "halftone","#,
            r#"name: "halftone", enabled: false,"#,
            "",
        ),
        ("pipeline.ron", "enabled: false,", "", ""),
        (
            "pipeline.ron",
            r#""ocean": (format: Rgba8Unorm)"#,
            r#""ocean": ()"#,
            "ocean",
        ),
    ] {
        assert_eq!(
            (ocean.edit(file, old, new).as_str(), &ocean.errors[..]),
            (rebuilt, &[][..]),
            "{file}: {new}"
        );
    }
}

fn counters() -> Bench {
    let count = "var sum: texture_2d<f32>; var<storage> total: f32; var<uniform> step: f32;
        @fragment fn main() -> @location(0) vec4f { return vec4f(textureLoad(sum, vec2i(0), 0).r + step, total, 0.0, 0.0); }";
    let pipeline = r#"(ping_pong: { "sum": () }, buffers: { "total": () }, passes: [
        (name: "tally", shader: "tally.wgsl", threads: 1),
        (name: "sum", shader: "count.wgsl", params: { "step": 1 }),
        (name: "show", shader: "show.wgsl"),
    ])"#;
    let tally = "var<storage, read_write> total: f32; @compute @workgroup_size(1) fn main() { total += 1.0; }";
    let show = "var sum: texture_2d<f32>; @fragment fn main() -> @location(0) vec4f { return textureLoad(sum, vec2i(0), 0); }";
    Bench::in_memory(&[
        ("pipeline.ron", pipeline),
        ("count.wgsl", count),
        ("tally.wgsl", tally),
        ("show.wgsl", show),
    ])
}

#[test]
fn pairs_and_buffers_keep_their_contents_by_name() {
    let mut bench = counters();
    assert_eq!([bench.red(), bench.red()], [1.0, 2.0]);
    bench.edit("count.wgsl", "+ step", "+ step * 10.0");
    assert_eq!(bench.red(), 12.0);
    bench.edit(
        "pipeline.ron",
        r#""sum": ()"#,
        r#""other": (), "sum": (format: Rg32Float, size: Fixed(3, 3))"#,
    );
    assert_eq!(bench.red(), 22.0);
    bench.edit("pipeline.ron", "params", "enabled: false, params");
    assert_eq!(bench.red(), 0.0);
    bench.edit("pipeline.ron", "enabled: false,", "");
    assert_eq!(bench.draw().at(0, 0)[..2], [32.0, 6.0]);
}

#[test]
fn whatever_is_broken_the_rest_goes_on_following_edits() {
    for (file, old, new, blamed) in [
        ("count.wgsl", "return", "retrun", "count.wgsl"),
        ("count.wgsl", "sum", "summ", "count.wgsl"),
        ("count.wgsl", "step", "stride", "pipeline.ron"),
        ("pipeline.ron", "passes: [", "passes: [[", "pipeline.ron"),
        ("pipeline.ron", "count.wgsl", "gone.wgsl", "pipeline.ron"),
        (
            "pipeline.ron",
            "passes: [",
            r#"display: "new", passes: [(name: "new", shader: "gone.wgsl"),"#,
            "pipeline.ron",
        ),
        (
            "pipeline.ron",
            "buffers",
            r#"textures: { "t": (file: "gone.png") }, buffers"#,
            "pipeline.ron",
        ),
    ] {
        let mut bench = counters();
        bench.red();
        assert_eq!(
            (bench.edit(file, old, new).as_str(), bench.red()),
            ("", 2.0),
            "{new}"
        );
        assert_eq!(
            (
                bench.edit("show.wgsl", "return ", "return -").as_str(),
                bench.red()
            ),
            ("show", -3.0),
            "{new}"
        );
        assert_eq!(bench.errors, [blamed], "{new}");
        bench.edit(file, new, old);
        assert_eq!((bench.red(), bench.errors.len()), (-4.0, 0), "{new}");
    }
}

#[test]
fn a_once_pass_runs_again_for_its_shader_its_values_and_its_inputs_alone() {
    let count =
        "var<storage, read_write> runs: f32; var<uniform> k: f32; var previous: texture_2d<f32>;
        @fragment fn main(@builtin(position) p: vec4f) -> @location(0) vec4f {
            if all(p.xy < vec2f(1.0)) { runs += 1.0; }
            return vec4f(runs, k, textureLoad(previous, vec2i(0), 0).r, 0.0);
        }";
    let pipeline = r#"(buffers: { "runs": () }, display: "b", passes: [(name: "a", shader: "a"), (name: "b", shader: "b", once: true), (name: "c", shader: "c")])"#;
    let plain = "@fragment fn main() -> @location(0) vec4f { return vec4f(frame.time); }";
    let mut bench = Bench::in_memory(&[
        ("pipeline.ron", pipeline),
        ("a", plain),
        ("b", count),
        ("c", plain),
    ]);
    assert_eq!([bench.red(), bench.red()], [1.0, 1.0]);
    for (file, old, new, runs) in [
        ("c", "time", "delta", 1.0),
        ("b", "var<storage", "// a comment\nvar<storage", 1.0),
        ("b", "0.0)", "1.0)", 2.0),
        (
            "pipeline.ron",
            "once: true",
            r#"once: true, params: { "k": 2 }"#,
            3.0,
        ),
        ("a", "time", "delta", 4.0),
    ] {
        bench.edit(file, old, new);
        assert_eq!([bench.red(), bench.red()], [runs; 2], "{new}");
    }
}
