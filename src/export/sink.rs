//! What an output's name asks for, and where its frames go.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::gif::Gif;
use super::still::{self, StillFormat};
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
pub(crate) enum Encoding {
    Image(StillFormat),
    Gif,
    Video(Container),
}

#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub path: PathBuf,
    pub kind: OutputKind,
    pub encoding: Encoding,
    pub sixteen_bits: bool,
    /// Keeps the shader's alpha, where the window and a plain export are opaque.
    pub alpha: bool,
    /// A bundle to store inside a PNG.
    pub preset: Option<Arc<[u8]>>,
}

pub(super) trait Sink: Send {
    fn write(&mut self, number: u32, frame: &Texels) -> Result<(), Diagnostic>;

    /// Until this is called, no clip has taken the place of an older file.
    fn finish(self: Box<Self>) -> Result<(), Diagnostic>;
}

impl Output {
    pub fn new(path: &Path) -> Result<Output, String> {
        let encoding = match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "png" => Encoding::Image(StillFormat::Png),
            "jpg" | "jpeg" => Encoding::Image(StillFormat::Jpeg),
            "exr" => Encoding::Image(StillFormat::Exr),
            "gif" => Encoding::Gif,
            "mp4" => Encoding::Video(Container::Mp4),
            "webm" => Encoding::Video(Container::WebM),
            _ => return Err("end the name in .png, .jpg, .exr, .gif, .mp4 or .webm".into()),
        };
        let kind = match (encoding, number_field(&file_name(path))) {
            (Encoding::Image(_), Some(_)) => OutputKind::Sequence,
            (Encoding::Image(_), None) => OutputKind::Still,
            _ => OutputKind::Clip,
        };
        Ok(Output {
            kind,
            encoding,
            ..Output::png(path)
        })
    }

    /// One PNG, whatever the name looks like.
    pub fn png(path: &Path) -> Output {
        let encoding = Encoding::Image(StillFormat::Png);
        Output {
            path: path.to_owned(),
            kind: OutputKind::Still,
            encoding,
            sixteen_bits: false,
            alpha: false,
            preset: None,
        }
    }

    pub fn is_png(&self) -> bool {
        self.encoding == Encoding::Image(StillFormat::Png)
    }

    pub fn can_keep_alpha(&self) -> bool {
        self.is_png() || self.encoding == Encoding::Image(StillFormat::Exr)
    }

    pub(super) fn open(&self, size: Size, fps: f64) -> Result<Box<dyn Sink>, Diagnostic> {
        Ok(match self.encoding {
            Encoding::Image(format) => Box::new(Images(self.clone(), format)),
            Encoding::Gif => Box::new(Gif::create(&self.path, fps)?),
            Encoding::Video(container) => Box::new(Video::start(&self.path, container, size, fps)?),
        })
    }

    /// Writes one picture that is already in memory.
    pub fn save(&self, frame: &Texels) -> Result<(), Diagnostic> {
        let mut sink = self.open(frame.size, 1.0)?;
        sink.write(0, frame)?;
        sink.finish()
    }

    fn path_of_frame(&self, number: u32) -> PathBuf {
        let mut name = file_name(&self.path);
        let Some((field, width)) =
            number_field(&name).filter(|_| self.kind == OutputKind::Sequence)
        else {
            return self.path.clone();
        };
        name.replace_range(field, &format!("{number:0width$}"));
        self.path.with_file_name(name)
    }
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Where `%04d`, `%d` or `####` stands in a name, and the number of digits.
fn number_field(name: &str) -> Option<(Range<usize>, usize)> {
    let printf = name.match_indices('%').find_map(|(at, _)| {
        let (digits, _) = name[at + 1..].split_once('d')?;
        let width = if digits.is_empty() {
            0
        } else {
            digits.strip_prefix('0')?.parse::<u8>().ok()?
        };
        Some((at..at + digits.len() + 2, usize::from(width)))
    });
    // One `#` is too common in ordinary names.
    printf.or_else(|| {
        let at = name.find("##")?;
        let width = name[at..].bytes().take_while(|&byte| byte == b'#').count();
        Some((at..at + width, width))
    })
}

struct Images(Output, StillFormat);

impl Sink for Images {
    fn write(&mut self, number: u32, frame: &Texels) -> Result<(), Diagnostic> {
        still::write(&self.0.path_of_frame(number), self.1, &self.0, frame)
    }

    fn finish(self: Box<Self>) -> Result<(), Diagnostic> {
        Ok(())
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
            assert_eq!(
                Output::new(Path::new(name)).unwrap().path_of_frame(7),
                Path::new(seventh)
            );
        }
    }
}
