//! The pool's toys, as OBJ files. Each faces +x with y up, and is put together from turned and swept parts.

use std::collections::HashMap;
use std::f32::consts::{PI, TAU};
use std::fmt;

use glam::{IVec3, Quat, Vec2, Vec3, vec2, vec3};

/// Positions are written in thousandths, which keeps the files small and welds the seams.
const STEPS_PER_UNIT: f32 = 1000.0;

/// Every model, with the name of its file.
pub fn all() -> [(&'static str, Model); 3] {
    [
        ("duck.obj", duck()),
        ("tugboat.obj", tugboat()),
        ("flamingo.obj", flamingo()),
    ]
}

/// A part's colour, written as the texture coordinate u = -paint. The preset's `paint.wgsl` reads it back.
#[derive(Clone, Copy)]
enum Paint {
    Main,
    White,
    Black,
    Orange,
    Red,
    Blue,
    Pink,
    Wood,
}

const PAINTS: usize = Paint::Wood as usize + 1;

struct Face {
    paint: Paint,
    corners: Vec<usize>,
}

/// Prints as an OBJ file.
#[derive(Default)]
pub struct Model {
    positions: Vec<IVec3>,
    faces: Vec<Face>,
}

impl Model {
    /// Stretches faces between each ring of points and the next. A ring may shrink to a single point.
    fn skin(&mut self, paint: Paint, rings: &[Vec<Vec3>]) {
        let mut known = HashMap::new();
        let mut index = |point: &Vec3| {
            *known
                .entry((*point * STEPS_PER_UNIT).round().as_ivec3())
                .or_insert_with_key(|&position| {
                    self.positions.push(position);
                    self.positions.len()
                })
        };
        let rings: Vec<Vec<usize>> = rings
            .iter()
            .map(|ring| ring.iter().map(&mut index).collect())
            .collect();
        for (lower, upper) in rings.iter().zip(&rings[1..]) {
            for this in 0..lower.len() {
                let next = (this + 1) % lower.len();
                let mut corners = vec![lower[this], upper[this], upper[next], lower[next]];
                corners.dedup();
                if corners.first() == corners.last() {
                    corners.pop();
                }
                if corners.len() >= 3 {
                    self.faces.push(Face { paint, corners });
                }
            }
        }
    }

    /// Turns a profile of (radius, height), given from the bottom up, around y. `place` then shapes it.
    fn lathe(
        &mut self,
        paint: Paint,
        segments: usize,
        profile: &[Vec2],
        place: impl Fn(Vec3) -> Vec3,
    ) {
        let ring = |at: &Vec2| {
            circle(segments)
                .map(|turn| place(vec3(at.x * turn.x, at.y, at.x * turn.y)))
                .collect()
        };
        self.skin(paint, &profile.iter().map(ring).collect::<Vec<_>>());
    }

    /// A unit sphere with its poles on x, shaped by `place`.
    fn blob(&mut self, paint: Paint, segments: usize, place: impl Fn(Vec3) -> Vec3) {
        let rings = segments * 2 / 3;
        let angles = (0..=rings).map(|ring| PI * ring as f32 / rings as f32);
        let profile: Vec<Vec2> = angles
            .map(|angle| vec2(angle.sin().max(0.0), -angle.cos()))
            .collect();
        self.lathe(paint, segments, &profile, |p| place(vec3(p.y, -p.x, p.z)));
    }

    /// Sweeps a circle along a Bézier curve in the plane z = 0. Each control point is (x, y, radius).
    fn tube(&mut self, paint: Paint, rings: usize, controls: &[Vec3]) {
        let ring = |ring: usize| {
            let along = ring as f32 / rings as f32;
            let at = bezier(controls, along);
            let ahead = (bezier(controls, along + 0.01) - at).truncate().normalize();
            circle(18)
                .map(|turn| at.with_z(0.0) + at.z * (-ahead.perp() * turn.x).extend(turn.y))
                .collect()
        };
        self.skin(paint, &(0..=rings).map(ring).collect::<Vec<_>>());
    }

    /// A pair of eyes on a round head. `towards` points from its centre to one of them.
    fn eyes(&mut self, head: Vec3, head_radius: f32, towards: Vec3, size: f32) {
        for side in [-1.0, 1.0] {
            let out = (towards * vec3(1.0, 1.0, side)).normalize();
            let turn =
                Quat::from_rotation_y(-out.z.atan2(out.x)) * Quat::from_rotation_z(out.y.asin());
            let eye = |offset: Vec3| head + out * head_radius + turn * offset * size;
            self.blob(Paint::Black, 14, |p| {
                eye(p * vec3(0.45, 1.2, 0.95) - Vec3::X * 0.1)
            });
            self.blob(Paint::White, 8, |p| {
                eye(p * vec3(0.15, 0.3, 0.3) + vec3(0.25, 0.45, -0.2 * side))
            });
        }
    }

    /// A pair of wings whose tips sweep up and back.
    fn wings(&mut self, paint: Paint, root: Vec3, size: Vec3) {
        for side in [-1.0, 1.0] {
            self.blob(paint, 20, |p| {
                let tip = 0.5 - 0.5 * p.x;
                let swept = vec3(
                    p.x,
                    p.y * (1.1 - 0.5 * tip * tip) + 0.8 * tip.powi(3),
                    p.z - 0.5 * side * tip * tip,
                );
                root * vec3(1.0, 1.0, side) + swept * size
            });
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "# Written by `cargo run --example generate-assets`. A negative u picks a paint."
        )?;
        for position in &self.positions {
            let Vec3 { x, y, z } = position.as_vec3() / STEPS_PER_UNIT;
            writeln!(f, "v {x} {y} {z}")?;
        }
        (0..PAINTS as i32).try_for_each(|paint| writeln!(f, "vt {} 0", -paint))?;
        for face in &self.faces {
            write!(f, "f")?;
            face.corners
                .iter()
                .try_for_each(|corner| write!(f, " {corner}/{}", face.paint as usize + 1))?;
            writeln!(f)?;
        }
        Ok(())
    }
}

fn circle(segments: usize) -> impl Iterator<Item = Vec2> {
    (0..segments).map(move |segment| Vec2::from_angle(TAU * segment as f32 / segments as f32))
}

/// The profile of a ring, for `lathe`.
fn torus(radius: f32, thickness: Vec2, segments: usize) -> Vec<Vec2> {
    circle(segments)
        .chain([Vec2::X])
        .map(|turn| vec2(radius, 0.0) + thickness * turn)
        .collect()
}

fn profile(points: &[[f32; 2]]) -> Vec<Vec2> {
    points.iter().copied().map(Vec2::from).collect()
}

fn bezier(controls: &[Vec3], along: f32) -> Vec3 {
    match controls {
        [only] => *only,
        _ => bezier(&controls[..controls.len() - 1], along)
            .lerp(bezier(&controls[1..], along), along),
    }
}

fn duck() -> Model {
    let mut duck = Model::default();
    duck.blob(Paint::Main, 40, |p| {
        let tail = (-p.x).max(0.0);
        let belly = if p.y < 0.0 { 0.56 } else { 0.6 };
        vec3(
            0.95 * p.x - 0.16 * tail.powi(6),
            belly * p.y * (1.0 - 0.15 * tail * tail)
                + 0.62 * tail.powi(4) * (0.8 + 0.2 * tail.powi(8)),
            0.76 * p.z * (1.0 - 0.25 * tail * tail),
        )
    });
    let head = vec3(0.4, 0.9, 0.0);
    duck.blob(Paint::Main, 32, |p| head + 0.52 * p);
    duck.blob(Paint::Orange, 20, |p| {
        let smile = 0.04 * p.x.max(0.0).powi(2) + 0.03 * p.z * p.z;
        vec3(0.88, 0.82 + smile, 0.0) + p * vec3(0.32, 0.095 - 0.04 * p.x, 0.27)
    });
    duck.blob(Paint::Orange, 16, |p| {
        vec3(0.85, 0.745 - 0.02 * p.x, 0.0) + p * vec3(0.27, 0.07, 0.22)
    });
    duck.eyes(head, 0.52, vec3(0.72, 0.3, 0.6), 0.078);
    duck.wings(Paint::Main, vec3(-0.06, 0.1, 0.66), vec3(0.52, 0.29, 0.17));
    duck
}

fn tugboat() -> Model {
    let mut boat = Model::default();
    // The bow is narrower and higher than the stern.
    let hull = |p: Vec3| {
        let bow = p.x.max(0.0).powi(2);
        vec3(
            1.2 * p.x,
            p.y + (0.2 * bow + 0.05 * p.x * p.x) * (1.0 + p.y),
            0.68 * p.z * (1.0 - 0.25 * bow),
        )
    };
    let side = [
        [0.0, -0.62],
        [0.45, -0.6],
        [0.7, -0.52],
        [0.85, -0.38],
        [0.95, -0.2],
        [1.0, 0.0],
    ];
    boat.lathe(Paint::Red, 48, &profile(&side), hull);
    boat.lathe(Paint::White, 48, &torus(0.98, vec2(0.07, 0.06), 10), hull);
    boat.lathe(
        Paint::Wood,
        48,
        &profile(&[[0.97, -0.02], [0.7, -0.02], [0.35, -0.02], [0.0, -0.02]]),
        hull,
    );

    // Pushes circles out towards squares.
    let cabin = |p: Vec3| {
        let flat = vec2(p.x, p.z).normalize_or(Vec2::X);
        let square = (flat.x.powi(4) + flat.y.powi(4)).powf(-0.25);
        vec3(0.18 + 0.42 * square * p.x, p.y, 0.36 * square * p.z)
    };
    boat.lathe(
        Paint::White,
        40,
        &profile(&[[1.0, -0.05], [0.96, 0.62]]),
        cabin,
    );
    let roof = [
        [0.0, 0.6],
        [1.1, 0.6],
        [1.16, 0.62],
        [1.17, 0.65],
        [1.1, 0.69],
        [0.7, 0.74],
        [0.0, 0.76],
    ];
    boat.lathe(Paint::Blue, 40, &profile(&roof), cabin);
    for (x, z) in [
        (0.35, 0.345),
        (0.02, 0.345),
        (0.35, -0.345),
        (0.02, -0.345),
        (0.585, 0.0),
    ] {
        let turn = Quat::from_rotation_arc(Vec3::Y, if z == 0.0 { Vec3::X } else { Vec3::Z });
        let porthole = |p: Vec3| vec3(x, 0.37, z) + turn * p;
        boat.lathe(
            Paint::Main,
            16,
            &torus(0.1, Vec2::splat(0.026), 8),
            porthole,
        );
        boat.lathe(
            Paint::Blue,
            16,
            &profile(&[[0.0, -0.025], [0.1, -0.008], [0.1, 0.008], [0.0, 0.025]]),
            porthole,
        );
    }

    let funnel = |p: Vec3| p + vec3(-0.46 - 0.1 * p.y, 0.0, 0.0);
    boat.lathe(
        Paint::Orange,
        24,
        &profile(&[[0.2, -0.05], [0.19, 0.72]]),
        funnel,
    );
    boat.lathe(
        Paint::White,
        24,
        &profile(&[[0.19, 0.72], [0.19, 0.88]]),
        funnel,
    );
    let cap = [
        [0.19, 0.88],
        [0.2, 1.02],
        [0.18, 1.05],
        [0.15, 1.04],
        [0.14, 0.95],
        [0.0, 0.95],
    ];
    boat.lathe(Paint::Black, 24, &profile(&cap), funnel);
    boat
}

fn flamingo() -> Model {
    let mut bird = Model::default();
    bird.lathe(Paint::Pink, 44, &torus(0.7, vec2(0.3, 0.3), 20), |p| {
        p * vec3(1.05, 1.0, 0.95)
    });
    let neck = [
        [0.72, 0.0, 0.27],
        [1.15, 0.6, 0.15],
        [0.2, 0.95, 0.13],
        [0.45, 1.52, 0.13],
        [0.8, 1.44, 0.17],
    ];
    bird.tube(Paint::Pink, 24, &neck.map(Vec3::from));
    let head = vec3(0.82, 1.43, 0.0);
    bird.blob(Paint::Pink, 22, |p| head + 0.22 * p);
    bird.tube(
        Paint::White,
        4,
        &[
            vec3(0.92, 1.41, 0.15),
            vec3(1.06, 1.39, 0.14),
            vec3(1.15, 1.32, 0.115),
        ],
    );
    bird.tube(
        Paint::Black,
        8,
        &[
            vec3(1.14, 1.328, 0.119),
            vec3(1.27, 1.23, 0.1),
            vec3(1.24, 1.04, 0.0),
        ],
    );
    bird.eyes(head, 0.22, vec3(0.4, 0.3, 0.85), 0.042);
    bird.tube(
        Paint::Pink,
        10,
        &[
            vec3(-0.72, 0.02, 0.25),
            vec3(-1.05, 0.2, 0.27),
            vec3(-1.17, 0.62, 0.0),
        ],
    );
    bird.wings(Paint::White, vec3(-0.05, 0.2, 0.85), vec3(0.48, 0.22, 0.12));
    bird
}
