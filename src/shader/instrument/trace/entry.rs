//! Makes an entry point find out whether it is the invocation to trace.

use naga::{
    BinaryOperator as Op, Binding, BuiltIn, Expression, Function, FunctionArgument, Handle, Module,
    RelationalFunction, Scalar, ShaderStage, Statement, Type, TypeInner, UniqueArena, VectorSize,
};

use super::Traced;
use super::record::{Recorder, words};
use crate::shader::ir::{Code, add_type, functions, walk};

/// For each of [`functions`], whether that stage can run it.
pub(super) fn functions_run_by(module: &Module, stage: ShaderStage) -> Vec<bool> {
    let mut is_run = vec![false; module.functions.len()];
    is_run.extend(module.entry_points.iter().map(|entry| entry.stage == stage));

    // Callers come after their callees.
    let all: Vec<&Function> = functions(module).collect();
    for (index, function) in all.iter().enumerate().rev() {
        if is_run[index] {
            walk(&function.body, &mut |statement| {
                if let Statement::Call { function, .. } = statement {
                    is_run[function.index()] = true;
                }
            });
        }
    }
    is_run
}

pub(super) fn choose_invocation(
    module: &mut Module,
    traced: Traced,
    recorder: &Recorder,
) -> Result<(), String> {
    let word = add_type(module, TypeInner::Scalar(Scalar::U32));
    let triple = words(module, VectorSize::Tri);
    let position = TypeInner::Vector {
        size: VectorSize::Quad,
        scalar: Scalar::F32,
    };
    let position = add_type(module, position);

    let mut entries = module.entry_points.iter_mut();
    let entry = entries.find(|entry| entry.stage == traced.stage());
    let function = &mut entry.ok_or("the shader has no such stage")?.function;
    let mut inputs = Inputs {
        arguments: &mut function.arguments,
        types: &module.types,
    };
    let mut code = Code::new(&mut function.expressions);

    let own_place = match traced {
        Traced::Thread => inputs.get(BuiltIn::GlobalInvocationId, triple, &mut code),
        Traced::Vertex => {
            let vertex = inputs.get(BuiltIn::VertexIndex, word, &mut code);
            let instance = inputs.get(BuiltIn::InstanceIndex, word, &mut code);
            flat_place([vertex, instance], triple, &mut code)
        }
        Traced::Pixel => {
            let expr = inputs.get(BuiltIn::Position { invariant: false }, position, &mut code);
            let base = code.value(Expression::As {
                expr,
                kind: naga::ScalarKind::Uint,
                convert: Some(4),
            });
            let pixel = [0, 1].map(|index| code.value(Expression::AccessIndex { base, index }));
            flat_place(pixel, triple, &mut code)
        }
    };
    let wanted = recorder.place(&mut code);
    let argument = code.binary(own_place, Op::Equal, wanted);
    let is_chosen = code.value(Expression::Relational {
        fun: RelationalFunction::All,
        argument,
    });
    code.when(is_chosen, |code| recorder.begin(code));
    code.prepend_to(&mut function.body);
    Ok(())
}

fn flat_place(
    [x, y]: [Handle<Expression>; 2],
    ty: Handle<Type>,
    code: &mut Code<'_>,
) -> Handle<Expression> {
    let components = vec![x, y, code.number(0)];
    code.value(Expression::Compose { ty, components })
}

/// An entry point's arguments.
struct Inputs<'a> {
    arguments: &'a mut Vec<FunctionArgument>,
    types: &'a UniqueArena<Type>,
}

impl Inputs<'_> {
    /// From the argument or member that has it, or else from a new argument.
    fn get(
        &mut self,
        wanted: BuiltIn,
        ty: Handle<Type>,
        code: &mut Code<'_>,
    ) -> Handle<Expression> {
        let is_wanted = |binding: &Option<Binding>| match binding {
            Some(Binding::BuiltIn(own)) => {
                std::mem::discriminant(own) == std::mem::discriminant(&wanted)
            }
            _ => false,
        };
        for (position, argument) in (0..).zip(self.arguments.iter()) {
            if is_wanted(&argument.binding) {
                return code.value(Expression::FunctionArgument(position));
            }
            if let TypeInner::Struct { members, .. } = &self.types[argument.ty].inner
                && let Some(index) = members.iter().position(|member| is_wanted(&member.binding))
            {
                let base = code.value(Expression::FunctionArgument(position));
                let index = index as u32;
                return code.value(Expression::AccessIndex { base, index });
            }
        }

        self.arguments.push(FunctionArgument {
            name: None,
            ty,
            binding: Some(Binding::BuiltIn(wanted)),
        });
        code.value(Expression::FunctionArgument(
            self.arguments.len() as u32 - 1,
        ))
    }
}
