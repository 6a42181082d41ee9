//! Which journals there are, whose they are, and when they go.

use super::*;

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
