// Its members lie further apart than they need to.
struct Spaced {
    /// @default(0.2)
    @size(32) first: f32,
    /// @default(-3)
    second: i32,
    /// @default(0.1, 0.7)
    @align(64) third: vec2f,
}
var<uniform> spaced: Spaced;

var photo: texture_2d<f32>;
var photo_sampler: sampler;
var deep: texture_2d<f32>;
var deep_sampler: sampler;
var sky: texture_cube<f32>;
var sky_sampler: sampler;
var slices: texture_3d<f32>;
var slices_sampler: sampler;
var clear: texture_2d<f32>;
var clear_sampler: sampler;
var coarse: texture_2d<f32>;
var coarse_sampler: sampler;
var stored: texture_2d<f32>;
var stored_sampler: sampler;
var room: texture_cube<f32>;
var room_sampler: sampler;
var sheet: texture_2d<f32>;
var depth: texture_depth_2d;
var count: texture_2d<u32>;
var trail: texture_2d<f32>;
var<storage> ticks: array<f32>;

const BANDS = 16.0;

fn supplied(column: u32) -> vec4f {
    var values = array(
        vec4f(frame.time, frame.delta * 9.0, f32(frame.index) / 7.0, frame.scale / 7.0),
        vec4f(frame.resolution / 300.0, frame.mouse),
        vec4f(frame.press, frame.grip * 0.3),
        vec4f(f32(frame.seconds) / 7.0, frame.fraction, frame.date.wx / 7.0),
        vec4f(camera.position / 7.0, camera.near),
        vec4f(camera.focus, camera.far / 30.0),
        vec4f(camera.pointer_ray, mesh.radius / 3.0),
        vec4f(mesh.min + mesh.max * 0.3 + mesh.center, 0.0),
    );
    return values[column % 8u];
}

fn matrices(column: u32) -> vec4f {
    var all = array(
        camera.view, camera.projection, camera.view_projection,
        camera.inverse_view, camera.inverse_projection, camera.inverse_view_projection,
    );
    return all[column % 6u] * vec4f(0.11, 0.23, 0.37, 0.05);
}

// Two channels at a time, and clear of the edge where `fract` jumps.
fn shown(value: vec4f, x: f32) -> vec3f {
    return vec3f(fract(select(value.xy, value.zw, fract(x * 8.0) > 0.5) + 0.013), 0.0);
}

@fragment
fn main(@builtin(position) position: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    let at = vec2f(uv.x, fract(uv.y * BANDS));
    let texel = vec2i(at * frame.resolution);
    let direction = vec3f(cos(6.3 * at.x), at.y - 0.5, sin(6.3 * at.x));
    var color: vec3f;
    switch u32(uv.y * BANDS) {
        case 0u: { color = textureSample(photo, photo_sampler, at).rgb; }
        case 1u: { color = textureSampleLevel(deep, deep_sampler, at, 0.0, vec2i(1, 0)).rgb; }
        case 2u: { color = textureSample(sky, sky_sampler, direction).rgb; }
        case 3u: { color = textureSample(slices, slices_sampler, at.yyx).rgb; }
        case 4u: { color = textureSample(clear, clear_sampler, 3.0 * at).rga; }
        case 5u: { color = textureSampleLevel(coarse, coarse_sampler, at, 0.0).rrr * 3.0; }
        case 6u: { color = textureSampleLevel(stored, stored_sampler, at, 1.0).rgb; }
        case 7u: { color = textureSampleLevel(room, room_sampler, direction, 1.0).rgb; }
        case 8u: { color = textureLoad(sheet, texel, 0).rgb; }
        case 9u: { color = vec3f(textureLoad(depth, texel, 0)); }
        case 10u: { color = vec3f(f32(textureLoad(count, vec2i(0), 0).x) / 100.0); }
        case 11u: { color = textureLoad(trail, texel, 0).rga; }
        case 12u: { color = vec3f(ticks[0], ticks[1], ticks[2]); }
        case 13u: { color = vec3f(spaced.first, f32(spaced.second) / -4.0, spaced.third.y); }
        case 14u: { color = shown(supplied(u32(uv.x * 8.0)), uv.x); }
        default: { color = shown(matrices(u32(uv.x * 8.0)), uv.x); }
    }
    return vec4f(color, 1.0);
}
