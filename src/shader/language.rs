//! The shader languages: what each must provide, and all that code outside this folder may ask.
//!
//! To add one, implement [`FrontEnd`] in a new folder and give [`Language`] a variant. The compiler
//! then asks for an arm in [`Language::front_end`], and warns of a variant that is never constructed
//! until it is in [`Language::ALL`].

use super::glsl::Glsl;
use super::include::Expanded;
use super::lexer::Token;
use super::wgsl::Wgsl;
use super::{Entries, Shader};
use crate::files::{Diagnostic, FilePath, Span};

/// All that the shared code needs from a language. No method has a default, so none can be overlooked.
pub(super) trait FrontEnd {
    /// Of its files, in lower case and without the dot.
    fn extensions(&self) -> &'static [&'static str];

    /// Comments included.
    fn tokens<'a>(&self, text: &'a str) -> Vec<Token<'a>>;

    /// Judges a line that starts with `#` and is no `#include`.
    fn check_other_directive(&self, directive: &Span) -> Result<(), Diagnostic>;

    /// Judges an `#include <name>`, which names a file of the built-in library.
    fn check_library_include(&self, directive: &Span) -> Result<(), Diagnostic>;

    /// Whether a preprocessor can leave an include out. If so, `compile` reports the failed ones that remain.
    fn has_conditional_includes(&self) -> bool;

    /// The textures that a shader may use without declaring them. It is compiled for their shapes,
    /// which it finds in [`Entries::input_shape`].
    fn implicit_inputs(&self) -> &'static [&'static str];

    /// Whether a shader is compiled for [`Entries::output_shape`].
    fn depends_on_output_shape(&self) -> bool;

    /// Makes a naga module, and hands it to [`Shader::from_parts`].
    fn compile(&self, expanded: &Expanded, entries: &Entries) -> Result<Shader, Vec<Diagnostic>>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Wgsl,
    Glsl,
}

impl Language {
    pub(super) const ALL: &[Language] = &[Language::Wgsl, Language::Glsl];

    pub(super) fn front_end(self) -> &'static dyn FrontEnd {
        match self {
            Language::Wgsl => &Wgsl,
            Language::Glsl => &Glsl,
        }
    }

    /// The language that a file's name announces.
    pub fn recognise(path: &FilePath) -> Option<Language> {
        let extension = path.extension();
        Language::ALL.iter().copied().find(|language| {
            let extensions = language.front_end().extensions();
            extensions.contains(&extension.as_str())
        })
    }

    /// A pass may name a shader with any extension, which is then WGSL.
    pub fn of(path: &FilePath) -> Language {
        Language::recognise(path).unwrap_or(Language::Wgsl)
    }

    /// Comments included.
    pub fn tokens(self, text: &str) -> Vec<Token<'_>> {
        self.front_end().tokens(text)
    }

    /// Whether `import --wgsl` has to translate it.
    pub fn needs_translation(self) -> bool {
        self != Language::Wgsl
    }

    /// Whether a preprocessor can leave an include out, so that a missing file may be no error.
    pub fn has_conditional_includes(self) -> bool {
        self.front_end().has_conditional_includes()
    }
}

/// Whether a pass may leave this texture variable unbound, or bind it though no shader declares it.
///
/// It holds whatever the pass's language, since a shader keeps its names when it is translated.
pub(crate) fn is_optional_input(variable: &str) -> bool {
    Language::ALL
        .iter()
        .any(|language| language.front_end().implicit_inputs().contains(&variable))
}
