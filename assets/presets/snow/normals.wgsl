// Which way the land faces, in far more detail than its mesh has.

#include "land_map.wgsl"

var heights: texture_2d<f32>;

fn land_at(texel: vec2i) -> vec3f {
    let size = vec2i(textureDimensions(heights));
    let inside = vec2i((texel.x + size.x) % size.x, clamp(texel.y, 0, size.y - 1));
    let place = map_to_place((vec2f(inside) + 0.5) / vec2f(size));
    return vec3f(place.x, textureLoad(heights, inside, 0).r, place.y);
}

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let texel = vec2i(pos.xy);
    let around = land_at(texel + vec2i(1, 0)) - land_at(texel - vec2i(1, 0));
    let outwards = land_at(texel + vec2i(0, 1)) - land_at(texel - vec2i(0, 1));
    return vec4f(normalize(cross(outwards, around)), 1.0);
}
