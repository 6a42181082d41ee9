//! Gathers exactly the files that a project uses into one self-contained tree.
//!
//! A file keeps its bytes and its place. Only a path that would no longer lead anywhere is rewritten.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::files::{
    Archive, Diagnostic, FilePath, Files, LIBRARY_FOLDER, Span, TextFile, builtin, is_safe_name,
};
use crate::preset::{self, quote};
use crate::project::{Loader, MANIFEST_FILE, PIPELINE_FILE, THUMBNAIL_FILE, base_path};
use crate::shader::{Language, includes};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Library {
    /// Copy what is used, so that a later library cannot change the picture.
    Copy,
    Leave,
}

/// A file from outside the project's folder, and its new name.
pub(crate) type Outsider = (FilePath, String);

#[derive(Default)]
pub(crate) struct Collected {
    pub archive: Archive,
    pub brought_in: Vec<Outsider>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Pipeline,
    Shader,
    LibraryShader,
    Asset,
}

struct Reference {
    span: Span,
    target: FilePath,
    role: Role,
}

struct Collector<'a> {
    files: &'a mut Files,
    root: FilePath,
    library: Library,
    names: HashMap<FilePath, String>,
    /// In lower case, as some file systems see them.
    taken: HashSet<String>,
    collected: Collected,
}

pub(crate) fn collect(loader: &mut Loader, library: Library) -> Result<Collected, Vec<Diagnostic>> {
    let pipeline = loader.pipeline_source()?;
    let taken = [PIPELINE_FILE, MANIFEST_FILE, THUMBNAIL_FILE]
        .map(str::to_owned)
        .into();
    let names = HashMap::from([(pipeline.path.identity(), PIPELINE_FILE.to_owned())]);
    let mut collector = Collector {
        files: &mut loader.files,
        root: pipeline.path.clone(),
        library,
        names,
        taken,
        collected: Collected::default(),
    };
    let mut pending = vec![(pipeline, PIPELINE_FILE.to_owned(), Role::Pipeline)];
    while let Some((file, name, role)) = pending.pop() {
        collector.add_text(&file, name, role, &mut pending)?;
    }
    Ok(collector.collected)
}

impl Collector<'_> {
    fn add_text(
        &mut self,
        file: &Arc<TextFile>,
        name: String,
        role: Role,
        pending: &mut Vec<(Arc<TextFile>, String, Role)>,
    ) -> Result<(), Vec<Diagnostic>> {
        let mut references = self.references(file, role)?;
        references.sort_by_key(|reference| std::cmp::Reverse(reference.span.range.start));
        let mut text = file.text.clone();
        for reference in references {
            let is_new = !self.names.contains_key(&reference.target.identity());
            let new_name = self.name_for(&reference, &name);
            match reference.role {
                _ if !is_new => {}
                Role::Asset => drop(self.collected.archive.0.insert(
                    new_name.clone(),
                    self.files.bytes(&reference.target, Some(&reference.span))?,
                )),
                role => pending.push((
                    self.files.text(&reference.target, Some(&reference.span))?,
                    new_name.clone(),
                    role,
                )),
            }
            let written = reference
                .span
                .text()
                .trim_end_matches(';')
                .trim_matches('"');
            let still_leads_there = FilePath::Builtin(name.clone()).sibling(written)
                == FilePath::Builtin(new_name.clone())
                && !written.starts_with('/');
            if !written.starts_with('<') && !still_leads_there {
                text.replace_range(reference.span.range, &quote(&relative(&name, &new_name)));
            }
        }
        self.collected
            .archive
            .0
            .insert(name, file.encoding.encode(&text).into());
        Ok(())
    }

    fn references(
        &mut self,
        file: &Arc<TextFile>,
        role: Role,
    ) -> Result<Vec<Reference>, Vec<Diagnostic>> {
        if role == Role::Pipeline {
            let description = preset::read(file)?;
            let base = description.base.iter().map(|base| Reference {
                span: base.span().clone(),
                target: base_path(base),
                role,
            });
            let others = description
                .file_refs()
                .into_iter()
                .map(|(file, is_shader)| Reference {
                    span: file.span().clone(),
                    target: file.resolve(),
                    role: if is_shader { Role::Shader } else { Role::Asset },
                });
            return Ok(base.chain(others).collect());
        }
        let mut references = Vec::new();
        for include in includes(file) {
            let target = match include.read(self.files) {
                // An `#if` may leave it out.
                Err(_) if Language::of(&file.path).has_conditional_includes() => continue,
                read => read?.path.clone(),
            };
            let role = if include.is_library {
                Role::LibraryShader
            } else {
                role
            };
            if self.library == Library::Copy
                || !(include.is_library && matches!(target, FilePath::Builtin(_)))
            {
                references.push(Reference {
                    span: include.span,
                    target,
                    role,
                });
            }
        }
        Ok(references)
    }

    fn name_for(&mut self, reference: &Reference, holder_name: &str) -> String {
        let (target, identity) = (&reference.target, reference.target.identity());
        if let Some(known) = self.names.get(&identity) {
            return known.clone();
        }
        let inside = target.written_in(&self.root);
        let beside_holder = || {
            target.written_in(&reference.span.file.path).map(|rest| {
                FilePath::Builtin(holder_name.into())
                    .sibling(&rest)
                    .as_path()
                    .to_string_lossy()
                    .into_owned()
            })
        };
        let wanted = match reference.role {
            Role::LibraryShader => format!("{LIBRARY_FOLDER}/{}", target.file_name()),
            Role::Pipeline => inside
                .clone()
                .unwrap_or_else(|| format!("{}/{}", self.unused("base"), target.file_name())),
            _ => inside
                .clone()
                .or_else(beside_holder)
                .unwrap_or_else(|| format!("outside/{}", target.file_name())),
        };
        let name = self.unused(
            &wanted
                .split('/')
                .map(portable)
                .collect::<Vec<_>>()
                .join("/"),
        );
        self.taken.insert(name.to_lowercase());
        let is_outside = inside.is_none()
            || !identity
                .as_path()
                .starts_with(self.root.sibling(".").identity().as_path());
        if is_outside && target.on_disk().is_some() {
            self.collected
                .brought_in
                .push((identity.clone(), name.clone()));
        }
        self.names.insert(identity, name.clone());
        name
    }

    fn unused(&self, wanted: &str) -> String {
        let (stem, extension) = wanted.split_at(
            wanted
                .rfind('.')
                .filter(|&dot| !wanted[dot..].contains('/'))
                .unwrap_or(wanted.len()),
        );
        let is_free = |name: &String| {
            let lower = name.to_lowercase();
            !self.taken.iter().any(|taken| {
                taken
                    .strip_prefix(&lower)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
            })
        };
        std::iter::once(wanted.to_owned())
            .chain((2..).map(|number| format!("{stem}-{number}{extension}")))
            .find(is_free)
            .unwrap_or_default()
    }
}

/// A part of a path, changed if some system would refuse it.
fn portable(part: &str) -> String {
    if is_safe_name(part) {
        return part.to_owned();
    }
    let plain: String = part
        .trim_end_matches('.')
        .chars()
        .take(60)
        .map(|c| {
            if c.is_alphanumeric() || c == '.' {
                c
            } else {
                '_'
            }
        })
        .collect();
    format!("_{plain}")
}

/// How the file `from` writes the path of `to`.
fn relative(from: &str, to: &str) -> String {
    let folders: Vec<&str> = from
        .split('/')
        .collect::<Vec<_>>()
        .split_last()
        .map(|(_, folders)| folders.to_vec())
        .unwrap_or_default();
    let parts: Vec<&str> = to.split('/').collect();
    let shared = folders
        .iter()
        .zip(&parts)
        .take_while(|(a, b)| a == b)
        .count();
    let path = "../".repeat(folders.len() - shared) + &parts[shared..].join("/");
    // As a `base`, a bare name could be taken for a built-in preset's.
    if builtin::preset(&path).is_some() {
        format!("./{path}")
    } else {
        path
    }
}
