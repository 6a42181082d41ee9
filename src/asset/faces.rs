//! What tobj does not tell about the faces of an OBJ file. The text has no comments or continued lines.

use std::str::SplitWhitespace;

/// How many triangles the faces will be cut into. It is known before any memory is spent on them.
pub(super) fn count_triangles(text: &str) -> usize {
    faces(text).map(|corners| corners.count() - 2).sum()
}

/// For each corner of each face, whether it names a normal, as `1//3` and `1/2/3` do.
pub(super) fn corners_with_normals(text: &str) -> impl Iterator<Item = bool> {
    faces(text).flatten().map(|corner| {
        let normal = corner.split('/').nth(2);
        normal.is_some_and(|normal| !normal.is_empty())
    })
}

/// The corners of each face that has three or more.
fn faces(text: &str) -> impl Iterator<Item = SplitWhitespace<'_>> {
    text.lines().filter_map(corners)
}

fn corners(line: &str) -> Option<SplitWhitespace<'_>> {
    let mut words = line.split_whitespace();
    // tobj reads a line through three points or more as a face too.
    let is_face = matches!(words.next(), Some("f" | "l"));
    let has_area = is_face && words.clone().nth(2).is_some();
    has_area.then_some(words)
}
