//! Recognises `for (var i = A; i < B; i += C)` with whole constants, where nothing else writes `i`.
//!
//! Float counters do not count: a number that is edited live must not change the verdict.

use naga::{
    BinaryOperator, Block, Expression, Function, Handle, Literal, LocalVariable, Module, Statement,
};

use crate::shader::ir::{functions, walk};

/// The most times that the loop with these blocks can run, if it is a counted one.
pub(super) fn most_iterations(
    module: &Module,
    function: &Function,
    body: &Block,
    continuing: &Block,
) -> Option<u64> {
    let test = Test::of(function, body)?;
    let increment = Increment::of(function, continuing, test.counter)?;
    let end = bounds(module, function, test.limit)?.most;
    let step = bounds(module, function, increment.amount)?.least;

    let last_step_overflows = end + step > i64::from(i32::MAX);
    if step < 1 || last_step_overflows {
        return None;
    }
    for block in [body, continuing] {
        if !other_writes(function, block, &increment).is_empty() {
            return None;
        }
    }

    let start = lowest_start(module, function, &increment)?;
    let iterations = (end - start) / step + 1;
    Some(iterations.max(0) as u64)
}

/// `if counter < limit {} else { break; }`, at the start of a loop's body.
struct Test {
    counter: Handle<LocalVariable>,
    limit: Handle<Expression>,
}

impl Test {
    fn of(function: &Function, body: &Block) -> Option<Test> {
        let first = body
            .iter()
            .find(|statement| !matches!(statement, Statement::Emit(_)))?;
        let Statement::If {
            condition,
            accept,
            reject,
        } = first
        else {
            return None;
        };
        let only_breaks = accept.is_empty() && matches!(reject[..], [Statement::Break]);
        if !only_breaks {
            return None;
        }

        let Expression::Binary {
            op: BinaryOperator::Less | BinaryOperator::LessEqual,
            left,
            right,
        } = function.expressions[*condition]
        else {
            return None;
        };
        Some(Test {
            counter: loaded_local(function, left)?,
            limit: right,
        })
    }
}

/// `counter = counter + amount`, at the end of a loop's continuing block.
struct Increment {
    counter: Handle<LocalVariable>,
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
            counter,
            amount: right,
            sum: value,
        })
    }
}

enum Write {
    Value(Handle<Expression>),
    /// A function is given a pointer to the counter.
    Unknown,
}

/// Whatever changes the counter in a block, but for the increment.
fn other_writes(function: &Function, block: &Block, increment: &Increment) -> Vec<Write> {
    let is_counter =
        |pointer: &Handle<Expression>| local_at(function, *pointer) == Some(increment.counter);
    let mut writes = Vec::new();
    walk(block, &mut |statement| match statement {
        Statement::Store { pointer, value } if is_counter(pointer) && *value != increment.sum => {
            writes.push(Write::Value(*value));
        }
        Statement::Call { arguments, .. } if arguments.iter().any(is_counter) => {
            writes.push(Write::Unknown);
        }
        _ => {}
    });
    writes
}

/// The least value that the function ever sets the counter to.
fn lowest_start(module: &Module, function: &Function, increment: &Increment) -> Option<i64> {
    let mut lowest = match function.local_variables[increment.counter].init {
        Some(initial) => bounds(module, function, initial)?.least,
        None => 0,
    };
    for write in other_writes(function, &function.body, increment) {
        let Write::Value(value) = write else {
            return None;
        };
        lowest = lowest.min(bounds(module, function, value)?.least);
    }
    Some(lowest)
}

/// The least and the most that an integer can be.
#[derive(Clone, Copy)]
struct Bounds {
    least: i64,
    most: i64,
}

/// Known for a constant, and for an argument that is always given constants.
fn bounds(module: &Module, function: &Function, integer: Handle<Expression>) -> Option<Bounds> {
    if let Expression::FunctionArgument(position) = function.expressions[integer] {
        return argument_bounds(module, function, position as usize);
    }
    let value = constant(module, function, integer)?;
    Some(Bounds {
        least: value,
        most: value,
    })
}

/// An argument that a caller only passes on is not followed further, which keeps this linear.
fn argument_bounds(module: &Module, callee: &Function, position: usize) -> Option<Bounds> {
    let mut given = Vec::new();
    for caller in functions(module) {
        walk(&caller.body, &mut |statement| {
            if let Statement::Call {
                function,
                arguments,
                ..
            } = statement
                && std::ptr::eq(&module.functions[*function], callee)
            {
                given.push(constant(module, caller, arguments[position]));
            }
        });
    }

    let constants: Vec<i64> = given.into_iter().collect::<Option<_>>()?;
    Some(Bounds {
        least: *constants.iter().min()?,
        most: *constants.iter().max()?,
    })
}

fn constant(module: &Module, function: &Function, integer: Handle<Expression>) -> Option<i64> {
    let expression = match &function.expressions[integer] {
        Expression::Constant(named) => &module.global_expressions[module.constants[*named].init],
        other => other,
    };
    match *expression {
        Expression::Literal(Literal::I32(number)) => Some(number.into()),
        Expression::Literal(Literal::U32(number)) => Some(number.into()),
        _ => None,
    }
}

fn loaded_local(function: &Function, value: Handle<Expression>) -> Option<Handle<LocalVariable>> {
    match function.expressions[value] {
        Expression::Load { pointer } => local_at(function, pointer),
        _ => None,
    }
}

fn local_at(function: &Function, pointer: Handle<Expression>) -> Option<Handle<LocalVariable>> {
    match function.expressions[pointer] {
        Expression::LocalVariable(local) => Some(local),
        _ => None,
    }
}
