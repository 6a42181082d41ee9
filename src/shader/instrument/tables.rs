//! Moves large tables of constants, such as fonts and meshes, from variables into buffers.
//!
//! Left in a variable, a table is filled anew by every pixel, and a driver can take minutes to compile that.

use std::collections::HashMap;

use naga::{AddressSpace, Arena, ArraySize, Block, Expression, Function, Handle, Literal, Module};
use naga::{Statement, StorageAccess, Type, TypeInner};

use crate::shader::ir::{add_global, functions, functions_mut, inner_blocks, walk_mut};

/// Of the first table; the others follow.
pub(crate) const FIRST_TABLE_BINDING: u32 = 2;
const FEWEST_NUMBERS: usize = 256;
/// A stage has eight storage buffers, and the shader needs some itself.
const MOST_TABLES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Variable {
    /// With its function's place in [`functions`].
    Local(usize, Handle<naga::LocalVariable>),
    Private(Handle<naga::GlobalVariable>),
}

/// A variable of an array type, for as long as it looks constant.
struct Candidate {
    ty: Handle<Type>,
    numbers: Option<Vec<u32>>,
}

/// Returns each table's bytes, in the order of their bindings.
pub(crate) fn move_tables(module: &mut Module) -> Vec<Vec<u8>> {
    let found = constant_arrays(module);
    let mut tables: Vec<&(Handle<Type>, Vec<u32>)> = found.values().collect();
    tables.sort_by(|a, b| (b.1.len(), b).cmp(&(a.1.len(), a)));
    tables.dedup();
    tables.truncate(MOST_TABLES);
    let space = AddressSpace::Storage {
        access: StorageAccess::LOAD,
    };
    let buffers: Vec<_> = (FIRST_TABLE_BINDING..)
        .zip(&tables)
        .map(|(binding, (ty, _))| add_global(module, *ty, space, Some(binding)))
        .collect();
    let buffer_of = |variable: Variable| {
        let table = found.get(&variable)?;
        Some(buffers[tables.iter().position(|moved| *moved == table)?])
    };
    for (index, function) in functions_mut(module).enumerate() {
        for (handle, local) in function.local_variables.iter_mut() {
            local
                .init
                .take_if(|_| buffer_of(Variable::Local(index, handle)).is_some());
        }
        for (_, expression) in function.expressions.iter_mut() {
            if let Some(buffer) = variable(index, expression).and_then(buffer_of) {
                *expression = Expression::GlobalVariable(buffer);
            }
        }
        walk_mut(&mut function.body, &mut |statement| {
            if let Statement::Store { pointer, .. } = statement
                && matches!(function.expressions[*pointer], Expression::GlobalVariable(global) if buffers.contains(&global))
            {
                *statement = Statement::Block(Block::new());
            }
        });
    }
    let bytes = |(ty, numbers): &(Handle<Type>, Vec<u32>)| {
        let mut bytes = vec![0; module.types[*ty].inner.size(module.to_ctx()) as usize];
        for (offset, number) in offsets(module, *ty).into_iter().zip(numbers) {
            bytes[offset as usize..][..4].copy_from_slice(&number.to_le_bytes());
        }
        bytes
    };
    tables.into_iter().map(bytes).collect()
}

fn variable(function: usize, expression: &Expression) -> Option<Variable> {
    match *expression {
        Expression::LocalVariable(local) => Some(Variable::Local(function, local)),
        Expression::GlobalVariable(global) => Some(Variable::Private(global)),
        _ => None,
    }
}

/// The large arrays that hold one and the same value wherever they are read.
fn constant_arrays(module: &Module) -> HashMap<Variable, (Handle<Type>, Vec<u32>)> {
    let mut survey = Survey {
        module,
        candidates: HashMap::new(),
    };
    let mut filled = Vec::new();
    for (handle, global) in module
        .global_variables
        .iter()
        .filter(|(_, global)| global.space == AddressSpace::Private)
    {
        survey.consider(
            Variable::Private(handle),
            global.ty,
            &module.global_expressions,
            global.init,
            &mut filled,
        );
    }
    let functions: Vec<&Function> = functions(module).collect();
    for (index, function) in functions.iter().enumerate() {
        for (handle, local) in function.local_variables.iter() {
            survey.consider(
                Variable::Local(index, handle),
                local.ty,
                &function.expressions,
                local.init,
                &mut filled,
            );
        }
    }
    if !survey.candidates.is_empty() {
        let mut visits = vec![None; functions.len()];
        for index in module.functions.len()..functions.len() {
            survey.block(
                &functions,
                index,
                &functions[index].body,
                &mut filled.clone(),
                &mut visits,
            );
        }
    }
    survey
        .candidates
        .into_iter()
        .filter_map(|(variable, found)| Some((variable, (found.ty, found.numbers?))))
        .collect()
}

struct Survey<'a> {
    module: &'a Module,
    candidates: HashMap<Variable, Candidate>,
}

impl Survey<'_> {
    fn consider(
        &mut self,
        variable: Variable,
        ty: Handle<Type>,
        arena: &Arena<Expression>,
        init: Option<Handle<Expression>>,
        filled: &mut Vec<Variable>,
    ) {
        let inner = &self.module.types[ty].inner;
        let fits_a_shaders_text = inner.size(self.module.to_ctx()) < 1 << 24;
        if matches!(inner, TypeInner::Array { .. })
            && fits_a_shaders_text
            && offsets(self.module, ty).len() >= FEWEST_NUMBERS
        {
            self.candidates
                .insert(variable, Candidate { ty, numbers: None });
            init.inspect(|&value| self.fill(variable, arena, value, filled));
        }
    }

    fn fill(
        &mut self,
        variable: Variable,
        arena: &Arena<Expression>,
        value: Handle<Expression>,
        filled: &mut Vec<Variable>,
    ) {
        let Some(candidate) = self.candidates.get_mut(&variable) else {
            return;
        };
        match numbers(self.module, arena, value)
            .filter(|new| candidate.numbers.as_ref().is_none_or(|old| old == new))
        {
            Some(numbers) => {
                candidate.numbers = Some(numbers);
                filled.push(variable);
            }
            None => drop(self.candidates.remove(&variable)),
        }
    }

    /// Follows the code as it runs. `filled` is what has surely been given its value by now, and
    /// `visits` what had been at every call of each function so far.
    fn block(
        &mut self,
        functions: &[&Function],
        index: usize,
        block: &Block,
        filled: &mut Vec<Variable>,
        visits: &mut [Option<Vec<Variable>>],
    ) {
        let expressions = &functions[index].expressions;
        let root = |mut pointer: Handle<Expression>| {
            while let Expression::Access { base, .. } | Expression::AccessIndex { base, .. } =
                expressions[pointer]
            {
                pointer = base;
            }
            variable(index, &expressions[pointer])
        };
        for statement in block {
            let mut spoiled = Vec::new();
            match statement {
                Statement::Emit(range) => {
                    let read = |handle| {
                        if let Expression::Load { pointer } = expressions[handle] {
                            root(pointer)
                        } else {
                            None
                        }
                    };
                    spoiled.extend(
                        range
                            .clone()
                            .filter_map(read)
                            .filter(|variable| !filled.contains(variable)),
                    );
                }
                Statement::Store { pointer, value } => {
                    match variable(index, &expressions[*pointer]) {
                        Some(whole) => self.fill(whole, expressions, *value, filled),
                        None => spoiled.extend(root(*pointer)),
                    }
                }
                Statement::Call {
                    function,
                    arguments,
                    ..
                } => {
                    spoiled.extend(arguments.iter().filter_map(|&argument| root(argument)));
                    let (callee, earlier) = (function.index(), visits[function.index()].clone());
                    let mut always = earlier.clone().unwrap_or(filled.clone());
                    always.retain(|variable| filled.contains(variable));
                    if earlier.as_ref() != Some(&always) {
                        visits[callee] = Some(always.clone());
                        self.block(
                            functions,
                            callee,
                            &functions[callee].body,
                            &mut always,
                            visits,
                        );
                    }
                }
                _ => {
                    for inner in inner_blocks(statement) {
                        self.block(functions, index, inner, &mut filled.clone(), visits);
                    }
                }
            }
            spoiled
                .iter()
                .for_each(|variable| drop(self.candidates.remove(variable)));
        }
    }
}

/// The bits of each number in a constant value, in order.
fn numbers(
    module: &Module,
    arena: &Arena<Expression>,
    value: Handle<Expression>,
) -> Option<Vec<u32>> {
    Some(match arena[value] {
        Expression::Literal(Literal::F32(number)) => vec![number.to_bits()],
        Expression::Literal(Literal::I32(number)) => vec![number.cast_unsigned()],
        Expression::Literal(Literal::U32(number)) => vec![number],
        Expression::Constant(constant) => numbers(
            module,
            &module.global_expressions,
            module.constants[constant].init,
        )?,
        Expression::ZeroValue(ty) => vec![0; offsets(module, ty).len()],
        Expression::Splat { size, value } => numbers(module, arena, value)?.repeat(size as usize),
        Expression::Compose { ref components, .. } => components
            .iter()
            .map(|&part| numbers(module, arena, part))
            .collect::<Option<Vec<_>>>()?
            .concat(),
        _ => return None,
    })
}

/// Where each number of a type lies in a buffer.
fn offsets(module: &Module, ty: Handle<Type>) -> Vec<u32> {
    let repeated = |one: Vec<u32>, count: u32, stride: u32| -> Vec<u32> {
        (0..count)
            .flat_map(|index| one.iter().map(move |offset| index * stride + offset))
            .collect()
    };
    match module.types[ty].inner {
        TypeInner::Vector { size, .. } => repeated(vec![0], size as u32, 4),
        TypeInner::Matrix { columns, rows, .. } => repeated(
            repeated(vec![0], rows as u32, 4),
            columns as u32,
            4 * (rows as u32).next_power_of_two(),
        ),
        TypeInner::Array {
            base,
            size: ArraySize::Constant(count),
            stride,
        } => repeated(offsets(module, base), count.get(), stride),
        TypeInner::Struct { ref members, .. } => members
            .iter()
            .flat_map(|member| {
                offsets(module, member.ty)
                    .into_iter()
                    .map(|offset| member.offset + offset)
            })
            .collect(),
        _ => vec![0],
    }
}
