// The ground: a displaced grid of sand and pebbles, with grass further up.

#include "scenery.wgsl"
#include "terrain.wgsl"

var pebbles: texture_2d<f32>;
var pebbles_sampler: sampler;

struct Vertex {
    @location(0) position: vec3f,
}

fn shape(vertex: Vertex) -> Shape {
    let place = spread(vertex.position.xz, 32.0, 90.0) + vec2f(-8.0, -4.0);
    let height = ground_height(place);
    let beside = vec2f(ground_height(place + vec2f(0.2, 0.0)), ground_height(place + vec2f(0.0, 0.2)));
    return Shape(vec3f(place.x, height, place.y), normalize(vec3f(height - beside.x, 0.2, height - beside.y)), 0.0);
}

fn material(ground: Shape) -> Material {
    let place = ground.point.xz;
    let height = ground.point.y;
    let blotches = pattern(0.045 * place).r;
    let grain = pattern(0.4 * place).g;
    // A floor is seen at a slant, where the usual mipmap is too soft.
    let pebble = textureSampleBias(pebbles, pebbles_sampler, 0.36 * place, -1.3);

    let stony = smoothstep(-0.1, 0.12, blotches + 0.55 + 0.5 * min(height, 0.0) + 0.3 * (pebble.a - 0.6));
    let hue = mix(vec3f(0.4, 0.3, 0.19), vec3f(0.3, 0.32, 0.33), fract(7.0 * pebble.b));
    let sand = vec3f(0.44, 0.38, 0.26) * (1.0 + 0.2 * grain);
    var albedo = mix(sand, hue * (0.4 + 1.1 * pebble.b) * pebble.a, stony);
    // The waves keep a strip of the beach wet and dark.
    albedo *= 1.0 - 0.35 * smooth_fall(0.03, 0.08, height) * smoothstep(-0.3, 0.0, height);

    let grassy = smoothstep(0.65, 0.8, height + 0.5 * blotches + 0.2 * grain);
    let grass = mix(vec3f(0.03, 0.055, 0.015), vec3f(0.12, 0.11, 0.045), saturate(0.3 + blotches + 0.7 * grain));
    let tilt = pebble.xy * stony * (1.0 - grassy);
    albedo = mix(albedo, grass * (0.5 + pebble.a), grassy);
    return Material(albedo, normalize(ground.normal + vec3f(tilt.x, 0.0, tilt.y)));
}
