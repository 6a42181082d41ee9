//! Refuses values too large for a driver, which gives every pixel or thread a copy of its own.

use naga::{AddressSpace, Expression, Function, Handle, Module, Type};

use crate::files::Diagnostic;
use crate::shader::compile::SourceMap;
use crate::shader::ir;

const MAX_MEBIBYTES: u32 = 4;
const MAX_BYTES: u32 = MAX_MEBIBYTES << 20;

/// Buffers have limits of their own, which the plan checks.
pub(super) fn check(module: &Module, source_map: &dyn SourceMap) -> Result<(), Diagnostic> {
    let is_too_large = |ty: Handle<Type>| {
        let size = module.types[ty].inner.try_size(module.to_ctx());
        size.is_none_or(|bytes| bytes > MAX_BYTES)
    };

    for (_, global) in module.global_variables.iter() {
        let is_own = matches!(
            global.space,
            AddressSpace::Private | AddressSpace::WorkGroup
        );
        if is_own && is_too_large(global.ty) {
            let name = super::name_of(global);
            return Err(too_large(&format!("`{name}`"), name, source_map));
        }
    }
    for (_, constant) in module.constants.iter() {
        if is_too_large(constant.ty) {
            let name = constant.name.as_deref().unwrap_or("const");
            return Err(too_large(&format!("`{name}`"), name, source_map));
        }
    }
    for function in ir::functions(module) {
        let function_name = function.name.as_deref().unwrap_or("");
        for (_, local) in function.local_variables.iter() {
            if is_too_large(local.ty) {
                let name = local.name.as_deref().unwrap_or("var");
                let what = format!("`{name}` in `{function_name}`");
                return Err(too_large(&what, function_name, source_map));
            }
        }
        if built_types(function).any(is_too_large) {
            let what = format!("a value in `{function_name}`");
            return Err(too_large(&what, function_name, source_map));
        }
    }
    Ok(())
}

/// The types of the values that a function makes with no variable.
fn built_types(function: &Function) -> impl Iterator<Item = Handle<Type>> {
    let expressions = function.expressions.iter();
    expressions.filter_map(|(_, expression)| match *expression {
        Expression::ZeroValue(ty) | Expression::Compose { ty, .. } => Some(ty),
        _ => None,
    })
}

/// `declared` is the top-level name at which the error is placed.
fn too_large(what: &str, declared: &str, source_map: &dyn SourceMap) -> Diagnostic {
    let message = format!("{what} is over the limit of {MAX_MEBIBYTES} MiB for one value");
    Diagnostic::at(&source_map.declaration(declared), message)
        .help("make it smaller, or keep the data in a buffer or a texture")
}
