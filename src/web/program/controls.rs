//! The parameters that a visitor can change.

use serde::Serialize;

use crate::plan::{ActivePass, PassId, Plan};
use crate::preset::Owner;
use crate::shader::{self, BindingKind, Components, FieldSource, NumberKind, Param};

#[derive(Clone, PartialEq, Serialize)]
pub(super) struct Control {
    /// The pass that it belongs to, or `None` if it is shared.
    pass: Option<String>,
    name: String,
    description: String,
    widget: &'static str,
    choices: Vec<String>,
    number: &'static str,
    components: usize,
    range: Option<[f64; 2]>,
    logarithmic: bool,
}

#[derive(Default)]
pub(super) struct Controls {
    pub list: Vec<Control>,
    pub values: Vec<Components>,
    /// For each pass and each of its parameters, the control that sets it.
    by_pass: Vec<Vec<Option<usize>>>,
}

impl Controls {
    pub fn of(plan: &Plan) -> Controls {
        let mut controls = Controls::default();
        for pass in &plan.active {
            let params = pass.shader.interface.params.iter();
            let mut of_pass = Vec::new();
            for (index, (param, setting)) in params.zip(plan.settings(pass)).enumerate() {
                if !setting.sweep.is_empty() || !is_read(pass, index) {
                    of_pass.push(None);
                    continue;
                }
                let is_shared = setting.owner == Owner::Shared;
                of_pass.push(Some(controls.add(pass, param, is_shared, setting.value)));
            }
            controls.by_pass.push(of_pass);
        }
        controls
    }

    fn add(
        &mut self,
        pass: &ActivePass,
        param: &Param,
        is_shared: bool,
        value: Components,
    ) -> usize {
        let is_the_shared = |other: &Control| other.pass.is_none() && other.name == param.name;
        let owner = match self.list.iter().position(is_the_shared) {
            Some(known) if is_shared && self.values[known] == value => return known,
            None if is_shared => None,
            // Also where a shared value, such as a choice's name, means another number here.
            _ => Some(pass.name().value.clone()),
        };
        self.list.push(Control::of(param, owner));
        self.values.push(value);
        self.list.len() - 1
    }

    pub fn of_pass(&self, pass: PassId) -> &[Option<usize>] {
        &self.by_pass[pass.order()]
    }
}

/// A uniform that no code uses has no binding.
fn is_read(pass: &ActivePass, param: usize) -> bool {
    pass.bindings().any(|(binding, _)| {
        let BindingKind::Uniform(block) = &binding.kind else {
            return false;
        };
        let mut sources = block.fields.iter().map(|(_, source)| source);
        sources.any(|source| matches!(*source, FieldSource::Param(index) if index == param))
    })
}

impl Control {
    fn of(param: &Param, pass: Option<String>) -> Control {
        let (widget, choices) = match &param.control {
            shader::Control::Number => ("number", Vec::new()),
            shader::Control::Color => ("color", Vec::new()),
            shader::Control::Toggle => ("toggle", Vec::new()),
            shader::Control::Choice(names) => ("choice", names.clone()),
        };
        Control {
            pass,
            name: param.name.clone(),
            description: param.description.clone(),
            widget,
            choices,
            number: number_name(param.kind),
            components: param.components,
            range: param.range,
            logarithmic: param.logarithmic,
        }
    }
}

pub(super) fn number_name(kind: NumberKind) -> &'static str {
    match kind {
        NumberKind::Float => "f32",
        NumberKind::Signed => "i32",
        NumberKind::Unsigned => "u32",
    }
}
