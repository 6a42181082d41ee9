//! A stand-in for Shadertoy's font: 16 × 16 characters, in the order of Latin-1, from the editor's typeface.

use ab_glyph::{Font, FontRef};
use glam::{IVec2, Vec2};
use image::RgbaImage;

use super::stand_ins::picture;

const CELL: i32 = 64;
const FONT_SIZE: f32 = 56.0;
const ORIGIN: (f32, f32) = (17.0, 48.0);

struct Glyph {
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
        let shape = font.filter(|_| !character.is_control()).and_then(|font| {
            font.outline_glyph(
                font.glyph_id(character)
                    .with_scale_and_position(FONT_SIZE, ORIGIN),
            )
        });
        if let Some(shape) = shape {
            let corner = IVec2::new(
                shape.px_bounds().min.x as i32,
                shape.px_bounds().min.y as i32,
            );
            shape.draw(|x, y, share| {
                Glyph::index(corner + IVec2::new(x as i32, y as i32))
                    .into_iter()
                    .for_each(|at| glyph.coverage[at] = share)
            });
        }
        let texels = (0..CELL * CELL).map(|at| IVec2::new(at % CELL, at / CELL));
        let is_outline = |at: &IVec2| {
            glyph.at(*at) >= 0.5
                && [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y]
                    .iter()
                    .any(|step| glyph.at(at + step) < 0.5)
        };
        glyph.outline = texels.filter(is_outline).map(|at| at.as_vec2()).collect();
        glyph
    }

    fn index(at: IVec2) -> Option<usize> {
        (at.min_element() >= 0 && at.max_element() < CELL).then(|| (at.y * CELL + at.x) as usize)
    }

    fn at(&self, at: IVec2) -> f32 {
        Glyph::index(at).map_or(0.0, |index| self.coverage[index])
    }
}

/// Coverage in red, the way out in green and blue, and in alpha the distance, which is 0.5 on the outline.
pub(super) fn draw() -> RgbaImage {
    let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).ok();
    let glyphs: Vec<Glyph> = (0..=u8::MAX)
        .map(|code| Glyph::draw(font.as_ref(), code.into()))
        .collect();
    picture(16 * CELL as u32, 16 * CELL as u32, |x, y| {
        let (glyph, at) = (
            &glyphs[(y as i32 / CELL * 16 + x as i32 / CELL) as usize],
            IVec2::new(x as i32, y as i32) % CELL,
        );
        let offsets = glyph.outline.iter().map(|point| at.as_vec2() - point);
        let offset = offsets
            .min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))
            .unwrap_or(Vec2::X * CELL as f32);
        let side = if glyph.at(at) >= 0.5 { -1.0 } else { 1.0 };
        let outwards = 0.5 + 0.5 * side * offset.normalize_or_zero();
        [
            glyph.at(at),
            outwards.x,
            outwards.y,
            0.5 + (side * offset.length() - 0.5) / CELL as f32,
        ]
    })
}
