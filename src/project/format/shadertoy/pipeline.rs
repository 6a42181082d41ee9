//! The pipeline that a Shadertoy becomes, and its text in RON.

use std::collections::BTreeMap;

use crate::preset::quote;

/// The size of the site's player.
const SIZE: &str = "(800, 450)";
const INDENT: &str = "    ";

pub(super) const KEYBOARD: &str = "keyboard";
pub(super) const CUBE: &str = "cube_a";
pub(super) const COMMON_FILE: &str = "common.glsl";
pub(super) const KEYBOARD_FILE: &str = "keyboard.wgsl";

#[derive(Default)]
pub(super) struct Pipeline {
    /// Fields such as `author`, each with its text.
    pub metadata: Vec<(&'static str, String)>,
    /// Each texture's name and RON fields.
    pub textures: BTreeMap<String, String>,
    pub pairs: BTreeMap<&'static str, Pair>,
    pub passes: Vec<Pass>,
}

#[derive(Default)]
pub(super) struct Pair {
    pub mipmaps: bool,
}

/// It runs `NAME.glsl`, and draws into the pair of its name if there is one.
pub(super) struct Pass {
    pub name: &'static str,
    pub includes_common: bool,
    pub clears: bool,
    pub inputs: Vec<Input>,
}

pub(super) struct Input {
    pub variable: String,
    pub resource: String,
    pub nearest: bool,
    pub repeats: bool,
    pub mipmaps: bool,
}

impl Pipeline {
    pub fn reads_keyboard(&self) -> bool {
        self.pairs.contains_key(KEYBOARD)
    }

    pub fn to_ron(&self) -> String {
        let mut fields = vec!["version: 1".to_owned()];
        for (key, text) in &self.metadata {
            fields.push(format!("{key}: {}", quote(text)));
        }
        fields.push(format!("size: {SIZE}"));
        if !self.textures.is_empty() {
            fields.push(block("textures: {", &self.texture_rows(), "}"));
        }
        if !self.pairs.is_empty() {
            fields.push(block("ping_pong: {", &self.pair_rows(), "}"));
        }
        fields.push(block("passes: [", &self.pass_rows(), "]"));
        block("(", &fields, ")\n")
    }

    fn texture_rows(&self) -> Vec<String> {
        self.textures
            .iter()
            .map(|(name, fields)| format!("\"{name}\": ({fields})"))
            .collect()
    }

    fn pair_rows(&self) -> Vec<String> {
        let mut rows = Vec::new();
        for (&name, pair) in &self.pairs {
            let fields = match name {
                KEYBOARD => "format: Rgba8Unorm, size: Fixed(256, 3)",
                CUBE => "cube: true, size: Fixed(1024, 1024)",
                _ => "format: Rgba32Float",
            };
            let mipmaps = if pair.mipmaps { ", mipmaps: true" } else { "" };
            rows.push(format!("\"{name}\": ({fields}{mipmaps})"));
        }
        rows
    }

    fn pass_rows(&self) -> Vec<String> {
        let mut rows = Vec::new();
        if self.reads_keyboard() {
            rows.push(format!(
                r#"(name: "{KEYBOARD}", shader: "{KEYBOARD_FILE}")"#
            ));
        }
        rows.extend(self.passes.iter().map(Pass::to_ron));
        rows
    }
}

impl Pass {
    pub fn shader_file(&self) -> String {
        format!("{}.glsl", self.name)
    }

    fn to_ron(&self) -> String {
        let mut fields = vec![
            format!("name: \"{}\"", self.name),
            format!("shader: \"{}\"", self.shader_file()),
        ];
        if self.includes_common {
            fields.push(format!("include: \"{COMMON_FILE}\""));
        }
        if !self.clears {
            fields.push("clear: false".to_owned());
        }
        if !self.inputs.is_empty() {
            let inputs: Vec<String> = self.inputs.iter().map(Input::input_row).collect();
            fields.push(format!("inputs: {{ {} }}", inputs.join(", ")));

            let samplers: Vec<String> = self.inputs.iter().map(Input::sampler_row).collect();
            fields.push(block("samplers: {", &samplers, "}"));
        }
        block("(", &fields, ")")
    }
}

impl Input {
    fn input_row(&self) -> String {
        format!("\"{}\": \"{}\"", self.variable, self.resource)
    }

    fn sampler_row(&self) -> String {
        let variable = &self.variable;
        let filter = if self.nearest { "Nearest" } else { "Linear" };
        let wrap = if self.repeats { "Repeat" } else { "Clamp" };
        let mipmaps = self.mipmaps;
        format!("\"{variable}\": (filter: {filter}, wrap: {wrap}, mipmaps: {mipmaps})")
    }
}

/// The items between brackets, each indented on lines of its own and followed by a comma.
fn block(opening: &str, items: &[String], closing: &str) -> String {
    let mut text = format!("{opening}\n");
    for item in items {
        let indented = item.replace('\n', &format!("\n{INDENT}"));
        text += &format!("{INDENT}{indented},\n");
    }
    text + closing
}
