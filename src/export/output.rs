//! What an output's name asks for.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::gif::Gif;
use super::numbering::{has_number_field, with_number};
use super::sink::Sink;
use super::still::{StillFormat, Stills};
use super::video::{Container, Video};
use crate::files::Diagnostic;
use crate::gpu::Texels;
use crate::preset::Size;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum OutputKind {
    /// One image, of the last frame.
    Still,
    Sequence,
    Clip,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FileType {
    Image(StillFormat),
    Gif,
    Video(Container),
}

impl FileType {
    fn of(path: &Path) -> Option<FileType> {
        let extension = path.extension()?.to_string_lossy().to_lowercase();
        match extension.as_str() {
            "png" => Some(FileType::Image(StillFormat::Png)),
            "jpg" | "jpeg" => Some(FileType::Image(StillFormat::Jpeg)),
            "exr" => Some(FileType::Image(StillFormat::Exr)),
            "gif" => Some(FileType::Gif),
            "mp4" => Some(FileType::Video(Container::Mp4)),
            "webm" => Some(FileType::Video(Container::WebM)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub path: PathBuf,
    pub kind: OutputKind,
    pub file_type: FileType,
    pub sixteen_bits: bool,
    /// Keeps the shader's alpha, where the window and a plain export are opaque.
    pub alpha: bool,
    /// A bundle to store inside a PNG.
    pub preset: Option<Arc<[u8]>>,
}

impl Output {
    pub fn new(path: &Path) -> Result<Output, String> {
        let Some(file_type) = FileType::of(path) else {
            return Err("end the name in .png, .jpg, .exr, .gif, .mp4 or .webm".into());
        };
        let kind = match file_type {
            FileType::Image(_) if has_number_field(path) => OutputKind::Sequence,
            FileType::Image(_) => OutputKind::Still,
            FileType::Gif | FileType::Video(_) => OutputKind::Clip,
        };
        Ok(Output {
            kind,
            file_type,
            ..Output::png(path)
        })
    }

    /// One PNG, whatever the name looks like.
    pub fn png(path: &Path) -> Output {
        Output {
            path: path.to_owned(),
            kind: OutputKind::Still,
            file_type: FileType::Image(StillFormat::Png),
            sixteen_bits: false,
            alpha: false,
            preset: None,
        }
    }

    pub fn is_png(&self) -> bool {
        self.file_type == FileType::Image(StillFormat::Png)
    }

    pub fn can_keep_alpha(&self) -> bool {
        self.is_png() || self.file_type == FileType::Image(StillFormat::Exr)
    }

    pub(super) fn open(&self, size: Size, fps: f64) -> Result<Box<dyn Sink>, Diagnostic> {
        Ok(match self.file_type {
            FileType::Image(format) => Box::new(Stills::new(self.clone(), format)),
            FileType::Gif => Box::new(Gif::create(&self.path, fps)?),
            FileType::Video(container) => Box::new(Video::start(&self.path, container, size, fps)?),
        })
    }

    /// Writes one picture that is already in memory.
    pub fn save(&self, frame: &Texels) -> Result<(), Diagnostic> {
        let mut sink = self.open(frame.size, 1.0)?;
        sink.write(0, frame)?;
        sink.finish()
    }

    pub(super) fn path_of_frame(&self, number: u32) -> PathBuf {
        match self.kind {
            OutputKind::Sequence => with_number(&self.path, number),
            OutputKind::Still | OutputKind::Clip => self.path.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_number_field_makes_a_sequence() {
        for (name, seventh) in [
            ("f%04d.png", "f0007.png"),
            ("%d.exr", "7.exr"),
            ("a_###.jpg", "a_007.jpg"),
            ("100% done #1.png", "100% done #1.png"),
        ] {
            let output = Output::new(Path::new(name)).unwrap();
            assert_eq!(output.path_of_frame(7), Path::new(seventh));
        }
    }
}
