//! Fills a shader's uniform blocks, field by field, as its reflection lays them out.

use bytemuck::NoUninit;
use glam::Vec2;

use super::camera::CameraState;
use super::schedule::Run;
use super::{Input, Values};
use crate::plan::{ActivePass, Plan};
use crate::preset::Size;
use crate::shader::{BindingKind, FieldSource, Supplied, UniformBlock};

/// The largest alignment that a device may ask of a dynamic uniform offset.
const BLOCK_ALIGNMENT: u32 = 256;

pub(crate) fn padded_size(block_size: u32) -> u32 {
    block_size.next_multiple_of(BLOCK_ALIGNMENT)
}

/// What is the same for every run of a frame.
pub(super) struct UniformWriter<'a> {
    pub plan: &'a Plan,
    pub values: &'a Values,
    pub input: &'a Input,
    pub camera: CameraState,
    /// Pixels of the picture for each pixel of the size that it was designed at.
    pub scale: f32,
}

/// What differs between the draws and dispatches of a frame.
pub(super) struct Occasion {
    pub run: Run,
    pub resolution: Size,
    pub face: u32,
}

impl UniformWriter<'_> {
    /// Adds all of a pass's blocks to the end of `uniforms`.
    pub fn append(&self, occasion: &Occasion, uniforms: &mut Vec<u8>) {
        let pass = &self.plan[occasion.run.pass];
        for binding in &pass.shader.interface.bindings {
            if let BindingKind::Uniform(block) = &binding.kind {
                let start = uniforms.len();
                uniforms.resize(start + padded_size(block.size) as usize, 0);
                self.fill(block, pass, occasion, &mut uniforms[start..]);
            }
        }
    }

    fn fill(&self, block: &UniformBlock, pass: &ActivePass, occasion: &Occasion, bytes: &mut [u8]) {
        for &(offset, origin) in &block.fields {
            let field = &mut bytes[offset as usize..];
            match origin {
                FieldSource::Supplied(supplied) => self.supply(supplied, pass, occasion, field),
                FieldSource::Param(index) => {
                    let param = &pass.shader.interface.params[index];
                    let setting = &self.values.of_pass(pass.position)[index];
                    let value = setting.value_on_run(occasion.run.number);
                    for (component, word) in field.chunks_mut(4).zip(param.words(value)) {
                        put(component, word);
                    }
                }
            }
        }
    }

    fn supply(&self, supplied: Supplied, pass: &ActivePass, occasion: &Occasion, field: &mut [u8]) {
        let UniformWriter { input, camera, .. } = self;
        let lens = &self.plan.description.camera;
        let moment = occasion.run.moment;
        let mesh = pass.bounds_of.map(|mesh| &self.plan.resources[mesh].data);
        let bounds = mesh.map(|mesh| mesh.bounds).unwrap_or_default();
        match supplied {
            Supplied::Time => put(field, moment.time as f32),
            Supplied::Seconds => put(field, moment.time.floor() as i32),
            Supplied::Fraction => put(field, fraction(moment.time)),
            Supplied::Delta => put(field, moment.delta as f32),
            Supplied::Index => put(field, moment.index),
            Supplied::Scale => put(field, self.scale),
            Supplied::Resolution => put(field, occasion.resolution.map(|side| side as f32)),
            Supplied::Mouse => put(field, input.mouse),
            Supplied::Press => put(field, input.press),
            Supplied::Grip => put(field, input.grip.unwrap_or(Vec2::NEG_ONE)),
            Supplied::Date => {
                put(
                    field,
                    input.date.unwrap_or([2000.0, 0.0, 1.0, moment.time as f32]),
                );
            }
            Supplied::Drag => put(field, input.drag),
            Supplied::Buttons => put(field, input.buttons),
            Supplied::Clicks => put(field, input.clicks),
            Supplied::Wheel => put(field, input.wheel),
            Supplied::Run => put(field, occasion.run.number),
            Supplied::Runs => put(field, pass.spec.runs()),
            Supplied::Face => put(field, occasion.face),
            Supplied::Keys => put(field, input.keys),
            Supplied::View => put(field, camera.view),
            Supplied::Projection => put(field, camera.projection),
            Supplied::ViewProjection => put(field, camera.projection * camera.view),
            Supplied::InverseView => put(field, camera.view.inverse()),
            Supplied::InverseProjection => put(field, camera.projection.inverse()),
            Supplied::InverseViewProjection => {
                put(field, camera.view.inverse() * camera.projection.inverse());
            }
            Supplied::Position => put(field, camera.position),
            Supplied::Near => put(field, lens.near),
            Supplied::Focus => put(field, lens.target),
            Supplied::Far => put(field, lens.far),
            Supplied::PointerRay => put(field, camera.pointer_ray),
            Supplied::MeshMin => put(field, bounds.min),
            Supplied::MeshMax => put(field, bounds.max),
            Supplied::MeshCenter => put(field, bounds.center),
            Supplied::MeshRadius => put(field, bounds.radius),
        }
    }
}

/// Of a second. It stays below 1, where rounding to an `f32` would reach it.
fn fraction(time: f64) -> f32 {
    let exact = time - time.floor();
    (exact as f32).min(1.0_f32.next_down())
}

fn put(field: &mut [u8], value: impl NoUninit) {
    let bytes = bytemuck::bytes_of(&value);
    field[..bytes.len()].copy_from_slice(bytes);
}
