//! Wavefront OBJ files as modellers export them. Every object joins one mesh; materials are ignored.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec3;

use super::{MeshData, Vertex};
use crate::files::{Diagnostic, TextFile};

const MAX_TRIANGLES: usize = 2_000_000;
/// Faces that meet at a sharper angle than this cosine's keep a hard edge.
const CREASE: f32 = 0.5;

impl MeshData {
    pub fn from_obj(file: &Arc<TextFile>) -> Result<MeshData, Diagnostic> {
        let text = without_continuations_and_comments(&file.text);
        let mut unread = &text[..];
        let options = tobj::LoadOptions {
            ignore_points: true,
            ignore_lines: true,
            ..Default::default()
        };
        let loaded = tobj::load_obj_buf(&mut unread, &options, |_| {
            Err(tobj::LoadError::OpenFileFailed)
        });
        let (models, _) =
            loaded.map_err(|error| explain(file, text.len() - unread.len(), error))?;
        let (mut vertices, mut indices) = (Vec::new(), Vec::new());
        for model in &models {
            if indices.len() / 3 + model.mesh.indices.len() / 3 > MAX_TRIANGLES {
                let message = format!("this mesh is over the limit of {MAX_TRIANGLES} triangles");
                return Err(
                    Diagnostic::in_file(&file.path, message).help("decimate it in your modeller")
                );
            }
            append(&model.mesh, &mut vertices, &mut indices);
        }
        if indices.is_empty() {
            return Err(
                Diagnostic::in_file(&file.path, "this OBJ file has no faces")
                    .help("export it as a polygon mesh"),
            );
        }
        if !vertices.iter().all(|vertex| vertex.position.is_finite()) {
            return Err(
                Diagnostic::in_file(&file.path, "a vertex is not a finite number")
                    .help("look for `nan` or `inf` in the file"),
            );
        }
        Ok(MeshData::new(vertices, indices))
    }
}

/// tobj knows neither. Blanking them keeps every offset.
fn without_continuations_and_comments(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let code = line.split('#').next().unwrap_or("").trim_end();
        let is_geometry = !code.starts_with(['m', 'u', 'o', 'g']);
        let continued = code.strip_suffix('\\').filter(|_| is_geometry);
        let end = bytes.len() + line.len();
        bytes.extend(continued.unwrap_or(code).bytes());
        bytes.resize(end, b' ');
        if continued.is_none() && line.ends_with('\n') {
            bytes[end - 1] = b'\n';
        }
    }
    bytes
}

/// `read` is how far the parser got, which is the end of the line that it refused.
fn explain(file: &Arc<TextFile>, read: usize, error: tobj::LoadError) -> Diagnostic {
    use tobj::LoadError::*;
    let before = file.text[..file.text.floor_char_boundary(read)].trim_end();
    let line = file.span(before.rfind('\n').map_or(0, |end| end + 1)..before.len());
    match error {
        FaceVertexOutOfBounds | FaceTexCoordOutOfBounds | FaceNormalOutOfBounds => Diagnostic::at(
            &line,
            "a face of the object that ends here uses a vertex that the file does not have",
        )
        .help("the file may be cut short: export it again"),
        other => Diagnostic::at(&line, format!("cannot read this line: {other}"))
            .help("lines look like `v 0.5 1 0`, `vt 0 1`, `vn 0 1 0` and `f 1/1/1 2/2/1 3/3/1`"),
    }
}

fn append(mesh: &tobj::Mesh, vertices: &mut Vec<Vertex>, indices: &mut Vec<u32>) {
    let position =
        |corner: usize| Vec3::from_slice(&mesh.positions[mesh.indices[corner] as usize * 3..]);
    let triangles = triangulate(mesh, position);
    let area_normal =
        |[a, b, c]: [usize; 3]| (position(b) - position(a)).cross(position(c) - position(a));
    // tobj gives an object with no normals one normal of another object's, over and over.
    let has_normals = mesh.normal_indices.len() == mesh.indices.len()
        && mesh
            .normal_indices
            .windows(2)
            .any(|pair| pair[0] != pair[1]);
    let mut around: Vec<Vec<Vec3>> = vec![Vec::new(); mesh.positions.len() / 3];
    for &triangle in &triangles {
        triangle
            .iter()
            .for_each(|&corner| around[mesh.indices[corner] as usize].push(area_normal(triangle)));
    }
    let mut known: HashMap<[u32; 12], u32> = HashMap::new();
    for (triangle, corner) in triangles
        .iter()
        .flat_map(|triangle| triangle.map(|corner| (*triangle, corner)))
    {
        let flat = area_normal(triangle).normalize_or(Vec3::Y);
        let given = has_normals
            .then(|| {
                mesh.normals
                    .get(mesh.normal_indices[corner] as usize * 3..)?
                    .first_chunk()
                    .copied()
            })
            .flatten();
        let normal = given
            .and_then(|given| Vec3::from_array(given).try_normalize())
            .unwrap_or_else(|| {
                let neighbours = around[mesh.indices[corner] as usize].iter().take(256);
                neighbours
                    .filter(|other| other.normalize_or_zero().dot(flat) > CREASE)
                    .sum::<Vec3>()
                    .normalize_or(flat)
            });
        let uv = mesh
            .texcoord_indices
            .get(corner)
            .and_then(|&index| mesh.texcoords.get(index as usize * 2..)?.first_chunk());
        // OBJ counts v from the bottom.
        let vertex = Vertex::new(
            position(corner),
            normal,
            uv.map_or([0.0; 2], |[u, v]| [*u, 1.0 - v]),
        );
        indices.push(*known.entry(bytemuck::cast(vertex)).or_insert_with(|| {
            vertices.push(vertex);
            vertices.len() as u32 - 1
        }));
    }
}

/// Triangles as indices of corners. Ear clipping, since a fan would spill out of a concave face.
fn triangulate(mesh: &tobj::Mesh, position: impl Fn(usize) -> Vec3) -> Vec<[usize; 3]> {
    let all_triangles = vec![
        3;
        if mesh.face_arities.is_empty() {
            mesh.indices.len() / 3
        } else {
            0
        }
    ];
    let (mut triangles, mut first) = (Vec::new(), 0);
    let (mut clipper, mut clipped) = (earcut::Earcut::new(), Vec::<u32>::new());
    for &arity in mesh.face_arities.iter().chain(&all_triangles) {
        let corners = first..first + arity as usize;
        first = corners.end;
        let from_first = |corner: usize| position(corner) - position(corners.start);
        if arity == 3 {
            triangles.push([corners.start, corners.start + 1, corners.start + 2]);
        } else if arity > 3 {
            let normal: Vec3 = corners
                .clone()
                .skip(1)
                .map(|corner| from_first(corner - 1).cross(from_first(corner)))
                .sum();
            let (across, along) = normal.normalize_or(Vec3::Y).any_orthonormal_pair();
            let outline = corners.clone().map(|corner| {
                [
                    from_first(corner).dot(across),
                    from_first(corner).dot(along),
                ]
            });
            clipper.earcut(outline, &[], &mut clipped);
            for triangle in clipped.chunks(3) {
                let [a, b, c] = [0, 1, 2].map(|at| corners.start + triangle[at] as usize);
                let agrees = (position(b) - position(a))
                    .cross(position(c) - position(a))
                    .dot(normal)
                    >= 0.0;
                triangles.push(if agrees { [a, b, c] } else { [a, c, b] });
            }
        }
    }
    triangles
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
        let at = |index: u32| mesh.vertices[index as usize].position;
        let areas: Vec<f32> = mesh
            .indices
            .chunks(3)
            .map(|t| (at(t[1]) - at(t[0])).cross(at(t[2]) - at(t[0])).z / 2.0)
            .collect();
        assert!(
            areas.iter().all(|&area| area > 0.0) && areas.iter().sum::<f32>() == 3.0,
            "{areas:?}"
        );
        assert!(mesh.vertices.iter().all(|vertex| vertex.normal == Vec3::Z));
        assert_eq!(
            (mesh.bounds.center, mesh.bounds.radius),
            (Vec3::new(1.0, 1.0, 0.0), 2f32.sqrt())
        );
    }

    #[test]
    fn faults_name_their_line() {
        assert_eq!(
            load("v 0 0 0\nv 1,5 0 0\nv 0 1 0\nf 1 2 3\n")
                .unwrap_err()
                .span
                .unwrap()
                .line(),
            2
        );
        assert!(
            load("v 0 0 0\nf 1 2 9\n")
                .unwrap_err()
                .message
                .contains("does not have")
        );
        assert!(load("v 0 0 0\n").unwrap_err().message.contains("no faces"));
    }
}
