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
const SECONDS_PER_FRAME: f64 = 0.5;

struct Still {
    preset: &'static str,
    /// Of the frame that is kept.
    time: f64,
    /// How many frames are drawn, the kept one last.
    frames: u32,
}

const STILLS: [Still; 6] = [
    Still {
        preset: "ocean",
        time: 7.0,
        frames: 1,
    },
    Still {
        preset: "gerstner",
        time: 0.0,
        frames: 1,
    },
    Still {
        preset: "snow",
        time: 3.0,
        frames: 1,
    },
    Still {
        preset: "lake",
        time: 3.0,
        frames: 1,
    },
    Still {
        preset: "pool",
        time: 2.5,
        frames: 6,
    },
    Still {
        preset: "particles",
        time: 0.0,
        frames: 1,
    },
];

pub fn write(assets: &Path) -> Result<(), Box<dyn Error>> {
    let folder = assets.join("gallery");
    std::fs::create_dir_all(&folder)?;

    for still in &STILLS {
        let [width, height] = SAVED;
        let picture = resize(&draw(still)?, width, height, FilterType::Lanczos3);
        let file = File::create(folder.join(format!("{}.jpg", still.preset)))?;
        JpegEncoder::new_with_quality(file, QUALITY).encode_image(&picture)?;
    }
    Ok(())
}

fn draw(still: &Still) -> Result<RgbImage, glisten::Error> {
    let mut scene = Offscreen::open(still.preset, DRAWN, &[])?;
    for frames_left in (0..still.frames).rev() {
        let time = still.time - SECONDS_PER_FRAME * f64::from(frames_left);
        scene.draw(time, SECONDS_PER_FRAME)?;
    }

    let texels = scene.picture()?;
    let [width, height] = DRAWN;
    Ok(RgbImage::from_fn(width, height, |x, y| {
        let [red, green, blue, _] = texels.at(x, y);
        Rgb([red, green, blue].map(|value| (value * 255.0 + 0.5) as u8))
    }))
}
