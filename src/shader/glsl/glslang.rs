//! Khronos's reference compiler, through its C interface: the safe crate can neither preprocess alone
//! nor keep line numbers in the SPIR-V. Each `Err` is glslang's log.

use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr;

use glslang_sys as sys;
use glslang_sys::glslang_messages_t as Messages;

const STAGE: sys::glslang_stage_t = sys::glslang_stage_t::Fragment;
/// What glslang's functions return when they fail.
const FAILED: c_int = 0;
static LIMITS: glslang::limits::ResourceLimits = glslang::limits::DEFAULT_LIMITS;

/// Every token stays on its line. It has no limit, so it must not be given a user's macros.
pub(super) fn preprocess(code: &str) -> Result<String, String> {
    const START_OF_CODE: &str = "#line 1\n";

    let whole = format!("#version 450\n{START_OF_CODE}{code}");
    let unit = Unit::preprocess(&whole, Messages::DEFAULT)?;
    let text = unit.preprocessed_text();
    let (_, code) = text.split_once(START_OF_CODE).unwrap_or_default();
    Ok(code.to_owned())
}

/// Gives SPIR-V with line marks.
pub(super) fn compile(code: &str) -> Result<Vec<u32>, String> {
    let rules = Messages::SPV_RULES | Messages::VULKAN_RULES;
    let unit = Unit::preprocess(code, rules | Messages::CASCADING_ERRORS)?;
    unit.parse()?;
    let program = Program::link(&unit, rules)?;
    Ok(program.spirv())
}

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
    fn preprocess(code: &str, messages: Messages) -> Result<Unit, String> {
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
            messages: messages | Messages::SUPPRESS_WARNINGS,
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
        let shader = unsafe { sys::glslang_shader_create(&*input) };
        let unit = Unit {
            shader,
            input,
            _code: code,
        };

        // SAFETY: the shader was made from this input.
        let status = unsafe { sys::glslang_shader_preprocess(unit.shader, &*unit.input) };
        if status == FAILED {
            return Err(unit.log());
        }
        Ok(unit)
    }

    fn preprocessed_text(&self) -> String {
        // SAFETY: the shader owns the text.
        unsafe { copy(sys::glslang_shader_get_preprocessed_code(self.shader)) }
    }

    fn parse(&self) -> Result<(), String> {
        // SAFETY: every unit is preprocessed, which glslang asks for first.
        let status = unsafe { sys::glslang_shader_parse(self.shader, &*self.input) };
        if status == FAILED {
            return Err(self.log());
        }
        Ok(())
    }

    fn log(&self) -> String {
        // SAFETY: the shader owns its log.
        unsafe { copy(sys::glslang_shader_get_info_log(self.shader)) }
    }
}

/// A linked unit, which must outlive it.
struct Program<'a> {
    program: *mut sys::glslang_program_t,
    _unit: &'a Unit,
}

impl Drop for Program<'_> {
    fn drop(&mut self) {
        // SAFETY: it came from `glslang_program_create`.
        unsafe { sys::glslang_program_delete(self.program) }
    }
}

impl<'a> Program<'a> {
    fn link(parsed: &'a Unit, rules: Messages) -> Result<Program<'a>, String> {
        // SAFETY: the calls come in the order that glslang asks for, and the program owns its log.
        unsafe {
            let linked = Program {
                program: sys::glslang_program_create(),
                _unit: parsed,
            };
            sys::glslang_program_add_shader(linked.program, parsed.shader);
            if sys::glslang_program_link(linked.program, rules.0) == FAILED {
                return Err(copy(sys::glslang_program_get_info_log(linked.program)));
            }
            Ok(linked)
        }
    }

    fn spirv(&self) -> Vec<u32> {
        // SAFETY: the program is linked. All zeros is a valid value of the options, and the buffer
        // has the size that glslang gave.
        unsafe {
            let mut options = sys::glslang_spv_options_s {
                generate_debug_info: true,
                disable_optimizer: true,
                ..std::mem::zeroed()
            };
            sys::glslang_program_SPIRV_generate_with_options(self.program, STAGE, &mut options);
            let mut words = vec![0; sys::glslang_program_SPIRV_get_size(self.program)];
            sys::glslang_program_SPIRV_get(self.program, words.as_mut_ptr());
            words
        }
    }
}
