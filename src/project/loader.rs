//! Reads a project's files into the planner's ingredients, redoing only what a change touched.

use std::sync::Arc;

use super::assets::Assets;
use super::shaders::Shaders;
use super::{Overrides, Project, diagnostics_of, layers};
use crate::files::{Diagnostic, Files, TextFile, has_errors};
use crate::plan::{self, Fault, Ingredients, Plan};
use crate::preset::{Description, Name, Pass};

pub(crate) struct Loader {
    pub project: Project,
    pub files: Files,
    overrides: Overrides,
    description: Option<CachedDescription>,
    shaders: Shaders,
    assets: Assets,
}

struct CachedDescription {
    pipeline: Arc<TextFile>,
    bases: Vec<Arc<TextFile>>,
    description: Arc<Description>,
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
            overrides,
            description: None,
            shaders: Shaders::default(),
            assets: Assets::default(),
        }
    }

    /// Loads and plans in one go. The plan is `None` if any diagnostic is an error.
    pub fn plan(&mut self) -> (Option<Plan>, Vec<Diagnostic>) {
        let description = match self.description() {
            Ok(description) => description,
            Err(diagnostics) => return (None, diagnostics),
        };

        let (ingredients, mut faults) = self.ingredients(&description);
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
        let pipeline = self.pipeline_source()?;
        if let Some(cached) = &self.description
            && cached.is_current(&pipeline, &mut self.files)
        {
            return Ok(cached.description.clone());
        }

        let mut layered = layers::read(&pipeline, &mut self.files)?;
        self.overrides.apply(&mut layered.description)?;

        let description = Arc::new(layered.description);
        self.description = Some(CachedDescription {
            pipeline,
            bases: layered.bases,
            description: description.clone(),
        });
        Ok(description)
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

        for pass in &description.passes {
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
