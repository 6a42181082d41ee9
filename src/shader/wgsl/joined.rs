//! A shader's files as one text, and the map from that text back to the real files.
//!
//! Order means nothing in WGSL, so each file is appended whole, its directives blanked. Offsets
//! within a file never shift, which makes the map exact.

use std::ops::Range;
use std::sync::Arc;

use super::declarations::{self, Declaration};
use super::shadow;
use crate::files::{FilePath, Span, TextFile};
use crate::shader::include::Expanded;
use crate::shader::supplied;

/// Starts the name of the alias that stands between two files, so that an unfinished one fails in its own file.
pub(super) const END_OF_FILE_NAME: &str = "glisten_end_of_file_";

#[derive(Default)]
pub(super) struct Joined {
    pub text: String,
    pieces: Vec<Piece>,
}

struct Piece {
    file: Arc<TextFile>,
    /// Where it starts in the joined text.
    start: usize,
}

impl Joined {
    pub fn of(expanded: &Expanded) -> Joined {
        let mut joined = Joined::default();
        let mut library = Vec::new();
        for reached in &expanded.reached {
            let range = joined.append(&reached.file);
            for link in expanded.links_from(&reached.file) {
                let directive = &link.directive.range;
                joined.blank(range.start + directive.start..range.start + directive.end);
            }
            if reached.through_library {
                library.push(range);
            }
        }
        shadow::yield_to_user(&mut joined.text, &library);

        for variable in undeclared_supplied_variables(&joined.text) {
            joined.append(&supplied_declaration(variable));
        }
        joined
    }

    pub fn paths(&self) -> Vec<FilePath> {
        let files = self.pieces.iter().map(|piece| &piece.file);
        files.map(|file| file.path.clone()).collect()
    }

    /// The real place of a range of the joined text.
    pub fn span(&self, range: Range<usize>) -> Span {
        let started = self
            .pieces
            .partition_point(|piece| piece.start <= range.start);
        let piece = &self.pieces[started.saturating_sub(1)];

        // What stands between two files is placed at the end of the first one's code.
        let end_of_code = piece.file.text.trim_end().len();
        let start = (range.start - piece.start).min(end_of_code);
        let end = (range.end - piece.start).min(end_of_code);
        piece.file.span(start..end)
    }

    /// Gives the range that the file takes.
    fn append(&mut self, file: &Arc<TextFile>) -> Range<usize> {
        let start = self.text.len();
        self.pieces.push(Piece {
            file: file.clone(),
            start,
        });

        // Web pages turn spaces into no-break spaces. Two bytes for two keeps every offset.
        self.text += &file.text.replace('\u{a0}', "  ");
        let number = self.pieces.len();
        self.text += &format!("\nalias {END_OF_FILE_NAME}{number} = f32;\n");
        start..self.text.len()
    }

    fn blank(&mut self, range: Range<usize>) {
        let spaces = " ".repeat(range.len());
        self.text.replace_range(range, &spaces);
    }
}

/// Those of `frame`, `camera` and `mesh` that the text uses without declaring. A shader's own always wins.
fn undeclared_supplied_variables(text: &str) -> Vec<&'static str> {
    let declarations = declarations::declarations(text);
    let is_used = |name: &str| {
        let mentions = |declaration: &Declaration<'_>| declaration.mentions(name);
        declarations.iter().any(mentions)
    };
    supplied::VARIABLES
        .into_iter()
        .filter(|name| declarations::find(&declarations, name).is_none() && is_used(name))
        .collect()
}

fn supplied_declaration(variable: &str) -> Arc<TextFile> {
    let mut text = format!("struct glisten_{variable} {{\n");
    for field in supplied::fields_of(variable) {
        text += &format!("    {}: {},\n", field.name, field.type_name);
    }
    text += "}\n";
    text += &format!("var<uniform> {variable}: glisten_{variable};\n");
    TextFile::new(FilePath::Builtin(format!("supplied/{variable}.wgsl")), text)
}
