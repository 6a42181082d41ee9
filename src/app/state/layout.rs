//! Which panels are open and how wide, and which pass is selected.

use std::ops::RangeInclusive;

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

const CODE_SIZES: RangeInclusive<u8> = 8..=48;

/// How the editor shows code.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::app) struct CodeStyle {
    /// Of the font, in points.
    pub size: u8,
    pub size_over_picture: u8,
    pub wraps: bool,
}

impl Default for CodeStyle {
    fn default() -> CodeStyle {
        CodeStyle {
            size: 13,
            size_over_picture: 17,
            wraps: false,
        }
    }
}

impl CodeStyle {
    pub fn size(self, is_over_picture: bool) -> u8 {
        let size = if is_over_picture {
            self.size_over_picture
        } else {
            self.size
        };
        size.clamp(*CODE_SIZES.start(), *CODE_SIZES.end())
    }

    pub fn resized(mut self, is_over_picture: bool, points: isize) -> CodeStyle {
        let wanted = isize::from(self.size(is_over_picture)) + points;
        let size = wanted.clamp((*CODE_SIZES.start()).into(), (*CODE_SIZES.end()).into()) as u8;
        if is_over_picture {
            self.size_over_picture = size;
        } else {
            self.size = size;
        }
        self
    }
}

/// The code lies over the whole picture, and the panels are hidden.
#[derive(Clone, Copy)]
pub(in crate::app) struct CodeOverPicture {
    had_panels: bool,
}

pub(in crate::app) struct Layout {
    pub shows_panels: bool,
    pub code_over_picture: Option<CodeOverPicture>,
    pub code_style: CodeStyle,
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
            code_over_picture: None,
            code_style: CodeStyle::default(),
            shows_passes: true,
            tab: Tab::Parameters,
            widths: PanelWidths::default(),
            selected_pass: None,
            takes_dropped_files: true,
        }
    }

    pub fn show_tab(&mut self, tab: Tab) {
        if tab == Tab::Code && self.shows_code_over_picture() {
            return;
        }
        self.code_over_picture = None;
        self.shows_panels = true;
        self.tab = tab;
    }

    pub fn toggle_panels(&mut self) {
        self.code_over_picture = None;
        self.shows_panels = !self.shows_panels;
    }

    pub fn toggle_code_over_picture(&mut self) {
        if let Some(CodeOverPicture { had_panels }) = self.code_over_picture.take() {
            self.shows_panels = had_panels;
        } else {
            let had_panels = self.shows_panels;
            self.code_over_picture = Some(CodeOverPicture { had_panels });
            self.shows_panels = false;
        }
    }

    pub fn shows_code_over_picture(&self) -> bool {
        self.code_over_picture.is_some()
    }

    pub fn shows_code(&self) -> bool {
        self.shows_code_over_picture() || (self.shows_panels && self.tab == Tab::Code)
    }

    pub fn code_size(&self) -> u8 {
        self.code_style.size(self.shows_code_over_picture())
    }

    pub fn shows_inspector(&self) -> bool {
        self.shows_panels && self.tab == Tab::Inspector
    }

    pub fn is_selected(&self, pass: &str) -> bool {
        self.selected_pass.as_deref() == Some(pass)
    }
}
