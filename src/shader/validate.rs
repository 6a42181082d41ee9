//! naga's validator, set up alike for every language, and its messages made readable.

use std::error::Error;
use std::ops::Range;

use naga::valid::{Capabilities, ModuleInfo, ValidationError, ValidationFlags, Validator};
use naga::{AddressSpace, Module, ResourceBinding, WithSpan};

/// How naga prints each scalar type, and how WGSL writes it.
const SCALARS: [(&str, &str); 4] = [
    ("Scalar { kind: Float, width: 4 }", "f32"),
    ("Scalar { kind: Sint, width: 4 }", "i32"),
    ("Scalar { kind: Uint, width: 4 }", "u32"),
    ("Scalar { kind: Bool, width: 1 }", "bool"),
];
const VECTOR_SIZES: [(&str, &str); 3] = [("Bi", "vec2"), ("Tri", "vec3"), ("Quad", "vec4")];

/// Why a module is not valid, in naga's words.
pub(super) struct Invalid {
    pub error: Box<ValidationError>,
    /// The most specific cause.
    pub message: String,
    /// The causes above it, the most general first.
    pub context: Vec<String>,
    /// The most specific place, in whatever naga read.
    pub range: Range<usize>,
}

impl Invalid {
    fn new(error: &WithSpan<ValidationError>) -> Invalid {
        let mut context = Vec::new();
        let mut cause: &dyn Error = error.as_inner();
        while let Some(deeper) = cause.source() {
            context.push(cause.to_string());
            cause = deeper;
        }
        let ranges = error.spans().filter_map(|(span, _)| span.to_range());
        Invalid {
            error: Box::new(error.as_inner().clone()),
            message: cause.to_string(),
            context,
            range: ranges.last().unwrap_or(0..0),
        }
    }

    pub fn most_general_cause(&self) -> &str {
        self.context.first().unwrap_or(&self.message)
    }
}

/// Resources are bound by name, so the numbers that a shader gives are free to replace.
pub(super) fn assign_bindings(module: &mut Module) {
    let mut binding = 0;
    for (_, global) in module.global_variables.iter_mut() {
        let is_resource = matches!(
            global.space,
            AddressSpace::Uniform | AddressSpace::Storage { .. } | AddressSpace::Handle
        );
        if is_resource {
            global.binding = Some(ResourceBinding { group: 0, binding });
            binding += 1;
        }
    }
}

pub(super) fn validate(module: &Module) -> Result<ModuleInfo, Invalid> {
    let capabilities = Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32;
    Validator::new(ValidationFlags::all(), capabilities)
        .validate(module)
        .map_err(|error| Invalid::new(&error))
}

/// For a module that the host has rewritten.
pub(crate) fn is_valid(module: &Module) -> bool {
    validate(module).is_ok()
}

/// Drops naga's handles, such as `[12]`, and writes `Scalar(Scalar { kind: Float, width: 4 })` as WGSL does.
pub(super) fn without_handles(message: &str) -> String {
    let message = with_type_names(message);
    let words: Vec<&str> = message.split(' ').filter(|word| !is_handle(word)).collect();
    words.join(" ")
}

fn with_type_names(message: &str) -> String {
    let mut message = message.to_owned();
    for (printed, scalar) in SCALARS {
        for (size, vector) in VECTOR_SIZES {
            let printed_vector = format!("Vector {{ size: {size}, scalar: {printed} }}");
            message = message.replace(&printed_vector, &format!("{vector}<{scalar}>"));
        }
        message = message.replace(&format!("Scalar({printed})"), scalar);
        message = message.replace(printed, scalar);
    }
    message
}

/// `[12]` or `Some([12])`, with any punctuation after it.
fn is_handle(word: &str) -> bool {
    let bare = word
        .trim_end_matches([',', ':', '.'])
        .trim_start_matches("Some(")
        .trim_end_matches(')');
    bare.strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .is_some_and(|index| index.parse::<u32>().is_ok())
}
