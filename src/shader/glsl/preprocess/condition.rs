//! The expression of an `#if` or `#elif`, in wrapping 32-bit integers.

use super::Fault;
use super::definition::Macros;
use super::expansion::{self, Budget, MAX_DEPTH};
use super::tokens::Token;

/// From the loosest to the tightest.
const BINARY_OPERATORS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

pub(super) fn holds(
    keyword: &Token,
    expression: &[Token],
    macros: &Macros,
    budget: &mut Budget,
) -> Result<bool, Fault> {
    let answered = answer_defined(expression, macros);
    let expanded = expansion::expand(answered, macros, budget)?;

    let mut reader = Reader { unread: &expanded };
    match reader.expression(0, 0) {
        Some(value) if reader.unread.is_empty() => Ok(value != 0),
        _ => {
            let message = format!("cannot work out the expression of this `#{}`", keyword.text);
            let help = "use whole numbers, macros, `defined` and operators, and do not divide by 0";
            Err(Fault::at(&keyword.with_text("#"), message, help))
        }
    }
}

/// Puts 1 or 0 in place of each `defined NAME` and `defined(NAME)`.
fn answer_defined(expression: &[Token], macros: &Macros) -> Vec<Token> {
    let mut answered = Vec::new();
    let mut unread = expression;
    while let Some((token, rest)) = unread.split_first() {
        unread = rest;
        if token.is("defined")
            && let Some((name, after)) = operand_of_defined(rest)
        {
            let is_defined = macros.contains_key(&name.text);
            answered.push(token.with_text(if is_defined { "1" } else { "0" }));
            unread = after;
        } else {
            answered.push(token.clone());
        }
    }
    answered
}

/// The name, and what follows it.
fn operand_of_defined(tokens: &[Token]) -> Option<(&Token, &[Token])> {
    match tokens {
        [name, after @ ..] if name.is_name() => Some((name, after)),
        [open, name, close, after @ ..] if open.is("(") && close.is(")") => Some((name, after)),
        _ => None,
    }
}

/// Each method gives `None` for what is no valid expression.
struct Reader<'a> {
    unread: &'a [Token],
}

impl Reader<'_> {
    /// Reads as far as the operators have at least the precedence `least`.
    fn expression(&mut self, least: usize, depth: usize) -> Option<i32> {
        let mut left = self.operand(depth)?;
        while let Some((operator, rest)) = self.unread.split_first()
            && let Some(precedence) = precedence_of(&operator.text)
            && precedence >= least
        {
            self.unread = rest;
            let right = self.expression(precedence + 1, depth)?;
            left = apply(&operator.text, left, right)?;
        }
        Some(left)
    }

    fn operand(&mut self, depth: usize) -> Option<i32> {
        if depth > MAX_DEPTH {
            return None;
        }
        let token = self.unread.split_off_first()?;
        match &*token.text {
            "+" => self.operand(depth + 1),
            "-" => Some(self.operand(depth + 1)?.wrapping_neg()),
            "~" => Some(!self.operand(depth + 1)?),
            "!" => Some(i32::from(self.operand(depth + 1)? == 0)),
            "(" => {
                let value = self.expression(0, depth + 1)?;
                let close = self.unread.split_off_first()?;
                close.is(")").then_some(value)
            }
            "defined" => None,
            // A name that is no macro counts as zero.
            _ if token.is_name() => Some(0),
            digits => whole_number(digits),
        }
    }
}

fn precedence_of(operator: &str) -> Option<usize> {
    BINARY_OPERATORS
        .iter()
        .position(|level| level.contains(&operator))
}

fn apply(operator: &str, left: i32, right: i32) -> Option<i32> {
    let value = match operator {
        "||" => i32::from(left != 0 || right != 0),
        "&&" => i32::from(left != 0 && right != 0),
        "|" => left | right,
        "^" => left ^ right,
        "&" => left & right,
        "==" => i32::from(left == right),
        "!=" => i32::from(left != right),
        "<" => i32::from(left < right),
        ">" => i32::from(left > right),
        "<=" => i32::from(left <= right),
        ">=" => i32::from(left >= right),
        "<<" => left.wrapping_shl(right.cast_unsigned()),
        ">>" => left.wrapping_shr(right.cast_unsigned()),
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        "/" if right != 0 => left.wrapping_div(right),
        "%" if right != 0 => left.wrapping_rem(right),
        _ => return None,
    };
    Some(value)
}

fn whole_number(text: &str) -> Option<i32> {
    let lower_case = text.to_ascii_lowercase();
    let digits = lower_case.trim_end_matches('u');
    let number = match digits.strip_prefix("0x") {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
        None if digits.starts_with('0') => u32::from_str_radix(digits, 8),
        None => digits.parse(),
    };
    Some(number.ok()?.cast_signed())
}
