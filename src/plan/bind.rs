//! Binds a shader's variables by name: through the pass's `inputs`, else to the resource of that name.

use super::resources::{OUTPUT_VARIABLE, Resource, Resources, output_names};
use super::{Bound, Plan, Read, Source, Step, outputs};
use crate::files::{Diagnostic, closest, suggestion};
use crate::preset::{BufferSize, Name, PREVIOUS, Pass, TextureShape, lookup};
use crate::shader::{Binding, BindingKind, FieldSource, Stages, TexelKind, is_optional_input};

const SAMPLER_SUFFIX: &str = "_sampler";
const INDICES_SUFFIX: &str = "_indices";
const MAX_BUFFER_BYTES: u64 = 128 << 20;

/// Needs no shader, so it is reported even while the shader is broken.
pub(super) fn check_input_sources(
    pass: &Pass,
    resources: &Resources,
    faults: &mut Vec<Diagnostic>,
) {
    for (_, source) in pass
        .inputs
        .iter()
        .filter(|(_, source)| source.value != PREVIOUS && resources.get(source).is_none())
    {
        let help = suggestion(
            source,
            resources.names(|_| true).into_iter().chain([PREVIOUS]),
            "",
        );
        faults.push(
            Diagnostic::at(
                &source.span,
                format!("there is no texture, target or pair called `{source}`"),
            )
            .help(help),
        );
    }
}

pub(super) fn wire(
    step: &mut Step,
    pass: &Pass,
    above: Source,
    plan: &mut Plan,
    resources: &Resources,
    faults: &mut Vec<Diagnostic>,
) {
    let shader = step.shader.clone();
    let (bindings, variables) = (&shader.interface.bindings, &shader.interface.variables);
    let named = pass
        .inputs
        .iter()
        .map(|(variable, _)| variable)
        .chain(pass.samplers.iter().map(|(variable, _)| variable));
    for variable in
        named.filter(|variable| !variables.contains(variable) && !is_optional_input(variable))
    {
        let message = format!("{} has no variable `{variable}`", pass.shader.0);
        faults.push(Diagnostic::at(&variable.span, message).help(suggestion(
            variable,
            variables,
            "remove this input",
        )));
    }
    let mut binder = Binder {
        step,
        pass,
        above,
        plan,
        resources,
    };
    let mut bound = vec![Bound::Uniform; bindings.len()];
    // What a compute pass writes comes first, since `previous` can mean it.
    let is_storage =
        |index: &usize| matches!(bindings[*index].kind, BindingKind::StorageTexture { .. });
    let (mut stored, others): (Vec<usize>, Vec<usize>) = (0..bindings.len()).partition(is_storage);
    stored.sort_by_key(|&index| {
        (
            bindings[index].name != OUTPUT_VARIABLE,
            &bindings[index].name,
        )
    });
    for index in stored.into_iter().chain(others) {
        match binder.bind(&bindings[index], faults) {
            Ok(resource) => bound[index] = resource,
            Err(fault) => faults.extend(fault),
        }
    }
    faults.extend(check_buffer_aliasing(bindings, &bound).err());
    if matches!(shader.stages, Stages::Compute { .. })
        && pass.threads.is_none()
        && step.outputs.is_empty()
        && faults.is_empty()
    {
        faults.push(
            Diagnostic::at(
                &pass.name.span,
                format!(
                    "compute pass `{}` does not say how many threads to run",
                    pass.name
                ),
            )
            .help(
                "add `threads: 4096`; only a pass that writes a storage texture can leave it out",
            ),
        );
    }
    step.bound = bound;
}

/// `Err(None)` is a failure that has been reported elsewhere.
type Outcome<T> = Result<T, Option<Diagnostic>>;

struct Binder<'a> {
    step: &'a mut Step,
    pass: &'a Pass,
    above: Source,
    plan: &'a mut Plan,
    resources: &'a Resources,
}

impl Binder<'_> {
    fn bind(&mut self, binding: &Binding, faults: &mut Vec<Diagnostic>) -> Outcome<Bound> {
        let name = self.source_name(&binding.name, binding);
        match &binding.kind {
            BindingKind::Uniform(block) => {
                if block
                    .fields
                    .iter()
                    .any(|(_, field)| matches!(field, FieldSource::Supplied(supplied) if supplied.needs_mesh()))
                {
                    let named =
                        lookup(&self.pass.inputs, &binding.name).or(self.pass.mesh.as_ref()).ok_or_else(|| {
                            Diagnostic::at(
                                &self.pass.name.span,
                                format!("pass `{}` uses `mesh`, but has none", self.pass.name),
                            )
                            .help(r#"give it a `mesh` to draw, or inputs: { "mesh": "name" }"#)
                        })?;
                    self.step.bounds_of = outputs::mesh(named, self.resources, faults);
                }
                Ok(Bound::Uniform)
            }
            BindingKind::Texture { texel, shape } => {
                let read = self.read(&name, binding)?;
                [read.first, read.later]
                    .into_iter()
                    .try_for_each(|source| self.check_readable(source, *texel, *shape, binding))?;
                Ok(Bound::Texture(read))
            }
            BindingKind::Sampler { .. } => {
                let texture = binding
                    .name
                    .strip_suffix(SAMPLER_SUFFIX)
                    .filter(|_| lookup(&self.pass.inputs, &binding.name).is_none());
                let own = texture
                    .and_then(|texture| lookup(&self.pass.samplers, texture))
                    .copied();
                let name = texture.map_or(name, |texture| self.source_name(texture, binding));
                Ok(Bound::Sampler(
                    self.read(&name, binding).unwrap_or_default(),
                    own,
                ))
            }
            BindingKind::StorageTexture { format, .. } => {
                self.storage_target(&name, *format, binding)
            }
            BindingKind::Buffer {
                writable,
                fixed,
                stride,
            } => self.buffer(&name, binding, *writable, [*fixed, *stride].map(u64::from)),
        }
    }

    fn source_name(&self, variable: &str, binding: &Binding) -> Name {
        lookup(&self.pass.inputs, variable)
            .cloned()
            .unwrap_or_else(|| binding.span.wrap(variable.to_owned()))
    }

    fn fault(&self, binding: &Binding, message: String, help: String) -> Option<Diagnostic> {
        Some(
            Diagnostic::at(&binding.span, message)
                .help(help)
                .note(&self.pass.name.span, "in this pass"),
        )
    }

    fn unknown(
        &self,
        name: &Name,
        binding: &Binding,
        what: &str,
        wanted: fn(Resource) -> bool,
    ) -> Option<Diagnostic> {
        let resource = self.resources.get(name);
        if resource == Some(Resource::Unloaded)
            || (resource.is_none() && name.value != binding.name)
        {
            return None;
        }
        // A misspelt key in `inputs` has been reported, with this variable as its mend.
        if self.pass.inputs.iter().any(|(key, _)| {
            !self.step.shader.interface.variables.contains(key)
                && closest(key, [&binding.name]).is_some()
        }) {
            return None;
        }
        let names = self
            .resources
            .names(wanted)
            .into_iter()
            .chain(wanted(Resource::Image(Source::Zeros)).then_some(PREVIOUS));
        let otherwise = format!(
            r#"declare it, or bind it in the pass: inputs: {{ "{}": "name" }}"#,
            binding.name
        );
        self.fault(
            binding,
            format!("there is no {what} called `{name}`"),
            suggestion(name, names, &otherwise),
        )
    }

    fn read(&self, name: &Name, binding: &Binding) -> Outcome<Read> {
        let first = match self.resources.get(name) {
            Some(Resource::Image(source)) => source,
            _ if name.value == PREVIOUS => self.above,
            // As on Shadertoy, a channel may be left empty.
            None if is_optional_input(name) => Source::Zeros,
            _ => {
                return Err(
                    self.unknown(name, binding, "texture, target or pair", |resource| {
                        matches!(resource, Resource::Image(_))
                    }),
                );
            }
        };
        let follows_runs = self.pass.runs() > 1
            && (name.value == PREVIOUS
                || binding.name.trim_end_matches(SAMPLER_SUFFIX) == PREVIOUS);
        let own_output = self
            .step
            .outputs
            .first()
            .map(|&output| Source::Target(output));
        Ok(Read {
            first,
            later: own_output.filter(|_| follows_runs).unwrap_or(first),
        })
    }

    fn check_readable(
        &self,
        source: Source,
        texel: TexelKind,
        shape: TextureShape,
        binding: &Binding,
    ) -> Outcome<()> {
        let name = self.plan.source_name(source);
        let (holds, has_shape) = match source {
            Source::Zeros if shape != TextureShape::Volume => return Ok(()),
            Source::Zeros => (TexelKind::Float, TextureShape::Flat),
            Source::Texture(index) => (TexelKind::Float, self.plan.textures[index].spec.shape),
            Source::Target(index) => {
                let spec = self.plan.targets[index].spec;
                if !spec.pair && self.step.written_targets().any(|written| written == index) {
                    let help = match spec.format.is_depth() {
                        true => "a depth target cannot be in `ping_pong`: copy it in a pass above, and read the copy"
                            .to_owned(),
                        false => format!(r#"make it a pair: ping_pong: {{ "{name}": () }}"#),
                    };
                    return Err(Some(
                        Diagnostic::at(
                            &self.pass.name.span,
                            format!(
                                "pass `{}` reads and writes the target `{name}`",
                                self.pass.name
                            ),
                        )
                        .note(&binding.span, "read through this variable")
                        .help(help),
                    ));
                }
                (TexelKind::of(spec.format), TextureShape::cube_if(spec.cube))
            }
        };
        if has_shape == shape
            && (holds == texel || (holds, texel) == (TexelKind::Depth, TexelKind::Float))
        {
            return Ok(());
        }
        let shape = ["2d", "cube", "3d"][has_shape as usize];
        let fitting = match holds {
            TexelKind::Float => format!("texture_{shape}<f32>"),
            TexelKind::Unsigned => format!("texture_{shape}<u32>"),
            TexelKind::Depth => format!("texture_depth_{shape}"),
        };
        Err(self.fault(
            binding,
            format!("the type of `{}` does not fit `{name}`", binding.name),
            format!("declare it as {fitting}"),
        ))
    }

    fn storage_target(
        &mut self,
        name: &Name,
        format: naga::StorageFormat,
        binding: &Binding,
    ) -> Outcome<Bound> {
        if !matches!(self.step.shader.stages, Stages::Compute { .. }) {
            return Err(self.fault(
                binding,
                "only a compute pass can use a storage texture".into(),
                "return the value, or use a storage buffer".into(),
            ));
        }
        let name = output_names(self.pass, Some(&self.step.shader))
            .first()
            .filter(|_| name.value == OUTPUT_VARIABLE)
            .unwrap_or(name);
        if self.resources.get(name).is_none() {
            return Err(self.unknown(name, binding, "target or pair", |resource| {
                matches!(resource, Resource::Image(Source::Target(_)))
            }));
        }
        let index = outputs::writable(name, false, self.plan, self.resources)?;
        let spec = self.plan.targets[index].spec;
        if !spec.format.is_storable()
            || spec.cube
            || spec.samples > 1
            || self.step.outputs.contains(&index)
        {
            let help = "write a flat target of format Rgba16Float, Rgba8Unorm or 32 bits a channel, with one sample, through one variable";
            return Err(self.fault(
                binding,
                format!("a compute pass cannot write `{name}`"),
                help.into(),
            ));
        }
        if format!("{format:?}") != format!("{:?}", spec.format) {
            let help = format!(
                "declare it as texture_storage_2d<{}, write>",
                format!("{:?}", spec.format).to_lowercase()
            );
            return Err(self.fault(
                binding,
                format!("`{name}` is {:?}, not {format:?}", spec.format),
                help,
            ));
        }
        self.step.outputs.push(index);
        Ok(Bound::StorageTarget(index))
    }

    fn buffer(
        &mut self,
        name: &Name,
        binding: &Binding,
        writable: bool,
        [fixed, stride]: [u64; 2],
    ) -> Outcome<Bound> {
        let owner = binding
            .name
            .strip_suffix(INDICES_SUFFIX)
            .and_then(|owner| self.resources.get(&self.source_name(owner, binding)));
        let index = match (self.resources.get(name), owner) {
            (Some(Resource::Buffer(index)), _) => index,
            (Some(Resource::Mesh(_)), _) | (None, Some(Resource::Mesh(_))) if writable => {
                return Err(self.fault(
                    binding,
                    "a mesh cannot be written".into(),
                    "declare it as var<storage, read>".into(),
                ));
            }
            (Some(Resource::Mesh(index)), _) => return Ok(Bound::MeshVertices(index)),
            (None, Some(Resource::Mesh(index))) => return Ok(Bound::MeshIndices(index)),
            (None, Some(Resource::Unloaded)) => return Err(None),
            _ => {
                return Err(self.unknown(name, binding, "buffer", |resource| {
                    matches!(resource, Resource::Buffer(_))
                }));
            }
        };
        if writable && binding.in_vertex {
            return Err(self.fault(
                binding,
                "a vertex stage cannot use a writable buffer".into(),
                "declare it as var<storage, read>".into(),
            ));
        }
        let bytes = match self.plan.description.buffers[index].1 {
            BufferSize::Count(count) => fixed + stride * u64::from(count),
            BufferSize::Bytes(bytes) => u64::from(bytes),
        };
        if !(fixed + stride..=MAX_BUFFER_BYTES).contains(&bytes) {
            let message = format!(
                "`{name}` would take {bytes} bytes, where this type needs {} and the limit is 128 MiB",
                fixed + stride
            );
            return Err(self.fault(
                binding,
                message,
                "change the buffer's `count` or `bytes`".into(),
            ));
        }
        let size = &mut self.plan.buffers[index].1;
        *size = bytes.next_multiple_of(4).max(*size);
        Ok(Bound::Buffer(index))
    }
}

/// wgpu refuses a buffer that one pass sees both as read-only and as writable.
fn check_buffer_aliasing(bindings: &[Binding], bound: &[Bound]) -> Result<(), Diagnostic> {
    for (index, binding) in bindings.iter().enumerate() {
        let is_written = matches!(binding.kind, BindingKind::Buffer { writable: true, .. })
            && matches!(bound[index], Bound::Buffer(_));
        if let Some(other) = (0..bound.len())
            .find(|&other| is_written && other != index && bound[other] == bound[index])
        {
            return Err(Diagnostic::at(
                &binding.span,
                "a buffer that is written can have only one variable",
            )
            .note(&bindings[other].span, "bound to the same buffer")
            .help("read and write it through one `var<storage, read_write>`"));
        }
    }
    Ok(())
}
