// Finds the model along a ray, in its baked distance field. A picture of it taken from a mirrored camera would
// be right only for flat water; a ray is right wherever the waves send it.

#include "atlas.wgsl"
#include "lighting.wgsl"

var model_field: texture_2d<f32>;
var model_field_sampler: sampler;
var model_shape: texture_2d<f32>;
var model_paint: texture_2d<f32>;

const MARCH_STEPS = 28;
/// A skin this thick lets rays find sheets that are thinner than a voxel.
const SKIN = 0.4 * VOXEL_SIZE;

struct Hit {
    distance: f32,
    /// 1 for a hit. It fades to 0 for a ray that passes within a pixel, which smooths the outline.
    cover: f32,
}

fn in_slice(slice: i32, at: vec2f) -> vec4f {
    let uv = (vec2f(slice_corner(slice)) + at) / f32(VOXELS * SLICES_ACROSS);
    return textureSampleLevel(model_field, model_field_sampler, uv, 0.0);
}

/// The nearest point of the model and the distance to it, in the model's own space.
fn field(point: vec3f) -> vec4f {
    let voxel = clamp((point + BAKE_REACH) / VOXEL_SIZE, vec3f(0.5), vec3f(f32(VOXELS) - 0.501));
    let slice = i32(voxel.z - 0.5);
    return mix(in_slice(slice, voxel.xy), in_slice(slice + 1, voxel.xy), fract(voxel.z - 0.5));
}

fn trace_model(origin: vec3f, ray: vec3f, blur: f32) -> Hit {
    let start = world_to_toy(MODEL, origin);
    let heading = ray * toys.bodies[MODEL].axes;
    let span = sphere_span(start, heading, vec3f(0.0), BAKE_REACH);
    var along = max(span.x, 0.0);
    var least_gap = FAR;
    var closest = FAR;
    for (var i = 0; i < MARCH_STEPS && along < span.y && least_gap > 0.002; i++) {
        let gap = field(start + heading * along).w - SKIN;
        if gap < least_gap {
            least_gap = gap;
            closest = along;
        }
        // The flooded distances can be a little too long.
        along += clamp(0.85 * gap, 0.012, 0.3);
    }
    let radius = toy_radius(MODEL);
    return Hit(closest * radius, smooth_fall(0.002, 0.004 + min(blur / radius, VOXEL_SIZE), least_gap));
}

/// Takes the normal and the paint from the views that saw this point.
fn shade_traced_model(point: vec3f, ray: vec3f) -> vec3f {
    let own = field(world_to_toy(MODEL, point)).xyz;
    var normal = -1e-6 * ray * toys.bodies[MODEL].axes;
    var color = vec4f(0.0, 0.0, 0.0, 1e-6);
    for (var view = 0; view < 6; view++) {
        let texel = vec2i(view_uv(view, own) * vec2f(textureDimensions(model_shape)));
        let shape = textureLoad(model_shape, texel, 0);
        let error = (dot(own, view_axes(view)[2]) - shape.w) / VOXEL_SIZE;
        let weight = 1.0 / (0.3 + error * error);
        normal += weight * shape.xyz;
        color += weight * textureLoad(model_paint, texel, 0);
    }
    return shade(toy_to_world(MODEL, own), toys.bodies[MODEL].axes * normalize(normal), ray, color.rgb / color.a, 0.6);
}
