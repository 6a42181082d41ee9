//! Makes a module read its float literals from a buffer, so that an edit to a number needs no
//! compiler.
//!
//! An expression may only use earlier ones, so a literal cannot become a load where it stands.
//! It becomes the result of a call to a getter, which has no operands, made at the start of its
//! function.

use std::collections::HashMap;
use std::num::NonZeroU32;

use naga::{
    AddressSpace, Arena, ArraySize, Expression, Function, FunctionResult, GlobalVariable, Handle,
    LocalVariable, Module, Scalar, Span, Statement, Type, TypeInner,
};

use super::{HostBuffer, HostContents, Instrument, Instrumentation, Rewritten};
use crate::shader::floats::{arenas, as_float};
use crate::shader::ir::{Code, add_global, add_type, functions, functions_mut, walk_mut};
use crate::shader::{Shader, is_valid};

pub(super) struct Literals;

impl Instrument for Literals {
    fn name(&self) -> &'static str {
        "live literals"
    }

    fn is_optional(&self) -> bool {
        false
    }

    fn rewrite(
        &self,
        rewritten: &mut Rewritten,
        _: &Shader,
        request: &Instrumentation,
    ) -> Result<bool, String> {
        if !request.reads_literals {
            return Ok(false);
        }
        match hoist(rewritten) {
            Ok(()) if is_valid(&rewritten.module) => Ok(true),
            _ => Err("its literals must stay constant".into()),
        }
    }
}

struct MustStayConstant;

fn hoist(rewritten: &mut Rewritten) -> Result<(), MustStayConstant> {
    // Numbers that are already baked into a buffer would not follow an edit.
    let is_baked = |buffer: &HostBuffer| matches!(buffer.contents, HostContents::Constant(_));
    if rewritten.additions.buffers.iter().any(is_baked) || !rewritten.module.overrides.is_empty() {
        return Err(MustStayConstant);
    }
    let original = rewritten.module.clone();
    let slots = number_the_floats(&original);
    let length = NonZeroU32::new(slots.len() as u32).ok_or(MustStayConstant)?;

    let float = add_type(&mut rewritten.module, TypeInner::Scalar(Scalar::F32));
    let array = TypeInner::Array {
        base: float,
        size: ArraySize::Constant(length),
        stride: 4,
    };
    let array = add_type(&mut rewritten.module, array);
    let buffer = HostBuffer {
        label: "literals",
        contents: HostContents::PerShader(|shader| bytemuck::cast_slice(&shader.literals).to_vec()),
        in_vertex: true,
    };
    let buffer = rewritten.add_buffer(array, buffer);
    let module = &mut rewritten.module;
    // Read once at the start, since a driver may not lift a buffer's reads out of a loop.
    let private_copy = add_global(module, array, AddressSpace::Private, None);

    let mut getters = Getters {
        original: &original,
        arenas: arenas(&original),
        slots,
        private_copy,
        float,
        made: Arena::new(),
        known: HashMap::new(),
    };
    let mut calls = Vec::new();
    for (index, function) in functions(&original).enumerate() {
        calls.push(getters.calls_for(index, function)?);
    }

    let getter_count = getters.made.len();
    put_first(module, getters.made);
    for (function, calls) in functions_mut(module).skip(getter_count).zip(calls) {
        call_getters(function, &calls);
    }
    for entry in &mut module.entry_points {
        let mut code = Code::new(&mut entry.function.expressions);
        let values = code.load(buffer);
        code.store(private_copy, values);
        code.prepend_to(&mut entry.function.body);
    }
    Ok(())
}

/// An expression anywhere in the module.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    /// Into [`arenas`].
    arena: usize,
    handle: Handle<Expression>,
}

impl Place {
    fn global(handle: Handle<Expression>) -> Place {
        Place { arena: 0, handle }
    }

    fn beside(self, handle: Handle<Expression>) -> Place {
        Place { handle, ..self }
    }
}

/// Each float literal's index in the buffer.
fn number_the_floats(module: &Module) -> HashMap<Place, u32> {
    let mut slots = HashMap::new();
    for (arena, expressions) in arenas(module).into_iter().enumerate() {
        for (handle, expression) in expressions.iter() {
            if as_float(expression).is_some() {
                slots.insert(Place { arena, handle }, slots.len() as u32);
            }
        }
    }
    slots
}

/// Where a getter's result goes.
#[derive(Clone, Copy)]
enum Destination {
    InPlaceOf(Handle<Expression>),
    Local(Handle<LocalVariable>),
    Global(Handle<GlobalVariable>),
}

struct GetterCall {
    getter: Handle<Function>,
    destination: Destination,
}

/// Makes the functions that stand for constant values.
struct Getters<'a> {
    original: &'a Module,
    arenas: Vec<&'a Arena<Expression>>,
    slots: HashMap<Place, u32>,
    private_copy: Handle<GlobalVariable>,
    float: Handle<Type>,
    made: Arena<Function>,
    known: HashMap<Place, Handle<Function>>,
}

impl Getters<'_> {
    /// What a function must call at its start. `index` is its place in [`functions`].
    fn calls_for(
        &mut self,
        index: usize,
        function: &Function,
    ) -> Result<Vec<GetterCall>, MustStayConstant> {
        let module = self.original;
        let own = |handle| Place {
            arena: index + 1,
            handle,
        };
        let mut constants = Vec::new();
        for (handle, expression) in function.expressions.iter() {
            let ty = match expression {
                Expression::Constant(constant) => module.constants[*constant].ty,
                _ if as_float(expression).is_some() => self.float,
                _ => continue,
            };
            constants.push((own(handle), ty, Destination::InPlaceOf(handle)));
        }
        for (handle, local) in function.local_variables.iter() {
            if let Some(init) = local.init {
                constants.push((own(init), local.ty, Destination::Local(handle)));
            }
        }
        let is_entry_point = index >= module.functions.len();
        for (handle, global) in module.global_variables.iter() {
            if is_entry_point && let Some(init) = global.init {
                constants.push((Place::global(init), global.ty, Destination::Global(handle)));
            }
        }

        let mut calls = Vec::new();
        for (place, ty, destination) in constants {
            // A value with no floats can stay as it is.
            if self.holds_floats(place)? {
                calls.push(GetterCall {
                    getter: self.getter(place, ty),
                    destination,
                });
            }
        }
        Ok(calls)
    }

    fn expression(&self, place: Place) -> &Expression {
        &self.arenas[place.arena][place.handle]
    }

    /// The expression that a constant's name stands for.
    fn resolve(&self, place: Place) -> Place {
        match *self.expression(place) {
            Expression::Constant(constant) => {
                self.resolve(Place::global(self.original.constants[constant].init))
            }
            _ => place,
        }
    }

    /// Fails for what naga has not folded to plain values, such as an override's arithmetic.
    fn holds_floats(&self, place: Place) -> Result<bool, MustStayConstant> {
        let place = self.resolve(place);
        match self.expression(place) {
            Expression::Compose { components, .. } => {
                let mut any = false;
                for &component in components {
                    any |= self.holds_floats(place.beside(component))?;
                }
                Ok(any)
            }
            Expression::Splat { value, .. } => self.holds_floats(place.beside(*value)),
            leaf @ (Expression::Literal(_) | Expression::ZeroValue(_)) => {
                Ok(as_float(leaf).is_some())
            }
            _ => Err(MustStayConstant),
        }
    }

    fn getter(&mut self, place: Place, ty: Handle<Type>) -> Handle<Function> {
        let place = self.resolve(place);
        if let Some(&known) = self.known.get(&place) {
            return known;
        }
        let mut function = Function {
            result: Some(FunctionResult { ty, binding: None }),
            ..Function::default()
        };
        let mut code = Code::new(&mut function.expressions);
        let value = self.copy(place, &mut code);
        code.push(Statement::Return { value: Some(value) });
        function.body = code.block;

        let getter = self.made.append(function, Span::UNDEFINED);
        self.known.insert(place, getter);
        getter
    }

    /// Writes a constant value again, with a load in place of each float.
    fn copy(&self, place: Place, code: &mut Code<'_>) -> Handle<Expression> {
        let place = self.resolve(place);
        if let Some(&index) = self.slots.get(&place) {
            let base = code.value(Expression::GlobalVariable(self.private_copy));
            let pointer = code.value(Expression::AccessIndex { base, index });
            return code.value(Expression::Load { pointer });
        }
        let mut expression = self.expression(place).clone();
        match &mut expression {
            Expression::Compose { components, .. } => {
                for component in components {
                    *component = self.copy(place.beside(*component), code);
                }
            }
            Expression::Splat { value, .. } => *value = self.copy(place.beside(*value), code),
            _ => {}
        }
        code.value(expression)
    }
}

/// A callee must come before its callers, so the module's own functions move back.
fn put_first(module: &mut Module, mut getters: Arena<Function>) {
    let mut moved = Vec::new();
    for (_, function, span) in module.functions.drain() {
        moved.push(getters.append(function, span));
    }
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

fn call_getters(function: &mut Function, calls: &[GetterCall]) {
    for call in calls {
        match call.destination {
            Destination::InPlaceOf(handle) => {
                function.expressions[handle] = Expression::CallResult(call.getter);
            }
            Destination::Local(local) => function.local_variables[local].init = None,
            Destination::Global(_) => {}
        }
    }

    let mut code = Code::new(&mut function.expressions);
    for &GetterCall {
        getter,
        destination,
    } in calls
    {
        let result = match destination {
            Destination::InPlaceOf(handle) => handle,
            _ => code.value(Expression::CallResult(getter)),
        };
        code.push(Statement::Call {
            function: getter,
            arguments: Vec::new(),
            result: Some(result),
        });

        let variable = match destination {
            Destination::InPlaceOf(_) => continue,
            Destination::Local(local) => Expression::LocalVariable(local),
            Destination::Global(global) => Expression::GlobalVariable(global),
        };
        let pointer = code.value(variable);
        code.push(Statement::Store {
            pointer,
            value: result,
        });
    }
    code.prepend_to(&mut function.body);
}
