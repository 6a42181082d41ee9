//! Finds comments and line ends in RON text, which the syntax tree leaves out. Places are byte offsets.

/// The line end that a text uses, going by its first line.
pub(crate) fn line_end(text: &str) -> &'static str {
    match text.split_once('\n') {
        Some((first_line, _)) if first_line.ends_with('\r') => "\r\n",
        _ => "\n",
    }
}

/// Whether only spaces and tabs stand between `at` and the end of its line.
pub(super) fn ends_line(text: &str, at: usize) -> bool {
    text[skip_blanks(text, at)..].starts_with(['\r', '\n'])
}

fn skip_blanks(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start_matches([' ', '\t']).len()
}

pub(super) fn skip_white_space(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start().len()
}

/// Skips white space and comments.
pub(super) fn next_token(text: &str, from: usize) -> usize {
    let mut at = skip_white_space(text, from);
    while let Some(end) = comment_end(text, at) {
        at = skip_white_space(text, end);
    }
    at
}

/// The end of the comments after `start`, if nothing else follows on that line; else `start`.
pub(super) fn skip_comments_ending_line(text: &str, start: usize) -> usize {
    let mut at = start;
    while let Some(end) = comment_end(text, skip_blanks(text, at)) {
        at = end;
    }
    if ends_line(text, at) { at } else { start }
}

/// The end of the comment that starts at `at`, if one does.
fn comment_end(text: &str, at: usize) -> Option<usize> {
    let rest = &text[at..];
    let length = if rest.starts_with("//") {
        rest.lines().next()?.len()
    } else if rest.starts_with("/*") {
        block_comment_length(rest)?
    } else {
        return None;
    };
    Some(at + length)
}

/// Block comments nest. `None` if this one never ends.
fn block_comment_length(comment: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        match comment.as_bytes().get(at..at + 2)? {
            b"/*" => {
                depth += 1;
                at += 2;
            }
            b"*/" => {
                depth -= 1;
                at += 2;
            }
            _ => at += 1,
        }
        if depth == 0 {
            return Some(at);
        }
    }
}

/// The comments in a piece of RON, in a form that can stand before a value.
pub(super) fn comments_in(text: &str) -> String {
    let mut found = String::new();
    let mut in_string = false;
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        if !in_string && let Some(end) = comment_end(text, at) {
            let is_line_comment = rest.starts_with("//");
            found += &text[at..end];
            found += if is_line_comment { line_end(text) } else { " " };
            at = end;
        } else if rest.starts_with(r#"\""#) || rest.starts_with(r"\\") {
            // An escaped quote does not end its string.
            at += 2;
        } else {
            if character == '"' {
                in_string = !in_string;
            }
            at += character.len_utf8();
        }
    }
    found
}
