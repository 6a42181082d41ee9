//! Turns the `SOURCE` of a command line into a project.

use std::path::Path;
use std::sync::Arc;

use super::{Bundle, Snapshot};
use crate::preset::{self, Metadata, quote};
use crate::source::{Diagnostic, FilePath, Files, SourceFile, builtin, closest};

pub(crate) const PIPELINE_FILE: &str = "pipeline.ron";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Project {
    pub pipeline: FilePath,
    /// A shader that was opened alone. Its pipeline file is made up, and exists only once saved.
    pub lone_shader: Option<FilePath>,
    pub bundle: Option<Bundle>,
}

/// Each built-in preset's name, and what its file says of it.
pub(crate) fn builtin_presets() -> Vec<(String, Metadata)> {
    let described = |name: String| {
        let source = Files::default().text(&builtin::preset(&name)?, None).ok()?;
        Some((name, preset::read(&source).ok()?.metadata))
    };
    builtin::preset_names().into_iter().filter_map(described).collect()
}

impl Project {
    /// A file that does not exist yet is no error here: the window waits for it.
    pub fn locate(source: Option<&Path>) -> Result<Project, Diagnostic> {
        let Some(source) = source else {
            let here = Path::new(PIPELINE_FILE);
            return Project::locate(Some(if here.exists() { here } else { Path::new(builtin::DEFAULT_PRESET) }));
        };
        let written = source.to_string_lossy();
        let path = if source.exists() { source.to_owned() } else { written.replace('\\', "/").into() };
        let is_project = path.is_file() || path.join(PIPELINE_FILE).exists();
        if let Some(preset) = builtin::preset(&written).filter(|_| !is_project) {
            return Ok(Project::of_pipeline(preset));
        }
        if path.is_dir() {
            return Ok(Project::of_pipeline(FilePath::disk(path.join(PIPELINE_FILE))));
        }
        let file = FilePath::disk(&path);
        match file.extension().as_str() {
            "ron" => Ok(Project::of_pipeline(file)),
            "wgsl" => Ok(Project::of_shader(file)),
            "glisten" | "zip" | "png" => {
                let pipeline = FilePath::Bundled(file.file_name(), PIPELINE_FILE.into());
                Ok(Project { bundle: Some(Bundle::open(&file)?), ..Project::of_pipeline(pipeline) })
            }
            _ if path.exists() => Err(Diagnostic::new(format!("glisten cannot open {file}"))
                .help("give a .ron pipeline, a folder that holds pipeline.ron, a shader, a .glisten bundle, or a PNG with a preset inside")),
            _ => {
                let presets = builtin::preset_names();
                let help = closest(&written, &presets).map_or_else(
                    || format!("the built-in presets are {}", presets.join(", ")),
                    |near| format!("did you mean `{near}`?"),
                );
                Err(Diagnostic::new(format!("there is no file, folder or built-in preset called `{written}`"))
                    .help(help))
            }
        }
    }

    pub fn of_pipeline(pipeline: FilePath) -> Project {
        Project { pipeline, lone_shader: None, bundle: None }
    }

    fn of_shader(shader: FilePath) -> Project {
        Project {
            pipeline: shader.unused_sibling(&shader.stem(), "ron", |_| false),
            lone_shader: Some(shader),
            bundle: None,
        }
    }

    pub fn files(&self) -> Files {
        Files::for_project(self.pipeline.clone(), self.bundle.as_ref().map(|bundle| bundle.files.clone()))
    }

    /// The instant to start at, for a project that came out of a picture.
    pub fn snapshot(&self) -> Option<Snapshot> {
        self.bundle.as_ref()?.manifest.snapshot
    }

    /// The pipeline of one pass that stands for a lone shader.
    pub fn implied_pipeline(&self) -> Option<Arc<SourceFile>> {
        let shader = self.lone_shader.as_ref()?;
        let (name, file) = (quote(&shader.stem()), quote(&shader.file_name()));
        let text = format!("(\n    version: 1,\n    passes: [\n        (name: {name}, shader: {file}),\n    ],\n)\n");
        Some(SourceFile::new(self.pipeline.clone(), text))
    }

    /// The file that the user opened.
    pub fn main_file(&self) -> &FilePath {
        self.lone_shader.as_ref().unwrap_or(&self.pipeline)
    }
}
