//! `bench`: medians over frames that are drawn one at a time.

use std::collections::HashMap;
use std::time::Instant;

use serde_json::{Value, json};

use super::arguments::BenchArguments;
use super::inspect::load;
use super::{Outcome, print};
use crate::files::Diagnostic;
use crate::frame::{Input, Moment};
use crate::gpu::{Gpu, Observer, Renderer, Timer};
use crate::plan::human_bytes;
use crate::project::{Loader, Project};

/// Lets the driver compile, and every pair be seen from both sides.
const WARMUP_FRAMES: u32 = 6;

/// One pipeline under test. All times are in milliseconds.
struct Subject {
    name: String,
    renderer: Renderer,
    timer: Option<Timer>,
    frame: Vec<f64>,
    /// glisten's own work: scheduling, uniforms and recording.
    host: Vec<f64>,
    /// wgpu's validation and the driver's, in `finish` and `submit`.
    submit: Vec<f64>,
    passes: HashMap<String, Vec<f64>>,
    objects_made: u64,
}

fn median(samples: &[f64]) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len() / 2).copied().unwrap_or(0.0)
}

impl Subject {
    fn draw(&mut self, index: u32) -> Result<(), Diagnostic> {
        let gpu = self.renderer.gpu.clone();
        let (made_before, start) = (gpu.objects_made(), Instant::now());
        let elapsed = || start.elapsed().as_secs_f64() * 1e3;
        let moment = Moment {
            time: f64::from(index) / 60.0,
            delta: 1.0 / 60.0,
            index,
        };
        let mut encoder = gpu.encoder();
        self.renderer.encode(
            &mut encoder,
            moment,
            &Input::default(),
            Observer {
                timer: self.timer.as_mut(),
                tap: None,
            },
        );
        let recorded = elapsed();
        gpu.queue.submit([encoder.finish()]);
        let submitted = elapsed();
        gpu.wait();
        let (finished, passes) = (elapsed(), self.timer.as_mut().and_then(Timer::take));
        if index >= WARMUP_FRAMES {
            self.frame.push(finished);
            self.host.push(recorded);
            self.submit.push(submitted - recorded);
            self.objects_made += gpu.objects_made() - made_before;
            passes
                .into_iter()
                .flatten()
                .for_each(|(pass, time)| self.passes.entry(pass).or_default().push(time));
        }
        self.renderer.take_fault().map_or(Ok(()), Err)
    }

    fn pass_times(&self) -> Vec<(&str, f64)> {
        let names = self
            .renderer
            .plan()
            .description
            .passes
            .iter()
            .map(|pass| pass.name.as_str());
        names
            .filter_map(|name| Some((name, median(self.passes.get(name)?))))
            .collect()
    }

    /// The median of frame-by-frame ratios, which the machine's drift cancels out of.
    fn ratio_to(&self, first: &Subject) -> f64 {
        median(
            &self
                .frame
                .iter()
                .zip(&first.frame)
                .map(|(own, other)| own / other)
                .collect::<Vec<f64>>(),
        )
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
            "frame_ms": median(&self.frame),
            "ratio": self.ratio_to(first),
            "host_ms": median(&self.host),
            "submit_ms": median(&self.submit),
            "objects_made": self.objects_made,
            "passes": passes,
        })
    }

    fn to_text(&self, first: &Subject) -> String {
        let (frame, [width, height]) = (median(&self.frame), self.renderer.size());
        let row = |name: &str, time: f64, remark: &str| {
            format!(
                "{}\n",
                format!("  {name:<18}{time:>9.3} ms  {remark}").trim_end()
            )
        };
        let mut text = format!(
            "\n{} at {width}x{height}, {}\n",
            self.name,
            human_bytes(self.renderer.plan().memory_bytes([width, height]))
        );
        text.extend(
            self.pass_times()
                .into_iter()
                .map(|(name, time)| row(name, time, "GPU")),
        );
        if self.timer.is_none() {
            text += "  (this GPU has no timestamp queries, so passes cannot be timed one by one)\n";
        }
        let ratio = if std::ptr::eq(self, first) {
            String::new()
        } else {
            format!(", {:.2}x the time of {}", self.ratio_to(first), first.name)
        };
        text += &row(
            "whole frame",
            frame,
            &format!("{:.1} a second{ratio}", 1e3 / frame),
        );
        text += &row(
            "host CPU",
            median(&self.host),
            "scheduling, uniforms and recording",
        );
        text += &row("submit", median(&self.submit), "wgpu and the driver");
        text + &format!(
            "  {} pipelines, textures or bind groups made in steady frames\n",
            self.objects_made
        )
    }
}

pub(super) fn bench(arguments: &BenchArguments) -> Outcome {
    let mut loaders = vec![arguments.scene.loader()?];
    for source in &arguments.against {
        loaders.push(Loader::new(
            Project::locate(Some(source))?,
            Default::default(),
        ));
    }
    let plans = loaders
        .iter_mut()
        .map(load)
        .collect::<Result<Vec<_>, _>>()?;
    let (gpu, size) = (
        Gpu::headless()?,
        arguments.scene.size.unwrap_or(plans[0].size()),
    );
    let mut subjects = Vec::new();
    for (plan, loader) in plans.into_iter().zip(&loaders) {
        let name = plan
            .description
            .metadata
            .name
            .clone()
            .unwrap_or_else(|| loader.project.main_file().to_string());
        let mut renderer = Renderer::for_plan(gpu.clone(), plan)?;
        renderer.check_size(size)?;
        renderer.resize(size, 1.0);
        let (frame, host, submit, passes) = Default::default();
        subjects.push(Subject {
            name,
            renderer,
            timer: Timer::new(&gpu),
            frame,
            host,
            submit,
            passes,
            objects_made: 0,
        });
    }
    for index in 0..WARMUP_FRAMES + arguments.frames {
        subjects
            .iter_mut()
            .try_for_each(|subject| subject.draw(index))?;
    }
    if arguments.json {
        print(&format!(
            "{:#}\n",
            subjects
                .iter()
                .map(|subject| subject.to_json(&subjects[0]))
                .collect::<Value>()
        ));
    } else {
        print(&format!(
            "Medians of {} frames on {}\n",
            arguments.frames,
            gpu.name()
        ));
        subjects
            .iter()
            .for_each(|subject| print(&subject.to_text(&subjects[0])));
    }
    Ok(())
}
