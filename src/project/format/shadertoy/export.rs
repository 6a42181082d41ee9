//! Reads Shadertoy's JSON, as its API and its site each write it.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

use crate::files::{Diagnostic, TextFile};

const CHANNEL_COUNT: u64 = 4;
const EXPORT_AGAIN: &str = "export the shader from Shadertoy again";

/// One shader of the site, with all its tabs.
pub(super) struct Toy {
    pub id: String,
    pub title: String,
    pub author: String,
    pub description: String,
    passes: Vec<ToyPass>,
}

pub(super) struct ToyPass {
    /// `image`, `common`, `buffer`, `cubemap` or `sound`.
    kind: String,
    pub code: String,
    /// The id of the buffer that it draws into.
    pub output: String,
    /// By the number in `iChannel0` to `iChannel3`.
    pub channels: BTreeMap<u64, Channel>,
}

pub(super) struct Channel {
    /// Such as `texture`, `buffer`, `keyboard` or `music`.
    pub kind: String,
    pub id: String,
    pub path_on_site: String,
    /// `nearest`, `linear` or `mipmap`.
    pub filter: String,
    pub repeats: bool,
    pub is_upright: bool,
    pub is_srgb: bool,
}

impl Toy {
    pub fn passes(&self, kind: &str) -> Vec<&ToyPass> {
        self.passes
            .iter()
            .filter(|pass| pass.kind == kind)
            .collect()
    }

    pub fn first_pass(&self, kind: &str) -> Option<&ToyPass> {
        self.passes.iter().find(|pass| pass.kind == kind)
    }
}

impl Channel {
    pub fn wants_mipmaps(&self) -> bool {
        self.filter == "mipmap"
    }
}

/// Every shader in the file; there is at least one.
pub(super) fn read(file: &Arc<TextFile>) -> Result<Vec<Toy>, Diagnostic> {
    let root: Value =
        serde_json::from_str(&file.text).map_err(|error| invalid_json(file, &error))?;
    if let Some(answer) = root["Error"].as_str() {
        let message = format!("this file holds no shader, only Shadertoy's answer \"{answer}\"");
        return Err(Diagnostic::in_file(&file.path, message).help(EXPORT_AGAIN));
    }

    let toys: Vec<Toy> = shaders_in(&root)
        .iter()
        .map(read_toy)
        .filter(|toy| toy.first_pass("image").is_some())
        .collect();
    if toys.is_empty() {
        let message = "this is not a Shadertoy export: it has no `renderpass` of type `image`";
        return Err(Diagnostic::in_file(&file.path, message).help(EXPORT_AGAIN));
    }
    Ok(toys)
}

fn invalid_json(file: &Arc<TextFile>, error: &serde_json::Error) -> Diagnostic {
    let offset = file.offset(error.line(), error.column());
    let with_place = error.to_string();
    let reason = with_place.split(" at line").next().unwrap_or("");
    let message = format!("this is not valid JSON: {reason}");
    Diagnostic::at(&file.span(offset..offset + 1), message).help(EXPORT_AGAIN)
}

/// A file is a list of shaders, an account with such a list, or one shader.
fn shaders_in(root: &Value) -> &[Value] {
    match root.as_array().or(root["shaders"].as_array()) {
        Some(list) => list,
        None => std::slice::from_ref(root),
    }
}

fn read_toy(entry: &Value) -> Toy {
    // The API wraps each shader in an object.
    let shader = entry.get("Shader").unwrap_or(entry);
    let info = &shader["info"];
    Toy {
        id: text(info, &["id"]),
        title: text(info, &["name"]),
        author: text(info, &["username"]),
        description: text(info, &["description"]),
        passes: items(shader, "renderpass").iter().map(read_pass).collect(),
    }
}

fn read_pass(pass: &Value) -> ToyPass {
    let mut channels = BTreeMap::new();
    for input in items(pass, "inputs") {
        if let Ok(number) = text(input, &["channel"]).parse::<u64>()
            && number < CHANNEL_COUNT
        {
            channels.insert(number, read_channel(input));
        }
    }
    ToyPass {
        kind: text(pass, &["type"]),
        code: text(pass, &["code"]),
        output: text(&pass["outputs"][0], &["id"]),
        channels,
    }
}

fn read_channel(input: &Value) -> Channel {
    let sampler = &input["sampler"];
    Channel {
        kind: text(input, &["ctype", "type"]),
        id: text(input, &["id"]),
        path_on_site: text(input, &["src", "filepath"]),
        filter: text(sampler, &["filter"]),
        repeats: text(sampler, &["wrap"]) == "repeat",
        is_upright: text(sampler, &["vflip"]) != "false",
        is_srgb: text(sampler, &["srgb"]) == "true",
    }
}

/// The value of the first of these keys that is there. It is text, since ids are numbers or
/// strings, and switches are strings or booleans.
fn text(object: &Value, keys: &[&str]) -> String {
    match keys.iter().find_map(|key| object.get(key)) {
        Some(Value::String(text)) => text.clone(),
        Some(Value::Null) | None => String::new(),
        Some(other) => other.to_string(),
    }
}

fn items<'a>(object: &'a Value, key: &str) -> &'a [Value] {
    match &object[key] {
        Value::Array(items) => items,
        _ => &[],
    }
}
