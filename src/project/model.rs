//! A project: what a source of any format becomes.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::files::{Archive, Diagnostic, FilePath, Files, TextFile};
use crate::preset::Size;

/// The pipeline of a project's folder, or of an archive.
pub(crate) const PIPELINE_FILE: &str = "pipeline.ron";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Project {
    pub pipeline: FilePath,
    /// Stands in for the pipeline file until that is saved.
    pub implied: Option<ImpliedPipeline>,
    /// The files of a project that has no folder.
    pub files_in_memory: Option<Arc<Archive>>,
    pub(super) start: Option<Snapshot>,
    /// What the front end had to leave out.
    pub(super) warnings: Vec<Diagnostic>,
}

/// A pipeline that a front end wrote for a file which stays on disk, and is edited there.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ImpliedPipeline {
    main_file: FilePath,
    text: String,
}

/// The instant that a picture was taken at. Bundles store it, so its fields keep their names.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub time: f64,
    pub size: Size,
    pub mouse: [f32; 2],
    pub grip: Option<[f32; 2]>,
    /// Yaw, pitch and the logarithm of the zoom, from the pipeline's camera.
    pub orbit: [f32; 3],
}

impl Project {
    pub fn of_pipeline(pipeline: FilePath) -> Project {
        Project {
            pipeline,
            implied: None,
            files_in_memory: None,
            start: None,
            warnings: Vec::new(),
        }
    }

    /// A project around `main_file`. Its pipeline, once saved, lies beside that file.
    pub(super) fn with_implied_pipeline(main_file: &FilePath, text: String) -> Project {
        let pipeline = main_file.unused_sibling(&main_file.stem(), "ron", |_| false);
        let implied = ImpliedPipeline {
            main_file: main_file.clone(),
            text,
        };
        Project {
            implied: Some(implied),
            ..Project::of_pipeline(pipeline)
        }
    }

    /// A project of `files`, which hold a [`PIPELINE_FILE`] and came out of `source`.
    pub(super) fn in_memory(source: &FilePath, files: Arc<Archive>) -> Project {
        let pipeline = FilePath::Bundled(source.file_name(), PIPELINE_FILE.into());
        Project {
            files_in_memory: Some(files),
            ..Project::of_pipeline(pipeline)
        }
    }

    pub fn files(&self) -> Files {
        Files::for_project(self.pipeline.clone(), self.files_in_memory.clone())
    }

    /// The instant to start at, if the source has one.
    pub fn snapshot(&self) -> Option<Snapshot> {
        self.start
    }

    /// What to read in place of a pipeline file that does not exist.
    pub fn implied_pipeline(&self) -> Option<Arc<TextFile>> {
        let implied = self.implied.as_ref()?;
        Some(TextFile::new(self.pipeline.clone(), &*implied.text))
    }

    /// The file that stands for the project in titles, in messages and in the editor.
    pub fn main_file(&self) -> &FilePath {
        match &self.implied {
            Some(implied) => &implied.main_file,
            None => &self.pipeline,
        }
    }
}
