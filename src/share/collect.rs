//! Gathers exactly the files that a project uses into one self-contained tree.
//!
//! A file keeps its bytes and its place. Only a path that would lead nowhere is rewritten.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use super::names::{self, TakenNames};
use crate::files::{Archive, Diagnostic, FilePath, Files, LIBRARY_FOLDER, Span, TextFile};
use crate::preset::{self, quote};
use crate::project::{Loader, MANIFEST_FILE, PIPELINE_FILE, THUMBNAIL_FILE, base_path};
use crate::shader::{Language, includes};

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
}

/// A file from outside the project's folder, and its name in the archive.
pub(crate) type OutsideFile = (FilePath, String);

pub(crate) fn collect(loader: &mut Loader, library: Library) -> Result<Collected, Vec<Diagnostic>> {
    let pipeline = loader.pipeline_source()?;
    let mut collector = Collector {
        files: &mut loader.files,
        root: pipeline.path.clone(),
        library,
        names: HashMap::from([(pipeline.path.identity(), PIPELINE_FILE.to_owned())]),
        taken: TakenNames::reserving(&[PIPELINE_FILE, MANIFEST_FILE, THUMBNAIL_FILE]),
        pending: vec![PendingText {
            file: pipeline,
            name: PIPELINE_FILE.to_owned(),
            role: Role::Pipeline,
        }],
        collected: Collected::default(),
    };

    while let Some(text) = collector.pending.pop() {
        collector.add_text(text)?;
    }
    Ok(collector.collected)
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Pipeline,
    Shader,
    LibraryShader,
    Asset,
}

/// A path that is written in a file.
struct Reference {
    span: Span,
    target: FilePath,
    role: Role,
}

/// A file that has its name in the archive, and whose references are still to be followed.
struct PendingText {
    file: Arc<TextFile>,
    name: String,
    role: Role,
}

struct Collector<'a> {
    files: &'a mut Files,
    /// The project's pipeline file.
    root: FilePath,
    library: Library,
    /// Each file's name in the archive, by the file's identity.
    names: HashMap<FilePath, String>,
    taken: TakenNames,
    pending: Vec<PendingText>,
    collected: Collected,
}

impl Collector<'_> {
    fn add_text(&mut self, pending: PendingText) -> Result<(), Vec<Diagnostic>> {
        let PendingText { file, name, role } = pending;
        let mut references = match role {
            Role::Pipeline => pipeline_references(&file)?,
            _ => self.shader_references(&file, role)?,
        };
        // From the end, so that a replacement moves none of the spans that are still to come.
        references.sort_by_key(|reference| Reverse(reference.span.range.start));

        let mut text = file.text.clone();
        for reference in references {
            let target_name = self.add_target(&reference, &name)?;
            if !still_leads_there(&reference.span, &name, &target_name) {
                let new_path = names::relative(&name, &target_name);
                text.replace_range(reference.span.range, &quote(&new_path));
            }
        }

        let bytes = file.encoding.encode(&text);
        self.collected.archive.0.insert(name, bytes.into());
        Ok(())
    }

    fn shader_references(
        &mut self,
        file: &Arc<TextFile>,
        own_role: Role,
    ) -> Result<Vec<Reference>, Vec<Diagnostic>> {
        let mut references = Vec::new();
        for include in includes(file) {
            let target = match include.read(self.files) {
                Ok(included) => included.path.clone(),
                // An `#if` may leave it out.
                Err(_) if Language::of(&file.path).has_conditional_includes() => continue,
                Err(fault) => return Err(fault.into()),
            };
            let is_built_in = include.is_library && matches!(target, FilePath::Builtin(_));
            if is_built_in && self.library == Library::Leave {
                continue;
            }

            let role = if include.is_library {
                Role::LibraryShader
            } else {
                own_role
            };
            references.push(Reference {
                span: include.span,
                target,
                role,
            });
        }
        Ok(references)
    }

    /// Takes in the file that a reference leads to, if it is new, and gives its name in the archive.
    fn add_target(
        &mut self,
        reference: &Reference,
        holder_name: &str,
    ) -> Result<String, Diagnostic> {
        let Reference { span, target, role } = reference;
        let identity = target.identity();
        if let Some(known) = self.names.get(&identity) {
            return Ok(known.clone());
        }

        let wanted = self.wanted_name(reference, holder_name);
        let name = self.taken.take(&wanted);
        if self.is_outside(target) {
            let outside_file = (identity.clone(), name.clone());
            self.collected.brought_in.push(outside_file);
        }
        self.names.insert(identity, name.clone());

        if *role == Role::Asset {
            let bytes = self.files.bytes(target, Some(span))?;
            self.collected.archive.0.insert(name.clone(), bytes);
        } else {
            self.pending.push(PendingText {
                file: self.files.text(target, Some(span))?,
                name: name.clone(),
                role: *role,
            });
        }
        Ok(name)
    }

    fn wanted_name(&self, reference: &Reference, holder_name: &str) -> String {
        let file_name = reference.target.file_name();
        if reference.role == Role::LibraryShader {
            return format!("{LIBRARY_FOLDER}/{file_name}");
        }
        if let Some(in_project) = reference.target.written_in(&self.root) {
            return in_project;
        }
        if reference.role == Role::Pipeline {
            return format!("{}/{file_name}", self.taken.first_free("base"));
        }
        match reference.target.written_in(&reference.span.file.path) {
            Some(beside_holder) => names::resolve(holder_name, &beside_holder),
            None => format!("outside/{file_name}"),
        }
    }

    /// Whether a file is on disk and outside the project's folder, if only by way of a link.
    fn is_outside(&self, file: &FilePath) -> bool {
        if file.on_disk().is_none() {
            return false;
        }
        let real_folder = self.root.sibling(".").identity();
        let is_really_inside = file.identity().as_path().starts_with(real_folder.as_path());
        file.written_in(&self.root).is_none() || !is_really_inside
    }
}

fn pipeline_references(file: &Arc<TextFile>) -> Result<Vec<Reference>, Vec<Diagnostic>> {
    let description = preset::read(file)?;
    let mut references = Vec::new();
    if let Some(base) = &description.base {
        references.push(Reference {
            span: base.span().clone(),
            target: base_path(base),
            role: Role::Pipeline,
        });
    }
    for (file, is_shader) in description.file_refs() {
        references.push(Reference {
            span: file.span().clone(),
            target: file.resolve(),
            role: if is_shader { Role::Shader } else { Role::Asset },
        });
    }
    Ok(references)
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
