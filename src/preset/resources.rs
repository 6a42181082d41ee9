//! What a pipeline declares for its passes to read and write: textures, targets, meshes and buffers.

use serde::{Deserialize, Serialize};

use super::{FileRef, Filter, Format, Size, Wrap};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Sampling {
    pub filter: Filter,
    pub wrap: Wrap,
    pub ignores_mipmaps: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum TextureShape {
    #[default]
    Flat,
    Cube,
    Volume,
}

impl TextureShape {
    pub fn cube_if(is_cube: bool) -> TextureShape {
        if is_cube {
            TextureShape::Cube
        } else {
            TextureShape::Flat
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Texture {
    /// One picture, or a cube's six faces.
    pub files: Vec<FileRef>,
    /// Other files that the panel offers.
    pub choices: Vec<FileRef>,
    /// A cube's one file is a panorama, and a volume's holds its slices from the top down.
    pub shape: TextureShape,
    pub flip: bool,
    pub sampling: Sampling,
    pub mipmaps: bool,
    pub srgb: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TargetSize {
    Scale(f64),
    Fixed(Size),
}

impl TargetSize {
    pub fn resolve(self, picture: Size) -> Size {
        match self {
            TargetSize::Scale(scale) => {
                let scaled = picture.map(|side| (f64::from(side) * scale).round() as u32);
                scaled.map(|side| side.max(1))
            }
            TargetSize::Fixed(size) => size,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Target {
    pub format: Format,
    pub size: TargetSize,
    pub sampling: Sampling,
    /// Declared in `ping_pong`.
    pub pair: bool,
    pub mipmaps: bool,
    pub cube: bool,
    pub samples: u32,
}

impl Default for Target {
    fn default() -> Target {
        Target {
            format: Format::default(),
            size: TargetSize::Scale(1.0),
            sampling: Sampling::default(),
            pair: false,
            mipmaps: false,
            cube: false,
            samples: 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// Columns and rows of cells.
    Grid(u32, u32),
    Box,
    /// Segments around the equator.
    Sphere(u32),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Mesh {
    Shape(Shape),
    File {
        file: FileRef,
        choices: Vec<FileRef>,
    },
}

impl Mesh {
    /// Its file, and the others that the panel offers.
    pub fn files(&self) -> Option<(&FileRef, &[FileRef])> {
        match self {
            Mesh::Shape(_) => None,
            Mesh::File { file, choices } => Some((file, choices)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BufferSize {
    /// The length of the array that ends the shader's type.
    Count(u32),
    Bytes(u32),
}
