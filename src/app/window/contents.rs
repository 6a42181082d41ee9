//! Starts what runs inside the window: the controller and egui.

use std::path::Path;

use winit::window::Window;

use super::{Launch, ending};
use crate::app::command::Command;
use crate::app::controller::{Controller, Setup};
use crate::app::state::{Layout, Preferences, Sizing};
use crate::app::{Waker, ui};
use crate::gpu::Gpu;
use crate::recovery::Store;

pub(super) fn start_controller(
    gpu: &Gpu,
    launch: Launch,
    layout: Layout,
    wake: Waker,
) -> Controller {
    let store = Store::of_user();
    ending::watch(store.clone());

    let setup = Setup {
        sizing: picture_sizing(&launch),
        project: launch.project,
        source: launch.source.clone(),
        store,
        layout,
        preferences: Preferences::load(),
        reporter: launch.reporter,
        media: launch.media,
    };
    let mut controller = Controller::new(gpu, setup, wake);
    controller.add_to_recent(launch.source.as_deref().unwrap_or(Path::new(".")));

    if launch.asks_which_shader
        && let Some(source) = launch.source
    {
        controller.apply(Command::Open(source));
    }
    controller
}

pub(super) fn start_egui(window: &Window, gpu: &Gpu) -> egui_winit::State {
    let context = egui::Context::default();
    ui::apply_theme(&context);
    egui_winit::State::new(
        context,
        egui::ViewportId::ROOT,
        window,
        Some(window.scale_factor() as f32),
        None,
        Some(gpu.max_side() as usize),
    )
}

/// For a new device, since only a new context uploads its fonts again. The focus, the cursor and the keys
/// that have yet to be taken in are carried over.
pub(super) fn restart_egui(
    mut old: egui_winit::State,
    window: &Window,
    gpu: &Gpu,
) -> egui_winit::State {
    let mut new = start_egui(window, gpu);
    let memory = old.egui_ctx().memory(Clone::clone);
    new.egui_ctx().memory_mut(|empty| *empty = memory);

    let input = new.egui_input_mut();
    input.focused = old.egui_input().focused;
    input.events = std::mem::take(&mut old.egui_input_mut().events);
    new
}

/// With no panels, a given size is the window's, and the picture follows the window.
fn picture_sizing(launch: &Launch) -> Sizing {
    match launch.size {
        Some(size) if launch.panels => Sizing::Fixed(size),
        _ => Sizing::Fit,
    }
}
