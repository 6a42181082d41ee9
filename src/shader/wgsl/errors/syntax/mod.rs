//! Text that does not parse. Each rule knows one habit, from GLSL or elsewhere, by its tokens.

mod calls;
mod control;
mod declarations;
mod for_header;
mod functions;
mod glsl;
mod operators;
mod punctuation;

use super::code::{Code, Tokens};
use super::mistake::Mistake;
use super::names;
use super::search::{Failure, Site};

type Rule = fn(&Spot<'_>) -> Option<Mistake>;

/// The first that applies wins, so the particular stand before the general.
const RULES: &[Rule] = &[
    punctuation::foreign_character,
    punctuation::bad_number,
    functions::unknown_attribute,
    functions::missing_workgroup_size,
    glsl::qualified,
    glsl::function,
    glsl::variable,
    control::foreign_keyword,
    declarations::misplaced,
    for_header::malformed,
    declarations::malformed,
    functions::parameter,
    functions::result,
    functions::missing_parameters,
    control::case_without_braces,
    operators::ternary,
    operators::foreign,
    operators::increment,
    operators::assignment_as_value,
    operators::cast,
    declarations::array,
    calls::method,
    calls::missing_brackets,
    calls::tuple,
    declarations::struct_literal,
    punctuation::struct_separator,
    control::stray_else,
    control::missing_braces,
    reserved_word,
    control::misspelt_keyword,
    control::unused_value,
    punctuation::missing_semicolon,
    punctuation::missing_between,
    punctuation::missing_operand,
];

/// Where the parser stopped.
struct Spot<'a> {
    site: &'a Site<'a>,
    code: &'a Code<'a>,
    /// The token that it stumbled on. Past the end of an unfinished item, the next item's first.
    at: usize,
    /// The statement around it, without its `;` or `{`. In a `for` header, one of the three parts.
    statement: Tokens,
    said: &'a str,
}

pub(super) fn explain(site: &Site<'_>, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let at = code.token_at(failure.place.as_ref()?.start);
    let spot = Spot {
        site: &site.around(at),
        code,
        at,
        statement: statement_around(code, &site.item.tokens, at),
        said: &failure.said,
    };
    RULES.iter().find_map(|rule| rule(&spot))
}

impl<'a> Spot<'a> {
    fn found(&self) -> &'a str {
        if self.at < self.site.item.tokens.end {
            self.code.at(self.at)
        } else {
            ""
        }
    }

    fn first(&self) -> &'a str {
        self.code.at(self.statement.start)
    }

    fn is_top_level(&self) -> bool {
        self.statement.start == self.site.item.tokens.start
    }

    fn is_in_struct(&self) -> bool {
        self.code.at(self.site.item.tokens.start) == "struct" && !self.is_top_level()
    }

    /// The `(` or `[` that is open here.
    fn open_bracket(&self) -> Option<usize> {
        let holds_spot = |&token: &usize| {
            self.code
                .inside(token)
                .is_some_and(|inside| inside.end >= self.at)
        };
        (self.statement.start..self.at).rev().find(holds_spot)
    }
}

fn reserved_word(spot: &Spot<'_>) -> Option<Mistake> {
    if !spot.said.ends_with("is a reserved keyword") {
        return None;
    }
    names::explain_reserved(spot.site, spot.at)
}

fn statement_around(code: &Code<'_>, item: &Tokens, at: usize) -> Tokens {
    let mut start = at.min(item.end);
    while start > item.start {
        let previous = start - 1;
        match code.at(previous) {
            ";" | "{" | "}" => break,
            "(" if code.before(previous) == "for" => break,
            ")" | "]" => start = code.partner(previous).unwrap_or(previous),
            _ => start = previous,
        }
    }
    let end = code.find(&(start..item.end), &[";", "{", "}", ")"]);
    start..end.unwrap_or(item.end)
}
