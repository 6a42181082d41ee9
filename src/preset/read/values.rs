//! Readers of single values. Each is named for what it expects, and says how to write that.

use std::ops::RangeInclusive;

use super::Read;
use super::fields::Faults;
use crate::files::{Diagnostic, Spanned};
use crate::preset::syntax::{Kind, Node};
use crate::preset::{FileRef, Keyword, MAX_SIDE, Name, Settings, Table, Value};

pub(super) fn text(node: &Node) -> Read<String> {
    match node.name() {
        Some(text) => Ok(text.to_owned()),
        None => Err(node.expected("a string", "put it in double quotes")),
    }
}

pub(super) fn name(node: &Node) -> Read<Name> {
    let name = text(node)?;
    if name.trim().is_empty() {
        return Err(Diagnostic::at(&node.span, "this string is empty").help("write a name in it"));
    }
    Ok(node.span.wrap(name))
}

pub(super) fn file(node: &Node) -> Read<FileRef> {
    name(node).map(FileRef)
}

pub(super) fn switch(node: &Node) -> Read<bool> {
    if let Kind::Bool(on) = node.kind {
        return Ok(on);
    }
    let fault = |help: &str| node.expected("true or false", help);
    let meant = match node.span.text().to_lowercase().as_str() {
        "true" | "yes" | "on" | "1" | r#""true""# => "true",
        "false" | "no" | "off" | "0" | r#""false""# => "false",
        _ => return Err(fault("write `true` or `false`, without quotes")),
    };
    Err(fault(&format!("write `{meant}`")).replace_with(meant))
}

pub(super) fn number(node: &Node, range: RangeInclusive<f64>) -> Read<f64> {
    if let Kind::Text(text) = &node.kind
        && text.parse::<f64>().is_ok_and(f64::is_finite)
    {
        let help = format!("write `{text}`, without quotes");
        return Err(node.expected("a number", &help).replace_with(text));
    }

    let help = format!("write a number from {} to {}", range.start(), range.end());
    let Kind::Number(number) = node.kind else {
        return Err(node.expected("a number", &help));
    };
    if !range.contains(&number) {
        let message = format!("{} is out of range", node.span.text());
        return Err(Diagnostic::at(&node.span, message).help(help));
    }
    Ok(number)
}

pub(super) fn whole(node: &Node, range: RangeInclusive<u32>) -> Read<u32> {
    let (least, most) = range.into_inner();
    let number = number(node, f64::from(least)..=f64::from(most))?;
    if number.fract() != 0.0 {
        let help = format!("write {}", number.round());
        return Err(Diagnostic::at(&node.span, "expected a whole number").help(help));
    }
    Ok(number as u32)
}

/// A width or a height, in texels.
pub(super) fn side(node: &Node) -> Read<u32> {
    whole(node, 1..=MAX_SIDE)
}

pub(super) fn keyword<K: Keyword>(node: &Node) -> Read<K> {
    let written = node.name().unwrap_or_else(|| node.span.text());
    if let Some((_, keyword)) = K::ALL.iter().find(|(word, _)| *word == written) {
        return Ok(*keyword);
    }
    Err(
        Diagnostic::at(&node.span, format!("unknown value `{written}`")).suggest(
            written,
            K::ALL.iter().map(|(word, _)| word),
            "",
        ),
    )
}

/// A parameter's value.
pub(super) fn setting(node: &Node) -> Read<Spanned<Value>> {
    Ok(node.span.wrap(Value::read(node)?))
}

pub(super) fn settings(node: &Node, faults: &Faults) -> Read<Settings> {
    table(node, faults, setting)
}

pub(super) fn list<T>(node: &Node, read: impl Fn(&Node) -> Read<T>) -> Read<Vec<T>> {
    match node.items() {
        Some(items) => items.iter().map(read).collect(),
        None => Err(node.expected("a list", "write [first, second]")),
    }
}

/// A list, or one item standing for a list of one.
pub(super) fn one_or_more<T>(node: &Node, read: impl Fn(&Node) -> Read<T>) -> Read<Vec<T>> {
    node.items_or_itself().iter().map(read).collect()
}

pub(super) fn array<T, const N: usize>(
    node: &Node,
    example: &str,
    read: impl Fn(&Node) -> Read<T>,
) -> Read<[T; N]> {
    let what = format!("{N} values");
    let help = format!("write {example}");
    let Some(items) = node.items() else {
        return Err(node.expected(&what, &help));
    };

    let values: Vec<T> = items.iter().map(read).collect::<Read<_>>()?;
    values
        .try_into()
        .map_err(|_| Diagnostic::at(&node.span, format!("expected {what}")).help(help))
}

/// Reads `{ "name": value }`, leaving out the entries that fail.
pub(super) fn table<T>(
    node: &Node,
    faults: &Faults,
    read: impl Fn(&Node) -> Read<T>,
) -> Read<Table<T>> {
    let Some(entries) = node.entries() else {
        return Err(node.expected("a map", r#"write { "name": value }"#));
    };

    let mut table = Table::new();
    for (key, value) in entries {
        let key = faults.ok_or_add(name(key));
        let value = faults.ok_or_add(read(value));
        if let Some(key) = key
            && let Some(value) = value
        {
            table.push((key, value));
        }
    }

    let keys = table.iter().map(|(key, _)| key);
    faults.require_unique(keys, "name", "remove or rename one of them");
    Ok(table)
}
