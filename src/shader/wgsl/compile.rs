//! The steps from WGSL files to a shader.

use std::ops::Range;

use naga::Module;
use naga::compact::{KeepUnused, compact};
use naga::front::wgsl::parse_str;

use super::declarations::{self, Names};
use super::entry_points;
use super::errors;
use super::excerpt::Excerpt;
use super::joined::Joined;
use crate::files::{Diagnostic, Span};
use crate::shader::compile::{Parts, SourceMap};
use crate::shader::include::Expanded;
use crate::shader::lexer::Token;
use crate::shader::places::CodePlaces;
use crate::shader::structure::{check_growth, check_structure};
use crate::shader::validate::{assign_bindings, validate};
use crate::shader::{Entries, Shader};

pub(super) fn compile(expanded: &Expanded, entries: &Entries) -> Result<Shader, Vec<Diagnostic>> {
    let joined = Joined::of(expanded);
    let whole = parse_whole(expanded, &joined).ok_or_else(|| errors::find_all(&joined))?;
    let entry_names = entry_points::choose(&whole, entries, &expanded.start())?;

    // Parsing only what is used, in a fixed order, gives the same module whatever else the files hold.
    let declarations = declarations::declarations(&joined.text);
    let used = declarations::reachable(&declarations, &entry_names);
    let excerpt = Excerpt::new(&joined, &used);
    let module = parse_excerpt(&excerpt, &entry_names)?;
    let info = validate(&module).map_err(|invalid| unexpected(&excerpt, invalid.range))?;

    Shader::from_parts(Parts {
        whole: &whole,
        module,
        info,
        files: joined.paths(),
        source_map: &Places {
            joined: &joined,
            names: Names::of(&declarations),
            excerpt: &excerpt,
        },
    })
}

/// `None` if anything is wrong.
fn parse_whole(expanded: &Expanded, joined: &Joined) -> Option<Module> {
    for file in expanded.files() {
        check_structure(file).ok()?;
    }
    check_growth(&joined.text, |range| joined.span(range)).ok()?;

    let mut module = parse_str(&joined.text).ok()?;
    assign_bindings(&mut module);
    validate(&module).ok()?;
    Some(module)
}

/// Once the whole has passed, a part of it fails only through a fault of glisten's.
fn unexpected(excerpt: &Excerpt<'_>, range: Range<usize>) -> Diagnostic {
    Diagnostic::at(
        &excerpt.span(range),
        "the shader compiler failed on this code",
    )
    .help("undo the last change, or write it another way")
}

fn parse_excerpt(excerpt: &Excerpt<'_>, entry_names: &[&str]) -> Result<Module, Diagnostic> {
    let mut module = parse_str(&excerpt.text).map_err(|_| unexpected(excerpt, 0..0))?;
    module
        .entry_points
        .retain(|entry| entry_names.contains(&entry.name.as_str()));
    compact(&mut module, KeepUnused::No);
    assign_bindings(&mut module);
    Ok(module)
}

struct Places<'a> {
    joined: &'a Joined,
    names: Names<'a>,
    excerpt: &'a Excerpt<'a>,
}

impl Places<'_> {
    fn place_or_start(&self, token: Option<Token<'_>>) -> Span {
        self.joined.span(token.map_or(0..0, |token| token.range()))
    }
}

impl SourceMap for Places<'_> {
    fn declaration(&self, name: &str) -> Span {
        self.place_or_start(self.names.declaration(name))
    }

    fn member(&self, owner: &str, member: &str) -> Span {
        self.place_or_start(self.names.member(owner, member))
    }

    fn loop_keyword(&self, span: naga::Span) -> Span {
        let start = span.to_range().unwrap_or(0..0).start;
        let rest = &self.excerpt.text[start..];
        let length = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(0);
        self.excerpt.span(start..start + length)
    }

    fn code_places(&self) -> CodePlaces {
        self.excerpt.code_places()
    }
}
