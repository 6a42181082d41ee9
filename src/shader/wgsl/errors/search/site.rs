//! One item with only what it needs, small enough to ask naga many questions about.

use std::collections::BTreeSet;

use super::draft::Draft;
use super::{Failure, Kept, Search};
use crate::shader::wgsl::errors::code::{Bytes, Code, Tokens, one};
use crate::shader::wgsl::errors::items::Item;
use crate::shader::wgsl::errors::types::{Type, Value};

/// No expression has this type, so naga says which it has.
const UNLIKELY_TYPE: &str = "array<bool, 7919>";

#[derive(Clone)]
pub(in crate::shader::wgsl::errors) struct Site<'a> {
    pub code: &'a Code<'a>,
    pub item: &'a Item,
    /// The step that fails, once it is known.
    pub step: Option<Tokens>,
    search: &'a Search<'a>,
    index: usize,
    /// The items that it refers to, and those that their headers do.
    needs: BTreeSet<usize>,
    /// Questions are asked after so many steps, and then after `preamble`.
    steps_before: usize,
    preamble: String,
}

impl<'a> Site<'a> {
    pub fn new(search: &'a Search<'a>, index: usize) -> Site<'a> {
        Site {
            code: search.code,
            item: &search.items[index],
            step: None,
            search,
            index,
            needs: needs_of(search, index),
            steps_before: 0,
            preamble: String::new(),
        }
    }

    /// The same site, for questions about the step that holds a token.
    pub fn around(&self, token: usize) -> Site<'a> {
        let steps = self.item.steps(self.code);
        Site {
            steps_before: steps.partition_point(|step| step.end <= token),
            ..self.clone()
        }
    }

    /// The same site, for questions that follow this statement.
    pub fn after(&self, statement: &Tokens) -> Site<'a> {
        Site {
            preamble: format!("{};", self.code.source(statement)),
            ..self.clone()
        }
    }

    /// Finds the first step that fails, and gives its failure. If none does, the function fails as a whole.
    pub fn narrow(&mut self, whole: Failure) -> Failure {
        let mut steps = self.item.steps(self.code);
        if let Kept::Steps(count) = self.search.kept[self.index] {
            steps.truncate(count);
        }
        if steps.is_empty() {
            return whole;
        }
        let Some(mut failure) = self.judge(Kept::Steps(steps.len()), "") else {
            return whole;
        };

        let mut sound = 0;
        let mut failing = steps.len();
        while sound < failing {
            let middle = (sound + failing) / 2;
            match self.judge(Kept::Steps(middle), "") {
                Some(earlier) => {
                    failure = earlier;
                    failing = middle;
                }
                None => sound = middle + 1,
            }
        }
        if failure.item.is_some_and(|item| item != self.index) || self.search.spend(1).is_none() {
            return whole;
        }
        if let Some(before) = failing.checked_sub(1) {
            self.steps_before = before;
            self.step = Some(steps[before].clone());
        }
        failure
    }

    /// The failing step without its `;` or `{`, else the item's name.
    pub fn place(&self) -> Bytes {
        let tokens = match &self.step {
            Some(step) if step.len() > 1 => step.start..step.end - 1,
            Some(step) => step.clone(),
            None => one(self.item.name.unwrap_or(self.item.tokens.start)),
        };
        self.code.bytes(&tokens)
    }

    /// What naga has against a statement here.
    pub fn refusal(&self, statement: &str) -> Option<Failure> {
        let probe = format!(" {} {statement}", self.preamble);
        self.judge(Kept::Steps(self.steps_before), &probe)
    }

    pub fn value(&self, tokens: &Tokens) -> Option<Value> {
        Some(Value {
            ty: self.type_of(self.code.source(tokens))?,
            tokens: tokens.clone(),
        })
    }

    pub fn values(&self, list: &[Tokens]) -> Option<Vec<Value>> {
        list.iter().map(|tokens| self.value(tokens)).collect()
    }

    pub fn type_of(&self, expression: &str) -> Option<Type> {
        let failure = self.refusal(&format!(
            "let glisten_probe: {UNLIKELY_TYPE} = {expression};"
        ))?;
        let about_the_probe = failure.said.strip_prefix("the type of `glisten_probe`")?;
        let (_, name) = about_the_probe.split_once("but got `")?;
        Some(Type::parse(name.trim_end_matches('`')))
    }

    /// The type that some tokens spell, through any alias.
    pub fn type_named(&self, tokens: &Tokens) -> Type {
        let text = self.code.source(tokens);
        match Type::parse(text) {
            written @ Type::Other(_) => self.type_of(&format!("{text}()")).unwrap_or(written),
            numeric => numeric,
        }
    }

    pub fn global(&self, name: &str) -> Option<&'a Item> {
        let index = self.search.by_name.get(name)?;
        Some(&self.search.items[*index])
    }

    pub fn globals(&self) -> &'a [Item] {
        &self.search.items
    }

    pub(super) fn need_count(&self) -> usize {
        self.needs.len()
    }

    pub(super) fn failure_alone(&self) -> Option<Failure> {
        let mut failure = self.judge(self.search.kept[self.index], "")?;
        failure.item.get_or_insert(self.index);
        Some(failure)
    }

    fn judge(&self, kept: Kept, probe: &str) -> Option<Failure> {
        let search = self.search;
        search.spend(cost_of_length(self.item))?;

        let mut draft = Draft::default();
        for &index in &self.needs {
            draft.add(self.code, index, &search.items[index], Kept::Steps(0), "");
        }
        if self.item.header.is_none() && !probe.is_empty() {
            draft.add_probe(self.code, self.index, self.item, probe);
        } else {
            draft.add(self.code, self.index, self.item, kept, probe);
        }
        search.judge(&draft)
    }
}

/// naga's time grows with the square of a function's length. This tells only past thousands of lines.
fn cost_of_length(item: &Item) -> usize {
    let hundreds_of_tokens = item.header.as_ref().map_or(0, |_| item.tokens.len() / 100);
    1 + 8 * hundreds_of_tokens.pow(2)
}

fn needs_of(search: &Search<'_>, index: usize) -> BTreeSet<usize> {
    let code = search.code;
    let is_directive = |&item: &usize| {
        let first = search
            .items
            .get(item)
            .map_or("", |item| code.at(item.tokens.start));
        matches!(first, "enable" | "requires" | "diagnostic")
    };
    let mut needs: BTreeSet<usize> = (0..).take_while(is_directive).collect();

    let mut unread = vec![search.items[index].tokens.clone()];
    while let Some(tokens) = unread.pop() {
        search.spend(tokens.len());
        for token in tokens.filter(|&token| search.is_reference(token)) {
            if let Some(&needed) = search.by_name.get(code.at(token))
                && needed != index
                && needs.insert(needed)
            {
                let item = &search.items[needed];
                let end = item
                    .header
                    .as_ref()
                    .map_or(item.tokens.end, |header| header.body);
                unread.push(item.tokens.start..end);
            }
        }
    }
    needs.retain(|&item| item != index && search.kept[item] != Kept::Nothing);
    needs
}
