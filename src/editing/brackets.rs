//! Which bracket closes which. Those in comments and strings do not count.

use super::Text;
use crate::shader::lexer::TokenKind;

const PAIRS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

pub(super) fn closer_of(opener: char) -> Option<char> {
    let pair = PAIRS.iter().find(|pair| pair.0 == opener)?;
    Some(pair.1)
}

pub(super) fn opener_of(closer: char) -> Option<char> {
    let pair = PAIRS.iter().find(|pair| pair.1 == closer)?;
    Some(pair.0)
}

#[derive(Clone, Copy)]
struct Bracket {
    offset: usize,
    symbol: char,
}

impl Text {
    /// The bracket beside the caret and then its partner, if that lies within `reach` lines.
    pub fn bracket_pair(&self, caret: usize, reach: usize) -> Option<[usize; 2]> {
        let in_line = self.brackets(self.line_of(caret));
        let touches = |bracket: &&Bracket| bracket.offset == caret || bracket.offset + 1 == caret;
        let Bracket { offset, symbol } = *in_line.iter().rfind(touches)?;

        let partner = match closer_of(symbol) {
            Some(_) => self.closer_after(offset, symbol, reach)?,
            None => self.opener_before(offset, symbol, reach)?,
        };
        Some([offset, partner])
    }

    /// The bracket that `closer` would close, if it stood at `offset`.
    pub fn opener_before(&self, offset: usize, closer: char, reach: usize) -> Option<usize> {
        let lines = (0..=self.line_of(offset)).rev().take(reach);
        let brackets = lines.flat_map(|line| self.brackets(line).into_iter().rev());
        let earlier = brackets.filter(|bracket| bracket.offset < offset);
        first_unmatched(earlier, opener_of(closer)?, closer)
    }

    fn closer_after(&self, offset: usize, opener: char, reach: usize) -> Option<usize> {
        let lines = (self.line_of(offset)..self.line_count()).take(reach);
        let brackets = lines.flat_map(|line| self.brackets(line));
        let later = brackets.filter(|bracket| bracket.offset > offset);
        first_unmatched(later, closer_of(opener)?, opener)
    }

    fn brackets(&self, line: usize) -> Vec<Bracket> {
        let mut brackets = Vec::new();
        for token in self.tokens(line) {
            if token.kind == TokenKind::Symbol
                && let Some(symbol) = token.text.chars().next()
                && "()[]{}".contains(symbol)
            {
                let offset = token.start;
                brackets.push(Bracket { offset, symbol });
            }
        }
        brackets
    }
}

fn first_unmatched(
    brackets: impl Iterator<Item = Bracket>,
    wanted: char,
    opposite: char,
) -> Option<usize> {
    let mut depth = 0;
    for bracket in brackets {
        if bracket.symbol == opposite {
            depth += 1;
        } else if bracket.symbol == wanted && depth == 0 {
            return Some(bracket.offset);
        } else if bracket.symbol == wanted {
            depth -= 1;
        }
    }
    None
}
