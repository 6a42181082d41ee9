//! The diagnostics of `glisten check`, with unsaved text laid over the files.

use std::sync::Arc;

use super::program::Program;
use crate::files::{Diagnostic, FilePath, Span, TextFile};
use crate::preset::quote;
use crate::project::{Loader, Overrides, Project};
use crate::shader::Language;

/// Something to check.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Subject {
    project: Project,
    /// Where a fault goes that has no place in a file of the user's.
    main_file: FilePath,
    /// Files that exist only for the check.
    stand_ins: Vec<Arc<TextFile>>,
}

impl Subject {
    pub(super) fn all_using(path: &FilePath, program: &Program) -> Vec<Subject> {
        let mut subjects = Vec::new();
        for pipeline in program.pipelines_using(path) {
            if pipeline.layers[0].is_pipeline() {
                subjects.push(Subject::of(program.projects[pipeline.project].clone()));
            }
        }

        let lone = program
            .units_with(path)
            .into_iter()
            .filter(|unit| unit.pass.is_none());
        let (shaders, fragments): (Vec<_>, Vec<_>) =
            lone.partition(|unit| unit.globals().any(|one| one.is_entry_point()));
        for shader in shaders
            .iter()
            .filter_map(|unit| unit.shader().file.path.on_disk())
        {
            subjects.extend(Project::locate(Some(shader)).map(Subject::of));
        }
        // A fragment may lack what its includes need, so it judges them only if nothing else does.
        if subjects.is_empty() {
            subjects.extend(
                fragments
                    .iter()
                    .map(|unit| Subject::around(&unit.shader().file.path)),
            );
        }
        subjects
    }

    fn of(project: Project) -> Subject {
        Subject {
            main_file: project.main_file().clone(),
            project,
            stand_ins: Vec::new(),
        }
    }

    /// A file that has no entry point, and that nothing includes yet, is included by an empty shader.
    fn around(fragment: &FilePath) -> Subject {
        let (extension, entry_point) = match Language::of(fragment) {
            Language::Wgsl => (
                "wgsl",
                "@fragment fn glisten_main() -> @location(0) vec4f { return vec4f(); }",
            ),
            Language::Glsl => ("glsl", "void main() { gl_FragColor = vec4(0); }"),
        };
        let name = fragment.file_name();
        let shader = format!(".{name}.check.{extension}");
        let pass = format!(
            "name: \"check\", shader: {}, include: {}",
            quote(&shader),
            quote(&name)
        );
        let pipeline = fragment.sibling(&format!(".{name}.check.ron"));
        Subject {
            project: Project::of_pipeline(pipeline.clone()),
            main_file: fragment.clone(),
            stand_ins: vec![
                TextFile::new(pipeline, format!("(passes: [({pass})])")),
                TextFile::new(fragment.sibling(&shader), entry_point),
            ],
        }
    }

    /// Nobody has a built-in file open, so a fault there moves to the nearest place of the user's own.
    fn in_users_files(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let is_made_up = |span: &Span| self.stand_ins.contains(&span.file);
        let is_on_disk = |span: &Span| span.file.path.on_disk().is_some();
        diagnostic.notes.retain(|(span, _)| !is_made_up(span));
        diagnostic.span.take_if(|span| is_made_up(span));
        if diagnostic.span.as_ref().is_some_and(is_on_disk) {
            return diagnostic;
        }

        let place = match diagnostic.notes.iter().find(|(span, _)| is_on_disk(span)) {
            Some((span, _)) => span.clone(),
            None => TextFile::new(self.main_file.clone(), "").span(0..0),
        };
        if let Some(built_in) = diagnostic.span.replace(place) {
            diagnostic
                .notes
                .push((built_in, "it shows here".to_owned()));
        }
        diagnostic
    }
}

/// Keeps what it has compiled, so that an edit costs only the shaders that it touches.
#[derive(Default)]
pub(crate) struct Checker {
    loaders: Vec<Loader>,
}

impl Checker {
    /// True if a stored file that the last check read has changed since.
    pub fn refresh(&mut self) -> bool {
        let mut has_changed = false;
        for loader in &mut self.loaders {
            has_changed |= loader.files.refresh(|_| false);
        }
        has_changed
    }

    /// Each fault once, and each with a place in a file on disk.
    pub fn check(&mut self, subjects: &[Subject], drafts: &[Arc<TextFile>]) -> Vec<Diagnostic> {
        let mut earlier = std::mem::take(&mut self.loaders);
        let mut all: Vec<Diagnostic> = Vec::new();
        for subject in subjects {
            let mut loader = match earlier
                .iter()
                .position(|one| one.project == subject.project)
            {
                Some(index) => earlier.swap_remove(index),
                None => Loader::new(subject.project.clone(), Overrides::default()),
            };
            loader
                .files
                .replace_drafts([drafts, &subject.stand_ins].concat());
            let (_, diagnostics) = loader.check();
            loader.files.forget_unused();
            self.loaders.push(loader);

            for diagnostic in diagnostics {
                let diagnostic = subject.in_users_files(diagnostic);
                let is_same = |old: &Diagnostic| {
                    old.message == diagnostic.message && old.span == diagnostic.span
                };
                if !all.iter().any(is_same) {
                    all.push(diagnostic);
                }
            }
        }
        all
    }
}
