//! The running picture: the renderer, with the time and the input that it draws by.

use std::sync::Arc;
use std::time::Instant;

use super::clock::{Clock, today};
use super::pending::ParamValue;
use crate::frame::{Input, InputEvent, Stepping};
use crate::gpu::{Gpu, Observer, Renderer, Scene};
use crate::plan::{Plan, Setting};
use crate::preset::{Owner, Size};
use crate::project::Snapshot;
use crate::shader::Param;

/// The shown frame rate follows a change within about this long, however slow the frames are.
const SMOOTHING_SECONDS: f64 = 0.25;
const LEAST_WEIGHT_OF_A_FRAME: f64 = 0.1;

/// A parameter, with the value that it has on screen.
#[derive(Clone, Copy)]
pub(in crate::app) struct Tunable<'a> {
    pub param: &'a Param,
    pub setting: &'a Setting,
}

pub(in crate::app) struct Playback {
    pub renderer: Renderer,
    pub clock: Clock,
    pub input: Input,
    /// The time from one running frame to the next, smoothed.
    pub frame_seconds: f64,
    last_running_frame: Option<Instant>,
    /// A paused picture must be drawn once more.
    is_stale: bool,
}

/// What is left of a playback with no GPU.
pub(in crate::app) struct StoppedPlayback {
    clock: Clock,
    input: Input,
    size: Size,
}

impl StoppedPlayback {
    /// The new renderer has no scene yet.
    pub fn resume(self, gpu: Gpu) -> Playback {
        Playback {
            renderer: live_renderer(gpu, self.size),
            clock: self.clock,
            input: self.input,
            frame_seconds: 0.0,
            last_running_frame: None,
            is_stale: true,
        }
    }
}

fn live_renderer(gpu: Gpu, size: Size) -> Renderer {
    Renderer::new(gpu, size, Stepping::Live)
}

fn clock_at(snapshot: Option<Snapshot>) -> Clock {
    Clock::starting_at(snapshot.map_or(0.0, |snapshot| snapshot.time))
}

impl Playback {
    pub fn new(gpu: Gpu, snapshot: Option<Snapshot>) -> Playback {
        let at_start = StoppedPlayback {
            clock: clock_at(snapshot),
            input: Input::at(snapshot),
            size: [1, 1],
        };
        at_start.resume(gpu)
    }

    /// Empties the picture for another project.
    pub fn start_over(&mut self, snapshot: Option<Snapshot>) {
        self.clock = clock_at(snapshot);
        self.input = Input::at(snapshot);
        self.renderer = live_renderer(self.gpu().clone(), self.renderer.size());
        self.redraw();
    }

    pub fn stop(self) -> StoppedPlayback {
        StoppedPlayback {
            clock: self.clock,
            input: self.input,
            size: self.renderer.size(),
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.renderer.gpu
    }

    pub fn plan(&self) -> &Plan {
        self.renderer.plan()
    }

    pub fn has_picture(&self) -> bool {
        !self.plan().active.is_empty()
    }

    pub fn time_runs(&self) -> bool {
        self.clock.is_running() && self.has_picture()
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub fn wants_frame(&self) -> bool {
        self.time_runs() || self.is_stale || self.renderer.awaits_reports()
    }

    pub fn snapshot(&self) -> Snapshot {
        self.input.snapshot(self.clock.time, self.renderer.size())
    }

    /// The parameters of the pass at this place in the pipeline file.
    pub fn tunables_of(&self, pass: usize) -> Vec<Tunable<'_>> {
        let Some(shader) = &self.plan().controls[pass].shader else {
            return Vec::new();
        };
        let params = shader.interface.params.iter();
        let settings = self.renderer.values().of_pass(pass);
        params
            .zip(settings)
            .map(|(param, setting)| Tunable { param, setting })
            .collect()
    }

    /// A shared value is described by the first pass that takes it.
    pub fn tunable(&self, owner: &Owner, name: &str) -> Option<Tunable<'_>> {
        (0..self.plan().description.passes.len())
            .flat_map(|pass| self.tunables_of(pass))
            .find(|tunable| tunable.setting.owner == *owner && tunable.param.name == name)
    }

    /// Has the picture drawn again, even while paused.
    pub fn redraw(&mut self) {
        self.is_stale = true;
    }

    pub fn show_value(&mut self, value: &ParamValue) {
        self.renderer
            .set_param(&value.owner, &value.name, value.components);
        self.redraw();
    }

    /// Runs a scene, with `values` in place of its plan's own.
    pub fn swap(&mut self, scene: Arc<Scene>, values: &[ParamValue]) {
        self.renderer.swap(scene);
        for value in values {
            self.renderer
                .set_param(&value.owner, &value.name, value.components);
        }
    }

    pub fn set_time(&mut self, time: f64) {
        self.clock.time = time;
        self.redraw();
    }

    pub fn clear_buffers(&mut self) {
        self.renderer.reset();
        self.redraw();
    }

    pub fn reset_camera(&mut self) {
        self.input.orbit = Default::default();
        self.redraw();
    }

    pub fn feed(&mut self, event: InputEvent) {
        let orbit_before = self.input.orbit;
        self.input
            .apply(event, &self.renderer.plan().description.camera);

        // Looking around works while paused. A passing pointer leaves a paused picture alone.
        if self.input.orbit != orbit_before {
            self.redraw();
        }
    }

    pub fn release_input(&mut self) {
        self.input.keys = Default::default();
        self.input.buttons = 0;
    }

    /// Call once a frame. Gives the seconds since the last one, if time ran in both.
    pub fn measure_frame(&mut self) -> Option<f64> {
        if !self.time_runs() {
            self.last_running_frame = None;
            return None;
        }

        let now = Instant::now();
        let last = self.last_running_frame.replace(now)?;
        let seconds = (now - last).as_secs_f64();
        let weight = (seconds / SMOOTHING_SECONDS).clamp(LEAST_WEIGHT_OF_A_FRAME, 1.0);
        self.frame_seconds += weight * (seconds - self.frame_seconds);
        Some(seconds)
    }

    /// Draws the next frame if there is one to draw. Otherwise the observer sees the last one again.
    pub fn draw(&mut self, observer: Observer<'_, '_>) {
        let is_due = self.time_runs() || self.is_stale;
        self.is_stale = false;

        if !self.has_picture() {
            // Time starts with the picture, not with the window.
            self.clock.rest();
        } else if is_due {
            let moment = self.clock.tick(Instant::now());
            self.input.date = Some(today());
            self.renderer.draw(moment, &self.input, observer);
            self.input.end_frame();
        } else {
            self.clock.rest();
            if let Some(tap) = observer.tap {
                self.renderer.revisit(tap);
            }
        }
    }
}
