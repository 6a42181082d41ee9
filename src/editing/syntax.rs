//! The tokens of one line. Only a block comment reaches over lines, so only those are sought in the whole text.

use std::ops::Range;

use super::Text;
use crate::shader::Language;
use crate::shader::lexer::{Token, TokenKind};

/// A longer line was written by a program, and is not worth reading in every frame.
const LONGEST_LINE_READ: usize = 10_000;

impl Text {
    /// Their places count from the start of the text.
    pub fn tokens(&self, line: usize) -> Vec<Token<'_>> {
        let line = self.line(line);
        if line.len() > LONGEST_LINE_READ {
            return Vec::new();
        }
        let comments = self
            .block_comments
            .get_or_init(|| self.find_block_comments());
        let before = comments.partition_point(|comment| comment.end <= line.start);

        let mut tokens = Vec::new();
        let mut done = line.start;
        for comment in &comments[before..] {
            if comment.start >= line.end {
                break;
            }
            let start = comment.start.max(line.start);
            tokens.extend(self.tokens_in(done..start));
            done = comment.end.min(line.end);
            tokens.push(Token {
                kind: TokenKind::Comment,
                start,
                text: &self[start..done],
            });
        }
        tokens.extend(self.tokens_in(done..line.end));
        tokens
    }

    /// Whether what is typed here becomes part of a comment or a string.
    pub fn is_in_prose(&self, offset: usize) -> bool {
        let tokens = self.tokens(self.line_of(offset));
        let Some(token) = tokens.iter().rfind(|token| token.start < offset) else {
            return false;
        };
        let is_closed = match token.kind {
            TokenKind::Comment => !token.text.starts_with("//") && token.text.ends_with("*/"),
            TokenKind::Text => token.text.len() > 1 && token.text.ends_with('"'),
            _ => return false,
        };
        offset < token.range().end || !is_closed
    }

    fn tokens_in(&self, range: Range<usize>) -> Vec<Token<'_>> {
        let mut tokens = self.language.tokens(&self[range.clone()]);
        for token in &mut tokens {
            token.start += range.start;
        }
        tokens
    }

    fn find_block_comments(&self) -> Vec<Range<usize>> {
        let mut comments: Vec<Range<usize>> = Vec::new();
        for (start, _) in self.as_str().match_indices('/') {
            let free_from = comments.last().map_or(0, |comment| comment.end);
            if start < free_from || self.as_str().as_bytes().get(start + 1) != Some(&b'*') {
                continue;
            }
            // It may stand in a string, or in a line comment.
            let from = self.line_at(start).start.max(free_from);
            let is_token = |token: &Token<'_>| token.start == start;
            if start - from > LONGEST_LINE_READ
                || self.tokens_in(from..start + 2).last().is_some_and(is_token)
            {
                comments.push(start..self.end_of_block_comment(start));
            }
        }
        comments
    }

    fn end_of_block_comment(&self, start: usize) -> usize {
        let can_nest = self.language != Language::Glsl;
        let mut depth = 1;
        let mut at = start + 2;
        while let Some(pair) = self.as_str().as_bytes().get(at..at + 2) {
            match pair {
                b"*/" if depth == 1 => return at + 2,
                b"*/" => depth -= 1,
                b"/*" if can_nest => depth += 1,
                _ => {
                    at += 1;
                    continue;
                }
            }
            at += 2;
        }
        self.end()
    }
}
