//! The slow part of a reload: a plan into a scene. Runs off the render thread.

use std::collections::HashMap;
use std::sync::Arc;

use super::assets::Assets;
use super::cache::WeakCache;
use super::job::{FinishedJob, PipelineJob, run_all};
use super::pipeline::Pipeline;
use super::precompile::Precompiler;
use super::{Gpu, Scene};
use crate::files::Diagnostic;
use crate::frame::PipelineSpec;
use crate::plan::{ActivePass, Fault, PassId, Plan};
use crate::preset::Size;

pub(crate) struct Preparer {
    gpu: Gpu,
    precompiler: Option<Arc<Precompiler>>,
    /// The size that passes will be drawn at.
    pub picture: Size,
    pipelines: WeakCache<PipelineSpec, Pipeline>,
    assets: Assets,
}

impl Preparer {
    /// For exports, which mind no freeze.
    pub fn exact(gpu: Gpu) -> Preparer {
        Preparer {
            gpu,
            precompiler: None,
            picture: [3, 3],
            pipelines: WeakCache::default(),
            assets: Assets::default(),
        }
    }

    pub fn for_window(gpu: Gpu) -> Preparer {
        Preparer {
            precompiler: Precompiler::if_needed(&gpu),
            ..Preparer::exact(gpu)
        }
    }

    pub fn prepare(&mut self, plan: Arc<Plan>, running: &Scene) -> Result<Scene, Vec<Fault>> {
        self.gpu.capabilities.check_plan(&plan)?;
        let pipelines = self.pipelines(&plan)?;
        let assets = self
            .assets
            .upload(&self.gpu, &plan)
            .map_err(|fault| vec![fault.into()])?;
        let mut scene = Scene::new(plan, pipelines, assets);
        scene.keep_idle_pipelines_of(running);
        Ok(scene)
    }

    /// One for each active pass.
    fn pipelines(&mut self, plan: &Arc<Plan>) -> Result<Vec<Arc<Pipeline>>, Vec<Fault>> {
        let specs: Vec<PipelineSpec> = plan
            .active
            .iter()
            .map(|pass| self.exact_spec(plan, pass))
            .collect();

        let mut outcomes = HashMap::new();
        let mut jobs: Vec<PipelineJob> = Vec::new();
        for (pass, spec) in plan.active.iter().zip(&specs) {
            if let Some(pipeline) = self.already_built(spec, pass) {
                outcomes.insert(spec.clone(), Ok(pipeline));
            } else if !jobs.iter().any(|job| job.spec == *spec) {
                jobs.push(self.job(plan, pass.id, spec.clone()));
            }
        }
        for finished in run_all(&jobs) {
            outcomes.insert(finished.spec.clone(), self.remember(finished));
        }

        let mut pipelines = Vec::new();
        let mut faults = Vec::new();
        for (pass, spec) in plan.active.iter().zip(&specs) {
            match &outcomes[spec] {
                Ok(pipeline) => pipelines.push(pipeline.clone()),
                Err(why) => faults.push(refusal(pass, why)),
            }
        }
        if faults.is_empty() {
            Ok(pipelines)
        } else {
            Err(faults)
        }
    }

    pub(super) fn exact_spec(&self, plan: &Plan, pass: &ActivePass) -> PipelineSpec {
        PipelineSpec::of(plan, pass, &self.gpu.capabilities)
    }

    /// The exact pipeline, or failing that the variant that reads its literals from a buffer.
    fn already_built(&self, spec: &PipelineSpec, pass: &ActivePass) -> Option<Arc<Pipeline>> {
        self.pipelines
            .get(spec)
            .or_else(|| self.pipelines.get(&spec.reading_literals(&pass.shader)))
    }

    pub(super) fn job(&self, plan: &Arc<Plan>, pass: PassId, spec: PipelineSpec) -> PipelineJob {
        PipelineJob {
            gpu: self.gpu.clone(),
            precompiler: self.precompiler.clone(),
            picture: self.picture,
            plan: plan.clone(),
            pass,
            spec,
        }
    }

    /// Later plans can use the pipeline for as long as someone holds it.
    pub(super) fn remember(&mut self, finished: FinishedJob) -> Result<Arc<Pipeline>, String> {
        Ok(self.pipelines.insert(finished.spec, finished.outcome?))
    }
}

fn refusal(pass: &ActivePass, why: &str) -> Fault {
    let diagnostic = Diagnostic::at(
        &pass.shader.entry_span,
        format!("the GPU cannot run this: {why}"),
    )
    .note(&pass.name().span, "in this pass")
    .help("check that the stages agree with each other, and with the targets' formats");
    Fault::of(pass.name(), diagnostic)
}
