//! One try at running a description, with last good versions standing in for what is broken.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::plan::{Fault, Ingredients, Plan};
use crate::preset::{Pass, names};
use crate::shader::{Entries, Shader};

/// What runs now, and what it was made from.
pub(super) struct Good {
    pub ingredients: Ingredients,
    pub plan: Arc<Plan>,
}

pub(super) struct Attempt {
    pub ingredients: Ingredients,
    good: Option<Arc<Good>>,
    /// The passes that have an older shader, or are bypassed.
    replaced: HashSet<String>,
    is_complete: bool,
}

impl Attempt {
    pub fn new(ingredients: Ingredients, good: Option<Arc<Good>>) -> Attempt {
        Attempt {
            ingredients,
            good,
            replaced: HashSet::new(),
            is_complete: true,
        }
    }

    /// False if something that the picture needs has no version at all.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub fn replace_missing_assets(&mut self) {
        let nothing = Ingredients::default();
        let old = self
            .good
            .as_ref()
            .map_or(&nothing, |good| &good.ingredients);
        let Ingredients {
            description,
            shaders: _,
            images,
            meshes,
        } = &mut self.ingredients;
        for name in names(&description.textures) {
            self.is_complete &= keep_or_restore(name, images, &old.images);
        }
        for name in names(&description.meshes) {
            self.is_complete &= keep_or_restore(name, meshes, &old.meshes);
        }
    }

    pub fn replace_broken_shaders(&mut self) {
        let description = self.ingredients.description.clone();
        for pass in &description.passes {
            if !self.ingredients.shaders.contains_key(&pass.name.value) {
                self.is_complete &= self.replace_shader(pass);
            }
        }
    }

    /// Takes back the passes that may have caused these faults. False if that cannot help.
    pub fn replace_suspects(&mut self, faults: &[Fault]) -> bool {
        let description = self.ingredients.description.clone();
        let suspects: Vec<&Pass> = description
            .passes
            .iter()
            .filter(|pass| !self.replaced.contains(&pass.name.value))
            .filter(|pass| faults.iter().any(|fault| self.may_cause(pass, fault)))
            .collect();
        for pass in &suspects {
            if !self.replace_shader(pass) {
                return false;
            }
        }
        !suspects.is_empty()
    }

    /// How an older shader fits the file is nothing that the user can mend.
    pub fn user_can_mend(&self, fault: &Fault) -> bool {
        !fault.passes.iter().any(|pass| self.replaced.contains(pass))
    }

    /// Gives a pass its last good shader, or else bypasses it. False if that would take something
    /// from the picture.
    fn replace_shader(&mut self, pass: &Pass) -> bool {
        let name = &pass.name.value;
        self.replaced.insert(name.clone());
        if let Some(shader) = self.last_good_shader(pass).cloned() {
            self.ingredients.shaders.insert(name.clone(), shader);
            return true;
        }
        self.ingredients.shaders.remove(name);
        let Some(good) = &self.good else {
            return true;
        };
        let was_idle =
            good.plan.description.pass(name).is_some() && good.plan.active_pass(name).is_none();
        !pass.enabled || was_idle
    }

    /// That of the pass of this name, or else of one that used the same file.
    fn last_good_shader(&self, pass: &Pass) -> Option<&Arc<Shader>> {
        let good = &self.good.as_ref()?.ingredients;
        let wanted = Entries::of(pass, &self.ingredients.description);
        let old_passes = &good.description.passes;
        let same_name = old_passes.iter().filter(|old| old.name == pass.name);
        let same_file = old_passes.iter().filter(|old| old.shader == pass.shader);
        let old = same_name
            .chain(same_file)
            .find(|old| Entries::of(old, &good.description).fits_like(&wanted))?;
        good.shaders.get(&old.name.value)
    }

    fn may_cause(&self, pass: &Pass, fault: &Fault) -> bool {
        if !fault.passes.contains(&pass.name.value) {
            return false;
        }
        // A fault that names several passes is a shared parameter that none declares any more.
        fault.passes.len() == 1 || self.has_other_params(pass)
    }

    fn has_other_params(&self, pass: &Pass) -> bool {
        let Some(old) = self.last_good_shader(pass) else {
            return false;
        };
        let new = self.ingredients.shaders.get(&pass.name.value);
        new.is_none_or(|new| param_names(old) != param_names(new))
    }
}

/// False if it has never loaded.
fn keep_or_restore<T: Clone>(
    name: &str,
    loaded: &mut HashMap<String, T>,
    old: &HashMap<String, T>,
) -> bool {
    if !loaded.contains_key(name)
        && let Some(last_good) = old.get(name)
    {
        loaded.insert(name.to_owned(), last_good.clone());
    }
    loaded.contains_key(name)
}

fn param_names(shader: &Shader) -> Vec<&String> {
    shader
        .interface
        .params
        .iter()
        .map(|param| &param.name)
        .collect()
}
