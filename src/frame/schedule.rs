//! Which passes run in a frame, and how often: `repeat`, `sweep`, `once` and `rate`.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::{Moment, Values};
use crate::plan::{Bound, Plan, Source, Step};
use crate::preset::Size;

/// The most simulated time that one live frame makes up for. Beyond it a simulation slows down,
/// where catching up would make every frame slower than the last.
const LIVE_CATCH_UP_SECONDS: f64 = 0.1;
const MAX_RUNS_PER_FRAME: usize = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub step: usize,
    /// Counts the runs of `repeat` and `sweep`.
    pub number: u32,
    pub moment: Moment,
}

#[derive(Default)]
struct StepClock {
    /// The fraction of a step that is owed.
    owed: f64,
    taken: u32,
}

#[derive(Default)]
pub(crate) struct Scheduler {
    /// Keeps up with the wall clock, at the cost of exactness.
    live: bool,
    /// For each `once` pass, a hash of all that its last run depended on.
    done: HashMap<String, u64>,
    /// The same hash for each step, as things stand now.
    signatures: Vec<u64>,
    /// By the bits of the rate, so that passes at one rate always step together.
    clocks: HashMap<u64, StepClock>,
}

impl Scheduler {
    pub fn new(live: bool) -> Scheduler {
        Scheduler {
            live,
            ..Scheduler::default()
        }
    }

    pub fn reset(&mut self) {
        self.done.clear();
        self.clocks.clear();
    }

    /// Call when the plan, a value or the size has changed.
    pub fn reconsider(&mut self, plan: &Plan, values: &Values, picture: Size, scale: f32) {
        self.signatures.clear();
        let once: std::collections::HashSet<&str> = plan
            .steps
            .iter()
            .map(|step| plan.pass(step))
            .filter(|pass| pass.once)
            .map(|pass| pass.name.as_str())
            .collect();
        self.done.retain(|name, _| once.contains(name.as_str()));
        self.clocks.retain(|rate, _| {
            plan.steps
                .iter()
                .any(|step| plan.pass(step).rate.map(f64::to_bits) == Some(*rate))
        });
        if once.is_empty() {
            return;
        }
        let mut last_writer: HashMap<&str, u64> = HashMap::new();
        for step in &plan.steps {
            let (reads, writes) = plan.reads_and_writes(step);
            let mut hasher = DefaultHasher::new();
            hash_step(plan, step, picture, scale, &mut hasher);
            step.signature(values.of_pass(step.index)).hash(&mut hasher);
            reads
                .iter()
                .for_each(|name| (name, last_writer.get(name)).hash(&mut hasher));
            // A pass that draws over another's output must run again when that one does.
            writes.iter().for_each(|name| {
                (
                    name,
                    last_writer
                        .get(name)
                        .filter(|_| plan.pass(step).clear.is_none()),
                )
                    .hash(&mut hasher)
            });
            self.signatures.push(hasher.finish());
            last_writer.extend(writes.into_iter().map(|name| (name, hasher.finish())));
        }
    }

    pub fn frame(&mut self, plan: &Plan, moment: Moment, runs: &mut Vec<Run>) {
        runs.clear();
        let rate_of = |step: &Step| plan.pass(step).rate;
        let mut ticks: Vec<(f64, std::ops::Range<u32>, f64)> = Vec::new();
        let mut first = 0;
        for group in plan.steps.chunk_by(|a, b| rate_of(a) == rate_of(b)) {
            let steps = first..first + group.len();
            first = steps.end;
            let Some(rate) = rate_of(&group[0]) else {
                steps
                    .filter(|&step| self.is_due(plan, step))
                    .for_each(|step| push_runs(plan, step, moment, runs));
                continue;
            };
            if !ticks.iter().any(|(known, ..)| *known == rate) {
                ticks.push(self.advance(rate, moment.delta));
            }
            let Some((_, due, owed)) = ticks.iter().find(|(known, ..)| *known == rate) else {
                continue;
            };
            for index in due.clone() {
                let moment = Moment {
                    time: moment.time - (f64::from(due.end - 1 - index) + owed) / rate,
                    delta: 1.0 / rate,
                    index,
                };
                if runs.len() < MAX_RUNS_PER_FRAME {
                    steps
                        .clone()
                        .for_each(|step| push_runs(plan, step, moment, runs));
                }
            }
        }
    }

    /// The rate, the numbers of the steps that are due, and the fraction that stays owed.
    fn advance(&mut self, rate: f64, delta: f64) -> (f64, std::ops::Range<u32>, f64) {
        let clock = self.clocks.entry(rate.to_bits()).or_default();
        clock.owed += rate
            * if self.live {
                delta.min(LIVE_CATCH_UP_SECONDS)
            } else {
                delta
            };
        // 60 × (1 / 60) must be one whole step.
        let due = (clock.owed + 1e-6).floor();
        clock.owed -= due;
        let first = clock.taken;
        clock.taken = first.saturating_add((due as u32).min(MAX_RUNS_PER_FRAME as u32));
        (rate, first..clock.taken, clock.owed.max(0.0))
    }

    fn is_due(&mut self, plan: &Plan, step: usize) -> bool {
        let pass = plan.pass(&plan.steps[step]);
        if pass.once && self.done.get(&pass.name.value) == Some(&self.signatures[step]) {
            return false;
        }
        if pass.once {
            self.done
                .insert(pass.name.value.clone(), self.signatures[step]);
        }
        true
    }
}

fn push_runs(plan: &Plan, step: usize, moment: Moment, runs: &mut Vec<Run>) {
    runs.extend((0..plan.pass(&plan.steps[step]).runs()).map(|number| Run {
        step,
        number,
        moment,
    }));
}

/// Leaves out the plan's indices, which shift when unrelated passes move.
fn hash_step(plan: &Plan, step: &Step, picture: Size, scale: f32, hasher: &mut DefaultHasher) {
    let pass = plan.pass(step);
    (
        pass.runs(),
        pass.raster,
        pass.vertices,
        pass.instances,
        pass.threads,
    )
        .hash(hasher);
    (
        pass.clear.map(|color| color.map(f64::to_bits)),
        pass.clear_depth,
    )
        .hash(hasher);
    step.mesh
        .iter()
        .chain(&step.bounds_of)
        .for_each(|&mesh| plan.meshes[mesh].1.id.hash(hasher));
    for source in step
        .sources()
        .chain(step.written_targets().map(Source::Target))
    {
        plan.sampling(source).hash(hasher);
        match source {
            Source::Zeros => {}
            Source::Texture(index) => {
                let texture = &plan.textures[index];
                (texture.image.id, texture.spec.srgb, texture.spec.mipmaps).hash(hasher);
            }
            Source::Target(index) => {
                let spec = plan.targets[index].spec;
                (
                    spec.size.resolve(picture),
                    spec.format,
                    spec.pair,
                    spec.cube,
                    spec.mipmaps,
                    spec.samples,
                )
                    .hash(hasher);
                matches!(spec.size, crate::preset::TargetSize::Scale(_))
                    .then_some(scale.to_bits())
                    .hash(hasher);
            }
        }
    }
    for bound in &step.bound {
        match *bound {
            Bound::Sampler(_, own) => own.hash(hasher),
            Bound::Buffer(index) => plan.buffers[index].1.hash(hasher),
            Bound::MeshVertices(index) | Bound::MeshIndices(index) => {
                plan.meshes[index].1.id.hash(hasher)
            }
            _ => {}
        }
    }
}
