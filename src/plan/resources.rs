//! The one table of everything that a pass can read or write, and typed handles into it.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::asset::{Image, MeshData};
use crate::preset::{Name, Target, Texture};

#[derive(Clone, Debug)]
pub(crate) enum Resource {
    Target(PlannedTarget),
    Texture(PlannedTexture),
    Mesh(PlannedMesh),
    Buffer(PlannedBuffer),
    /// Declared but not there, as when its file failed to load. No pass is bound to it.
    Absent(Name),
}

/// A plain target or a pair.
#[derive(Clone, Debug)]
pub(crate) struct PlannedTarget {
    pub name: Name,
    pub spec: Target,
    /// Some active pass writes it; otherwise it reads as zeros.
    pub written: bool,
    /// A compute pass writes it.
    pub storage: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedTexture {
    pub name: Name,
    pub spec: Texture,
    pub image: Arc<Image>,
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedMesh {
    pub name: Name,
    pub data: Arc<MeshData>,
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedBuffer {
    pub name: Name,
    /// Zero while no active pass uses it.
    pub bytes: u64,
}

impl Resource {
    pub fn name(&self) -> &Name {
        match self {
            Resource::Target(target) => &target.name,
            Resource::Texture(texture) => &texture.name,
            Resource::Mesh(mesh) => &mesh.name,
            Resource::Buffer(buffer) => &buffer.name,
            Resource::Absent(name) => name,
        }
    }
}

/// A row of the table, of any kind. The renderer's table has the same rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct ResourceId(usize);

impl ResourceId {
    pub fn of_row(row: usize) -> ResourceId {
        ResourceId(row)
    }

    pub fn row(self) -> usize {
        self.0
    }
}

/// Declares a handle that only the table can make, and only for a row of the right kind.
macro_rules! typed_handle {
    ($handle:ident, $kind:ident, $planned:ty) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub(crate) struct $handle(ResourceId);

        impl From<$handle> for ResourceId {
            fn from(handle: $handle) -> ResourceId {
                handle.0
            }
        }

        impl Index<$handle> for Resources {
            type Output = $planned;

            fn index(&self, handle: $handle) -> &$planned {
                match &self.rows[handle.0.row()] {
                    Resource::$kind(planned) => planned,
                    _ => unreachable!("a handle was used with another plan's table"),
                }
            }
        }

        impl IndexMut<$handle> for Resources {
            fn index_mut(&mut self, handle: $handle) -> &mut $planned {
                match &mut self.rows[handle.0.row()] {
                    Resource::$kind(planned) => planned,
                    _ => unreachable!("a handle was used with another plan's table"),
                }
            }
        }
    };
}

typed_handle!(TargetId, Target, PlannedTarget);
typed_handle!(TextureId, Texture, PlannedTexture);
typed_handle!(MeshId, Mesh, PlannedMesh);
typed_handle!(BufferId, Buffer, PlannedBuffer);

/// What a name turns out to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Handle {
    Target(TargetId),
    Texture(TextureId),
    Mesh(MeshId),
    Buffer(BufferId),
    Absent,
}

#[derive(Debug, Default)]
pub(crate) struct Resources {
    rows: Vec<Resource>,
    by_name: BTreeMap<String, Handle>,
}

impl Resources {
    pub(super) fn add(&mut self, resource: Resource) {
        let id = ResourceId(self.rows.len());
        let handle = match resource {
            Resource::Target(_) => Handle::Target(TargetId(id)),
            Resource::Texture(_) => Handle::Texture(TextureId(id)),
            Resource::Mesh(_) => Handle::Mesh(MeshId(id)),
            Resource::Buffer(_) => Handle::Buffer(BufferId(id)),
            Resource::Absent(_) => Handle::Absent,
        };
        self.by_name.insert(resource.name().value.clone(), handle);
        self.rows.push(resource);
    }

    pub fn find(&self, name: &str) -> Option<Handle> {
        self.by_name.get(name).copied()
    }

    pub fn name(&self, id: impl Into<ResourceId>) -> &Name {
        self.rows[id.into().row()].name()
    }

    /// In alphabetical order.
    pub(super) fn names(&self, is_wanted: impl Fn(Handle) -> bool) -> Vec<&str> {
        self.by_name
            .iter()
            .filter(|(_, handle)| is_wanted(**handle))
            .map(|(name, _)| name.as_str())
            .collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = (ResourceId, &Resource)> {
        (0..).map(ResourceId).zip(&self.rows)
    }

    pub fn targets(&self) -> impl Iterator<Item = &PlannedTarget> {
        self.rows.iter().filter_map(|resource| match resource {
            Resource::Target(target) => Some(target),
            _ => None,
        })
    }
}
