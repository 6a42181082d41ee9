//! What a pipeline file says, with its defaults filled in.

use serde::{Deserialize, Serialize};

use super::{
    Blend, BufferSize, Changes, Cull, DepthTest, Mesh, Patch, Sampling, Target, Texture,
    TextureShape, Topology, Value,
};
use crate::files::{FilePath, Span, Spanned};

pub(crate) const FORMAT_VERSION: u32 = 1;
pub(crate) const MAX_SIDE: u32 = 16_384;
pub(super) const MAX_PASSES: usize = 1024;
pub(crate) const MAX_LOOP_BUDGET: u32 = 2_000_000_000;
/// The input that means the nearest enabled pass above.
pub(crate) const PREVIOUS: &str = "previous";

pub(crate) type Name = Spanned<String>;
pub(crate) type Size = [u32; 2];
/// A RON map, in the order written.
pub(crate) type Table<T> = Vec<(Name, T)>;
pub(crate) type Settings = Table<Spanned<Value>>;

pub(crate) fn lookup<'a, T>(table: &'a Table<T>, name: &str) -> Option<&'a T> {
    table
        .iter()
        .find(|(key, _)| key.value == name)
        .map(|(_, value)| value)
}

/// Replaces the entry of that name where it stands, or adds one at the end.
pub(super) fn set_entry<T>(table: &mut Table<T>, name: Name, value: T) {
    match table.iter().position(|(key, _)| *key == name) {
        Some(index) => table[index] = (name, value),
        None => table.push((name, value)),
    }
}

pub(crate) fn names<T>(table: &Table<T>) -> impl Iterator<Item = &str> {
    table.iter().map(|(name, _)| name.as_str())
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Description {
    pub metadata: Metadata,
    pub size: Option<Size>,
    pub display: Option<Name>,
    pub camera: Camera,
    /// Whether the file declares a whole camera. It may well be the default one.
    pub sets_camera: bool,
    /// `None` leaves it to the GPU at hand.
    pub loop_budget: Option<LoopBudget>,
    pub params: Settings,
    pub textures: Table<Texture>,
    /// Plain targets and ping-pong pairs.
    pub targets: Table<Target>,
    pub meshes: Table<Mesh>,
    pub buffers: Table<BufferSize>,
    pub passes: Vec<Pass>,
    /// Named sets of values, by `PASS.PARAM` or `PARAM`, and the one that is chosen.
    pub looks: Table<Settings>,
    pub look: Option<Name>,
    /// A variation has a base, and patches in place of passes until it is laid over that base.
    pub base: Option<FileRef>,
    pub patches: Vec<Patch>,
    /// Until then, this holds its declarations that say `keep_rest`.
    pub changes: Changes,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Metadata {
    pub name: Option<String>,
    pub description: Option<String>,
    pub author: Option<String>,
    pub license: Option<String>,
    pub credit: Option<String>,
}

/// How many iterations one pixel, vertex or thread may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LoopBudget {
    Iterations(u32),
    Off,
}

/// A path as written. It is relative to the file that holds it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FileRef(pub Name);

impl FileRef {
    pub fn span(&self) -> &Span {
        &self.0.span
    }

    pub fn resolve(&self) -> FilePath {
        self.span().file.path.sibling(&self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    pub position: [f32; 3],
    pub target: [f32; 3],
    /// Vertical, in degrees.
    pub fov: f32,
    pub near: f32,
    pub far: f32,
    /// Degrees a second that the camera circles by itself.
    pub spin: f32,
    /// How low and how high the user may turn it, in degrees.
    pub pitch_range: [f32; 2],
    pub distance_range: [f32; 2],
}

impl Default for Camera {
    fn default() -> Camera {
        Camera {
            position: [0.0, 1.0, 4.0],
            target: [0.0; 3],
            fov: 45.0,
            near: 0.1,
            far: 1000.0,
            spin: 0.0,
            pitch_range: [-89.0, 89.0],
            distance_range: [0.01, 10_000.0],
        }
    }
}

/// The fixed-function state of a pass that draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Raster {
    pub topology: Topology,
    pub cull: Cull,
    pub blend: Blend,
    pub depth_test: DepthTest,
    pub depth_write: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pass {
    pub name: Name,
    pub shader: FileRef,
    /// Files that count as included at the top of the shader.
    pub includes: Vec<FileRef>,
    pub entry: Option<Name>,
    pub vertex_entry: Option<Name>,
    pub enabled: bool,
    pub once: bool,
    pub repeat: u32,
    /// Steps a second.
    pub rate: Option<f64>,
    pub params: Settings,
    pub sweep: Table<Vec<Spanned<Value>>>,
    pub inputs: Table<Name>,
    /// By texture variable, in place of the sampling of what it reads.
    pub samplers: Table<Sampling>,
    /// `None` means a target with the pass's own name.
    pub outputs: Option<Vec<Name>>,
    pub depth: Option<Name>,
    /// `None` keeps what the outputs hold.
    pub clear: Option<[f64; 4]>,
    pub clear_depth: bool,
    pub mesh: Option<Name>,
    pub vertices: Option<u32>,
    pub instances: u32,
    pub raster: Raster,
    pub threads: Option<[u32; 3]>,
}

impl Pass {
    /// How often it runs in one frame.
    pub fn runs(&self) -> u32 {
        let sweep_length = match self.sweep.first() {
            Some((_, values)) => values.len() as u32,
            None => 1,
        };
        self.repeat.saturating_mul(sweep_length)
    }
}

impl Description {
    pub fn pass(&self, name: &str) -> Option<&Pass> {
        self.passes.iter().find(|pass| pass.name.value == name)
    }

    pub fn shape_of(&self, resource: &str) -> TextureShape {
        if let Some(texture) = lookup(&self.textures, resource) {
            return texture.shape;
        }
        let is_cube = lookup(&self.targets, resource).is_some_and(|target| target.cube);
        TextureShape::cube_if(is_cube)
    }
}
