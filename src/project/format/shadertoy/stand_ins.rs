//! Generated pictures of the size and kind of Shadertoy's stock media, which cannot be shipped.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};
use image::{Rgba, RgbaImage};

use super::font;
use crate::files::builtin;

/// The darkest and the lightest colour of a picture, as `0xRRGGBB`.
pub(super) type Palette = [u32; 2];

/// Red, green, blue and alpha, from 0 to 1.
pub(super) type Color = [f32; 4];

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Mottled {
        side: u32,
        palette: Palette,
        /// How many lie across, and how many down.
        blotches: [u32; 2],
    },
    GreyNoise {
        side: u32,
    },
    RgbaNoise {
        side: u32,
    },
    BlueNoise,
    Bayer,
    Font,
    Stars,
    Sprites,
    Cube {
        /// Of one face.
        side: u32,
        /// The ground's colour, and the sky's.
        palette: Palette,
    },
    Volume {
        has_color: bool,
    },
    Silence,
    Grey,
}

pub(super) fn draw(kind: Kind) -> RgbaImage {
    match kind {
        Kind::Mottled {
            side,
            palette,
            blotches,
        } => mottled(side, palette, blotches),
        Kind::GreyNoise { side } => picture(side, side, |x, y| grey(random(x, y, 1))),
        Kind::RgbaNoise { side } => rgba_noise(side),
        Kind::BlueNoise => blue_noise(),
        Kind::Bayer => picture(8, 8, bayer_texel),
        Kind::Font => font::draw(),
        Kind::Stars => picture(512, 512, star_texel),
        Kind::Sprites => picture(256, 32, sprite_texel),
        Kind::Cube { side, palette } => panorama(side, palette),
        Kind::Volume { has_color } => noise_volume(has_color),
        // The waveform, at rest in the middle, lies above the spectrum.
        Kind::Silence => picture(512, 2, |_, y| grey(if y == 0 { 0.5 } else { 0.0 })),
        Kind::Grey => picture(640, 360, |_, _| grey(0.5)),
    }
}

pub(super) fn picture(width: u32, height: u32, texel: impl Fn(u32, u32) -> Color) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        Rgba(texel(x, y).map(|channel| (channel * 256.0) as u8))
    })
}

fn mottled(side: u32, palette: Palette, blotches: [u32; 2]) -> RgbaImage {
    const OCTAVES: u32 = 6;
    // Pictures of different colours get different patterns.
    let stream = palette[0];
    picture(side, side, |x, y| {
        let at = Vec2::new(x as f32, y as f32) / side as f32;
        blend(palette, layered_noise(at, blotches, OCTAVES, stream))
    })
}

/// Green and alpha repeat red and blue from (37, 17) away, which shaders use for 3D noise in one
/// lookup.
fn rgba_noise(side: u32) -> RgbaImage {
    picture(side, side, |x, y| {
        let far_x = (x + side - 37) % side;
        let far_y = (y + side - 17) % side;
        [
            random(x, y, 1),
            random(far_x, far_y, 1),
            random(x, y, 2),
            random(far_x, far_y, 2),
        ]
    })
}

/// glisten's own tile of blue noise, shifted or mirrored for each channel.
fn blue_noise() -> RgbaImage {
    const TILE_SIDE: u32 = 32;
    let png = builtin::read("assets/blue_noise.png").unwrap_or_default();
    let tile = image::load_from_memory(png)
        .unwrap_or_default()
        .into_luma8();
    let level = |x: u32, y: u32| match tile.get_pixel_checked(x % TILE_SIDE, y % TILE_SIDE) {
        Some(texel) => f32::from(texel[0]) / 256.0,
        None => 0.5,
    };

    picture(1024, 1024, |x, y| {
        [
            level(x, y),
            level(y + 11, x + 5),
            level(x + 19, y + 13),
            level(y + 3, x + 23),
        ]
    })
}

/// Each bit of the place gives two bits of the level, and the lowest counts most.
fn bayer_texel(x: u32, y: u32) -> Color {
    let mut level = 0;
    for bit in 0..3 {
        let x_bit = (x >> bit) & 1;
        let y_bit = (y >> bit) & 1;
        level = 4 * level + 2 * (x_bit ^ y_bit) + y_bit;
    }
    grey(level as f32 / 64.0)
}

fn star_texel(x: u32, y: u32) -> Color {
    let bright_star = random(x, y, 3).powi(300);
    let faint_star = 0.1 * random(x, y, 4).powi(8);
    grey(0.03 + bright_star + faint_star)
}

/// Six frames of a pink disc that bobs by a texel.
fn sprite_texel(x: u32, y: u32) -> Color {
    const FRAME_COUNT: u32 = 6;
    const FRAME_WIDTH: u32 = 40;
    const RADIUS: f32 = 11.0;

    let frame = x / FRAME_WIDTH;
    let centre = Vec2::new(20.0, 16.0 + (frame % 2) as f32);
    let in_frame = Vec2::new((x % FRAME_WIDTH) as f32, y as f32);
    let is_opaque = frame < FRAME_COUNT && in_frame.distance(centre) < RADIUS;
    [1.0, 0.6, 0.8, f32::from(is_opaque)]
}

/// A sky over a ground, for a cube with faces of this side.
fn panorama(side: u32, palette: Palette) -> RgbaImage {
    // The site's small cubemaps are blurred ones.
    let octaves = if side > 64 { 5 } else { 1 };
    picture(4 * side, 2 * side, |x, y| {
        let at = Vec2::new(x as f32 / 4.0, y as f32 / 2.0) / side as f32;
        // Detail fades towards the poles, where a panorama pinches.
        let fade = (at.y * PI).sin();

        let gradient = 0.5 + 1.2 * (0.5 - at.y);
        let detail = (layered_noise(at, [10, 4], octaves, 5) - 0.5) * fade;
        let side_light = 0.1 * (at.x * TAU).cos() * fade;
        blend(palette, (gradient + detail + side_light).clamp(0.0, 1.2))
    })
}

/// Its slices lie one below another.
fn noise_volume(has_color: bool) -> RgbaImage {
    const SIDE: u32 = 32;
    picture(SIDE, SIDE * SIDE, |x, y| {
        if has_color {
            [1, 2, 3, 4].map(|stream| random(x, y, stream))
        } else {
            grey(random(x, y, 1))
        }
    })
}

fn grey(level: f32) -> Color {
    [level, level, level, 1.0]
}

fn blend(palette: Palette, lightness: f32) -> Color {
    let [dark, light] = palette.map(rgb_from_hex);
    dark.lerp(light, lightness).extend(1.0).to_array()
}

fn rgb_from_hex(hex: u32) -> Vec3 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Vec3::new(red.into(), green.into(), blue.into()) / 255.0
}

/// From 0 up to 1. Each stream is a pattern of its own.
fn random(x: u32, y: u32, stream: u32) -> f32 {
    let mut bits = x.wrapping_mul(0x9e37_79b1)
        ^ y.wrapping_mul(0x85eb_ca77)
        ^ stream.wrapping_mul(0xc2b2_ae3d);
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x7feb_352d);
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x846c_a68b);
    bits ^= bits >> 16;

    // A float holds 24 bits exactly.
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// Octaves of value noise, from about 0 to 1.
fn layered_noise(at: Vec2, cells: [u32; 2], octaves: u32, stream: u32) -> f32 {
    let mut sum = 0.0;
    for octave in 0..octaves {
        let finer_cells = cells.map(|count| count << octave);
        let weight = 0.65_f32.powi(octave as i32);
        sum += (value_noise(at, finer_cells, stream + octave) - 0.5) * weight;
    }
    0.5 + 0.8 * sum
}

/// It tiles as `at` goes from 0 to 1.
fn value_noise(at: Vec2, [across, down]: [u32; 2], stream: u32) -> f32 {
    let point = at * Vec2::new(across as f32, down as f32);
    let cell = point.as_uvec2();
    let ease = point.fract().map(|f| f * f * (3.0 - 2.0 * f));
    let corner = |dx: u32, dy: u32| random((cell.x + dx) % across, (cell.y + dy) % down, stream);

    let top = mix(corner(0, 0), corner(1, 0), ease.x);
    let bottom = mix(corner(0, 1), corner(1, 1), ease.x);
    mix(top, bottom, ease.y)
}

fn mix(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rgba_noise_repeats_red_in_green_and_blue_in_alpha() {
        let noise = draw(Kind::RgbaNoise { side: 256 });
        for (x, y, texel) in noise.enumerate_pixels() {
            let far = noise.get_pixel((x + 256 - 37) % 256, (y + 256 - 17) % 256);
            assert_eq!([texel[1], texel[3]], [far[0], far[2]]);
        }

        let sum: f64 = noise.iter().map(|&level| f64::from(level)).sum();
        let mean = sum / noise.len() as f64;
        assert!((mean - 127.5).abs() < 1.0);
    }

    #[test]
    fn the_bayer_matrix_has_every_level_once() {
        let matrix = draw(Kind::Bayer);
        let mut levels: Vec<u8> = matrix.pixels().map(|texel| texel[0] / 4).collect();
        assert_eq!(levels[..4], [0, 32, 8, 40]);

        levels.sort_unstable();
        assert!(levels.into_iter().eq(0..64));
    }
}
