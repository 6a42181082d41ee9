//! Changes to a pipeline file, made by rewriting only the spans that they concern.
//!
//! An edit names things and never positions, so it can be replayed on a file that has changed.

use std::sync::Arc;

use super::parse::parse;
use super::splice::{Brackets, Item, comments_in};
use super::syntax::Node;
use super::{Value, quote};
use crate::files::{Diagnostic, TextFile};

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
    SetInLook {
        look: String,
        key: String,
        value: Value,
    },
    ChooseLook(Option<String>),
    RemoveShared {
        name: String,
    },
    /// Gives a pass a shader that needs no `include` and has only these variables.
    ReplaceShader {
        pass: String,
        shader: String,
        variables: Vec<String>,
    },
    /// Switches the file of a texture or a mesh.
    SetFile {
        resource: String,
        file: String,
    },
}

type Edited = Result<Arc<TextFile>, Diagnostic>;

impl Edit {
    pub fn apply(&self, file: &Arc<TextFile>) -> Edited {
        let root = self.with_room(parse(file)?)?;
        let is_variation = root.get("base").is_some();
        match self {
            Edit::SetInLook { look, key, value } => match root.get("looks") {
                Some(looks) => set_in_table(looks, look, key, &value.to_string()),
                None => set_in_table(
                    &root,
                    "looks",
                    look,
                    &format!("{{ {}: {value} }}", quote(key)),
                ),
            },
            Edit::ChooseLook(Some(look)) => set(&root, "look", &quote(look)),
            Edit::ChooseLook(None) => Ok(remove(&root, "look").unwrap_or_else(|| file.clone())),
            Edit::RemoveShared { name } => Ok(root
                .get("params")
                .and_then(|params| remove(params, name))
                .unwrap_or_else(|| file.clone())),
            // Without a setting of its own, a variation would have its base's.
            Edit::ResetParam {
                owner,
                name,
                default,
            } if is_variation => {
                set_in_table(holder(&root, owner)?, "params", name, &default.to_string())
            }
            Edit::SetParam { owner, name, value } => {
                set_in_table(holder(&root, owner)?, "params", name, &value.to_string())
            }
            Edit::ResetParam {
                owner,
                name,
                default,
            } => {
                let holder = holder(&root, owner)?;
                let Some(params) = holder
                    .get("params")
                    .filter(|params| params.get(name).is_some())
                else {
                    return Ok(file.clone());
                };
                let is_last = params.entries().is_some_and(|entries| entries.len() == 1);
                let whole_field = is_last
                    .then(|| remove_uncommented(holder, "params"))
                    .flatten();
                match whole_field
                    .or_else(|| remove_uncommented(params, name))
                    .filter(|_| *owner != Owner::Shared)
                {
                    Some(edited) => Ok(edited),
                    None => set_in_table(holder, "params", name, &default.to_string()),
                }
            }
            Edit::SetEnabled { pass, enabled } => {
                let pass = find_pass(&root, pass)?.1;
                let removed = (*enabled && !is_variation)
                    .then(|| remove_uncommented(pass, "enabled"))
                    .flatten();
                removed.map_or_else(|| set(pass, "enabled", &enabled.to_string()), Ok)
            }
            Edit::MovePass { pass, before } => {
                let (from, to) = (
                    find_pass(&root, pass)?.0,
                    position(&root, before.as_deref())?,
                );
                let mut list = Brackets::of(passes(&root)?);
                let item = list.items.remove(from);
                list.items.insert(if to > from { to - 1 } else { to }, item);
                Ok(with_text(&root, list.finish()))
            }
            Edit::AddPass {
                name,
                shader,
                fields,
                pair,
                before,
            } => {
                let place = before
                    .as_ref()
                    .filter(|_| is_variation)
                    .map(|next| format!("before: {}", quote(next)));
                let more: String = [fields]
                    .into_iter()
                    .chain(&place)
                    .filter(|field| !field.is_empty())
                    .flat_map(|field| [", ", field])
                    .collect();
                let text = format!("(name: {}, shader: {}{more})", quote(name), quote(shader));
                let mut list = Brackets::of(passes(&root)?);
                list.insert(
                    position(&root, before.as_deref().filter(|_| !is_variation))?,
                    Item::new(text),
                );
                let added = with_text(&root, list.finish());
                if *pair {
                    set_in_table(&parse(&added)?, "ping_pong", name, "()")
                } else {
                    Ok(added)
                }
            }
            Edit::DuplicatePass { pass, name } => duplicate(&root, pass, name),
            Edit::ReplaceShader {
                pass,
                shader,
                variables,
            } => replace_shader(&root, pass, shader, variables),
            Edit::RemovePass { pass } => remove_pass(&root, pass),
            Edit::SetFile { resource, file } => {
                let declared = ["textures", "meshes"]
                    .iter()
                    .find_map(|table| root.get(table)?.get(resource));
                set(
                    declared.ok_or_else(|| gone(&root, resource))?,
                    "file",
                    &quote(file),
                )
            }
        }
    }

    /// A variation lists only the passes that it changes, so an edit may have to add its entry first.
    fn with_room(&self, mut root: Node) -> Result<Node, Diagnostic> {
        let pass = match self {
            _ if root.get("base").is_none() => return Ok(root),
            Edit::SetParam {
                owner: Owner::Pass(pass),
                ..
            }
            | Edit::ResetParam {
                owner: Owner::Pass(pass),
                ..
            }
            | Edit::SetEnabled { pass, .. } => Some(pass),
            Edit::AddPass { .. } => None,
            _ => return Ok(root),
        };
        if root.get("passes").is_none() {
            root = parse(&set(&root, "passes", "[]")?)?;
        }
        let Some(missing) = pass.filter(|pass| find_pass(&root, pass).is_err()) else {
            return Ok(root);
        };
        let mut list = Brackets::of(passes(&root)?);
        list.push(format!("(name: {})", quote(missing)));
        parse(&with_text(&root, list.finish()))
    }

    /// Whether the two edits set the same value, so that only the later one matters.
    pub fn replaces(&self, earlier: &Edit) -> bool {
        match (self, earlier) {
            (
                Edit::SetParam { owner, name, .. },
                Edit::SetParam {
                    owner: o, name: n, ..
                },
            ) => (owner, name) == (o, n),
            (
                Edit::SetInLook { look, key, .. },
                Edit::SetInLook {
                    look: l, key: k, ..
                },
            ) => (look, key) == (l, k),
            _ => false,
        }
    }

    /// Whether the value that this edit sets differs between two versions of a file.
    pub fn is_overtaken(&self, old: &Arc<TextFile>, new: &Arc<TextFile>) -> bool {
        let written = |file: &Arc<TextFile>| {
            let root = parse(file).ok()?;
            let node = match self {
                Edit::SetParam { owner, name, .. } | Edit::ResetParam { owner, name, .. } => {
                    holder(&root, owner).ok()?.get("params")?.get(name)
                }
                Edit::SetEnabled { pass, .. } => find_pass(&root, pass).ok()?.1.get("enabled"),
                Edit::SetInLook { look, key, .. } => root.get("looks")?.get(look)?.get(key),
                _ => None,
            };
            Value::read(node?).ok()
        };
        written(old) != written(new)
    }
}

fn duplicate(root: &Node, original: &str, name: &str) -> Edited {
    let (index, pass) = find_pass(root, original)?;
    // A pass that feeds on its own output must do so under its new name.
    let inputs = pass
        .get("inputs")
        .and_then(Node::entries)
        .filter(|_| pass.get("output").is_none())
        .unwrap_or(&[]);
    let mentions = inputs
        .iter()
        .map(|(_, source)| source)
        .chain(pass.get("name"))
        .filter(|node| node.name() == Some(original));
    let mut ranges: Vec<_> = mentions
        .map(|node| {
            node.span.range.start - pass.span.range.start
                ..node.span.range.end - pass.span.range.start
        })
        .collect();
    ranges.sort_by_key(|range| std::cmp::Reverse(range.start));
    let mut text = pass.span.text().to_owned();
    ranges
        .into_iter()
        .for_each(|range| text.replace_range(range, &quote(name)));
    let mut list = Brackets::of(passes(root)?);
    list.insert(index + 1, Item::new(text));
    let copied = with_text(root, list.finish());
    // A pass that writes the target of its own name needs a target like that one.
    let declared = ["targets", "ping_pong"]
        .into_iter()
        .find_map(|table| Some((table, root.get(table)?.get(original)?)));
    match declared.filter(|_| pass.get("output").is_none()) {
        Some((table, target)) => set_in_table(&parse(&copied)?, table, name, target.span.text()),
        None => Ok(copied),
    }
}

fn replace_shader(root: &Node, name: &str, shader: &str, variables: &[String]) -> Edited {
    let mut file = set(find_pass(root, name)?.1, "shader", &quote(shader))?;
    loop {
        let root = parse(&file)?;
        let pass = find_pass(&root, name)?.1;
        let unused = |table: &Node| {
            remove(
                table,
                table
                    .entries()?
                    .iter()
                    .filter_map(|(key, _)| key.name())
                    .find(|key| !variables.iter().any(|used| used == key))?,
            )
        };
        match remove(pass, "include").or_else(|| {
            ["inputs", "samplers"]
                .into_iter()
                .find_map(|table| unused(pass.get(table)?))
        }) {
            Some(shorter) => file = shorter,
            None => return Ok(file),
        }
    }
}

fn remove_pass(root: &Node, name: &str) -> Edited {
    let mut list = Brackets::of(passes(root)?);
    list.remove(find_pass(root, name)?.0);
    let removed = with_text(root, list.finish());
    let root = parse(&removed)?;
    let is_displayed = root.get("display").and_then(Node::name) == Some(name);
    let removed = is_displayed
        .then(|| remove(&root, "display"))
        .flatten()
        .unwrap_or(removed);
    // Its own target goes too, if the declaration is the last mention of it.
    let root = parse(&removed)?;
    let tables = ["targets", "ping_pong"]
        .into_iter()
        .filter(|_| removed.text.matches(&quote(name)).count() == 1);
    Ok(tables
        .filter_map(|table| remove_uncommented(root.get(table)?, name))
        .next()
        .unwrap_or(removed))
}

fn with_text(node: &Node, text: String) -> Arc<TextFile> {
    node.span.file.with_text(text)
}

fn gone(root: &Node, name: &str) -> Diagnostic {
    Diagnostic::in_file(
        &root.span.file.path,
        format!("the file no longer has `{name}`"),
    )
}

fn passes(root: &Node) -> Result<&Node, Diagnostic> {
    root.get("passes")
        .filter(|list| list.items().is_some())
        .ok_or_else(|| gone(root, "passes"))
}

fn find_pass<'a>(root: &'a Node, name: &str) -> Result<(usize, &'a Node), Diagnostic> {
    let mut items = passes(root)?.items().unwrap_or(&[]).iter().enumerate();
    items
        .find(|(_, pass)| pass.get("name").and_then(Node::name) == Some(name))
        .ok_or_else(|| gone(root, name))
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
        text.replace_range(
            old.span.range.clone(),
            &(comments_in(old.span.text()) + value),
        );
        return Ok(with_text(container, text));
    }
    let entries = container
        .entries()
        .ok_or_else(|| Diagnostic::at(&container.span, "expected fields or a map here"))?;
    // The list of passes is the long part of a file, and reads best at its end.
    let index = entries
        .iter()
        .position(|(key, _)| key.name() == Some("passes"));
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

/// Removes an entry, and gives the comments that were in it or with it.
fn take_entry<'a>(container: &'a Node, key: &str) -> Option<(Brackets<'a>, usize, String)> {
    let index = container
        .entries()?
        .iter()
        .position(|(name, _)| name.name() == Some(key))?;
    let mut brackets = Brackets::of(container);
    let item = brackets.remove(index);
    Some((
        brackets,
        index,
        item.outer_comments() + &comments_in(&item.text),
    ))
}

/// Removes an entry, and leaves its comments where it stood.
fn remove(container: &Node, key: &str) -> Option<Arc<TextFile>> {
    let (mut brackets, index, comments) = take_entry(container, key)?;
    brackets.leave_comments(index, &comments);
    Some(with_text(container, brackets.finish()))
}

/// Removes an entry, unless it has comments, which would lose their subject.
fn remove_uncommented(container: &Node, key: &str) -> Option<Arc<TextFile>> {
    let (brackets, _, comments) = take_entry(container, key)?;
    comments
        .is_empty()
        .then(|| with_text(container, brackets.finish()))
}
