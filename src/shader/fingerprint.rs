//! Hashes of what a module computes. Names, comments and places in the text do not count.

use std::fmt::{self, Write};
use std::hash::{DefaultHasher, Hasher};

use naga::{Arena, Block, Expression, Function, Module, Statement, TypeInner};

use super::floats::as_float;

/// naga's IR has no `Hash`, but its `Debug` form is complete.
struct DebugHasher(DefaultHasher);

impl Write for DebugHasher {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write(text.as_bytes());
        Ok(())
    }
}

impl DebugHasher {
    fn add(&mut self, value: impl fmt::Debug) {
        write!(self, "{value:?};").ok();
    }

    fn add_function(&mut self, function: &Function) {
        function
            .arguments
            .iter()
            .for_each(|argument| self.add((argument.ty, &argument.binding)));
        function
            .local_variables
            .iter()
            .for_each(|(_, local)| self.add((local.ty, local.init)));
        self.add(&function.result);
        self.add_expressions(&function.expressions);
        self.add_block(&function.body);
    }

    fn add_expressions(&mut self, expressions: &Arena<Expression>) {
        expressions.iter().for_each(|(_, expression)| {
            self.add(Some(expression).filter(|expression| as_float(expression).is_none()))
        });
    }

    fn add_block(&mut self, block: &Block) {
        for statement in block {
            match statement {
                // Where one run of expressions ends and the next begins depends on `let` names.
                Statement::Emit(range) => range.clone().for_each(|expression| self.add(expression)),
                Statement::Block(inner) => self.add_block(inner),
                Statement::If {
                    condition,
                    accept,
                    reject,
                } => {
                    self.add(("if", condition));
                    self.add_block(accept);
                    self.add_block(reject);
                }
                Statement::Loop {
                    body,
                    continuing,
                    break_if,
                } => {
                    self.add(("loop", break_if));
                    self.add_block(body);
                    self.add_block(continuing);
                }
                Statement::Switch { selector, cases } => {
                    self.add(("switch", selector));
                    for case in cases {
                        self.add((case.value, case.fall_through));
                        self.add_block(&case.body);
                    }
                }
                plain => self.add(plain),
            }
        }
        self.add("end");
    }
}

pub(super) fn fingerprint(shape: u64, literals: &[f32]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write_u64(shape);
    hasher.write(bytemuck::cast_slice(literals));
    hasher.finish()
}

/// Leaves out the values of float literals.
pub(super) fn shape(module: &Module) -> u64 {
    let mut hasher = DebugHasher(DefaultHasher::new());
    for (_, ty) in module.types.iter() {
        match &ty.inner {
            TypeInner::Struct { members, span } => {
                members
                    .iter()
                    .for_each(|member| hasher.add((member.ty, &member.binding, member.offset)));
                hasher.add(span);
            }
            other => hasher.add(other),
        }
    }
    module
        .constants
        .iter()
        .for_each(|(_, constant)| hasher.add((constant.ty, constant.init)));
    module
        .overrides
        .iter()
        .for_each(|(_, constant)| hasher.add((constant.ty, constant.init)));
    for (_, global) in module.global_variables.iter() {
        hasher.add((
            global.space,
            &global.binding,
            global.ty,
            global.init,
            global.memory_decorations,
        ));
    }
    hasher.add_expressions(&module.global_expressions);
    module
        .functions
        .iter()
        .for_each(|(_, function)| hasher.add_function(function));
    for entry in &module.entry_points {
        hasher.add((
            entry.stage,
            entry.workgroup_size,
            entry.workgroup_size_overrides,
            entry.early_depth_test,
        ));
        hasher.add_function(&entry.function);
    }
    hasher.0.finish()
}
