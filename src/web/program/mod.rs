//! All that the player needs, as plain values. `player/types.js` describes the same values.
//!
//! A look can switch passes off, and a GPU may lack a feature, so a program has several [`Stage`]s,
//! each a whole plan. Those that come out equal are stored once, and so are shaders and assets.

mod assets;
mod blobs;
mod controls;
mod descriptors;
mod once;
mod pass;
mod shaders;
mod stage;
mod uniforms;

use serde::Serialize;
use serde_json::{Value, json};

use crate::files::Diagnostic;
use crate::frame::Capabilities;
use crate::gpu::{FULLSCREEN_WGSL, blit_shaders};
use crate::plan::Plan;
use crate::preset::{Camera, Size};
use crate::project::{Loader, Snapshot};
use crate::shader::Components;
use assets::{Asset, Assets, FileSwitch};
pub(super) use blobs::deflate;
use shaders::Shaders;
use stage::Stage;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Program {
    designed_size: Option<Size>,
    camera: Value,
    start: Option<Snapshot>,
    looks: Vec<Look>,
    /// The look that the page opens with.
    first_look: usize,
    stages: Vec<Stage>,
    switches: Vec<FileSwitch>,
    assets: Vec<Asset>,
    shaders: Vec<String>,
    fullscreen_shader: &'static str,
    blit_shaders: [String; 3],
    /// Large data, which the page stores apart, so that only what is used gets decoded.
    #[serde(skip)]
    pub blobs: Vec<Vec<u8>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Look {
    /// `None` for the pipeline's own values.
    name: Option<String>,
    stage: usize,
    /// For a GPU that cannot filter 32-bit floats.
    plain_stage: usize,
    /// One for each of the stage's controls.
    values: Vec<Components>,
}

/// What the stages of one program share.
#[derive(Default)]
struct Library {
    shaders: Shaders,
    assets: Assets,
    warnings: Vec<Diagnostic>,
}

impl Library {
    fn warn(&mut self, fault: Diagnostic) {
        let warning = fault.warning();
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// `what` is left out of the page, and `faults` say why.
    fn warn_of_omission(&mut self, what: &str, faults: Vec<Diagnostic>) {
        for mut fault in faults {
            fault.message = format!("the page goes without {what}: {}", fault.message);
            self.warn(fault);
        }
    }
}

struct Builder<'a> {
    library: Library,
    stages: Vec<Stage>,
    /// What to show in place of the displayed picture.
    target: Option<&'a str>,
}

impl Program {
    /// `plan` is the loader's own. Also gives warnings of what will not play.
    pub fn of(
        loader: &mut Loader,
        plan: &Plan,
        start: Option<Snapshot>,
        target: Option<&str>,
    ) -> Result<(Program, Vec<Diagnostic>), Diagnostic> {
        let mut builder = Builder {
            library: Library::default(),
            stages: Vec::new(),
            target,
        };
        let (looks, first_look) = builder.looks(loader, plan)?;
        let switches = assets::file_switches(loader, plan, &mut builder.library)?;

        let library = builder.library;
        let program = Program {
            designed_size: plan.description.size,
            camera: camera(&plan.description.camera),
            start,
            looks,
            first_look,
            stages: builder.stages,
            switches,
            assets: library.assets.list,
            shaders: library.shaders.texts,
            fullscreen_shader: FULLSCREEN_WGSL,
            blit_shaders: blit_shaders(),
            blobs: library.assets.blobs.0,
        };
        Ok((program, library.warnings))
    }
}

impl Builder<'_> {
    /// Also gives the place of the chosen look. Any other that fails is left out.
    fn looks(
        &mut self,
        loader: &mut Loader,
        plan: &Plan,
    ) -> Result<(Vec<Look>, usize), Diagnostic> {
        let description = &plan.description;
        let named = description.looks.iter().map(|(name, _)| Some(name.clone()));

        let mut looks = Vec::new();
        let mut chosen = 0;
        for name in [None].into_iter().chain(named) {
            if name == description.look {
                chosen = looks.len();
                looks.push(self.look(plan)?);
                continue;
            }
            let what = match &name {
                Some(name) => format!("the look `{name}`"),
                None => "the pipeline's own values".to_owned(),
            };
            match loader.plan_changed(|description| description.look = name) {
                (Some(plan), _) => match self.look(&plan) {
                    Ok(look) => looks.push(look),
                    Err(fault) => self.library.warn_of_omission(&what, vec![fault]),
                },
                (None, faults) => self.library.warn_of_omission(&what, faults),
            }
        }
        Ok((looks, chosen))
    }

    fn look(&mut self, plan: &Plan) -> Result<Look, Diagnostic> {
        let filtering = Capabilities {
            filters_float32: true,
            ..Capabilities::BASELINE
        };
        Ok(Look {
            name: plan.description.look.clone().map(|name| name.value),
            stage: self.stage(plan, &filtering)?,
            plain_stage: self.stage(plan, &Capabilities::BASELINE)?,
            values: controls::Controls::of(plan).values,
        })
    }

    fn stage(&mut self, plan: &Plan, capabilities: &Capabilities) -> Result<usize, Diagnostic> {
        let shown = match self.target {
            Some(name) => plan.require_image(name)?,
            None => plan.display,
        };
        let stage = Stage::of(plan, shown, capabilities, &mut self.library)?;
        Ok(place_of(stage, &mut self.stages))
    }
}

/// Adds `item` to the list, unless an equal one is there.
fn place_of<T: PartialEq>(item: T, list: &mut Vec<T>) -> usize {
    if let Some(place) = list.iter().position(|other| *other == item) {
        return place;
    }
    list.push(item);
    list.len() - 1
}

fn camera(camera: &Camera) -> Value {
    json!({
        "position": camera.position,
        "target": camera.target,
        "fov": camera.fov,
        "near": camera.near,
        "far": camera.far,
        "spin": camera.spin,
        "pitchRange": camera.pitch_range,
        "distanceRange": camera.distance_range,
    })
}
