//! Edits of the `passes` list: adding, moving, copying and removing a pass, and replacing its shader.

use std::cmp::Reverse;
use std::sync::Arc;

use super::splice::{Brackets, Item};
use super::{Edited, entries, gone, is_variation};
use crate::files::{Diagnostic, TextFile};
use crate::preset::parse::parse;
use crate::preset::quote;
use crate::preset::syntax::Node;

/// The tables that can declare the target that has a pass's name.
const TARGET_TABLES: [&str; 2] = ["targets", "ping_pong"];
/// The tables of a pass whose keys are variables of its shader.
const VARIABLE_TABLES: [&str; 2] = ["inputs", "samplers"];

/// The `passes` field of a file.
struct PassList<'a> {
    node: &'a Node,
    passes: &'a [Node],
}

impl<'a> PassList<'a> {
    fn of(root: &'a Node) -> Result<PassList<'a>, Diagnostic> {
        if let Some(node) = root.get("passes")
            && let Some(passes) = node.items()
        {
            return Ok(PassList { node, passes });
        }
        Err(gone(root, "passes"))
    }

    fn index_of(&self, name: &str) -> Result<usize, Diagnostic> {
        self.passes
            .iter()
            .position(|pass| name_in(pass, "name") == Some(name))
            .ok_or_else(|| gone(self.node, name))
    }

    /// Where a pass goes to stand before `next`. `None` is the end of the list.
    fn index_before(&self, next: Option<&str>) -> Result<usize, Diagnostic> {
        match next {
            Some(next) => self.index_of(next),
            None => Ok(self.passes.len()),
        }
    }

    fn with_inserted(&self, index: usize, pass: String) -> Arc<TextFile> {
        let mut brackets = Brackets::of(self.node);
        brackets.insert(index, Item::new(pass));
        brackets.finish()
    }
}

fn name_in<'a>(node: &'a Node, key: &str) -> Option<&'a str> {
    node.get(key)?.name()
}

pub(super) fn find<'a>(root: &'a Node, name: &str) -> Result<&'a Node, Diagnostic> {
    let list = PassList::of(root)?;
    Ok(&list.passes[list.index_of(name)?])
}

/// A variation need not have a `passes` field, so an edit may have to add it first.
fn with_list(root: Node) -> Result<Node, Diagnostic> {
    if is_variation(&root) && !root.has("passes") {
        return parse(&entries::set(&root, "passes", "[]")?);
    }
    Ok(root)
}

/// A variation lists only the passes that it changes, so an edit may have to add its entry first.
pub(super) fn with_entry_for(root: Node, name: &str) -> Result<Node, Diagnostic> {
    if !is_variation(&root) || find(&root, name).is_ok() {
        return Ok(root);
    }
    let root = with_list(root)?;
    let list = PassList::of(&root)?;
    let entry = format!("(name: {})", quote(name));
    parse(&list.with_inserted(list.passes.len(), entry))
}

pub(super) fn add(
    root: Node,
    name: &str,
    shader: &str,
    more_fields: &str,
    before: Option<&str>,
) -> Edited {
    let root = with_list(root)?;
    let list = PassList::of(&root)?;

    let mut fields = vec![
        format!("name: {}", quote(name)),
        format!("shader: {}", quote(shader)),
    ];
    if !more_fields.is_empty() {
        fields.push(more_fields.to_owned());
    }

    // A variation's list lacks the base's passes, so there a field gives the place.
    let index = if is_variation(&root)
        && let Some(next) = before
    {
        fields.push(format!("before: {}", quote(next)));
        list.passes.len()
    } else {
        list.index_before(before)?
    };
    Ok(list.with_inserted(index, format!("({})", fields.join(", "))))
}

pub(super) fn declare_pair(file: &Arc<TextFile>, name: &str) -> Edited {
    entries::set_in_table(&parse(file)?, "ping_pong", name, "()")
}

pub(super) fn move_before(root: &Node, name: &str, next: Option<&str>) -> Edited {
    let list = PassList::of(root)?;
    let from = list.index_of(name)?;
    let before = list.index_before(next)?;

    let mut brackets = Brackets::of(list.node);
    brackets.move_item(from, before);
    Ok(brackets.finish())
}

pub(super) fn duplicate(root: &Node, original: &str, name: &str) -> Edited {
    let list = PassList::of(root)?;
    let index = list.index_of(original)?;
    let pass = &list.passes[index];
    let copied = list.with_inserted(index + 1, renamed_text(pass, original, name));

    // A pass that writes the target of its own name needs a target like that one.
    if writes_own_target(pass) {
        for table in TARGET_TABLES {
            if let Some(targets) = root.get(table)
                && let Some(target) = targets.get(original)
            {
                return entries::set_in_table(&parse(&copied)?, table, name, target.span.text());
            }
        }
    }
    Ok(copied)
}

fn writes_own_target(pass: &Node) -> bool {
    !pass.has("output")
}

/// The text of a pass under a new name.
fn renamed_text(pass: &Node, old_name: &str, new_name: &str) -> String {
    let mut mentions: Vec<&Node> = Vec::new();
    if let Some(name) = pass.get("name") {
        mentions.push(name);
    }
    // A pass that feeds on its own output must do so under its new name.
    if writes_own_target(pass)
        && let Some(inputs) = pass.get("inputs").and_then(Node::entries)
    {
        mentions.extend(inputs.iter().map(|(_, resource)| resource));
    }
    mentions.retain(|node| node.name() == Some(old_name));

    // From the last to the first, so that no replacement moves a later one.
    mentions.sort_by_key(|node| Reverse(node.span.range.start));
    let mut text = pass.span.text().to_owned();
    for mention in mentions {
        let start = mention.span.range.start - pass.span.range.start;
        let end = start + mention.span.range.len();
        text.replace_range(start..end, &quote(new_name));
    }
    text
}

pub(super) fn remove(root: &Node, name: &str) -> Edited {
    let list = PassList::of(root)?;
    let mut brackets = Brackets::of(list.node);
    brackets.remove(list.index_of(name)?);

    let file = stop_displaying(brackets.finish(), name)?;
    remove_unused_target(file, name)
}

fn stop_displaying(file: Arc<TextFile>, name: &str) -> Edited {
    let root = parse(&file)?;
    if name_in(&root, "display") == Some(name)
        && let Some(removed) = entries::remove(&root, "display")
    {
        return Ok(removed);
    }
    Ok(file)
}

/// A pass's own target goes with it, if the declaration is the last mention of it.
fn remove_unused_target(file: Arc<TextFile>, name: &str) -> Edited {
    let root = parse(&file)?;
    let mentions = file.text.matches(&quote(name)).count();
    if mentions != 1 {
        return Ok(file);
    }

    for table in TARGET_TABLES {
        if let Some(targets) = root.get(table)
            && let Some(removed) = entries::remove_uncommented(targets, name)
        {
            return Ok(removed);
        }
    }
    Ok(file)
}

pub(super) fn replace_shader(
    root: &Node,
    name: &str,
    shader: &str,
    variables: &[String],
) -> Edited {
    let mut file = entries::set(find(root, name)?, "shader", &quote(shader))?;
    loop {
        let root = parse(&file)?;
        match remove_one_leftover(find(&root, name)?, variables) {
            Some(shorter) => file = shorter,
            None => return Ok(file),
        }
    }
}

/// Removes one thing that only the old shader needed. `None` once there is no more.
fn remove_one_leftover(pass: &Node, variables: &[String]) -> Option<Arc<TextFile>> {
    if pass.has("include") {
        return entries::remove(pass, "include");
    }

    for table in VARIABLE_TABLES {
        let Some(table) = pass.get(table) else {
            continue;
        };
        for (key, _) in table.entries().unwrap_or_default() {
            if let Some(key) = key.name()
                && !variables.iter().any(|variable| variable == key)
            {
                return entries::remove(table, key);
            }
        }
    }
    None
}
