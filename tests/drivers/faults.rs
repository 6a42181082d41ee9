//! What the commands do when the driver fails.

use std::fs::File;

use super::setup::*;
use crate::support::running::{Running, eventually};
use crate::support::*;

fn white() -> Scratch {
    Scratch::new(&[("p.wgsl", &fragment("", "vec4f(1.0)"))])
}

#[test]
fn an_adapter_that_cannot_run_glistens_shaders_is_passed_over_and_named_once() {
    let mesa = Driver::mesa();
    let swiftshader = Driver::swiftshader();
    let mut warnings = 0;
    // The loader decides the order, so each is the broken one in turn.
    for (broken, working) in [(&mesa, &swiftshader), (&swiftshader, &mesa)] {
        let project = white();
        project.write("faults/no-pipelines", "");
        let mut command = project.glisten("render p.wgsl --size 2x2 -o out.png");
        let mut drivers = [faulty(broken, &project, &mut command), working.clone()];
        drivers.rotate_left(usize::from(std::ptr::eq(broken, &swiftshader)));
        use_drivers(&mut command, &drivers);

        let (status, said) = outcome(&mut command);
        assert_eq!(status, Some(0), "{said}");
        assert_eq!(project.image("out.png").get_pixel(0, 0).0, [255; 3]);
        warnings += said.matches("cannot run glisten's own shaders").count();
    }
    assert_eq!(warnings, 1);
}

#[test]
fn with_no_other_adapter_the_driver_is_blamed_and_not_the_files() {
    let project = white();
    project.write("faults/no-pipelines", "");
    let (status, said) = outcome(&mut on_faulty_mesa(&project, "render p.wgsl -o out.png"));
    assert_eq!(status, Some(1), "{said}");
    assert!(
        said.contains("the driver's failure") && !said.contains("formats"),
        "{said}"
    );
}

#[test]
fn a_pipeline_that_the_driver_refuses_is_the_drivers_failure() {
    let project = white();
    let watch = Running::start(&mut on_faulty_mesa(
        &project,
        "render p.wgsl --watch --size 2x2 -o out.png",
    ));
    watch.next("ready");
    project.write("faults/no-pipelines", "");
    project.write("p.wgsl", fragment("", "vec4f(uv, uv)"));
    let error = watch.next("error");
    assert!(
        error["message"]
            .as_str()
            .unwrap()
            .starts_with("the driver of llvmpipe"),
        "{error}"
    );
    assert!(
        error["help"]
            .as_str()
            .unwrap()
            .contains("no mistake in your files"),
        "{error}"
    );
}

#[test]
fn a_reset_during_an_export_is_an_error_that_keeps_the_old_file() {
    let project = white();
    project.write("out/clip.gif", "old");
    let mut command = on_faulty_mesa(
        &project,
        "render p.wgsl --size 8x8 --frames 1000000 --fps 50 -o out/clip.gif",
    );
    command.stderr(File::create(project.path("said.txt")).unwrap());
    let mut export = command.spawn().unwrap();
    let files_in_folder = || project.path("out").read_dir().unwrap().count();
    eventually(2, files_in_folder);

    project.write("faults/reset", "");
    let status = export.wait().unwrap();
    let said = project.text("said.txt");
    assert_eq!(status.code(), Some(1), "{said}");
    assert!(
        said.contains("was reset") && !said.contains("panic"),
        "{said}"
    );
    assert_eq!(project.text("out/clip.gif"), "old");
    assert_eq!(files_in_folder(), 1);
}
