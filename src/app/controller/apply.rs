//! What each command does.

use super::{Controller, WindowRequest};
use crate::app::command::Command;
use crate::app::state::{Subject, Tab};
use crate::files::Span;
use crate::preset::Edit;
use crate::workspace::Workspace;

impl Controller {
    pub fn apply(&mut self, command: Command) {
        if !command.is_continuous() {
            self.settle_values();
        }

        let state = &mut self.state;
        let viewer = &mut state.view.viewer;
        match command {
            // Parameters.
            Command::SetParam(value) => self.set_param(value),
            Command::ResetParam { owner, name } => self.reset_param(owner, name),
            Command::ProlongGesture => state.project.edit(Workspace::prolong_gesture),
            Command::EndGesture => self.settle_values(),

            // Other edits.
            Command::SetPassEnabled { pass, enabled } => self.set_pass_enabled(&pass, enabled),
            Command::MovePass { pass, before } => self.edit_ron(Edit::MovePass { pass, before }),
            Command::AddEffect { effect, before } => self.add_effect(effect, before),
            Command::DuplicatePass(pass) => self.duplicate_pass(&pass),
            Command::RemovePass(pass) => self.remove_pass(&pass),
            Command::ChooseLook(look) => self.edit_ron(Edit::ChooseLook(look)),
            Command::SaveLook(name) => self.save_look(&name),
            Command::SetFile { resource, file } => self.edit_ron(Edit::SetFile { resource, file }),
            Command::TypeText { path, text } => self.type_text(&path, text),
            Command::TakeStoredText(path) => self.take_stored_text(&path),
            Command::EndUndoStep => state.project.edit(Workspace::end_gesture),
            Command::Mend(fix) => self.mend(&fix),
            Command::Undo => self.undo(),
            Command::Redo => self.redo(),

            // Files.
            Command::Open(path) => self.open(path),
            Command::Leave(leaving) => self.ask_then_leave(leaving),
            Command::SaveAndLeave(leaving) => self.save(Some(leaving)),
            Command::DiscardAndLeave(leaving) => self.leave(leaving),
            Command::Save => self.save(None),
            Command::SaveAs { folder, then } => self.save_as(folder, then),
            Command::EditOutside => self.edit_outside(),

            // Earlier work.
            Command::RestoreLeftChanges => self.restore_left_changes(),
            Command::PostponeLeftChanges(is_postponed) => {
                state.project.keeping.is_postponed = is_postponed
            }
            Command::DiscardLeftChanges => self.discard_left_changes(),
            Command::GoBackTo(time) => self.go_back_to(time),

            // What could stop the program.
            Command::RunAnyway => state.project.run_anyway(),
            Command::TrustLoopBudget => state.project.trust_loop_budget(&state.playback),
            Command::KeepLoopGuard => state.project.keep_loop_guard(),

            // Sharing.
            Command::Screenshot => self.screenshot(),
            Command::IncludeSourcesInScreenshots(include) => {
                state.preferences.include_sources_in_screenshots(include);
            }
            Command::LeaveSourcesOut => self.leave_sources_out(),
            Command::IncludeOutsideFiles => self.include_outside_files(),
            Command::TakeScreenshotWithoutSources => self.take_screenshot_without_sources(),
            Command::Export(job) => self.export(*job),
            Command::Pack(path) => self.pack(path),
            Command::MakePage { path, with_sources } => self.make_page(path, with_sources),
            Command::CancelTask(id) => state.tasks.cancel(id),

            // Playback.
            Command::TogglePause => state.playback.clock.toggle_pause(),
            Command::Step => state.playback.clock.step(),
            Command::Restart => {
                state.playback.clock.rewind();
                self.clear_buffers();
            }
            Command::ClearBuffers => self.clear_buffers(),
            Command::ResetCamera => state.playback.reset_camera(),
            Command::SetTime(time) => state.playback.set_time(time),
            Command::SetSpeed(speed) => state.playback.clock.speed = speed,
            Command::Input(event) => state.playback.feed(event),
            Command::ReleaseInput => state.playback.release_input(),

            // The view.
            Command::View(subject) => state.view.show(subject, &mut state.playback),
            Command::SetSizing(sizing) => viewer.sizing = sizing,
            Command::SetScale(scale) => viewer.set_scale(scale),
            Command::UseAutomaticScale => viewer.scale_is_automatic = true,
            Command::SetInspection(inspection) => viewer.set_inspection(inspection),
            Command::SetPictureArea(area) => viewer.area = area,

            // The panels.
            Command::TogglePanels => state.layout.toggle_panels(),
            Command::ToggleCodeOverPicture => {
                state.layout.toggle_code_over_picture();
                if state.layout.shows_code() {
                    self.panels.editor.take_focus();
                }
            }
            Command::SetCodeStyle(style) => state.layout.code_style = style,
            Command::ShowPassList(shows) => state.layout.shows_passes = shows,
            Command::ShowTab(tab) => self.show_tab(tab),
            Command::SetPanelWidths(widths) => state.layout.widths = widths,
            Command::ShowDialog(dialog) => self.panels.dialogs.open(dialog, state),
            Command::SelectPass(pass) => self.select_pass(pass),
            Command::GoTo(place) => self.go_to(&place),
            Command::Find => {
                self.show_tab(Tab::Code);
                self.panels.editor.start_finding();
            }
            Command::KeepNotice => {
                if let Some(notice) = &mut state.notice {
                    notice.restart_time();
                }
            }

            // The window.
            Command::ToggleFullScreen => self.window_requests.push(WindowRequest::ToggleFullScreen),
            Command::Back => self.go_back(),
            Command::ResetGpu => {
                state.project.keeping.run.trials.dismiss();
                state.playback.gpu().destroy();
            }
        }

        let is_inspecting = self.state.layout.shows_inspector();
        self.state.view.set_inspecting(is_inspecting);
        if self.state.layout.tab == Tab::History {
            self.state.project.keeping.run.history.start_listing();
        }
        self.update_journal();
    }

    fn clear_buffers(&mut self) {
        self.state.playback.clear_buffers();
        self.state.project.builds.forget_endless_loops();
    }

    pub(super) fn show_tab(&mut self, tab: Tab) {
        self.state.layout.show_tab(tab);
        if tab == Tab::Code {
            self.panels.editor.open_if_none(&self.state);
            self.panels.editor.take_focus();
        }
    }

    pub(super) fn select_pass(&mut self, name: String) {
        if let Some(pass) = self.state.plan().description.pass(&name) {
            self.panels.editor.open(pass.shader.resolve());
        }
        self.state.layout.selected_pass = Some(name);
        self.panels.parameters.scroll_to_selection();
    }

    fn go_to(&mut self, place: &Span) {
        self.state.layout.show_tab(Tab::Code);
        self.panels.editor.go_to(place, &self.state);
    }

    fn go_back(&mut self) {
        let state = &mut self.state;
        if state.view.viewer.subject == Subject::Picture {
            self.window_requests.push(WindowRequest::LeaveFullScreen);
        } else {
            state.view.show(Subject::Picture, &mut state.playback);
        }
    }
}
