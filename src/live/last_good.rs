//! Runs the best plan that the files allow: whatever is broken is replaced by its last good version.

use std::collections::HashMap;
use std::sync::Arc;

use super::attempt::{Attempt, Good};
use super::endless::EndlessLoops;
use crate::files::Diagnostic;
use crate::plan::{self, Fault, Ingredients, Plan};
use crate::preset::Description;
use crate::project::{Loader, diagnostics_of};

/// What runs plans.
pub(super) trait Device {
    /// Makes this plan the running one. After an error, the earlier one runs on.
    fn load(&mut self, plan: Arc<Plan>) -> Result<(), NotLoaded>;
}

pub(super) enum NotLoaded {
    Refused(Vec<Fault>),
    /// It is still compiling, and is worth waiting for.
    Pending,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outcome {
    /// The device has a new plan.
    Loaded,
    Unchanged,
    /// Rebuild again when the device has finished compiling.
    Pending,
    Failed,
}

pub(super) struct Rebuilder {
    pub loader: Loader,
    pub endless: EndlessLoops,
    /// `None` until something has run.
    good: Option<Arc<Good>>,
}

impl Rebuilder {
    pub fn new(loader: Loader) -> Rebuilder {
        Rebuilder {
            loader,
            endless: EndlessLoops::default(),
            good: None,
        }
    }

    /// Also gives all that is wrong with the files.
    pub fn rebuild(&mut self, device: &mut dyn Device) -> (Outcome, Vec<Diagnostic>) {
        let mut faults = Vec::new();
        let current = self.read_description(&mut faults);

        let mut outcome = Outcome::Failed;
        if let Some(current) = &current {
            outcome = self.try_description(current, device, &mut faults);
        }
        if outcome == Outcome::Failed {
            outcome = self.try_last_good_description(current.as_ref(), device, &mut faults);
        }

        self.loader.forget_unused();
        (outcome, diagnostics_of(&faults, &self.loader.project))
    }

    fn read_description(&mut self, faults: &mut Vec<Fault>) -> Option<Arc<Description>> {
        match self.loader.description() {
            Ok(description) => Some(description),
            Err(found) => {
                faults.extend(found.into_iter().map(Fault::from));
                None
            }
        }
    }

    /// So that edits to shaders still show under a broken pipeline file.
    fn try_last_good_description(
        &mut self,
        current: Option<&Arc<Description>>,
        device: &mut dyn Device,
        faults: &mut Vec<Fault>,
    ) -> Outcome {
        let Some(good) = &self.good else {
            return Outcome::Failed;
        };
        let older = good.ingredients.description.clone();
        if current.is_some_and(|current| Arc::ptr_eq(current, &older)) {
            return Outcome::Failed;
        }
        let mut found = Vec::new();
        let outcome = self.try_description(&older, device, &mut found);
        // Faults in the file's old text would only confuse.
        found.retain(|fault| !fault.diagnostic.is_in(&self.loader.project.pipeline));
        faults.extend(found);
        outcome
    }

    /// Goes back to last good versions, pass by pass, until a plan loads.
    fn try_description(
        &mut self,
        description: &Arc<Description>,
        device: &mut dyn Device,
        faults: &mut Vec<Fault>,
    ) -> Outcome {
        let (ingredients, unloaded) = self.loader.ingredients(description);
        faults.extend(unloaded);

        let mut attempt = Attempt::new(ingredients, self.good.clone());
        attempt.replace_missing_assets();
        attempt.replace_broken_shaders();
        loop {
            let found = match self.plan_and_load(&mut attempt, device, faults) {
                Ok(outcome) => return outcome,
                Err(found) => found,
            };
            faults.extend(
                found
                    .iter()
                    .filter(|fault| attempt.user_can_mend(fault))
                    .cloned(),
            );
            if !attempt.replace_suspects(&found) {
                return Outcome::Failed;
            }
        }
    }

    /// Only `Err` is worth another try.
    fn plan_and_load(
        &mut self,
        attempt: &mut Attempt,
        device: &mut dyn Device,
        faults: &mut Vec<Fault>,
    ) -> Result<Outcome, Vec<Fault>> {
        let plan = plan::build(&attempt.ingredients)?;
        let plan = self.endless.avoid(plan, &mut attempt.ingredients, faults);
        if !attempt.is_complete() {
            return Ok(Outcome::Failed);
        }
        if self.is_running(&attempt.ingredients, &plan) {
            return Ok(Outcome::Unchanged);
        }

        let plan = Arc::new(plan);
        match device.load(plan.clone()) {
            Ok(()) => {}
            Err(NotLoaded::Pending) => return Ok(Outcome::Pending),
            Err(NotLoaded::Refused(faults)) => return Err(faults),
        }
        self.endless.record_versions(&plan);
        self.good = Some(Arc::new(Good {
            ingredients: attempt.ingredients.clone(),
            plan,
        }));
        Ok(Outcome::Loaded)
    }

    fn is_running(&self, ingredients: &Ingredients, plan: &Plan) -> bool {
        self.good.as_ref().is_some_and(|good| {
            same_ingredients(&good.ingredients, ingredients) && same_values(&good.plan, plan)
        })
    }
}

/// An unchanged file gives the same `Arc` again, so pointers tell.
fn same_ingredients(old: &Ingredients, new: &Ingredients) -> bool {
    let Ingredients {
        description,
        shaders,
        images,
        meshes,
    } = old;
    Arc::ptr_eq(description, &new.description)
        && same_entries(shaders, &new.shaders)
        && same_entries(images, &new.images)
        && same_entries(meshes, &new.meshes)
}

fn same_entries<T>(old: &HashMap<String, Arc<T>>, new: &HashMap<String, Arc<T>>) -> bool {
    let is_kept = |(name, old)| new.get(name).is_some_and(|new| Arc::ptr_eq(old, new));
    old.len() == new.len() && old.iter().all(is_kept)
}

fn same_values(old: &Plan, new: &Plan) -> bool {
    let old = old.controls.iter().map(|controls| &controls.settings);
    let new = new.controls.iter().map(|controls| &controls.settings);
    old.eq(new)
}
