//! Which parts of a uniform block a shader's code really reads.

use std::ops::Range;

use naga::{Expression, Function, GlobalVariable, Handle, Module, TypeInner};

use crate::shader::Shader;
use crate::shader::ir::functions;

const WHOLE_BLOCK: Range<u32> = 0..u32::MAX;

impl Shader {
    /// The bytes of the members that it reads, of the binding with this number.
    pub fn bytes_read(&self, binding: usize) -> Vec<Range<u32>> {
        let module = &self.module;
        let mut globals = module.global_variables.iter();
        let found = globals.find(|(_, global)| {
            let own = global.binding.as_ref();
            own.is_some_and(|own| own.binding as usize == binding)
        });
        let Some((global, _)) = found else {
            return Vec::new();
        };
        functions(module)
            .flat_map(|function| reads_in(function, global, module))
            .collect()
    }
}

fn reads_in(
    function: &Function,
    global: Handle<GlobalVariable>,
    module: &Module,
) -> Vec<Range<u32>> {
    let ty = module.global_variables[global].ty;
    let TypeInner::Struct { members, span } = &module.types[ty].inner else {
        return vec![WHOLE_BLOCK];
    };
    let is_the_block = |pointer: Handle<Expression>| {
        function.expressions[pointer] == Expression::GlobalVariable(global)
    };

    let mut reads = Vec::new();
    for (_, expression) in function.expressions.iter() {
        match *expression {
            Expression::AccessIndex { base, index } if is_the_block(base) => {
                let index = index as usize;
                let end = members.get(index + 1).map_or(*span, |next| next.offset);
                reads.push(members[index].offset..end);
            }
            Expression::Load { pointer } if is_the_block(pointer) => reads.push(WHOLE_BLOCK),
            _ => {}
        }
    }
    reads
}
