//! The texts that the service reads, and their parses. A parse is kept while its text stays the same.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::code::Code;
use super::pipeline::Document;
use crate::files::{FilePath, Files, Span, TextFile, builtin};
use crate::project::Project;
use crate::shader::Language;

#[derive(Default)]
pub(super) struct Sources {
    pub projects: Vec<Project>,
    /// Shaders that may belong to no project.
    pub shaders: BTreeSet<FilePath>,
    /// For each project, the reader of its bundle and of its own library.
    readers: Vec<Files>,
    /// The reader of all else.
    files: Files,
    drafts: HashMap<FilePath, Arc<TextFile>>,
    /// An included file has the language of its shader, so one file can have a parse in each.
    codes: HashMap<FilePath, Vec<Arc<Code>>>,
    documents: HashMap<FilePath, Arc<Document>>,
}

impl Sources {
    pub fn add_project(&mut self, project: Project) {
        if self
            .projects
            .iter()
            .all(|old| old.pipeline != project.pipeline)
        {
            self.readers.push(project.files());
            self.projects.push(project);
        }
    }

    pub fn add_shader(&mut self, path: FilePath) {
        self.shaders.insert(path);
    }

    /// True if anything changed.
    pub fn set_drafts(&mut self, drafts: Vec<Arc<TextFile>>) -> bool {
        let by_path = drafts.into_iter().map(|draft| (draft.path.clone(), draft));
        let drafts: HashMap<_, _> = by_path.collect();
        let is_kept = |(path, old): (&FilePath, &Arc<TextFile>)| {
            drafts.get(path).is_some_and(|new| is_same(old, new))
        };
        let has_changed = drafts.len() != self.drafts.len() || !self.drafts.iter().all(is_kept);
        self.drafts = drafts;
        has_changed
    }

    /// Lays further drafts over the present ones, for the time of `work`.
    pub fn supposing<T>(
        &mut self,
        drafts: Vec<Arc<TextFile>>,
        work: impl FnOnce(&mut Sources) -> T,
    ) -> T {
        let present = self.drafts.clone();
        for draft in drafts {
            self.drafts.insert(draft.path.clone(), draft);
        }
        let outcome = work(self);
        self.drafts = present;
        outcome
    }

    /// True if anything changed.
    pub fn refresh(&mut self) -> bool {
        let mut has_changed = self.files.refresh(|_| false);
        for reader in &mut self.readers {
            has_changed |= reader.refresh(|_| false);
        }
        has_changed
    }

    fn reader(&mut self, project: Option<usize>, path: &FilePath) -> &mut Files {
        match self.readers.get_mut(project.unwrap_or(0)) {
            Some(reader) if matches!(path, FilePath::Bundled(..)) => reader,
            _ => &mut self.files,
        }
    }

    fn text(&mut self, project: Option<usize>, path: &FilePath) -> Option<Arc<TextFile>> {
        match self.drafts.get(path) {
            Some(draft) => Some(draft.clone()),
            None => self.reader(project, path).text(path, None).ok(),
        }
    }

    /// Of a file that exists. A picture or a mesh is not read for this.
    pub fn start_of(&mut self, project: Option<usize>, path: &FilePath) -> Option<Span> {
        let is_text = super::pipeline::is_ron(path) || Language::recognise(path).is_some();
        let file = match path.on_disk() {
            Some(on_disk) if !is_text => on_disk.is_file().then(|| TextFile::new(path.clone(), "")),
            _ => self.text(project, path),
        };
        Some(file?.span(0..0))
    }

    pub fn code(
        &mut self,
        project: Option<usize>,
        path: &FilePath,
        language: Language,
    ) -> Option<Arc<Code>> {
        let file = self.text(project, path)?;
        let parses = self.codes.entry(path.clone()).or_default();
        parses.retain(|old| is_same(&old.file, &file));
        if let Some(code) = parses.iter().find(|code| code.language == language) {
            return Some(code.clone());
        }
        let code = Arc::new(Code::parse(&file, language));
        parses.push(code.clone());
        Some(code)
    }

    pub fn document(&mut self, project: usize, path: &FilePath) -> Option<Arc<Document>> {
        let file = self.text(Some(project), path)?;
        if let Some(old) = self.documents.get(path)
            && is_same(&old.file, &file)
        {
            return Some(old.clone());
        }
        let document = Arc::new(Document::parse(&file));
        self.documents.insert(path.clone(), document.clone());
        Some(document)
    }

    /// The file that `#include <name>` means.
    pub fn library_file(&mut self, project: Option<usize>, name: &str) -> FilePath {
        match project {
            Some(project) => self.readers[project].library_file(name),
            None => builtin::library_file(name),
        }
    }

    pub fn library(&mut self, project: Option<usize>) -> Vec<Arc<Code>> {
        let mut library = Vec::new();
        for name in builtin::list("passes/lib") {
            let path = self.library_file(project, &name);
            library.extend(self.code(project, &path, Language::Wgsl));
        }
        library
    }

    /// Drops the reads of paths that were only half typed.
    pub fn forget_unused(&mut self) {
        self.files.forget_unused();
    }
}

fn is_same(old: &Arc<TextFile>, new: &Arc<TextFile>) -> bool {
    Arc::ptr_eq(old, new) || old.text == new.text
}
