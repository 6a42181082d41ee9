//! A text for naga to judge, made of parts of the shader, and the way back to their places.

use super::Kept;
use crate::shader::wgsl::errors::code::{Bytes, Code, Tokens};
use crate::shader::wgsl::errors::items::Item;

/// Follows an unfinished item, so that naga stumbles there and not in the next one.
const STUMBLING_BLOCK: &str = " $";

#[derive(Default)]
pub(super) struct Draft {
    pub text: String,
    pieces: Vec<Piece>,
}

/// A copy of the shader's text, followed by what the search has made up.
struct Piece {
    start: usize,
    copied: Bytes,
    item: usize,
}

pub(super) struct Origin {
    pub item: usize,
    /// What was made up is placed at the end of the copy before it.
    pub bytes: Bytes,
}

impl Draft {
    pub fn whole(text: &str) -> Draft {
        let piece = Piece {
            start: 0,
            copied: 0..text.len(),
            item: 0,
        };
        Draft {
            text: text.to_owned(),
            pieces: vec![piece],
        }
    }

    /// `probe` is a statement to put after the last step that is kept.
    pub fn add(&mut self, code: &Code<'_>, index: usize, item: &Item, kept: Kept, probe: &str) {
        match (kept, &item.header) {
            (Kept::Nothing, _) => return,
            (Kept::Steps(count), Some(header)) => {
                let steps = if count == 0 {
                    Vec::new()
                } else {
                    item.steps(code)
                };
                let steps = &steps[..count.min(steps.len())];
                let end = steps.last().map_or(header.body + 1, |step| step.end);
                self.copy(code, index, &(item.tokens.start..end));
                self.text += probe;
                self.close_blocks(code, steps);
                if let Some(result) = &header.result {
                    self.text += &format!(" return {}();", code.source(result));
                }
                self.text += "}";
            }
            _ => {
                self.copy(code, index, &item.tokens);
                if !matches!(code.before(item.tokens.end), ";" | "}") {
                    self.text += STUMBLING_BLOCK;
                }
            }
        }
        self.text += "\n";
    }

    /// A probe that stands in for an item which is no function.
    pub fn add_probe(&mut self, code: &Code<'_>, index: usize, item: &Item, probe: &str) {
        self.copy(code, index, &(item.tokens.start..item.tokens.start));
        self.text += &format!("fn glisten_probe() {{ {probe} }}");
    }

    fn copy(&mut self, code: &Code<'_>, item: usize, tokens: &Tokens) {
        self.pieces.push(Piece {
            start: self.text.len(),
            copied: code.bytes(tokens),
            item,
        });
        self.text += code.source(tokens);
    }

    fn close_blocks(&mut self, code: &Code<'_>, steps: &[Tokens]) {
        let mut open = Vec::new();
        for step in steps {
            match code.before(step.end) {
                "{" => open.push(step),
                "}" => drop(open.pop()),
                _ => {}
            }
        }

        let cut = steps.last().map_or(0, |step| step.end);
        for step in open.into_iter().rev() {
            let default = code
                .inside(step.end - 1)
                .and_then(|block| code.find(&block, &["default"]));
            if default.is_some_and(|default| default >= cut) {
                self.text += " default {}";
            }
            self.text += " }";
        }
    }

    /// A part of the text, or nothing if the user would not know it. A probe repeats the user's code.
    pub fn quotable(&self, range: Bytes) -> &str {
        let text = self.text.get(range.clone()).unwrap_or_default();
        let is_stumbling_block =
            text == STUMBLING_BLOCK.trim() && self.origin(&range).bytes.is_empty();
        if is_stumbling_block || text.contains("glisten_") {
            ""
        } else {
            text
        }
    }

    pub fn origin(&self, range: &Bytes) -> Origin {
        let started = self
            .pieces
            .partition_point(|piece| piece.start <= range.start);
        let piece = &self.pieces[started.saturating_sub(1)];
        let place = |at: usize| (piece.copied.start + at - piece.start).min(piece.copied.end);
        Origin {
            item: piece.item,
            bytes: place(range.start)..place(range.end),
        }
    }
}
