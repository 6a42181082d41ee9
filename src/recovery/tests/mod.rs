//! Runs that type, build and die, on a real disk and with no GPU.

mod journals;
mod restoring;
mod stored_form;
mod trials;

use std::collections::BTreeMap;

use super::*;
use crate::files::{Diagnostic, FilePath};
use crate::preset::{Edit, Owner, Value};
use crate::project::{Loader, Project, is_refusal};
use crate::workspace::{Restored, Workspace};

const SHADER: &str = "var<uniform> gain: f32;\n\n// one\n\n// two\n\n@fragment\nfn main() -> @location(0) vec4f {\n    return vec4f(gain);\n}\n";
const PIPELINE: &str = "(passes: [\n    (name: \"a\", shader: \"a.wgsl\"),\n    (name: \"b\", shader: \"b.wgsl\"),\n])\n";

/// A project and a store, in one temporary folder.
struct Disk(tempfile::TempDir);

/// What a window has of a project.
struct Window {
    workspace: Workspace,
    run: Run,
}

impl Disk {
    fn new() -> Disk {
        let disk = Disk(tempfile::tempdir().unwrap());
        disk.write("work/pipeline.ron", PIPELINE);
        disk.write("work/a.wgsl", SHADER);
        disk.write("work/b.wgsl", format!("#include \"common.wgsl\"\n{SHADER}"));
        disk.write("work/common.wgsl", "// common\n");
        disk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn file(&self, name: &str) -> FilePath {
        FilePath::disk(self.path(name))
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn store(&self) -> Store {
        Store::at(self.path("state"))
    }

    fn open(&self, source: &str) -> Window {
        let source = self.path(source);
        let project = Project::locate(Some(&source)).unwrap();
        let origin = Origin::of(&project, Some(&source));
        let run = self
            .store()
            .start_run(origin, &project.pipeline, Arc::new(|| {}));

        let mut workspace = Workspace::new(project);
        let mut loader = workspace.loader();
        loader.plan();
        for file in loader.files.stored_texts() {
            workspace.observe(file);
        }
        Window { workspace, run }
    }

    /// Leaves the store as it is at this instant, with no clean-up.
    fn kill(&self, window: Window) {
        window.run.journal.flush();
        let at_death = self.stored_state();
        drop(window);
        for (path, bytes) in at_death {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
    }

    /// Every file in the store but the locks.
    fn stored_state(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let mut files = BTreeMap::new();
        let mut pending = vec![self.path("state")];
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(paths_in(&path));
            } else if path.is_file() && !path.ends_with("lock") {
                files.insert(path.clone(), fs::read(path).unwrap());
            }
        }
        files
    }

    fn only_stored_file(&self) -> PathBuf {
        let mut files: Vec<PathBuf> = self.stored_state().into_keys().collect();
        assert_eq!(files.len(), 1, "{files:?}");
        files.remove(0)
    }

    /// A run that types in `a.wgsl`, and dies.
    fn die_after_typing(&self, old: &str, new: &str) {
        let mut window = self.open("work");
        window.type_in("a.wgsl", old, new);
        self.kill(window);
    }
}

impl Window {
    fn text(&self, name: &str) -> &str {
        let path = self.workspace.project.pipeline.sibling(name);
        &self.workspace.text(&path).unwrap().text
    }

    fn note(&self) {
        self.run
            .journal
            .note(self.workspace.unsaved_changes(Vec::new()));
    }

    fn type_in(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name).replace(old, new);
        let path = self.workspace.project.pipeline.sibling(name);
        self.workspace.type_text(&path, text);
        self.note();
    }

    fn restore(&mut self) -> Restored {
        let left = self.run.left.remove(0);
        let restored = self.workspace.restore(left.files.as_ref().unwrap());
        self.note();
        self.run.journal.supersede(left);
        restored
    }

    fn gated_loader(&self) -> Loader {
        self.workspace.loader().with_gate(self.run.trials.clone())
    }

    /// Gives the names of the files that were refused.
    fn build(&self) -> Vec<String> {
        let (_, diagnostics) = self.gated_loader().plan();
        self.run.trials.note_build_ended();
        assert!(diagnostics.iter().all(is_refusal), "{diagnostics:?}");
        diagnostics.iter().map(file_name_of).collect()
    }

    fn build_and_draw(&self) {
        assert!(self.build().is_empty());
        self.run.trials.pass(self.run.trials.built());
    }
}

fn file_name_of(diagnostic: &Diagnostic) -> String {
    diagnostic.span.as_ref().unwrap().file.path.file_name()
}

fn set_gain(pass: &str, gain: f64) -> Edit {
    Edit::SetParam {
        owner: Owner::Pass(pass.into()),
        name: "gain".into(),
        value: Value::Numbers(vec![gain]),
    }
}
