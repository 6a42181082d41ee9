//! Draws frames. The window, `render`, `bench` and the tests all use this one renderer.

use std::sync::Arc;

use super::alarms::{Alarms, EndlessLoop};
use super::bind_groups::BindGroups;
use super::encode::{self, Call};
use super::store::Store;
use super::{Gpu, GpuImage, Preparer, Scene, Timer};
use crate::files::Diagnostic;
use crate::frame::{CameraState, Input, Moment, Run, Scheduler, Values, Writer};
use crate::plan::{Plan, Source, Step};
use crate::preset::{Format, Owner, Size};
use crate::shader::{BindingKind, Components, UniformBlock};

/// The largest alignment that a device may ask of a dynamic uniform offset.
const UNIFORM_ALIGNMENT: usize = 256;

/// Sees a pass's output before later passes change it.
pub(crate) type Tap<'a> = dyn FnMut(&mut wgpu::CommandEncoder, &str, &GpuImage) + 'a;

/// What the panels and `bench` want to learn from a frame. By default, nothing.
#[derive(Default)]
pub(crate) struct Observer<'a, 'b> {
    pub timer: Option<&'a mut Timer>,
    pub tap: Option<&'a mut Tap<'b>>,
}

pub(crate) struct Renderer {
    pub gpu: Gpu,
    scene: Arc<Scene>,
    size: Size,
    display_scale: f32,
    store: Store,
    values: Values,
    scheduler: Scheduler,
    groups: BindGroups,
    alarms: Alarms,
    uniforms: wgpu::Buffer,
    uniform_bytes: Vec<u8>,
    runs: Vec<Run>,
    /// Shown when no pass runs.
    nothing: GpuImage,
}

impl Renderer {
    /// A `live` renderer lets simulations fall behind on a slow machine; any other is exact.
    pub fn new(gpu: Gpu, size: Size, live: bool) -> Renderer {
        Renderer {
            scene: Arc::default(),
            size,
            display_scale: 1.0,
            store: Store::default(),
            values: Values::default(),
            scheduler: Scheduler::new(live),
            groups: BindGroups::default(),
            alarms: Alarms::default(),
            uniforms: uniform_buffer(&gpu, 1 << 16),
            uniform_bytes: Vec::new(),
            runs: Vec::new(),
            nothing: GpuImage::flat(&gpu, size, Format::Rgba8Unorm),
            gpu,
        }
    }

    /// An exact renderer with nothing allocated yet at the picture's size: call `resize` next.
    pub fn for_plan(gpu: Gpu, plan: impl Into<Arc<Plan>>) -> Result<Renderer, Vec<Diagnostic>> {
        let scene = Preparer::exact(gpu.clone()).prepare(plan.into(), &Scene::default());
        let mut renderer = Renderer::new(gpu, [1, 1], false);
        renderer.swap(Arc::new(scene.map_err(|faults| {
            faults
                .into_iter()
                .map(|fault| fault.diagnostic)
                .collect::<Vec<_>>()
        })?));
        Ok(renderer)
    }

    pub fn check_size(&self, size: Size) -> Result<(), Diagnostic> {
        let targets = self
            .plan()
            .targets
            .iter()
            .map(|target| target.spec.size.resolve(size));
        match targets.chain([size]).find(|size| {
            !size
                .iter()
                .all(|side| (1..=self.gpu.max_side()).contains(side))
        }) {
            Some([width, height]) => Err(Diagnostic::new(format!(
                "{width}x{height} is outside this GPU's limit of 1 to {} pixels a side",
                self.gpu.max_side()
            ))
            .help("use a smaller size, or less supersampling")),
            None => self.plan().check_memory(size),
        }
    }

    /// The loops that ran away in frames that the GPU has finished.
    pub fn take_endless_loops(&mut self) -> Vec<EndlessLoop> {
        self.alarms.take()
    }

    pub fn awaits_reports(&self) -> bool {
        self.alarms.is_busy()
    }

    /// Whatever went wrong in frames that the GPU has finished.
    pub fn take_fault(&mut self) -> Option<Diagnostic> {
        self.take_endless_loops()
            .into_iter()
            .next()
            .map(|runaway| runaway.diagnostic)
            .or_else(|| self.gpu.take_error())
    }

    /// Waits for every frame so far, and gives whatever went wrong in any of them.
    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        self.gpu.wait();
        self.take_fault().map_or(Ok(()), Err)?;
        // Frames that were drawn while an answer was awaited have not been asked about.
        let mut encoder = self.gpu.encoder();
        self.alarms.request(&mut encoder, &self.values);
        if self.alarms.is_busy() {
            self.gpu.queue.submit([encoder.finish()]);
            self.gpu.wait();
        }
        self.take_fault().map_or(Ok(()), Err)
    }

    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    pub fn plan(&self) -> &Plan {
        &self.scene.plan
    }

    pub fn values(&self) -> &Values {
        &self.values
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn swap(&mut self, scene: Arc<Scene>) {
        self.values = Values::of(&scene.plan);
        self.alarms = Alarms::new(&self.gpu, &scene);
        self.scene = scene;
        self.refit();
    }

    /// `display_scale` is what `frame.scale` is for a pipeline that names no size.
    pub fn resize(&mut self, size: Size, display_scale: f32) {
        if (size, display_scale) != (self.size, self.display_scale) {
            (self.size, self.display_scale) = (size, display_scale);
            self.nothing = GpuImage::flat(&self.gpu, size, Format::Rgba8Unorm);
            self.refit();
        }
    }

    /// Clears every target and buffer, and lets `once` passes run again.
    pub fn reset(&mut self) {
        self.store = Store::default();
        self.scheduler.reset();
        self.alarms.silence(&self.gpu);
        self.refit();
    }

    pub fn set_param(&mut self, owner: &Owner, name: &str, value: Components) {
        self.values.set(&self.scene.plan, owner, name, value);
        self.alarms.silence(&self.gpu);
        self.scheduler
            .reconsider(&self.scene.plan, &self.values, self.size, self.scale());
    }

    fn refit(&mut self) {
        self.store.fit(&self.gpu, &self.scene.plan, self.size);
        self.groups.forget();
        self.scheduler
            .reconsider(&self.scene.plan, &self.values, self.size, self.scale());
    }

    fn scale(&self) -> f32 {
        self.plan()
            .description
            .size
            .map_or(self.display_scale, |[_, height]| {
                self.size[1] as f32 / height as f32
            })
    }

    pub fn image(&self, source: Source) -> &GpuImage {
        match source {
            Source::Zeros => &self.nothing,
            Source::Texture(index) => &self.scene.textures[index],
            Source::Target(index) => self.store.targets[index].latest(),
        }
    }

    pub fn picture(&self) -> &GpuImage {
        self.image(self.plan().display)
    }

    pub fn draw(&mut self, moment: Moment, input: &Input, observer: Observer<'_, '_>) {
        let mut encoder = self.gpu.encoder();
        self.encode(&mut encoder, moment, input, observer);
        self.gpu.queue.submit([encoder.finish()]);
    }

    /// Records a frame. Submit `encoder` before recording the next: they share the uniform buffer.
    pub fn encode(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        moment: Moment,
        input: &Input,
        observer: Observer<'_, '_>,
    ) {
        let Observer { timer, mut tap } = observer;
        let (scene, mut runs) = (self.scene.clone(), std::mem::take(&mut self.runs));
        let plan = &scene.plan;
        self.scheduler.frame(plan, moment, &mut runs);
        self.reserve_uniforms(&runs);
        let mut timer = timer.and_then(|timer| timer.begin(plan).then_some(timer));
        let camera = CameraState::new(
            &plan.description.camera,
            input.orbit,
            moment.time,
            self.size,
            input.mouse,
        );
        let mut untapped = 0;
        for run in &runs {
            if let Some(tap) = tap.as_mut().filter(|_| run.step > untapped) {
                self.tap_steps(encoder, untapped..run.step, tap);
                untapped = run.step;
            }
            self.encode_run(encoder, run, input, &camera, timer.as_deref_mut());
        }
        if let Some(tap) = tap {
            self.tap_steps(encoder, untapped..plan.steps.len(), tap);
        }
        if let Some(timer) = timer {
            timer.end(encoder);
        }
        self.alarms.request(encoder, &self.values);
        self.gpu
            .queue
            .write_buffer(&self.uniforms, 0, &self.uniform_bytes);
        self.runs = runs;
    }

    /// Shows `tap` what every pass's output holds now, without drawing a frame.
    pub fn revisit(&self, tap: &mut Tap<'_>) {
        let mut encoder = self.gpu.encoder();
        self.tap_steps(&mut encoder, 0..self.plan().steps.len(), tap);
        self.gpu.queue.submit([encoder.finish()]);
    }

    fn tap_steps(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        steps: std::ops::Range<usize>,
        tap: &mut Tap<'_>,
    ) {
        for step in &self.plan().steps[steps] {
            if let Some(target) = step.written_targets().next() {
                tap(
                    encoder,
                    &self.plan().pass(step).name,
                    self.store.targets[target].latest(),
                );
            }
        }
    }

    fn encode_run(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        run: &Run,
        input: &Input,
        camera: &CameraState,
        mut timer: Option<&mut Timer>,
    ) {
        let plan = &self.scene.plan;
        let step = &plan.steps[run.step];
        let resolution = step.written_targets().next().map_or(self.size, |target| {
            self.store.targets[target].latest().spec.size
        });
        let writer = Writer {
            plan,
            values: &self.values,
            input,
            camera,
            scale: self.scale(),
        };
        encode::before_run(encoder, &self.store, step, plan.pass(step));
        for face in 0..faces(plan, step) {
            let append = |block: &UniformBlock| {
                let start = self.uniform_bytes.len();
                self.uniform_bytes.resize(start + padded_size(block), 0);
                writer.fill(
                    block,
                    run,
                    resolution,
                    face,
                    &mut self.uniform_bytes[start..],
                );
                start as u32
            };
            let uniform_offsets: &Vec<u32> = &uniform_blocks(step).map(append).collect();
            let timestamps = timer
                .as_mut()
                .and_then(|timer| timer.reserve(run.step).map(|first| (&timer.queries, first)));
            let group = self
                .groups
                .get(&self.gpu, &self.scene, &self.store, &self.uniforms, run);
            let call = Call {
                pipeline: &self.scene.pipelines[run.step],
                host_group: self.alarms.groups[run.step].as_ref(),
                group,
                uniform_offsets,
                face,
                resolution,
                timestamps,
            };
            encode::call(encoder, &self.scene, &self.store, step, &call);
        }
        encode::after_run(&self.gpu, encoder, &mut self.store, step);
    }

    fn reserve_uniforms(&mut self, runs: &[Run]) {
        let plan = &self.scene.plan;
        let of_step = |step: &Step| {
            faces(plan, step) as usize * uniform_blocks(step).map(padded_size).sum::<usize>()
        };
        let needed: usize = runs.iter().map(|run| of_step(&plan.steps[run.step])).sum();
        if needed as u64 > self.uniforms.size() {
            self.uniforms = uniform_buffer(&self.gpu, needed.next_power_of_two() as u64);
            self.groups.forget();
        }
        self.uniform_bytes.clear();
    }
}

fn faces(plan: &Plan, step: &Step) -> u32 {
    if step
        .written_targets()
        .any(|target| plan.targets[target].spec.cube)
    {
        6
    } else {
        1
    }
}

fn uniform_blocks(step: &Step) -> impl Iterator<Item = &UniformBlock> {
    step.shader.interface.bindings.iter().filter_map(|binding| {
        if let BindingKind::Uniform(block) = &binding.kind {
            Some(block)
        } else {
            None
        }
    })
}

fn padded_size(block: &UniformBlock) -> usize {
    (block.size as usize).next_multiple_of(UNIFORM_ALIGNMENT)
}

fn uniform_buffer(gpu: &Gpu, bytes: u64) -> wgpu::Buffer {
    gpu.buffer(
        bytes,
        wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
    )
}
