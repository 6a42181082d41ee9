//! PNG, JPEG and Radiance HDR files into RGBA texels.

use std::error::Error;
use std::io::Cursor;

use glam::Vec4;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageReader};

use crate::preset::{MAX_SIDE, Size};

const MAX_TEXELS: u64 = 8192 * 8192;

/// RGBA, row after row from the top, and face after face.
#[derive(Debug)]
pub(crate) enum Pixels {
    Bytes(Vec<u8>),
    /// For more than eight bits a channel.
    Floats(Vec<f32>),
}

impl Pixels {
    pub(super) fn push(&mut self, texel: Vec4) {
        let channels = texel.to_array();
        match self {
            Pixels::Bytes(bytes) => bytes.extend(channels.map(|c| (c * 255.0).round() as u8)),
            Pixels::Floats(floats) => floats.extend(channels),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Image {
    pub id: u64,
    pub size: Size,
    pub cube: bool,
    pub pixels: Pixels,
}

impl Image {
    pub(crate) fn new(size: Size, cube: bool, pixels: Pixels) -> Image {
        Image {
            id: super::next_id(),
            size,
            cube,
            pixels,
        }
    }

    /// Goes by the content, so a file with the wrong extension still opens.
    pub fn decode(bytes: &[u8], flip: bool) -> Result<Image, String> {
        let mut picture = decode_upright(bytes).map_err(|error| error.to_string())?;
        if flip {
            picture.apply_orientation(Orientation::FlipVertical);
        }

        let size = [picture.width(), picture.height()];
        let color = picture.color();
        let has_eight_bits = color.bytes_per_pixel() == color.channel_count();
        let pixels = if has_eight_bits {
            Pixels::Bytes(picture.into_rgba8().into_raw())
        } else {
            Pixels::Floats(picture.into_rgba32f().into_raw())
        };
        Ok(Image::new(size, false, pixels))
    }

    pub(super) fn texel(&self, x: u32, y: u32) -> Vec4 {
        let width = self.size[0] as usize;
        let start = (y as usize * width + x as usize) * 4;
        match &self.pixels {
            Pixels::Bytes(bytes) => {
                let channels = std::array::from_fn(|channel| f32::from(bytes[start + channel]));
                Vec4::from_array(channels) / 255.0
            }
            Pixels::Floats(floats) => Vec4::from_slice(&floats[start..]),
        }
    }
}

fn decode_upright(bytes: &[u8]) -> Result<DynamicImage, Box<dyn Error>> {
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    // `check_size` sets the limit, before any texel is decoded.
    reader.no_limits();
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;

    // Cameras store a photo unturned, with a tag that says how to turn it.
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    Ok(picture)
}

fn check_size(width: u32, height: u32) -> Result<(), String> {
    let texels = u64::from(width) * u64::from(height);
    if texels == 0 || texels > MAX_TEXELS || width.max(height) > MAX_SIDE {
        return Err(format!(
            "{width}×{height} is outside the limit of {MAX_SIDE} texels a side and 8192×8192 in all"
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn png(width: u32, height: u32) -> Vec<u8> {
        let mut bytes = Cursor::new(Vec::new());
        let picture = image::GrayImage::new(width, height);
        picture
            .write_to(&mut bytes, image::ImageFormat::Png)
            .unwrap();
        bytes.into_inner()
    }

    #[test]
    fn the_limits_of_a_picture_are_exact() {
        assert!(Image::decode(&png(16_384, 1), false).is_ok());
        let too_tall = Image::decode(&png(1, 16_385), false).unwrap_err();
        assert!(too_tall.contains("limit of 16384 texels a side"));

        assert!(check_size(8192, 8192).is_ok());
        assert!(check_size(16_384, 4096).is_ok());
        assert!(check_size(8192, 8193).unwrap_err().contains("8192×8192"));
    }
}
