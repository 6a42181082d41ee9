//! Seeded mutation fuzzing of the readers that this project wrote. `GLISTEN_FUZZ_ROUNDS` makes a run longer.

use std::panic::{RefUnwindSafe, catch_unwind};
use std::sync::Arc;

use fastrand::Rng;

use crate::asset::MeshData;
use crate::files::{Diagnostic, FilePath, Files, TextFile, is_safe_name};
use crate::preset::{self, Edit, Owner, Value};
use crate::project::Bundle;
use crate::shader::{Entries, compile, expand};

/// Text that means something to one of the readers.
const PIECES: [&str; 36] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    ";",
    "\"",
    "'",
    "\\",
    "//",
    "///",
    "/*",
    "*/",
    "\n",
    "\r\n",
    "\r",
    "\t",
    "#",
    "@",
    "é",
    "\u{2028}",
    "\0",
    "-",
    ".",
    "1e999",
    "r#\"",
    "Some(",
    "#include \"",
    "#include <",
    "@range(",
    "@default(",
    "@choices(",
    "4294967296",
];

/// How many bytes one mutation may remove. The last stands for the rest of the file.
const CUT_LENGTHS: [usize; 7] = [0, 0, 1, 1, 4, 30, usize::MAX];
const MAX_COPIED_BYTES: usize = 40;

/// Gives `check` many damaged copies of `original`. It must not panic.
fn fuzz(original: &[u8], default_rounds: u64, check: impl Fn(&[u8], &mut Rng) + RefUnwindSafe) {
    let rounds = match std::env::var("GLISTEN_FUZZ_ROUNDS") {
        Ok(rounds) => rounds.parse().unwrap(),
        Err(_) => default_rounds,
    };

    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let mut bytes = original.to_vec();
        for _ in 0..random.usize(1..4) {
            mutate(&mut bytes, original, &mut random);
        }

        let outcome = catch_unwind(|| check(&bytes, &mut random.clone()));
        let input = String::from_utf8_lossy(&bytes);
        assert!(outcome.is_ok(), "seed {seed}:\n{input}");
    }
}

/// Cuts some bytes out, and puts others in their place.
fn mutate(bytes: &mut Vec<u8>, original: &[u8], random: &mut Rng) {
    let start = random.usize(..=bytes.len());
    let cut_length = random.choice(CUT_LENGTHS).unwrap();
    let end = start.saturating_add(cut_length).min(bytes.len());

    let elsewhere = &original[random.usize(..original.len())..];
    let piece = match random.u8(..8) {
        0 => vec![random.u8(..)],
        1 => elsewhere[..elsewhere.len().min(MAX_COPIED_BYTES)].to_vec(),
        2 => Vec::new(),
        3 => b" /* c */ ".to_vec(),
        _ => random.choice(PIECES).unwrap().into(),
    };
    bytes.splice(start..end, piece);
}

fn file(bytes: &[u8]) -> Arc<TextFile> {
    TextFile::decode(FilePath::Builtin("passes/fuzzed".into()), bytes)
}

fn assert_well_placed(faults: &[Diagnostic]) {
    for fault in faults {
        assert!(fault.span.is_some(), "{fault}");
        assert!(!fault.to_string().contains("compiler failed"), "{fault}");
    }
}

const SHADER: &str = r#"#include "lib/math.wgsl" // a
#include <hash>
struct P {
  /// Text é. @range(0, 32) @default(1) @log
  a: f32,
  /// @color @default(#427b8a)
  b: vec3f,
        c: u32, /// @choices(A, B) @default(B)
}
var<uniform> p: P;
@fragment fn main() -> @location(0) vec4f { for (var i = 0; i < 4; i++) {} return vec4f(p.b, PI * frame.time); }"#;

#[test]
fn includes_and_annotations() {
    fuzz(SHADER.as_bytes(), 1500, |bytes, _| check_shader(bytes));
}

fn check_shader(bytes: &[u8]) {
    let shader = file(bytes);
    let mut files = Files::default();
    files.set_draft(shader.clone());

    let compiled = expand(&mut files, &shader.path, None, &[])
        .and_then(|expanded| compile(expanded, &Entries::default()));
    if let Err(faults) = compiled {
        assert_well_placed(&faults);
    }
}

#[test]
fn the_pipeline_reader_and_its_write_back() {
    let pipeline = include_bytes!("../tests/version_1/pipeline.ron");
    fuzz(pipeline, 400, check_pipeline);
}

fn check_pipeline(bytes: &[u8], random: &mut Rng) {
    let pipeline = file(bytes);
    let read = preset::read(&pipeline);
    if let Err(faults) = &read {
        assert_well_placed(faults);
    }

    // An edit may be refused, but it must never break a file that could be read.
    for edit in random_edits(random) {
        let Ok(edited) = edit.apply(&pipeline) else {
            continue;
        };
        if read.is_ok() {
            let is_readable = preset::read(&edited).is_ok();
            assert!(is_readable, "{edit:?} gave\n{}", edited.text);
        }
    }
}

fn random_edits(random: &mut Rng) -> Vec<Edit> {
    let pass = random.choice(["tick", "sheet", "sum"]).unwrap().to_owned();
    let value = Value::Numbers(vec![0.5, 2.0]);
    vec![
        Edit::SetParam {
            owner: Owner::Pass(pass.clone()),
            name: "level".into(),
            value: value.clone(),
        },
        Edit::SetInLook {
            look: "Half".into(),
            key: "sheet.level".into(),
            value,
        },
        Edit::SetEnabled {
            pass: "skipped".into(),
            enabled: random.bool(),
        },
        Edit::MovePass {
            pass: pass.clone(),
            before: None,
        },
        Edit::DuplicatePass {
            pass: pass.clone(),
            name: "copy".into(),
        },
        Edit::RemovePass { pass },
        Edit::RemoveShared { name: "ink".into() },
        Edit::ChooseLook(None),
    ]
}

#[test]
fn bundles() {
    let bundle = include_bytes!("../tests/version_1/bundle.glisten");
    fuzz(bundle, 3000, |bytes, _| check_bundle(bytes));
}

fn check_bundle(bytes: &[u8]) {
    if let Ok(bundle) = Bundle::from_bytes(bytes) {
        assert!(bundle.files.0.keys().all(|name| is_safe_name(name)));
    }
}

const MESH: &str = "o a
v 0 0 0
v 2 0 0
v 2 2 0
v 1 1 0
v 0 2 0
vt 0 1
vn 0 0 1
f 1/1/1 2/1/1 3/1/1 4/1/1 5/1/1
g b
f -1 -2 -3
l 1 2
";

#[test]
fn meshes() {
    fuzz(MESH.as_bytes(), 3000, |bytes, _| check_mesh(bytes));
}

fn check_mesh(bytes: &[u8]) {
    match MeshData::from_obj(&file(bytes)) {
        Ok(mesh) => {
            let vertex_count = mesh.vertices.len() as u32;
            assert!(mesh.indices.iter().all(|&index| index < vertex_count));
        }
        Err(fault) => assert_well_placed(&[fault]),
    }
}
