//! Points a command at particular Vulkan drivers, real or faulty.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::support::*;

/// A driver's manifest, which the Vulkan loader reads.
#[derive(Clone)]
pub struct Driver(PathBuf);

impl Driver {
    pub fn mesa() -> Driver {
        Driver::find(&["/usr/share/vulkan/icd.d"], "lvp_icd")
    }

    /// Chromium brings it.
    pub fn swiftshader() -> Driver {
        let folders = [
            "/usr/lib/chromium",
            "/usr/lib64/chromium-browser",
            "/opt/google/chrome",
        ];
        Driver::find(&folders, "vk_swiftshader_icd")
    }

    fn find(folders: &[&str], prefix: &str) -> Driver {
        let files = folders.iter().flat_map(fs::read_dir).flatten().flatten();
        let manifest = files
            .filter(|file| file.file_name().to_string_lossy().starts_with(prefix))
            .map(|file| file.path())
            .max();
        Driver(manifest.unwrap_or_else(|| panic!("found no {prefix}; `./dev test` installs it")))
    }

    fn library(&self) -> PathBuf {
        let manifest: Value = serde_json::from_slice(&fs::read(&self.0).unwrap()).unwrap();
        let library = manifest["ICD"]["library_path"].as_str().unwrap();
        if library.contains('/') {
            self.0.with_file_name(library)
        } else {
            library.into()
        }
    }
}

pub fn use_drivers(command: &mut Command, drivers: &[Driver]) {
    let manifests = std::env::join_paths(drivers.iter().map(|driver| &driver.0)).unwrap();
    command
        .env("VK_ICD_FILENAMES", manifests)
        .env("WGPU_BACKEND", "vulkan");
}

static FAULTY_LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libfaulty_driver.so");
    let mut rustc = Command::new("rustc");
    rustc
        .args(["--edition=2024", "--crate-type=cdylib", "-o"])
        .arg(&library);
    let status = rustc
        .arg(repository("tests/drivers/faulty_driver.rs"))
        .status();
    assert!(status.unwrap().success());
    library
});

/// Wraps `real`. Files in the project's folder `faults` then ask for faults: see `faulty_driver.rs`.
pub fn faulty(real: &Driver, project: &Scratch, command: &mut Command) -> Driver {
    fs::create_dir_all(project.path("faults")).unwrap();
    command
        .env("FAULTY_DRIVER_WRAPS", real.library())
        .env("FAULTY_DRIVER_FAULTS", project.path("faults"));
    let manifest = json!({
        "file_format_version": "1.0.0",
        "ICD": { "library_path": *FAULTY_LIBRARY, "api_version": "1.1.0" },
    });
    project.write("faulty.json", manifest.to_string());
    Driver(project.path("faulty.json"))
}

/// The binary, with a faulty Mesa as its only driver.
pub fn on_faulty_mesa(project: &Scratch, arguments: &str) -> Command {
    let mut command = project.glisten(arguments);
    let driver = faulty(&Driver::mesa(), project, &mut command);
    use_drivers(&mut command, &[driver]);
    command
}

/// Its status, and all that it printed.
pub fn outcome(command: &mut Command) -> (Option<i32>, String) {
    let output = command.output().unwrap();
    let said = [output.stdout, output.stderr].concat();
    (
        output.status.code(),
        String::from_utf8_lossy(&said).into_owned(),
    )
}
