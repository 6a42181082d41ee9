//! The way from the spans in a shader's module to the user's files.

use crate::files::Span;

#[derive(Debug)]
pub(super) enum CodePlaces {
    /// The module was parsed from `text`, whose pieces are copies of the files' text.
    Copied { text: String, pieces: Vec<Piece> },
    /// The module was compiled from something else, and each piece stands for a whole line.
    Lines {
        pieces: Vec<Piece>,
        /// The offset of each `discard`, and each `return` with a value. Their statements have no spans.
        exits: Vec<usize>,
    },
}

/// From `start` to the next piece, the module's spans stand for `place`.
#[derive(Debug)]
pub(super) struct Piece {
    pub start: usize,
    /// `None` for the host's own code.
    pub place: Option<Span>,
}

impl CodePlaces {
    /// Where the code that starts at this offset starts.
    pub fn at(&self, offset: usize) -> Option<Span> {
        let (CodePlaces::Copied { pieces, .. } | CodePlaces::Lines { pieces, .. }) = self;
        let started = pieces.partition_point(|piece| piece.start <= offset);
        let piece = pieces[..started].last()?;
        let place = piece.place.as_ref()?;

        let start = match self {
            CodePlaces::Copied { .. } => place.range.start + (offset - piece.start),
            CodePlaces::Lines { .. } => place.range.start,
        };
        Some(place.file.span(start..start))
    }

    pub fn of(&self, span: naga::Span) -> Option<Span> {
        self.at(span.to_range()?.start)
    }

    /// The offset of a `return` or a `discard` with this span. `earlier` is that of the code before it.
    pub fn offset_of_exit(&self, span: naga::Span, earlier: usize) -> Option<usize> {
        match self {
            CodePlaces::Copied { .. } => Some(span.to_range()?.start),
            CodePlaces::Lines { exits, .. } => {
                let passed = exits.partition_point(|&exit| exit <= earlier);
                exits.get(passed).copied()
            }
        }
    }

    /// What the module's spans are ranges of, if that is WGSL.
    pub fn text(&self) -> Option<&str> {
        match self {
            CodePlaces::Copied { text, .. } => Some(text),
            CodePlaces::Lines { .. } => None,
        }
    }
}
