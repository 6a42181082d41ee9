//! Reads a pipeline file and its chain of bases into one description.

use std::sync::Arc;

use super::PIPELINE_FILE;
use crate::files::{Diagnostic, FilePath, Files, TextFile, builtin, closest};
use crate::preset::{self, Description, FileRef};

const MAX_BASES: usize = 8;

pub(super) struct Layered {
    pub description: Description,
    /// The files of its bases, the nearest first.
    pub bases: Vec<Arc<TextFile>>,
}

pub(super) fn read(
    pipeline: &Arc<TextFile>,
    files: &mut Files,
) -> Result<Layered, Vec<Diagnostic>> {
    let mut variations = Vec::new();
    let mut bases = Vec::new();
    let mut description = preset::read(pipeline)?;
    while let Some(base) = &description.base {
        if bases.len() == MAX_BASES {
            return Err(too_many_bases(base).into());
        }
        let base_file = read_base(base, files)?;
        variations.push(description);
        description = preset::read(&base_file)?;
        bases.push(base_file);
    }

    for variation in variations.into_iter().rev() {
        description = variation.over(description)?;
    }
    Ok(Layered { description, bases })
}

/// A `base` is a pipeline file, a built-in preset's name, or a folder that holds `pipeline.ron`.
pub(crate) fn base_path(base: &FileRef) -> FilePath {
    let file = base.resolve();
    if file.extension() == "ron" {
        return file;
    }
    if let Some(preset) = builtin::preset(&base.0) {
        return preset;
    }
    let variation = &base.span().file.path;
    variation.sibling(&format!("{}/{PIPELINE_FILE}", base.0))
}

fn read_base(base: &FileRef, files: &mut Files) -> Result<Arc<TextFile>, Diagnostic> {
    let file = files.text(&base_path(base), Some(base.span()));
    file.map_err(|fault| match closest(&base.0, builtin::preset_names()) {
        Some(near) => Diagnostic {
            fixes: Box::default(),
            ..fault
        }
        .help(format!("did you mean `{near}`?"))
        .respell(&base.0, &near),
        None => fault,
    })
}

fn too_many_bases(base: &FileRef) -> Diagnostic {
    let message =
        format!("these bases go round in a circle, or deeper than the limit of {MAX_BASES}");
    Diagnostic::at(base.span(), message).help("the last base must be a whole pipeline")
}
