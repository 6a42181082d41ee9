//! The shader languages, and all that code outside this folder may ask about them.

use super::glsl;
use super::lexer::{self, Token};
use crate::files::FilePath;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Wgsl,
    Glsl,
}

impl Language {
    /// The language that a file's name announces.
    pub fn recognise(path: &FilePath) -> Option<Language> {
        if glsl::is_glsl(path) {
            return Some(Language::Glsl);
        }
        (path.extension() == "wgsl").then_some(Language::Wgsl)
    }

    /// A pass may name a shader with any extension, which is then WGSL.
    pub fn of(path: &FilePath) -> Language {
        Language::recognise(path).unwrap_or(Language::Wgsl)
    }

    /// Comments included.
    pub fn tokens(self, text: &str) -> Vec<Token<'_>> {
        match self {
            Language::Wgsl => lexer::tokens(text).collect(),
            Language::Glsl => lexer::glsl_tokens(text).collect(),
        }
    }

    /// Whether `import --wgsl` has to translate it.
    pub fn needs_translation(self) -> bool {
        self != Language::Wgsl
    }

    /// Whether a preprocessor can leave an include out, so that a missing file may be no error.
    pub fn has_conditional_includes(self) -> bool {
        self == Language::Glsl
    }
}

/// Whether a pass may leave this texture variable unbound, or bind it though no shader declares it.
pub(crate) fn is_optional_input(variable: &str) -> bool {
    glsl::CHANNELS.contains(&variable)
}
