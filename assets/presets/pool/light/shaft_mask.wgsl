// The mask for the god rays: how much sun there is in the water between the camera and the depth target.
// A few jittered samples make a noisy mask, which the blur along the beams then smooths.

#include <hash>
#include <view>
#include "../common/lighting.wgsl"

var depth: texture_depth_2d;
var scene: texture_2d<f32>;

const SAMPLES = 3;
// Beams further in than this would only average out the nearer ones.
const REACH = 0.7;

@fragment
fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    let texel = vec2i(uv * vec2f(textureDimensions(depth)));
    if textureLoad(scene, texel, 0).a <= 0.0 {
        return vec4f(0.0);
    }
    let ray = camera_ray(uv);
    let start = pool_entry(camera.position, ray);
    let end = distance(world_position(uv, textureLoad(depth, texel, 0)), camera.position);
    let jitter = random(vec2i(pos.xy), 0u);
    var sum = 0.0;
    for (var i = 0; i < SAMPLES; i++) {
        let share = (f32(i) + jitter) / f32(SAMPLES);
        let point = camera.position + ray * min(start + 0.04 + REACH * share * share, end);
        let beam = mix(1.0, min(caustic_at(beam_crossing(point)).g, 4.0), lighting.caustics);
        sum += beam * beam * unshadowed(point) * exp(1.8 * min(point.y, 0.0));
    }
    // Green counts the pixels that look into water, so that the blur can leave out the others.
    return vec4f(sum / f32(SAMPLES), 1.0, 0.0, 1.0);
}
