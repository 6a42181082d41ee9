// The sky, for the sea to be drawn over.

#include <view>
#include "sky.wgsl"

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    return vec4f(sky(camera_ray(uv)), 1.0);
}
