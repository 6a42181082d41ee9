//! A module's float literals, which an edit can change without changing its shape.

use naga::{Arena, Expression, Literal, Module};

use super::ir::functions;

pub(super) fn as_float(expression: &Expression) -> Option<f32> {
    match expression {
        Expression::Literal(Literal::F32(number)) => Some(*number),
        _ => None,
    }
}

/// The module's own expressions, and then each function's.
pub(super) fn arenas(module: &Module) -> Vec<&Arena<Expression>> {
    let mut arenas = vec![&module.global_expressions];
    arenas.extend(functions(module).map(|function| &function.expressions));
    arenas
}

/// In the order of [`arenas`].
pub(super) fn float_literals(module: &Module) -> Vec<f32> {
    arenas(module)
        .into_iter()
        .flat_map(Arena::iter)
        .filter_map(|(_, expression)| as_float(expression))
        .collect()
}
