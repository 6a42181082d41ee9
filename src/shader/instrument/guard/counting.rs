//! What the guard adds to each loop: the count, the break, and the choice of the loop to blame.

use naga::{
    Arena, BinaryOperator as Op, Block, Expression, Function, Handle, Span, Statement, Type,
};

use super::Guard;
use crate::shader::ir::{Code, inner_blocks_mut};

/// A loop that took less than this part of all iterations is not to blame.
const LEAST_BLAMED_PART: u32 = 16;

impl Guard {
    /// `loops_seen` counts the loops of all functions so far.
    pub(super) fn count_in(&self, function: &mut Function, loops_seen: &mut usize) {
        // A loop that could only be left by `return` can also be left by the guard's `break`.
        if !matches!(function.body.last(), Some(Statement::Return { .. })) {
            function
                .body
                .push(Statement::Return { value: None }, Span::UNDEFINED);
        }
        let result = function.result.as_ref().map(|result| result.ty);
        self.count_in_block(
            &mut function.body,
            &mut function.expressions,
            result,
            loops_seen,
        );
    }

    fn count_in_block(
        &self,
        block: &mut Block,
        expressions: &mut Arena<Expression>,
        result: Option<Handle<Type>>,
        loops_seen: &mut usize,
    ) {
        for (mut statement, span) in std::mem::take(block).span_into_iter() {
            let loop_index = *loops_seen;
            let is_loop = matches!(statement, Statement::Loop { .. });
            if is_loop {
                *loops_seen += 1;
            }
            let is_checked = is_loop && self.is_checked[loop_index];

            for inner in inner_blocks_mut(&mut statement) {
                self.count_in_block(inner, expressions, result, loops_seen);
            }
            if let Statement::Loop { body, .. } = &mut statement {
                let mut code = Code::new(expressions);
                self.count_iteration(&mut code, is_checked);
                code.prepend_to(body);
            }

            let mut code = Code::new(expressions);
            match (&mut statement, result) {
                (Statement::Kill, _) => self.report_if_ran_out(&mut code, false),
                (
                    Statement::Return {
                        value: value @ None,
                    },
                    Some(ty),
                ) => {
                    *value = Some(code.value(Expression::ZeroValue(ty)));
                }
                _ => {}
            }
            if is_checked {
                let start = code.load(self.spent);
                code.block.push(statement, span);
                self.consider_for_blame(&mut code, loop_index, start);
            } else {
                code.block.push(statement, span);
            }
            block.append(&mut code.block);
        }
    }

    fn count_iteration(&self, code: &mut Code<'_>, may_break: bool) {
        let before = code.load(self.spent);
        let spent = code.with_number(before, Op::Add, 1);
        code.store(self.spent, spent);
        if may_break {
            let is_over = code.with_number(spent, Op::Greater, self.budget);
            code.when(is_over, |code| code.push(Statement::Break));
        }
    }

    /// Loops end at once after the invocation has run out, so the last long one is the suspect. A
    /// loop around the suspect takes its place only if it ran half as long again.
    fn consider_for_blame(&self, code: &mut Code<'_>, index: usize, start: Handle<Expression>) {
        let spent = code.load(self.spent);
        let share = code.binary(spent, Op::Subtract, start);
        let least_share = code.with_number(spent, Op::Divide, LEAST_BLAMED_PART);
        let is_long = code.binary(share, Op::Greater, least_share);

        let suspect_start = code.load(self.suspect.start);
        let is_later = code.binary(start, Op::Greater, suspect_start);

        let suspect_share = code.load(self.suspect.share);
        let half = code.with_number(suspect_share, Op::Divide, 2);
        let half_as_long_again = code.binary(suspect_share, Op::Add, half);
        let is_longer = code.binary(share, Op::Greater, half_as_long_again);

        let outranks = code.binary(is_later, Op::LogicalOr, is_longer);
        let is_suspect = code.binary(is_long, Op::LogicalAnd, outranks);
        let number = code.number(index as u32 + 1);
        code.store_if(is_suspect, self.suspect.number, number);
        code.store_if(is_suspect, self.suspect.start, start);
        code.store_if(is_suspect, self.suspect.share, share);
    }
}
