use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::*;
use crate::files::{FilePath, TextFile, builtin};
use crate::plan::{Plan, ResourceId};
use crate::preset::{Filter, Format};
use crate::project::{Loader, Project};

const SHADERS: [(&str, &str); 3] = [
    (
        "fill",
        "var<uniform> gain: f32;
        @fragment fn main() -> @location(0) vec4f { return vec4f(gain); }",
    ),
    (
        "chain",
        "var previous: texture_2d<f32>; var previous_sampler: sampler;
        @fragment fn main() -> @location(0) vec4f {
            return textureSample(previous, previous_sampler, vec2f());
        }",
    ),
    (
        "count",
        "var<storage, read_write> cells: array<f32>;
        @compute @workgroup_size(8) fn main() { cells[0] += 1.0; }",
    ),
];

fn plan(text: &str) -> Arc<Plan> {
    let pipeline = FilePath::disk("/project/pipeline.ron");
    let mut loader = Loader::new(Project::of_pipeline(pipeline.clone()), Default::default());
    for (name, shader) in SHADERS {
        loader
            .files
            .set_draft(TextFile::new(pipeline.sibling(name), shader));
    }
    loader.files.set_draft(TextFile::new(pipeline, text));
    let (plan, faults) = loader.plan();
    Arc::new(plan.unwrap_or_else(|| panic!("{faults:?}")))
}

fn composer_of(plan: &Arc<Plan>) -> Composer {
    let mut composer = Composer::new(Capabilities::BASELINE, [8, 4], Stepping::Exact);
    composer.set_plan(plan.clone());
    composer
}

fn frame_after(composer: &mut Composer, delta: f64) -> Frame {
    composer.compose(
        Moment {
            delta,
            ..Moment::default()
        },
        &Input::default(),
    )
}

fn in_words(plan: &Plan, frame: &Frame) -> String {
    let mut words = Vec::new();
    for command in &frame.commands {
        words.push(match *command {
            Command::Draw { invocation, .. } => format!("draw {}", plan[invocation.pass].name()),
            Command::Dispatch { workgroups, .. } => format!("dispatch {workgroups:?}"),
            Command::CopyLatestToNext(target) => format!("copy {}", plan.resources.name(target)),
            Command::Swap(target) => format!("swap {}", plan.resources.name(target)),
            Command::ResolveDepth(target) => format!("resolve {}", plan.resources.name(target)),
            Command::MakeMipmaps(target) => format!("mipmaps {}", plan.resources.name(target)),
            Command::Submit => "submit".to_owned(),
            Command::Checkpoint { .. } => continue,
        });
    }
    words.join(", ")
}

#[test]
fn a_frame_lists_what_to_run_and_copy() {
    let plan = plan(
        r#"(targets: { "a": (mipmaps: true) }, ping_pong: { "b": () }, buffers: { "cells": (count: 20) },
        passes: [
            (name: "a", shader: "fill", once: true),
            (name: "b", shader: "chain", repeat: 2, clear: false),
            (name: "c", shader: "count", threads: 20),
        ])"#,
    );
    let mut composer = composer_of(&plan);
    let every_frame = "copy b, draw b, swap b, copy b, draw b, swap b, dispatch [3, 1, 1]";
    let first = frame_after(&mut composer, 0.1);
    assert_eq!(
        in_words(&plan, &first),
        format!("draw a, mipmaps a, {every_frame}")
    );
    assert_eq!(
        in_words(&plan, &frame_after(&mut composer, 0.1)),
        every_frame
    );
}

#[test]
fn a_long_frame_is_submitted_in_parts_that_metal_can_hold() {
    let plan = plan(
        r#"(ping_pong: { "a": (size: Fixed(512, 512), mipmaps: true) },
        passes: [(name: "a", shader: "chain", repeat: 4096)])"#,
    );
    let words = in_words(&plan, &frame_after(&mut composer_of(&plan), 0.1));
    assert_eq!(words.matches("draw").count(), 4096);
    for part in words.split("submit") {
        let passes = part.matches("draw").count() + 9 * part.matches("mipmaps").count();
        assert!(2 * passes <= 4096 / 4, "{passes} passes at once");
    }
}

#[test]
fn each_run_of_a_sweep_has_its_own_uniforms() {
    let plan =
        plan(r#"(passes: [(name: "a", shader: "fill", sweep: { "gain": [3, 5] }, repeat: 2)])"#);
    let frame = frame_after(&mut composer_of(&plan), 0.1);
    let mut gains: Vec<f32> = Vec::new();
    for command in &frame.commands {
        if let Command::Draw { invocation, .. } = command {
            let bytes = &frame.uniforms[invocation.uniforms_at as usize..][..4];
            gains.push(bytemuck::pod_read_unaligned(bytes));
        }
    }
    assert_eq!(gains, [3.0, 5.0, 3.0, 5.0]);
}

#[test]
fn fixed_rate_steps_add_up_to_the_time_however_it_is_cut() {
    let plan = plan(r#"(passes: [(name: "a", shader: "fill", rate: 120)])"#);
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut composer = composer_of(&plan);
        let mut seconds = 0.0;
        let mut steps = 0;
        for _ in 0..50 {
            let delta = random.f64() * 0.05;
            seconds += delta;
            steps += in_words(&plan, &frame_after(&mut composer, delta))
                .matches("draw")
                .count();
            assert_eq!(steps, (seconds * 120.0) as usize, "seed {seed}");
        }
    }
}

#[test]
fn targets_are_kept_resampled_or_set_aside_by_name() {
    let with_a = |fields: &str| {
        plan(&format!(
            r#"(passes: [(name: "b", shader: "fill"), (name: "a", shader: "fill", {fields})])"#
        ))
    };
    let row = ResourceId::of_row;
    let mut composer = composer_of(&plan(r#"(passes: [(name: "a", shader: "fill")])"#));

    let moved = composer.set_plan(with_a(""));
    assert!(matches!(
        moved[0],
        Provision::NewTarget {
            fill_from: None,
            ..
        }
    ));
    assert_eq!(moved[1], Provision::Keep(row(0)));

    let switched_off = composer.set_plan(with_a("enabled: false"));
    assert!(matches!(
        switched_off[1],
        Provision::NewTarget {
            fill_from: None,
            ..
        }
    ));
    assert_eq!(switched_off[2], Provision::Keep(row(1)));
    assert_eq!(
        composer.set_plan(with_a("")),
        [Provision::Keep(row(0)), Provision::Keep(row(2))]
    );

    let resized = composer.resize([16, 8], 1.0).unwrap();
    let Provision::NewTarget {
        spec, fill_from, ..
    } = &resized[1]
    else {
        panic!("{resized:?}");
    };
    assert_eq!(spec.image, ImageSpec::flat([16, 8], Format::Rgba16Float));
    assert_eq!(*fill_from, Some(row(1)));
}

#[test]
fn a_format_that_cannot_be_filtered_gets_the_nearest_texel() {
    let plan = plan(
        r#"(targets: { "a": (format: R32Float) },
        passes: [(name: "a", shader: "fill"), (name: "b", shader: "chain")])"#,
    );
    for (filters_float32, expected) in [(true, Filter::Linear), (false, Filter::Nearest)] {
        let capabilities = Capabilities {
            filters_float32,
            ..Capabilities::BASELINE
        };
        let pipeline = PipelineSpec::of(&plan, &plan.active[1], &capabilities);
        let pass = PassSpec::of(&plan, &plan.active[1], &pipeline, &Default::default());
        let filter = pass.first_run.iter().find_map(|bind| match bind {
            Bind::Sampler(sampler) => Some(sampler.sampling.filter),
            _ => None,
        });
        assert_eq!(filter, Some(expected));
    }
}

fn assert_survives_json<T: Serialize + DeserializeOwned + PartialEq>(value: &T) {
    let text = serde_json::to_string(value).unwrap();
    assert!(
        serde_json::from_str::<T>(&text).unwrap() == *value,
        "{text}"
    );
}

#[test]
fn all_that_a_preset_tells_the_gpu_survives_json() {
    for name in builtin::preset_names() {
        let project = Project::of_pipeline(builtin::preset(&name).unwrap());
        let plan = Arc::new(Loader::new(project, Default::default()).plan().0.unwrap());
        for pass in &plan.active {
            let pipeline = PipelineSpec::of(&plan, pass, &Capabilities::BASELINE);
            assert_survives_json(&pipeline);
            assert_survives_json(&PassSpec::of(&plan, pass, &pipeline, &Default::default()));
        }
        let mut composer = Composer::new(Capabilities::BASELINE, [8, 4], Stepping::Exact);
        assert_survives_json(&composer.set_plan(plan));
        assert_survives_json(&frame_after(&mut composer, 0.1));
    }
}
