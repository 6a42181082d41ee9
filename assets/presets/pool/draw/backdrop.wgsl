// The sky, wherever nothing else was drawn.

#include <view>
#include "../common/sky_light.wgsl"

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    return vec4f(sky_light(camera_ray(uv)), 0.0);
}
