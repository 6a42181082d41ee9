//! A plan with all that it needs on the GPU, apart from what passes write.

use std::collections::{HashMap, HashSet};
use std::ops::Index;
use std::sync::Arc;

use super::assets::Asset;
use super::pipeline::Pipeline;
use crate::frame::{PassSpec, PipelineSpec};
use crate::plan::{PassId, Plan, ResourceId};
use crate::shader::instrument::Site;

#[derive(Default)]
pub(crate) struct Scene {
    pub plan: Arc<Plan>,
    pub(super) passes: Vec<ScenePass>,
    pub(super) assets: HashMap<ResourceId, Asset>,
    /// Those of passes that are switched off, kept so that switching them on builds nothing.
    idle_pipelines: HashMap<String, Arc<Pipeline>>,
}

pub(crate) struct ScenePass {
    pub(super) id: PassId,
    pub(super) spec: PassSpec,
    pub(super) pipeline: Arc<Pipeline>,
}

impl Index<PassId> for Scene {
    type Output = ScenePass;

    fn index(&self, pass: PassId) -> &ScenePass {
        &self.passes[pass.order()]
    }
}

impl Scene {
    /// There is one pipeline for each active pass.
    pub(super) fn new(
        plan: Arc<Plan>,
        pipelines: Vec<Arc<Pipeline>>,
        assets: HashMap<ResourceId, Asset>,
    ) -> Scene {
        let mut passes = Vec::new();
        for (pass, pipeline) in plan.active.iter().zip(pipelines) {
            let spec = PassSpec::of(&plan, pass, &pipeline.spec, &pipeline.additions);
            passes.push(ScenePass {
                id: pass.id,
                spec,
                pipeline,
            });
        }
        Scene {
            plan,
            passes,
            assets,
            idle_pipelines: HashMap::new(),
        }
    }

    pub(super) fn keep_idle_pipelines_of(&mut self, earlier: &Scene) {
        for (name, pipeline) in earlier.named_pipelines() {
            let is_off = self
                .plan
                .description
                .pass(name)
                .is_some_and(|pass| !pass.enabled);
            if is_off {
                self.idle_pipelines.insert(name.clone(), pipeline.clone());
            }
        }
    }

    /// What the numbers in a traced pass's trace stand for.
    pub fn sites(&self, pass: PassId) -> &[Site] {
        &self[pass].pipeline.additions.sites
    }

    fn named_pipelines(&self) -> impl Iterator<Item = (&String, &Arc<Pipeline>)> {
        let active = self
            .passes
            .iter()
            .map(|pass| (&pass.spec.label, &pass.pipeline));
        active.chain(&self.idle_pipelines)
    }

    /// The passes that needed a pipeline that `earlier` did not have.
    pub fn rebuilt_since(&self, earlier: &Scene) -> Vec<String> {
        let known: HashSet<&PipelineSpec> = earlier
            .named_pipelines()
            .map(|(_, pipeline)| &pipeline.spec)
            .collect();
        let is_new = |spec: &PipelineSpec| !spec.reads_literals() && !known.contains(spec);
        self.passes
            .iter()
            .filter(|pass| is_new(&pass.pipeline.spec))
            .map(|pass| pass.spec.label.clone())
            .collect()
    }

    /// Equal for scenes that run the same code in the same way.
    #[cfg(test)]
    pub fn pipeline_specs(&self) -> Vec<PipelineSpec> {
        self.passes
            .iter()
            .map(|pass| pass.pipeline.spec.clone())
            .collect()
    }
}
