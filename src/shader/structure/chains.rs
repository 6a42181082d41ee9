//! Counts what makes a compiler recurse with no bracket to show for it: operators, and `else` branches.

use super::Position;
use crate::files::{Diagnostic, Span};

const MAX_OPERATORS: usize = 2000;
const MAX_BRANCHES: usize = 2000;
/// Of operators, members and indices that each work on the result of the last, through all brackets.
const MAX_STEPS: usize = 10_000;

const ASSIGNMENTS: [&str; 11] = [
    "=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=",
];

#[derive(Default)]
pub(super) struct Chains {
    current: Level,
    /// What was current when each open bracket was opened.
    outer: Vec<Level>,
}

/// The counts inside one pair of brackets, or outside all.
#[derive(Default)]
struct Level {
    /// Since the last comma or statement.
    expression: Expression,
    /// The steps of the longest expression that has ended here.
    most_steps: usize,
    branches: usize,
    /// The totals of the levels around it.
    outer_operators: usize,
    outer_branches: usize,
}

#[derive(Default)]
struct Expression {
    operators: usize,
    /// Outside its brackets.
    own_steps: usize,
    /// Of the longest expression in its brackets.
    inner_steps: usize,
    open_templates: usize,
    has_assignment: bool,
}

impl Chains {
    pub fn add(&mut self, position: &Position<'_>) {
        match position.text {
            "(" => self.open(),
            "{" => {
                self.current.end_expression();
                self.open();
            }
            "[" => {
                self.current.expression.own_steps += 1;
                self.open();
            }
            ")" | "]" => self.close(),
            "}" => {
                self.close();
                self.current.end_statement(position.next);
            }
            ";" => self.current.end_statement(position.next),
            "," if self.current.expression.open_templates == 0 => self.current.end_expression(),
            "else" => self.current.branches += 1,
            _ => self.current.expression.add(position),
        }
    }

    pub fn check(&self, place: impl Fn() -> Span) -> Result<(), Diagnostic> {
        let level = &self.current;
        if level.all_branches() > MAX_BRANCHES {
            let message = format!("this `if` is over the limit of {MAX_BRANCHES} `else` branches");
            return Err(Diagnostic::at(&place(), message).help("use a `switch` or a table"));
        }

        let limit = if level.all_operators() > MAX_OPERATORS {
            format!("{MAX_OPERATORS} operators")
        } else if level.expression.steps() > MAX_STEPS {
            format!("{MAX_STEPS} operators, members and indices, counting those in brackets")
        } else {
            return Ok(());
        };
        let message = format!("this expression is over the limit of {limit}");
        Err(Diagnostic::at(&place(), message).help("split it into several statements"))
    }

    fn open(&mut self) {
        let inner = Level {
            outer_operators: self.current.all_operators(),
            outer_branches: self.current.all_branches(),
            ..Level::default()
        };
        self.outer.push(std::mem::replace(&mut self.current, inner));
    }

    fn close(&mut self) {
        self.current.end_expression();
        let steps = self.current.most_steps;
        self.current = self.outer.pop().unwrap_or_default();

        let expression = &mut self.current.expression;
        expression.inner_steps = expression.inner_steps.max(steps);
    }
}

impl Level {
    fn all_operators(&self) -> usize {
        self.outer_operators + self.expression.operators
    }

    fn all_branches(&self) -> usize {
        self.outer_branches + self.branches
    }

    fn end_expression(&mut self) {
        self.most_steps = self.most_steps.max(self.expression.steps());
        self.expression = Expression::default();
    }

    fn end_statement(&mut self, next: &str) {
        self.end_expression();
        if next != "else" {
            self.branches = 0;
        }
    }
}

impl Expression {
    fn steps(&self) -> usize {
        self.own_steps + self.inner_steps
    }

    fn add(&mut self, position: &Position<'_>) {
        let text = position.text;
        match text {
            "." => self.own_steps += 1,
            "<" if takes_template(position.previous) => {
                self.open_templates += 1;
                self.own_steps += 1;
            }
            ">" | ">>" if self.open_templates > 0 => {
                self.open_templates = self.open_templates.saturating_sub(text.len());
            }
            // The first one makes the statement. Only GLSL can have more.
            _ if !self.has_assignment && ASSIGNMENTS.contains(&text) => self.has_assignment = true,
            _ if text.starts_with(|first| "+-*/%&|^!~?<>=".contains(first)) => {
                self.operators += 1;
                self.own_steps += 1;
            }
            _ => {}
        }
    }
}

/// WGSL's words that are followed by `<…>`.
fn takes_template(word: &str) -> bool {
    let without_size = word.trim_end_matches(['2', '3', '4', 'x']);
    let is_sized = without_size != word && matches!(without_size, "vec" | "mat");
    is_sized
        || word.starts_with("texture_")
        || matches!(word, "array" | "ptr" | "atomic" | "bitcast" | "var")
}
