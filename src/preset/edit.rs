//! Changes to a pipeline file, made by rewriting only the spans that they concern.
//!
//! An edit names things and never positions, so it can be replayed on a file that has changed.

use std::sync::Arc;

use super::Value;
use super::splice::{Brackets, Item, comments_in};
use super::syntax::{self, Node};
use crate::source::{Diagnostic, SourceFile};

/// Whose `params` a value stands in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Shared,
    Pass(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    SetParam {
        owner: Owner,
        name: String,
        value: Value,
    },
    /// Removes the setting, or sets `default` where removing it would lose a comment or the sharing.
    ResetParam {
        owner: Owner,
        name: String,
        default: Value,
    },
    SetEnabled {
        pass: String,
        enabled: bool,
    },
    /// `before: None` is the end of the list.
    MovePass {
        pass: String,
        before: Option<String>,
    },
    /// `fields` is further RON for the pass, such as `repeat: 2`.
    AddPass {
        name: String,
        shader: String,
        fields: String,
        pair: bool,
        before: Option<String>,
    },
    DuplicatePass {
        pass: String,
        name: String,
    },
    /// The pass's comments go with it.
    RemovePass {
        pass: String,
    },
    /// Switches the file of a texture or a mesh.
    SetFile {
        resource: String,
        file: String,
    },
}

type Edited = Result<Arc<SourceFile>, Diagnostic>;

/// A RON string.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

impl Edit {
    pub fn apply(&self, file: &Arc<SourceFile>) -> Edited {
        let root = syntax::parse(file)?;
        match self {
            Edit::SetParam { owner, name, value } => {
                set_in_table(holder(&root, owner)?, "params", name, &value.to_string())
            }
            Edit::ResetParam { owner, name, default } => {
                let holder = holder(&root, owner)?;
                let Some(params) = holder.get("params").filter(|params| params.get(name).is_some()) else {
                    return Ok(file.clone());
                };
                let is_last = params.entries().is_some_and(|entries| entries.len() == 1);
                let whole_field = is_last.then(|| remove_uncommented(holder, "params")).flatten();
                match whole_field.or_else(|| remove_uncommented(params, name)).filter(|_| *owner != Owner::Shared) {
                    Some(edited) => Ok(edited),
                    None => set_in_table(holder, "params", name, &default.to_string()),
                }
            }
            Edit::SetEnabled { pass, enabled } => {
                let pass = find_pass(&root, pass)?.1;
                let removed = enabled.then(|| remove_uncommented(pass, "enabled")).flatten();
                removed.map_or_else(|| set(pass, "enabled", &enabled.to_string()), Ok)
            }
            Edit::MovePass { pass, before } => {
                let (from, to) = (find_pass(&root, pass)?.0, position(&root, before.as_deref())?);
                let mut list = Brackets::of(passes(&root)?);
                let item = list.items.remove(from);
                list.items.insert(if to > from { to - 1 } else { to }, item);
                Ok(with_text(&root, list.finish()))
            }
            Edit::AddPass { name, shader, fields, pair, before } => {
                let separator = if fields.is_empty() { "" } else { ", " };
                let text = format!("(name: {}, shader: {}{separator}{fields})", quote(name), quote(shader));
                let mut list = Brackets::of(passes(&root)?);
                list.insert(position(&root, before.as_deref())?, Item::new(text));
                let added = with_text(&root, list.finish());
                if *pair { set_in_table(&syntax::parse(&added)?, "ping_pong", name, "()") } else { Ok(added) }
            }
            Edit::DuplicatePass { pass, name } => duplicate(&root, pass, name),
            Edit::RemovePass { pass } => remove_pass(&root, pass),
            Edit::SetFile { resource, file } => {
                let declared = ["textures", "meshes"].iter().find_map(|table| root.get(table)?.get(resource));
                set(declared.ok_or_else(|| gone(&root, resource))?, "file", &quote(file))
            }
        }
    }
}

fn duplicate(root: &Node, original: &str, name: &str) -> Edited {
    let (index, pass) = find_pass(root, original)?;
    let old_name = pass.get("name").ok_or_else(|| gone(root, original))?.span.range.clone();
    let mut text = pass.span.text().to_owned();
    text.replace_range(old_name.start - pass.span.range.start..old_name.end - pass.span.range.start, &quote(name));
    let mut list = Brackets::of(passes(root)?);
    list.insert(index + 1, Item::new(text));
    let copied = with_text(root, list.finish());
    // A pass that writes the target of its own name needs a target like that one.
    let declared =
        ["targets", "ping_pong"].into_iter().find_map(|table| Some((table, root.get(table)?.get(original)?)));
    match declared.filter(|_| pass.get("output").is_none()) {
        Some((table, target)) => set_in_table(&syntax::parse(&copied)?, table, name, target.span.text()),
        None => Ok(copied),
    }
}

fn remove_pass(root: &Node, name: &str) -> Edited {
    let mut list = Brackets::of(passes(root)?);
    list.remove(find_pass(root, name)?.0);
    let removed = with_text(root, list.finish());
    let root = syntax::parse(&removed)?;
    let displayed = root.get("display").and_then(Node::name) == Some(name);
    Ok(displayed.then(|| remove_uncommented(&root, "display")).flatten().unwrap_or(removed))
}

fn with_text(node: &Node, text: String) -> Arc<SourceFile> {
    node.span.file.with_text(text)
}

fn gone(root: &Node, name: &str) -> Diagnostic {
    Diagnostic::in_file(&root.span.file.path, format!("the file no longer has `{name}`"))
}

fn passes(root: &Node) -> Result<&Node, Diagnostic> {
    root.get("passes").filter(|list| list.items().is_some()).ok_or_else(|| gone(root, "passes"))
}

fn find_pass<'a>(root: &'a Node, name: &str) -> Result<(usize, &'a Node), Diagnostic> {
    let mut items = passes(root)?.items().unwrap_or(&[]).iter().enumerate();
    items.find(|(_, pass)| pass.get("name").and_then(Node::name) == Some(name)).ok_or_else(|| gone(root, name))
}

fn position(root: &Node, before: Option<&str>) -> Result<usize, Diagnostic> {
    match before {
        Some(name) => Ok(find_pass(root, name)?.0),
        None => Ok(passes(root)?.items().map_or(0, <[Node]>::len)),
    }
}

fn holder<'a>(root: &'a Node, owner: &Owner) -> Result<&'a Node, Diagnostic> {
    match owner {
        Owner::Shared => Ok(root),
        Owner::Pass(name) => Ok(find_pass(root, name)?.1),
    }
}

fn set(container: &Node, key: &str, value: &str) -> Edited {
    if let Some(old) = container.get(key) {
        let mut text = old.span.file.text.clone();
        text.replace_range(old.span.range.clone(), &(comments_in(old.span.text()) + value));
        return Ok(with_text(container, text));
    }
    let entries =
        container.entries().ok_or_else(|| Diagnostic::at(&container.span, "expected fields or a map here"))?;
    // The list of passes is the long part of a file, and reads best at its end.
    let index = entries.iter().position(|(key, _)| key.name() == Some("passes"));
    let mut brackets = Brackets::of(container);
    let entry = match container.span.text().ends_with('}') {
        true => format!("{}: {value}", quote(key)),
        false => format!("{key}: {value}"),
    };
    match index {
        Some(index) => brackets.insert(index, Item::new(entry)),
        None => brackets.push(entry),
    }
    Ok(with_text(container, brackets.finish()))
}

/// Sets `key` in the map `table`, adding the map if there is none.
fn set_in_table(holder: &Node, table: &str, key: &str, value: &str) -> Edited {
    match holder.get(table) {
        Some(map) => set(map, key, value),
        None => set(holder, table, &format!("{{ {}: {value} }}", quote(key))),
    }
}

/// Removes an entry, unless a comment would go with it.
fn remove_uncommented(container: &Node, key: &str) -> Option<Arc<SourceFile>> {
    let index = container.entries()?.iter().position(|(name, _)| name.name() == Some(key))?;
    let mut brackets = Brackets::of(container);
    let item = brackets.remove(index);
    (item.outer_comments().is_empty() && comments_in(&item.text).is_empty())
        .then(|| with_text(container, brackets.finish()))
}
