//! The shader's own uniforms, which are gathered in one block and become its parameters.

use std::collections::HashMap;

use crate::files::Diagnostic;
use crate::preset::Value;
use crate::shader::glsl::host::PREFIX;
use crate::shader::param::GATHERED_PARAMS;
use crate::shader::{Control, Param};

const CONTROL_TYPES: [&str; 13] = [
    "bool", "float", "vec2", "vec3", "vec4", "int", "ivec2", "ivec3", "ivec4", "uint", "uvec2",
    "uvec3", "uvec4",
];

pub(super) fn has_control(type_name: &str) -> bool {
    CONTROL_TYPES.contains(&type_name)
}

#[derive(Default)]
pub(in crate::shader::glsl) struct Controls {
    uniforms: Vec<Uniform>,
}

struct Uniform {
    name: String,
    type_name: String,
    /// What stands after its `=`, or nothing.
    initialiser: String,
}

impl Controls {
    /// Adds a member to the block, and gives the plain variable that stands for it in the code.
    pub(super) fn add(&mut self, name: &str, type_name: &str, initialiser: String) -> String {
        self.uniforms.push(Uniform {
            name: name.to_owned(),
            type_name: type_name.to_owned(),
            initialiser,
        });
        format!("{type_name} {name} = {type_name}({PREFIX}params.{name});")
    }

    /// The block's declaration, or nothing if it would be empty.
    pub(super) fn block(&self, binding: usize) -> String {
        if self.uniforms.is_empty() {
            return String::new();
        }
        let members: String = self.uniforms.iter().map(Uniform::member).collect();
        format!(
            "layout(binding = {binding}) uniform {GATHERED_PARAMS} {{ {members}}} {PREFIX}params;\n"
        )
    }

    /// A uniform's initialiser is its default, and a `bool` is a toggle.
    pub fn add_defaults(&self, params: &mut [Param]) -> Result<(), Diagnostic> {
        let by_name: HashMap<&str, &Uniform> = self
            .uniforms
            .iter()
            .map(|uniform| (uniform.name.as_str(), uniform))
            .collect();
        for param in params {
            let Some(uniform) = by_name.get(param.name.as_str()) else {
                continue;
            };
            if uniform.is_bool() {
                param.control = Control::Toggle;
            }
            if let Some(value) = uniform.initial_value() {
                param.default = param.accept(&param.span.wrap(value))?;
            }
        }
        Ok(())
    }
}

impl Uniform {
    fn is_bool(&self) -> bool {
        self.type_name == "bool"
    }

    /// A uniform buffer cannot hold a `bool`.
    fn member(&self) -> String {
        let type_name = if self.is_bool() {
            "uint"
        } else {
            &self.type_name
        };
        format!("{type_name} {}; ", self.name)
    }

    /// Reads `vec2(1, 2)` as `(1, 2)`, and `1.5f` as `1.5`.
    fn initial_value(&self) -> Option<Value> {
        if self.initialiser.is_empty() {
            return None;
        }
        let start = self.initialiser.find('(').unwrap_or(0);
        let numbers = self.initialiser[start..].trim_end_matches(['f', 'u']);
        Some(Value::from_loose_text(numbers))
    }
}
