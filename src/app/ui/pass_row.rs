//! One row of the list of passes: a thumbnail, switches, a summary and a time.

use egui::accesskit::Role;
use egui::epaint::RectShape;
use egui::{
    Align, Button, Checkbox, Color32, Label, Layout, Rect, Response, RichText, Sense, Ui,
    UiBuilder, Vec2, WidgetInfo, vec2,
};

use super::icons::{self, Icon};
use super::{Outbox, theme};
use crate::app::command::Command;
use crate::app::state::{State, Subject, Tab, Thumbnails, has_output};
use crate::files::Diagnostic;
use crate::preset::Pass;

pub(super) const HEIGHT: f32 = 54.0;
const THUMBNAIL_SIZE: Vec2 = vec2(66.0, 44.0);
const SUMMARY_HEIGHT: f32 = 16.0;
const BASE_DECIDES: &str = "A variation keeps its base's passes in their order";

/// What a row carries while it is dragged.
pub(super) struct DraggedPass {
    pub name: String,
}

struct Summary {
    line: RichText,
    tooltip: String,
}

/// Gives the row's place.
pub(super) fn show(ui: &mut Ui, index: usize, state: &State, out: &mut Outbox) -> Rect {
    let pass = &state.plan().description.passes[index];
    let name = pass.name.as_str();
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
    let response = sense(ui, rect, name, state, out);
    paint_background(ui, &response, state.layout.is_selected(name));

    let summary = summarise(index, state);
    let contents = UiBuilder::new()
        .id_salt(name)
        .max_rect(rect.shrink(5.0))
        .layout(Layout::left_to_right(Align::Center));
    let mut contents = ui.new_child(contents);
    thumbnail(&mut contents, name, state, out);
    contents.vertical(|ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, 4.0);
        line_from_the_right(ui, theme::ROW_HEIGHT, |ui| title_line(ui, pass, state, out));
        line_from_the_right(ui, SUMMARY_HEIGHT, |ui| {
            summary_line(ui, pass, summary.line, state)
        });
    });

    response.context_menu(|ui| menu(ui, pass, state, out));
    response.on_hover_text(summary.tooltip);
    rect
}

fn sense(ui: &Ui, rect: Rect, name: &str, state: &State, out: &mut Outbox) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Pass {name}")));

    let is_variation = state.plan().description.base.is_some();
    if !is_variation {
        let name = name.to_owned();
        response.dnd_set_drag_payload(DraggedPass { name });
    }
    if response.clicked() {
        out.send(Command::SelectPass(name.to_owned()));
    }
    if response.double_clicked() {
        out.send(Command::ShowTab(Tab::Code));
    }
    response
}

fn paint_background(ui: &Ui, row: &Response, is_selected: bool) {
    if is_selected || row.dragged() {
        ui.painter().rect_filled(row.rect, 5, theme::RAISED);
    } else if row.contains_pointer() {
        let color = theme::RAISED.gamma_multiply(0.5);
        ui.painter().rect_filled(row.rect, 5, color);
    }
}

fn thumbnail(ui: &mut Ui, name: &str, state: &State, out: &mut Outbox) {
    let (_, rect) = ui.allocate_space(THUMBNAIL_SIZE);
    let mut shape = RectShape::filled(rect, 3, theme::WELL);
    if has_output(state.plan(), name) {
        out.wanted.thumbnails.push(name.to_owned());
        if let Some(uv) = state.view.thumbnails.uv_of(name) {
            shape =
                RectShape::filled(rect, 3, Color32::WHITE).with_texture(Thumbnails::TEXTURE, uv);
        }
    }
    ui.painter().add(shape);
}

/// What is added first gets its room first, and a label at the left is cut to fit.
fn line_from_the_right(ui: &mut Ui, height: f32, add: impl FnOnce(&mut Ui)) {
    let size = vec2(ui.available_width(), height);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), add);
}

fn label_at_the_left(ui: &mut Ui, label: Label) {
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(label.truncate())
    });
}

fn title_line(ui: &mut Ui, pass: &Pass, state: &State, out: &mut Outbox) {
    let name = pass.name.as_str();
    let more = icons::button(ui, Icon::More, &format!("More for {name}"));
    egui::Popup::menu(&more).show(|ui| menu(ui, pass, state, out));

    run_switch(ui, pass, out);
    if has_output(state.plan(), name) {
        view_switch(ui, name, state, out);
    }

    let color = if pass.enabled {
        theme::TEXT
    } else {
        theme::FAINT
    };
    label_at_the_left(ui, Label::new(RichText::new(name).color(color)));
}

fn run_switch(ui: &mut Ui, pass: &Pass, out: &mut Outbox) {
    let mut enabled = pass.enabled;
    let checkbox = ui
        .add(Checkbox::without_text(&mut enabled))
        .accessible_name(format!("Run {}", pass.name))
        .on_hover_text("Switch on or off");
    if checkbox.changed() {
        let pass = pass.name.value.clone();
        out.send(Command::SetPassEnabled { pass, enabled });
    }
}

fn view_switch(ui: &mut Ui, name: &str, state: &State, out: &mut Outbox) {
    let alone = Subject::Pass(name.to_owned());
    let is_alone = state.view.viewer.subject == alone;
    let eye = icons::switch(ui, Icon::Eye, &format!("View {name} alone"), is_alone);
    if eye.on_hover_text("View alone").clicked() {
        let subject = if is_alone { Subject::Picture } else { alone };
        out.send(Command::View(subject));
    }
}

fn summary_line(ui: &mut Ui, pass: &Pass, summary: RichText, state: &State) {
    let runs_every_frame = pass.enabled && !pass.once;
    let time = state.view.readbacks.pass_times.get(pass.name.as_str());
    if runs_every_frame && let Some(&milliseconds) = time {
        let decimals = if milliseconds < 1.0 { 2 } else { 1 };
        ui.label(theme::faint(format!("{milliseconds:.decimals$} ms")).small());
    }
    label_at_the_left(
        ui,
        Label::new(summary.small()).show_tooltip_when_elided(false),
    );
}

fn menu(ui: &mut Ui, pass: &Pass, state: &State, out: &mut Outbox) {
    let name = &pass.name.value;
    if ui.button("Edit the shader").clicked() {
        out.send(Command::SelectPass(name.clone()));
        out.send(Command::ShowTab(Tab::Code));
    }
    if ui.button("Inspect").clicked() {
        out.send(Command::View(Subject::Pass(name.clone())));
        out.send(Command::ShowTab(Tab::Inspector));
    }

    let is_own = pass.name.span.file.path == *state.project.pipeline_file();
    let duplicate = ui.add_enabled(is_own, Button::new("Duplicate"));
    if duplicate.on_disabled_hover_text(BASE_DECIDES).clicked() {
        out.send(Command::DuplicatePass(name.clone()));
    }
    let remove = ui.add_enabled(is_own, Button::new("Remove"));
    if remove.on_disabled_hover_text(BASE_DECIDES).clicked() {
        out.send(Command::RemovePass(name.clone()));
    }
}

fn summarise(index: usize, state: &State) -> Summary {
    let plan = state.plan();
    let pass = &plan.description.passes[index];
    let active = plan.active_pass(&pass.name);
    let mut tooltip = pass.shader.0.value.clone();

    if let Some(fault) = first_fault_in_shader(index, state) {
        let line = match active {
            Some(_) => "error: the last good one runs",
            None => "error",
        };
        return Summary {
            line: RichText::new(line).color(theme::ERROR),
            tooltip: fault.to_sentence(),
        };
    }
    let Some(active) = active else {
        let line = theme::faint("off");
        return Summary { line, tooltip };
    };

    let mut reads = plan.reads(active);
    let writes = plan.writes(active);
    let manner = active.manner();
    let details = [
        ("Reads", reads.join(", ")),
        ("Writes", writes.join(", ")),
        ("Runs", manner.clone()),
    ];
    for (heading, detail) in details {
        if !detail.is_empty() {
            tooltip.push_str(&format!("\n{heading}: {detail}"));
        }
    }

    reads.retain(|read| !writes.contains(read));
    let writes_only_its_own = writes == [pass.name.as_str()];
    let line = if pass.once {
        "once".to_owned()
    } else if !writes_only_its_own {
        format!("to {}", writes.join(", "))
    } else if !reads.is_empty() {
        format!("from {}", reads.join(", "))
    } else {
        manner
    };
    let line = theme::faint(line);
    Summary { line, tooltip }
}

/// In the pass's own shader file, or in one that it includes.
fn first_fault_in_shader(index: usize, state: &State) -> Option<&Diagnostic> {
    let plan = state.plan();
    let shader_file = plan.description.passes[index].shader.resolve();
    let compiled = plan.controls[index].shader.as_ref();
    state.diagnostics().iter().find(|fault| {
        let Some(span) = &fault.span else {
            return false;
        };
        let file = &span.file.path;
        *file == shader_file || compiled.is_some_and(|shader| shader.files.contains(file))
    })
}
