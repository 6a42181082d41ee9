//! Questions about a finished plan: what a pass reads and writes, and the memory that it all takes.

use std::collections::HashSet;
use std::fmt::Write;

use super::{Bound, Plan, PlannedTarget, Read, Source, Step};
use crate::asset::Pixels;
use crate::files::Diagnostic;
use crate::preset::{Name, Size};
use crate::shader::{BindingKind, Stages};

const MAX_MEMORY_BYTES: u64 = 4 << 30;

pub(crate) fn human_bytes(bytes: u64) -> String {
    match bytes {
        0..1024 => format!("{bytes} B"),
        1024..1_048_576 => format!("{:.1} KiB", bytes as f64 / 1024.0),
        _ => format!("{:.1} MiB", bytes as f64 / 1_048_576.0),
    }
}

fn image_bytes([width, height]: Size, texel_bytes: u64, cube: bool, mipmaps: bool) -> u64 {
    let bytes = u64::from(width) * u64::from(height) * texel_bytes * if cube { 6 } else { 1 };
    if mipmaps { bytes * 4 / 3 } else { bytes }
}

impl PlannedTarget {
    fn bytes(&self, picture: Size) -> u64 {
        let spec = self.spec;
        let copies = 1
            + u64::from(spec.pair)
            + if spec.samples > 1 {
                u64::from(spec.samples)
            } else {
                0
            };
        copies
            * image_bytes(
                spec.size.resolve(picture),
                spec.format.bytes_per_texel(),
                spec.cube,
                spec.mipmaps,
            )
    }
}

impl Plan {
    /// Each resource, a description of it, and its bytes.
    fn memory(&self, picture: Size) -> Vec<(&Name, String, u64)> {
        let flag = |on: bool, word: &str| {
            if on {
                format!(", {word}")
            } else {
                String::new()
            }
        };
        let targets = self.targets.iter().map(|target| {
            let (spec, [width, height]) = (target.spec, target.spec.size.resolve(picture));
            let kind = if spec.pair { "pair" } else { "target" };
            let extras = [
                flag(spec.cube, "cube"),
                flag(spec.mipmaps, "mipmaps"),
                flag(spec.samples > 1, "multisampled"),
                flag(!target.written, "never written"),
            ];
            (
                &target.name,
                format!(
                    "{kind} {width}x{height} {:?}{}",
                    spec.format,
                    extras.concat()
                ),
                target.bytes(picture),
            )
        });
        let textures = self.textures.iter().map(|texture| {
            let (image, mipmaps) = (&texture.image, texture.spec.mipmaps);
            let texel_bytes = if matches!(image.pixels, Pixels::Bytes(_)) {
                4
            } else {
                16
            };
            let what = format!(
                "texture {}x{}{}{}",
                image.size[0],
                image.size[1],
                flag(image.cube, "cube"),
                flag(mipmaps, "mipmaps")
            );
            (
                &texture.name,
                what,
                image_bytes(image.size, texel_bytes, image.cube, mipmaps),
            )
        });
        let meshes = self.meshes.iter().map(|(name, mesh)| {
            (
                name,
                format!("mesh of {} triangles", mesh.indices.len() / 3),
                mesh.bytes(),
            )
        });
        let buffers = self
            .buffers
            .iter()
            .map(|(name, bytes)| (name, "buffer".to_owned(), *bytes));
        targets
            .chain(textures)
            .chain(meshes)
            .chain(buffers)
            .collect()
    }

    pub fn memory_bytes(&self, picture: Size) -> u64 {
        self.memory(picture).iter().map(|(.., bytes)| bytes).sum()
    }

    pub fn check_memory(&self, picture: Size) -> Result<(), Diagnostic> {
        let total = self.memory_bytes(picture);
        match self
            .memory(picture)
            .into_iter()
            .max_by_key(|(.., bytes)| *bytes)
            .filter(|_| total > MAX_MEMORY_BYTES)
        {
            Some((name, _, bytes)) => {
                let message = format!(
                    "this pipeline needs {} of GPU memory, over the limit of {}",
                    human_bytes(total),
                    human_bytes(MAX_MEMORY_BYTES)
                );
                Err(Diagnostic::at(&name.span, message).help(format!(
                    "`{name}` is the largest, at {}: use a smaller size or format",
                    human_bytes(bytes)
                )))
            }
            None => Ok(()),
        }
    }

    /// The names of what a step reads, and of what it writes.
    pub fn reads_and_writes(&self, step: &Step) -> (Vec<&str>, Vec<&str>) {
        let mut reads: Vec<&str> = step
            .sources()
            .map(|source| self.source_name(source))
            .collect();
        let mut writes: Vec<&str> = step
            .written_targets()
            .map(|target| self.source_name(Source::Target(target)))
            .collect();
        reads.extend(step.mesh.map(|mesh| self.meshes[mesh].0.as_str()));
        for (bound, binding) in step.bound.iter().zip(&step.shader.interface.bindings) {
            match (bound, &binding.kind) {
                (Bound::Buffer(buffer), BindingKind::Buffer { writable: true, .. }) => {
                    writes.push(&self.buffers[*buffer].0)
                }
                (Bound::Buffer(buffer), _) => reads.push(&self.buffers[*buffer].0),
                (Bound::MeshVertices(mesh) | Bound::MeshIndices(mesh), _) => {
                    reads.push(&self.meshes[*mesh].0)
                }
                _ => {}
            }
        }
        let mut seen = HashSet::new();
        reads.retain(|name| seen.insert(*name));
        (reads, writes)
    }

    /// Whether a frame can depend on earlier ones, other than through passes that run once.
    pub fn remembers(&self) -> bool {
        let every_frame = || self.steps.iter().filter(|step| !self.pass(step).once);
        // Targets that hold something from the last frame, until a pass clears them in this one.
        let mut stale: HashSet<usize> = every_frame().flat_map(Step::written_targets).collect();
        every_frame().any(|step| {
            let pass = self.pass(step);
            let writes_memory = step.shader.interface.bindings.iter().any(|binding| {
                matches!(binding.kind, BindingKind::Buffer { writable: true, .. } | BindingKind::StorageTexture { .. })
            });
            let is_stale = |bound: &Bound| matches!(bound, Bound::Texture(Read { first: Source::Target(target), .. }) if stale.contains(target));
            let kept = step.outputs.iter().filter(|_| pass.clear.is_none()).chain(step.depth.iter().filter(|_| !pass.clear_depth));
            let remembers = pass.rate.is_some() || writes_memory || step.bound.iter().any(is_stale) || kept.into_iter().any(|target| stale.contains(target));
            step.written_targets().for_each(|target| _ = stale.remove(&target));
            remembers
        })
    }

    /// Such as `compute, 6 runs`. Empty for a plain full-screen pass.
    pub fn manner(&self, step: &Step) -> String {
        let pass = self.pass(step);
        let parts = [
            matches!(step.shader.stages, Stages::Compute { .. }).then(|| "compute".to_owned()),
            pass.vertices.map(|count| format!("{count} vertices")),
            (pass.instances > 1).then(|| format!("{} instances", pass.instances)),
            (pass.runs() > 1).then(|| format!("{} runs", pass.runs())),
            pass.rate.map(|rate| format!("{rate} steps a second")),
            pass.once.then(|| "once".to_owned()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// The text of `glisten plan`.
    pub fn report(&self, picture: Size) -> String {
        let memory = self.memory(picture);
        let names = self
            .description
            .passes
            .iter()
            .map(|pass| &pass.name)
            .chain(memory.iter().map(|row| row.0));
        let width = names.map(|name| name.chars().count()).max().unwrap_or(0);
        let mut out = format!(
            "picture {}x{}, showing {}\n\npasses\n",
            picture[0],
            picture[1],
            self.source_name(self.display)
        );
        let mut steps = self.steps.iter().peekable();
        for (index, pass) in self.description.passes.iter().enumerate() {
            let line =
                steps
                    .next_if(|step| step.index == index)
                    .map_or("disabled".to_owned(), |step| {
                        let (reads, writes) = self.reads_and_writes(step);
                        let reads = if reads.is_empty() {
                            String::new()
                        } else {
                            format!("reads {}; ", reads.join(", "))
                        };
                        let manner = Some(self.manner(step))
                            .filter(|manner| !manner.is_empty())
                            .map(|manner| format!(" ({manner})"));
                        format!(
                            "{reads}writes {}{}",
                            writes.join(", "),
                            manner.unwrap_or_default()
                        )
                    });
            writeln!(
                out,
                "  {:>2}  {:width$}  {line}",
                index + 1,
                pass.name.value
            )
            .ok();
        }
        out += "\nmemory\n";
        for (name, what, bytes) in &memory {
            writeln!(
                out,
                "      {:width$}  {:>10}  {what}",
                name.value,
                human_bytes(*bytes)
            )
            .ok();
        }
        out + &format!(
            "      {:width$}  {:>10}\n",
            "total",
            human_bytes(self.memory_bytes(picture))
        )
    }
}
