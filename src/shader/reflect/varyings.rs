//! The values that an entry point takes and gives: at a `@location`, or built in.

use naga::{Binding, BuiltIn, Function, Handle, Module, Type, TypeInner};

use super::Varying;
use super::types::Numeric;

/// An argument or a result, or one member of it.
struct Value<'a> {
    binding: &'a Binding,
    ty: &'a TypeInner,
}

pub(in crate::shader) fn inputs(module: &Module, function: &Function) -> Vec<Varying> {
    taken(module, function).iter().filter_map(varying).collect()
}

pub(super) fn outputs(module: &Module, function: &Function) -> Vec<Varying> {
    given(module, function).iter().filter_map(varying).collect()
}

/// How many, apart from the position.
pub(super) fn built_in_inputs(module: &Module, function: &Function) -> usize {
    let counts = |value: &&Value<'_>| match value.binding {
        Binding::Location { .. } | Binding::BuiltIn(BuiltIn::Position { .. }) => false,
        Binding::BuiltIn(_) => true,
    };
    taken(module, function).iter().filter(counts).count()
}

pub(super) fn returns_depth(module: &Module, function: &Function) -> bool {
    let depth = Binding::BuiltIn(BuiltIn::FragDepth);
    let values = given(module, function);
    values.iter().any(|value| *value.binding == depth)
}

fn taken<'a>(module: &'a Module, function: &'a Function) -> Vec<Value<'a>> {
    function
        .arguments
        .iter()
        .flat_map(|argument| values(module, argument.ty, argument.binding.as_ref()))
        .collect()
}

fn given<'a>(module: &'a Module, function: &'a Function) -> Vec<Value<'a>> {
    match &function.result {
        Some(result) => values(module, result.ty, result.binding.as_ref()),
        None => Vec::new(),
    }
}

/// What has no binding of its own is a struct of values.
fn values<'a>(
    module: &'a Module,
    ty: Handle<Type>,
    binding: Option<&'a Binding>,
) -> Vec<Value<'a>> {
    let ty = &module.types[ty].inner;
    match (binding, ty) {
        (Some(binding), _) => vec![Value { binding, ty }],
        (None, TypeInner::Struct { members, .. }) => members
            .iter()
            .flat_map(|member| values(module, member.ty, member.binding.as_ref()))
            .collect(),
        _ => Vec::new(),
    }
}

fn varying(value: &Value<'_>) -> Option<Varying> {
    let Binding::Location {
        location,
        interpolation,
        sampling,
        ..
    } = *value.binding
    else {
        return None;
    };
    let numeric = Numeric::of(value.ty);
    Some(Varying {
        location,
        kind: numeric.map(|numeric| numeric.kind),
        components: numeric.map_or(0, |numeric| numeric.components),
        interpolation: (interpolation, sampling),
    })
}
