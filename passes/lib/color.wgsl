// Brightness, tone mapping and blend modes.

/// How bright a display colour looks, by the weights of Rec. 601.
fn luma(color: vec3f) -> f32 {
    return dot(color, vec3f(0.299, 0.587, 0.114));
}

/// Rolls light of any strength off into 0 to 1: Krzysztof Narkowicz's fit of the ACES curve.
fn aces(x: vec3f) -> vec3f {
    return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}

/// The gentlest roll-off into 0 to 1.
fn reinhard(x: vec3f) -> vec3f {
    return x / (x + 1.0);
}

/// Linear light to what a display expects. glisten converts nothing by itself.
fn gamma_encode(light: vec3f) -> vec3f {
    return pow(max(light, vec3f(0.0)), vec3f(1.0 / 2.2));
}

/// A display colour, such as a @color parameter, to linear light.
fn gamma_decode(color: vec3f) -> vec3f {
    return pow(max(color, vec3f(0.0)), vec3f(2.2));
}

/// Lightens as a second projector would.
fn screen_blend(base: vec3f, blend: vec3f) -> vec3f {
    return 1.0 - (1.0 - base) * (1.0 - blend);
}

/// Darkens where `blend` is under 0.5 and lightens where it is over. 0.5 changes nothing.
fn hard_light(base: vec3f, blend: vec3f) -> vec3f {
    return select(2.0 * base * blend, screen_blend(base, 2.0 * blend - 1.0), blend >= vec3f(0.5));
}

/// Deepens `base` where `blend` is under 1. White stays white.
fn color_burn(base: vec3f, blend: vec3f) -> vec3f {
    return saturate(1.0 - (1.0 - base) / max(blend, vec3f(1e-6)));
}
