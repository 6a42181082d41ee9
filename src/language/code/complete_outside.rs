//! Completion outside a shader's code: in comments, where annotations stand, and in directives.

use std::ops::Range;
use std::sync::Arc;

use super::comments::{DOC_MARK, annotations_in};
use super::{Code, Unit};
use crate::language::matching::start_of_word;
use crate::language::program::Program;
use crate::language::{Completion, Completions, Edit, Kind, folders, glossary};
use crate::preset::line_end;
use crate::shader::Language;

/// `None` if the caret is in code, which a macro's body is too.
pub(super) fn completions(
    program: &Program,
    unit: &Unit,
    code: &Code,
    library: &[Arc<Code>],
    caret: usize,
) -> Option<Completions> {
    let text = &code.file.text;
    let word = start_of_word(text, caret)..caret;
    if let Some(comment) = code.comment_at(caret) {
        let items = in_comment(code, comment, &word);
        return Some(Completions { range: word, items });
    }

    let line = code.directives.iter().rfind(|line| line.start < caret)?;
    let typed = &text[line.start + "#".len()..caret];
    if typed.contains('\n') {
        return None;
    }
    if text[line.start + "#".len()..word.start].trim().is_empty() {
        let mut items = glossary::completions("directives", Kind::Keyword);
        items.retain(|item| code.is_glsl() || item.label == "include");
        return Some(Completions { range: word, items });
    }

    let argument = typed.trim_start().strip_prefix("include")?.trim_start();
    let rest_of_line = text[caret..].lines().next().unwrap_or("");
    let closer = |mark: &'static str| {
        if rest_of_line.contains(mark) {
            ""
        } else {
            mark
        }
    };
    let offered = match argument.split_at_checked(1) {
        Some(("<", name)) if !name.contains('>') => Completions {
            range: caret - name.len()..caret,
            items: library_names(library, code, "", closer(">")),
        },
        Some(("\"", path)) if !path.contains('"') => {
            let is_alike = |name: &_| Language::recognise(name) == Some(code.language);
            let archive = program.archive(unit.project);
            let mut offered = folders::completions(&code.file.path, archive, path, caret, is_alike);
            for file in offered
                .items
                .iter_mut()
                .filter(|one| one.kind == Kind::File)
            {
                file.insert += closer("\"");
            }
            offered
        }
        None if argument.is_empty() => Completions {
            range: word,
            items: library_names(library, code, "<", ">"),
        },
        _ => Completions::default(),
    };
    Some(offered)
}

fn library_names(library: &[Arc<Code>], code: &Code, open: &str, close: &str) -> Vec<Completion> {
    if code.is_glsl() {
        return Vec::new();
    }
    let item = |file: &Arc<Code>| {
        let name = file.file.path.stem();
        let globals = file.declared().filter(|one| one.is_global());
        let names: Vec<&str> = globals.map(|one| one.name()).collect();
        Completion::new(&name, Kind::File)
            .detail(names.join(", "))
            .documentation(file.opening_comment())
            .around_caret(&format!("{open}{name}{close}"), "")
    };
    library.iter().map(item).collect()
}

fn in_comment(code: &Code, comment: Range<usize>, word: &Range<usize>) -> Vec<Completion> {
    let before = &code.file.text[comment.start..word.start.max(comment.start)];
    if !before.starts_with(DOC_MARK) {
        return Vec::new();
    }
    if before.ends_with('@') {
        return glossary::completions("annotations", Kind::Keyword);
    }
    if !before.trim_end().ends_with("@default(") {
        return Vec::new();
    }

    let owner = code
        .declared()
        .find(|one| one.comments().contains(&comment));
    let comments = owner.map_or(vec![comment], |owner| owner.comments());
    let mut words = Vec::new();
    for annotation in annotations_in(code, &comments) {
        let arguments = annotation.arguments.into_iter();
        match annotation.name {
            "choices" => words.extend(arguments.map(|choice| &code.file.text[choice])),
            "toggle" => words.extend(["true", "false"]),
            _ => {}
        }
    }
    let choice = |word| Completion::new(word, Kind::Choice);
    words.into_iter().map(choice).collect()
}

/// A new include goes below the last include, or else below the comment that opens the file.
pub(super) fn include_line(code: &Code, name: &str) -> Edit {
    let text = &code.file.text;
    let newline = line_end(text);
    let line = format!("#include <{name}>");
    let (at, text) = match (code.includes.last(), code.opening_comments().last()) {
        (Some(last), _) => {
            let rest_of_line = text[last.range.end..].lines().next().unwrap_or("");
            (
                last.range.end + rest_of_line.len(),
                format!("{newline}{line}"),
            )
        }
        (None, Some(comment)) => (comment.end, format!("{newline}{newline}{line}")),
        (None, None) => (0, format!("{line}{newline}{newline}")),
    };
    Edit {
        span: code.file.span(at..at),
        text,
    }
}
