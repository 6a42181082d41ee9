//! The panels. Each reads the [`State`], and puts what the user asks for into an [`Outbox`].
//!
//! A panel is one file with a `show` function. It keeps only the state of its own widgets, such as a
//! cursor or a half-typed path, in a field of [`Panels`]. A frame runs the panels in [`Stage`]s, and the
//! commands of one stage are applied before the next. So a key shows in the panels of its own frame,
//! and the editor never sees a text that lacks what was just typed.
//!
//! No panel changes the project, the picture or a file, and none calls another.

mod controls;
mod dialogs;
mod editor;
mod error_list;
mod history;
mod icons;
mod inspector;
mod menu_bar;
mod overlays;
mod parameters;
mod pass_row;
mod passes;
mod picture;
mod prompts;
mod shader_input;
mod shortcuts;
mod system_fonts;
mod theme;
mod transport;

use std::time::Duration;

use egui::{Panel, Response, Ui, UiBuilder};

use super::Waker;
use super::command::Command;
use super::state::{State, Tab, Wanted};
use dialogs::Dialogs;
use editor::Editor;
use history::HistoryPanel;
use parameters::Parameters;
use shortcuts::Keyboard;
pub(super) use shortcuts::keys_that_restore;
pub(super) use theme::{BACKDROP, apply_theme};

/// In a narrower window, code needs the room more than the list of passes does.
const WIDTH_FOR_PASSES_AND_CODE: f32 = 1500.0;
const LEAST_CODE_WIDTH: f32 = 300.0;
/// A paused window draws this often under a held pointer, so that the drag stays one undo step.
const HELD_POINTER_REFRESH: Duration = Duration::from_millis(300);

/// What the panels send in one frame.
#[derive(Default)]
pub(super) struct Outbox {
    commands: Vec<Command>,
    pub wanted: Wanted,
}

impl Outbox {
    fn send(&mut self, command: Command) {
        self.commands.push(command);
    }

    pub fn take_commands(&mut self) -> Vec<Command> {
        std::mem::take(&mut self.commands)
    }
}

/// The parts of the user interface. Each takes its room from what the earlier ones leave.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    DroppedFile,
    Shortcuts,
    MenuBar,
    Transport,
    Passes,
    SidePanel,
    PictureArea,
    PictureInput,
    CodeOverPicture,
    Overlays,
    Dialog,
    Gesture,
}

impl Stage {
    /// In the order in which they run.
    pub const ALL: &[Stage] = &[
        Stage::DroppedFile,
        Stage::Shortcuts,
        Stage::MenuBar,
        Stage::Transport,
        Stage::Passes,
        Stage::SidePanel,
        Stage::PictureArea,
        Stage::PictureInput,
        Stage::CodeOverPicture,
        Stage::Overlays,
        Stage::Dialog,
        Stage::Gesture,
    ];
}

/// The state of the widgets.
pub(super) struct Panels {
    pub parameters: Parameters,
    pub editor: Editor,
    pub history: HistoryPanel,
    pub dialogs: Dialogs,
    keyboard: Keyboard,
}

impl Panels {
    pub fn new(wake: Waker) -> Panels {
        Panels {
            parameters: Parameters::default(),
            editor: Editor::new(wake.clone()),
            history: HistoryPanel::default(),
            dialogs: Dialogs::new(wake),
            keyboard: Keyboard::default(),
        }
    }

    pub fn show(&mut self, stage: Stage, ui: &mut Ui, state: &State, out: &mut Outbox) {
        match stage {
            Stage::DroppedFile => open_dropped_file(ui, out),
            Stage::Shortcuts if self.dialogs.is_open() => shortcuts::QUIT.run_if_pressed(ui, out),
            Stage::Shortcuts => self.keyboard.run_shortcuts(ui, &self.editor, out),

            Stage::MenuBar | Stage::Transport | Stage::Passes | Stage::SidePanel
                if !state.layout.shows_panels => {}
            Stage::MenuBar => show_menu_bar(ui, state, out),
            Stage::Transport => show_transport(ui, state, out),
            Stage::Passes => show_passes(ui, state, out),
            Stage::SidePanel => self.show_side_panel(ui, state, out),

            Stage::PictureArea => picture::take_area(ui, state, out),
            Stage::PictureInput => picture::take_input(ui, state, out),
            Stage::CodeOverPicture => self.show_code_over_picture(ui, state, out),
            Stage::Overlays => overlays::show(ui, self.editor.is_typing(ui), state, out),
            Stage::Dialog => self.dialogs.show(ui, state, out),
            Stage::Gesture => follow_gesture(ui, out),
        }
    }

    fn show_tab(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        match state.layout.tab {
            Tab::Parameters => self.parameters.show(ui, state, out),
            // The editor would open the pipeline file, for want of a pass.
            Tab::Code if state.project.builds.awaits_first() => {}
            Tab::Code => self.editor.show(ui, state, out),
            Tab::Inspector => inspector::show(ui, state, out),
            Tab::History => self.history.show(ui, state, out),
        }
    }

    fn show_code_over_picture(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        if !state.layout.shows_code() {
            self.editor.note_hidden();
        } else if state.layout.shows_code_over_picture() && !state.project.builds.awaits_first() {
            let room = ui.available_rect_before_wrap().shrink(8.0);
            let mut over_picture = ui.new_child(UiBuilder::new().max_rect(room));
            self.editor.show(&mut over_picture, state, out);
        }
    }

    fn show_side_panel(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let mut widths = state.layout.widths;
        let (panel, width) = if state.layout.tab == Tab::Code {
            let room = window_width(ui);
            let panel = Panel::right("code")
                .default_size(widths.code.map_or(0.5 * room, f32::from))
                .size_range(LEAST_CODE_WIDTH..=(0.8 * room).max(LEAST_CODE_WIDTH));
            (panel, &mut widths.code)
        } else {
            let panel = Panel::right("side")
                .default_size(widths.side.map_or(316.0, f32::from))
                .size_range(296.0..=600.0);
            (panel, &mut widths.side)
        };

        let shown = panel.frame(theme::panel()).show(ui, |ui| {
            ui.take_available_space();
            ui.horizontal(|ui| tab_strip(ui, state, out));
            ui.add_space(4.0);

            // A child takes no room in its parent, so a row that is too wide cannot widen the panel.
            let mut body = ui.new_child(UiBuilder::new().max_rect(ui.available_rect_before_wrap()));
            self.show_tab(&mut body, state, out);
        });
        if let Some(dragged) = width_after_drag(ui, &shown.response) {
            *width = Some(dragged);
            out.send(Command::SetPanelWidths(widths));
        }
    }
}

fn tab_title(tab: Tab) -> &'static str {
    match tab {
        Tab::Parameters => "Parameters",
        Tab::Code => "Code",
        Tab::Inspector => "Inspector",
        Tab::History => "History",
    }
}

fn tab_strip(ui: &mut Ui, state: &State, out: &mut Outbox) {
    ui.spacing_mut().item_spacing.x = 0.0;
    for &tab in Tab::ALL {
        if theme::tab(ui, state.layout.tab == tab, tab_title(tab)).clicked() {
            out.send(Command::ShowTab(tab));
        }
    }
}

fn window_width(ui: &Ui) -> f32 {
    ui.ctx().content_rect().width()
}

fn show_menu_bar(ui: &mut Ui, state: &State, out: &mut Outbox) {
    Panel::top("menu bar")
        .frame(theme::bar())
        .show(ui, |ui| menu_bar::show(ui, state, out));
}

fn show_transport(ui: &mut Ui, state: &State, out: &mut Outbox) {
    Panel::bottom("transport")
        .frame(theme::bar())
        .show(ui, |ui| transport::show(ui, state, out));
}

fn show_passes(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let has_room = state.layout.tab != Tab::Code || window_width(ui) >= WIDTH_FOR_PASSES_AND_CODE;
    if !state.layout.shows_passes || !has_room {
        return;
    }

    let mut widths = state.layout.widths;
    let shown = Panel::left("passes")
        .frame(theme::panel())
        .default_size(widths.passes.map_or(252.0, f32::from))
        .size_range(200.0..=480.0)
        .show(ui, |ui| passes::show(ui, state, out));
    if let Some(dragged) = width_after_drag(ui, &shown.response) {
        widths.passes = Some(dragged);
        out.send(Command::SetPanelWidths(widths));
    }
}

/// egui keeps a panel's width for this run. This gives it whenever a drag may have changed it.
fn width_after_drag(ui: &Ui, panel: &Response) -> Option<u16> {
    let has_ended = ui.ctx().drag_stopped_id().is_some();
    has_ended.then(|| panel.rect.width().round() as u16)
}

fn open_dropped_file(ui: &Ui, out: &mut Outbox) {
    if let Some(file) = ui.input(|input| input.raw.dropped_files.first().cloned()) {
        out.send(Command::Open(file.path().to_owned()));
    }
}

/// It comes after the panels, since a drag's last value arrives in the frame of the release.
fn follow_gesture(ui: &Ui, out: &mut Outbox) {
    if ui.input(|input| input.pointer.any_down()) {
        out.send(Command::ProlongGesture);
        ui.ctx().request_repaint_after(HELD_POINTER_REFRESH);
    } else if ui.input(|input| input.pointer.any_released()) {
        out.send(Command::EndGesture);
    }
}
