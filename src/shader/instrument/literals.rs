//! A variant of a module that reads its float literals from a buffer, so that an edit to a number
//! needs no compiler.
//!
//! An expression may only use earlier ones, so a literal cannot become a load where it stands.
//! It becomes the result of a call, which has no operands, made at the start of its function.

use std::collections::HashMap;
use std::num::NonZeroU32;

use naga::{
    AddressSpace, Arena, ArraySize, Expression, Function, FunctionResult, GlobalVariable, Handle,
    Module,
};
use naga::{Scalar, Span, Statement, StorageAccess, Type, TypeInner};

use crate::shader::floats::{arenas, as_float};
use crate::shader::ir::{Code, add_global, add_type, functions, functions_mut, walk_mut};

pub(crate) const LITERALS_BINDING: u32 = 1;

/// Makes the functions that stand for constant values.
struct Getters<'a> {
    original: &'a Module,
    arenas: Vec<&'a Arena<Expression>>,
    /// By arena and expression.
    slots: HashMap<(usize, Handle<Expression>), u32>,
    table: Handle<GlobalVariable>,
    made: Arena<Function>,
    known: HashMap<(usize, Handle<Expression>), Handle<Function>>,
}

impl Getters<'_> {
    /// The arena and expression that a constant's name stands for.
    fn resolve(&self, arena: usize, handle: Handle<Expression>) -> (usize, Handle<Expression>) {
        match self.arenas[arena][handle] {
            Expression::Constant(constant) => {
                self.resolve(0, self.original.constants[constant].init)
            }
            _ => (arena, handle),
        }
    }

    fn copy(
        &self,
        arena: usize,
        handle: Handle<Expression>,
        code: &mut Code<'_>,
    ) -> Handle<Expression> {
        let (arena, handle) = self.resolve(arena, handle);
        let expression = match (
            &self.arenas[arena][handle],
            self.slots.get(&(arena, handle)),
        ) {
            (_, Some(&index)) => {
                let base = code.value(Expression::GlobalVariable(self.table));
                Expression::Load {
                    pointer: code.value(Expression::AccessIndex { base, index }),
                }
            }
            (Expression::Compose { ty, components }, _) => Expression::Compose {
                ty: *ty,
                components: components
                    .iter()
                    .map(|&part| self.copy(arena, part, code))
                    .collect(),
            },
            (&Expression::Splat { size, value }, _) => Expression::Splat {
                size,
                value: self.copy(arena, value, code),
            },
            (leaf, _) => leaf.clone(),
        };
        code.value(expression)
    }

    /// `None` for what naga has not folded to plain values, such as an override's arithmetic.
    fn holds_floats(&self, arena: usize, handle: Handle<Expression>) -> Option<bool> {
        let (arena, handle) = self.resolve(arena, handle);
        match &self.arenas[arena][handle] {
            Expression::Compose { components, .. } => {
                components.iter().try_fold(false, |any, &part| {
                    Some(any | self.holds_floats(arena, part)?)
                })
            }
            Expression::Splat { value, .. } => self.holds_floats(arena, *value),
            leaf @ (Expression::Literal(_) | Expression::ZeroValue(_)) => {
                Some(as_float(leaf).is_some())
            }
            _ => None,
        }
    }

    /// `Ok(None)` for a value with no floats, which can stay as it is.
    fn getter(
        &mut self,
        arena: usize,
        handle: Handle<Expression>,
        ty: Handle<Type>,
    ) -> Result<Option<Handle<Function>>, Unhoistable> {
        let key = self.resolve(arena, handle);
        if self.holds_floats(arena, handle).ok_or(Unhoistable)? && !self.known.contains_key(&key) {
            let mut function = Function {
                result: Some(FunctionResult { ty, binding: None }),
                ..Function::default()
            };
            let mut code = Code::new(&mut function.expressions);
            let value = Some(self.copy(arena, handle, &mut code));
            code.push(Statement::Return { value });
            function.body = code.block;
            self.known
                .insert(key, self.made.append(function, Span::UNDEFINED));
        }
        Ok(self.known.get(&key).copied())
    }
}

pub(crate) struct Unhoistable;

/// What a function must call at its start, and where each result goes.
enum Use {
    InPlaceOf(Handle<Expression>),
    Local(Handle<naga::LocalVariable>),
    Global(Handle<GlobalVariable>),
}

pub(crate) fn hoist_literals(original: &Module) -> Result<Module, Unhoistable> {
    let arenas: Vec<&Arena<Expression>> = arenas(original).collect();
    let floats = arenas.iter().enumerate().flat_map(|(index, arena)| {
        arena
            .iter()
            .filter(|(_, e)| as_float(e).is_some())
            .map(move |(handle, _)| (index, handle))
    });
    let slots: HashMap<(usize, Handle<Expression>), u32> = floats.zip(0..).collect();
    let length = NonZeroU32::new(slots.len() as u32)
        .filter(|_| original.overrides.is_empty())
        .ok_or(Unhoistable)?;
    let mut module = original.clone();
    let float = add_type(&mut module, TypeInner::Scalar(Scalar::F32));
    let array = add_type(
        &mut module,
        TypeInner::Array {
            base: float,
            size: ArraySize::Constant(length),
            stride: 4,
        },
    );
    let buffer = add_global(
        &mut module,
        array,
        AddressSpace::Storage {
            access: StorageAccess::LOAD,
        },
        Some(LITERALS_BINDING),
    );
    // Read once at the start, since a driver may not lift a buffer's reads out of a loop.
    let table = add_global(&mut module, array, AddressSpace::Private, None);
    let mut getters = Getters {
        original,
        arenas,
        slots,
        table,
        made: Arena::new(),
        known: HashMap::new(),
    };

    let uses: Vec<Vec<(Handle<Function>, Use)>> = (1..)
        .zip(functions(original))
        .map(|(arena, function)| uses_of(&mut getters, arena, function, float))
        .collect::<Result<_, _>>()?;
    put_first(&mut module, getters.made);
    let own_functions = functions_mut(&mut module).skip(getters.known.len());
    for (function, uses) in own_functions.zip(uses) {
        call_getters(function, uses);
    }
    for entry in &mut module.entry_points {
        let mut code = Code::new(&mut entry.function.expressions);
        let values = code.load(buffer);
        code.store(table, values);
        code.prepend_to(&mut entry.function.body);
    }
    Ok(module)
}

fn uses_of(
    getters: &mut Getters<'_>,
    arena: usize,
    function: &Function,
    float: Handle<Type>,
) -> Result<Vec<(Handle<Function>, Use)>, Unhoistable> {
    let module = getters.original;
    let in_place =
        function
            .expressions
            .iter()
            .filter_map(|(handle, expression)| match expression {
                Expression::Constant(constant) => Some((
                    arena,
                    handle,
                    module.constants[*constant].ty,
                    Use::InPlaceOf(handle),
                )),
                other => as_float(other).map(|_| (arena, handle, float, Use::InPlaceOf(handle))),
            });
    let locals = function
        .local_variables
        .iter()
        .filter_map(|(handle, local)| Some((arena, local.init?, local.ty, Use::Local(handle))));
    let is_entry = arena > module.functions.len();
    let globals = module
        .global_variables
        .iter()
        .filter(|_| is_entry)
        .filter_map(|(handle, global)| Some((0, global.init?, global.ty, Use::Global(handle))));
    let found = in_place
        .chain(locals)
        .chain(globals)
        .map(|(arena, value, ty, usage)| {
            Ok(getters
                .getter(arena, value, ty)?
                .map(|getter| (getter, usage)))
        });
    found.filter_map(Result::transpose).collect()
}

/// A callee must come before its callers, so the module's own functions move back.
fn put_first(module: &mut Module, mut getters: Arena<Function>) {
    let moved: Vec<Handle<Function>> = module
        .functions
        .drain()
        .map(|(_, function, span)| getters.append(function, span))
        .collect();
    module.functions = getters;
    for function in functions_mut(module) {
        for (_, expression) in function.expressions.iter_mut() {
            if let Expression::CallResult(callee) = expression {
                *callee = moved[callee.index()];
            }
        }
        walk_mut(&mut function.body, &mut |statement| {
            if let Statement::Call {
                function: callee, ..
            } = statement
            {
                *callee = moved[callee.index()];
            }
        });
    }
}

fn call_getters(function: &mut Function, uses: Vec<(Handle<Function>, Use)>) {
    for (getter, usage) in &uses {
        match *usage {
            Use::InPlaceOf(handle) => {
                function.expressions[handle] = Expression::CallResult(*getter)
            }
            Use::Local(local) => function.local_variables[local].init = None,
            Use::Global(_) => {}
        }
    }
    let mut code = Code::new(&mut function.expressions);
    for (getter, usage) in uses {
        let (value, variable) = match usage {
            Use::InPlaceOf(handle) => (handle, None),
            Use::Local(local) => (
                code.value(Expression::CallResult(getter)),
                Some(Expression::LocalVariable(local)),
            ),
            Use::Global(global) => (
                code.value(Expression::CallResult(getter)),
                Some(Expression::GlobalVariable(global)),
            ),
        };
        code.push(Statement::Call {
            function: getter,
            arguments: Vec::new(),
            result: Some(value),
        });
        if let Some(pointer) = variable.map(|variable| code.value(variable)) {
            code.push(Statement::Store { pointer, value });
        }
    }
    code.prepend_to(&mut function.body);
}
