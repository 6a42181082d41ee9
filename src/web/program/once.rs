//! Which of a visitor's changes make a `once` pass run again.

use std::collections::{BTreeSet, HashMap};

use serde::Serialize;

use super::controls::Controls;
use crate::plan::{ActivePass, ImageId, Plan};
use crate::preset::TargetSize;

#[derive(Clone, Default, PartialEq, Serialize)]
pub(super) struct Dependencies {
    controls: BTreeSet<usize>,
    /// By their rows. Those that matter are the textures and meshes that can be switched.
    resources: BTreeSet<usize>,
    size: bool,
}

impl Dependencies {
    /// For each pass. They take in those of the passes above that wrote what it reads.
    pub fn of_passes(plan: &Plan, controls: &Controls) -> Vec<Dependencies> {
        let mut all: Vec<Dependencies> = Vec::new();
        let mut last_writer: HashMap<&str, usize> = HashMap::new();
        for pass in &plan.active {
            let mut found = Dependencies::direct(plan, pass, controls);
            let mut seen = plan.reads(pass);
            if pass.spec.clear.is_none() {
                seen.extend(plan.writes(pass));
            }
            for name in seen {
                if let Some(&writer) = last_writer.get(name) {
                    found.take_in(&all[writer]);
                }
            }

            for name in plan.writes(pass) {
                last_writer.insert(name, all.len());
            }
            all.push(found);
        }
        all
    }

    fn direct(plan: &Plan, pass: &ActivePass, controls: &Controls) -> Dependencies {
        let follows_picture = |image: ImageId| match image {
            ImageId::Target(target) => {
                matches!(plan.resources[target].spec.size, TargetSize::Scale(_))
            }
            ImageId::Texture(_) | ImageId::Zeros => false,
        };
        let written = pass.written_targets().map(ImageId::Target);
        Dependencies {
            controls: controls
                .of_pass(pass.id)
                .iter()
                .flatten()
                .copied()
                .collect(),
            resources: pass.resources_used().iter().map(|id| id.row()).collect(),
            size: pass.images_read().chain(written).any(follows_picture),
        }
    }

    fn take_in(&mut self, other: &Dependencies) {
        self.controls.extend(&other.controls);
        self.resources.extend(&other.resources);
        self.size |= other.size;
    }
}
