//! Stills, sequences and clips.

#[cfg(unix)]
mod no_room;
mod variations;

use std::process::Command;

use image::AnimationDecoder;
use serde_json::{Value, json};

#[cfg(unix)]
use crate::support::running::eventually;
use crate::support::*;

fn lone(value: &str) -> Scratch {
    Scratch::new(&[("p.wgsl", &fragment("", value))])
}

#[test]
fn stills_hold_the_values_as_written() {
    let project = lone("vec4f(0.25, frame.time, 3.0 * frame.mouse.x, 0.5)");
    let render = |output: &str| {
        project.expect(
            0,
            &format!(
                "render p.wgsl --size 16x16 --time 0.25 --frames 3 --fps 4 --mouse 1,0 -o {output}"
            ),
        );
        image::open(project.path(output.split(' ').next().unwrap())).unwrap()
    };
    assert_eq!(
        render("a.png").into_rgba8().get_pixel(0, 0).0,
        [64, 191, 255, 255]
    );
    assert_eq!(
        render("b.png --bits 16 --alpha")
            .into_rgba16()
            .get_pixel(0, 0)
            .0,
        [16_384, 49_151, 65_535, 32_768]
    );
    assert_eq!(
        render("c.exr --alpha").into_rgba32f().get_pixel(0, 0).0,
        [0.25, 0.75, 3.0, 0.5]
    );
    assert_texel(
        render("d.jpg").into_rgba32f().get_pixel(0, 0).0,
        [0.25, 0.75, 1.0, 1.0],
        0.01,
    );
}

#[test]
fn supersampling_averages_the_pixels_area() {
    let project = lone("vec4f(f32(uv.x < 0.375))");
    project.expect(0, "render p.wgsl --size 2x1 --supersample 4 -o a.png");
    assert_eq!(project.image("a.png").into_raw(), [191, 191, 191, 0, 0, 0]);
}

#[test]
fn a_range_gives_the_same_frames_as_the_whole_run_with_feedback_or_without() {
    let trail = fragment(
        "var p: texture_2d<f32>;",
        "0.7 * textureLoad(p, vec2i(0), 0) + 0.3 * fract(7.0 * frame.time) + 0.01 * f32(frame.index)",
    );
    let project = lone("vec4f(fract(7.0 * frame.time), 0.1 * f32(frame.index), uv)");
    project.write("trail", trail);
    project.write(
        "pipeline.ron",
        r#"(ping_pong: { "p": () }, passes: [(name: "p", shader: "trail")])"#,
    );
    for source in [".", "p.wgsl"] {
        let render = |rest: &str| {
            project.expect(
                0,
                &format!("render {source} --size 4x4 --frames 8 --warmup 2 {rest}"),
            )
        };
        render("-o whole/%02d.png");
        render("--range 5..7 -o part/##.png");
        assert_eq!(std::fs::read_dir(project.path("part")).unwrap().count(), 2);
        assert!(
            ["05", "06"]
                .iter()
                .all(|frame| project.image(&format!("whole/{frame}.png"))
                    == project.image(&format!("part/{frame}.png")))
        );
        assert_ne!(project.image("whole/05.png"), project.image("whole/06.png"));
    }
}

#[test]
fn a_gif_has_every_frame_and_its_true_length() {
    let project = lone("vec4f(frame.time, 0.0, 0.0, 1.0)");
    project.expect(0, "render p.wgsl --size 5x3 --frames 30 --fps 30 -o a.gif");
    let decoder = image::codecs::gif::GifDecoder::new(std::io::Cursor::new(
        std::fs::read(project.path("a.gif")).unwrap(),
    ))
    .unwrap();
    let frames = decoder.into_frames().collect_frames().unwrap();
    assert_eq!(
        (
            frames.len(),
            frames
                .iter()
                .map(|frame| frame.delay().numer_denom_ms().0)
                .sum::<u32>()
        ),
        (30, 1000)
    );
    assert_eq!(frames[6].buffer().get_pixel(0, 0).0, [51, 0, 0, 255]);
}

#[test]
fn a_gif_that_will_play_slower_says_so() {
    let project = lone("vec4f(frame.time)");
    let too_fast = project.expect(0, "render p.wgsl --size 2x2 --frames 2 -o a.gif");
    assert!(
        too_fast.contains("slower, at 83% of its speed"),
        "{too_fast}"
    );

    let in_time = project.expect(0, "render p.wgsl --size 2x2 --frames 2 --fps 50 -o a.gif");
    assert!(!in_time.contains("slower"), "{in_time}");
}

#[test]
fn ffprobe_confirms_a_clips_frames_size_rate_and_colours() {
    let project = lone("vec4f(0.8, 0.4, 0.2, 1.0)");
    for (name, size) in [("-y concat:a.mp4", [66, 34]), ("b.webm", [65, 33])] {
        assert!(
            project
                .glisten("render p.wgsl --size 65x33 --frames 12 --fps 24")
                .arg(format!("--output={name}"))
                .status()
                .unwrap()
                .success()
        );
        let tool = |program: &str, before: &str, after: &str| {
            let output = Command::new(program)
                .args(before.split(' '))
                .arg(project.path(name))
                .args(after.split_whitespace())
                .output();
            output
                .expect("this test needs ffmpeg; `./dev test` installs it")
                .stdout
        };
        let report: Value = serde_json::from_slice(&tool(
            "ffprobe",
            "-v error -count_frames -show_streams -of json",
            "",
        ))
        .unwrap();
        let found = [
            "nb_read_frames",
            "width",
            "height",
            "r_frame_rate",
            "color_space",
            "color_primaries",
            "color_range",
        ]
        .map(|key| report["streams"][0][key].clone());
        assert_eq!(
            json!(found),
            json!(["12", size[0], size[1], "24/1", "bt709", "bt709", "tv"])
        );
        let pixels = tool(
            "ffmpeg",
            "-v error -i",
            "-frames:v 1 -f rawvideo -pix_fmt rgb24 -",
        );
        for corner in [&pixels[..3], &pixels[pixels.len() - 3..]] {
            assert!(
                corner
                    .iter()
                    .zip([204, 102, 51])
                    .all(|(found, expected)| found.abs_diff(expected) <= 3),
                "{corner:?}"
            );
        }
    }
    let output = project
        .glisten("render p.wgsl --size 8x8 -o c.mp4")
        .env("GLISTEN_FFMPEG", project.path("none"))
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("video needs ffmpeg")
    );
}

#[cfg(unix)]
#[test]
fn an_interrupted_export_leaves_the_older_file_and_nothing_else() {
    for name in ["clip.gif", "clip.mp4"] {
        let project = lone("vec4f(fract(frame.time + uv.x))");
        project.write(name, "the good one");
        let mut export = project
            .glisten(&format!(
                "render p.wgsl --size 64x64 --frames 1000000 -o {name}"
            ))
            .stderr(std::process::Stdio::null())
            .spawn()
            .unwrap();
        let files = || std::fs::read_dir(project.root()).unwrap().count();
        eventually(3, files);
        Command::new("kill")
            .args(["-INT", &export.id().to_string()])
            .status()
            .unwrap();
        assert_eq!(
            (
                export.wait().unwrap().code(),
                files(),
                project.text(name).as_str()
            ),
            (Some(1), 2, "the good one")
        );
    }
}
