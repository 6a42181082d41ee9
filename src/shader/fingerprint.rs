//! Hashes of what a module computes. Names, comments and places in the text do not count.

use std::fmt::{self, Write};
use std::hash::{DefaultHasher, Hasher};

use naga::{
    Arena, Block, EntryPoint, Expression, Function, GlobalVariable, Module, Statement, TypeInner,
};

use super::floats::as_float;

/// Covers all that a module computes, given its [`shape`] and its float literals.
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
        hasher.add_type(&ty.inner);
    }
    for (_, constant) in module.constants.iter() {
        hasher.add((constant.ty, constant.init));
    }
    for (_, constant) in module.overrides.iter() {
        hasher.add((constant.ty, constant.init));
    }
    for (_, global) in module.global_variables.iter() {
        hasher.add_global(global);
    }
    hasher.add_expressions(&module.global_expressions);
    for (_, function) in module.functions.iter() {
        hasher.add_function(function);
    }
    for entry in &module.entry_points {
        hasher.add_entry_point(entry);
    }
    hasher.0.finish()
}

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

    fn add_type(&mut self, ty: &TypeInner) {
        let TypeInner::Struct { members, span } = ty else {
            self.add(ty);
            return;
        };
        for member in members {
            self.add((member.ty, &member.binding, member.offset));
        }
        self.add(span);
    }

    fn add_global(&mut self, global: &GlobalVariable) {
        self.add(global.space);
        self.add(global.binding);
        self.add(global.ty);
        self.add(global.init);
        self.add(global.memory_decorations);
    }

    fn add_entry_point(&mut self, entry: &EntryPoint) {
        self.add(entry.stage);
        self.add(entry.workgroup_size);
        self.add(entry.workgroup_size_overrides);
        self.add(entry.early_depth_test);
        self.add_function(&entry.function);
    }

    fn add_function(&mut self, function: &Function) {
        for argument in &function.arguments {
            self.add((argument.ty, &argument.binding));
        }
        for (_, local) in function.local_variables.iter() {
            self.add((local.ty, local.init));
        }
        self.add(&function.result);
        self.add_expressions(&function.expressions);
        self.add_block(&function.body);
    }

    fn add_expressions(&mut self, expressions: &Arena<Expression>) {
        for (_, expression) in expressions.iter() {
            if as_float(expression).is_some() {
                self.add("float");
            } else {
                self.add(expression);
            }
        }
    }

    fn add_block(&mut self, block: &Block) {
        for statement in block {
            match statement {
                // Where one run of expressions ends and the next begins depends on `let` names.
                Statement::Emit(range) => {
                    for expression in range.clone() {
                        self.add(expression);
                    }
                }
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
