//! Gathers exactly the files that a project uses into one self-contained tree.
//!
//! A file keeps its bytes and its place. Only a path that would lead nowhere is rewritten.
//!
//! A [`Collector`] goes on past every fault, and its caller decides whether they matter.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::names::{self, TakenNames};
use super::references::{self, Reference, Role};
use crate::files::{Archive, Diagnostic, FilePath, Files, LIBRARY_FOLDER, Span, TextFile};
use crate::preset::{self, quote};
use crate::project::{Loader, MANIFEST_FILE, PIPELINE_FILE, THUMBNAIL_FILE};

/// What to do with the built-in library's files.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Library {
    /// Copy what is used, so that a later library cannot change the picture.
    Copy,
    Leave,
}

#[derive(Default)]
pub(crate) struct Collected {
    pub archive: Archive,
    pub brought_in: Vec<OutsideFile>,
    /// The files that are broken or missing.
    pub faults: Vec<Diagnostic>,
}

/// A file from outside the project's folder, and its name in the archive.
pub(crate) type OutsideFile = (FilePath, String);

/// Fails if a pipeline is broken, or a file is missing.
pub(crate) fn collect(loader: &mut Loader, library: Library) -> Result<Collected, Vec<Diagnostic>> {
    let pipeline = loader.pipeline_source()?;
    let mut collector = Collector::new(loader, library);
    collector.add_pipeline(pipeline);

    let collected = collector.collected;
    if collected.faults.is_empty() {
        Ok(collected)
    } else {
        Err(collected.faults)
    }
}

/// The files from outside its folder that sharing a project would take in, by their real paths.
///
/// It reads only pipelines and shaders, and compiles nothing.
pub(crate) fn outside_files(loader: &mut Loader) -> Vec<FilePath> {
    let collected = survey(loader).collected;
    let outside = collected.brought_in.into_iter();
    outside.map(|(path, _)| path).collect()
}

/// The files on disk that a lone shader includes. It has no folder of its own, so all may be private.
pub(crate) fn lone_shader_includes(loader: &mut Loader) -> Vec<FilePath> {
    let shader = loader.project.main_file().identity();
    let pipeline = loader.project.pipeline.identity();
    let mut files: Vec<FilePath> = survey(loader).names.into_keys().collect();
    files.retain(|file| file.on_disk().is_some() && *file != shader && *file != pipeline);
    files.sort();
    files
}

/// Follows every path, and reads no picture or mesh.
fn survey(loader: &mut Loader) -> Collector<'_> {
    let pipeline = loader.pipeline_source();
    let mut collector = Collector::new(loader, Library::Copy);
    collector.reads_assets = false;
    if let Ok(pipeline) = pipeline {
        collector.add_pipeline(pipeline);
    }
    collector
}

/// A file that has its name in the archive, and whose references are still to be followed.
struct PendingText {
    file: Arc<TextFile>,
    name: String,
    role: Role,
}

pub(super) struct Collector<'a> {
    files: &'a mut Files,
    /// The project's pipeline file.
    root: FilePath,
    library: Library,
    reads_assets: bool,
    /// Each file's name in the archive, by the file's identity.
    names: HashMap<FilePath, String>,
    /// The paths whose text is in the archive. Each link to one file can have a draft of its own.
    text_paths: HashSet<FilePath>,
    taken: TakenNames,
    pending: Vec<PendingText>,
    pub collected: Collected,
}

impl Collector<'_> {
    pub fn new(loader: &mut Loader, library: Library) -> Collector<'_> {
        Collector {
            files: &mut loader.files,
            root: loader.project.pipeline.clone(),
            library,
            reads_assets: true,
            names: HashMap::new(),
            text_paths: HashSet::new(),
            taken: TakenNames::reserving(&[PIPELINE_FILE, MANIFEST_FILE, THUMBNAIL_FILE]),
            pending: Vec::new(),
            collected: Collected::default(),
        }
    }

    /// Adds the project's pipeline file, and all that it leads to.
    pub fn add_pipeline(&mut self, file: Arc<TextFile>) {
        let name = PIPELINE_FILE.to_owned();
        self.record(&file.path, &name);
        self.pending.push(PendingText {
            file,
            name,
            role: Role::Pipeline,
        });
        self.add_pending();
    }

    /// Adds a file that an earlier text of a pipeline named, and all that it leads to.
    pub fn add_earlier_reference(&mut self, reference: &Reference) {
        let holder = &reference.span.file;
        if !self.names.contains_key(&holder.path.identity()) {
            let current = self.files.text(&holder.path, None);
            self.add_unnamed_text(current.unwrap_or_else(|_| holder.clone()), Role::Pipeline);
        }

        let holder_name = self.names[&holder.path.identity()].clone();
        if let Err(fault) = self.add_target(reference, &holder_name) {
            self.collected.faults.push(fault);
        }
        self.add_pending();
    }

    /// Adds a text that nothing has to name, unless it is there, and all that it leads to.
    pub fn add_unnamed_text(&mut self, file: Arc<TextFile>, role: Role) {
        if self.text_paths.contains(&file.path) {
            return;
        }
        let wanted = match self.place_in_project(&file.path, role) {
            Some(place) => place,
            None => outside_name(&file.path),
        };
        let name = self.taken.take(&wanted);
        self.record(&file.path, &name);
        self.pending.push(PendingText { file, name, role });
        self.add_pending();
    }

    fn add_pending(&mut self) {
        while let Some(text) = self.pending.pop() {
            self.add_text(text);
        }
    }

    fn add_text(&mut self, pending: PendingText) {
        let PendingText { file, name, role } = pending;
        let mut references = self.references_in(&file, role);
        // From the end, so that a replacement moves none of the spans that are still to come.
        references.sort_by_key(|reference| Reverse(reference.span.range.start));

        let mut text = file.text.clone();
        let mut untouched_length = text.len();
        for reference in references {
            let target_name = match self.add_target(&reference, &name) {
                Ok(target_name) => target_name,
                Err(fault) => {
                    self.collected.faults.push(fault);
                    continue;
                }
            };

            // A file that is read in both languages gives most of its includes twice.
            let range = reference.span.range.clone();
            let is_untouched = range.end <= untouched_length;
            if is_untouched && !still_leads_there(&reference.span, &name, &target_name) {
                untouched_length = range.start;
                text.replace_range(range, &quote(&names::relative(&name, &target_name)));
            }
        }

        let bytes = file.encoding.encode(&text);
        self.collected.archive.0.insert(name, bytes.into());
        self.text_paths.insert(file.path.clone());
    }

    fn references_in(&mut self, file: &Arc<TextFile>, role: Role) -> Vec<Reference> {
        let faults = &mut self.collected.faults;
        if role == Role::Pipeline {
            return match preset::read(file) {
                Ok(description) => references::in_description(&description),
                Err(reading_faults) => {
                    faults.extend(reading_faults);
                    references::in_broken_pipeline(file)
                }
            };
        }

        let mut references = references::in_shader(file, role, self.files, faults);
        if self.library == Library::Leave {
            references.retain(|reference| !names_built_in_library(reference));
        }
        references
    }

    /// Takes in the file that a reference leads to, if it is new, and gives its name in the archive.
    fn add_target(
        &mut self,
        reference: &Reference,
        holder_name: &str,
    ) -> Result<String, Diagnostic> {
        let Reference { span, target, role } = reference;
        if let Some(known) = self.names.get(&target.identity()) {
            return Ok(known.clone());
        }

        if *role == Role::Asset {
            let bytes = self.asset_bytes(reference)?;
            let name = self.name_target(reference, holder_name);
            self.collected.archive.0.insert(name.clone(), bytes);
            return Ok(name);
        }

        let file = self.files.text(target, Some(span))?;
        let name = self.name_target(reference, holder_name);
        self.pending.push(PendingText {
            file,
            name: name.clone(),
            role: *role,
        });
        Ok(name)
    }

    fn asset_bytes(&mut self, reference: &Reference) -> Result<Arc<[u8]>, Diagnostic> {
        let is_on_disk = reference
            .target
            .on_disk()
            .is_some_and(|path| path.is_file());
        if is_on_disk && !self.reads_assets {
            return Ok(Arc::default());
        }
        self.files.bytes(&reference.target, Some(&reference.span))
    }

    fn name_target(&mut self, reference: &Reference, holder_name: &str) -> String {
        let wanted = self.wanted_name(reference, holder_name);
        let name = self.taken.take(&wanted);
        self.record(&reference.target, &name);
        name
    }

    fn record(&mut self, file: &FilePath, name: &str) {
        let identity = file.identity();
        if self.is_outside(file) {
            let outside_file = (identity.clone(), name.to_owned());
            self.collected.brought_in.push(outside_file);
        }
        self.names.entry(identity).or_insert(name.to_owned());
    }

    fn wanted_name(&self, reference: &Reference, holder_name: &str) -> String {
        if let Some(place) = self.place_in_project(&reference.target, reference.role) {
            return place;
        }
        match reference.target.written_in(&reference.span.file.path) {
            Some(beside_holder) => names::resolve(holder_name, &beside_holder),
            None => outside_name(&reference.target),
        }
    }

    /// The name of a file whose place does not depend on the file that names it.
    fn place_in_project(&self, file: &FilePath, role: Role) -> Option<String> {
        let file_name = file.file_name();
        if role == Role::LibraryShader {
            return Some(format!("{LIBRARY_FOLDER}/{file_name}"));
        }
        if let Some(in_project) = file.written_in(&self.root) {
            return Some(in_project);
        }
        if role == Role::Pipeline {
            return Some(format!("{}/{file_name}", self.taken.first_free("base")));
        }
        None
    }

    /// Whether a file is on disk and outside the project's folder, if only by way of a link.
    fn is_outside(&self, file: &FilePath) -> bool {
        if file.on_disk().is_none() {
            return false;
        }
        if file.written_in(&self.root).is_none() {
            return true;
        }
        // A file that is only a draft so far has no real path.
        let real_folder = self.root.sibling(".").identity();
        let real_file = file.identity();
        real_file.as_path().exists() && !real_file.as_path().starts_with(real_folder.as_path())
    }
}

fn outside_name(file: &FilePath) -> String {
    format!("outside/{}", file.file_name())
}

fn names_built_in_library(reference: &Reference) -> bool {
    reference.is_library_name() && matches!(reference.target, FilePath::Builtin(_))
}

/// Whether the path at `span`, in the file `holder_name`, leads to `target_name` in the archive.
fn still_leads_there(span: &Span, holder_name: &str, target_name: &str) -> bool {
    let written = span.text().trim_end_matches(';').trim_matches('"');
    let is_library_name = written.starts_with('<');
    if is_library_name {
        return true;
    }
    !written.starts_with('/') && names::resolve(holder_name, written) == target_name
}
