//! The format of `journal.json`. Every later release must read it, so it has types of its own.

use serde::{Deserialize, Serialize};

use super::Origin;
use super::origin::Place;
use crate::files::FilePath;
use crate::preset::{Edit, Owner, Value};
use crate::workspace::UnsavedFile;

const VERSION: u32 = 1;

/// What every version of the format starts with.
#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Serialize, Deserialize)]
pub(super) struct JournalFile {
    version: u32,
    pub project: Origin,
    files: Vec<StoredFile>,
}

#[derive(Serialize, Deserialize)]
struct StoredFile {
    file: Place,
    text: String,
    base: Option<String>,
    edits: Option<Vec<StoredEdit>>,
    conflict: bool,
}

pub(super) fn encode(
    origin: &Origin,
    files: &[UnsavedFile],
    pipeline: &FilePath,
) -> serde_json::Result<Vec<u8>> {
    let files = files.iter().map(|file| StoredFile::of(file, pipeline));
    serde_json::to_vec_pretty(&JournalFile {
        version: VERSION,
        project: origin.clone(),
        files: files.collect(),
    })
}

/// `Err` says why it cannot be read.
pub(super) fn decode(bytes: &[u8]) -> Result<JournalFile, String> {
    let damaged = |error: serde_json::Error| format!("it is damaged ({error})");

    let header: Header = serde_json::from_slice(bytes).map_err(damaged)?;
    if header.version > VERSION {
        return Err("a newer glisten wrote it".into());
    }
    serde_json::from_slice(bytes).map_err(damaged)
}

impl JournalFile {
    pub fn into_files(self, pipeline: &FilePath) -> Vec<UnsavedFile> {
        let files = self.files.into_iter();
        files.map(|file| file.into_unsaved(pipeline)).collect()
    }
}

impl StoredFile {
    fn of(unsaved: &UnsavedFile, pipeline: &FilePath) -> StoredFile {
        let edits = match &unsaved.edits {
            Some(edits) => edits.iter().cloned().map(StoredEdit::of).collect(),
            None => None,
        };
        StoredFile {
            file: Place::of(&unsaved.path, pipeline),
            text: unsaved.text.clone(),
            base: unsaved.base.clone(),
            edits,
            conflict: unsaved.conflict,
        }
    }

    fn into_unsaved(self, pipeline: &FilePath) -> UnsavedFile {
        let into_edits = |edits: Vec<StoredEdit>| edits.into_iter().map(Edit::from).collect();
        UnsavedFile {
            path: self.file.resolve(pipeline),
            base: self.base,
            text: self.text,
            edits: self.edits.map(into_edits),
            conflict: self.conflict,
        }
    }
}

/// As [`Edit`]. A parameter with no `pass` is a shared one.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredEdit {
    SetParam {
        pass: Option<String>,
        name: String,
        value: StoredValue,
    },
    ResetParam {
        pass: Option<String>,
        name: String,
        default: StoredValue,
    },
    SetEnabled {
        pass: String,
        enabled: bool,
    },
    MovePass {
        pass: String,
        before: Option<String>,
    },
    AddPass {
        name: String,
        shader: String,
        fields: String,
        pair: bool,
        before: Option<String>,
    },
    DuplicatePass {
        pass: String,
        name: String,
    },
    RemovePass {
        pass: String,
    },
    SetInLook {
        look: String,
        key: String,
        value: StoredValue,
    },
    ChooseLook {
        look: Option<String>,
    },
    RemoveShared {
        name: String,
    },
    SetFile {
        resource: String,
        file: String,
    },
}

impl StoredEdit {
    /// `None` for an edit that no panel makes. Its file is then merged as typed text is.
    fn of(edit: Edit) -> Option<StoredEdit> {
        Some(match edit {
            Edit::SetParam { owner, name, value } => StoredEdit::SetParam {
                pass: pass_of(owner),
                name,
                value: value.into(),
            },
            Edit::ResetParam {
                owner,
                name,
                default,
            } => StoredEdit::ResetParam {
                pass: pass_of(owner),
                name,
                default: default.into(),
            },
            Edit::SetEnabled { pass, enabled } => StoredEdit::SetEnabled { pass, enabled },
            Edit::MovePass { pass, before } => StoredEdit::MovePass { pass, before },
            Edit::AddPass {
                name,
                shader,
                fields,
                pair,
                before,
            } => StoredEdit::AddPass {
                name,
                shader,
                fields,
                pair,
                before,
            },
            Edit::DuplicatePass { pass, name } => StoredEdit::DuplicatePass { pass, name },
            Edit::RemovePass { pass } => StoredEdit::RemovePass { pass },
            Edit::SetInLook { look, key, value } => StoredEdit::SetInLook {
                look,
                key,
                value: value.into(),
            },
            Edit::ChooseLook(look) => StoredEdit::ChooseLook { look },
            Edit::RemoveShared { name } => StoredEdit::RemoveShared { name },
            Edit::SetFile { resource, file } => StoredEdit::SetFile { resource, file },
            _ => return None,
        })
    }
}

impl From<StoredEdit> for Edit {
    fn from(stored: StoredEdit) -> Edit {
        match stored {
            StoredEdit::SetParam { pass, name, value } => Edit::SetParam {
                owner: owner_of(pass),
                name,
                value: value.into(),
            },
            StoredEdit::ResetParam {
                pass,
                name,
                default,
            } => Edit::ResetParam {
                owner: owner_of(pass),
                name,
                default: default.into(),
            },
            StoredEdit::SetEnabled { pass, enabled } => Edit::SetEnabled { pass, enabled },
            StoredEdit::MovePass { pass, before } => Edit::MovePass { pass, before },
            StoredEdit::AddPass {
                name,
                shader,
                fields,
                pair,
                before,
            } => Edit::AddPass {
                name,
                shader,
                fields,
                pair,
                before,
            },
            StoredEdit::DuplicatePass { pass, name } => Edit::DuplicatePass { pass, name },
            StoredEdit::RemovePass { pass } => Edit::RemovePass { pass },
            StoredEdit::SetInLook { look, key, value } => Edit::SetInLook {
                look,
                key,
                value: value.into(),
            },
            StoredEdit::ChooseLook { look } => Edit::ChooseLook(look),
            StoredEdit::RemoveShared { name } => Edit::RemoveShared { name },
            StoredEdit::SetFile { resource, file } => Edit::SetFile { resource, file },
        }
    }
}

fn pass_of(owner: Owner) -> Option<String> {
    match owner {
        Owner::Shared => None,
        Owner::Pass(pass) => Some(pass),
    }
}

fn owner_of(pass: Option<String>) -> Owner {
    pass.map_or(Owner::Shared, Owner::Pass)
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredValue {
    Switch(bool),
    /// As text, since the JSON reader may round a number's last digit.
    Numbers(String),
    Text(String),
}

impl From<Value> for StoredValue {
    fn from(value: Value) -> StoredValue {
        match value {
            Value::Switch(on) => StoredValue::Switch(on),
            Value::Numbers(_) => StoredValue::Numbers(value.to_string()),
            Value::Text(text) => StoredValue::Text(text),
        }
    }
}

impl From<StoredValue> for Value {
    fn from(stored: StoredValue) -> Value {
        match stored {
            StoredValue::Switch(on) => Value::Switch(on),
            StoredValue::Numbers(text) => Value::from_loose_text(&text),
            StoredValue::Text(text) => Value::Text(text),
        }
    }
}
