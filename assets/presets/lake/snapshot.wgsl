// Copies the drained scene and its depth, for the water to look through.

var scene: texture_2d<f32>;
var depth: texture_depth_2d;

struct Snapshot {
    @location(0) color: vec4f,
    @location(1) depth: f32,
}

@fragment
fn main(@builtin(position) pos: vec4f) -> Snapshot {
    return Snapshot(textureLoad(scene, vec2i(pos.xy), 0), textureLoad(depth, vec2i(pos.xy), 0));
}
