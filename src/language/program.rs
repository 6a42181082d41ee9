//! Every known pipeline and shader at one moment, and which files make up each pass.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::code::{Code, Declared, Origin, Unit};
use super::glossary::listed;
use super::pipeline::{Document, Pass, Pipeline, Role};
use super::sources::Sources;
use crate::files::{Archive, FilePath, TextFile};
use crate::preset::PREVIOUS;
use crate::project::Project;
use crate::shader::Language;

const MAX_LAYERS: usize = 9;
const MAX_FILES: usize = 256;
pub(super) const SAMPLER_SUFFIX: &str = "_sampler";

pub(super) struct Program {
    pub projects: Vec<Project>,
    pub pipelines: Vec<Pipeline>,
    /// One for each pass, and then one for each shader that no other reaches.
    pub units: Vec<Unit>,
}

/// A file, with what gives it its context.
#[derive(Clone, Copy)]
pub(super) enum Parsed<'a> {
    Code(&'a Unit, &'a Code),
    Ron(&'a Pipeline, &'a Document),
}

impl<'a> Parsed<'a> {
    pub fn file(self) -> &'a Arc<TextFile> {
        match self {
            Parsed::Code(_, code) => &code.file,
            Parsed::Ron(_, document) => &document.file,
        }
    }
}

impl Program {
    pub fn read(sources: &mut Sources) -> Program {
        let mut program = Program {
            projects: sources.projects.clone(),
            pipelines: Vec::new(),
            units: Vec::new(),
        };
        let mut shaders = sources.shaders.clone();
        for index in 0..program.projects.len() {
            let project = &program.projects[index];
            let layers = read_layers(sources, index, &project.pipeline);
            if !layers.is_empty() {
                program.add_pipeline(Pipeline::new(index, layers), sources);
            } else if project.implied.is_some() {
                shaders.insert(project.main_file().clone());
            }
        }
        program.add_lone_shaders(shaders, sources);
        sources.forget_unused();
        program
    }

    fn add_pipeline(&mut self, mut pipeline: Pipeline, sources: &mut Sources) {
        for (index, pass) in pipeline.passes.iter_mut().enumerate() {
            if let Some(mut unit) = read_unit(sources, Some(pipeline.project), &pass.files) {
                unit.pass = Some((self.pipelines.len(), index));
                pass.unit = Some(self.units.len());
                self.units.push(unit);
            }
        }
        pipeline.find_resources(&self.units);
        self.pipelines.push(pipeline);
    }

    fn add_lone_shaders(
        &mut self,
        paths: impl IntoIterator<Item = FilePath>,
        sources: &mut Sources,
    ) {
        let files_of = |unit: &Unit| -> Vec<FilePath> {
            let files = unit.files.iter();
            files.map(|(code, _)| code.file.path.clone()).collect()
        };
        let mut reached: HashSet<FilePath> = self.units.iter().flat_map(files_of).collect();
        let unreached = paths.into_iter().filter(|path| !reached.contains(path));
        let mut lone: Vec<Unit> = unreached
            .filter_map(|path| read_unit(sources, None, &[path]))
            .collect();

        // A shader has more files than any that it includes, so it comes first and claims them.
        lone.sort_by_key(|unit| Reverse(unit.files.len()));
        for unit in lone {
            if !reached.contains(&unit.shader().file.path) {
                reached.extend(files_of(&unit));
                self.units.push(unit);
            }
        }
    }

    /// In the context where it is the main file, if there is one.
    pub fn parsed(&self, path: &FilePath) -> Option<Parsed<'_>> {
        if let Some(own) = self.pipelines.iter().find(|one| one.path() == path) {
            return Some(Parsed::Ron(own, &own.layers[0]));
        }
        if let Some(unit) = self
            .units
            .iter()
            .find(|one| one.shader().file.path == *path)
        {
            return Some(Parsed::Code(unit, unit.shader()));
        }
        let mut units = self.units.iter();
        units
            .find_map(|unit| Some(Parsed::Code(unit, unit.code(path)?)))
            .or_else(|| {
                self.pipelines.iter().find_map(|pipeline| {
                    let base = pipeline.layers.iter().find(|one| one.file.path == *path)?;
                    Some(Parsed::Ron(pipeline, base))
                })
            })
    }

    /// With the offset moved to where a character starts.
    pub fn place(&self, path: &FilePath, offset: usize) -> Option<(Parsed<'_>, usize)> {
        let parsed = self.parsed(path)?;
        Some((parsed, parsed.file().text.floor_char_boundary(offset)))
    }

    pub fn units_with(&self, path: &FilePath) -> Vec<&Unit> {
        let units = self.units.iter();
        units.filter(|unit| unit.code(path).is_some()).collect()
    }

    pub fn pipelines_using(&self, path: &FilePath) -> Vec<&Pipeline> {
        let uses = |pipeline: &&Pipeline| {
            let mut units = pipeline.passes.iter().filter_map(|pass| pass.unit);
            pipeline.layers.iter().any(|layer| layer.file.path == *path)
                || units.any(|unit| self.units[unit].code(path).is_some())
        };
        self.pipelines.iter().filter(uses).collect()
    }

    pub fn pass_of(&self, unit: &Unit) -> Option<(&Pipeline, &Pass)> {
        let (pipeline, pass) = unit.pass?;
        let pipeline = &self.pipelines[pipeline];
        Some((pipeline, &pipeline.passes[pass]))
    }

    pub fn archive(&self, project: Option<usize>) -> Option<&Archive> {
        self.projects.get(project?)?.files_in_memory.as_deref()
    }

    /// The file whose path is written at a place, and the project that can read it.
    pub fn file_named_at(
        &self,
        path: &FilePath,
        offset: usize,
    ) -> Option<(Option<usize>, FilePath)> {
        match self.place(path, offset)? {
            (Parsed::Code(unit, code), offset) => {
                Some((unit.project, unit.included(code.include_at(offset)?)?))
            }
            (Parsed::Ron(pipeline, document), offset) => {
                let mention = document.mention_at(offset)?;
                let named = match mention.role {
                    Role::Shader | Role::Picture | Role::Model => path.sibling(&mention.name),
                    Role::Base => document.base()?,
                    _ => return None,
                };
                Some((Some(pipeline.project), named))
            }
        }
    }

    /// The names that a new variable of a shader would be bound by, each with its type if that is known.
    pub fn bindable(&self, unit: &Unit, are_buffers: bool) -> Vec<(String, &'static str)> {
        let mut names = Vec::new();
        if !are_buffers {
            names.push((PREVIOUS.to_owned(), "texture_2d<f32>"));
        }
        let pipeline = self.pass_of(unit).map(|(pipeline, _)| pipeline);
        for resource in pipeline.iter().flat_map(|pipeline| &pipeline.resources) {
            if resource.kind.is_image() != are_buffers {
                names.push((resource.name.clone(), resource.variable_type));
            }
        }
        for declared in unit.globals().filter(|_| !are_buffers) {
            if declared.is_resource() && declared.type_name().starts_with("texture") {
                names.push((format!("{}{SAMPLER_SUFFIX}", declared.name()), "sampler"));
            }
        }
        names
    }

    /// Sentences on what pipelines bind a variable to, or set a parameter to.
    pub fn bindings_of(&self, declared: Declared<'_>) -> Vec<String> {
        if !declared.is_resource() {
            return self.settings_of(declared);
        }
        let mut passes_by_resource: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for unit in self.units_with(&declared.code.file.path) {
            let Some((pipeline, pass)) = self.pass_of(unit) else {
                continue;
            };
            let name = pass.input(declared.name()).unwrap_or(declared.name());
            let resource = match pipeline.resource(name) {
                Some(resource) => format!("the {} `{name}`", resource.kind.noun()),
                None if name == PREVIOUS => "the output of the pass above".to_owned(),
                None => continue,
            };
            let passes = passes_by_resource.entry(resource).or_default();
            if !passes.contains(&pass.name.as_str()) {
                passes.push(&pass.name);
            }
        }
        let sentence = |(resource, passes)| format!("In {}, it is {resource}.", listed(passes));
        passes_by_resource.into_iter().map(sentence).collect()
    }

    fn settings_of(&self, declared: Declared<'_>) -> Vec<String> {
        let mut sentences = Vec::new();
        for pipeline in self.pipelines_using(&declared.code.file.path) {
            let document = &pipeline.layers[0];
            let mut values = Vec::new();
            for value in &document.values {
                let has_name = value.context.key.as_deref() == Some(declared.name());
                if has_name
                    && pipeline
                        .parameters_set_at(self, &value.context)
                        .contains(&declared)
                {
                    values.push(&document.file.text[value.range.clone()]);
                }
            }
            if !values.is_empty() {
                let file = pipeline.path().file_name();
                sentences.push(format!("{file} sets it to {}.", listed(values)));
            }
        }
        sentences
    }
}

fn read_layers(sources: &mut Sources, project: usize, path: &FilePath) -> Vec<Arc<Document>> {
    let mut layers = Vec::new();
    let mut next = Some(path.clone());
    while layers.len() < MAX_LAYERS
        && let Some(document) = next.and_then(|path| sources.document(project, &path))
    {
        next = document.base();
        layers.push(document);
    }
    layers
}

/// `roots` starts with the shader. An include that cannot be read is left out.
fn read_unit(sources: &mut Sources, project: Option<usize>, roots: &[FilePath]) -> Option<Unit> {
    let language = Language::of(&roots[0]);
    sources.code(project, &roots[0], language)?;

    let mut pending: Vec<_> = roots
        .iter()
        .map(|root| (root.clone(), Origin::Own))
        .collect();
    let mut seen = HashSet::new();
    let mut files = Vec::new();
    let mut next = 0;
    while files.len() < MAX_FILES
        && let Some((path, origin)) = pending.get(next).cloned()
    {
        next += 1;
        if !seen.insert(path.clone()) {
            continue;
        }
        let Some(code) = sources.code(project, &path, language) else {
            continue;
        };
        for include in &code.includes {
            pending.push(match &include.path {
                Some(path) => (path.clone(), origin),
                None => (
                    sources.library_file(project, &include.name),
                    Origin::Library,
                ),
            });
        }
        files.push((code, origin));
    }
    Some(Unit::new(files, language, project))
}
