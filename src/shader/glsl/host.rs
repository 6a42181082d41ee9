//! What the host adds to a GLSL shader: the players' uniforms, and functions in place of some built-in ones.

/// Starts every name of the host's own.
pub(super) const PREFIX: &str = "glisten_";
/// The prelude's variables that stand for `gl_FragCoord` and `gl_FragColor`.
pub(super) const FRAG_COORD: &str = "glisten_frag_coord";
pub(super) const COLOR: &str = "glisten_color";

/// The host's own code is numbered from here, apart from the user's.
pub(super) const FIRST_HOST_LINE: usize = 10_000_000;
pub(super) const CHANNELS: [&str; 4] = ["iChannel0", "iChannel1", "iChannel2", "iChannel3"];

pub(super) const PRELUDE: &str = include_str!("prelude.glsl");

/// A value that Shadertoy or glslViewer gives to every shader.
pub(super) struct PlayerUniform {
    pub name: &'static str,
    pub type_name: &'static str,
    /// An expression over the prelude's names.
    pub value: &'static str,
}

impl PlayerUniform {
    const fn new(name: &'static str, type_name: &'static str, value: &'static str) -> Self {
        PlayerUniform {
            name,
            type_name,
            value,
        }
    }

    pub fn named(name: &str) -> Option<&'static PlayerUniform> {
        PLAYER_UNIFORMS.iter().find(|uniform| uniform.name == name)
    }

    pub fn is_array(&self) -> bool {
        self.type_name.ends_with(']')
    }

    /// As a plain variable.
    pub fn declaration(&self) -> String {
        format!("{} {} = {};", self.type_name, self.name, self.value)
    }
}

pub(super) const PLAYER_UNIFORMS: &[PlayerUniform] = &[
    // Shadertoy's.
    PlayerUniform::new("iResolution", "vec3", "vec3(glisten_frame.resolution, 1.0)"),
    PlayerUniform::new("iTime", "float", "glisten_frame.time"),
    PlayerUniform::new("iGlobalTime", "float", "glisten_frame.time"),
    PlayerUniform::new("iTimeDelta", "float", "glisten_frame.delta"),
    PlayerUniform::new(
        "iFrameRate",
        "float",
        "(glisten_frame.delta > 0.0 ? 1.0 / glisten_frame.delta : 60.0)",
    ),
    PlayerUniform::new("iFrame", "int", "int(glisten_frame.index)"),
    PlayerUniform::new("iMouse", "vec4", "glisten_mouse()"),
    PlayerUniform::new("iDate", "vec4", "glisten_frame.date"),
    PlayerUniform::new("iSampleRate", "float", "44100.0"),
    PlayerUniform::new(
        "iChannelTime",
        "float[4]",
        "float[4](glisten_frame.time, glisten_frame.time, glisten_frame.time, glisten_frame.time)",
    ),
    PlayerUniform::new(
        "iChannelResolution",
        "vec3[4]",
        "vec3[4](glisten_size(iChannel0, iChannel0_sampler), \
                 glisten_size(iChannel1, iChannel1_sampler), \
                 glisten_size(iChannel2, iChannel2_sampler), \
                 glisten_size(iChannel3, iChannel3_sampler))",
    ),
    // glslViewer's.
    PlayerUniform::new("u_resolution", "vec2", "glisten_frame.resolution"),
    PlayerUniform::new("u_time", "float", "glisten_frame.time"),
    PlayerUniform::new("u_delta", "float", "glisten_frame.delta"),
    PlayerUniform::new("u_frame", "int", "int(glisten_frame.index)"),
    PlayerUniform::new("u_mouse", "vec2", "glisten_pixels(glisten_frame.mouse)"),
    PlayerUniform::new("u_date", "vec4", "glisten_frame.date"),
    PlayerUniform::new(
        "v_texcoord",
        "vec2",
        "glisten_frag_coord.xy / glisten_frame.resolution",
    ),
];

/// A name that glisten gives and no player does. A shader that declares it has it for its own.
pub(super) struct Extra {
    pub name: &'static str,
    pub declaration: &'static str,
}

pub(super) const EXTRAS: [Extra; 4] = [
    Extra {
        name: "iSeconds",
        declaration: "int iSeconds = glisten_frame.seconds;",
    },
    Extra {
        name: "iFraction",
        declaration: "float iFraction = glisten_frame.fraction;",
    },
    Extra {
        name: "iCycle",
        declaration: "float iCycle(float hertz) { return glisten_cycle(hertz); }",
    },
    Extra {
        name: "iWrappedTime",
        declaration: "float iWrappedTime(float period) { return glisten_wrapped_time(period); }",
    },
];

/// For a built-in function that the prelude replaces: its stand-in's name, without [`PREFIX`].
pub(super) fn stand_in(builtin: &str) -> Option<&str> {
    let name = match builtin {
        "texture2D" | "textureCube" | "texture3D" => "texture",
        "texture2DLod" | "texture2DLodEXT" | "textureCubeLod" | "textureCubeLodEXT" => "textureLod",
        "texture2DGradEXT" => "textureGrad",
        "texture2DProj" => "textureProj",
        "texture" | "textureLod" | "textureGrad" | "textureProj" | "textureProjLod"
        | "textureOffset" | "textureLodOffset" | "textureSize" => builtin,
        "texelFetch" | "texelFetchOffset" | "dFdy" | "isnan" | "isinf" | "outerProduct"
        | "inverse" | "modf" => builtin,
        _ => return None,
    };
    Some(name)
}

/// The names that a shader uses without declaring, to suggest in place of a misspelt one.
pub(super) fn builtin_names<'a>() -> impl Iterator<Item = &'a str> {
    const COMMON_FUNCTIONS: &str = "\
        abs clamp cos cross distance dot exp floor fract length max min mix mod normalize pow \
        reflect sin smoothstep sqrt step texture";

    let uniforms = PLAYER_UNIFORMS.iter().map(|uniform| uniform.name);
    uniforms
        .chain(EXTRAS.map(|extra| extra.name))
        .chain(CHANNELS)
        .chain(COMMON_FUNCTIONS.split_whitespace())
}
