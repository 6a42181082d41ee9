//! GLSL's preprocessor: macros and conditions, within a budget.
//!
//! Thirty lines of macros can ask for gigabytes, and glslang can be neither stopped nor given a limit.
//! So the expansion is done here, where every step is counted, and glslang gets text with no directive
//! in it. `tokens` cuts the text up, `directives` acts on each line, and `expansion` replaces macros.
//!
//! Every token stays on its line. Includes are already in place: they are the listing's job.

mod condition;
mod definition;
mod directives;
mod expansion;
#[cfg(test)]
mod tests;
mod tokens;

use super::glslang;
use super::listing::Listing;
use crate::files::Diagnostic;
use directives::Preprocessor;
use tokens::{Line, Token};

/// The shortest shaders define `mainImage` as a macro, not a function.
const CALL_OF_MAIN_MACRO: &str = "#ifdef mainImage
    void main() { vec2 glisten_pixel = gl_FragCoord.xy; mainImage(gl_FragColor, glisten_pixel); }
    #endif\n";

/// An error at a token of the listing.
#[derive(Debug)]
pub(super) struct Fault {
    token: Token,
    message: String,
    help: &'static str,
}

impl Fault {
    fn at(token: &Token, message: impl Into<String>, help: &'static str) -> Fault {
        Fault {
            token: token.clone(),
            message: message.into(),
            help,
        }
    }

    pub fn diagnostic(self, listing: &Listing) -> Diagnostic {
        let place = listing.place(self.token.line, &self.token.text);
        Diagnostic::at(&place, self.message).help(self.help)
    }
}

pub(super) fn preprocess(code: &str) -> Result<String, Fault> {
    let mut output = expand(code)?;
    let has_entry = output
        .iter()
        .any(|token| token.is("main") || token.is("mainImage"));
    if !has_entry {
        output = expand(&format!("{code}{CALL_OF_MAIN_MACRO}"))?;
    }
    text_of(&output)
}

fn expand(code: &str) -> Result<Vec<Token>, Fault> {
    let lines = tokens::lines(code);
    let mut preprocessor = Preprocessor::default();
    for definition in tokens::lines(&predefined_macros(&lines)) {
        preprocessor.predefine(&definition)?;
    }
    for line in lines {
        preprocessor.read(line)?;
    }
    preprocessor.finish()
}

/// A name and a value on each line. glslang has a macro for each of its extensions, and is asked
/// about those that the code mentions.
fn predefined_macros(lines: &[Line]) -> String {
    let mut names: Vec<&str> = lines
        .iter()
        .flatten()
        .map(|token| &*token.text)
        .filter(|name| name.starts_with("GL_") || *name == "VULKAN")
        .collect();
    names.sort_unstable();
    names.dedup();

    let mut definitions = String::from("HW_PERFORMANCE 1\n");
    if names.is_empty() {
        return definitions;
    }
    let values = glslang::preprocess(&names.join("\n")).unwrap_or_default();
    for (name, value) in names.iter().zip(values.lines()) {
        if value.trim() != *name {
            definitions += &format!("{name} {value}\n");
        }
    }
    definitions
}

fn text_of(tokens: &[Token]) -> Result<String, Fault> {
    let mut text = String::new();
    let mut line = 1;
    for token in tokens {
        // glslang would act on these, and so expand macros with no budget.
        if token.is("#") || token.is("##") || token.is("\\") {
            let message = format!("`{}` cannot stand here", token.text);
            let help = "a directive's `#` starts its line, and a `\\` ends its line";
            return Err(Fault::at(token, message, help));
        }
        while line < token.line {
            text.push('\n');
            line += 1;
        }
        text += &token.text;
        text.push(' ');
    }
    Ok(text)
}
