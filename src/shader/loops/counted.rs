//! Recognises `for (var i = A; i < B; i += C)` with whole constants, where nothing else writes `i`.
//!
//! Float counters do not count: a number that is edited live must not change the verdict.

use naga::{
    BinaryOperator, Block, Expression, Function, Handle, Literal, LocalVariable, Statement,
};

use super::bounds::{Integers, Write, local_at, writes_in};

/// The most times that the loop with these blocks can test its condition, if it is a counted one.
pub(super) fn most_iterations(
    function: &Function,
    integers: &Integers<'_>,
    body: &Block,
    continuing: &Block,
) -> Option<u64> {
    let test = Test::of(function, body)?;
    let increment = Increment::of(function, continuing, test.counter)?;
    let limit = integers.bounds(test.limit)?.most;
    let step = integers.bounds(increment.amount)?.least;

    let last_step_overflows = limit + step > i64::from(i32::MAX);
    if step < 1 || last_step_overflows {
        return None;
    }
    let own_write = Write::Value(increment.sum);
    for block in [body, continuing] {
        let is_other_write = |&(local, write)| local == test.counter && write != own_write;
        if writes_in(function, block).iter().any(is_other_write) {
            return None;
        }
    }

    let start = integers.lowest_start(test.counter, own_write)?;
    let end = if test.includes_limit {
        limit + 1
    } else {
        limit
    };
    let distance = (end - start).max(0) as u64;
    Some(distance.div_ceil(step as u64) + 1)
}

/// `counter < limit` at the start of a loop's body, which leaves the loop when it is false.
struct Test {
    counter: Handle<LocalVariable>,
    limit: Handle<Expression>,
    includes_limit: bool,
}

impl Test {
    fn of(function: &Function, body: &Block) -> Option<Test> {
        let condition = condition_that_must_hold(function, body)?;
        let Expression::Binary {
            op: op @ (BinaryOperator::Less | BinaryOperator::LessEqual),
            left,
            right,
        } = function.expressions[condition]
        else {
            return None;
        };
        Some(Test {
            counter: loaded_local(function, left)?,
            limit: right,
            includes_limit: op == BinaryOperator::LessEqual,
        })
    }
}

/// The `A` of a loop's condition `A`, or `A && B && …`.
///
/// naga writes `A && B` as `if A { both = B; } else { both = false; }`, and then reads `both`.
fn condition_that_must_hold(function: &Function, body: &Block) -> Option<Handle<Expression>> {
    let mut first = None;
    // The variable that the last `if` has made false, where the first condition is.
    let mut false_variable = None;
    // Reads of it since then.
    let mut fresh_reads = Vec::new();
    for statement in body {
        if let Statement::Emit(range) = statement {
            let reads_it = |&read: &_| {
                false_variable.is_some() && loaded_local(function, read) == false_variable
            };
            fresh_reads.extend(range.clone().filter(reads_it));
            continue;
        }
        let Statement::If {
            condition, reject, ..
        } = statement
        else {
            return None;
        };
        let first = *first.get_or_insert(*condition);
        if *condition != first && !fresh_reads.contains(condition) {
            return None;
        }
        match reject[..] {
            [Statement::Break] => return Some(first),
            [Statement::Store { pointer, value }] if is_false(function, value) => {
                false_variable = local_at(function, pointer);
                fresh_reads.clear();
            }
            _ => return None,
        }
    }
    None
}

fn is_false(function: &Function, value: Handle<Expression>) -> bool {
    function.expressions[value] == Expression::Literal(Literal::Bool(false))
}

/// `counter = counter + amount`, at the end of a loop's continuing block.
struct Increment {
    amount: Handle<Expression>,
    sum: Handle<Expression>,
}

impl Increment {
    fn of(
        function: &Function,
        continuing: &Block,
        counter: Handle<LocalVariable>,
    ) -> Option<Increment> {
        let &Statement::Store { pointer, value } = continuing.last()? else {
            return None;
        };
        let Expression::Binary {
            op: BinaryOperator::Add,
            left,
            right,
        } = function.expressions[value]
        else {
            return None;
        };

        let writes_counter = local_at(function, pointer) == Some(counter);
        let reads_counter = loaded_local(function, left) == Some(counter);
        if !writes_counter || !reads_counter {
            return None;
        }
        Some(Increment {
            amount: right,
            sum: value,
        })
    }
}

fn loaded_local(function: &Function, value: Handle<Expression>) -> Option<Handle<LocalVariable>> {
    match function.expressions[value] {
        Expression::Load { pointer } => local_at(function, pointer),
        _ => None,
    }
}
