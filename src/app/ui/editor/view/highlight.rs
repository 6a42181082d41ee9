//! Colours for WGSL, GLSL and RON.

use egui::Color32;

use crate::app::ui::theme;
use crate::shader::lexer::{Token, TokenKind};

const COMMENT: Color32 = Color32::from_rgb(128, 140, 150);
const DOC_COMMENT: Color32 = Color32::from_rgb(134, 166, 150);
pub(in crate::app::ui::editor) const KEYWORD: Color32 = Color32::from_rgb(200, 156, 226);
pub(in crate::app::ui::editor) const CALL: Color32 = Color32::from_rgb(140, 180, 240);
pub(in crate::app::ui::editor) const TEXT: Color32 = Color32::from_rgb(166, 208, 144);

const KEYWORDS: [&str; 28] = [
    "alias",
    "break",
    "case",
    "const",
    "continue",
    "continuing",
    "default",
    "discard",
    "do",
    "else",
    "enable",
    "false",
    "fn",
    "for",
    "if",
    "in",
    "inout",
    "let",
    "loop",
    "out",
    "override",
    "return",
    "struct",
    "switch",
    "true",
    "uniform",
    "var",
    "while",
];
const TYPES: [&str; 12] = [
    "array", "atomic", "bool", "f32", "float", "i32", "int", "ptr", "sampler", "u32", "uint",
    "void",
];

/// The token is one of `text`.
pub(in crate::app::ui::editor) fn color(text: &str, token: &Token<'_>) -> Color32 {
    match token.kind {
        TokenKind::Comment if token.text.starts_with("///") => DOC_COMMENT,
        TokenKind::Comment => COMMENT,
        TokenKind::Number => theme::WARM,
        TokenKind::Text => TEXT,
        TokenKind::Directive => KEYWORD,
        TokenKind::Symbol if token.text == "@" => KEYWORD,
        TokenKind::Symbol => theme::FAINT,
        TokenKind::Word => word_color(text, token),
    }
}

fn word_color(text: &str, word: &Token<'_>) -> Color32 {
    let is_attribute = text[..word.start].ends_with('@');
    let is_called = text[word.range().end..].starts_with('(');
    if is_attribute || KEYWORDS.contains(&word.text) {
        KEYWORD
    } else if is_type(word.text) {
        theme::ACCENT
    } else if is_called {
        CALL
    } else {
        theme::TEXT
    }
}

fn is_type(word: &str) -> bool {
    let is_vector_or_matrix = ["vec", "ivec", "uvec", "mat"]
        .iter()
        .filter_map(|prefix| word.strip_prefix(prefix))
        .any(|rest| rest.starts_with(['2', '3', '4']));
    is_vector_or_matrix
        || TYPES.contains(&word)
        || word.starts_with("texture_")
        || word.starts_with(char::is_uppercase)
}
