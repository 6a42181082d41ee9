//! MP4 and WebM, through the user's ffmpeg.

use std::ffi::OsString;
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::sink::Sink;
use super::still::bytes;
use crate::files::{Diagnostic, Replacement};
use crate::gpu::Texels;
use crate::preset::Size;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Container {
    Mp4,
    WebM,
}

/// Ends ffmpeg if the export does not finish.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub(super) struct Video {
    ffmpeg: Process,
    /// A file and not a pipe, which could fill up and block.
    log: File,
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
        let log = tempfile::tempfile().map_err(|error| file.failure(error))?;
        // The prefix keeps ffmpeg from reading any name as an option or a protocol.
        let mut destination = OsString::from("file:");
        destination.push(file.temporary_path());
        let program = std::env::var_os("GLISTEN_FFMPEG").unwrap_or_else(|| "ffmpeg".into());
        let ffmpeg = Command::new(&program)
            .args(arguments(container, size, fps).split(' '))
            .arg(destination)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(log.try_clone().map_err(|error| file.failure(error))?)
            .spawn()
            .map_err(|error| {
                Diagnostic::new(format!("video needs ffmpeg, and `{}` did not start: {error}", program.display()))
                    .help("install it (`sudo apt install ffmpeg`, `brew install ffmpeg`, `winget install ffmpeg`), or export a .gif or frame%04d.png")
            })?;
        Ok(Video {
            ffmpeg: Process(ffmpeg),
            log,
            file,
        })
    }

    fn wait(&mut self) -> Result<(), Diagnostic> {
        drop(self.ffmpeg.0.stdin.take());
        if self.ffmpeg.0.wait().is_ok_and(|status| status.success()) {
            return Ok(());
        }
        let mut said = String::new();
        self.log
            .rewind()
            .and_then(|()| self.log.read_to_string(&mut said))
            .ok();
        Err(Diagnostic::new(format!("ffmpeg failed: {}", said.trim()))
            .help("MP4 needs an ffmpeg with libx264, and WebM one with libvpx"))
    }
}

fn arguments(container: Container, [width, height]: Size, fps: f64) -> String {
    let (padding, codec) = match container {
        // H.264 in 4:2:0 needs even sides, so an odd one repeats its last pixel.
        Container::Mp4 => (
            format!(
                "pad={}:{},fillborders=right={}:mode=smear,fillborders=bottom={}:mode=smear,",
                width + width % 2,
                height + height % 2,
                width % 2,
                height % 2
            ),
            "-c:v libx264 -crf 16 -movflags +faststart -f mp4",
        ),
        Container::WebM => (
            String::new(),
            "-c:v libvpx-vp9 -crf 20 -b:v 0 -row-mt 1 -cpu-used 3 -f webm",
        ),
    };
    // Without `full_chroma_inp`, the last column of an odd width takes colour from the next row.
    // The values are what an sRGB screen shows, so the clip is tagged as sRGB.
    format!(
        "-hide_banner -loglevel error -y -f rawvideo -pixel_format rgb24 -video_size {width}x{height} -framerate {fps} -i pipe:0 \
         -vf {padding}scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int+full_chroma_inp,format=yuv420p \
         -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv {codec}"
    )
}

impl Sink for Video {
    fn write(&mut self, _: u32, frame: &Texels) -> Result<(), Diagnostic> {
        match self
            .ffmpeg
            .0
            .stdin
            .as_mut()
            .map(|pipe| pipe.write_all(&bytes(frame, 3)))
        {
            Some(Ok(())) => Ok(()),
            _ => self
                .wait()
                .and(Err(Diagnostic::new("ffmpeg stopped before the last frame"))),
        }
    }

    fn finish(mut self: Box<Self>) -> Result<(), Diagnostic> {
        self.wait()?;
        self.file.commit()
    }
}
