//! Reading the fields of a `( … )`, collecting every fault in place of stopping at the first.

use std::cell::RefCell;
use std::collections::HashMap;

use super::Read;
use super::values::{name, table};
use crate::files::{Diagnostic, closest};
use crate::preset::syntax::Node;
use crate::preset::{Name, Table};

/// The faults of one file. The readers of nested values all add to it, hence the `RefCell`.
#[derive(Default)]
pub(super) struct Faults(RefCell<Vec<Diagnostic>>);

impl Faults {
    pub fn add(&self, fault: Diagnostic) {
        self.0.borrow_mut().push(fault);
    }

    /// Gives the value, or records the fault.
    pub fn ok_or_add<T>(&self, result: Read<T>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(fault) => {
                self.add(fault);
                None
            }
        }
    }

    /// The faults in the order of the file, or `value` if there are none.
    pub fn into_result<T>(self, value: T) -> Result<T, Vec<Diagnostic>> {
        let mut faults = self.0.into_inner();
        if faults.is_empty() {
            return Ok(value);
        }
        faults.sort_by_key(|fault| fault.span.as_ref().map(|span| span.range.start));
        Err(faults)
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
            if let Some(earlier) = seen.insert(name, name) {
                let fault = Diagnostic::at(&name.span, format!("duplicate {what} `{name}`"))
                    .note(&earlier.span, "first used here")
                    .help(help);
                self.add(fault);
            }
        }
    }
}

struct RequiredField {
    key: &'static str,
    example: &'static str,
}

/// The fields of one `( … )`. Unknown and missing ones are reported when it is dropped.
pub(super) struct Fields<'a> {
    node: &'a Node,
    /// What the brackets describe, such as "a pass".
    what: &'static str,
    /// The keys that were asked for.
    known: Vec<&'static str>,
    required: Vec<RequiredField>,
    faults: &'a Faults,
}

impl<'a> Fields<'a> {
    pub fn of(node: &'a Node, what: &'static str, faults: &'a Faults) -> Read<Fields<'a>> {
        let Some(entries) = node.entries() else {
            return Err(node.expected(what, "write (field: value, …)"));
        };

        let mut keys = Vec::new();
        for (key, _) in entries {
            match name(key) {
                Ok(key) => keys.push(key),
                Err(fault) => faults.add(fault),
            }
        }
        faults.require_unique(&keys, "field", "remove one of them");

        Ok(Fields {
            node,
            what,
            known: Vec::new(),
            required: Vec::new(),
            faults,
        })
    }

    /// Counts a field as known without reading it.
    pub fn allow(&mut self, key: &'static str) {
        self.known.push(key);
    }

    /// `None` if the field is absent or has a fault.
    pub fn optional<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(&'a Node) -> Read<T>,
    ) -> Option<T> {
        self.allow(key);
        let value = self.node.get(key)?;
        self.faults.ok_or_add(read(value))
    }

    pub fn or<T>(
        &mut self,
        key: &'static str,
        default: T,
        read: impl FnOnce(&'a Node) -> Read<T>,
    ) -> T {
        self.optional(key, read).unwrap_or(default)
    }

    pub fn or_default<T: Default>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(&'a Node) -> Read<T>,
    ) -> T {
        self.optional(key, read).unwrap_or_default()
    }

    /// `example` is a value for the help to show if the field is absent.
    pub fn required<T>(
        &mut self,
        key: &'static str,
        example: &'static str,
        read: impl FnOnce(&'a Node) -> Read<T>,
    ) -> Option<T> {
        self.required.push(RequiredField { key, example });
        self.optional(key, read)
    }

    /// A field that holds `{ "name": value }`. `read` reads each value.
    pub fn table<T>(&mut self, key: &'static str, read: impl Fn(&Node) -> Read<T>) -> Table<T> {
        let faults = self.faults;
        self.or_default(key, |node| table(node, faults, read))
    }

    /// Reports that `key` cannot go with another field.
    pub fn refuse(&self, key: &str, message: &str, help: &str) {
        let place = self.node.get(key).unwrap_or(self.node);
        let fault = Diagnostic::at(&place.span, message).help(help);
        self.faults.add(fault);
    }

    /// Gives the known keys that the unknown ones seem to be slips for.
    fn report_unknown(&self) -> Vec<&'static str> {
        let mut misspelt = Vec::new();
        for (key, _) in self.node.entries().unwrap_or_default() {
            let Some(name) = key.name() else {
                continue;
            };
            if self.known.contains(&name) {
                continue;
            }

            let message = format!("unknown field `{name}` in {}", self.what);
            let fault = Diagnostic::at(&key.span, message).suggest(name, &self.known, "");
            self.faults.add(fault);
            if let Some(meant) = closest(name, &self.known) {
                misspelt.push(*meant);
            }
        }
        misspelt
    }

    /// A field that is only misspelt has been reported already.
    fn report_missing(&self, misspelt: &[&str]) {
        for RequiredField { key, example } in &self.required {
            if self.node.has(key) || misspelt.contains(key) {
                continue;
            }
            let message = format!("{} needs the field `{key}`", self.what);
            let help = format!("add `{key}: {example}`");
            let fault = Diagnostic::at(&self.node.span, message).help(help);
            self.faults.add(fault);
        }
    }
}

impl Drop for Fields<'_> {
    fn drop(&mut self) {
        let misspelt = self.report_unknown();
        self.report_missing(&misspelt);
    }
}
