//! Replaces macros by their bodies, as C does, and counts the work.

use super::Fault;
use super::definition::{Macro, Macros, Piece};
use super::tokens::{Token, token_length};

const MAX_MEBIBYTES: usize = 2;
pub(super) const MAX_BYTES: usize = MAX_MEBIBYTES << 20;
/// Of calls inside the arguments of calls.
pub(super) const MAX_DEPTH: usize = 256;
/// The dialect that glslang is given.
const GLSL_VERSION: &str = "450";

/// The text that a shader's macros have handled. Every token that is copied counts, with one byte
/// more for the space after it, so that it bounds time and memory even where nothing comes out.
#[derive(Default)]
pub(super) struct Budget {
    spent_bytes: usize,
}

pub(super) fn expand(
    tokens: Vec<Token>,
    macros: &Macros,
    budget: &mut Budget,
) -> Result<Vec<Token>, Fault> {
    let Some(first) = tokens.first() else {
        return Ok(tokens);
    };
    let mut expander = Expander {
        macros,
        budget,
        open_expansions: 0,
        line: first.line,
        depth: 0,
        outermost: first.clone(),
    };
    expander.expand(tokens)
}

/// What is still to be read. It is kept as a stack, with the next on top.
enum Unread<'a> {
    Token(Token),
    /// The expansion of this macro ends here.
    EndOf(&'a Macro),
}

#[derive(Default)]
struct Argument {
    written: Vec<Token>,
    /// Made when it is first needed.
    expanded: Option<Vec<Token>>,
}

struct Expander<'a> {
    macros: &'a Macros,
    budget: &'a mut Budget,
    /// How many macros are active.
    open_expansions: usize,
    /// The furthest that has been read. A macro's body goes on the line where its call ends.
    line: usize,
    /// How many arguments are being expanded, one inside the other.
    depth: usize,
    /// The name in the user's own code that is being expanded.
    outermost: Token,
}

impl<'a> Expander<'a> {
    fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>, Fault> {
        let mut unread: Vec<Unread<'a>> = tokens.into_iter().rev().map(Unread::Token).collect();
        let mut output = Vec::new();
        while let Some(mut token) = self.next(&mut unread) {
            let Some(definition) = self.look_up(&mut token) else {
                output.push(built_in_value(token));
                continue;
            };
            if self.depth == 0 && self.open_expansions == 0 {
                self.outermost = token.clone();
            }
            let Some(arguments) = self.read_call(&token, definition, &mut unread)? else {
                output.push(token);
                continue;
            };

            let replacement = self.substitute(definition, arguments)?;
            definition.is_active.set(true);
            self.open_expansions += 1;
            unread.push(Unread::EndOf(definition));
            unread.extend(replacement.into_iter().rev().map(Unread::Token));
        }
        Ok(output)
    }

    fn next(&mut self, unread: &mut Vec<Unread<'a>>) -> Option<Token> {
        loop {
            match unread.pop()? {
                Unread::EndOf(definition) => {
                    definition.is_active.set(false);
                    self.open_expansions -= 1;
                }
                Unread::Token(token) => {
                    self.line = self.line.max(token.line);
                    return Some(token);
                }
            }
        }
    }

    /// The macro that would replace a token. A macro's name inside its own expansion is made final.
    fn look_up(&self, token: &mut Token) -> Option<&'a Macro> {
        if token.is_final || !token.is_name() {
            return None;
        }
        let definition = self.macros.get(&token.text)?;
        if definition.is_active.get() {
            token.is_final = true;
            return None;
        }
        Some(definition)
    }

    /// `None` if the macro takes arguments and no bracket follows, which leaves it a plain name.
    fn read_call(
        &mut self,
        name: &Token,
        definition: &Macro,
        unread: &mut Vec<Unread<'a>>,
    ) -> Result<Option<Vec<Argument>>, Fault> {
        let Some(expected) = definition.parameter_count else {
            return Ok(Some(Vec::new()));
        };
        let Some(after_name) = self.next(unread) else {
            return Ok(None);
        };
        if !after_name.is("(") {
            unread.push(Unread::Token(after_name));
            return Ok(None);
        }

        let arguments = self.read_arguments(name, unread)?;
        let found = arguments.len();
        let has_empty_brackets = found == 1 && arguments[0].written.is_empty();
        if found == expected || (expected == 0 && has_empty_brackets) {
            return Ok(Some(arguments));
        }
        let message = format!(
            "the macro `{}` takes {expected} arguments, and is given {found}",
            name.text
        );
        Err(Fault::at(name, message, "compare it with its `#define`"))
    }

    /// Reads up to the bracket that closes the call.
    fn read_arguments(
        &mut self,
        name: &Token,
        unread: &mut Vec<Unread<'a>>,
    ) -> Result<Vec<Argument>, Fault> {
        let mut arguments = Vec::new();
        let mut current = Argument::default();
        let mut open_brackets = 0;
        while let Some(mut token) = self.next(unread) {
            self.spend(&token)?;
            match &*token.text {
                "," if open_brackets == 0 => {
                    arguments.push(std::mem::take(&mut current));
                    continue;
                }
                ")" if open_brackets == 0 => {
                    arguments.push(current);
                    return Ok(arguments);
                }
                "(" => open_brackets += 1,
                ")" => open_brackets -= 1,
                _ => {}
            }
            // The call can reach past the end of an expansion, so its names are marked as they are read.
            self.look_up(&mut token);
            current.written.push(token);
        }
        let message = format!("this call of the macro `{}` is never closed", name.text);
        Err(Fault::at(name, message, "add the missing `)`"))
    }

    /// The macro's body, with the arguments in place and each `##` done.
    fn substitute(
        &mut self,
        definition: &Macro,
        mut arguments: Vec<Argument>,
    ) -> Result<Vec<Token>, Fault> {
        let body = &definition.body;
        let is_paste = |piece: Option<&Piece>| piece.is_some_and(|piece| piece.token.is("##"));

        let mut result = Vec::new();
        // Where the tokens start that a `##` would add to. An empty argument leaves none.
        let mut start_of_left = 0;
        for (index, piece) in body.iter().enumerate() {
            self.spend(&piece.token)?;
            if piece.token.is("##") {
                continue;
            }
            let follows_paste = is_paste(body[..index].last());
            let precedes_paste = is_paste(body.get(index + 1));

            let start = result.len();
            match piece.parameter {
                None => result.push(Token {
                    line: self.line,
                    ..piece.token.clone()
                }),
                Some(position) if follows_paste || precedes_paste => {
                    self.copy(&arguments[position].written, &mut result)?;
                }
                Some(position) => self.copy_expanded(&mut arguments[position], &mut result)?,
            }

            if !follows_paste {
                start_of_left = start;
            } else if start_of_left < start && start < result.len() {
                self.paste(&mut result, start)?;
            }
        }
        Ok(result)
    }

    fn copy_expanded(&mut self, argument: &mut Argument, to: &mut Vec<Token>) -> Result<(), Fault> {
        let expanded = match argument.expanded.take() {
            Some(expanded) => expanded,
            None => self.expand_argument(argument.written.clone())?,
        };
        self.copy(&expanded, to)?;
        argument.expanded = Some(expanded);
        Ok(())
    }

    fn expand_argument(&mut self, written: Vec<Token>) -> Result<Vec<Token>, Fault> {
        if self.depth == MAX_DEPTH {
            let message = format!("calls of macros nest deeper than the limit of {MAX_DEPTH}");
            let help = "keep the inner value in a variable";
            return Err(Fault::at(&self.outermost, message, help));
        }
        self.depth += 1;
        let expanded = self.expand(written)?;
        self.depth -= 1;
        Ok(expanded)
    }

    fn copy(&mut self, tokens: &[Token], to: &mut Vec<Token>) -> Result<(), Fault> {
        for token in tokens {
            self.spend(token)?;
            to.push(token.clone());
        }
        Ok(())
    }

    /// Joins the token at `right` to the one before it. Where that was written as `2D`, which is
    /// two tokens, both are joined.
    fn paste(&mut self, tokens: &mut Vec<Token>, right: usize) -> Result<(), Fault> {
        let left = right - 1;
        let mut text = format!("{}{}", tokens[left].text, tokens[right].text);
        let mut last = right;
        if let Some(next) = tokens.get(right + 1)
            && tokens[left].is_name()
            && next.is_name()
            && !next.is_spaced
        {
            text += &next.text;
            last += 1;
        }

        if token_length(&text) != text.len() {
            let message = format!("`##` makes `{text}`, which is not one token");
            return Err(Fault::at(&self.outermost, message, "remove the `##`"));
        }
        tokens[left] = tokens[left].with_text(&text);
        tokens.drain(right..=last);
        self.spend(&tokens[left])
    }

    fn spend(&mut self, token: &Token) -> Result<(), Fault> {
        self.budget.spent_bytes += token.text.len() + 1;
        if self.budget.spent_bytes <= MAX_BYTES {
            return Ok(());
        }
        let message = format!(
            "`{}` takes this shader over the limit of {MAX_MEBIBYTES} MiB of macro expansion",
            self.outermost.text
        );
        let help = "each level of macros copies its text again: use a function or a loop";
        Err(Fault::at(&self.outermost, message, help))
    }
}

/// Any other token stays as it is.
fn built_in_value(token: Token) -> Token {
    match &*token.text {
        "__LINE__" => token.with_text(&token.line.to_string()),
        "__FILE__" => token.with_text("0"),
        "__VERSION__" => token.with_text(GLSL_VERSION),
        _ => token,
    }
}
