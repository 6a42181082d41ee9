//! Pairs brackets, and decides where one that is never closed gives out.

use super::Code;

#[derive(Default)]
pub(in crate::language) struct Brackets {
    /// For each token, the innermost bracket that is open before it.
    around: Vec<Option<usize>>,
    /// For each opening bracket, its closer, or else the token at which it gives out.
    ends: Vec<usize>,
    /// For each token, whether it closes the bracket around it.
    closes: Vec<bool>,
    /// The first bracket that has no partner.
    pub unpaired: Option<usize>,
}

impl Brackets {
    pub(super) fn of(code: &Code) -> Brackets {
        let count = code.tokens.len();
        let braces = |brace| (0..count).filter(|&at| code.text(at) == brace).count();
        let lacks_a_brace = braces("{") > braces("}");

        let mut brackets = Brackets {
            around: vec![None; count],
            ends: vec![count; count],
            closes: vec![false; count],
            unpaired: None,
        };
        let mut open: Vec<usize> = Vec::new();
        for token in 0..count {
            let starts_afresh = lacks_a_brace && starts_top_level_declaration(code, token);
            while let Some(&inner) = open.last()
                && (starts_afresh || gives_out(code, inner, token))
            {
                brackets.ends[inner] = token;
                brackets.unpaired.get_or_insert(inner);
                open.pop();
            }

            let inner = open.last().copied();
            brackets.around[token] = inner;
            match (inner.map(|inner| code.text(inner)), code.text(token)) {
                (_, "(" | "[" | "{") => open.push(token),
                (Some("("), ")") | (Some("["), "]") | (Some("{"), "}") => {
                    brackets.closes[token] = true;
                    if let Some(opener) = open.pop() {
                        brackets.ends[opener] = token;
                    }
                }
                (_, ")" | "]" | "}") => {
                    brackets.unpaired.get_or_insert(token);
                }
                _ => {}
            }
        }
        brackets.unpaired = brackets.unpaired.or(open.first().copied());
        brackets
    }

    pub fn around(&self, token: usize) -> Option<usize> {
        *self.around.get(token)?
    }

    /// The token after the last one inside a bracket.
    pub fn end(&self, opener: usize) -> usize {
        self.ends.get(opener).copied().unwrap_or(opener)
    }

    pub fn closer(&self, opener: usize) -> Option<usize> {
        let end = self.end(opener);
        (self.opener(end) == Some(opener)).then_some(end)
    }

    pub fn opener(&self, closer: usize) -> Option<usize> {
        self.around(closer).filter(|_| self.closes[closer])
    }

    /// The token after a bracket and all that it holds.
    pub fn after(&self, opener: usize) -> usize {
        self.closer(opener)
            .map_or(self.end(opener), |closer| closer + 1)
    }
}

/// Whether `token` cannot stand inside the bracket `inner`.
fn gives_out(code: &Code, inner: usize, token: usize) -> bool {
    if code.text(inner) == "{" {
        return false;
    }
    match code.text(token) {
        "{" | "}" | "return" | "if" => true,
        ";" => code.before(inner, 1) != "for",
        "let" | "var" | "fn" => !code.is_glsl() && code.before(inner, 1) != "for",
        ")" => code.text(inner) == "[",
        _ => false,
    }
}

/// Where the layout suggests that a `}` should have come before.
fn starts_top_level_declaration(code: &Code, token: usize) -> bool {
    let is_at_margin = code.file.text[..code.range(token).start].ends_with('\n');
    if code.is_glsl() {
        let starts_function =
            code.is_name(token) && code.is_name(token + 1) && code.text(token + 2) == "(";
        return is_at_margin && (starts_function || code.text(token) == "uniform");
    }
    match code.text(token) {
        "fn" | "struct" | "alias" | "override" => true,
        "var" | "const" | "@" => is_at_margin,
        _ => false,
    }
}
