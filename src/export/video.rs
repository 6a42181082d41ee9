//! MP4 and WebM, through the user's ffmpeg.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::sink::{RGB, Sink, to_8_bits};
use crate::files::{Diagnostic, Replacement};
use crate::gpu::Texels;
use crate::preset::Size;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Container {
    Mp4,
    WebM,
}

/// A running ffmpeg, which is ended if the export does not finish.
struct Ffmpeg {
    process: Child,
    /// A file and not a pipe, which could fill up and block.
    log: File,
}

impl Ffmpeg {
    /// `arguments` are parted by spaces.
    fn start(arguments: &str, file: &Replacement) -> Result<Ffmpeg, Diagnostic> {
        let log = tempfile::tempfile().map_err(|error| file.failure(error))?;
        let stderr = log.try_clone().map_err(|error| file.failure(error))?;

        // The prefix keeps ffmpeg from reading any name as an option or a protocol.
        let mut destination = OsString::from("file:");
        destination.push(file.temporary_path());

        let program = std::env::var_os("GLISTEN_FFMPEG").unwrap_or_else(|| "ffmpeg".into());
        let process = Command::new(&program)
            .args(arguments.split(' '))
            .arg(destination)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(stderr)
            .spawn()
            .map_err(|error| not_started(&program, &error))?;
        Ok(Ffmpeg { process, log })
    }

    fn send(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        if let Some(pipe) = &mut self.process.stdin
            && pipe.write_all(bytes).is_ok()
        {
            return Ok(());
        }
        // If ffmpeg failed, its own words say more than a broken pipe does.
        self.wait()?;
        Err(Diagnostic::new("ffmpeg stopped before the last frame"))
    }

    fn wait(&mut self) -> Result<(), Diagnostic> {
        // Closing the pipe tells ffmpeg that there are no more frames.
        self.process.stdin = None;
        if self.process.wait().is_ok_and(|status| status.success()) {
            return Ok(());
        }

        let said = self.read_log().unwrap_or_default();
        Err(Diagnostic::new(format!("ffmpeg failed: {}", said.trim()))
            .help("MP4 needs an ffmpeg with libx264, and WebM one with libvpx"))
    }

    fn read_log(&mut self) -> io::Result<String> {
        self.log.rewind()?;
        io::read_to_string(&self.log)
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

fn not_started(program: &OsStr, error: &io::Error) -> Diagnostic {
    let program = program.display();
    let message = format!("video needs ffmpeg, and `{program}` did not start: {error}");
    let help = "install it (`sudo apt install ffmpeg`, `brew install ffmpeg`, `winget install ffmpeg`), \
                or export a .gif or frame%04d.png";
    Diagnostic::new(message).help(help)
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
        self.ffmpeg.send(&to_8_bits(frame, RGB))
    }

    fn finish(mut self: Box<Self>) -> Result<(), Diagnostic> {
        self.ffmpeg.wait()?;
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

    // The values are what an sRGB screen shows, so the clip is tagged as sRGB.
    let tags = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";
    let codec = match container {
        Container::Mp4 => "-c:v libx264 -crf 16 -movflags +faststart -f mp4",
        Container::WebM => "-c:v libvpx-vp9 -crf 20 -b:v 0 -row-mt 1 -cpu-used 3 -f webm",
    };
    format!("-hide_banner -loglevel error -y {input} -vf {filters} {tags} {codec}")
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
