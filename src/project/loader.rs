//! Reads a project's files into the planner's ingredients, redoing only what a change touched.

use std::sync::Arc;

use super::assets::Assets;
use super::gate::{self, Fingerprint, Gate, Screening};
use super::layers::Layered;
use super::shaders::Shaders;
use super::{Overrides, Project, diagnostics_of, layers};
use crate::files::{Diagnostic, Files, TextFile, has_errors};
use crate::plan::{self, Fault, Ingredients, Plan};
use crate::preset::{Description, LoopBudget, Name, Pass};

/// Ten times the default.
const MOST_ITERATIONS_UNASKED: u32 = 2_500_000;

pub(crate) struct Loader {
    pub project: Project,
    pub files: Files,
    /// Runs with the default guard in place of a risky `loop_budget`. Set it before loading.
    pub distrusts_loop_budget: bool,
    overrides: Overrides,
    description: Option<CachedDescription>,
    shaders: Shaders,
    assets: Assets,
    screening: Option<Screening>,
}

#[derive(Clone)]
struct CachedDescription {
    pipeline: Arc<TextFile>,
    bases: Vec<Arc<TextFile>>,
    description: Arc<Description>,
    fingerprint: Fingerprint,
}

impl CachedDescription {
    fn is_current(&self, pipeline: &Arc<TextFile>, files: &mut Files) -> bool {
        if self.pipeline != *pipeline {
            return false;
        }
        for old in &self.bases {
            let now = files.text(&old.path, None);
            if !now.is_ok_and(|now| now == *old) {
                return false;
            }
        }
        true
    }
}

impl Loader {
    pub fn new(project: Project, overrides: Overrides) -> Loader {
        Loader {
            files: project.files(),
            project,
            distrusts_loop_budget: false,
            overrides,
            description: None,
            shaders: Shaders::default(),
            assets: Assets::default(),
            screening: None,
        }
    }

    pub fn with_gate(mut self, gate: Arc<dyn Gate>) -> Loader {
        self.screening = Some(Screening::new(gate));
        self
    }

    /// Loads and plans in one go. The plan is `None` if any diagnostic is an error.
    pub fn plan(&mut self) -> (Option<Plan>, Vec<Diagnostic>) {
        let description = match self.description() {
            Ok(description) => description,
            Err(diagnostics) => return (None, diagnostics),
        };
        self.plan_of(&description)
    }

    /// The same as if the pipeline file said what `change` makes it say, `look` included.
    pub fn plan_changed(
        &mut self,
        change: impl FnOnce(&mut Description),
    ) -> (Option<Plan>, Vec<Diagnostic>) {
        match self.changed_description(change) {
            Ok(description) => self.plan_of(&Arc::new(description)),
            Err(diagnostics) => (None, diagnostics),
        }
    }

    fn changed_description(
        &mut self,
        change: impl FnOnce(&mut Description),
    ) -> Result<Description, Vec<Diagnostic>> {
        let pipeline = self.pipeline_source()?;
        let mut description = self.read_layers(&pipeline)?.description;
        change(&mut description);
        let overrides = Overrides {
            look: None,
            ..self.overrides.clone()
        };
        overrides.apply(&mut description)?;
        Ok(description)
    }

    fn plan_of(&mut self, description: &Arc<Description>) -> (Option<Plan>, Vec<Diagnostic>) {
        let (ingredients, mut faults) = self.ingredients(description);
        let plan = match plan::build(&ingredients) {
            Ok(plan) => Some(plan),
            Err(planning_faults) => {
                faults.extend(planning_faults);
                None
            }
        };

        let diagnostics = diagnostics_of(&faults, &self.project);
        if has_errors(&diagnostics) {
            return (None, diagnostics);
        }
        (plan, diagnostics)
    }

    /// As [`Loader::plan`], with the faults of the looks too.
    pub fn check(&mut self) -> (Option<Plan>, Vec<Diagnostic>) {
        let (plan, mut diagnostics) = self.plan();
        if plan.is_some() {
            diagnostics.extend(self.check_looks());
        }
        (plan, diagnostics)
    }

    /// Faults in the looks that are not chosen, which would otherwise show only once they are.
    pub fn check_looks(&mut self) -> Vec<Diagnostic> {
        let Ok(description) = self.description() else {
            return Vec::new();
        };
        let (ingredients, _) = self.ingredients(&description);

        let mut faults = Vec::new();
        for (look, _) in &description.looks {
            faults.extend(faults_with_look(&ingredients, look));
        }
        diagnostics_of(&faults, &self.project)
            .into_iter()
            .map(Diagnostic::warning)
            .collect()
    }

    /// The text of the pipeline file, or else of the implied pipeline.
    pub fn pipeline_source(&mut self) -> Result<Arc<TextFile>, Diagnostic> {
        match self.files.text(&self.project.pipeline, None) {
            Ok(file) => Ok(file),
            Err(unreadable) => self.project.implied_pipeline().ok_or(unreadable),
        }
    }

    /// With its bases, its look and the overrides applied.
    pub fn description(&mut self) -> Result<Arc<Description>, Vec<Diagnostic>> {
        if let Some(screening) = &mut self.screening {
            screening.forget_pipeline();
        }
        let CachedDescription {
            description,
            fingerprint,
            ..
        } = self.current_description()?;

        if let Some(screening) = &mut self.screening
            && !screening.admits_pipeline(fingerprint, &description, &mut self.files)
        {
            return Err(gate::refusal(self.project.main_file()).into());
        }
        Ok(description)
    }

    fn current_description(&mut self) -> Result<CachedDescription, Vec<Diagnostic>> {
        let pipeline = self.pipeline_source()?;
        if let Some(cached) = &self.description
            && cached.is_current(&pipeline, &mut self.files)
        {
            return Ok(cached.clone());
        }

        let fresh = self.read_description(pipeline)?;
        self.description = Some(fresh.clone());
        Ok(fresh)
    }

    fn read_description(
        &mut self,
        pipeline: Arc<TextFile>,
    ) -> Result<CachedDescription, Vec<Diagnostic>> {
        let mut layered = self.read_layers(&pipeline)?;
        self.overrides.apply(&mut layered.description)?;

        let mut texts = vec![pipeline.clone()];
        texts.extend_from_slice(&layered.bases);
        Ok(CachedDescription {
            pipeline,
            bases: layered.bases,
            description: Arc::new(layered.description),
            fingerprint: Fingerprint::of_texts(&texts),
        })
    }

    fn read_layers(&mut self, pipeline: &Arc<TextFile>) -> Result<Layered, Vec<Diagnostic>> {
        let mut layered = layers::read(pipeline, &mut self.files)?;
        if self.distrusts_loop_budget && layered.description.loop_budget.is_some_and(is_risky) {
            layered.description.loop_budget = None;
        }
        Ok(layered)
    }

    /// The pipeline's own `loop_budget`, if that could let a loop hang the GPU.
    pub fn risky_loop_budget(&mut self) -> Option<LoopBudget> {
        let pipeline = self.pipeline_source().ok()?;
        let layered = layers::read(&pipeline, &mut self.files).ok()?;
        layered
            .description
            .loop_budget
            .filter(|&budget| is_risky(budget))
    }

    /// Everything that loads, and a fault for everything that does not.
    pub fn ingredients(&mut self, description: &Arc<Description>) -> (Ingredients, Vec<Fault>) {
        let mut ingredients = Ingredients {
            description: description.clone(),
            ..Ingredients::default()
        };
        let warnings = self.project.warnings.iter().cloned();
        let mut faults: Vec<Fault> = warnings.map(Fault::from).collect();

        for (name, texture) in &description.textures {
            match self.assets.image(&mut self.files, texture) {
                Ok(image) => {
                    ingredients.images.insert(name.value.clone(), image);
                }
                Err(diagnostic) => faults.push(diagnostic.into()),
            }
        }

        for (name, mesh) in &description.meshes {
            match self.assets.mesh(&mut self.files, mesh) {
                Ok(mesh) => {
                    ingredients.meshes.insert(name.value.clone(), mesh);
                }
                Err(diagnostic) => faults.push(diagnostic.into()),
            }
        }

        let refused = match &mut self.screening {
            Some(screening) => screening.refused_passes(description, &mut self.files),
            None => Vec::new(),
        };
        for pass in &description.passes {
            if refused.contains(&pass.name.value) {
                faults.push(fault_of_pass(pass, gate::refusal(&pass.shader.resolve())));
                continue;
            }
            match self.shaders.for_pass(&mut self.files, pass, description) {
                Ok(shader) => {
                    ingredients.shaders.insert(pass.name.value.clone(), shader);
                }
                Err(diagnostics) => {
                    for diagnostic in diagnostics {
                        faults.push(fault_of_pass(pass, diagnostic));
                    }
                }
            }
        }

        (ingredients, faults)
    }

    /// Drops the files that the last round did not read, and whatever no plan holds.
    pub fn forget_unused(&mut self) {
        self.files.forget_unused();
        self.assets.forget_unused();
        self.shaders.forget_unused();
    }
}

fn is_risky(budget: LoopBudget) -> bool {
    match budget {
        LoopBudget::Off => true,
        LoopBudget::Iterations(count) => count > MOST_ITERATIONS_UNASKED,
    }
}

fn fault_of_pass(pass: &Pass, diagnostic: Diagnostic) -> Fault {
    if pass.enabled {
        Fault::of(&pass.name, diagnostic)
    } else {
        // Switching a pass off is how people set a broken one aside.
        Fault::of(&pass.name, diagnostic.warning())
    }
}

fn faults_with_look(ingredients: &Ingredients, look: &Name) -> Vec<Fault> {
    let mut description = Description::clone(&ingredients.description);
    if let Err(diagnostic) = description.apply_look(look) {
        return vec![diagnostic.into()];
    }

    let with_look = Ingredients {
        description: description.into(),
        ..ingredients.clone()
    };
    plan::build(&with_look).err().unwrap_or_default()
}
