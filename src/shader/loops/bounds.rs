//! What is known of a function's integers. It is gathered once, however many loops ask.

use std::collections::HashMap;

use naga::{Block, Expression, Function, Handle, Literal, LocalVariable, Module, Statement};

use crate::shader::ir::{functions, walk};

/// The least and the most that an integer can be.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub least: i64,
    pub most: i64,
}

impl Bounds {
    fn exactly(value: i64) -> Bounds {
        Bounds {
            least: value,
            most: value,
        }
    }

    /// `None` is any value.
    fn union(first: Option<Bounds>, second: Option<Bounds>) -> Option<Bounds> {
        Some(Bounds {
            least: first?.least.min(second?.least),
            most: first?.most.max(second?.most),
        })
    }
}

/// By function and position. Known for an argument that is always given constants; one that a
/// caller only passes on is not followed further.
pub(super) struct ArgumentBounds(HashMap<usize, Vec<Option<Bounds>>>);

impl ArgumentBounds {
    pub fn of(module: &Module) -> ArgumentBounds {
        let mut by_callee = HashMap::new();
        for caller in functions(module) {
            walk(&caller.body, &mut |statement| {
                let Statement::Call {
                    function,
                    arguments,
                    ..
                } = statement
                else {
                    return;
                };
                let given: Vec<Option<Bounds>> = arguments
                    .iter()
                    .map(|&argument| constant(module, caller, argument))
                    .collect();
                let known = by_callee.entry(function.index()).or_insert(given.clone());
                for (known, given) in known.iter_mut().zip(given) {
                    *known = Bounds::union(*known, given);
                }
            });
        }
        ArgumentBounds(by_callee)
    }

    /// Empty for a function that nothing calls.
    pub fn of_function(&self, index: usize) -> &[Option<Bounds>] {
        self.0.get(&index).map_or(&[], Vec::as_slice)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Write {
    Value(Handle<Expression>),
    /// A function is given a pointer to the variable.
    Unknown,
}

/// All that a function does to one of its variables.
#[derive(Default)]
struct Writes {
    /// Of the values whose bounds are known.
    lowest: Option<i64>,
    others: Vec<Write>,
}

pub(super) struct Integers<'a> {
    module: &'a Module,
    function: &'a Function,
    arguments: &'a [Option<Bounds>],
    writes: HashMap<Handle<LocalVariable>, Writes>,
}

impl<'a> Integers<'a> {
    pub fn of(
        module: &'a Module,
        function: &'a Function,
        arguments: &'a [Option<Bounds>],
    ) -> Integers<'a> {
        let mut integers = Integers {
            module,
            function,
            arguments,
            writes: HashMap::new(),
        };
        for (local, write) in writes_in(function, &function.body) {
            let bounds = match write {
                Write::Value(value) => integers.bounds(value),
                Write::Unknown => None,
            };
            let writes = integers.writes.entry(local).or_default();
            match bounds {
                Some(Bounds { least, .. }) => {
                    writes.lowest = Some(writes.lowest.unwrap_or(least).min(least));
                }
                None => writes.others.push(write),
            }
        }
        integers
    }

    pub fn bounds(&self, integer: Handle<Expression>) -> Option<Bounds> {
        match self.function.expressions[integer] {
            Expression::FunctionArgument(position) => *self.arguments.get(position as usize)?,
            _ => constant(self.module, self.function, integer),
        }
    }

    /// The least value that a counter is ever set to, if `increment` is all else that writes it.
    pub fn lowest_start(&self, counter: Handle<LocalVariable>, increment: Write) -> Option<i64> {
        let initial = match self.function.local_variables[counter].init {
            Some(initial) => self.bounds(initial)?.least,
            None => 0,
        };
        let writes = self.writes.get(&counter)?;
        if writes.others != [increment] {
            return None;
        }
        Some(writes.lowest.unwrap_or(initial).min(initial))
    }
}

/// Whatever changes a whole local variable in a block.
pub(super) fn writes_in(function: &Function, block: &Block) -> Vec<(Handle<LocalVariable>, Write)> {
    let mut writes = Vec::new();
    walk(block, &mut |statement| match statement {
        Statement::Store { pointer, value } => {
            if let Some(local) = local_at(function, *pointer) {
                writes.push((local, Write::Value(*value)));
            }
        }
        Statement::Call { arguments, .. } => {
            for &argument in arguments {
                if let Some(local) = local_at(function, argument) {
                    writes.push((local, Write::Unknown));
                }
            }
        }
        _ => {}
    });
    writes
}

pub(super) fn local_at(
    function: &Function,
    pointer: Handle<Expression>,
) -> Option<Handle<LocalVariable>> {
    match function.expressions[pointer] {
        Expression::LocalVariable(local) => Some(local),
        _ => None,
    }
}

fn constant(module: &Module, function: &Function, integer: Handle<Expression>) -> Option<Bounds> {
    let expression = match &function.expressions[integer] {
        Expression::Constant(named) => &module.global_expressions[module.constants[*named].init],
        other => other,
    };
    match *expression {
        Expression::Literal(Literal::I32(number)) => Some(Bounds::exactly(number.into())),
        Expression::Literal(Literal::U32(number)) => Some(Bounds::exactly(number.into())),
        _ => None,
    }
}
