use std::sync::Arc;

use super::*;
use crate::files::{FilePath, Files, TextFile};
use crate::preset;
use crate::shader::{Entries, compile, expand};

const SHADERS: [(&str, &str); 4] = [
    (
        "fill",
        "var<uniform> gain: f32; @fragment fn main() -> @location(0) vec4f { return vec4f(gain); }",
    ),
    (
        "chain",
        "var previous: texture_2d<f32>; @fragment fn main() -> @location(0) vec4f { return textureLoad(previous, vec2i(), 0); }",
    ),
    (
        "look",
        "var scene: texture_2d<f32>; @fragment fn main() -> @location(0) vec4f { return textureLoad(scene, vec2i(), 0); }",
    ),
    (
        "count",
        "var<storage, read_write> cells: array<vec3f>; @compute @workgroup_size(1) fn main() { cells[0].x += 1.0; }",
    ),
];

fn plan(pipeline: &str) -> Result<Plan, Vec<String>> {
    let holder = FilePath::disk("/project/pipeline.ron");
    let mut files = Files::default();
    for (name, text) in SHADERS {
        files.set_draft(TextFile::new(holder.sibling(name), text));
    }
    let description = Arc::new(preset::read(&TextFile::new(holder, pipeline)).unwrap());
    let mut ingredients = Ingredients {
        description: description.clone(),
        ..Default::default()
    };
    for pass in &description.passes {
        let expanded = expand(&mut files, &pass.shader.resolve(), None, &[]).unwrap();
        let shader = compile(expanded, &Entries::of(pass, &description)).unwrap();
        ingredients
            .shaders
            .insert(pass.name.value.clone(), Arc::new(shader));
    }
    build(&ingredients).map_err(|faults| {
        faults
            .iter()
            .map(|fault| fault.diagnostic.to_string())
            .collect()
    })
}

#[test]
fn previous_is_the_nearest_enabled_pass_above_in_any_order() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut passes: Vec<(String, bool)> = (0..6)
            .map(|index| (format!("p{index}"), random.bool()))
            .collect();
        random.shuffle(&mut passes);
        let lines: String = passes
            .iter()
            .map(|(name, on)| format!(r#"(name: "{name}", shader: "chain", enabled: {on}),"#))
            .collect();
        let plan = plan(&format!("(passes: [{lines}])")).unwrap();
        let mut above = "zeros";
        for (name, _) in passes.iter().filter(|(_, on)| *on) {
            let pass = plan.active_pass(name).unwrap();
            assert_eq!(plan.reads(pass), [above]);
            assert_eq!(plan.writes(pass), [name]);
            above = name;
        }
        assert_eq!(plan.image_name(plan.display), above);
    }
}

#[test]
fn a_pass_overrides_a_shared_value() {
    let plan = plan(r#"(params: { "gain": 2 }, passes: [(name: "a", shader: "fill"), (name: "b", shader: "fill", params: { "gain": 3 })])"#).unwrap();
    let settings: Vec<_> = plan
        .controls
        .iter()
        .map(|controls| {
            (
                controls.settings[0].owner.clone(),
                controls.settings[0].value[0],
            )
        })
        .collect();
    assert_eq!(
        settings,
        [
            (preset::Owner::Shared, 2.0),
            (preset::Owner::Pass("b".into()), 3.0)
        ]
    );
}

#[test]
fn memory_counts_both_sides_of_a_pair_and_a_buffers_stride() {
    let plan = plan(
        r#"(ping_pong: { "a": (format: R32Float, size: Scale(0.5)) }, buffers: { "cells": (count: 10) },
            passes: [(name: "a", shader: "fill"), (name: "b", shader: "fill"), (name: "c", shader: "count", threads: 1)])"#,
    );
    assert_eq!(
        plan.unwrap().memory_bytes([100, 40]),
        2 * 50 * 20 * 4 + 100 * 40 * 8 + 10 * 16
    );
}

#[test]
fn mistakes_of_meaning_are_located_and_come_with_a_mend() {
    for (rest, expected) in [
        (
            r#"(name: "b", shader: "look", inputs: { "scene": "ocaen" })]"#,
            "did you mean `ocean`?",
        ),
        (
            r#"(name: "b", shader: "look", inputs: { "sceen": "ocean" })]"#,
            "did you mean `scene`?",
        ),
        (
            r#"(name: "b", shader: "look")]"#,
            r#"inputs: { "scene": "name" }"#,
        ),
        (
            r#"(name: "scene", shader: "look")]"#,
            r#"ping_pong: { "scene": () }"#,
        ),
        (
            r#"(name: "b", shader: "chain", repeat: 2)]"#,
            r#"ping_pong: { "b": () }"#,
        ),
        (
            r#"(name: "b", shader: "fill", params: { "gian": 1 })]"#,
            "did you mean `gain`?",
        ),
        (
            r#"(name: "b", shader: "fill", sweep: { "gain": [1, "red"] })]"#,
            "write one finite number",
        ),
        (r#"], params: { "gains": 1 }"#, "did you mean `gain`?"),
        (r#"], display: "ocen""#, "did you mean `ocean`?"),
        (r#"], targets: { "ocean": (format: R32Uint) }"#, "vec4u"),
        (
            r#"(name: "b", shader: "fill", depth: "ocean")]"#,
            "Depth32Float",
        ),
        (
            r#"(name: "b", shader: "count")], buffers: { "cells": () }"#,
            "threads: 4096",
        ),
        (
            r#"], ping_pong: { "big": (size: Fixed(16384, 16384), format: Rgba32Float) }"#,
            "over the limit of 4096.0 MiB",
        ),
    ] {
        let faults = plan(&format!(
            "(passes: [(name: \"ocean\", shader: \"fill\"),\n{rest})"
        ))
        .unwrap_err();
        assert!(
            faults.len() == 1
                && faults[0].contains(expected)
                && faults[0].contains("pipeline.ron:"),
            "{rest}: {faults:#?}"
        );
    }
}
