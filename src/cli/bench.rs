//! `bench`: medians over frames that are drawn one at a time.

use std::collections::HashMap;
use std::time::Instant;

use serde_json::{Value, json};

use super::arguments::BenchArguments;
use super::{Outcome, load, print, print_json};
use crate::files::Diagnostic;
use crate::frame::{Input, Moment};
use crate::gpu::{Gpu, Observer, Renderer, Timer};
use crate::plan::{Plan, human_bytes};
use crate::preset::Size;
use crate::project::{Loader, Overrides, Project};

/// Lets the driver compile, and every pair be seen from both sides.
const WARMUP_FRAMES: u32 = 6;
const FPS: f64 = 60.0;
const MILLISECONDS_A_SECOND: f64 = 1e3;

pub(super) fn bench(arguments: &BenchArguments) -> Outcome {
    let mut loaders = vec![arguments.scene.loader()?];
    for source in &arguments.against {
        let project = Project::locate(Some(source))?;
        loaders.push(Loader::new(project, Overrides::default()));
    }
    let mut plans = Vec::new();
    for loader in &mut loaders {
        plans.push(load(loader)?);
    }

    let gpu = super::open_gpu()?;
    let size = arguments.scene.size.unwrap_or(plans[0].size());
    let mut subjects = Vec::new();
    for (plan, loader) in plans.into_iter().zip(&loaders) {
        subjects.push(Subject::new(&gpu, &loader.project, plan, size)?);
    }

    for index in 0..WARMUP_FRAMES + arguments.frames {
        for subject in &mut subjects {
            subject.draw(index)?;
        }
    }

    let first = &subjects[0];
    if arguments.json {
        print_json(subjects.iter().map(|each| each.to_json(first)).collect());
    } else {
        let frames = arguments.frames;
        print(&format!("Medians of {frames} frames on {}\n", gpu.name()));
        for subject in &subjects {
            print(&subject.to_text(first));
        }
    }
    Ok(())
}

/// One pipeline under test.
struct Subject {
    name: String,
    renderer: Renderer,
    timer: Option<Timer>,
    samples: Samples,
}

/// A time for each frame after the warm-up, in milliseconds.
#[derive(Default)]
struct Samples {
    frame: Vec<f64>,
    /// glisten's own work: scheduling, uniforms and recording.
    host: Vec<f64>,
    /// wgpu's validation and the driver's, in `finish` and `submit`.
    submit: Vec<f64>,
    passes: HashMap<String, Vec<f64>>,
    /// A count over all those frames.
    objects_made: u64,
}

impl Subject {
    fn new(
        gpu: &Gpu,
        project: &Project,
        plan: Plan,
        size: Size,
    ) -> Result<Subject, Vec<Diagnostic>> {
        let name = match &plan.description.metadata.name {
            Some(name) => name.clone(),
            None => project.main_file().to_string(),
        };

        let mut renderer = Renderer::for_plan(gpu.clone(), plan)?;
        renderer.check_size(size)?;
        renderer.resize(size, 1.0);
        Ok(Subject {
            name,
            renderer,
            timer: Timer::new(gpu),
            samples: Samples::default(),
        })
    }

    fn draw(&mut self, index: u32) -> Result<(), Diagnostic> {
        let gpu = self.renderer.gpu.clone();
        let made_before = gpu.objects_made();
        let moment = Moment {
            time: f64::from(index) / FPS,
            delta: 1.0 / FPS,
            index,
        };
        let observer = Observer {
            timer: self.timer.as_mut(),
            tap: None,
        };

        let start = Instant::now();
        let mut encoder = gpu.encoder("frame");
        self.renderer
            .encode(&mut encoder, moment, &Input::default(), observer);
        let recorded = milliseconds_since(start);
        gpu.queue.submit([encoder.finish()]);
        let submitted = milliseconds_since(start);
        gpu.wait();
        let finished = milliseconds_since(start);

        let pass_times = self.timer.as_mut().and_then(Timer::take);
        if index >= WARMUP_FRAMES {
            let samples = &mut self.samples;
            samples.frame.push(finished);
            samples.host.push(recorded);
            samples.submit.push(submitted - recorded);
            samples.objects_made += gpu.objects_made() - made_before;
            for (pass, time) in pass_times.unwrap_or_default() {
                samples.passes.entry(pass).or_default().push(time);
            }
        }

        self.renderer.check_finished_frames()
    }

    /// The median of each pass that ran, in the pipeline's order.
    fn pass_times(&self) -> Vec<(&str, f64)> {
        let mut times = Vec::new();
        for pass in &self.renderer.plan().description.passes {
            let name = pass.name.as_str();
            if let Some(samples) = self.samples.passes.get(name) {
                times.push((name, median(samples)));
            }
        }
        times
    }

    /// The median of frame-by-frame ratios, which the machine's drift cancels out of.
    fn ratio_to(&self, first: &Subject) -> f64 {
        let pairs = self.samples.frame.iter().zip(&first.samples.frame);
        let ratios: Vec<f64> = pairs.map(|(own, other)| own / other).collect();
        median(&ratios)
    }

    fn to_json(&self, first: &Subject) -> Value {
        let passes: Vec<Value> = self
            .pass_times()
            .into_iter()
            .map(|(name, time)| json!({ "name": name, "gpu_ms": time }))
            .collect();
        json!({
            "source": self.name,
            "adapter": self.renderer.gpu.name(),
            "size": self.renderer.size(),
            "frame_ms": median(&self.samples.frame),
            "ratio": self.ratio_to(first),
            "host_ms": median(&self.samples.host),
            "submit_ms": median(&self.samples.submit),
            "objects_made": self.samples.objects_made,
            "passes": passes,
        })
    }

    fn to_text(&self, first: &Subject) -> String {
        let [width, height] = self.renderer.size();
        let memory = human_bytes(self.renderer.plan().memory_bytes([width, height]));
        let mut text = format!("\n{} at {width}x{height}, {memory}\n", self.name);

        for (name, time) in self.pass_times() {
            text += &row(name, time, "GPU");
        }
        if self.timer.is_none() {
            text += "  (this GPU has no timestamp queries, so passes cannot be timed one by one)\n";
        }

        let frame = median(&self.samples.frame);
        let mut speed = format!("{:.1} a second", MILLISECONDS_A_SECOND / frame);
        if !std::ptr::eq(self, first) {
            speed += &format!(", {:.2}x the time of {}", self.ratio_to(first), first.name);
        }
        text += &row("whole frame", frame, &speed);

        let host = median(&self.samples.host);
        let submit = median(&self.samples.submit);
        text += &row("host CPU", host, "scheduling, uniforms and recording");
        text += &row("submit", submit, "wgpu and the driver");

        let made = self.samples.objects_made;
        text + &format!("  {made} pipelines, textures or bind groups made in steady frames\n")
    }
}

fn row(name: &str, milliseconds: f64, remark: &str) -> String {
    let line = format!("  {name:<18}{milliseconds:>9.3} ms  {remark}");
    format!("{}\n", line.trim_end())
}

fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * MILLISECONDS_A_SECOND
}

fn median(samples: &[f64]) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len() / 2).copied().unwrap_or(0.0)
}
