//! Some declarations of a shader as a text of their own, and the way back to their real places.

use std::ops::Range;

use super::declarations::Declaration;
use super::joined::Joined;
use crate::files::Span;
use crate::shader::places::{CodePlaces, Piece};

pub(super) struct Excerpt<'a> {
    pub text: String,
    joined: &'a Joined,
    starts: Vec<Start>,
}

/// Where one declaration starts in the two texts.
#[derive(Clone, Copy, Default)]
struct Start {
    in_excerpt: usize,
    in_joined: usize,
}

impl<'a> Excerpt<'a> {
    pub fn new(joined: &'a Joined, declarations: &[&Declaration<'_>]) -> Excerpt<'a> {
        let mut text = String::new();
        let mut starts = Vec::new();
        for declaration in declarations {
            let range = declaration.range();
            starts.push(Start {
                in_excerpt: text.len(),
                in_joined: range.start,
            });
            text += &joined.text[range];
            text.push('\n');
        }
        Excerpt {
            text,
            joined,
            starts,
        }
    }

    pub fn code_places(&self) -> CodePlaces {
        let pieces = self.starts.iter().map(|start| Piece {
            start: start.in_excerpt,
            place: Some(self.joined.span(start.in_joined..start.in_joined)),
        });
        CodePlaces::Copied {
            text: self.text.clone(),
            pieces: pieces.collect(),
        }
    }

    /// The real place of a range of the excerpt.
    pub fn span(&self, range: Range<usize>) -> Span {
        let started = self
            .starts
            .partition_point(|start| start.in_excerpt <= range.start);
        let declaration = self.starts[..started].last().copied().unwrap_or_default();
        let start = declaration.in_joined + (range.start - declaration.in_excerpt);
        self.joined.span(start..start + range.len())
    }
}
