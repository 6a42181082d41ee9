//! What a pass asks of its shader's file.

use std::collections::BTreeMap;

use super::Language;
use crate::files::FilePath;
use crate::preset::{Description, FileRef, Name, Pass, TextureShape, lookup};

/// All that decides what a file compiles to, but for its text. A shader is compiled again when this
/// changes, so it holds nothing that the shader's language does not read.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Entries {
    pub entry: Option<Name>,
    pub vertex_entry: Option<Name>,
    pub draws_geometry: bool,
    pub wants_compute: bool,
    /// It has no colour output, so it needs no fragment stage.
    pub depth_only: bool,
    /// The shapes of the language's implicit inputs. Flat ones are left out, so that passes which
    /// read only flat textures compare equal in any language.
    input_shapes: BTreeMap<&'static str, TextureShape>,
    /// Flat, unless the language depends on it.
    pub output_shape: TextureShape,
    pub includes: Vec<FilePath>,
}

impl Entries {
    pub fn of(pass: &Pass, description: &Description) -> Entries {
        let front_end = Language::of(&pass.shader.resolve()).front_end();
        let output_shape = if front_end.depends_on_output_shape() {
            output_shape(pass, description)
        } else {
            TextureShape::Flat
        };
        let draws_geometry =
            pass.mesh.is_some() || pass.vertices.is_some() || pass.vertex_entry.is_some();
        let has_no_color = pass.outputs.as_ref().is_some_and(Vec::is_empty);

        Entries {
            entry: pass.entry.clone(),
            vertex_entry: pass.vertex_entry.clone(),
            draws_geometry,
            wants_compute: pass.threads.is_some(),
            depth_only: has_no_color && pass.depth.is_some(),
            input_shapes: input_shapes(front_end.implicit_inputs(), pass, description),
            output_shape,
            includes: pass.includes.iter().map(FileRef::resolve).collect(),
        }
    }

    /// The shape of what the pass binds to one of the language's implicit inputs.
    pub(super) fn input_shape(&self, variable: &str) -> TextureShape {
        let shape = self.input_shapes.get(variable);
        shape.copied().unwrap_or(TextureShape::Flat)
    }

    /// Whether a shader that was compiled for one can stand in for the other's.
    pub fn fits_like(&self, other: &Entries) -> bool {
        let other_with_own_includes = Entries {
            includes: self.includes.clone(),
            ..other.clone()
        };
        *self == other_with_own_includes
    }
}

fn input_shapes(
    variables: &[&'static str],
    pass: &Pass,
    description: &Description,
) -> BTreeMap<&'static str, TextureShape> {
    let mut shapes = BTreeMap::new();
    for &variable in variables {
        // A variable that the pass does not bind reads the resource of its own name.
        let resource = lookup(&pass.inputs, variable).map_or(variable, |name| name.as_str());
        let shape = description.shape_of(resource);
        if shape != TextureShape::Flat {
            shapes.insert(variable, shape);
        }
    }
    shapes
}

/// A pass draws a flat picture or a cube, never a volume.
fn output_shape(pass: &Pass, description: &Description) -> TextureShape {
    let outputs = pass.outputs.as_deref().unwrap_or_default();
    let first_output = outputs.first().unwrap_or(&pass.name);
    TextureShape::cube_if(description.shape_of(first_output) == TextureShape::Cube)
}
