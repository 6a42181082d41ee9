//! The parts of a function's first line.

use super::code::{Code, Tokens};

pub(super) struct Header {
    pub name: usize,
    /// Each with its attributes.
    pub parameters: Vec<Tokens>,
    /// The `)` after them.
    pub closer: usize,
    /// The type after `->`, without its attributes.
    pub result: Option<Tokens>,
    /// The `{`.
    pub body: usize,
}

impl Header {
    /// `None` unless the tokens read `fn name(…) … {`.
    pub fn of(code: &Code<'_>, tokens: &Tokens) -> Option<Header> {
        let opener = tokens.start + 2;
        if code.at(tokens.start) != "fn" || code.at(opener) != "(" {
            return None;
        }
        let closer = code.inside(opener)?.end;
        let body = code.find(&(closer + 1..tokens.end), &["{"])?;

        let has_result = code.at(closer + 1) == "->";
        Some(Header {
            name: tokens.start + 1,
            parameters: code.list(opener),
            closer,
            result: has_result.then(|| code.skip_attributes(closer + 2)..body),
            body,
        })
    }

    /// The token of each parameter's name.
    pub fn parameter_names(&self, code: &Code<'_>) -> Vec<usize> {
        let name = |parameter: &Tokens| code.skip_attributes(parameter.start);
        self.parameters.iter().map(name).collect()
    }

    /// As in `wave(p: vec2f, time: f32)`.
    pub fn signature<'a>(&self, code: &Code<'a>) -> &'a str {
        code.source(&(self.name..self.closer + 1))
    }
}
