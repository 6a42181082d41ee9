//! Probing each kind of pass, and asking for what is not there.

use super::Probed;
use crate::support::*;

const SHADERS: &str = "
var sum: texture_2d<f32>;
var<storage, read_write> ticks: array<u32>;
var<uniform> step: f32;

@compute @workgroup_size(4) fn tick(@builtin(global_invocation_id) id: vec3u) {
    ticks[id.x] += id.x;
}
@fragment fn add() -> @location(0) vec4f {
    let total = textureLoad(sum, vec2i(0), 0).x + step;
    return vec4f(total);
}
@fragment fn bake() -> @location(0) vec4f {
    let baked_at = frame.time;
    return vec4f(baked_at);
}
fn scaled(value: f32, by: f32) -> f32 {
    return value * by;
}
@vertex fn place(@builtin(vertex_index) index: u32, @builtin(instance_index) copy: u32) -> @builtin(position) vec4f {
    let corner = vec2f(vec2u(index & 1u, index >> 1u)) - 1.0;
    let depth = scaled(f32(copy), 0.25);
    return vec4f(corner, depth, 1.0);
}
@fragment fn paint(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let z = scaled(position.z, 1.0);
    return vec4f(z);
}";
const PIPELINE: &str = r#"(
    size: (8, 8),
    display: "sum",
    params: { "step": 0.5 },
    ping_pong: { "sum": (size: Fixed(2, 2)) },
    buffers: { "ticks": (count: 8) },
    passes: [
        (name: "bake", shader: "all.wgsl", entry: "bake", once: true),
        (name: "tick", shader: "all.wgsl", entry: "tick", threads: 8),
        (name: "sum", shader: "all.wgsl", entry: "add", repeat: 20),
        (name: "corner", shader: "all.wgsl", entry: "paint", vertex_entry: "place", vertices: 3, instances: 2),
        (name: "off", shader: "all.wgsl", entry: "bake", enabled: false),
    ],
)"#;

fn project() -> Scratch {
    Scratch::new(&[("all.wgsl", SHADERS), ("pipeline.ron", PIPELINE)])
}

#[test]
fn feedback_and_buffers_step_once_for_each_frame() {
    let project = project();
    Probed::of(&project, ". --pass tick --at 5 --frames 3").assert_values("ticks[…]", &[15.0]);

    // Two frames of twenty runs come first, and the picture's pass needs no name.
    let probed = Probed::of(&project, ". --at 1,1 --frames 3 --skip 17");
    probed.assert_values("total", &[29.0, 29.5, 30.0]);
    assert_eq!(probed.0["invocations"], 20);
    let said = project.expect(0, "probe . --at 1,1");
    assert!(
        said.contains("ran 20 times") && said.contains("run 16 of 20"),
        "{said}"
    );
}

#[test]
fn a_once_pass_is_probed_in_the_frame_that_it_runs_in() {
    let probed = Probed::of(&project(), ". --pass bake --at 0,0 --time 7 --frames 4");
    probed.assert_values("baked_at", &[7.0]);
}

#[test]
fn a_vertex_and_each_triangle_over_a_pixel_are_probed() {
    let project = project();
    let vertex = Probed::of(&project, ". --pass corner --vertex 2 --instance 1");
    vertex.assert_values("corner", &[-1.0, 0.0]);
    vertex.assert_values("depth", &[0.25]);

    let mut depths = Probed::of(&project, ". --pass corner --at 0,7").numbers("z");
    depths.sort_by(f64::total_cmp);
    assert_eq!(depths, [0.0, 0.25]);
    let said = project.expect(0, "probe . --pass corner --at 7,0");
    assert!(said.contains("did not run for pixel 7,0"), "{said}");
}

#[test]
fn a_function_of_both_stages_shows_the_probed_stages_values() {
    let project = project();
    Probed::of(&project, ". --pass corner --at 0,7").assert_values("by", &[1.0, 1.0]);
    Probed::of(&project, ". --pass corner --vertex 0").assert_values("by", &[0.25]);

    let mut on_plain_gpu = project.glisten("probe . --pass corner --at 0,7");
    let output = on_plain_gpu
        .env("GLISTEN_BASELINE_GPU", "1")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("z = 0.25"));
}

#[test]
fn what_is_not_there_gets_the_mend() {
    let project = project();
    for (arguments, status, mend) in [
        ("--at 2,0", 1, "its last is pixel 1,1"),
        ("--pass tick --at 8", 1, "its last is thread 7,0,0"),
        (
            "--pass corner --vertex 3",
            1,
            "its last is vertex 2 of instance 1",
        ),
        ("--pass bake --vertex 0", 1, "use `--at X,Y`"),
        ("--pass tikc --at 0", 1, "did you mean `tick`"),
        ("--pass off --at 0,0", 1, "--set off.enabled=true"),
        ("--at 0.5,0.5", 2, "write whole numbers"),
        ("", 2, "--at"),
    ] {
        let said = project.expect(status, &format!("probe . {arguments}"));
        assert!(said.contains(mend), "{arguments}: {said}");
    }
}

#[test]
fn the_oceans_last_value_is_its_pixel() {
    let project = Scratch::new(&[]);
    let options = "--size 64x48 --time 2 --frames 2";
    project.expect(0, &format!("render ocean {options} -o plain.png"));
    let returned = Probed::of(&project, &format!("ocean {options} --at 30,40")).numbers("return");

    let table = project.expect(0, "probe ocean --pass halftone --size 8x8 --at 0,0");
    assert!(
        table.contains("halftone.wgsl:") && !table.contains("color.wgsl:"),
        "{table}"
    );

    let pixel = project.image("plain.png").get_pixel(30, 40).0;
    for (channel, byte) in returned[returned.len() - 4..].iter().zip(pixel) {
        assert!(
            (channel * 255.0 - f64::from(byte)).abs() <= 1.0,
            "{returned:?}, {pixel:?}"
        );
    }
}
