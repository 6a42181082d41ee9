//! Reads the `passes` list.

use super::fields::{
    Faults, Fields, Read, expected, file, keyword, list, name, number, one_or_more, switch, whole,
};
use super::syntax::Node;
use super::{Pass, Patch, Raster, Sampling, Value, parse_hex_color};
use crate::files::{Diagnostic, Spanned};

const MAX_PASSES: usize = 1024;
const MAX_RUNS: u32 = 4096;
const MAX_DRAW_COUNT: u32 = 1 << 26;

fn items(node: &Node) -> Read<&[Node]> {
    let items = node
        .items()
        .ok_or_else(|| expected(node, "a list of passes", "write [(name: …, shader: …), …]"))?;
    if let Some(extra) = items.get(MAX_PASSES) {
        return Err(Diagnostic::at(
            &extra.span,
            format!("more passes than the limit of {MAX_PASSES}"),
        )
        .help("use `repeat` or `sweep` for passes that differ only in a number"));
    }
    Ok(items)
}

/// A variation's list, where an entry with no shader changes a pass of the base.
pub(super) fn read_patches(node: &Node, faults: &Faults) -> Read<Vec<Patch>> {
    let patch = |item: &Node| {
        if item.get("shader").is_some() {
            let mut fields = faults.keep(Fields::of(item, "a pass", faults))?;
            let (before, after) = (
                fields.optional("before", name),
                fields.optional("after", name),
            );
            return Some(Patch::Add {
                pass: Box::new(read_pass(item, fields, faults)?),
                before,
                after,
            });
        }
        let mut fields = faults.keep(Fields::of(item, "a change to a pass of the base", faults))?;
        let (enabled, params) = (
            fields.optional("enabled", switch),
            fields.or_default("params", |node| faults.settings(node)),
        );
        fields.optional("shader", file);
        Some(Patch::Change {
            name: fields.required("name", r#""halftone""#, name)?,
            enabled,
            params,
        })
    };
    Ok(items(node)?.iter().filter_map(patch).collect())
}

pub(super) fn read_passes(node: &Node, faults: &Faults) -> Read<Vec<Pass>> {
    let pass = |item: &Node| {
        read_pass(
            item,
            faults.keep(Fields::of(item, "a pass", faults))?,
            faults,
        )
    };
    let passes: Vec<Pass> = items(node)?.iter().filter_map(pass).collect();
    faults.require_unique(
        passes.iter().map(|pass| &pass.name),
        "pass",
        "give each pass a name of its own",
    );
    Ok(passes)
}

fn read_pass(node: &Node, mut fields: Fields<'_>, faults: &Faults) -> Option<Pass> {
    let own_name = fields.required("name", r#""blur""#, name);
    let shader = fields.required("shader", r#""blur.wgsl""#, file);
    let clear = fields.optional("clear", clear).unwrap_or(Some([0.0; 4]));
    // The other fields are read even without a name or a shader, to report their faults too.
    let placeholder = || node.span.wrap(String::new());
    let pass = Pass {
        name: own_name.clone().unwrap_or_else(placeholder),
        shader: shader.unwrap_or_else(|| super::FileRef(placeholder())),
        includes: fields.or_default("include", |node| one_or_more(node, file)),
        samplers: fields.or_default("samplers", |node| {
            faults.table(node, |node| sampler(node, faults))
        }),
        entry: fields.optional("entry", name),
        vertex_entry: fields.optional("vertex_entry", name),
        enabled: fields.optional("enabled", switch).unwrap_or(true),
        once: fields.or_default("once", switch),
        repeat: fields
            .optional("repeat", |node| whole(node, 1..=MAX_RUNS))
            .unwrap_or(1),
        rate: fields.optional("rate", |node| number(node, 0.01..=10_000.0)),
        params: fields.or_default("params", |node| faults.settings(node)),
        sweep: fields.or_default("sweep", |node| faults.table(node, sweep_values)),
        inputs: fields.or_default("inputs", |node| faults.table(node, name)),
        outputs: fields.optional("output", |node| one_or_more(node, name)),
        depth: fields.optional("depth", name),
        clear,
        clear_depth: fields
            .optional("clear_depth", switch)
            .unwrap_or(clear.is_some()),
        mesh: fields.optional("mesh", name),
        vertices: fields.optional("vertices", |node| whole(node, 1..=MAX_DRAW_COUNT)),
        instances: fields
            .optional("instances", |node| whole(node, 1..=MAX_DRAW_COUNT))
            .unwrap_or(1),
        raster: Raster {
            topology: fields.or_default("topology", keyword),
            cull: fields.or_default("cull", keyword),
            blend: fields.or_default("blend", keyword),
            depth_test: fields.or_default("depth_test", keyword),
            depth_write: fields.optional("depth_write", switch).unwrap_or(true),
        },
        threads: fields.optional("threads", threads),
    };
    check_combinations(&pass, &fields, faults);
    own_name.map(|_| pass)
}

fn check_combinations(pass: &Pass, fields: &Fields<'_>, faults: &Faults) {
    if pass
        .sweep
        .windows(2)
        .any(|pair| pair[0].1.len() != pair[1].1.len())
    {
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
    if pass.mesh.is_some() && pass.vertices.is_some() {
        fields.refuse(
            "vertices",
            "a pass draws a `mesh` or a number of `vertices`, not both",
            "remove one of them",
        );
    }
    if pass.threads.is_some()
        && (pass.mesh.is_some() || pass.vertices.is_some() || pass.depth.is_some())
    {
        fields.refuse(
            "threads",
            "a compute pass does not draw",
            "remove `threads`, or `mesh`, `vertices` and `depth`",
        );
    }
    faults.require_unique(
        pass.outputs.iter().flatten(),
        "output",
        "write each target once",
    );
}

fn sampler(node: &Node, faults: &Faults) -> Read<Sampling> {
    let mut fields = Fields::of(node, "a sampler", faults)?;
    Ok(Sampling {
        ignores_mipmaps: fields.optional("mipmaps", switch) == Some(false),
        ..super::read::sampling(&mut fields)
    })
}

fn sweep_values(node: &Node) -> Read<Vec<Spanned<Value>>> {
    match list(node, |item| Ok(item.span.wrap(Value::read(item)?)))? {
        none if none.is_empty() => Err(Diagnostic::at(
            &node.span,
            "a sweep needs at least one value",
        )
        .help("to bypass the pass, write enabled: false")),
        values => Ok(values),
    }
}

fn clear(node: &Node) -> Read<Option<[f64; 4]>> {
    let color = match Value::read(node) {
        Ok(Value::Switch(on)) => return Ok(on.then_some([0.0; 4])),
        Ok(Value::Text(hex)) => parse_hex_color(&hex),
        Ok(Value::Numbers(numbers)) => numbers.try_into().ok(),
        Err(_) => None,
    };
    color.map(Some).ok_or_else(|| {
        expected(
            node,
            "a switch or a colour",
            r##"write false, "#rrggbb" or (r, g, b, a)"##,
        )
    })
}

fn threads(node: &Node) -> Read<[u32; 3]> {
    match one_or_more(node, |item| whole(item, 1..=MAX_DRAW_COUNT))?[..] {
        [x] => Ok([x, 1, 1]),
        [x, y] => Ok([x, y, 1]),
        [x, y, z] => Ok([x, y, z]),
        _ => Err(Diagnostic::at(&node.span, "expected one to three numbers")
            .help("write 4096, (256, 256) or (32, 32, 32)")),
    }
}
