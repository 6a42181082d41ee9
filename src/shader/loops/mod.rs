//! Finds the loops that might not end, so that only those pay for a guard.
//!
//! [`doubtful_loops`] trusts a loop if it is plainly counted and short enough, together with the
//! loops inside it. It proves nothing cleverer: to doubt an honest loop costs only a little speed.

mod counted;

use naga::{Block, Function, Module, Span, Statement};

use super::ir::{functions, inner_blocks};

/// A counted loop that runs more often than this, with those inside it, is as good as endless.
const MOST_TRUSTED_ITERATIONS: u64 = 1 << 20;

/// For each loop, in the order of `ir::walk` over [`functions`]: its span if it needs a guard.
pub(super) fn doubtful_loops(module: &Module) -> Vec<Option<Span>> {
    let mut survey = Survey {
        module,
        function_costs: Vec::new(),
        loops: Vec::new(),
    };
    for function in functions(module) {
        let cost = survey.block_cost(function, &function.body);
        survey.function_costs.push(cost);
    }
    survey.loops
}

/// The cost of some code is the most iterations that its trusted loops can take.
struct Survey<'a> {
    module: &'a Module,
    /// Callees come before their callers, so the cost of a call is always known.
    function_costs: Vec<u64>,
    loops: Vec<Option<Span>>,
}

impl Survey<'_> {
    fn block_cost(&mut self, function: &Function, block: &Block) -> u64 {
        let mut total = 0_u64;
        for (statement, span) in block.span_iter() {
            let cost = match statement {
                Statement::Call {
                    function: callee, ..
                } => self.function_costs[callee.index()],
                Statement::Loop {
                    body, continuing, ..
                } => self.loop_cost(function, body, continuing, *span),
                _ => self.cost_of_all(function, &inner_blocks(statement)),
            };
            total = total.saturating_add(cost);
        }
        total
    }

    fn cost_of_all(&mut self, function: &Function, blocks: &[&Block]) -> u64 {
        let mut total = 0_u64;
        for block in blocks {
            total = total.saturating_add(self.block_cost(function, block));
        }
        total
    }

    /// Records the verdict on a loop. A doubtful one costs nothing, since the guard bounds it.
    fn loop_cost(
        &mut self,
        function: &Function,
        body: &Block,
        continuing: &Block,
        span: Span,
    ) -> u64 {
        // A loop is listed before those inside it, but judged after them.
        let index = self.loops.len();
        self.loops.push(None);
        let inner_cost = self.cost_of_all(function, &[body, continuing]);

        if let Some(iterations) = counted::most_iterations(self.module, function, body, continuing)
        {
            let cost = iterations.saturating_mul(inner_cost.saturating_add(1));
            if cost <= MOST_TRUSTED_ITERATIONS {
                return cost;
            }
        }

        // Loops that came from SPIR-V have no span, but what is in them does.
        let span = if span.is_defined() {
            span
        } else {
            first_span(body).unwrap_or_default()
        };
        self.loops[index] = Some(span);
        0
    }
}

fn first_span(block: &Block) -> Option<Span> {
    for (statement, span) in block.span_iter() {
        if span.is_defined() {
            return Some(*span);
        }
        if let Some(inner) = inner_blocks(statement).into_iter().find_map(first_span) {
            return Some(inner);
        }
    }
    None
}
