//! Goes through one function, and adds a record wherever it has a value to show.

use std::collections::HashSet;

use naga::valid::FunctionInfo;
use naga::{Arena, Block, Expression, Function, Handle, Statement, TypeInner};

use super::declarations::{Declaration, Declarations};
use super::names::{Declared, Names};
use super::parts::{parts, pointee};
use super::record::Recorder;
use super::{Role, Site, ValueType};
use crate::files::Span;
use crate::shader::Shader;
use crate::shader::ir::{Code, inner_blocks_mut};
use crate::shader::lexer::Token;

pub(super) struct FunctionTracer<'a> {
    shader: &'a Shader,
    names: Names<'a>,
    recorder: &'a Recorder,
    parameters: &'a [Token<'a>],
    /// The declarations that have no record yet.
    waiting: Vec<(Declaration<'a>, Declared)>,
    /// The values that the statements so far have computed.
    computed: HashSet<Handle<Expression>>,
    /// Where the last statement so far starts.
    latest_offset: usize,
    sites: Vec<Site>,
}

/// A value of any type, as the user knows it.
struct Shown {
    place: Option<Span>,
    name: String,
    role: Role,
    ty: TypeInner,
    value: Handle<Expression>,
}

impl<'a> FunctionTracer<'a> {
    pub fn new(
        shader: &'a Shader,
        function: &'a Function,
        info: &'a FunctionInfo,
        declarations: &'a Declarations<'a>,
        recorder: &'a Recorder,
    ) -> FunctionTracer<'a> {
        let names = Names {
            module: &shader.module,
            function,
            info,
            wgsl: shader.places.text(),
        };
        let own = declarations.of(function.name.as_deref().unwrap_or(""));
        FunctionTracer {
            shader,
            recorder,
            parameters: own.map_or(&[], |own| &own.parameters),
            waiting: own.map_or(Vec::new(), |own| names.resolve(&own.locals)),
            names,
            computed: HashSet::new(),
            latest_offset: 0,
            sites: Vec::new(),
        }
    }

    /// `copy` is the function's twin in the module that is being rewritten, and `span` is its own.
    pub fn trace(mut self, copy: &mut Function, span: naga::Span, sites: &mut Vec<Site>) {
        self.sites = std::mem::take(sites);
        self.pass_by(span);
        let mut prologue = Code::new(&mut copy.expressions);
        self.record_arguments(&mut prologue, span);
        let mut body = prologue.block;

        self.trace_block(&mut copy.body, &mut copy.expressions);
        body.append(&mut copy.body);
        copy.body = body;
        *sites = self.sites;
    }

    fn pass_by(&mut self, span: naga::Span) {
        if let Some(range) = span.to_range() {
            self.latest_offset = range.start;
        }
    }

    fn record_arguments(&mut self, code: &mut Code<'_>, function_span: naga::Span) {
        let module = &self.shader.module;
        for (position, argument) in self.names.function.arguments.iter().enumerate() {
            let Some(name) = self.names.as_written(&argument.name) else {
                continue;
            };
            let place = match self.parameters.get(position) {
                Some(token) => self.shader.places.at(token.start),
                None => self.shader.places.of(function_span),
            };
            let mut ty = module.types[argument.ty].inner.clone();
            let mut value = code.value(Expression::FunctionArgument(position as u32));
            if let Some(behind) = pointee(&ty, module) {
                ty = behind;
                value = code.value(Expression::Load { pointer: value });
            }
            let shown = Shown {
                place,
                name,
                role: Role::Argument,
                ty,
                value,
            };
            self.record(code, shown);
        }
    }

    fn trace_block(&mut self, block: &mut Block, expressions: &mut Arena<Expression>) {
        for (mut statement, span) in std::mem::take(block).span_into_iter() {
            let mut before = Code::new(expressions);
            self.record_declarations_before(span, &mut before);
            self.record_exit(&statement, span, &mut before);
            block.append(&mut before.block);
            self.pass_by(span);

            for inner in inner_blocks_mut(&mut statement) {
                self.trace_block(inner, expressions);
            }

            let mut after = Code::new(expressions);
            self.record_results(&statement, &mut after);
            self.record_assignment(&statement, span, &mut after);
            block.push(statement, span);
            block.append(&mut after.block);
        }
    }

    /// For those that no statement computes: constants, and second names for a value.
    fn record_declarations_before(&mut self, statement: naga::Span, code: &mut Code<'_>) {
        let Some(statement) = statement.to_range() else {
            return;
        };
        for (declaration, declared) in std::mem::take(&mut self.waiting) {
            let is_ready = match declared {
                Declared::Variable(_) => true,
                Declared::Value(value) => {
                    self.computed.contains(&value)
                        || self.names.function.expressions[value].needs_pre_emit()
                }
            };
            if is_ready && declaration.followed_by.contains(&statement.start) {
                self.record_declaration(&declaration, declared, code);
            } else {
                self.waiting.push((declaration, declared));
            }
        }
    }

    /// For the declarations whose values this statement computes.
    fn record_results(&mut self, statement: &Statement, code: &mut Code<'_>) {
        let results: Vec<Handle<Expression>> = match *statement {
            Statement::Emit(ref range) => range.clone().collect(),
            Statement::Call { result, .. } | Statement::Atomic { result, .. } => {
                result.into_iter().collect()
            }
            Statement::WorkGroupUniformLoad { result, .. } => vec![result],
            _ => return,
        };
        for result in results {
            self.computed.insert(result);
            let mut declared = self.waiting.iter().map(|(_, declared)| declared);
            let is_this =
                |other: &Declared| matches!(*other, Declared::Value(own) if own == result);
            if let Some(first) = declared.position(is_this) {
                let (declaration, declared) = self.waiting.remove(first);
                self.record_declaration(&declaration, declared, code);
            }
        }
    }

    fn record_declaration(
        &mut self,
        declaration: &Declaration<'_>,
        declared: Declared,
        code: &mut Code<'_>,
    ) {
        let (ty, value) = match declared {
            Declared::Value(value) => (self.names.type_of(value).clone(), value),
            Declared::Variable(local) => {
                let ty = self.names.function.local_variables[local].ty;
                let pointer = code.value(Expression::LocalVariable(local));
                let value = code.value(Expression::Load { pointer });
                (self.shader.module.types[ty].inner.clone(), value)
            }
        };
        let shown = Shown {
            place: self.shader.places.at(declaration.name.start),
            name: declaration.name.text.to_owned(),
            role: Role::Declaration,
            ty,
            value,
        };
        self.record(code, shown);
    }

    fn record_assignment(&mut self, statement: &Statement, span: naga::Span, code: &mut Code<'_>) {
        let (mut pointer, mut value) = match *statement {
            Statement::Store { pointer, value } => (pointer, value),
            Statement::ImageStore { image, value, .. } => (image, value),
            _ => return,
        };
        let mut ty = self.names.type_of(value).clone();
        let mut role = Role::Assignment;
        if let Some(vector) = self.names.vector_around(pointer)
            && let Some(whole) = pointee(self.names.type_of(vector), &self.shader.module)
        {
            pointer = vector;
            value = code.value(Expression::Load { pointer });
            ty = whole;
            role = Role::ComponentAssignment;
        }

        if let Some(name) = self.names.of_pointer(pointer) {
            let shown = Shown {
                place: self.shader.places.of(span),
                name,
                role,
                ty,
                value,
            };
            self.record(code, shown);
        }
    }

    fn record_exit(&mut self, statement: &Statement, span: naga::Span, code: &mut Code<'_>) {
        let returned = match *statement {
            Statement::Return { value: Some(value) } => Some(value),
            Statement::Kill => None,
            _ => return,
        };
        let places = &self.shader.places;
        let Some(offset) = places.offset_of_exit(span, self.latest_offset) else {
            return;
        };
        self.latest_offset = offset;
        let Some(place) = places.at(offset) else {
            return;
        };

        let Some(value) = returned else {
            let nothing = ValueType::NOTHING;
            let site = self.add_site(place, "discard".to_owned(), Role::Discard, nothing);
            let unused = code.number(0);
            self.recorder.record(code, site, nothing, unused);
            return;
        };
        let shown = Shown {
            place: Some(place),
            name: "return".to_owned(),
            role: Role::Return,
            ty: self.names.type_of(value).clone(),
            value,
        };
        self.record(code, shown);
    }

    /// The host's own code has no place, and is passed over.
    fn record(&mut self, code: &mut Code<'_>, shown: Shown) {
        let Some(place) = shown.place else {
            return;
        };
        for part in parts(&shown.ty, &self.shader.module) {
            let name = format!("{}{}", shown.name, part.suffix);
            let site = self.add_site(place.clone(), name, shown.role, part.ty);
            let value = part.of(shown.value, code);
            self.recorder.record(code, site, part.ty, value);
        }
    }

    fn add_site(&mut self, place: Span, name: String, role: Role, ty: ValueType) -> usize {
        let function = self.names.as_written(&self.names.function.name);
        self.sites.push(Site {
            place,
            function: function.unwrap_or_default(),
            name,
            role,
            ty,
        });
        self.sites.len() - 1
    }
}
