// Part of a fixture of format version 1. Never edit it.
// License: MIT OR Apache-2.0

struct glisten_Frame {
    resolution: vec2<f32>,
    mouse: vec2<f32>,
    press: vec2<f32>,
    grip: vec2<f32>,
    date: vec4<f32>,
    time: f32,
    delta: f32,
    index: u32,
    buttons: u32,
    clicks: u32,
    face: u32,
}

var<private> glisten_color: vec4<f32>;
var<private> glisten_frag_coord: vec4<f32>;
var<private> gl_FragCoord_1: vec4<f32>;
var<uniform> frame: glisten_Frame;
var iChannel0: texture_2d<f32>;
var iChannel0_sampler: sampler;
var iChannel1: texture_2d<f32>;
var iChannel1_sampler: sampler;
var iChannel2: texture_2d<f32>;
var iChannel2_sampler: sampler;
var<private> glisten_output: vec4<f32>;

fn glisten_textureSize(t: texture_2d<f32>, s: sampler, level: ptr<function, i32>) -> vec2<i32> {
    let _e3 = textureDimensions(t, (*level));
    return vec2<i32>(_e3);
}

fn glisten_texelFetch(t_1: texture_2d<f32>, s_1: sampler, at: ptr<function, vec2<i32>>, level_1: ptr<function, i32>) -> vec4<f32> {
    var size: vec2<i32>;
    var texel: vec4<f32>;

    let _e10 = textureDimensions(t_1, (*level_1));
    size = vec2<i32>(_e10);
    let _e22 = textureLoad(t_1, vec2<i32>((*at)[0u], ((size[1u] - 1i) - (*at)[1u])), (*level_1));
    texel = _e22;
    return select(vec4<f32>(0f, 0f, 0f, 0f), texel, vec4(all((bitcast<vec2<u32>>((*at)) < bitcast<vec2<u32>>(size)))));
}

fn mainImage(color: ptr<function, vec4<f32>>, pixel: ptr<function, vec2<f32>>) {
    var sum: f32;
    var param: vec2<i32>;
    var param_1: i32;
    var held: f32;
    var param_2: vec2<i32>;
    var param_3: i32;
    var keys: f32;
    var param_4: i32;
    var bottom_left: f32;
    var param_5: vec2<i32>;
    var param_6: i32;

    param = vec2<i32>((*pixel));
    param_1 = 0i;
    let _e27 = glisten_texelFetch(iChannel0, iChannel0_sampler, (&param), (&param_1));
    sum = _e27.x;
    param_2 = vec2<i32>(65i, 0i);
    param_3 = 0i;
    let _e29 = glisten_texelFetch(iChannel1, iChannel1_sampler, (&param_2), (&param_3));
    held = _e29.x;
    param_4 = 0i;
    let _e31 = glisten_textureSize(iChannel1, iChannel1_sampler, (&param_4));
    keys = f32(_e31.x);
    param_5 = vec2<i32>(0i, 0i);
    param_6 = 0i;
    let _e34 = glisten_texelFetch(iChannel2, iChannel2_sampler, (&param_5), (&param_6));
    bottom_left = _e34.x;
    (*color) = vec4<f32>(sum, ((keys / 1024f) + (held / 2f)), bottom_left, 1f);
    return;
}

fn main_1() {
    var param_7: vec4<f32>;
    var param_8: vec2<f32>;

    glisten_color = vec4<f32>(0f, 0f, 0f, 1f);
    glisten_frag_coord = vec4<f32>(gl_FragCoord_1[0u], (frame.resolution[1u] - gl_FragCoord_1[1u]), 0.5f, 1f);
    param_7 = glisten_color;
    param_8 = glisten_frag_coord.xy;
    mainImage((&param_7), (&param_8));
    glisten_color = param_7;
    glisten_output = glisten_color;
    return;
}

@fragment 
fn main(@builtin(position) gl_FragCoord: vec4<f32>) -> @location(0) vec4<f32> {
    gl_FragCoord_1 = gl_FragCoord;
    main_1();
    return glisten_output;
}
