//! What the host adds to a GLSL shader: the players' uniforms, and functions in place of some built-in ones.

pub(super) const PREFIX: &str = "glisten_";
/// The host's own code is numbered from here, apart from the user's.
pub(super) const FIRST_HOST_LINE: usize = 10_000_000;
pub(crate) const CHANNELS: [&str; 4] = ["iChannel0", "iChannel1", "iChannel2", "iChannel3"];

pub(super) const PRELUDE: &str = include_str!("prelude.glsl");

/// Each uniform's name, type and value.
pub(super) const UNIFORMS: [(&str, &str, &str); 18] = [
    ("iResolution", "vec3", "vec3(glisten_frame.resolution, 1.0)"),
    ("iTime", "float", "glisten_frame.time"),
    ("iGlobalTime", "float", "glisten_frame.time"),
    ("iTimeDelta", "float", "glisten_frame.delta"),
    (
        "iFrameRate",
        "float",
        "(glisten_frame.delta > 0.0 ? 1.0 / glisten_frame.delta : 60.0)",
    ),
    ("iFrame", "int", "int(glisten_frame.index)"),
    ("iMouse", "vec4", "glisten_mouse()"),
    ("iDate", "vec4", "glisten_frame.date"),
    ("iSampleRate", "float", "44100.0"),
    (
        "iChannelTime",
        "float[4]",
        "float[4](glisten_frame.time, glisten_frame.time, glisten_frame.time, glisten_frame.time)",
    ),
    (
        "iChannelResolution",
        "vec3[4]",
        "vec3[4](glisten_size(iChannel0, iChannel0_sampler), glisten_size(iChannel1, iChannel1_sampler), glisten_size(iChannel2, iChannel2_sampler), glisten_size(iChannel3, iChannel3_sampler))",
    ),
    ("u_resolution", "vec2", "glisten_frame.resolution"),
    ("u_time", "float", "glisten_frame.time"),
    ("u_delta", "float", "glisten_frame.delta"),
    ("u_frame", "int", "int(glisten_frame.index)"),
    ("u_mouse", "vec2", "glisten_pixels(glisten_frame.mouse)"),
    ("u_date", "vec4", "glisten_frame.date"),
    (
        "v_texcoord",
        "vec2",
        "glisten_frag_coord.xy / glisten_frame.resolution",
    ),
];

/// Built-in functions that the prelude replaces, each with its stand-in's name.
pub(super) fn stand_in(builtin: &str) -> Option<&str> {
    Some(match builtin {
        "texture2D" | "textureCube" | "texture3D" => "texture",
        "texture2DLod" | "texture2DLodEXT" | "textureCubeLod" | "textureCubeLodEXT" => "textureLod",
        "texture2DGradEXT" => "textureGrad",
        "texture2DProj" => "textureProj",
        "texture" | "textureLod" | "textureGrad" | "textureProj" | "textureProjLod"
        | "textureOffset" | "textureLodOffset" | "textureSize" => builtin,
        "texelFetch" | "texelFetchOffset" | "dFdy" | "isnan" | "isinf" | "outerProduct"
        | "inverse" | "modf" => builtin,
        _ => return None,
    })
}

pub(super) fn builtin_names<'a>() -> impl Iterator<Item = &'a str> {
    const FUNCTIONS: &str = "abs clamp cos cross distance dot exp floor fract length max min mix mod normalize pow reflect sin smoothstep sqrt step texture";
    UNIFORMS
        .iter()
        .map(|row| row.0)
        .chain(CHANNELS)
        .chain(FUNCTIONS.split(' '))
}

/// Free as names in GLSL ES 3.00, but keywords or built-in functions in the dialect that glslang is given.
pub(super) fn is_taken_in_vulkan(name: &str) -> bool {
    const WORDS: &str = "buffer shared sampler samplerShadow precise patch sample subroutine coherent volatile restrict readonly writeonly noperspective \
        double half filter common partition active resource input output superp fixed long short unsigned external interface namespace using \
        cast sizeof class union enum typedef template this goto inline noinline public static extern asm packed row_major \
        texture1D texture2DArray texture2DRect textureBuffer subpassInput image1D image2D image3D imageCube imageBuffer \
        fma frexp ldexp noise1 noise2 noise3 noise4 bitCount bitfieldExtract bitfieldInsert bitfieldReverse findLSB findMSB \
        packUnorm4x8 packSnorm4x8 unpackUnorm4x8 unpackSnorm4x8 uaddCarry usubBorrow umulExtended imulExtended textureGather \
        min3 max3 mid3 barrier imageLoad imageStore imageSize";
    WORDS.split_whitespace().any(|word| word == name)
        || ["dvec", "dmat", "hvec", "fvec"].iter().any(|stem| {
            name.strip_prefix(stem)
                .is_some_and(|rest| rest.starts_with(['2', '3', '4']))
        })
}
