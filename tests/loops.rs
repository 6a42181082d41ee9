//! The loop guard: endless loops are errors at their place, and honest ones give the right answer.

use glisten::Offscreen;

use crate::support::*;

fn lone(body: &str) -> Scratch {
    let function = format!(
        "/// @default(200)\nvar<uniform> count: i32;\nfn work(seed: f32) -> f32 {{ var x = seed;\n{body}\n}}"
    );
    Scratch::new(&[("p.wgsl", &fragment(&function, "vec4f(work(0.0 * uv.x))"))])
}

#[test]
fn every_form_of_endless_loop_is_blamed_on_its_own_line() {
    for (body, place) in [
        ("while x > -1.0 { x = sin(x); } return x;", "4:1"),
        (
            "loop { if x > 2.0 { return x; } x = sin(x); } return x;",
            "4:1",
        ),
        (
            "for (var i = 0; i < 10; i--) { x += 1.0; } return x;",
            "4:1",
        ),
        (
            "for (var i = 0; i < 10; i++) { i = 0; x += 1.0; } return x;",
            "4:1",
        ),
        (
            "for (var i = 0u; i <= 0xffffffffu; i++) { x += 1.0; } return x;",
            "4:1",
        ),
        (
            "loop { x = sin(x); continuing { break if x > 2.0; } } if x < 5.0 { discard; } return x;",
            "4:1",
        ),
        (
            "while x > -1.0 {\n  for (var i = 0; i < count; i++) { x = sin(x); } } return x;",
            "4:1",
        ),
        (
            "while x > -1.0 {\n  for (var i = 0; i < 500; i++) { x = sin(x); } } return x;",
            "4:1",
        ),
        (
            "for (var i = 0; i < count; i++) {\n  while x > -1.0 { x = sin(x); } } return x;",
            "5:3",
        ),
    ] {
        let said = lone(body).expect(1, "render p.wgsl --size 256x256 -o out.png");
        assert!(
            said.contains("this loop did not end") && said.contains(&format!("p.wgsl:{place}")),
            "{body}\n{said}"
        );
    }
}

#[test]
fn heavy_but_honest_loops_give_their_exact_answer() {
    for (body, expected) in [
        (
            "for (var i = 0; i < count; i++) { for (var j = 0; j < count; j++) { x += 1.0; } } return x / 40000.0;",
            1.0,
        ),
        (
            "for (var t = 0.0; t < 1.0; t += 0.25) { if t == 0.5 { continue; } x += t; } return x;",
            1.0,
        ),
        (
            "loop { x += 1.0; if x > f32(count) { return x; } } return 0.0;",
            201.0,
        ),
    ] {
        let mut scene = Offscreen::open(lone(body).path("p.wgsl"), [4, 4], &[]).unwrap();
        assert_eq!(run(&mut scene, 0.0, 2).at(3, 3)[0], expected, "{body}");
    }
}

#[test]
fn a_loop_that_becomes_endless_with_time_fails_the_export_and_the_budget_can_be_moved() {
    let project = lone("while x < f32(count) { x += max(1.0 - frame.time, 0.0); } return x;");
    project.expect(0, "render p.wgsl --size 8x8 --fps 2 --frames 2 -o out.png");
    assert!(
        project
            .expect(1, "render p.wgsl --size 8x8 --fps 2 --frames 3 -o clip.gif")
            .contains("did not end")
    );
    assert!(!project.path("clip.gif").exists());
    assert!(
        project
            .expect(1, "render p.wgsl --size 8x8 --loop-budget 100 -o out.png")
            .contains("after 100 iterations")
    );
    project.expect(0, "render p.wgsl --size 8x8 --loop-budget off -o out.png");
}

#[test]
fn vertex_and_compute_stages_are_guarded_too() {
    let shader = "var<storage, read_write> cell: f32;
        fn spin(seed: f32) -> f32 { var x = seed; while x > -2.0 { x = sin(x); } return x; }
        @compute @workgroup_size(1) fn step() { cell = spin(cell); }
        @vertex fn place(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f { return vec4f(spin(f32(i))); }
        @fragment fn paint() -> @location(0) vec4f { return vec4f(1.0); }";
    for kind in ["threads: 64", "vertices: 3"] {
        let pipeline = format!(
            r#"(buffers: {{ "cell": () }}, passes: [(name: "p", shader: "p.wgsl", {kind})])"#
        );
        let said = Scratch::new(&[("p.wgsl", shader), ("pipeline.ron", &pipeline)])
            .expect(1, "render --size 8x8 -o out.png");
        assert!(said.contains("p.wgsl:2:51"), "{kind}: {said}");
    }
}

/// Renders one pixel that is white only if `body` gives `expected`. Gives the error, if any.
fn right_or_refused(body: &str, expected: u32, options: &str) -> Option<String> {
    let project = lone(&format!("{body} return f32(x == {expected}.0);"));
    let mut command = project.glisten(&format!("render p.wgsl --size 4x4 -o out.png {options}"));
    let output = command.output().unwrap();
    if !output.status.success() {
        assert!(!project.path("out.png").exists());
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(said.contains("this loop did not end"), "{body}\n{said}");
        return Some(said);
    }
    let picture = image::open(project.path("out.png")).unwrap().into_rgb8();
    assert!(
        picture.iter().all(|&level| level == 255),
        "{body} {options}"
    );
    None
}

/// Adds 1, in a way that no compiler can sum up.
const STEP: &str = "x += 1.0 + f32(sin(x) > 2.0);";

#[test]
fn a_long_loop_gives_the_right_picture_or_an_error_on_any_driver() {
    let counted = |count: u32| format!("for (var i = 0; i < {count}; i++) {{ {STEP} }}");
    for count in [30_000, 62_000] {
        assert_eq!(right_or_refused(&counted(count), count, ""), None);
    }
    for options in ["", "--loop-budget off", "--loop-budget 5000000"] {
        right_or_refused(&counted(200_000), 200_000, options);
    }

    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..6 {
        let outer = random.u32(1..400);
        let inner = random.u32(1..400);
        let after = random.u32(1..40_000);
        let nest = format!(
            "for (var o = 1; o <= {outer}; o++) {{ {} }}",
            counted(inner)
        );
        right_or_refused(&(nest + &counted(after)), outer * inner + after, "");
    }
}

#[test]
fn pixels_that_loop_in_different_branches_are_right_or_an_error_too() {
    let shader = format!(
        "@fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {{
            var x = 0.0;
            if pos.x < 1.0 {{ while x < 40000.0 {{ {STEP} }} }} else {{ loop {{ {STEP} if x >= 40000.0 {{ break; }} }} }}
            return vec4f(x);
        }}"
    );
    let project = Scratch::new(&[("p.wgsl", &shader)]);
    let mut scene = Offscreen::open(project.path("p.wgsl"), [2, 2], &[]).unwrap();
    match scene.draw(0.0, 0.0) {
        Ok(()) => assert_eq!(scene.picture().unwrap().data, [[40000.0; 4]; 4]),
        Err(fault) => assert!(fault.to_string().contains("did not end"), "{fault}"),
    }
}

#[test]
fn the_budget_covers_counted_loops_and_those_inside_others() {
    let cube = format!(
        "for (var i = 0; i < 1000; i++) {{ for (var j = 0; j < 1000; j++) {{ for (var k = 0; k < 1000; k++) {{ {STEP} }} }} }}"
    );
    let counted = format!("for (var i = 0; i < 5000; i++) {{ {STEP} }}");
    for body in [&cube, &counted] {
        let said = right_or_refused(body, 0, "--loop-budget 1000").unwrap();
        assert!(said.contains("after 1000 iterations"), "{said}");
    }
    assert!(right_or_refused(&cube, 0, "").is_some());

    let endless = format!("while x > -1.0 {{\n for (var i = 0; i < 25000; i++) {{ {STEP} }} }}");
    assert!(
        right_or_refused(&endless, 0, "")
            .unwrap()
            .contains("p.wgsl:4:1")
    );
}

#[test]
fn help_offers_no_budget_that_the_driver_cannot_honour() {
    let said =
        right_or_refused("while x > -1.0 { x = sin(x); }", 0, "--loop-budget 1000000").unwrap();
    let is_drivers_doing = said.contains("software driver ends");
    assert_eq!(
        said.contains("cannot honour a loop budget of 1000000"),
        is_drivers_doing
    );
    assert_eq!(said.contains("raise `loop_budget`"), !is_drivers_doing);
}

#[test]
fn a_shader_that_uses_all_eight_buffers_is_still_guarded() {
    let names = ["a", "b", "c", "d", "e", "f", "g", "h"];
    let variables: String = names
        .map(|name| format!("var<storage> {name}: f32;"))
        .concat();
    let spin = format!(
        "fn spin() -> f32 {{ var x = {}; while x > -1.0 {{ x = sin(x); }} return x; }}",
        names.join(" + ")
    );
    let buffers = names.map(|name| format!(r#""{name}": (),"#)).concat();
    let pipeline =
        format!(r#"(buffers: {{ {buffers} }}, passes: [(name: "p", shader: "p.wgsl")])"#);
    let shader = fragment(&(variables + &spin), "vec4f(spin())");
    let project = Scratch::new(&[("p.wgsl", &shader), ("pipeline.ron", &pipeline)]);
    assert!(
        project
            .expect(1, "render --size 8x8 -o out.png")
            .contains("did not end")
    );
}
