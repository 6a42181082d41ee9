//! Reads textures, targets, meshes and buffers.

use super::Read;
use super::changes::KEEP_REST;
use super::fields::{Faults, Fields};
use super::values::{array, file, keyword, list, number, side, switch, whole};
use crate::files::{Diagnostic, suggestion};
use crate::preset::syntax::{Kind, Node, word_length};
use crate::preset::{
    BufferSize, FileRef, Mesh, Sampling, Shape, Size, Target, TargetSize, Texture, TextureShape,
};

const CUBE_FACES: usize = 6;
const DEFAULT_CUBE_SIZE: Size = [256, 256];
const DEFAULT_SPHERE_SEGMENTS: u32 = 48;
/// Cells along a side of a grid, or segments around a sphere.
const MAX_DIVISIONS: u32 = 2048;
const MAX_BUFFER_BYTES: u32 = 128 << 20;
const MIN_ELEMENT_BYTES: u32 = 4;

const SIZE_FORMS: &[&str] = &["Scale(1.0)", "Fixed(256, 256)"];
const MESH_FORMS: &[&str] = &[
    "Grid(64, 64)",
    "Box",
    "Sphere(48)",
    r#"(file: "model.obj")"#,
];

pub(super) fn sampling(fields: &mut Fields<'_>, default: Sampling) -> Sampling {
    Sampling {
        filter: fields.or("filter", default.filter, keyword),
        wrap: fields.or("wrap", default.wrap, keyword),
        ignores_mipmaps: false,
    }
}

pub(super) fn texture(node: &Node, default: Texture, faults: &Faults) -> Read<Texture> {
    let mut fields = Fields::of(node, "a texture", faults)?;
    let mut files = fields.or("faces", default.files, faces);
    if !node.has("faces") {
        let picture = if files.is_empty() {
            fields.required("file", r#""picture.png""#, file)
        } else {
            fields.optional("file", file)
        };
        if let Some(picture) = picture {
            files = vec![picture];
        }
    }

    let is_cube = default.shape == TextureShape::Cube;
    let is_volume = default.shape == TextureShape::Volume;
    let cube = fields.or("cube", is_cube, switch) || files.len() == CUBE_FACES;
    let volume = fields.or("volume", is_volume, switch);
    let shape = if volume {
        TextureShape::Volume
    } else {
        TextureShape::cube_if(cube)
    };

    let texture = Texture {
        files,
        shape,
        flip: fields.or("flip", default.flip, switch),
        mipmaps: fields.or("mipmaps", default.mipmaps, switch),
        choices: fields.or("choices", default.choices, |node| list(node, file)),
        sampling: sampling(&mut fields, default.sampling),
        srgb: fields.or("srgb", default.srgb, switch),
    };
    fields.optional(KEEP_REST, switch);

    if volume && (cube || texture.mipmaps) {
        fields.refuse(
            "volume",
            "a volume is no cube, and has no mipmaps",
            "remove one of them",
        );
    }
    Ok(texture)
}

fn faces(node: &Node) -> Read<Vec<FileRef>> {
    let faces: [FileRef; CUBE_FACES] = array(node, "six files: [+x, -x, +y, -y, +z, -z]", file)?;
    Ok(faces.into())
}

/// An entry of `targets` or `ping_pong`, as `default.pair` says.
pub(super) fn target(node: &Node, default: Target, faults: &Faults) -> Read<Target> {
    let mut fields = Fields::of(node, "a target", faults)?;
    let cube = fields.or("cube", default.cube, switch);
    let default_size = match default.size {
        TargetSize::Scale(_) if cube => TargetSize::Fixed(DEFAULT_CUBE_SIZE),
        size => size,
    };

    let target = Target {
        format: fields.or("format", default.format, keyword),
        size: fields.or("size", default_size, target_size),
        sampling: sampling(&mut fields, default.sampling),
        mipmaps: fields.or("mipmaps", default.mipmaps, switch),
        samples: fields.or("samples", default.samples, |node| whole(node, 1..=64)),
        pair: default.pair,
        cube,
    };
    fields.optional(KEEP_REST, switch);

    check_target(&target, &fields);
    Ok(target)
}

fn check_target(target: &Target, fields: &Fields<'_>) {
    let format = target.format;

    let is_square = matches!(target.size, TargetSize::Fixed([width, height]) if width == height);
    if target.cube && !is_square {
        fields.refuse(
            "size",
            "a cube's faces are square",
            "write size: Fixed(256, 256)",
        );
    }

    let needs_one_sample = target.pair || target.cube || format.is_integer() || format.is_float32();
    if !matches!(target.samples, 1 | 4) {
        fields.refuse(
            "samples",
            "only 1 and 4 samples work on every GPU",
            "write samples: 4",
        );
    } else if target.samples > 1 && needs_one_sample {
        fields.refuse(
            "samples",
            "this target cannot be multisampled",
            "use a plain, flat target with an 8-bit, 16-bit or depth format",
        );
    }

    if target.mipmaps && (format.is_depth() || format.is_integer()) {
        fields.refuse(
            "mipmaps",
            "depth and integer targets cannot have mipmaps",
            "remove `mipmaps`",
        );
    }
    if target.pair && format.is_depth() {
        fields.refuse(
            "format",
            "a depth target cannot be a pair",
            "move it to `targets`",
        );
    }
}

fn target_size(node: &Node) -> Read<TargetSize> {
    let Kind::Tuple(word, items) = &node.kind else {
        return Err(unknown_form(node, SIZE_FORMS));
    };
    match (word.as_deref(), items.as_slice()) {
        (Some("Scale"), [scale]) => Ok(TargetSize::Scale(number(scale, 0.0001..=16.0)?)),
        (Some("Fixed") | None, [width, height]) => {
            Ok(TargetSize::Fixed([side(width)?, side(height)?]))
        }
        _ => Err(unknown_form(node, SIZE_FORMS)),
    }
}

pub(super) fn mesh(node: &Node, faults: &Faults) -> Read<Mesh> {
    match &node.kind {
        Kind::Struct(_) => mesh_file(node, faults),
        Kind::Word(word) => shape(node, word, &[]).map(Mesh::Shape),
        Kind::Tuple(Some(word), arguments) => shape(node, word, arguments).map(Mesh::Shape),
        _ => Err(unknown_form(node, MESH_FORMS)),
    }
}

fn mesh_file(node: &Node, faults: &Faults) -> Read<Mesh> {
    let mut fields = Fields::of(node, "a mesh", faults)?;
    let choices = fields.or_default("choices", |node| list(node, file));
    match fields.required("file", r#""model.obj""#, file) {
        Some(file) => Ok(Mesh::File { file, choices }),
        // Without a file a fault is already recorded, and this mesh is never used.
        None => Ok(Mesh::Shape(Shape::Box)),
    }
}

fn shape(node: &Node, word: &str, arguments: &[Node]) -> Read<Shape> {
    match (word, arguments) {
        ("Grid", [columns, rows]) => Ok(Shape::Grid(
            whole(columns, 1..=MAX_DIVISIONS)?,
            whole(rows, 1..=MAX_DIVISIONS)?,
        )),
        ("Box", []) => Ok(Shape::Box),
        ("Sphere", []) => Ok(Shape::Sphere(DEFAULT_SPHERE_SEGMENTS)),
        ("Sphere", [segments]) => Ok(Shape::Sphere(whole(segments, 4..=MAX_DIVISIONS)?)),
        _ => Err(unknown_form(node, MESH_FORMS)),
    }
}

pub(super) fn buffer(node: &Node, faults: &Faults) -> Read<BufferSize> {
    const MAX_COUNT: u32 = MAX_BUFFER_BYTES / MIN_ELEMENT_BYTES;

    let mut fields = Fields::of(node, "a buffer", faults)?;
    let count = fields.optional("count", |node| whole(node, 1..=MAX_COUNT));
    let bytes = fields.optional("bytes", |node| {
        whole(node, MIN_ELEMENT_BYTES..=MAX_BUFFER_BYTES)
    });
    if count.is_some() && bytes.is_some() {
        fields.refuse(
            "bytes",
            "a buffer has `count` or `bytes`, not both",
            "remove one of them",
        );
    }

    match bytes {
        Some(bytes) => Ok(BufferSize::Bytes(bytes)),
        None => Ok(BufferSize::Count(count.unwrap_or(1))),
    }
}

fn unknown_form(node: &Node, forms: &[&str]) -> Diagnostic {
    let fault = Diagnostic::at(&node.span, "unknown form of value");
    match respelt(node, forms) {
        Some(mended) => fault
            .help(format!("write `{mended}`"))
            .replace_with(&mended),
        None => fault.help(suggestion(node.span.text(), forms, "")),
    }
}

/// What was meant by `sphere(12)`, `"Box"`, `Scale(0,5)`, or a bare `0.5` for a size.
fn respelt(node: &Node, forms: &[&str]) -> Option<String> {
    let written = node.span.text();
    if forms == SIZE_FORMS && matches!(node.kind, Kind::Number(_)) {
        return Some(format!("Scale({written})"));
    }

    let unquoted = written.trim_matches('"');
    let (word, arguments) = unquoted.split_at(word_length(unquoted));
    let mut known_words = forms.iter().map(|form| &form[..word_length(form)]);
    let known = known_words.find(|known| known.eq_ignore_ascii_case(word))?;

    let mut mended = format!("{known}{arguments}");
    if known == "Scale" && !arguments.contains(['.', ' ']) {
        mended = mended.replacen(',', ".", 1);
    }
    (mended != written).then_some(mended)
}
