//! What is wrong with a WGSL shader, in its author's words and with the mend. A sound shader never comes here.
//!
//! naga stops at the first error, often knows no place for it, and speaks of its own IR. So `search/`
//! asks it again and again, about drafts of the shader: without the functions that have been reported,
//! to find the next error, and with one function cut short, to find the statement. A [`Site`] asks it
//! for the type of an expression there. naga stays the only judge; the rules here only explain.
//!
//! | folder | explains |
//! |---|---|
//! | `syntax/` | text that does not parse, from its tokens |
//! | `names/` | unknown and reserved names |
//! | `typed/` | the smallest expression that is refused, from the types of its parts |
//! | `wording/` | all that is left, from the kind of naga's error |
//!
//! A declaration gets one error at most, and code is not judged past its first use of a broken one.

mod brackets;
mod code;
mod directive;
mod expression;
mod header;
mod items;
mod mistake;
mod names;
mod scope;
mod search;
mod syntax;
#[cfg(test)]
mod tests;
mod typed;
mod types;
mod wording;

use super::joined::Joined;
use crate::files::Diagnostic;
use crate::shader::lexer::{self, TokenKind};
use code::Code;
use mistake::Mistake;
use search::{Failure, Search, Site, Stage};

pub(super) use directive::unknown_directive;

/// Each costs a parse of the whole shader.
const MAX_ERRORS: usize = 20;

/// For a shader that has been refused. In the order of the text, and never empty.
pub(super) fn find_all(joined: &Joined) -> Vec<Diagnostic> {
    if let Some(mistake) = unclosed_comment(&joined.text) {
        return vec![mistake.into_diagnostic(joined)];
    }
    let code = Code::new(&joined.text);
    let mut search = Search::new(&code);
    let mut mistakes = search.set_aside_unmatched_brackets();

    match search.check_limits() {
        Ok(()) => find_with_naga(&mut search, &mut mistakes),
        Err(mistake) => mistakes.push(*mistake),
    }

    if mistakes.is_empty() {
        mistakes.push(between_items(&joined.text));
    }
    mistakes.truncate(MAX_ERRORS);
    mistakes.sort_by_key(|mistake| mistake.place.start);
    let located = |mistake: Mistake| mistake.into_diagnostic(joined);
    mistakes.into_iter().map(located).collect()
}

/// It swallows all the files after it, so nothing else can be judged.
fn unclosed_comment(text: &str) -> Option<Mistake> {
    let last = lexer::tokens(text)
        .last()
        .filter(|token| token.kind == TokenKind::Comment)?;
    let mistake = Mistake::new(
        last.start..last.start + "/*".len(),
        "this comment is never closed",
    );
    Some(mistake.help("add `*/`; each `/*` inside it needs one too"))
}

/// Drafts leave out what stands between declarations, where naga may not know a kind of space.
fn between_items(text: &str) -> Mistake {
    match Failure::of_whole(text) {
        Some(failure) => failure.into_mistake(0..0),
        None => Mistake::new(0..0, "this shader cannot be compiled").help("undo the last change"),
    }
}

fn find_with_naga(search: &mut Search<'_>, mistakes: &mut Vec<Mistake>) {
    while mistakes.len() < MAX_ERRORS
        && let Some(failure) = search.next_failure()
    {
        let Some(item) = failure.item else {
            mistakes.push(failure.into_mistake(0..0));
            return;
        };
        if !search.is_reported(item) {
            mistakes.push(explain(search, item, failure));
        }
        search.set_aside(item);
    }
}

fn explain(search: &Search<'_>, item: usize, failure: Failure) -> Mistake {
    let mut site = Site::new(search, item);
    let failure = match failure.stage {
        Stage::Syntax | Stage::UnknownName => failure,
        Stage::Meaning => site.narrow(failure),
    };

    let explained = match failure.stage {
        Stage::Syntax => syntax::explain(&site, &failure),
        Stage::UnknownName => failure
            .place
            .as_ref()
            .map(|place| names::explain_unknown(&site, site.code.token_at(place.start))),
        Stage::Meaning => typed::explain(&site, &failure),
    };
    explained.unwrap_or_else(|| failure.into_mistake(site.place()))
}
