//! Completion in a shader's code. The tokens before the word tell what kind of word it is.

use std::collections::HashSet;
use std::sync::Arc;

use super::types::Type;
use super::{Code, Declared, Form, Origin, Resolver, Unit, complete_outside, describe};
use crate::language::matching::{fits, start_of_word};
use crate::language::program::Program;
use crate::language::{Completion, Completions, Kind, glossary};
use crate::shader::Language;
use crate::shader::lexer::TokenKind;

/// `library` holds every file of the library, included or not.
pub(in crate::language) fn completions(
    program: &Program,
    unit: &Unit,
    code: &Code,
    library: &[Arc<Code>],
    caret: usize,
) -> Completions {
    if let Some(outside) = complete_outside::completions(program, unit, code, library, caret) {
        return outside;
    }
    let start = start_of_word(&code.file.text, caret);
    let asker = Asker {
        program,
        unit,
        code,
        library,
        resolver: Resolver::new(unit),
        start,
        caret,
    };
    Completions {
        range: start..caret,
        items: asker.items(),
    }
}

struct Asker<'a> {
    program: &'a Program,
    unit: &'a Unit,
    code: &'a Code,
    library: &'a [Arc<Code>],
    resolver: Resolver<'a>,
    /// Of the word that is being typed.
    start: usize,
    caret: usize,
}

impl<'a> Asker<'a> {
    fn typed(&self) -> &str {
        &self.code.file.text[self.start..self.caret]
    }

    fn items(&self) -> Vec<Completion> {
        let code = self.code;
        let token = code.tokens_before(self.start);
        let is_in_number = code
            .tokens_before(self.caret)
            .checked_sub(1)
            .is_some_and(|last| {
                code.is(last, TokenKind::Number) && code.range(last).end >= self.caret
            });
        if is_in_number {
            return Vec::new();
        }
        if code.before(token, 1) == "." {
            let owner = self.resolver.type_before_dot(code, token - 1);
            return owner.map_or_else(Vec::new, |owner| self.members(owner));
        }
        if code.is_glsl() {
            self.in_glsl(token)
        } else {
            self.in_wgsl(token)
        }
    }

    fn in_glsl(&self, token: usize) -> Vec<Completion> {
        let code = self.code;
        let follows_type = Type::built_in(code.before(token, 1), &[], code.language).is_some();
        if follows_type {
            return Vec::new();
        }
        let mut items = self.names(|_| true);
        items.extend(self.built_in_types("glsl types"));
        items.extend(glossary::completions("glsl keywords", Kind::Keyword));
        items.extend(glossary::completions("glsl qualifiers", Kind::Keyword));
        items
    }

    fn in_wgsl(&self, token: usize) -> Vec<Completion> {
        let code = self.code;
        let open = code.open_bracket(token);
        if let Some(open) = open
            && code.before(open, 2) == "@"
            && matches!(code.before(open, 1), "builtin" | "interpolate")
        {
            return glossary::completions(code.before(open, 1), Kind::Choice);
        }
        let is_in_list = open.is_some_and(|open| matches!(code.before(open, 2), "fn" | "struct"));
        let follows_space = code.before(token, 1) == ">"
            && (code.before(token, 4) == "var" || code.before(token, 6) == "var");

        match [3, 2, 1].map(|back| code.before(token, back)) {
            [_, _, "@"] => glossary::completions("attributes", Kind::Keyword),
            [_, "var", "<"] | [_, "ptr", "<"] => glossary::completions("spaces", Kind::Choice),
            ["<", "storage", ","] => glossary::completions("access", Kind::Choice),
            [_, texture, "<"] if texture.starts_with("texture_storage") => {
                glossary::completions("texels", Kind::Choice)
            }
            ["<", format, ","] if glossary::meaning("texels", format).is_some() => {
                glossary::completions("access", Kind::Choice)
            }
            [_, _, "var"] if open.is_none() => self.resources(false),
            _ if follows_space && self.declares_storage(token) => self.resources(true),
            _ if follows_space => Vec::new(),
            [
                _,
                _,
                "var" | "let" | "const" | "override" | "fn" | "struct" | "alias",
            ] => Vec::new(),
            [_, _, "{" | "(" | ","] if is_in_list && !self.is_in_template(token) => Vec::new(),
            [_, _, ":"] | [_, "-", ">"] | ["alias", _, "="] => self.types(),
            [_, generic, "<"] if is_generic(generic) => self.types(),
            [_, _, "" | ";" | "}"] if open.is_none() => {
                let mut keywords = glossary::completions("wgsl keywords", Kind::Keyword);
                let starters = ["fn", "var", "const", "struct", "alias", "override"];
                keywords.retain(|keyword| starters.contains(&keyword.label.as_str()));
                keywords
            }
            _ => {
                let mut items = self.names(|_| true);
                items.extend(self.built_in_types("wgsl types"));
                items.extend(glossary::completions("wgsl keywords", Kind::Keyword));
                items.extend(self.not_included(|_| true));
                items
            }
        }
    }

    fn declares_storage(&self, token: usize) -> bool {
        self.code.before(token, 2) == "storage" || self.code.before(token, 4) == "storage"
    }

    /// As after `a: array<f32,`.
    fn is_in_template(&self, token: usize) -> bool {
        let earlier = (0..token).rev().map(|token| self.code.text(token));
        let mut marks = earlier.filter(|text| matches!(*text, "<" | ">" | ":"));
        marks.next() == Some("<")
    }

    fn members(&self, owner: Type<'a>) -> Vec<Completion> {
        let part = |name: &str, ty: &Type<'_>| {
            Completion::new(name, Kind::Field).detail(ty.spelt(self.code.language))
        };
        match owner {
            Type::Struct(declared) => declared.children().map(|one| self.item(one)).collect(),
            Type::Parts(parts) => parts.iter().map(|(name, ty)| part(name, ty)).collect(),
            Type::Vector(size, scalar) => {
                let swizzles = swizzles(size.into(), self.typed()).into_iter();
                swizzles
                    .map(|name| part(&name, &Type::of_size(name.len() as u8, scalar)))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn types(&self) -> Vec<Completion> {
        let is_type = |declared: Declared<'_>| matches!(declared.form, Form::Struct | Form::Alias);
        let mut items = self.built_in_types("wgsl types");
        items.extend(self.names(is_type));
        items.extend(self.not_included(is_type));
        items
    }

    fn built_in_types(&self, section: &str) -> Vec<Completion> {
        let language = self.code.language;
        let mut items = Vec::new();
        for ty in Type::numeric(language) {
            let documentation = ty.explained(language).unwrap_or_default();
            items
                .push(Completion::new(ty.spelt(language), Kind::Type).documentation(documentation));
        }
        items.extend(glossary::completions(section, Kind::Type));
        items
    }

    /// The others would be dropped later, and describing them is most of the work.
    fn fitting_globals(&self, code: &'a Code) -> impl Iterator<Item = Declared<'a>> {
        let globals = code.declared().filter(|one| one.is_global());
        globals.filter(|one| fits(one.name(), self.typed()))
    }

    /// The nearest first: locals from the inside out, then the unit's files in their order. But the
    /// library comes last, as an include brings many names that nobody asked for.
    fn names(&self, is_wanted: impl Fn(Declared<'_>) -> bool) -> Vec<Completion> {
        let locals = self.code.declared().filter(|one| one.holds_at(self.start));
        let mut visible: Vec<Declared<'a>> = locals.collect();
        visible.reverse();

        // A file that several passes use may name only what each of them has.
        let users = self.program.units_with(&self.code.file.path);
        let is_common = |name: &str| users.iter().all(|user| user.global(name).is_some());
        for (code, origin) in &self.unit.files {
            for global in self.fitting_globals(code) {
                let is_hidden = *origin == Origin::Supplied && global.form == Form::Struct;
                let is_callable = self.code.is_glsl() || !global.is_entry_point();
                if !is_hidden && is_callable && is_common(global.name()) {
                    visible.push(global);
                }
            }
        }

        let mut seen = HashSet::new();
        visible.retain(|declared| seen.insert(declared.name()) && is_wanted(*declared));
        visible.sort_by_cached_key(|one| self.unit.origin(one.code) == Origin::Library);
        visible.into_iter().map(|one| self.item(one)).collect()
    }

    /// The library's names that an `#include` would bring.
    fn not_included(&self, is_wanted: impl Fn(Declared<'_>) -> bool) -> Vec<Completion> {
        let users = self.program.units_with(&self.code.file.path);
        let mut items = Vec::new();
        for file in self.library {
            let name = file.file.path.stem();
            let include = complete_outside::include_line(self.code, &name);
            for declared in self.fitting_globals(file) {
                let is_lacking = users
                    .iter()
                    .any(|user| user.global(declared.name()).is_none());
                let is_hidden = self
                    .code
                    .named(declared.name())
                    .any(|one| one.holds_at(self.start));
                if is_lacking && !is_hidden && is_wanted(declared) {
                    let mut item = self.item(declared);
                    item.documentation += &format!("\n\nAdds `#include <{name}>`.");
                    item.documentation = item.documentation.trim().to_owned();
                    item.include = Some(include.clone());
                    items.push(item);
                }
            }
        }
        items
    }

    /// What the pipeline has for a new variable to be bound to.
    fn resources(&self, are_buffers: bool) -> Vec<Completion> {
        let rest_of_line = self.code.file.text[self.caret..].lines().next();
        let ends_line = rest_of_line.unwrap_or("").trim().is_empty();
        let mut items = Vec::new();
        for (name, ty) in self.program.bindable(self.unit, are_buffers) {
            let taken = self.unit.globals().find(|one| one.name() == name);
            if taken.is_some_and(|one| one.name_range.start != self.start) {
                continue;
            }
            let mut item = Completion::new(&name, Kind::Resource).detail(ty);
            if ends_line && !ty.is_empty() {
                item.insert = format!("{name}: {ty};");
            }
            items.push(item);
        }
        items
    }

    fn item(&self, declared: Declared<'a>) -> Completion {
        Completion::new(declared.name(), declared.kind())
            .detail(describe(&self.resolver, declared))
            .documentation(declared.documentation())
    }
}

fn is_generic(word: &str) -> bool {
    let is_shape =
        word.len() <= "mat4x4".len() && Type::built_in(word, &[], Language::Wgsl).is_some();
    is_shape || word.starts_with("texture_") || matches!(word, "array" | "atomic" | "bitcast")
}

/// The usual ones, and whatever has been typed with each letter that could follow.
fn swizzles(size: usize, typed: &str) -> Vec<String> {
    let mut names = Vec::new();
    for all in ["xyzw", "rgba"] {
        let letters = &all[..size];
        let begun = Some(typed).filter(|typed| typed.chars().all(|c| letters.contains(c)));
        names.extend(begun.map(str::to_owned));
        names.extend(letters.chars().map(String::from));
        names.extend((2..=size).map(|length| letters[..length].to_owned()));
        if let Some(begun) = begun {
            names.extend(letters.chars().map(|next| format!("{begun}{next}")));
        }
    }
    let mut seen = HashSet::new();
    names.retain(|name| (1..=4).contains(&name.len()) && seen.insert(name.clone()));
    names
}
