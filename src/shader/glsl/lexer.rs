//! Where GLSL's tokens differ from the lexer's usual ones: block comments do not nest, a backslash
//! carries a line comment on, and there are no strings.

use crate::shader::lexer::{Token, TokenKind, Tokens, usual_token};

pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    Tokens::new(text, first_token)
}

fn first_token(rest: &str) -> Option<(TokenKind, usize)> {
    if let Some(length) = comment_length(rest) {
        Some((TokenKind::Comment, length))
    } else if rest.starts_with('"') {
        Some((TokenKind::Symbol, 1))
    } else {
        usual_token(rest)
    }
}

/// `None` unless the text starts with a comment.
pub(super) fn comment_length(rest: &str) -> Option<usize> {
    if rest.starts_with("/*") {
        Some(block_comment_length(rest))
    } else if rest.starts_with("//") {
        Some(line_comment_length(rest))
    } else {
        None
    }
}

fn block_comment_length(rest: &str) -> usize {
    match rest["/*".len()..].split_once("*/") {
        Some((_, after)) => rest.len() - after.len(),
        None => rest.len(),
    }
}

fn line_comment_length(rest: &str) -> usize {
    for (newline, _) in rest.match_indices('\n') {
        let comment = rest[..newline].trim_end_matches('\r');
        if !comment.ends_with('\\') {
            return comment.len();
        }
    }
    rest.trim_end_matches('\r').len()
}
