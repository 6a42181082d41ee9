//! Gives values a `let` of their own, where a browser would refuse them written out.
//!
//! A browser works out constant arithmetic while it compiles, and refuses what has no answer, such
//! as `sqrt(-1.0)` or `clamp(x, 1.0, 0.0)`. The value of a `let` is never a constant, so the GPU
//! gets to do what it does natively. A browser's parser also limits how deep brackets may go.

use std::collections::HashSet;

use naga::{
    BinaryOperator, Block, Expression, Function, Handle, MathFunction, Module, Span, Statement,
};

use crate::shader::ir::functions_mut;

const MOST_NESTED_OPERATIONS: u32 = 16;

type Expressions = HashSet<Handle<Expression>>;

pub(super) fn name_values(module: &mut Module) {
    for function in functions_mut(module) {
        name_judged_constants(function);
        name_deep_operations(function);
    }
}

fn name_judged_constants(function: &mut Function) {
    let must_stay_constant = texel_offsets(function);
    let mut constants = Expressions::new();
    let mut judged = Vec::new();
    for (handle, expression) in function.expressions.iter() {
        let operands = operands(expression);
        let has_only_constants =
            !operands.is_empty() && operands.iter().all(|operand| constants.contains(operand));

        if is_constant_leaf(expression) || (has_only_constants && !can_fail(expression)) {
            constants.insert(handle);
        } else if let Expression::Access { index, .. } = *expression {
            judged.push(index);
        } else if has_only_constants || checks_constant_operands(expression) {
            judged.extend(operands);
        }
    }

    let mut prologue = Block::new();
    let mut named = Expressions::new();
    for handle in judged {
        if !constants.contains(&handle) || must_stay_constant.contains(&handle) {
            continue;
        }
        function.named_expressions.insert(handle, "k".to_owned());
        let is_first_time = named.insert(handle);
        if is_first_time && function.expressions[handle].needs_pre_emit() {
            let range = naga::Range::new_from_bounds(handle, handle);
            prologue.push(Statement::Emit(range), Span::UNDEFINED);
        }
    }
    prologue.append(&mut function.body);
    function.body = prologue;
}

/// The offsets of samples, and all that they are made from.
fn texel_offsets(function: &Function) -> Expressions {
    let mut offsets = Expressions::new();
    for (handle, expression) in function.expressions.iter().rev() {
        if let Expression::ImageSample { offset, .. } = expression {
            offsets.extend(offset);
        }
        if offsets.contains(&handle) {
            offsets.extend(operands(expression));
        }
    }
    offsets
}

fn is_constant_leaf(expression: &Expression) -> bool {
    matches!(
        expression,
        Expression::Literal(_)
            | Expression::Constant(_)
            | Expression::Override(_)
            | Expression::ZeroValue(_)
    )
}

/// Whether some operands give it no answer, or one that overflows.
fn can_fail(expression: &Expression) -> bool {
    matches!(
        expression,
        Expression::Binary { .. }
            | Expression::Math { .. }
            | Expression::As { .. }
            | Expression::Access { .. }
    )
}

/// Whether a browser checks its constant operands, even if the others are not constant.
fn checks_constant_operands(expression: &Expression) -> bool {
    use BinaryOperator::{Divide, Modulo, ShiftLeft, ShiftRight};
    use MathFunction::{Clamp, ExtractBits, InsertBits, Ldexp, SmoothStep};
    match expression {
        Expression::Binary { op, .. } => matches!(op, Divide | Modulo | ShiftLeft | ShiftRight),
        Expression::Math { fun, .. } => {
            matches!(fun, Clamp | SmoothStep | Ldexp | ExtractBits | InsertBits)
        }
        _ => false,
    }
}

fn name_deep_operations(function: &mut Function) {
    let must_stay_constant = texel_offsets(function);
    let mut depths: Vec<u32> = Vec::new();
    for (handle, expression) in function.expressions.iter() {
        let inner = operands(expression).into_iter();
        let depth = 1 + inner.map(|at| depths[at.index()]).max().unwrap_or(0);
        let is_pointer_or_part = matches!(
            expression,
            Expression::Access { .. } | Expression::AccessIndex { .. }
        );

        if depth > MOST_NESTED_OPERATIONS
            && !is_pointer_or_part
            && !must_stay_constant.contains(&handle)
        {
            function.named_expressions.insert(handle, "part".to_owned());
            depths.push(0);
        } else {
            depths.push(depth);
        }
    }
}

/// Of an expression that only computes. One that reads memory or a texture has none here.
fn operands(expression: &Expression) -> Vec<Handle<Expression>> {
    match *expression {
        Expression::Compose { ref components, .. } => components.clone(),
        Expression::Splat { value: only, .. }
        | Expression::Swizzle { vector: only, .. }
        | Expression::AccessIndex { base: only, .. }
        | Expression::Unary { expr: only, .. }
        | Expression::Relational { argument: only, .. }
        | Expression::As { expr: only, .. } => vec![only],
        Expression::Access { base, index } => vec![base, index],
        Expression::Binary { left, right, .. } => vec![left, right],
        Expression::Select {
            condition,
            accept,
            reject,
        } => vec![condition, accept, reject],
        Expression::Math {
            arg,
            arg1,
            arg2,
            arg3,
            ..
        } => [Some(arg), arg1, arg2, arg3]
            .into_iter()
            .flatten()
            .collect(),
        _ => Vec::new(),
    }
}
