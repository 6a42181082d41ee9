//! Makes the files of a project that behaves as Shadertoy's player does.

use std::collections::HashMap;
use std::path::Path;

use super::export::{Channel, Toy, ToyPass};
use super::media::Media;
use super::metadata;
use super::pipeline::{COMMON_FILE, CUBE, Input, KEYBOARD, KEYBOARD_FILE, Pass, Pipeline};
use crate::files::{Archive, Diagnostic};
use crate::project::PIPELINE_FILE;

const BUFFERS: [&str; 4] = ["buffer_a", "buffer_b", "buffer_c", "buffer_d"];
/// The ids of Cube A, in the API and on the site.
const CUBE_IDS: [&str; 2] = ["41", "4dX3Rr"];
const KEYBOARD_SHADER: &str = include_str!("keyboard.wgsl");

/// The project's files, and a warning for each thing that is left out or stood in for.
pub(super) fn convert(
    toy: &Toy,
    media_folder: Option<&Path>,
) -> Result<(Archive, Vec<Diagnostic>), Diagnostic> {
    let mut converter = Converter {
        files: Archive::default(),
        pipeline: Pipeline {
            metadata: metadata::fields(toy),
            ..Pipeline::default()
        },
        media: Media::new(media_folder),
    };

    converter.add_common(toy);
    converter.add_buffers(toy)?;
    if let Some(cubemap) = toy.first_pass("cubemap") {
        converter.use_pair(CUBE);
        converter.add_pass(CUBE, cubemap)?;
    }
    if let Some(image) = toy.first_pass("image") {
        converter.add_pass("image", image)?;
    }
    if let Some(sound) = toy.first_pass("sound") {
        converter.add_sound(sound);
    }
    converter.warn_of_dropped_passes(toy);
    Ok(converter.finish())
}

struct Converter<'a> {
    files: Archive,
    pipeline: Pipeline,
    media: Media<'a>,
}

impl Converter<'_> {
    fn add_file(&mut self, name: &str, text: &str) {
        self.files.0.insert(name.into(), text.as_bytes().into());
    }

    fn use_pair(&mut self, name: &'static str) {
        self.pipeline.pairs.entry(name).or_default();
    }

    fn add_common(&mut self, toy: &Toy) {
        let tabs = toy.passes("common");
        let mut codes: Vec<&str> = tabs.iter().map(|tab| tab.code.as_str()).collect();
        codes.dedup();
        if !codes.is_empty() {
            self.add_file(COMMON_FILE, &codes.join("\n"));
        }
    }

    fn add_buffers(&mut self, toy: &Toy) -> Result<(), Diagnostic> {
        let mut free_names = BUFFERS.to_vec();
        for pass in toy.passes("buffer").into_iter().take(BUFFERS.len()) {
            let own_name = buffer_name(&pass.output);
            let position = free_names.iter().position(|&name| Some(name) == own_name);
            // A pass with a strange or repeated id takes the first letter that is free.
            let name = free_names.remove(position.unwrap_or(0));

            self.use_pair(name);
            self.add_pass(name, pass)?;
        }
        Ok(())
    }

    fn add_pass(&mut self, name: &'static str, toy_pass: &ToyPass) -> Result<(), Diagnostic> {
        for why in &toy_pass.dropped_inputs {
            self.warn_of_dropped_input(name, why);
        }

        let mut inputs = Vec::new();
        for (number, channel) in &toy_pass.channels {
            let Some(resource) = self.add_resource(channel)? else {
                let id = &channel.id;
                let why = format!("iChannel{number} reads {id:?}, which is no buffer's id");
                self.warn_of_dropped_input(name, &why);
                continue;
            };
            inputs.push(Input {
                variable: format!("iChannel{number}"),
                resource,
                nearest: channel.filter == "nearest",
                repeats: channel.repeats,
                mipmaps: channel.wants_mipmaps(),
            });
        }

        let pass = Pass {
            name,
            includes_common: self.files.0.contains_key(COMMON_FILE),
            // In the player, a discarded pixel keeps what it had.
            clears: !toy_pass.code.contains("discard"),
            inputs,
        };
        self.add_file(&pass.shader_file(), &toy_pass.code);
        self.pipeline.passes.push(pass);
        Ok(())
    }

    /// Declares what a channel reads, and gives its name. A buffer with a strange id has none.
    fn add_resource(&mut self, channel: &Channel) -> Result<Option<String>, Diagnostic> {
        let name = match channel.kind.as_str() {
            "buffer" => match buffer_name(&channel.id) {
                Some(name) => name,
                None => return Ok(None),
            },
            "keyboard" => KEYBOARD,
            "cubemap" if CUBE_IDS.contains(&channel.id.as_str()) => CUBE,
            _ => return Ok(Some(self.media.add_texture(channel)?)),
        };

        let pair = self.pipeline.pairs.entry(name).or_default();
        if channel.wants_mipmaps() && name != KEYBOARD {
            pair.mipmaps = true;
        }
        Ok(Some(name.to_owned()))
    }

    fn add_sound(&mut self, sound: &ToyPass) {
        self.add_file("sound.glsl", &sound.code);
        let warning = Diagnostic::new("the Sound pass is not played")
            .help("glisten has no audio; the picture does not need it")
            .warning();
        self.media.warnings.push(warning);
    }

    fn warn_of_dropped_input(&mut self, pass: &str, why: &str) {
        let warning = Diagnostic::new(format!("an input of pass `{pass}` is left out: {why}"))
            .help("mend that input in the JSON, or export the shader from Shadertoy again")
            .warning();
        self.media.warnings.push(warning);
    }

    fn warn_of_dropped_passes(&mut self, toy: &Toy) {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for (index, pass) in toy.passes.iter().enumerate() {
            let kind = pass.kind.as_str();
            let count = counts.entry(kind).or_default();
            *count += 1;

            let why = match most_passes_of(kind) {
                None => format!("its `type` is {kind:?}, which glisten does not know"),
                Some(most) if *count > most => {
                    format!("a shader has at most {most} of type {kind}")
                }
                Some(_) => continue,
            };
            let number = index + 1;
            let title = &pass.title;
            let warning = Diagnostic::new(format!("pass {number}, {title:?}, is left out: {why}"))
                .help("mend that pass in the JSON, or export the shader from Shadertoy again")
                .warning();
            self.media.warnings.push(warning);
        }
    }

    fn finish(mut self) -> (Archive, Vec<Diagnostic>) {
        if self.pipeline.reads_keyboard() {
            self.add_file(KEYBOARD_FILE, KEYBOARD_SHADER);
        }

        self.media.warn_of_stand_ins();
        self.files.0.append(&mut self.media.files.0);
        self.pipeline.textures.append(&mut self.media.textures);

        self.add_file(PIPELINE_FILE, &self.pipeline.to_ron());
        (self.files, self.media.warnings)
    }
}

/// `None` for a kind that Shadertoy does not have.
fn most_passes_of(kind: &str) -> Option<usize> {
    match kind {
        "common" => Some(usize::MAX),
        "buffer" => Some(BUFFERS.len()),
        "image" | "cubemap" | "sound" => Some(1),
        _ => None,
    }
}

/// Each buffer has one id in the API, and another on the site.
fn buffer_name(id: &str) -> Option<&'static str> {
    match id {
        "257" | "4dXGR8" => Some("buffer_a"),
        "258" | "XsXGR8" => Some("buffer_b"),
        "259" | "4sXGR8" => Some("buffer_c"),
        "260" | "XdfGR8" => Some("buffer_d"),
        _ => None,
    }
}
