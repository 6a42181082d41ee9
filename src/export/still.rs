//! One picture as PNG, JPEG or OpenEXR. Values go in as written, with no sRGB conversion.

use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;

use super::Output;
use crate::files::{Diagnostic, write_atomically_with};
use crate::gpu::Texels;
use crate::project::PRESET_CHUNK;

const JPEG_QUALITY: u8 = 95;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StillFormat {
    Png,
    Jpeg,
    Exr,
}

/// The first `channels` of each texel, clamped to bytes. NaN becomes 0.
pub(super) fn bytes(frame: &Texels, channels: usize) -> Vec<u8> {
    frame
        .data
        .iter()
        .flat_map(|texel| &texel[..channels])
        .map(|value| (value * 255.0 + 0.5) as u8)
        .collect()
}

pub(super) fn write(
    path: &Path,
    format: StillFormat,
    output: &Output,
    frame: &Texels,
) -> Result<(), Diagnostic> {
    let [width, height] = frame.size;
    write_atomically_with(path, |file| {
        let mut out = BufWriter::new(file);
        match format {
            StillFormat::Png => write_png(&mut out, output, frame).map_err(io::Error::other)?,
            StillFormat::Exr => write_exr(&mut out, frame).map_err(io::Error::other)?,
            StillFormat::Jpeg => {
                let mut encoder = JpegEncoder::new_with_quality(&mut out, JPEG_QUALITY);
                encoder
                    .encode(&bytes(frame, 3), width, height, ExtendedColorType::Rgb8)
                    .map_err(io::Error::other)?;
            }
        }
        out.flush()
    })
}

pub(crate) fn png_bytes(frame: &Texels) -> Result<Vec<u8>, Diagnostic> {
    let mut png = Vec::new();
    write_png(&mut png, &Output::png(Path::new("")), frame)
        .map_err(|error| Diagnostic::new(error.to_string()))?;
    Ok(png)
}

fn write_exr(out: &mut (impl Write + Seek), frame: &Texels) -> image::ImageResult<()> {
    let [width, height] = frame.size;
    image::write_buffer_with_format(
        out,
        bytemuck::cast_slice(&frame.data),
        width,
        height,
        ExtendedColorType::Rgba32F,
        image::ImageFormat::OpenExr,
    )
}

fn write_png(out: impl Write, output: &Output, frame: &Texels) -> Result<(), png::EncodingError> {
    let (color, channels) = if output.alpha {
        (png::ColorType::Rgba, 4)
    } else {
        (png::ColorType::Rgb, 3)
    };
    let mut encoder = png::Encoder::new(out, frame.size[0], frame.size[1]);
    encoder.set_color(color);
    encoder.set_depth(if output.sixteen_bits {
        png::BitDepth::Sixteen
    } else {
        png::BitDepth::Eight
    });
    let mut writer = encoder.write_header()?;
    let words = || {
        frame
            .data
            .iter()
            .flat_map(|texel| &texel[..channels])
            .flat_map(|value| ((value * 65_535.0 + 0.5) as u16).to_be_bytes())
            .collect()
    };
    writer.write_image_data(&if output.sixteen_bits {
        words()
    } else {
        bytes(frame, channels)
    })?;
    if let Some(preset) = &output.preset {
        writer.write_chunk(png::chunk::ChunkType(PRESET_CHUNK), preset)?;
    }
    writer.finish()
}
