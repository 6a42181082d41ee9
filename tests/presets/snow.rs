//! The `snow` preset, and the `<sparkle>` library behind it.

use glisten::{Offscreen, Texels};

use crate::support::*;

const SIDE: u32 = 256;

/// A plane, seen through a narrow lens. Time is its distance, and the pointer's x is the cosine of its slant.
const PLANE: &str = "#include <sparkle>
    var<uniform> style: SparkleStyle;
    @fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
        let ray = vec3f((pos.xy - 0.5 * frame.resolution) * 0.0005, -1.0);
        let normal = vec3f(0.0, sqrt(1.0 - frame.mouse.x * frame.mouse.x), frame.mouse.x);
        let position = ray * frame.time * normal.z / -dot(ray, normal);
        return vec4f(sparkle(position, normal, vec3f(0.0), 0.0005, style), 1.0);
    }";

struct Plane(Offscreen);

impl Plane {
    /// Sparkles are white, and large enough to measure.
    fn new(settings: &[&str]) -> Plane {
        let scratch = Scratch::new(&[
            (
                "pipeline.ron",
                r#"(passes: [(name: "plane", shader: "plane.wgsl")])"#,
            ),
            ("plane.wgsl", PLANE),
        ]);
        Plane(scratch.open(
            [SIDE; 2],
            &[&["radius=2.5", "rainbow=0", "shimmer=0"], settings].concat(),
        ))
    }

    fn picture(&mut self, depth: f64, facing: f32) -> Texels {
        self.0.point([facing, 0.5], false, false);
        self.0.draw(depth, FRAME).unwrap();
        self.0.read("plane").unwrap()
    }

    /// The mean width and height of the sparkles, in pixels.
    fn sparkle_size(&mut self, depth: f64, facing: f32) -> [f32; 2] {
        let blobs = blob_sizes(&self.picture(depth, facing));
        assert!(
            blobs.len() >= 5,
            "only {} sparkles at depth {depth}",
            blobs.len()
        );
        [0, 1].map(|axis| {
            blobs.iter().map(|blob| blob[axis]).sum::<u32>() as f32 / blobs.len() as f32
        })
    }
}

/// The width and height of each connected patch of light.
fn blob_sizes(picture: &Texels) -> Vec<[u32; 2]> {
    let mut lit: Vec<bool> = picture.data.iter().map(|texel| texel[0] > 0.005).collect();
    let mut sizes = Vec::new();
    for start in 0..SIDE * SIDE {
        let (mut low, mut high) = ([SIDE; 2], [0; 2]);
        let mut pending = vec![[start % SIDE, start / SIDE]];
        while let Some([x, y]) = pending.pop() {
            if x < SIDE && y < SIDE && std::mem::take(&mut lit[(y * SIDE + x) as usize]) {
                (low, high) = (
                    [low[0].min(x), low[1].min(y)],
                    [high[0].max(x + 1), high[1].max(y + 1)],
                );
                pending.extend([
                    [x + 1, y],
                    [x.wrapping_sub(1), y],
                    [x, y + 1],
                    [x, y.wrapping_sub(1)],
                ]);
            }
        }
        if high[0] > 0 {
            sizes.push([high[0] - low[0], high[1] - low[1]]);
        }
    }
    sizes
}

fn spread(values: &[f32]) -> f32 {
    values.iter().copied().fold(0.0, f32::max) / values.iter().copied().fold(f32::MAX, f32::min)
}

#[test]
fn sparkles_keep_their_size_over_a_hundredfold_range_of_depth() {
    let mut plane = Plane::new(&[]);
    let depths = (0..=16).map(|step| 0.7 * 100_f64.powf(f64::from(step) / 16.0));
    let views = depths.flat_map(|depth| [(depth, 1.0), (depth, 0.5)]);
    let sizes: Vec<f32> = views
        .flat_map(|(depth, facing)| plane.sparkle_size(depth, facing))
        .collect();
    assert!(spread(&sizes) < 2.0, "{sizes:?}");
    // No cut through a ball is wider than the ball.
    assert!(
        sizes.iter().all(|size| (2.5..=5.0).contains(size)),
        "{sizes:?}"
    );
}

#[test]
fn without_the_depth_improvements_perspective_shrinks_them() {
    let mut plane = Plane::new(&["keep_size=false", "grid_levels=One", "spacing=7"]);
    let [near, far] = [4.0, 16.0].map(|depth| plane.sparkle_size(depth, 1.0)[0]);
    assert_near(near / far, 4.0, 1.0);
}

#[test]
fn the_anisotropy_correction_undoes_foreshortening() {
    for (setting, expected) in [("anisotropy=true", 1.0), ("anisotropy=false", 0.45)] {
        let [width, height] = Plane::new(&[setting]).sparkle_size(9.0, 0.45);
        assert_near(height / width, expected, 0.12);
    }
}

#[test]
fn a_surface_that_is_seen_exactly_head_on_or_edge_on_stays_finite() {
    let scratch = Scratch::new(&[
        ("pipeline.ron", r#"(passes: [(name: "probe", shader: "probe.wgsl")])"#),
        (
            "probe.wgsl",
            "#include <sparkle>
            var<uniform> style: SparkleStyle;
            @fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
                let position = vec3f(uv, 0.0);
                let up = vec3f(0.0, 0.0, 1.0);
                let head_on = sparkle(position, up, position + 2.0 * up, 0.002, style);
                let edge_on = sparkle(position, up, position + 2.0 * up.zxy, 0.002, style);
                return vec4f(head_on.g, edge_on.g, sparkle(position, up, position, 0.002, style).g, 1.0);
            }",
        ),
    ]);
    let picture = run(&mut scratch.open([128, 128], &[]), 0.0, 1);
    assert!(
        picture
            .data
            .iter()
            .flatten()
            .all(|value| (0.0..2.0).contains(value))
    );
    assert!(picture.data.iter().any(|texel| texel[0] > 0.1));
}

#[test]
fn the_exponent_trick_is_the_floor_of_the_logarithm() {
    let scratch = Scratch::new(&[
        ("pipeline.ron", r#"(passes: [(name: "probe", shader: "probe.wgsl")])"#),
        (
            "probe.wgsl",
            "#include <sparkle>
            @fragment fn main() -> @location(0) vec4f { return vec4f(f32(floor_log2(frame.time))); }",
        ),
    ]);
    let mut scene = scratch.open([1, 1], &[]);
    let mut random = fastrand::Rng::with_seed(2);
    let anywhere = std::iter::repeat_with(|| (30.0 * random.f32() - 15.0).exp2()).take(40);
    for value in anywhere
        .chain([0.5, 1.0, 2_f32.next_down(), 2.0, 1024.0])
        .map(f64::from)
    {
        scene.draw(value, FRAME).unwrap();
        assert_eq!(
            f64::from(scene.read("probe").unwrap().at(0, 0)[0]),
            value.log2().floor(),
            "of {value}"
        );
    }
}

const LANDSCAPE: [u32; 2] = [480, 270];

/// The landscape's linear light in four frames, between which the camera strolls about 2 mm.
fn stroll(setting: &str) -> Vec<Texels> {
    let settings = ["stroll=0.2", "shimmer=0", setting];
    let mut scene =
        Offscreen::open(repository("assets/presets/snow"), LANDSCAPE, &settings).unwrap();
    let frame = |index: u32| {
        scene.draw(f64::from(index) * FRAME, FRAME).unwrap();
        scene.read("scene").unwrap()
    };
    (0..4).map(frame).collect()
}

/// The light that sparkles add to each block of 10 by 10 pixels. One that merely moves mostly stays in its block.
fn sparkle_light(with: &Texels, without: &Texels) -> Vec<f32> {
    let [width, height] = LANDSCAPE;
    let mut blocks = vec![0.0; (width * height / 100) as usize];
    for (x, y) in (0..width * height).map(|index| (index % width, index / width)) {
        blocks[(y / 10 * width / 10 + x / 10) as usize] += with.at(x, y)[1] - without.at(x, y)[1];
    }
    blocks
}

/// The share of the sparkles' light that changes from one frame to the next.
fn flicker(with: &[Texels], without: &[Texels]) -> f32 {
    let frames: Vec<_> = with
        .iter()
        .zip(without)
        .map(|(with, without)| sparkle_light(with, without))
        .collect();
    let pairs = || {
        frames
            .windows(2)
            .flat_map(|pair| pair[0].iter().zip(&pair[1]))
    };
    pairs().map(|(a, b)| (a - b).abs()).sum::<f32>()
        / pairs().map(|(a, b)| 0.5 * (a + b)).sum::<f32>()
}

#[test]
fn the_landscape_sparkles_in_shadow_too_and_flickers_less_with_the_improvements() {
    let [bare, before, after] =
        ["sparkles=0", "improvements=false", "improvements=true"].map(stroll);
    assert!(
        after[0]
            .data
            .iter()
            .flatten()
            .all(|value| value.is_finite())
    );

    // Only snow that the sun does not reach is this blue.
    let in_shadow = |bare: &[f32; 4]| bare[0] < 0.45 * bare[2];
    let pixels = after[0].data.iter().zip(&bare[0].data);
    let shaded_sparkles = pixels
        .filter(|(after, bare)| in_shadow(bare) && after[1] > 1.5 * bare[1])
        .count();
    assert!(
        shaded_sparkles > 30,
        "{shaded_sparkles} pixels sparkle in shadow"
    );

    let [before, after] = [before, after].map(|frames| flicker(&frames, &bare));
    assert!(
        after < 0.5 * before,
        "flicker goes from {before} to {after}"
    );
}
