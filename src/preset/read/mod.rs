//! A syntax tree into a [`Description`], or into a pointer script's [`Cue`]s.
//!
//! `fields.rs` hands out the fields of one `( … )`, and `values.rs` gives each its type. The other files
//! each read one part of the format with those two.
//!
//! A fault is recorded and reading goes on with a default, so one run reports them all. A field is known
//! because a reader asks for it, so there is no second list of fields to keep; the help for an unknown
//! field lists them in the order of asking.
//!
//! Nothing here follows `base` or checks that a name refers to something.

mod camera;
mod changes;
mod fields;
mod pass;
mod resources;
mod script;
mod values;

use std::sync::Arc;

use super::parse::parse;
use super::syntax::Node;
use super::{
    Camera, Description, FORMAT_VERSION, LoopBudget, MAX_LOOP_BUDGET, Metadata, PREVIOUS, Target,
    Texture,
};
use crate::files::{Diagnostic, TextFile};
pub(crate) use changes::{Change, Changes};
use changes::{Declarations, Declared};
use fields::{Faults, Fields};
pub(crate) use script::{Cue, read_script};
use values::{array, file, name, settings, side, text, whole};

type Read<T> = Result<T, Diagnostic>;

pub(crate) fn read(source: &Arc<TextFile>) -> Result<Description, Vec<Diagnostic>> {
    let root = parse(source)?;
    check_version(&root)?;

    let faults = Faults::default();
    let description = description(&root, &faults)?;
    faults.into_result(description)
}

/// Comes first: a newer file would otherwise drown in unknown fields.
fn check_version(root: &Node) -> Read<()> {
    let Some(node) = root.get("version") else {
        return Ok(());
    };
    let version = whole(node, 1..=u32::MAX)?;
    if version > FORMAT_VERSION {
        let message = format!(
            "this file has format version {version}, and this glisten reads up to {FORMAT_VERSION}"
        );
        return Err(Diagnostic::at(&node.span, message).help("install a newer glisten"));
    }
    Ok(())
}

fn description(root: &Node, faults: &Faults) -> Read<Description> {
    let mut fields = Fields::of(root, "a pipeline", faults)?;
    fields.allow("version");

    let is_variation = root.has("base");
    let declarations = Declarations { is_variation };
    let default_pair = Target {
        pair: true,
        ..Target::default()
    };
    let (mut targets, changed_targets) = declarations.table(&mut fields, "targets", |node| {
        resources::target(node, Target::default(), faults)
    });
    let (pairs, changed_pairs) = declarations.table(&mut fields, "ping_pong", |node| {
        resources::target(node, default_pair, faults)
    });
    targets.extend(pairs);
    let (textures, changed_textures) = declarations.table(&mut fields, "textures", |node| {
        resources::texture(node, Texture::default(), faults)
    });
    let meshes = fields.table("meshes", |node| resources::mesh(node, faults));
    let buffers = fields.table("buffers", |node| resources::buffer(node, faults));

    let mut passes = Vec::new();
    let mut patches = Vec::new();
    if is_variation {
        patches = fields.or_default("passes", |node| pass::patches(node, faults));
    } else {
        let example = r#"[(name: "main", shader: "main.wgsl")]"#;
        passes = fields
            .required("passes", example, |node| pass::passes(node, faults))
            .unwrap_or_default();
    }

    let declared_camera = fields.optional("camera", |node| {
        declarations.one(node, |node| camera::camera(node, Camera::default(), faults))
    });
    let mut changes = Changes {
        camera: None,
        textures: changed_textures,
        targets: changed_targets,
        pairs: changed_pairs,
    };
    let mut whole_camera = None;
    match declared_camera {
        Some(Declared::Whole(camera)) => whole_camera = Some(camera),
        Some(Declared::Changed(change)) => changes.camera = Some(change),
        None => {}
    }

    let description = Description {
        metadata: metadata(&mut fields),
        size: fields.optional("size", |node| array(node, "(width, height)", side)),
        display: fields.optional("display", name),
        camera: whole_camera.unwrap_or_default(),
        sets_camera: whole_camera.is_some(),
        params: fields.or_default("params", |node| settings(node, faults)),
        loop_budget: fields.optional("loop_budget", loop_budget),
        looks: fields.table("looks", |node| settings(node, faults)),
        look: fields.optional("look", name),
        base: fields.optional("base", file),
        passes,
        patches,
        changes,
        targets,
        textures,
        meshes,
        buffers,
    };
    check_resource_names(&description, faults);
    Ok(description)
}

fn metadata(fields: &mut Fields<'_>) -> Metadata {
    Metadata {
        name: fields.optional("name", text),
        description: fields.optional("description", text),
        author: fields.optional("author", text),
        license: fields.optional("license", text),
        credit: fields.optional("credit", text),
    }
}

fn loop_budget(node: &Node) -> Read<LoopBudget> {
    if node.name() == Some("Off") {
        return Ok(LoopBudget::Off);
    }
    if let Some(word) = node.name()
        && word.eq_ignore_ascii_case("Off")
    {
        let message = format!("unknown value `{word}`");
        return Err(Diagnostic::at(&node.span, message)
            .help("write `Off`")
            .replace_with("Off"));
    }
    match whole(node, 1..=MAX_LOOP_BUDGET) {
        Ok(iterations) => Ok(LoopBudget::Iterations(iterations)),
        Err(fault) => Err(fault.help("write a number of iterations, or Off")),
    }
}

fn check_resource_names(description: &Description, faults: &Faults) {
    let help = "textures, targets, pairs, meshes and buffers share one set of names: rename one";
    faults.require_unique(description.resource_names(), "name", help);

    for name in description.resource_names() {
        if name.value == PREVIOUS {
            let message = "`previous` always means the pass above";
            faults.add(Diagnostic::at(&name.span, message).help("choose another name"));
        }
    }
}
