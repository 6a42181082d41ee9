//! Bytes into pictures, cubemaps and meshes, ready to upload.

mod cube;
mod image;
mod mesh;
mod obj;
mod shapes;

pub(crate) use self::image::{Image, Pixels};
pub(crate) use mesh::{MeshData, Vertex};

/// Tells one decoded asset from every other, so that caches need not compare contents.
fn next_id() -> u64 {
    static NEXT: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(0);
    NEXT.fetch_add(1, std::sync::atomic::Ordering::Relaxed)
}
