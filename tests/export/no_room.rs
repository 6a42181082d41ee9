//! Every writer, where there is no room to write. A limit on the size of files stands in for a full
//! disk, which only root could make.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use super::lone;
use crate::support::Scratch;

const OLD: &str = "the good one";
const NOISE: &str = "vec4f(fract(sin(dot(pos.xy, vec2f(12.9, 78.2)) + frame.time + vec3f(0, 1, 2)) * 43758.5), 1.0)";
/// The unit of POSIX's `ulimit -f`.
const BLOCK_BYTES: u64 = 512;

/// Runs glisten so that no file can grow past this many blocks.
fn run_with_room_for(blocks: u64, project: &Scratch, arguments: &str) -> Output {
    let script = format!(r#"trap "" XFSZ; ulimit -f {blocks}; exec "$0" "$@""#);
    Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_glisten")])
        .args(arguments.split(' '))
        .current_dir(project.root())
        .env("GLISTEN_CONFIG_DIR", project.path(".config"))
        // The limit would also cut the driver's cache short, which other tests share.
        .env("MESA_SHADER_CACHE_DISABLE", "true")
        .output()
        .unwrap()
}

fn names_in(project: &Scratch) -> BTreeSet<String> {
    let entries = fs::read_dir(project.root()).unwrap();
    entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect()
}

/// `run` must fail, name the file, give the reason, and leave the folder as it was.
#[track_caller]
fn assert_refused(project: &Scratch, file: &str, reason: &str, run: impl FnOnce() -> Output) {
    let before = names_in(project);
    let output = run();

    let said = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{file}: {said}");
    assert!(said.contains(&format!("cannot write {file}")), "{said}");
    assert!(said.contains(reason), "{said}");
    assert!(!said.contains("libx264"), "{said}");
    assert_eq!(names_in(project), before);
}

#[test]
fn every_export_keeps_the_old_file() {
    let project = lone(NOISE);
    let render = "render p.wgsl --size 64x64 --frames 2";
    for (command, output, file) in [
        (render, "a.png", "a.png"),
        (render, "a.jpg", "a.jpg"),
        (render, "a.exr", "a.exr"),
        (render, "a.gif", "a.gif"),
        (render, "a%d.png", "a0.png"),
        (render, "a.mp4", "a.mp4"),
        (render, "a.webm", "a.webm"),
        ("pack p.wgsl", "a.glisten", "a.glisten"),
    ] {
        project.write(file, OLD);
        assert_refused(&project, file, "no room", || {
            run_with_room_for(2, &project, &format!("{command} -o {output}"))
        });
        assert_eq!(project.text(file), OLD);
    }
}

#[test]
fn no_part_of_a_project_is_left_behind() {
    let project = lone(NOISE);
    project.expect(0, "pack p.wgsl -o a.glisten");
    for command in [
        "unpack a.glisten -o made/here",
        "new made/here --from ocean",
        "import p.wgsl -o made/here",
    ] {
        assert_refused(&project, "made/here/", "no room", || {
            run_with_room_for(0, &project, command)
        });
    }
}

/// A project whose `ffmpeg` reads every frame, writes a stump, runs `ending` and exits with 0.
fn with_stand_in_ffmpeg(ending: &str) -> Scratch {
    let project = lone(NOISE);
    let script = format!(
        "#!/bin/sh\nfor last; do :; done\ncat >/dev/null\necho stump >\"${{last#file:}}\"\n{ending}\nexit 0\n"
    );
    project.write("ffmpeg", script);
    fs::set_permissions(project.path("ffmpeg"), fs::Permissions::from_mode(0o755)).unwrap();
    project
}

#[test]
fn whatever_ffmpeg_complains_of_is_a_failure_despite_its_status() {
    for (ending, reason) in [
        (
            "echo 'Error writing trailer: No space left on device' >&2",
            "the disk is full",
        ),
        (r"printf 'Odd \377 fault' >&2", "ffmpeg failed: Odd"),
        // More than a pipe holds.
        ("yes Broken | head -n 100000 >&2", "ffmpeg failed: Broken"),
        ("exit 3", "exit status: 3"),
    ] {
        let project = with_stand_in_ffmpeg(ending);
        project.write("a.mp4", OLD);
        assert_refused(&project, "a.mp4", reason, || {
            let mut render = project.glisten("render p.wgsl --size 8x8 -o a.mp4");
            render.env("GLISTEN_FFMPEG", project.path("ffmpeg"));
            render.output().unwrap()
        });
        assert_eq!(project.text("a.mp4"), OLD);
    }
}

#[test]
fn a_gif_that_lacks_room_for_only_its_last_byte_is_refused() {
    let project = lone("vec4f(1.0)");
    let render = |frames: u64| format!("render p.wgsl --size 1x1 --frames {frames} -o a.gif");
    let length_of = |frames: u64| {
        project.expect(0, &render(frames));
        fs::metadata(project.path("a.gif")).unwrap().len()
    };

    // Equal frames take equal room, so some number of them ends one byte past a block.
    let first = length_of(1);
    let each = length_of(2) - first;
    let length = |frames: u64| first + (frames - 1) * each;
    let frames = (1..=BLOCK_BYTES)
        .find(|&frames| length(frames) % BLOCK_BYTES == 1)
        .unwrap();
    assert_eq!(length_of(frames), length(frames));

    project.write("a.gif", OLD);
    assert_refused(&project, "a.gif", "no room", || {
        run_with_room_for(length(frames) / BLOCK_BYTES, &project, &render(frames))
    });
    assert_eq!(project.text("a.gif"), OLD);
}
