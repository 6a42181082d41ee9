//! Gives loops a budget, so that one that does not end cannot hang the GPU.
//!
//! Every iteration of every loop is counted. A doubtful loop breaks once the count is over the
//! budget, and the invocation then writes the loop's number to a report that all invocations share.
//! Those that start later find the report written and have no budget at all. A pixel that ran out
//! is discarded, which leaves the last good one in place.

use naga::{
    AddressSpace, Arena, BinaryOperator as Op, Block, Expression, Function, GlobalVariable, Handle,
    Scalar, ShaderStage, Span, Statement, Type, TypeInner,
};

use super::{Finding, HostBuffer, HostContents, Instrument, Instrumentation, Rewritten};
use crate::shader::Shader;
use crate::shader::ir::{Code, add_global, add_type, inner_blocks_mut};

/// Marks a loop that took over half the budget by itself, and so is surely the cause.
const CERTAIN: u32 = 1 << 31;

pub(super) struct LoopGuard;

impl Instrument for LoopGuard {
    fn name(&self) -> &'static str {
        "loop guard"
    }

    fn is_optional(&self) -> bool {
        true
    }

    fn rewrite(
        &self,
        rewritten: &mut Rewritten,
        shader: &Shader,
        request: &Instrumentation,
    ) -> Result<bool, String> {
        let is_doubtful: Vec<bool> = shader.loops.iter().map(Option::is_some).collect();
        let Some(budget) = request.loop_budget else {
            return Ok(false);
        };
        if !is_doubtful.contains(&true) {
            return Ok(false);
        }

        let mut rewriter = Rewriter {
            variables: Variables::add(rewritten, request),
            budget,
            is_doubtful,
            loops_seen: 0,
        };
        for (_, function) in rewritten.module.functions.iter_mut() {
            rewriter.guard_function(function, None);
        }
        for entry in &mut rewritten.module.entry_points {
            // Where a vertex stage cannot write the report, its loops are cut short unreported.
            let can_report = entry.stage != ShaderStage::Vertex || request.vertex_can_write;
            rewriter.guard_function(&mut entry.function, can_report.then_some(entry.stage));
        }

        rewritten.additions.loops_end = true;
        rewritten.additions.discards_failed_pixels = true;
        Ok(true)
    }
}

/// The report holds a loop's number, counted from 1.
fn read_report(word: u32) -> Option<Finding> {
    let index = ((word & !CERTAIN) as usize).checked_sub(1)?;
    Some(Finding::EndlessLoop { index })
}

struct Variables {
    report: Handle<GlobalVariable>,
    /// The iterations of this invocation so far.
    spent: Handle<GlobalVariable>,
    /// What this invocation will write to the report, or 0.
    blamed: Handle<GlobalVariable>,
}

impl Variables {
    fn add(rewritten: &mut Rewritten, request: &Instrumentation) -> Variables {
        let word = add_type(&mut rewritten.module, TypeInner::Scalar(Scalar::U32));
        let report = HostBuffer {
            label: "loop report",
            contents: HostContents::Report(read_report),
            in_vertex: request.vertex_can_write,
        };
        Variables {
            report: rewritten.add_buffer(word, report),
            spent: add_global(&mut rewritten.module, word, AddressSpace::Private, None),
            blamed: add_global(&mut rewritten.module, word, AddressSpace::Private, None),
        }
    }
}

/// The function that is being rewritten.
#[derive(Clone, Copy)]
struct Enclosing {
    result: Option<Handle<Type>>,
    /// Set for an entry point that can write the report.
    reporting_stage: Option<ShaderStage>,
}

struct Rewriter {
    variables: Variables,
    budget: u32,
    is_doubtful: Vec<bool>,
    loops_seen: usize,
}

impl Rewriter {
    fn guard_function(&mut self, function: &mut Function, reporting_stage: Option<ShaderStage>) {
        let enclosing = Enclosing {
            result: function.result.as_ref().map(|result| result.ty),
            reporting_stage,
        };
        // A loop that could only be left by `return` can also be left by the guard's `break`.
        if !matches!(function.body.last(), Some(Statement::Return { .. })) {
            function
                .body
                .push(Statement::Return { value: None }, Span::UNDEFINED);
        }
        self.guard_block(&mut function.body, &mut function.expressions, enclosing);

        if reporting_stage.is_some() {
            let mut code = Code::new(&mut function.expressions);
            self.start_from_report(&mut code);
            code.prepend_to(&mut function.body);
        }
    }

    fn guard_block(
        &mut self,
        block: &mut Block,
        expressions: &mut Arena<Expression>,
        enclosing: Enclosing,
    ) {
        for (mut statement, span) in std::mem::take(block).span_into_iter() {
            let loop_index = self.loops_seen;
            let is_loop = matches!(statement, Statement::Loop { .. });
            if is_loop {
                self.loops_seen += 1;
            }
            let is_doubtful = is_loop && self.is_doubtful[loop_index];

            for inner in inner_blocks_mut(&mut statement) {
                self.guard_block(inner, expressions, enclosing);
            }
            if let Statement::Loop { body, .. } = &mut statement {
                let mut code = Code::new(expressions);
                self.count_iteration(&mut code, is_doubtful);
                code.prepend_to(body);
            }

            let mut code = Code::new(expressions);
            if is_doubtful {
                let spent_before = code.load(self.variables.spent);
                code.block.push(statement, span);
                self.blame_if_over(&mut code, spent_before, loop_index);
            } else {
                self.prepare_exit(&mut code, &mut statement, enclosing);
                code.block.push(statement, span);
            }
            block.append(&mut code.block);
        }
    }

    /// With the report written, all is spent from the start, and the blame stays where it is.
    fn start_from_report(&self, code: &mut Code<'_>) {
        let report = code.load(self.variables.report);
        let is_written = code.with_number(report, Op::NotEqual, 0);
        let budget = code.number(self.budget);
        let zero = code.number(0);

        let spent = code.choose(is_written, budget, zero);
        code.store(self.variables.spent, spent);

        let certain = code.with_number(report, Op::InclusiveOr, CERTAIN);
        let blamed = code.choose(is_written, certain, zero);
        code.store(self.variables.blamed, blamed);
    }

    fn count_iteration(&self, code: &mut Code<'_>, may_break: bool) {
        let before = code.load(self.variables.spent);
        let spent = code.with_number(before, Op::Add, 1);
        code.store(self.variables.spent, spent);
        if may_break {
            let is_over = code.with_number(spent, Op::Greater, self.budget);
            code.when(is_over, |code| code.push(Statement::Break));
        }
    }

    /// Loops are left from the inside out, so the innermost certain one keeps the blame.
    fn blame_if_over(&self, code: &mut Code<'_>, spent_before: Handle<Expression>, index: usize) {
        let number = index as u32 + 1;
        let spent = code.load(self.variables.spent);
        let earlier_blame = code.load(self.variables.blamed);

        let own_share = code.binary(spent, Op::Subtract, spent_before);
        let is_certain = code.with_number(own_share, Op::Greater, self.budget / 2);
        let certain = code.number(number | CERTAIN);
        let uncertain = code.number(number);
        let own_blame = code.choose(is_certain, certain, uncertain);

        let is_over = code.with_number(spent, Op::Greater, self.budget);
        let is_open = code.with_number(earlier_blame, Op::Less, CERTAIN);
        let takes_blame = code.binary(is_over, Op::LogicalAnd, is_open);
        let blamed = code.choose(takes_blame, own_blame, earlier_blame);
        code.store(self.variables.blamed, blamed);
    }

    /// Writes the report before a statement that ends the invocation.
    fn prepare_exit(&self, code: &mut Code<'_>, statement: &mut Statement, enclosing: Enclosing) {
        match statement {
            Statement::Kill => self.write_report(code, false),
            Statement::Return { value } => {
                if value.is_none()
                    && let Some(ty) = enclosing.result
                {
                    *value = Some(code.value(Expression::ZeroValue(ty)));
                }
                if let Some(stage) = enclosing.reporting_stage {
                    self.write_report(code, stage == ShaderStage::Fragment);
                }
            }
            _ => {}
        }
    }

    fn write_report(&self, code: &mut Code<'_>, discards: bool) {
        let blamed = code.load(self.variables.blamed);
        let ran_out = code.with_number(blamed, Op::NotEqual, 0);
        code.when(ran_out, |code| {
            code.store(self.variables.report, blamed);
            if discards {
                code.push(Statement::Kill);
            }
        });
    }
}
