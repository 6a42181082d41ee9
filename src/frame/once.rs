//! Tells when a `once` pass must run again: when anything that its last run depended on has changed.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::Values;
use crate::plan::{ActivePass, Bound, ImageId, Plan};
use crate::preset::{Size, TargetSize};

/// Both maps are by the pass's name, and hold a hash of all that a run depends on.
#[derive(Default)]
pub(super) struct OncePasses {
    at_last_run: HashMap<String, u64>,
    now: HashMap<String, u64>,
}

impl OncePasses {
    /// Call when the plan, a value or the size has changed.
    pub fn reconsider(&mut self, plan: &Plan, values: &Values, picture: Size, scale: f32) {
        self.now.clear();
        if plan.active.iter().any(|pass| pass.spec.once) {
            self.now = dependencies(plan, values, picture, scale);
        }
        self.at_last_run
            .retain(|name, _| self.now.contains_key(name));
    }

    /// Any other pass is always due.
    pub fn is_due(&self, pass: &ActivePass) -> bool {
        let name = &pass.name().value;
        !pass.spec.once || self.at_last_run.get(name) != self.now.get(name)
    }

    pub fn mark_done(&mut self, pass: &ActivePass) {
        if let Some((name, hash)) = self.now.get_key_value(&pass.name().value) {
            self.at_last_run.insert(name.clone(), *hash);
        }
    }
}

/// A pass's hash takes in those of the passes above that wrote what it reads.
fn dependencies(plan: &Plan, values: &Values, picture: Size, scale: f32) -> HashMap<String, u64> {
    let mut of_once_passes = HashMap::new();
    let mut last_writer: HashMap<&str, u64> = HashMap::new();
    for pass in &plan.active {
        let mut hasher = DefaultHasher::new();
        pass.signature(values.of_pass(pass.position))
            .hash(&mut hasher);
        hash_fields(pass, &mut hasher);
        hash_resources(plan, pass, picture, scale, &mut hasher);
        for name in plan.reads(pass) {
            (name, last_writer.get(name)).hash(&mut hasher);
        }
        let writes = plan.writes(pass);
        for name in &writes {
            name.hash(&mut hasher);
            // A pass that draws over another's output must run again when that one does.
            if pass.spec.clear.is_none() {
                last_writer.get(name).hash(&mut hasher);
            }
        }

        let hash = hasher.finish();
        for name in writes {
            last_writer.insert(name, hash);
        }
        if pass.spec.once {
            of_once_passes.insert(pass.name().value.clone(), hash);
        }
    }
    of_once_passes
}

fn hash_fields(pass: &ActivePass, hasher: &mut DefaultHasher) {
    let spec = &pass.spec;
    (
        spec.runs(),
        spec.raster,
        spec.vertices,
        spec.instances,
        spec.threads,
    )
        .hash(hasher);
    spec.clear.map(|color| color.map(f64::to_bits)).hash(hasher);
    spec.clear_depth.hash(hasher);
}

/// Leaves out the handles, which shift when unrelated passes move.
fn hash_resources(
    plan: &Plan,
    pass: &ActivePass,
    picture: Size,
    scale: f32,
    hasher: &mut DefaultHasher,
) {
    let resources = &plan.resources;
    for mesh in [pass.mesh, pass.bounds_of].into_iter().flatten() {
        resources[mesh].data.id.hash(hasher);
    }
    let written = pass.written_targets().map(ImageId::Target);
    for image in pass.images_read().chain(written) {
        plan.sampling(image).hash(hasher);
        match image {
            ImageId::Zeros => {}
            ImageId::Texture(texture) => {
                let texture = &resources[texture];
                (texture.image.id, texture.spec.srgb, texture.spec.mipmaps).hash(hasher);
            }
            ImageId::Target(target) => {
                let spec = resources[target].spec;
                spec.size.resolve(picture).hash(hasher);
                (
                    spec.format,
                    spec.pair,
                    spec.cube,
                    spec.mipmaps,
                    spec.samples,
                )
                    .hash(hasher);
                if let TargetSize::Scale(_) = spec.size {
                    scale.to_bits().hash(hasher);
                }
            }
        }
    }
    for bound in &pass.bound {
        match *bound {
            Bound::Sampler(_, own) => own.hash(hasher),
            Bound::Buffer(buffer) => resources[buffer].bytes.hash(hasher),
            Bound::MeshVertices(mesh) | Bound::MeshIndices(mesh) => {
                resources[mesh].data.id.hash(hasher);
            }
            Bound::Uniform | Bound::Texture(_) | Bound::StorageTarget(_) => {}
        }
    }
}
