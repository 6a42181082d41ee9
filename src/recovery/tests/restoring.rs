//! Changes that come back: as one step, and merged with what has changed since.

use super::*;
use crate::files::TextFile;
use crate::workspace::EFFECTS;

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
