//! Chooses what to build while the user is idle, so that an edit to a number needs no compiler.

use std::collections::HashMap;
use std::sync::Arc;

use super::job::{FinishedJob, PipelineJob};
use super::pipeline::Pipeline;
use super::{Preparer, Scene};
use crate::frame::PipelineSpec;
use crate::plan::PassId;

/// The most urgent first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    /// The pass runs on the variant that reads its literals, which is slower.
    ExactPipeline,
    VariantOfEditedPass,
    Variant,
}

struct Wanted {
    need: Need,
    pass: PassId,
    spec: PipelineSpec,
}

#[derive(Default)]
pub(crate) struct BackgroundBuilds {
    /// What has been built for the running scene; `None` where that failed.
    built: HashMap<PipelineSpec, Option<Arc<Pipeline>>>,
}

impl BackgroundBuilds {
    /// `edited` is the pass that the user last changed.
    pub fn next_job(
        &mut self,
        preparer: &Preparer,
        running: &Scene,
        edited: Option<&str>,
    ) -> Option<PipelineJob> {
        let wanted = wanted(preparer, running, edited);
        self.built
            .retain(|spec, _| wanted.iter().any(|wanted| wanted.spec == *spec));
        let next = wanted
            .into_iter()
            .filter(|wanted| !self.built.contains_key(&wanted.spec))
            .min_by_key(|wanted| wanted.need)?;
        Some(preparer.job(&running.plan, next.pass, next.spec))
    }

    /// A faster scene to swap in, if the job has built the exact pipeline of a running pass.
    pub fn take_in(
        &mut self,
        preparer: &mut Preparer,
        finished: FinishedJob,
        running: &Scene,
    ) -> Option<Scene> {
        let spec = finished.spec.clone();
        let is_variant = spec.reads_literals();
        self.built.insert(spec, preparer.remember(finished).ok());
        if is_variant {
            return None;
        }
        let scene = preparer.prepare(running.plan.clone(), running).ok()?;
        if scene.rebuilt_since(running).is_empty() {
            None
        } else {
            Some(scene)
        }
    }
}

fn wanted(preparer: &Preparer, running: &Scene, edited: Option<&str>) -> Vec<Wanted> {
    let mut wanted = Vec::new();
    for pass in &running.plan.active {
        let exact = preparer.exact_spec(&running.plan, pass);
        if !pass.shader.literals.is_empty() {
            let is_edited = edited == Some(pass.name());
            wanted.push(Wanted {
                need: if is_edited {
                    Need::VariantOfEditedPass
                } else {
                    Need::Variant
                },
                pass: pass.id,
                spec: exact.reading_literals(&pass.shader),
            });
        }
        if running[pass.id].pipeline.spec.reads_literals() {
            wanted.push(Wanted {
                need: Need::ExactPipeline,
                pass: pass.id,
                spec: exact,
            });
        }
    }
    wanted
}
