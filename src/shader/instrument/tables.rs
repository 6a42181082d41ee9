//! Moves large tables of constants, such as fonts and meshes, from variables into buffers.
//!
//! Left in a variable, a table is filled anew by every pixel, and a driver can take minutes to
//! compile that.

use std::collections::HashMap;

use naga::{Block, Expression, Function, GlobalVariable, Handle, Module, Statement};

use super::constant_arrays::{ConstantArray, Variable, constant_arrays, offsets};
use super::{HostBuffer, HostContents, Instrument, Instrumentation, Rewritten};
use crate::shader::Shader;
use crate::shader::ir::{functions_mut, walk_mut};

/// A stage has eight storage buffers, and the shader needs some itself.
const MOST_TABLES: usize = 4;

/// The buffer that takes each variable's place.
type Moves = HashMap<Variable, Handle<GlobalVariable>>;

pub(super) struct Tables;

impl Instrument for Tables {
    fn name(&self) -> &'static str {
        "tables"
    }

    fn is_optional(&self) -> bool {
        true
    }

    fn rewrite(
        &self,
        rewritten: &mut Rewritten,
        _: &Shader,
        _: &Instrumentation,
    ) -> Result<bool, String> {
        let arrays = constant_arrays(&rewritten.module);
        let mut moves = Moves::new();
        for table in largest_distinct(&arrays) {
            let buffer = HostBuffer {
                label: "table",
                contents: HostContents::Constant(bytes_of(&rewritten.module, table)),
                in_vertex: true,
            };
            let buffer = rewritten.add_buffer(table.ty, buffer);
            for (variable, array) in &arrays {
                if array == table {
                    moves.insert(*variable, buffer);
                }
            }
        }
        if moves.is_empty() {
            return Ok(false);
        }

        for (index, function) in functions_mut(&mut rewritten.module).enumerate() {
            read_from_buffers(function, index, &moves);
        }
        Ok(true)
    }
}

fn largest_distinct(arrays: &HashMap<Variable, ConstantArray>) -> Vec<&ConstantArray> {
    let mut tables: Vec<&ConstantArray> = arrays.values().collect();
    tables.sort_by_key(|&table| std::cmp::Reverse((table.numbers.len(), table)));
    tables.dedup();
    tables.truncate(MOST_TABLES);
    tables
}

fn bytes_of(module: &Module, table: &ConstantArray) -> Vec<u8> {
    let size = module.types[table.ty].inner.size(module.to_ctx());
    let mut bytes = vec![0; size as usize];
    for (offset, number) in offsets(module, table.ty).into_iter().zip(&table.numbers) {
        bytes[offset as usize..][..4].copy_from_slice(&number.to_le_bytes());
    }
    bytes
}

/// Points every use of a moved variable at its buffer, and removes what filled it.
fn read_from_buffers(function: &mut Function, index: usize, moves: &Moves) {
    for (handle, local) in function.local_variables.iter_mut() {
        if moves.contains_key(&Variable::Local {
            function: index,
            handle,
        }) {
            local.init = None;
        }
    }
    for (_, expression) in function.expressions.iter_mut() {
        if let Some(variable) = Variable::named_by(expression, index)
            && let Some(&buffer) = moves.get(&variable)
        {
            *expression = Expression::GlobalVariable(buffer);
        }
    }
    walk_mut(&mut function.body, &mut |statement| {
        if let Statement::Store { pointer, .. } = statement
            && let Expression::GlobalVariable(global) = function.expressions[*pointer]
            && moves.values().any(|&buffer| buffer == global)
        {
            *statement = Statement::Block(Block::new());
        }
    });
}
