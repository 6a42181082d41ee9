//! One frame of the text: first its input, then the view that follows from that, then what floats over it.

use egui::accesskit::Role;
use egui::output::IMEOutput;
use egui::{CursorIcon, IMEPurpose, Popup, Response, Sense, Ui, WidgetInfo};

use super::focus::{Focus, has_dialog, text_id};
use super::view::{self, Page, Painting};
use super::{Editor, Turn, status_line};

impl Editor {
    pub(super) fn show_text_area(&mut self, ui: &mut Ui, turn: &mut Turn<'_>) {
        let room = ui.available_rect_before_wrap();
        let (view, status) = room.split_top_bottom_at_y(room.bottom() - status_line::HEIGHT);
        if !view.is_positive() {
            return;
        }
        let layout = &turn.state.layout;

        self.focus.before_input(ui);
        let text = ui.interact(view, text_id(), Sense::click_and_drag());
        let text = text.on_hover_cursor(CursorIcon::Text);
        self.advice.receive(turn.open);

        // The pointer means what was on screen.
        let seen = Page::arrange(ui, view, layout, turn.open);
        self.take_pointer(ui, &text, &seen, turn);
        if has_dialog(ui) {
            self.picker = None;
        }
        let is_covered = has_dialog(ui) || self.picker.is_some() || Popup::is_any_open(ui.ctx());
        if Focus::is_held(ui) && !is_covered {
            self.take_keys(ui, &seen, turn);
        }
        self.show_menu(ui, &text, &seen, turn);
        self.scrubber.follow(ui, &seen, turn);

        let page = Page::arrange(ui, view, layout, turn.open);
        let painting = Painting {
            painter: ui.painter_at(view),
            page: &page,
            document: &turn.open.document,
            has_focus: Focus::is_held(ui),
        };
        painting.text(self.finder.matches_to_mark(turn.open));
        painting.faults(
            &turn.open.file,
            turn.state.diagnostics(),
            self.is_typing(ui),
        );
        painting.carets(&self.composition);
        self.scrubber.mark(&painting);
        painting.gutter();

        view::show_scroll_bars(ui, &page, turn.open);
        if self.advice.show(ui, &text, &page, turn) {
            self.focus.request();
        }
        self.show_picker(ui, view, turn);
        status_line::show(ui, status, self.remark.as_deref(), turn);

        if self.picker.is_some() {
            self.focus.withdraw_request();
        }
        self.focus.after_input(ui);
        if Focus::is_held(ui) {
            place_input_method(ui, &page, turn);
        } else {
            self.composition.clear();
            self.advice.note_loss_of_focus();
        }
        describe(&text, turn);
        self.advice.request(turn);
    }
}

fn place_input_method(ui: &Ui, page: &Page, turn: &Turn<'_>) {
    if !turn.open.can_edit {
        return;
    }
    let caret = page.caret_rect(&turn.open.document, turn.open.document.caret());
    ui.output_mut(|output| {
        output.ime = Some(IMEOutput {
            purpose: IMEPurpose::Normal,
            // The system puts its list of candidates beside this.
            rect: caret,
            cursor_rect: caret,
            should_interrupt_composition: false,
        });
    });
}

/// For AccessKit. The text is copied only if someone listens.
fn describe(text: &Response, turn: &Turn<'_>) {
    let file = &turn.open.file;
    let name = format!("Text of {}", file.path.file_name());
    text.widget_info(|| WidgetInfo::labeled(Role::MultilineTextInput, true, &name));
    text.ctx.accesskit_node_builder(text.id, |node| {
        node.set_value(file.text.as_str());
        if !turn.open.can_edit {
            node.set_read_only();
        }
    });
}
