//! Reads just enough Rust to tell which top-level modules a file names.

const TEST_MODULE: [&str; 8] = ["#", "[", "cfg", "(", "test", ")", "]", "mod"];

/// The words and punctuation of a file, without its comments, strings and characters.
pub fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        if let Some(after) = skip_comment(rest).or_else(|| skip_literal(rest)) {
            rest = after.trim_start();
            continue;
        }
        let (token, after) = rest.split_at(token_length(rest));
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

fn token_length(text: &str) -> usize {
    if text.starts_with("::") {
        return 2;
    }
    let after_word = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let word_length = text.len() - after_word.len();
    word_length.max(text.ceil_char_boundary(1))
}

/// What follows the comment that `text` starts with, if it does.
fn skip_comment(text: &str) -> Option<&str> {
    if text.starts_with("//") {
        return Some(text.trim_start_matches(|c| c != '\n'));
    }
    let mut rest = text.strip_prefix("/*")?;
    loop {
        let end = rest.find("*/")?;
        match rest[..end].find("/*") {
            Some(nested) => rest = skip_comment(&rest[nested..])?,
            None => return Some(&rest[end + 2..]),
        }
    }
}

/// What follows the string or character that `text` starts with, if it does.
fn skip_literal(text: &str) -> Option<&str> {
    let text = text.strip_prefix(['b', 'c']).unwrap_or(text);
    if let Some(raw) = text.strip_prefix('r') {
        let quoted = raw.trim_start_matches('#');
        let hashes = &raw[..raw.len() - quoted.len()];
        let inside = quoted.strip_prefix('"')?;
        let (_, after) = inside.split_once(&format!("\"{hashes}"))?;
        return Some(after);
    }
    if let Some(inside) = text.strip_prefix('"') {
        return skip_past_quote(inside, '"');
    }

    // A lifetime starts as a character does, but has no closing quote.
    let inside = text.strip_prefix('\'')?;
    let is_character = inside.starts_with('\\') || inside.chars().nth(1) == Some('\'');
    if !is_character {
        return None;
    }
    skip_past_quote(inside, '\'')
}

fn skip_past_quote(inside: &str, quote: char) -> Option<&str> {
    let mut characters = inside.chars();
    loop {
        let character = characters.next()?;
        if character == quote {
            return Some(characters.as_str());
        }
        if character == '\\' {
            characters.next();
        }
    }
}

/// The name in each `mod NAME`, in order.
pub fn declared_modules(text: &str) -> Vec<String> {
    tokens(text)
        .windows(2)
        .filter(|pair| pair[0] == "mod")
        .map(|pair| pair[1].to_owned())
        .collect()
}

/// Leaves out each `#[cfg(test)] mod NAME { … }`.
pub fn without_test_modules<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    let mut kept = Vec::new();
    let mut rest = tokens;
    while let [first, others @ ..] = rest {
        if let Some([_name, "{", inside @ ..]) = rest.strip_prefix(&TEST_MODULE) {
            rest = skip_past_closing_brace(inside);
        } else {
            kept.push(*first);
            rest = others;
        }
    }
    kept
}

fn skip_past_closing_brace<'t, 'a>(mut tokens: &'t [&'a str]) -> &'t [&'a str] {
    loop {
        match tokens {
            [] => return tokens,
            ["}", rest @ ..] => return rest,
            ["{", rest @ ..] => tokens = skip_past_closing_brace(rest),
            [_, rest @ ..] => tokens = rest,
        }
    }
}

/// The first name of each path from the crate's root, in a module that lies `depth` below it.
pub fn modules_used<'a>(tokens: &[&'a str], depth: usize) -> Vec<&'a str> {
    let by_name = ["crate", "::"];
    let by_climbing = ["super", "::"].repeat(depth);

    let mut names = Vec::new();
    for start in 0..tokens.len() {
        for root in [&by_name[..], &by_climbing[..]] {
            if let Some(path) = tokens[start..].strip_prefix(root) {
                names.extend(first_names(path));
            }
        }
    }
    names
}

/// `a` for the tokens of `a::b`, and `a` and `c` for those of `{a::{b}, c}`.
fn first_names<'a>(path: &[&'a str]) -> Vec<&'a str> {
    let mut rest = match path {
        [] => return Vec::new(),
        ["{", group @ ..] => group,
        ["}", ..] => return Vec::new(),
        [name, ..] => return vec![name],
    };

    let mut names = first_names(rest);
    loop {
        match rest {
            [] | ["}", ..] => return names,
            ["{", inside @ ..] => rest = skip_past_closing_brace(inside),
            [",", next @ ..] => {
                names.extend(first_names(next));
                rest = next;
            }
            [_, next @ ..] => rest = next,
        }
    }
}
