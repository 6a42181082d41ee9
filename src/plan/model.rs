//! The plan itself. Names have become indices, and every check has passed.

use std::hash::{DefaultHasher, Hasher};
use std::sync::Arc;

use crate::asset::{Image, MeshData};
use crate::files::{Diagnostic, suggestion};
use crate::preset::{Description, Name, Owner, Pass, Sampling, Size, Target, Texture};
use crate::shader::{Components, Shader};

/// The picture's size when neither the file nor the command line gives one.
pub(crate) const DEFAULT_SIZE: Size = [960, 540];

#[derive(Debug, Default)]
pub(crate) struct Plan {
    pub description: Arc<Description>,
    pub targets: Vec<PlannedTarget>,
    pub textures: Vec<PlannedTexture>,
    pub meshes: Vec<(Name, Arc<MeshData>)>,
    /// With their sizes in bytes.
    pub buffers: Vec<(Name, u64)>,
    /// One for each pass of the description, running or not.
    pub controls: Vec<PassControls>,
    /// The passes that run, in order.
    pub steps: Vec<Step>,
    pub display: Source,
}

#[derive(Debug)]
pub(crate) struct PlannedTarget {
    pub name: Name,
    pub spec: Target,
    /// Some running pass writes it; otherwise it reads as zeros.
    pub written: bool,
    /// A compute pass writes it.
    pub storage: bool,
}

#[derive(Debug)]
pub(crate) struct PlannedTexture {
    pub name: Name,
    pub spec: Texture,
    pub image: Arc<Image>,
}

#[derive(Debug, Default)]
pub(crate) struct PassControls {
    /// `None` when the shader has never compiled.
    pub shader: Option<Arc<Shader>>,
    /// One for each of the shader's parameters.
    pub settings: Vec<Setting>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Setting {
    pub owner: Owner,
    pub value: Components,
    /// When not empty, a value for each run in turn.
    pub sweep: Vec<Components>,
}

/// Something that a texture variable can read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    #[default]
    Zeros,
    Texture(usize),
    Target(usize),
}

/// `previous` is the pass above on the first run, and the pass's own output on later ones.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Read {
    pub first: Source,
    pub later: Source,
}

impl Read {
    pub fn on_run(self, run: u32) -> Source {
        if run == 0 { self.first } else { self.later }
    }
}

/// What one of a shader's bindings is bound to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bound {
    Uniform,
    Texture(Read),
    /// It has the filter and wrap of that source, unless the pass gives its own.
    Sampler(Read, Option<Sampling>),
    StorageTarget(usize),
    Buffer(usize),
    MeshVertices(usize),
    MeshIndices(usize),
}

#[derive(Debug)]
pub(crate) struct Step {
    /// Into the description's passes, and into `controls`.
    pub index: usize,
    pub shader: Arc<Shader>,
    /// One for each of the shader's bindings.
    pub bound: Vec<Bound>,
    /// The targets that it draws into or stores to.
    pub outputs: Vec<usize>,
    pub depth: Option<usize>,
    /// The mesh that it draws, and the one whose bounds it sees.
    pub mesh: Option<usize>,
    pub bounds_of: Option<usize>,
}

impl Step {
    /// Tells this code with these values from any other.
    pub fn signature(&self, settings: &[Setting]) -> u64 {
        let mut hasher = DefaultHasher::new();
        hasher.write_u64(self.shader.fingerprint);
        for (param, setting) in self.shader.interface.params.iter().zip(settings) {
            setting
                .sweep
                .iter()
                .chain([&setting.value])
                .flat_map(|value| param.words(*value))
                .for_each(|word| hasher.write_u32(word));
        }
        hasher.finish()
    }

    pub fn written_targets(&self) -> impl Iterator<Item = usize> {
        self.outputs.iter().copied().chain(self.depth)
    }

    /// What it reads on its first run, and on later ones where it has them.
    pub fn sources(&self) -> impl Iterator<Item = Source> {
        let reads = self.bound.iter().filter_map(|bound| {
            if let Bound::Texture(read) = bound {
                Some(read)
            } else {
                None
            }
        });
        reads.flat_map(|read| [read.first, read.later])
    }
}

impl Plan {
    pub fn pass(&self, step: &Step) -> &Pass {
        &self.description.passes[step.index]
    }

    pub fn step(&self, pass: &str) -> Option<&Step> {
        self.steps
            .iter()
            .find(|step| self.pass(step).name.value == pass)
    }

    pub fn size(&self) -> Size {
        self.description.size.unwrap_or(DEFAULT_SIZE)
    }

    /// The target, pair or texture of this name, else the output of the pass of this name.
    pub fn source(&self, name: &str) -> Option<Source> {
        let target = self
            .targets
            .iter()
            .position(|target| target.name.value == name)
            .map(Source::Target);
        let texture = || {
            self.textures
                .iter()
                .position(|texture| texture.name.value == name)
                .map(Source::Texture)
        };
        target.or_else(texture).or_else(|| {
            self.step(name)?
                .written_targets()
                .next()
                .map(Source::Target)
        })
    }

    pub fn require_source(&self, name: &str) -> Result<Source, Diagnostic> {
        let unknown = || {
            Diagnostic::new(format!(
                "there is no target, pair or texture called `{name}`"
            ))
            .help(suggestion(name, self.source_names(), ""))
        };
        self.source(name).ok_or_else(unknown)
    }

    pub fn source_names(&self) -> impl Iterator<Item = &str> {
        let targets = self.targets.iter().map(|target| target.name.as_str());
        targets.chain(self.textures.iter().map(|texture| texture.name.as_str()))
    }

    pub fn source_name(&self, source: Source) -> &str {
        match source {
            Source::Zeros => "zeros",
            Source::Texture(index) => &self.textures[index].name,
            Source::Target(index) => &self.targets[index].name,
        }
    }

    pub fn sampling(&self, source: Source) -> Sampling {
        match source {
            Source::Zeros => Sampling::default(),
            Source::Texture(index) => self.textures[index].spec.sampling,
            Source::Target(index) => self.targets[index].spec.sampling,
        }
    }
}
