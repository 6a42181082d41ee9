//! Which panels are open and how wide, and which pass is selected.

use serde::{Deserialize, Serialize};

/// The panels that share the right side of the window.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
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

/// In points. `None` stands for the usual width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::app) struct PanelWidths {
    pub passes: Option<u16>,
    pub side: Option<u16>,
    /// The side panel has a width of its own for code.
    pub code: Option<u16>,
}

pub(in crate::app) struct Layout {
    pub shows_panels: bool,
    pub shows_passes: bool,
    pub tab: Tab,
    pub widths: PanelWidths,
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
            widths: PanelWidths::default(),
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
