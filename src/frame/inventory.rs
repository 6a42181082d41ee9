//! Decides what becomes of targets and buffers when the plan or the size changes.
//!
//! They are matched by name, so their contents outlive a plan.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Capabilities, ImageSpec};
use crate::plan::{Plan, PlannedBuffer, PlannedTarget, Resource, ResourceId};
use crate::preset::Size;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TargetSpec {
    /// Of each side.
    pub image: ImageSpec,
    pub pair: bool,
    /// Drawn into in place of a side, and then resolved to it.
    pub multisampled: Option<ImageSpec>,
}

impl TargetSpec {
    pub(super) fn of(target: &PlannedTarget, picture: Size, capabilities: &Capabilities) -> Self {
        let spec = target.spec;
        let image = ImageSpec {
            size: spec
                .size
                .resolve(picture)
                .map(|side| side.min(capabilities.max_side)),
            format: spec.format,
            cube: spec.cube,
            mipmaps: spec.mipmaps,
            samples: 1,
            storage: target.storage,
        };
        let multisampled = ImageSpec {
            samples: spec.samples,
            mipmaps: false,
            ..image
        };
        TargetSpec {
            image,
            pair: spec.pair,
            multisampled: (spec.samples > 1).then_some(multisampled),
        }
    }
}

/// How one row of the new table of resources is filled. `Keep` and `fill_from` name rows of the old.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Provision {
    Keep(ResourceId),
    /// The old contents are resampled.
    NewTarget {
        label: String,
        spec: TargetSpec,
        fill_from: Option<ResourceId>,
    },
    /// As many of the old bytes as fit are copied.
    NewBuffer {
        label: String,
        bytes: u64,
        fill_from: Option<ResourceId>,
    },
    /// The texture or mesh that was uploaded for this row.
    Asset,
    Nothing,
}

/// A target whose writers are all switched off reads as zeros, while its contents wait for them.
/// So one name can stand for two targets.
#[derive(Clone, PartialEq, Eq, Hash)]
struct TargetKey {
    name: String,
    written: bool,
}

/// The targets and buffers that exist, each with its row.
#[derive(Default)]
pub(super) struct Inventory {
    targets: HashMap<TargetKey, (ResourceId, TargetSpec)>,
    buffers: HashMap<String, (ResourceId, u64)>,
}

impl Inventory {
    /// One provision for each of the plan's resources, and then one for each target that waits.
    pub fn refit(
        &mut self,
        plan: &Plan,
        picture: Size,
        capabilities: &Capabilities,
    ) -> Vec<Provision> {
        let old = std::mem::take(self);
        let mut provisions = Vec::new();
        for (row, resource) in plan.resources.iter() {
            provisions.push(match resource {
                Resource::Target(target) => {
                    let spec = TargetSpec::of(target, picture, capabilities);
                    self.provide_target(row, target, spec, &old)
                }
                Resource::Buffer(buffer) => self.provide_buffer(row, buffer, &old),
                Resource::Texture(_) | Resource::Mesh(_) => Provision::Asset,
                Resource::Absent(_) => Provision::Nothing,
            });
        }

        for target in plan.resources.targets().filter(|target| !target.written) {
            let key = TargetKey {
                name: target.name.value.clone(),
                written: true,
            };
            if let Some(&(old_row, spec)) = old.targets.get(&key) {
                self.targets
                    .insert(key, (ResourceId::of_row(provisions.len()), spec));
                provisions.push(Provision::Keep(old_row));
            }
        }
        provisions
    }

    fn provide_target(
        &mut self,
        row: ResourceId,
        target: &PlannedTarget,
        spec: TargetSpec,
        old: &Inventory,
    ) -> Provision {
        let label = target.name.value.clone();
        let key = TargetKey {
            name: label.clone(),
            written: target.written,
        };
        self.targets.insert(key.clone(), (row, spec));

        let fill_from = match old.targets.get(&key) {
            Some(&(old_row, old_spec)) if old_spec == spec => return Provision::Keep(old_row),
            Some(&(old_row, old_spec)) if old_spec.image.can_fill(&spec.image) => Some(old_row),
            _ => None,
        };
        Provision::NewTarget {
            label,
            spec,
            fill_from,
        }
    }

    fn provide_buffer(
        &mut self,
        row: ResourceId,
        buffer: &PlannedBuffer,
        old: &Inventory,
    ) -> Provision {
        let label = buffer.name.value.clone();
        let earlier = old.buffers.get(&label).copied();
        // A buffer that no active pass uses has no size of its own.
        if let Some((old_row, old_bytes)) = earlier
            && (old_bytes == buffer.bytes || buffer.bytes == 0)
        {
            self.buffers.insert(label, (row, old_bytes));
            return Provision::Keep(old_row);
        }
        self.buffers.insert(label.clone(), (row, buffer.bytes));
        Provision::NewBuffer {
            label,
            bytes: buffer.bytes,
            fill_from: earlier.map(|(old_row, _)| old_row),
        }
    }
}
