//! A looping GIF, written frame by frame.

use std::fs::File;
use std::path::Path;

use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame, RgbaImage};

use super::sink::Sink;
use super::still::bytes;
use crate::files::{Diagnostic, Replacement};
use crate::gpu::Texels;

/// Browsers play anything faster at 10 frames a second.
const MAX_FPS: f64 = 50.0;
/// From 1, the best palette, to 30, the quickest.
const PALETTE_SPEED: i32 = 10;

pub(super) struct Gif {
    encoder: GifEncoder<File>,
    file: Replacement,
    fps: f64,
    written: u32,
}

impl Gif {
    pub fn create(path: &Path, fps: f64) -> Result<Gif, Diagnostic> {
        let file = Replacement::begin(path)?;
        let mut encoder = GifEncoder::new_with_speed(file.handle()?, PALETTE_SPEED);
        encoder
            .set_repeat(Repeat::Infinite)
            .map_err(|error| file.failure(error))?;
        Ok(Gif {
            encoder,
            file,
            fps: fps.min(MAX_FPS),
            written: 0,
        })
    }
}

impl Sink for Gif {
    fn write(&mut self, _: u32, frame: &Texels) -> Result<(), Diagnostic> {
        // Delays are whole hundredths; rounding each frame's end keeps the clip's length.
        let hundredths = |frames: u32| (f64::from(frames) * 100.0 / self.fps).round() as u32;
        let delay = Delay::from_numer_denom_ms(
            10 * (hundredths(self.written + 1) - hundredths(self.written)),
            1,
        );
        self.written += 1;
        let picture =
            RgbaImage::from_raw(frame.size[0], frame.size[1], bytes(frame, 4)).unwrap_or_default();
        self.encoder
            .encode_frame(Frame::from_parts(picture, 0, 0, delay))
            .map_err(|error| self.file.failure(error))
    }

    fn finish(self: Box<Self>) -> Result<(), Diagnostic> {
        // Dropping the encoder writes the GIF's last byte.
        drop(self.encoder);
        self.file.commit()
    }
}
