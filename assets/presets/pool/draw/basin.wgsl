// The basin, from nine boxes: four walls, a coping stone on each, and the floor.
// Whatever would block the view is cut away.

#include <mesh>
#include <noise>
#include "../common/materials.wgsl"

struct Params {
    /// The outside of the basin.
    /// @color @default(#ffc2ad)
    plaster_color: vec3f,
    /// @color @default(#fff1dc)
    coping_color: vec3f,
}
var<uniform> params: Params;

const THICKNESS = 0.12;
const COPING_HEIGHT = 0.045;
const COPING_OVERHANG = 0.025;
const FLOOR = 8u;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) point: vec3f,
    @location(1) @interpolate(flat) normal: vec3f,
}

// A part's lowest and highest corner.
fn bounds(part: u32) -> mat2x3f {
    let coping = part >= 4u && part < FLOOR;
    let reach = THICKNESS + select(0.0, COPING_OVERHANG, coping);
    let x = vec3f(1.0, 0.0, 0.0);
    let z = x.zyx;
    var low = -vec3f(1.0, DEPTH, 1.0) - reach * vec3f(standing(-x), standing(-UP), standing(-z));
    var high = vec3f(1.0, RIM, 1.0) + reach * vec3f(standing(x), 0.0, standing(z));
    if part == FLOOR {
        return mat2x3f(vec3f(-1.0, low.y, -1.0), vec3f(1.0, -DEPTH, 1.0));
    }
    if coping {
        low.y = RIM;
        high.y = RIM + COPING_HEIGHT;
    }
    // The walls across x take the corners, and those across z fit between them.
    switch part % 4u {
        case 0u: { return mat2x3f(low, vec3f(-1.0, high.yz)); }
        case 1u: { return mat2x3f(vec3f(1.0, low.yz), high); }
        case 2u: { return mat2x3f(vec3f(-1.0, low.yz), vec3f(1.0, high.y, -1.0)); }
        default: { return mat2x3f(vec3f(-1.0, low.y, 1.0), vec3f(1.0, high.yz)); }
    }
}

@vertex
fn vertex(in: MeshAttributes, @builtin(instance_index) part: u32) -> Varyings {
    let box = bounds(part);
    // A part with no thickness left shrinks to a point.
    let shown = all(box[1] > box[0]);
    let point = select(box[0], box[1], in.position > vec3f(0.0)) * f32(shown);
    return Varyings(camera.view_projection * vec4f(point, 1.0), point, in.normal);
}

fn masonry(point: vec3f, normal: vec3f, blur: f32) -> vec3f {
    let grain = 0.92 + 0.12 * fbm(14.0 * (point.xz + point.y * vec2f(1.0, -0.8)), 3);
    if point.y < RIM - 1e-4 {
        return gamma_decode(params.plaster_color) * grain;
    }
    let along = 3.5 * select(point.x, point.z, abs(point.x) > abs(point.z));
    let joint = smooth_fall(0.0, 0.012 + 3.5 * blur, abs(fract(along) - 0.5)) * f32(abs(along) < 3.4);
    let slab = 0.93 + 0.07 * random(vec2i(i32(round(along)), 0), 0u);
    return gamma_decode(params.coping_color) * grain * slab * (0.72 - 0.22 * joint);
}

@fragment
fn main(in: Varyings) -> @location(0) vec4f {
    let blur = 0.4 * length(fwidth(in.point));
    let ray = normalize(in.point - camera.position);
    let faces_in = dot(in.point, in.normal) < -0.5 && in.point.y < RIM && in.normal.y > -0.5;
    if faces_in {
        let point = clamp(in.point, vec3f(-1.0, -DEPTH, -1.0), vec3f(1.0));
        return as_seen(shade_tiles(point, in.normal, ray, blur), point);
    }
    return vec4f(shade(in.point + 0.003 * in.normal, in.normal, ray, masonry(in.point, in.normal, blur), 0.0), 0.0);
}
