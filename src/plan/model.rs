//! The plan itself. Names have become handles, and every check has passed.

use std::hash::{DefaultHasher, Hasher};
use std::ops::Index;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{BufferId, Handle, MeshId, Resource, ResourceId, Resources, TargetId, TextureId};
use crate::files::{Diagnostic, suggestion};
use crate::preset::{Description, Name, Owner, Pass, Sampling, Size};
use crate::shader::{Binding, Components, Shader};

/// The picture's size when neither the file nor the command line gives one.
pub(crate) const DEFAULT_SIZE: Size = [960, 540];

#[derive(Debug, Default)]
pub(crate) struct Plan {
    pub description: Arc<Description>,
    pub resources: Resources,
    /// One for each pass of the description, active or not.
    pub controls: Vec<PassControls>,
    /// The passes that run, in order.
    pub active: Vec<ActivePass>,
    pub display: ImageId,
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

impl Setting {
    pub fn value_on_run(&self, run: u32) -> Components {
        if self.sweep.is_empty() {
            return self.value;
        }
        self.sweep[run as usize % self.sweep.len()]
    }
}

/// Something that a texture variable can read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum ImageId {
    #[default]
    Zeros,
    Texture(TextureId),
    Target(TargetId),
}

impl ImageId {
    pub fn resource(self) -> Option<ResourceId> {
        match self {
            ImageId::Zeros => None,
            ImageId::Texture(texture) => Some(texture.into()),
            ImageId::Target(target) => Some(target.into()),
        }
    }
}

impl Handle {
    pub(super) fn as_image(self) -> Option<ImageId> {
        match self {
            Handle::Target(target) => Some(ImageId::Target(target)),
            Handle::Texture(texture) => Some(ImageId::Texture(texture)),
            Handle::Mesh(_) | Handle::Buffer(_) | Handle::Absent => None,
        }
    }
}

/// `previous` is the pass above on the first run, and the pass's own output on later ones.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Reading {
    pub first: ImageId,
    pub later: ImageId,
}

impl Reading {
    pub fn both(self) -> [ImageId; 2] {
        [self.first, self.later]
    }
}

/// What one of a shader's bindings is bound to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bound {
    Uniform,
    Texture(Reading),
    /// It has the filter and wrap of that image, unless the pass gives its own.
    Sampler(Reading, Option<Sampling>),
    StorageTarget(TargetId),
    Buffer(BufferId),
    MeshVertices(MeshId),
    MeshIndices(MeshId),
}

/// One of a plan's active passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct PassId(pub(super) usize);

impl PassId {
    /// How many active passes come before it.
    pub fn order(self) -> usize {
        self.0
    }
}

/// A pass that is switched on and has a shader.
#[derive(Clone, Debug)]
pub(crate) struct ActivePass {
    pub id: PassId,
    /// Its place among all the description's passes, and so in the plan's `controls`.
    pub position: usize,
    pub spec: Pass,
    pub shader: Arc<Shader>,
    /// One for each of the shader's bindings.
    pub bound: Vec<Bound>,
    /// The targets that it draws into or stores to.
    pub outputs: Vec<TargetId>,
    pub depth: Option<TargetId>,
    /// The mesh that it draws.
    pub mesh: Option<MeshId>,
    /// The mesh whose bounds it sees.
    pub bounds_of: Option<MeshId>,
}

impl ActivePass {
    pub fn name(&self) -> &Name {
        &self.spec.name
    }

    /// Tells this code with these values from any other.
    pub fn signature(&self, settings: &[Setting]) -> u64 {
        let mut hasher = DefaultHasher::new();
        hasher.write_u64(self.shader.fingerprint);
        for (param, setting) in self.shader.interface.params.iter().zip(settings) {
            for value in setting.sweep.iter().chain([&setting.value]) {
                for word in param.words(*value) {
                    hasher.write_u32(word);
                }
            }
        }
        hasher.finish()
    }

    pub fn bindings(&self) -> impl Iterator<Item = (&Binding, Bound)> {
        self.shader
            .interface
            .bindings
            .iter()
            .zip(self.bound.iter().copied())
    }

    pub fn written_targets(&self) -> impl Iterator<Item = TargetId> {
        self.outputs.iter().copied().chain(self.depth)
    }

    /// The target that stands for the pass, as in its thumbnail.
    pub fn main_target(&self) -> Option<TargetId> {
        self.written_targets().next()
    }

    pub fn readings(&self) -> impl Iterator<Item = Reading> {
        self.bound.iter().filter_map(|bound| match bound {
            Bound::Texture(reading) => Some(*reading),
            _ => None,
        })
    }

    /// What it reads on its first run, and on later ones where it has them.
    pub fn images_read(&self) -> impl Iterator<Item = ImageId> {
        self.readings().flat_map(Reading::both)
    }
}

impl Index<PassId> for Plan {
    type Output = ActivePass;

    fn index(&self, pass: PassId) -> &ActivePass {
        &self.active[pass.0]
    }
}

impl Plan {
    pub fn active_pass(&self, name: &str) -> Option<&ActivePass> {
        self.active.iter().find(|pass| pass.name().value == name)
    }

    pub fn settings(&self, pass: &ActivePass) -> &[Setting] {
        &self.controls[pass.position].settings
    }

    pub fn size(&self) -> Size {
        self.description.size.unwrap_or(DEFAULT_SIZE)
    }

    /// The target, pair or texture of this name, else the output of the pass of this name.
    pub fn image(&self, name: &str) -> Option<ImageId> {
        if let Some(image) = self.resources.find(name).and_then(Handle::as_image) {
            return Some(image);
        }
        self.active_pass(name)?.main_target().map(ImageId::Target)
    }

    pub fn require_image(&self, name: &str) -> Result<ImageId, Diagnostic> {
        self.image(name).ok_or_else(|| {
            Diagnostic::new(format!(
                "there is no target, pair or texture called `{name}`"
            ))
            .help(suggestion(name, self.image_names(), ""))
        })
    }

    pub fn image_names(&self) -> impl Iterator<Item = &str> {
        self.resources
            .iter()
            .filter(|(_, resource)| matches!(resource, Resource::Target(_) | Resource::Texture(_)))
            .map(|(_, resource)| resource.name().as_str())
    }

    pub fn image_name(&self, image: ImageId) -> &str {
        match image.resource() {
            Some(resource) => self.resources.name(resource),
            None => "zeros",
        }
    }

    pub fn sampling(&self, image: ImageId) -> Sampling {
        match image {
            ImageId::Zeros => Sampling::default(),
            ImageId::Texture(texture) => self.resources[texture].spec.sampling,
            ImageId::Target(target) => self.resources[target].spec.sampling,
        }
    }
}
