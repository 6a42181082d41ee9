//! The real window under Wayland. Weston runs inside Xvfb, which lends it pixels, keys and a pointer.

use std::process::{Child, Command, Stdio};

use crate::support::running::{Running, eventually};
use crate::support::screen::Screen;
use crate::support::*;

const SOCKET: &str = "wayland-test";
const EDITOR_BACKGROUND: [u8; 3] = [19, 21, 24];

/// It shows one window, over all of the screen but a strip at the bottom.
struct Weston {
    process: Child,
    runtime_folder: tempfile::TempDir,
}

impl Weston {
    fn start(screen: &Screen) -> Weston {
        let runtime_folder = tempfile::tempdir().unwrap();
        let process = Command::new("weston")
            .args(["--backend=x11-backend.so", "--shell=kiosk-shell.so"])
            .args([
                "--use-pixman",
                "--no-config",
                "--width=1280",
                "--height=700",
            ])
            .arg(format!("--socket={SOCKET}"))
            .env("DISPLAY", screen.name())
            .env("XDG_RUNTIME_DIR", runtime_folder.path())
            .env_remove("WAYLAND_DISPLAY")
            .stderr(Stdio::null())
            .spawn()
            .expect("these tests need weston; `./dev test` installs it");
        let weston = Weston {
            process,
            runtime_folder,
        };
        eventually(true, || weston.runtime_folder.path().join(SOCKET).exists());
        screen.act("search --sync --onlyvisible --class weston windowfocus");
        weston
    }

    /// glisten is not told of the X server.
    fn open(&self, project: &Scratch, arguments: &str) -> Running {
        let mut command = project.glisten(arguments);
        command
            .env("XDG_RUNTIME_DIR", self.runtime_folder.path())
            .env("WAYLAND_DISPLAY", SOCKET)
            .env_remove("DISPLAY");
        Running::start(&mut command)
    }
}

impl Drop for Weston {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

/// Weston follows the pointer by its steps, and learns where it truly is only when it comes in.
fn point_at(screen: &Screen, x: u32, y: u32) {
    screen.act(&format!(
        "mousemove 0 719 mousemove 640 360 mousemove {x} {y}"
    ));
}

#[test]
fn the_editor_types_cuts_pastes_and_saves() {
    let shader = fragment("", "vec4f(1.0)");
    let project = Scratch::new(&[("p.wgsl", &shader)]);
    let screen = Screen::start();
    let weston = Weston::start(&screen);
    let glisten = weston.open(&project, "p.wgsl --size 64x64");
    glisten.next("ready");
    eventually([255; 3], || screen.pixel(600, 360));

    screen.act("key ctrl+2");
    eventually(EDITOR_BACKGROUND, || screen.pixel(1200, 500));
    point_at(&screen, 900, 500);
    screen.act("click 1");
    screen.act("key ctrl+End slash slash a b shift+Left shift+Left ctrl+x");
    // The window has taken in the cut once the save shows it.
    screen.act("key ctrl+s");
    eventually(format!("{shader}//"), || project.text("p.wgsl"));
    screen.act("key ctrl+v ctrl+v ctrl+s");
    eventually(format!("{shader}//abab"), || project.text("p.wgsl"));
}

#[test]
fn the_window_draws_follows_saves_and_takes_input() {
    let shader = fragment("#include <input>", "vec4f(0.6, 0.2, 0.2, 1.0)");
    let project = Scratch::new(&[("p.wgsl", &shader)]);
    let screen = Screen::start();
    let weston = Weston::start(&screen);
    let glisten = weston.open(&project, "p.wgsl --no-ui");
    let shows = |color: [u8; 3]| eventually(color, || screen.pixel(640, 20));
    glisten.next("ready");
    shows([153, 51, 51]);

    point_at(&screen, 256, 560);
    let input = "frame.mouse, 0.2 * f32(frame.buttons) + 0.4 * f32(key_held(87u))";
    project.replace("p.wgsl", "0.6, 0.2, 0.2", input);
    assert_eq!(glisten.rebuilt(), "p");
    shows([51, 204, 0]);
    screen.act("mousedown 1 keydown w");
    shows([51, 204, 153]);
    screen.act("mouseup 1 keyup w");
    shows([51, 204, 0]);
}
