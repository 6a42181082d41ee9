//! Chooses the adapter: the best one that can run glisten's own shaders, or the one asked for.

use std::sync::{Mutex, OnceLock, PoisonError};

use wgpu::{Adapter, DeviceType, PowerPreference};

use super::Gpu;
use crate::files::Diagnostic;

/// Does what `--adapter` does, also for programs that use the library.
const ADAPTER_VARIABLE: &str = "GLISTEN_ADAPTER";
const SEE_DOCTOR: &str = "`glisten doctor` lists the adapters, and what each lacks";

static ASKED: OnceLock<String> = OnceLock::new();
static SKIPPED: Mutex<Vec<Skipped>> = Mutex::new(Vec::new());

struct Skipped {
    warning: Diagnostic,
    is_reported: bool,
}

/// For every device of this process: an adapter's number, or words of its name, kind or backend.
pub(crate) fn ask_for_adapter(which: &str) {
    ASKED.set(which.to_owned()).ok();
}

/// A warning for each adapter that has been passed over. Each is given once.
pub(crate) fn take_skipped_adapters() -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for skipped in SKIPPED
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .iter_mut()
    {
        if !skipped.is_reported {
            skipped.is_reported = true;
            warnings.push(skipped.warning.clone());
        }
    }
    warnings
}

fn note_skipped(why: &Diagnostic, chosen: &Gpu) {
    let message = format!("{}, so {} draws", why.message, chosen.name());
    let warning = Diagnostic::new(message).help(SEE_DOCTOR).warning();
    let mut skipped = SKIPPED.lock().unwrap_or_else(PoisonError::into_inner);
    if !skipped.iter().any(|known| known.warning == warning) {
        skipped.push(Skipped {
            warning,
            is_reported: false,
        });
    }
}

/// The best first. They are numbered from 1 in this order.
pub(crate) fn adapters(instance: &wgpu::Instance) -> Vec<Adapter> {
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    let power = PowerPreference::from_env().unwrap_or(PowerPreference::HighPerformance);
    if power != PowerPreference::None {
        adapters.sort_by_key(|adapter| rank(adapter.get_info().device_type, power));
    }
    adapters
}

fn rank(kind: DeviceType, power: PowerPreference) -> u8 {
    match kind {
        DeviceType::IntegratedGpu if power == PowerPreference::LowPower => 0,
        DeviceType::DiscreteGpu => 1,
        DeviceType::IntegratedGpu => 2,
        DeviceType::Other => 3,
        DeviceType::VirtualGpu => 4,
        DeviceType::Cpu => 5,
    }
}

pub(crate) fn adapter_name(adapter: &Adapter) -> String {
    let info = adapter.get_info();
    format!("{} ({})", info.name, info.backend)
}

pub(crate) fn adapter_kind(adapter: &Adapter) -> &'static str {
    match adapter.get_info().device_type {
        DeviceType::DiscreteGpu => "discrete",
        DeviceType::IntegratedGpu => "integrated",
        DeviceType::VirtualGpu => "virtual",
        DeviceType::Cpu => "software",
        DeviceType::Other => "other",
    }
}

pub(super) fn choose(
    instance: &wgpu::Instance,
    surface: Option<&wgpu::Surface<'_>>,
) -> Result<Gpu, Diagnostic> {
    let mut failures = Vec::new();
    for adapter in candidates(instance)? {
        if surface.is_some_and(|surface| !adapter.is_surface_supported(surface)) {
            continue;
        }
        match Gpu::tested(instance, adapter) {
            Ok(gpu) => {
                for why in &failures {
                    note_skipped(why, &gpu);
                }
                return Ok(gpu);
            }
            Err(why) => failures.push(why),
        }
    }
    Err(failures.into_iter().next().unwrap_or_else(no_adapter))
}

fn candidates(instance: &wgpu::Instance) -> Result<Vec<Adapter>, Diagnostic> {
    let all = adapters(instance);
    let asked = ASKED
        .get()
        .cloned()
        .or_else(|| std::env::var(ADAPTER_VARIABLE).ok());
    let Some(asked) = asked else {
        return Ok(all);
    };

    let descriptions: Vec<String> = all
        .iter()
        .map(|adapter| format!("{}, {}", adapter_name(adapter), adapter_kind(adapter)))
        .collect();
    let matching = matching(&asked, &descriptions);
    if matching.is_empty() && !all.is_empty() {
        let list: Vec<String> = (1..)
            .zip(&descriptions)
            .map(|(number, text)| format!("{number} is {text}"))
            .collect();
        return Err(
            Diagnostic::new(format!("no adapter matches `{asked}`")).help(format!(
                "give a number or part of a name: {}",
                list.join("; ")
            )),
        );
    }
    Ok(matching
        .into_iter()
        .map(|index| all[index].clone())
        .collect())
}

/// A number that no adapter has is taken for part of a name, as in `3060`.
fn matching(asked: &str, descriptions: &[String]) -> Vec<usize> {
    if let Ok(number) = asked.trim().parse::<usize>() {
        if (1..=descriptions.len()).contains(&number) {
            return vec![number - 1];
        }
        let is_model_number = number >= 100;
        if !is_model_number {
            return Vec::new();
        }
    }
    let asked = asked.to_lowercase();
    let has_every_word = |&index: &usize| {
        let description = descriptions[index].to_lowercase();
        asked
            .split_whitespace()
            .all(|word| description.contains(word))
    };
    (0..descriptions.len()).filter(has_every_word).collect()
}

pub(super) fn no_adapter() -> Diagnostic {
    let help = match std::env::consts::OS {
        "macos" => {
            "glisten needs Metal, which every Mac since 2012 has; a virtual machine may lack it"
        }
        "windows" => "install your GPU's current driver, with Direct3D 12 or Vulkan",
        _ => {
            "install a Vulkan loader and driver; Mesa's also works without a GPU. \
             Debian and Ubuntu: `sudo apt install libvulkan1 mesa-vulkan-drivers`. \
             Fedora: `sudo dnf install vulkan-loader mesa-vulkan-drivers`. \
             Arch: `sudo pacman -S vulkan-icd-loader vulkan-swrast`"
        }
    };
    Diagnostic::new("found no graphics adapter").help(help)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_adapter_is_named_by_number_or_by_any_words() {
        let descriptions = [
            "GeForce RTX 3060 (vulkan), discrete",
            "GeForce RTX 3060 (dx12), discrete",
            "Iris Xe (vulkan), integrated",
        ]
        .map(String::from);
        for (asked, expected) in [
            ("2", &[1][..]),
            ("3060", &[0, 1]),
            ("geforce DX12", &[1]),
            ("integrated", &[2]),
            ("6", &[]),
            ("radeon", &[]),
        ] {
            assert_eq!(matching(asked, &descriptions), expected, "{asked}");
        }
    }
}
