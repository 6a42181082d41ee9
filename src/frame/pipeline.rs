//! Everything that a GPU pipeline is made from. Passes with equal specs share one.

use serde::{Deserialize, Serialize};

use super::Capabilities;
use crate::plan::{ActivePass, Bound, ImageId, Plan, TargetId};
use crate::preset::{Format, LoopBudget, MAX_LOOP_BUDGET, Raster, TextureShape};
use crate::shader::instrument::{HostBuffer, Instrumentation};
use crate::shader::{BindingKind, Shader, Stages, TexelKind};

/// On top of what a shader's counted loops need.
const DEFAULT_LOOP_BUDGET: u64 = 250_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct PipelineSpec {
    /// The shader's fingerprint, or its shape where the literals come from a buffer.
    code: u64,
    pub instruments: Instrumentation,
    /// The layout of group 0. The index is the binding's number.
    pub slots: Vec<Slot>,
    /// `None` for a compute pipeline.
    pub draw: Option<DrawState>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct DrawState {
    /// Otherwise the host's full-screen triangle is drawn.
    pub own_vertex_stage: bool,
    pub has_fragment_stage: bool,
    pub has_mesh: bool,
    pub raster: Raster,
    pub colors: Vec<Format>,
    pub has_depth: bool,
    pub samples: u32,
}

/// In a compute pipeline, the compute stage sees every slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Slot {
    pub kind: SlotKind,
    pub in_vertex: bool,
    pub in_fragment: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum SlotKind {
    /// With a dynamic offset.
    Uniforms,
    Buffer {
        writable: bool,
    },
    Texture {
        sample: SampleKind,
        shape: TextureShape,
    },
    Sampler(SamplerKind),
    StorageTexture {
        format: Format,
        readable: bool,
        writable: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum SampleKind {
    Filterable,
    Unfilterable,
    Unsigned,
    Depth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum SamplerKind {
    Filtering,
    /// Where the GPU cannot filter a format, its sampler takes the nearest texel.
    NonFiltering,
    Comparison,
}

impl PipelineSpec {
    pub fn of(plan: &Plan, pass: &ActivePass, capabilities: &Capabilities) -> PipelineSpec {
        let layout = Layout {
            plan,
            pass,
            capabilities,
        };
        PipelineSpec {
            code: pass.shader.fingerprint,
            instruments: Instrumentation {
                reads_literals: false,
                loop_budget: loop_budget(plan, &pass.shader),
                driver_loop_limit: capabilities.ends_loops_at,
                vertex_can_write: capabilities.vertex_can_write,
                can_force_early_depth: capabilities.forces_early_depth && pass.depth.is_some(),
                traces: None,
            },
            slots: (0..pass.bound.len())
                .map(|index| layout.slot(index))
                .collect(),
            draw: draw_state(plan, pass),
        }
    }

    /// The variant that serves every shader that differs from this one only in its float literals.
    pub fn reading_literals(&self, shader: &Shader) -> PipelineSpec {
        let mut variant = self.clone();
        variant.code = shader.shape;
        variant.instruments.reads_literals = true;
        variant
    }

    /// The slot of a buffer that an instrument has added.
    pub fn host_slot(&self, buffer: &HostBuffer) -> Slot {
        let has_own_vertex_stage = self.draw.as_ref().is_some_and(|draw| draw.own_vertex_stage);
        Slot {
            kind: SlotKind::Buffer {
                writable: buffer.contents.is_writable(),
            },
            in_vertex: has_own_vertex_stage && buffer.in_vertex,
            in_fragment: self.draw.is_some(),
        }
    }

    pub fn reads_literals(&self) -> bool {
        self.instruments.reads_literals
    }
}

fn loop_budget(plan: &Plan, shader: &Shader) -> Option<u32> {
    match plan.description.loop_budget {
        Some(LoopBudget::Off) => None,
        Some(LoopBudget::Iterations(budget)) => Some(budget),
        None => {
            let budget = DEFAULT_LOOP_BUDGET.saturating_add(shader.loops.counted_iterations);
            Some(budget.min(MAX_LOOP_BUDGET.into()) as u32)
        }
    }
}

fn draw_state(plan: &Plan, pass: &ActivePass) -> Option<DrawState> {
    let Stages::Raster { vertex, fragment } = pass.shader.stages else {
        return None;
    };
    let spec_of = |target: TargetId| plan.resources[target].spec;
    Some(DrawState {
        own_vertex_stage: vertex,
        has_fragment_stage: fragment,
        has_mesh: pass.mesh.is_some(),
        raster: pass.spec.raster,
        colors: pass
            .outputs
            .iter()
            .map(|&target| spec_of(target).format)
            .collect(),
        has_depth: pass.depth.is_some(),
        samples: pass
            .main_target()
            .map_or(1, |target| spec_of(target).samples),
    })
}

struct Layout<'a> {
    plan: &'a Plan,
    pass: &'a ActivePass,
    capabilities: &'a Capabilities,
}

impl Layout<'_> {
    fn slot(&self, index: usize) -> Slot {
        let binding = &self.pass.shader.interface.bindings[index];
        let kind = match &binding.kind {
            BindingKind::Uniform(_) => SlotKind::Uniforms,
            &BindingKind::Buffer { writable, .. } => SlotKind::Buffer { writable },
            &BindingKind::Texture { shape, .. } => SlotKind::Texture {
                sample: self.sample_kind(index),
                shape,
            },
            BindingKind::Sampler {
                comparison: true, ..
            } => SlotKind::Sampler(SamplerKind::Comparison),
            BindingKind::Sampler { textures, .. } => SlotKind::Sampler(self.sampler_kind(textures)),
            BindingKind::StorageTexture { access, .. } => SlotKind::StorageTexture {
                format: self.stored_format(index),
                readable: access.contains(naga::StorageAccess::LOAD),
                writable: access.contains(naga::StorageAccess::STORE),
            },
        };
        Slot {
            kind,
            in_vertex: binding.in_vertex,
            in_fragment: binding.in_fragment,
        }
    }

    fn sample_kind(&self, index: usize) -> SampleKind {
        match self.pass.shader.interface.bindings[index].kind {
            BindingKind::Texture {
                texel: TexelKind::Unsigned,
                ..
            } => SampleKind::Unsigned,
            BindingKind::Texture {
                texel: TexelKind::Depth,
                ..
            } => SampleKind::Depth,
            _ if self.is_filterable(self.pass.bound[index]) => SampleKind::Filterable,
            _ => SampleKind::Unfilterable,
        }
    }

    fn sampler_kind(&self, textures: &[usize]) -> SamplerKind {
        let is_filterable = |&texture: &usize| self.sample_kind(texture) == SampleKind::Filterable;
        if textures.iter().all(is_filterable) {
            SamplerKind::Filtering
        } else {
            SamplerKind::NonFiltering
        }
    }

    /// Textures are uploaded in a format that can be filtered.
    fn is_filterable(&self, bound: Bound) -> bool {
        let Bound::Texture(reading) = bound else {
            return false;
        };
        reading.both().into_iter().all(|image| match image {
            ImageId::Target(target) => self
                .capabilities
                .can_filter(self.plan.resources[target].spec.format),
            ImageId::Zeros | ImageId::Texture(_) => true,
        })
    }

    fn stored_format(&self, index: usize) -> Format {
        match self.pass.bound[index] {
            Bound::StorageTarget(target) => self.plan.resources[target].spec.format,
            _ => Format::default(),
        }
    }
}
