//! The values that an entry point takes and gives at a `@location`.

use naga::{Binding, Function, Handle, Module, Type, TypeInner};

use super::Varying;
use super::types::Numeric;

pub(in crate::shader) fn inputs(module: &Module, function: &Function) -> Vec<Varying> {
    function
        .arguments
        .iter()
        .flat_map(|argument| varyings(module, argument.ty, argument.binding.as_ref()))
        .collect()
}

pub(super) fn outputs(module: &Module, function: &Function) -> Vec<Varying> {
    match &function.result {
        Some(result) => varyings(module, result.ty, result.binding.as_ref()),
        None => Vec::new(),
    }
}

/// A value is one varying, a struct of them, or a built-in.
fn varyings(module: &Module, ty: Handle<Type>, binding: Option<&Binding>) -> Vec<Varying> {
    let inner = &module.types[ty].inner;
    match (binding, inner) {
        (Some(Binding::Location { location, .. }), _) => {
            let numeric = Numeric::of(inner);
            vec![Varying {
                location: *location,
                kind: numeric.map(|numeric| numeric.kind),
                components: numeric.map_or(0, |numeric| numeric.components),
            }]
        }
        (None, TypeInner::Struct { members, .. }) => members
            .iter()
            .flat_map(|member| varyings(module, member.ty, member.binding.as_ref()))
            .collect(),
        _ => Vec::new(),
    }
}
