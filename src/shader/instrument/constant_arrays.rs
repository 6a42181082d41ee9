//! Finds the large arrays that hold one and the same value wherever they are read.

use std::collections::HashMap;

use naga::{
    AddressSpace, Arena, ArraySize, Block, Expression, Function, GlobalVariable, Handle, Literal,
    LocalVariable, Module, Statement, Type, TypeInner,
};

use crate::shader::ir::{functions, inner_blocks};

const FEWEST_NUMBERS: usize = 256;
/// No shader's text is long enough to fill a larger array.
const MOST_BYTES: u32 = 1 << 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    Local {
        /// Its place in [`functions`].
        function: usize,
        handle: Handle<LocalVariable>,
    },
    Private(Handle<GlobalVariable>),
}

impl Variable {
    pub fn named_by(expression: &Expression, function: usize) -> Option<Variable> {
        match *expression {
            Expression::LocalVariable(handle) => Some(Variable::Local { function, handle }),
            Expression::GlobalVariable(handle) => Some(Variable::Private(handle)),
            _ => None,
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ConstantArray {
    pub ty: Handle<Type>,
    /// The bits of each number, in order.
    pub numbers: Vec<u32>,
}

pub(super) fn constant_arrays(module: &Module) -> HashMap<Variable, ConstantArray> {
    let functions: Vec<&Function> = functions(module).collect();
    let mut survey = Survey {
        module,
        filled_at_every_call: vec![None; functions.len()],
        functions,
        candidates: HashMap::new(),
    };
    let initialised = survey.find_candidates();
    if !survey.candidates.is_empty() {
        for entry in module.functions.len()..survey.functions.len() {
            survey.follow(entry, &survey.functions[entry].body, initialised.clone());
        }
    }

    let mut arrays = HashMap::new();
    for (variable, Candidate { ty, numbers }) in survey.candidates {
        if let Some(numbers) = numbers {
            arrays.insert(variable, ConstantArray { ty, numbers });
        }
    }
    arrays
}

/// A variable of an array type, for as long as it looks constant.
struct Candidate {
    ty: Handle<Type>,
    numbers: Option<Vec<u32>>,
}

/// The variables that have surely been given their value at some point of the code.
type Filled = Vec<Variable>;

struct Survey<'a> {
    module: &'a Module,
    functions: Vec<&'a Function>,
    candidates: HashMap<Variable, Candidate>,
    /// For each function, over the calls that have been seen so far.
    filled_at_every_call: Vec<Option<Filled>>,
}

impl Survey<'_> {
    /// Gives those that their declarations fill.
    fn find_candidates(&mut self) -> Filled {
        let module = self.module;
        let mut declared = Vec::new();
        for (handle, global) in module.global_variables.iter() {
            if global.space == AddressSpace::Private {
                let arena = &module.global_expressions;
                declared.push((Variable::Private(handle), global.ty, arena, global.init));
            }
        }
        for (index, function) in functions(module).enumerate() {
            for (handle, local) in function.local_variables.iter() {
                let variable = Variable::Local {
                    function: index,
                    handle,
                };
                declared.push((variable, local.ty, &function.expressions, local.init));
            }
        }

        let mut filled = Filled::new();
        for (variable, ty, arena, init) in declared {
            if !is_large_array(module, ty) {
                continue;
            }
            self.candidates
                .insert(variable, Candidate { ty, numbers: None });
            if let Some(value) = init {
                self.fill(variable, arena, value, &mut filled);
            }
        }
        filled
    }

    /// A candidate stays one only if every value that it is given is the same constant.
    fn fill(
        &mut self,
        variable: Variable,
        arena: &Arena<Expression>,
        value: Handle<Expression>,
        filled: &mut Filled,
    ) {
        let Some(candidate) = self.candidates.get_mut(&variable) else {
            return;
        };
        let given = numbers(self.module, arena, value);
        let agrees = candidate.numbers.is_none() || candidate.numbers == given;
        if given.is_some() && agrees {
            candidate.numbers = given;
            filled.push(variable);
        } else {
            self.candidates.remove(&variable);
        }
    }

    /// Follows the code of one function as it runs.
    fn follow(&mut self, function: usize, block: &Block, mut filled: Filled) {
        let expressions = &self.functions[function].expressions;
        for statement in block {
            match statement {
                Statement::Emit(range) => {
                    for handle in range.clone() {
                        if let Expression::Load { pointer } = expressions[handle]
                            && let Some(variable) = self.variable_under(function, pointer)
                            && !filled.contains(&variable)
                        {
                            self.candidates.remove(&variable);
                        }
                    }
                }
                Statement::Store { pointer, value } => {
                    match Variable::named_by(&expressions[*pointer], function) {
                        Some(whole) => self.fill(whole, expressions, *value, &mut filled),
                        None => self.rule_out(function, *pointer),
                    }
                }
                Statement::Call {
                    function: callee,
                    arguments,
                    ..
                } => {
                    self.follow_call(callee.index(), &filled);
                    for &argument in arguments {
                        self.rule_out(function, argument);
                    }
                }
                _ => {
                    for inner in inner_blocks(statement) {
                        self.follow(function, inner, filled.clone());
                    }
                }
            }
        }
    }

    /// A callee is followed again only when less is surely filled than at its earlier calls.
    fn follow_call(&mut self, callee: usize, filled: &Filled) {
        let earlier = &self.filled_at_every_call[callee];
        let mut always = earlier.as_ref().unwrap_or(filled).clone();
        always.retain(|variable| filled.contains(variable));
        if earlier.as_ref() != Some(&always) {
            self.filled_at_every_call[callee] = Some(always.clone());
            self.follow(callee, &self.functions[callee].body, always);
        }
    }

    /// For a pointer through which a part of a variable may be written.
    fn rule_out(&mut self, function: usize, pointer: Handle<Expression>) {
        if let Some(variable) = self.variable_under(function, pointer) {
            self.candidates.remove(&variable);
        }
    }

    fn variable_under(&self, function: usize, mut pointer: Handle<Expression>) -> Option<Variable> {
        let expressions = &self.functions[function].expressions;
        while let Expression::Access { base, .. } | Expression::AccessIndex { base, .. } =
            expressions[pointer]
        {
            pointer = base;
        }
        Variable::named_by(&expressions[pointer], function)
    }
}

fn is_large_array(module: &Module, ty: Handle<Type>) -> bool {
    let inner = &module.types[ty].inner;
    matches!(inner, TypeInner::Array { .. })
        && inner.size(module.to_ctx()) < MOST_BYTES
        && offsets(module, ty).len() >= FEWEST_NUMBERS
}

/// The bits of each number in a constant value, in order.
fn numbers(
    module: &Module,
    arena: &Arena<Expression>,
    value: Handle<Expression>,
) -> Option<Vec<u32>> {
    match arena[value] {
        Expression::Literal(Literal::F32(number)) => Some(vec![number.to_bits()]),
        Expression::Literal(Literal::I32(number)) => Some(vec![number.cast_unsigned()]),
        Expression::Literal(Literal::U32(number)) => Some(vec![number]),
        Expression::Constant(constant) => numbers(
            module,
            &module.global_expressions,
            module.constants[constant].init,
        ),
        Expression::ZeroValue(ty) => Some(vec![0; offsets(module, ty).len()]),
        Expression::Splat { size, value } => {
            Some(numbers(module, arena, value)?.repeat(size as usize))
        }
        Expression::Compose { ref components, .. } => {
            let mut all = Vec::new();
            for &component in components {
                all.extend(numbers(module, arena, component)?);
            }
            Some(all)
        }
        _ => None,
    }
}

/// Where each number of a type lies in a buffer.
pub(super) fn offsets(module: &Module, ty: Handle<Type>) -> Vec<u32> {
    match module.types[ty].inner {
        TypeInner::Vector { size, .. } => repeated(&[0], size as u32, 4),
        TypeInner::Matrix { columns, rows, .. } => {
            let column = repeated(&[0], rows as u32, 4);
            repeated(
                &column,
                columns as u32,
                4 * (rows as u32).next_power_of_two(),
            )
        }
        TypeInner::Array {
            base,
            size: ArraySize::Constant(count),
            stride,
        } => repeated(&offsets(module, base), count.get(), stride),
        TypeInner::Struct { ref members, .. } => {
            let mut all = Vec::new();
            for member in members {
                let within = offsets(module, member.ty);
                all.extend(within.iter().map(|offset| member.offset + offset));
            }
            all
        }
        _ => vec![0],
    }
}

fn repeated(item: &[u32], count: u32, stride: u32) -> Vec<u32> {
    (0..count)
        .flat_map(|index| item.iter().map(move |offset| index * stride + offset))
        .collect()
}
