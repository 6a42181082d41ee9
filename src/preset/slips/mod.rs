//! What people type who know JSON, YAML, TOML, Python or a word processor, and the RON that they meant.
//!
//! ron says only what it expected. Once it has refused a file, this looks for a known slip at or before
//! that place. It never looks at a file that can be read, so it cannot change what one means.

mod spelling;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::Range;
use std::sync::Arc;

use super::parse::Document;
use super::parse_hex_color;
use super::syntax::word_length;
use crate::files::{Diagnostic, TextFile};
use spelling::{is_number, misspelling};
use tokens::{Class, Token, tokens};

/// Whether a text has nothing but white space and `//` comments.
pub(super) fn is_blank(text: &str) -> bool {
    let says_nothing = |line: &str| line.trim().is_empty() || line.trim().starts_with("//");
    text.lines().all(says_nothing)
}

/// The first slip that starts no later than the token at which ron stopped.
pub(super) fn explain(
    file: &Arc<TextFile>,
    document: Document,
    stopped_at: usize,
) -> Option<Diagnostic> {
    let tokens = tokens(&file.text);
    let reached = tokens.partition_point(|token| token.end() <= stopped_at);

    let mut walk = Walk {
        document,
        open: Vec::new(),
        has_closed_root: false,
    };
    for (index, token) in tokens.iter().enumerate().take(reached + 1) {
        let place = Place {
            before: &tokens[..index],
            token,
            after: &tokens[index + 1..],
        };
        if let Some(slip) = walk.slip_at(&place) {
            return Some(slip.into_diagnostic(file));
        }
        walk.pass(token);
    }
    None
}

struct Slip {
    range: Range<usize>,
    message: String,
    help: String,
    /// What to type over the range, where that is certain.
    replacement: Option<String>,
}

impl Slip {
    fn at(token: &Token<'_>, message: impl Into<String>, help: impl Into<String>) -> Slip {
        Slip {
            range: token.start..token.end(),
            message: message.into(),
            help: help.into(),
            replacement: None,
        }
    }

    fn retyped(token: &Token<'_>, message: impl Into<String>, mended: &str) -> Slip {
        Slip::at(token, message, format!("write `{mended}`")).replace_with(mended)
    }

    fn replace_with(mut self, replacement: &str) -> Slip {
        self.replacement = Some(replacement.to_owned());
        self
    }

    fn into_diagnostic(self, file: &Arc<TextFile>) -> Diagnostic {
        let fault = Diagnostic::at(&file.span(self.range), self.message).help(self.help);
        match self.replacement {
            Some(replacement) => fault.replace_with(&replacement),
            None => fault,
        }
    }

    fn comment(token: &Token<'_>) -> Slip {
        Slip::retyped(token, "this does not start a comment", "//")
    }

    fn through(mut self, last: &Token<'_>) -> Slip {
        self.range.end = last.end();
        self
    }
}

/// A token among its neighbours.
struct Place<'a> {
    before: &'a [Token<'a>],
    token: &'a Token<'a>,
    after: &'a [Token<'a>],
}

impl Place<'_> {
    fn follows(&self, punctuation: char) -> bool {
        self.before.last().is_some_and(|last| last.is(punctuation))
    }

    fn precedes(&self, punctuation: char) -> bool {
        self.after.first().is_some_and(|next| next.is(punctuation))
    }

    fn is_key(&self) -> bool {
        let is_name = matches!(self.token.class, Class::Bare | Class::Text);
        is_name && (self.precedes(':') || self.precedes('='))
    }

    /// The next token, if no space parts it from this one.
    fn touching(&self) -> Option<&Token<'_>> {
        self.after
            .first()
            .filter(|next| next.start == self.token.end())
    }
}

/// Keeps track of the brackets, since what is a slip depends on them.
struct Walk {
    document: Document,
    /// The opening brackets, the innermost last.
    open: Vec<char>,
    /// Whether a whole `( … )` or `{ … }` has ended. A `[ … ]` may be a TOML heading.
    has_closed_root: bool,
}

impl Walk {
    fn pass(&mut self, token: &Token<'_>) {
        match token.class {
            Class::Punctuation(bracket @ ('(' | '[' | '{')) => self.open.push(bracket),
            Class::Punctuation(bracket @ (')' | ']' | '}')) => {
                self.open.pop();
                self.has_closed_root |= self.open.is_empty() && bracket != ']';
            }
            _ => {}
        }
    }

    fn slip_at(&self, place: &Place<'_>) -> Option<Slip> {
        unclosed_string(place)
            .or_else(|| misspelling(place.token))
            .or_else(|| self.misplaced_key(place))
            .or_else(|| decimal_comma(place))
            .or_else(|| self.wrong_punctuation(place))
    }

    fn misplaced_key(&self, place: &Place<'_>) -> Option<Slip> {
        if !place.is_key() || place.follows(':') {
            return None;
        }
        let token = place.token;
        let name = token.text.trim_matches('"');
        match self.open.last() {
            None if !self.has_closed_root => {
                let message = format!("`{name}` stands outside any brackets");
                let help = format!(
                    "put brackets around it all, as in {}",
                    self.document.example()
                );
                Some(Slip::at(token, message, help))
            }
            Some('[') => {
                let help = "put ( ) around fields, and { } around quoted names with their values";
                Some(Slip::at(token, "a `[ … ]` list has no keys", help))
            }
            Some('(') if token.class == Class::Text => {
                let message = "a key in `( … )` has no quotes";
                if word_length(name) == name.len() {
                    return Some(Slip::retyped(token, message, name));
                }
                let help = format!("for such a name use braces: `{{ \"{name}\": … }}`");
                Some(Slip::at(token, message, help))
            }
            _ => None,
        }
    }

    fn wrong_punctuation(&self, place: &Place<'_>) -> Option<Slip> {
        let token = place.token;
        let Class::Punctuation(punctuation) = token.class else {
            return None;
        };
        match punctuation {
            '#' => hash(place),
            '=' => Some(equals_sign(place)),
            ';' => Some(self.semicolon(place)),
            ',' if place.follows(',') => {
                Some(Slip::at(token, "one comma too many", "remove it").replace_with(""))
            }
            ')' | ']' | '}' => {
                let opening = *self.open.last()?;
                let closing = closing_bracket(opening);
                if punctuation == closing {
                    return None;
                }
                let message = format!("a `{opening}` is still open here");
                Some(Slip::at(
                    token,
                    message,
                    format!("close it with `{closing}`"),
                ))
            }
            _ => None,
        }
    }

    fn semicolon(&self, place: &Place<'_>) -> Slip {
        let token = place.token;
        let ends_nothing = place.before.is_empty() || ",([{".chars().any(|c| place.follows(c));
        if ends_nothing {
            Slip::comment(token)
        } else if self.open.is_empty() {
            Slip::at(token, "no `;` follows the last bracket", "remove it").replace_with("")
        } else {
            Slip::retyped(token, "values are parted by commas", ",")
        }
    }
}

fn closing_bracket(opening: char) -> char {
    match opening {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// A string that lacks its closing quote runs on to the next one's opening quote.
fn unclosed_string(place: &Place<'_>) -> Option<Slip> {
    let token = place.token;
    let contents = token.text.strip_prefix('"')?.strip_suffix('"')?;
    let ends_before_a_value = contents.trim_end().ends_with([':', '{', '[', ',']);
    if !ends_before_a_value || contents.contains('”') || place.touching()?.class != Class::Bare {
        return None;
    }
    let message = "this string runs on into the next one";
    Some(Slip::at(token, message, "add the closing `\"`"))
}

fn hash(place: &Place<'_>) -> Option<Slip> {
    // `r#name` is RON.
    if place.before.last().is_some_and(|last| last.text == "r") {
        return None;
    }
    if let Some(digits) = place.touching() {
        let color = format!("#{}", digits.text);
        if !place.before.is_empty() && parse_hex_color(&color).is_some() {
            let quoted = format!("\"{color}\"");
            return Some(
                Slip::retyped(place.token, "a colour needs double quotes", &quoted).through(digits),
            );
        }
    }
    Some(Slip::comment(place.token))
}

fn equals_sign(place: &Place<'_>) -> Slip {
    let message = "a key and its value are parted by a colon";
    if place.follows(':') {
        return Slip::at(place.token, message, "remove the `=`").replace_with("");
    }
    let key = place.before.last().map_or("key", |key| key.text);
    let slip = Slip::at(place.token, message, format!("write `{key}:`")).replace_with(":");
    match place.touching() {
        Some(arrow) if arrow.text == ">" => slip.through(arrow),
        _ => slip,
    }
}

/// `key: 0,5`. Among the items of a list, that is two numbers.
fn decimal_comma(place: &Place<'_>) -> Option<Slip> {
    let whole = place.token;
    let [comma, fraction, ..] = place.after else {
        return None;
    };
    let mended = format!("{}.{}", whole.text, fraction.text);
    let is_one_word = comma.is(',') && fraction.start == whole.end() + 1;
    if !place.follows(':') || !is_one_word || !is_number(&mended) {
        return None;
    }

    let help = format!("write `{mended}`; several numbers go in ( )");
    Some(
        Slip::at(whole, "a number has a decimal point, not a comma", help)
            .through(fraction)
            .replace_with(&mended),
    )
}
