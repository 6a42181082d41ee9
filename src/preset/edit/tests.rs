use fastrand::Rng;

use super::{Edit, Owner};
use crate::files::Spanned;
use crate::preset::tests::file;
use crate::preset::{Description, Value, read};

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
    let to_the_end = Edit::MovePass {
        pass: "a".into(),
        before: None,
    };
    let moved = to_the_end.apply(&file(COMMENTED)).unwrap();
    let start_of_list = "[ // c03\n        /* c06";
    let end_of_list =
        "), // c12\n        // c04\n        (name: \"a\", shader: \"a.wgsl\") // c05\n";
    assert!(moved.text.contains(start_of_list), "{}", moved.text);
    assert!(moved.text.contains(end_of_list), "{}", moved.text);

    let back = Edit::MovePass {
        pass: "a".into(),
        before: Some("b".into()),
    };
    assert_eq!(back.apply(&moved).unwrap().text, COMMENTED);
}

#[test]
fn a_set_value_changes_its_span_alone_and_a_reset_removes_it() {
    let set = Edit::SetParam {
        owner: Owner::Pass("a".into()),
        name: "k".into(),
        value: Value::Numbers(vec![0.25]),
    };
    let edited = set.apply(&file(COMMENTED)).unwrap();
    assert_eq!(
        edited.text,
        COMMENTED.replace(r#""a.wgsl")"#, r#""a.wgsl", params: { "k": 0.25 })"#)
    );

    let reset = Edit::ResetParam {
        owner: Owner::Pass("a".into()),
        name: "k".into(),
        default: Value::Numbers(vec![0.25]),
    };
    assert_eq!(reset.apply(&edited).unwrap().text, COMMENTED);
}

fn anywhere<T>(value: T) -> Spanned<T> {
    file("").span(0..0).wrap(value)
}

fn random_value(random: &mut Rng) -> Value {
    let mut numbers = Vec::new();
    for _ in 0..random.usize(1..4) {
        numbers.push((random.f64() - 0.5) * 10f64.powi(random.i32(-9..30)));
    }
    let values = [
        Value::Numbers(numbers),
        Value::Switch(true),
        Value::Text("#12ab34".into()),
    ];
    random.choice(values).unwrap()
}

fn random_setting(random: &mut Rng, model: &mut Description, index: usize) -> Edit {
    let name = random.choice(["x", "y", "z"]).unwrap().to_owned();
    let value = random_value(random);

    let pass = &mut model.passes[index];
    let owner = if random.bool() {
        Owner::Shared
    } else {
        Owner::Pass(pass.name.value.clone())
    };
    let table = match owner {
        Owner::Shared => &mut model.params,
        Owner::Pass(_) => &mut pass.params,
    };

    match table.iter_mut().find(|(key, _)| key.value == name) {
        Some((_, old)) => old.value = value.clone(),
        None => table.push((anywhere(name.clone()), anywhere(value.clone()))),
    }
    Edit::SetParam { owner, name, value }
}

/// Makes a random edit, and the same change to `model` without going through text.
fn random_edit(random: &mut Rng, model: &mut Description, serial: usize) -> Edit {
    let index = random.usize(..model.passes.len());
    let pass = model.passes[index].name.value.clone();
    let fresh = format!("new \"{serial}\" é");
    match random.u8(..7) {
        0 | 1 => random_setting(random, model, index),
        2 => {
            let enabled = random.bool();
            model.passes[index].enabled = enabled;
            Edit::SetEnabled { pass, enabled }
        }
        3 => {
            let moved = model.passes.remove(index);
            let to = random.usize(..=model.passes.len());
            let before = model.passes.get(to).map(|next| next.name.value.clone());
            model.passes.insert(to, moved);
            Edit::MovePass { pass, before }
        }
        4 => {
            let mut copy = model.passes[index].clone();
            copy.name.value = fresh.clone();
            model.passes.insert(index + 1, copy);
            Edit::DuplicatePass { pass, name: fresh }
        }
        5 if pass.starts_with("new") => {
            model.passes.remove(index);
            Edit::RemovePass { pass }
        }
        _ => {
            let template = file(r#"(passes: [(name: "_", shader: "n.wgsl", repeat: 2)])"#);
            let mut added = read(&template).unwrap().passes.remove(0);
            added.name.value = fresh.clone();
            model.passes.insert(index, added);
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
        let mut random = Rng::with_seed(seed as u64);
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

        let text = &edited.text;
        for number in 1..=13 {
            let comment = format!("c{number:02}");
            if original.contains(&comment) {
                assert!(
                    text.contains(&comment),
                    "seed {seed} lost {comment}:\n{text}"
                );
            }
        }
        if original == crlf {
            let line_ends = text.matches('\n').count();
            assert_eq!(line_ends, text.matches("\r\n").count(), "seed {seed}");
        }
    }
}
