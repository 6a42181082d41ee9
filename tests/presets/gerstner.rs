//! The `gerstner` preset, against the article's formulas worked on the CPU.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};
use glisten::{Offscreen, Texels};

use crate::support::*;

const PRESET: &str = "assets/presets/gerstner";
const SIZE: [u32; 2] = [96, 54];

/// Heading, steepness, length and phase.
const WAVES: [(Vec2, f32, f32, f32); 5] = [
    (vec2(1.0, 0.3), 0.45, 12.0, 0.0),
    (vec2(0.7, -0.5), 0.30, 8.0, 1.3),
    (vec2(-0.4, 0.8), 0.20, 4.5, 2.7),
    (vec2(0.2, 1.0), 0.12, 2.5, 4.1),
    (vec2(-0.8, -0.3), 0.07, 1.3, 5.5),
];
const SUNLIGHT: Vec3 = vec3(1.0, 0.95, 0.8);

fn smoothstep(low: f32, high: f32, x: f32) -> f32 {
    let t = ((x - low) / (high - low)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

fn noise(p: Vec2) -> f32 {
    let weight = |corner: f32, x: f32| smoothstep(0.0, 1.0, 1.0 - (x - corner).abs());
    let corners = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|offset| p.floor() + offset);
    let hash = |cell: Vec2| (cell.dot(vec2(127.1, 311.7)).sin() * 43_758.547).rem_euclid(1.0);
    corners
        .iter()
        .map(|&corner| hash(corner) * weight(corner.x, p.x) * weight(corner.y, p.y))
        .sum()
}

fn fbm(p: Vec2) -> f32 {
    let octaves = std::iter::successors(Some((p, 0.5)), |&(p, gain)| {
        Some((vec2(1.6, 1.2).rotate(p), gain / 2.0))
    });
    octaves.take(4).map(|(p, gain)| gain * noise(p)).sum()
}

fn sun() -> Vec3 {
    vec3(0.8, 0.35, -0.5).normalize()
}

fn sky(ray: Vec3) -> Vec3 {
    let facing = ray.dot(sun()).max(0.0);
    let glare = 1.5 * facing.powi(256) + 0.3 * facing.powi(32) + 0.05 * facing.powi(4);
    vec3(0.70, 0.85, 0.98).lerp(vec3(0.25, 0.55, 0.92), 0.5 + 0.5 * ray.y) + SUNLIGHT * glare
}

/// The article's sea at one moment.
#[derive(Clone, Copy, Default)]
struct Sea {
    time: f32,
    /// With the chop and the foam, whose sine hash differs from one processor to the next.
    noisy: bool,
    true_dispersion: bool,
    true_depth_tint: bool,
}

impl Sea {
    /// How far the full Gerstner motion carries the water that rests at `place`.
    fn offset(self, place: Vec2) -> Vec3 {
        let circle = |&(heading, steepness, length, phase): &(Vec2, f32, f32, f32)| {
            let (heading, k) = (heading.normalize(), TAU / length);
            let frequency = if self.true_dispersion {
                (9.8 * k).sqrt()
            } else {
                (9.8 / k).sqrt()
            };
            let (sin, cos) = (k * heading.dot(place) - frequency * self.time + phase).sin_cos();
            vec3(heading.x * cos, sin, heading.y * cos) * steepness / k
        };
        WAVES.iter().map(circle).sum()
    }

    fn height(self, place: Vec2) -> f32 {
        self.offset(place).y
            + if self.noisy {
                0.35 * fbm(0.6 * place + 0.15 * self.time)
            } else {
                0.0
            }
    }

    fn foam(self, place: Vec2, height: f32) -> f32 {
        let crest = smoothstep(0.35, 0.85, height)
            * smoothstep(0.35, 0.6, fbm(3.0 * place + 0.4 * self.time));
        let streak = smoothstep(
            0.62,
            0.68,
            noise(vec2(1.5 * place.x + 0.2 * self.time, 8.0 * place.y)),
        );
        if self.noisy {
            (crest + 0.25 * streak).min(1.0)
        } else {
            0.0
        }
    }

    fn water(self, point: Vec3, ray: Vec3) -> Vec3 {
        let height = self.height(point.xz());
        let fall = |axis: Vec2| height - self.height(point.xz() + 0.02 * axis);
        let normal = vec3(fall(Vec2::X), 0.02, fall(Vec2::Y)).normalize();
        let level = if self.true_depth_tint {
            height
        } else {
            point.y - height
        };
        let tint = vec3(0.01, 0.06, 0.14)
            .lerp(vec3(0.0, 0.22, 0.38), (0.4 * (level + 1.5)).clamp(0.0, 1.0));
        let glow = vec3(0.08, 0.6, 0.45)
            * 0.6
            * ray.dot(sun()).max(0.0).powi(4)
            * smoothstep(0.0, 0.6, height);
        let fresnel = 0.02 + 0.98 * (1.0 - normal.dot(-ray).max(0.0)).powi(5);
        let aligned = normal.dot((sun() - ray).normalize()).max(0.0);
        let highlights = SUNLIGHT * (1.8 * aligned.powi(256) + 0.08 * aligned.powi(16));
        let clear = (tint + glow).lerp(sky(ray.reflect(normal)), fresnel) + highlights;
        clear.lerp(vec3(0.95, 0.98, 1.0), 0.7 * self.foam(point.xz(), height))
    }

    fn light(self, ray: Vec3) -> Vec3 {
        let eye = vec3(0.36 * self.time, 2.8, 0.18 * self.time);
        let mut distance = 0.1;
        for _ in 0..80 {
            let point = eye + ray * distance;
            let gap = point.y - self.height(point.xz());
            if gap < 0.01 {
                return sky(ray).lerp(self.water(point, ray), (-0.012 * distance).exp());
            }
            distance += (0.6 * gap).max(0.05);
            if distance > 150.0 {
                break;
            }
        }
        sky(ray)
    }

    fn picture(self) -> Texels {
        let [width, height] = SIZE;
        let forward = vec3(4.0, -0.5, 2.0).normalize();
        let right = forward.cross(Vec3::Y).normalize();
        let pixel = |index: u32| {
            let centre = vec2((index % width) as f32, (index / width) as f32) + 0.5;
            let film = (centre - 0.5 * vec2(width as f32, height as f32)) / height as f32;
            let light =
                self.light((forward + film.x * right - film.y * right.cross(forward)).normalize());
            (light / (light + 1.0))
                .powf(1.0 / 2.2)
                .extend(1.0)
                .to_array()
        };
        Texels {
            size: SIZE,
            data: (0..width * height).map(pixel).collect(),
        }
    }
}

fn open(settings: &[&str]) -> Offscreen {
    Offscreen::open(repository(PRESET), SIZE, settings).unwrap()
}

/// This relies on the GPU rounding the sine hash as the CPU does. Unrelated noise is 7 to 9 apart.
#[test]
fn the_defaults_give_the_articles_picture() {
    let mut scene = open(&[]);
    for time in [0.0, 5.0, 30.0] {
        let expected = Sea {
            time,
            noisy: true,
            ..Sea::default()
        }
        .picture();
        let apart = mean_difference(&run(&mut scene, time.into(), 1), &expected);
        assert!(apart < 6.0, "{apart}/255 apart at {time} s");
    }
}

#[test]
fn without_noise_each_switch_matches_its_formula_closely() {
    let article = Sea {
        time: 5.0,
        ..Sea::default()
    };
    let cases = [
        ("surface=March", article),
        (
            "true_dispersion=true",
            Sea {
                true_dispersion: true,
                ..article
            },
        ),
        (
            "true_depth_tint=true",
            Sea {
                true_depth_tint: true,
                ..article
            },
        ),
    ];
    for (setting, sea) in cases {
        let mut scene = open(&["detail=0", "crest_foam=0", "streak_foam=0", setting]);
        let apart = mean_difference(&run(&mut scene, 5.0, 1), &sea.picture());
        assert!(apart < 0.25, "{apart}/255 apart with {setting}");
    }
}

#[test]
fn the_full_motion_and_its_tangents_match_the_formula() {
    let scratch = Scratch::with_copy_of(&[PRESET]);
    scratch.write(
        "pipeline.ron",
        r#"(targets: { "probe": (format: Rgba32Float) }, passes: [(name: "probe", shader: "probe.wgsl")])"#,
    );
    scratch.write(
        "probe.wgsl",
        r#"#include "gerstner/waves.wgsl"
        @fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
            let drop = displace(vec2f(0.37, -0.21) * pos.x, 0.0);
            var rows = array(drop.position, drop.along_x, drop.along_z);
            return vec4f(rows[u32(pos.y)], 1.0);
        }"#,
    );
    let mut scene = scratch.open([32, 3], &["true_dispersion=true"]);
    scene.draw(2.5, FRAME).unwrap();
    let found = scene.read("probe").unwrap();

    let sea = Sea {
        time: 2.5,
        true_dispersion: true,
        ..Sea::default()
    };
    let carried = |rest: Vec2| vec3(rest.x, 0.0, rest.y) + sea.offset(rest);
    for x in 0..32 {
        let rest = vec2(0.37, -0.21) * (x as f32 + 0.5);
        let tangent =
            |axis: Vec2| (carried(rest + 0.01 * axis) - carried(rest - 0.01 * axis)) / 0.02;
        for (row, expected) in (0..).zip([carried(rest), tangent(Vec2::X), tangent(Vec2::Y)]) {
            assert_near(
                Vec3::from_slice(&found.at(x, row)).distance(expected),
                0.0,
                0.005,
            );
        }
    }
}

#[test]
fn a_mesh_that_moves_only_up_and_down_is_the_marched_sea() {
    let picture = |surface, choppiness| {
        run(
            &mut open(&[
                "detail=0",
                "crest_foam=0",
                "streak_foam=0",
                surface,
                choppiness,
            ]),
            5.0,
            1,
        )
    };
    let marched = picture("surface=March", "choppiness=0");
    let upright = mean_difference(&picture("surface=Mesh", "choppiness=0"), &marched);
    let circling = mean_difference(&picture("surface=Mesh", "choppiness=1"), &marched);
    assert!(
        upright < 1.5 && circling > 2.0 * upright,
        "{upright}/255 apart when upright, {circling} when circling"
    );
}

#[test]
fn the_mesh_fills_the_lower_picture_from_any_angle() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut scene = open(&["surface=Mesh", "steepness=1.3", "choppiness=1.3"]);
    for size in [[96, 54], [40, 80], [128, 32]].repeat(3) {
        scene.resize(size).unwrap();
        scene.point([0.5, 0.5], false, true);
        scene.point([random.f32(), 0.35 + 0.4 * random.f32()], false, false);
        scene.draw(60.0 * random.f64(), FRAME).unwrap();
        let depth = scene.read("depth").unwrap();
        let holes = depth.data[depth.data.len() / 2..]
            .iter()
            .filter(|texel| texel[0] >= 1.0)
            .count();
        assert_eq!(holes, 0, "at {size:?}");
    }
}
