// Copies the drained scene and its depth, for the water to look through.

var scene: texture_2d<f32>;
var depth: texture_depth_2d;

struct Snapshot {
    @location(0) color: vec4f,
    /// The nearest and the farthest depth around the pixel.
    @location(1) depths: vec2f,
}

@fragment
fn main(@builtin(position) pos: vec4f) -> Snapshot {
    let at = vec2i(pos.xy);
    // A pixel on a rock's outline mixes two surfaces but gives one depth. Its neighbours have the other.
    var depths = vec2f(1.0, 0.0);
    for (var i = 0; i < 9; i++) {
        let neighbor = clamp(at + vec2i(i % 3, i / 3) - 1, vec2i(0), vec2i(frame.resolution) - 1);
        let found = textureLoad(depth, neighbor, 0);
        depths = vec2f(min(depths.x, found), max(depths.y, found));
    }
    return Snapshot(textureLoad(scene, at, 0), depths);
}
