//! Writes the pipeline that behaves as Shadertoy's player does.

use std::collections::BTreeMap;
use std::path::Path;

use super::export::{Channel, Toy, ToyPass};
use super::media::Media;
use crate::files::{Archive, Diagnostic};
use crate::preset::quote;

/// What the site's terms give a shader that states no licence.
const DEFAULT_LICENSE: &str = "CC-BY-NC-SA-3.0";
/// The ids of Buffers A to D, in the API and on the site.
const BUFFERS: [(&str, [&str; 2]); 4] = [
    ("buffer_a", ["257", "4dXGR8"]),
    ("buffer_b", ["258", "XsXGR8"]),
    ("buffer_c", ["259", "4sXGR8"]),
    ("buffer_d", ["260", "XdfGR8"]),
];
const CUBE: (&str, [&str; 2]) = ("cube_a", ["41", "4dX3Rr"]);
const KEYBOARD_SHADER: &str = include_str!("keyboard.wgsl");

struct Project<'a> {
    files: Archive,
    media: Media<'a>,
    /// The RON fields of each pair, and whether some channel wants its mipmaps.
    pairs: BTreeMap<&'static str, (&'static str, bool)>,
    has_common: bool,
}

/// The project's files, and a warning for each thing that is left out or stood in for.
pub(crate) fn convert(
    toy: &Toy,
    media_folder: Option<&Path>,
) -> Result<(Archive, Vec<Diagnostic>), Diagnostic> {
    let of_kind = |kind: &'static str| toy.passes.iter().filter(move |pass| pass.kind == kind);
    let mut common: Vec<&str> = of_kind("common").map(|pass| pass.code.as_str()).collect();
    common.dedup();
    let mut project = Project {
        files: Archive::default(),
        media: Media::new(media_folder),
        pairs: BTreeMap::new(),
        has_common: !common.is_empty(),
    };
    if project.has_common {
        project.add_file("common.glsl", &common.join("\n"));
    }
    let mut passes = String::new();
    let mut unused = BUFFERS.map(|(name, _)| name).to_vec();
    for pass in of_kind("buffer") {
        // A pass with a strange or repeated id takes the first letter that is free.
        let position = unused
            .iter()
            .position(|name| Some(*name) == buffer_name(&pass.output))
            .or((!unused.is_empty()).then_some(0));
        if let Some(name) = position.map(|position| unused.remove(position)) {
            passes += &project.pass(name, pass)?;
        }
    }
    for (name, pass) in of_kind("cubemap")
        .take(1)
        .map(|pass| (CUBE.0, pass))
        .chain(of_kind("image").take(1).map(|pass| ("image", pass)))
    {
        passes += &project.pass(name, pass)?;
    }
    if project.pairs.contains_key("keyboard") {
        project.add_file("keyboard.wgsl", KEYBOARD_SHADER);
        passes.insert_str(
            0,
            "        (name: \"keyboard\", shader: \"keyboard.wgsl\"),\n",
        );
    }
    if let Some(sound) = of_kind("sound").next() {
        project.add_file("sound.glsl", &sound.code);
        project.media.warnings.push(
            Diagnostic::new("the Sound pass is not played")
                .help("glisten has no audio; the picture does not need it")
                .warning(),
        );
    }
    let text = project.ron(toy, &passes);
    project.add_file("pipeline.ron", &text);
    project.files.0.append(&mut project.media.files.0);
    Ok((project.files, project.media.finish()))
}

fn buffer_name(id: &str) -> Option<&'static str> {
    BUFFERS
        .iter()
        .find(|(_, ids)| ids.contains(&id))
        .map(|(name, _)| *name)
}

impl Project<'_> {
    fn add_file(&mut self, name: &str, text: &str) {
        self.files.0.insert(name.into(), text.as_bytes().into());
    }

    fn use_pair(&mut self, name: &'static str, mipmaps: bool) -> String {
        let fields = match name {
            "keyboard" => "format: Rgba8Unorm, size: Fixed(256, 3)",
            "cube_a" => "cube: true, size: Fixed(1024, 1024)",
            _ => "format: Rgba32Float",
        };
        self.pairs.entry(name).or_insert((fields, false)).1 |= mipmaps;
        name.to_owned()
    }

    fn resource(&mut self, channel: &Channel) -> Result<Option<String>, Diagnostic> {
        let mipmaps = channel.filter == "mipmap";
        Ok(match channel.kind.as_str() {
            "buffer" => buffer_name(&channel.id).map(|name| self.use_pair(name, mipmaps)),
            "keyboard" => Some(self.use_pair("keyboard", false)),
            "cubemap" if CUBE.1.contains(&channel.id.as_str()) => {
                Some(self.use_pair(CUBE.0, mipmaps))
            }
            _ => Some(self.media.texture(channel)?),
        })
    }

    fn pass(&mut self, name: &'static str, pass: &ToyPass) -> Result<String, Diagnostic> {
        self.add_file(&format!("{name}.glsl"), &pass.code);
        if name != "image" {
            self.use_pair(name, false);
        }
        let (mut inputs, mut samplers) = (Vec::new(), String::new());
        for (number, channel) in pass
            .channels
            .iter()
            .map(|channel| (channel.number, channel))
            .collect::<BTreeMap<_, _>>()
        {
            let Some(resource) = self.resource(channel)? else {
                continue;
            };
            inputs.push(format!("\"iChannel{number}\": \"{resource}\""));
            let (filter, wrap) = (
                if channel.filter == "nearest" {
                    "Nearest"
                } else {
                    "Linear"
                },
                if channel.repeats { "Repeat" } else { "Clamp" },
            );
            samplers += &format!(
                "                \"iChannel{number}\": (filter: {filter}, wrap: {wrap}, mipmaps: {}),\n",
                channel.filter == "mipmap"
            );
        }
        let fields = [
            Some(format!("name: \"{name}\"")),
            Some(format!("shader: \"{name}.glsl\"")),
            self.has_common
                .then(|| "include: \"common.glsl\"".to_owned()),
            // In the player, a discarded pixel keeps what it had.
            pass.code
                .contains("discard")
                .then(|| "clear: false".to_owned()),
            (!inputs.is_empty()).then(|| format!("inputs: {{ {} }}", inputs.join(", "))),
            (!inputs.is_empty()).then(|| format!("samplers: {{\n{samplers}            }}")),
        ];
        Ok(format!(
            "        (\n{}        ),\n",
            fields
                .into_iter()
                .flatten()
                .map(|field| format!("            {field},\n"))
                .collect::<String>()
        ))
    }

    fn ron(&self, toy: &Toy, passes: &str) -> String {
        let one_line = |text: &str| {
            text.split(|c: char| c.is_whitespace() || c.is_control())
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join(" ")
        };
        let link = if toy.id.is_empty() {
            String::new()
        } else {
            format!("https://www.shadertoy.com/view/{}", toy.id)
        };
        let metadata = [
            ("name", &toy.title),
            ("description", &toy.description),
            ("author", &toy.author),
            ("credit", &link),
            ("license", &license(toy)),
        ];
        let metadata: String = metadata
            .iter()
            .filter(|(_, text)| !text.trim().is_empty())
            .map(|(key, text)| format!("    {key}: {},\n", quote(&one_line(text))))
            .collect();
        let table = |key: &str, rows: String| {
            if rows.is_empty() {
                rows
            } else {
                format!("    {key}: {{\n{rows}    }},\n")
            }
        };
        let textures = table(
            "textures",
            self.media
                .declarations
                .iter()
                .map(|(name, fields)| format!("        \"{name}\": ({fields}),\n"))
                .collect(),
        );
        let pairs = self.pairs.iter().map(|(name, (fields, mipmaps))| {
            format!(
                "        \"{name}\": ({fields}{}),\n",
                if *mipmaps { ", mipmaps: true" } else { "" }
            )
        });
        format!(
            "(\n    version: 1,\n{metadata}    size: (800, 450),\n{textures}{}    passes: [\n{passes}    ],\n)\n",
            table("ping_pong", pairs.collect())
        )
    }
}

/// The author's own words, where a comment states a licence.
fn license(toy: &Toy) -> String {
    let is_statement = |line: &&str| {
        let lower = line.to_lowercase();
        ["license", "licence", "cc0", "public domain", "copyright"]
            .iter()
            .any(|word| lower.contains(word))
    };
    let in_order = ["image", "common", "buffer"]
        .into_iter()
        .flat_map(|kind| toy.passes.iter().filter(move |pass| pass.kind == kind));
    let stated = in_order
        .flat_map(|pass| pass.code.lines().take(40))
        .find(is_statement);
    stated.map_or(DEFAULT_LICENSE.into(), |line| {
        format!(
            "See the source: {}",
            line.trim_matches(['/', '*', ' ', '\t', '\r'])
                .chars()
                .take(200)
                .collect::<String>()
        )
    })
}
