use std::sync::Arc;

use super::*;
use crate::files::{FilePath, TextFile};

fn file(text: &str) -> Arc<TextFile> {
    TextFile::new(FilePath::disk("/project/pipeline.ron"), text)
}

/// Each fault as `line:column message (help)`.
fn faults(text: &str) -> Vec<String> {
    let faults = read(&file(text)).unwrap_err();
    let line = |fault: &crate::files::Diagnostic| {
        let span = fault.span.as_ref().unwrap();
        format!(
            "{}:{} {} ({})",
            span.line(),
            span.column(),
            fault.message,
            fault.help.as_deref().unwrap_or("")
        )
    };
    faults.iter().map(line).collect()
}

#[test]
fn only_passes_names_and_shaders_are_required() {
    let description = read(&file(
        r#"(passes: [(name: "a", shader: "a.wgsl")]) // no line end"#,
    ))
    .unwrap();
    let pass = &description.passes[0];
    assert!(pass.enabled && !pass.once && pass.runs() == 1 && pass.outputs.is_none());
    assert_eq!(pass.shader.resolve(), FilePath::disk("/project/a.wgsl"));
}

#[test]
fn the_usual_ron_spellings_mean_the_same() {
    let plain = r#"(size: (8, 4), targets: { "t": (size: Scale(2.0)) }, params: { "v": (1.0, 0.1) }, passes: [])"#;
    let other = r#"#![enable(implicit_some)]
        Pipeline /* named */ (size: Some([8.0, 4]), targets: { "t": Target(size: Scale(2)), },
        params: { "v": [1, 1e-1] }, passes: [ ], )"#;
    assert_eq!(read(&file(plain)).unwrap(), read(&file(other)).unwrap());
}

#[test]
fn every_fault_is_reported_at_its_place_with_a_mend() {
    let text = r#"(
    targets: { "t": (format: Rgba16Flaot) },
    passes: [
        (name: "a", shadr: "a.wgsl"),
        (name: "a", shader: "b.wgsl", enabled: "no", repeat: 0),
    ],
)"#;
    assert_eq!(
        faults(text),
        [
            "2:30 unknown value `Rgba16Flaot` (did you mean `Rgba16Float`?)",
            "4:21 unknown field `shadr` in a pass (did you mean `shader`?)",
            "5:16 duplicate pass `a` (give each pass a name of its own)",
            "5:48 expected true or false, found a string (write `true` or `false`, without quotes)",
            "5:62 0 is out of range (write a number from 1 to 4096)",
        ]
    );
}

#[test]
fn syntax_errors_and_newer_versions_are_explained() {
    let missing_comma =
        "(passes: [\n  (name: \"a\", shader: \"a\")\n  (name: \"b\", shader: \"b\"),\n])";
    assert!(
        faults(missing_comma)[0].starts_with("3:3 expected a comma"),
        "{:?}",
        faults(missing_comma)
    );
    assert!(faults("(passes: [")[0].contains("ends too early"));
    assert!(faults("(version: 2, novelty: 1)")[0].contains("install a newer glisten"));
    assert_eq!(faults(&"[".repeat(100_000)).len(), 1);
}

const COMMENTED: &str = r#"// c01
(
    params: { "shared": 1 }, // c02
    passes: [ // c03
        // c04
        (name: "a", shader: "a.wgsl"), // c05

        /* c06 /* nested */ */
        (
            name: "b", // c07
            shader: "b.wgsl",
            params: {
                // c08
                "x": (1, /* c09 */ 2),
                "y": 2 // c10
            }
        ),
        (name: "c", shader: "c//.wgsl", enabled: Some(false) /* c11 */) // c12
        // c13
    ],
)
"#;

const CRAMPED: &str = "(passes:[/* c01 */(name:\"a\",shader:\"a\",params:{}),(name:\"b\",shader:\"b\")// c02\n,(name:\"c\",shader:\"c\")])";

#[test]
fn a_moved_pass_takes_its_comments_along() {
    let edit = Edit::MovePass {
        pass: "a".into(),
        before: None,
    };
    let moved = edit.apply(&file(COMMENTED)).unwrap();
    assert!(
        moved.text.contains("[ // c03\n        /* c06"),
        "{}",
        moved.text
    );
    assert!(
        moved.text.contains(
            "), // c12\n        // c04\n        (name: \"a\", shader: \"a.wgsl\") // c05\n"
        )
    );
    let back = Edit::MovePass {
        pass: "a".into(),
        before: Some("b".into()),
    }
    .apply(&moved)
    .unwrap();
    assert_eq!(back.text, COMMENTED);
}

#[test]
fn a_set_value_changes_its_span_alone_and_a_reset_removes_it() {
    let (owner, name) = (Owner::Pass("a".into()), "k".to_owned());
    let value = Value::Numbers(vec![0.25]);
    let set = Edit::SetParam {
        owner: owner.clone(),
        name: name.clone(),
        value: value.clone(),
    }
    .apply(&file(COMMENTED))
    .unwrap();
    assert_eq!(
        set.text,
        COMMENTED.replace(r#""a.wgsl")"#, r#""a.wgsl", params: { "k": 0.25 })"#)
    );
    assert_eq!(
        Edit::ResetParam {
            owner,
            name,
            default: value
        }
        .apply(&set)
        .unwrap()
        .text,
        COMMENTED
    );
}

/// Makes a random edit, and the same change to `model` without going through text.
fn random_edit(random: &mut fastrand::Rng, model: &mut Description, serial: usize) -> Edit {
    let here = file("").span(0..0);
    let index = random.usize(..model.passes.len());
    let pass = model.passes[index].name.value.clone();
    let fresh = format!("new \"{serial}\" é");
    match random.u8(..7) {
        0 | 1 => {
            let name = random.choice(["x", "y", "z"]).unwrap().to_owned();
            let numbers = (0..random.usize(1..4))
                .map(|_| (random.f64() - 0.5) * 10f64.powi(random.i32(-9..30)))
                .collect();
            let value = random
                .choice([
                    Value::Numbers(numbers),
                    Value::Switch(true),
                    Value::Text("#12ab34".into()),
                ])
                .unwrap();
            let (owner, table) = match random.bool() {
                true => (Owner::Shared, &mut model.params),
                false => (Owner::Pass(pass), &mut model.passes[index].params),
            };
            match table.iter_mut().find(|(key, _)| key.value == name) {
                Some((_, old)) => old.value = value.clone(),
                None => table.push((here.wrap(name.clone()), here.wrap(value.clone()))),
            }
            Edit::SetParam { owner, name, value }
        }
        2 => {
            model.passes[index].enabled = random.bool();
            Edit::SetEnabled {
                pass,
                enabled: model.passes[index].enabled,
            }
        }
        3 => {
            let moved = model.passes.remove(index);
            let to = random.usize(..=model.passes.len());
            let before = model.passes.get(to).map(|next| next.name.value.clone());
            model.passes.insert(to, moved);
            Edit::MovePass { pass, before }
        }
        4 => {
            let copy = Pass {
                name: here.wrap(fresh.clone()),
                ..model.passes[index].clone()
            };
            model.passes.insert(index + 1, copy);
            Edit::DuplicatePass { pass, name: fresh }
        }
        5 if pass.starts_with("new") => {
            model.passes.remove(index);
            Edit::RemovePass { pass }
        }
        _ => {
            let plain = read(&file(
                r#"(passes: [(name: "_", shader: "n.wgsl", repeat: 2)])"#,
            ))
            .unwrap()
            .passes
            .remove(0);
            model.passes.insert(
                index,
                Pass {
                    name: here.wrap(fresh.clone()),
                    ..plain
                },
            );
            Edit::AddPass {
                name: fresh,
                shader: "n.wgsl".into(),
                fields: "repeat: 2".into(),
                pair: false,
                before: Some(pass),
            }
        }
    }
}

#[test]
fn any_series_of_edits_loads_to_the_same_description_with_every_comment() {
    let crlf = COMMENTED.replace('\n', "\r\n");
    for seed in 0..150 {
        let original = [COMMENTED, &crlf, CRAMPED][seed % 3];
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let mut edited = file(original);
        let mut model = read(&edited).unwrap();
        for serial in 0..12 {
            let edit = random_edit(&mut random, &mut model, serial);
            edited = edit.apply(&edited).unwrap();
            assert_eq!(
                read(&edited).as_ref(),
                Ok(&model),
                "seed {seed}, {edit:?}:\n{}",
                edited.text
            );
        }
        for comment in (1..=13)
            .map(|number| format!("c{number:02}"))
            .filter(|comment| original.contains(comment))
        {
            assert!(
                edited.text.contains(&comment),
                "seed {seed} lost {comment}:\n{}",
                edited.text
            );
        }
        if original == crlf {
            assert_eq!(
                edited.text.matches('\n').count(),
                edited.text.matches("\r\n").count(),
                "seed {seed}"
            );
        }
    }
}
