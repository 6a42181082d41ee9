//! Makes the best scene that the files allow: whatever is broken is replaced by its last good version.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::history::History;
use crate::files::Diagnostic;
use crate::gpu::{Preparer, Scene};
use crate::plan::{self, Fault, Ingredients, Plan};
use crate::preset::{Description, Pass, names};
use crate::project::{Loader, diagnostics_of};
use crate::shader::{Entries, Shader};

pub(super) struct Rebuilder {
    pub loader: Loader,
    pub preparer: Preparer,
    pub history: History,
    /// What `scene` was made from; `None` until something has run.
    good: Option<Ingredients>,
    pub scene: Arc<Scene>,
    /// Kept alive, so that going back from an endless loop builds nothing.
    earlier: Arc<Scene>,
}

enum Attempt {
    Built,
    Unchanged,
    Failed,
}

impl Rebuilder {
    pub fn new(preparer: Preparer, loader: Loader) -> Rebuilder {
        Rebuilder {
            loader,
            preparer,
            history: History::default(),
            earlier: Arc::default(),
            good: None,
            scene: Arc::default(),
        }
    }

    /// A new scene, unless the running one should stay, and all that is wrong with the files.
    pub fn rebuild(&mut self) -> (Option<Arc<Scene>>, Vec<Diagnostic>) {
        let mut faults: Vec<Fault> = Vec::new();
        let current = self
            .loader
            .description()
            .map_err(|found| faults.extend(found.into_iter().map(Fault::from)))
            .ok();
        let mut outcome = current.as_ref().map_or(Attempt::Failed, |description| {
            self.attempt(description, &mut faults)
        });
        let older = self
            .good
            .as_ref()
            .map(|good| good.description.clone())
            .filter(|older| !current.is_some_and(|current| Arc::ptr_eq(&current, older)));
        if let (Attempt::Failed, Some(older)) = (&outcome, older) {
            // Shader edits still show under a broken pipeline file. Faults in its old text would only confuse.
            let mut found = Vec::new();
            outcome = self.attempt(&older, &mut found);
            faults.extend(
                found
                    .into_iter()
                    .filter(|fault| !fault.diagnostic.is_in(&self.loader.project.pipeline)),
            );
        }
        self.loader.forget_unused();
        (
            matches!(outcome, Attempt::Built).then(|| self.scene.clone()),
            diagnostics_of(&faults, &self.loader.project),
        )
    }

    fn attempt(&mut self, description: &Arc<Description>, reported: &mut Vec<Fault>) -> Attempt {
        let (mut ingredients, load_faults) = self.loader.ingredients(description);
        reported.extend(load_faults);
        let mut stand_ins: HashSet<String> = HashSet::new();
        let mut complete = self.fill_missing_assets(&mut ingredients);
        for pass in &description.passes {
            if !ingredients.shaders.contains_key(&pass.name.value) {
                complete &= self.fall_back(pass, &mut ingredients);
                stand_ins.insert(pass.name.value.clone());
            }
        }
        loop {
            let planned = plan::build(&ingredients)
                .map(|plan| self.without_runaways(plan, &mut ingredients, reported));
            let faults = match planned {
                Ok(_) if !complete => return Attempt::Failed,
                Ok(plan)
                    if self
                        .good
                        .as_ref()
                        .is_some_and(|good| is_same(good, &ingredients))
                        && same_values(&plan, &self.scene.plan) =>
                {
                    return Attempt::Unchanged;
                }
                planned => match planned
                    .and_then(|plan| self.preparer.prepare(Arc::new(plan), &self.scene))
                {
                    Ok(scene) => {
                        self.history.record(&scene.plan);
                        self.earlier = std::mem::replace(&mut self.scene, Arc::new(scene));
                        self.good = Some(ingredients);
                        return Attempt::Built;
                    }
                    Err(faults) => faults,
                },
            };
            // How a stand-in fits the file is nothing that the user can mend.
            reported.extend(
                faults
                    .iter()
                    .filter(|fault| !fault.passes.iter().any(|pass| stand_ins.contains(pass)))
                    .cloned(),
            );
            let is_suspect = |pass: &&Pass| {
                !stand_ins.contains(&pass.name.value)
                    && faults
                        .iter()
                        .any(|fault| self.may_cause(fault, pass, &ingredients))
            };
            let suspects: Vec<&Pass> = description.passes.iter().filter(is_suspect).collect();
            if suspects.is_empty()
                || !suspects
                    .iter()
                    .all(|pass| self.fall_back(pass, &mut ingredients))
            {
                return Attempt::Failed;
            }
            stand_ins.extend(suspects.iter().map(|pass| pass.name.value.clone()));
        }
    }

    /// Takes each pass that is known to hold an endless loop back to its last version that did not.
    /// With no such version it stays, and the guard keeps its output still.
    fn without_runaways(
        &self,
        plan: Plan,
        ingredients: &mut Ingredients,
        reported: &mut Vec<Fault>,
    ) -> Plan {
        let mut stand_ins = Vec::new();
        for (step, (runaway, version)) in plan
            .steps
            .iter()
            .filter_map(|step| Some((step, self.history.verdict(&plan, step)?)))
        {
            let span = step.shader.loops.get(runaway.loop_index).cloned().flatten();
            reported.push(
                Diagnostic {
                    span,
                    ..runaway.diagnostic.clone()
                }
                .into(),
            );
            stand_ins.extend(version.map(|version| (step.index, version)));
        }
        let mut older = ingredients.clone();
        older
            .shaders
            .extend(stand_ins.iter().map(|(pass, version)| {
                (
                    plan.description.passes[*pass].name.value.clone(),
                    version.shader.clone(),
                )
            }));
        let Some(mut safe) = (!stand_ins.is_empty())
            .then(|| plan::build(&older).ok())
            .flatten()
        else {
            return plan;
        };
        for (pass, version) in stand_ins {
            for (setting, old) in safe.controls[pass]
                .settings
                .iter_mut()
                .zip(&version.settings)
            {
                (setting.value, setting.sweep) = (old.value, old.sweep.clone());
            }
        }
        *ingredients = older;
        safe
    }

    /// A fault that names several passes is a shared parameter that none declares any more.
    fn may_cause(&self, fault: &Fault, pass: &Pass, ingredients: &Ingredients) -> bool {
        let params = |shader: Option<&Arc<Shader>>| {
            shader.map(|shader| {
                shader
                    .interface
                    .params
                    .iter()
                    .map(|param| param.name.clone())
                    .collect::<Vec<_>>()
            })
        };
        let old = self.last_good_shader(pass, &ingredients.description);
        fault.passes.contains(&pass.name.value)
            && (fault.passes.len() == 1
                || (old.is_some()
                    && params(old) != params(ingredients.shaders.get(&pass.name.value))))
    }

    fn last_good_shader(&self, pass: &Pass, description: &Description) -> Option<&Arc<Shader>> {
        let good = self.good.as_ref()?;
        let same_file = good
            .description
            .passes
            .iter()
            .filter(|old| old.shader == pass.shader);
        let old = good
            .description
            .pass(&pass.name)
            .into_iter()
            .chain(same_file)
            .find(|old| {
                Entries::of(old, &good.description).fits_like(&Entries::of(pass, description))
            })?;
        good.shaders.get(&old.name.value)
    }

    /// Gives a pass its last good shader, or bypasses it if that takes nothing from the picture.
    fn fall_back(&self, pass: &Pass, ingredients: &mut Ingredients) -> bool {
        if let Some(shader) = self.last_good_shader(pass, &ingredients.description) {
            ingredients
                .shaders
                .insert(pass.name.value.clone(), shader.clone());
            return true;
        }
        ingredients.shaders.remove(&pass.name.value);
        let was_idle = |good: &Ingredients| {
            good.description.pass(&pass.name).is_some()
                && self.scene.plan.step(&pass.name).is_none()
        };
        !pass.enabled || self.good.as_ref().is_none_or(was_idle)
    }

    /// False if something has never loaded.
    fn fill_missing_assets(&self, ingredients: &mut Ingredients) -> bool {
        fn fill<'a, T: Clone>(
            wanted: impl Iterator<Item = &'a str>,
            loaded: &mut HashMap<String, T>,
            old: Option<&HashMap<String, T>>,
        ) -> bool {
            let missing: Vec<&str> = wanted.filter(|name| !loaded.contains_key(*name)).collect();
            loaded.extend(
                missing
                    .iter()
                    .filter_map(|name| Some(((*name).to_owned(), old?.get(*name)?.clone()))),
            );
            missing.iter().all(|name| loaded.contains_key(*name))
        }
        let Ingredients {
            description,
            images,
            meshes,
            ..
        } = ingredients;
        let good = self.good.as_ref();
        fill(
            names(&description.textures),
            images,
            good.map(|good| &good.images),
        ) & fill(
            names(&description.meshes),
            meshes,
            good.map(|good| &good.meshes),
        )
    }
}

fn is_same(a: &Ingredients, b: &Ingredients) -> bool {
    fn same<T>(a: &HashMap<String, Arc<T>>, b: &HashMap<String, Arc<T>>) -> bool {
        a.len() == b.len()
            && a.iter()
                .all(|(name, a)| b.get(name).is_some_and(|b| Arc::ptr_eq(a, b)))
    }
    Arc::ptr_eq(&a.description, &b.description)
        && same(&a.shaders, &b.shaders)
        && same(&a.images, &b.images)
        && same(&a.meshes, &b.meshes)
}

fn same_values(a: &Plan, b: &Plan) -> bool {
    a.controls
        .iter()
        .map(|controls| &controls.settings)
        .eq(b.controls.iter().map(|controls| &controls.settings))
}
