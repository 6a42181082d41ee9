//! A plan in words, for `glisten plan` and the list of passes.

use super::{ActivePass, Plan, Resource, human_bytes};
use crate::files::escape_controls;
use crate::preset::Size;
use crate::shader::Stages;

impl ActivePass {
    /// Such as `compute, 6 runs`. Empty for a plain full-screen pass.
    pub fn manner(&self) -> String {
        let spec = &self.spec;
        let mut parts = Vec::new();
        if matches!(self.shader.stages, Stages::Compute { .. }) {
            parts.push("compute".to_owned());
        }
        if let Some(count) = spec.vertices {
            parts.push(format!("{count} vertices"));
        }
        if spec.instances > 1 {
            parts.push(format!("{} instances", spec.instances));
        }
        if spec.runs() > 1 {
            parts.push(format!("{} runs", spec.runs()));
        }
        if let Some(rate) = spec.rate {
            parts.push(format!("{rate} steps a second"));
        }
        if spec.once {
            parts.push("once".to_owned());
        }
        parts.join(", ")
    }
}

impl Plan {
    /// The text of `glisten plan`.
    pub fn report(&self, picture: Size) -> String {
        let column = self.longest_name();
        let [width, height] = picture;
        let shown = escape_controls(self.image_name(self.display));
        let mut text = format!("picture {width}x{height}, showing {shown}\n\npasses\n");

        for (number, spec) in (1..).zip(&self.description.passes) {
            let line = match self.active_pass(&spec.name) {
                Some(pass) => self.describe_pass(pass),
                None => "disabled".to_owned(),
            };
            let row = format!("  {number:>2}  {:column$}  {line}", spec.name.value);
            text += &format!("{}\n", escape_controls(&row));
        }

        text += "\nmemory\n";
        for (_, resource) in self.resources.iter() {
            let name = escape_controls(resource.name());
            let bytes = human_bytes(resource.bytes(picture));
            let what = describe_resource(resource, picture);
            text += &format!("      {name:column$}  {bytes:>10}  {what}\n");
        }
        let total = human_bytes(self.memory_bytes(picture));
        text + &format!("      {:column$}  {total:>10}\n", "total")
    }

    fn longest_name(&self) -> usize {
        let passes = self.description.passes.iter().map(|pass| &pass.name);
        let resources = self.resources.iter().map(|(_, resource)| resource.name());
        let lengths = passes.chain(resources).map(|name| name.chars().count());
        lengths.max().unwrap_or(0)
    }

    fn describe_pass(&self, pass: &ActivePass) -> String {
        let mut line = String::new();
        let reads = self.reads(pass);
        if !reads.is_empty() {
            line += &format!("reads {}; ", reads.join(", "));
        }
        line += &format!("writes {}", self.writes(pass).join(", "));
        let manner = pass.manner();
        if !manner.is_empty() {
            line += &format!(" ({manner})");
        }
        line
    }
}

fn describe_resource(resource: &Resource, picture: Size) -> String {
    match resource {
        Resource::Target(target) => {
            let spec = target.spec;
            let [width, height] = spec.size.resolve(picture);
            let kind = if spec.pair { "pair" } else { "target" };
            let traits = [
                ("cube", spec.cube),
                ("mipmaps", spec.mipmaps),
                ("multisampled", spec.samples > 1),
                ("never written", !target.written),
            ];
            with_traits(
                format!("{kind} {width}x{height} {:?}", spec.format),
                &traits,
            )
        }
        Resource::Texture(texture) => {
            let [width, height] = texture.image.size;
            let traits = [
                ("cube", texture.image.cube),
                ("mipmaps", texture.spec.mipmaps),
            ];
            with_traits(format!("texture {width}x{height}"), &traits)
        }
        Resource::Mesh(mesh) => format!("mesh of {} triangles", mesh.data.indices.len() / 3),
        Resource::Buffer(_) => "buffer".to_owned(),
        Resource::Absent(_) => "not loaded".to_owned(),
    }
}

fn with_traits(mut text: String, traits: &[(&str, bool)]) -> String {
    for &(word, applies) in traits {
        if applies {
            text += ", ";
            text += word;
        }
    }
    text
}
