//! Renames the user's own names that Vulkan's dialect has taken, and finds the way back.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::host::{COLOR, FRAG_COORD, PREFIX, stand_in};

/// Ends a name that had to give way.
pub(super) const RENAMED: &str = "_glsl";

/// What glslang calls the variable in which it passes an argument.
const ARGUMENT_COPY: &str = "param";

/// Free as names in GLSL ES 3.00, but keywords or built-in functions in the dialect that glslang is given.
const TAKEN_IN_VULKAN: &str = "\
    buffer shared sampler samplerShadow precise patch sample subroutine coherent volatile \
    restrict readonly writeonly noperspective double half filter common partition active \
    resource input output superp fixed long short unsigned external interface namespace using \
    cast sizeof class union enum typedef template this goto inline noinline public static extern \
    asm packed row_major texture1D texture2DArray texture2DRect textureBuffer subpassInput \
    image1D image2D image3D imageCube imageBuffer fma frexp ldexp noise1 noise2 noise3 noise4 \
    bitCount bitfieldExtract bitfieldInsert bitfieldReverse findLSB findMSB packUnorm4x8 \
    packSnorm4x8 unpackUnorm4x8 unpackSnorm4x8 uaddCarry usubBorrow umulExtended imulExtended \
    textureGather min3 max3 mid3 barrier imageLoad imageStore imageSize";

/// Taken too when a size follows, as in `dvec3`.
const SIZED_TYPE_STEMS: [&str; 4] = ["dvec", "dmat", "hvec", "fvec"];

/// What one of the user's names is called in the rewritten text.
pub(super) fn safe_name(name: &str) -> String {
    let is_taken = name == "main" || is_taken_in_vulkan(name) || stand_in(name).is_some();
    if is_taken {
        format!("{name}{RENAMED}")
    } else {
        name.to_owned()
    }
}

/// The name as the user wrote it.
pub(super) fn original_name(name: &str) -> &str {
    match name {
        FRAG_COORD => "gl_FragCoord",
        COLOR => "gl_FragColor",
        _ => name.trim_start_matches(PREFIX).trim_end_matches(RENAMED),
    }
}

/// The same, but `None` for a name that glslang or the host made up.
pub(in crate::shader) fn users_name(name: &str) -> Option<&str> {
    let is_the_hosts = name.starts_with(PREFIX) && name != COLOR;
    let is_made_up = name.is_empty() || name == ARGUMENT_COPY || is_the_hosts;
    (!is_made_up).then(|| original_name(name))
}

/// Undoes glslang's mangling of functions, and gives resources the names that bind them.
pub(super) fn restore_names(module: &mut naga::Module) {
    for (_, function) in module.functions.iter_mut() {
        if let Some(name) = &mut function.name
            && let Some(parameters) = name.find('(')
        {
            name.truncate(parameters);
        }
    }
    for (_, global) in module.global_variables.iter_mut() {
        if global.binding.is_some()
            && let Some(name) = &mut global.name
        {
            *name = original_name(name).to_owned();
        }
    }
}

fn is_taken_in_vulkan(name: &str) -> bool {
    static TAKEN: LazyLock<HashSet<&str>> =
        LazyLock::new(|| TAKEN_IN_VULKAN.split_whitespace().collect());

    let is_sized_type = SIZED_TYPE_STEMS
        .iter()
        .filter_map(|stem| name.strip_prefix(stem))
        .any(|size| size.starts_with(['2', '3', '4']));
    is_sized_type || TAKEN.contains(name)
}
