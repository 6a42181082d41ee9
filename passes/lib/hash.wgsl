// Random numbers from grid cells. Integer arithmetic gives the same values on every GPU,
// which the usual fract(sin(x)) does not.

/// Mixes the bits of a number. The multipliers are those of Chris Wellons's lowbias32.
fn scramble(seed: u32) -> u32 {
    var x = (seed ^ (seed >> 16u)) * 0x7feb352du;
    x = (x ^ (x >> 15u)) * 0x846ca68bu;
    return x ^ (x >> 16u);
}

/// From 0 up to 1.
fn unit_float(bits: u32) -> f32 {
    return f32(bits >> 8u) / 16777216.0;
}

/// Folds a cell into one number. Each `stream` is independent of the others.
fn cell_seed(cell: vec2i, stream: u32) -> u32 {
    return scramble(u32(cell.x) * 0x9e3779b1u + u32(cell.y) * 0x85ebca77u + (stream + 1u) * 0xc2b2ae3du);
}

/// One number from 0 up to 1 for a cell.
fn random(cell: vec2i, stream: u32) -> f32 {
    return unit_float(cell_seed(cell, stream));
}

/// Four such numbers, of eight bits each, for the price of one.
fn random4(cell: vec2i, stream: u32) -> vec4f {
    return (vec4f((vec4u(cell_seed(cell, stream)) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) + 0.5) / 256.0;
}
