//! Walking and writing naga's IR.

use naga::{
    AddressSpace, Arena, BinaryOperator, Block, Expression, Function, GlobalVariable, Handle,
    Literal, Module, ResourceBinding, Span, Statement, Type, TypeInner,
};

/// Every function, callees before callers, and the entry points last.
pub(super) fn functions(module: &Module) -> impl Iterator<Item = &Function> {
    module
        .functions
        .iter()
        .map(|(_, function)| function)
        .chain(module.entry_points.iter().map(|entry| &entry.function))
}

pub(super) fn functions_mut(module: &mut Module) -> impl Iterator<Item = &mut Function> {
    module
        .functions
        .iter_mut()
        .map(|(_, function)| function)
        .chain(
            module
                .entry_points
                .iter_mut()
                .map(|entry| &mut entry.function),
        )
}

pub(super) fn inner_blocks(statement: &Statement) -> Vec<&Block> {
    match statement {
        Statement::Block(block) => vec![block],
        Statement::If {
            accept: first,
            reject: second,
            ..
        }
        | Statement::Loop {
            body: first,
            continuing: second,
            ..
        } => vec![first, second],
        Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
        _ => Vec::new(),
    }
}

pub(super) fn inner_blocks_mut(statement: &mut Statement) -> Vec<&mut Block> {
    match statement {
        Statement::Block(block) => vec![block],
        Statement::If {
            accept: first,
            reject: second,
            ..
        }
        | Statement::Loop {
            body: first,
            continuing: second,
            ..
        } => vec![first, second],
        Statement::Switch { cases, .. } => cases.iter_mut().map(|case| &mut case.body).collect(),
        _ => Vec::new(),
    }
}

/// Visits each statement, and then those inside it.
pub(super) fn walk<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        for inner in inner_blocks(statement) {
            walk(inner, visit);
        }
    }
}

pub(super) fn walk_mut(block: &mut Block, visit: &mut impl FnMut(&mut Statement)) {
    for statement in block.iter_mut() {
        visit(statement);
        for inner in inner_blocks_mut(statement) {
            walk_mut(inner, visit);
        }
    }
}

pub(super) fn add_type(module: &mut Module, inner: TypeInner) -> Handle<Type> {
    module
        .types
        .insert(Type { name: None, inner }, Span::UNDEFINED)
}

pub(super) fn add_global(
    module: &mut Module,
    ty: Handle<Type>,
    space: AddressSpace,
    binding: Option<ResourceBinding>,
) -> Handle<GlobalVariable> {
    let global = GlobalVariable {
        name: None,
        space,
        binding,
        ty,
        init: None,
        memory_decorations: naga::MemoryDecorations::empty(),
    };
    module.global_variables.append(global, Span::UNDEFINED)
}

/// New statements for a function.
pub(super) struct Code<'a> {
    expressions: &'a mut Arena<Expression>,
    pub block: Block,
}

impl<'a> Code<'a> {
    pub fn new(expressions: &'a mut Arena<Expression>) -> Code<'a> {
        Code {
            expressions,
            block: Block::new(),
        }
    }

    pub fn value(&mut self, expression: Expression) -> Handle<Expression> {
        let is_emitted = !expression.needs_pre_emit()
            && !matches!(
                expression,
                Expression::CallResult(_) | Expression::AtomicResult { .. }
            );
        let handle = self.expressions.append(expression, Span::UNDEFINED);
        if is_emitted {
            self.push(Statement::Emit(naga::Range::new_from_bounds(
                handle, handle,
            )));
        }
        handle
    }

    pub fn push(&mut self, statement: Statement) {
        self.block.push(statement, Span::UNDEFINED);
    }

    pub fn number(&mut self, number: u32) -> Handle<Expression> {
        self.value(Expression::Literal(Literal::U32(number)))
    }

    pub fn load(&mut self, global: Handle<GlobalVariable>) -> Handle<Expression> {
        let pointer = self.value(Expression::GlobalVariable(global));
        self.value(Expression::Load { pointer })
    }

    pub fn store(&mut self, global: Handle<GlobalVariable>, value: Handle<Expression>) {
        let pointer = self.value(Expression::GlobalVariable(global));
        self.push(Statement::Store { pointer, value });
    }

    /// With a select, which costs less than a branch.
    pub fn store_if(
        &mut self,
        condition: Handle<Expression>,
        global: Handle<GlobalVariable>,
        value: Handle<Expression>,
    ) {
        let reject = self.load(global);
        let chosen = self.value(Expression::Select {
            condition,
            accept: value,
            reject,
        });
        self.store(global, chosen);
    }

    pub fn with_number(
        &mut self,
        left: Handle<Expression>,
        op: BinaryOperator,
        number: u32,
    ) -> Handle<Expression> {
        let right = self.number(number);
        self.binary(left, op, right)
    }

    pub fn binary(
        &mut self,
        left: Handle<Expression>,
        op: BinaryOperator,
        right: Handle<Expression>,
    ) -> Handle<Expression> {
        self.value(Expression::Binary { op, left, right })
    }

    /// A block of its own, for an `if` or a loop.
    pub fn nested(&mut self, write: impl FnOnce(&mut Code<'_>)) -> Block {
        let mut inner = Code::new(self.expressions);
        write(&mut inner);
        inner.block
    }

    pub fn when(&mut self, condition: Handle<Expression>, then: impl FnOnce(&mut Code<'_>)) {
        let accept = self.nested(then);
        self.push(Statement::If {
            condition,
            accept,
            reject: Block::new(),
        });
    }

    /// Puts this code at the start of `block`.
    pub fn prepend_to(mut self, block: &mut Block) {
        self.block.append(block);
        *block = self.block;
    }
}
