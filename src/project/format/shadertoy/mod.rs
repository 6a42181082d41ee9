//! A Shadertoy export: JSON that holds one shader, or all of an account's.
//!
//! `export` reads the JSON into a [`Toy`], and `convert` makes a project's files of that. They
//! are a pipeline that anyone could have written by hand, so nothing outside this folder knows of
//! Shadertoy's format. The site's own pictures cannot be shipped, so `stand_ins` draws others.
//!
//! Nothing is downloaded, and the GLSL is left as its author wrote it.

mod convert;
mod export;
mod font;
mod media;
mod metadata;
mod pipeline;
mod stand_ins;
mod stock;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;

use super::{Format, OpenOptions};
use crate::files::{Diagnostic, FilePath, Files};
use crate::project::Project;
use export::Toy;

pub(super) struct ShadertoyFormat;

impl Format for ShadertoyFormat {
    fn accepts(&self) -> &'static [&'static str] {
        &["a Shadertoy .json"]
    }

    fn recognises(&self, source: &FilePath, _files: &mut Files) -> bool {
        source.extension() == "json"
    }

    fn open(&self, source: &FilePath, options: &OpenOptions) -> Result<Project, Diagnostic> {
        let toys = read_toys(source)?;
        let Some(toy) = choose(&toys, options.shader.as_deref()) else {
            return Err(ask_to_choose(source, &toys));
        };

        let media_folder = media_folder(options)?;
        let (files, warnings) = convert::convert(toy, media_folder.as_deref())?;
        Ok(Project {
            warnings,
            ..Project::in_memory(source, Arc::new(files))
        })
    }

    fn shader_titles(&self, source: &FilePath) -> Result<Vec<String>, Diagnostic> {
        let toys = read_toys(source)?;
        Ok(toys.into_iter().map(|toy| toy.title).collect())
    }
}

fn read_toys(source: &FilePath) -> Result<Vec<Toy>, Diagnostic> {
    let file = Files::default().text(source, None)?;
    export::read(&file)
}

/// The shader with this number, id or title. The only one needs no asking for.
fn choose<'a>(toys: &'a [Toy], asked: Option<&str>) -> Option<&'a Toy> {
    let Some(asked) = asked else {
        return match toys {
            [only] => Some(only),
            _ => None,
        };
    };
    for (index, toy) in toys.iter().enumerate() {
        let number = (index + 1).to_string();
        if number == asked || toy.id == asked || toy.title.eq_ignore_ascii_case(asked) {
            return Some(toy);
        }
    }
    None
}

fn ask_to_choose(source: &FilePath, toys: &[Toy]) -> Diagnostic {
    let mut message = format!("{source} holds these shaders:");
    for (index, toy) in toys.iter().enumerate() {
        let number = index + 1;
        let id = toy.id.escape_debug();
        let title = toy.title.escape_debug();
        message += &format!("\n  {number:>3}  {id}  {title}");
    }
    Diagnostic::new(message).help("pick one with --shader, by its number, id or title")
}

fn media_folder(options: &OpenOptions) -> Result<Option<PathBuf>, Diagnostic> {
    let from_environment = std::env::var_os("GLISTEN_SHADERTOY_MEDIA").map(PathBuf::from);
    let Some(folder) = options.media.clone().or(from_environment) else {
        return Ok(None);
    };
    if !folder.is_dir() {
        let fault = Diagnostic::new(format!("there is no folder {}", folder.display()));
        return Err(fault.help("give --media the folder that holds Shadertoy's textures"));
    }
    Ok(Some(folder))
}
