//! PNG, JPEG and Radiance HDR files into RGBA texels.

use std::io::Cursor;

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
        let mut reader = ImageReader::new(Cursor::new(bytes))
            .with_guessed_format()
            .map_err(|error| error.to_string())?;
        reader.no_limits();
        let mut decoder = reader.into_decoder().map_err(|error| error.to_string())?;
        let (width, height) = decoder.dimensions();
        if width.min(height) == 0
            || width.max(height) > MAX_SIDE
            || u64::from(width) * u64::from(height) > MAX_TEXELS
        {
            return Err(format!(
                "{width}×{height} is outside the limit of {MAX_SIDE} texels a side and 8192×8192 in all"
            ));
        }
        // Cameras store a photo unturned, with a tag that says how to turn it.
        let orientation = decoder.orientation().map_err(|error| error.to_string())?;
        let mut picture = DynamicImage::from_decoder(decoder).map_err(|error| error.to_string())?;
        picture.apply_orientation(orientation);
        if flip {
            picture.apply_orientation(image::metadata::Orientation::FlipVertical);
        }
        let size = [picture.width(), picture.height()];
        let pixels = match picture.color().bytes_per_pixel() == picture.color().channel_count() {
            true => Pixels::Bytes(picture.into_rgba8().into_raw()),
            false => Pixels::Floats(picture.into_rgba32f().into_raw()),
        };
        Ok(Image::new(size, false, pixels))
    }

    pub(super) fn texel(&self, x: u32, y: u32) -> glam::Vec4 {
        let at = (y as usize * self.size[0] as usize + x as usize) * 4;
        glam::Vec4::from_array(std::array::from_fn(|channel| match &self.pixels {
            Pixels::Bytes(bytes) => f32::from(bytes[at + channel]) / 255.0,
            Pixels::Floats(floats) => floats[at + channel],
        }))
    }
}
