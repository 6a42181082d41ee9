//! The window's size and panels, remembered between runs in `window.ron`.
//!
//! It is a file of its own, so that a window that is resized cannot undo another one's settings.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use winit::window::Window;

use crate::app::state::{CodeStyle, Layout, PanelWidths, Tab};
use crate::files::{configuration_folder, write_atomically};
use crate::preset::Size;

const USUAL_SIZE: Size = [1280, 720];
/// What egui's keys can reach.
const ZOOM_PERCENT: RangeInclusive<u16> = 20..=500;
/// A change is stored once it has rested this long, since many runs end with Ctrl-C.
const REST: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Arrangement {
    /// In points, of the window when it is not maximised.
    pub size: Size,
    pub is_maximized: bool,
    zoom_percent: u16,
    shows_passes: bool,
    tab: Tab,
    widths: PanelWidths,
    code: CodeStyle,
}

impl Default for Arrangement {
    fn default() -> Arrangement {
        Arrangement {
            size: USUAL_SIZE,
            is_maximized: false,
            zoom_percent: 100,
            shows_passes: true,
            tab: Tab::Parameters,
            widths: PanelWidths::default(),
            code: CodeStyle::default(),
        }
    }
}

impl Arrangement {
    pub fn layout(&self, shows_panels: bool) -> Layout {
        Layout {
            shows_passes: self.shows_passes,
            tab: self.tab,
            widths: self.widths,
            code_style: self.code,
            ..Layout::new(shows_panels)
        }
    }

    pub fn zoom(&self) -> f32 {
        let (least, most) = ZOOM_PERCENT.into_inner();
        f32::from(self.zoom_percent.clamp(least, most)) / 100.0
    }

    fn with_panels(self, layout: &Layout, zoom: f32) -> Arrangement {
        // The other two are for a moment's look, and the inspector keeps input from the shaders.
        let tab = match layout.tab {
            Tab::Parameters | Tab::Code => layout.tab,
            Tab::Inspector | Tab::History => self.tab,
        };
        Arrangement {
            zoom_percent: (100.0 * zoom).round() as u16,
            shows_passes: layout.shows_passes,
            tab,
            widths: layout.widths,
            code: layout.code_style,
            ..self
        }
    }

    fn take_size_of(&mut self, window: &Window) {
        if window.fullscreen().is_some() || window.is_minimized() == Some(true) {
            return;
        }
        self.is_maximized = window.is_maximized();
        if !self.is_maximized {
            let size = window.inner_size().to_logical::<u32>(window.scale_factor());
            self.size = size.into();
        }
    }
}

#[derive(Default)]
pub(super) struct Remembered {
    pub arrangement: Arrangement,
    /// With `None`, nothing is stored.
    file: Option<PathBuf>,
    stored: Arrangement,
    store_at: Option<Instant>,
}

impl Remembered {
    /// A missing or damaged file gives the defaults.
    pub fn load() -> Remembered {
        let file = configuration_folder().join("window.ron");
        let text = std::fs::read_to_string(&file).unwrap_or_default();
        let stored = ron::from_str(&text).unwrap_or_default();
        Remembered {
            arrangement: stored,
            file: Some(file),
            stored,
            store_at: None,
        }
    }

    pub fn note_change(&mut self) {
        self.store_at = Some(Instant::now() + REST);
    }

    /// Call once a frame. Gives the time by which it wants another.
    pub fn follow(&mut self, window: &Window, layout: &Layout, zoom: f32) -> Option<Instant> {
        let arrangement = self.arrangement.with_panels(layout, zoom);
        if arrangement != self.arrangement {
            self.arrangement = arrangement;
            self.note_change();
        }
        if self.store_at.is_some_and(|due| due <= Instant::now()) {
            self.store(window);
        }
        self.store_at
    }

    /// Nothing here is worth an error.
    pub fn store(&mut self, window: &Window) {
        self.store_at = None;
        let Some(file) = &self.file else {
            return;
        };
        self.arrangement.take_size_of(window);
        if self.arrangement == self.stored {
            return;
        }
        self.stored = self.arrangement;
        if let Ok(text) = ron::ser::to_string_pretty(&self.stored, Default::default()) {
            write_atomically(file, text.as_bytes()).ok();
        }
    }
}
