//! The slow part of a reload: a plan into a scene. Runs off the render thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::assets::Assets;
use super::builders::{Builders, OnFinish};
use super::cache::WeakCache;
use super::health::Refusal;
use super::job::{FinishedJob, PipelineJob};
use super::pipeline::Pipeline;
use super::precompile::Precompiler;
use super::{Gpu, Scene};
use crate::files::Diagnostic;
use crate::frame::PipelineSpec;
use crate::plan::{ActivePass, Fault, PassId, Plan};
use crate::preset::Size;
use crate::shader::instrument::Traced;

/// A build is waited for this long. Overtaking sooner would let quick typing starve every build.
const PATIENCE: Duration = Duration::from_secs(1);
/// How many results are kept that the plan at hand has no use for, since the next one may.
const MOST_UNCLAIMED: usize = 2;

type Built = Result<Arc<Pipeline>, Refusal>;

#[derive(Debug)]
pub(crate) enum Unprepared {
    Refused(Vec<Fault>),
    /// Ask again when a build has ended.
    Compiling(Vec<Compiling>),
}

/// A pass whose pipeline takes long.
#[derive(Clone, Debug)]
pub(crate) struct Compiling {
    pub pass: PassId,
    /// `None` while it waits for its turn.
    pub started: Option<Instant>,
}

impl Compiling {
    /// Of those that the driver is working on, or else of all.
    pub fn names(slow: &[Compiling], plan: &Plan) -> Vec<String> {
        let any_started = slow.iter().any(|compiling| compiling.started.is_some());
        slow.iter()
            .filter(|compiling| compiling.started.is_some() || !any_started)
            .map(|compiling| plan[compiling.pass].name().value.clone())
            .collect()
    }
}

pub(crate) struct Preparer {
    gpu: Gpu,
    precompiler: Option<Arc<Precompiler>>,
    /// The size that passes will be drawn at, where that is not the pipeline's own.
    pub picture: Option<Size>,
    /// The pass that writes down its values, and in which stage.
    pub traced: Option<(PassId, Traced)>,
    builders: Builders,
    /// What has been built since the last scene, the oldest first.
    results: Vec<(PipelineSpec, Built)>,
    pipelines: WeakCache<PipelineSpec, Pipeline>,
    assets: Assets,
}

impl Preparer {
    /// Some drivers leave part of the compiling to the first frame.
    pub fn new(gpu: Gpu) -> Preparer {
        Preparer {
            gpu,
            precompiler: None,
            picture: None,
            traced: None,
            builders: Builders::new(Arc::new(|| {})),
            results: Vec::new(),
            pipelines: WeakCache::default(),
            assets: Assets::default(),
        }
    }

    /// Its scenes draw their first frame with no wait for the compiler.
    pub fn precompiling(gpu: Gpu, on_finish: OnFinish) -> Preparer {
        Preparer {
            precompiler: Precompiler::if_needed(&gpu),
            builders: Builders::new(on_finish),
            ..Preparer::new(gpu)
        }
    }

    /// Waits however long it takes, and tells `slow` about once a second which passes it waits for.
    pub fn prepare_fully(
        &mut self,
        plan: Arc<Plan>,
        mut slow: impl FnMut(&Plan, &[Compiling]),
    ) -> Result<Scene, Vec<Diagnostic>> {
        loop {
            match self.prepare(plan.clone(), &Scene::default()) {
                Ok(scene) => return Ok(scene),
                Err(Unprepared::Refused(faults)) => {
                    return Err(faults.into_iter().map(|fault| fault.diagnostic).collect());
                }
                Err(Unprepared::Compiling(passes)) => {
                    slow(&plan, &passes);
                    self.take_next_result(Instant::now() + PATIENCE);
                }
            }
        }
    }

    pub fn prepare(&mut self, plan: Arc<Plan>, running: &Scene) -> Result<Scene, Unprepared> {
        self.gpu
            .capabilities
            .check_plan(&plan)
            .map_err(Unprepared::Refused)?;
        let specs: Vec<PipelineSpec> = plan
            .active
            .iter()
            .map(|pass| self.exact_spec(&plan, pass))
            .collect();
        self.forget_unclaimed_results(&specs);
        let built = self
            .build_all(&plan, &specs)
            .map_err(Unprepared::Compiling)?;
        let pipelines = require_all(&self.gpu, &plan, built).map_err(Unprepared::Refused)?;
        let assets = self
            .assets
            .upload(&self.gpu, &plan)
            .map_err(|fault| Unprepared::Refused(vec![fault.into()]))?;

        self.results.retain(|(spec, _)| !specs.contains(spec));
        let mut scene = Scene::new(plan, pipelines, assets);
        scene.keep_idle_pipelines_of(running);
        Ok(scene)
    }

    /// One result for each active pass. Gives up once every build that it waits for has outlasted
    /// its patience.
    fn build_all(
        &mut self,
        plan: &Arc<Plan>,
        specs: &[PipelineSpec],
    ) -> Result<Vec<Built>, Vec<Compiling>> {
        self.take_results();
        loop {
            let mut built = Vec::new();
            let mut missing = Vec::new();
            for (pass, spec) in plan.active.iter().zip(specs) {
                match self.built(spec, pass) {
                    Some(result) => built.push(result),
                    None => missing.push(self.start_if_possible(plan, pass, specs)),
                }
            }
            if missing.is_empty() {
                return Ok(built);
            }

            let latest_start = missing
                .iter()
                .filter_map(|compiling| compiling.started)
                .max();
            let Some(latest_start) = latest_start else {
                return Err(missing);
            };
            if !self.take_next_result(latest_start + PATIENCE) {
                return Err(missing);
            }
        }
    }

    fn start_if_possible(
        &mut self,
        plan: &Arc<Plan>,
        pass: &ActivePass,
        specs: &[PipelineSpec],
    ) -> Compiling {
        let spec = &specs[pass.id.order()];
        let is_running = self.builders.started(spec).is_some();
        if !is_running && self.builders.has_room(pass.shader.inlined_size, specs) {
            self.builders.start(self.job(plan, pass.id, spec.clone()));
        }
        Compiling {
            pass: pass.id,
            started: self.builders.started(spec),
        }
    }

    /// Takes in the builds that have ended, which makes room for others.
    pub fn take_results(&mut self) {
        while self.take_next_result(Instant::now()) {}
    }

    /// False if no build ended by the deadline.
    fn take_next_result(&mut self, deadline: Instant) -> bool {
        let Some(finished) = self.builders.next_finished(deadline) else {
            return false;
        };
        let spec = finished.spec.clone();
        let built = self.remember(finished);
        self.results.push((spec, built));
        true
    }

    fn forget_unclaimed_results(&mut self, wanted: &[PipelineSpec]) {
        let (claimed, mut unclaimed): (Vec<_>, Vec<_>) = self
            .results
            .drain(..)
            .partition(|(spec, _)| wanted.contains(spec));
        unclaimed.drain(..unclaimed.len().saturating_sub(MOST_UNCLAIMED));
        self.results = [unclaimed, claimed].concat();
    }

    pub(super) fn exact_spec(&self, plan: &Plan, pass: &ActivePass) -> PipelineSpec {
        let mut spec = PipelineSpec::of(plan, pass, &self.gpu.capabilities);
        if let Some((traced, stage)) = self.traced
            && traced == pass.id
        {
            spec.instruments.traces = Some(stage);
        }
        spec
    }

    /// The exact pipeline, or else the variant that reads its literals from a buffer, or else why
    /// the build failed.
    fn built(&self, spec: &PipelineSpec, pass: &ActivePass) -> Option<Built> {
        let variant = || self.pipelines.get(&spec.reading_literals(&pass.shader));
        if let Some(pipeline) = self.pipelines.get(spec).or_else(variant) {
            return Some(Ok(pipeline));
        }
        let (_, failure) = self.results.iter().find(|(built, _)| built == spec)?;
        Some(failure.clone())
    }

    pub(super) fn job(&self, plan: &Arc<Plan>, pass: PassId, spec: PipelineSpec) -> PipelineJob {
        PipelineJob {
            gpu: self.gpu.clone(),
            precompiler: self.precompiler.clone(),
            picture: self.picture.unwrap_or(plan.size()),
            plan: plan.clone(),
            pass,
            spec,
        }
    }

    /// Later plans can use the pipeline for as long as someone holds it.
    pub(super) fn remember(&mut self, finished: FinishedJob) -> Built {
        Ok(self.pipelines.insert(finished.spec, finished.outcome?))
    }
}

fn require_all(
    gpu: &Gpu,
    plan: &Plan,
    built: Vec<Built>,
) -> Result<Vec<Arc<Pipeline>>, Vec<Fault>> {
    let mut pipelines = Vec::new();
    let mut faults = Vec::new();
    for (pass, result) in plan.active.iter().zip(built) {
        match result {
            Ok(pipeline) => pipelines.push(pipeline),
            Err(why) => faults.push(explain(gpu, pass, &why)),
        }
    }
    if faults.is_empty() {
        Ok(pipelines)
    } else {
        Err(faults)
    }
}

fn explain(gpu: &Gpu, pass: &ActivePass, refusal: &Refusal) -> Fault {
    let place = &pass.shader.entry_span;
    let diagnostic = match refusal {
        Refusal::Invalid(why) => Diagnostic::at(place, format!("the GPU cannot run this: {why}"))
            .help("check that the stages agree with each other, and with the targets' formats"),
        Refusal::Driver(why) => {
            let message = format!("the driver of {} failed to build this: {why}", gpu.name());
            Diagnostic::at(place, message).help(gpu.help_with_driver())
        }
    };
    Fault::of(
        pass.name(),
        diagnostic.note(&pass.name().span, "in this pass"),
    )
}
