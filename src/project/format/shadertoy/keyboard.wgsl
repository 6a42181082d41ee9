// Shadertoy's keyboard: a column for each key code. From the bottom, the rows say that the key is
// held, that it went down in this frame, and that it has gone down an odd number of times.

#include <input>

var keyboard: texture_2d<f32>;

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let code = u32(pos.x);
    let was_held = textureLoad(keyboard, vec2u(code, 2u), 0).r > 0.5;
    let was_on = textureLoad(keyboard, vec2u(code, 0u), 0).r > 0.5;
    let went_down = key_held(code) && !was_held;
    var rows = array(was_on != went_down, went_down, key_held(code));
    return vec4f(f32(rows[u32(pos.y)]), 0.0, 0.0, 1.0);
}
