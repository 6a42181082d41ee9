//! A stand-in for Shadertoy's font: the 16 × 16 characters of Latin-1, in the editor's typeface.

use ab_glyph::{Font, FontRef};
use glam::{IVec2, Vec2};
use image::RgbaImage;

use super::stand_ins::{Color, picture};

const CELLS_ACROSS: i32 = 16;
/// The side of one character's square, in texels.
const CELL: i32 = 64;
const FONT_SIZE: f32 = 56.0;
/// Where a character's baseline starts in its square.
const ORIGIN: (f32, f32) = (17.0, 48.0);

pub(super) fn draw() -> RgbaImage {
    let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).ok();
    let glyphs: Vec<Glyph> = (0..=u8::MAX)
        .map(|code| Glyph::draw(font.as_ref(), code.into()))
        .collect();

    let side = (CELLS_ACROSS * CELL) as u32;
    picture(side, side, |x, y| {
        let at = IVec2::new(x as i32, y as i32);
        let cell = at / CELL;
        let code = cell.y * CELLS_ACROSS + cell.x;
        glyphs[code as usize].texel(at % CELL)
    })
}

struct Glyph {
    /// How much of each texel is inked, row by row.
    coverage: Vec<f32>,
    /// The centres of the texels on its outline.
    outline: Vec<Vec2>,
}

impl Glyph {
    fn draw(font: Option<&FontRef<'_>>, character: char) -> Glyph {
        let mut glyph = Glyph {
            coverage: vec![0.0; (CELL * CELL) as usize],
            outline: Vec::new(),
        };
        if let Some(font) = font
            && !character.is_control()
        {
            glyph.ink(font, character);
            glyph.trace_outline();
        }
        glyph
    }

    fn ink(&mut self, font: &FontRef<'_>, character: char) {
        let placed = font
            .glyph_id(character)
            .with_scale_and_position(FONT_SIZE, ORIGIN);
        let Some(shape) = font.outline_glyph(placed) else {
            return;
        };

        let corner = shape.px_bounds().min;
        let corner = IVec2::new(corner.x as i32, corner.y as i32);
        shape.draw(|x, y, coverage| {
            if let Some(index) = index_in_cell(corner + IVec2::new(x as i32, y as i32)) {
                self.coverage[index] = coverage;
            }
        });
    }

    fn trace_outline(&mut self) {
        for y in 0..CELL {
            for x in 0..CELL {
                let at = IVec2::new(x, y);
                if self.is_on_outline(at) {
                    self.outline.push(at.as_vec2());
                }
            }
        }
    }

    fn is_on_outline(&self, at: IVec2) -> bool {
        let steps = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
        self.is_inside(at) && steps.iter().any(|step| !self.is_inside(at + step))
    }

    fn is_inside(&self, at: IVec2) -> bool {
        self.coverage_at(at) >= 0.5
    }

    fn coverage_at(&self, at: IVec2) -> f32 {
        index_in_cell(at).map_or(0.0, |index| self.coverage[index])
    }

    /// Coverage in red, the way out in green and blue, and in alpha the distance, which is 0.5 on
    /// the outline.
    fn texel(&self, at: IVec2) -> Color {
        let from_outline = self
            .outline
            .iter()
            .map(|point| at.as_vec2() - point)
            .min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))
            .unwrap_or(Vec2::X * CELL as f32);
        let sign = if self.is_inside(at) { -1.0 } else { 1.0 };

        let outwards = 0.5 + 0.5 * sign * from_outline.normalize_or_zero();
        let distance = 0.5 + (sign * from_outline.length() - 0.5) / CELL as f32;
        [self.coverage_at(at), outwards.x, outwards.y, distance]
    }
}

fn index_in_cell(at: IVec2) -> Option<usize> {
    if at.min_element() < 0 || at.max_element() >= CELL {
        return None;
    }
    Some((at.y * CELL + at.x) as usize)
}
