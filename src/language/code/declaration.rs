//! What a file declares.

use std::ops::{Deref, Range};

use super::Code;
use super::comments::{self, annotations_in};
use crate::files::Span;
use crate::language::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::language) enum Form {
    Function,
    /// Of a function.
    Argument,
    Struct,
    Field,
    Alias,
    Variable,
    Let,
    Constant,
    Macro,
}

#[derive(Clone, Debug)]
pub(in crate::language) struct Declaration {
    pub form: Form,
    /// In bytes: its name, and all of it.
    pub name_range: Range<usize>,
    pub whole: Range<usize>,
    /// The bytes in which a local name holds.
    pub scope: Option<Range<usize>>,
    /// The function of an argument, or the struct of a field.
    pub parent: Option<usize>,
    /// In tokens: what stands before its value or body, without attributes.
    pub head: Range<usize>,
    /// In tokens: its type, or a function's result, and its value. Either may be empty.
    pub written_type: Range<usize>,
    pub value: Range<usize>,
    /// GLSL writes the brackets after the name.
    pub is_array: bool,
}

impl Declaration {
    /// A top-level one that has nothing but a name.
    pub(super) fn new(form: Form, name_range: Range<usize>) -> Declaration {
        Declaration {
            form,
            whole: name_range.clone(),
            name_range,
            scope: None,
            parent: None,
            head: 0..0,
            written_type: 0..0,
            value: 0..0,
            is_array: false,
        }
    }

    pub fn is_global(&self) -> bool {
        self.scope.is_none() && self.parent.is_none()
    }

    pub fn holds_at(&self, offset: usize) -> bool {
        let scope = self.scope.as_ref();
        scope.is_some_and(|scope| (scope.start..=scope.end).contains(&offset))
    }

    pub fn kind(&self) -> Kind {
        match self.form {
            Form::Function => Kind::Function,
            Form::Struct | Form::Alias => Kind::Type,
            Form::Field => Kind::Field,
            Form::Argument | Form::Variable | Form::Let => Kind::Variable,
            Form::Constant | Form::Macro => Kind::Constant,
        }
    }
}

/// The bytes in which a name holds that is declared up to `start`, directly inside the bracket `open`.
pub(super) fn scope_in(code: &Code, open: usize, start: usize) -> Range<usize> {
    let mut end = code.brackets.end(open);
    // The head of a `for` loop declares for its body.
    if code.text(open) == "(" {
        end = end_of_statement(code, code.brackets.after(open));
    }
    start..code.range(end).start
}

/// Its last token.
fn end_of_statement(code: &Code, mut token: usize) -> usize {
    loop {
        match code.text(token) {
            "{" => return code.brackets.end(token),
            "(" => token = code.brackets.after(token),
            ";" | "}" | "" => return token,
            _ => token += 1,
        }
    }
}

/// A declaration, with the file that holds it.
#[derive(Clone, Copy)]
pub(in crate::language) struct Declared<'a> {
    pub code: &'a Code,
    pub index: usize,
}

impl Deref for Declared<'_> {
    type Target = Declaration;

    fn deref(&self) -> &Declaration {
        self.code.declaration(self.index)
    }
}

impl PartialEq for Declared<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.code, other.code) && self.index == other.index
    }
}

impl<'a> Declared<'a> {
    pub fn name(self) -> &'a str {
        &self.code.file.text[self.name_range.clone()]
    }

    pub fn span(self) -> Span {
        self.code.file.span(self.name_range.clone())
    }

    /// A function's arguments, or a struct's fields.
    pub fn children(self) -> impl Iterator<Item = Declared<'a>> {
        let following = self.code.declared().skip(self.index + 1);
        following.take_while(move |child| child.parent == Some(self.index))
    }

    pub fn type_name(self) -> String {
        self.code.spelt(self.written_type.clone())
    }

    /// Whether this word stands before its name, as `uniform` does in `var<uniform> a` and `uniform float a`.
    pub fn is_qualified(self, word: &str) -> bool {
        let name = self.code.tokens_before(self.name_range.start);
        (self.head.start..name).any(|token| self.code.text(token) == word)
    }

    pub fn has_attribute(self, name: &str) -> bool {
        let first = self.code.tokens_before(self.whole.start);
        (first..self.head.start).any(|token| self.code.text(token) == name)
    }

    /// Whether a pass binds it by its name: a texture, a sampler or a storage buffer.
    pub fn is_resource(self) -> bool {
        let ty = self.type_name();
        let is_handle = ty.starts_with("texture_") || ty.starts_with("sampler");
        // A variable with no address space can only be a handle, whatever alias names its type.
        let has_no_space = !self.code.is_glsl() && self.code.text(self.head.start + 1) != "<";
        let is_bound = is_handle || has_no_space || self.is_qualified("storage");
        self.form == Form::Variable && self.is_global() && is_bound
    }

    pub fn is_entry_point(self) -> bool {
        if self.form != Form::Function {
            return false;
        }
        if self.code.is_glsl() {
            return matches!(self.name(), "main" | "mainImage" | "mainCubemap");
        }
        let stages = ["fragment", "vertex", "compute"];
        stages.iter().any(|stage| self.has_attribute(stage))
    }

    /// The comments directly above it, and one that ends its line.
    pub fn comments(self) -> Vec<Range<usize>> {
        comments::of(self)
    }

    pub fn documentation(self) -> String {
        comments::documentation(self.code, &self.comments())
    }

    pub fn is_color(self) -> bool {
        let annotations = annotations_in(self.code, &self.comments());
        let text = &self.code.file.text;
        annotations.iter().any(|annotation| {
            let first = annotation.arguments.first();
            annotation.name == "color" || first.is_some_and(|at| text[at.clone()].starts_with('#'))
        })
    }

    pub fn is_toggle(self) -> bool {
        let annotations = annotations_in(self.code, &self.comments());
        self.type_name() == "bool" || annotations.iter().any(|one| one.name == "toggle")
    }

    /// Where each argument of one of its annotations stands, such as each name in `@choices(…)`.
    pub fn arguments_of(self, annotation: &str) -> Vec<Span> {
        let mut annotations = annotations_in(self.code, &self.comments());
        annotations.retain(|one| one.name == annotation);
        let arguments = annotations.into_iter().flat_map(|one| one.arguments);
        arguments.map(|range| self.code.file.span(range)).collect()
    }
}
