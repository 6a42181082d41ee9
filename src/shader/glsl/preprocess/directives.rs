//! Reads a shader line by line: acts on directives, and keeps the code that conditions leave in.

use super::definition::{Macro, Macros};
use super::expansion::{self, Budget};
use super::tokens::{Line, Token};
use super::{Fault, condition};

#[derive(Default)]
pub(super) struct Preprocessor {
    macros: Macros,
    budget: Budget,
    /// The innermost is the last.
    open_conditions: Vec<Condition>,
    /// The code since the macros last changed. It waits, since a macro's call can take many lines.
    unexpanded: Vec<Token>,
    output: Vec<Token>,
}

/// An `#if` whose `#endif` is still to come.
struct Condition {
    keyword: Token,
    branch: Branch,
    has_had_else: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No branch has been taken so far.
    Waiting,
    /// An earlier branch was taken, or the whole `#if` is left out.
    Done,
}

impl Preprocessor {
    /// `definition` is a name and its value.
    pub fn predefine(&mut self, definition: &Line) -> Result<(), Fault> {
        let name = &definition[0];
        let mut predefined = Macro::parse(name, &definition[1..])?;
        predefined.is_predefined = true;
        self.macros.insert(name.text.clone(), predefined);
        Ok(())
    }

    pub fn read(&mut self, line: Line) -> Result<(), Fault> {
        match &line[..] {
            [hash] if hash.is("#") => {}
            [hash, keyword, rest @ ..] if hash.is("#") => self.act_on(keyword, rest)?,
            _ if self.is_left_out() => {}
            _ => self.unexpanded.extend(line),
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Vec<Token>, Fault> {
        self.expand_waiting_code()?;
        if let Some(Condition { keyword, .. }) = self.open_conditions.last() {
            let message = format!("this `#{}` is never closed", keyword.text);
            return Err(Fault::at(keyword, message, "add the missing `#endif`"));
        }
        Ok(self.output)
    }

    fn is_left_out(&self) -> bool {
        let innermost = self.open_conditions.last();
        innermost.is_some_and(|condition| condition.branch != Branch::Taken)
    }

    fn act_on(&mut self, keyword: &Token, rest: &[Token]) -> Result<(), Fault> {
        match &*keyword.text {
            "if" | "ifdef" | "ifndef" => self.open_condition(keyword, rest),
            "elif" | "else" => self.next_branch(keyword, rest),
            "endif" => {
                self.close_condition(keyword)?;
                Ok(())
            }
            _ if self.is_left_out() => Ok(()),
            "define" => self.define(keyword, rest),
            "undef" => self.undefine(keyword, rest),
            "error" => Err(users_error(keyword, rest)),
            "pragma" | "version" | "extension" | "line" => Ok(()),
            unknown => {
                let message = format!("unknown directive `#{unknown}`");
                let help = "check its spelling; a comment starts with `//`";
                Err(Fault::at(keyword, message, help))
            }
        }
    }

    fn open_condition(&mut self, keyword: &Token, rest: &[Token]) -> Result<(), Fault> {
        let branch = if self.is_left_out() {
            Branch::Done
        } else {
            self.test(keyword, rest)?
        };
        self.open_conditions.push(Condition {
            keyword: keyword.clone(),
            branch,
            has_had_else: false,
        });
        Ok(())
    }

    fn next_branch(&mut self, keyword: &Token, rest: &[Token]) -> Result<(), Fault> {
        let mut condition = self.close_condition(keyword)?;
        if condition.has_had_else {
            let message = format!("this `#{}` comes after an `#else`", keyword.text);
            return Err(Fault::at(keyword, message, "make `#else` the last branch"));
        }
        condition.has_had_else = keyword.is("else");
        condition.branch = match condition.branch {
            Branch::Waiting => self.test(keyword, rest)?,
            Branch::Taken | Branch::Done => Branch::Done,
        };
        self.open_conditions.push(condition);
        Ok(())
    }

    fn close_condition(&mut self, keyword: &Token) -> Result<Condition, Fault> {
        self.open_conditions.pop().ok_or_else(|| {
            let message = format!("this `#{}` has no `#if`", keyword.text);
            Fault::at(keyword, message, "remove it, or add the `#if` above")
        })
    }

    fn test(&mut self, keyword: &Token, rest: &[Token]) -> Result<Branch, Fault> {
        let holds = match &*keyword.text {
            "else" => true,
            "ifdef" => self.macros.contains_key(&only_name(keyword, rest)?.text),
            "ifndef" => !self.macros.contains_key(&only_name(keyword, rest)?.text),
            _ => condition::holds(keyword, rest, &self.macros, &mut self.budget)?,
        };
        if holds {
            Ok(Branch::Taken)
        } else {
            Ok(Branch::Waiting)
        }
    }

    fn define(&mut self, keyword: &Token, rest: &[Token]) -> Result<(), Fault> {
        self.expand_waiting_code()?;
        let (name, definition) = match rest {
            [name, definition @ ..] if name.is_name() => (name, definition),
            _ => return Err(needs_name(keyword)),
        };

        let new = Macro::parse(name, definition)?;
        if let Some(old) = self.macros.get(&name.text)
            && !old.is_predefined
            && !old.means_the_same_as(&new)
        {
            let message = format!("the macro `{}` is already defined otherwise", name.text);
            return Err(Fault::at(name, message, "rename it, or `#undef` it first"));
        }
        self.macros.insert(name.text.clone(), new);
        Ok(())
    }

    fn undefine(&mut self, keyword: &Token, rest: &[Token]) -> Result<(), Fault> {
        self.expand_waiting_code()?;
        self.macros.remove(&only_name(keyword, rest)?.text);
        Ok(())
    }

    fn expand_waiting_code(&mut self) -> Result<(), Fault> {
        let code = std::mem::take(&mut self.unexpanded);
        let expanded = expansion::expand(code, &self.macros, &mut self.budget)?;
        self.output.extend(expanded);
        Ok(())
    }
}

fn only_name<'a>(keyword: &Token, rest: &'a [Token]) -> Result<&'a Token, Fault> {
    match rest {
        [name] if name.is_name() => Ok(name),
        _ => Err(needs_name(keyword)),
    }
}

fn needs_name(keyword: &Token) -> Fault {
    let message = format!("`#{}` needs the name of one macro", keyword.text);
    let help = "write the name after it; to test several, write `#if defined(A) && defined(B)`";
    Fault::at(keyword, message, help)
}

fn users_error(keyword: &Token, rest: &[Token]) -> Fault {
    let mut message = String::from("`#error`:");
    for token in rest {
        if token.is_spaced {
            message.push(' ');
        }
        message += &token.text;
    }
    let help = "change the macros or conditions that lead to this line";
    Fault::at(keyword, message, help)
}
