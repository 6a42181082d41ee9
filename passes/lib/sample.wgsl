// Reading textures without a sampler.

/// The texel at `at`, or the nearest one inside the texture.
fn load_clamped(image: texture_2d<f32>, at: vec2i) -> vec4f {
    return textureLoad(image, clamp(at, vec2i(0), vec2i(textureDimensions(image)) - 1), 0);
}

/// Bilinear filtering by hand, for 32-bit floats, which not every GPU can filter.
fn load_bilinear(image: texture_2d<f32>, uv: vec2f) -> vec4f {
    let at = uv * vec2f(textureDimensions(image)) - 0.5;
    let corner = vec2i(floor(at));
    let f = fract(at);
    let top = mix(load_clamped(image, corner), load_clamped(image, corner + vec2i(1, 0)), f.x);
    let bottom = mix(load_clamped(image, corner + vec2i(0, 1)), load_clamped(image, corner + vec2i(1, 1)), f.x);
    return mix(top, bottom, f.y);
}
