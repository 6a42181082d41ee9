//! The slow part of a reload: building pipelines and uploading assets. Runs off the render thread.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Weak};

use wgpu::BufferUsages;
use wgpu::util::DeviceExt;

use super::pipeline::{Pipeline, PipelineKey};
use super::{Gpu, GpuImage};
use crate::asset::MeshData;
use crate::plan::{Fault, Plan, Step};
use crate::preset::{Size, TargetSize};
use crate::shader::{Stages, isolated};
use crate::source::{Diagnostic, Span};

pub(super) struct GpuMesh {
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
}

/// A plan with all that it needs on the GPU, apart from what passes write.
#[derive(Default)]
pub(crate) struct Scene {
    pub plan: Plan,
    /// One for each step.
    pub(super) pipelines: Vec<Arc<Pipeline>>,
    pub(super) textures: Vec<Arc<GpuImage>>,
    pub(super) meshes: Vec<Arc<GpuMesh>>,
    /// Those of passes that are switched off, kept so that switching them on builds nothing.
    idle_pipelines: HashMap<String, Arc<Pipeline>>,
}

impl Scene {
    /// The passes whose pipelines `earlier` did not have.
    pub fn rebuilt_since(&self, earlier: &Scene) -> Vec<String> {
        let known: std::collections::HashSet<&PipelineKey> =
            earlier.pipelines.iter().chain(earlier.idle_pipelines.values()).map(|old| &old.key).collect();
        self.named_pipelines()
            .filter(|(_, pipeline)| !known.contains(&pipeline.key))
            .map(|(name, _)| name.clone())
            .collect()
    }

    fn named_pipelines(&self) -> impl Iterator<Item = (&String, &Arc<Pipeline>)> {
        self.plan.steps.iter().map(|step| &self.plan.pass(step).name.value).zip(&self.pipelines)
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
        self.get(&key).map_or_else(|| Ok(self.insert(key, make()?)), Ok)
    }
}

pub(crate) struct Preparer {
    gpu: Gpu,
    pipelines: Cache<PipelineKey, Pipeline>,
    textures: Cache<(u64, bool, bool), GpuImage>,
    meshes: Cache<u64, GpuMesh>,
}

impl Preparer {
    pub fn new(gpu: Gpu) -> Preparer {
        Preparer {
            gpu,
            pipelines: Cache(HashMap::new()),
            textures: Cache(HashMap::new()),
            meshes: Cache(HashMap::new()),
        }
    }

    pub fn prepare(&mut self, plan: Plan, running: &Scene) -> Result<Scene, Vec<Fault>> {
        let gpu = self.gpu.clone();
        check_limits(&gpu, &plan)?;
        let refused = |span: &Span, why: String| {
            vec![Fault::from(Diagnostic::at(span, format!("the GPU refused this: {why}")).help("make it smaller"))]
        };
        let textures = plan.textures.iter().map(|texture| {
            let (image, srgb, mipmaps) = (&texture.image, texture.spec.srgb, texture.spec.mipmaps);
            let upload = || gpu.scoped(|| GpuImage::upload(&gpu, image, srgb, mipmaps));
            self.textures.get_or_make((image.id, srgb, mipmaps), upload).map_err(|why| refused(&texture.name.span, why))
        });
        let textures = textures.collect::<Result<_, _>>()?;
        let meshes = plan.meshes.iter().map(|(name, mesh)| {
            self.meshes.get_or_make(mesh.id, || upload_mesh(&gpu, mesh)).map_err(|why| refused(&name.span, why))
        });
        let meshes = meshes.collect::<Result<_, _>>()?;
        let pipelines = self.pipelines(&plan)?;
        let is_idle = |name: &str| plan.description.passes.iter().any(|pass| !pass.enabled && pass.name.value == name);
        let idle = running.named_pipelines().chain(&running.idle_pipelines).filter(|(name, _)| is_idle(name));
        let idle_pipelines = idle.map(|(name, pipeline)| (name.clone(), pipeline.clone())).collect();
        Ok(Scene { plan, pipelines, textures, meshes, idle_pipelines })
    }

    fn pipelines(&mut self, plan: &Plan) -> Result<Vec<Arc<Pipeline>>, Vec<Fault>> {
        let keys: Vec<PipelineKey> = plan.steps.iter().map(|step| PipelineKey::of(&self.gpu, plan, step)).collect();
        let mut ready: HashMap<&PipelineKey, Result<Arc<Pipeline>, String>> =
            keys.iter().filter_map(|key| Some((key, Ok(self.pipelines.get(key)?)))).collect();
        let missing: HashMap<&PipelineKey, &Step> =
            keys.iter().zip(&plan.steps).filter(|(key, _)| !ready.contains_key(key)).collect();
        let missing: Vec<(&PipelineKey, &Step)> = missing.into_iter().collect();
        let built = in_parallel(&missing, |(key, step)| {
            isolated(|| Pipeline::build(&self.gpu, key, step.shader.module.clone()))?
        });
        for ((key, _), result) in missing.into_iter().zip(built) {
            ready.insert(key, result.map(|pipeline| self.pipelines.insert(key.clone(), pipeline)));
        }
        let (mut pipelines, mut faults) = (Vec::new(), Vec::new());
        for (key, step) in keys.iter().zip(&plan.steps) {
            match &ready[key] {
                Ok(pipeline) => pipelines.push(pipeline.clone()),
                Err(why) => {
                    let name = &plan.pass(step).name;
                    let diagnostic = Diagnostic::at(&step.shader.entry_span, format!("the GPU cannot run this: {why}"))
                        .note(&name.span, "in this pass");
                    faults.push(Fault::of(
                        name,
                        diagnostic.help("check that the stages agree with each other, and with the targets' formats"),
                    ));
                }
            }
        }
        if faults.is_empty() { Ok(pipelines) } else { Err(faults) }
    }
}

/// `work` of each item, in order, on every core.
fn in_parallel<T: Sync, R: Send + Sync>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let results: Vec<std::sync::OnceLock<R>> = items.iter().map(|_| Default::default()).collect();
    let next = std::sync::atomic::AtomicUsize::new(0);
    let drain = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, std::sync::atomic::Ordering::Relaxed));
        indices
            .take_while(|&index| index < items.len())
            .for_each(|index| drop(results[index].set(work(&items[index]))));
    };
    let helpers = if items.len() > 1 {
        std::thread::available_parallelism().map_or(1, usize::from).min(items.len()) - 1
    } else {
        0
    };
    std::thread::scope(|scope| {
        (0..helpers).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, drain)));
        drain();
    });
    results.into_iter().filter_map(std::sync::OnceLock::into_inner).collect()
}

fn upload_mesh(gpu: &Gpu, mesh: &MeshData) -> Result<GpuMesh, String> {
    if size_of_val(&mesh.vertices[..]) as u64 > gpu.device.limits().max_buffer_size {
        return Err(format!("{} vertices do not fit one buffer", mesh.vertices.len()));
    }
    let buffer = |contents: &[u8], usage| {
        gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents,
            usage: usage | BufferUsages::STORAGE,
        })
    };
    gpu.scoped(|| GpuMesh {
        vertices: buffer(bytemuck::cast_slice(&mesh.vertices), BufferUsages::VERTEX),
        indices: buffer(bytemuck::cast_slice(&mesh.indices), BufferUsages::INDEX),
    })
}

/// What only this device can tell, and would otherwise fail in the middle of a frame.
fn check_limits(gpu: &Gpu, plan: &Plan) -> Result<(), Vec<Fault>> {
    let mut faults: Vec<Fault> = Vec::new();
    let fixed = plan.targets.iter().filter_map(|target| {
        if let TargetSize::Fixed(size) = target.spec.size { Some((&target.name, size)) } else { None }
    });
    let is_too_large = |size: &Size| size[0].max(size[1]) > gpu.max_side();
    for (name, _) in fixed
        .chain(plan.textures.iter().map(|texture| (&texture.name, texture.image.size)))
        .filter(|(_, size)| is_too_large(size))
    {
        faults.push(
            Diagnostic::at(
                &name.span,
                format!("`{name}` is over this GPU's limit of {} texels a side", gpu.max_side()),
            )
            .help("make it smaller")
            .into(),
        );
    }
    let most = gpu.device.limits().max_compute_workgroups_per_dimension;
    for step in &plan.steps {
        let pass = plan.pass(step);
        if let (Stages::Compute { workgroup }, Some(threads)) = (step.shader.stages, pass.threads)
            && (0..3).any(|axis| threads[axis].div_ceil(workgroup[axis].max(1)) > most)
        {
            let diagnostic = Diagnostic::at(
                &pass.name.span,
                format!("pass `{}` is over the limit of {most} workgroups along one axis", pass.name),
            );
            faults.push(Fault::of(
                &pass.name,
                diagnostic.help("raise @workgroup_size, or spread `threads` over two axes"),
            ));
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}
