//! Sorts the fields of uniform variables into those that the host supplies, and parameters.

use std::collections::HashMap;

use naga::{GlobalVariable, Handle, Module, Type, TypeInner};

use super::types::{Numeric, type_name};
use super::{FieldSource, UniformBlock, name_of};
use crate::files::{Diagnostic, Span};
use crate::shader::annotations::annotated_param;
use crate::shader::compile::SourceMap;
use crate::shader::{Param, Supplied};

/// The uniform variables of a module that have been read so far.
pub(super) struct Uniforms<'a> {
    module: &'a Module,
    source_map: &'a dyn SourceMap,
    /// By their variables' names.
    blocks: HashMap<&'a str, UniformBlock>,
    pub params: Vec<Param>,
    /// Each one's position in `params`, by its name.
    positions: HashMap<String, usize>,
}

/// A member of a uniform struct, or a uniform variable that is no struct.
struct Field<'a> {
    name: &'a str,
    offset: u32,
    ty: Handle<Type>,
}

impl<'a> Uniforms<'a> {
    pub fn new(module: &'a Module, source_map: &'a dyn SourceMap) -> Uniforms<'a> {
        Uniforms {
            module,
            source_map,
            blocks: HashMap::new(),
            params: Vec::new(),
            positions: HashMap::new(),
        }
    }

    pub fn block(&self, variable: &str) -> Option<&UniformBlock> {
        self.blocks.get(variable)
    }

    pub fn add(&mut self, global: &'a GlobalVariable, faults: &mut Vec<Diagnostic>) {
        let mut fields = Vec::new();
        for field in fields_of(self.module, global) {
            // A leading underscore marks padding.
            if field.name.starts_with('_') {
                continue;
            }
            match self.add_field(global, &field) {
                Ok(filled_from) => fields.push((field.offset, filled_from)),
                Err(fault) => faults.push(fault),
            }
        }

        let ty = &self.module.types[global.ty].inner;
        let size = ty.size(self.module.to_ctx());
        let block = UniformBlock { size, fields };
        self.blocks.insert(name_of(global), block);
    }

    /// A field that the host does not supply becomes a parameter.
    fn add_field(
        &mut self,
        global: &GlobalVariable,
        field: &Field<'_>,
    ) -> Result<FieldSource, Diagnostic> {
        let type_name = type_name(self.module, field.ty);
        if let Some(supplied) = Supplied::find(name_of(global), field.name, &type_name)
            && (self.is_hosts_own(global) || !supplied.is_only_for_host())
        {
            return Ok(FieldSource::Supplied(supplied));
        }

        let param = self.param(field, &self.place(global, field))?;
        let index = self.params.len();
        self.positions.insert(param.name.clone(), index);
        self.params.push(param);
        Ok(FieldSource::Param(index))
    }

    /// Whether the host declared its struct, here or in WGSL that `import` wrote.
    fn is_hosts_own(&self, global: &GlobalVariable) -> bool {
        let struct_name = self.module.types[global.ty].name.as_deref();
        struct_name.is_some_and(|name| name.starts_with("glisten_"))
    }

    fn place(&self, global: &GlobalVariable, field: &Field<'_>) -> Span {
        let ty = &self.module.types[global.ty];
        match (&ty.inner, &ty.name) {
            (TypeInner::Struct { .. }, Some(owner)) => self.source_map.member(owner, field.name),
            _ => self.source_map.declaration(name_of(global)),
        }
    }

    fn param(&self, field: &Field<'_>, span: &Span) -> Result<Param, Diagnostic> {
        let name = field.name;
        if let Some(&first) = self.positions.get(name) {
            let fault = Diagnostic::at(span, format!("two parameters are called `{name}`"))
                .note(&self.params[first].span, "the other one")
                .help("rename one: a pipeline file sets parameters by name");
            return Err(fault);
        }

        let Some(numeric) = Numeric::of(&self.module.types[field.ty].inner) else {
            let message = format!("`{name}` has a type that no control can set");
            let help = "a parameter is an f32, i32 or u32, or a vector of them; \
                        start the name with `_` to leave it zero";
            return Err(Diagnostic::at(span, message).help(help));
        };
        annotated_param(name, span, numeric.kind, numeric.components)
    }
}

fn fields_of<'a>(module: &'a Module, global: &'a GlobalVariable) -> Vec<Field<'a>> {
    let TypeInner::Struct { members, .. } = &module.types[global.ty].inner else {
        return vec![Field {
            name: name_of(global),
            offset: 0,
            ty: global.ty,
        }];
    };
    members
        .iter()
        .map(|member| Field {
            name: member.name.as_deref().unwrap_or(""),
            offset: member.offset,
            ty: member.ty,
        })
        .collect()
}
