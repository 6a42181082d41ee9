//! Finds one error after another, by setting aside each declaration that naga refuses.

mod draft;
mod failure;
mod site;

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use naga::keywords::wgsl::RESERVED;

use super::brackets;
use super::code::Code;
use super::items::{Item, items};
use super::mistake::Mistake;
use crate::files::{FilePath, TextFile};
use crate::shader::structure::{check_growth, check_structure};
use draft::Draft;
pub(super) use failure::{Failure, Stage};
pub(super) use site::Site;

/// The bytes that naga may be given in all, besides twice the shader. It reads some megabytes a second.
const BUDGET: usize = 2 << 20;
/// What starting naga costs, as bytes.
const COST_OF_A_TRIAL: usize = 200;

/// How much of an item is still judged.
#[derive(Clone, Copy, PartialEq)]
enum Kept {
    Whole,
    /// So many steps of a function. With none, its callers can still be judged.
    Steps(usize),
    Nothing,
}

pub(super) struct Search<'a> {
    code: &'a Code<'a>,
    items: Vec<Item>,
    /// The first item of each name.
    by_name: HashMap<&'a str, usize>,
    kept: Vec<Kept>,
    reported: HashSet<usize>,
    /// The names of items that were set aside whole, whose users have yet to be cut short.
    lost: HashSet<&'a str>,
    budget: Cell<usize>,
}

impl<'a> Search<'a> {
    pub fn new(code: &'a Code<'a>) -> Search<'a> {
        let items = items(code);
        let mut by_name = HashMap::new();
        for (index, item) in items.iter().enumerate() {
            if let Some(name) = item.name {
                by_name.entry(code.at(name)).or_insert(index);
            }
        }
        Search {
            code,
            by_name,
            kept: vec![Kept::Whole; items.len()],
            items,
            reported: HashSet::new(),
            lost: HashSet::new(),
            budget: Cell::new(BUDGET + 2 * code.text.len()),
        }
    }

    pub fn set_aside_unmatched_brackets(&mut self) -> Vec<Mistake> {
        let mut mistakes = Vec::new();
        for index in 0..self.items.len() {
            let item = &self.items[index];
            if brackets::are_matched(self.code, &item.tokens) {
                continue;
            }
            if mistakes.len() < super::MAX_ERRORS {
                mistakes.extend(brackets::check(self.code, &item.tokens));
            }
            let header = item
                .header
                .as_ref()
                .map(|header| item.tokens.start..header.body);
            if header.is_some_and(|header| !brackets::are_matched(self.code, &header)) {
                self.lose(index);
            }
            self.set_aside(index);
        }
        mistakes
    }

    /// Refuses text that would bring naga down. Later drafts only get smaller.
    pub fn check_limits(&self) -> Result<(), Box<Mistake>> {
        let draft = self.draft_of_all();
        let file = TextFile::new(FilePath::Builtin(String::new()), draft.text.as_str());
        let checked = check_structure(&file)
            .and_then(|()| check_growth(&file.text, |range| file.span(range)));
        checked.map_err(|fault| {
            let place = fault
                .span
                .map_or(0..0, |span| draft.origin(&span.range).bytes);
            Box::new(Mistake::new(place, fault.message).help(fault.help.unwrap_or_default()))
        })
    }

    pub fn next_failure(&mut self) -> Option<Failure> {
        let mut failure = self.judge(&self.draft_of_all())?;

        // naga finds all errors of syntax first. They do not depend on what is lost, but all others do.
        if !self.lost.is_empty()
            && (failure.stage != Stage::Syntax || self.is_at_lost_name(&failure))
        {
            self.cut_users_of_lost_names();
            failure = self.judge(&self.draft_of_all())?;
        }
        if failure.item.is_none() {
            return Some(self.first_to_fail_alone().unwrap_or(failure));
        }
        Some(failure)
    }

    pub fn is_reported(&self, item: usize) -> bool {
        self.reported.contains(&item)
    }

    /// A function first loses its body. If it fails again, the fault is in its header.
    pub fn set_aside(&mut self, item: usize) {
        self.reported.insert(item);
        let has_body = !matches!(self.kept[item], Kept::Steps(0) | Kept::Nothing);
        if self.items[item].header.is_some() && has_body {
            self.kept[item] = Kept::Steps(0);
        } else {
            self.lose(item);
        }
    }

    fn lose(&mut self, item: usize) {
        self.kept[item] = Kept::Nothing;
        if let Some(name) = self.items[item].name {
            self.lost.insert(self.code.at(name));
        }
    }

    /// Each use of a reserved word is an error of syntax, as its declaration was.
    fn is_at_lost_name(&self, failure: &Failure) -> bool {
        let Some(place) = &failure.place else {
            return false;
        };
        let token = self.code.token_at(place.start);
        let word = self.code.at(token);
        let is_member = self.code.before(token) == ".";
        RESERVED.contains(&word) && (is_member || self.lost.contains(word))
    }

    fn cut_users_of_lost_names(&mut self) {
        let code = self.code;
        let mut uses: HashMap<&str, Vec<(usize, usize)>> = HashMap::new();
        for (index, item) in self.items.iter().enumerate() {
            for token in item.tokens.clone() {
                if self.is_reference(token) && item.name != Some(token) {
                    uses.entry(code.at(token)).or_default().push((index, token));
                }
            }
        }

        while !self.lost.is_empty() {
            let mut first_uses: HashMap<usize, usize> = HashMap::new();
            for name in self.lost.drain() {
                for (item, token) in uses.remove(name).unwrap_or_default() {
                    let first = first_uses.entry(item).or_insert(token);
                    *first = token.min(*first);
                }
            }
            for (item, token) in first_uses {
                self.cut_before(item, token);
            }
        }
    }

    fn cut_before(&mut self, index: usize, token: usize) {
        let item = &self.items[index];
        if item
            .header
            .as_ref()
            .is_none_or(|header| token < header.body)
        {
            return self.lose(index);
        }
        let steps = item
            .steps(self.code)
            .partition_point(|step| step.end <= token);
        self.kept[index] = match self.kept[index] {
            Kept::Whole => Kept::Steps(steps),
            Kept::Steps(kept) => Kept::Steps(kept.min(steps)),
            Kept::Nothing => Kept::Nothing,
        };
    }

    /// Whether a token may name a top-level declaration.
    fn is_reference(&self, token: usize) -> bool {
        let code = self.code;
        let is_being_declared = code.at(token + 1) == ":" && code.before(token) != "case";
        code.is_name(token) && !matches!(code.before(token), "." | "@") && !is_being_declared
    }

    /// For an error that naga gives no place. What an item needs has fewer needs, and is tried first.
    fn first_to_fail_alone(&self) -> Option<Failure> {
        let mut sites = Vec::new();
        for item in (0..self.items.len()).filter(|&item| self.kept[item] != Kept::Nothing) {
            let site = Site::new(self, item);
            self.spend(1)?;
            sites.push(site);
        }
        sites.sort_by_key(Site::need_count);
        sites.iter().find_map(Site::failure_alone)
    }

    fn draft_of_all(&self) -> Draft {
        let mut draft = Draft::default();
        for (index, item) in self.items.iter().enumerate() {
            draft.add(self.code, index, item, self.kept[index], "");
        }
        draft
    }

    /// `None` also once the budget is spent.
    fn judge(&self, draft: &Draft) -> Option<Failure> {
        self.spend(draft.text.len() + COST_OF_A_TRIAL)?;
        Failure::of(draft, &self.by_name)
    }

    fn spend(&self, cost: usize) -> Option<()> {
        let left = self.budget.get().checked_sub(cost);
        self.budget.set(left.unwrap_or(0));
        left.map(|_| ())
    }
}
