//! Finds how often each loop can run, so that only shaders that need a guard pay for one.
//!
//! [`survey`] trusts a loop if it is plainly counted and short enough, together with the loops
//! inside it. It proves nothing cleverer: to doubt an honest loop costs only a little speed.

mod bounds;
mod counted;
#[cfg(test)]
mod tests;

use naga::{Block, Function, Module, Statement};

use super::compile::SourceMap;
use super::ir::{functions, inner_blocks};
use crate::files::Span;
use bounds::{ArgumentBounds, Integers};

/// A counted loop that runs more often than this, with those inside it, is as good as endless.
const MOST_TRUSTED_ITERATIONS: u64 = 1_200_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Loops {
    /// In the order of `ir::walk` over [`functions`].
    pub each: Vec<Loop>,
    /// The most iterations that one invocation can take outside doubtful loops.
    pub counted_iterations: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub span: Span,
    /// With those of the counted loops inside it. `None` for a doubtful loop, which might not end.
    pub most_iterations: Option<u64>,
}

impl Loops {
    pub fn any_is_doubtful(&self) -> bool {
        self.each
            .iter()
            .any(|found| found.most_iterations.is_none())
    }
}

pub(super) fn survey(module: &Module, source_map: &dyn SourceMap) -> Loops {
    let arguments = ArgumentBounds::of(module);
    let mut each = Vec::new();
    let mut function_costs = Vec::new();
    for (index, function) in functions(module).enumerate() {
        let mut survey = Survey {
            function,
            integers: Integers::of(module, function, arguments.of_function(index)),
            function_costs: &function_costs,
            source_map,
            loops: &mut each,
        };
        let cost = survey.block_cost(&function.body);
        function_costs.push(cost);
    }
    let counted_iterations = function_costs
        .into_iter()
        .skip(module.functions.len())
        .max();
    Loops {
        each,
        counted_iterations: counted_iterations.unwrap_or(0),
    }
}

/// Of one function. The cost of some code is the most iterations that its trusted loops can take,
/// where the last test of a loop's condition counts as one.
struct Survey<'a> {
    function: &'a Function,
    integers: Integers<'a>,
    /// Callees come before their callers, so the cost of a call is always known.
    function_costs: &'a [u64],
    source_map: &'a dyn SourceMap,
    loops: &'a mut Vec<Loop>,
}

impl Survey<'_> {
    fn block_cost(&mut self, block: &Block) -> u64 {
        let mut total = 0_u64;
        for (statement, span) in block.span_iter() {
            let cost = match statement {
                Statement::Call { function, .. } => self.function_costs[function.index()],
                Statement::Loop {
                    body, continuing, ..
                } => self.loop_cost(body, continuing, *span),
                _ => self.cost_of_all(&inner_blocks(statement)),
            };
            total = total.saturating_add(cost);
        }
        total
    }

    fn cost_of_all(&mut self, blocks: &[&Block]) -> u64 {
        let mut total = 0_u64;
        for block in blocks {
            total = total.saturating_add(self.block_cost(block));
        }
        total
    }

    /// Records the verdict on a loop. A doubtful one costs nothing, since the guard bounds it.
    fn loop_cost(&mut self, body: &Block, continuing: &Block, span: naga::Span) -> u64 {
        // Loops that came from SPIR-V have no span, but what is in them does.
        let span = if span.is_defined() {
            span
        } else {
            first_span(body).unwrap_or_default()
        };

        // A loop is listed before those inside it, but judged after them.
        let index = self.loops.len();
        self.loops.push(Loop {
            span: self.source_map.loop_keyword(span),
            most_iterations: None,
        });
        let inner_cost = self.cost_of_all(&[body, continuing]);

        let own = counted::most_iterations(self.function, &self.integers, body, continuing);
        let Some(own) = own else {
            return 0;
        };
        let cost = own.saturating_mul(inner_cost.saturating_add(1));
        if cost > MOST_TRUSTED_ITERATIONS {
            return 0;
        }
        self.loops[index].most_iterations = Some(cost);
        cost
    }
}

fn first_span(block: &Block) -> Option<naga::Span> {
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
