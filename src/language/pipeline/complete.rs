//! Completion in a pipeline file: fields, keywords, and the names that the project has.

use std::collections::HashSet;

use super::document::Wants;
use super::schema::{OF_VARIATIONS, Record, Shape};
use super::{Context, Document, Pipeline, ResourceKind, Role};
use crate::files::{FilePath, Span, builtin};
use crate::language::code::{Declared, Resolver, Unit, describe};
use crate::language::matching::start_of_word;
use crate::language::program::Program;
use crate::language::{Completion, Completions, Kind, folders, glossary};
use crate::preset::{ENABLED, PREVIOUS, quote};
use crate::shader::Language;
use crate::shader::lexer::TokenKind;

const PICTURE_EXTENSIONS: [&str; 5] = ["png", "jpg", "jpeg", "hdr", "exr"];

pub(in crate::language) fn completions(
    program: &Program,
    pipeline: &Pipeline,
    document: &Document,
    caret: usize,
) -> Completions {
    let text = &document.file.text;
    let token = document.tokens.iter().rfind(|one| one.range.start < caret);
    let token = token.filter(|token| caret <= token.range.end);
    let string = token.filter(|token| token.kind == TokenKind::Text);
    let is_mute = token.is_some_and(|token| match token.kind {
        TokenKind::Comment | TokenKind::Number => true,
        TokenKind::Text => !(token.inner.start..=token.inner.end).contains(&caret),
        _ => false,
    });
    let Some(slot) = document.slot_at(caret).filter(|_| !is_mute) else {
        return Completions::default();
    };

    let start = string.map_or(start_of_word(text, caret), |string| string.inner.start);
    let asker = Asker {
        program,
        pipeline,
        document,
        context: &slot.context,
        start,
        caret,
        is_in_string: string.is_some(),
        closing_quote: match string {
            Some(string) if string.inner.end == string.range.end => "\"",
            _ => "",
        },
    };
    match &slot.wants {
        Wants::Field(record, present) => asker.offer(asker.fields(record, present)),
        Wants::Key(role, present) => asker.keys(*role, present),
        Wants::Value(shape) => asker.values(shape),
        Wants::Argument(..) => Completions::default(),
    }
}

struct Asker<'a> {
    program: &'a Program,
    pipeline: &'a Pipeline,
    document: &'a Document,
    context: &'a Context,
    /// Of the word, or of the string's contents.
    start: usize,
    caret: usize,
    is_in_string: bool,
    /// What the string still lacks.
    closing_quote: &'static str,
}

impl Asker<'_> {
    fn typed(&self) -> &str {
        &self.document.file.text[self.start..self.caret]
    }

    fn offer(&self, mut items: Vec<Completion>) -> Completions {
        let mut seen = HashSet::new();
        items.retain(|item| seen.insert(item.label.clone()));
        Completions {
            range: self.start..self.caret,
            items,
        }
    }

    /// Gives each name the quotes that it lacks.
    fn quoted(&self, mut offered: Completions) -> Completions {
        for item in &mut offered.items {
            if !self.is_in_string {
                item.insert = quote(&item.insert);
                item.caret = (item.kind == Kind::Folder).then_some(item.insert.len() - 1);
            } else if item.kind != Kind::Folder {
                item.insert += self.closing_quote;
            }
        }
        offered
    }

    fn fields(&self, record: &Record, present: &[String]) -> Vec<Completion> {
        let after_caret = &self.document.file.text[self.caret..];
        let after_word = after_caret.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let has_colon = after_word.starts_with(':');
        let is_variation = self.document.base().is_some();

        let mut items = Vec::new();
        for (name, shape) in record.fields {
            let is_there = present.iter().any(|key| key == name) && *name != self.typed();
            if is_there || self.is_in_string || (OF_VARIATIONS.contains(name) && !is_variation) {
                continue;
            }
            let mut item = Completion::new(*name, Kind::Field);
            if let Some(term) = glossary::meaning(record.section, name) {
                item = item.detail(term.form).documentation(term.text);
            }
            if !has_colon {
                let (open, close) = brackets_of(shape);
                item = item.around_caret(&format!("{name}: {open}"), close);
            }
            items.push(item);
        }
        items
    }

    fn keys(&self, role: Role, present: &[String]) -> Completions {
        let mut items = self.names(role);
        items.retain(|item| item.label == self.typed() || !present.contains(&item.label));
        self.quoted(self.offer(items))
    }

    fn values(&self, shape: &Shape) -> Completions {
        let word = |word: &str| Completion::new(word, Kind::Choice);
        let switches = || vec![word("true"), word("false")];
        let bare = match shape {
            Shape::Name(role) => return self.quoted(self.paths_or_names(*role)),
            Shape::List(item @ Shape::Name(_)) => return self.values(item),
            Shape::Setting => {
                let parameters = self.pipeline.parameters_set_at(self.program, self.context);
                if !parameters.iter().any(|one| one.is_toggle()) {
                    let choices = parameters
                        .iter()
                        .flat_map(|one| one.arguments_of("choices"));
                    return self.quoted(self.offer(choices.map(|one| word(one.text())).collect()));
                }
                switches()
            }
            Shape::Switch | Shape::Clear => switches(),
            Shape::Keywords(words) => {
                let explained = |name: &str| {
                    let term = glossary::meaning("keywords", name);
                    word(name).documentation(term.map_or("", |term| term.text))
                };
                words().into_iter().map(explained).collect()
            }
            Shape::Forms(section) => forms(section),
            Shape::Mesh => {
                let file = word("(file: …)").documentation("An OBJ file, at its own scale.");
                let mut items = forms("meshes");
                items.push(file.around_caret("(file: \"", "\")"));
                items
            }
            Shape::Record(record) if record.section == "pass" => {
                let pass = Completion::new("(name: …, shader: …)", Kind::Pass).detail("a new pass");
                vec![pass.around_caret("(name: \"", "\", shader: \"\"),")]
            }
            _ => Vec::new(),
        };
        self.offer(if self.is_in_string { Vec::new() } else { bare })
    }

    fn paths_or_names(&self, role: Role) -> Completions {
        let is_wanted: fn(&FilePath) -> bool = match role {
            Role::Shader => |path| Language::recognise(path).is_some(),
            Role::Picture => |path| PICTURE_EXTENSIONS.contains(&path.extension().as_str()),
            Role::Model => |path| path.extension() == "obj",
            Role::Base => super::is_ron,
            _ => return self.offer(self.names(role)),
        };
        let holder = &self.document.file.path;
        let archive = self.program.archive(Some(self.pipeline.project));
        let mut offered =
            folders::completions(holder, archive, self.typed(), self.caret, is_wanted);
        if role == Role::Base && offered.range.start == self.start {
            let preset = |name| Completion::new(name, Kind::File).detail("built in");
            offered
                .items
                .extend(builtin::preset_names().into_iter().map(preset));
        }
        offered
    }

    fn names(&self, role: Role) -> Vec<Completion> {
        match role {
            // A variation changes the passes of its base.
            Role::Pass if self.pipeline.layers.len() == 1 => Vec::new(),
            Role::Pass | Role::OtherPass => self.passes(),
            Role::Resource(kind) if kind.is_writable() => self.resources(ResourceKind::is_writable),
            Role::Resource(kind) => self.resources(|own| own == kind),
            Role::Output => self.resources(ResourceKind::is_writable),
            Role::Mesh => self.resources(|kind| kind == ResourceKind::Mesh),
            Role::Display => [self.resources(ResourceKind::is_image), self.passes()].concat(),
            Role::Input => {
                let previous = Completion::new(PREVIOUS, Kind::Resource).detail("the pass above");
                [self.resources(|_| true), vec![previous]].concat()
            }
            Role::Look | Role::ChosenLook => {
                let mentions = self
                    .pipeline
                    .layers
                    .iter()
                    .flat_map(|layer| &layer.mentions);
                let looks =
                    mentions.filter(|one| one.role == Role::Look && one.name != self.typed());
                looks
                    .map(|one| Completion::new(&one.name, Kind::Constant))
                    .collect()
            }
            Role::Parameter => self.parameters(),
            Role::Variable => self.globals(|one| one.is_resource()),
            Role::Entry => self.globals(|one| one.is_entry_point() && !one.has_attribute("vertex")),
            Role::VertexEntry => self.globals(|one| one.has_attribute("vertex")),
            _ => Vec::new(),
        }
    }

    /// Whether a name is declared by the very string that is being typed.
    fn is_being_typed(&self, declared_at: &Span) -> bool {
        declared_at.range.start == self.start && declared_at.file.path == self.document.file.path
    }

    fn passes(&self) -> Vec<Completion> {
        let passes = self.pipeline.passes.iter();
        let others = passes.filter(|pass| !self.is_being_typed(&pass.name_span));
        others
            .map(|pass| Completion::new(&pass.name, Kind::Pass).detail(pass.files[0].file_name()))
            .collect()
    }

    fn resources(&self, is_wanted: impl Fn(ResourceKind) -> bool) -> Vec<Completion> {
        let resources = self.pipeline.resources.iter();
        resources
            .filter(|one| is_wanted(one.kind) && !self.is_being_typed(&one.declared_at))
            .map(|one| Completion::new(&one.name, Kind::Resource).detail(one.kind.noun()))
            .collect()
    }

    fn globals(&self, is_wanted: impl Fn(Declared<'_>) -> bool) -> Vec<Completion> {
        let mut items = Vec::new();
        for unit in self.pipeline.units_at(self.context) {
            let unit = &self.program.units[unit];
            let all = unit.files.iter().flat_map(|(code, _)| code.declared());
            let wanted = all.filter(|one| one.is_global() && is_wanted(*one));
            items.extend(wanted.map(|one| item(unit, one)));
        }
        items
    }

    /// Outside a pass, each also comes as `PASS.PARAM`.
    fn parameters(&self) -> Vec<Completion> {
        let mut plain = Vec::new();
        let mut by_pass = Vec::new();
        for unit in self.pipeline.units_at(self.context) {
            let unit = &self.program.units[unit];
            let own: Vec<_> = unit
                .parameters()
                .into_iter()
                .map(|one| item(unit, one))
                .collect();
            if let (None, Some((_, pass))) = (&self.context.pass, unit.pass) {
                let switch = Completion::new(ENABLED, Kind::Field).detail("switches the pass");
                for mut item in own.iter().cloned().chain([switch]) {
                    item.label = format!("{}.{}", self.pipeline.passes[pass].name, item.label);
                    item.insert = item.label.clone();
                    by_pass.push(item);
                }
            }
            plain.extend(own);
        }
        // The shared values of a whole pipeline take no `PASS.`: only a look's and a variation's do.
        let is_in_look = self.context.key.is_some();
        if is_in_look || self.document.base().is_some() {
            plain.extend(by_pass);
        }
        plain
    }
}

fn item<'a>(unit: &'a Unit, declared: Declared<'a>) -> Completion {
    Completion::new(declared.name(), declared.kind())
        .detail(describe(&Resolver::new(unit), declared))
        .documentation(declared.documentation())
}

/// What opens and closes a value of this shape.
fn brackets_of(shape: &Shape) -> (&'static str, &'static str) {
    match shape {
        Shape::Text | Shape::Name(_) | Shape::List(Shape::Name(Role::Output)) => ("\"", "\""),
        Shape::Tuple | Shape::Record(_) => ("(", ")"),
        Shape::List(_) => ("[", "]"),
        Shape::Map(..) => ("{ ", " }"),
        _ => ("", ""),
    }
}

fn forms(section: &str) -> Vec<Completion> {
    let mut items = glossary::completions(section, Kind::Choice);
    for item in items.iter_mut().filter(|item| item.detail.contains('(')) {
        let opening = format!("{}(", item.label);
        *item = item.clone().around_caret(&opening, ")");
    }
    items
}
