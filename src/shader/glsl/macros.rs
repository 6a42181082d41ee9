//! Runs the preprocessor, allowing the uses of macros that browsers accept and glslang does not.

use super::glslang;
use crate::shader::lexer::code_tokens;

const NOTHING: &str = "glisten_nothing";
const MACROS: &str = "#define HW_PERFORMANCE 1\n#define glisten_nothing";
const CALL_OF_MAIN_MACRO: &str = "#ifdef mainImage
    void main() { vec2 glisten_pixel = gl_FragCoord.xy; mainImage(gl_FragColor, glisten_pixel); }
    #endif\n";

/// The error is glslang's log.
pub(super) fn expand(code: &str) -> Result<String, String> {
    let code = fill_empty_arguments(code);
    let expanded = glslang::preprocess(MACROS, &code)?;
    // The shortest shaders define `mainImage` as a macro, not a function.
    let has_entry = code_tokens(&expanded).any(|token| ["main", "mainImage"].contains(&token.text));
    if has_entry {
        Ok(expanded)
    } else {
        glslang::preprocess(MACROS, &(code + CALL_OF_MAIN_MACRO))
    }
}

/// glslang takes `M()` for a call with no argument, even where `M` has one parameter.
fn fill_empty_arguments(code: &str) -> String {
    let with_one_parameter = code.lines().filter_map(|line| {
        let (name, rest) = line
            .trim_start()
            .strip_prefix('#')?
            .trim_start()
            .strip_prefix("define")?
            .trim_start()
            .split_once('(')?;
        let parameter = rest.split_once(')')?.0;
        (!parameter.trim().is_empty() && !parameter.contains(',')).then_some(name)
    });
    let names: Vec<&str> = with_one_parameter.collect();
    let mut filled = String::new();
    for piece in code.split_inclusive('(') {
        let before = filled.strip_suffix('(').unwrap_or("").trim_end_matches(' ');
        let called = before
            .rsplit(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
            .unwrap_or("");
        if piece.trim_start().starts_with(')') && names.contains(&called) {
            filled += NOTHING;
        }
        filled += piece;
    }
    filled
}
