// The model's colours. OBJ materials are not loaded, so the toys name a paint by a negative texture coordinate.

#include <color>

struct Finish {
    /// The duck's rubber, and all of a model of your own.
    /// @color @default(#ffb41a)
    model_color: vec3f,
}
var<uniform> finish: Finish;

fn paint(uv: vec2f) -> vec3f {
    var paints = array(
        finish.model_color,
        vec3f(0.96, 0.95, 0.92), // white
        vec3f(0.08, 0.08, 0.1), // black
        vec3f(1.0, 0.42, 0.1), // orange
        vec3f(0.88, 0.2, 0.17), // red
        vec3f(0.13, 0.33, 0.62), // blue
        vec3f(1.0, 0.48, 0.6), // pink
        vec3f(0.8, 0.6, 0.38), // wood
    );
    return gamma_decode(paints[u32(clamp(0.5 - uv.x, 0.0, 7.0))]);
}
