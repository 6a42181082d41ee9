//! Which project something belongs to, and which of its files.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files::{FilePath, builtin};
use crate::project::{Fingerprint, Loader, PIPELINE_FILE, Project, shader_titles};

const MAX_CHARS_OF_NAME: usize = 24;

/// What makes a project the same one in a later run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub source: Source,
    /// Tells the shaders of one export apart.
    pub shader: Option<String>,
}

/// What to open to get a project.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Source {
    Preset(String),
    /// With links resolved.
    File(#[serde(serialize_with = "lossy_path")] PathBuf),
}

/// A folder with an odd name must not keep a journal from being written.
fn lossy_path<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

impl Origin {
    /// `opened` is the path that the user gave, which a project in memory does not keep.
    pub fn of(project: &Project, opened: Option<&Path>) -> Origin {
        if let Some(name) = preset_name(&project.pipeline) {
            return Origin {
                source: Source::Preset(name),
                shader: None,
            };
        }
        match opened {
            Some(opened) if project.files_in_memory.is_some() => Origin {
                shader: shader_in(opened, project),
                ..Origin::of_file(&FilePath::disk(opened))
            },
            _ => Origin::of_file(project.main_file()),
        }
    }

    pub fn of_file(file: &FilePath) -> Origin {
        // The file itself may be missing.
        let folder = file.sibling(".").identity();
        let name = file.as_path().file_name().unwrap_or_default();
        Origin {
            source: Source::File(folder.as_path().join(name)),
            shader: None,
        }
    }

    /// Short, for menus and messages.
    pub fn name(&self) -> String {
        let path = match &self.source {
            Source::Preset(name) => return name.clone(),
            Source::File(path) => FilePath::disk(path),
        };
        let name = if path.file_name() == PIPELINE_FILE {
            path.sibling(".").file_name()
        } else {
            path.file_name()
        };
        match &self.shader {
            Some(shader) => format!("{name}: {shader}"),
            None => name,
        }
    }

    pub(super) fn folder_name(&self) -> String {
        let source = match &self.source {
            Source::Preset(name) => name.as_bytes(),
            Source::File(path) => path.as_os_str().as_encoded_bytes(),
        };
        let shader = self.shader.as_deref().unwrap_or("");
        let hash = Fingerprint::of([source, shader.as_bytes()]);

        let plain_name: String = self
            .name()
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .take(MAX_CHARS_OF_NAME)
            .collect();
        format!("{plain_name}-{hash}")
    }
}

fn preset_name(pipeline: &FilePath) -> Option<String> {
    builtin::preset_names()
        .into_iter()
        .find(|name| builtin::preset(name).as_ref() == Some(pipeline))
}

/// Its title and link, which stay when a later export holds more shaders.
fn shader_in(export: &Path, project: &Project) -> Option<String> {
    if shader_titles(export).ok()?.is_empty() {
        return None;
    }
    let mut loader = Loader::new(project.clone(), Default::default());
    let metadata = loader.description().ok()?.metadata.clone();

    let title = metadata.name.unwrap_or_default();
    let link = metadata.credit.unwrap_or_default();
    match link.rsplit_once('/') {
        Some((_, id)) => Some(format!("{title} ({id})")),
        None => Some(title),
    }
}

/// A file's path as it is stored. It holds however the project is reached the next time.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Place {
    Pipeline,
    /// From the pipeline's folder.
    Beside(String),
    OnDisk(String),
    BuiltIn(String),
}

impl Place {
    pub fn of(path: &FilePath, pipeline: &FilePath) -> Place {
        if path == pipeline {
            return Place::Pipeline;
        }
        if let Some(relative) = path.written_in(pipeline) {
            return Place::Beside(relative);
        }
        match path {
            FilePath::Disk(path) => Place::OnDisk(path.to_string_lossy().into_owned()),
            FilePath::Builtin(path) => Place::BuiltIn(path.clone()),
            FilePath::Bundled(_, path) => Place::Beside(path.clone()),
        }
    }

    pub fn resolve(&self, pipeline: &FilePath) -> FilePath {
        match self {
            Place::Pipeline => pipeline.clone(),
            Place::Beside(relative) => pipeline.sibling(relative),
            Place::OnDisk(path) => FilePath::disk(path),
            Place::BuiltIn(path) => FilePath::Builtin(path.clone()),
        }
    }
}
