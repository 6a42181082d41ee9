//! Reads the `passes` list.

use super::Read;
use super::fields::{Faults, Fields};
use super::resources::sampling;
use super::values::{
    file, keyword, list, name, number, one_or_more, setting, settings, switch, whole,
};
use crate::files::{Diagnostic, Spanned};
use crate::preset::syntax::Node;
use crate::preset::{FileRef, MAX_PASSES, Pass, Patch, Raster, Sampling, Value, parse_hex_color};

const MAX_RUNS: u32 = 4096;
const MAX_DRAW_COUNT: u32 = 1 << 26;
const TRANSPARENT: [f64; 4] = [0.0; 4];

pub(super) fn passes(node: &Node, faults: &Faults) -> Read<Vec<Pass>> {
    let mut passes = Vec::new();
    for item in items(node)? {
        if let Some(mut fields) = faults.ok_or_add(Fields::of(item, "a pass", faults))
            && let Some(pass) = pass(item, &mut fields, faults)
        {
            passes.push(pass);
        }
    }

    let names = passes.iter().map(|pass| &pass.name);
    faults.require_unique(names, "pass", "give each pass a name of its own");
    Ok(passes)
}

/// A variation's list, where an entry with no shader changes a pass of the base.
pub(super) fn patches(node: &Node, faults: &Faults) -> Read<Vec<Patch>> {
    let mut patches = Vec::new();
    for item in items(node)? {
        let patch = if item.has("shader") {
            added_pass(item, faults)
        } else {
            changed_pass(item, faults)
        };
        if let Some(patch) = patch {
            patches.push(patch);
        }
    }
    Ok(patches)
}

fn items(node: &Node) -> Read<&[Node]> {
    let Some(items) = node.items() else {
        return Err(node.expected("a list of passes", "write [(name: …, shader: …), …]"));
    };
    if let Some(extra) = items.get(MAX_PASSES) {
        let message = format!("more passes than the limit of {MAX_PASSES}");
        let help = "use `repeat` or `sweep` for passes that differ only in a number";
        return Err(Diagnostic::at(&extra.span, message).help(help));
    }
    Ok(items)
}

fn added_pass(node: &Node, faults: &Faults) -> Option<Patch> {
    let mut fields = faults.ok_or_add(Fields::of(node, "a pass", faults))?;
    let before = fields.optional("before", name);
    let after = fields.optional("after", name);
    let pass = pass(node, &mut fields, faults)?;
    Some(Patch::Add {
        pass: Box::new(pass),
        before,
        after,
    })
}

fn changed_pass(node: &Node, faults: &Faults) -> Option<Patch> {
    let mut fields =
        faults.ok_or_add(Fields::of(node, "a change to a pass of the base", faults))?;
    let enabled = fields.optional("enabled", switch);
    let params = fields.or_default("params", |node| settings(node, faults));
    // It is absent, but a misspelling of it should get the suggestion.
    fields.allow("shader");
    let name = fields.required("name", r#""halftone""#, name)?;
    Some(Patch::Change {
        name,
        enabled,
        params,
    })
}

/// `None` for a pass with no name.
fn pass(node: &Node, fields: &mut Fields<'_>, faults: &Faults) -> Option<Pass> {
    let own_name = fields.required("name", r#""blur""#, name);
    let shader = fields.required("shader", r#""blur.wgsl""#, file);
    let clear = fields.or("clear", Some(TRANSPARENT), clear_color);
    let has_name = own_name.is_some();

    // The other fields are read even without a name or a shader, to report their faults too.
    let placeholder = node.span.wrap(String::new());
    let pass = Pass {
        name: own_name.unwrap_or(placeholder.clone()),
        shader: shader.unwrap_or(FileRef(placeholder)),
        includes: fields.or_default("include", |node| one_or_more(node, file)),
        samplers: fields.table("samplers", |node| sampler(node, faults)),
        entry: fields.optional("entry", name),
        vertex_entry: fields.optional("vertex_entry", name),
        enabled: fields.or("enabled", true, switch),
        once: fields.or_default("once", switch),
        repeat: fields.or("repeat", 1, |node| whole(node, 1..=MAX_RUNS)),
        rate: fields.optional("rate", |node| number(node, 0.01..=10_000.0)),
        params: fields.or_default("params", |node| settings(node, faults)),
        sweep: fields.table("sweep", sweep_values),
        inputs: fields.table("inputs", name),
        outputs: fields.optional("output", |node| one_or_more(node, name)),
        depth: fields.optional("depth", name),
        clear,
        clear_depth: fields.or("clear_depth", clear.is_some(), switch),
        mesh: fields.optional("mesh", name),
        vertices: fields.optional("vertices", draw_count),
        instances: fields.or("instances", 1, draw_count),
        raster: raster(fields),
        threads: fields.optional("threads", threads),
    };

    check_runs(&pass, fields);
    check_geometry(&pass, fields);
    if let Some(outputs) = &pass.outputs {
        faults.require_unique(outputs, "output", "write each target once");
    }
    has_name.then_some(pass)
}

fn raster(fields: &mut Fields<'_>) -> Raster {
    Raster {
        topology: fields.or_default("topology", keyword),
        cull: fields.or_default("cull", keyword),
        blend: fields.or_default("blend", keyword),
        depth_test: fields.or_default("depth_test", keyword),
        depth_write: fields.or("depth_write", true, switch),
    }
}

/// Checks the fields that say how often a pass runs.
fn check_runs(pass: &Pass, fields: &Fields<'_>) {
    let lengths: Vec<usize> = pass.sweep.iter().map(|(_, values)| values.len()).collect();
    if lengths.iter().any(|&length| length != lengths[0]) {
        fields.refuse(
            "sweep",
            "the lists of one sweep differ in length",
            "give every parameter one value for each run",
        );
    }
    if pass.runs() > MAX_RUNS {
        fields.refuse(
            "sweep",
            &format!("more runs a frame than the limit of {MAX_RUNS}"),
            "shorten `sweep` or lower `repeat`",
        );
    }
    if pass.once && pass.rate.is_some() {
        fields.refuse(
            "rate",
            "a pass that runs `once` has no `rate`",
            "remove one of them",
        );
    }
}

/// Checks the fields that say what a pass draws.
fn check_geometry(pass: &Pass, fields: &Fields<'_>) {
    if pass.mesh.is_some() && pass.vertices.is_some() {
        fields.refuse(
            "vertices",
            "a pass draws a `mesh` or a number of `vertices`, not both",
            "remove one of them",
        );
    }

    let draws = pass.mesh.is_some() || pass.vertices.is_some() || pass.depth.is_some();
    if pass.threads.is_some() && draws {
        fields.refuse(
            "threads",
            "a compute pass does not draw",
            "remove `threads`, or `mesh`, `vertices` and `depth`",
        );
    }
}

fn sampler(node: &Node, faults: &Faults) -> Read<Sampling> {
    let mut fields = Fields::of(node, "a sampler", faults)?;
    let uses_mipmaps = fields.or("mipmaps", true, switch);
    let mut sampling = sampling(&mut fields, Sampling::default());
    sampling.ignores_mipmaps = !uses_mipmaps;
    Ok(sampling)
}

fn sweep_values(node: &Node) -> Read<Vec<Spanned<Value>>> {
    let values = list(node, setting)?;
    if values.is_empty() {
        let help = "to bypass the pass, write enabled: false";
        return Err(Diagnostic::at(&node.span, "a sweep needs at least one value").help(help));
    }
    Ok(values)
}

/// `None` for `clear: false`.
fn clear_color(node: &Node) -> Read<Option<[f64; 4]>> {
    let color = match Value::read(node) {
        Ok(Value::Switch(false)) => return Ok(None),
        Ok(Value::Switch(true)) => Some(TRANSPARENT),
        Ok(Value::Text(hex)) => parse_hex_color(&hex),
        Ok(Value::Numbers(numbers)) => numbers.try_into().ok(),
        Err(_) => None,
    };
    if color.is_none() {
        let help = r##"write false, "#rrggbb" or (r, g, b, a)"##;
        return Err(node.expected("a switch or a colour", help));
    }
    Ok(color)
}

/// A number of vertices, instances or threads.
fn draw_count(node: &Node) -> Read<u32> {
    whole(node, 1..=MAX_DRAW_COUNT)
}

fn threads(node: &Node) -> Read<[u32; 3]> {
    let counts = one_or_more(node, draw_count)?;
    match counts[..] {
        [x] => Ok([x, 1, 1]),
        [x, y] => Ok([x, y, 1]),
        [x, y, z] => Ok([x, y, z]),
        _ => Err(Diagnostic::at(&node.span, "expected one to three numbers")
            .help("write 4096, (256, 256) or (32, 32, 32)")),
    }
}
