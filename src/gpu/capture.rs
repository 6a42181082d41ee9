//! Reads any image back as RGBA floats.

use std::ops::Range;

use super::download::Download;
use super::{BlitOptions, Gpu, GpuImage, Painter};
use crate::files::Diagnostic;
use crate::preset::{Format, Size};

const TEXEL_BYTES: u32 = 16;
/// Keeps each buffer well under wgpu's default limit of 256 MiB.
const STRIP_BYTES: u32 = 64 << 20;

/// A picture in memory, row after row from the top.
#[derive(Clone, Debug, PartialEq)]
pub struct Texels {
    /// Width and height.
    pub size: [u32; 2],
    /// Red, green, blue and alpha, exactly as the shader wrote them.
    pub data: Vec<[f32; 4]>,
}

impl Texels {
    /// The texel at a column and a row. Panics outside the picture.
    pub fn at(&self, x: u32, y: u32) -> [f32; 4] {
        assert!(x < self.size[0], "column {x} is outside the picture");
        self.data[y as usize * self.size[0] as usize + x as usize]
    }
}

/// Some rows of the picture, with a buffer of their own.
struct Strip {
    rows: Range<u32>,
    download: Download,
}

pub(crate) struct Capture {
    copy: GpuImage,
    painter: Painter,
    strips: Vec<Strip>,
    arrived: Vec<[f32; 4]>,
    submission: Option<wgpu::SubmissionIndex>,
}

impl Capture {
    pub fn new(gpu: &Gpu, size: Size) -> Capture {
        let [_, height] = size;
        let rows_per_strip = STRIP_BYTES / row_bytes(size);
        let mut strips = Vec::new();
        for first in (0..height).step_by(rows_per_strip as usize) {
            let rows = first..height.min(first + rows_per_strip);
            let bytes = u64::from(row_bytes(size)) * rows.len() as u64;
            strips.push(Strip {
                rows,
                download: Download::new(gpu, "capture: download", bytes),
            });
        }
        Capture {
            copy: GpuImage::flat(gpu, "capture", size, Format::Rgba32Float),
            painter: Painter::new(gpu),
            strips,
            arrived: Vec::new(),
            submission: None,
        }
    }

    /// Reads an image at its own size, and waits for it.
    pub fn now(gpu: &Gpu, image: &GpuImage, options: BlitOptions) -> Result<Texels, Diagnostic> {
        let mut capture = Capture::new(gpu, image.shown_size());
        capture.start(gpu, image, options, false);
        capture.wait(gpu)
    }

    pub fn size(&self) -> Size {
        self.copy.spec.size
    }

    pub fn is_busy(&self) -> bool {
        self.strips.iter().any(|strip| strip.download.is_busy())
    }

    /// Resamples `image` to this capture's size. Must not be called while busy.
    pub fn start(&mut self, gpu: &Gpu, image: &GpuImage, options: BlitOptions, smooth: bool) {
        let size = self.size();
        let mut encoder = gpu.encoder("capture");
        self.painter
            .fill(gpu, &mut encoder, &self.copy, image, options, smooth);

        for Strip { rows, download } in &mut self.strips {
            let from = wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d {
                    x: 0,
                    y: rows.start,
                    z: 0,
                },
                ..self.copy.texture.as_image_copy()
            };
            let to = wgpu::TexelCopyBufferInfo {
                buffer: &download.buffer,
                layout: wgpu::TexelCopyBufferLayout {
                    offset: 0,
                    bytes_per_row: Some(row_bytes(size)),
                    rows_per_image: None,
                },
            };
            let extent = wgpu::Extent3d {
                width: size[0],
                height: rows.len() as u32,
                depth_or_array_layers: 1,
            };
            encoder.copy_texture_to_buffer(from, to, extent);
            download.request(&encoder);
        }
        self.arrived.clear();
        self.submission = Some(gpu.queue.submit([encoder.finish()]));
    }

    /// The picture, if it has arrived.
    pub fn take(&mut self) -> Option<Texels> {
        let size = self.size();
        for strip in &mut self.strips {
            if strip.download.is_busy() {
                strip
                    .download
                    .take(|bytes| append_rows(&mut self.arrived, bytes, size))?;
            }
        }
        if self.arrived.len() != size[0] as usize * size[1] as usize {
            return None;
        }
        Some(Texels {
            size,
            data: std::mem::take(&mut self.arrived),
        })
    }

    /// Waits for this capture alone; frames submitted after it go on.
    pub fn wait(&mut self, gpu: &Gpu) -> Result<Texels, Diagnostic> {
        let submission_index = self.submission.take();
        gpu.poll_with(wgpu::PollType::Wait {
            submission_index,
            timeout: None,
        });
        if let Some(texels) = self.take() {
            return Ok(texels);
        }
        Err(gpu.take_error().unwrap_or_else(|| {
            Diagnostic::new("the GPU did not give the picture back").help("try a smaller size")
        }))
    }
}

/// With the padding that a copy needs.
fn row_bytes([width, _]: Size) -> u32 {
    (width * TEXEL_BYTES).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

fn append_rows(texels: &mut Vec<[f32; 4]>, bytes: &[u8], size: Size) {
    let unpadded = (size[0] * TEXEL_BYTES) as usize;
    for row in bytes.chunks(row_bytes(size) as usize) {
        texels.extend_from_slice(bytemuck::cast_slice(&row[..unpadded]));
    }
}
