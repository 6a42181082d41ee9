//! Takes an expression apart, one level at a time.

use super::code::{Code, Tokens};

/// The loosest first.
const PRECEDENCE: [&[&str]; 9] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!=", "<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

pub(super) enum Expression {
    Binary {
        left: Tokens,
        operator: usize,
        right: Tokens,
    },
    Unary {
        operator: usize,
        operand: Tokens,
    },
    Bracketed(Tokens),
    Call(Call),
    Member {
        base: Tokens,
        field: usize,
    },
    Index {
        base: Tokens,
        index: Tokens,
    },
    /// A name, a literal, or something that is no expression.
    Plain,
}

pub(super) struct Call {
    pub tokens: Tokens,
    /// With any `<…>`.
    pub callee: Tokens,
    pub arguments: Vec<Tokens>,
}

impl Call {
    /// The call whose name is at `name`.
    pub fn at(code: &Code<'_>, name: usize) -> Option<Call> {
        let opener = code.skip(name);
        if !code.is_name(name) || code.at(opener) != "(" {
            return None;
        }
        Some(Call {
            tokens: name..code.inside(opener)?.end + 1,
            callee: name..opener,
            arguments: code.list(opener),
        })
    }
}

impl Expression {
    pub fn of(code: &Code<'_>, tokens: &Tokens) -> Expression {
        let Tokens { start, end } = *tokens;
        let outermost: Vec<usize> = code.outermost(tokens).collect();
        let Some(&last) = outermost.last() else {
            return Expression::Plain;
        };

        let is_binary = |&token: &usize| token > start && code.ends_operand(token - 1);
        for operators in PRECEDENCE {
            let mut from_the_right = outermost.iter().rev().copied().filter(is_binary);
            if let Some(operator) =
                from_the_right.find(|&token| operators.contains(&code.at(token)))
            {
                return Expression::Binary {
                    left: start..operator,
                    operator,
                    right: operator + 1..end,
                };
            }
        }

        if matches!(code.at(start), "-" | "!" | "~" | "*" | "&") {
            return Expression::Unary {
                operator: start,
                operand: start + 1..end,
            };
        }
        match code.at(last) {
            "(" if last == start => Expression::Bracketed(start + 1..end - 1),
            "(" => Call::at(code, start).map_or(Expression::Plain, Expression::Call),
            "[" => Expression::Index {
                base: start..last,
                index: last + 1..end - 1,
            },
            _ if last > start && code.before(last) == "." => Expression::Member {
                base: start..last - 1,
                field: last,
            },
            _ => Expression::Plain,
        }
    }

    pub fn parts(&self) -> Vec<Tokens> {
        match self {
            Expression::Binary { left, right, .. } => vec![left.clone(), right.clone()],
            Expression::Unary { operand, .. } => vec![operand.clone()],
            Expression::Bracketed(inner) => vec![inner.clone()],
            Expression::Call(call) => call.arguments.clone(),
            Expression::Member { base, .. } => vec![base.clone()],
            Expression::Index { base, index } => vec![base.clone(), index.clone()],
            Expression::Plain => Vec::new(),
        }
    }
}

/// The expression's text, in brackets if an operator beside it could tear it apart.
pub(super) fn as_operand(code: &Code<'_>, tokens: &Tokens) -> String {
    let text = code.source(tokens);
    match Expression::of(code, tokens) {
        Expression::Binary { .. } | Expression::Unary { .. } => format!("({text})"),
        _ if code.find(tokens, &["?"]).is_some() => format!("({text})"),
        _ => text.to_owned(),
    }
}

pub(super) fn without_brackets(code: &Code<'_>, tokens: &Tokens) -> Tokens {
    let mut tokens = tokens.clone();
    while tokens.len() > 2
        && code.at(tokens.start) == "("
        && code.partner(tokens.start) == Some(tokens.end - 1)
    {
        tokens = tokens.start + 1..tokens.end - 1;
    }
    tokens
}

/// The operand such as `f(x).y[0]` whose last token is just before `end`.
pub(super) fn operand_before(code: &Code<'_>, end: usize) -> Option<Tokens> {
    let mut start = end.checked_sub(1).filter(|&last| code.ends_operand(last))?;
    loop {
        if matches!(code.at(start), ")" | "]") {
            start = code.partner(start)?;
            if start == 0 || !code.ends_operand(start - 1) {
                return Some(start..end);
            }
            start -= 1;
        } else if code.before(start) == "." {
            start = start.checked_sub(2)?;
        } else {
            return Some(start..end);
        }
    }
}

/// The operand such as `-f(x).y[0]` that starts at `start`.
pub(super) fn operand_at(code: &Code<'_>, start: usize) -> Option<Tokens> {
    let first = if code.at(start) == "-" {
        start + 1
    } else {
        start
    };
    if code.at(first) != "(" && (!code.ends_operand(first) || code.partner(first).is_some()) {
        return None;
    }
    let mut end = code.skip(first);
    loop {
        match code.at(end) {
            "(" | "[" => end = code.skip(end),
            "." => end += 2,
            _ => return Some(start..end),
        }
    }
}
