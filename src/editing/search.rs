//! Finding and replacing a literal text.

use std::borrow::Cow;
use std::ops::Range;

use super::{Document, Selection, is_word_character};

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Search {
    pub query: String,
    pub matches_case: bool,
    pub whole_words: bool,
}

impl Search {
    /// From the top down. They do not overlap.
    pub fn find_in(&self, text: &str) -> Vec<Range<usize>> {
        if self.query.is_empty() {
            return Vec::new();
        }
        let query = self.folded(&self.query);
        let is_whole = |found: &Range<usize>| {
            !text[..found.start].ends_with(is_word_character)
                && !text[found.end..].starts_with(is_word_character)
        };
        self.folded(text)
            .match_indices(&*query)
            .map(|(start, found)| start..start + found.len())
            .filter(|found| !self.whole_words || is_whole(found))
            .collect()
    }

    /// Every character keeps its length, so that offsets hold in the text itself.
    fn folded<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.matches_case {
            return text.into();
        }
        if text.is_ascii() {
            return text.to_ascii_lowercase().into();
        }
        let fold = |character: char| match character.to_lowercase().next() {
            Some(lower) if lower.len_utf8() == character.len_utf8() => lower,
            _ => character,
        };
        text.chars().map(fold).collect()
    }
}

impl Document {
    /// `places` run from the top down and do not overlap.
    pub fn replace_all(&mut self, places: &[Range<usize>], replacement: &str) {
        let mut replaced = String::new();
        let mut copied = 0;
        let old_caret = self.caret();
        let mut caret = old_caret;
        for place in places {
            replaced += &self.text[copied..place.start];
            replaced += replacement;
            copied = place.end;
            if place.start < old_caret {
                caret = replaced.len() + old_caret.saturating_sub(place.end);
            }
        }
        self.replace(0..copied, &replaced);
        self.select(Selection::at(caret));
    }
}
