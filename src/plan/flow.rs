//! How data flows through a plan: what each pass reads and writes, and what outlasts a frame.

use std::collections::HashSet;

use super::{ActivePass, Bound, ImageId, Plan, ResourceId, TargetId};
use crate::shader::{Binding, BindingKind};

impl ActivePass {
    /// Every resource that it touches in any way.
    pub fn resources_used(&self) -> Vec<ResourceId> {
        let mut used: Vec<ResourceId> = self.written_targets().map(ResourceId::from).collect();
        for mesh in [self.mesh, self.bounds_of].into_iter().flatten() {
            used.push(mesh.into());
        }
        for bound in &self.bound {
            match *bound {
                Bound::Uniform => {}
                Bound::Texture(reading) | Bound::Sampler(reading, _) => {
                    used.extend(reading.both().into_iter().filter_map(ImageId::resource));
                }
                Bound::StorageTarget(target) => used.push(target.into()),
                Bound::Buffer(buffer) => used.push(buffer.into()),
                Bound::MeshVertices(mesh) | Bound::MeshIndices(mesh) => used.push(mesh.into()),
            }
        }
        used
    }
}

impl Plan {
    /// The names of what a pass reads, each once.
    pub fn reads(&self, pass: &ActivePass) -> Vec<&str> {
        let mut names: Vec<&str> = pass
            .images_read()
            .map(|image| self.image_name(image))
            .collect();
        if let Some(mesh) = pass.mesh {
            names.push(self.resources.name(mesh));
        }
        for (binding, bound) in pass.bindings() {
            match bound {
                Bound::Buffer(buffer) if !writes_memory(binding) => {
                    names.push(self.resources.name(buffer));
                }
                Bound::MeshVertices(mesh) | Bound::MeshIndices(mesh) => {
                    names.push(self.resources.name(mesh));
                }
                _ => {}
            }
        }

        let mut distinct = Vec::new();
        for name in names {
            if !distinct.contains(&name) {
                distinct.push(name);
            }
        }
        distinct
    }

    /// The names of what a pass writes.
    pub fn writes(&self, pass: &ActivePass) -> Vec<&str> {
        let mut names: Vec<&str> = Vec::new();
        for target in pass.written_targets() {
            names.push(self.resources.name(target));
        }
        for (binding, bound) in pass.bindings() {
            if let Bound::Buffer(buffer) = bound
                && writes_memory(binding)
            {
                names.push(self.resources.name(buffer));
            }
        }
        names
    }

    /// Whether a frame can depend on earlier ones, other than through passes that run once.
    pub fn remembers(&self) -> bool {
        let every_frame: Vec<&ActivePass> =
            self.active.iter().filter(|pass| !pass.spec.once).collect();
        // Targets that hold something from the last frame, until a pass clears them in this one.
        let mut stale: HashSet<TargetId> = every_frame
            .iter()
            .flat_map(|pass| pass.written_targets())
            .collect();

        for pass in every_frame {
            let has_state = pass.spec.rate.is_some()
                || pass.shader.interface.bindings.iter().any(writes_memory);
            if has_state
                || targets_seen(pass)
                    .iter()
                    .any(|target| stale.contains(target))
            {
                return true;
            }
            for target in pass.written_targets() {
                stale.remove(&target);
            }
        }
        false
    }
}

fn writes_memory(binding: &Binding) -> bool {
    matches!(
        binding.kind,
        BindingKind::Buffer { writable: true, .. } | BindingKind::StorageTexture { .. }
    )
}

/// The targets whose earlier contents matter to a pass: those that it reads, or draws over.
fn targets_seen(pass: &ActivePass) -> Vec<TargetId> {
    let mut targets = Vec::new();
    for reading in pass.readings() {
        if let ImageId::Target(target) = reading.first {
            targets.push(target);
        }
    }
    if pass.spec.clear.is_none() {
        targets.extend(&pass.outputs);
    }
    if let Some(depth) = pass.depth
        && !pass.spec.clear_depth
    {
        targets.push(depth);
    }
    targets
}
