//! The pictures that a Shadertoy's channels read: the real files where the user has them, else stand-ins.

use std::collections::BTreeMap;
use std::path::Path;

use image::RgbaImage;

use super::export::Channel;
use super::stand_ins::{self, Kind};
use crate::files::{Archive, Diagnostic, FilePath, Files};

pub(super) struct Media<'a> {
    folder: Option<&'a Path>,
    pub files: Archive,
    /// Each texture's name and RON fields.
    pub declarations: BTreeMap<String, String>,
    pub warnings: Vec<Diagnostic>,
    stood_in: Vec<&'static str>,
}

impl<'a> Media<'a> {
    pub fn new(folder: Option<&'a Path>) -> Media<'a> {
        Media {
            folder,
            files: Archive::default(),
            declarations: BTreeMap::new(),
            warnings: Vec::new(),
            stood_in: Vec::new(),
        }
    }

    /// The name of the texture for a channel.
    pub fn texture(&mut self, channel: &Channel) -> Result<String, Diagnostic> {
        let (stem, kind) = stand_ins::identify(channel);
        let is_flipped = !channel.is_upright
            && !matches!(kind, Kind::Cube(..) | Kind::Volume(_) | Kind::Silence);
        let name = format!(
            "{stem}{}{}",
            if is_flipped { "_flipped" } else { "" },
            if channel.is_srgb { "_linear" } else { "" }
        );
        if !self.declarations.contains_key(&name) {
            let files = match self.real_files(channel, stem, kind)? {
                Some(files) => files,
                None => vec![self.stand_in(channel, stem, kind)?],
            };
            let source = match (kind, &files[..]) {
                (Kind::Cube(..), [panorama]) => {
                    format!("file: {panorama:?}, cube: true, mipmaps: true")
                }
                (Kind::Cube(..), faces) => format!("faces: {faces:?}, mipmaps: true"),
                (Kind::Volume(_), _) => format!("file: {:?}, volume: true", files[0]),
                _ => format!("file: {:?}, mipmaps: true", files[0]),
            };
            let options = [
                (is_flipped, ", flip: true"),
                (channel.is_srgb, ", srgb: true"),
            ];
            self.declarations.insert(
                name.clone(),
                options
                    .iter()
                    .filter(|(on, _)| *on)
                    .fold(source, |fields, (_, option)| fields + option),
            );
        }
        Ok(name)
    }

    fn stand_in(
        &mut self,
        channel: &Channel,
        stem: &'static str,
        kind: Kind,
    ) -> Result<String, Diagnostic> {
        let path = format!("media/{stem}.png");
        if !self.files.0.contains_key(&path) {
            self.add_picture(&path, &stand_ins::draw(kind))?;
            match kind {
                Kind::Silence | Kind::Grey => {
                    let shows = if kind == Kind::Grey {
                        "a plain grey picture"
                    } else {
                        "silence"
                    };
                    self.warnings.push(
                        Diagnostic::new(format!("the {} input is not supported", channel.kind))
                            .help(format!("the shader gets {shows}"))
                            .warning(),
                    );
                }
                _ => self.stood_in.push(stem),
            }
        }
        Ok(path)
    }

    fn add_picture(&mut self, path: &str, picture: &RgbaImage) -> Result<(), Diagnostic> {
        let mut png = std::io::Cursor::new(Vec::new());
        picture
            .write_to(&mut png, image::ImageFormat::Png)
            .map_err(|error| Diagnostic::new(error.to_string()))?;
        self.files.0.insert(path.into(), png.into_inner().into());
        Ok(())
    }

    /// Only the last part of the site's path is used, so an export cannot name a file outside the folder.
    fn real_files(
        &mut self,
        channel: &Channel,
        stem: &str,
        kind: Kind,
    ) -> Result<Option<Vec<String>>, Diagnostic> {
        let site_name = channel.source.rsplit(['/', '\\', ':']).next().unwrap_or("");
        let Some((folder, (hash, extension))) = self.folder.zip(site_name.rsplit_once('.')) else {
            return Ok(None);
        };
        if matches!(kind, Kind::Silence | Kind::Grey)
            || !folder.join(site_name).is_file()
            || !extension.chars().all(char::is_alphanumeric)
        {
            return Ok(None);
        }
        let suffixes = if matches!(kind, Kind::Cube(..)) {
            &["", "_1", "_2", "_3", "_4", "_5"][..]
        } else {
            &[""]
        };
        let copy = |suffix: &&str| {
            let from = FilePath::disk(folder.join(format!("{hash}{suffix}.{extension}")));
            let bytes = Files::default().bytes(&from, None)?;
            let path = format!(
                "media/{stem}{suffix}.{}",
                if matches!(kind, Kind::Volume(_)) {
                    "png"
                } else {
                    extension
                }
            );
            match kind {
                Kind::Volume(_) => self.add_picture(
                    &path,
                    &slices_of(&bytes).ok_or_else(|| {
                        Diagnostic::in_file(&from, "this is not one of Shadertoy's volumes")
                            .help("download it again")
                    })?,
                )?,
                _ => _ = self.files.0.insert(path.clone(), bytes),
            }
            Ok(path)
        };
        suffixes
            .iter()
            .map(copy)
            .collect::<Result<_, _>>()
            .map(Some)
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        if !self.stood_in.is_empty() {
            let message = format!(
                "generated pictures stand in for Shadertoy's own: {}",
                self.stood_in.join(", ")
            );
            self.warnings.push(
                Diagnostic::new(message)
                    .help("to use the real files, name their folder with --media")
                    .warning(),
            );
        }
        self.warnings
    }
}

/// A volume file is a signature, three 32-bit sides, a channel count, three more bytes, and the texels.
fn slices_of(file: &[u8]) -> Option<RgbaImage> {
    let (header, texels) = file.split_at_checked(20)?;
    let [width, height, depth] = [4, 8, 12]
        .map(|at| u32::from_le_bytes([header[at], header[at + 1], header[at + 2], header[at + 3]]));
    let rgba = match header[16] {
        1 => texels
            .iter()
            .flat_map(|&grey| [grey, grey, grey, 255])
            .collect(),
        4 => texels.to_vec(),
        _ => return None,
    };
    RgbaImage::from_raw(width, height.checked_mul(depth)?, rgba).filter(|picture| {
        picture.len() as u64 == 4 * u64::from(width) * u64::from(picture.height())
    })
}
