//! What a word means, and the type of an expression. What cannot be told is `None`, never an error.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ops::Range;

use super::syntax::{
    end_of_callee, operator_at, split_arguments, split_template, start_of_operand,
};
use super::types::{Scalar, Type};
use super::{Code, Declared, Form, Origin, Unit, results};
use crate::shader::lexer::TokenKind;

/// Of brackets and of declarations that lead to others. It keeps any text off the end of the stack.
const MAX_DEPTH: usize = 96;
/// The attributes whose arguments are words of their own, and no names.
const WORDY_ATTRIBUTES: [&str; 3] = ["builtin", "interpolate", "diagnostic"];
const SWIZZLES: [&str; 3] = ["xyzw", "rgba", "stpq"];

pub(in crate::language) enum Meaning<'a> {
    /// The name in a declaration.
    Declares(Declared<'a>),
    Uses(Declared<'a>),
    /// A swizzle, or a part of what a built-in function gives.
    Part(Type<'a>),
    /// It follows a `.`, and what stands before that has no known type.
    UnknownMember,
    /// A keyword, an attribute, a built-in type, or a name that nothing declares.
    Word,
}

pub(in crate::language) struct Resolver<'a> {
    unit: &'a Unit,
    /// Each declaration is worked out once, or a chain of `let b = a + a` would take for ever.
    known: RefCell<HashMap<(*const Code, usize), Option<Type<'a>>>>,
    depth: Cell<usize>,
}

impl<'a> Resolver<'a> {
    pub fn new(unit: &'a Unit) -> Resolver<'a> {
        Resolver {
            unit,
            known: RefCell::default(),
            depth: Cell::new(0),
        }
    }

    /// Of a word.
    pub fn meaning(&self, code: &'a Code, token: usize) -> Meaning<'a> {
        let name = code.text(token);
        let range = code.range(token);
        if let Some(declared) = code.named(name).find(|one| one.name_range == range) {
            return Meaning::Declares(declared);
        }
        if code.before(token, 1) == "." {
            let Some(owner) = self.type_before_dot(code, token - 1) else {
                return Meaning::UnknownMember;
            };
            return match owner.field(name) {
                Some(field) => Meaning::Uses(field),
                None => self
                    .member(owner, name)
                    .map_or(Meaning::Word, Meaning::Part),
            };
        }

        let is_in_attribute = code.brackets.around(token).is_some_and(|open| {
            code.before(open, 2) == "@" && WORDY_ATTRIBUTES.contains(&code.before(open, 1))
        });
        if code.before(token, 1) == "@" || is_in_attribute {
            return Meaning::Word;
        }
        self.lookup(code, token)
            .map_or(Meaning::Word, Meaning::Uses)
    }

    fn lookup(&self, code: &'a Code, token: usize) -> Option<Declared<'a>> {
        let offset = code.range(token).start;
        self.unit.lookup(code, code.text(token), offset)
    }

    /// Of the value that a `.` follows.
    pub fn type_before_dot(&self, code: &'a Code, dot: usize) -> Option<Type<'a>> {
        let start = start_of_operand(code, dot)?;
        Some(self.operand(code, start..dot).0?.pointee())
    }

    /// A value's type, a function's result, or the type that a struct or an alias names.
    pub fn type_of(&self, declared: Declared<'a>) -> Option<Type<'a>> {
        let key = (std::ptr::from_ref(declared.code), declared.index);
        if let Some(known) = self.known.borrow().get(&key) {
            return known.clone();
        }
        // A declaration that leads back to itself finds this.
        self.known.borrow_mut().insert(key, None);
        let found = self.deeper(|| self.work_out(declared));
        self.known.borrow_mut().insert(key, found.clone());
        found
    }

    fn work_out(&self, declared: Declared<'a>) -> Option<Type<'a>> {
        let code = declared.code;
        match declared.form {
            Form::Struct => Some(Type::Struct(declared)),
            Form::Alias => self.written(code, declared.value.clone()),
            _ if declared.is_array => {
                let element = self.written(code, declared.written_type.clone())?;
                Some(Type::Array(element.into(), None))
            }
            _ if !declared.written_type.is_empty() => {
                self.written(code, declared.written_type.clone())
            }
            Form::Constant => self.expression(code, declared.value.clone()),
            _ => Some(self.expression(code, declared.value.clone())?.settled()),
        }
    }

    fn deeper(&self, work: impl FnOnce() -> Option<Type<'a>>) -> Option<Type<'a>> {
        let depth = self.depth.get();
        if depth == MAX_DEPTH {
            return None;
        }
        self.depth.set(depth + 1);
        let found = work();
        self.depth.set(depth);
        found
    }

    /// The type that some tokens spell.
    pub fn written(&self, code: &'a Code, tokens: Range<usize>) -> Option<Type<'a>> {
        if tokens.is_empty() {
            return None;
        }
        if code.text(tokens.start + 1) == "[" && tokens.len() > 1 {
            let element = self.written(code, tokens.start..tokens.start + 1)?;
            let length = code.spelt(tokens.start + 2..tokens.end - 1);
            return Some(Type::Array(element.into(), Some(length)));
        }
        if let Some(declared) = self.lookup(code, tokens.start)
            && matches!(declared.form, Form::Struct | Form::Alias)
        {
            return self.type_of(declared);
        }

        let arguments = split_template(code, tokens.start + 2..tokens.end.saturating_sub(1));
        let argument = |at: usize| self.deeper(|| self.written(code, arguments.get(at)?.clone()));
        match code.text(tokens.start) {
            "array" => {
                let length = arguments.get(1).map(|length| code.spelt(length.clone()));
                Some(Type::Array(argument(0)?.into(), length))
            }
            "ptr" => Some(Type::Pointer(argument(1)?.into())),
            "atomic" => Some(Type::Atomic(argument(0)?.scalar()?)),
            "bitcast" => argument(0),
            name => {
                let format = code.text(tokens.start + 2);
                let scalar = match argument(0) {
                    None if tokens.len() > 2 && format.ends_with("uint") => Some(Scalar::U32),
                    given => given.and_then(|given| given.scalar()),
                };
                Type::built_in(name, scalar.as_slice(), code.language)
            }
        }
    }

    fn expression(&self, code: &'a Code, tokens: Range<usize>) -> Option<Type<'a>> {
        let (mut result, mut next) = self.operand(code, tokens.clone());
        let mut is_comparison = false;
        while next < tokens.end {
            let operator = operator_at(code, next);
            let rest = next + operator.len()..tokens.end;
            match operator {
                "?" => return self.deeper(|| self.expression(code, rest)),
                "" => break,
                _ => {}
            }

            let (operand, after) = self.operand(code, rest);
            next = after;
            is_comparison |= matches!(operator, "<" | ">" | "<=" | ">=" | "==" | "!=");
            result = match (operator, result, operand) {
                ("&&" | "||", ..) => Some(Type::Scalar(Scalar::Bool)),
                ("<<" | ">>", left, _) => left,
                (_, Some(left), Some(right)) => Some(left.with(right)),
                // Whatever the other side is, a vector keeps its size.
                (_, left, right) => left.or(right).filter(|ty| matches!(ty, Type::Vector(..))),
            };
            if matches!(operator, "&&" | "||") && !code.is_glsl() {
                return result;
            }
        }
        match result {
            _ if is_comparison && code.is_glsl() => Some(Type::Scalar(Scalar::Bool)),
            Some(ty) if is_comparison => Some(ty.with_scalar(Scalar::Bool)),
            other => other,
        }
    }

    /// Of the first operand in some tokens. Also gives the token after it.
    fn operand(&self, code: &'a Code, tokens: Range<usize>) -> (Option<Type<'a>>, usize) {
        let mut start = tokens.start;
        while start < tokens.end && matches!(code.text(start), "-" | "+" | "!" | "~" | "*" | "&") {
            start += 1;
        }
        if start >= tokens.end {
            return (None, tokens.end);
        }

        let (mut found, mut next) = self.primary(code, start);
        while next < tokens.end {
            match code.text(next) {
                "." => {
                    found = found.and_then(|owner| self.member(owner, code.text(next + 1)));
                    next += 2;
                }
                "[" => {
                    found = found.and_then(Type::element);
                    next = code.brackets.after(next);
                }
                _ => break,
            }
        }
        for prefix in (tokens.start..start).rev() {
            match code.text(prefix) {
                "&" => found = found.map(|to| Type::Pointer(to.into())),
                "*" => found = found.map(Type::pointee),
                _ => {}
            }
        }
        (found, next)
    }

    fn primary(&self, code: &'a Code, start: usize) -> (Option<Type<'a>>, usize) {
        let text = code.text(start);
        if text == "(" {
            let inside = start + 1..code.brackets.end(start);
            let found = self.deeper(|| self.expression(code, inside));
            return (found, code.brackets.after(start));
        }
        if code.is(start, TokenKind::Number) {
            return (Some(Type::Scalar(literal(text, code.is_glsl()))), start + 1);
        }
        if matches!(text, "true" | "false") {
            return (Some(Type::Scalar(Scalar::Bool)), start + 1);
        }

        let open = end_of_callee(code, start);
        if code.text(open) == "(" {
            let found = self.deeper(|| self.call(code, start..open));
            return (found, code.brackets.after(open));
        }
        let found = self.lookup(code, start).and_then(|one| self.type_of(one));
        (found, start + 1)
    }

    fn call(&self, code: &'a Code, callee: Range<usize>) -> Option<Type<'a>> {
        let arguments = split_arguments(code, callee.end);
        let argument = |tokens: &Range<usize>| self.expression(code, tokens.clone());
        let function = self.lookup(code, callee.start);
        if let Some(function) = function.filter(|one| one.form == Form::Function)
            && callee.len() == 1
        {
            let overloads = self.unit.overloads(function);
            let is_built_in = self.unit.origin(function.code) == Origin::BuiltIn;
            if !is_built_in && overloads.len() == 1 {
                return self.type_of(function);
            }
            let given: Vec<_> = arguments.iter().map(argument).collect();
            let chosen = results::likeliest(self, &overloads, &given)?;
            return results::of(self, chosen, &given);
        }

        // `array(…)` and `vec3(…)` take the type of their arguments.
        if code.spelt(callee.clone()) == "array" {
            let length = Some(arguments.len().to_string());
            return Some(Type::Array(argument(arguments.first()?)?.into(), length));
        }
        let made = self.written(code, callee)?;
        if made.scalar() != Some(Scalar::AnyInt) {
            return Some(made);
        }
        let scalars = arguments.iter().filter_map(|one| argument(one)?.scalar());
        Some(made.with_scalar(scalars.max().unwrap_or(Scalar::AnyFloat)))
    }

    fn member(&self, owner: Type<'a>, name: &str) -> Option<Type<'a>> {
        match owner.pointee() {
            Type::Vector(size, scalar) => {
                let fits =
                    |letters: &&str| name.chars().all(|c| letters[..size.into()].contains(c));
                let is_swizzle = (1..=4).contains(&name.len()) && SWIZZLES.iter().any(fits);
                is_swizzle.then(|| Type::of_size(name.len() as u8, scalar))
            }
            Type::Parts(parts) => Some(parts.into_iter().find(|(own, _)| *own == name)?.1),
            owner => self.type_of(owner.field(name)?),
        }
    }
}

fn literal(text: &str, is_glsl: bool) -> Scalar {
    let text = text.to_ascii_lowercase();
    let is_hexadecimal = text.starts_with("0x");
    let is_float = text.contains(['.', if is_hexadecimal { 'p' } else { 'e' }]);
    match text.chars().last() {
        Some('u') => Scalar::U32,
        Some('i') => Scalar::I32,
        Some('h') => Scalar::F16,
        Some('f') if !is_hexadecimal => Scalar::F32,
        _ if is_float && is_glsl => Scalar::F32,
        _ if is_float => Scalar::AnyFloat,
        _ if is_glsl => Scalar::I32,
        _ => Scalar::AnyInt,
    }
}
