//! Changes to a pipeline file, made by rewriting only the spans that they concern.
//!
//! An [`Edit`] names things and never positions, so it can be replayed on a file that has changed.
//!
//! `settings.rs` and `passes.rs` know where things stand in a pipeline file. They work through
//! `entries.rs`, which sets and removes keys, and `splice.rs`, which rewrites one pair of brackets. Each
//! change gives a new file, and the next step parses that again, so no step uses a stale span.
//!
//! Nothing here formats a file, or checks that the result is a valid pipeline.

mod comments;
mod entries;
mod passes;
mod settings;
mod splice;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::Value;
use super::parse::parse;
use super::syntax::Node;
use crate::files::{Diagnostic, TextFile};
pub(crate) use comments::line_end;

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
    /// `fields` is further RON for the pass, such as `repeat: 2`. `pair` declares its target as a pair.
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
        let root = parse(file)?;
        match self {
            Edit::SetParam { owner, name, value } => settings::set_param(root, owner, name, value),
            Edit::ResetParam {
                owner,
                name,
                default,
            } => settings::reset_param(root, owner, name, default),
            Edit::RemoveShared { name } => Ok(settings::remove_shared(&root, name)),
            Edit::SetEnabled { pass, enabled } => settings::set_enabled(root, pass, *enabled),
            Edit::SetInLook { look, key, value } => settings::set_in_look(&root, look, key, value),
            Edit::ChooseLook(look) => settings::choose_look(&root, look.as_deref()),
            Edit::SetFile { resource, file } => settings::set_file(&root, resource, file),
            Edit::AddPass {
                name,
                shader,
                fields,
                pair,
                before,
            } => {
                let added = passes::add(root, name, shader, fields, before.as_deref())?;
                if *pair {
                    passes::declare_pair(&added, name)
                } else {
                    Ok(added)
                }
            }
            Edit::MovePass { pass, before } => passes::move_before(&root, pass, before.as_deref()),
            Edit::DuplicatePass { pass, name } => passes::duplicate(&root, pass, name),
            Edit::RemovePass { pass } => passes::remove(&root, pass),
            Edit::ReplaceShader {
                pass,
                shader,
                variables,
            } => passes::replace_shader(&root, pass, shader, variables),
        }
    }

    /// Whether the two edits set the same value, so that only the later one matters.
    pub fn replaces(&self, earlier: &Edit) -> bool {
        match (self, earlier) {
            (
                Edit::SetParam { owner, name, .. },
                Edit::SetParam {
                    owner: earlier_owner,
                    name: earlier_name,
                    ..
                },
            ) => owner == earlier_owner && name == earlier_name,
            (
                Edit::SetInLook { look, key, .. },
                Edit::SetInLook {
                    look: earlier_look,
                    key: earlier_key,
                    ..
                },
            ) => look == earlier_look && key == earlier_key,
            _ => false,
        }
    }

    /// Whether the value that this edit sets differs between two versions of a file.
    pub fn is_overtaken(&self, old: &Arc<TextFile>, new: &Arc<TextFile>) -> bool {
        self.value_in(old) != self.value_in(new)
    }

    /// What a file has at the place that this edit sets.
    fn value_in(&self, file: &Arc<TextFile>) -> Option<Value> {
        let root = parse(file).ok()?;
        let node = match self {
            Edit::SetParam { owner, name, .. } | Edit::ResetParam { owner, name, .. } => {
                let owner = settings::find_owner(&root, owner).ok()?;
                owner.get("params")?.get(name)?
            }
            Edit::SetEnabled { pass, .. } => passes::find(&root, pass).ok()?.get("enabled")?,
            Edit::SetInLook { look, key, .. } => root.get("looks")?.get(look)?.get(key)?,
            _ => return None,
        };
        Value::read(node).ok()
    }
}

fn is_variation(root: &Node) -> bool {
    root.has("base")
}

fn unchanged(root: &Node) -> Arc<TextFile> {
    root.span.file.clone()
}

fn gone(node: &Node, name: &str) -> Diagnostic {
    let message = format!("the file no longer has `{name}`");
    Diagnostic::in_file(&node.span.file.path, message)
}
