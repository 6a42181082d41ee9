//! Sets and removes one key of a `( … )` or a `{ … }`. No comment is lost.

use std::sync::Arc;

use super::Edited;
use super::comments::comments_in;
use super::splice::{Brackets, Item};
use crate::files::{Diagnostic, TextFile};
use crate::preset::quote;
use crate::preset::syntax::Node;

/// The RON for a map with one entry.
pub(super) fn map_of(key: &str, value: &str) -> String {
    format!("{{ {}: {value} }}", quote(key))
}

/// `value` is RON.
pub(super) fn set(container: &Node, key: &str, value: &str) -> Edited {
    match container.get(key) {
        Some(old) => Ok(replace(old, value)),
        None => add(container, key, value),
    }
}

/// Sets `key` in the map `table`, adding the map if there is none.
pub(super) fn set_in_table(holder: &Node, table: &str, key: &str, value: &str) -> Edited {
    match holder.get(table) {
        Some(map) => set(map, key, value),
        None => add(holder, table, &map_of(key, value)),
    }
}

/// Comments inside the old value come to stand before the new one.
fn replace(old: &Node, value: &str) -> Arc<TextFile> {
    let replacement = comments_in(old.span.text()) + value;
    let mut text = old.span.file.text.clone();
    text.replace_range(old.span.range.clone(), &replacement);
    old.span.file.with_text(text)
}

fn add(container: &Node, key: &str, value: &str) -> Edited {
    let Some(entries) = container.entries() else {
        let message = "expected fields or a map here";
        return Err(Diagnostic::at(&container.span, message));
    };

    let is_map = container.span.text().ends_with('}');
    let key = if is_map { quote(key) } else { key.to_owned() };
    // The list of passes is the long part of a file, and reads best at its end.
    let index = container.index_of("passes").unwrap_or(entries.len());

    let mut brackets = Brackets::of(container);
    brackets.insert(index, Item::new(format!("{key}: {value}")));
    Ok(brackets.finish())
}

/// Removes an entry, and leaves its comments where it stood. `None` if there is no such entry.
pub(super) fn remove(container: &Node, key: &str) -> Option<Arc<TextFile>> {
    let index = container.index_of(key)?;
    let mut brackets = Brackets::of(container);
    let removed = brackets.remove(index);
    brackets.leave_comments(index, &removed.comments());
    Some(brackets.finish())
}

/// Removes an entry, unless it has comments, which would lose their subject.
pub(super) fn remove_uncommented(container: &Node, key: &str) -> Option<Arc<TextFile>> {
    let index = container.index_of(key)?;
    let mut brackets = Brackets::of(container);
    let removed = brackets.remove(index);
    if !removed.comments().is_empty() {
        return None;
    }
    Some(brackets.finish())
}
