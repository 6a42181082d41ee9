//! Generated pictures of the size and kind of Shadertoy's stock media, which cannot be shipped.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};
use image::{Rgba, RgbaImage};

use super::export::Channel;
use crate::files::builtin;

/// The darkest and the lightest colour of a picture.
type Palette = [u32; 2];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Its side, its palette, and how many blotches lie across and down.
    Mottled(u32, Palette, [u32; 2]),
    /// Its side, and whether it has four channels.
    Noise(u32, bool),
    BlueNoise,
    Bayer,
    Font,
    Stars,
    Sprites,
    /// A face's side, and the ground's and the sky's colour.
    Cube(u32, Palette),
    Volume(bool),
    Silence,
    Grey,
}

/// The ids in the API and on the site, a name, and what to draw.
const STOCK: [(&str, &str, &str, Kind); 30] = [
    (
        "1",
        "4dXGRn",
        "rock_tiles",
        Kind::Mottled(512, [0x4a4238, 0xb8ab96], [8, 8]),
    ),
    (
        "2",
        "XsXGRn",
        "organic_1",
        Kind::Mottled(1024, [0x3a2a1a, 0xb89868], [8, 8]),
    ),
    (
        "3",
        "4sXGRn",
        "rusty_metal",
        Kind::Mottled(512, [0x40200f, 0xb08058], [6, 6]),
    ),
    ("4", "XdfGRn", "stars", Kind::Stars),
    (
        "5",
        "4dfGRn",
        "london",
        Kind::Mottled(512, [0x28242a, 0xd8dce4], [4, 3]),
    ),
    (
        "6",
        "XsfGRn",
        "wood",
        Kind::Mottled(1024, [0x5a3018, 0xb87c48], [2, 24]),
    ),
    (
        "7",
        "4sfGRn",
        "lichen",
        Kind::Mottled(1024, [0x38382c, 0xb8b880], [12, 12]),
    ),
    (
        "8",
        "XdX3Rn",
        "abstract_1",
        Kind::Mottled(1024, [0x383028, 0xb0a898], [8, 8]),
    ),
    (
        "9",
        "4dX3Rn",
        "abstract_2",
        Kind::Mottled(512, [0x282830, 0xc0b8b0], [6, 6]),
    ),
    (
        "10",
        "XsX3Rn",
        "organic_2",
        Kind::Mottled(1024, [0x482810, 0xd8a870], [6, 6]),
    ),
    ("14", "Xsf3Rn", "sprites", Kind::Sprites),
    ("15", "4sf3Rn", "grey_noise_small", Kind::Noise(64, false)),
    ("16", "XdXGzn", "rgba_noise_small", Kind::Noise(64, true)),
    ("17", "4dXGzn", "grey_noise", Kind::Noise(256, false)),
    (
        "22",
        "XsfGzn",
        "gallery",
        Kind::Cube(512, [0x504438, 0xd0d8e8]),
    ),
    (
        "23",
        "4sfGzn",
        "gallery_blurred",
        Kind::Cube(64, [0x504438, 0xd0d8e8]),
    ),
    (
        "24",
        "XdX3zn",
        "basilica",
        Kind::Cube(256, [0x382418, 0xc09860]),
    ),
    (
        "25",
        "4dX3zn",
        "basilica_blurred",
        Kind::Cube(64, [0x382418, 0xc09860]),
    ),
    (
        "26",
        "XsX3zn",
        "forest",
        Kind::Cube(256, [0x2c3820, 0xb8d0d8]),
    ),
    (
        "27",
        "4sX3zn",
        "forest_blurred",
        Kind::Cube(64, [0x2c3820, 0xb8d0d8]),
    ),
    ("28", "Xdf3zn", "bayer", Kind::Bayer),
    ("30", "Xsf3zn", "rgba_noise", Kind::Noise(256, true)),
    ("39", "4sfGRr", "grey_noise_3d", Kind::Volume(false)),
    ("40", "XdX3Rr", "rgba_noise_3d", Kind::Volume(true)),
    (
        "45",
        "4df3Rr",
        "organic_4",
        Kind::Mottled(1024, [0x302820, 0xc8b8a0], [24, 24]),
    ),
    (
        "46",
        "Xsf3Rr",
        "organic_3",
        Kind::Mottled(1024, [0x303038, 0xc0c0c0], [10, 10]),
    ),
    (
        "47",
        "4sf3Rr",
        "pebbles",
        Kind::Mottled(512, [0x101010, 0xd8d8d8], [16, 16]),
    ),
    (
        "48",
        "XdXGzr",
        "abstract_3",
        Kind::Mottled(1024, [0x403028, 0xc8b090], [16, 16]),
    ),
    ("49", "4dXGzr", "font", Kind::Font),
    ("14854", "XsBSR3", "blue_noise", Kind::BlueNoise),
];

pub(super) fn identify(channel: &Channel) -> (&'static str, Kind) {
    let stock = STOCK
        .iter()
        .find(|(api, site, ..)| [*api, *site].contains(&channel.id.as_str()))
        .map(|(.., name, kind)| (*name, *kind));
    match (channel.kind.as_str(), stock) {
        ("music", _) => ("music", Kind::Silence),
        ("musicstream", _) => ("music_stream", Kind::Silence),
        ("mic", _) => ("microphone", Kind::Silence),
        ("webcam", _) => ("camera", Kind::Grey),
        ("cubemap", Some(cube @ (_, Kind::Cube(..))))
        | ("volume", Some(cube @ (_, Kind::Volume(_)))) => cube,
        ("cubemap", _) => ("cubemap", Kind::Cube(256, [0x404040, 0xc8d0d8])),
        ("volume", _) => ("volume", Kind::Volume(true)),
        ("texture", Some(flat)) if !matches!(flat.1, Kind::Cube(..) | Kind::Volume(_)) => flat,
        ("texture", _) => ("picture", Kind::Mottled(512, [0x303030, 0xc8c8c8], [8, 8])),
        _ => ("video", Kind::Grey),
    }
}

/// From 0 up to 1.
fn random(x: u32, y: u32, stream: u32) -> f32 {
    let mixed = [0x7feb_352d_u32, 0x846c_a68b].iter().fold(
        x.wrapping_mul(0x9e37_79b1)
            ^ y.wrapping_mul(0x85eb_ca77)
            ^ stream.wrapping_mul(0xc2b2_ae3d),
        |bits, factor| (bits ^ bits >> 16).wrapping_mul(*factor),
    );
    ((mixed ^ mixed >> 16) >> 8) as f32 / 16_777_216.0
}

/// Layered value noise that tiles over 0 to 1, from about 0 to 1.
fn mottle(at: Vec2, cells: [u32; 2], octaves: u32, stream: u32) -> f32 {
    let layer = |octave: u32| {
        let [across, down] = cells.map(|count| count << octave);
        let point = at * Vec2::new(across as f32, down as f32);
        let (cell, ease) = (
            point.as_uvec2(),
            point.fract().map(|f| f * f * (3.0 - 2.0 * f)),
        );
        let corner = |dx: u32, dy: u32| {
            random(
                (cell.x + dx) % across,
                (cell.y + dy) % down,
                stream + octave,
            )
        };
        let row = |dy: u32| corner(0, dy) + (corner(1, dy) - corner(0, dy)) * ease.x;
        (row(0) + (row(1) - row(0)) * ease.y - 0.5) * 0.65_f32.powi(octave as i32)
    };
    0.5 + 0.8 * (0..octaves).map(layer).sum::<f32>()
}

fn blend(palette: Palette, share: f32) -> [f32; 4] {
    let [dark, light] =
        palette.map(|hex| Vec3::from([16, 8, 0].map(|shift| (hex >> shift & 255) as f32 / 255.0)));
    dark.lerp(light, share).extend(1.0).to_array()
}

pub(super) fn picture(width: u32, height: u32, texel: impl Fn(u32, u32) -> [f32; 4]) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        Rgba(texel(x, y).map(|channel| (channel * 256.0) as u8))
    })
}

pub(super) fn draw(kind: Kind) -> RgbaImage {
    let grey = |level: f32| [level, level, level, 1.0];
    match kind {
        Kind::Mottled(side, palette, cells) => picture(side, side, |x, y| {
            blend(
                palette,
                mottle(
                    Vec2::new(x as f32, y as f32) / side as f32,
                    cells,
                    6,
                    palette[0],
                ),
            )
        }),
        Kind::Noise(side, false) => picture(side, side, |x, y| grey(random(x, y, 1))),
        // Green and alpha repeat red and blue from (37, 17) away, which shaders use for 3D noise in one lookup.
        Kind::Noise(side, true) => picture(side, side, |x, y| {
            let (far_x, far_y) = ((x + side - 37) % side, (y + side - 17) % side);
            [
                random(x, y, 1),
                random(far_x, far_y, 1),
                random(x, y, 2),
                random(far_x, far_y, 2),
            ]
        }),
        Kind::BlueNoise => {
            let table =
                image::load_from_memory(builtin::read("assets/blue_noise.png").unwrap_or_default())
                    .unwrap_or_default()
                    .into_luma8();
            let level = |x: u32, y: u32| {
                table
                    .get_pixel_checked(x % 32, y % 32)
                    .map_or(0.5, |level| f32::from(level[0]) / 256.0)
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
        Kind::Bayer => picture(8, 8, |x, y| {
            grey(
                (0..3)
                    .map(|bit| {
                        ((((x ^ y) >> bit & 1) * 2 + (y >> bit & 1)) << (4 - 2 * bit)) as f32
                    })
                    .sum::<f32>()
                    / 64.0,
            )
        }),
        Kind::Font => super::font::draw(),
        Kind::Stars => picture(512, 512, |x, y| {
            grey(0.03 + random(x, y, 3).powi(300) + 0.1 * random(x, y, 4).powi(8))
        }),
        Kind::Sprites => picture(256, 32, |x, y| {
            let from_centre = Vec2::new(
                (x % 40) as f32 - 20.0,
                y as f32 - 16.0 - (x / 40 % 2) as f32,
            );
            [
                1.0,
                0.6,
                0.8,
                f32::from(x < 240 && from_centre.length() < 11.0),
            ]
        }),
        Kind::Cube(side, palette) => picture(4 * side, 2 * side, |x, y| {
            let at = Vec2::new(x as f32 / 4.0, y as f32 / 2.0) / side as f32;
            // Detail fades towards the poles, where a panorama pinches.
            let detail =
                (mottle(at, [10, 4], if side > 64 { 5 } else { 1 }, 5) - 0.5) * (at.y * PI).sin();
            blend(
                palette,
                (0.5 + 1.2 * (0.5 - at.y) + detail + 0.1 * (at.x * TAU).cos() * (at.y * PI).sin())
                    .clamp(0.0, 1.2),
            )
        }),
        Kind::Volume(has_color) => picture(32, 32 * 32, |x, y| {
            if has_color {
                [1, 2, 3, 4].map(|stream| random(x, y, stream))
            } else {
                grey(random(x, y, 1))
            }
        }),
        // The waveform, at rest in the middle, lies above the spectrum.
        Kind::Silence => picture(512, 2, |_, y| grey(if y == 0 { 0.5 } else { 0.0 })),
        Kind::Grey => picture(640, 360, |_, _| grey(0.5)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rgba_noise_repeats_red_in_green_and_blue_in_alpha() {
        let noise = draw(Kind::Noise(256, true));
        for (x, y, texel) in noise.enumerate_pixels() {
            let far = noise.get_pixel((x + 256 - 37) % 256, (y + 256 - 17) % 256);
            assert_eq!([texel[1], texel[3]], [far[0], far[2]]);
        }
        assert!(
            (noise.iter().map(|&level| f64::from(level)).sum::<f64>() / noise.len() as f64 - 127.5)
                .abs()
                < 1.0
        );
    }

    #[test]
    fn the_bayer_matrix_has_every_level_once() {
        let mut levels: Vec<u8> = draw(Kind::Bayer)
            .pixels()
            .map(|texel| texel[0] / 4)
            .collect();
        assert_eq!(levels[..4], [0, 32, 8, 40]);
        levels.sort_unstable();
        assert!(levels.into_iter().eq(0..64));
    }
}
