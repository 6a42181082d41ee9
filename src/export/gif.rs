//! A looping GIF, written frame by frame.

use std::io;
use std::path::Path;

use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame, RgbaImage};

use super::sink::{RGBA, Sink, to_8_bits};
use crate::files::{Diagnostic, Replacement, WatchedFile};
use crate::gpu::Texels;

/// Browsers play anything faster at 10 frames a second.
const MAX_FPS: f64 = 50.0;
/// From 1, the best palette, to 30, the quickest.
const PALETTE_SPEED: i32 = 10;

/// A warning, if a GIF cannot play as fast as it is drawn.
pub(super) fn slowdown(fps: f64) -> Option<Diagnostic> {
    if fps <= MAX_FPS {
        return None;
    }
    let percent = (100.0 * MAX_FPS / fps).floor();
    let message = format!(
        "a GIF plays at most {MAX_FPS} frames a second, so at {fps} this one will play slower, \
         at {percent}% of its speed"
    );
    let help = format!("use --fps {MAX_FPS} or less, or export an .mp4 or a .webm");
    Some(Diagnostic::new(message).help(help).warning())
}

pub(super) struct Gif {
    encoder: GifEncoder<WatchedFile>,
    file: Replacement,
    fps: f64,
    written: u32,
}

impl Gif {
    pub fn create(path: &Path, fps: f64) -> Result<Gif, Diagnostic> {
        let file = Replacement::begin(path)?;
        let mut encoder = GifEncoder::new_with_speed(file.handle(), PALETTE_SPEED);
        encoder
            .set_repeat(Repeat::Infinite)
            .map_err(|error| file.failure(io::Error::other(error)))?;
        Ok(Gif {
            encoder,
            file,
            fps: fps.min(MAX_FPS),
            written: 0,
        })
    }

    /// Delays are whole hundredths; rounding each frame's end keeps the clip's length.
    fn next_delay(&self) -> Delay {
        let hundredths_after = |frames: u32| (f64::from(frames) * 100.0 / self.fps).round() as u32;
        let hundredths = hundredths_after(self.written + 1) - hundredths_after(self.written);
        Delay::from_numer_denom_ms(10 * hundredths, 1)
    }
}

impl Sink for Gif {
    fn write(&mut self, _: u32, frame: &Texels) -> Result<(), Diagnostic> {
        let [width, height] = frame.size;
        let data = to_8_bits(frame, RGBA);
        let picture = RgbaImage::from_raw(width, height, data).unwrap_or_default();
        let frame = Frame::from_parts(picture, 0, 0, self.next_delay());

        self.written += 1;
        self.encoder
            .encode_frame(frame)
            .map_err(|error| self.file.failure(io::Error::other(error)))
    }

    fn finish(self: Box<Self>) -> Result<(), Diagnostic> {
        // Dropping the encoder writes the GIF's last byte. If that fails, `commit` knows.
        drop(self.encoder);
        self.file.commit()
    }
}
