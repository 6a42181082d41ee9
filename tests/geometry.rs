//! Meshes, depth, blending, cubemaps, compute, the camera and fixed-rate steps.

use image::{ImageBuffer, Rgb};

use crate::support::*;

/// Draws the grid over the left `width` of the picture, at depth `z`, in `color`.
const SHEET: &str = "
    /// @default(1)
    var<uniform> width: f32;
    var<uniform> z: f32;
    var<uniform> color: vec4f;
    @vertex fn place(@location(0) p: vec3f) -> @builtin(position) vec4f { return vec4f((p.x + 1.0) * width - 1.0, -p.z, z, 1.0); }
    @fragment fn paint() -> @location(0) vec4f { return color; }";

/// Each item is the rest of a pass that draws a sheet.
fn sheets(resources: &str, passes: &[&str]) -> Scratch {
    let passes: String = passes
        .iter()
        .enumerate()
        .map(|(index, rest)| {
            format!(r#"(name: "p{index}", shader: "sheet", mesh: "grid", {rest}),"#)
        })
        .collect();
    Scratch::new(&[
        ("sheet", SHEET),
        (
            "pipeline.ron",
            &format!(r#"({resources} meshes: {{ "grid": Grid(3, 2) }}, passes: [{passes}])"#),
        ),
    ])
}

#[test]
fn passes_share_a_target_and_the_nearer_surface_wins_in_either_order() {
    let (near, far) = (
        r#"params: { "z": 0.25, "width": 0.5, "color": 1 }"#,
        r#"params: { "z": 0.75, "color": 2 }"#,
    );
    for (first, second) in [(near, far), (far, near)] {
        let shared = r#"output: "scene", depth: "depth""#;
        let mut scene = sheets(
            "",
            &[
                &format!("{shared}, {first}"),
                &format!("{shared}, clear: false, {second}"),
            ],
        )
        .open([4, 1], &[]);
        let (picture, depth) = (run(&mut scene, 0.0, 2), scene.read("depth").unwrap());
        assert_eq!(
            [0, 3].map(|x| (picture.at(x, 0)[0], depth.at(x, 0)[0])),
            [(1.0, 0.25), (2.0, 0.75)]
        );
    }
}

#[test]
fn a_depth_only_pass_makes_a_shadow_map_that_a_later_pass_compares_with() {
    let project = sheets(
        r#"targets: { "map": (format: Depth32Float, samples: 4) },"#,
        &[r#"output: [], depth: "map", params: { "z": 0.25, "width": 0.5 }"#],
    );
    let value = "vec4f(textureSampleCompare(map, map_sampler, uv, 0.5), textureLoad(map, vec2i(pos.xy), 0), 0.0, 0.0)";
    project.write(
        "lit",
        fragment(
            "var map: texture_depth_2d; var map_sampler: sampler_comparison;",
            value,
        ),
    );
    project.replace(
        "pipeline.ron",
        "),])",
        r#"), (name: "lit", shader: "lit")])"#,
    );
    let picture = run(&mut project.open([4, 1], &[]), 0.0, 1);
    assert_eq!(
        [picture.at(0, 0), picture.at(3, 0)],
        [[0.0, 0.25, 0.0, 0.0], [1.0, 1.0, 0.0, 0.0]]
    );
}

#[test]
fn blend_modes_culling_and_instances_follow_their_definitions() {
    let (source, alpha, ground) = (0.5, 0.25, 0.75);
    for (options, expected) in [
        ("blend: Alpha", source * alpha + ground * (1.0 - alpha)),
        ("blend: Premultiplied", source + ground * (1.0 - alpha)),
        ("blend: Add, instances: 3", 3.0 * source + ground),
        ("blend: Multiply", source * ground),
        ("blend: Min", source),
        ("blend: Max", ground),
        ("cull: Back", source),
        ("cull: Front", ground),
    ] {
        let project = sheets(
            "",
            &[&format!(
                r#"{options}, clear: (0.75, 0, 0, 1), params: {{ "color": (0.5, 0, 0, 0.25) }}"#
            )],
        );
        assert_eq!(
            run(&mut project.open([5, 5], &[]), 0.0, 2).at(2, 2)[0],
            expected,
            "{options}"
        );
    }
}

#[test]
fn multisampling_gives_an_edge_its_coverage() {
    let project = sheets(
        r#"targets: { "p0": (samples: 4) },"#,
        &[r#"depth: "depth", params: { "width": 0.5, "color": 1 }"#],
    );
    let picture = run(&mut project.open([3, 1], &[]), 0.0, 1);
    assert_eq!([0, 1, 2].map(|x| picture.at(x, 0)[0]), [1.0, 0.5, 0.0]);
}

#[test]
fn an_obj_gives_its_bounds_and_triangles_and_a_pass_writes_several_outputs() {
    let shader = "#include <mesh>
        var<storage> model: array<MeshVertex>;
        var<storage> model_indices: array<u32>;
        struct Out { @location(0) bounds: vec4f, @location(1) counts: vec4u }
        @fragment fn main() -> Out {
            return Out(vec4f(mesh.center.x, mesh.max.y, mesh.radius, model[model_indices[0]].normal.z), vec4u(arrayLength(&model), arrayLength(&model_indices), 0u, 0u));
        }";
    let pipeline = r#"(meshes: { "model": (file: "quad.obj") }, targets: { "counts": (format: Rg32Uint) },
        passes: [(name: "p", shader: "p.wgsl", inputs: { "mesh": "model" }, output: ["bounds", "counts"])])"#;
    let project = Scratch::new(&[
        ("p.wgsl", shader),
        ("pipeline.ron", pipeline),
        (
            "quad.obj",
            "v 1 0 0\nv 7 0 0\nv 7 8 0\nv 1 8 0\nf -4 -3 -2 -1\n",
        ),
    ]);
    let mut scene = project.open([1, 1], &[]);
    assert_eq!(run(&mut scene, 0.0, 1).at(0, 0), [4.0, 8.0, 5.0, 1.0]);
    assert_eq!(scene.read("counts").unwrap().at(0, 0)[..2], [4.0, 6.0]);
}

#[test]
fn cubemaps_from_a_pass_a_panorama_and_six_faces_agree_on_directions() {
    let look = fragment(
        "var sky: texture_cube<f32>; var sky_sampler: sampler; var<uniform> towards: vec3f;",
        "textureSample(sky, sky_sampler, towards)",
    );
    let project = Scratch::new(&[
        ("look", &look),
        (
            "draw",
            &fragment(
                "#include <cube>",
                "vec4f(cube_direction(frame.face, uv) + 1.0, 1.0)",
            ),
        ),
    ]);
    let panorama = ImageBuffer::from_fn(256, 128, |x, y| {
        let (turn, down) = (
            ((x as f32 + 0.5) / 256.0 - 0.5) * std::f32::consts::TAU,
            (y as f32 + 0.5) / 128.0 * std::f32::consts::PI,
        );
        Rgb([
            turn.sin() * down.sin(),
            down.cos(),
            -turn.cos() * down.sin(),
        ]
        .map(|part| part + 1.0))
    });
    panorama.save(project.path("sky.hdr")).unwrap();
    (0..6_u8).for_each(|face| {
        ImageBuffer::from_pixel(2, 2, Rgb([face * 51, 0, 0]))
            .save(project.path(&format!("{face}.png")))
            .unwrap()
    });
    let see = |resources: &str, first: &str, [x, y, z]: [f32; 3]| {
        project.write(
            "pipeline.ron",
            format!(r#"({resources}, passes: [{first} (name: "look", shader: "look")])"#),
        );
        run(
            &mut project.open([1, 1], &[&format!("towards={x},{y},{z}")]),
            0.0,
            1,
        )
        .at(0, 0)
    };
    for (face, ray) in [
        [6.0, 2.0, 3.0],
        [-6.0, 3.0, -2.0],
        [2.0, 6.0, -3.0],
        [3.0, -6.0, 2.0],
        [-2.0, 3.0, 6.0],
        [3.0, -2.0, -6.0],
    ]
    .into_iter()
    .enumerate()
    {
        let expected = [
            ray[0] / 7.0 + 1.0,
            ray[1] / 7.0 + 1.0,
            ray[2] / 7.0 + 1.0,
            1.0,
        ];
        assert_texel(
            see(
                r#"targets: { "sky": (cube: true) }"#,
                r#"(name: "sky", shader: "draw"),"#,
                ray,
            ),
            expected,
            0.003,
        );
        assert_texel(
            see(
                r#"textures: { "sky": (file: "sky.hdr", cube: true) }"#,
                "",
                ray,
            ),
            expected,
            0.015,
        );
        let faces = r#"textures: { "sky": (faces: ["0.png", "1.png", "2.png", "3.png", "4.png", "5.png"], filter: Nearest) }"#;
        assert_near(see(faces, "", ray)[0], 0.2 * face as f32, 0.001);
    }
}

#[test]
fn compute_passes_keep_a_buffer_and_write_a_pair_with_mipmaps() {
    let shader = "var<storage, read_write> cells: array<u32>;
        var before: texture_2d<f32>;
        var output: texture_storage_2d<rgba16float, write>;
        @compute @workgroup_size(3) fn count(@builtin(global_invocation_id) id: vec3u) { if id.x < arrayLength(&cells) { cells[id.x] += id.x; } }
        @compute @workgroup_size(3, 3) fn add(@builtin(global_invocation_id) id: vec3u) {
            textureStore(output, id.xy, textureLoad(before, id.xy, 0) + f32(cells[id.x]));
        }";
    let pipeline = r#"(buffers: { "cells": (count: 4) }, ping_pong: { "sum": (mipmaps: true) }, passes: [
        (name: "count", shader: "c.wgsl", entry: "count", threads: 4),
        (name: "sum", shader: "c.wgsl", entry: "add", inputs: { "before": "sum" }),
        (name: "mean", shader: "mean")])"#;
    let mean = fragment(
        "var previous: texture_2d<f32>;",
        "textureLoad(previous, vec2i(0), 2)",
    );
    let mut scene = Scratch::new(&[
        ("c.wgsl", shader),
        ("pipeline.ron", pipeline),
        ("mean", &mean),
    ])
    .open([4, 4], &[]);
    assert_near(run(&mut scene, 0.0, 3).at(0, 0)[0], 9.0, 0.01);
    assert_eq!(
        [0, 1, 2, 3].map(|x| scene.read("sum").unwrap().at(x, 3)[0]),
        [0.0, 6.0, 12.0, 18.0]
    );
}

#[test]
fn fixed_rate_passes_step_together_and_alike_at_any_frame_rate() {
    let shader = |value: &str| {
        fragment(
            "var state: texture_2d<f32>; fn old() -> vec4f { return textureLoad(state, vec2i(0), 0); }",
            value,
        )
    };
    let pipeline = r#"(ping_pong: { "state": (format: Rgba32Float) },
        passes: [(name: "a", shader: "a", output: "state", rate: 50), (name: "b", shader: "b", output: "state", rate: 50)])"#;
    let (a, b) = (
        shader("old() + vec4f(1.0, 0.0, frame.delta, 0.0)"),
        shader("vec4f(old().x, old().y + old().x, old().z, f32(frame.index))"),
    );
    let project = Scratch::new(&[("pipeline.ron", pipeline), ("a", &a), ("b", &b)]);
    for fps in [4, 60, 144] {
        let mut scene = project.open([1, 1], &[]);
        (0..fps).for_each(|frame| {
            scene
                .draw(f64::from(frame) / f64::from(fps), 1.0 / f64::from(fps))
                .unwrap()
        });
        assert_texel(
            scene.picture().unwrap().at(0, 0),
            [50.0, 50.0 * 51.0 / 2.0, 1.0, 49.0],
            1e-4,
        );
    }
}

#[test]
fn the_cameras_matrices_agree_and_only_the_right_button_turns_it() {
    let declarations = "#include <view>\nfn focus() -> vec4f { return camera.view_projection * vec4f(camera.focus, 1.0); }";
    let errors = "distance(world_position(clip_to_uv(focus()), focus().z / focus().w), camera.focus) + distance(camera_ray(frame.mouse), camera.pointer_ray)";
    let shader = fragment(
        declarations,
        &format!("vec4f(camera.position.xz, linear_depth(focus().z / focus().w), {errors})"),
    );
    let pipeline =
        r#"(camera: (position: (1, 0, 5), target: (1, 0, 0)), passes: [(name: "p", shader: "p")])"#;
    let mut scene = Scratch::new(&[("pipeline.ron", pipeline), ("p", &shader)]).open([3, 2], &[]);
    // A drag across the whole picture is three quarters of a turn.
    for (right, expected) in [(false, [1.0, 5.0, 5.0, 0.0]), (true, [-4.0, 0.0, 5.0, 0.0])] {
        scene.point([0.25, 0.2], !right, right);
        scene.point([0.25 + 1.0 / 3.0, 0.2], false, false);
        assert_texel(run(&mut scene, 0.0, 1).at(0, 0), expected, 0.005);
    }
}

#[test]
fn render_replays_a_scripted_pointer() {
    let shader = fragment(
        "#include <input>",
        "vec4f(frame.mouse.x, frame.drag.x, f32(button_held(LEFT_BUTTON)) * 0.2 + f32(key_held(65u)) * 0.4 + frame.wheel * 0.2, 1.0)",
    );
    let script = "[(time: 0, at: (0, 0)), (time: 0.2, left: true, keys: [65]), (time: 1, at: (1, 0), left: false, wheel: 2)]";
    let project = Scratch::new(&[("p.wgsl", &shader), ("script.ron", script)]);
    project.expect(
        0,
        "render p.wgsl --pointer script.ron --fps 5 --frames 6 --size 1x1 -o f%d.png",
    );
    let pixels = [0, 3, 5].map(|frame| project.image(&format!("f{frame}.png")).get_pixel(0, 0).0);
    assert_eq!(
        pixels.map(|pixel| pixel.map(|value| (f32::from(value) / 51.0).round())),
        [[0.0, 0.0, 0.0], [3.0, 3.0, 3.0], [5.0, 5.0, 4.0]]
    );
}
