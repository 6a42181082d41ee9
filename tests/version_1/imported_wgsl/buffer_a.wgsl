// Part of a fixture of format version 1. Never edit it.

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
var<private> glisten_output: vec4<f32>;

fn glisten_texelFetch(t: texture_2d<f32>, s: sampler, at: ptr<function, vec2<i32>>, level: ptr<function, i32>) -> vec4<f32> {
    var size: vec2<i32>;
    var texel: vec4<f32>;

    let _e10 = textureDimensions(t, (*level));
    size = vec2<i32>(_e10);
    let _e22 = textureLoad(t, vec2<i32>((*at)[0u], ((size[1u] - 1i) - (*at)[1u])), (*level));
    texel = _e22;
    return select(vec4<f32>(0f, 0f, 0f, 0f), texel, vec4(all((bitcast<vec2<u32>>((*at)) < bitcast<vec2<u32>>(size)))));
}

fn mainImage(color: ptr<function, vec4<f32>>, pixel: ptr<function, vec2<f32>>) {
    var param: vec2<i32>;
    var param_1: i32;

    param = vec2<i32>((*pixel));
    param_1 = 0i;
    let _e10 = glisten_texelFetch(iChannel0, iChannel0_sampler, (&param), (&param_1));
    (*color) = (_e10 + vec4(0.125f));
    return;
}

fn main_1() {
    var param_2: vec4<f32>;
    var param_3: vec2<f32>;

    glisten_color = vec4<f32>(0f, 0f, 0f, 1f);
    glisten_frag_coord = vec4<f32>(gl_FragCoord_1[0u], (frame.resolution[1u] - gl_FragCoord_1[1u]), 0.5f, 1f);
    param_2 = glisten_color;
    param_3 = glisten_frag_coord.xy;
    mainImage((&param_2), (&param_3));
    glisten_color = param_2;
    glisten_output = glisten_color;
    return;
}

@fragment 
fn main(@builtin(position) gl_FragCoord: vec4<f32>) -> @location(0) vec4<f32> {
    gl_FragCoord_1 = gl_FragCoord;
    main_1();
    return glisten_output;
}
