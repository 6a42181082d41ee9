//! What a pass binds and draws, which is the same in every frame.

use serde::{Deserialize, Serialize};

use super::uniforms::padded_size;
use super::{ImageSpec, PipelineSpec, SamplerKind, SlotKind};
use crate::plan::{
    ActivePass, Bound, BufferId, ImageId, MeshId, Plan, Reading, TargetId, TextureId,
};
use crate::preset::{Blend, Cull, Filter, Sampling, Topology};
use crate::shader::instrument::Additions;
use crate::shader::{Binding, BindingKind, Stages};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PassSpec {
    pub label: String,
    /// Group 0. The index is the binding's number.
    pub first_run: Vec<Bind>,
    /// The same for the further runs of a `repeat` or `sweep`.
    pub later_runs: Vec<Bind>,
    /// `None` for a compute pass.
    pub draw: Option<DrawSpec>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Bind {
    /// A block of the frame's uniforms, `offset` bytes into the invocation's part.
    Uniforms {
        offset: u32,
        bytes: u32,
    },
    /// An image that nothing writes.
    Empty(ImageSpec),
    Texture(TextureId),
    /// The side of a target that was written last.
    Latest(TargetId),
    /// The side that is written now, as a storage texture.
    Next(TargetId),
    Sampler(SamplerSpec),
    Buffer(BufferId),
    Vertices(MeshId),
    Indices(MeshId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct SamplerSpec {
    pub sampling: Sampling,
    /// It gives 1 where the reference is less or equal.
    pub compares: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct DrawSpec {
    pub colors: Vec<TargetId>,
    /// `None` keeps what they hold.
    pub clear: Option<[f64; 4]>,
    pub depth: Option<TargetId>,
    pub clear_depth: bool,
    pub geometry: Geometry,
    pub instances: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Geometry {
    Vertices(u32),
    Mesh { mesh: MeshId, indices: u32 },
}

impl PassSpec {
    /// `additions` are what the instruments did to the pipeline that it runs on.
    pub fn of(
        plan: &Plan,
        pass: &ActivePass,
        pipeline: &PipelineSpec,
        additions: &Additions,
    ) -> PassSpec {
        let draws = matches!(pass.shader.stages, Stages::Raster { .. });
        PassSpec {
            label: pass.name().value.clone(),
            first_run: binds(plan, pass, pipeline, |reading| reading.first),
            later_runs: binds(plan, pass, pipeline, |reading| reading.later),
            draw: draws.then(|| draw_spec(plan, pass, additions)),
        }
    }

    pub fn binds(&self, is_later_run: bool) -> &[Bind] {
        if is_later_run {
            &self.later_runs
        } else {
            &self.first_run
        }
    }
}

fn binds(
    plan: &Plan,
    pass: &ActivePass,
    pipeline: &PipelineSpec,
    image_of: fn(Reading) -> ImageId,
) -> Vec<Bind> {
    let mut binds = Vec::new();
    let mut offset = 0;
    for ((binding, bound), slot) in pass.bindings().zip(&pipeline.slots) {
        binds.push(match bound {
            Bound::Uniform => {
                let bind = Bind::Uniforms {
                    offset,
                    bytes: block_size(binding).next_multiple_of(16),
                };
                offset += padded_size(block_size(binding));
                bind
            }
            Bound::Texture(reading) => bind_image(image_of(reading), binding),
            Bound::Sampler(reading, own) => {
                let sampling = own.unwrap_or(plan.sampling(image_of(reading)));
                Bind::Sampler(sampler_spec(sampling, slot.kind))
            }
            Bound::StorageTarget(target) => Bind::Next(target),
            Bound::Buffer(buffer) => Bind::Buffer(buffer),
            Bound::MeshVertices(mesh) => Bind::Vertices(mesh),
            Bound::MeshIndices(mesh) => Bind::Indices(mesh),
        });
    }
    binds
}

fn block_size(binding: &Binding) -> u32 {
    match &binding.kind {
        BindingKind::Uniform(block) => block.size,
        _ => 0,
    }
}

fn bind_image(image: ImageId, binding: &Binding) -> Bind {
    match (image, &binding.kind) {
        (ImageId::Texture(texture), _) => Bind::Texture(texture),
        (ImageId::Target(target), _) => Bind::Latest(target),
        (ImageId::Zeros, &BindingKind::Texture { texel, shape }) => {
            Bind::Empty(ImageSpec::empty(texel, shape))
        }
        (ImageId::Zeros, _) => unreachable!("only a texture variable reads an image"),
    }
}

fn sampler_spec(mut sampling: Sampling, slot: SlotKind) -> SamplerSpec {
    if slot == SlotKind::Sampler(SamplerKind::NonFiltering) {
        sampling.filter = Filter::Nearest;
    }
    SamplerSpec {
        sampling,
        compares: slot == SlotKind::Sampler(SamplerKind::Comparison),
    }
}

fn draw_spec(plan: &Plan, pass: &ActivePass, additions: &Additions) -> DrawSpec {
    let geometry = match pass.mesh {
        Some(mesh) => Geometry::Mesh {
            mesh,
            indices: plan.resources[mesh].data.indices.len() as u32,
        },
        None => Geometry::Vertices(pass.spec.vertices.unwrap_or(3)),
    };
    // Where a pixel is discarded only because it failed, the old one should stay.
    let keeps_old_pixels = additions.discards_failed_pixels && replaces_every_pixel(pass);
    DrawSpec {
        colors: pass.outputs.clone(),
        clear: if keeps_old_pixels {
            None
        } else {
            pass.spec.clear
        },
        depth: pass.depth,
        clear_depth: pass.spec.clear_depth,
        geometry,
        instances: pass.spec.instances,
    }
}

fn replaces_every_pixel(pass: &ActivePass) -> bool {
    let raster = pass.spec.raster;
    matches!(pass.shader.stages, Stages::Raster { vertex: false, .. })
        && !pass.shader.discards
        && pass.depth.is_none()
        && raster.blend == Blend::Replace
        && raster.topology == Topology::Triangles
        && raster.cull != Cull::Front
}
