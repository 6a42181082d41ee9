//! Answers each request about a file from the language service.

use std::sync::Arc;

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::documents::Documents;
use super::lines::Lines;
use super::{encode, places};
use crate::files::{Diagnostic, FilePath, TextFile};
use crate::language::{Kind, Service};

const WHOLE_TEXT_SYNC: u8 = 1;
const READ: u8 = 2;
const WRITE: u8 = 3;

pub(super) struct Refusal(pub ErrorCode, pub String);
pub(super) type Answer = Result<Value, Refusal>;

pub(super) fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT_SYNC, "save": true },
        "completionProvider": { "triggerCharacters": [".", "@", "#", "<", "\"", "/"] },
        "hoverProvider": true,
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": { "prepareProvider": true },
        "documentSymbolProvider": true,
        "colorProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
    })
}

pub(super) struct Asked<'a> {
    pub service: &'a mut Service,
    pub documents: &'a Documents,
    pub diagnostics: &'a [Diagnostic],
    /// The editor's, for text documents.
    pub capabilities: &'a Value,
    pub params: &'a Value,
}

/// The file that a request is about.
struct Subject<'a> {
    path: &'a FilePath,
    text: &'a str,
    lines: Lines<'a>,
}

pub(super) fn answer(method: &str, mut asked: Asked<'_>) -> Answer {
    let handler = match method.strip_prefix("textDocument/").unwrap_or("") {
        "completion" => Asked::completion,
        "hover" => Asked::hover,
        "signatureHelp" => Asked::signature_help,
        "definition" => Asked::definition,
        "references" => Asked::references,
        "documentHighlight" => Asked::highlights,
        "prepareRename" => Asked::prepare_rename,
        "rename" => Asked::rename,
        "documentSymbol" => Asked::outline,
        "documentColor" => Asked::colors,
        "colorPresentation" => Asked::color_presentation,
        "codeAction" => Asked::code_actions,
        _ => {
            let message = format!("glisten does not answer `{method}`");
            return Err(Refusal(ErrorCode::MethodNotFound, message));
        }
    };
    let Some(file) = asked.file()? else {
        return Ok(Value::Null);
    };
    let subject = Subject {
        path: &file.path,
        text: &file.text,
        lines: Lines::of(&file.text),
    };
    handler(&mut asked, &subject)
}

fn lacks(parameter: &str) -> Refusal {
    let message = format!("the request has no valid `{parameter}`");
    Refusal(ErrorCode::InvalidParams, message)
}

fn refused(fault: Diagnostic) -> Refusal {
    let mut message = fault.to_sentence();
    if let Some(span) = &fault.span {
        message += &format!(" ({}, line {})", span.file.path.file_name(), span.line());
    }
    Refusal(ErrorCode::RequestFailed, message)
}

impl Asked<'_> {
    /// `None` if it is no file, or cannot be read.
    fn file(&mut self) -> Result<Option<Arc<TextFile>>, Refusal> {
        let uri = self.params["textDocument"]["uri"].as_str();
        let path = places::path_of(uri.ok_or_else(|| lacks("textDocument"))?);
        Ok(path.and_then(|path| self.service.text(&path)))
    }

    fn offset(&self, file: &Subject<'_>) -> Result<usize, Refusal> {
        let offset = file.lines.offset(&self.params["position"]);
        offset.ok_or_else(|| lacks("position"))
    }

    fn completion(&mut self, file: &Subject<'_>) -> Answer {
        let mut offered = self.service.completions(file.path, self.offset(file)?);

        // `<` and `/` also compare and divide, and a list of every name would then be in the way.
        let trigger = self.params["context"]["triggerCharacter"].as_str();
        let is_in_expression = offered.items.iter().any(|item| item.kind == Kind::Function);
        if matches!(trigger, Some("<" | "/")) && is_in_expression {
            offered.items.clear();
        }
        let has_snippets =
            self.capabilities["completion"]["completionItem"]["snippetSupport"] == true;
        Ok(encode::completions(&offered, &file.lines, has_snippets))
    }

    fn hover(&mut self, file: &Subject<'_>) -> Answer {
        let hover = self.service.hover(file.path, self.offset(file)?);
        Ok(hover.map_or(Value::Null, |hover| {
            encode::hover(&hover, file.path, &file.lines)
        }))
    }

    fn signature_help(&mut self, file: &Subject<'_>) -> Answer {
        let call = self.service.call(file.path, self.offset(file)?);
        Ok(call.as_ref().map_or(Value::Null, encode::call))
    }

    fn definition(&mut self, file: &Subject<'_>) -> Answer {
        let spans = self.service.definitions(file.path, self.offset(file)?);
        Ok(encode::locations(&spans, self.documents))
    }

    fn references(&mut self, file: &Subject<'_>) -> Answer {
        let mut references = self.service.references(file.path, self.offset(file)?);
        if self.params["context"]["includeDeclaration"] == false {
            references.retain(|reference| !reference.is_declaration);
        }
        let spans: Vec<_> = references.into_iter().map(|one| one.span).collect();
        Ok(encode::locations(&spans, self.documents))
    }

    fn highlights(&mut self, file: &Subject<'_>) -> Answer {
        let mut highlights = Vec::new();
        for reference in self.service.references(file.path, self.offset(file)?) {
            if reference.span.file.path == *file.path {
                let kind = if reference.is_declaration {
                    WRITE
                } else {
                    READ
                };
                let range = file.lines.range(&reference.span.range);
                highlights.push(json!({ "range": range, "kind": kind }));
            }
        }
        Ok(highlights.into())
    }

    fn prepare_rename(&mut self, file: &Subject<'_>) -> Answer {
        let range = self.service.renamable(file.path, self.offset(file)?);
        let range = range.map_err(refused)?;
        Ok(json!({ "range": file.lines.range(&range), "placeholder": file.text[range] }))
    }

    fn rename(&mut self, file: &Subject<'_>) -> Answer {
        let name = self.params["newName"]
            .as_str()
            .ok_or_else(|| lacks("newName"))?;
        let edits = self.service.rename(file.path, self.offset(file)?, name);
        let edits = edits.map_err(refused)?;
        let edits: Vec<_> = edits.iter().map(|edit| (&edit.span, &*edit.text)).collect();
        Ok(encode::workspace_edit(&edits, self.documents))
    }

    fn outline(&mut self, file: &Subject<'_>) -> Answer {
        Ok(encode::outline(
            &self.service.outline(file.path),
            &file.lines,
        ))
    }

    fn colors(&mut self, file: &Subject<'_>) -> Answer {
        let mut colors = Vec::new();
        for swatch in self.service.swatches(file.path) {
            let [red, green, blue, alpha] = swatch.color;
            colors.push(json!({
                "range": file.lines.range(&swatch.range),
                "color": { "red": red, "green": green, "blue": blue, "alpha": alpha },
            }));
        }
        Ok(colors.into())
    }

    fn color_presentation(&mut self, file: &Subject<'_>) -> Answer {
        let range = file
            .lines
            .offsets(&self.params["range"])
            .ok_or_else(|| lacks("range"))?;
        let channel = |name: &str| self.params["color"][name].as_f64().unwrap_or(1.0);
        let color = ["red", "green", "blue", "alpha"].map(channel);

        let mut presentations = Vec::new();
        for swatch in self.service.swatches(file.path) {
            if swatch.range.start == range.start {
                let text = swatch.written(color);
                let edit = json!({ "range": file.lines.range(&swatch.range), "newText": text });
                presentations.push(json!({ "label": text, "textEdit": edit }));
            }
        }
        Ok(presentations.into())
    }

    /// The fixes of the faults on the lines that are asked about.
    fn code_actions(&mut self, file: &Subject<'_>) -> Answer {
        let range = file
            .lines
            .offsets(&self.params["range"])
            .ok_or_else(|| lacks("range"))?;
        let line = |offset| file.lines.line(offset);

        let mut actions = Vec::new();
        for diagnostic in self.diagnostics {
            let is_here = diagnostic.span.as_ref().is_some_and(|at| {
                let is_current = at.file.path == *file.path && at.file.text == file.text;
                is_current
                    && line(at.range.start) <= line(range.end)
                    && line(range.start) <= line(at.range.end)
            });
            if !is_here {
                continue;
            }
            for (index, fix) in diagnostic.fixes.iter().enumerate() {
                let mut files = fix.edits.iter().map(|edit| &edit.span.file);
                if files
                    .all(|file| file.path.on_disk().is_some() && !self.documents.has_moved_on(file))
                {
                    actions.push(encode::code_action(
                        fix,
                        diagnostic,
                        index == 0,
                        self.documents,
                    ));
                }
            }
        }
        Ok(actions.into())
    }
}
