//! Puts constants and global variables back in place of their stand-ins.

use std::collections::HashMap;

use naga::{Constant, Expression, Function, GlobalVariable, Handle, Module, Span};

use super::stand_ins::Original;

/// `declarations` and `module` were read from the two halves of one `Split`. Both declare the same
/// types in the same order, so a type's handle holds in either.
pub(super) fn restore(module: &mut Module, declarations: &Module, stand_ins: &[Vec<Original>]) {
    let mut copier = Copier {
        from: declarations,
        constants: declarations.constants.iter().map(|(it, _)| it).collect(),
        variables: declarations
            .global_variables
            .iter()
            .map(|(_, it)| it)
            .collect(),
        copied_constants: HashMap::new(),
        copied_variables: HashMap::new(),
    };

    for (handle, originals) in functions_in_written_order(module)
        .into_iter()
        .zip(stand_ins)
    {
        let mut copies = Vec::new();
        for &original in originals {
            copies.push(copier.copy(original, module));
        }
        replace_last_arguments(&mut module.functions[handle], &copies);
    }
}

/// naga sorts them so that callees come first.
fn functions_in_written_order(module: &Module) -> Vec<Handle<Function>> {
    let mut handles: Vec<_> = module.functions.iter().map(|(handle, _)| handle).collect();
    handles.sort_by_key(|&handle| {
        let range = module.functions.get_span(handle).to_range();
        range.map(|range| range.start)
    });
    handles
}

fn replace_last_arguments(function: &mut Function, replacements: &[Expression]) {
    let own_count = function.arguments.len() - replacements.len();
    function.arguments.truncate(own_count);
    for (_, expression) in function.expressions.iter_mut() {
        if let Expression::FunctionArgument(position) = *expression
            && let Some(index) = (position as usize).checked_sub(own_count)
        {
            *expression = replacements[index].clone();
        }
    }
}

/// Copies constants and variables from one module to another, each at most once.
struct Copier<'a> {
    from: &'a Module,
    constants: Vec<Handle<Constant>>,
    variables: Vec<&'a GlobalVariable>,
    copied_constants: HashMap<Handle<Constant>, Handle<Constant>>,
    copied_variables: HashMap<usize, Handle<GlobalVariable>>,
}

impl Copier<'_> {
    /// Gives the expression that names the copy.
    fn copy(&mut self, original: Original, to: &mut Module) -> Expression {
        match original {
            Original::Constant(position) => {
                Expression::Constant(self.constant(self.constants[position], to))
            }
            Original::Variable(position) => Expression::GlobalVariable(self.variable(position, to)),
        }
    }

    fn variable(&mut self, position: usize, to: &mut Module) -> Handle<GlobalVariable> {
        if let Some(&copy) = self.copied_variables.get(&position) {
            return copy;
        }
        let variable = self.variables[position].clone();
        let copy = to.global_variables.append(variable, Span::UNDEFINED);
        self.copied_variables.insert(position, copy);
        copy
    }

    fn constant(&mut self, original: Handle<Constant>, to: &mut Module) -> Handle<Constant> {
        if let Some(&copy) = self.copied_constants.get(&original) {
            return copy;
        }
        let mut constant = self.from.constants[original].clone();
        constant.init = self.value(constant.init, to);
        let copy = to.constants.append(constant, Span::UNDEFINED);
        self.copied_constants.insert(original, copy);
        copy
    }

    fn value(&mut self, original: Handle<Expression>, to: &mut Module) -> Handle<Expression> {
        let mut value = self.from.global_expressions[original].clone();
        match &mut value {
            Expression::Constant(constant) => *constant = self.constant(*constant, to),
            Expression::Compose { components, .. } => {
                for component in components {
                    *component = self.value(*component, to);
                }
            }
            _ => {}
        }
        to.global_expressions.append(value, Span::UNDEFINED)
    }
}
