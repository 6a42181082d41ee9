//! A module's float literals, which an edit can change without changing its shape.

use naga::{Arena, Expression, Literal, Module};

use super::ir::functions;

pub(super) fn as_float(expression: &Expression) -> Option<f32> {
    if let Expression::Literal(Literal::F32(number)) = expression {
        Some(*number)
    } else {
        None
    }
}

pub(super) fn arenas(module: &Module) -> impl Iterator<Item = &Arena<Expression>> {
    std::iter::once(&module.global_expressions)
        .chain(functions(module).map(|function| &function.expressions))
}

/// In the order in which the variant reads them.
pub(super) fn float_literals(module: &Module) -> Vec<f32> {
    arenas(module)
        .flat_map(|arena| {
            arena
                .iter()
                .filter_map(|(_, expression)| as_float(expression))
        })
        .collect()
}
