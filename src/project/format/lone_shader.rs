//! A shader by itself, which runs as a pipeline of one pass.

use super::{Format, OpenOptions};
use crate::files::{Diagnostic, FilePath, Files};
use crate::preset::quote;
use crate::project::Project;
use crate::shader::Language;

pub(super) struct LoneShaderFormat;

impl Format for LoneShaderFormat {
    fn accepts(&self) -> &'static [&'static str] {
        &["a shader"]
    }

    fn recognises(&self, source: &FilePath, _files: &mut Files) -> bool {
        Language::recognise(source).is_some()
    }

    fn open(&self, source: &FilePath, _options: &OpenOptions) -> Result<Project, Diagnostic> {
        let name = quote(&source.stem());
        let shader = quote(&source.file_name());
        let pass = format!("(name: {name}, shader: {shader})");
        let pipeline = format!("(\n    version: 1,\n    passes: [\n        {pass},\n    ],\n)\n");
        Ok(Project::with_implied_pipeline(source, pipeline))
    }
}
