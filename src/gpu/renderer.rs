//! Draws frames: a composer says what to do, and a player does it. The window, `render`, `bench`
//! and the tests all use this one renderer.

use std::sync::Arc;

use super::player::Player;
use super::reports::Report;
use super::trace::TraceBuffer;
use super::{Gpu, GpuImage, Observer, Preparer, Scene, Tap};
use crate::files::Diagnostic;
use crate::frame::{Composer, EndlessLoop, Input, Moment, Stepping, Values};
use crate::plan::{ImageId, Plan};
use crate::preset::{Format, Owner, Size};
use crate::shader::Components;

pub(crate) struct Renderer {
    pub gpu: Gpu,
    composer: Composer,
    player: Player,
    /// Shown when no pass runs.
    nothing: GpuImage,
}

impl Renderer {
    pub fn new(gpu: Gpu, size: Size, stepping: Stepping) -> Renderer {
        Renderer {
            composer: Composer::new(gpu.capabilities, size, stepping),
            player: Player::new(&gpu),
            nothing: empty_picture(&gpu, size),
            gpu,
        }
    }

    /// An exact renderer with nothing allocated yet at the picture's size: call `resize` next.
    pub fn for_scene(gpu: Gpu, scene: Scene) -> Renderer {
        let mut renderer = Renderer::new(gpu, [1, 1], Stepping::Exact);
        renderer.swap(Arc::new(scene));
        renderer
    }

    /// The same, once the plan is built.
    pub fn for_plan(gpu: Gpu, plan: impl Into<Arc<Plan>>) -> Result<Renderer, Vec<Diagnostic>> {
        let scene = Preparer::new(gpu.clone()).prepare_fully(plan.into(), |_, _| {})?;
        Ok(Renderer::for_scene(gpu, scene))
    }

    pub fn scene(&self) -> &Arc<Scene> {
        &self.player.scene
    }

    pub fn plan(&self) -> &Plan {
        &self.player.scene.plan
    }

    pub fn values(&self) -> &Values {
        self.composer.values()
    }

    pub fn size(&self) -> Size {
        self.composer.size()
    }

    pub fn image(&self, image: ImageId) -> &GpuImage {
        match image {
            ImageId::Zeros => &self.nothing,
            ImageId::Texture(texture) => &self.player.store[texture],
            ImageId::Target(target) => self.player.store[target].latest(),
        }
    }

    pub fn picture(&self) -> &GpuImage {
        self.image(self.plan().display)
    }

    /// `None` if no pass is traced.
    pub fn trace_buffer(&self) -> Option<&TraceBuffer> {
        self.player.trace.as_ref()
    }

    pub fn check_size(&self, size: Size) -> Result<(), Diagnostic> {
        self.gpu.capabilities.check_picture(self.plan(), size)
    }

    pub fn swap(&mut self, scene: Arc<Scene>) {
        let provisions = self.composer.set_plan(scene.plan.clone());
        self.player.set_scene(scene, &provisions);
    }

    /// `display_scale` is what `frame.scale` is for a pipeline that names no size.
    pub fn resize(&mut self, size: Size, display_scale: f32) {
        if let Some(provisions) = self.composer.resize(size, display_scale) {
            self.nothing = empty_picture(&self.gpu, size);
            self.player.provide(&provisions);
        }
    }

    /// Clears every target and buffer, and lets `once` passes run again.
    pub fn reset(&mut self) {
        // The old ones go first, so that both are never in memory at once.
        self.player.provide(&[]);
        self.player.provide(&self.composer.reset());
        self.player.reports.clear(&self.gpu);
    }

    pub fn set_param(&mut self, owner: &Owner, name: &str, value: Components) {
        self.composer.set_param(owner, name, value);
        self.player.reports.clear(&self.gpu);
    }

    pub fn draw(&mut self, moment: Moment, input: &Input, observer: Observer<'_, '_>) {
        let mut encoder = self.gpu.encoder("frame");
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
        let frame = self.composer.compose(moment, input);
        self.player.play(encoder, &frame, observer);
        self.request_reports(encoder);
    }

    /// Shows `tap` what every pass's output holds now, without drawing a frame.
    pub fn revisit(&mut self, tap: &mut Tap<'_>) {
        let mut encoder = self.gpu.encoder("revisit");
        let observer = Observer {
            timer: None,
            tap: Some(tap),
        };
        self.player
            .play(&mut encoder, &self.composer.checkpoints_only(), observer);
        self.gpu.queue.submit([encoder.finish()]);
    }

    fn request_reports(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let plan = &self.player.scene.plan;
        let values = self.composer.values();
        self.player.reports.request(encoder, |id| {
            plan[id].signature(values.of_pass(plan[id].position))
        });
    }

    pub fn awaits_reports(&self) -> bool {
        self.player.reports.is_busy()
    }

    /// The loops that ran out of budget in frames that the GPU has finished.
    pub fn take_endless_loops(&mut self) -> Vec<EndlessLoop> {
        let reports = self.player.reports.take();
        reports
            .iter()
            .filter_map(|report| self.endless_loop(report))
            .collect()
    }

    fn endless_loop(&self, report: &Report) -> Option<EndlessLoop> {
        let pass = &self.plan()[report.pass];
        let instruments = &self.scene()[report.pass].pipeline.spec.instruments;
        EndlessLoop::new(pass, report.signature, report.finding, instruments)
    }

    /// Fails with whatever went wrong in frames that the GPU has finished.
    pub fn check_finished_frames(&mut self) -> Result<(), Diagnostic> {
        if let Some(endless) = self.take_endless_loops().into_iter().next() {
            return Err(endless.diagnostic);
        }
        match self.gpu.take_error() {
            Some(fault) => Err(fault),
            None => Ok(()),
        }
    }

    /// Waits for every frame so far, and fails with whatever went wrong in any of them.
    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        self.gpu.wait();
        self.check_finished_frames()?;

        // Frames that were drawn while an answer was awaited have not been asked about.
        let mut encoder = self.gpu.encoder("last reports");
        self.request_reports(&mut encoder);
        if self.awaits_reports() {
            self.gpu.queue.submit([encoder.finish()]);
            self.gpu.wait();
        }
        self.check_finished_frames()
    }
}

fn empty_picture(gpu: &Gpu, size: Size) -> GpuImage {
    GpuImage::flat(gpu, "empty picture", size, Format::Rgba8Unorm)
}
