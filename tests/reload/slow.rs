//! Shaders that a driver compiles for minutes. Nothing here is timed: a program that waited for one
//! would outlast the tests' patience.

use std::fs::File;
use std::process::{Child, Command};

use crate::support::running::eventually;
use crate::support::*;

/// Calls one small function 2 to the power of `levels` times.
fn doubling(levels: u32, seed: f32) -> String {
    let mut functions = format!("fn g0(x: f32) -> f32 {{ return cos(x) * {seed:.2}; }}\n");
    for level in 1..=levels {
        let inner = level - 1;
        functions += &format!("fn g{level}(x: f32) -> f32 {{ return g{inner}(g{inner}(x)); }}\n");
    }
    fragment(
        &functions,
        &format!("vec4f(g{levels}(uv.x), 0.0, 0.0, 1.0)"),
    )
}

fn slow(seed: f32) -> String {
    doubling(14, seed)
}

fn red(level: u8) -> String {
    fragment("", &format!("vec4f({level}.0 / 255.0, 0.0, 0.0, 1.0)"))
}

fn with_green(level: u8) -> String {
    let value = format!("vec4f(textureLoad(previous, vec2i(), 0).r, {level}.0 / 255.0, 0.0, 1.0)");
    fragment("var previous: texture_2d<f32>;", &value)
}

struct Render<'a> {
    project: &'a Scratch,
    process: Child,
}

impl Render<'_> {
    fn start<'a>(project: &'a Scratch, options: &str) -> Render<'a> {
        let mut command = project.glisten(&format!("render --size 3x3 -o out.png {options}"));
        command.stderr(File::create(project.path("said.txt")).unwrap());
        Render {
            project,
            process: command.spawn().unwrap(),
        }
    }

    #[track_caller]
    fn shows(&self, red_and_green: [u8; 2]) {
        eventually(Some(red_and_green), || {
            let picture = image::open(self.project.path("out.png")).ok()?.into_rgb8();
            let [red, green, _] = picture.get_pixel(0, 0).0;
            Some([red, green])
        });
    }

    #[track_caller]
    fn says(&self, words: &str, times: usize) {
        eventually(true, || {
            self.project.text("said.txt").matches(words).count() >= times
        });
    }

    fn interrupt(&mut self) -> Option<i32> {
        let id = self.process.id().to_string();
        assert!(
            Command::new("kill")
                .args(["-INT", &id])
                .status()
                .unwrap()
                .success()
        );
        eventually(true, || self.process.try_wait().unwrap().is_some());
        self.process.wait().unwrap().code()
    }
}

impl Drop for Render<'_> {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

fn two_passes(first: &str) -> Scratch {
    let pipeline = r#"(passes: [(name: "a", shader: "a.wgsl"), (name: "b", shader: "b.wgsl")])"#;
    Scratch::new(&[
        ("pipeline.ron", pipeline),
        ("a.wgsl", first),
        ("b.wgsl", &with_green(1)),
    ])
}

const COMPILING: &str = "The driver is still compiling pass `a`";

#[test]
fn newer_saves_overtake_a_slow_build_and_an_interrupt_does_not_wait_for_it() {
    let project = two_passes(&red(1));
    let mut watch = Render::start(&project, "--watch");
    watch.shows([1, 1]);

    project.write("a.wgsl", slow(0.9));
    eventually(true, || project.text("said.txt").contains(COMPILING));
    project.write("b.wgsl", with_green(2));
    watch.shows([1, 2]);
    watch.says("warning: the driver is still compiling pass `a`", 1);

    project.write("a.wgsl", red(3));
    watch.shows([3, 2]);
    assert_eq!(watch.interrupt(), Some(0));
}

#[test]
fn a_start_that_is_stuck_is_overtaken_too() {
    let project = two_passes(&slow(0.8));
    let watch = Render::start(&project, "--watch");
    watch.says(COMPILING, 1);
    project.write("a.wgsl", red(5));
    watch.shows([5, 1]);
}

#[test]
fn render_names_the_slow_pass_and_can_be_interrupted() {
    let project = two_passes(&slow(0.7));
    let mut render = Render::start(&project, "");
    render.says(COMPILING, 1);
    assert_eq!(render.interrupt(), Some(1));
    assert!(!project.path("out.png").exists());
}

#[test]
fn a_shader_that_would_blow_up_when_inlined_is_refused_at_the_function() {
    // g0 has 2 operations, and each level twice those of the last and 2 more: 2^(n + 2) - 2.
    let project = Scratch::new(&[
        ("fits.wgsl", &doubling(15, 0.5)),
        ("big.wgsl", &doubling(60, 0.5)),
    ]);
    project.expect(0, "check fits.wgsl");
    let said = project.expect(1, "check big.wgsl");
    assert!(
        said.contains("`g16` has 262142 operations, over the limit of 250000"),
        "{said}"
    );
    assert!(said.contains("big.wgsl:17:4"), "{said}");
}
