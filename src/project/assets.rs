//! Loads the textures and meshes that a description names, decoding only files that changed.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use crate::asset::{Image, MeshData};
use crate::files::{Diagnostic, FilePath, Files, TextFile};
use crate::preset::{FileRef, Mesh, Shape, Texture, TextureShape};

/// The bytes of one file.
type Contents = Arc<[u8]>;

#[derive(Default)]
pub(super) struct Assets {
    images: HashMap<ImageKey, Decoded<Image>>,
    models: HashMap<FilePath, Decoded<MeshData>>,
    shapes: HashMap<Shape, Arc<MeshData>>,
}

/// The fields of a texture that decide its texels.
#[derive(PartialEq, Eq, Hash)]
struct ImageKey {
    paths: Vec<FilePath>,
    shape: TextureShape,
    flip: bool,
}

struct Decoded<T> {
    from: Vec<Contents>,
    value: Arc<T>,
}

impl<T> Decoded<T> {
    fn is_from(&self, contents: &[Contents]) -> bool {
        let mut pairs = self.from.iter().zip(contents);
        pairs.all(|(old, new)| Arc::ptr_eq(old, new))
    }

    fn is_used(&self) -> bool {
        Arc::strong_count(&self.value) > 1
    }
}

impl Assets {
    pub fn image(
        &mut self,
        files: &mut Files,
        texture: &Texture,
    ) -> Result<Arc<Image>, Diagnostic> {
        let key = ImageKey {
            paths: texture.files.iter().map(FileRef::resolve).collect(),
            shape: texture.shape,
            flip: texture.flip,
        };
        let contents = read_all(files, &texture.files)?;
        cached(&mut self.images, key, &contents, || {
            decode_texture(texture, &contents)
        })
    }

    pub fn mesh(&mut self, files: &mut Files, mesh: &Mesh) -> Result<Arc<MeshData>, Diagnostic> {
        match mesh {
            Mesh::Shape(shape) => Ok(self.shape(*shape)),
            Mesh::File { file, .. } => self.model(files, file),
        }
    }

    fn shape(&mut self, shape: Shape) -> Arc<MeshData> {
        self.shapes
            .entry(shape)
            .or_insert_with(|| Arc::new(MeshData::from_shape(shape)))
            .clone()
    }

    fn model(&mut self, files: &mut Files, file: &FileRef) -> Result<Arc<MeshData>, Diagnostic> {
        let path = file.resolve();
        let contents = [files.bytes(&path, Some(file.span()))?];
        cached(&mut self.models, path.clone(), &contents, || {
            MeshData::from_obj(&TextFile::decode(path, &contents[0]))
        })
    }

    /// Drops what no plan holds.
    pub fn forget_unused(&mut self) {
        self.images.retain(|_, image| image.is_used());
        self.models.retain(|_, model| model.is_used());
        self.shapes.retain(|_, shape| Arc::strong_count(shape) > 1);
    }
}

/// Reads every file even after one fails, so that all of them are watched.
fn read_all(files: &mut Files, wanted: &[FileRef]) -> Result<Vec<Contents>, Diagnostic> {
    let mut results = Vec::new();
    for file in wanted {
        results.push(files.bytes(&file.resolve(), Some(file.span())));
    }
    results.into_iter().collect()
}

/// Calls `decode` unless the cache has a value that came from these very `contents`.
fn cached<K: Hash + Eq, T>(
    cache: &mut HashMap<K, Decoded<T>>,
    key: K,
    contents: &[Contents],
    decode: impl FnOnce() -> Result<T, Diagnostic>,
) -> Result<Arc<T>, Diagnostic> {
    if let Some(known) = cache.get(&key)
        && known.is_from(contents)
    {
        return Ok(known.value.clone());
    }

    let value = Arc::new(decode()?);
    let decoded = Decoded {
        from: contents.to_vec(),
        value: value.clone(),
    };
    cache.insert(key, decoded);
    Ok(value)
}

fn decode_texture(texture: &Texture, contents: &[Contents]) -> Result<Image, Diagnostic> {
    let mut pictures = Vec::new();
    for (file, bytes) in texture.files.iter().zip(contents) {
        let picture = Image::decode(bytes, texture.flip).map_err(|why| {
            let message = format!("cannot read the picture {}: {why}", file.resolve());
            Diagnostic::at(file.span(), message).help("save it again as PNG, JPEG or Radiance HDR")
        })?;
        pictures.push(picture);
    }

    match texture.shape {
        TextureShape::Flat => Ok(pictures.remove(0)),
        TextureShape::Volume => volume(pictures.remove(0), &texture.files[0]),
        TextureShape::Cube => cube(&pictures, &texture.files),
    }
}

fn volume(slices: Image, file: &FileRef) -> Result<Image, Diagnostic> {
    let [width, height] = slices.size;
    if !height.is_multiple_of(width) {
        let fault = Diagnostic::at(file.span(), "this picture is no stack of square slices");
        return Err(fault.help("make its height a multiple of its width"));
    }
    Ok(slices)
}

fn cube(pictures: &[Image], files: &[FileRef]) -> Result<Image, Diagnostic> {
    if let [panorama] = pictures {
        return Ok(panorama.cube_from_panorama());
    }
    Image::cube_from_faces(pictures).map_err(|odd_face| {
        let [width, height] = pictures[odd_face].size;
        let message = format!("this face is {width}×{height}");
        Diagnostic::at(files[odd_face].span(), message)
            .help("make all six faces the same square size")
    })
}
