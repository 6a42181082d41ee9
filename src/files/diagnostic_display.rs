//! Draws a diagnostic in rustc's layout.
//!
//! annotate-snippets draws each excerpt, since it knows how wide every character is. It is given one
//! short piece of a line and never the file, which may be huge. It would count columns from the start
//! of that piece, so the line that names the place is written here.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::escape::is_control;
use super::{Diagnostic, Span, escape_controls, escape_controls_keeping_layout};

/// The most characters that are shown of a line. Generated or minified files have lines of any length.
const WINDOW: usize = 160;
/// Room for a window full of tabs, so that annotate-snippets cuts no more from it.
const DRAWING_WIDTH: usize = 8 * WINDOW;

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut places = Vec::new();
        if let Some(span) = &self.span {
            places.push(Place::new(span, None));
        }
        for (span, note) in &self.notes {
            places.push(Place::new(span, Some(note)));
        }
        let gutter = places.iter().map(Place::line_digits).max().unwrap_or(1);

        write!(f, "{}: {}", self.severity.name(), indented(&self.message))?;
        for place in &places {
            place.write(f, gutter)?;
        }
        if let Some(help) = &self.help {
            write!(f, "\n{:gutter$} = help: {}", "", indented(help))?;
        }
        Ok(())
    }
}

/// A driver's message may have several lines. Indented, none can pass for a diagnostic of its own.
fn indented(text: &str) -> String {
    escape_controls_keeping_layout(text).replace('\n', "\n    ")
}

/// Where the fault is, or where one of its notes points.
struct Place<'a> {
    span: &'a Span,
    line: usize,
    column: usize,
    /// `None` at the fault itself.
    note: Option<&'a str>,
}

impl<'a> Place<'a> {
    fn new(span: &'a Span, note: Option<&'a str>) -> Place<'a> {
        Place {
            span,
            line: span.line(),
            column: span.column(),
            note,
        }
    }

    fn line_digits(&self) -> usize {
        self.line.to_string().len()
    }

    /// `gutter` is the width of the diagnostic's longest line number.
    fn write(&self, f: &mut fmt::Formatter<'_>, gutter: usize) -> fmt::Result {
        let arrow = if self.note.is_some() { ":::" } else { "-->" };
        let path = &self.span.file.path;
        write!(f, "\n{:gutter$}{arrow} ", "")?;
        write!(f, "{path}:{}:{}", self.line, self.column)?;

        // A fault of a file as a whole has no text to show.
        if self.span.file.text.is_empty() {
            return Ok(());
        }
        let indent = gutter - self.line_digits();
        for row in self.draw_excerpt().lines() {
            write!(f, "\n{:indent$}{row}", "")?;
        }
        Ok(())
    }

    fn draw_excerpt(&self) -> String {
        let excerpt = Excerpt::around(self.span, self.column);
        let marks = match self.note {
            Some(note) => AnnotationKind::Context
                .span(excerpt.marked)
                .label(escape_controls(note)),
            None => AnnotationKind::Primary.span(excerpt.marked),
        };
        let snippet = Snippet::source(excerpt.text)
            .line_start(self.line)
            .annotation(marks);

        let untitled = Group::with_level(Level::ERROR).element(snippet);
        Renderer::plain()
            .term_width(DRAWING_WIDTH)
            .render(&[untitled])
    }
}

/// What is shown of the line on which a span starts.
struct Excerpt {
    text: String,
    /// The bytes of `text` that belong to the span.
    marked: Range<usize>,
}

impl Excerpt {
    fn around(span: &Span, column: usize) -> Excerpt {
        // The window starts with the line, unless that would push the span to its far end.
        let to_the_left = column - 1;
        let shown_before = if to_the_left < WINDOW * 3 / 4 {
            to_the_left
        } else {
            WINDOW / 2
        };

        let (before, rest) = span.file.text.split_at(span.range.start);
        let before = last_chars(before, shown_before);
        let rest = first_chars(rest, WINDOW - shown_before);
        let rest_of_line = rest.lines().next().unwrap_or("");
        let (marked, after) = rest_of_line.split_at(span.range.len().min(rest_of_line.len()));

        let mut text = printable(before);
        let start = text.len();
        text += &printable(marked);
        let end = text.len();
        text += &printable(after);
        Excerpt {
            text,
            marked: start..end,
        }
    }
}

fn first_chars(text: &str, count: usize) -> &str {
    let length: usize = text.chars().take(count).map(char::len_utf8).sum();
    &text[..length]
}

fn last_chars(text: &str, count: usize) -> &str {
    let length: usize = text.chars().rev().take(count).map(char::len_utf8).sum();
    &text[text.len() - length..]
}

/// A control character from a file could command the terminal. annotate-snippets expands the tabs.
fn printable(text: &str) -> String {
    text.replace(|c: char| is_control(c) && c != '\t', " ")
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::files::{FilePath, TextFile};

    fn file(text: &str) -> Arc<TextFile> {
        TextFile::new(FilePath::Builtin("a.wgsl".into()), text)
    }

    /// The first place where `word` stands in `text`.
    fn span_of(word: &str, text: &str) -> Span {
        let start = text.find(word).unwrap();
        file(text).span(start..start + word.len())
    }

    fn rows(diagnostic: &Diagnostic) -> Vec<String> {
        diagnostic.to_string().lines().map(str::to_owned).collect()
    }

    #[test]
    fn reads_like_rustc_and_counts_columns_in_characters() {
        let span = span_of("colr", "one\r\né = colr;\r\n");
        let diagnostic = Diagnostic::at(&span, "unknown name").help("did you mean `color`?");
        let expected = "error: unknown name\n --> <built-in>/a.wgsl:2:5\n  |\n2 | é = colr;\n  |     ^^^^\n  = help: did you mean `color`?";
        assert_eq!(diagnostic.to_string(), expected);
    }

    #[test]
    fn carets_stand_under_their_word_after_tabs_and_wide_characters() {
        let span = span_of("波高", "\t/* 海 🌊 */ 波高 = 1;");
        assert_eq!(
            rows(&Diagnostic::at(&span, "unknown name")),
            [
                "error: unknown name",
                " --> <built-in>/a.wgsl:1:12",
                "  |",
                "1 |     /* 海 🌊 */ 波高 = 1;",
                "  |                 ^^^^",
            ]
        );
    }

    #[test]
    fn notes_have_their_own_places_and_share_the_gutter() {
        let text = format!("first\n{}second(\n)", "\n".repeat(8));
        let diagnostic = Diagnostic::at(&span_of("second(\n)", &text), "twice")
            .note(&span_of("first", &text), "also here")
            .help("remove one")
            .warning();
        assert_eq!(
            rows(&diagnostic),
            [
                "warning: twice",
                "  --> <built-in>/a.wgsl:10:1",
                "   |",
                "10 | second(",
                "   | ^^^^^^^",
                "  ::: <built-in>/a.wgsl:1:1",
                "   |",
                " 1 | first",
                "   | ----- also here",
                "   = help: remove one",
            ]
        );
    }

    #[test]
    fn a_fault_of_a_whole_file_has_no_excerpt() {
        let diagnostic = Diagnostic::in_file(&file("").path, "no faces");
        assert_eq!(
            rows(&diagnostic),
            ["error: no faces", " --> <built-in>/a.wgsl:1:1"]
        );
    }

    #[test]
    fn the_end_of_a_file_gets_a_caret() {
        let after_word = Diagnostic::at(&file("ab").span(2..3), "ends");
        assert_eq!(rows(&after_word)[3..], ["1 | ab", "  |   ^"]);

        let after_line_end = Diagnostic::at(&file("ab\r\n").span(4..4), "ends");
        assert_eq!(rows(&after_line_end)[3..], ["2 |", "  | ^"]);
    }

    #[test]
    fn a_long_line_shows_a_window_and_its_true_column() {
        let text = format!("{}bad{}", "é".repeat(100_000), "z".repeat(100_000));
        let rows = rows(&Diagnostic::at(&span_of("bad", &text), "long"));
        assert_eq!(rows[1], " --> <built-in>/a.wgsl:1:100001");
        assert_eq!(
            rows[3],
            format!("1 | {}bad{}", "é".repeat(80), "z".repeat(77))
        );
        assert_eq!(rows[4], format!("  | {}^^^", " ".repeat(80)));
    }

    #[test]
    fn any_span_is_drawn_at_its_place_with_no_control_character() {
        const PIECES: [&str; 16] = [
            "a", "word ", " ", "\t", "\n", "\r\n", "\r", "\0", "\x1b[2J", "\u{9b}", "海", "🌊",
            "e\u{301}", "\u{200d}", "\u{202e}", "\u{3000}",
        ];
        for seed in 0..2000 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut text = String::new();
            for _ in 0..random.usize(1..8) {
                let times = random.choice([1, 1, 2, 30, 200]).unwrap();
                text += &random.choice(PIECES).unwrap().repeat(times);
            }
            let start = random.usize(..text.len() + 3);
            let length = random.choice([0, 1, 5, 1000]).unwrap();
            let span = file(&text).span(start..start + length);

            let rows = rows(&Diagnostic::at(&span, "fault").note(&span, "note"));

            let lines_so_far: Vec<&str> = text[..span.range.start].split('\n').collect();
            let line = lines_so_far.len();
            let column = lines_so_far[line - 1].chars().count() + 1;
            let context = format!("seed {seed}: {rows:#?}");
            assert!(rows[1].ends_with(&format!(":{line}:{column}")), "{context}");
            assert!(rows[4].trim_start().starts_with("| "), "{context}");
            assert!(rows[4].ends_with('^'), "{context}");
            assert!(rows[8].ends_with("- note"), "{context}");
            assert!(!rows.concat().contains(char::is_control), "{context}");
        }
    }
}
