//! Small live pictures of the passes whose rows are in view, in one texture for egui.

use std::time::{Duration, Instant};

use egui::{Rect, pos2, vec2};

use super::to_vec2;
use crate::gpu::{BlitOptions, Gpu, GpuImage, Painter, color_pass};
use crate::preset::{Format, Size};

const CELL_SIZE: Size = [96, 64];
const COLUMNS: u32 = 8;
const ROWS: u32 = 6;
const ATLAS_SIZE: Size = [COLUMNS * CELL_SIZE[0], ROWS * CELL_SIZE[1]];
const MAX_CELLS: usize = (COLUMNS * ROWS) as usize;
/// While time runs, a thumbnail is drawn no more often than this, and only a few in one frame.
const REFRESH: Duration = Duration::from_millis(100);
const MOST_PER_FRAME: usize = 2;

struct Cell {
    pass: String,
    painter: Painter,
    /// `None` when what it shows is wrong, and not merely old.
    drawn_at: Option<Instant>,
    /// It is to be drawn in this frame.
    is_due: bool,
}

impl Cell {
    fn is_outdated(&self, time_runs: bool) -> bool {
        match self.drawn_at {
            Some(at) => time_runs && at.elapsed() > REFRESH,
            None => true,
        }
    }
}

pub(in crate::app) struct Thumbnails {
    pub atlas: GpuImage,
    cells: Vec<Cell>,
    has_new_cells: bool,
}

impl Thumbnails {
    /// The id that the window registers the atlas under.
    pub const TEXTURE: egui::TextureId = egui::TextureId::User(0);

    pub(super) fn new(gpu: &Gpu) -> Thumbnails {
        Thumbnails {
            atlas: GpuImage::flat(gpu, "thumbnails", ATLAS_SIZE, Format::Rgba8Unorm),
            cells: Vec::new(),
            has_new_cells: false,
        }
    }

    /// Where in the atlas a pass's thumbnail is, from the frame after it was first wanted.
    pub fn uv_of(&self, pass: &str) -> Option<Rect> {
        let half_texel = vec2(0.5, 0.5) / to_vec2(ATLAS_SIZE);
        Some(cell_rect(self.index_of(pass)?).shrink2(half_texel))
    }

    /// The last frame made thumbnails that the panels have yet to show.
    pub(super) fn has_new_cells(&self) -> bool {
        self.has_new_cells
    }

    pub(super) fn any_due(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_due)
    }

    fn index_of(&self, pass: &str) -> Option<usize> {
        self.cells.iter().position(|cell| cell.pass == pass)
    }

    pub(super) fn invalidate(&mut self) {
        for cell in &mut self.cells {
            cell.drawn_at = None;
        }
    }

    /// Picks the thumbnails to draw in this frame.
    pub(super) fn schedule(&mut self, gpu: &Gpu, in_view: &[String], time_runs: bool) {
        self.has_new_cells = false;
        for pass in in_view {
            if self.index_of(pass).is_none() {
                self.add_cell(gpu, pass, in_view);
            }
        }

        let mut outdated: Vec<&mut Cell> = Vec::new();
        for cell in &mut self.cells {
            cell.is_due = false;
            if in_view.contains(&cell.pass) && cell.is_outdated(time_runs) {
                outdated.push(cell);
            }
        }

        outdated.sort_by_key(|cell| cell.drawn_at);
        for (rank, cell) in outdated.into_iter().enumerate() {
            if cell.drawn_at.is_none() || rank < MOST_PER_FRAME {
                cell.is_due = true;
                cell.drawn_at = Some(Instant::now());
            }
        }
    }

    /// In a full atlas, it takes the place of the oldest cell that is out of view.
    fn add_cell(&mut self, gpu: &Gpu, pass: &str, in_view: &[String]) {
        let new_cell = || Cell {
            pass: pass.to_owned(),
            painter: Painter::new(gpu),
            drawn_at: None,
            is_due: false,
        };
        if self.cells.len() < MAX_CELLS {
            self.cells.push(new_cell());
            self.has_new_cells = true;
            return;
        }

        let oldest = self
            .cells
            .iter_mut()
            .filter(|cell| !in_view.contains(&cell.pass))
            .min_by_key(|cell| cell.drawn_at);
        if let Some(oldest) = oldest {
            *oldest = new_cell();
            self.has_new_cells = true;
        }
    }

    /// Draws a pass's thumbnail, if it is due.
    pub(super) fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        pass: &str,
        output: &GpuImage,
    ) {
        let Some(index) = self.index_of(pass) else {
            return;
        };
        let cell = &mut self.cells[index];
        if !cell.is_due {
            return;
        }

        let rect = cell_rect(index);
        let options = BlitOptions {
            rect: [rect.min.x, rect.min.y, rect.width(), rect.height()],
            ..BlitOptions::for_viewing(output)
        };
        // Single texels are many times cheaper than an average, and do for a picture this small.
        let smooth = false;
        let format = wgpu::TextureFormat::Rgba8Unorm;

        let label = format!("thumbnail of {pass}");
        let mut render_pass = color_pass(encoder, &label, &self.atlas.view, None);
        cell.painter
            .paint(gpu, &mut render_pass, format, output, options, smooth);
    }
}

/// From 0 to 1 over the atlas.
fn cell_rect(index: usize) -> Rect {
    let column = index as u32 % COLUMNS;
    let row = index as u32 / COLUMNS;
    let size = vec2(1.0 / COLUMNS as f32, 1.0 / ROWS as f32);
    Rect::from_min_size(pos2(column as f32 * size.x, row as f32 * size.y), size)
}
