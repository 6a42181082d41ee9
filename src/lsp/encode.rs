//! The service's values as the protocol's JSON.

use serde_json::{Map, Value, json};

use super::documents::Documents;
use super::lines::{Lines, utf16_length};
use crate::files::{Diagnostic, FilePath, Fix, Span};
use crate::language::{Call, Completion, Completions, Heading, Hover, Kind};
use crate::shader::Language;

const ERROR: u8 = 1;
const WARNING: u8 = 2;
const SNIPPET: u8 = 2;

/// The protocol's `CompletionItemKind` and `SymbolKind`.
fn numbers_of(kind: Kind) -> (u8, u8) {
    match kind {
        Kind::Function => (3, 12),
        Kind::Variable => (6, 13),
        Kind::Constant => (21, 14),
        Kind::Field => (5, 8),
        Kind::Type => (22, 23),
        Kind::Keyword => (14, 20),
        Kind::Choice => (20, 22),
        Kind::Pass => (9, 2),
        Kind::Resource => (18, 19),
        Kind::File => (17, 1),
        Kind::Folder => (19, 4),
    }
}

fn markdown(text: &str) -> Value {
    json!({ "kind": "markdown", "value": text })
}

/// The list is never complete, since it holds only what fits the letters so far.
pub(super) fn completions(offered: &Completions, lines: &Lines<'_>, has_snippets: bool) -> Value {
    let range = lines.range(&offered.range);
    let mut items = Vec::new();
    for (rank, item) in offered.items.iter().enumerate() {
        let mut encoded = json!({
            "label": item.label,
            "kind": numbers_of(item.kind).0,
            "sortText": format!("{rank:05}"),
            "textEdit": { "range": range, "newText": item.insert },
        });
        if !item.detail.is_empty() {
            encoded["detail"] = json!(item.detail);
        }
        if !item.documentation.is_empty() {
            encoded["documentation"] = markdown(&item.documentation);
        }
        if has_snippets && let Some(snippet) = snippet(item) {
            encoded["insertTextFormat"] = json!(SNIPPET);
            encoded["textEdit"]["newText"] = json!(snippet);
        }
        if let Some(include) = &item.include {
            let edit =
                json!({ "range": lines.range(&include.span.range), "newText": include.text });
            encoded["additionalTextEdits"] = json!([edit]);
        }
        items.push(encoded);
    }
    let mut list = json!({ "isIncomplete": true });
    list["items"] = items.into();
    list
}

fn snippet(item: &Completion) -> Option<String> {
    let escaped = |text: &str| text.replace('\\', r"\\").replace('$', r"\$");
    let (before, after) = item.insert.split_at(item.caret?);
    Some(format!("{}$0{}", escaped(before), escaped(after)))
}

pub(super) fn hover(hover: &Hover, path: &FilePath, lines: &Lines<'_>) -> Value {
    let language = match Language::of(path) {
        _ if path.extension() == "ron" => "ron",
        Language::Wgsl => "wgsl",
        Language::Glsl => "glsl",
    };
    let text = format!(
        "```{language}\n{}\n```\n\n{}",
        hover.code, hover.documentation
    );
    json!({ "contents": markdown(text.trim_end()), "range": lines.range(&hover.range) })
}

pub(super) fn call(call: &Call) -> Value {
    let mut signatures = Vec::new();
    for signature in &call.signatures {
        let units = |offset: usize| utf16_length(&signature.label[..offset]);
        let ranges = signature.parameters.iter();
        let parameters =
            ranges.map(|range| json!({ "label": [units(range.start), units(range.end)] }));
        signatures.push(json!({
            "label": signature.label,
            "documentation": markdown(&signature.documentation),
            "parameters": parameters.collect::<Value>(),
        }));
    }
    json!({
        "signatures": signatures,
        "activeSignature": call.active,
        "activeParameter": call.argument,
    })
}

pub(super) fn outline(headings: &[Heading], lines: &Lines<'_>) -> Value {
    let encode = |heading: &Heading| {
        json!({
            "name": heading.name,
            "detail": heading.detail,
            "kind": numbers_of(heading.kind).1,
            "range": lines.range(&heading.range),
            "selectionRange": lines.range(&heading.name_range),
            "children": outline(&heading.children, lines),
        })
    };
    headings.iter().map(encode).collect()
}

pub(super) fn locations(spans: &[Span], documents: &Documents) -> Value {
    let mut locations = Vec::new();
    for spans in spans.chunk_by(|a, b| a.file.path == b.file.path) {
        let file = &spans[0].file;
        let lines = Lines::of(&file.text);
        if let Some(uri) = documents.uri(file) {
            let encode = |span: &Span| json!({ "uri": uri, "range": lines.range(&span.range) });
            locations.extend(spans.iter().map(encode));
        }
    }
    locations.into()
}

pub(super) fn workspace_edit(edits: &[(&Span, &str)], documents: &Documents) -> Value {
    let mut changes = Map::new();
    for edits in edits.chunk_by(|a, b| a.0.file.path == b.0.file.path) {
        let file = &edits[0].0.file;
        let lines = Lines::of(&file.text);
        let Some(uri) = documents.uri(file) else {
            continue;
        };
        if let Value::Array(list) = changes.entry(uri).or_insert(json!([])) {
            for (span, text) in edits {
                list.push(json!({ "range": lines.range(&span.range), "newText": text }));
            }
        }
    }
    json!({ "changes": changes })
}

/// The help goes into the message, since editors have no other place for it.
pub(super) fn diagnostic(diagnostic: &Diagnostic, documents: &Documents) -> Value {
    let range = match &diagnostic.span {
        Some(span) => Lines::of(&span.file.text).range(&span.range),
        None => Lines::of("").range(&(0..0)),
    };
    let message = match &diagnostic.help {
        Some(help) if !help.is_empty() => format!("{}\nhelp: {help}", diagnostic.message),
        _ => diagnostic.message.clone(),
    };

    let mut related = Vec::new();
    for (span, note) in &diagnostic.notes {
        if let Some(location) = locations(std::slice::from_ref(span), documents).get(0) {
            related.push(json!({ "location": location, "message": note }));
        }
    }
    json!({
        "range": range,
        "severity": if diagnostic.is_error() { ERROR } else { WARNING },
        "source": "glisten",
        "message": message,
        "relatedInformation": related,
    })
}

pub(super) fn code_action(
    fix: &Fix,
    fault: &Diagnostic,
    is_preferred: bool,
    documents: &Documents,
) -> Value {
    let edits: Vec<_> = fix
        .edits
        .iter()
        .map(|edit| (&edit.span, &*edit.replacement))
        .collect();
    let (first, rest) = fix.title.split_at(fix.title.ceil_char_boundary(1));
    json!({
        "title": format!("{}{rest}", first.to_uppercase()),
        "kind": "quickfix",
        "isPreferred": is_preferred,
        "diagnostics": [diagnostic(fault, documents)],
        "edit": workspace_edit(&edits, documents),
    })
}
