//! Edits that set one value: a parameter, a pass's switch, a look or a resource's file.

use std::sync::Arc;

use super::entries::{self, map_of};
use super::{Edited, Owner, gone, is_variation, passes, unchanged};
use crate::files::{Diagnostic, TextFile};
use crate::preset::syntax::Node;
use crate::preset::{Value, quote};

/// The tables whose entries have a `file` that the panel can switch.
const FILE_TABLES: [&str; 2] = ["textures", "meshes"];

/// The brackets that hold the owner's `params`.
pub(super) fn find_owner<'a>(root: &'a Node, owner: &Owner) -> Result<&'a Node, Diagnostic> {
    match owner {
        Owner::Shared => Ok(root),
        Owner::Pass(name) => passes::find(root, name),
    }
}

pub(super) fn set_param(mut root: Node, owner: &Owner, name: &str, value: &Value) -> Edited {
    if let Owner::Pass(pass) = owner {
        root = passes::with_entry_for(root, pass)?;
    }
    let holder = find_owner(&root, owner)?;
    entries::set_in_table(holder, "params", name, &value.to_string())
}

pub(super) fn reset_param(root: Node, owner: &Owner, name: &str, default: &Value) -> Edited {
    // Without a setting of its own, a variation would have its base's.
    if is_variation(&root) {
        return set_param(root, owner, name, default);
    }

    let holder = find_owner(&root, owner)?;
    let is_set = holder.get("params").is_some_and(|params| params.has(name));
    if !is_set {
        return Ok(unchanged(&root));
    }

    // A shared setting stays, because it is what makes the parameter shared.
    if *owner != Owner::Shared
        && let Some(removed) = remove_uncommented_param(holder, name)
    {
        return Ok(removed);
    }
    set_param(root, owner, name, default)
}

/// The last parameter takes the `params` field with it.
fn remove_uncommented_param(holder: &Node, name: &str) -> Option<Arc<TextFile>> {
    let params = holder.get("params")?;
    let is_last = params.entries()?.len() == 1;
    if is_last && let Some(removed) = entries::remove_uncommented(holder, "params") {
        return Some(removed);
    }
    entries::remove_uncommented(params, name)
}

pub(super) fn remove_shared(root: &Node, name: &str) -> Arc<TextFile> {
    if let Some(params) = root.get("params")
        && let Some(removed) = entries::remove(params, name)
    {
        return removed;
    }
    unchanged(root)
}

pub(super) fn set_enabled(root: Node, pass: &str, enabled: bool) -> Edited {
    let root = passes::with_entry_for(root, pass)?;
    let pass = passes::find(&root, pass)?;

    // A pass is on by default, but a variation's base may have switched it off.
    let is_default = enabled && !is_variation(&root);
    if is_default && let Some(removed) = entries::remove_uncommented(pass, "enabled") {
        return Ok(removed);
    }
    entries::set(pass, "enabled", &enabled.to_string())
}

pub(super) fn set_in_look(root: &Node, look: &str, key: &str, value: &Value) -> Edited {
    let value = value.to_string();
    match root.get("looks") {
        Some(looks) => entries::set_in_table(looks, look, key, &value),
        None => entries::set_in_table(root, "looks", look, &map_of(key, &value)),
    }
}

pub(super) fn choose_look(root: &Node, look: Option<&str>) -> Edited {
    match look {
        Some(look) => entries::set(root, "look", &quote(look)),
        None => Ok(entries::remove(root, "look").unwrap_or_else(|| unchanged(root))),
    }
}

pub(super) fn set_file(root: &Node, resource: &str, file: &str) -> Edited {
    let declaration = FILE_TABLES
        .iter()
        .find_map(|table| root.get(table)?.get(resource))
        .ok_or_else(|| gone(root, resource))?;
    entries::set(declaration, "file", &quote(file))
}
