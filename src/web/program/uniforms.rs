//! Where each of a pass's uniform values goes, and where it comes from.

use serde::Serialize;

use super::controls::{Controls, number_name};
use crate::frame::padded_size;
use crate::plan::{ActivePass, Plan};
use crate::shader::{BindingKind, Components, FieldSource, Supplied};

/// One invocation's part of the uniform buffer.
#[derive(Default, PartialEq, Serialize)]
pub(super) struct Uniforms {
    bytes: u32,
    fields: Vec<Field>,
}

#[derive(PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Field {
    Supplied {
        at: u32,
        name: Supplied,
    },
    Control {
        at: u32,
        control: usize,
        number: &'static str,
        components: usize,
    },
    /// A value for each run in turn.
    Sweep {
        at: u32,
        values: Vec<Components>,
        number: &'static str,
        components: usize,
    },
}

impl Uniforms {
    pub fn of(plan: &Plan, pass: &ActivePass, controls: &Controls) -> Uniforms {
        let mut uniforms = Uniforms::default();
        for (number, (binding, _)) in pass.bindings().enumerate() {
            let BindingKind::Uniform(block) = &binding.kind else {
                continue;
            };
            let read = pass.shader.bytes_read(number);
            for &(offset, source) in &block.fields {
                let at = uniforms.bytes + offset;
                let is_read = read.iter().any(|bytes| bytes.contains(&offset));
                uniforms.fields.push(match source {
                    // The player leaves to the browser whatever input no shader reads.
                    FieldSource::Supplied(_) if !is_read => continue,
                    FieldSource::Supplied(name) => Field::Supplied { at, name },
                    FieldSource::Param(index) => param_field(plan, pass, controls, index, at),
                });
            }
            uniforms.bytes += padded_size(block.size);
        }
        uniforms
    }
}

fn param_field(
    plan: &Plan,
    pass: &ActivePass,
    controls: &Controls,
    index: usize,
    at: u32,
) -> Field {
    let param = &pass.shader.interface.params[index];
    let number = number_name(param.kind);
    let components = param.components;
    match controls.of_pass(pass.id)[index] {
        Some(control) => Field::Control {
            at,
            control,
            number,
            components,
        },
        None => Field::Sweep {
            at,
            values: plan.settings(pass)[index].sweep.clone(),
            number,
            components,
        },
    }
}
