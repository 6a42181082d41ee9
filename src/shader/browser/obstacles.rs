//! What runs natively, and has no form that a browser accepts.

use naga::valid::FunctionInfo;
use naga::{Block, Expression, Function, Handle, Module, Statement};

use crate::files::Diagnostic;
use crate::shader::Shader;
use crate::shader::ir::{functions, inner_blocks, walk};
use crate::shader::validate::validate;

/// Browsers allow 127 levels, and count a statement and its block as two.
const MOST_NESTED_BLOCKS: usize = 62;

pub(crate) fn obstacles(shader: &Shader) -> Vec<Diagnostic> {
    let module = &shader.module;
    let mut found = Vec::new();
    if functions(module).any(|function| depth(&function.body) > MOST_NESTED_BLOCKS) {
        let message = format!(
            "browsers refuse this shader, since it nests over {MOST_NESTED_BLOCKS} blocks deep"
        );
        let help =
            "each `else if` counts as one: use a `switch`, or end the branches with `return`";
        found.push(Diagnostic::at(&shader.entry_span, message).help(help));
    }
    if has_divergent_barrier(module) {
        let message = "browsers refuse this shader, since some threads may skip a barrier";
        let help = "let every thread reach it: put the work in an `if`, and do not return early";
        found.push(Diagnostic::at(&shader.entry_span, message).help(help));
    }
    found
}

fn depth(block: &Block) -> usize {
    let inner = block.iter().flat_map(inner_blocks);
    1 + inner.map(depth).max().unwrap_or(0)
}

pub(crate) fn has_barrier(module: &Module) -> bool {
    functions(module).any(|function| contains(&function.body, is_barrier))
}

fn is_barrier(statement: &Statement) -> bool {
    matches!(
        statement,
        Statement::ControlBarrier(_) | Statement::WorkGroupUniformLoad { .. }
    )
}

fn contains(block: &Block, is_wanted: fn(&Statement) -> bool) -> bool {
    let mut found = false;
    walk(block, &mut |statement| found |= is_wanted(statement));
    found
}

/// Finds the usual case: the entry point branches on its thread's number, and then waits.
fn has_divergent_barrier(module: &Module) -> bool {
    let Ok(info) = validate(module) else {
        return false;
    };
    let mut entries = module.entry_points.iter().enumerate();
    entries.any(|(index, entry)| {
        let flow = Flow {
            function: &entry.function,
            info: info.get_entry_point(index),
        };
        flow.skips_barrier(&entry.function.body, false)
    })
}

struct Flow<'a> {
    function: &'a Function,
    info: &'a FunctionInfo,
}

impl Flow<'_> {
    fn skips_barrier(&self, block: &Block, mut has_diverged: bool) -> bool {
        for statement in block {
            if has_diverged && is_barrier(statement) {
                return true;
            }
            let diverges = match *statement {
                Statement::If { condition, .. } => self.differs_between_threads(condition),
                _ => false,
            };
            let branches = inner_blocks(statement);
            let is_apart = has_diverged || diverges;
            if branches.iter().any(|at| self.skips_barrier(at, is_apart)) {
                return true;
            }

            let is_return = |statement: &Statement| matches!(statement, Statement::Return { .. });
            has_diverged |= diverges && branches.iter().any(|at| contains(at, is_return));
        }
        false
    }

    /// naga also doubts every local variable, which a browser looks at more closely.
    fn differs_between_threads(&self, value: Handle<Expression>) -> bool {
        let Some(cause) = self.info[value].uniformity.non_uniform_result else {
            return false;
        };
        matches!(
            self.function.expressions[cause],
            Expression::FunctionArgument(_)
        )
    }
}
