//! The slow part of a reload: building pipelines and uploading assets. Runs off the render thread.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::sync::{Arc, Weak};

use wgpu::BufferUsages;

use super::limits::check_limits;
use super::pipeline::{Pipeline, PipelineKey};
use super::rehearsal::Rehearsals;
use super::{Gpu, GpuImage};
use crate::asset::MeshData;
use crate::files::{Diagnostic, Span};
use crate::plan::{Fault, Plan, Step};
use crate::preset::Size;

pub(super) struct GpuMesh {
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
}

/// A plan with all that it needs on the GPU, apart from what passes write.
#[derive(Default)]
pub(crate) struct Scene {
    pub plan: Arc<Plan>,
    /// One for each step.
    pub(super) pipelines: Vec<Arc<Pipeline>>,
    pub(super) textures: Vec<Arc<GpuImage>>,
    pub(super) meshes: Vec<Arc<GpuMesh>>,
    /// Those of passes that are switched off, kept so that switching them on builds nothing.
    idle_pipelines: HashMap<String, Arc<Pipeline>>,
}

impl Scene {
    /// The passes that needed a pipeline that `earlier` did not have.
    pub fn rebuilt_since(&self, earlier: &Scene) -> Vec<String> {
        let known: HashSet<&PipelineKey> = earlier
            .pipelines
            .iter()
            .chain(earlier.idle_pipelines.values())
            .map(|old| &old.key)
            .collect();
        let rebuilt = self
            .named_pipelines()
            .filter(|(_, pipeline)| !pipeline.key.reads_literals && !known.contains(&pipeline.key));
        rebuilt.map(|(name, _)| name.clone()).collect()
    }

    fn named_pipelines(&self) -> impl Iterator<Item = (&String, &Arc<Pipeline>)> {
        self.plan
            .steps
            .iter()
            .map(|step| &self.plan.pass(step).name.value)
            .zip(&self.pipelines)
    }

    /// Equal for scenes that run the same code in the same way.
    #[cfg(test)]
    pub fn pipeline_keys(&self) -> Vec<String> {
        self.pipelines
            .iter()
            .map(|pipeline| format!("{:?}", pipeline.key))
            .collect()
    }
}

/// Remembers things for as long as some scene holds them.
struct Cache<K, V>(HashMap<K, Weak<V>>);

impl<K: Hash + Eq, V> Cache<K, V> {
    fn get(&self, key: &K) -> Option<Arc<V>> {
        self.0.get(key)?.upgrade()
    }

    fn insert(&mut self, key: K, value: V) -> Arc<V> {
        self.0.retain(|_, held| held.strong_count() > 0);
        let value = Arc::new(value);
        self.0.insert(key, Arc::downgrade(&value));
        value
    }

    fn get_or_make<E>(&mut self, key: K, make: impl FnOnce() -> Result<V, E>) -> Result<Arc<V>, E> {
        self.get(&key)
            .map_or_else(|| Ok(self.insert(key, make()?)), Ok)
    }
}

/// One pipeline to build, on any thread.
pub(crate) struct Chore {
    gpu: Gpu,
    rehearsal: Option<(Arc<Rehearsals>, Size)>,
    plan: Arc<Plan>,
    step: usize,
    key: PipelineKey,
}

pub(crate) struct Finished(PipelineKey, Result<Pipeline, String>);

impl Chore {
    pub fn run(&self) -> Finished {
        let step = &self.plan.steps[self.step];
        std::thread::scope(|scope| {
            if let Some((rehearsals, picture)) = &self.rehearsal {
                std::thread::Builder::new()
                    .spawn_scoped(scope, || {
                        rehearsals.rehearse(&self.plan, step, &self.key, *picture)
                    })
                    .ok();
            }
            Finished(
                self.key.clone(),
                Pipeline::build(&self.gpu, &self.key, &step.shader),
            )
        })
    }
}

pub(crate) struct Preparer {
    gpu: Gpu,
    rehearsals: Option<Arc<Rehearsals>>,
    /// The size that a rehearsal should stand for.
    pub picture: Size,
    pipelines: Cache<PipelineKey, Pipeline>,
    textures: Cache<(u64, bool, bool), GpuImage>,
    meshes: Cache<u64, GpuMesh>,
    /// What chores have built for the running scene; `None` where that failed.
    spares: HashMap<PipelineKey, Option<Arc<Pipeline>>>,
}

impl Preparer {
    /// For exports, which mind no freeze.
    pub fn exact(gpu: Gpu) -> Preparer {
        let (pipelines, textures, meshes) = (
            Cache(HashMap::new()),
            Cache(HashMap::new()),
            Cache(HashMap::new()),
        );
        Preparer {
            gpu,
            rehearsals: None,
            picture: [3, 3],
            pipelines,
            textures,
            meshes,
            spares: HashMap::new(),
        }
    }

    pub fn for_window(gpu: Gpu) -> Preparer {
        Preparer {
            rehearsals: Rehearsals::if_needed(&gpu),
            ..Preparer::exact(gpu)
        }
    }

    pub fn prepare(&mut self, plan: Arc<Plan>, running: &Scene) -> Result<Scene, Vec<Fault>> {
        check_limits(&self.gpu, &plan)?;
        let pipelines = self.pipelines(&plan)?;
        let is_idle = |name: &str| {
            plan.description
                .passes
                .iter()
                .any(|pass| !pass.enabled && pass.name.value == name)
        };
        let idle = running
            .named_pipelines()
            .chain(&running.idle_pipelines)
            .filter(|(name, _)| is_idle(name));
        let idle_pipelines = idle
            .map(|(name, pipeline)| (name.clone(), pipeline.clone()))
            .collect();
        Ok(Scene {
            idle_pipelines,
            ..self.assemble(plan, pipelines)?
        })
    }

    pub(super) fn assemble(
        &mut self,
        plan: Arc<Plan>,
        pipelines: Vec<Arc<Pipeline>>,
    ) -> Result<Scene, Vec<Fault>> {
        let gpu = &self.gpu;
        let refused = |span: &Span, why: String| {
            vec![Fault::from(
                Diagnostic::at(span, format!("the GPU refused this: {why}"))
                    .help("make it smaller"),
            )]
        };
        let textures = plan.textures.iter().map(|texture| {
            let (image, srgb, mipmaps) = (&texture.image, texture.spec.srgb, texture.spec.mipmaps);
            let upload = || gpu.scoped(|| GpuImage::upload(gpu, image, &texture.spec));
            self.textures
                .get_or_make((image.id, srgb, mipmaps), upload)
                .map_err(|why| refused(&texture.name.span, why))
        });
        let textures = textures.collect::<Result<_, _>>()?;
        let meshes = plan.meshes.iter().map(|(name, mesh)| {
            self.meshes
                .get_or_make(mesh.id, || upload_mesh(gpu, mesh))
                .map_err(|why| refused(&name.span, why))
        });
        Ok(Scene {
            meshes: meshes.collect::<Result<_, _>>()?,
            plan,
            pipelines,
            textures,
            idle_pipelines: HashMap::new(),
        })
    }

    fn chore(&self, plan: &Arc<Plan>, step: usize, key: &PipelineKey) -> Chore {
        let rehearsal = self
            .rehearsals
            .clone()
            .map(|rehearsals| (rehearsals, self.picture));
        Chore {
            gpu: self.gpu.clone(),
            rehearsal,
            plan: plan.clone(),
            step,
            key: key.clone(),
        }
    }

    /// The exact pipeline, or failing that the variant that reads its literals from a buffer.
    fn ready(&self, key: &PipelineKey, step: &Step) -> Option<Arc<Pipeline>> {
        self.pipelines
            .get(key)
            .or_else(|| self.pipelines.get(&key.reading_literals(&step.shader)))
    }

    fn pipelines(&mut self, plan: &Arc<Plan>) -> Result<Vec<Arc<Pipeline>>, Vec<Fault>> {
        let keys: Vec<PipelineKey> = plan
            .steps
            .iter()
            .map(|step| PipelineKey::of(&self.gpu, plan, step))
            .collect();
        let known = keys
            .iter()
            .zip(&plan.steps)
            .filter_map(|(key, step)| Some((key.clone(), Ok(self.ready(key, step)?))));
        let mut ready: HashMap<PipelineKey, Result<Arc<Pipeline>, String>> = known.collect();
        let mut queued: HashSet<&PipelineKey> = HashSet::new();
        let missing = keys
            .iter()
            .enumerate()
            .filter(|(_, key)| !ready.contains_key(key) && queued.insert(key));
        let chores: Vec<Chore> = missing
            .map(|(step, key)| self.chore(plan, step, key))
            .collect();
        for Finished(key, result) in in_parallel(&chores, Chore::run) {
            ready.insert(
                key.clone(),
                result.map(|pipeline| self.pipelines.insert(key, pipeline)),
            );
        }
        let (mut pipelines, mut faults) = (Vec::new(), Vec::new());
        for (key, step) in keys.iter().zip(&plan.steps) {
            match &ready[key] {
                Ok(pipeline) => pipelines.push(pipeline.clone()),
                Err(why) => {
                    let name = &plan.pass(step).name;
                    let diagnostic = Diagnostic::at(
                        &step.shader.entry_span,
                        format!("the GPU cannot run this: {why}"),
                    )
                    .note(&name.span, "in this pass");
                    faults.push(Fault::of(
                        name,
                        diagnostic.help("check that the stages agree with each other, and with the targets' formats"),
                    ));
                }
            }
        }
        if faults.is_empty() {
            Ok(pipelines)
        } else {
            Err(faults)
        }
    }

    /// What to build while the user is idle: first the exact pipelines of passes that run on a variant,
    /// then the variants that make the next edit to a number instant, starting with the pass `first`.
    pub fn next_chore(&mut self, running: &Scene, first: Option<&str>) -> Option<Chore> {
        let plan = &running.plan;
        let mut wanted: Vec<(u8, usize, PipelineKey)> = Vec::new();
        for (index, (step, pipeline)) in plan.steps.iter().zip(&running.pipelines).enumerate() {
            let (exact, urgency) = (
                PipelineKey::of(&self.gpu, plan, step),
                if first == Some(&plan.pass(step).name) {
                    1
                } else {
                    2
                },
            );
            wanted.extend(
                (!step.shader.literals.is_empty())
                    .then(|| (urgency, index, exact.reading_literals(&step.shader))),
            );
            wanted.extend(pipeline.key.reads_literals.then_some((0, index, exact)));
        }
        let keys: HashSet<&PipelineKey> = wanted.iter().map(|(.., key)| key).collect();
        self.spares.retain(|key, _| keys.contains(key));
        let (_, step, key) = wanted
            .iter()
            .filter(|(.., key)| !self.spares.contains_key(key))
            .min_by_key(|(urgency, ..)| *urgency)?;
        Some(self.chore(plan, *step, key))
    }

    /// A scene to swap in, if the chore has built the exact pipeline of a pass that runs on a variant.
    pub fn take_in(&mut self, Finished(key, result): Finished, running: &Scene) -> Option<Scene> {
        let is_exact = !key.reads_literals;
        let pipeline = result
            .ok()
            .map(|pipeline| self.pipelines.insert(key.clone(), pipeline));
        self.spares.insert(key, pipeline);
        let scene = is_exact.then(|| self.prepare(running.plan.clone(), running).ok())??;
        (!scene.rebuilt_since(running).is_empty()).then_some(scene)
    }
}

/// `work` of each item, in order, on every core.
fn in_parallel<T: Sync, R: Send + Sync>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let results: Vec<std::sync::OnceLock<R>> = items.iter().map(|_| Default::default()).collect();
    let next = std::sync::atomic::AtomicUsize::new(0);
    let drain = || {
        let indices =
            std::iter::repeat_with(|| next.fetch_add(1, std::sync::atomic::Ordering::Relaxed));
        indices
            .take_while(|&index| index < items.len())
            .for_each(|index| drop(results[index].set(work(&items[index]))));
    };
    let helpers = if items.len() > 1 {
        std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(items.len())
            - 1
    } else {
        0
    };
    std::thread::scope(|scope| {
        (0..helpers).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, drain)));
        drain();
    });
    results
        .into_iter()
        .filter_map(std::sync::OnceLock::into_inner)
        .collect()
}

fn upload_mesh(gpu: &Gpu, mesh: &MeshData) -> Result<GpuMesh, String> {
    if size_of_val(&mesh.vertices[..]) as u64 > gpu.device.limits().max_buffer_size {
        return Err(format!(
            "{} vertices do not fit one buffer",
            mesh.vertices.len()
        ));
    }
    let buffer =
        |contents: &[u8], usage| gpu.buffer_holding(contents, usage | BufferUsages::STORAGE);
    gpu.scoped(|| GpuMesh {
        vertices: buffer(bytemuck::cast_slice(&mesh.vertices), BufferUsages::VERTEX),
        indices: buffer(bytemuck::cast_slice(&mesh.indices), BufferUsages::INDEX),
    })
}
