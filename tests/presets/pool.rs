//! The `pool` preset. Most tests run a few of its passes in a copy, with a probe that shows the toys' buffer.

mod light;
mod simulation;
mod toys;

use glam::{Mat3, Vec2, Vec3, Vec4};
use glisten::{Offscreen, Texels};

use crate::support::*;

const SIZE: [u32; 2] = [240, 135];
const SIMULATION: [&str; 7] = [
    "first_ripples",
    "place_toys",
    "pointer",
    "physics",
    "disturb",
    "waves",
    "normals",
];
const CALM: [&str; 3] = ["first_ripples=0", "wind=0", "drain=0"];
const BALL: u32 = 0;
const MODEL: u32 = 1;
const BALL_RADIUS: f32 = 0.25;
const MODEL_RADIUS: f32 = 0.36;
const DEPTH: f32 = 0.9;
const WATER_INDEX: f32 = 1.333;

/// A row for each toy with its position and axes, and a row with the camera's inverse matrix.
const PROBE: &str = r#"
#include "common/toys.wgsl"
var<storage> toys: Toys;
@fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let at = vec2u(pos.xy);
    if at.y == 2u { return camera.inverse_view_projection[at.x]; }
    if at.x == 3u { return vec4f(toys.bodies[at.y].position, 1.0); }
    return vec4f(toys.bodies[at.y].axes[at.x], 0.0);
}"#;

/// A copy of the preset.
struct Pool(Scratch);

impl Pool {
    fn new() -> Pool {
        let pool = Pool(Scratch::with_copy_of(&["assets/presets/pool"]));
        pool.write("probe.wgsl", PROBE);
        pool.edit(
            "\n    ],\n)",
            "\n(name: \"probe\", shader: \"probe.wgsl\")])",
        );
        pool.edit(
            "targets: {",
            "targets: { \"probe\": (format: Rgba32Float, size: Fixed(4, 3)),",
        );
        pool
    }

    fn with_grid(side: u32) -> Pool {
        let pool = Pool::new();
        pool.edit(
            "Rgba32Float, size: Fixed(256, 256)",
            &format!("Rgba32Float, size: Fixed({side}, {side})"),
        );
        pool
    }

    fn write(&self, name: &str, text: &str) {
        self.0.write(&format!("pool/{name}"), text);
    }

    fn edit(&self, from: &str, to: &str) {
        let text = self.0.text("pool/pipeline.ron");
        assert!(text.contains(from), "the pipeline has no {from}");
        self.write("pipeline.ron", &text.replacen(from, to, 1));
    }

    /// Starts the water at this height, a WGSL expression in `place` and `texel`.
    fn start_with(&self, height: &str) {
        let shader = format!(
            "#include <hash>
            @fragment fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {{
                let place = 2.0 * uv - 1.0;
                let texel = vec2i(pos.xy);
                return vec4f({height}, 0.0, 0.0, 0.0);
            }}"
        );
        self.write("simulate/first_ripples.wgsl", &shader);
    }

    /// Opens it with only these passes and the probe, and draws a frame in which no time passes.
    fn open(&self, passes: &[&str], settings: &[&str]) -> Offscreen {
        let text = self.0.text("pool/pipeline.ron");
        let names = text
            .split("(name: \"")
            .skip(1)
            .filter_map(|rest| rest.split('"').next());
        let unwanted = names.filter(|name| *name != "probe" && !passes.contains(name));
        let off: Vec<String> = unwanted
            .map(|name| format!("{name}.enabled=false"))
            .collect();
        let all: Vec<&str> = off
            .iter()
            .map(String::as_str)
            .chain(settings.iter().copied())
            .collect();
        let mut scene = Offscreen::open(self.0.path("pool"), SIZE, &all).unwrap();
        scene.draw(0.0, 0.0).unwrap();
        scene
    }
}

fn probed_matrix(scene: &Offscreen, row: u32) -> glam::Mat4 {
    let probe = scene.read("probe").unwrap();
    glam::Mat4::from_cols_array_2d(&[0, 1, 2, 3].map(|column| probe.at(column, row)))
}

fn position(scene: &Offscreen, toy: u32) -> Vec3 {
    probed_matrix(scene, toy).w_axis.truncate()
}

fn axes(scene: &Offscreen, toy: u32) -> Mat3 {
    Mat3::from_mat4(probed_matrix(scene, toy))
}

/// Where a point lies in the picture, from 0 to 1.
fn on_screen(scene: &Offscreen, point: Vec3) -> [f32; 2] {
    let clip = probed_matrix(scene, 2).inverse().project_point3(point);
    [0.5 + 0.5 * clip.x, 0.5 - 0.5 * clip.y]
}

/// Every texel, with its centre from -1 to 1: for the water and the caustics, that is its x and z.
fn places(image: &Texels) -> impl Iterator<Item = (Vec2, Vec4)> {
    let [width, height] = image.size;
    (0..).zip(&image.data).map(move |(index, texel): (u32, _)| {
        let uv = (glam::uvec2(index % width, index / width).as_vec2() + 0.5)
            / glam::uvec2(width, height).as_vec2();
        (2.0 * uv - 1.0, Vec4::from(*texel))
    })
}

/// The root mean square of the water's height.
fn roughness(scene: &Offscreen) -> f32 {
    let water = scene.read("water").unwrap();
    (water
        .data
        .iter()
        .map(|state| state[0] * state[0])
        .sum::<f32>()
        / water.data.len() as f32)
        .sqrt()
}
