//! Fills a shader's uniform blocks, field by field, as its reflection lays them out.

use bytemuck::bytes_of;

use super::{CameraState, Input, Run};
use crate::plan::{Plan, Setting};
use crate::preset::{Owner, Size};
use crate::shader::{Components, FieldSource, Supplied, UniformBlock};

/// The plan's parameter values, which a control can change with no new plan.
#[derive(Default)]
pub(crate) struct Values(Vec<Vec<Setting>>);

impl Values {
    pub fn of(plan: &Plan) -> Values {
        Values(
            plan.controls
                .iter()
                .map(|controls| controls.settings.clone())
                .collect(),
        )
    }

    pub fn of_pass(&self, pass: usize) -> &[Setting] {
        &self.0[pass]
    }

    pub fn set(&mut self, plan: &Plan, owner: &Owner, name: &str, value: Components) {
        for (settings, controls) in self.0.iter_mut().zip(&plan.controls) {
            let params = controls
                .shader
                .iter()
                .flat_map(|shader| &shader.interface.params);
            for (setting, _) in settings
                .iter_mut()
                .zip(params)
                .filter(|(setting, param)| setting.owner == *owner && param.name == name)
            {
                setting.value = value;
            }
        }
    }
}

/// What is the same for every run of a frame.
pub(crate) struct Writer<'a> {
    pub plan: &'a Plan,
    pub values: &'a Values,
    pub input: &'a Input,
    pub camera: &'a CameraState,
    /// Pixels of the picture for each pixel of the size that it was designed at.
    pub scale: f32,
}

impl Writer<'_> {
    pub fn fill(
        &self,
        block: &UniformBlock,
        run: &Run,
        resolution: Size,
        face: u32,
        bytes: &mut [u8],
    ) {
        let step = &self.plan.steps[run.step];
        for &(offset, source) in &block.fields {
            let field = &mut bytes[offset as usize..];
            match source {
                FieldSource::Supplied(supplied) => {
                    self.supply(supplied, run, resolution, face, |value| {
                        field[..value.len()].copy_from_slice(value)
                    })
                }
                FieldSource::Param(index) => {
                    let setting = &self.values.0[step.index][index];
                    let swept = (run.number as usize)
                        .checked_rem(setting.sweep.len())
                        .map(|at| setting.sweep[at]);
                    let words =
                        step.shader.interface.params[index].words(swept.unwrap_or(setting.value));
                    field
                        .chunks_mut(4)
                        .zip(words)
                        .for_each(|(slot, word)| slot.copy_from_slice(bytes_of(&word)));
                }
            }
        }
    }

    fn supply(
        &self,
        supplied: Supplied,
        run: &Run,
        resolution: Size,
        face: u32,
        put: impl FnOnce(&[u8]),
    ) {
        let (input, camera, lens) = (self.input, self.camera, &self.plan.description.camera);
        let step = &self.plan.steps[run.step];
        let bounds = || {
            step.bounds_of
                .map(|mesh| self.plan.meshes[mesh].1.bounds)
                .unwrap_or_default()
        };
        match supplied {
            Supplied::Time => put(bytes_of(&(run.moment.time as f32))),
            Supplied::Delta => put(bytes_of(&(run.moment.delta as f32))),
            Supplied::Index => put(bytes_of(&run.moment.index)),
            Supplied::Scale => put(bytes_of(&self.scale)),
            Supplied::Resolution => put(bytes_of(&resolution.map(|side| side as f32))),
            Supplied::Mouse => put(bytes_of(&input.mouse)),
            Supplied::Press => put(bytes_of(&input.press)),
            Supplied::Grip => put(bytes_of(&input.grip.unwrap_or(glam::Vec2::NEG_ONE))),
            Supplied::Date => put(bytes_of(&input.date.unwrap_or([
                2000.0,
                0.0,
                1.0,
                run.moment.time as f32,
            ]))),
            Supplied::Drag => put(bytes_of(&input.drag)),
            Supplied::Buttons => put(bytes_of(&input.buttons)),
            Supplied::Clicks => put(bytes_of(&input.clicks)),
            Supplied::Wheel => put(bytes_of(&input.wheel)),
            Supplied::Run => put(bytes_of(&run.number)),
            Supplied::Runs => put(bytes_of(&self.plan.pass(step).runs())),
            Supplied::Face => put(bytes_of(&face)),
            Supplied::Keys => put(bytes_of(&input.keys)),
            Supplied::View => put(bytes_of(&camera.view)),
            Supplied::Projection => put(bytes_of(&camera.projection)),
            Supplied::ViewProjection => put(bytes_of(&(camera.projection * camera.view))),
            Supplied::InverseView => put(bytes_of(&camera.view.inverse())),
            Supplied::InverseProjection => put(bytes_of(&camera.projection.inverse())),
            Supplied::InverseViewProjection => put(bytes_of(
                &(camera.view.inverse() * camera.projection.inverse()),
            )),
            Supplied::Position => put(bytes_of(&camera.position)),
            Supplied::Near => put(bytes_of(&lens.near)),
            Supplied::Focus => put(bytes_of(&lens.target)),
            Supplied::Far => put(bytes_of(&lens.far)),
            Supplied::PointerRay => put(bytes_of(&camera.pointer_ray)),
            Supplied::MeshMin => put(bytes_of(&bounds().min)),
            Supplied::MeshMax => put(bytes_of(&bounds().max)),
            Supplied::MeshCenter => put(bytes_of(&bounds().center)),
            Supplied::MeshRadius => put(bytes_of(&bounds().radius)),
        }
    }
}
