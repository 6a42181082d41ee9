//! The picture that a page shows while it loads, and in a browser with no WebGPU.

use image::codecs::jpeg::JpegEncoder;
use image::{Rgb, RgbImage};

use crate::files::Diagnostic;
use crate::gpu::{Gpu, Texels};
use crate::plan::Plan;
use crate::project::Snapshot;
use crate::share::Preview;

const LONGER_SIDE: u32 = 960;
const QUALITIES: [u8; 6] = [88, 80, 72, 62, 50, 40];

pub(super) struct Still(RgbImage);

impl Still {
    pub fn draw(
        plan: Plan,
        gpu: Gpu,
        start: Option<Snapshot>,
        target: Option<&str>,
    ) -> Result<Still, Vec<Diagnostic>> {
        let [width, height] = plan.size();
        let preview = Preview {
            longer_side: LONGER_SIDE.min(width.max(height)),
            start,
            target,
        };
        Ok(Still(to_bytes(&preview.draw(plan, gpu)?)))
    }

    /// In the best quality that fits, or else the lowest.
    pub fn to_jpeg(&self, most_bytes: usize) -> Vec<u8> {
        let mut jpeg = Vec::new();
        for quality in QUALITIES {
            jpeg.clear();
            JpegEncoder::new_with_quality(&mut jpeg, quality)
                .encode_image(&self.0)
                .expect("a still is within JPEG's limits");
            if jpeg.len() <= most_bytes {
                break;
            }
        }
        jpeg
    }
}

fn to_bytes(picture: &Texels) -> RgbImage {
    let [width, height] = picture.size;
    RgbImage::from_fn(width, height, |x, y| {
        let [red, green, blue, _] = picture.at(x, y);
        Rgb([red, green, blue].map(|value| (value * 255.0 + 0.5) as u8))
    })
}
