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
