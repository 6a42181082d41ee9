//! The files that the editor has open, whose text stands in for what is stored.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

use super::lines::Lines;
use super::places;
use crate::files::{FilePath, TextFile};

struct Document {
    /// As the editor spells it.
    uri: String,
    version: Value,
    file: Arc<TextFile>,
}

#[derive(Default)]
pub(super) struct Documents(BTreeMap<FilePath, Document>);

impl Documents {
    /// `item` is the protocol's `TextDocumentItem`.
    pub fn open(&mut self, path: &FilePath, item: &Value) {
        // The copy of a built-in file cannot change what a shader includes.
        if let (Some(_), Some(uri), Some(text)) =
            (path.on_disk(), item["uri"].as_str(), item["text"].as_str())
        {
            let document = Document {
                uri: uri.to_owned(),
                version: item["version"].clone(),
                file: as_if_stored(path, text),
            };
            self.0.insert(path.clone(), document);
        }
    }

    pub fn change(&mut self, path: &FilePath, params: &Value) {
        let Some(document) = self.0.get_mut(path) else {
            return;
        };
        let mut text = document.file.text.clone();
        for change in params["contentChanges"].as_array().into_iter().flatten() {
            let range = Lines::of(&text).offsets(&change["range"]);
            if let Some(new) = change["text"].as_str() {
                text.replace_range(range.unwrap_or(0..text.len()), new);
            }
        }
        document.version = params["textDocument"]["version"].clone();
        document.file = as_if_stored(path, &text);
    }

    pub fn close(&mut self, path: &FilePath) {
        self.0.remove(path);
    }

    pub fn drafts(&self) -> Vec<Arc<TextFile>> {
        self.0.values().map(|open| open.file.clone()).collect()
    }

    /// Whether the editor has another text by now.
    pub fn has_moved_on(&self, file: &TextFile) -> bool {
        let open = self.0.get(&file.path);
        open.is_some_and(|open| open.file.text != file.text)
    }

    pub fn version(&self, path: &FilePath) -> Option<&Value> {
        Some(&self.0.get(path)?.version)
    }

    pub fn uri(&self, file: &TextFile) -> Option<String> {
        match self.0.get(&file.path) {
            Some(open) => Some(open.uri.clone()),
            None => places::uri_of(file),
        }
    }
}

/// Reading a stored file drops its byte-order mark and mends lone CRs. This does so and moves no position.
fn as_if_stored(path: &FilePath, text: &str) -> Arc<TextFile> {
    let mut text = match text.strip_prefix('\u{feff}') {
        Some(rest) => format!(" {rest}"),
        None => text.to_owned(),
    };
    if !text.contains('\n') {
        text = text.replace('\r', "\n");
    }
    TextFile::new(path.clone(), text)
}
