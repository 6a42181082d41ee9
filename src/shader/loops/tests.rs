use super::Loops;
use crate::files::{FilePath, TextFile};
use crate::project::{Loader, Project};

fn loops_of(body: &str) -> Loops {
    let shader = format!(
        "fn repeat(count: i32) {{ for (var i = 0; i < count; i++) {{}} }}
        @fragment fn main() -> @location(0) vec4f {{ var x = frame.time; {body} return vec4f(x); }}"
    );
    let pipeline = FilePath::disk("/project/pipeline.ron");
    let mut loader = Loader::new(Project::of_pipeline(pipeline.clone()), Default::default());
    let passes = r#"(passes: [(name: "a", shader: "a.wgsl")])"#;
    loader
        .files
        .set_draft(TextFile::new(pipeline.sibling("a.wgsl"), shader));
    loader.files.set_draft(TextFile::new(pipeline, passes));
    let (plan, faults) = loader.plan();
    let plan = plan.unwrap_or_else(|| panic!("{faults:?}"));
    plan.active[0].shader.loops.clone()
}

#[test]
fn a_counted_loop_costs_one_for_each_test_of_its_condition() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..60 {
        let start = random.i32(-20..20);
        let limit = random.i32(-20..40);
        let step = random.i32(1..6);
        let includes_limit = random.bool();

        let mut tests = 1;
        let mut counter = start;
        while counter < limit || (includes_limit && counter == limit) {
            counter += step;
            tests += 1;
        }
        let comparison = if includes_limit { "<=" } else { "<" };
        let body =
            format!("for (var i = {start}; i {comparison} {limit}; i += {step}) {{ x += 1.0; }}");
        assert_eq!(loops_of(&body).counted_iterations, tests, "{body}");
    }
}

#[test]
fn only_a_loop_that_must_end_is_counted() {
    for (body, expected) in [
        (
            "for (var i = 0; i < 9 && x > 0.0; i++) { x -= 1.0; }",
            Some(10),
        ),
        (
            "for (var i = 0; i < 9 && x > 0.0 && x < 5.0; i++) { x -= 1.0; }",
            Some(10),
        ),
        (
            "for (var i = 0; i < 2; i++) { for (var j = 0; j < 4; j++) {} }",
            Some(3 * (5 + 1)),
        ),
        ("repeat(3); repeat(7);", Some(2 * 8)),
        ("repeat(3); repeat(i32(x));", None),
        ("for (var i = 0; i < 9 || x > 0.0; i++) {}", None),
        (
            "for (var i = 0; (i < 9 && x > 0.0) || x < 5.0; i++) {}",
            None,
        ),
        ("for (var i = 0; i < 9; i++) { i = 0; }", None),
        ("for (var i = i32(x); i < 9; i++) {}", None),
        (
            "for (var i = 0; i < 2000; i++) { for (var j = 0; j < 2000; j++) {} }",
            None,
        ),
    ] {
        let loops = loops_of(body);
        let counted = (!loops.any_is_doubtful()).then_some(loops.counted_iterations);
        assert_eq!(counted, expected, "{body}");
    }
}
