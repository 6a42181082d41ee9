//! The questions that an editor can ask.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::occurrences::Occurrences;
use super::program::{Parsed, Program};
use super::sources::Sources;
use super::{
    Call, Completions, Edit, Heading, Hover, Reference, Subject, Swatch, code, colors, folders,
    matching, pipeline, rename,
};
use crate::files::{Diagnostic, FilePath, Span, TextFile};
use crate::project::Project;

#[derive(Default)]
pub(crate) struct Service {
    sources: Sources,
    /// Folders that are searched for further pipelines and shaders.
    roots: Vec<PathBuf>,
    /// Kept until a text changes.
    program: Option<Arc<Program>>,
}

impl Service {
    /// Its passes give their shaders a context. A shader that no project uses stands alone.
    pub fn add_project(&mut self, project: Project) {
        self.sources.add_project(project);
        self.program = None;
    }

    /// All unsaved text, which is read in place of the stored files.
    pub fn set_drafts(&mut self, drafts: Vec<Arc<TextFile>>) {
        if self.sources.set_drafts(drafts) {
            self.program = None;
        }
    }

    /// Reads again the stored files that have changed. It costs one `stat` a file.
    pub fn refresh(&mut self) {
        if self.sources.refresh() {
            self.program = None;
        }
    }

    /// The folders that the user works in, for [`Service::look_around`].
    pub fn set_roots(&mut self, roots: Vec<PathBuf>) {
        self.roots = roots;
    }

    /// Finds the pipelines and shaders that may use a file: in the folders above it, under the folders
    /// of its pipelines, and under the roots. Too slow for every keystroke.
    pub fn look_around(&mut self, path: &FilePath) {
        self.add_found(folders::sources_above(path));

        let mut roots = self.roots.clone();
        for pipeline in self.program(path).pipelines_using(path) {
            let folder = pipeline.path().on_disk().and_then(|path| path.parent());
            roots.extend(folder.map(PathBuf::from));
        }
        self.add_found(folders::sources_under(&roots));
    }

    fn add_found(&mut self, found: Vec<FilePath>) {
        for path in found {
            if pipeline::is_ron(&path) {
                self.add_project(Project::of_pipeline(path));
            } else {
                self.sources.add_shader(path);
            }
        }
        self.program = None;
    }

    /// What to check in order to judge a file: every project that uses it.
    pub fn subjects(&mut self, path: &FilePath) -> Vec<Subject> {
        Subject::all_using(path, &self.program(path))
    }

    /// A file's draft, or else its stored text.
    pub fn text(&mut self, path: &FilePath) -> Option<Arc<TextFile>> {
        Some(self.program(path).parsed(path)?.file().clone())
    }

    /// What could stand at the caret. Empty where nothing helps, as in a comment or a new name.
    pub fn completions(&mut self, path: &FilePath, caret: usize) -> Completions {
        let program = self.program(path);
        let Some((parsed, caret)) = program.place(path, caret) else {
            return Completions::default();
        };
        let offered = match parsed {
            Parsed::Code(unit, code) => {
                let library = self.sources.library(unit.project);
                code::completions(&program, unit, code, &library, caret)
            }
            Parsed::Ron(own, document) => pipeline::completions(&program, own, document, caret),
        };
        matching::best_first(offered, &parsed.file().text)
    }

    pub fn hover(&mut self, path: &FilePath, offset: usize) -> Option<Hover> {
        let program = self.program(path);
        match program.place(path, offset)? {
            (Parsed::Code(unit, code), offset) => code::hover(&program, unit, code, offset),
            (Parsed::Ron(own, document), offset) => {
                pipeline::hover(&program, own, document, offset)
            }
        }
    }

    /// The signatures of the innermost call around the caret.
    pub fn call(&mut self, path: &FilePath, caret: usize) -> Option<Call> {
        match self.program(path).place(path, caret)? {
            (Parsed::Code(unit, code), caret) => code::call(unit, code, caret),
            (Parsed::Ron(_, document), caret) => pipeline::call(document, caret),
        }
    }

    /// Where a name is declared, or the start of the file that a path names. From a shader's resource
    /// or parameter it leads on to the pipeline file.
    ///
    /// The span may lie in a built-in file, or in the list of supplied values, which only the span holds.
    pub fn definitions(&mut self, path: &FilePath, offset: usize) -> Vec<Span> {
        let program = self.program(path);
        if let Some((project, named)) = program.file_named_at(path, offset) {
            return Vec::from_iter(self.sources.start_of(project, &named));
        }
        Occurrences::at(&program, path, offset).map_or_else(Vec::new, |found| found.definitions())
    }

    /// Every place that has this name in this meaning, in the order of files and offsets.
    pub fn references(&mut self, path: &FilePath, offset: usize) -> Vec<Reference> {
        let program = self.program(path);
        Occurrences::at(&program, path, offset).map_or_else(Vec::new, |found| found.references())
    }

    /// The name that [`Service::rename`] would change, or why it would refuse whatever the new name.
    pub fn renamable(
        &mut self,
        path: &FilePath,
        offset: usize,
    ) -> Result<Range<usize>, Diagnostic> {
        rename::renamable(&self.program(path), path, offset)
    }

    /// The edits that give a name another, in the order of files and offsets, or why that is not safe.
    /// It looks around first, so the edits may reach a variation or a shader that no project here uses.
    pub fn rename(
        &mut self,
        path: &FilePath,
        offset: usize,
        new_name: &str,
    ) -> Result<Vec<Edit>, Diagnostic> {
        self.refresh();
        self.look_around(path);
        let program = self.program(path);
        rename::rename(&program, &mut self.sources, path, offset, new_name)
    }

    pub fn outline(&mut self, path: &FilePath) -> Vec<Heading> {
        match self.program(path).parsed(path) {
            Some(Parsed::Code(unit, code)) => code::outline(unit, code),
            Some(Parsed::Ron(_, document)) => pipeline::outline(document),
            None => Vec::new(),
        }
    }

    /// The colours that a file writes out, from the top down. [`Swatch::written`] spells another.
    pub fn swatches(&mut self, path: &FilePath) -> Vec<Swatch> {
        let program = self.program(path);
        match program.parsed(path) {
            Some(Parsed::Code(_, code)) => colors::in_code(code),
            Some(Parsed::Ron(own, document)) => colors::in_ron(&program, own, document),
            None => Vec::new(),
        }
    }

    /// One that holds `path`, if that can be read.
    fn program(&mut self, path: &FilePath) -> Arc<Program> {
        if let Some(program) = &self.program
            && program.parsed(path).is_some()
        {
            return program.clone();
        }
        let mut program = Program::read(&mut self.sources);
        if program.parsed(path).is_none() {
            self.add_found(vec![path.clone()]);
            program = Program::read(&mut self.sources);
        }
        self.program.insert(Arc::new(program)).clone()
    }
}
