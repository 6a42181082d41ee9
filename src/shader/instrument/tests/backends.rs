//! Tests that the shipped shaders translate for Metal and Direct3D, which no driver here can run.

use std::sync::Arc;

use naga::back::{hlsl, msl};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{AddressSpace, Module, ShaderStage, TypeInner};

use crate::files::{FilePath, TextFile, builtin};
use crate::project::{Loader, Project};
use crate::shader::Shader;
use crate::shader::instrument::{Instrumentation, Traced, rewrite};

/// The presets' passes, also those that are switched off, the starter's, and the effects.
fn shipped_shaders() -> Vec<Arc<Shader>> {
    let mut pipelines: Vec<FilePath> = builtin::preset_names()
        .iter()
        .filter_map(|name| builtin::preset(name))
        .collect();
    pipelines.push(FilePath::Builtin("assets/starter/pipeline.ron".into()));
    let mut loaders: Vec<Loader> = pipelines
        .into_iter()
        .map(|pipeline| Loader::new(Project::of_pipeline(pipeline), Default::default()))
        .collect();

    for effect in builtin::list("passes/effects") {
        let pipeline = FilePath::Builtin("passes/effects/one.ron".into());
        let text = format!(r#"(passes: [(name: "effect", shader: "{effect}")])"#);
        let mut loader = Loader::new(Project::of_pipeline(pipeline.clone()), Default::default());
        loader.files.set_draft(TextFile::new(pipeline, text));
        loaders.push(loader);
    }

    let mut shaders = Vec::new();
    for mut loader in loaders {
        let description = loader.description().unwrap();
        let (ingredients, faults) = loader.ingredients(&description);
        assert!(faults.is_empty(), "{faults:?}");
        shaders.extend(ingredients.shaders.into_values());
    }
    shaders
}

/// As they stand, and with each instrument. A budget of 1 guards every loop.
fn requests(shader: &Shader) -> Vec<Instrumentation> {
    let plain = Instrumentation::default();
    let mut requests = vec![plain];
    if !shader.loops.each.is_empty() {
        requests.push(Instrumentation {
            loop_budget: Some(1),
            vertex_can_write: true,
            ..plain
        });
    }
    if !shader.literals.is_empty() {
        requests.push(Instrumentation {
            reads_literals: true,
            loop_budget: Some(1),
            ..plain
        });
    }
    for entry in &shader.module.entry_points {
        let traced = match entry.stage {
            ShaderStage::Vertex => Traced::Vertex,
            ShaderStage::Compute => Traced::Thread,
            _ => Traced::Pixel,
        };
        requests.push(Instrumentation {
            traces: Some(traced),
            loop_budget: Some(1),
            vertex_can_write: true,
            ..plain
        });
    }
    requests
}

/// Gives every resource a slot, as wgpu's Metal backend does.
fn metal_options(module: &Module) -> msl::Options {
    let mut resources = msl::EntryPointResources {
        sizes_buffer: Some(30),
        ..Default::default()
    };
    for (slot, (_, global)) in (0..).zip(module.global_variables.iter()) {
        let Some(binding) = global.binding else {
            continue;
        };
        let mut target = msl::BindTarget::default();
        match (global.space, &module.types[global.ty].inner) {
            (AddressSpace::Handle, TypeInner::Sampler { .. }) => {
                target.sampler = Some(msl::BindSamplerTarget::Resource(slot));
            }
            (AddressSpace::Handle, _) => target.texture = Some(slot),
            _ => target.buffer = Some(slot),
        }
        resources.resources.insert(binding, target);
    }
    let entries = module.entry_points.iter();
    msl::Options {
        lang_version: (2, 3),
        per_entry_point_map: entries
            .map(|entry| (entry.name.clone(), resources.clone()))
            .collect(),
        fake_missing_bindings: false,
        ..Default::default()
    }
}

fn translate(module: &Module) -> Result<(), String> {
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::default());
    let info = validator
        .validate(module)
        .map_err(|error| format!("{error:?}"))?;

    let (_, metal) = msl::write_string(module, &info, &metal_options(module), &Default::default())
        .map_err(|error| format!("MSL: {error}"))?;
    for entry in metal.entry_point_names {
        entry.map_err(|error| format!("MSL: {error}"))?;
    }

    // The oldest model, which is all that FXC takes.
    let options = hlsl::Options {
        shader_model: hlsl::ShaderModel::V5_1,
        ..Default::default()
    };
    let direct3d = hlsl::Writer::new(String::new(), &options, &Default::default())
        .write(module, &info, None)
        .map_err(|error| format!("HLSL: {error}"))?;
    for entry in direct3d.entry_point_names {
        entry.map_err(|error| format!("HLSL: {error}"))?;
    }
    Ok(())
}

fn assert_translates(shader: &Shader) {
    for request in requests(shader) {
        // A shader with a table has no variant with live literals.
        let Ok(rewritten) = rewrite(shader, &request, &[]) else {
            assert!(request.reads_literals);
            continue;
        };
        if let Err(why) = translate(&rewritten.module) {
            panic!("{:?} with {request:?}: {why}", shader.entry_span);
        }
    }
}

#[test]
fn every_shipped_shader_translates_to_msl_and_hlsl_with_each_instrument() {
    let shaders = shipped_shaders();
    assert!(shaders.len() > 70, "only {} were found", shaders.len());
    for shader in shaders {
        assert_translates(&shader);
    }
    // No shipped shader has a table.
    assert_translates(&super::with_table_and_loop());
}
