//! Cuts a flat face into triangles. Ear clipping, since a fan would spill out of a concave face.

use earcut::Earcut;
use glam::Vec3;

/// Perpendicular to a triangle that is anticlockwise from that side, and twice as long as its area.
pub(super) fn area_normal([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).cross(c - a)
}

/// Triangles as indices into `outline`, wound as it is. `clipper` keeps its memory between faces.
pub(super) fn triangulate(outline: &[Vec3], clipper: &mut Earcut<f32>) -> Vec<[usize; 3]> {
    match outline.len() {
        0..3 => return Vec::new(),
        3 => return vec![[0, 1, 2]],
        _ => {}
    }

    let first = outline[0];
    let normal: Vec3 = outline
        .windows(2)
        .map(|edge| area_normal([first, edge[0], edge[1]]))
        .sum();
    let (across, along) = normal.normalize_or(Vec3::Y).any_orthonormal_pair();
    let in_plane = outline
        .iter()
        .map(|&point| [(point - first).dot(across), (point - first).dot(along)]);

    let mut clipped: Vec<u32> = Vec::new();
    clipper.earcut(in_plane, &[], &mut clipped);

    let mut triangles = Vec::new();
    for triangle in clipped.chunks_exact(3) {
        let [a, b, c] = [triangle[0], triangle[1], triangle[2]].map(|corner| corner as usize);
        let own_normal = area_normal([outline[a], outline[b], outline[c]]);
        if own_normal.dot(normal) >= 0.0 {
            triangles.push([a, b, c]);
        } else {
            triangles.push([a, c, b]);
        }
    }
    triangles
}
