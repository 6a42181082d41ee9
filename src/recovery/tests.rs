use std::collections::BTreeMap;

use super::*;
use crate::files::{Diagnostic, FilePath, TextFile};
use crate::preset::{Edit, Owner, Value};
use crate::project::{Fingerprint, Loader, Project, is_refusal};
use crate::workspace::{EFFECTS, Restored, UnsavedFile, Workspace};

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

#[test]
fn typing_edits_pending_values_and_new_files_come_back_as_one_step() {
    let disk = Disk::new();
    let mut window = disk.open("work");
    window.type_in("a.wgsl", "one", "mine é");
    let plan = window.workspace.loader().plan().0.unwrap();
    window
        .workspace
        .add_effect(&plan, &EFFECTS[0], None)
        .unwrap();
    let held_slider = vec![set_gain("b", 0.25)];
    window
        .run
        .journal
        .note(window.workspace.unsaved_changes(held_slider));
    disk.kill(window);

    let mut window = disk.open("work");
    assert_eq!(window.restore(), Restored::default());
    assert_eq!(window.text("a.wgsl"), SHADER.replace("one", "mine é"));
    assert!(window.text("blur.wgsl").contains("@fragment"));
    assert!(
        window
            .text("pipeline.ron")
            .contains(r#""b.wgsl", params: { "gain": 0.25 }"#)
    );
    assert!(!disk.path("work/blur.wgsl").exists());

    window.workspace.undo();
    assert!(window.workspace.is_saved() && !window.workspace.can_undo());
}

#[test]
fn changes_are_merged_into_files_that_have_changed_since() {
    let disk = Disk::new();
    let mut window = disk.open("work");
    window.workspace.edit(&[set_gain("a", 2.0)], None).unwrap();
    window.type_in("a.wgsl", "one", "mine");
    window.type_in("b.wgsl", "one", "mine");
    window.type_in("common.wgsl", "common", "mine");
    disk.kill(window);

    // All on one line, where a merge by lines would clash.
    disk.write("work/pipeline.ron", PIPELINE.replace('\n', ""));
    disk.write(
        "work/a.wgsl",
        format!("\u{feff}{}", SHADER.replace("two", "theirs")),
    );
    disk.write("work/b.wgsl", SHADER.replace("one", "theirs"));
    fs::remove_file(disk.path("work/common.wgsl")).unwrap();

    let mut window = disk.open("work");
    assert_eq!(window.restore().conflicts, [disk.file("work/b.wgsl")]);
    let copies = window.workspace.save().unwrap();
    assert_eq!(copies, [disk.file("work/b.theirs.wgsl")]);

    let stored = |name: &str| fs::read_to_string(disk.path("work").join(name)).unwrap();
    let both = SHADER.replace("one", "mine").replace("two", "theirs");
    assert_eq!(stored("a.wgsl"), format!("\u{feff}{both}"));
    assert_eq!(stored("common.wgsl"), "// mine\n");
    assert_eq!(
        stored("pipeline.ron"),
        PIPELINE
            .replace('\n', "")
            .replace(r#""a.wgsl""#, r#""a.wgsl", params: { "gain": 2 }"#)
    );
}

#[test]
fn restoring_later_loses_neither_the_old_typing_nor_the_new() {
    let disk = Disk::new();
    disk.die_after_typing("one", "old");
    let mut window = disk.open("work");
    window.type_in("a.wgsl", "two", "new");
    window.restore();
    assert_eq!(
        window.text("a.wgsl"),
        SHADER.replace("one", "old").replace("two", "new")
    );
    disk.kill(window);

    let mut window = disk.open("work");
    assert_eq!(window.run.left.len(), 1);
    window.type_in("a.wgsl", "one", "clash");
    assert_eq!(
        window.restore().set_aside,
        [disk.file("work/a.recovered.wgsl")]
    );
    assert_eq!(window.text("a.wgsl"), SHADER.replace("one", "clash"));
    assert!(window.text("a.recovered.wgsl").contains("// old"));
}

#[test]
fn a_journal_stays_until_it_is_restored_or_discarded() {
    let disk = Disk::new();
    disk.die_after_typing("one", "mine");
    for _ in 0..2 {
        let mut window = disk.open("work");
        assert_eq!(window.run.left.len(), 1);
        window.type_in("b.wgsl", "one", "not worth keeping");
        window.run.finish();
    }

    let mut window = disk.open("work");
    window.run.left[0].is_discarded = true;
    window.run.finish();
    assert_eq!(disk.stored_state(), BTreeMap::new());
}

#[test]
fn saving_removes_the_journal_and_one_that_was_saved_has_nothing_to_offer() {
    let disk = Disk::new();
    disk.die_after_typing("one", "mine");
    let mut window = disk.open("work");
    let files = window.run.left[0].files.clone().unwrap();
    assert!(window.workspace.lacks(&files));

    window.restore();
    window.workspace.save().unwrap();
    window.note();
    window.run.journal.flush();
    assert_eq!(disk.stored_state(), BTreeMap::new());
    assert!(!window.workspace.lacks(&files));
}

#[test]
fn two_windows_neither_clobber_nor_offer_each_others_changes() {
    let disk = Disk::new();
    let mut first = disk.open("work");
    first.type_in("a.wgsl", "one", "first");
    first.run.journal.flush();

    let mut second = disk.open("work");
    assert!(second.run.left.is_empty());
    second.type_in("a.wgsl", "two", "second");
    drop(first);
    drop(second);

    let mut third = disk.open("work");
    assert!(
        disk.open("work").run.left.is_empty(),
        "the third offers them"
    );
    third.restore();
    third.restore();
    assert_eq!(
        third.text("a.wgsl"),
        SHADER.replace("one", "first").replace("two", "second")
    );
}

#[test]
fn another_project_hears_of_a_dead_run_but_not_of_a_living_one() {
    let disk = Disk::new();
    let other = Origin::of_file(&disk.file("other.wgsl"));
    let names = || -> Vec<String> {
        let found = disk.store().left_elsewhere(&other);
        found.iter().map(|left| left.origin.name()).collect()
    };

    let mut window = disk.open("work");
    window.type_in("a.wgsl", "one", "mine");
    window.run.journal.flush();
    assert!(names().is_empty());
    disk.kill(window);
    assert_eq!(names(), ["work"]);
    assert_eq!(disk.open("work/pipeline.ron").run.left.len(), 1);
}

#[cfg(unix)]
#[test]
fn a_project_is_the_same_through_a_link() {
    let disk = Disk::new();
    disk.die_after_typing("one", "mine");
    std::os::unix::fs::symlink(disk.path("work"), disk.path("link")).unwrap();

    let mut window = disk.open("link");
    window.restore();
    assert_eq!(window.text("a.wgsl"), SHADER.replace("one", "mine"));
}

#[test]
fn each_shader_of_an_export_has_a_journal_of_its_own() {
    let disk = Disk::new();
    let toy = |id: &str| {
        format!(
            r#"{{"info": {{"id": "{id}", "name": "Untitled"}}, "renderpass": [{{"type": "image", "inputs": [], "outputs": [], "code": "// {id}"}}]}}"#
        )
    };
    let origin_of = |id: &str| {
        let options = crate::project::OpenOptions {
            shader: Some(id.into()),
            media: None,
        };
        let path = disk.path("all.json");
        let project = Project::locate_with(Some(&path), &options).unwrap();
        Origin::of(&project, Some(&path)).folder_name()
    };

    disk.write(
        "all.json",
        format!(r#"{{"shaders": [{}, {}]}}"#, toy("aaa"), toy("bbb")),
    );
    let before = origin_of("bbb");
    assert_ne!(origin_of("aaa"), before);
    disk.write(
        "all.json",
        format!(r#"{{"shaders": [{}, {}]}}"#, toy("bbb"), toy("ccc")),
    );
    assert_eq!(origin_of("bbb"), before);
}

#[test]
fn a_damaged_or_newer_journal_is_reported_and_left_alone() {
    let disk = Disk::new();
    disk.die_after_typing("one", "mine");
    let journal = disk.only_stored_file();
    let whole = fs::read_to_string(&journal).unwrap();

    for (text, why) in [
        (&whole[..whole.len() / 2], "it is damaged"),
        ("", "it is damaged"),
        (r#"{"version": 2, "other": []}"#, "a newer glisten"),
    ] {
        fs::write(&journal, text).unwrap();
        let mut window = disk.open("work");
        assert!(
            window.run.left[0]
                .files
                .as_ref()
                .unwrap_err()
                .starts_with(why)
        );
        window.run.finish();
        assert_eq!(fs::read_to_string(&journal).unwrap(), text);
    }
}

#[test]
fn a_journal_that_cannot_be_written_says_so_and_recovers() {
    let disk = Disk::new();
    disk.write("state", "a file, where the folder should be");
    let mut window = disk.open("work");
    window.build_and_draw();
    window.type_in("a.wgsl", "one", "mine");
    window.run.journal.flush();
    assert!(
        window
            .run
            .journal
            .fault()
            .unwrap()
            .message
            .starts_with("cannot write")
    );

    fs::remove_file(disk.path("state")).unwrap();
    window.run.journal.flush();
    assert_eq!(window.run.journal.fault(), None);
    disk.kill(window);
    assert_eq!(disk.open("work").run.left.len(), 1);
}

#[test]
fn a_journal_of_version_1_loads_whole_and_is_written_the_same() {
    let frozen = include_str!("../../tests/version_1/journal.json");
    let pipeline = FilePath::disk("/art/rings/pipeline.ron");
    let journal = journal_file::decode(frozen.as_bytes()).unwrap();
    let origin = journal.project.clone();
    let files = journal.into_files(&pipeline);

    let paths: Vec<FilePath> = files.iter().map(|file| file.path.clone()).collect();
    assert_eq!(
        paths[..2],
        [pipeline.clone(), pipeline.sibling("passes/é.wgsl")]
    );
    assert_eq!(files[0].edits.as_ref().unwrap()[0], set_gain("a", 0.25));

    let as_json = |bytes: &[u8]| serde_json::from_slice::<serde_json::Value>(bytes).unwrap();
    let again = journal_file::encode(&origin, &files, &pipeline).unwrap();
    assert_eq!(as_json(&again), as_json(frozen.as_bytes()));
}

/// A change to either would orphan all that users have stored.
#[test]
fn fingerprints_and_folder_names_are_frozen() {
    // FNV-1a of "foobar" is 85944171f73967e8, and one more round takes the byte that ends a piece.
    let expected = (0x8594_4171_f739_67e8_u64 ^ 0xff).wrapping_mul(0x100_0000_01b3);
    assert_eq!(
        Fingerprint::of(["foobar"]).to_string(),
        format!("{expected:016x}")
    );

    let ocean = Origin {
        source: Source::Preset("ocean".into()),
        shader: None,
    };
    assert_eq!(
        ocean.folder_name(),
        format!("ocean-{}", Fingerprint::of(["ocean", ""]))
    );
}

#[test]
fn any_number_comes_back_from_a_journal_exactly() {
    let mut random = fastrand::Rng::with_seed(11);
    let pipeline = FilePath::disk("/art/pipeline.ron");
    let mut edits = Vec::new();
    for _ in 0..500 {
        let magnitude = 10_f64.powi(random.i32(-20..20));
        edits.push(set_gain("a", (random.f64() - 0.5) * magnitude));
    }
    let files = vec![UnsavedFile {
        path: pipeline.clone(),
        base: None,
        text: String::new(),
        edits: Some(edits),
        conflict: false,
    }];

    let bytes = journal_file::encode(&Origin::of_file(&pipeline), &files, &pipeline).unwrap();
    assert_eq!(
        journal_file::decode(&bytes).unwrap().into_files(&pipeline),
        files
    );
}

#[test]
fn a_version_that_a_run_died_in_is_refused_until_it_is_edited_or_pardoned() {
    let disk = Disk::new();
    let window = disk.open("work");
    window.build_and_draw();
    disk.write("work/common.wgsl", "// deadly\n");
    window.build();
    disk.kill(window);

    assert_eq!(disk.open("work").build(), ["b.wgsl"]);
    let mut window = disk.open("work");
    window.type_in("a.wgsl", "one", "an edit elsewhere");
    assert_eq!(window.build(), ["b.wgsl"], "a clean end forgets nothing");
    window.type_in("common.wgsl", "deadly", "mended");
    window.build_and_draw();
    window.workspace.undo();
    assert_eq!(window.build(), ["b.wgsl"]);

    window.run.trials.pardon();
    window.build_and_draw();
    disk.open("work").build_and_draw();
}

#[test]
fn a_death_at_the_start_holds_back_the_whole_project_until_any_part_is_edited() {
    let disk = Disk::new();
    let window = disk.open("work");
    window.build();
    disk.kill(window);

    let mut window = disk.open("work");
    assert_eq!(window.build(), ["pipeline.ron"]);
    window.type_in("a.wgsl", "one", "mended");
    window.build_and_draw();
}

#[test]
fn a_refused_shader_does_not_run_under_the_last_good_pipeline() {
    let disk = Disk::new();
    let mut window = disk.open("work");
    window.build_and_draw();
    window.workspace.edit(&[set_gain("a", 2.0)], None).unwrap();
    window.type_in("a.wgsl", "one", "deadly");
    window.build();
    disk.kill(window);

    let mut window = disk.open("work");
    let mut loader = window.gated_loader();
    let last_good = loader.description().unwrap();
    window.restore();
    loader.files.replace_drafts(window.workspace.drafts());
    assert!(is_refusal(&loader.description().unwrap_err()[0]));

    let (ingredients, _) = loader.ingredients(&last_good);
    assert_eq!(ingredients.shaders.keys().collect::<Vec<_>>(), ["b"]);
}

#[test]
fn a_version_is_no_suspect_once_drawn_nor_while_hidden_nor_after_an_orderly_end() {
    let disk = Disk::new();
    let window = disk.open("work");
    window.build_and_draw();
    disk.kill(window);

    let window = disk.open("work");
    assert!(window.build().is_empty());
    window.run.trials.adjourn(window.run.trials.built());
    disk.kill(window);

    let window = disk.open("work");
    assert!(window.build().is_empty());
    drop(window);

    let window = disk.open("work");
    assert!(window.build().is_empty());
    window.run.trials.adjourn(window.run.trials.built());
    window.run.trials.resume();
    disk.kill(window);
    assert_eq!(disk.open("work").build(), ["pipeline.ron"]);
}

#[test]
fn a_frame_of_one_version_does_not_clear_the_next() {
    let disk = Disk::new();
    let mut window = disk.open("work");
    window.build();
    let first = window.run.trials.built();
    window.type_in("a.wgsl", "one", "deadly");
    window.build();
    window.run.trials.pass(first);

    window.run.trials.blame();
    assert_eq!(window.build(), ["a.wgsl"]);
    window.workspace.undo();
    window.build_and_draw();
}

#[test]
fn going_back_gives_files_their_texts_as_one_step_and_writes_none() {
    let disk = Disk::new();
    let mut window = disk.open("work");
    window.type_in("b.wgsl", "one", "unsaved");
    let texts = [
        TextFile::new(disk.file("work/a.wgsl"), "older"),
        TextFile::new(disk.file("work/deleted.wgsl"), "gone since"),
    ];
    assert!(window.workspace.replace_texts(&texts));
    assert!(!window.workspace.replace_texts(&texts));
    assert_eq!(window.text("a.wgsl"), "older");
    assert_eq!(window.text("deleted.wgsl"), "gone since");
    assert_eq!(paths_in(&disk.path("work")).len(), 4);

    window.workspace.undo();
    assert_eq!(
        window.workspace.unsaved().collect::<Vec<_>>(),
        [&disk.file("work/b.wgsl")]
    );
}
