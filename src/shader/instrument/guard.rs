//! Gives loops a budget, so that one that does not end cannot hang the GPU.
//!
//! Every iteration of every loop is counted. A doubtful loop breaks once the count is over the
//! budget, and the invocation then writes the loop's number to an alarm that all invocations share.
//! Those that start later find the alarm set and have no budget at all. A pixel that ran out is
//! discarded, which leaves the last good one in place.

use naga::{
    AddressSpace, BinaryOperator as Op, Block, Expression, Function, GlobalVariable, Handle, Module,
};
use naga::{Scalar, ShaderStage, Statement, StorageAccess, Type, TypeInner};

use crate::shader::ir::{Code, add_global, add_type, inner_blocks_mut};

pub(crate) const ALARM_BINDING: u32 = 0;
/// Marks a loop that took over half the budget by itself, and so is more than a bystander.
const GUILTY: u32 = 1 << 31;

/// The index of the loop that an alarm blames, if it is set.
pub(crate) fn blamed_loop(alarm: u32) -> Option<usize> {
    ((alarm & !GUILTY) as usize).checked_sub(1)
}

#[derive(Clone, Copy)]
struct Globals {
    alarm: Handle<GlobalVariable>,
    spent: Handle<GlobalVariable>,
    culprit: Handle<GlobalVariable>,
}

struct Rewriter<'a> {
    globals: Globals,
    budget: u32,
    is_doubtful: &'a [bool],
    loops_seen: usize,
    /// Of the function at hand: its result, and its stage if it is an entry point that can raise the alarm.
    result: Option<Handle<Type>>,
    stage: Option<ShaderStage>,
}

/// `in_vertex` says that the GPU lets a vertex stage write a buffer. Without that, its loops are cut short unreported.
pub(crate) fn add_guard(module: &mut Module, is_doubtful: &[bool], budget: u32, in_vertex: bool) {
    let count = add_type(module, TypeInner::Scalar(Scalar::U32));
    let globals = Globals {
        alarm: add_global(
            module,
            count,
            AddressSpace::Storage {
                access: StorageAccess::LOAD | StorageAccess::STORE,
            },
            Some(ALARM_BINDING),
        ),
        spent: add_global(module, count, AddressSpace::Private, None),
        culprit: add_global(module, count, AddressSpace::Private, None),
    };
    let mut rewriter = Rewriter {
        globals,
        budget,
        is_doubtful,
        loops_seen: 0,
        result: None,
        stage: None,
    };
    module
        .functions
        .iter_mut()
        .for_each(|(_, function)| rewriter.function(function, None));
    for entry in &mut module.entry_points {
        rewriter.function(
            &mut entry.function,
            Some(entry.stage).filter(|&stage| in_vertex || stage != ShaderStage::Vertex),
        );
    }
}

impl Rewriter<'_> {
    fn function(&mut self, function: &mut Function, stage: Option<ShaderStage>) {
        (self.result, self.stage) = (function.result.as_ref().map(|result| result.ty), stage);
        // A loop that could only be left by `return` can now be left by `break` too.
        if !matches!(function.body.last(), Some(Statement::Return { .. })) {
            function
                .body
                .push(Statement::Return { value: None }, naga::Span::UNDEFINED);
        }
        self.block(&mut function.body, &mut function.expressions);
        if stage.is_some() {
            // With the alarm set, all is spent from the start, and the blame stays where it is.
            let mut code = Code::new(&mut function.expressions);
            let alarm = code.load(self.globals.alarm);
            let (condition, accept, reject) = (
                code.with_number(alarm, Op::NotEqual, 0),
                code.number(self.budget),
                code.number(0),
            );
            let spent = code.value(Expression::Select {
                condition,
                accept,
                reject,
            });
            code.store(self.globals.spent, spent);
            let culprit = code.with_number(alarm, Op::InclusiveOr, GUILTY);
            let culprit = code.value(Expression::Select {
                condition,
                accept: culprit,
                reject,
            });
            code.store(self.globals.culprit, culprit);
            code.prepend_to(&mut function.body);
        }
    }

    fn block(&mut self, block: &mut Block, expressions: &mut naga::Arena<Expression>) {
        for (mut statement, span) in std::mem::take(block).span_into_iter() {
            let number = self.loops_seen;
            self.loops_seen += usize::from(matches!(statement, Statement::Loop { .. }));
            inner_blocks_mut(&mut statement)
                .into_iter()
                .for_each(|inner| self.block(inner, expressions));
            let mut entered = None;
            if let Statement::Loop { body, .. } = &mut statement {
                let mut code = Code::new(expressions);
                self.count_iteration(&mut code, self.is_doubtful[number]);
                code.prepend_to(body);
            }
            let mut code = Code::new(expressions);
            match &mut statement {
                Statement::Loop { .. } if self.is_doubtful[number] => {
                    entered = Some(code.load(self.globals.spent))
                }
                Statement::Kill => self.raise_alarm(&mut code, false),
                Statement::Return { value } => {
                    *value = value
                        .or_else(|| self.result.map(|ty| code.value(Expression::ZeroValue(ty))));
                    self.stage.inspect(|&stage| {
                        self.raise_alarm(&mut code, stage == ShaderStage::Fragment)
                    });
                }
                _ => {}
            }
            code.block.push(statement, span);
            entered.inspect(|&entered| self.take_blame(&mut code, entered, number as u32 + 1));
            block.append(&mut code.block);
        }
    }

    fn count_iteration(&self, code: &mut Code<'_>, checks: bool) {
        let before = code.load(self.globals.spent);
        let spent = code.with_number(before, Op::Add, 1);
        code.store(self.globals.spent, spent);
        if checks {
            let is_over = code.with_number(spent, Op::Greater, self.budget);
            code.when(is_over, |code| code.push(Statement::Break));
        }
    }

    /// Loops are left from the inside out, so the innermost guilty one keeps the blame.
    fn take_blame(&self, code: &mut Code<'_>, entered: Handle<Expression>, number: u32) {
        let (spent, culprit) = (
            code.load(self.globals.spent),
            code.load(self.globals.culprit),
        );
        let own = code.value(Expression::Binary {
            op: Op::Subtract,
            left: spent,
            right: entered,
        });
        let (condition, accept, reject) = (
            code.with_number(own, Op::Greater, self.budget / 2),
            code.number(number | GUILTY),
            code.number(number),
        );
        let blame = code.value(Expression::Select {
            condition,
            accept,
            reject,
        });
        let (left, right) = (
            code.with_number(spent, Op::Greater, self.budget),
            code.with_number(culprit, Op::Less, GUILTY),
        );
        let condition = code.value(Expression::Binary {
            op: Op::LogicalAnd,
            left,
            right,
        });
        let culprit = code.value(Expression::Select {
            condition,
            accept: blame,
            reject: culprit,
        });
        code.store(self.globals.culprit, culprit);
    }

    fn raise_alarm(&self, code: &mut Code<'_>, discards: bool) {
        let culprit = code.load(self.globals.culprit);
        let ran_out = code.with_number(culprit, Op::NotEqual, 0);
        code.when(ran_out, |code| {
            code.store(self.globals.alarm, culprit);
            if discards {
                code.push(Statement::Kill);
            }
        });
    }
}
