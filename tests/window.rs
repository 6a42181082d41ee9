//! The real window under Xvfb: its events, its pixels, and the files that it saves.

use std::thread::sleep;
use std::time::Duration;

use crate::support::running::eventually;
use crate::support::screen::Screen;
use crate::support::*;

const PREVIOUS: &str = "var previous: texture_2d<f32>; fn above() -> vec4f { return textureLoad(previous, vec2i(0), 0); }";
const BASE: &str = "    (name: \"base\", shader: \"base.wgsl\"),\n";
const HALVE: &str = "    // Darker.\n    (name: \"halve\", shader: \"halve.wgsl\"),\n";
const LIFT: &str = "    (name: \"lift\", shader: \"lift.wgsl\"), // Lighter.\n";

/// Shows (0.8 / 2 + 0.2, 0.2, 0.2).
fn chain() -> Scratch {
    Scratch::new(&[
        (
            "pipeline.ron",
            &format!("(passes: [\n{BASE}{HALVE}{LIFT}])\n"),
        ),
        (
            "base.wgsl",
            &fragment(
                "/// @range(0, 1) @default(0.8)\nvar<uniform> red: f32;",
                "vec4f(red, 0.0, 0.0, 1.0)",
            ),
        ),
        ("halve.wgsl", &fragment(PREVIOUS, "above() * 0.5")),
        ("lift.wgsl", &fragment(PREVIOUS, "above() + 0.2")),
    ])
}

#[test]
fn edits_breaks_mends_and_reorders_show_in_the_events_and_on_screen() {
    let (screen, project) = (Screen::start(), chain());
    let glisten = screen.open(&project, "--no-ui --size 320x240");
    let shows = |color: [u8; 3]| eventually(color, || screen.pixel(160, 20));
    glisten.next("ready");
    shows([153, 51, 51]);

    project.replace("halve.wgsl", "above() * 0.5", "above().bgra * 0.5");
    assert_eq!(glisten.rebuilt(), "halve");
    shows([51, 51, 153]);

    for broken in ["above().bgra * oops", "above().bgra * oops * again"] {
        project.write("halve.wgsl", fragment(PREVIOUS, broken));
        let error = glisten.next("error");
        assert_eq!(
            (&error["file"], &error["line"], &error["column"]),
            (&"halve.wgsl".into(), &3.into(), &27.into())
        );
    }
    eventually(true, || screen.pixel(300, 226) != [51, 51, 153]);
    shows([51, 51, 153]);

    project.replace(
        "lift.wgsl",
        "+ 0.2",
        "+ vec4f(0.2, 0.0, 0.2, 0.0) * frame.scale",
    );
    assert_eq!(glisten.rebuilt(), "lift");
    shows([51, 0, 153]);

    project.write("halve.wgsl", fragment(PREVIOUS, "above() / 5.0"));
    assert_eq!(glisten.rebuilt(), "halve");
    eventually([92, 0, 51], || screen.pixel(300, 226));

    project.replace(
        "pipeline.ron",
        &format!("{HALVE}{LIFT}"),
        &format!("{LIFT}{HALVE}"),
    );
    assert_eq!(glisten.rebuilt(), "");
    shows([51, 0, 10]);
}

#[test]
fn a_broken_project_opens_and_recovers() {
    let (screen, project) = (Screen::start(), chain());
    project.replace("pipeline.ron", "passes", "pases");
    let glisten = screen.open(&project, "--no-ui --size 320x240");
    assert_eq!(glisten.next("error")["help"], "did you mean `passes`?");
    project.replace("pipeline.ron", "pases", "passes");
    eventually([153, 51, 51], || screen.pixel(160, 230));
}

#[test]
fn an_endless_loop_is_an_error_while_the_last_good_pass_runs_on() {
    let looping = |step: &str| {
        fragment(
            &format!(
                "var<uniform> stall: f32;\nfn f() -> f32 {{ var x = 0.0; while x < 1.0 {{ x += {step}; }} return x; }}"
            ),
            "vec4f(0.4 * f(), fract(frame.time), 0.0, 1.0)",
        )
    };
    let pipeline = r#"(passes: [(name: "p", shader: "p.wgsl", params: { "stall": 0 })])"#;
    let (screen, project) = (
        Screen::start(),
        Scratch::new(&[
            ("pipeline.ron", pipeline),
            ("p.wgsl", &looping("0.5 - stall")),
        ]),
    );
    let glisten = screen.open(&project, "--no-ui --size 320x240");
    glisten.next("ready");
    let runs_on = || {
        let before = screen.pixel(160, 20);
        eventually(true, || screen.pixel(160, 20)[1] != before[1]);
        assert_eq!([before[0], screen.pixel(160, 20)[0]], [102, 102]);
    };
    for (file, good, endless) in [
        ("p.wgsl", "0.5 - stall", "x * stall"),
        ("pipeline.ron", ": 0 ", ": 0.5 "),
    ] {
        project.replace(file, good, endless);
        let error = glisten.next("error");
        assert_eq!(
            (&error["message"], &error["line"], &error["column"]),
            (&"this loop did not end".into(), &2.into(), &30.into())
        );
        runs_on();
        project.replace(file, endless, good);
        glisten.next("reload");
        runs_on();
    }
}

#[test]
fn dragging_a_slider_and_a_pass_changes_the_pixels_and_the_saved_file() {
    let (screen, project) = (Screen::start(), chain());
    let glisten = screen.open(&project, "");
    let shows = |color: [u8; 3]| eventually(color, || screen.pixel(600, 360));
    glisten.next("ready");
    shows([153, 51, 51]);

    screen.act("mousemove 1165 139 mousedown 1");
    glisten.next("reload");
    screen.act("mousemove 1000 139");
    shows([51, 51, 51]);
    screen.act("mouseup 1");

    // The third row, by its thumbnail, to above the second. The accent line shows where it will land.
    screen.act("mousemove 48 205 mousedown 1");
    eventually(true, || {
        screen.act("mousemove 48 135 mousemove 48 130");
        (118..126).any(|y| screen.pixel(150, y) == [118, 196, 208])
    });
    screen.act("mouseup 1");
    eventually(true, || screen.pixel(600, 360)[0].abs_diff(25) <= 1);

    screen.act("key ctrl+s");
    let base = BASE.replace("\"),", "\", params: { \"red\": 0 }),");
    eventually(format!("(passes: [\n{base}{LIFT}{HALVE}])\n"), || {
        project.text("pipeline.ron")
    });
}

#[test]
fn input_reaches_the_shader_in_the_pictures_own_coordinates() {
    let shader = fragment(
        "#include <input>",
        "vec4f(frame.mouse, 0.2 * f32(frame.buttons) + 0.4 * f32(key_held(87u)), 1.0)",
    );
    let (screen, project) = (Screen::start(), Scratch::new(&[("p.wgsl", &shader)]));
    let glisten = screen.open(&project, "p.wgsl --no-ui --size 255x255");
    glisten.next("ready");
    screen.act("mousemove 51 204 mousedown 1 keydown w");
    eventually([51, 204, 153], || screen.pixel(9, 9));
    screen.act("mouseup 1 keyup w");
    eventually([51, 204, 0], || screen.pixel(9, 9));
}

#[test]
fn a_destroyed_device_is_rebuilt_and_the_project_carries_on() {
    let (screen, project) = (Screen::start(), chain());
    let glisten = screen.open(&project, "");
    glisten.next("ready");
    screen.act("key ctrl+shift+g");
    assert_eq!(glisten.rebuilt(), "base halve lift");
    project.replace("lift.wgsl", "+ 0.2", "+ 0.4");
    eventually([204, 102, 102], || screen.pixel(600, 360));
    eventually([204, 0, 0], || screen.pixel(48, 93));
}

#[test]
fn a_paused_or_minimised_window_stops_waking_and_still_follows_saves() {
    let (screen, project) = (Screen::start(), chain());
    let glisten = screen.open(&project, "");
    glisten.next("ready");
    // The main thread is the one that draws; when it never wakes, nothing is drawn.
    let is_asleep = || {
        let before = glisten.status("voluntary_ctxt_switches");
        sleep(Duration::from_millis(500));
        glisten.status("voluntary_ctxt_switches") == before
    };
    eventually(false, is_asleep);
    screen.act("key space");
    eventually(true, is_asleep);
    project.replace("lift.wgsl", "+ 0.2", "+ 0.4");
    eventually([204, 102, 102], || screen.pixel(600, 360));
    screen.act("key space");
    eventually(false, is_asleep);
    screen.minimise(true);
    eventually(true, is_asleep);
    screen.minimise(false);
    eventually(false, is_asleep);
}

#[test]
fn the_desktop_is_told_the_id_the_icon_and_the_least_size() {
    let (screen, project) = (Screen::start(), chain());
    let _glisten = screen.open(&project, "");
    let numbers = |name: &str| bytemuck::pod_collect_to_vec::<u8, u32>(&screen.property(name));

    assert!(screen.property("WM_CLASS").starts_with(b"glisten\0glisten"));
    // The sixth and seventh numbers, as the ICCCM lays them out.
    assert_eq!(numbers("WM_NORMAL_HINTS")[5..7], [720, 480]);

    let icon = image::open(repository("assets/icon.png")).unwrap();
    let mut expected = vec![icon.width(), icon.height()];
    for pixel in icon.into_rgba8().pixels() {
        let [red, green, blue, alpha] = pixel.0;
        expected.push(u32::from_be_bytes([alpha, red, green, blue]));
    }
    assert!(numbers("_NET_WM_ICON") == expected);
}

#[test]
fn no_font_of_the_system_is_read_until_a_text_needs_one() {
    let (screen, project) = (Screen::start(), chain());
    project.write("fonts/mine.ttf", epaint_default_fonts::HACK_REGULAR);
    let folder = project.path("fonts");
    let configuration = format!("<fontconfig><dir>{}</dir></fontconfig>", folder.display());
    project.write("fonts.conf", configuration);

    let mut command = project.glisten("");
    command.env("FONTCONFIG_FILE", project.path("fonts.conf"));
    let glisten = screen.run(command);
    let mapped_files = format!("/proc/{}/maps", glisten.process.id());
    let uses_font = || {
        std::fs::read_to_string(&mapped_files)
            .unwrap()
            .contains("mine.ttf")
    };
    glisten.next("ready");
    eventually([153, 51, 51], || screen.pixel(600, 360));
    assert!(!uses_font());

    project.replace("pipeline.ron", "\"lift\"", "\"ზღვა\"");
    eventually(true, uses_font);
}

#[test]
fn the_size_and_the_panels_come_back_after_a_kill() {
    const PANEL: [u8; 3] = [27, 30, 34];
    const EDITOR: [u8; 3] = [19, 21, 24];
    let (screen, project) = (Screen::start(), chain());
    let stored = || std::fs::read_to_string(project.path(".config/window.ron")).unwrap_or_default();

    let glisten = screen.open(&project, "");
    glisten.next("ready");
    screen.act("search --name glisten windowsize 1000 600");
    eventually(true, || stored().contains("size: (1000, 600)"));
    screen.act("mousemove 250 450 mousedown 1");
    eventually(PANEL, || {
        screen.act("mousemove 399 450 mousemove 400 450");
        screen.pixel(380, 500)
    });
    screen.act("mouseup 1 key ctrl+2");
    eventually(true, || stored().contains("Code"));
    screen.act("key ctrl+equal alt+z");
    eventually(true, || {
        stored().contains("size: 14") && stored().contains("wraps: true")
    });
    drop(glisten);

    let glisten = screen.open(&project, "");
    glisten.next("ready");
    assert_eq!(screen.window_size(), [1000, 600]);
    eventually(EDITOR, || screen.pixel(900, 500));
    screen.act("key ctrl+1");
    eventually(PANEL, || screen.pixel(380, 500));
    drop(glisten);

    for (text, size) in [("(size: (5000, 500))", [1280, 500]), ("(siz", [1280, 720])] {
        project.write(".config/window.ron", text);
        let _glisten = screen.open(&project, "");
        assert_eq!(screen.window_size(), size);
    }
}
