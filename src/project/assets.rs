//! Loads the textures and meshes that a description names, decoding only files that changed.

use std::collections::HashMap;
use std::sync::Arc;

use crate::asset::{Image, MeshData};
use crate::files::{Diagnostic, FilePath, Files, TextFile};
use crate::preset::{FileRef, Mesh, Shape, Texture, TextureShape};

struct Decoded<T> {
    from: Vec<Arc<[u8]>>,
    value: Arc<T>,
}

#[derive(Default)]
pub(super) struct Assets {
    images: HashMap<(Vec<FilePath>, TextureShape, bool), Decoded<Image>>,
    models: HashMap<FilePath, Decoded<MeshData>>,
    shapes: HashMap<Shape, Arc<MeshData>>,
}

impl Assets {
    pub fn image(
        &mut self,
        files: &mut Files,
        texture: &Texture,
    ) -> Result<Arc<Image>, Diagnostic> {
        let key = (
            texture.files.iter().map(FileRef::resolve).collect(),
            texture.shape,
            texture.flip,
        );
        cached(
            &mut self.images,
            key,
            read_all(files, &texture.files)?,
            |contents| {
                let decode = |(file, bytes): (&FileRef, &Arc<[u8]>)| {
                    Image::decode(bytes, texture.flip).map_err(|why| {
                        Diagnostic::at(
                            file.span(),
                            format!("cannot read the picture {}: {why}", file.resolve()),
                        )
                        .help("save it again as PNG, JPEG or Radiance HDR")
                    })
                };
                let mut pictures: Vec<Image> = texture
                    .files
                    .iter()
                    .zip(contents)
                    .map(decode)
                    .collect::<Result<_, _>>()?;
                match (texture.shape, pictures.len()) {
                    (TextureShape::Volume, _)
                        if !pictures[0].size[1].is_multiple_of(pictures[0].size[0]) =>
                    {
                        Err(Diagnostic::at(
                            texture.files[0].span(),
                            "this picture is no stack of square slices",
                        )
                        .help("make its height a multiple of its width"))
                    }
                    (TextureShape::Flat | TextureShape::Volume, _) => Ok(pictures.remove(0)),
                    (TextureShape::Cube, 1) => Ok(pictures[0].cube_from_panorama()),
                    (TextureShape::Cube, _) => Image::cube_from_faces(&pictures).map_err(|odd| {
                        let [width, height] = pictures[odd].size;
                        Diagnostic::at(
                            texture.files[odd].span(),
                            format!("this face is {width}×{height}"),
                        )
                        .help("make all six faces the same square size")
                    }),
                }
            },
        )
    }

    pub fn mesh(&mut self, files: &mut Files, mesh: &Mesh) -> Result<Arc<MeshData>, Diagnostic> {
        match mesh {
            Mesh::Shape(shape) => Ok(self
                .shapes
                .entry(*shape)
                .or_insert_with(|| Arc::new(MeshData::from_shape(*shape)))
                .clone()),
            Mesh::File { file, .. } => cached(
                &mut self.models,
                file.resolve(),
                read_all(files, std::slice::from_ref(file))?,
                |contents| MeshData::from_obj(&TextFile::decode(file.resolve(), &contents[0])),
            ),
        }
    }

    /// Drops what no plan holds any more.
    pub fn forget_unused(&mut self) {
        self.images
            .retain(|_, image| Arc::strong_count(&image.value) > 1);
        self.models
            .retain(|_, model| Arc::strong_count(&model.value) > 1);
        self.shapes.retain(|_, shape| Arc::strong_count(shape) > 1);
    }
}

/// Reads every file even after one fails, so that all of them are watched.
fn read_all(files: &mut Files, wanted: &[FileRef]) -> Result<Vec<Arc<[u8]>>, Diagnostic> {
    let results: Vec<_> = wanted
        .iter()
        .map(|file| files.bytes(&file.resolve(), Some(file.span())))
        .collect();
    results.into_iter().collect()
}

fn cached<K: std::hash::Hash + Eq, T>(
    cache: &mut HashMap<K, Decoded<T>>,
    key: K,
    from: Vec<Arc<[u8]>>,
    decode: impl FnOnce(&[Arc<[u8]>]) -> Result<T, Diagnostic>,
) -> Result<Arc<T>, Diagnostic> {
    if let Some(known) = cache.get(&key).filter(|known| {
        known
            .from
            .iter()
            .zip(&from)
            .all(|(old, new)| Arc::ptr_eq(old, new))
    }) {
        return Ok(known.value.clone());
    }
    let value = Arc::new(decode(&from)?);
    cache.insert(
        key,
        Decoded {
            from,
            value: value.clone(),
        },
    );
    Ok(value)
}
