//! Finds whatever in a file is a path, or would be one once the file is mended.

use std::ops::Range;
use std::sync::Arc;

use crate::files::TextFile;
use crate::preset::{self, FileRef};
use crate::shader::lexer::{self, TokenKind};

/// Each is read to the end of its line, so without a limit a long line would take quadratic time.
const MAX_INCLUDES_IN_A_LINE: usize = 256;
/// How far to look for the end of a path in text that is not RON yet.
const MAX_GUESSED_BYTES: usize = 4096;
/// What people and word processors put where a `"` belongs.
const WRONG_QUOTES: [char; 5] = ['\'', '‘', '’', '“', '”'];
/// The fields of a pipeline that hold words for people.
const PROSE_FIELDS: [&str; 5] = ["name", "description", "author", "license", "credit"];

pub(super) struct WrittenPath {
    pub range: Range<usize>,
    pub spelling: Spelling,
}

pub(super) enum Spelling {
    /// The range is the path.
    Plain,
    /// The range is a path from the project's copy of the library.
    LibraryFile,
    /// The range is a RON string, with its quotes, and this is what it says.
    Escaped(String),
}

fn plain(range: Range<usize>) -> WrittenPath {
    WrittenPath {
        range,
        spelling: Spelling::Plain,
    }
}

/// In the order of the text. `None` if the file is too tangled to tell.
pub(super) fn paths_in(file: &Arc<TextFile>) -> Option<Vec<WrittenPath>> {
    // A file of any name can be included.
    let mut paths = include_paths(&file.text)?;

    match preset::read(file) {
        Ok(description) => {
            let files = description.file_refs().into_iter().map(|(file, _)| file);
            for file in files.chain(&description.base) {
                paths.extend(paths_of_field(file));
            }
            paths.extend(paths_in_comments(&file.text));
        }
        Err(_) if file.path.extension() == "ron" => {
            paths.extend(quoted_paths(&file.text));
            paths.extend(badly_quoted_paths(&file.text));
        }
        Err(_) => {}
    }

    paths.sort_by_key(|path| path.range.start);
    Some(paths)
}

fn paths_of_field(file: &FileRef) -> Vec<WrittenPath> {
    let span = file.span();
    if span.text().starts_with('"') {
        return string_paths(&span.file.text, span.range.start);
    }
    // A raw string, or a bare word.
    vec![WrittenPath {
        range: span.range.clone(),
        spelling: Spelling::Escaped(file.0.value.clone()),
    }]
}

/// Each line, and where it starts.
fn lines(text: &str) -> Vec<(usize, &str)> {
    let mut lines = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        lines.push((start, line));
        start += line.len();
    }
    lines
}

/// Every `#include`, wherever it stands: WGSL and GLSL do not agree on what is a comment.
fn include_paths(text: &str) -> Option<Vec<WrittenPath>> {
    let mut paths = Vec::new();
    if !text.contains("include") {
        return Some(paths);
    }

    for (line_start, line) in lines(text) {
        let is_include = |&hash: &usize| line[hash + 1..].trim_start().starts_with("include");
        let hashes = line.match_indices('#').map(|(hash, _)| hash);
        let includes: Vec<usize> = hashes.filter(is_include).collect();
        if includes.len() > MAX_INCLUDES_IN_A_LINE {
            return None;
        }
        for hash in includes {
            paths.extend(paths_of_include(text, line_start + hash));
        }
    }
    Some(paths)
}

/// The directive starts at `hash`. Its quotes may be wrong or missing.
fn paths_of_include(text: &str, hash: usize) -> Vec<WrittenPath> {
    let Some(directive) = lexer::tokens(&text[hash..]).next() else {
        return Vec::new();
    };
    let Some((_, argument)) = directive.text.split_once("include") else {
        return Vec::new();
    };
    let argument = argument.trim_start();

    let is_opening = |c: char| c == '"' || c == '<' || WRONG_QUOTES.contains(&c);
    let rest = match argument.strip_prefix(is_opening) {
        Some(rest) => rest,
        None if argument.starts_with(['.', '/']) => argument,
        None => return Vec::new(),
    };
    let start = hash + directive.text.len() - rest.len();
    let path = rest.trim_end_matches(';');
    let path = path.strip_suffix(['"', '>']).unwrap_or(path);
    let end = start + path.len();
    if !argument.starts_with('<') {
        return vec![plain(start..end)];
    }

    // Only what follows the last `/` picks the library's file, and it may hold backslashes.
    // The folders would count once the brackets were changed to quotes.
    let file_start = start + path.rfind('/').map_or(0, |slash| slash + 1);
    let library_file = WrittenPath {
        range: file_start..end,
        spelling: Spelling::LibraryFile,
    };
    vec![plain(start..file_start), library_file]
}

/// People put a pass aside by making a comment of it.
fn paths_in_comments(text: &str) -> Vec<WrittenPath> {
    let mut paths = Vec::new();
    for comment in lexer::tokens(text).filter(|token| token.kind == TokenKind::Comment) {
        for mut path in quoted_paths(comment.text) {
            if !looks_like_a_path(&comment.text[path.range.clone()]) {
                continue;
            }
            path.range = comment.start + path.range.start..comment.start + path.range.end;
            paths.push(path);
        }
    }
    paths
}

/// Comments quote other things too, such as "/" or "x: across".
fn looks_like_a_path(text: &str) -> bool {
    let has_a_name = text.contains(char::is_alphanumeric);
    text.contains("..") || (has_a_name && text.contains(['/', '\\', '.']))
}

/// Whatever follows a `"`. In broken text, there is no telling which quotes open a string.
fn quoted_paths(text: &str) -> Vec<WrittenPath> {
    let mut paths = Vec::new();
    for (quote, _) in text.match_indices('"') {
        let before = &text[..quote];
        let after = &text[quote + 1..];
        let is_escaped = before.ends_with('\\');
        if is_escaped || ends_with_prose_field(before) || closes_before_a_comment(before, after) {
            continue;
        }
        paths.extend(string_paths(text, quote));
    }
    paths
}

/// Tells the last quote of `"a.wgsl"// a comment` from the first of `"//host/a.wgsl"`.
fn closes_before_a_comment(before: &str, after: &str) -> bool {
    let is_comment_next = after.starts_with("//") || after.starts_with("/*");
    // An `r` starts a raw string.
    is_comment_next && !matches!(last_word(before), "" | "r")
}

fn ends_with_prose_field(text: &str) -> bool {
    match text.trim_end().strip_suffix([':', '=']) {
        Some(before_colon) => PROSE_FIELDS.contains(&last_word(before_colon.trim_end())),
        None => false,
    }
}

/// Empty unless the text ends in a letter or a digit.
fn last_word(text: &str) -> &str {
    let before_word = text.trim_end_matches(char::is_alphanumeric);
    &text[before_word.len()..]
}

/// The ways to read the string that opens at `quote`.
fn string_paths(text: &str, quote: usize) -> Vec<WrittenPath> {
    let start = quote + 1;
    let rest = &text[start..];
    let is_raw = text[..quote].ends_with('#');
    if is_raw && let Some(length) = within_reach(rest).find("\"#") {
        return vec![plain(start..start + length)];
    }

    let Some(length) = string_length(rest) else {
        let line = rest.lines().next().unwrap_or_default();
        return vec![plain(start..start + line.len())];
    };
    let as_typed = plain(start..start + length);
    let literal = quote..start + length + 1;
    if !rest[..length].contains('\\') {
        return vec![as_typed];
    }
    let Ok(path) = ron::from_str::<String>(&text[literal.clone()]) else {
        return vec![as_typed];
    };

    // In `..\notes.txt`, RON sees a line break where a folder was meant.
    let has_stray_escape = path.contains(char::is_control);
    let escaped = WrittenPath {
        range: literal,
        spelling: Spelling::Escaped(path),
    };
    if has_stray_escape {
        vec![as_typed, escaped]
    } else {
        vec![escaped]
    }
}

/// Up to the first quote that no backslash escapes.
fn string_length(rest: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (offset, byte) in rest.bytes().enumerate() {
        if byte == b'"' && !is_escaped {
            return Some(offset);
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    None
}

/// Paths in the wrong quotes, or in none.
fn badly_quoted_paths(text: &str) -> Vec<WrittenPath> {
    let ends_a_path = |c: char| WRONG_QUOTES.contains(&c) || "\",)]\n".contains(c);

    let mut paths = Vec::new();
    for (offset, character) in text.char_indices() {
        let start = offset + character.len_utf8();
        let rest = within_reach(&text[start..]);
        let is_bare = matches!(character, ' ' | '[') && starts_like_a_path(rest);
        if is_bare || WRONG_QUOTES.contains(&character) {
            let length = rest.find(ends_a_path).unwrap_or(rest.len());
            paths.push(plain(start..start + length));
        }
    }
    paths
}

fn starts_like_a_path(text: &str) -> bool {
    match text.strip_prefix('/') {
        Some(rest) => rest.starts_with(char::is_alphanumeric),
        None => text.starts_with("../") || text.starts_with("..\\"),
    }
}

fn within_reach(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_GUESSED_BYTES)]
}
