//! A still of each built-in preset, for the window's gallery and the docs.

use std::error::Error;
use std::fs::File;
use std::path::Path;

use glisten::Offscreen;
use image::codecs::jpeg::JpegEncoder;
use image::imageops::{FilterType, resize};
use image::{Rgb, RgbImage};

const DRAWN: [u32; 2] = [1280, 720];
const SAVED: [u32; 2] = [640, 360];
const QUALITY: u8 = 88;

/// Each preset, its last frame's time, and how many frames half a second apart lead up to it.
const STILLS: [(&str, f64, u32); 6] = [
    ("ocean", 7.0, 1),
    ("gerstner", 0.0, 1),
    ("snow", 3.0, 1),
    ("lake", 3.0, 1),
    ("pool", 2.5, 6),
    ("particles", 0.0, 1),
];

pub fn write(assets: &Path) -> Result<(), Box<dyn Error>> {
    std::fs::create_dir_all(assets.join("gallery"))?;
    for (name, time, frames) in STILLS {
        let mut scene = Offscreen::open(name, DRAWN, &[])?;
        (0..frames)
            .rev()
            .try_for_each(|back| scene.draw(time - 0.5 * f64::from(back), 0.5))?;
        let texels = scene.picture()?;
        let picture = RgbImage::from_fn(DRAWN[0], DRAWN[1], |x, y| {
            Rgb([0, 1, 2].map(|channel| (texels.at(x, y)[channel] * 255.0 + 0.5) as u8))
        });
        let file = File::create(assets.join(format!("gallery/{name}.jpg")))?;
        JpegEncoder::new_with_quality(file, QUALITY).encode_image(&resize(
            &picture,
            SAVED[0],
            SAVED[1],
            FilterType::Lanczos3,
        ))?;
    }
    Ok(())
}
