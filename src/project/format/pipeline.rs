//! glisten's own format: a RON pipeline, or a folder that holds one.

use super::{Format, OpenOptions};
use crate::files::{Diagnostic, FilePath, Files};
use crate::project::{PIPELINE_FILE, Project};

pub(super) struct PipelineFormat;

impl Format for PipelineFormat {
    fn accepts(&self) -> &'static [&'static str] {
        &["a .ron pipeline", "a folder that holds pipeline.ron"]
    }

    fn recognises(&self, source: &FilePath, _files: &mut Files) -> bool {
        source.as_path().is_dir() || source.extension() == "ron"
    }

    fn open(&self, source: &FilePath, _options: &OpenOptions) -> Result<Project, Diagnostic> {
        let pipeline = if source.as_path().is_dir() {
            FilePath::disk(source.as_path().join(PIPELINE_FILE))
        } else {
            source.clone()
        };
        Ok(Project::of_pipeline(pipeline))
    }
}
