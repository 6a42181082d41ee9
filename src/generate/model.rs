//! A small modeller: painted parts that are turned or swept, and written as an OBJ file.

use std::collections::HashMap;
use std::f32::consts::{PI, TAU};
use std::fmt;

use glam::{IVec3, Vec2, Vec3, vec2, vec3};

/// Positions are written in thousandths, which keeps the files small and welds the seams.
const STEPS_PER_UNIT: f32 = 1000.0;
const TUBE_SEGMENTS: usize = 18;

/// A part's colour, written as the texture coordinate u = -paint. The preset's `paint.wgsl` reads it back.
#[derive(Clone, Copy)]
pub enum Paint {
    Main = 0,
    White = 1,
    Black = 2,
    Orange = 3,
    Red = 4,
    Blue = 5,
    Pink = 6,
    Wood = 7,
}

const LAST_PAINT: Paint = Paint::Wood;

struct Face {
    paint: Paint,
    /// The numbers of its positions, which OBJ counts from 1.
    corners: Vec<usize>,
}

/// Prints as an OBJ file.
#[derive(Default)]
pub struct Model {
    positions: Vec<IVec3>,
    faces: Vec<Face>,
}

impl Model {
    /// Turns a profile of (radius, height), given from the bottom up, around y. `place` then shapes it.
    pub fn lathe(
        &mut self,
        paint: Paint,
        segments: usize,
        profile: &[Vec2],
        place: impl Fn(Vec3) -> Vec3,
    ) {
        let mut rings = Vec::new();
        for point in profile {
            let [radius, height] = point.to_array();
            let ring = circle(segments).map(|turn| vec3(radius * turn.x, height, radius * turn.y));
            rings.push(ring.map(&place).collect());
        }
        self.skin(paint, &rings);
    }

    /// A unit sphere with its poles on x, shaped by `place`.
    pub fn blob(&mut self, paint: Paint, segments: usize, place: impl Fn(Vec3) -> Vec3) {
        let rings = segments * 2 / 3;
        let half_circle: Vec<Vec2> = (0..=rings)
            .map(|ring| PI * ring as f32 / rings as f32)
            .map(|angle| vec2(angle.sin().max(0.0), -angle.cos()))
            .collect();
        self.lathe(paint, segments, &half_circle, |p| {
            place(vec3(p.y, -p.x, p.z))
        });
    }

    /// Sweeps a circle along a Bézier curve in the plane z = 0. Each control point is (x, y, radius).
    pub fn tube(&mut self, paint: Paint, steps: usize, controls: &[Vec3]) {
        let rings: Vec<Vec<Vec3>> = (0..=steps)
            .map(|step| tube_ring(controls, step as f32 / steps as f32))
            .collect();
        self.skin(paint, &rings);
    }

    /// Stretches faces between each ring of points and the next. A ring may shrink to a single point.
    fn skin(&mut self, paint: Paint, rings: &[Vec<Vec3>]) {
        let rings = self.add_positions(rings);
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

    /// Gives each point's number. Points that round to one position share it.
    fn add_positions(&mut self, rings: &[Vec<Vec3>]) -> Vec<Vec<usize>> {
        let mut known = HashMap::new();
        let mut numbered_rings = Vec::new();
        for ring in rings {
            let mut numbers = Vec::new();
            for &point in ring {
                let position = (point * STEPS_PER_UNIT).round().as_ivec3();
                let next_number = self.positions.len() + 1;
                let number = *known.entry(position).or_insert(next_number);
                if number == next_number {
                    self.positions.push(position);
                }
                numbers.push(number);
            }
            numbered_rings.push(numbers);
        }
        numbered_rings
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
        for paint in 0..=LAST_PAINT as i32 {
            writeln!(f, "vt {} 0", -paint)?;
        }
        for face in &self.faces {
            let texture_coordinate = face.paint as i32 + 1;
            write!(f, "f")?;
            for corner in &face.corners {
                write!(f, " {corner}/{texture_coordinate}")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

fn circle(segments: usize) -> impl Iterator<Item = Vec2> {
    (0..segments).map(move |segment| Vec2::from_angle(TAU * segment as f32 / segments as f32))
}

/// The profile of a ring, for `lathe`.
pub fn torus(radius: f32, thickness: Vec2, segments: usize) -> Vec<Vec2> {
    circle(segments)
        .chain([Vec2::X])
        .map(|turn| vec2(radius, 0.0) + thickness * turn)
        .collect()
}

pub fn profile(points: &[[f32; 2]]) -> Vec<Vec2> {
    points.iter().copied().map(Vec2::from).collect()
}

/// The circle around a tube's curve, `along` it from 0 to 1.
fn tube_ring(controls: &[Vec3], along: f32) -> Vec<Vec3> {
    let here = bezier(controls, along);
    let centre = here.with_z(0.0);
    let radius = here.z;

    let just_ahead = bezier(controls, along + 0.01);
    let forwards = (just_ahead - here).truncate().normalize();
    let sideways = -forwards.perp();
    circle(TUBE_SEGMENTS)
        .map(|turn| centre + radius * (sideways * turn.x).extend(turn.y))
        .collect()
}

fn bezier(controls: &[Vec3], along: f32) -> Vec3 {
    if let [only] = controls {
        return *only;
    }
    let without_last = bezier(&controls[..controls.len() - 1], along);
    let without_first = bezier(&controls[1..], along);
    without_last.lerp(without_first, along)
}
