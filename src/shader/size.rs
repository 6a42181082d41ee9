//! How large a shader is once every call is replaced by its function's body, as drivers do.

use naga::{Expression, Function, Module, Statement};

use super::compile::SourceMap;
use super::ir::{functions, walk};
use crate::files::Diagnostic;

/// A few lines can double this again and again, and a driver's time and memory grow faster still.
const MAX_OPERATIONS: u64 = 250_000;

/// In operations, for the largest entry point.
pub(super) fn inlined_size(module: &Module, source_map: &dyn SourceMap) -> Result<u64, Diagnostic> {
    // Callees come before their callers, so the size of a call is always known.
    let mut sizes: Vec<u64> = Vec::new();
    for function in functions(module) {
        let size = function_size(function, &sizes);
        if size > MAX_OPERATIONS {
            return Err(too_large(function, size, source_map));
        }
        sizes.push(size);
    }
    Ok(sizes.into_iter().max().unwrap_or(0))
}

fn function_size(function: &Function, callee_sizes: &[u64]) -> u64 {
    let expressions = function.expressions.iter();
    let mut size = expressions
        .filter(|(_, expression)| is_operation(expression))
        .count() as u64;
    walk(&function.body, &mut |statement| {
        size += match statement {
            Statement::Call { function, .. } => 1 + callee_sizes[function.index()],
            Statement::If { .. }
            | Statement::Switch { .. }
            | Statement::Loop { .. }
            | Statement::ImageStore { .. }
            | Statement::Atomic { .. } => 1,
            _ => 0,
        };
    });
    size
}

/// Naming, loading and storing cost a driver little, and depend on the language.
fn is_operation(expression: &Expression) -> bool {
    matches!(
        expression,
        Expression::Unary { .. }
            | Expression::Binary { .. }
            | Expression::Select { .. }
            | Expression::Math { .. }
            | Expression::Relational { .. }
            | Expression::Derivative { .. }
            | Expression::As { .. }
            | Expression::ImageSample { .. }
            | Expression::ImageLoad { .. }
            | Expression::ImageQuery { .. }
    )
}

fn too_large(function: &Function, size: u64, source_map: &dyn SourceMap) -> Diagnostic {
    let name = function.name.as_deref().unwrap_or("main");
    let message = format!(
        "with its calls written out, `{name}` has {size} operations, over the limit of \
         {MAX_OPERATIONS}"
    );
    Diagnostic::at(&source_map.declaration(name), message).help(
        "a driver copies a function's body into every place that calls it: call a large function \
         from one place, in a loop",
    )
}
