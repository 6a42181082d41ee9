//! Finds the loops that might not end. A plain counted loop provably does, and needs no guard.

use naga::{
    BinaryOperator, Block, Expression, Function, Handle, Literal, LocalVariable, Module, Statement,
};

use super::ir::{functions, inner_blocks, walk};

/// A counted loop that runs more often than this, with those inside it, is as good as endless.
const MOST_TRUSTED_ITERATIONS: u64 = 1 << 20;

/// For each loop, in the order of [`walk`] over [`functions`]: its span if it needs a guard.
pub(super) fn doubtful_loops(module: &Module) -> Vec<Option<naga::Span>> {
    let mut survey = Survey {
        module,
        function_costs: Vec::new(),
        loops: Vec::new(),
    };
    for function in functions(module) {
        let cost = survey.cost(function, &function.body);
        survey.function_costs.push(cost);
    }
    survey.loops
}

struct Survey<'a> {
    module: &'a Module,
    function_costs: Vec<u64>,
    loops: Vec<Option<naga::Span>>,
}

impl Survey<'_> {
    /// The most iterations that a block's trusted loops can take.
    fn cost(&mut self, function: &Function, block: &Block) -> u64 {
        let mut total = 0_u64;
        for (statement, span) in block.span_iter() {
            let index = self.loops.len();
            if let Statement::Loop { .. } = statement {
                self.loops.push(None);
            }
            let inside = inner_blocks(statement)
                .into_iter()
                .fold(0_u64, |sum, inner| {
                    sum.saturating_add(self.cost(function, inner))
                });
            total = total.saturating_add(match statement {
                Statement::Call { function, .. } => self.function_costs[function.index()],
                Statement::Loop {
                    body, continuing, ..
                } => {
                    let cost = self
                        .trips(function, body, continuing)
                        .map(|trips| trips.saturating_mul(inside.saturating_add(1)));
                    cost.filter(|&cost| cost <= MOST_TRUSTED_ITERATIONS)
                        .unwrap_or_else(|| {
                            // Loops that came from SPIR-V have no span, but what is in them does.
                            self.loops[index] = Some(
                                Some(*span)
                                    .filter(naga::Span::is_defined)
                                    .or_else(|| first_span(body))
                                    .unwrap_or_default(),
                            );
                            0
                        })
                }
                _ => inside,
            });
        }
        total
    }

    /// For `for (var i = A; i < B; i += C)` with whole constants, where nothing else writes `i`.
    ///
    /// Float counters do not count: a number that is edited live must not change the verdict.
    fn trips(&self, function: &Function, body: &Block, continuing: &Block) -> Option<u64> {
        let Statement::If {
            condition,
            accept,
            reject,
        } = body
            .iter()
            .find(|statement| !matches!(statement, Statement::Emit(_)))?
        else {
            return None;
        };
        let Expression::Binary {
            op: BinaryOperator::Less | BinaryOperator::LessEqual,
            left,
            right,
        } = function.expressions[*condition]
        else {
            return None;
        };
        let (counter, end) = (
            loaded_local(function, left)?,
            self.whole(function, right)?.1,
        );
        let &Statement::Store {
            pointer,
            value: stepped,
        } = continuing.last()?
        else {
            return None;
        };
        let Expression::Binary {
            op: BinaryOperator::Add,
            left,
            right,
        } = function.expressions[stepped]
        else {
            return None;
        };
        let step = self.whole(function, right)?.0;
        let is_counter = |pointer: Handle<Expression>| {
            function.expressions[pointer] == Expression::LocalVariable(counter)
        };
        let has_the_form = accept.is_empty()
            && matches!(reject[..], [Statement::Break])
            && is_counter(pointer)
            && loaded_local(function, left) == Some(counter);
        // The last step must not overflow.
        if !has_the_form || step < 1 || end + step > i64::from(i32::MAX) {
            return None;
        }
        let writes = |block: &Block| {
            let mut values = Vec::new();
            walk(block, &mut |statement| match statement {
                Statement::Store { pointer, value }
                    if is_counter(*pointer) && *value != stepped =>
                {
                    values.push(Some(*value))
                }
                Statement::Call { arguments, .. } if arguments.iter().copied().any(is_counter) => {
                    values.push(None)
                }
                _ => {}
            });
            values
        };
        let first = function.local_variables[counter]
            .init
            .map_or(Some(0), |init| Some(self.whole(function, init)?.0))?;
        let start = writes(&function.body)
            .into_iter()
            .try_fold(first, |lowest, value| {
                Some(lowest.min(self.whole(function, value?)?.0))
            })?;
        (writes(body).is_empty() && writes(continuing).is_empty())
            .then(|| ((end - start) / step + 1).max(0) as u64)
    }

    /// The least and the most that an integer can be: a constant, or an argument that is always given constants.
    fn whole(&self, function: &Function, expression: Handle<Expression>) -> Option<(i64, i64)> {
        let literal = match function.expressions[expression] {
            Expression::Constant(constant) => {
                &self.module.global_expressions[self.module.constants[constant].init]
            }
            Expression::FunctionArgument(position) => {
                return self.argument(function, position as usize);
            }
            ref other => other,
        };
        match *literal {
            Expression::Literal(Literal::I32(number)) => Some((number.into(), number.into())),
            Expression::Literal(Literal::U32(number)) => Some((number.into(), number.into())),
            _ => None,
        }
    }

    fn argument(&self, callee: &Function, position: usize) -> Option<(i64, i64)> {
        let mut given = Vec::new();
        for caller in functions(self.module) {
            walk(&caller.body, &mut |statement| {
                if let Statement::Call {
                    function,
                    arguments,
                    ..
                } = statement
                    && std::ptr::eq(&self.module.functions[*function], callee)
                {
                    // One level only, which keeps this linear.
                    let is_passed_on = matches!(
                        caller.expressions[arguments[position]],
                        Expression::FunctionArgument(_)
                    );
                    given.push(if is_passed_on {
                        None
                    } else {
                        self.whole(caller, arguments[position])
                    });
                }
            });
        }
        given
            .into_iter()
            .reduce(|a, b| Some((a?.0.min(b?.0), a?.1.max(b?.1))))?
    }
}

fn loaded_local(
    function: &Function,
    expression: Handle<Expression>,
) -> Option<Handle<LocalVariable>> {
    let Expression::Load { pointer } = function.expressions[expression] else {
        return None;
    };
    if let Expression::LocalVariable(local) = function.expressions[pointer] {
        Some(local)
    } else {
        None
    }
}

fn first_span(block: &Block) -> Option<naga::Span> {
    block.span_iter().find_map(|(statement, span)| {
        Some(*span)
            .filter(naga::Span::is_defined)
            .or_else(|| inner_blocks(statement).into_iter().find_map(first_span))
    })
}
