//! Versions that a run died in.

use super::*;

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
