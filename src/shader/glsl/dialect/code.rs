//! Rewrites a function, a struct or a plain variable, word by word.

use std::collections::HashSet;

use super::globals::Globals;
use super::samplers::{sampler_shape, texture_type};
use super::words::{Body, Word};
use crate::files::Diagnostic;
use crate::preset::TextureShape;
use crate::shader::glsl::host::{COLOR, FRAG_COORD, PREFIX, stand_in};
use crate::shader::glsl::names::{RENAMED, safe_name};

/// `gl_FragData`, `[`, an index and `]`.
const FRAG_DATA_WORDS: usize = 4;

pub(super) fn rewrite<'a>(
    item: &[Word<'a>],
    globals: &Globals<'a>,
    body: &mut Body,
) -> Result<(), Diagnostic> {
    let name = item.get(1).map(|word| word.text);
    let mut cursor = Cursor {
        globals,
        item,
        index: 0,
        open_braces: 0,
        sampler_parameters: HashSet::new(),
        awaits_color_parameter: matches!(name, Some("mainImage" | "mainCubemap")),
    };
    while let Some(word) = item.get(cursor.index) {
        match word.text {
            "{" => cursor.open_braces += 1,
            "}" => cursor.open_braces -= 1,
            _ => {}
        }
        let replacement = cursor.replace(word)?;
        body.write(word, &replacement.text);
        cursor.index += replacement.words;
    }
    Ok(())
}

/// The text that stands for one or more words.
struct Replacement {
    text: String,
    words: usize,
}

impl Replacement {
    fn of_word(text: impl Into<String>) -> Replacement {
        Replacement::of_words(1, text)
    }

    fn of_words(words: usize, text: impl Into<String>) -> Replacement {
        Replacement {
            text: text.into(),
            words,
        }
    }
}

/// A position in one top-level item, and what the words before it have told.
struct Cursor<'a, 'b> {
    globals: &'b Globals<'a>,
    item: &'b [Word<'a>],
    index: usize,
    open_braces: i32,
    sampler_parameters: HashSet<&'a str>,
    /// This is one of Shadertoy's entry points, and its first `out` is still to come.
    awaits_color_parameter: bool,
}

impl<'a> Cursor<'a, '_> {
    fn previous(&self) -> &'a str {
        self.item[..self.index].last().map_or("", |word| word.text)
    }

    fn next(&self) -> &'a str {
        self.item.get(self.index + 1).map_or("", |word| word.text)
    }

    fn starts_argument(&self) -> bool {
        matches!(self.previous(), "(" | ",")
    }

    fn ends_argument(&self) -> bool {
        matches!(self.next(), "," | ")")
    }

    fn is_sampler(&self, name: &str) -> bool {
        self.sampler_parameters.contains(name) || self.globals.has_sampler(name)
    }

    fn replace(&mut self, word: &Word<'a>) -> Result<Replacement, Diagnostic> {
        if let Some(shape) = sampler_shape(word.text) {
            return self.replace_sampler_parameter(word, shape);
        }
        if let Some(replacement) = self.replace_bracketed_sampler() {
            return Ok(replacement);
        }

        let replacement = match word.text {
            "precision" => Replacement::of_words(self.words_before_semicolon(), ""),
            // The players start the colour as opaque black, and shaders add to it before they set it.
            "out" if self.awaits_color_parameter => {
                self.awaits_color_parameter = false;
                Replacement::of_word("inout")
            }
            // glslang takes a member of this name for the method of arrays.
            "length" if self.next() != "(" => Replacement::of_word(format!("length{RENAMED}")),
            "gl_FragCoord" => Replacement::of_word(FRAG_COORD),
            "gl_FragColor" => Replacement::of_word(COLOR),
            "gl_FragData" => Replacement::of_words(FRAG_DATA_WORDS, COLOR),
            _ => Replacement::of_word(self.rename(word)),
        };
        Ok(replacement)
    }

    fn rename(&self, word: &Word<'a>) -> String {
        let name = word.text;
        if self.is_sampler(name) && self.starts_argument() && self.ends_argument() {
            return sampler_arguments(name);
        }

        let calls_builtin = self.next() == "(" && !self.globals.declares(name);
        if calls_builtin && let Some(stand_in) = stand_in(name) {
            return format!("{PREFIX}{stand_in}");
        }

        if word.is_name {
            safe_name(name)
        } else {
            name.to_owned()
        }
    }

    /// `sampler2D name` becomes two parameters.
    fn replace_sampler_parameter(
        &mut self,
        ty: &Word<'a>,
        shape: TextureShape,
    ) -> Result<Replacement, Diagnostic> {
        if self.open_braces > 0 {
            let place = ty.place(self.globals.listing);
            let fault = Diagnostic::at(&place, "glisten cannot translate a sampler in a struct");
            return Err(fault.help("pass the sampler as a parameter of its own"));
        }

        let texture = texture_type(shape);
        // A prototype may leave the name out.
        if self.ends_argument() {
            return Ok(Replacement::of_word(format!("{texture}, sampler")));
        }

        let name = self.next();
        self.sampler_parameters.insert(name);
        let parameters = format!("{texture} {}, sampler {name}_sampler", safe_name(name));
        Ok(Replacement::of_words(2, parameters))
    }

    /// `((iChannel0))` as an argument, as macros leave it.
    fn replace_bracketed_sampler(&self) -> Option<Replacement> {
        let rest = &self.item[self.index..];
        let brackets = rest.iter().take_while(|word| word.text == "(").count();
        if brackets == 0 || !self.starts_argument() {
            return None;
        }

        let words = 2 * brackets + 1;
        let (name, closers) = rest.get(brackets..words)?.split_first()?;
        let is_closed = closers.iter().all(|word| word.text == ")");
        if !is_closed || !self.is_sampler(name.text) {
            return None;
        }
        Some(Replacement::of_words(words, sampler_arguments(name.text)))
    }

    fn words_before_semicolon(&self) -> usize {
        let rest = &self.item[self.index..];
        rest.iter().take_while(|word| word.text != ";").count()
    }
}

/// The two arguments that stand for one combined sampler.
fn sampler_arguments(name: &str) -> String {
    format!("{}, {name}_sampler", safe_name(name))
}
