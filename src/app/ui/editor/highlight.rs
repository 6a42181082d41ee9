//! Colours for WGSL, GLSL and RON.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{Color32, Galley, TextFormat, TextStyle, Ui};

use crate::app::ui::theme;
use crate::shader::Language;
use crate::shader::lexer::{Token, TokenKind};

const COMMENT: Color32 = Color32::from_rgb(116, 128, 138);
const DOC_COMMENT: Color32 = Color32::from_rgb(134, 166, 150);
const KEYWORD: Color32 = Color32::from_rgb(200, 156, 226);
const CALL: Color32 = Color32::from_rgb(140, 180, 240);
const TEXT: Color32 = Color32::from_rgb(166, 208, 144);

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

/// Keeps the last text's colours, so that a frame with no typing does no work.
#[derive(Default)]
pub(super) struct Highlighter(LayoutJob);

impl Highlighter {
    pub fn layout(&mut self, ui: &Ui, text: &str, language: Language) -> Arc<Galley> {
        if self.0.text != text || self.0.sections.is_empty() {
            let format = |color: Color32| TextFormat {
                line_height: Some(17.0),
                ..TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), color)
            };
            self.0 = LayoutJob::default();
            for token in language.tokens(text) {
                self.0.append(
                    &text[self.0.text.len()..token.range().end],
                    0.0,
                    format(color(text, &token)),
                );
            }
            self.0
                .append(&text[self.0.text.len()..], 0.0, format(theme::TEXT));
        }
        ui.fonts_mut(|fonts| fonts.layout_job(self.0.clone()))
    }
}

fn color(text: &str, token: &Token<'_>) -> Color32 {
    let word = token.text;
    let is_sized_type = ["vec", "ivec", "uvec", "mat"].iter().any(|prefix| {
        word.strip_prefix(prefix)
            .is_some_and(|rest| rest.starts_with(['2', '3', '4']))
    });
    match token.kind {
        TokenKind::Comment if word.starts_with("///") => DOC_COMMENT,
        TokenKind::Comment => COMMENT,
        TokenKind::Number => theme::WARM,
        TokenKind::Text => TEXT,
        TokenKind::Directive => KEYWORD,
        TokenKind::Symbol if word == "@" => KEYWORD,
        TokenKind::Symbol => theme::FAINT,
        TokenKind::Word if KEYWORDS.contains(&word) || text[..token.start].ends_with('@') => {
            KEYWORD
        }
        TokenKind::Word
            if TYPES.contains(&word)
                || is_sized_type
                || word.starts_with("texture_")
                || word.starts_with(char::is_uppercase) =>
        {
            theme::ACCENT
        }
        TokenKind::Word if text[token.range().end..].starts_with('(') => CALL,
        TokenKind::Word => theme::TEXT,
    }
}
