//! `doctor`: what this machine has and lacks, in a form to paste into a bug report.

use std::env::consts::{ARCH, OS};
use std::path::Path;

use super::{Outcome, print};
use crate::app;
use crate::export::probe_ffmpeg;
use crate::files::{configuration_folder, state_folder};
use crate::gpu::{self, Gpu, OPTIONAL_FEATURES};

/// Those that change what glisten or its driver does.
const VARIABLE_PREFIXES: [&str; 6] = ["GLISTEN_", "WGPU_", "VK_", "MESA_", "LP_", "WINIT_"];

/// Fails only if nothing can draw.
pub(super) fn doctor() -> Outcome {
    let chosen = Gpu::headless();
    let sections = [
        ("system", system()),
        ("adapters", adapters(chosen.as_ref().ok())),
        ("video export", video()),
        ("folders", folders()),
        ("environment", environment()),
    ];
    for (title, lines) in sections {
        print(&format!("{title}\n"));
        for line in lines {
            print(&format!("  {}\n", without_home(&line)));
        }
        print("\n");
    }
    chosen?;
    Ok(())
}

fn mend(text: &str) -> String {
    format!("   mend: {text}")
}

fn system() -> Vec<String> {
    let version = env!("CARGO_PKG_VERSION");
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut lines = vec![format!("glisten {version} on {OS} {ARCH}, {cores} cores")];
    match app::Display::connect() {
        Ok(_) => lines.push("display: found".into()),
        Err(why) => {
            lines.push(format!("display: none ({why})"));
            lines.push(mend("start it from a desktop; `render` needs no display"));
        }
    }
    lines
}

fn adapters(chosen: Option<&Gpu>) -> Vec<String> {
    let instance = Gpu::headless_instance();
    let adapters = gpu::adapters(&instance);
    if adapters.is_empty() {
        return vec![
            "none".into(),
            mend(&Gpu::no_adapter().help.unwrap_or_default()),
        ];
    }

    let mut lines = Vec::new();
    for (number, adapter) in (1..).zip(adapters) {
        let info = adapter.get_info();
        let is_chosen = chosen.is_some_and(|chosen| chosen.adapter.get_info() == info);
        let mark = if is_chosen { ", chosen" } else { "" };
        let name = gpu::adapter_name(&adapter);
        let kind = gpu::adapter_kind(&adapter);
        lines.push(format!("{number}. {name}, {kind}{mark}"));
        lines.push(format!("   driver: {} {}", info.driver, info.driver_info));
        match Gpu::tested(&instance, adapter) {
            Ok(gpu) => lines.extend(abilities(&gpu)),
            Err(why) => {
                lines.push(format!("   {}", why.message));
                lines.push(mend(&why.help.unwrap_or_default()));
            }
        }
    }
    lines
}

fn abilities(gpu: &Gpu) -> Vec<String> {
    let mut lines = vec![format!("   textures: up to {} a side", gpu.max_side())];
    for optional in OPTIONAL_FEATURES {
        let state = if gpu.device.features().contains(optional.feature) {
            "yes".to_owned()
        } else {
            format!("no, so {}", optional.without_it)
        };
        lines.push(format!("   {}: {state}", optional.name));
    }
    if let Some(limit) = gpu.capabilities.ends_loops_at {
        lines.push(format!(
            "   loops: the driver ends them after {limit} iterations"
        ));
    }
    if gpu.uses_old_directx_compiler() {
        lines.push("   shader compiler: FXC, which is slow and refuses some valid shaders".into());
        lines.push(mend(gpu::NEWER_DIRECTX_COMPILER));
    }
    if gpu.adapter.get_info().device_type == wgpu::DeviceType::Cpu {
        lines
            .push("   it draws on the CPU, slowly; a GPU's own driver would be listed here".into());
    }
    lines
}

fn video() -> Vec<String> {
    let ffmpeg = match probe_ffmpeg() {
        Ok(ffmpeg) => ffmpeg,
        Err(fault) => return vec![fault.message, mend(&fault.help.unwrap_or_default())],
    };
    let mut lines = vec![ffmpeg.version];
    for encoder in ffmpeg.encoders {
        let state = if encoder.is_present { "yes" } else { "no" };
        lines.push(format!("{}: {state} ({})", encoder.container, encoder.name));
        if !encoder.is_present {
            lines.push(mend(&format!(
                "install an ffmpeg that has {}",
                encoder.name
            )));
        }
    }
    lines
}

fn folders() -> Vec<String> {
    let mut lines = Vec::new();
    let folders = [
        ("settings", configuration_folder()),
        ("unsaved work and history", state_folder()),
    ];
    for (purpose, folder) in folders {
        lines.push(format!("{purpose}: {}", folder.display()));
        if let Err(why) = try_writing(&folder) {
            lines.push(format!("   it cannot be written: {why}"));
            lines.push(mend(
                "free some space, or set GLISTEN_CONFIG_DIR to a folder of yours",
            ));
        }
    }
    lines
}

/// In the nearest folder that exists, so that nothing is left behind.
fn try_writing(folder: &Path) -> std::io::Result<()> {
    let existing = folder
        .ancestors()
        .find(|folder| folder.exists())
        .unwrap_or(Path::new("."));
    let mut file = tempfile::tempfile_in(existing)?;
    std::io::Write::write_all(&mut file, b"glisten")
}

fn environment() -> Vec<String> {
    let mut lines = Vec::new();
    for (name, value) in std::env::vars_os() {
        let name = name.to_string_lossy();
        if VARIABLE_PREFIXES
            .iter()
            .any(|prefix| name.starts_with(prefix))
        {
            lines.push(format!("{name}={}", value.to_string_lossy()));
        }
    }
    lines.sort();
    if lines.is_empty() {
        lines.push("nothing of note is set".into());
    }
    lines
}

/// The report is for pasting in public, and the home folder holds the user's name.
fn without_home(line: &str) -> String {
    match dirs::home_dir() {
        Some(home) if home.parent().is_some() => line.replace(&*home.to_string_lossy(), "~"),
        _ => line.to_owned(),
    }
}
