// Draws the forest from the back to the front, so that soft edges blend over what lies behind them.

#include "air.wgsl"
#include "forest.wgsl"
#include "walk.wgsl"

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) uv: vec2f,
}

@vertex
fn stand(@builtin(vertex_index) corner: u32, @builtin(instance_index) instance: u32) -> Varyings {
    let index = TREES - 1u - instance;
    let place = plant(index).xy;
    let point = tree_corner(index, corner, eye_position() - vec3f(place.x, 0.0, place.y));
    return Varyings(to_clip(point.position), point.position, point.uv);
}

@fragment
fn main(in: Varyings) -> @location(0) vec4f {
    let texel = textureSampleBias(spruces, spruces_sampler, in.uv, -0.5);
    // Mipmaps average in the empty texels around the tree.
    let paint = texel.rgb / max(texel.a, 1e-3);

    let eye = eye_position();
    let front = normalize((eye - in.position) * vec3f(1.0, 0.0, 1.0));
    let bulge = sqrt(saturate(1.0 - dot(paint.xy, paint.xy)));
    let normal = paint.x * vec3f(front.z, 0.0, -front.x) + vec3f(0.0, paint.y, 0.0) + bulge * front;

    // Light soaks through the snow and wraps around the edges, which rims a tree against the sun.
    let wrapped = saturate((dot(normal, to_sun()) + 0.5) / 1.5);
    let color = paint.z * mix(vec3f(0.55, 0.95, 0.75), vec3f(1.0), smoothstep(0.05, 0.3, paint.z));
    let light = color * (skylight() * (0.95 + 0.4 * normal.y) + sunlight() * (0.06 + 2.6 * wrapped * wrapped));
    return vec4f(through_air(light, in.position, eye), 1.0) * texel.a;
}
