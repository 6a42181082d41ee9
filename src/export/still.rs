//! One picture as PNG, JPEG or OpenEXR. Values go in as written, with no sRGB conversion.

use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::{ExtendedColorType, ImageFormat, ImageResult};

use super::Output;
use super::sink::{RGB, RGBA, Sink, to_8_bits, to_16_bits};
use crate::files::{Diagnostic, WatchedFile, write_atomically_with};
use crate::gpu::Texels;
use crate::project::PRESET_CHUNK;

const JPEG_QUALITY: u8 = 95;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StillFormat {
    Png,
    Jpeg,
    Exr,
}

/// Writes each frame to a file of its own.
pub(super) struct Stills {
    output: Output,
    format: StillFormat,
}

impl Stills {
    pub fn new(output: Output, format: StillFormat) -> Stills {
        Stills { output, format }
    }

    fn encode(&self, file: &mut WatchedFile, frame: &Texels) -> io::Result<()> {
        let mut out = BufWriter::new(file);
        match self.format {
            StillFormat::Png => {
                write_png(&mut out, &self.output, frame).map_err(io::Error::other)?
            }
            StillFormat::Jpeg => write_jpeg(&mut out, frame).map_err(io::Error::other)?,
            StillFormat::Exr => write_exr(&mut out, frame).map_err(io::Error::other)?,
        }
        out.flush()
    }
}

impl Sink for Stills {
    fn write(&mut self, number: u32, frame: &Texels) -> Result<(), Diagnostic> {
        let path = self.output.path_of_frame(number);
        write_atomically_with(&path, |file| self.encode(file, frame))
    }

    fn finish(self: Box<Self>) -> Result<(), Diagnostic> {
        Ok(())
    }
}

/// An opaque PNG of eight bits a channel.
pub(crate) fn png_bytes(frame: &Texels) -> Result<Vec<u8>, Diagnostic> {
    let plain = Output::png(Path::new(""));
    let mut png = Vec::new();
    write_png(&mut png, &plain, frame).map_err(|error| Diagnostic::new(error.to_string()))?;
    Ok(png)
}

fn write_png(out: impl Write, output: &Output, frame: &Texels) -> Result<(), png::EncodingError> {
    let [width, height] = frame.size;
    let mut encoder = png::Encoder::new(out, width, height);

    let channels = if output.alpha {
        encoder.set_color(png::ColorType::Rgba);
        RGBA
    } else {
        encoder.set_color(png::ColorType::Rgb);
        RGB
    };
    let data = if output.sixteen_bits {
        encoder.set_depth(png::BitDepth::Sixteen);
        to_16_bits(frame, channels)
    } else {
        encoder.set_depth(png::BitDepth::Eight);
        to_8_bits(frame, channels)
    };

    let mut writer = encoder.write_header()?;
    writer.write_image_data(&data)?;
    if let Some(preset) = &output.preset {
        writer.write_chunk(png::chunk::ChunkType(PRESET_CHUNK), preset)?;
    }
    writer.finish()
}

fn write_jpeg(out: impl Write, frame: &Texels) -> ImageResult<()> {
    let [width, height] = frame.size;
    let data = to_8_bits(frame, RGB);
    let mut encoder = JpegEncoder::new_with_quality(out, JPEG_QUALITY);
    encoder.encode(&data, width, height, ExtendedColorType::Rgb8)
}

fn write_exr(out: &mut (impl Write + Seek), frame: &Texels) -> ImageResult<()> {
    let [width, height] = frame.size;
    image::write_buffer_with_format(
        out,
        bytemuck::cast_slice(&frame.data),
        width,
        height,
        ExtendedColorType::Rgba32F,
        ImageFormat::OpenExr,
    )
}
