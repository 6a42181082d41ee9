//! What each place that spells a name stands for, in each pass and pipeline that holds it.

mod in_code;
mod in_ron;

use super::pipeline::{Mention, Role};
use super::program::{Program, SAMPLER_SUFFIX};
use crate::files::{FilePath, Span};
use in_code::InUnit;
use in_ron::in_ron;

/// A variable with one of these after a name is bound to the same resource as that name.
pub(super) const COMPANION_SUFFIXES: [&str; 2] = [SAMPLER_SUFFIX, "_indices"];

/// One meaning of the name. Units and pipelines are given by their positions in the program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    /// By where its scope ends, which two of one name in one block have in common.
    Local(FilePath, usize),
    /// By its struct.
    Member(FilePath, usize),
    Global(FilePath),
    /// Whichever top-level declaration has the name in a unit.
    InUnit(usize),
    Parameter(usize),
    /// Of the unit's parameter that has this other name.
    Choice(usize, String),
    Resource(usize),
    Pass(usize),
    Look(usize),
}

pub(super) struct Occurrence {
    pub span: Span,
    pub declares: Vec<Symbol>,
    pub uses: Vec<Symbol>,
    /// What it could stand for, where that cannot be told.
    pub may_use: Vec<Symbol>,
    /// Why it has to keep its name, as the rest of a sentence that starts with the name.
    pub obstacle: Option<&'static str>,
    /// It declares the name with a suffix, such as `blur_sampler` for `blur`.
    pub is_companion: bool,
    pub is_in_ron: bool,
}

impl Occurrence {
    fn new(span: Span) -> Occurrence {
        Occurrence {
            span,
            declares: Vec::new(),
            uses: Vec::new(),
            may_use: Vec::new(),
            obstacle: None,
            is_companion: false,
            is_in_ron: false,
        }
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.declares.iter().chain(&self.uses)
    }

    /// Adds what the same place means in another pass.
    pub fn absorb(&mut self, other: Occurrence) {
        self.declares.extend(other.declares);
        self.uses.extend(other.uses);
        self.may_use.extend(other.may_use);
        self.obstacle = self.obstacle.or(other.obstacle);
    }
}

/// A place comes once for each pass or pipeline that holds it.
pub(super) fn occurrences(program: &Program, name: &str) -> Vec<Occurrence> {
    let mut found = Vec::new();
    for (index, unit) in program.units.iter().enumerate() {
        let search = InUnit {
            program,
            unit,
            index,
            name,
        };
        search.add_to(&mut found);
    }
    for (index, pipeline) in program.pipelines.iter().enumerate() {
        for document in &pipeline.layers {
            let mentions = document.mentions.iter().filter(|one| is_spelt(one, name));
            found.extend(mentions.map(|one| in_ron(pipeline, index, document, one)));
        }
    }
    found
}

/// A choice may be written in any case.
fn is_spelt(mention: &Mention, name: &str) -> bool {
    match mention.role {
        Role::Value => mention.name.eq_ignore_ascii_case(name),
        _ => mention.name == name,
    }
}
