//! Turns a plan and a moment into a frame, and keeps what outlasts one.

use std::sync::Arc;

use super::camera::CameraState;
use super::capabilities::workgroups;
use super::inventory::Inventory;
use super::schedule::{Run, Scheduler};
use super::uniforms::{Occasion, UniformWriter};
use super::{
    Capabilities, Command, Frame, ImageSpec, Input, Invocation, Moment, Provision, RunSpec,
    Stepping, TargetSpec, Values,
};
use crate::plan::{ActivePass, Plan, TargetId};
use crate::preset::{Owner, Size};
use crate::shader::{Components, Stages};

/// wgpu opens two of Metal's 4,096 command buffers for each pass, and other threads need some too.
const PASSES_PER_SUBMISSION: u32 = 256;

/// A method that gives [`Provision`]s has changed the table of resources. The player must carry
/// them out before the next frame.
pub(crate) struct Composer {
    capabilities: Capabilities,
    plan: Arc<Plan>,
    size: Size,
    /// What `frame.scale` is for a pipeline that names no size.
    display_scale: f32,
    values: Values,
    scheduler: Scheduler,
    inventory: Inventory,
}

impl Composer {
    pub fn new(capabilities: Capabilities, size: Size, stepping: Stepping) -> Composer {
        Composer {
            capabilities,
            plan: Arc::default(),
            size,
            display_scale: 1.0,
            values: Values::default(),
            scheduler: Scheduler::new(stepping),
            inventory: Inventory::default(),
        }
    }

    pub fn values(&self) -> &Values {
        &self.values
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn set_plan(&mut self, plan: Arc<Plan>) -> Vec<Provision> {
        self.values = Values::of(&plan);
        self.plan = plan;
        self.refit()
    }

    /// `None` if nothing changes.
    pub fn resize(&mut self, size: Size, display_scale: f32) -> Option<Vec<Provision>> {
        if size == self.size && display_scale == self.display_scale {
            return None;
        }
        self.size = size;
        self.display_scale = display_scale;
        Some(self.refit())
    }

    /// Starts every target and buffer afresh, and lets `once` passes run again.
    pub fn reset(&mut self) -> Vec<Provision> {
        self.inventory = Inventory::default();
        self.scheduler.reset();
        self.refit()
    }

    pub fn set_param(&mut self, owner: &Owner, name: &str, value: Components) {
        self.values.set(&self.plan, owner, name, value);
        self.reconsider_once_passes();
    }

    fn refit(&mut self) -> Vec<Provision> {
        self.scheduler.fit_clocks(&self.plan);
        self.reconsider_once_passes();
        self.inventory
            .refit(&self.plan, self.size, &self.capabilities)
    }

    fn reconsider_once_passes(&mut self) {
        let scale = self.scale();
        self.scheduler
            .once
            .reconsider(&self.plan, &self.values, self.size, scale);
    }

    fn scale(&self) -> f32 {
        match self.plan.description.size {
            Some([_, designed_height]) => self.size[1] as f32 / designed_height as f32,
            None => self.display_scale,
        }
    }

    pub fn compose(&mut self, moment: Moment, input: &Input) -> Frame {
        let runs = self.scheduler.runs(&self.plan, moment);
        let lens = &self.plan.description.camera;
        let writer = UniformWriter {
            plan: &self.plan,
            values: &self.values,
            input,
            camera: CameraState::new(lens, input.orbit, moment.time, self.size, input.mouse),
            scale: self.scale(),
        };

        let mut frame = Frame::default();
        // Each pass gets one checkpoint, also in a frame in which it does not run.
        let mut passed = 0;
        for run in runs {
            let order = run.pass.order();
            if order > passed {
                add_checkpoints(&self.plan.active[passed..order], &mut frame);
                passed = order;
            }
            self.add_run(run, &writer, &mut frame);
        }
        add_checkpoints(&self.plan.active[passed..], &mut frame);
        frame.commands = self.with_submissions(frame.commands);
        frame
    }

    fn with_submissions(&self, commands: Vec<Command>) -> Vec<Command> {
        let mut split = Vec::with_capacity(commands.len());
        let mut unsubmitted = 0;
        for command in commands {
            let passes = self.gpu_passes(command);
            if unsubmitted + passes > PASSES_PER_SUBMISSION {
                split.push(Command::Submit);
                unsubmitted = 0;
            }
            unsubmitted += passes;
            split.push(command);
        }
        split
    }

    /// The most render, compute and copy passes that a command takes.
    fn gpu_passes(&self, command: Command) -> u32 {
        match command {
            Command::Swap(_) | Command::Submit => 0,
            Command::MakeMipmaps(target) => {
                let image = self.image_of(target);
                image.faces() * image.levels()
            }
            Command::Draw { .. }
            | Command::Dispatch { .. }
            | Command::CopyLatestToNext(_)
            | Command::ResolveDepth(_)
            | Command::Checkpoint { .. } => 1,
        }
    }

    fn image_of(&self, target: TargetId) -> ImageSpec {
        TargetSpec::of(&self.plan.resources[target], self.size, &self.capabilities).image
    }

    /// A frame that draws nothing, and shows an observer what every pass's output holds.
    pub fn checkpoints_only(&self) -> Frame {
        let mut frame = Frame::default();
        add_checkpoints(&self.plan.active, &mut frame);
        frame
    }

    fn add_run(&self, run: Run, writer: &UniformWriter<'_>, frame: &mut Frame) {
        let pass = &self.plan[run.pass];
        let resolution = self.resolution(pass);
        let spec = RunSpec::of(&self.plan, pass);
        frame.commands.extend(spec.before);

        for face in 0..spec.faces {
            let invocation = Invocation {
                pass: run.pass,
                is_later_run: run.number > 0,
                uniforms_at: frame.uniforms.len() as u32,
            };
            writer.append(
                &Occasion {
                    run,
                    resolution,
                    face,
                },
                &mut frame.uniforms,
            );
            frame.commands.push(match pass.shader.stages {
                Stages::Raster { .. } => Command::Draw { invocation, face },
                Stages::Compute { workgroup } => {
                    let threads = pass
                        .spec
                        .threads
                        .unwrap_or([resolution[0], resolution[1], 1]);
                    Command::Dispatch {
                        invocation,
                        workgroups: workgroups(threads, workgroup),
                    }
                }
            });
        }
        frame.commands.extend(spec.after);
    }

    fn resolution(&self, pass: &ActivePass) -> Size {
        match pass.main_target() {
            Some(target) => self.image_of(target).size,
            None => self.size,
        }
    }
}

fn add_checkpoints(passes: &[ActivePass], frame: &mut Frame) {
    for pass in passes {
        if let Some(target) = pass.main_target() {
            frame.commands.push(Command::Checkpoint {
                pass: pass.id,
                target,
            });
        }
    }
}
