//! Lets someone outside see each version of a project before it is compiled, and refuse it.
//!
//! A *version* is a list of *parts*: the pipeline with its bases, and each shader with its includes.
//! A refused part is an error like any other, so its last good version stands in for it.

use std::collections::HashMap;
use std::fmt;
use std::num::ParseIntError;
use std::str::FromStr;
use std::sync::Arc;

use super::shaders::files_are_current;
use crate::files::{Diagnostic, FilePath, Files, TextFile};
use crate::preset::{Description, FileRef, Pass};
use crate::shader;

const REFUSAL: &str = "glisten stopped while it was building or first drawing this version";

pub(crate) trait Gate: Send + Sync {
    /// The parts of this version that must not run.
    fn refused(&self, version: &[Fingerprint]) -> Vec<Fingerprint>;

    /// No compiler sees any of these parts before this returns.
    fn before_compiling(&self, parts: &[Fingerprint]);
}

/// A hash that is the same in every run and release, so it can be stored. It is 64-bit FNV-1a.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Fingerprint {
        const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
        const PRIME: u64 = 0x100_0000_01b3;
        /// No UTF-8 text holds this byte.
        const END_OF_PIECE: u8 = 0xff;

        let mut hash = OFFSET_BASIS;
        for piece in pieces {
            for &byte in piece.as_ref() {
                hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
            }
            hash = (hash ^ u64::from(END_OF_PIECE)).wrapping_mul(PRIME);
        }
        Fingerprint(hash)
    }

    pub(super) fn of_texts(files: &[Arc<TextFile>]) -> Fingerprint {
        Fingerprint::of(files.iter().map(|file| &file.text))
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl FromStr for Fingerprint {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Fingerprint, ParseIntError> {
        u64::from_str_radix(text, 16).map(Fingerprint)
    }
}

/// Whether this is the error that a refused part gets.
pub(crate) fn is_refusal(diagnostic: &Diagnostic) -> bool {
    diagnostic.message == REFUSAL
}

pub(super) fn refusal(file: &FilePath) -> Diagnostic {
    Diagnostic::in_file(file, REFUSAL).help("edit the code, or choose \"Run it anyway\"")
}

/// A loader's dealings with its gate.
pub(super) struct Screening {
    gate: Arc<dyn Gate>,
    /// By a pass's shader and its own includes.
    known: HashMap<Vec<FilePath>, KnownShader>,
    /// The fingerprint of the pipeline file, if that was let through.
    pipeline: Option<Fingerprint>,
    /// These stay refused when an older pipeline stands in for a refused one.
    refused_with_pipeline: Vec<Fingerprint>,
}

struct KnownShader {
    from: Vec<Arc<TextFile>>,
    fingerprint: Fingerprint,
}

impl Screening {
    pub fn new(gate: Arc<dyn Gate>) -> Screening {
        Screening {
            gate,
            known: HashMap::new(),
            pipeline: None,
            refused_with_pipeline: Vec::new(),
        }
    }

    pub fn forget_pipeline(&mut self) {
        self.pipeline = None;
        self.refused_with_pipeline.clear();
    }

    pub fn admits_pipeline(
        &mut self,
        pipeline: Fingerprint,
        description: &Description,
        files: &mut Files,
    ) -> bool {
        let shaders = self.shaders_of(description, files);
        let mut version = vec![pipeline];
        version.extend(shaders.into_values());

        self.refused_with_pipeline = self.gate.refused(&version);
        let is_admitted = !self.refused_with_pipeline.contains(&pipeline);
        self.pipeline = is_admitted.then_some(pipeline);
        is_admitted
    }

    /// Gives the names of the passes that must not be compiled, and tells the gate of the others.
    pub fn refused_passes(&mut self, description: &Description, files: &mut Files) -> Vec<String> {
        let shaders = self.shaders_of(description, files);
        let mut version: Vec<Fingerprint> = shaders.values().copied().collect();
        if let Some(pipeline) = self.pipeline {
            version.push(pipeline);
        }

        let mut refused = self.gate.refused(&version);
        refused.extend_from_slice(&self.refused_with_pipeline);
        version.retain(|part| !refused.contains(part));
        self.gate.before_compiling(&version);

        shaders
            .into_iter()
            .filter(|(_, shader)| refused.contains(shader))
            .map(|(pass, _)| pass)
            .collect()
    }

    /// By the name of the pass. A shader that cannot be read has none.
    fn shaders_of(
        &mut self,
        description: &Description,
        files: &mut Files,
    ) -> HashMap<String, Fingerprint> {
        let mut older = std::mem::take(&mut self.known);
        let mut shaders = HashMap::new();
        for pass in &description.passes {
            let mut roots = vec![pass.shader.resolve()];
            roots.extend(pass.includes.iter().map(FileRef::resolve));

            let known = self.known.remove(&roots).or_else(|| older.remove(&roots));
            let current = match known {
                Some(known) if files_are_current(&known.from, files) => Some(known),
                _ => read_shader(pass, files),
            };
            if let Some(current) = current {
                shaders.insert(pass.name.value.clone(), current.fingerprint);
                self.known.insert(roots, current);
            }
        }
        shaders
    }
}

fn read_shader(pass: &Pass, files: &mut Files) -> Option<KnownShader> {
    let expanded = shader::expand(files, &pass.shader.resolve(), None, &pass.includes).ok()?;
    let from: Vec<Arc<TextFile>> = expanded.files().cloned().collect();
    Some(KnownShader {
        fingerprint: Fingerprint::of_texts(&from),
        from,
    })
}
