// Copies one texture onto a rectangle. It only loads texels, so any format will do.
// The host puts `input` and its type in front of this text.

struct BlitOptions {
    // Left, top, width and height, from 0 to 1 over the output.
    rect: vec4f,
    // 1 × 1, or 3 × 2 for the faces of a cube.
    cells: vec2u,
    // 0 for all channels, or 1 to 4 for one as grey.
    channel: u32,
    gain: f32,
    mark_invalid: u32,
    opaque: u32,
}
@group(1) @binding(0) var<uniform> options: BlitOptions;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Corner {
    let face = index / 4u;
    let uv = vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
    let cell = vec2f(vec2u(face % options.cells.x, face / options.cells.x));
    let at = options.rect.xy + options.rect.zw * (cell + uv) / vec2f(options.cells);
    return Corner(vec4f(2.0 * at.x - 1.0, 1.0 - 2.0 * at.y, 0.0, 1.0), uv);
}

fn load(at: vec2f) -> Texel {
    return textureLoad(input, clamp(vec2i(floor(at)), vec2i(0), vec2i(textureDimensions(input)) - 1), 0);
}

fn styled(texel: vec4f) -> vec4f {
    var color = texel;
    if options.channel > 0u {
        color = vec4f(vec3f(texel[options.channel - 1u]), 1.0);
    }
    if options.mark_invalid != 0u {
        // By their bits, since a compiler may assume that floats are finite.
        let magnitude = bitcast<vec4u>(color) & vec4u(0x7fffffffu);
        if any(magnitude > vec4u(0x7f800000u)) {
            return vec4f(1.0, 0.0, 1.0, 1.0);
        }
        if any(magnitude == vec4u(0x7f800000u)) {
            return vec4f(0.0, 1.0, 1.0, 1.0);
        }
    }
    return vec4f(color.rgb * options.gain, select(color.a, 1.0, options.opaque != 0u));
}

@fragment
fn nearest(in: Corner) -> @location(0) vec4f {
    return styled(vec4f(load(in.uv * vec2f(textureDimensions(input)))));
}

// The mean of the texels under the pixel, which is bilinear where the pixel is the smaller.
@fragment
fn resample(in: Corner) -> @location(0) vec4f {
    let centre = in.uv * vec2f(textureDimensions(input));
    let reach = 0.5 * max(vec2f(abs(dpdx(centre.x)), abs(dpdy(centre.y))), vec2f(1.0));
    let low = centre - reach;
    let high = centre + reach;
    let stride = max(ceil(reach / 4.0 - 0.001), vec2f(1.0));
    var sum = vec4f(0.0);
    var total = 0.0;
    for (var y = floor(low.y); y < high.y; y += stride.y) {
        for (var x = floor(low.x); x < high.x; x += stride.x) {
            let covered = min(vec2f(x, y) + stride, high) - max(vec2f(x, y), low);
            sum += covered.x * covered.y * vec4f(load(vec2f(x, y) + 0.5 * stride));
            total += covered.x * covered.y;
        }
    }
    return styled(sum / total);
}

@fragment
fn unconverted(in: Corner) -> @location(0) Texel {
    return load(in.uv * vec2f(textureDimensions(input)));
}

// The last argument of `textureLoad` is here the sample, so this keeps the first.
@fragment
fn depth(in: Corner) -> @builtin(frag_depth) f32 {
    return f32(load(in.position.xy).x);
}
