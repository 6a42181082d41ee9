//! What floats over the picture: errors at the bottom, notices and progress at the top.

use std::sync::atomic::Ordering;
use std::time::Duration;

use egui::{Align2, Area, Rect, RichText, Sense, Ui, vec2};

use super::icons::{self, Icon};
use super::{Panels, theme};
use crate::app::studio::Studio;
use crate::app::viewer::Subject;
use crate::files::{Diagnostic, has_errors};

const NOTICE_TIME: Duration = Duration::from_secs(8);
/// Errors never cover more of the picture's height than this.
const ERROR_SHARE: f32 = 0.36;
const MAX_ERRORS_SHOWN: usize = 20;

fn floating(name: &str, corner: Align2, area: Rect) -> Area {
    Area::new(egui::Id::unique(name))
        .pivot(corner)
        .fixed_pos(corner.pos_in_rect(&area.shrink(8.0)))
        .constrain(false)
        .fade_in(false)
}

impl Panels {
    pub(super) fn show_overlays(&mut self, ui: &Ui, area: Rect, studio: &mut Studio) {
        // Warnings go to the terminal and the status line; only errors may cover the picture.
        if has_errors(&studio.diagnostics) {
            floating("errors", Align2::LEFT_BOTTOM, area).show(ui.ctx(), |ui| {
                theme::card().show(ui, |ui| self.errors(ui, area, &studio.diagnostics))
            });
        }
        studio
            .notice
            .take_if(|notice| notice.since.elapsed() > NOTICE_TIME);
        let has_progress = studio.tasks.iter().any(|task| task.label.is_some());
        if studio.notice.is_some() || has_progress || studio.viewer.subject != Subject::Picture {
            floating("notices", Align2::CENTER_TOP, area).show(ui.ctx(), |ui| {
                ui.set_max_width((area.width() - 40.0).clamp(100.0, 560.0));
                subject(ui, studio);
                progress(ui, studio);
                notice(ui, studio);
            });
        }
    }

    fn errors(&mut self, ui: &mut Ui, area: Rect, diagnostics: &[Diagnostic]) {
        let size = (area.size() * vec2(1.0, ERROR_SHARE) - vec2(42.0, 26.0)).max(vec2(40.0, 16.0));
        ui.set_width(size.x);
        ui.set_max_height(size.y);
        egui::ScrollArea::vertical()
            .max_height(size.y)
            .min_scrolled_height(0.0)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                for (index, diagnostic) in diagnostics.iter().enumerate().take(MAX_ERRORS_SHOWN) {
                    let rect = ui.scope(|ui| excerpt(ui, diagnostic)).response.rect;
                    let response = ui
                        .interact(rect, ui.scope_id().with(index), Sense::click())
                        .on_hover_cursor(egui::CursorIcon::PointingHand);
                    response.widget_info(|| {
                        egui::WidgetInfo::labeled(
                            egui::accesskit::Role::Link,
                            true,
                            format!("Go to error {}", index + 1),
                        )
                    });
                    if let Some(place) = diagnostic.span.as_ref().filter(|_| response.clicked()) {
                        self.go_to(place);
                    }
                }
            });
    }
}

/// The text that the terminal shows, in colour.
fn excerpt(ui: &mut Ui, diagnostic: &Diagnostic) {
    ui.spacing_mut().item_spacing.y = 1.0;
    let severity = if diagnostic.is_error() {
        theme::ERROR
    } else {
        theme::WARM
    };
    for (index, line) in diagnostic
        .to_string()
        .lines()
        .enumerate()
        .filter(|(_, line)| line.trim() != "|")
    {
        let (color, wraps) = match line.trim_start().chars().next() {
            _ if index == 0 => (severity, true),
            Some('=') => (theme::ACCENT, true),
            Some('|') => (severity, false),
            Some('-' | ':') => (theme::FAINT, true),
            _ => (theme::TEXT, false),
        };
        let label = egui::Label::new(RichText::new(line).monospace().color(color));
        ui.add(if wraps {
            label.wrap()
        } else {
            label.truncate()
        });
    }
    ui.add_space(3.0);
}

fn subject(ui: &mut Ui, studio: &mut Studio) {
    let (Subject::Pass(name) | Subject::Resource(name)) = studio.viewer.subject.clone() else {
        return;
    };
    let shown = theme::card()
        .inner_margin(egui::Margin::symmetric(8, 2))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label(format!("Viewing {name}"));
                icons::button(ui, Icon::Close, false, "Back to the picture").clicked()
            })
        });
    if shown.inner.inner || studio.plan().source(&name).is_none() {
        studio.view(Subject::Picture);
    }
}

fn progress(ui: &mut Ui, studio: &Studio) {
    for (label, progress) in studio
        .tasks
        .iter()
        .filter_map(|task| Some((task.label.as_ref()?, &task.progress)))
    {
        theme::card().show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label(label);
                let done = progress.thousandths.load(Ordering::Relaxed) as f32 / 1000.0;
                ui.add(
                    egui::ProgressBar::new(done)
                        .desired_width(160.0)
                        .show_percentage(),
                );
                progress
                    .cancel
                    .fetch_or(ui.button("Cancel").clicked(), Ordering::Relaxed);
            })
        });
    }
}

fn notice(ui: &mut Ui, studio: &mut Studio) {
    let Some(notice) = &mut studio.notice else {
        return;
    };
    ui.ctx()
        .request_repaint_after(NOTICE_TIME.saturating_sub(notice.since.elapsed()));
    let shown = theme::card().show(ui, |ui| {
        ui.add(
            egui::Label::new(RichText::new(&notice.text).color(if notice.is_error {
                theme::ERROR
            } else {
                theme::TEXT
            }))
            .wrap(),
        );
        notice.shot.is_some() && ui.button("Leave the sources out").clicked()
    });
    if shown.response.contains_pointer() {
        notice.since = std::time::Instant::now();
    }
    if let Some(shot) = notice.shot.take_if(|_| shown.inner) {
        studio.leave_sources_out(shot);
    }
}
