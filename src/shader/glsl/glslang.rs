//! Khronos's reference compiler, through its C interface: the safe crate can neither preprocess alone
//! nor keep line numbers in the SPIR-V. Each `Err` is glslang's log.

use std::ffi::{CStr, CString, c_char};
use std::ptr;

use glslang_sys as sys;

const STAGE: sys::glslang_stage_t = sys::glslang_stage_t::Fragment;
static LIMITS: glslang::limits::ResourceLimits = glslang::limits::DEFAULT_LIMITS;

/// A shader and what it points to, which must outlive it.
struct Unit {
    shader: *mut sys::glslang_shader_t,
    input: Box<sys::glslang_input_t>,
    _code: CString,
}

impl Drop for Unit {
    fn drop(&mut self) {
        // SAFETY: it came from `glslang_shader_create`, and any program that linked it is gone.
        unsafe { sys::glslang_shader_delete(self.shader) }
    }
}

/// # Safety
/// `text` must be a C string that is alive.
unsafe fn copy(text: *const c_char) -> String {
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(text) }
        .to_string_lossy()
        .into_owned()
}

impl Unit {
    fn preprocessed(code: &str, messages: sys::glslang_messages_t) -> Result<Unit, String> {
        glslang::Compiler::acquire().ok_or("glslang did not start")?;
        let code = CString::new(code).map_err(|error| error.to_string())?;
        let input = Box::new(sys::glslang_input_t {
            language: sys::glslang_source_t::GLSL,
            stage: STAGE,
            client: sys::glslang_client_t::Vulkan,
            client_version: sys::glslang_target_client_version_t::Vulkan1_0,
            target_language: sys::glslang_target_language_t::SPIRV,
            target_language_version: sys::glslang_target_language_version_t::SPIRV1_0,
            code: code.as_ptr(),
            default_version: 450,
            default_profile: sys::glslang_profile_t::Core,
            force_default_version_and_profile: 0,
            forward_compatible: 0,
            messages: messages | sys::glslang_messages_t::SUPPRESS_WARNINGS,
            // The safe crate's type is a transparent wrapper of the C struct.
            resource: ptr::from_ref(&LIMITS).cast(),
            callbacks: sys::glsl_include_callbacks_s {
                include_system: None,
                include_local: None,
                free_include_result: None,
            },
            callbacks_ctx: ptr::null_mut(),
        });
        // SAFETY: `input` is complete, and the unit keeps it and the code alive.
        unsafe {
            let unit = Unit {
                shader: sys::glslang_shader_create(&*input),
                input,
                _code: code,
            };
            if sys::glslang_shader_preprocess(unit.shader, &*unit.input) == 0 {
                Err(unit.log())
            } else {
                Ok(unit)
            }
        }
    }

    fn log(&self) -> String {
        // SAFETY: the shader owns its log.
        unsafe { copy(sys::glslang_shader_get_info_log(self.shader)) }
    }
}

/// Expands macros and conditions. Every token stays on its line.
pub(super) fn preprocess(macros: &str, code: &str) -> Result<String, String> {
    let unit = Unit::preprocessed(
        &format!("#version 450\n{macros}\n#line 1\n{code}"),
        sys::glslang_messages_t::DEFAULT,
    )?;
    // SAFETY: the shader owns the text.
    let text = unsafe { copy(sys::glslang_shader_get_preprocessed_code(unit.shader)) };
    Ok(text
        .split_once("#line 1\n")
        .map_or("", |(_, body)| body)
        .to_owned())
}

pub(super) fn compile(code: &str) -> Result<Vec<u32>, String> {
    use sys::glslang_messages_t as Messages;
    let rules = Messages::SPV_RULES | Messages::VULKAN_RULES;
    let unit = Unit::preprocessed(code, rules | Messages::CASCADING_ERRORS)?;
    // SAFETY: the calls come in the order that glslang asks for, each only after the last succeeded.
    // All zeros is a valid value of the options, and the buffer has the size that glslang gave.
    unsafe {
        if sys::glslang_shader_parse(unit.shader, &*unit.input) == 0 {
            return Err(unit.log());
        }
        let program = sys::glslang_program_create();
        sys::glslang_program_add_shader(program, unit.shader);
        let outcome = if sys::glslang_program_link(program, rules.0) == 0 {
            Err(copy(sys::glslang_program_get_info_log(program)))
        } else {
            let mut options = sys::glslang_spv_options_s {
                generate_debug_info: true,
                disable_optimizer: true,
                ..std::mem::zeroed()
            };
            sys::glslang_program_SPIRV_generate_with_options(program, STAGE, &mut options);
            let mut words = vec![0; sys::glslang_program_SPIRV_get_size(program)];
            sys::glslang_program_SPIRV_get(program, words.as_mut_ptr());
            Ok(words)
        };
        sys::glslang_program_delete(program);
        outcome
    }
}
