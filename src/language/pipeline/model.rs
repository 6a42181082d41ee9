//! A pipeline file with its bases: which passes and resources there are.

use std::sync::Arc;

use super::tree::Node;
use super::{Context, Document, ResourceKind};
use crate::files::{FilePath, Span};
use crate::language::code::{Declared, Unit};
use crate::language::program::Program;
use crate::preset::{FileRef, Table, lookup};
use crate::project::base_path;

pub(in crate::language) struct Pipeline {
    pub project: usize,
    /// Its own file, and then its bases.
    pub layers: Vec<Arc<Document>>,
    pub passes: Vec<Pass>,
    pub resources: Vec<Resource>,
}

pub(in crate::language) struct Pass {
    pub name: String,
    pub name_span: Span,
    /// Its shader, and then its own includes.
    pub files: Vec<FilePath>,
    /// `None` if its shader cannot be read.
    pub unit: Option<usize>,
    inputs: Table<String>,
    pub entries: Vec<String>,
    /// The targets that it writes, and whether each is its depth.
    pub outputs: Vec<(Span, bool)>,
    has_output_field: bool,
    has_threads: bool,
}

pub(in crate::language) struct Resource {
    pub name: String,
    pub kind: ResourceKind,
    /// Its key, or else the first place where a pass writes it.
    pub declared_at: Span,
    /// What follows its key.
    pub settings: Option<Span>,
    /// The type of a WGSL variable that fits it, where the pipeline decides that.
    pub variable_type: &'static str,
}

impl Document {
    pub fn base(&self) -> Option<FilePath> {
        let base = self.root.as_ref()?.get("base")?;
        let span = self.file.span(base.range.clone());
        Some(base_path(&FileRef(span.wrap(base.name()?.to_owned()))))
    }

    fn table(&self, key: &str) -> Option<&Node> {
        self.root.as_ref()?.get(key)
    }
}

impl Pass {
    /// `None` for a change to a pass of the base.
    fn read(document: &Document, node: &Node) -> Option<Pass> {
        let file = &document.file;
        let items = |key: &str| node.get(key).map_or_else(Vec::new, Node::items);
        let names = |key: &str| items(key).into_iter().filter_map(Node::name);
        let span = |node: &Node| file.span(node.inner.clone());

        let mut files = vec![file.path.sibling(node.name_in("shader")?)];
        files.extend(names("include").map(|path| file.path.sibling(path)));

        let mut inputs = Table::new();
        for (variable, resource) in node.get("inputs").into_iter().flat_map(Node::pairs) {
            let variable = span(variable).wrap(variable.name().unwrap_or("").to_owned());
            inputs.push((variable, resource.name().unwrap_or("").to_owned()));
        }

        let mut outputs = Vec::new();
        for (key, is_depth) in [("output", false), ("depth", true)] {
            outputs.extend(items(key).into_iter().map(|name| (span(name), is_depth)));
        }
        let start = node.range.start;
        Some(Pass {
            name: node.name_in("name").unwrap_or("").to_owned(),
            name_span: node.get("name").map_or(file.span(start..start), span),
            files,
            unit: None,
            inputs,
            entries: names("entry")
                .chain(names("vertex_entry"))
                .map(String::from)
                .collect(),
            outputs,
            has_output_field: node.get("output").is_some(),
            has_threads: node.get("threads").is_some(),
        })
    }

    /// What `inputs` binds a variable to.
    pub fn input(&self, variable: &str) -> Option<&str> {
        lookup(&self.inputs, variable).map(String::as_str)
    }

    /// Without an `output` it writes a target of its own name, unless it computes and stores no picture.
    fn writes_own_name(&self, unit: Option<&Unit>) -> bool {
        let only_computes = unit.is_some_and(|unit| {
            let has = |stage: &str| unit.globals().any(|one| one.has_attribute(stage));
            let mut named = self.entries.iter().filter_map(|name| unit.global(name));
            let computes = self.has_threads
                || named.any(|entry| entry.has_attribute("compute"))
                || (has("compute") && !has("fragment"));
            computes && unit.global("output").is_none()
        });
        !self.has_output_field && !only_computes
    }
}

impl Pipeline {
    /// Its passes have no units yet, and it has no resources.
    pub fn new(project: usize, layers: Vec<Arc<Document>>) -> Pipeline {
        let mut passes: Vec<Pass> = Vec::new();
        for document in layers.iter().rev() {
            let nodes = document.table("passes").map_or_else(Vec::new, Node::items);
            for pass in nodes.iter().filter_map(|node| Pass::read(document, node)) {
                match passes.iter().position(|old| old.name == pass.name) {
                    Some(index) => passes[index] = pass,
                    None => passes.push(pass),
                }
            }
        }
        Pipeline {
            project,
            layers,
            passes,
            resources: Vec::new(),
        }
    }

    /// Once the passes have their units, which tell what they write.
    pub fn find_resources(&mut self, units: &[Unit]) {
        for document in &self.layers {
            for (key, kind) in ResourceKind::ALL {
                for (name, settings) in document.table(key).into_iter().flat_map(Node::pairs) {
                    let resource = Resource {
                        name: name.name().unwrap_or("").to_owned(),
                        kind,
                        declared_at: document.file.span(name.inner.clone()),
                        settings: Some(document.file.span(settings.range.clone())),
                        variable_type: variable_type(kind, settings),
                    };
                    add_once(&mut self.resources, resource);
                }
            }
        }

        for pass in &mut self.passes {
            if pass.writes_own_name(pass.unit.map(|unit| &units[unit])) {
                pass.outputs.insert(0, (pass.name_span.clone(), false));
            }
            for (span, is_depth) in &pass.outputs {
                let resource = Resource {
                    name: span.text().to_owned(),
                    kind: ResourceKind::Target,
                    declared_at: span.clone(),
                    settings: None,
                    variable_type: if *is_depth { DEPTH_TEXTURE } else { TEXTURE },
                };
                add_once(&mut self.resources, resource);
            }
        }
    }

    pub fn path(&self) -> &FilePath {
        &self.layers[0].file.path
    }

    pub fn pass(&self, name: &str) -> Option<&Pass> {
        self.passes.iter().find(|pass| pass.name == name)
    }

    pub fn resource(&self, name: &str) -> Option<&Resource> {
        self.resources.iter().find(|one| one.name == name)
    }

    /// That of the pass around a place, or else those of all passes.
    pub fn units_at(&self, context: &Context) -> impl Iterator<Item = usize> {
        let is_meant = |pass: &&Pass| context.pass.as_ref().is_none_or(|name| *name == pass.name);
        let passes = self.passes.iter().filter(is_meant);
        passes.filter_map(|pass| pass.unit)
    }

    /// The parameters that the key around a place names.
    pub fn parameters_set_at<'a>(
        &self,
        program: &'a Program,
        context: &Context,
    ) -> Vec<Declared<'a>> {
        let units = self.units_at(context);
        let all = units.flat_map(|unit| program.units[unit].parameters());
        all.filter(|one| Some(one.name()) == context.key.as_deref())
            .collect()
    }
}

fn add_once(resources: &mut Vec<Resource>, new: Resource) {
    if !new.name.is_empty() && resources.iter().all(|old| old.name != new.name) {
        resources.push(new);
    }
}

const TEXTURE: &str = "texture_2d<f32>";
const DEPTH_TEXTURE: &str = "texture_depth_2d";

fn variable_type(kind: ResourceKind, settings: &Node) -> &'static str {
    let is_on = |key: &str| settings.name_in(key) == Some("true");
    let format = settings.name_in("format").unwrap_or("");
    match kind {
        ResourceKind::Mesh | ResourceKind::Buffer => "",
        _ if is_on("cube") || settings.get("faces").is_some() => "texture_cube<f32>",
        _ if is_on("volume") => "texture_3d<f32>",
        _ if format.starts_with("Depth") => DEPTH_TEXTURE,
        _ if format.ends_with("Uint") => "texture_2d<u32>",
        _ => TEXTURE,
    }
}
