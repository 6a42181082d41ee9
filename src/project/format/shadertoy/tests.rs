use serde_json::{Value, json};

use super::{convert, export};
use crate::files::{FilePath, TextFile};

struct Converted {
    pipeline: String,
    warnings: Vec<String>,
}

fn converted(passes: Value) -> Converted {
    let json = json!({ "renderpass": passes }).to_string();
    let toys = export::read(&TextFile::new(FilePath::disk("toy.json"), json)).unwrap();
    let (files, warnings) = convert::convert(&toys[0], None).unwrap();
    Converted {
        pipeline: String::from_utf8(files.0["pipeline.ron"].to_vec()).unwrap(),
        warnings: warnings.into_iter().map(|fault| fault.message).collect(),
    }
}

fn buffer_input(channel: Value, id: Value) -> Value {
    json!({ "type": "buffer", "channel": channel, "id": id })
}

#[test]
fn numbers_are_read_however_they_are_written() {
    for (channel, id) in [
        (json!(1), json!(258)),
        (json!(1.0), json!(258.0)),
        (json!("1"), json!("258")),
        (json!(" 1.0"), json!("258.00")),
    ] {
        let Converted { pipeline, warnings } = converted(json!([
            { "type": "image", "inputs": [buffer_input(channel, id.clone())] },
            { "type": "buffer", "outputs": [{ "id": id }] },
        ]));
        assert!(pipeline.contains(r#""iChannel1": "buffer_b""#), "{id}");
        assert!(pipeline.contains("buffer_b.glsl"), "{id}");
        assert!(warnings.is_empty(), "{warnings:?}");
    }
}

#[test]
fn each_input_and_pass_that_is_left_out_gets_a_warning() {
    let inputs = [
        buffer_input(json!(4), json!(257)),
        buffer_input(json!(0.5), json!(257)),
        buffer_input(json!(0), json!(257)),
        buffer_input(json!(0), json!(258)),
        buffer_input(json!(2), json!("odd")),
    ];
    let mut passes = vec![
        json!({ "type": "image", "inputs": inputs }),
        json!({ "type": "image", "name": "Again" }),
        json!({ "type": "compute", "name": "Odd" }),
    ];
    passes.extend(vec![json!({ "type": "buffer", "name": "B" }); 5]);

    let warnings = converted(passes.into()).warnings;
    let expected = [
        r#"`channel` is "4""#,
        r#"`channel` is "0.5""#,
        "channel 0 too",
        r#"iChannel2 reads "odd""#,
        r#"pass 2, "Again""#,
        r#"pass 3, "Odd""#,
        r#"pass 8, "B""#,
    ];
    assert_eq!(warnings.len(), expected.len(), "{warnings:?}");
    for (warning, part) in warnings.iter().zip(expected) {
        assert!(warning.contains(part), "{warning}");
    }
}

#[test]
fn common_slips_in_the_json_get_their_own_mend() {
    for (json, mend) in [
        ("", "empty"),
        ("```json\n{}\n```", "```"),
        ("{\n// mine\n}", "no comments"),
        (r#"{"a": NaN}"#, "NaN"),
        (r#"{"a": 1,}"#, "remove the comma"),
    ] {
        let file = TextFile::new(FilePath::disk("toy.json"), json);
        let help = export::read(&file).err().unwrap().help.unwrap();
        assert!(help.contains(mend), "{json}: {help}");
    }
}
