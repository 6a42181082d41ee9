//! What a name stands for in a shader's files, and what keeps it from being renamed.

use std::ops::Range;

use super::{COMPANION_SUFFIXES, Occurrence, Symbol};
use crate::language::code::{Code, Declared, Form, Meaning, Origin, Resolver, Unit};
use crate::language::program::{Program, SAMPLER_SUFFIX};
use crate::preset::PREVIOUS;
use crate::shader::lexer::TokenKind;

/// A search for one name in one unit.
pub(super) struct InUnit<'a> {
    pub program: &'a Program,
    pub unit: &'a Unit,
    pub index: usize,
    pub name: &'a str,
}

impl<'a> InUnit<'a> {
    pub fn add_to(&self, found: &mut Vec<Occurrence>) {
        let resolver = Resolver::new(self.unit);
        for (code, origin) in &self.unit.files {
            let text = &code.file.text;
            if *origin == Origin::BuiltIn || !text.contains(self.name) {
                continue;
            }
            for (start, _) in text.match_indices(self.name) {
                let range = start..start + self.name.len();
                let token = code.tokens_before(start);
                if code.range(token) == range && code.is(token, TokenKind::Word) {
                    found.push(self.of_token(&resolver, code, token));
                } else {
                    found.extend(self.in_directive(code, range));
                }
            }
            for suffix in COMPANION_SUFFIXES {
                let named = code.named(&format!("{}{suffix}", self.name));
                found.extend(named.filter_map(|declared| self.companion(declared)));
            }
        }
        let mut texts = self.unit.files.iter().map(|(code, _)| &code.file.text);
        if texts.any(|text| text.contains("@choices")) {
            self.add_choices(found);
        }
    }

    fn of_token(&self, resolver: &Resolver<'a>, code: &'a Code, token: usize) -> Occurrence {
        let mut occurrence = Occurrence::new(code.file.span(code.range(token)));
        match resolver.meaning(code, token) {
            Meaning::Declares(declared) => return self.declaration(declared),
            Meaning::Uses(declared) => {
                occurrence.uses = self.symbols_of(declared);
                if self.unit.origin(declared.code) == Origin::BuiltIn {
                    occurrence.obstacle = Some("is built into the language");
                }
            }
            Meaning::UnknownMember => {
                occurrence.may_use = self.all_named(|one| one.form == Form::Field)
            }
            Meaning::Part(_) | Meaning::Word => {}
        }
        occurrence
    }

    /// A macro's words mean whatever they do where it is used, which is plain only if one thing has the name.
    fn in_directive(&self, code: &'a Code, range: Range<usize>) -> Option<Occurrence> {
        if let Some(declared) = code.named(self.name).find(|one| one.name_range == range) {
            return Some(self.declaration(declared));
        }
        if !code.macro_words.contains(&range) {
            return None;
        }
        let mut occurrence = Occurrence::new(code.file.span(range));
        if let Some(global) = self.unit.global(self.name) {
            occurrence.uses = self.symbols_of(global);
        }
        if !self.all_named(|one| !one.is_global()).is_empty() {
            occurrence.may_use = self.all_named(|_| true);
        }
        Some(occurrence)
    }

    fn all_named(&self, is_wanted: impl Fn(&Declared<'_>) -> bool) -> Vec<Symbol> {
        let written = self
            .unit
            .files
            .iter()
            .filter(|(_, origin)| *origin <= Origin::Library);
        let named = written.flat_map(|(code, _)| code.named(self.name));
        named
            .filter(is_wanted)
            .flat_map(|one| self.symbols_of(one))
            .collect()
    }

    fn symbols_of(&self, declared: Declared<'_>) -> Vec<Symbol> {
        let path = declared.code.file.path.clone();
        match (&declared.scope, declared.parent) {
            (Some(scope), _) => vec![Symbol::Local(path, scope.end)],
            (None, Some(parent)) => vec![Symbol::Member(path, parent)],
            (None, None) if self.is_shadowed(declared) => vec![Symbol::Global(path)],
            (None, None) => vec![Symbol::Global(path), Symbol::InUnit(self.index)],
        }
    }

    /// Whether the user has declared a name of the library's, or a supplied one.
    fn is_shadowed(&self, global: Declared<'_>) -> bool {
        let winner = self.unit.global(global.name());
        winner.is_some_and(|winner| self.unit.origin(winner.code) != self.unit.origin(global.code))
    }

    fn declaration(&self, declared: Declared<'a>) -> Occurrence {
        let mut occurrence = Occurrence::new(declared.span());
        occurrence.declares = self.symbols_of(declared);
        occurrence.obstacle = self.obstacle(declared);
        if declared.scope.is_none() && self.unit.parameters().contains(&declared) {
            occurrence.declares.push(Symbol::Parameter(self.index));
        }
        if declared.is_resource() && !self.is_shadowed(declared) && !self.is_companion(declared) {
            occurrence.uses.extend(self.bound_by_name());
        }
        occurrence
    }

    /// The resource that a variable of this name reads, unless `inputs` gives it another.
    fn bound_by_name(&self) -> Option<Symbol> {
        let (_, pass) = self.program.pass_of(self.unit)?;
        let (pipeline, _) = self.unit.pass?;
        pass.input(self.name)
            .is_none()
            .then_some(Symbol::Resource(pipeline))
    }

    fn is_companion(&self, declared: Declared<'_>) -> bool {
        let name = declared.name();
        let has_suffix = match declared.type_name().starts_with("sampler") {
            true => name.ends_with(SAMPLER_SUFFIX) && !declared.code.is_glsl(),
            false => name.ends_with("_indices") && declared.is_qualified("storage"),
        };
        let is_bound_itself = self
            .program
            .pass_of(self.unit)
            .is_some_and(|(pipeline, pass)| {
                pass.input(name).is_some() || pipeline.resource(name).is_some()
            });
        has_suffix && declared.is_resource() && !is_bound_itself
    }

    fn companion(&self, declared: Declared<'_>) -> Option<Occurrence> {
        if !self.is_companion(declared) {
            return None;
        }
        let mut occurrence = Occurrence::new(declared.span());
        occurrence.is_companion = true;
        occurrence.uses.extend(self.bound_by_name());
        if self
            .unit
            .global(self.name)
            .is_none_or(Declared::is_resource)
        {
            occurrence.uses.push(Symbol::InUnit(self.index));
        }
        Some(occurrence)
    }

    fn obstacle(&self, declared: Declared<'a>) -> Option<&'static str> {
        let unit = self.unit;
        let is_glsl = declared.code.is_glsl();
        let is_uniform = declared.is_global() && declared.is_qualified("uniform");
        let is_filled = (is_uniform && unit.supplied(self.name).is_some())
            || (declared.form == Form::Field && unit.uniform_fields().contains(&(declared, true)));
        let has_built_in_name = || {
            let built_in = unit
                .files
                .iter()
                .filter(|(_, origin)| *origin == Origin::BuiltIn);
            built_in
                .flat_map(|(code, _)| code.named(self.name))
                .any(|one| one.is_global())
        };

        Some(match unit.origin(declared.code) {
            Origin::Library => "belongs to the library",
            Origin::Supplied | Origin::BuiltIn => "is supplied by glisten",
            _ if is_filled || self.name.starts_with("glisten_") => "is filled by glisten, by name",
            _ if declared.is_resource() && self.name == PREVIOUS => "always means the pass above",
            _ if declared.is_resource() && self.name == "output" => "means the pass's output",
            _ if self.is_chosen_by_name(declared) => "is the entry point because of its name",
            _ if is_glsl && declared.form == Form::Function && has_built_in_name() => {
                "is also a built-in function"
            }
            _ => return None,
        })
    }

    /// Among several entry points of a stage, a pass that names none runs `main`.
    fn is_chosen_by_name(&self, declared: Declared<'_>) -> bool {
        if !declared.is_entry_point() || declared.code.is_glsl() {
            return declared.is_entry_point();
        }
        let pass = self.program.pass_of(self.unit);
        let is_named = pass.is_some_and(|(_, pass)| pass.entries.iter().any(|one| one == "main"));
        let has_rival = ["fragment", "vertex", "compute"].iter().any(|stage| {
            let mut others = self.unit.globals().filter(|other| *other != declared);
            declared.has_attribute(stage) && others.any(|other| other.has_attribute(stage))
        });
        self.name == "main" && has_rival && !is_named
    }

    fn add_choices(&self, found: &mut Vec<Occurrence>) {
        for parameter in self.unit.parameters() {
            let symbol = Symbol::Choice(self.index, parameter.name().to_owned());
            let named = |annotation| {
                let spans = parameter.arguments_of(annotation).into_iter();
                spans
                    .filter(|span| span.text().eq_ignore_ascii_case(self.name))
                    .map(Occurrence::new)
            };
            let Some(mut choice) = named("choices").next() else {
                continue;
            };
            choice.declares.push(symbol.clone());
            choice.obstacle = self.obstacle(parameter);
            found.push(choice);
            for mut default in named("default") {
                default.uses.push(symbol.clone());
                found.push(default);
            }
        }
    }
}
