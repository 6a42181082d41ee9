//! The lines of GLSL's preprocessor, which WGSL lacks.

use crate::files::{Diagnostic, Fix, Span, closest};
use crate::preset::parse_hex_color;
use crate::shader::include::INCLUDE_FORMS;
use crate::shader::lexer::word_length;

/// For a line that starts with `#` and is no `#include`.
pub(in crate::shader::wgsl) fn unknown_directive(line: &Span) -> Diagnostic {
    let after_hash = &line.text()["#".len()..];
    let (word, rest) = split_word(after_hash.trim_start());
    let lacking = Diagnostic::at(line, format!("WGSL has no `#{word}`"));
    if let Some([red, green, blue, _]) = parse_hex_color(&format!("#{word}")) {
        let start = line.range.start;
        let place = line.file.span(start..start + "#".len() + word.len());
        let color = format!("vec3f({red:.3}, {green:.3}, {blue:.3})");
        return Diagnostic::at(&place, "WGSL has no colours with `#`")
            .help(format!("write `{color}`"))
            .replace_with(&color);
    }
    match word {
        "define" => definition(lacking, rest.trim_start()),
        "version" | "extension" | "pragma" => lacking
            .help("remove this line; if the file is GLSL, end its name in `.frag`")
            .replace_with(""),
        "if" | "ifdef" | "ifndef" | "elif" | "else" | "endif" | "undef" => {
            lacking.help("use a `const` and a plain `if`, which costs nothing")
        }
        _ if word == "import" || closest(word, ["include"]).is_some() => {
            lacking.help(INCLUDE_FORMS).respell(word, "include")
        }
        _ if after_hash.starts_with([' ', '#']) => {
            let start = line.range.start;
            Diagnostic::at(line, "`#` does not start a comment")
                .help("write `//`")
                .fix(Fix::replace(&line.file.span(start..start + 1), "//"))
        }
        _ => Diagnostic::at(line, "unknown directive: WGSL has only `#include` here")
            .help(INCLUDE_FORMS),
    }
}

fn definition(lacking: Diagnostic, text: &str) -> Diagnostic {
    let (name, rest) = split_word(text);
    if rest.starts_with('(') {
        return lacking.help(format!(
            "write a function: `fn {name}(x: f32) -> f32 {{ return …; }}`"
        ));
    }
    let value = match rest.trim().trim_end_matches(';') {
        "" => "true",
        value => value,
    };
    let constant = format!("const {name} = {value};");
    lacking
        .help(format!("write `{constant}`"))
        .replace_with(&constant)
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(word_length(text))
}
