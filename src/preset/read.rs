//! Reads a pipeline file's top level and its resources.

use std::sync::Arc;

use super::fields::{
    Faults, Fields, Read, array, file, keyword, list, name, number, switch, text, whole,
};
use super::read_pass::{read_passes, read_patches};
use super::syntax::{self, Kind, Node};
use super::*;
use crate::files::{Diagnostic, TextFile, suggestion};

const MAX_BUFFER_BYTES: u32 = 128 << 20;

pub(crate) fn read(source: &Arc<TextFile>) -> Result<Description, Vec<Diagnostic>> {
    let root = syntax::parse(source)?;
    check_version(&root)?;
    let faults = Faults::default();
    let description = read_top_level(&root, &faults)?;
    faults.or(description)
}

/// Comes first: a newer file would otherwise drown in unknown fields.
fn check_version(root: &Node) -> Read<()> {
    let Some(node) = root.get("version") else {
        return Ok(());
    };
    match whole(node, 1..=u32::MAX)? {
        newer if newer > FORMAT_VERSION => {
            let message = format!(
                "this file has format version {newer}, and this glisten reads up to {FORMAT_VERSION}"
            );
            Err(Diagnostic::at(&node.span, message).help("install a newer glisten"))
        }
        _ => Ok(()),
    }
}

fn read_top_level(root: &Node, faults: &Faults) -> Read<Description> {
    let mut fields = Fields::of(root, "a pipeline", faults)?;
    fields.optional("version", |_| Ok(()));
    let targets = fields.or_default("targets", |node| {
        faults.table(node, |node| target(node, false, faults))
    });
    let pairs = fields.or_default("ping_pong", |node| {
        faults.table(node, |node| target(node, true, faults))
    });
    let textures = fields.or_default("textures", |node| {
        faults.table(node, |node| texture(node, faults))
    });
    let meshes = fields.or_default("meshes", |node| {
        faults.table(node, |node| mesh(node, faults))
    });
    let buffers = fields.or_default("buffers", |node| {
        faults.table(node, |node| buffer(node, faults))
    });
    let example = r#"[(name: "main", shader: "main.wgsl")]"#;
    let (passes, patches) = match root.get("base") {
        Some(_) => (
            Vec::new(),
            fields.or_default("passes", |node| read_patches(node, faults)),
        ),
        None => (
            fields
                .required("passes", example, |node| read_passes(node, faults))
                .unwrap_or_default(),
            Vec::new(),
        ),
    };
    let description = Description {
        metadata: Metadata {
            name: fields.optional("name", text),
            description: fields.optional("description", text),
            author: fields.optional("author", text),
            license: fields.optional("license", text),
            credit: fields.optional("credit", text),
        },
        size: fields.optional("size", |node| array(node, "(width, height)", side)),
        display: fields.optional("display", name),
        camera: fields.or_default("camera", |node| camera(node, faults)),
        params: fields.or_default("params", |node| faults.settings(node)),
        loop_budget: fields.optional("loop_budget", loop_budget),
        looks: fields.or_default("looks", |node| {
            faults.table(node, |node| faults.settings(node))
        }),
        look: fields.optional("look", name),
        base: fields.optional("base", file),
        passes,
        patches,
        targets: [targets, pairs].concat(),
        textures,
        meshes,
        buffers,
    };
    let help = "textures, targets, pairs, meshes and buffers share one set of names: rename one";
    faults.require_unique(description.resource_names(), "name", help);
    for reserved in description
        .resource_names()
        .filter(|name| name.value == PREVIOUS)
    {
        faults.add(
            Diagnostic::at(&reserved.span, "`previous` always means the pass above")
                .help("choose another name"),
        );
    }
    Ok(description)
}

fn loop_budget(node: &Node) -> Read<LoopBudget> {
    match node.name() {
        Some("Off") => Ok(LoopBudget::Off),
        _ => whole(node, 1..=MAX_LOOP_BUDGET)
            .map(LoopBudget::Iterations)
            .map_err(|fault| fault.help("write a number of iterations, or Off")),
    }
}

fn side(node: &Node) -> Read<u32> {
    whole(node, 1..=MAX_SIDE)
}

pub(super) fn sampling(fields: &mut Fields<'_>) -> Sampling {
    Sampling {
        filter: fields.or_default("filter", keyword),
        wrap: fields.or_default("wrap", keyword),
        ignores_mipmaps: false,
    }
}

fn texture(node: &Node, faults: &Faults) -> Read<Texture> {
    let mut fields = Fields::of(node, "a texture", faults)?;
    let faces = fields.optional("faces", |node| {
        array::<_, 6>(node, "six files: [+x, -x, +y, -y, +z, -z]", file)
    });
    let files = match node.get("faces") {
        Some(_) => faces.map(Vec::from).unwrap_or_default(),
        None => fields
            .required("file", r#""picture.png""#, file)
            .into_iter()
            .collect(),
    };
    let (cube, volume, flip) = (
        fields.or_default("cube", switch) || files.len() == 6,
        fields.or_default("volume", switch),
        fields.or_default("flip", switch),
    );
    let mipmaps = fields.or_default("mipmaps", switch);
    if volume && (cube || mipmaps) {
        fields.refuse(
            "volume",
            "a volume is no cube, and has no mipmaps",
            "remove one of them",
        );
    }
    Ok(Texture {
        shape: if volume {
            TextureShape::Volume
        } else {
            TextureShape::cube_if(cube)
        },
        flip,
        mipmaps,
        files,
        choices: fields.or_default("choices", |node| list(node, file)),
        sampling: sampling(&mut fields),
        srgb: fields.or_default("srgb", switch),
    })
}

fn target(node: &Node, pair: bool, faults: &Faults) -> Read<Target> {
    let mut fields = Fields::of(node, "a target", faults)?;
    let cube = fields.or_default("cube", switch);
    let default_size = if cube {
        TargetSize::Fixed([256, 256])
    } else {
        TargetSize::Scale(1.0)
    };
    let target = Target {
        format: fields.or_default("format", keyword),
        size: fields.optional("size", target_size).unwrap_or(default_size),
        sampling: sampling(&mut fields),
        mipmaps: fields.or_default("mipmaps", switch),
        samples: fields
            .optional("samples", |node| whole(node, 1..=64))
            .unwrap_or(1),
        pair,
        cube,
    };
    let Target {
        format, samples, ..
    } = target;
    if cube && !matches!(target.size, TargetSize::Fixed([width, height]) if width == height) {
        fields.refuse(
            "size",
            "a cube's faces are square",
            "write size: Fixed(256, 256)",
        );
    }
    if samples != 1 && samples != 4 {
        fields.refuse(
            "samples",
            "only 1 and 4 samples work on every GPU",
            "write samples: 4",
        );
    } else if samples > 1 && (pair || cube || format.is_integer() || format.is_float32()) {
        let help = "use a plain, flat target with an 8-bit, 16-bit or depth format";
        fields.refuse("samples", "this target cannot be multisampled", help);
    }
    if target.mipmaps && (format.is_depth() || format.is_integer()) {
        fields.refuse(
            "mipmaps",
            "depth and integer targets cannot have mipmaps",
            "remove `mipmaps`",
        );
    }
    if pair && format.is_depth() {
        fields.refuse(
            "format",
            "a depth target cannot be a pair",
            "move it to `targets`",
        );
    }
    Ok(target)
}

fn target_size(node: &Node) -> Read<TargetSize> {
    let Kind::Tuple(word, items) = &node.kind else {
        return Err(unknown_form(node, &["Scale(1.0)", "Fixed(256, 256)"]));
    };
    match (word.as_deref(), items.as_slice()) {
        (Some("Scale"), [scale]) => number(scale, 0.0001..=16.0).map(TargetSize::Scale),
        (Some("Fixed") | None, [width, height]) => {
            Ok(TargetSize::Fixed([side(width)?, side(height)?]))
        }
        _ => Err(unknown_form(node, &["Scale(1.0)", "Fixed(256, 256)"])),
    }
}

fn unknown_form(node: &Node, forms: &[&str]) -> Diagnostic {
    Diagnostic::at(&node.span, "unknown form of value").help(suggestion(
        node.span.text(),
        forms,
        "",
    ))
}

fn mesh(node: &Node, faults: &Faults) -> Read<Mesh> {
    let cells = |node: &Node| whole(node, 1..=2048);
    let (word, items) = match &node.kind {
        Kind::Struct(_) => {
            let mut fields = Fields::of(node, "a mesh", faults)?;
            let choices = fields.or_default("choices", |node| list(node, file));
            let file = fields.required("file", r#""model.obj""#, file);
            // Without a file a fault is already recorded, and this mesh is never used.
            return Ok(file.map_or(Mesh::Shape(Shape::Box), |file| Mesh::File { file, choices }));
        }
        Kind::Word(word) | Kind::Tuple(Some(word), _) => match &node.kind {
            Kind::Tuple(_, items) => (word.as_str(), items.as_slice()),
            _ => (word.as_str(), &[][..]),
        },
        _ => ("", &[][..]),
    };
    Ok(Mesh::Shape(match (word, items) {
        ("Grid", [across, along]) => Shape::Grid(cells(across)?, cells(along)?),
        ("Box", []) => Shape::Box,
        ("Sphere", []) => Shape::Sphere(48),
        ("Sphere", [segments]) => Shape::Sphere(whole(segments, 4..=2048)?),
        _ => {
            return Err(unknown_form(
                node,
                &[
                    "Grid(64, 64)",
                    "Box",
                    "Sphere(48)",
                    r#"(file: "model.obj")"#,
                ],
            ));
        }
    }))
}

fn buffer(node: &Node, faults: &Faults) -> Read<BufferSize> {
    let mut fields = Fields::of(node, "a buffer", faults)?;
    let count = fields.optional("count", |node| whole(node, 1..=MAX_BUFFER_BYTES / 4));
    let bytes = fields.optional("bytes", |node| whole(node, 4..=MAX_BUFFER_BYTES));
    if count.is_some() && bytes.is_some() {
        fields.refuse(
            "bytes",
            "a buffer has `count` or `bytes`, not both",
            "remove one of them",
        );
    }
    Ok(bytes.map_or(BufferSize::Count(count.unwrap_or(1)), BufferSize::Bytes))
}

fn camera(node: &Node, faults: &Faults) -> Read<Camera> {
    let within = |low: f64, high: f64| {
        move |node: &Node| number(node, low..=high).map(|number| number as f32)
    };
    let point = |node: &Node| array(node, "(x, y, z)", within(-1e9, 1e9));
    let interval = |low: f64, high: f64| {
        move |node: &Node| {
            array(node, "(least, most)", within(low, high))
                .map(|[a, b]: [f32; 2]| [a.min(b), a.max(b)])
        }
    };
    let default = Camera::default();
    let mut fields = Fields::of(node, "a camera", faults)?;
    let camera = Camera {
        position: fields
            .optional("position", point)
            .unwrap_or(default.position),
        target: fields.optional("target", point).unwrap_or(default.target),
        fov: fields
            .optional("fov", within(1.0, 170.0))
            .unwrap_or(default.fov),
        near: fields
            .optional("near", within(1e-6, 1e9))
            .unwrap_or(default.near),
        far: fields
            .optional("far", within(1e-6, 1e9))
            .unwrap_or(default.far),
        spin: fields.or_default("spin", within(-3600.0, 3600.0)),
        pitch_range: fields
            .optional("pitch_range", interval(-89.0, 89.0))
            .unwrap_or(default.pitch_range),
        distance_range: fields
            .optional("distance_range", interval(1e-6, 1e9))
            .unwrap_or(default.distance_range),
    };
    if camera.near >= camera.far {
        fields.refuse(
            "near",
            "`near` is not nearer than `far`",
            "make `near` the smaller of the two",
        );
    }
    if camera.position == camera.target {
        fields.refuse(
            "position",
            "the camera stands on its target",
            "move `position` away from `target`",
        );
    }
    Ok(camera)
}
