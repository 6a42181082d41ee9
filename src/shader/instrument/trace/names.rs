//! The user's names for the values of one function.

use std::collections::HashSet;
use std::ops::Range;

use naga::valid::FunctionInfo;
use naga::{Expression, Function, Handle, LocalVariable, Module, TypeInner};

use super::declarations::Declaration;
use super::parts::{member_suffix, pointee};
use crate::shader::glsl::users_name;

/// What a declaration gives a name to.
#[derive(Clone, Copy)]
pub(super) enum Declared {
    Value(Handle<Expression>),
    /// naga sets it when the function starts, and has no statement for that.
    Variable(Handle<LocalVariable>),
}

pub(super) struct Names<'a> {
    pub module: &'a Module,
    pub function: &'a Function,
    pub info: &'a FunctionInfo,
    /// The text that the module was parsed from, if that is WGSL.
    pub wgsl: Option<&'a str>,
}

impl Names<'_> {
    pub fn type_of(&self, value: Handle<Expression>) -> &TypeInner {
        self.info[value].ty.inner_with(&self.module.types)
    }

    /// `None` for a name that the compiler or the host made up.
    pub fn as_written(&self, name: &Option<String>) -> Option<String> {
        let name = name.as_deref()?;
        match self.wgsl {
            Some(_) => Some(name.to_owned()),
            None => users_name(name).map(str::to_owned),
        }
    }

    /// Such as `hit.normal` or `points[2]`. An index that is computed shows as `[…]`.
    pub fn of_pointer(&self, pointer: Handle<Expression>) -> Option<String> {
        let function = self.function;
        match function.expressions[pointer] {
            Expression::LocalVariable(local) => {
                self.as_written(&function.local_variables[local].name)
            }
            Expression::GlobalVariable(global) => {
                self.as_written(&self.module.global_variables[global].name)
            }
            Expression::FunctionArgument(position) => {
                self.as_written(&function.arguments[position as usize].name)
            }
            Expression::Access { base, .. } => Some(self.of_pointer(base)? + "[…]"),
            Expression::AccessIndex { base, index } => {
                let suffix = match pointee(self.type_of(base), self.module)? {
                    TypeInner::Struct { members, .. } => member_suffix(&members[index as usize]),
                    _ => format!("[{index}]"),
                };
                Some(self.of_pointer(base)? + &suffix)
            }
            _ => None,
        }
    }

    /// The pointer to the whole vector, if this one is to a component.
    pub fn vector_around(&self, pointer: Handle<Expression>) -> Option<Handle<Expression>> {
        let (Expression::Access { base, .. } | Expression::AccessIndex { base, .. }) =
            self.function.expressions[pointer]
        else {
            return None;
        };
        let whole = pointee(self.type_of(base), self.module)?;
        matches!(whole, TypeInner::Vector { .. }).then_some(base)
    }

    /// What each declaration declares. A variable that a statement sets is left to that statement.
    pub fn resolve<'d>(
        &self,
        declarations: &[Declaration<'d>],
    ) -> Vec<(Declaration<'d>, Declared)> {
        let mut resolved = Vec::new();
        let mut taken = HashSet::new();
        for declaration in declarations {
            let declared = if declaration.is_variable {
                self.variable_with_constant(declaration)
            } else {
                self.value_of_let(declaration, &resolved, &taken)
            };
            if let Some(Declared::Value(value)) = declared {
                taken.insert(value);
            }
            resolved.extend(declared.map(|declared| (declaration.clone(), declared)));
        }
        resolved
    }

    fn variable_with_constant(&self, declaration: &Declaration<'_>) -> Option<Declared> {
        let locals = &self.function.local_variables;
        let (local, _) = locals.iter().find(|(local, variable)| {
            let span = locals.get_span(*local).to_range().unwrap_or_default();
            variable.init.is_some() && span.contains(&declaration.name.start)
        })?;
        Some(Declared::Variable(local))
    }

    fn value_of_let(
        &self,
        declaration: &Declaration<'_>,
        earlier: &[(Declaration<'_>, Declared)],
        taken: &HashSet<Handle<Expression>>,
    ) -> Option<Declared> {
        let named = &self.function.named_expressions;
        let is_written_there = |value: &&Handle<Expression>| {
            let span = self.function.expressions.get_span(**value).to_range();
            span.is_some_and(|span| declaration.value.contains(&span.start))
        };
        if let Some(&value) = named.keys().filter(is_written_there).max() {
            return Some(Declared::Value(value));
        }
        if let Some(same) = self.value_called(&declaration.value, earlier) {
            return Some(same);
        }

        // A constant has the place of its own declaration.
        let mut free = named.iter().filter(|(value, _)| !taken.contains(value));
        let (&value, _) = free.find(|(_, name)| *name == declaration.name.text)?;
        Some(Declared::Value(value))
    }

    /// For `let b = a;`, which gives naga no new value.
    fn value_called(
        &self,
        place: &Range<usize>,
        earlier: &[(Declaration<'_>, Declared)],
    ) -> Option<Declared> {
        let name = self.wgsl?[place.clone()].trim_matches(|c: char| "() \t\r\n".contains(c));
        let in_scope = earlier
            .iter()
            .rev()
            .find(|(other, _)| other.name.text == name && place.start < other.followed_by.end);
        if let Some(&(_, declared)) = in_scope {
            return Some(declared);
        }

        let arguments = &self.function.arguments;
        let position = arguments
            .iter()
            .position(|own| own.name.as_deref() == Some(name))?;
        let wanted = Expression::FunctionArgument(position as u32);
        let mut expressions = self.function.expressions.iter();
        let (value, _) = expressions.find(|(_, expression)| **expression == wanted)?;
        Some(Declared::Value(value))
    }
}
