//! Typed reading of RON nodes that collects every fault in place of stopping at the first.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::syntax::{Kind, Node};
use super::{FileRef, Keyword, Name, Settings, Table, Value};
use crate::files::{Diagnostic, closest, suggestion};

pub(super) type Read<T> = Result<T, Diagnostic>;

#[derive(Default)]
pub(super) struct Faults(RefCell<Vec<Diagnostic>>);

impl Faults {
    pub fn add(&self, fault: Diagnostic) {
        self.0.borrow_mut().push(fault);
    }

    pub fn keep<T>(&self, result: Read<T>) -> Option<T> {
        result.map_err(|fault| self.add(fault)).ok()
    }

    /// The faults in the order of the file, or `value` if there are none.
    pub fn or<T>(self, value: T) -> Result<T, Vec<Diagnostic>> {
        let mut faults = self.0.into_inner();
        faults.sort_by_key(|fault| fault.span.as_ref().map(|span| span.range.start));
        if faults.is_empty() {
            Ok(value)
        } else {
            Err(faults)
        }
    }

    /// Reports each name that repeats an earlier one.
    pub fn require_unique<'a>(
        &self,
        names: impl IntoIterator<Item = &'a Name>,
        what: &str,
        help: &str,
    ) {
        let mut seen: HashMap<&str, &Name> = HashMap::new();
        for name in names {
            if let Some(first) = seen.insert(name, name) {
                let message = format!("duplicate {what} `{name}`");
                self.add(
                    Diagnostic::at(&name.span, message)
                        .note(&first.span, "first used here")
                        .help(help),
                );
            }
        }
    }

    /// Reads `{ "name": value }`, leaving out the entries that fail.
    pub fn table<T>(&self, node: &Node, read: impl Fn(&Node) -> Read<T>) -> Read<Table<T>> {
        let entries = node
            .entries()
            .ok_or_else(|| expected(node, "a map", r#"write { "name": value }"#))?;
        let entry = |(key, value): &(Node, Node)| self.keep(name(key)).zip(self.keep(read(value)));
        let table: Table<T> = entries.iter().filter_map(entry).collect();
        self.require_unique(
            table.iter().map(|(key, _)| key),
            "name",
            "remove or rename one of them",
        );
        Ok(table)
    }

    pub fn settings(&self, node: &Node) -> Read<Settings> {
        self.table(node, |value| Ok(value.span.wrap(Value::read(value)?)))
    }
}

/// The fields of one `( … )`. Those that nobody asked for are reported when it is dropped.
pub(super) struct Fields<'a> {
    node: &'a Node,
    entries: &'a [(Node, Node)],
    what: &'static str,
    asked: Vec<&'static str>,
    required: Vec<(&'static str, &'static str)>,
    faults: &'a Faults,
}

impl<'a> Fields<'a> {
    pub fn of(node: &'a Node, what: &'static str, faults: &'a Faults) -> Read<Fields<'a>> {
        let entries = node
            .entries()
            .ok_or_else(|| expected(node, what, "write (field: value, …)"))?;
        let keys: Vec<Name> = entries
            .iter()
            .filter_map(|(key, _)| faults.keep(name(key)))
            .collect();
        faults.require_unique(&keys, "field", "remove one of them");
        Ok(Fields {
            node,
            entries,
            what,
            asked: Vec::new(),
            required: Vec::new(),
            faults,
        })
    }

    pub fn optional<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(&'a Node) -> Read<T>,
    ) -> Option<T> {
        self.asked.push(key);
        self.faults.keep(read(self.node.get(key)?))
    }

    pub fn or_default<T: Default>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(&'a Node) -> Read<T>,
    ) -> T {
        self.optional(key, read).unwrap_or_default()
    }

    pub fn required<T>(
        &mut self,
        key: &'static str,
        example: &'static str,
        read: impl FnOnce(&'a Node) -> Read<T>,
    ) -> Option<T> {
        self.required.push((key, example));
        self.optional(key, read)
    }

    /// Reports that `key` cannot go with another field.
    pub fn refuse(&self, key: &str, message: &str, help: &str) {
        self.faults
            .add(Diagnostic::at(&self.node.get(key).unwrap_or(self.node).span, message).help(help));
    }
}

impl Drop for Fields<'_> {
    fn drop(&mut self) {
        let mut misspelt: Vec<&str> = Vec::new();
        for (key, _) in self.entries {
            if let Some(name) = key.name().filter(|name| !self.asked.contains(name)) {
                misspelt.extend(closest(name, self.asked.iter().copied()));
                let message = format!("unknown field `{name}` in {}", self.what);
                self.faults
                    .add(Diagnostic::at(&key.span, message).help(suggestion(
                        name,
                        &self.asked,
                        "",
                    )));
            }
        }
        for (key, example) in &self.required {
            if self.node.get(key).is_none() && !misspelt.contains(key) {
                let message = format!("{} needs the field `{key}`", self.what);
                self.faults.add(
                    Diagnostic::at(&self.node.span, message)
                        .help(format!("add `{key}: {example}`")),
                );
            }
        }
    }
}

pub(super) fn expected(node: &Node, what: &str, help: &str) -> Diagnostic {
    Diagnostic::at(
        &node.span,
        format!("expected {what}, found {}", node.describe()),
    )
    .help(help)
}

pub(super) fn text(node: &Node) -> Read<String> {
    node.name()
        .map(str::to_owned)
        .ok_or_else(|| expected(node, "a string", "put it in double quotes"))
}

pub(super) fn name(node: &Node) -> Read<Name> {
    match text(node)? {
        empty if empty.trim().is_empty() => {
            Err(Diagnostic::at(&node.span, "this string is empty").help("write a name in it"))
        }
        name => Ok(node.span.wrap(name)),
    }
}

pub(super) fn file(node: &Node) -> Read<FileRef> {
    name(node).map(FileRef)
}

pub(super) fn switch(node: &Node) -> Read<bool> {
    match node.kind {
        Kind::Bool(on) => Ok(on),
        _ => Err(expected(
            node,
            "true or false",
            "write `true` or `false`, without quotes",
        )),
    }
}

pub(super) fn number(node: &Node, range: RangeInclusive<f64>) -> Read<f64> {
    let help = format!("write a number from {} to {}", range.start(), range.end());
    match node.kind {
        Kind::Number(number) if range.contains(&number) => Ok(number),
        Kind::Number(_) => Err(Diagnostic::at(
            &node.span,
            format!("{} is out of range", node.span.text()),
        )
        .help(help)),
        _ => Err(expected(node, "a number", &help)),
    }
}

pub(super) fn whole(node: &Node, range: RangeInclusive<u32>) -> Read<u32> {
    match number(node, f64::from(*range.start())..=f64::from(*range.end()))? {
        number if number.fract() == 0.0 => Ok(number as u32),
        number => Err(Diagnostic::at(&node.span, "expected a whole number")
            .help(format!("write {}", number.round()))),
    }
}

pub(super) fn keyword<K: Keyword>(node: &Node) -> Read<K> {
    let written = node.name().unwrap_or_else(|| node.span.text());
    let found = K::ALL.iter().find(|(word, _)| *word == written);
    found.map(|(_, keyword)| *keyword).ok_or_else(|| {
        let help = suggestion(written, K::ALL.iter().map(|(word, _)| word), "");
        Diagnostic::at(&node.span, format!("unknown value `{written}`")).help(help)
    })
}

pub(super) fn list<T>(node: &Node, read: impl Fn(&Node) -> Read<T>) -> Read<Vec<T>> {
    node.items()
        .ok_or_else(|| expected(node, "a list", "write [first, second]"))?
        .iter()
        .map(read)
        .collect()
}

/// A list, or one item standing for a list of one.
pub(super) fn one_or_more<T>(node: &Node, read: impl Fn(&Node) -> Read<T>) -> Read<Vec<T>> {
    node.items()
        .unwrap_or(std::slice::from_ref(node))
        .iter()
        .map(read)
        .collect()
}

pub(super) fn array<T, const N: usize>(
    node: &Node,
    example: &str,
    read: impl Fn(&Node) -> Read<T>,
) -> Read<[T; N]> {
    let wrong = || {
        Diagnostic::at(&node.span, format!("expected {N} values")).help(format!("write {example}"))
    };
    let items: Vec<T> = node
        .items()
        .ok_or_else(wrong)?
        .iter()
        .map(read)
        .collect::<Read<_>>()?;
    items.try_into().map_err(|_| wrong())
}
