//! Wavefront OBJ files as modellers export them. Every object joins one mesh; materials are ignored.

use std::collections::HashMap;
use std::sync::Arc;

use earcut::Earcut;
use glam::Vec3;
use tobj::LoadError;

use super::faces;
use super::triangulate::{area_normal, triangulate};
use super::{MeshData, Vertex};
use crate::files::{Diagnostic, TextFile};

const MAX_TRIANGLES: usize = 2_000_000;
/// Faces that meet at a sharper angle than this cosine's keep a hard edge.
const CREASE: f32 = 0.5;
/// Bounds the work at a point that very many triangles share.
const MAX_SMOOTHED_TRIANGLES: usize = 256;

/// Three corners of an [`Object`].
type Triangle = [usize; 3];
/// A vertex in a form that can be hashed.
type VertexBits = [u32; size_of::<Vertex>() / size_of::<u32>()];

impl MeshData {
    pub fn from_obj(file: &Arc<TextFile>) -> Result<MeshData, Diagnostic> {
        let fault = |message: &str, help: &str| Diagnostic::in_file(&file.path, message).help(help);

        let text = without_continuations_and_comments(&file.text);
        if faces::count_triangles(&text) > MAX_TRIANGLES {
            let message = format!("this mesh is over the limit of {MAX_TRIANGLES} triangles");
            return Err(fault(&message, "decimate it in your modeller"));
        }

        let mut vertices = Vec::new();
        let mut indices = Vec::new();
        let mut has_normal = faces::corners_with_normals(&text);
        for model in parse(file, &text)? {
            let corners = model.mesh.indices.len();
            let object = Object {
                mesh: model.mesh,
                has_normal: has_normal.by_ref().take(corners).collect(),
            };
            object.append_to(&mut vertices, &mut indices);
        }

        if indices.is_empty() {
            return Err(fault(
                "this OBJ file has no faces",
                "export it as a polygon mesh",
            ));
        }
        if !vertices.iter().all(|vertex| vertex.position.is_finite()) {
            return Err(fault(
                "a vertex is not a finite number",
                "look for `nan` or `inf` in the file",
            ));
        }
        Ok(MeshData::new(vertices, indices))
    }
}

fn parse(file: &Arc<TextFile>, text: &str) -> Result<Vec<tobj::Model>, Diagnostic> {
    let options = tobj::LoadOptions {
        ignore_points: true,
        ignore_lines: true,
        ..Default::default()
    };
    let mut unread = text.as_bytes();

    match tobj::load_obj_buf(&mut unread, &options, |_| Err(LoadError::OpenFileFailed)) {
        Ok((models, _materials)) => Ok(models),
        Err(error) => Err(explain(file, text.len() - unread.len(), error)),
    }
}

/// tobj knows neither. Blanking them keeps every offset.
fn without_continuations_and_comments(text: &str) -> String {
    let mut blanked = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let mut code = line.split('#').next().unwrap_or("").trim_end();
        // After `mtllib`, `usemtl`, `o` or `g`, a backslash is part of a name.
        let holds_name = code.starts_with(['m', 'u', 'o', 'g']);
        let is_continued = code.ends_with('\\') && !holds_name;
        if is_continued {
            code = &code[..code.len() - 1];
        }

        let ends_line = line.ends_with('\n') && !is_continued;
        let line_end = if ends_line { "\n" } else { "" };
        blanked += code;
        blanked += &" ".repeat(line.len() - code.len() - line_end.len());
        blanked += line_end;
    }
    blanked
}

/// `bytes_read` is how far the parser got, which is the end of the line that it refused.
fn explain(file: &Arc<TextFile>, bytes_read: usize, error: LoadError) -> Diagnostic {
    let read = file.text[..file.text.floor_char_boundary(bytes_read)].trim_end();
    let line_start = read.rfind('\n').map_or(0, |end| end + 1);
    let line = file.span(line_start..read.len());

    match error {
        LoadError::FaceVertexOutOfBounds
        | LoadError::FaceTexCoordOutOfBounds
        | LoadError::FaceNormalOutOfBounds => {
            let message =
                "a face of the object that ends here uses a vertex that the file does not have";
            Diagnostic::at(&line, message).help("the file may be cut short: export it again")
        }
        other => Diagnostic::at(&line, format!("cannot read this line: {other}"))
            .help("lines look like `v 0.5 1 0`, `vt 0 1`, `vn 0 1 0` and `f 1/1/1 2/2/1 3/3/1`"),
    }
}

/// One object of the file. Its corners are numbered face after face, and each refers to a point, a
/// normal and a texture coordinate.
struct Object {
    mesh: tobj::Mesh,
    /// For each corner, whether the file gives it a normal. Where it does not, tobj lends it another's.
    has_normal: Vec<bool>,
}

impl Object {
    /// Corners that agree in everything share one vertex.
    fn append_to(&self, vertices: &mut Vec<Vertex>, indices: &mut Vec<u32>) {
        let triangles = self.triangles();
        let normals_around = self.normals_around_points(&triangles);

        let mut known: HashMap<VertexBits, u32> = HashMap::new();
        for triangle in triangles {
            let flat = self.area_normal(triangle).normalize_or(Vec3::Y);
            for corner in triangle {
                let normal = if let Some(given) = self.given_normal(corner) {
                    given
                } else {
                    smooth_normal(flat, &normals_around[self.point(corner)])
                };
                let vertex = Vertex::new(self.position(corner), normal, self.uv(corner));

                let next_index = vertices.len() as u32;
                let index = *known.entry(bytemuck::cast(vertex)).or_insert(next_index);
                if index == next_index {
                    vertices.push(vertex);
                }
                indices.push(index);
            }
        }
    }

    fn triangles(&self) -> Vec<Triangle> {
        // tobj leaves the faces' sizes out when all of them are triangles.
        if self.mesh.face_arities.is_empty() {
            let count = self.mesh.indices.len() / 3;
            return (0..count).map(|n| [3 * n, 3 * n + 1, 3 * n + 2]).collect();
        }

        let mut clipper = Earcut::new();
        let mut triangles = Vec::new();
        let mut first = 0;
        for &face_size in &self.mesh.face_arities {
            let end = first + face_size as usize;
            let outline: Vec<Vec3> = (first..end).map(|corner| self.position(corner)).collect();
            for triangle in triangulate(&outline, &mut clipper) {
                triangles.push(triangle.map(|corner| first + corner));
            }
            first = end;
        }
        triangles
    }

    /// For each point, the area normals of the triangles that meet there.
    fn normals_around_points(&self, triangles: &[Triangle]) -> Vec<Vec<Vec3>> {
        let mut around = vec![Vec::new(); self.mesh.positions.len() / 3];
        for &triangle in triangles {
            let normal = self.area_normal(triangle);
            for corner in triangle {
                around[self.point(corner)].push(normal);
            }
        }
        around
    }

    fn point(&self, corner: usize) -> usize {
        self.mesh.indices[corner] as usize
    }

    fn position(&self, corner: usize) -> Vec3 {
        Vec3::from_slice(&self.mesh.positions[self.point(corner) * 3..])
    }

    fn area_normal(&self, triangle: Triangle) -> Vec3 {
        area_normal(triangle.map(|corner| self.position(corner)))
    }

    fn given_normal(&self, corner: usize) -> Option<Vec3> {
        if self.has_normal.get(corner) != Some(&true) {
            return None;
        }
        let start = *self.mesh.normal_indices.get(corner)? as usize * 3;
        let normal = self.mesh.normals.get(start..start + 3)?;
        Vec3::from_slice(normal).try_normalize()
    }

    fn uv(&self, corner: usize) -> [f32; 2] {
        let Some(&index) = self.mesh.texcoord_indices.get(corner) else {
            return [0.0; 2];
        };
        let start = index as usize * 2;
        match self.mesh.texcoords.get(start..start + 2) {
            // OBJ counts v from the bottom.
            Some(&[u, v]) => [u, 1.0 - v],
            _ => [0.0; 2],
        }
    }
}

/// The mean of the normals around a point, weighted by area, without those across a crease from `flat`.
fn smooth_normal(flat: Vec3, around: &[Vec3]) -> Vec3 {
    let sum: Vec3 = around
        .iter()
        .take(MAX_SMOOTHED_TRIANGLES)
        .filter(|other| other.normalize_or_zero().dot(flat) > CREASE)
        .sum();
    sum.normalize_or(flat)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::FilePath;

    fn load(text: &str) -> Result<MeshData, Diagnostic> {
        MeshData::from_obj(&TextFile::new(FilePath::disk("/m.obj"), text))
    }

    #[test]
    fn a_concave_face_with_negative_indices_keeps_its_area_and_gains_normals() {
        let text = "mtllib gone.mtl\r\nusemtl x\r\nv 2 1 0\r\nv 1 1 0 # notch\r\nv 1 2 0\r\nv 0 2 0\r\nv 0 0 0\r\nv 2 0 0\r\nf -6 -5 -4 \\\r\n -3 -2 -1";
        let mesh = load(text).unwrap();

        let areas: Vec<f32> = mesh
            .triangles()
            .map(|[a, b, c]| (b - a).cross(c - a).z / 2.0)
            .collect();
        assert!(areas.iter().all(|&area| area > 0.0), "{areas:?}");
        assert_eq!(areas.iter().sum::<f32>(), 3.0);
        assert!(mesh.vertices.iter().all(|vertex| vertex.normal == Vec3::Z));
        assert_eq!(mesh.bounds.center, Vec3::new(1.0, 1.0, 0.0));
        assert_eq!(mesh.bounds.radius, 2f32.sqrt());
    }

    #[test]
    fn faults_name_their_line() {
        let decimal_comma = load("v 0 0 0\nv 1,5 0 0\nv 0 1 0\nf 1 2 3\n").unwrap_err();
        assert_eq!(decimal_comma.span.unwrap().line(), 2);

        let missing_vertex = load("v 0 0 0\nf 1 2 9\n").unwrap_err();
        assert!(missing_vertex.message.contains("does not have"));

        let only_points = load("v 0 0 0\n").unwrap_err();
        assert!(only_points.message.contains("no faces"));
    }

    #[test]
    fn a_corner_has_the_normal_that_it_names_and_no_other() {
        let text = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvn 1 0 0\nvn 0 1 0\n\
                    o shared\nf 1//1 2//1 3//1\nl 1 2\n\
                    o none\nf 1 2 3\n\
                    o mixed\nf 1//1 2//2 3//2\nf 1 2 3\n";
        let mesh = load(text).unwrap();

        let normal_at = |&index: &u32| mesh.vertices[index as usize].normal;
        let normals: Vec<Vec3> = mesh.indices.iter().map(normal_at).collect();
        let mixed = [Vec3::X, Vec3::Y, Vec3::Y];
        let flat = [Vec3::Z; 3];
        assert_eq!(normals, [[Vec3::X; 3], flat, mixed, flat].concat());
    }

    #[test]
    fn the_limit_counts_triangles_and_comes_before_parsing() {
        // Parsing refuses the first line, which spares the test a mesh of this size.
        let thousand_triangles = format!("f{}\n", " 1".repeat(1002));
        let at_limit = format!("v oops\n{}", thousand_triangles.repeat(2000));
        let passed_on = load(&at_limit).unwrap_err();
        assert!(passed_on.message.contains("cannot read this line"));

        let refused = load(&format!("{at_limit}f 1 2 3")).unwrap_err();
        assert!(refused.message.contains("limit of 2000000 triangles"));
    }
}
