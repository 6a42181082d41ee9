//! Binds textures, samplers and storage textures.

use super::{Binder, Unbound, Wanted};
use crate::files::Diagnostic;
use crate::plan::declare::{OUTPUT_VARIABLE, output_names};
use crate::plan::outputs::{self, Role};
use crate::plan::{Bound, Handle, ImageId, Reading, TargetId};
use crate::preset::{Name, PREVIOUS, TextureShape, lookup};
use crate::shader::{Binding, Stages, TexelKind, is_optional_input};

const SAMPLER_SUFFIX: &str = "_sampler";

impl Binder<'_> {
    pub(super) fn bind_texture(
        &self,
        binding: &Binding,
        texel: TexelKind,
        shape: TextureShape,
    ) -> Result<Bound, Unbound> {
        let name = self.resource_name(&binding.name, binding);
        let reading = self.reading(&name, binding)?;
        for image in reading.both() {
            if let ImageId::Target(target) = image {
                self.check_not_written(target, binding)?;
            }
            self.check_type(image, texel, shape, binding)?;
        }
        Ok(Bound::Texture(reading))
    }

    /// `NAME_sampler` follows the texture variable `NAME`, unless `inputs` binds it by itself.
    pub(super) fn bind_sampler(&self, binding: &Binding) -> Bound {
        let spec = &self.pass.spec;
        let mut variable = binding.name.as_str();
        let mut own_sampling = None;
        if lookup(&spec.inputs, variable).is_none()
            && let Some(texture) = variable.strip_suffix(SAMPLER_SUFFIX)
        {
            variable = texture;
            own_sampling = lookup(&spec.samplers, texture).copied();
        }
        let name = self.resource_name(variable, binding);
        Bound::Sampler(
            self.reading(&name, binding).unwrap_or_default(),
            own_sampling,
        )
    }

    pub(super) fn bind_storage(
        &mut self,
        binding: &Binding,
        format: naga::StorageFormat,
    ) -> Result<Bound, Unbound> {
        if !matches!(self.pass.shader.stages, Stages::Compute { .. }) {
            return Err(self.fault(
                binding,
                "only a compute pass can use a storage texture",
                "return the value, or use a storage buffer",
            ));
        }
        let mut name = self.resource_name(&binding.name, binding);
        if name.value == OUTPUT_VARIABLE
            && let Some(output) = output_names(&self.pass.spec, Some(&self.pass.shader)).first()
        {
            name = output.clone();
        }
        if self.plan.resources.find(&name).is_none() {
            return Err(self.unknown(&name, binding, Wanted::Target));
        }

        let target = outputs::writable(&name, Role::Color, &self.plan.resources)?;
        let spec = self.plan.resources[target].spec;
        let is_storable = spec.format.is_storable() && !spec.cube && spec.samples == 1;
        if !is_storable || self.pass.outputs.contains(&target) {
            return Err(self.fault(
                binding,
                &format!("a compute pass cannot write `{name}`"),
                "write a flat target of format Rgba16Float, Rgba8Unorm or 32 bits a channel, \
                 with one sample, through one variable",
            ));
        }
        // naga and the pipeline file call formats by the same names.
        let held = format!("{:?}", spec.format);
        if format!("{format:?}") != held {
            return Err(self.fault(
                binding,
                &format!("`{name}` is {held}, not {format:?}"),
                &format!(
                    "declare it as texture_storage_2d<{}, write>",
                    held.to_lowercase()
                ),
            ));
        }

        self.pass.outputs.push(target);
        Ok(Bound::StorageTarget(target))
    }

    fn reading(&self, name: &Name, binding: &Binding) -> Result<Reading, Unbound> {
        let found = self.plan.resources.find(name);
        let first = match found.and_then(Handle::as_image) {
            Some(image) => image,
            None if name.value == PREVIOUS => self.previous,
            // As on Shadertoy, a channel may be left empty.
            None if found.is_none() && is_optional_input(name) => ImageId::Zeros,
            None => return Err(self.unknown(name, binding, Wanted::Image)),
        };

        let is_previous =
            name.value == PREVIOUS || binding.name.trim_end_matches(SAMPLER_SUFFIX) == PREVIOUS;
        let later = match self.pass.outputs.first() {
            Some(&own) if is_previous && self.pass.spec.runs() > 1 => ImageId::Target(own),
            _ => first,
        };
        Ok(Reading { first, later })
    }

    /// Only a pair can be read and written by one pass.
    fn check_not_written(&self, id: TargetId, binding: &Binding) -> Result<(), Diagnostic> {
        let target = &self.plan.resources[id];
        if target.spec.pair || !self.pass.written_targets().any(|written| written == id) {
            return Ok(());
        }
        let help = if target.spec.format.is_depth() {
            "a depth target cannot be in `ping_pong`: copy it in a pass above, and read the copy"
                .to_owned()
        } else {
            format!(r#"make it a pair: ping_pong: {{ "{}": () }}"#, target.name)
        };
        let pass = self.pass.name();
        let message = format!(
            "pass `{pass}` reads and writes the target `{}`",
            target.name
        );
        Err(Diagnostic::at(&pass.span, message)
            .note(&binding.span, "read through this variable")
            .help(help))
    }

    fn check_type(
        &self,
        image: ImageId,
        declared_texel: TexelKind,
        declared_shape: TextureShape,
        binding: &Binding,
    ) -> Result<(), Unbound> {
        let resources = &self.plan.resources;
        let (texel, shape) = match image {
            ImageId::Zeros if declared_shape != TextureShape::Volume => return Ok(()),
            ImageId::Zeros => (TexelKind::Float, TextureShape::Flat),
            ImageId::Texture(texture) => (TexelKind::Float, resources[texture].spec.shape),
            ImageId::Target(target) => {
                let spec = resources[target].spec;
                (TexelKind::of(spec.format), TextureShape::cube_if(spec.cube))
            }
        };
        let reads_depth_as_float = texel == TexelKind::Depth && declared_texel == TexelKind::Float;
        if shape == declared_shape && (texel == declared_texel || reads_depth_as_float) {
            return Ok(());
        }
        let name = self.plan.image_name(image);
        Err(self.fault(
            binding,
            &format!("the type of `{}` does not fit `{name}`", binding.name),
            &format!("declare it as {}", texture_type(texel, shape)),
        ))
    }
}

fn texture_type(texel: TexelKind, shape: TextureShape) -> String {
    let shape = match shape {
        TextureShape::Flat => "2d",
        TextureShape::Cube => "cube",
        TextureShape::Volume => "3d",
    };
    match texel {
        TexelKind::Float => format!("texture_{shape}<f32>"),
        TexelKind::Unsigned => format!("texture_{shape}<u32>"),
        TexelKind::Depth => format!("texture_depth_{shape}"),
    }
}
