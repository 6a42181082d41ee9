//! Bytes into pictures, cubemaps and meshes, ready to upload.
//!
//! - [`Image`] holds RGBA texels: one picture, or a cube's six faces.
//! - [`MeshData`] holds indexed triangles, from an OBJ file or a built-in shape.
//!
//! Every format is brought into one of these two forms here, so the renderer knows no file format. An
//! asset never changes once it is made, and its `id` tells it from every other.
//!
//! This folder opens no files, caches nothing, and leaves mipmaps and colour spaces to the GPU.

mod cube;
mod faces;
mod image;
mod mesh;
mod obj;
mod shapes;
mod triangulate;

use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) use self::image::{Image, Pixels};
pub(crate) use mesh::{MeshData, Vertex};

/// Tells one decoded asset from every other, so that caches need not compare contents.
fn next_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
