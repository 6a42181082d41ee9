//! The list of passes: thumbnails, times, switches, and dragging to reorder.

use egui::{Align, Color32, Layout, Rect, RichText, Sense, Ui, UiBuilder, vec2};

use super::icons::{self, Icon};
use super::{Panels, Tab, theme};
use crate::app::studio::Studio;
use crate::app::thumbnails::Thumbnails;
use crate::app::viewer::Subject;
use crate::files::{Diagnostic, FilePath};
use crate::plan::Plan;
use crate::preset::Edit;
use crate::workspace::EFFECTS;

const ROW_HEIGHT: f32 = 54.0;
const THUMBNAIL: egui::Vec2 = vec2(66.0, 44.0);
const BASE_DECIDES: &str = "A variation keeps its base's passes in their order";

/// What a row carries while it is dragged.
struct Dragged(String);

impl Panels {
    pub(super) fn passes(&mut self, ui: &mut Ui, studio: &mut Studio) {
        studio.gauges.wants_times = true;
        let scene = studio.renderer.scene().clone();
        ui.horizontal(|ui| {
            ui.label(RichText::new("Passes").color(Color32::WHITE));
            if studio.gauges.timer.is_none() {
                ui.label(theme::faint("no GPU times").small())
                    .on_hover_text("This GPU has no timestamp queries");
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.menu_button("Add", |ui| self.add_menu(ui, &scene.plan, studio))
            });
        });
        ui.add_space(2.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        let count = scene.plan.description.passes.len();
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            ROW_HEIGHT,
            count,
            |ui, in_view| {
                let rows: Vec<(usize, Rect)> = in_view
                    .map(|index| (index, self.row(ui, &scene.plan, index, studio)))
                    .collect();
                offer_drop(ui, &scene.plan, &rows, studio);
            },
        );
    }

    /// A new pass goes below the selected one, or at the end.
    fn add_menu(&mut self, ui: &mut Ui, plan: &Plan, studio: &mut Studio) {
        let passes = &plan.description.passes;
        let selected = passes
            .iter()
            .position(|pass| Some(&pass.name.value) == self.selected_pass.as_ref());
        let before = selected
            .and_then(|index| passes.get(index + 1))
            .map(|next| next.name.value.clone());
        for (heading, templates) in [("Effects", false), ("Templates", true)] {
            ui.label(theme::faint(heading).small());
            for effect in EFFECTS
                .iter()
                .filter(|effect| effect.is_template == templates)
            {
                if ui
                    .button(format!("Add {}", effect.name))
                    .on_hover_text(effect.summary)
                    .clicked()
                {
                    let added = studio.change(|workspace, plan| {
                        workspace.add_effect(plan, effect, before.clone())
                    });
                    let Some((name, shader)) = added else {
                        continue;
                    };
                    self.select(&name, studio);
                    self.editor.open(shader);
                    self.tab = if templates {
                        Tab::Code
                    } else {
                        Tab::Parameters
                    };
                }
            }
        }
    }

    fn row(&mut self, ui: &mut Ui, plan: &Plan, index: usize, studio: &mut Studio) -> Rect {
        let pass = &plan.description.passes[index];
        let name = pass.name.as_str();
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
        let response = ui.interact(rect, ui.scope_id().with(name), Sense::click_and_drag());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::accesskit::Role::Button, true, format!("Pass {name}"))
        });
        if plan.description.base.is_none() {
            response.dnd_set_drag_payload(Dragged(name.to_owned()));
        }
        if response.clicked() {
            self.select(name, studio);
        }
        if response.double_clicked() {
            self.open_tab(Tab::Code, studio);
        }
        let is_selected = self.selected_pass.as_deref() == Some(name);
        if is_selected || response.contains_pointer() || response.dragged() {
            ui.painter().rect_filled(
                rect,
                5,
                theme::RAISED.gamma_multiply(if is_selected || response.dragged() {
                    1.0
                } else {
                    0.5
                }),
            );
        }
        let mut inner = ui.new_child(
            UiBuilder::new()
                .id_salt(name)
                .max_rect(rect.shrink(5.0))
                .layout(Layout::left_to_right(Align::Center)),
        );
        let has_picture = plan
            .step(name)
            .is_some_and(|step| step.written_targets().next().is_some());
        thumbnail(&mut inner, name, has_picture, studio);
        let (summary, details) = describe(plan, index, &studio.diagnostics);
        inner.vertical(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 4.0);
            ui.allocate_ui_with_layout(
                vec2(ui.available_width(), 20.0),
                Layout::right_to_left(Align::Center),
                |ui| {
                    let more = icons::button(ui, Icon::More, false, &format!("More for {name}"));
                    egui::Popup::menu(&more).show(|ui| self.row_menu(ui, plan, index, studio));
                    switches(ui, name, pass.enabled, has_picture, studio);
                    let color = if pass.enabled {
                        theme::TEXT
                    } else {
                        theme::FAINT
                    };
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(egui::Label::new(RichText::new(name).color(color)).truncate())
                    });
                },
            );
            ui.allocate_ui_with_layout(
                vec2(ui.available_width(), 16.0),
                Layout::right_to_left(Align::Center),
                |ui| {
                    if let Some(time) = studio
                        .gauges
                        .times
                        .get(name)
                        .filter(|_| pass.enabled && !pass.once)
                    {
                        ui.label(
                            theme::faint(format!("{time:.*} ms", if *time < 1.0 { 2 } else { 1 }))
                                .small(),
                        );
                    }
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(
                            egui::Label::new(summary.small())
                                .truncate()
                                .show_tooltip_when_elided(false),
                        )
                    });
                },
            );
        });
        response.context_menu(|ui| self.row_menu(ui, plan, index, studio));
        response.on_hover_text(details);
        rect
    }

    fn row_menu(&mut self, ui: &mut Ui, plan: &Plan, index: usize, studio: &mut Studio) {
        let pass = &plan.description.passes[index];
        if ui.button("Edit the shader").clicked() {
            self.select(&pass.name, studio);
            self.open_tab(Tab::Code, studio);
        }
        if ui.button("Inspect").clicked() {
            studio.view(Subject::Pass(pass.name.value.clone()));
            self.open_tab(Tab::Inspector, studio);
        }
        let is_own = pass.name.span.file.path == studio.workspace.project.pipeline;
        if ui
            .add_enabled(is_own, egui::Button::new("Duplicate"))
            .on_disabled_hover_text(BASE_DECIDES)
            .clicked()
        {
            self.selected_pass =
                studio.change(|workspace, plan| workspace.duplicate_pass(plan, &pass.name));
        }
        if ui
            .add_enabled(is_own, egui::Button::new("Remove"))
            .on_disabled_hover_text(BASE_DECIDES)
            .clicked()
        {
            studio.change(|workspace, plan| workspace.remove_pass(plan, index));
        }
    }
}

fn thumbnail(ui: &mut Ui, name: &str, has_picture: bool, studio: &mut Studio) {
    let (_, rect) = ui.allocate_space(THUMBNAIL);
    let shape = egui::epaint::RectShape::filled(rect, 3, theme::WELL);
    ui.painter().add(
        match has_picture
            .then(|| studio.thumbnails.request(&studio.renderer.gpu, name))
            .flatten()
        {
            Some(uv) => egui::epaint::RectShape {
                fill: Color32::WHITE,
                ..shape.with_texture(Thumbnails::TEXTURE, uv)
            },
            None => shape,
        },
    );
}

fn switches(ui: &mut Ui, name: &str, mut enabled: bool, has_picture: bool, studio: &mut Studio) {
    if ui
        .add(egui::Checkbox::without_text(&mut enabled))
        .accessible_name(format!("Run {name}"))
        .on_hover_text("Switch on or off")
        .changed()
    {
        studio.change(|workspace, plan| workspace.set_enabled(plan, name, enabled));
    }
    let subject = Subject::Pass(name.to_owned());
    let is_alone = studio.viewer.subject == subject;
    if has_picture
        && icons::button(ui, Icon::Eye, is_alone, &format!("View {name} alone"))
            .on_hover_text("View alone")
            .clicked()
    {
        studio.view(if is_alone { Subject::Picture } else { subject });
    }
}

/// A line for the row, and more for its tooltip.
fn describe(plan: &Plan, index: usize, diagnostics: &[Diagnostic]) -> (RichText, String) {
    let pass = &plan.description.passes[index];
    let shader = pass.shader.resolve();
    let is_own_file = |path: &FilePath| {
        *path == shader
            || plan.controls[index]
                .shader
                .iter()
                .any(|compiled| compiled.files.contains(path))
    };
    if let Some(fault) = diagnostics.iter().find(|fault| {
        fault
            .span
            .as_ref()
            .is_some_and(|span| is_own_file(&span.file.path))
    }) {
        let state = if plan.step(&pass.name).is_some() {
            "error: the last good one runs"
        } else {
            "error"
        };
        return (
            RichText::new(state).color(theme::ERROR),
            fault.to_sentence(),
        );
    }
    let Some(step) = plan.step(&pass.name) else {
        return (theme::faint("off"), pass.shader.0.value.clone());
    };
    let ((mut reads, writes), manner) = (plan.reads_and_writes(step), plan.manner(step));
    let details = [
        ("Reads", reads.join(", ")),
        ("Writes", writes.join(", ")),
        ("Runs", manner.clone()),
    ];
    let details: String = details
        .iter()
        .filter(|(_, list)| !list.is_empty())
        .map(|(what, list)| format!("\n{what}: {list}"))
        .collect();
    reads.retain(|read| !writes.contains(read));
    let summary = match (reads.is_empty(), writes == [pass.name.as_str()]) {
        _ if pass.once => "once".to_owned(),
        (false, true) => format!("from {}", reads.join(", ")),
        (true, true) => manner,
        (_, false) => format!("to {}", writes.join(", ")),
    };
    (theme::faint(summary), format!("{}{details}", pass.shader.0))
}

/// Shows where a dragged pass would land, and moves it there when it is let go.
fn offer_drop(ui: &Ui, plan: &Plan, rows: &[(usize, Rect)], studio: &mut Studio) {
    let (Some(dragged), Some(pointer)) = (
        egui::DragAndDrop::payload::<Dragged>(ui.ctx()),
        ui.ctx().pointer_interact_pos(),
    ) else {
        return;
    };
    let Some(&(last, last_rect)) = rows
        .last()
        .filter(|(_, rect)| rect.x_range().expand(40.0).contains(pointer.x))
    else {
        return;
    };
    let below = rows.iter().find(|(_, rect)| pointer.y < rect.center().y);
    let (index, y) = below.map_or((last + 1, last_rect.bottom()), |(index, rect)| {
        (*index, rect.top())
    });
    ui.painter().hline(
        last_rect.x_range(),
        y.max(ui.clip_rect().top() + 1.0),
        egui::Stroke::new(2.0, theme::ACCENT),
    );
    let beyond_edge = pointer.y - ui.clip_rect().y_range().shrink(20.0).clamp(pointer.y);
    if beyond_edge != 0.0 {
        ui.scroll_with_delta(vec2(0.0, -0.3 * beyond_edge));
    }
    let name_at = |index: usize| {
        plan.description
            .passes
            .get(index)
            .map(|pass| pass.name.value.clone())
    };
    let stays =
        [name_at(index), name_at(index.saturating_sub(1))].contains(&Some(dragged.0.clone()));
    if ui.input(|input| input.pointer.any_released()) && !stays {
        studio.change(|workspace, _| {
            workspace.edit(
                &[Edit::MovePass {
                    pass: dragged.0.clone(),
                    before: name_at(index),
                }],
                None,
            )
        });
    }
}
