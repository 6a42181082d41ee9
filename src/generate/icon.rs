//! The program's icon: a four-pointed sparkle over waves, printed in a risograph's blue.
//!
//! Each size is drawn anew, since dots that suit a large icon are dirt in a small one.
//! Places and lengths are shares of the icon's side, from its top left.

use std::f32::consts::{FRAC_PI_4, PI, TAU};
use std::io::Cursor;

use glam::{Vec2, Vec3, Vec4, vec2, vec3};
use image::{ImageFormat, ImageResult, Rgba, RgbaImage};

/// What desktops ask for, in pixels.
pub const SIZES: [u32; 8] = [16, 24, 32, 48, 64, 128, 256, 512];
/// Those that Windows asks for.
const WINDOWS_SIZES: [u32; 6] = [16, 24, 32, 48, 64, 256];
/// Smaller icons have flat tints in place of dots, and one stout sparkle.
const SMALLEST_DETAILED: u32 = 128;
/// Across a pixel, and down it.
const SAMPLES: u32 = 8;

const PAPER: Vec3 = vec3(255.0, 250.0, 236.0);
const PEACH: Vec3 = vec3(255.0, 176.0, 130.0);
const PALE_BLUE: Vec3 = vec3(176.0, 224.0, 232.0);
const AQUA: Vec3 = vec3(84.0, 186.0, 220.0);
const BLUE: Vec3 = vec3(0.0, 120.0, 191.0);
const DEEP_BLUE: Vec3 = vec3(18.0, 70.0, 140.0);

const MARGIN: f32 = 1.0 / 16.0;
const CORNER_RADIUS: f32 = 0.19;
const DOT_SPACING: f32 = 0.03;
const GLOW_RADIUS: f32 = 0.52;
/// How far the peach ink misses its place, as a risograph's second colour does.
const MISREGISTRATION: Vec2 = vec2(0.009, 0.007);

const SPARKLE: Sparkle = Sparkle {
    centre: vec2(0.5, 0.39),
    reach: vec2(0.27, 0.28),
    stoutness: 0.56,
};
const LESSER_SPARKLE: Sparkle = Sparkle {
    centre: vec2(0.775, 0.215),
    reach: vec2(0.06, 0.068),
    stoutness: 0.58,
};
const STOUT_SPARKLE: Sparkle = Sparkle {
    centre: vec2(0.5, 0.375),
    reach: vec2(0.33, 0.31),
    stoutness: 0.6,
};

const WAVE_LENGTH: f32 = 0.56;
const WAVE_HEIGHT: f32 = 0.024;
/// Below a crest, the depth at which a wave has taken on its shade.
const SHADE_DEPTH: f32 = 0.22;

/// From the farthest to the nearest.
const WAVES: [Wave; 3] = [
    Wave {
        level: 0.665,
        phase: 0.35,
        color: PALE_BLUE,
        shade: AQUA,
    },
    Wave {
        level: 0.75,
        phase: 0.7,
        color: AQUA,
        shade: BLUE,
    },
    Wave {
        level: 0.84,
        phase: 0.1,
        color: BLUE,
        shade: DEEP_BLUE,
    },
];

struct Sparkle {
    centre: Vec2,
    /// From the centre to the tips.
    reach: Vec2,
    /// 1 is a diamond, and less hollows its sides.
    stoutness: f32,
}

impl Sparkle {
    fn covers(&self, place: Vec2) -> bool {
        let offset = (place - self.centre).abs() / self.reach;
        offset.powf(self.stoutness).element_sum() < 1.0
    }
}

struct Wave {
    level: f32,
    /// In wave lengths.
    phase: f32,
    color: Vec3,
    shade: Vec3,
}

impl Wave {
    /// Negative above the water.
    fn depth_at(&self, place: Vec2) -> f32 {
        let angle = TAU * (place.x / WAVE_LENGTH + self.phase);
        place.y - (self.level + WAVE_HEIGHT * angle.sin())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Detailed,
    Flat,
}

pub fn draw(size: u32) -> RgbaImage {
    let style = if size >= SMALLEST_DETAILED {
        Style::Detailed
    } else {
        Style::Flat
    };
    RgbaImage::from_fn(size, size, |x, y| {
        pixel(vec2(x as f32, y as f32), size as f32, style)
    })
}

/// An .ico file: a header, an entry for each size, and then a PNG for each.
pub fn for_windows() -> ImageResult<Vec<u8>> {
    const HEADER_BYTES: usize = 6;
    const ENTRY_BYTES: usize = 16;
    const IS_AN_ICON: u16 = 1;
    const PLANES: u16 = 1;
    const BITS_A_PIXEL: u16 = 32;

    let count = WINDOWS_SIZES.len();
    let mut directory = [0, IS_AN_ICON, count as u16].map(u16::to_le_bytes).concat();
    let mut pictures = Vec::new();
    for size in WINDOWS_SIZES {
        let mut png = Vec::new();
        draw(size).write_to(&mut Cursor::new(&mut png), ImageFormat::Png)?;
        let offset = HEADER_BYTES + count * ENTRY_BYTES + pictures.len();

        // 256 is written as 0. The two zeros say that there is no palette.
        let side = size as u8;
        directory.extend([side, side, 0, 0]);
        directory.extend(PLANES.to_le_bytes());
        directory.extend(BITS_A_PIXEL.to_le_bytes());
        directory.extend((png.len() as u32).to_le_bytes());
        directory.extend((offset as u32).to_le_bytes());
        pictures.extend(png);
    }
    Ok([directory, pictures].concat())
}

fn pixel(corner: Vec2, size: f32, style: Style) -> Rgba<u8> {
    let mut sum = Vec4::ZERO;
    for row in 0..SAMPLES {
        for column in 0..SAMPLES {
            let within = (vec2(column as f32, row as f32) + 0.5) / SAMPLES as f32;
            let place = (corner + within) / size;
            if is_on_tile(place) {
                sum += color_at(place, style).extend(1.0);
            }
        }
    }

    let color = sum.truncate() / sum.w.max(1.0);
    let alpha = 255.0 * sum.w / (SAMPLES * SAMPLES) as f32;
    Rgba(color.extend(alpha).round().as_u8vec4().to_array())
}

/// The tile is a square with round corners.
fn is_on_tile(place: Vec2) -> bool {
    let straight_part = 0.5 - MARGIN - CORNER_RADIUS;
    let into_corner = ((place - 0.5).abs() - straight_part).max(Vec2::ZERO);
    into_corner.length() < CORNER_RADIUS
}

fn color_at(place: Vec2, style: Style) -> Vec3 {
    sparkle_at(place, style)
        .or_else(|| sea_at(place, style))
        .unwrap_or_else(|| sky_at(place, style))
}

fn sparkle_at(place: Vec2, style: Style) -> Option<Vec3> {
    match style {
        Style::Flat if STOUT_SPARKLE.covers(place) => Some(PAPER),
        Style::Detailed if SPARKLE.covers(place) || LESSER_SPARKLE.covers(place) => Some(PAPER),
        Style::Detailed if SPARKLE.covers(place - MISREGISTRATION) => Some(PEACH),
        _ => None,
    }
}

fn sea_at(place: Vec2, style: Style) -> Option<Vec3> {
    let nearest = WAVES.iter().rfind(|wave| wave.depth_at(place) > 0.0)?;
    let coverage = nearest.depth_at(place) / SHADE_DEPTH;
    let ink = halftone(place, coverage, style);
    Some(nearest.color.lerp(nearest.shade, ink))
}

fn sky_at(place: Vec2, style: Style) -> Vec3 {
    let glow = 1.0 - place.distance(SPARKLE.centre) / GLOW_RADIUS;
    DEEP_BLUE.lerp(BLUE, halftone(place, glow, style))
}

/// How much ink this place gets, when `coverage` of the paper around it is to be inked.
fn halftone(place: Vec2, coverage: f32, style: Style) -> f32 {
    let coverage = coverage.clamp(0.0, 1.0);
    if style == Style::Flat {
        return coverage;
    }

    let on_screen = Vec2::from_angle(FRAC_PI_4).rotate(place) / DOT_SPACING;
    let from_dot = on_screen - on_screen.round();
    let area_out_to_here = PI * from_dot.length_squared();
    if area_out_to_here < coverage {
        1.0
    } else {
        0.0
    }
}
