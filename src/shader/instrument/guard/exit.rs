//! What the guard adds around an entry point: reading the report first, and writing it last.

use naga::{
    Arena, BinaryOperator as Op, Block, EntryPoint, Expression, Function, Handle, ShaderStage,
    Span, Statement,
};

use super::{ENDED_BY_DRIVER, Guard};
use crate::shader::ir::Code;

/// More than any budget, with room to count on.
const OUT_OF_REACH: u32 = 1 << 31;
/// How often the test loop runs on a driver that still runs loops.
const LAPS: u32 = 4;
/// Such a driver counts for this many invocations together.
const LANES: u32 = 8;

impl Guard {
    /// Makes the entry point call its own body, so that there is one way out, outside all loops.
    pub(super) fn wrap(&self, entry: &mut EntryPoint, functions: &mut Arena<Function>) {
        let mut body = std::mem::take(&mut entry.function);
        entry.function.name = body.name.take();
        entry.function.arguments = body.arguments.clone();
        entry.function.result = body.result.clone();
        for argument in &mut body.arguments {
            argument.binding = None;
        }
        if let Some(result) = &mut body.result {
            result.binding = None;
        }
        let body = functions.append(body, Span::UNDEFINED);

        let wrapper = &mut entry.function;
        let mut code = Code::new(&mut wrapper.expressions);
        self.start_from_report(&mut code);
        let mut arguments = Vec::new();
        for position in 0..wrapper.arguments.len() as u32 {
            arguments.push(code.value(Expression::FunctionArgument(position)));
        }
        let mut result = None;
        if wrapper.result.is_some() {
            result = Some(code.value(Expression::CallResult(body)));
        }
        code.push(Statement::Call {
            function: body,
            arguments,
            result,
        });
        self.report_if_ran_out(&mut code, entry.stage == ShaderStage::Fragment);
        code.push(Statement::Return { value: result });
        wrapper.body = code.block;
    }

    /// With the report written, all is spent from the start, and the blame stays where it is.
    fn start_from_report(&self, code: &mut Code<'_>) {
        // Many short loops can run out together, with none of them a suspect.
        let first_checked = self.is_checked.iter().position(|&is_checked| is_checked);
        let fallback = code.number(first_checked.unwrap_or(0) as u32 + 1);
        code.store(self.suspect.number, fallback);

        let report = code.load(self.report);
        let is_written = code.with_number(report, Op::NotEqual, 0);
        let over_budget = code.number(self.budget + 1);
        let never = code.number(u32::MAX);
        let out_of_reach = code.number(OUT_OF_REACH);
        code.store_if(is_written, self.spent, over_budget);
        code.store_if(is_written, self.suspect.number, report);
        code.store_if(is_written, self.suspect.start, never);
        code.store_if(is_written, self.suspect.share, out_of_reach);
    }

    pub(super) fn report_if_ran_out(&self, code: &mut Code<'_>, discards: bool) {
        let spent = code.load(self.spent);
        let suspect = code.load(self.suspect.number);
        let mut ran_out = code.with_number(spent, Op::Greater, self.budget);
        code.when(ran_out, |code| code.store(self.report, suspect));

        if let Some(limit) = self.driver_limit {
            let was_ended = self.has_driver_ended_loops(code);
            let is_within_budget = code.with_number(spent, Op::LessEqual, self.budget);
            let is_drivers_doing = code.binary(was_ended, Op::LogicalAnd, is_within_budget);
            code.when(is_drivers_doing, |code| self.report_driver(code, limit));
            ran_out = code.binary(ran_out, Op::LogicalOr, was_ended);
        }
        if discards {
            code.when(ran_out, |code| code.push(Statement::Kill));
        }
    }

    /// Mesa's software driver counts for several pixels at once, and not in loops that it has
    /// unrolled, so no count of ours can tell. But past its limit it runs every loop only once,
    /// which a short loop of ours can see.
    fn has_driver_ended_loops(&self, code: &mut Code<'_>) -> Handle<Expression> {
        // A bound that the compiler cannot know keeps it from unrolling this one.
        let unknown = code.load(self.report);
        let zero_or_one = code.with_number(unknown, Op::And, 1);
        let bound = code.with_number(zero_or_one, Op::Add, LAPS);
        let zero = code.number(0);
        code.store(self.laps, zero);

        let body = code.nested(|code| {
            let before = code.load(self.laps);
            let laps = code.with_number(before, Op::Add, 1);
            code.store(self.laps, laps);
            let is_done = code.binary(laps, Op::GreaterEqual, bound);
            code.when(is_done, |code| code.push(Statement::Break));
        });
        code.push(Statement::Loop {
            body,
            continuing: Block::new(),
            break_if: None,
        });

        let laps = code.load(self.laps);
        code.with_number(laps, Op::Less, LAPS)
    }

    /// Neighbours run out together, and one that did much of the looping knows best what to blame.
    fn report_driver(&self, code: &mut Code<'_>, limit: u32) {
        let suspect = code.load(self.suspect.number);
        let word = code.with_number(suspect, Op::InclusiveOr, ENDED_BY_DRIVER);

        let report = code.load(self.report);
        let is_first = code.with_number(report, Op::Equal, 0);
        code.when(is_first, |code| code.store(self.report, word));

        let spent = code.load(self.spent);
        let did_much = code.with_number(spent, Op::Greater, limit / LANES);
        code.when(did_much, |code| code.store(self.report, word));
    }
}
