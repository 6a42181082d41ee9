//! An X server of the test's own, with a pointer and a keyboard to drive.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, ImageFormat, PropMode, Window};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::Scratch;
use super::running::{Running, eventually};

pub struct Screen {
    server: Child,
    name: String,
    connection: RustConnection,
}

impl Screen {
    pub fn start() -> Screen {
        let arguments = [
            "-displayfd",
            "1",
            "-nolisten",
            "tcp",
            // On a busy machine, a key can stay down long enough to repeat.
            "-r",
            "-screen",
            "0",
            "1280x720x24",
        ];
        let server = Command::new("Xvfb")
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = server.expect("these tests need Xvfb; `./dev test` installs it");
        let mut number = String::new();
        BufReader::new(server.stdout.take().unwrap())
            .read_line(&mut number)
            .unwrap();
        let name = format!(":{}", number.trim());
        Screen {
            connection: x11rb::connect(Some(&name)).unwrap().0,
            server,
            name,
        }
    }

    /// What `DISPLAY` must be to reach it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// With no window manager, the window opens at the top left and must be given the focus.
    pub fn open(&self, project: &Scratch, arguments: &str) -> Running {
        self.run(project.glisten(arguments))
    }

    /// The same, for a command that has been set up already.
    pub fn run(&self, mut command: Command) -> Running {
        command
            .env("DISPLAY", &self.name)
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .env_remove("WAYLAND_DISPLAY");
        let mut running = Running::start(&mut command);
        eventually(true, || {
            let ending = running.process.try_wait().unwrap();
            assert_eq!(ending, None, "it ended before it had a window");
            self.try_to_act("search --onlyvisible --name glisten windowfocus")
        });
        running
    }

    /// Runs `xdotool` commands.
    pub fn act(&self, commands: &str) {
        assert!(self.try_to_act(commands), "xdotool {commands}");
    }

    fn try_to_act(&self, commands: &str) -> bool {
        let status = Command::new("xdotool")
            .args(commands.split_whitespace())
            .env("DISPLAY", &self.name)
            .stdout(Stdio::null())
            .status();
        status
            .expect("these tests need xdotool; `./dev test` installs it")
            .success()
    }

    fn atom(&self, name: &str) -> Atom {
        let request = self.connection.intern_atom(false, name.as_bytes());
        request.unwrap().reply().unwrap().atom
    }

    /// The one window that is titled as glisten's.
    fn window(&self) -> Window {
        let root = self.connection.setup().roots[0].root;
        let tree = self.connection.query_tree(root).unwrap().reply().unwrap();
        let is_titled =
            |&window: &Window| self.property_of(window, "WM_NAME").ends_with(b"glisten");
        tree.children.into_iter().find(is_titled).unwrap()
    }

    fn property_of(&self, window: Window, name: &str) -> Vec<u8> {
        let name = self.atom(name);
        let request =
            self.connection
                .get_property(false, window, name, AtomEnum::ANY, 0, u32::MAX / 4);
        request.unwrap().reply().unwrap().value
    }

    /// What the window tells a window manager.
    pub fn property(&self, name: &str) -> Vec<u8> {
        self.property_of(self.window(), name)
    }

    pub fn window_size(&self) -> [u16; 2] {
        let request = self.connection.get_geometry(self.window());
        let geometry = request.unwrap().reply().unwrap();
        [geometry.width, geometry.height]
    }

    /// Does to the window what a window manager does to minimise or restore it.
    pub fn minimise(&self, hidden: bool) {
        let state = Vec::from_iter(hidden.then(|| self.atom("_NET_WM_STATE_HIDDEN")));
        let request = self.connection.change_property32(
            PropMode::REPLACE,
            self.window(),
            self.atom("_NET_WM_STATE"),
            AtomEnum::ATOM,
            &state,
        );
        request.unwrap().check().unwrap();
        self.act(if hidden {
            "search --name glisten windowunmap"
        } else {
            "search --name glisten windowmap"
        });
    }

    pub fn pixel(&self, x: i16, y: i16) -> [u8; 3] {
        let root = self.connection.setup().roots[0].root;
        let data = self
            .connection
            .get_image(ImageFormat::Z_PIXMAP, root, x, y, 1, 1, u32::MAX)
            .unwrap()
            .reply()
            .unwrap()
            .data;
        [data[2], data[1], data[0]]
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // A plain kill would leave the server's lock and socket behind.
        Command::new("kill")
            .arg(self.server.id().to_string())
            .status()
            .ok();
        self.server.wait().ok();
    }
}
