//! MP4 and WebM, through the user's ffmpeg.

use std::path::Path;

use super::ffmpeg::Ffmpeg;
use super::sink::{RGB, Sink, to_8_bits};
use crate::files::{Diagnostic, Replacement};
use crate::gpu::Texels;
use crate::preset::Size;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Container {
    Mp4,
    WebM,
}

impl Container {
    /// ffmpeg's name for it.
    pub(super) fn encoder(self) -> &'static str {
        match self {
            Container::Mp4 => "libx264",
            Container::WebM => "libvpx-vp9",
        }
    }
}

pub(super) struct Video {
    ffmpeg: Ffmpeg,
    file: Replacement,
}

impl Video {
    pub fn start(
        path: &Path,
        container: Container,
        size: Size,
        fps: f64,
    ) -> Result<Video, Diagnostic> {
        let file = Replacement::begin(path)?;
        let ffmpeg = Ffmpeg::start(&arguments(container, size, fps), &file)?;
        Ok(Video { ffmpeg, file })
    }
}

impl Sink for Video {
    fn write(&mut self, _: u32, frame: &Texels) -> Result<(), Diagnostic> {
        self.ffmpeg.send(&to_8_bits(frame, RGB), &self.file)
    }

    fn finish(mut self: Box<Self>) -> Result<(), Diagnostic> {
        self.ffmpeg.wait(&self.file)?;
        self.file.commit()
    }
}

fn arguments(container: Container, size: Size, fps: f64) -> String {
    let [width, height] = size;
    let input = format!(
        "-f rawvideo -pixel_format rgb24 -video_size {width}x{height} -framerate {fps} -i pipe:0"
    );

    // Without `full_chroma_inp`, the last column of an odd width takes colour from the next row.
    let to_yuv = "scale=out_color_matrix=bt709:out_range=tv:\
                  flags=accurate_rnd+full_chroma_int+full_chroma_inp,format=yuv420p";
    let filters = match container {
        Container::Mp4 => format!("{},{to_yuv}", pad_to_even(size)),
        Container::WebM => to_yuv.to_owned(),
    };

    // The values are what an sRGB screen shows, so the clip is tagged as sRGB. ffmpeg 7.1 takes the
    // tags from the frames, and older ones from the options.
    let frame_tags =
        "setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv";
    let tags = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";

    let encoder = container.encoder();
    let options = match container {
        Container::Mp4 => "-crf 16 -movflags +faststart -f mp4",
        Container::WebM => "-crf 20 -b:v 0 -row-mt 1 -cpu-used 3 -f webm",
    };
    format!("{input} -vf {filters},{frame_tags} {tags} -c:v {encoder} {options}")
}

/// H.264 in 4:2:0 needs even sides, so an odd one repeats its last pixel.
fn pad_to_even([width, height]: Size) -> String {
    let right = width % 2;
    let bottom = height % 2;
    format!(
        "pad={}:{},fillborders=right={right}:mode=smear,fillborders=bottom={bottom}:mode=smear",
        width + right,
        height + bottom,
    )
}
