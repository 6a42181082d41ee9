//! Seeded mutation fuzzing of the readers that this project wrote. `GLISTEN_FUZZ_ROUNDS` makes a run longer.

use std::sync::Arc;

use crate::asset::MeshData;
use crate::files::{Diagnostic, FilePath, Files, TextFile};
use crate::preset::{self, Edit, Owner, Value};
use crate::project::Bundle;
use crate::shader::{Entries, compile, expand};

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

/// Gives `check` many damaged copies of `original`. It must not panic.
fn fuzz(
    original: &[u8],
    rounds: u64,
    check: impl Fn(&[u8], &mut fastrand::Rng) + std::panic::RefUnwindSafe,
) {
    let rounds =
        std::env::var("GLISTEN_FUZZ_ROUNDS").map_or(rounds, |rounds| rounds.parse().unwrap());
    for seed in 0..rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = original.to_vec();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=bytes.len());
            let end = bytes
                .len()
                .min(start + random.choice([0, 0, 1, 1, 4, 30, usize::MAX / 2]).unwrap());
            let from = random.usize(..original.len());
            let piece = match random.u8(..8) {
                0 => vec![random.u8(..)],
                1 => original[from..original.len().min(from + 40)].to_vec(),
                2 => Vec::new(),
                3 => b" /* c */ ".to_vec(),
                _ => random.choice(PIECES).unwrap().into(),
            };
            bytes.splice(start..end, piece);
        }
        let survived = std::panic::catch_unwind(|| check(&bytes, &mut random.clone()));
        assert!(
            survived.is_ok(),
            "seed {seed}:\n{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

fn file(bytes: &[u8]) -> Arc<TextFile> {
    TextFile::decode(FilePath::Builtin("passes/fuzzed".into()), bytes)
}

fn assert_well_placed(faults: &[Diagnostic]) {
    for fault in faults {
        assert!(
            fault.span.is_some() && !fault.to_string().contains("compiler failed"),
            "{fault}"
        );
    }
}

#[test]
fn includes_and_annotations() {
    let shader = "#include \"lib/math.wgsl\" // a\n#include <hash>\nstruct P {\n  /// Text é. @range(0, 32) @default(1) @log\n  a: f32,\n  /// @color @default(#427b8a)\n  b: vec3f,
        c: u32, /// @choices(A, B) @default(B)\n}\nvar<uniform> p: P;\n@fragment fn main() -> @location(0) vec4f { for (var i = 0; i < 4; i++) {} return vec4f(p.b, PI * frame.time); }";
    fuzz(shader.as_bytes(), 1500, |bytes, _| {
        let (mut files, source) = (Files::default(), file(bytes));
        files.set_draft(source.clone());
        assert_well_placed(
            &expand(&mut files, &source.path, None, &[])
                .and_then(|expanded| compile(expanded, &Entries::default()))
                .err()
                .unwrap_or_default(),
        );
    });
}

#[test]
fn the_pipeline_reader_and_its_write_back() {
    fuzz(
        include_bytes!("../tests/version_1/pipeline.ron"),
        400,
        |bytes, random| {
            let source = file(bytes);
            let is_readable = preset::read(&source)
                .map_err(|faults| assert_well_placed(&faults))
                .is_ok();
            let (pass, value) = (
                random.choice(["tick", "sheet", "sum"]).unwrap().to_owned(),
                Value::Numbers(vec![0.5, 2.0]),
            );
            for edit in [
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
            ] {
                if let Ok(edited) = edit.apply(&source) {
                    assert!(
                        !is_readable || preset::read(&edited).is_ok(),
                        "{edit:?} gave\n{}",
                        edited.text
                    );
                }
            }
        },
    );
}

#[test]
fn bundles() {
    fuzz(
        include_bytes!("../tests/version_1/bundle.glisten"),
        3000,
        |bytes, _| {
            assert!(
                Bundle::from_bytes(bytes)
                    .iter()
                    .flat_map(|bundle| bundle.files.0.keys())
                    .all(|name| crate::files::is_safe_name(name))
            );
        },
    );
}

#[test]
fn meshes() {
    fuzz(b"o a\nv 0 0 0\nv 2 0 0\nv 2 2 0\nv 1 1 0\nv 0 2 0\nvt 0 1\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/1 4/1/1 5/1/1\ng b\nf -1 -2 -3\nl 1 2\n", 3000, |bytes, _| match MeshData::from_obj(&file(bytes)) {
        Ok(mesh) => assert!(mesh.indices.iter().all(|&index| (index as usize) < mesh.vertices.len())),
        Err(fault) => assert_well_placed(&[fault]),
    });
}
