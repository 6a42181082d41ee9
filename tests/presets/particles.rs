//! The galaxy's compute step against the closed form of a spring and a step on the CPU.

use glam::Vec3;
use glisten::Offscreen;

use crate::support::*;

const EYE: Vec3 = Vec3::new(0.0, 2.0, 2.0);

/// 250 is no whole number of workgroups. The probe lays positions over velocities.
const PIPELINE: &str = r#"(
    camera: (position: (0, 2, 2), target: (0, 0, 0)),
    buffers: { "stars": (count: 250) },
    targets: { "probe": (format: Rgba32Float, size: Fixed(250, 2)) },
    passes: [
        (name: "seed", shader: "particles/simulate.wgsl", entry: "seed", threads: 250, once: true),
        (name: "step", shader: "particles/simulate.wgsl", entry: "advance", threads: 250, rate: 120),
        (name: "probe", shader: "probe.wgsl"),
    ],
)"#;

const PROBE: &str = r#"#include "particles/star.wgsl"
var<storage, read> stars: array<Star>;
@fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let star = stars[u32(pos.x)];
    return vec4f(select(star.position, star.velocity, pos.y > 1.0), star.age);
}"#;

struct Star {
    position: Vec3,
    velocity: Vec3,
    age: f32,
}

fn stars(scene: &Offscreen) -> Vec<Star> {
    let probe = scene.read("probe").unwrap();
    let star = |i| Star {
        position: Vec3::from_slice(&probe.at(i, 0)),
        velocity: Vec3::from_slice(&probe.at(i, 1)),
        age: probe.at(i, 0)[3],
    };
    (0..250).map(star).collect()
}

/// Each star before and after one second at `fps`, without those that were born again in it.
fn one_second(fps: u32, held: bool, settings: &[&str]) -> Vec<(Star, Star)> {
    let scratch = Scratch::with_copy_of(&["assets/presets/particles"]);
    scratch.write("pipeline.ron", PIPELINE);
    scratch.write("probe.wgsl", PROBE);
    let mut scene = scratch.open([64, 64], settings);
    scene.point([0.5, 0.5], held, false);
    let delta = 1.0 / f64::from(fps);
    scene.draw(0.0, delta).unwrap();
    let before = stars(&scene);
    (1..=fps).for_each(|frame| scene.draw(f64::from(frame) * delta, delta).unwrap());
    let survivors: Vec<_> = before
        .into_iter()
        .zip(stars(&scene))
        .filter(|(old, new)| new.age > old.age)
        .collect();
    // With a life of 8 seconds, about one in eight is born again.
    assert!(
        (200..240).contains(&survivors.len()),
        "{} survived",
        survivors.len()
    );
    survivors
}

#[test]
fn stars_follow_their_ellipses_at_any_frame_rate() {
    for fps in [24, 144] {
        for (old, new) in one_second(fps, false, &["step.pull=0", "spin=0.8"]) {
            let exact = old.position * 0.8_f32.cos() + old.velocity / 0.8 * 0.8_f32.sin();
            assert_near(
                new.position.distance(exact),
                0.0,
                0.004 * old.position.length() + 1e-4,
            );
            assert_near(new.age - old.age, 1.0 / 8.0, 1e-4);
        }
    }
}

#[test]
fn the_held_pointer_attracts_as_on_the_cpu() {
    let sight = EYE.normalize();
    for (old, new) in one_second(60, true, &["step.pull=0.1", "spin=0.25"]) {
        let (mut position, mut velocity) = (old.position, old.velocity);
        for _ in 0..120 {
            let gap = position.project_onto(sight) - position;
            velocity +=
                (0.1 * gap / (gap.length_squared() + 0.04).powf(1.5) - 0.0625 * position) / 120.0;
            position += velocity / 120.0;
        }
        assert_near(new.position.distance(position), 0.0, 1e-3);
        assert_near(new.velocity.distance(velocity), 0.0, 1e-3);
    }
}

#[test]
fn the_first_frame_already_shows_a_galaxy() {
    let picture = run(
        &mut Offscreen::open(repository("assets/presets/particles"), [160, 90], &[]).unwrap(),
        0.0,
        1,
    );
    assert!(picture.data.iter().flatten().all(|value| value.is_finite()));
    let [red, _, blue, _] = picture.at(80, 40);
    assert!(red > 0.9 && red > blue, "the core is bright and warm");
    let arms = picture
        .data
        .iter()
        .filter(|[red, _, blue, _]| *blue > 0.4 && *blue > red + 0.15)
        .count();
    assert!(arms > picture.data.len() / 10, "only {arms} blue pixels");
}
