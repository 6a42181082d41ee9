//! What a `#define` says.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use super::Fault;
use super::tokens::Token;

pub(super) type Macros = HashMap<Rc<str>, Macro>;

pub(super) struct Macro {
    /// `None` for a macro that is used without brackets.
    pub parameter_count: Option<usize>,
    pub body: Vec<Piece>,
    /// The host's own, which a shader may define anew.
    pub is_predefined: bool,
    /// Its expansion is being read. A macro is not replaced inside itself.
    pub is_active: Cell<bool>,
}

/// A token of a macro's body.
pub(super) struct Piece {
    pub token: Token,
    /// Which parameter it names, if any.
    pub parameter: Option<usize>,
}

/// Each parameter's position, by its name.
type Parameters<'a> = HashMap<&'a str, usize>;

impl Macro {
    /// `rest` is what follows the macro's name on its line.
    pub fn parse(name: &Token, rest: &[Token]) -> Result<Macro, Fault> {
        let mut parameters = Parameters::new();
        let mut parameter_count = None;
        let mut body = rest;
        if let [open, after_open @ ..] = rest
            && open.is("(")
            && !open.is_spaced
        {
            let Some(close) = after_open.iter().position(|token| token.is(")")) else {
                return Err(bad_parameters(name));
            };
            parameters = parse_parameters(name, &after_open[..close])?;
            parameter_count = Some(parameters.len());
            body = &after_open[close + 1..];
        }

        let pieces = body.iter().map(|token| Piece {
            token: token.clone(),
            parameter: parameters.get(&*token.text).copied(),
        });
        Ok(Macro {
            parameter_count,
            body: pieces.collect(),
            is_predefined: false,
            is_active: Cell::new(false),
        })
    }

    pub fn means_the_same_as(&self, other: &Macro) -> bool {
        self.parameter_count == other.parameter_count && self.spelling().eq(other.spelling())
    }

    fn spelling(&self) -> impl Iterator<Item = (&str, Option<usize>)> {
        self.body
            .iter()
            .map(|piece| (&*piece.token.text, piece.parameter))
    }
}

fn parse_parameters<'a>(name: &Token, list: &'a [Token]) -> Result<Parameters<'a>, Fault> {
    let mut parameters = Parameters::new();
    if list.is_empty() {
        return Ok(parameters);
    }
    for (position, between_commas) in list.split(|token| token.is(",")).enumerate() {
        let [parameter] = between_commas else {
            return Err(bad_parameters(name));
        };
        if !parameter.is_name() || parameters.contains_key(&*parameter.text) {
            return Err(bad_parameters(name));
        }
        parameters.insert(&parameter.text, position);
    }
    Ok(parameters)
}

fn bad_parameters(name: &Token) -> Fault {
    let message = format!(
        "the parameters of `{}` are not a list of different names",
        name.text
    );
    let help = "write `#define NAME(a, b) …`, or put a space before a `(` that starts the value";
    Fault::at(name, message, help)
}
