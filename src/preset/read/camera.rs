//! Reads the `camera` field.

use std::ops::RangeInclusive;

use super::Read;
use super::changes::KEEP_REST;
use super::fields::{Faults, Fields};
use super::values::{array, number, switch};
use crate::preset::Camera;
use crate::preset::syntax::Node;

const COORDINATES: RangeInclusive<f64> = -1e9..=1e9;
const DISTANCES: RangeInclusive<f64> = 1e-6..=1e9;
const FIELDS_OF_VIEW: RangeInclusive<f64> = 1.0..=170.0;
const SPINS: RangeInclusive<f64> = -3600.0..=3600.0;
const PITCHES: RangeInclusive<f64> = -89.0..=89.0;

pub(super) fn camera(node: &Node, default: Camera, faults: &Faults) -> Read<Camera> {
    let mut fields = Fields::of(node, "a camera", faults)?;
    let camera = Camera {
        position: fields.or("position", default.position, point),
        target: fields.or("target", default.target, point),
        fov: fields.or("fov", default.fov, |node| float(node, FIELDS_OF_VIEW)),
        near: fields.or("near", default.near, |node| float(node, DISTANCES)),
        far: fields.or("far", default.far, |node| float(node, DISTANCES)),
        spin: fields.or("spin", default.spin, |node| float(node, SPINS)),
        pitch_range: fields.or("pitch_range", default.pitch_range, |node| {
            interval(node, PITCHES)
        }),
        distance_range: fields.or("distance_range", default.distance_range, |node| {
            interval(node, DISTANCES)
        }),
    };
    fields.optional(KEEP_REST, switch);

    if camera.near >= camera.far {
        fields.refuse(
            "near",
            "`near` is not nearer than `far`",
            "make `near` the smaller of the two",
        );
    }
    if camera.position == camera.target {
        fields.refuse(
            "position",
            "the camera stands on its target",
            "move `position` away from `target`",
        );
    }
    Ok(camera)
}

fn float(node: &Node, range: RangeInclusive<f64>) -> Read<f32> {
    Ok(number(node, range)? as f32)
}

fn point(node: &Node) -> Read<[f32; 3]> {
    array(node, "(x, y, z)", |item| float(item, COORDINATES))
}

/// The two ends may be written in either order.
fn interval(node: &Node, range: RangeInclusive<f64>) -> Read<[f32; 2]> {
    let [a, b] = array(node, "(least, most)", |item| float(item, range.clone()))?;
    Ok([a.min(b), a.max(b)])
}
