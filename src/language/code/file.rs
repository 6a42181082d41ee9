//! One shader file, as tokens and declarations.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::brackets::Brackets;
use super::{Declaration, Declared, Form, comments, glsl, wgsl};
use crate::files::{FilePath, TextFile};
use crate::shader::lexer::{self, TokenKind};
use crate::shader::{Language, includes};

pub(in crate::language) struct Code {
    pub file: Arc<TextFile>,
    pub language: Language,
    /// All but comments and directives. "A token" is an index into these.
    pub tokens: Vec<(TokenKind, Range<usize>)>,
    pub comments: Vec<Range<usize>>,
    /// Each with the lines that a backslash joins to it.
    pub directives: Vec<Range<usize>>,
    /// The names that GLSL's directives use.
    pub macro_words: Vec<Range<usize>>,
    pub includes: Vec<Include>,
    pub brackets: Brackets,
    declarations: Vec<Declaration>,
    by_name: HashMap<String, Vec<usize>>,
}

pub(in crate::language) struct Include {
    /// With its quotes or angle brackets.
    pub range: Range<usize>,
    pub name: String,
    /// `None` for a name of the library, whose file depends on the project.
    pub path: Option<FilePath>,
}

impl Code {
    pub fn parse(file: &Arc<TextFile>, language: Language) -> Code {
        let mut code = Code {
            file: file.clone(),
            language,
            tokens: Vec::new(),
            comments: Vec::new(),
            directives: Vec::new(),
            macro_words: Vec::new(),
            includes: includes_of(file),
            brackets: Brackets::default(),
            declarations: Vec::new(),
            by_name: HashMap::new(),
        };
        code.read_tokens();
        code.brackets = Brackets::of(&code);
        code.declarations = match language {
            Language::Wgsl => wgsl::declarations(&code),
            Language::Glsl => {
                code.macro_words = glsl::macro_words(&code);
                glsl::declarations(&code)
            }
        };
        for (index, declaration) in code.declarations.iter().enumerate() {
            let name = &file.text[declaration.name_range.clone()];
            code.by_name.entry(name.into()).or_default().push(index);
        }
        code
    }

    fn read_tokens(&mut self) {
        let text = &self.file.text;
        let mut end_of_directive = 0;
        for token in self.language.tokens(text) {
            match token.kind {
                TokenKind::Comment => self.comments.push(token.range()),
                _ if token.start < end_of_directive => {}
                TokenKind::Directive => {
                    end_of_directive = end_of_joined_lines(text, token.range().end);
                    self.directives.push(token.start..end_of_directive);
                }
                kind => self.tokens.push((kind, token.range())),
            }
        }
    }

    pub fn is_glsl(&self) -> bool {
        self.language == Language::Glsl
    }

    /// Past the last token, the empty range at the end of the text.
    pub fn range(&self, token: usize) -> Range<usize> {
        match self.tokens.get(token) {
            Some((_, range)) => range.clone(),
            None => self.file.text.len()..self.file.text.len(),
        }
    }

    /// Empty past the last token.
    pub fn text(&self, token: usize) -> &str {
        &self.file.text[self.range(token)]
    }

    /// The text of the token that is `back` places earlier, or nothing.
    pub fn before(&self, token: usize, back: usize) -> &str {
        token.checked_sub(back).map_or("", |at| self.text(at))
    }

    pub fn is(&self, token: usize, kind: TokenKind) -> bool {
        self.tokens.get(token).is_some_and(|(own, _)| *own == kind)
    }

    pub fn is_keyword(&self, token: usize) -> bool {
        match self.language {
            Language::Wgsl => wgsl::is_keyword(self.text(token)),
            Language::Glsl => glsl::is_keyword(self.text(token)),
        }
    }

    /// Whether nothing may be given this name.
    pub fn is_reserved(&self, word: &str) -> bool {
        match self.language {
            Language::Wgsl => {
                wgsl::is_keyword(word) || naga::keywords::wgsl::RESERVED.contains(&word)
            }
            Language::Glsl => glsl::is_reserved(word),
        }
    }

    /// A word that is no keyword.
    pub fn is_name(&self, token: usize) -> bool {
        self.is(token, TokenKind::Word) && !self.is_keyword(token)
    }

    /// The bytes from the first of some tokens to the last.
    pub fn extent(&self, tokens: Range<usize>) -> Range<usize> {
        let start = self.range(tokens.start).start;
        if tokens.is_empty() {
            return start..start;
        }
        start..self.range(tokens.end - 1).end
    }

    /// Some tokens as they are written, on one line and without comments.
    pub fn spelt(&self, tokens: Range<usize>) -> String {
        let mut spelt = String::new();
        for token in tokens.clone() {
            if token > tokens.start && !self.touches_next(token - 1) {
                spelt.push(' ');
            }
            spelt += self.text(token);
        }
        spelt
    }

    pub fn touches_next(&self, token: usize) -> bool {
        self.range(token).end == self.range(token + 1).start
    }

    /// How many tokens start before an offset.
    pub fn tokens_before(&self, offset: usize) -> usize {
        self.tokens
            .partition_point(|(_, range)| range.start < offset)
    }

    /// The word that an offset is in, or just after.
    pub fn word_at(&self, offset: usize) -> Option<usize> {
        let started = self.tokens_before(offset + 1);
        (started.saturating_sub(2)..started)
            .rev()
            .find(|&token| self.is(token, TokenKind::Word) && offset <= self.range(token).end)
    }

    pub fn include_at(&self, offset: usize) -> Option<&Include> {
        let mut includes = self.includes.iter();
        includes.find(|include| (include.range.start..=include.range.end).contains(&offset))
    }

    /// A word that a directive uses or declares.
    pub fn macro_word_at(&self, offset: usize) -> Option<Range<usize>> {
        let macros = self
            .declarations
            .iter()
            .filter(|one| one.form == Form::Macro);
        let mut words = macros.map(|one| &one.name_range).chain(&self.macro_words);
        words
            .find(|word| (word.start..=word.end).contains(&offset))
            .cloned()
    }

    /// A line comment goes on at its end, and a block comment does not.
    pub fn comment_at(&self, offset: usize) -> Option<Range<usize>> {
        let started = self.comments.partition_point(|one| one.start < offset);
        let comment = self.comments[..started].last()?;
        let is_block = self.file.text[comment.clone()].starts_with("/*");
        (offset < comment.end || (offset == comment.end && !is_block)).then(|| comment.clone())
    }

    /// Those at the top that speak of the whole file, since an empty line follows them.
    pub fn opening_comments(&self) -> &[Range<usize>] {
        let text = &self.file.text;
        let mut end = 0;
        for (index, comment) in self.comments.iter().enumerate() {
            if !text[end..comment.start].trim().is_empty() {
                break;
            }
            end = comment.end;
            if text[end..]
                .lines()
                .take(2)
                .all(|line| line.trim().is_empty())
            {
                return &self.comments[..=index];
            }
        }
        &[]
    }

    pub fn opening_comment(&self) -> String {
        comments::documentation(self, self.opening_comments())
    }

    /// The innermost bracket that is open after the first `count` tokens.
    pub fn open_bracket(&self, count: usize) -> Option<usize> {
        let last = count.checked_sub(1)?;
        let around = self.brackets.around(last);
        match self.text(last) {
            "(" | "[" | "{" => Some(last),
            _ => match self.brackets.opener(last) {
                Some(opener) => self.brackets.around(opener),
                None => around,
            },
        }
    }

    pub fn declared(&self) -> impl Iterator<Item = Declared<'_>> {
        (0..self.declarations.len()).map(|index| Declared { code: self, index })
    }

    /// In any scope, from the top down.
    pub fn named<'a>(
        &'a self,
        name: &str,
    ) -> impl DoubleEndedIterator<Item = Declared<'a>> + use<'a> {
        let indices = self.by_name.get(name).map_or(&[][..], Vec::as_slice);
        indices.iter().map(|&index| Declared { code: self, index })
    }

    pub(super) fn declaration(&self, index: usize) -> &Declaration {
        &self.declarations[index]
    }
}

fn includes_of(file: &Arc<TextFile>) -> Vec<Include> {
    let mut found = Vec::new();
    for include in includes(file) {
        let written = include.span.text().trim_end_matches(';');
        let name = &written[1..written.len() - 1];
        found.push(Include {
            range: include.span.range.clone(),
            name: name.to_owned(),
            path: (!include.is_library).then(|| file.path.sibling(name)),
        });
    }
    found
}

fn end_of_joined_lines(text: &str, mut end: usize) -> usize {
    while text[..end].ends_with('\\')
        && let Some(newline) = text[end..].find('\n')
    {
        let start = end + newline + 1;
        end = start + text[start..].lines().next().unwrap_or("").trim_end().len();
    }
    end
}

/// The words of a part of a text, outside its comments.
pub(super) fn words_in(text: &str, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let words = lexer::tokens(&text[range.clone()]).filter(|token| token.kind == TokenKind::Word);
    words.map(move |word| range.start + word.start..range.start + word.range().end)
}
