//! One front end for each source format. It recognises a file, and gives a [`Project`].
//!
//! To add a format, implement [`Format`] in a new file here, and name it in [`FORMATS`].
//!
//! A front end translates its format into a pipeline that anyone could have written by hand.
//! [`Project::with_implied_pipeline`] leaves the user's file on disk, where edits reload, and
//! [`Project::in_memory`] takes a set of files that is made once.
//!
//! A front end compiles nothing and writes nothing. A shader's language is `shader/`'s business.

pub(super) mod bundle;
mod lone_shader;
mod pipeline;
mod shadertoy;

use std::path::PathBuf;

use super::Project;
use crate::files::{Diagnostic, FilePath, Files};

/// The first that recognises a file opens it. So one that looks at a file's content goes before
/// one that would take the same file by its extension.
const FORMATS: &[&dyn Format] = &[
    &pipeline::PipelineFormat,
    &lone_shader::LoneShaderFormat,
    &shadertoy::ShadertoyFormat,
    &bundle::BundleFormat,
];

pub(super) trait Format {
    /// What the user can give, as in "give a shader", for the help on a file of no known format.
    fn accepts(&self) -> &'static [&'static str];

    /// `source` may be a folder, or not exist. To see its content, read it through `files`, which
    /// reads it once for all formats.
    fn recognises(&self, source: &FilePath, files: &mut Files) -> bool;

    fn open(&self, source: &FilePath, options: &OpenOptions) -> Result<Project, Diagnostic>;

    /// What [`OpenOptions::shader`] can choose from, in a format that holds several shaders.
    fn shader_titles(&self, _source: &FilePath) -> Result<Vec<String>, Diagnostic> {
        Ok(Vec::new())
    }
}

/// The user's choices in opening a source. A format ignores those that mean nothing to it.
#[derive(Clone, Debug, Default)]
pub(crate) struct OpenOptions {
    /// Which of several shaders: its number from 1, its id or its title.
    pub shader: Option<String>,
    /// A folder with the pictures that the source names but does not hold.
    pub media: Option<PathBuf>,
}

pub(super) fn recognise(source: &FilePath) -> Option<&'static dyn Format> {
    let mut files = Files::default();
    for &format in FORMATS {
        let is_recognised = format.recognises(source, &mut files);
        if is_recognised {
            return Some(format);
        }
    }
    None
}

/// The error for a file that no format recognises.
pub(super) fn unrecognised(source: &FilePath) -> Diagnostic {
    let mut accepted: Vec<&str> = FORMATS
        .iter()
        .flat_map(|format| format.accepts())
        .copied()
        .collect();
    let last = accepted.pop().unwrap_or_default();
    let help = format!("give {}, or {last}", accepted.join(", "));
    Diagnostic::new(format!("glisten cannot open {source}")).help(help)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_help_for_an_unknown_file_names_every_format() {
        let notes = FilePath::disk("notes.txt");
        assert!(recognise(&notes).is_none());
        assert_eq!(
            unrecognised(&notes).help.unwrap(),
            "give a .ron pipeline, a folder that holds pipeline.ron, a shader, a Shadertoy .json, \
             a .glisten bundle, or a PNG or a web page with a preset inside"
        );
    }

    #[test]
    fn a_folder_is_a_project_whatever_its_name_ends_in() {
        let parent = tempfile::tempdir().unwrap();
        for name in ["plain", "a.ron", "a.wgsl", "a.json", "a.glisten"] {
            let folder = parent.path().join(name);
            std::fs::create_dir(&folder).unwrap();

            let project = Project::locate(Some(&folder)).unwrap();
            assert_eq!(
                project.pipeline,
                FilePath::disk(folder.join("pipeline.ron"))
            );
        }
    }
}
