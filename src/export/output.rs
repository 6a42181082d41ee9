//! What an output's name asks for.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::gif::{self, Gif};
use super::numbering::{has_number_field, seems_numbered, with_number};
use super::sink::Sink;
use super::still::{StillFormat, Stills};
use super::video::{Container, Video};
use crate::files::{Diagnostic, FilePath};
use crate::gpu::Texels;
use crate::live::say;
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

    /// Where the file will differ from what its name or its rate seems to ask for.
    fn warnings(&self, fps: f64) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if self.file_type == FileType::Gif
            && let Some(slowdown) = gif::slowdown(fps)
        {
            warnings.push(slowdown);
        }
        if self.kind != OutputKind::Sequence && seems_numbered(&self.path) {
            let path = FilePath::disk(&self.path);
            let message = format!("this writes one file, called {path}");
            let help = "for numbered frames, put %04d in the name of a .png, .jpg or .exr file";
            warnings.push(Diagnostic::new(message).help(help).warning());
        }
        warnings
    }

    /// Warns on the terminal before the first frame, while there is time to stop.
    pub(super) fn open(&self, size: Size, fps: f64) -> Result<Box<dyn Sink>, Diagnostic> {
        for warning in self.warnings(fps) {
            say(&warning.to_string());
        }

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
            ("f%4d.png", "f0007.png"),
            ("f%10d.png", "f0000000007.png"),
            ("my%20dog.png", "my%20dog.png"),
            ("%d.exr", "7.exr"),
            ("a_###.jpg", "a_007.jpg"),
            ("100% done #1.png", "100% done #1.png"),
        ] {
            let output = Output::new(Path::new(name)).unwrap();
            assert_eq!(output.path_of_frame(7), Path::new(seventh));
        }
    }

    #[test]
    fn a_name_that_only_seems_numbered_gets_a_hint() {
        let warnings = |name: &str| Output::new(Path::new(name)).unwrap().warnings(30.0);
        for name in ["f%04i.png", "f%-4d.png", "%04d/f.png", "f%04d.mp4"] {
            let help = warnings(name).remove(0).help.unwrap();
            assert!(help.contains("%04d"), "{name}");
        }
        for name in ["f%4d.png", "my%20dog.png", "100% done.png", "a.gif"] {
            assert_eq!(warnings(name), [], "{name}");
        }
    }
}
