//! Binds a shader's variables by name: through the pass's `inputs`, else to the resource of that
//! name.

mod buffers;
mod images;

use super::declare::OUTPUT_VARIABLE;
use super::{ActivePass, Bound, Handle, ImageId, Plan, Resources, outputs};
use crate::files::{Diagnostic, closest, suggestion};
use crate::preset::{Name, PREVIOUS, Pass, lookup};
use crate::shader::{Binding, BindingKind, FieldSource, Stages, UniformBlock, is_optional_input};
use buffers::BufferType;

/// Needs no shader, so it is reported even while the shader is broken.
pub(super) fn check_inputs_exist(pass: &Pass, resources: &Resources) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for (_, name) in &pass.inputs {
        if name.value == PREVIOUS || resources.find(name).is_some() {
            continue;
        }
        let mut known = resources.names(|_| true);
        known.push(PREVIOUS);
        let message = format!("there is no texture, target or pair called `{name}`");
        faults.push(Diagnostic::at(&name.span, message).suggest(name, known, ""));
    }
    faults
}

pub(super) fn wire(
    pass: &mut ActivePass,
    previous: ImageId,
    plan: &mut Plan,
    faults: &mut Vec<Diagnostic>,
) {
    check_variables_exist(pass, faults);

    let shader = pass.shader.clone();
    let bindings = &shader.interface.bindings;
    pass.bound = vec![Bound::Uniform; bindings.len()];
    let mut binder = Binder {
        pass,
        previous,
        plan,
        faults,
    };
    for index in binding_order(bindings) {
        match binder.bind(&bindings[index]) {
            Ok(bound) => binder.pass.bound[index] = bound,
            Err(Unbound::Because(fault)) => binder.faults.push(*fault),
            Err(Unbound::ReportedElsewhere) => {}
        }
    }

    if let Err(fault) = buffers::check_aliasing(pass) {
        faults.push(fault);
    }
    if faults.is_empty()
        && let Err(fault) = check_threads(pass)
    {
        faults.push(fault);
    }
}

fn check_variables_exist(pass: &ActivePass, faults: &mut Vec<Diagnostic>) {
    let variables = &pass.shader.interface.variables;
    let in_inputs = pass.spec.inputs.iter().map(|(variable, _)| variable);
    let in_samplers = pass.spec.samplers.iter().map(|(variable, _)| variable);
    for variable in in_inputs.chain(in_samplers) {
        if variables.contains(variable) || is_optional_input(variable) {
            continue;
        }
        let message = format!("{} has no variable `{variable}`", pass.spec.shader.0);
        faults.push(Diagnostic::at(&variable.span, message).suggest(
            variable,
            variables,
            "remove this input",
        ));
    }
}

/// What a compute pass writes comes first, with `output` at the head, since `previous` can mean it.
fn binding_order(bindings: &[Binding]) -> Vec<usize> {
    let is_stored =
        |&index: &usize| matches!(bindings[index].kind, BindingKind::StorageTexture { .. });
    let (mut stored, others): (Vec<usize>, Vec<usize>) = (0..bindings.len()).partition(is_stored);
    stored.sort_by_key(|&index| {
        let name = &bindings[index].name;
        (name != OUTPUT_VARIABLE, name)
    });
    [stored, others].concat()
}

fn check_threads(pass: &ActivePass) -> Result<(), Diagnostic> {
    let is_compute = matches!(pass.shader.stages, Stages::Compute { .. });
    if !is_compute || pass.spec.threads.is_some() || !pass.outputs.is_empty() {
        return Ok(());
    }
    let name = pass.name();
    let message = format!("compute pass `{name}` does not say how many threads to run");
    Err(Diagnostic::at(&name.span, message)
        .help("add `threads: 4096`; only a pass that writes a storage texture can leave it out"))
}

enum Unbound {
    Because(Box<Diagnostic>),
    ReportedElsewhere,
}

impl From<Diagnostic> for Unbound {
    fn from(fault: Diagnostic) -> Unbound {
        Unbound::Because(Box::new(fault))
    }
}

/// What a variable can be bound to.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Image,
    Target,
    Buffer,
}

impl Wanted {
    fn noun(self) -> &'static str {
        match self {
            Wanted::Image => "texture, target or pair",
            Wanted::Target => "target or pair",
            Wanted::Buffer => "buffer",
        }
    }

    fn accepts(self, handle: Handle) -> bool {
        match self {
            Wanted::Image => handle.as_image().is_some(),
            Wanted::Target => matches!(handle, Handle::Target(_)),
            Wanted::Buffer => matches!(handle, Handle::Buffer(_)),
        }
    }
}

struct Binder<'a> {
    pass: &'a mut ActivePass,
    /// The output of the nearest active pass above.
    previous: ImageId,
    plan: &'a mut Plan,
    faults: &'a mut Vec<Diagnostic>,
}

impl Binder<'_> {
    fn bind(&mut self, binding: &Binding) -> Result<Bound, Unbound> {
        match &binding.kind {
            BindingKind::Uniform(block) => self.bind_uniform(binding, block),
            BindingKind::Texture { texel, shape } => self.bind_texture(binding, *texel, *shape),
            BindingKind::Sampler { .. } => Ok(self.bind_sampler(binding)),
            BindingKind::StorageTexture { format, .. } => self.bind_storage(binding, *format),
            &BindingKind::Buffer {
                writable,
                fixed,
                stride,
            } => {
                let ty = BufferType {
                    writable,
                    fixed: fixed.into(),
                    stride: stride.into(),
                };
                self.bind_buffer(binding, ty)
            }
        }
    }

    fn bind_uniform(&mut self, binding: &Binding, block: &UniformBlock) -> Result<Bound, Unbound> {
        let needs_mesh = block.fields.iter().any(
            |(_, field)| matches!(field, FieldSource::Supplied(supplied) if supplied.needs_mesh()),
        );
        if !needs_mesh {
            return Ok(Bound::Uniform);
        }
        let spec = &self.pass.spec;
        let Some(mesh) = lookup(&spec.inputs, &binding.name).or(spec.mesh.as_ref()) else {
            let message = format!("pass `{}` uses `mesh`, but has none", spec.name);
            return Err(Diagnostic::at(&spec.name.span, message)
                .help(r#"give it a `mesh` to draw, or inputs: { "mesh": "name" }"#)
                .into());
        };
        self.pass.bounds_of = outputs::mesh(mesh, &self.plan.resources, self.faults);
        Ok(Bound::Uniform)
    }

    /// The resource that a variable names. Without an entry in `inputs`, that is its own name,
    /// placed at `binding`.
    fn resource_name(&self, variable: &str, binding: &Binding) -> Name {
        match lookup(&self.pass.spec.inputs, variable) {
            Some(name) => name.clone(),
            None => binding.span.wrap(variable.to_owned()),
        }
    }

    fn fault(&self, binding: &Binding, message: &str, help: &str) -> Unbound {
        Diagnostic::at(&binding.span, message)
            .help(help)
            .note(&self.pass.name().span, "in this pass")
            .into()
    }

    fn unknown(&self, name: &Name, binding: &Binding, wanted: Wanted) -> Unbound {
        let found = self.plan.resources.find(name);
        let failed_to_load = found == Some(Handle::Absent);
        let is_unknown_input = found.is_none() && name.value != binding.name;
        if failed_to_load || is_unknown_input || self.is_misspelt_in_inputs(binding) {
            return Unbound::ReportedElsewhere;
        }

        let mut known = self.plan.resources.names(|handle| wanted.accepts(handle));
        if wanted == Wanted::Image {
            known.push(PREVIOUS);
        }
        let otherwise = format!(
            r#"declare it, or bind it in the pass: inputs: {{ "{}": "name" }}"#,
            binding.name
        );
        let message = format!("there is no {} called `{name}`", wanted.noun());
        self.fault(binding, &message, &suggestion(name, known, &otherwise))
    }

    /// Such a key has been reported, with this variable as its mend.
    fn is_misspelt_in_inputs(&self, binding: &Binding) -> bool {
        let variables = &self.pass.shader.interface.variables;
        self.pass
            .spec
            .inputs
            .iter()
            .any(|(key, _)| !variables.contains(key) && closest(key, [&binding.name]).is_some())
    }
}
