//! Compiles the shaders that a description names, but only those whose files changed.

use std::collections::HashMap;
use std::sync::Arc;

use crate::files::{Diagnostic, FilePath, Files, TextFile};
use crate::preset::{Description, Pass};
use crate::shader::{self, Entries, Shader};

#[derive(Default)]
pub(super) struct Shaders {
    /// Passes can use one file with different entry points, so a file has several variants.
    variants: HashMap<FilePath, Vec<Compiled>>,
}

struct Compiled {
    entries: Entries,
    /// The shader's file, and all that it includes.
    from: Vec<Arc<TextFile>>,
    shader: Arc<Shader>,
}

/// An unchanged file gives the same `Arc` again, so pointers tell.
pub(super) fn files_are_current(read_earlier: &[Arc<TextFile>], files: &mut Files) -> bool {
    for old in read_earlier {
        let now = files.text(&old.path, None);
        if !now.is_ok_and(|now| Arc::ptr_eq(&now, old)) {
            return false;
        }
    }
    true
}

impl Shaders {
    pub fn for_pass(
        &mut self,
        files: &mut Files,
        pass: &Pass,
        description: &Description,
    ) -> Result<Arc<Shader>, Vec<Diagnostic>> {
        let path = pass.shader.resolve();
        let entries = Entries::of(pass, description);

        let variants = self.variants.entry(path.clone()).or_default();
        for compiled in std::mem::take(variants) {
            if files_are_current(&compiled.from, files) {
                variants.push(compiled);
            }
        }
        if let Some(compiled) = variants.iter().find(|compiled| compiled.entries == entries) {
            return Ok(compiled.shader.clone());
        }

        let expanded = shader::expand(files, &path, Some(pass.shader.span()), &pass.includes)?;
        let from = expanded.files().cloned().collect();
        let shader = Arc::new(shader::compile(expanded, &entries)?);
        variants.push(Compiled {
            entries,
            from,
            shader: shader.clone(),
        });
        Ok(shader)
    }

    /// Drops what no plan holds.
    pub fn forget_unused(&mut self) {
        for variants in self.variants.values_mut() {
            variants.retain(|compiled| Arc::strong_count(&compiled.shader) > 1);
        }
        self.variants.retain(|_, variants| !variants.is_empty());
    }
}
