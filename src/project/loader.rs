//! Reads a project's files into the planner's ingredients, redoing only what a change touched.

use std::collections::HashMap;
use std::sync::Arc;

use super::assets::Assets;
use super::{Overrides, PIPELINE_FILE, Project};
use crate::files::{Diagnostic, FilePath, Files, TextFile, builtin, closest, has_errors};
use crate::plan::{self, Fault, Ingredients, Plan};
use crate::preset::{self, Description, FileRef, Pass};
use crate::shader::{self, Entries, Shader};

const MAX_BASES: usize = 8;

struct Compiled {
    entries: Entries,
    from: Vec<Arc<TextFile>>,
    shader: Arc<Shader>,
}

pub(crate) struct Loader {
    pub project: Project,
    pub files: Files,
    overrides: Overrides,
    description: Option<(Vec<Arc<TextFile>>, Arc<Description>)>,
    shaders: HashMap<FilePath, Vec<Compiled>>,
    assets: Assets,
}

impl Loader {
    pub fn new(project: Project, overrides: Overrides) -> Loader {
        Loader {
            files: project.files(),
            project,
            overrides,
            description: None,
            shaders: HashMap::new(),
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
        let plan = plan::build(&ingredients)
            .map_err(|more| faults.extend(more))
            .ok();
        let diagnostics = diagnostics_of(&faults, &self.project);
        (plan.filter(|_| !has_errors(&diagnostics)), diagnostics)
    }

    /// Faults in the looks that are not chosen, which would otherwise show only once they are.
    pub fn check_looks(&mut self) -> Vec<Diagnostic> {
        let Ok(description) = self.description() else {
            return Vec::new();
        };
        let (ingredients, _) = self.ingredients(&description);
        let faults = description.looks.iter().flat_map(|(look, _)| {
            let mut with_look = Description::clone(&description);
            let applied = with_look
                .apply_look(look)
                .map_err(|fault| vec![fault.into()]);
            applied
                .and_then(|()| {
                    plan::build(&Ingredients {
                        description: with_look.into(),
                        ..ingredients.clone()
                    })
                })
                .err()
                .unwrap_or_default()
        });
        diagnostics_of(&faults.collect::<Vec<Fault>>(), &self.project)
            .into_iter()
            .map(Diagnostic::warning)
            .collect()
    }

    pub fn pipeline_source(&mut self) -> Result<Arc<TextFile>, Diagnostic> {
        self.files
            .text(&self.project.pipeline, None)
            .or_else(|missing| self.project.implied_pipeline().ok_or(missing))
    }

    /// With its bases, its look and the overrides applied.
    pub fn description(&mut self) -> Result<Arc<Description>, Vec<Diagnostic>> {
        let source = self.pipeline_source()?;
        if let Some((sources, description)) = &self.description
            && sources[0] == source
            && sources[1..].iter().all(|base| {
                self.files
                    .text(&base.path, None)
                    .is_ok_and(|now| now == *base)
            })
        {
            return Ok(description.clone());
        }
        let (mut layers, mut sources) = (vec![preset::read(&source)?], vec![source]);
        while let Some(base) = layers.last().and_then(|layer| layer.base.clone()) {
            if layers.len() > MAX_BASES {
                let message = format!(
                    "these bases go round in a circle, or deeper than the limit of {MAX_BASES}"
                );
                return Err(Diagnostic::at(base.span(), message)
                    .help("the last base must be a whole pipeline")
                    .into());
            }
            let source = self
                .files
                .text(&base_path(&base), Some(base.span()))
                .map_err(|fault| match closest(&base.0, builtin::preset_names()) {
                    Some(near) => fault.help(format!("did you mean `{near}`?")),
                    None => fault,
                })?;
            layers.push(preset::read(&source)?);
            sources.push(source);
        }
        let whole = layers.pop().unwrap_or_default();
        let mut description = layers
            .into_iter()
            .rev()
            .try_fold(whole, |base, variation| variation.over(base))?;
        self.overrides.apply(&mut description)?;
        Ok(self
            .description
            .insert((sources, Arc::new(description)))
            .1
            .clone())
    }

    pub fn ingredients(&mut self, description: &Arc<Description>) -> (Ingredients, Vec<Fault>) {
        let mut ingredients = Ingredients {
            description: description.clone(),
            ..Ingredients::default()
        };
        let mut faults: Vec<Fault> = self
            .project
            .warnings
            .iter()
            .cloned()
            .map(Fault::from)
            .collect();
        for (name, texture) in &description.textures {
            let image = self
                .assets
                .image(&mut self.files, texture)
                .map_err(|fault| faults.push(fault.into()));
            ingredients
                .images
                .extend(image.map(|image| (name.value.clone(), image)));
        }
        for (name, mesh) in &description.meshes {
            let mesh = self
                .assets
                .mesh(&mut self.files, mesh)
                .map_err(|fault| faults.push(fault.into()));
            ingredients
                .meshes
                .extend(mesh.map(|mesh| (name.value.clone(), mesh)));
        }
        for pass in &description.passes {
            match self.shader(pass, description) {
                Ok(shader) => drop(ingredients.shaders.insert(pass.name.value.clone(), shader)),
                // Switching a pass off is how people set a broken one aside.
                Err(found) => faults.extend(found.into_iter().map(|fault| {
                    Fault::of(
                        &pass.name,
                        if pass.enabled { fault } else { fault.warning() },
                    )
                })),
            }
        }
        (ingredients, faults)
    }

    fn shader(
        &mut self,
        pass: &Pass,
        description: &Description,
    ) -> Result<Arc<Shader>, Vec<Diagnostic>> {
        let (path, entries) = (pass.shader.resolve(), Entries::of(pass, description));
        let variants = self.shaders.entry(path.clone()).or_default();
        let mut is_current = |file: &Arc<TextFile>| {
            self.files
                .text(&file.path, None)
                .is_ok_and(|now| Arc::ptr_eq(&now, file))
        };
        variants.retain(|compiled| compiled.from.iter().all(&mut is_current));
        if let Some(compiled) = variants.iter().find(|compiled| compiled.entries == entries) {
            return Ok(compiled.shader.clone());
        }
        let expanded = shader::expand(
            &mut self.files,
            &path,
            Some(pass.shader.span()),
            &pass.includes,
        )?;
        let from = expanded.files().cloned().collect();
        let shader = Arc::new(shader::compile(expanded, &entries)?);
        variants.push(Compiled {
            entries,
            from,
            shader: shader.clone(),
        });
        Ok(shader)
    }

    /// Drops the files that the last round did not read, and whatever no plan holds.
    pub fn forget_unused(&mut self) {
        self.files.forget_unused();
        self.assets.forget_unused();
        self.shaders.retain(|_, variants| {
            variants.retain(|compiled| Arc::strong_count(&compiled.shader) > 1);
            !variants.is_empty()
        });
    }
}

/// Each fault once, though several passes share it, and none placed in a pipeline file that is made up.
pub(crate) fn diagnostics_of(faults: &[Fault], project: &Project) -> Vec<Diagnostic> {
    let implied = project.implied_pipeline();
    let is_made_up = |span: &crate::files::Span| Some(&span.file) == implied.as_ref();
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    for mut diagnostic in faults.iter().map(|fault| fault.diagnostic.clone()) {
        diagnostic.notes.retain(|(span, _)| !is_made_up(span));
        if diagnostic.span.as_ref().is_some_and(is_made_up) {
            let note = diagnostic.notes.pop().map(|(span, _)| span);
            diagnostic.span = note.or(Diagnostic::in_file(project.main_file(), "").span);
        }
        match diagnostics
            .iter_mut()
            .find(|known| known.message == diagnostic.message && known.span == diagnostic.span)
        {
            Some(known) if diagnostic.is_error() => known.severity = diagnostic.severity,
            Some(_) => {}
            None => diagnostics.push(diagnostic),
        }
    }
    diagnostics
}

/// A `base` is a pipeline file, a built-in preset's name, or a folder that holds `pipeline.ron`.
pub(crate) fn base_path(base: &FileRef) -> FilePath {
    match base.resolve() {
        file if file.extension() == "ron" => file,
        _ => builtin::preset(&base.0).unwrap_or_else(|| {
            base.span()
                .file
                .path
                .sibling(&format!("{}/{PIPELINE_FILE}", base.0))
        }),
    }
}
