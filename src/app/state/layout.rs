//! Which panels are open, and which pass is selected.

/// The panels that share the right side of the window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum Tab {
    Parameters,
    Code,
    Inspector,
    History,
}

impl Tab {
    /// From left to right.
    pub const ALL: &[Tab] = &[Tab::Parameters, Tab::Code, Tab::Inspector, Tab::History];
}

pub(in crate::app) struct Layout {
    pub shows_panels: bool,
    pub shows_passes: bool,
    pub tab: Tab,
    pub selected_pass: Option<String>,
    /// False on Wayland, where winit tells of no dropped file.
    pub takes_dropped_files: bool,
}

impl Layout {
    pub fn new(shows_panels: bool) -> Layout {
        Layout {
            shows_panels,
            shows_passes: true,
            tab: Tab::Parameters,
            selected_pass: None,
            takes_dropped_files: true,
        }
    }

    pub fn show_tab(&mut self, tab: Tab) {
        self.shows_panels = true;
        self.tab = tab;
    }

    pub fn shows_inspector(&self) -> bool {
        self.shows_panels && self.tab == Tab::Inspector
    }

    pub fn is_selected(&self, pass: &str) -> bool {
        self.selected_pass.as_deref() == Some(pass)
    }
}
