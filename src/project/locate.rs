//! Turns the `SOURCE` of a command line into a project.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Bundle, Snapshot};
use crate::files::{Diagnostic, FilePath, Files, TextFile, builtin, closest};
use crate::import::{self, Toy};
use crate::preset::{self, Metadata, quote};
use crate::shader::Language;

pub(crate) const PIPELINE_FILE: &str = "pipeline.ron";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Project {
    pub pipeline: FilePath,
    /// A shader that was opened alone. Its pipeline file is made up, and exists only once saved.
    pub lone_shader: Option<FilePath>,
    /// The files of a project that has no folder: a bundle's, or those made from a Shadertoy export.
    pub bundle: Option<Bundle>,
    /// What had to be left out in making them.
    pub warnings: Vec<Diagnostic>,
}

/// How to open a Shadertoy export.
#[derive(Clone, Debug, Default)]
pub(crate) struct OpenOptions {
    /// Which of several shaders: its number from 1, its id or its title.
    pub shader: Option<String>,
    /// A folder with the site's own textures.
    pub media: Option<PathBuf>,
}

/// The shaders of a Shadertoy export; none for any other file.
fn toys_in(path: &Path) -> Result<Vec<Toy>, Diagnostic> {
    let file = FilePath::disk(path);
    if file.extension() == "json" {
        import::read_export(&Files::default().text(&file, None)?)
    } else {
        Ok(Vec::new())
    }
}

/// The titles to choose from, for a source that can hold several shaders.
pub(crate) fn shader_titles(path: &Path) -> Result<Vec<String>, Diagnostic> {
    Ok(toys_in(path)?.into_iter().map(|toy| toy.title).collect())
}

/// Each built-in preset's name, and what its file says of it.
pub(crate) fn builtin_presets() -> Vec<(String, Metadata)> {
    let described = |name: String| {
        let source = Files::default().text(&builtin::preset(&name)?, None).ok()?;
        Some((name, preset::read(&source).ok()?.metadata))
    };
    builtin::preset_names()
        .into_iter()
        .filter_map(described)
        .collect()
}

impl Project {
    /// A file that does not exist yet is no error here: the window waits for it.
    pub fn locate(source: Option<&Path>) -> Result<Project, Diagnostic> {
        Project::locate_with(source, &OpenOptions::default())
    }

    pub fn locate_with(
        source: Option<&Path>,
        options: &OpenOptions,
    ) -> Result<Project, Diagnostic> {
        let Some(source) = source else {
            let here = Path::new(PIPELINE_FILE);
            return Project::locate(Some(if here.exists() {
                here
            } else {
                Path::new(builtin::DEFAULT_PRESET)
            }));
        };
        let written = source.to_string_lossy();
        let path = if source.exists() {
            source.to_owned()
        } else {
            written.replace('\\', "/").into()
        };
        let is_project = path.is_file() || path.join(PIPELINE_FILE).exists();
        if let Some(preset) = builtin::preset(&written).filter(|_| !is_project) {
            return Ok(Project::of_pipeline(preset));
        }
        if path.is_dir() {
            return Ok(Project::of_pipeline(FilePath::disk(
                path.join(PIPELINE_FILE),
            )));
        }
        let file = FilePath::disk(&path);
        match file.extension().as_str() {
            "ron" => Ok(Project::of_pipeline(file)),
            "json" => Project::of_toy(&file, options),
            _ if Language::recognise(&file).is_some() => Ok(Project::of_shader(file)),
            "glisten" | "zip" | "png" => {
                let pipeline = FilePath::Bundled(file.file_name(), PIPELINE_FILE.into());
                Ok(Project { bundle: Some(Bundle::open(&file)?), ..Project::of_pipeline(pipeline) })
            }
            _ if path.exists() => Err(Diagnostic::new(format!("glisten cannot open {file}"))
                .help("give a .ron pipeline, a folder that holds pipeline.ron, a shader, a Shadertoy .json, a .glisten bundle, or a PNG with a preset inside")),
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
        Project {
            pipeline,
            lone_shader: None,
            bundle: None,
            warnings: Vec::new(),
        }
    }

    fn of_shader(shader: FilePath) -> Project {
        let pipeline = shader.unused_sibling(&shader.stem(), "ron", |_| false);
        Project {
            lone_shader: Some(shader),
            ..Project::of_pipeline(pipeline)
        }
    }

    fn of_toy(file: &FilePath, options: &OpenOptions) -> Result<Project, Diagnostic> {
        let toys = toys_in(file.as_path())?;
        let is_asked = |(number, toy): &(usize, &Toy)| match &options.shader {
            Some(asked) => {
                [&number.to_string(), &toy.id].contains(&asked)
                    || toy.title.eq_ignore_ascii_case(asked)
            }
            None => toys.len() == 1,
        };
        let (_, toy) = (1..).zip(&toys).find(is_asked).ok_or_else(|| {
            let list: String = (1..)
                .zip(&toys)
                .map(|(number, toy)| {
                    format!(
                        "\n  {number:>3}  {}  {}",
                        toy.id.escape_debug(),
                        toy.title.escape_debug()
                    )
                })
                .collect();
            Diagnostic::new(format!("{file} holds these shaders:{list}"))
                .help("pick one with --shader, by its number, id or title")
        })?;
        let media = options
            .media
            .clone()
            .or_else(|| std::env::var_os("GLISTEN_SHADERTOY_MEDIA").map(PathBuf::from));
        if let Some(missing) = media.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(
                Diagnostic::new(format!("there is no folder {}", missing.display()))
                    .help("give --media the folder that holds Shadertoy's textures"),
            );
        }
        let (files, warnings) = import::convert(toy, media.as_deref())?;
        let bundle = Some(Bundle {
            manifest: Default::default(),
            files: Arc::new(files),
        });
        Ok(Project {
            bundle,
            warnings,
            ..Project::of_pipeline(FilePath::Bundled(file.file_name(), PIPELINE_FILE.into()))
        })
    }

    pub fn files(&self) -> Files {
        Files::for_project(
            self.pipeline.clone(),
            self.bundle.as_ref().map(|bundle| bundle.files.clone()),
        )
    }

    /// The instant to start at, for a project that came out of a picture.
    pub fn snapshot(&self) -> Option<Snapshot> {
        self.bundle.as_ref()?.manifest.snapshot
    }

    /// The pipeline of one pass that stands for a lone shader.
    pub fn implied_pipeline(&self) -> Option<Arc<TextFile>> {
        let shader = self.lone_shader.as_ref()?;
        let (name, file) = (quote(&shader.stem()), quote(&shader.file_name()));
        let text = format!(
            "(\n    version: 1,\n    passes: [\n        (name: {name}, shader: {file}),\n    ],\n)\n"
        );
        Some(TextFile::new(self.pipeline.clone(), text))
    }

    /// The file that the user opened.
    pub fn main_file(&self) -> &FilePath {
        self.lone_shader.as_ref().unwrap_or(&self.pipeline)
    }
}
