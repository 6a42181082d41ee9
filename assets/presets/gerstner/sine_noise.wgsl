// Value noise on the classic sine hash. <noise> is the same on every GPU and this is not,
// but it puts each ripple and each patch of foam where the article has it.

fn sine_hash(cell: vec2f) -> f32 {
    return fract(43758.5453 * sin(dot(cell, vec2f(127.1, 311.7))));
}

fn sine_noise(p: vec2f) -> f32 {
    let cell = floor(p);
    let ease = smoothstep(vec2f(0.0), vec2f(1.0), p - cell);
    let near = mix(sine_hash(cell), sine_hash(cell + vec2f(1.0, 0.0)), ease.x);
    let far = mix(sine_hash(cell + vec2f(0.0, 1.0)), sine_hash(cell + 1.0), ease.x);
    return mix(near, far, ease.y);
}

// Four octaves. Each is turned as well as doubled, so that their grids never line up.
fn sine_fbm(p: vec2f) -> f32 {
    let finer = mat2x2f(1.6, 1.2, -1.2, 1.6);
    let second = finer * p;
    let third = finer * second;
    return sine_noise(p) / 2.0 + sine_noise(second) / 4.0 + sine_noise(third) / 8.0 + sine_noise(finer * third) / 16.0;
}
