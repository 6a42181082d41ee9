//! Refuses structs and constants that are made of copies of each other, level upon level.
//!
//! Thirty lines such as `const b = array(a, a);` hold a billion values, and a compiler visits each.
//! So the values are counted from the tokens first. The count is a lower bound: an array's length
//! is not read here, but from the module, where a long array has cost nothing yet.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::Position;
use crate::files::{Diagnostic, Span};
use crate::shader::lexer::{Token, TokenKind, code_tokens};

/// A table that is written out stays below this, since each value takes two bytes of text.
const MAX_VALUES: u64 = 1 << 20;

/// A struct, an alias or a constant.
struct Definition<'a> {
    name: Token<'a>,
    /// The type of each member, or each value that is put in. Only a name can stand for many values.
    parts: Vec<&'a str>,
}

/// `place` finds a range of `text` in the user's files.
pub(in crate::shader) fn check_growth(
    text: &str,
    place: impl Fn(Range<usize>) -> Span,
) -> Result<(), Diagnostic> {
    let tokens: Vec<Token<'_>> = code_tokens(text).collect();
    let definitions = definitions(&tokens);

    let mut counter = Counter::new(&definitions);
    for (index, definition) in definitions.iter().enumerate() {
        if counter.values_in(index) > MAX_VALUES {
            let name = definition.name;
            let message = format!(
                "`{}` is over the limit of {MAX_VALUES} values in one struct or constant",
                name.text
            );
            let help = "nest fewer copies, or keep the data in a buffer or a texture";
            return Err(Diagnostic::at(&place(name.range()), message).help(help));
        }
    }
    Ok(())
}

fn definitions<'a>(tokens: &[Token<'a>]) -> Vec<Definition<'a>> {
    let type_names: HashSet<&str> = tokens
        .array_windows()
        .filter(|[keyword, _]| matches!(keyword.text, "struct" | "alias"))
        .map(|[_, name]| name.text)
        .collect();

    let mut found = Vec::new();
    let mut unread = tokens;
    while let Some(keyword) = unread.split_off_first() {
        let closer = match keyword.text {
            "struct" => "}",
            "alias" | "const" => ";",
            _ => continue,
        };
        let length = unread.iter().take_while(|it| it.text != closer).count();
        let (declaration, rest) = unread.split_at(length);
        unread = rest;

        if keyword.text == "const" {
            found.extend(constants(declaration, &type_names));
        } else if let Some((&name, members)) = declaration.split_first() {
            let parts = member_types(members, &type_names);
            found.push(Definition { name, parts });
        }
    }
    found
}

/// One for each member of a struct's type. WGSL writes `a: T, b: T`, and GLSL `T a, b;`.
fn member_types<'a>(members: &[Token<'a>], type_names: &HashSet<&str>) -> Vec<&'a str> {
    let mut types = Vec::new();
    let mut current = None;
    let mut open_templates = 0;
    for token in members {
        match token.text {
            "<" => open_templates += 1,
            ">" => open_templates -= 1,
            ":" => current = None,
            "," if open_templates == 0 => types.push(current.unwrap_or("")),
            ";" => types.push(current.take().unwrap_or("")),
            name if type_names.contains(name) => current = Some(name),
            _ => {}
        }
    }
    if let Some(last) = current {
        types.push(last);
    }
    types
}

/// `declaration` is what follows `const`. In GLSL it can declare several.
fn constants<'a>(declaration: &[Token<'a>], type_names: &HashSet<&str>) -> Vec<Definition<'a>> {
    let mut found: Vec<Definition<'a>> = Vec::new();
    let mut name = None;
    let mut has_colon = false;
    // For each open bracket, whether it builds an array or a struct, as a function's call does not.
    let mut builds: Vec<bool> = Vec::new();
    for (index, token) in declaration.iter().enumerate() {
        let position = Position::of(declaration, index);
        match token.text {
            "(" | "[" | "{" => builds.push(opens_constructor(&position, type_names)),
            ")" | "]" | "}" => {
                builds.pop();
            }
            ":" => has_colon = true,
            "=" if builds.is_empty() => {
                if let Some(name) = name.take() {
                    let parts = Vec::new();
                    found.push(Definition { name, parts });
                }
            }
            // The name is the last word before `=`, or before WGSL's `: type`.
            _ if builds.is_empty() && !has_colon && token.kind == TokenKind::Word => {
                name = Some(*token);
            }
            _ => {}
        }

        if is_whole_value(&position)
            && !builds.contains(&false)
            && let Some(constant) = found.last_mut()
        {
            constant.parts.push(token.text);
        }
    }
    found
}

fn opens_constructor(bracket: &Position<'_>, type_names: &HashSet<&str>) -> bool {
    let follows_type =
        matches!(bracket.previous, "array" | ">" | "]") || type_names.contains(bracket.previous);
    bracket.text == "{" || (bracket.text == "(" && follows_type)
}

fn is_whole_value(position: &Position<'_>) -> bool {
    matches!(position.previous, "=" | "(" | "{" | ",")
        && matches!(position.next, "" | ")" | "}" | ",")
}

struct Counter<'a> {
    definitions: &'a [Definition<'a>],
    /// The positions of each name's definitions, in order.
    by_name: HashMap<&'a str, Vec<usize>>,
    counts: Vec<Option<u64>>,
}

impl<'a> Counter<'a> {
    fn new(definitions: &'a [Definition<'a>]) -> Counter<'a> {
        let mut by_name: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, definition) in definitions.iter().enumerate() {
            by_name.entry(definition.name.text).or_default().push(index);
        }
        Counter {
            definitions,
            by_name,
            counts: vec![None; definitions.len()],
        }
    }

    fn values_in(&mut self, index: usize) -> u64 {
        if let Some(count) = self.counts[index] {
            return count;
        }
        // This ends the search in a definition that holds itself, which the compiler will refuse.
        self.counts[index] = Some(1);

        let mut count: u64 = 0;
        for part in &self.definitions[index].parts {
            let values = match self.meaning_of(part, index) {
                Some(other) => self.values_in(other),
                None => 1,
            };
            count = count.saturating_add(values);
        }
        count = count.max(1);
        self.counts[index] = Some(count);
        count
    }

    /// The nearest definition above `user`, or else the first, since order means nothing in WGSL.
    fn meaning_of(&self, name: &str, user: usize) -> Option<usize> {
        let candidates = self.by_name.get(name)?;
        let above = candidates.partition_point(|&index| index < user);
        Some(candidates[above.saturating_sub(1)])
    }
}
