//! Reads Shadertoy's JSON, as its API and its site each write it.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

use crate::files::{Diagnostic, Span, TextFile};

const CHANNEL_COUNT: u64 = 4;
const EXPORT_AGAIN: &str = "export the shader from Shadertoy again";

/// One shader of the site, with all its tabs.
pub(super) struct Toy {
    pub id: String,
    pub title: String,
    pub author: String,
    pub description: String,
    pub passes: Vec<ToyPass>,
}

pub(super) struct ToyPass {
    /// `image`, `common`, `buffer`, `cubemap` or `sound`.
    pub kind: String,
    /// Its tab's title, for messages.
    pub title: String,
    pub code: String,
    /// The id of the buffer that it draws into.
    pub output: String,
    /// By the number in `iChannel0` to `iChannel3`.
    pub channels: BTreeMap<u64, Channel>,
    /// Why each input that has no place in `channels` was left out.
    pub dropped_inputs: Vec<String>,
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
    let place = file.span(offset..offset + 1);
    Diagnostic::at(&place, message).help(mend_for(&place, reason))
}

/// For the slips that come of editing an export, or of pasting it from a chat.
fn mend_for(place: &Span, reason: &str) -> &'static str {
    let rest = &place.file.text[place.range.start..];
    if place.file.text.trim().is_empty() {
        "the file is empty: export the shader from Shadertoy again"
    } else if rest.starts_with("```") {
        "remove the ``` lines around the JSON"
    } else if rest.starts_with(['/', '#']) {
        "JSON has no comments: remove this one"
    } else if rest.starts_with("NaN") || rest.starts_with("Infinity") {
        "JSON has no NaN or Infinity: write a number"
    } else if reason == "trailing comma" {
        "remove the comma before this bracket"
    } else {
        EXPORT_AGAIN
    }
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
    let mut dropped_inputs = Vec::new();
    for input in items(pass, "inputs") {
        let written = identifier(input, "channel");
        let Ok(number @ 0..CHANNEL_COUNT) = written.parse() else {
            dropped_inputs.push(format!("its `channel` is {written:?}, not 0, 1, 2 or 3"));
            continue;
        };
        if channels.insert(number, read_channel(input)).is_some() {
            dropped_inputs.push(format!("a later input has channel {number} too"));
        }
    }

    let first_output = items(pass, "outputs").first().unwrap_or(&Value::Null);
    ToyPass {
        kind: keyword(pass, &["type"]),
        title: text(pass, &["name"]),
        code: text(pass, &["code"]),
        output: identifier(first_output, "id"),
        channels,
        dropped_inputs,
    }
}

fn read_channel(input: &Value) -> Channel {
    let sampler = &input["sampler"];
    Channel {
        kind: keyword(input, &["ctype", "type"]),
        id: identifier(input, "id"),
        path_on_site: text(input, &["src", "filepath"]),
        filter: keyword(sampler, &["filter"]),
        repeats: keyword(sampler, &["wrap"]) == "repeat",
        is_upright: switch(sampler, "vflip").unwrap_or(true),
        is_srgb: switch(sampler, "srgb").unwrap_or(false),
    }
}

/// An id or a channel. Tools that hold every number as a float write 257 as `257.0`.
fn identifier(object: &Value, key: &str) -> String {
    let written = text(object, &[key]);
    match written.trim().split_once('.') {
        Some((whole, fraction)) if fraction.chars().all(|digit| digit == '0') => whole.to_owned(),
        _ => written.trim().to_owned(),
    }
}

fn keyword(object: &Value, keys: &[&str]) -> String {
    text(object, keys).trim().to_lowercase()
}

fn switch(object: &Value, key: &str) -> Option<bool> {
    match identifier(object, key).to_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// The value of the first of these keys that is there. It is text, since ids are numbers or
/// strings, and switches are strings or booleans.
fn text(object: &Value, keys: &[&str]) -> String {
    let mut values = keys.iter().map(|&key| &object[key]);
    match values.find(|value| !value.is_null()) {
        Some(Value::String(text)) => text.clone(),
        None => String::new(),
        Some(other) => other.to_string(),
    }
}

/// Some tools write a list of one as that one item.
fn items<'a>(object: &'a Value, key: &str) -> &'a [Value] {
    match &object[key] {
        Value::Array(items) => items,
        only @ Value::Object(_) => std::slice::from_ref(only),
        _ => &[],
    }
}
