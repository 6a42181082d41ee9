//! Reads Shadertoy's JSON, as its API and its site each write it.

use std::sync::Arc;

use serde_json::Value;

use crate::files::{Diagnostic, TextFile};

pub(crate) struct Toy {
    pub id: String,
    pub title: String,
    pub author: String,
    pub description: String,
    pub(super) passes: Vec<ToyPass>,
}

pub(super) struct ToyPass {
    /// `image`, `common`, `buffer`, `cubemap` or `sound`.
    pub kind: String,
    pub code: String,
    pub output: String,
    pub channels: Vec<Channel>,
}

pub(super) struct Channel {
    pub number: u64,
    pub kind: String,
    pub id: String,
    /// Its path on the site.
    pub source: String,
    pub filter: String,
    pub repeats: bool,
    pub is_upright: bool,
    pub is_srgb: bool,
}

/// Ids are numbers or strings, and switches are strings or booleans.
fn text(object: &Value, keys: &[&str]) -> String {
    match keys.iter().find_map(|key| object.get(key)) {
        Some(Value::String(text)) => text.clone(),
        Some(Value::Null) | None => String::new(),
        Some(other) => other.to_string(),
    }
}

fn items<'a>(object: &'a Value, key: &str) -> &'a [Value] {
    object[key].as_array().map_or(&[], Vec::as_slice)
}

/// Every shader in the file; there is at least one.
pub(crate) fn read_export(file: &Arc<TextFile>) -> Result<Vec<Toy>, Diagnostic> {
    const AGAIN: &str = "export the shader from Shadertoy again";
    let root: Value = serde_json::from_str(&file.text).map_err(|error| {
        let (at, message) = (file.offset(error.line(), error.column()), error.to_string());
        Diagnostic::at(
            &file.span(at..at + 1),
            format!(
                "this is not valid JSON: {}",
                message.split(" at line").next().unwrap_or("")
            ),
        )
        .help(AGAIN)
    })?;
    if let Some(answer) = root["Error"].as_str() {
        return Err(Diagnostic::in_file(
            &file.path,
            format!("this file holds no shader, only Shadertoy's answer \"{answer}\""),
        )
        .help(AGAIN));
    }
    let listed = root
        .as_array()
        .or(root["shaders"].as_array())
        .map_or(std::slice::from_ref(&root), Vec::as_slice);
    let toys: Vec<Toy> = listed
        .iter()
        .map(|shader| toy(shader.get("Shader").unwrap_or(shader)))
        .filter(|toy| toy.passes.iter().any(|pass| pass.kind == "image"))
        .collect();
    match toys.is_empty() {
        true => Err(Diagnostic::in_file(
            &file.path,
            "this is not a Shadertoy export: it has no `renderpass` of type `image`",
        )
        .help(AGAIN)),
        false => Ok(toys),
    }
}

fn toy(shader: &Value) -> Toy {
    let channel = |input: &Value| Channel {
        number: text(input, &["channel"]).parse().unwrap_or(u64::MAX),
        kind: text(input, &["ctype", "type"]),
        id: text(input, &["id"]),
        source: text(input, &["src", "filepath"]),
        filter: text(&input["sampler"], &["filter"]),
        repeats: text(&input["sampler"], &["wrap"]) == "repeat",
        is_upright: text(&input["sampler"], &["vflip"]) != "false",
        is_srgb: text(&input["sampler"], &["srgb"]) == "true",
    };
    let pass = |pass: &Value| ToyPass {
        kind: text(pass, &["type"]),
        code: text(pass, &["code"]),
        output: text(&pass["outputs"][0], &["id"]),
        channels: items(pass, "inputs")
            .iter()
            .map(channel)
            .filter(|channel| channel.number < 4)
            .collect(),
    };
    let info = |key: &str| text(&shader["info"], &[key]);
    Toy {
        id: info("id"),
        title: info("name"),
        author: info("username"),
        description: info("description"),
        passes: items(shader, "renderpass").iter().map(pass).collect(),
    }
}
