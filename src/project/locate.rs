//! Finds the file, folder or built-in preset that a `SOURCE` names.

use std::path::{Path, PathBuf};

use super::format::{self, OpenOptions};
use super::{PIPELINE_FILE, Project};
use crate::files::{Diagnostic, FilePath, Files, builtin, closest};
use crate::preset::{self, Metadata};

impl Project {
    /// A file that does not exist yet is no error here: the window waits for it.
    pub fn locate(source: Option<&Path>) -> Result<Project, Diagnostic> {
        Project::locate_with(source, &OpenOptions::default())
    }

    pub fn locate_with(
        source: Option<&Path>,
        options: &OpenOptions,
    ) -> Result<Project, Diagnostic> {
        let source = source.unwrap_or_else(|| default_source());
        let written = source.to_string_lossy();
        let path = path_of(source);

        // The user's own project wins over a built-in preset of the same name.
        let is_project = path.is_file() || path.join(PIPELINE_FILE).exists();
        if !is_project && let Some(pipeline) = builtin::preset(&written) {
            return Ok(Project::of_pipeline(pipeline));
        }

        let file = FilePath::disk(&path);
        match format::recognise(&file) {
            Some(format) => format.open(&file, options),
            None if path.exists() => Err(format::unrecognised(&file)),
            None => Err(not_found(&written)),
        }
    }
}

/// Backslashes separate folders on every system, unless a file really has them in its name.
fn path_of(source: &Path) -> PathBuf {
    if source.exists() {
        return source.to_owned();
    }
    PathBuf::from(source.to_string_lossy().replace('\\', "/"))
}

fn default_source() -> &'static Path {
    let here = Path::new(PIPELINE_FILE);
    if here.exists() {
        here
    } else {
        Path::new(builtin::DEFAULT_PRESET)
    }
}

fn not_found(written: &str) -> Diagnostic {
    let presets = builtin::preset_names();
    let help = match closest(written, &presets) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the built-in presets are {}", presets.join(", ")),
    };
    let message = format!("there is no file, folder or built-in preset called `{written}`");
    Diagnostic::new(message).help(help)
}

/// The titles to choose from, for a source that can hold several shaders.
pub(crate) fn shader_titles(source: &Path) -> Result<Vec<String>, Diagnostic> {
    let file = FilePath::disk(path_of(source));
    match format::recognise(&file) {
        Some(format) => format.shader_titles(&file),
        None => Ok(Vec::new()),
    }
}

/// Each built-in preset's name, and what its file says of it.
pub(crate) fn builtin_presets() -> Vec<(String, Metadata)> {
    let mut presets = Vec::new();
    for name in builtin::preset_names() {
        if let Some(metadata) = builtin_metadata(&name) {
            presets.push((name, metadata));
        }
    }
    presets
}

fn builtin_metadata(name: &str) -> Option<Metadata> {
    let pipeline = builtin::preset(name)?;
    let file = Files::default().text(&pipeline, None).ok()?;
    let description = preset::read(&file).ok()?;
    Some(description.metadata)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_are_found_by_a_path_with_backslashes() {
        let folder = tempfile::tempdir().unwrap();
        let export = r#"{"info": {"name": "Rings"}, "renderpass": [{"type": "image"}]}"#;
        std::fs::write(folder.path().join("toy.json"), export).unwrap();

        let written = format!("{}\\toy.json", folder.path().display());
        assert_eq!(shader_titles(Path::new(&written)).unwrap(), ["Rings"]);
    }
}
