//! Follows one name through shaders and pipeline files.
//!
//! Each place that spells the name declares or uses some [`Symbol`]s. One place can have several: a shared
//! `"speed"` sets a parameter of each pass, and `var blur` is a variable and a target. Places that share
//! a symbol, directly or through others, have to keep one name, so together they are its references.

use std::collections::{BTreeMap, HashSet};

use super::Reference;
use super::matching::{is_word_character, start_of_word};
use super::program::{Parsed, Program};
use super::symbols::{self, Occurrence, Symbol};
use crate::files::{FilePath, Span};

/// Every place that spells one name, whatever it means there, and one of them to start from.
pub(super) struct Occurrences {
    pub name: String,
    /// In the order of files and offsets.
    pub all: Vec<Occurrence>,
    start: usize,
}

impl Occurrences {
    pub fn at(program: &Program, path: &FilePath, offset: usize) -> Option<Occurrences> {
        let (name, start) = match program.place(path, offset)? {
            (Parsed::Ron(_, document), offset) => {
                let mention = document.mention_at(offset)?;
                (mention.name.as_str(), mention.range.start)
            }
            (Parsed::Code(_, code), offset) => {
                let start = start_of_word(&code.file.text, offset);
                let mut words = code.file.text[start..].split(|c| !is_word_character(c));
                (words.next()?, start)
            }
        };
        Occurrences::of(program, name, path, start)
    }

    /// `None` unless a place that means something starts at `start`.
    pub fn of(program: &Program, name: &str, path: &FilePath, start: usize) -> Option<Occurrences> {
        if name.is_empty() {
            return None;
        }
        let mut by_place: BTreeMap<(FilePath, usize), Occurrence> = BTreeMap::new();
        for occurrence in symbols::occurrences(program, name) {
            let span = &occurrence.span;
            let place = (span.file.path.clone(), span.range.start);
            match by_place.get_mut(&place) {
                Some(known) => known.absorb(occurrence),
                None => drop(by_place.insert(place, occurrence)),
            }
        }
        Some(Occurrences {
            name: name.to_owned(),
            start: by_place
                .keys()
                .position(|at| at.0 == *path && at.1 == start)?,
            all: by_place.into_values().collect(),
        })
    }

    pub fn start(&self) -> &Occurrence {
        &self.all[self.start]
    }

    /// All that the start stands for, directly or through other places.
    pub fn symbols(&self) -> HashSet<&Symbol> {
        let mut symbols: HashSet<&Symbol> = self.start().symbols().collect();
        loop {
            let known = symbols.len();
            for occurrence in &self.all {
                if occurrence.symbols().any(|one| symbols.contains(one)) {
                    symbols.extend(occurrence.symbols());
                }
            }
            if symbols.len() == known {
                return symbols;
            }
        }
    }

    /// The places that have to keep one name with the start, and their companions.
    pub fn linked(&self) -> Vec<&Occurrence> {
        let symbols = self.symbols();
        let is_linked = |one: &&Occurrence| one.symbols().any(|own| symbols.contains(own));
        self.all.iter().filter(is_linked).collect()
    }

    pub fn references(&self) -> Vec<Reference> {
        let named = self.linked().into_iter().filter(|one| !one.is_companion);
        let reference = |one: &Occurrence| Reference {
            span: one.span.clone(),
            is_declaration: !one.declares.is_empty(),
        };
        named.map(reference).collect()
    }

    /// What the start uses. From a declaration that uses nothing, the places in pipeline files that use it.
    pub fn definitions(&self) -> Vec<Span> {
        let start = self.start();
        let others = |is_wanted: &dyn Fn(&Occurrence) -> bool| -> Vec<Span> {
            let others = self.all.iter().filter(|one| !std::ptr::eq(*one, start));
            others
                .filter(|one| is_wanted(one))
                .map(|one| one.span.clone())
                .collect()
        };
        let shares = |a: &[Symbol], b: &[Symbol]| a.iter().any(|symbol| b.contains(symbol));

        let mut found = others(&|one| shares(&one.declares, &start.uses));
        if found.is_empty() && !start.is_in_ron {
            found = others(&|one| one.is_in_ron && shares(&one.uses, &start.declares));
        }
        if found.is_empty() && !start.declares.is_empty() {
            found.push(start.span.clone());
        }
        found
    }
}
