//! What glisten asks of a device beyond the least that WebGPU promises.

use wgpu::Features;

use super::Gpu;

/// Set to use no optional feature, and so see a pipeline as the plainest GPU would run it.
const BASELINE_VARIABLE: &str = "GLISTEN_BASELINE_GPU";
/// Room for the instruments beside a shader that uses all the buffers that it may.
const INSTRUMENT_BUFFERS: u32 = 8;
const DXC_LIBRARY: &str = "dxcompiler.dll";

pub(crate) const NEWER_DIRECTX_COMPILER: &str = "use `--adapter vulkan`, or put Microsoft's \
    dxcompiler.dll, 1.8.2502 or later, beside glisten.exe";

pub(crate) struct OptionalFeature {
    pub feature: Features,
    pub name: &'static str,
    pub without_it: &'static str,
}

pub(crate) const OPTIONAL_FEATURES: [OptionalFeature; 5] = [
    OptionalFeature {
        feature: Features::TIMESTAMP_QUERY,
        name: "timestamps",
        without_it: "passes are not timed one by one",
    },
    OptionalFeature {
        feature: Features::FLOAT32_FILTERABLE,
        name: "filtering 32-bit floats",
        without_it: "their samplers take the nearest texel",
    },
    OptionalFeature {
        feature: Features::FLOAT32_BLENDABLE,
        name: "blending 32-bit floats",
        without_it: "a pass that blends needs a 16-bit target",
    },
    OptionalFeature {
        feature: Features::VERTEX_WRITABLE_STORAGE,
        name: "writing from a vertex stage",
        without_it: "an endless loop there is cut short with no error",
    },
    OptionalFeature {
        feature: Features::SHADER_EARLY_DEPTH_TEST,
        name: "forcing early depth tests",
        without_it: "a pass with a guarded loop also shades its hidden pixels",
    },
];

pub(super) fn features(adapter: &wgpu::Adapter) -> Features {
    if std::env::var_os(BASELINE_VARIABLE).is_some() {
        return Features::empty();
    }
    let mut wanted = Features::empty();
    for optional in OPTIONAL_FEATURES {
        wanted |= optional.feature;
    }
    adapter.features() & wanted
}

/// The default limits, so that a pipeline that runs here runs on other people's machines.
pub(super) fn limits(adapter: &wgpu::Adapter) -> wgpu::Limits {
    let mut limits = wgpu::Limits::default();
    limits.max_storage_buffers_per_shader_stage += INSTRUMENT_BUFFERS;
    limits
        .or_worse_values_from(&adapter.limits())
        .using_resolution(adapter.limits())
}

impl Gpu {
    /// wgpu takes DXC where Windows finds its library, and FXC otherwise.
    pub fn uses_old_directx_compiler(&self) -> bool {
        if self.adapter.get_info().backend != wgpu::Backend::Dx12 {
            return false;
        }
        let path = std::env::var_os("PATH").unwrap_or_default();
        let beside_program = std::env::current_exe()
            .unwrap_or_default()
            .with_file_name(DXC_LIBRARY);
        let is_on_path =
            std::env::split_paths(&path).any(|folder| folder.join(DXC_LIBRARY).exists());
        !beside_program.exists() && !is_on_path
    }

    /// For something valid that the driver has failed at.
    pub(super) fn help_with_driver(&self) -> String {
        if self.uses_old_directx_compiler() {
            return format!(
                "Direct3D's old compiler, FXC, refuses some valid shaders: {NEWER_DIRECTX_COMPILER}"
            );
        }
        "this is the driver's failure, and no mistake in your files: update the driver, or choose \
         another with `--adapter`; `glisten doctor` lists them"
            .into()
    }
}
