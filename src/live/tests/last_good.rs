//! What runs while something is broken, on a device that needs no driver.

use std::sync::Arc;

use super::{files_blamed, rebuilder_of, replace_text};
use crate::files::{Diagnostic, FilePath};
use crate::frame::EndlessLoop;
use crate::live::last_good::{Device, NotLoaded, Outcome, Rebuilder};
use crate::plan::{Fault, Plan};
use crate::shader::instrument::{Finding, Instrumentation};

/// The fake device refuses a shader that holds this number.
const REFUSED: f32 = 666.0;
/// And this one takes it long to compile.
const SLOW: f32 = 777.0;
const NOT_WGSL: &str = "oops!";

#[derive(Default)]
struct FakeDevice {
    running: Arc<Plan>,
    has_compiled_slow_one: bool,
}

impl Device for FakeDevice {
    fn load(&mut self, plan: Arc<Plan>) -> Result<(), NotLoaded> {
        let mut faults = Vec::new();
        for pass in &plan.active {
            if pass.shader.literals.contains(&SLOW) && !self.has_compiled_slow_one {
                return Err(NotLoaded::Pending);
            }
            if pass.shader.literals.contains(&REFUSED) {
                let refusal = Diagnostic::at(&pass.shader.entry_span, "refused");
                faults.push(Fault::of(pass.name(), refusal));
            }
        }
        if !faults.is_empty() {
            return Err(NotLoaded::Refused(faults));
        }
        self.running = plan;
        Ok(())
    }
}

/// Its one float literal tells its versions apart.
fn shader(number: &str) -> String {
    format!(
        "var<uniform> gain: f32;
        @fragment fn main() -> @location(0) vec4f {{
            var level = gain;
            while level < frame.time {{ level += {number}; }}
            return vec4f(level);
        }}"
    )
}

struct Project {
    rebuilder: Rebuilder,
    device: FakeDevice,
    errors: Vec<String>,
}

impl Project {
    /// Two passes, `a` and `b`, with files of the same names.
    fn with_numbers(a: &str, b: &str) -> Project {
        let pipeline = r#"(passes: [
            (name: "a", shader: "a", params: { "gain": 7 }),
            (name: "b", shader: "b"),
        ])"#;
        let files = [
            ("pipeline.ron", pipeline),
            ("a", &shader(a)),
            ("b", &shader(b)),
        ];
        let mut project = Project {
            rebuilder: rebuilder_of(&FilePath::disk("/project/pipeline.ron"), &files),
            device: FakeDevice::default(),
            errors: Vec::new(),
        };
        project.rebuild();
        project
    }

    fn rebuild(&mut self) -> Outcome {
        let (outcome, diagnostics) = self.rebuilder.rebuild(&mut self.device);
        self.errors = files_blamed(&diagnostics);
        outcome
    }

    #[track_caller]
    fn edit(&mut self, name: &str, old: &str, new: &str) -> Outcome {
        replace_text(&mut self.rebuilder, name, old, new);
        self.rebuild()
    }

    /// The number in each running pass.
    fn running(&self) -> Vec<f32> {
        let passes = &self.device.running.active;
        passes.iter().map(|pass| pass.shader.literals[0]).collect()
    }

    fn report_first_pass_endless(&mut self) -> Outcome {
        let plan = &self.device.running;
        let pass = &plan.active[0];
        let signature = pass.signature(plan.settings(pass));
        let finding = Finding::EndlessLoop {
            index: 0,
            ended_by_driver: false,
        };
        let instruments = Instrumentation {
            loop_budget: Some(100),
            ..Default::default()
        };
        let endless = EndlessLoop::new(pass, signature, finding, &instruments).unwrap();
        assert!(self.rebuilder.endless.add(endless));
        self.rebuild()
    }
}

#[test]
fn each_kind_of_fault_holds_back_only_what_it_breaks() {
    for (file, old, new, blamed) in [
        ("a", "1.0", NOT_WGSL, "a"),
        ("a", "1.0", "666.0", "a"),
        ("a", "gain", "boost", "pipeline.ron"),
        ("pipeline.ron", "passes: [", "passes: [[", "pipeline.ron"),
        (
            "pipeline.ron",
            r#"shader: "a""#,
            r#"shader: "gone""#,
            "pipeline.ron",
        ),
        (
            "pipeline.ron",
            "(passes",
            r#"(meshes: { "m": (file: "gone") }, passes"#,
            "pipeline.ron",
        ),
    ] {
        let mut project = Project::with_numbers("1.0", "2.0");
        project.edit(file, old, new);
        assert_eq!(project.running(), [1.0, 2.0], "{new}");
        assert_eq!(project.edit("b", "2.0", "3.0"), Outcome::Loaded, "{new}");
        assert_eq!(project.running(), [1.0, 3.0], "{new}");
        assert_eq!(project.errors, [blamed], "{new}");
    }
}

#[test]
fn a_pass_that_never_compiled_is_bypassed_until_it_does() {
    let mut project = Project::with_numbers(NOT_WGSL, "2.0");
    assert_eq!(project.running(), [2.0]);
    project.edit("b", "2.0", "3.0");
    assert_eq!(project.running(), [3.0]);
    project.edit("a", NOT_WGSL, "1.0");
    assert_eq!(project.running(), [1.0, 3.0]);
    assert!(project.errors.is_empty());
    assert_eq!(project.rebuild(), Outcome::Unchanged);
}

#[test]
fn an_endless_version_gives_way_to_the_last_that_ended_until_that_is_forgotten() {
    let mut project = Project::with_numbers("1.0", "2.0");
    project.edit("a", "1.0", "0.0");
    assert_eq!(project.report_first_pass_endless(), Outcome::Loaded);
    assert_eq!(project.running(), [1.0, 2.0]);
    assert_eq!(project.errors, ["a"]);

    assert!(project.rebuilder.endless.forget());
    project.rebuild();
    assert_eq!(project.running(), [0.0, 2.0]);
}

#[test]
fn an_endless_value_is_taken_back_like_endless_code() {
    let mut project = Project::with_numbers("1.0", "2.0");
    project.edit("pipeline.ron", "7", "-1e30");
    project.report_first_pass_endless();
    assert_eq!(project.device.running.controls[0].settings[0].value[0], 7.0);
}

#[test]
fn a_slow_build_changes_nothing_until_it_ends_and_a_newer_edit_overtakes_it() {
    let mut project = Project::with_numbers("1.0", "2.0");
    assert_eq!(project.edit("a", "1.0", "777.0"), Outcome::Pending);
    assert_eq!(project.running(), [1.0, 2.0]);
    assert_eq!(project.edit("a", "777.0", "3.0"), Outcome::Loaded);
    assert_eq!(project.running(), [3.0, 2.0]);

    assert_eq!(project.edit("a", "3.0", "777.0"), Outcome::Pending);
    project.device.has_compiled_slow_one = true;
    assert_eq!(project.rebuild(), Outcome::Loaded);
    assert_eq!(project.running(), [SLOW, 2.0]);
}

#[test]
fn after_any_edits_each_pass_runs_its_last_good_version() {
    for seed in 0..10 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut written = ["1.0".to_owned(), "2.0".to_owned()];
        let mut last_good = [1.0, 2.0];
        let mut project = Project::with_numbers(&written[0], &written[1]);
        for edit in 10..30_u8 {
            let pass = random.usize(..2);
            let number = match random.u8(..4) {
                0 => NOT_WGSL.to_owned(),
                1 => format!("{REFUSED:.1}"),
                _ => {
                    last_good[pass] = f32::from(edit);
                    format!("{edit}.0")
                }
            };
            project.edit(["a", "b"][pass], &written[pass], &number);
            written[pass] = number;

            let is_broken = |number: &&String| number.parse().unwrap_or(REFUSED) == REFUSED;
            assert_eq!(project.running(), last_good, "seed {seed}");
            assert_eq!(
                project.errors.len(),
                written.iter().filter(is_broken).count(),
                "seed {seed}"
            );
        }
    }
}
