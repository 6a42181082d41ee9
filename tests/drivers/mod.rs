//! A second driver, Vulkan's validation, and drivers that fail.

mod faults;
mod presets;
pub mod setup;
mod window;

use std::process::Command;

use crate::support::*;
use setup::*;

const SMALL: &str = "--size 96x54 --time 2 --frames 2";

fn on(drivers: &[Driver], project: &Scratch, arguments: &str) -> Command {
    let mut command = project.glisten(arguments);
    use_drivers(&mut command, drivers);
    command
}

#[test]
fn a_driver_with_no_limit_of_its_own_runs_long_loops_and_stops_endless_ones() {
    let counted = "for (var i = 0; i < 500000; i++) { n += 1u + u32(sin(f32(i) + uv.x) > 2.0); }";
    let endless = "while uv.x > -1.0 { n += 1u; }";
    for (body, status) in [(counted, 0), (endless, 1)] {
        let work =
            format!("fn work(uv: vec2f) -> f32 {{ var n = 0u; {body} return f32(n == 500000u); }}");
        let project = Scratch::new(&[("p.wgsl", &fragment(&work, "vec4f(work(uv))"))]);
        let arguments = "render p.wgsl --size 2x2 -o out.png";
        let (found, said) = outcome(&mut on(&[Driver::swiftshader()], &project, arguments));
        assert_eq!(found, Some(status), "{said}");
        if status == 0 {
            assert_eq!(project.image("out.png").get_pixel(1, 1).0, [255; 3]);
        } else {
            assert!(said.contains("after 250000 iterations"), "{said}");
        }
    }
}

#[test]
fn vulkans_validation_finds_nothing_in_any_preset() {
    let project = Scratch::new(&[]);
    for line in project.expect(0, "list").lines() {
        let preset = line.split(' ').next().unwrap();
        let arguments = format!("render {preset} {SMALL} -o out.png");
        let mut command = on(&[Driver::mesa()], &project, &arguments);
        command
            .env("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation")
            .env("VK_LOADER_DEBUG", "layer");
        let (status, said) = outcome(&mut command);
        assert!(
            said.contains("libVkLayer_khronos_validation"),
            "`./dev test` installs the layer"
        );
        assert!(
            status == Some(0) && !said.contains("Validation "),
            "{preset}: {said}"
        );
    }
}

#[test]
fn doctor_lists_each_adapter_and_any_can_be_chosen() {
    let project = Scratch::new(&[("p.wgsl", &fragment("", "vec4f(1.0)"))]);
    let both = [Driver::mesa(), Driver::swiftshader()];
    let (status, report) = outcome(&mut on(&both, &project, "doctor"));
    assert_eq!(status, Some(0), "{report}");
    for expected in [
        "1. ",
        "2. ",
        "llvmpipe",
        "SwiftShader",
        "MP4: yes",
        ".config",
        "WGPU_BACKEND",
    ] {
        assert!(report.contains(expected), "no {expected:?} in {report}");
    }

    for (which, name) in [("swiftshader", "SwiftShader"), ("LLVMpipe", "llvmpipe")] {
        let arguments = format!("bench p.wgsl --size 4x4 --frames 1 --adapter {which}");
        let (_, said) = outcome(&mut on(&both, &project, &arguments));
        assert!(said.contains(&format!("frames on {name}")), "{said}");
    }
    let (status, said) = outcome(&mut on(
        &both,
        &project,
        "render p.wgsl -o a.png --adapter radeon",
    ));
    assert_eq!(status, Some(1));
    assert!(
        said.contains("no adapter matches `radeon`") && said.contains("2 is "),
        "{said}"
    );
}

#[test]
fn doctor_gives_the_mend_for_what_is_missing() {
    let project = Scratch::new(&[]);
    let mut command = project.glisten("doctor");
    command
        .env("VK_ICD_FILENAMES", project.path("none.json"))
        .env("GLISTEN_FFMPEG", "no-such-ffmpeg");
    let (status, report) = outcome(&mut command);
    assert_eq!(status, Some(1));
    for expected in [
        "mend: install a Vulkan loader",
        "mend: install it (`sudo apt install ffmpeg`",
    ] {
        assert!(report.contains(expected), "no {expected:?} in {report}");
    }
}
