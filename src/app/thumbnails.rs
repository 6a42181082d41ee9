//! Small live pictures of the passes whose rows are in view, in one texture for egui.

use std::time::{Duration, Instant};

use egui::{Rect, pos2, vec2};

use crate::gpu::{BlitOptions, Gpu, GpuImage, Painter, color_pass};
use crate::preset::Format;

const CELL: [u32; 2] = [96, 64];
const COLUMNS: u32 = 8;
const ROWS: u32 = 6;
/// While time runs, a thumbnail is drawn no more often than this, and only a few in one frame.
const REFRESH: Duration = Duration::from_millis(100);
const MOST_PER_FRAME: usize = 2;

struct Slot {
    pass: String,
    painter: Painter,
    drawn: Option<Instant>,
    /// Its row asked for it since the last frame.
    in_view: bool,
    due: bool,
}

pub(super) struct Thumbnails {
    pub atlas: GpuImage,
    slots: Vec<Slot>,
}

impl Thumbnails {
    /// The id that the window registers the atlas under.
    pub const TEXTURE: egui::TextureId = egui::TextureId::User(0);

    pub fn new(gpu: &Gpu) -> Thumbnails {
        Thumbnails {
            atlas: GpuImage::flat(gpu, [COLUMNS * CELL[0], ROWS * CELL[1]], Format::Rgba8Unorm),
            slots: Vec::new(),
        }
    }

    /// Where in the atlas a pass's thumbnail is. Asking keeps it up to date.
    pub fn request(&mut self, gpu: &Gpu, pass: &str) -> Option<Rect> {
        let index = self
            .slots
            .iter()
            .position(|slot| slot.pass == pass)
            .or_else(|| {
                let fresh = Slot {
                    pass: pass.to_owned(),
                    painter: Painter::new(gpu),
                    drawn: None,
                    in_view: true,
                    due: false,
                };
                if self.slots.len() < (COLUMNS * ROWS) as usize {
                    self.slots.push(fresh);
                    return Some(self.slots.len() - 1);
                }
                let oldest = (0..self.slots.len())
                    .filter(|&index| !self.slots[index].in_view)
                    .min_by_key(|&index| self.slots[index].drawn)?;
                self.slots[oldest] = fresh;
                Some(oldest)
            })?;
        self.slots[index].in_view = true;
        Some(
            cell(index).shrink2(
                vec2(0.5, 0.5) / vec2((COLUMNS * CELL[0]) as f32, (ROWS * CELL[1]) as f32),
            ),
        )
    }

    pub fn invalidate(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.drawn = None);
    }

    /// Picks the thumbnails to draw in this frame. False if there are none.
    pub fn schedule(&mut self, time_runs: bool) -> bool {
        let mut stale: Vec<&mut Slot> = Vec::new();
        for slot in &mut self.slots {
            slot.due = false;
            if std::mem::take(&mut slot.in_view)
                && slot
                    .drawn
                    .is_none_or(|drawn| time_runs && drawn.elapsed() > REFRESH)
            {
                stale.push(slot);
            }
        }
        stale.sort_by_key(|slot| slot.drawn);
        let any = !stale.is_empty();
        for (rank, slot) in stale.into_iter().enumerate() {
            slot.due = slot.drawn.is_none() || rank < MOST_PER_FRAME;
            slot.drawn = if slot.due {
                Some(Instant::now())
            } else {
                slot.drawn
            };
        }
        any
    }

    pub fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        pass: &str,
        output: &GpuImage,
    ) {
        if let Some((index, slot)) = self
            .slots
            .iter_mut()
            .enumerate()
            .find(|(_, slot)| slot.due && slot.pass == pass)
        {
            let cell = cell(index);
            let look = BlitOptions {
                rect: [cell.min.x, cell.min.y, cell.width(), cell.height()],
                ..BlitOptions::for_viewing(output)
            };
            // Single texels are many times cheaper than an average, and do for a picture this small.
            slot.painter.paint(
                gpu,
                &mut color_pass(encoder, &self.atlas.view, None),
                wgpu::TextureFormat::Rgba8Unorm,
                output,
                look,
                false,
            );
        }
    }
}

fn cell(index: usize) -> Rect {
    let size = vec2(1.0 / COLUMNS as f32, 1.0 / ROWS as f32);
    Rect::from_min_size(
        pos2(
            (index as u32 % COLUMNS) as f32 * size.x,
            (index as u32 / COLUMNS) as f32 * size.y,
        ),
        size,
    )
}
