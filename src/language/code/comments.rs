//! The comments that speak of a declaration, and the annotations in them.

use std::ops::Range;

use super::{Code, Declared};
use crate::language::glossary;

pub(super) const DOC_MARK: &str = "///";

/// `@name` or `@name(a, b)` in a `///` comment. Its `)` may be missing.
pub(in crate::language) struct Annotation<'a> {
    pub name: &'a str,
    /// From the `@` to the end of the name, and to the end of the last argument.
    pub head: Range<usize>,
    pub whole: Range<usize>,
    /// Without spaces or quotes around them.
    pub arguments: Vec<Range<usize>>,
}

pub(super) fn of(declared: Declared<'_>) -> Vec<Range<usize>> {
    let code = declared.code;
    let text = &code.file.text;
    let starts_line = |offset: usize| {
        let before = text[..offset].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    };

    let mut start = declared.whole.start;
    let above = code.comments.partition_point(|one| one.start < start);
    let mut found = Vec::new();
    for comment in code.comments[..above].iter().rev() {
        let gap = &text[comment.end..start];
        let is_adjacent = gap.trim_start().is_empty() && gap.matches('\n').count() <= 1;
        if !is_adjacent || !starts_line(comment.start) {
            break;
        }
        found.push(comment.clone());
        start = comment.start;
    }
    found.reverse();

    // These stand among its attributes, or else after it on its line.
    let name = declared.name_range.start;
    for comment in &code.comments[above..] {
        if comment.start > name && text[name..comment.start].contains('\n') {
            break;
        }
        found.push(comment.clone());
    }
    found
}

/// Their prose as one paragraph, and their annotations as another.
pub(super) fn documentation(code: &Code, comments: &[Range<usize>]) -> String {
    let text = &code.file.text;
    let mut prose = String::new();
    let mut annotations = Vec::new();
    for comment in comments {
        let mut line = text[comment.clone()].to_owned();
        for annotation in annotations_in(code, std::slice::from_ref(comment)) {
            let written = &text[annotation.whole];
            line = line.replacen(written, "", 1);
            annotations.push(format!("`{written}`"));
        }
        prose += line.trim_start_matches(['/', '*']).trim_end_matches("*/");
        prose.push(' ');
    }

    let words: Vec<&str> = prose.split_whitespace().collect();
    let paragraphs = format!("{}\n\n{}", words.join(" "), annotations.join(" "));
    paragraphs.trim().to_owned()
}

pub(in crate::language) fn annotations_in<'a>(
    code: &'a Code,
    comments: &[Range<usize>],
) -> Vec<Annotation<'a>> {
    let text = &code.file.text;
    let mut found = Vec::new();
    for comment in comments {
        let line = &text[comment.clone()];
        if !line.starts_with(DOC_MARK) {
            continue;
        }
        for (at, _) in line.match_indices('@') {
            found.extend(annotation(text, comment.start + at..comment.end));
        }
    }
    found
}

/// `rest` runs from the `@` to the end of the line.
fn annotation(text: &str, rest: Range<usize>) -> Option<Annotation<'_>> {
    let after_sign = &text[rest.start + 1..rest.end];
    let name = after_sign.split(|c: char| !c.is_alphanumeric()).next()?;
    glossary::meaning("annotations", name)?;

    let head = rest.start..rest.start + 1 + name.len();
    let mut annotation = Annotation {
        name,
        whole: head.clone(),
        head,
        arguments: Vec::new(),
    };
    let Some(inside) = after_sign[name.len()..].trim_start().strip_prefix('(') else {
        return Some(annotation);
    };

    // In `@default(vec2f(1, 2))` the arguments are those of the inner bracket.
    let mut start = rest.end - inside.len();
    let mut depth = 1;
    for (at, character) in text[start..rest.end].char_indices() {
        let at = rest.end - inside.len() + at;
        match character {
            '(' => depth += 1,
            ',' | ')' => {
                annotation.arguments.extend(trimmed(text, start..at));
                depth -= usize::from(character == ')');
            }
            _ => continue,
        }
        start = at + 1;
        if depth == 0 {
            annotation.whole.end = start;
            return Some(annotation);
        }
    }
    annotation.arguments.extend(trimmed(text, start..rest.end));
    annotation.whole.end = rest.end;
    Some(annotation)
}

fn trimmed(text: &str, range: Range<usize>) -> Option<Range<usize>> {
    let is_padding = |c: char| c.is_whitespace() || c == '"';
    let from_start = text[range.clone()].trim_start_matches(is_padding);
    let start = range.end - from_start.len();
    let length = from_start.trim_end_matches(is_padding).len();
    (length > 0).then_some(start..start + length)
}
