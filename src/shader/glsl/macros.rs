//! Runs the preprocessor, allowing the uses of macros that browsers accept and glslang does not.

use super::glslang;
use crate::shader::lexer::code_tokens;

/// A macro that expands to nothing.
const NOTHING: &str = "glisten_nothing";
const MACROS: &str = "#define HW_PERFORMANCE 1\n#define glisten_nothing";
const CALL_OF_MAIN_MACRO: &str = "#ifdef mainImage
    void main() { vec2 glisten_pixel = gl_FragCoord.xy; mainImage(gl_FragColor, glisten_pixel); }
    #endif\n";

/// The error is glslang's log.
pub(super) fn expand(code: &str) -> Result<String, String> {
    let code = fill_empty_arguments(code);
    let expanded = glslang::preprocess(MACROS, &code)?;
    let has_entry = code_tokens(&expanded).any(|token| matches!(token.text, "main" | "mainImage"));
    if has_entry {
        return Ok(expanded);
    }

    // The shortest shaders define `mainImage` as a macro, not a function.
    glslang::preprocess(MACROS, &(code + CALL_OF_MAIN_MACRO))
}

/// glslang takes `M()` for a call with no argument, even where `M` has one parameter.
fn fill_empty_arguments(code: &str) -> String {
    let macros: Vec<&str> = code.lines().filter_map(macro_with_one_parameter).collect();

    let mut filled = String::new();
    for piece in code.split_inclusive('(') {
        let closes_at_once = piece.trim_start().starts_with(')');
        if closes_at_once && macros.contains(&name_being_called(&filled)) {
            filled += NOTHING;
        }
        filled += piece;
    }
    filled
}

/// The `NAME` of a line that starts `#define NAME(parameter)`.
fn macro_with_one_parameter(line: &str) -> Option<&str> {
    let directive = line.trim_start().strip_prefix('#')?;
    let definition = directive.trim_start().strip_prefix("define")?;
    let (name, rest) = definition.trim_start().split_once('(')?;
    let (parameters, _) = rest.split_once(')')?;

    let has_one = !parameters.trim().is_empty() && !parameters.contains(',');
    has_one.then_some(name)
}

/// The `name` of a text that ends in `name(`, or nothing.
fn name_being_called(text: &str) -> &str {
    let Some(before) = text.strip_suffix('(') else {
        return "";
    };
    let before = before.trim_end_matches(' ');
    let without_name = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    &before[without_name.len()..]
}
