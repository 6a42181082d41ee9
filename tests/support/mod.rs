//! Scratch projects, and ways to draw and compare them.

// Much of it serves the tests of the window, which drive X11.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub mod running;
#[cfg(target_os = "linux")]
pub mod screen;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use glisten::{Offscreen, Texels};

pub const FRAME: f64 = 1.0 / 60.0;

/// A path in this repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A temporary folder. Its name has a space and an accent, as people's folders do.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(
            tempfile::Builder::new()
                .prefix("glisten é ")
                .tempdir()
                .unwrap(),
        );
        files
            .iter()
            .for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    /// Holds a copy of these files and folders of the repository, each under its own last name.
    pub fn with_copy_of(paths: &[&str]) -> Scratch {
        let scratch = Scratch::new(&[]);
        for from in paths.iter().map(|path| repository(path)) {
            copy(&from, &scratch.root().join(from.file_name().unwrap()));
        }
        scratch
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Opens the `pipeline.ron` here.
    pub fn open(&self, size: [u32; 2], settings: &[&str]) -> Offscreen {
        Offscreen::open(self.root(), size, settings).unwrap()
    }

    /// The real binary, to be run in this folder. Arguments are split at spaces.
    pub fn glisten(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glisten"));
        command
            .current_dir(self.root())
            .args(arguments.split_whitespace())
            .env("GLISTEN_CONFIG_DIR", self.path(".config"));
        command
    }

    /// Runs the binary, which must end with `status`. Gives its standard output and standard error.
    #[track_caller]
    pub fn expect(&self, status: i32, arguments: &str) -> String {
        let output = self.glisten(arguments).output().unwrap();
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert_eq!(
            output.status.code(),
            Some(status),
            "glisten {arguments}\n{text}"
        );
        text
    }

    pub fn image(&self, name: &str) -> image::RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        assert!(self.text(name).contains(old), "{name} has no {old:?}");
        self.write(name, self.text(name).replace(old, new));
    }
}

fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        fs::read_dir(from)
            .unwrap()
            .flatten()
            .for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())));
    } else {
        fs::copy(from, to).unwrap();
    }
}

/// Draws `frames` frames at 60 a second from `start`, and gives the last picture.
pub fn run(scene: &mut Offscreen, start: f64, frames: u32) -> Texels {
    (0..frames).for_each(|frame| scene.draw(start + f64::from(frame) * FRAME, FRAME).unwrap());
    scene.picture().unwrap()
}

/// The mean difference of red, green and blue, in 255ths.
pub fn mean_difference(a: &Texels, b: &Texels) -> f32 {
    assert_eq!(a.size, b.size);
    let differences = a.data.iter().zip(&b.data).flat_map(|(a, b)| {
        (0..3).map(|c| f64::from((a[c].clamp(0.0, 1.0) - b[c].clamp(0.0, 1.0)).abs()))
    });
    (differences.sum::<f64>() * 255.0 / (3 * a.data.len()) as f64) as f32
}

#[track_caller]
pub fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!(
        (found - expected).abs() <= tolerance,
        "found {found}, expected {expected} ± {tolerance}"
    );
}

#[track_caller]
pub fn assert_texel(found: [f32; 4], expected: [f32; 4], tolerance: f32) {
    assert!(
        (0..4).all(|c| (found[c] - expected[c]).abs() <= tolerance),
        "found {found:?}, expected {expected:?}"
    );
}

/// A full-screen shader that returns `value`, with `pos` and `uv` in scope.
pub fn fragment(declarations: &str, value: &str) -> String {
    format!(
        "{declarations}\n@fragment fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {{\n    return {value};\n}}\n"
    )
}
