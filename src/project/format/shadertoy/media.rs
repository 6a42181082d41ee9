//! The pictures that channels read: the real files where the user has them, else stand-ins.

use std::collections::BTreeMap;
use std::path::Path;

use image::RgbaImage;

use super::export::Channel;
use super::stand_ins::{self, Kind};
use super::stock::{self, Stock};
use crate::files::{Archive, Diagnostic, FilePath, Files};

/// What the site adds to a cubemap's file name for each face.
const FACE_SUFFIXES: [&str; 6] = ["", "_1", "_2", "_3", "_4", "_5"];

pub(super) struct Media<'a> {
    /// Where the user keeps the site's own files.
    folder: Option<&'a Path>,
    pub files: Archive,
    /// Each texture's name and RON fields.
    pub textures: BTreeMap<String, String>,
    pub warnings: Vec<Diagnostic>,
    stood_in: Vec<&'static str>,
}

impl<'a> Media<'a> {
    pub fn new(folder: Option<&'a Path>) -> Media<'a> {
        Media {
            folder,
            files: Archive::default(),
            textures: BTreeMap::new(),
            warnings: Vec::new(),
            stood_in: Vec::new(),
        }
    }

    /// Adds the texture for a channel, unless it is there, and gives its name.
    pub fn add_texture(&mut self, channel: &Channel) -> Result<String, Diagnostic> {
        let stock = stock::identify(channel);
        let can_flip = !matches!(
            stock.kind,
            Kind::Cube { .. } | Kind::Volume { .. } | Kind::Silence
        );

        let mut name = stock.name.to_owned();
        let mut options = String::new();
        if can_flip && !channel.is_upright {
            name += "_flipped";
            options += ", flip: true";
        }
        if channel.is_srgb {
            name += "_linear";
            options += ", srgb: true";
        }
        if self.textures.contains_key(&name) {
            return Ok(name);
        }

        let paths = match self.find_real_file(channel, stock.kind) {
            Some(real) => self.add_real_files(&real, stock)?,
            None => vec![self.add_stand_in(channel, stock)?],
        };
        let fields = file_fields(stock.kind, &paths) + &options;
        self.textures.insert(name.clone(), fields);
        Ok(name)
    }

    /// One warning for all the stand-ins, once every texture has been added.
    pub fn warn_of_stand_ins(&mut self) {
        if self.stood_in.is_empty() {
            return;
        }
        let names = self.stood_in.join(", ");
        let message = format!("generated pictures stand in for Shadertoy's own: {names}");
        let help = "to use the real files, name their folder with --media";
        self.warnings
            .push(Diagnostic::new(message).help(help).warning());
    }

    /// Gives the picture's path in the project.
    fn add_stand_in(&mut self, channel: &Channel, stock: Stock) -> Result<String, Diagnostic> {
        let path = format!("media/{}.png", stock.name);
        if self.files.0.contains_key(&path) {
            return Ok(path);
        }

        self.add_picture(&path, &stand_ins::draw(stock.kind))?;
        match stock.kind {
            Kind::Silence => self.warn_of_unsupported(channel, "silence"),
            Kind::Grey => self.warn_of_unsupported(channel, "a plain grey picture"),
            _ => self.stood_in.push(stock.name),
        }
        Ok(path)
    }

    fn warn_of_unsupported(&mut self, channel: &Channel, substitute: &str) {
        let warning = Diagnostic::new(format!("the {} input is not supported", channel.kind))
            .help(format!("the shader gets {substitute}"))
            .warning();
        self.warnings.push(warning);
    }

    fn add_picture(&mut self, path: &str, picture: &RgbaImage) -> Result<(), Diagnostic> {
        let mut png = std::io::Cursor::new(Vec::new());
        picture
            .write_to(&mut png, image::ImageFormat::Png)
            .map_err(|error| Diagnostic::new(error.to_string()))?;
        self.files.0.insert(path.into(), png.into_inner().into());
        Ok(())
    }

    fn find_real_file(&self, channel: &Channel, kind: Kind) -> Option<RealFile<'a>> {
        if matches!(kind, Kind::Silence | Kind::Grey) {
            return None;
        }
        let folder = self.folder?;

        // Only the path's last part is used, so an export cannot name a file outside the folder.
        let name = channel.path_on_site.rsplit(['/', '\\', ':']).next()?;
        let (stem, extension) = name.rsplit_once('.')?;
        if !extension.chars().all(char::is_alphanumeric) || !folder.join(name).is_file() {
            return None;
        }
        Some(RealFile {
            folder,
            stem: stem.to_owned(),
            extension: extension.to_owned(),
        })
    }

    /// Gives their paths in the project.
    fn add_real_files(
        &mut self,
        real: &RealFile<'_>,
        stock: Stock,
    ) -> Result<Vec<String>, Diagnostic> {
        match stock.kind {
            Kind::Cube { .. } => {
                let mut paths = Vec::new();
                for suffix in FACE_SUFFIXES {
                    paths.push(self.copy_file(real, stock.name, suffix)?);
                }
                Ok(paths)
            }
            Kind::Volume { .. } => Ok(vec![self.convert_volume(real, stock.name)?]),
            _ => Ok(vec![self.copy_file(real, stock.name, "")?]),
        }
    }

    fn copy_file(
        &mut self,
        real: &RealFile<'_>,
        name: &str,
        suffix: &str,
    ) -> Result<String, Diagnostic> {
        let bytes = Files::default().bytes(&real.path(suffix), None)?;
        let path = format!("media/{name}{suffix}.{}", real.extension);
        self.files.0.insert(path.clone(), bytes);
        Ok(path)
    }

    fn convert_volume(&mut self, real: &RealFile<'_>, name: &str) -> Result<String, Diagnostic> {
        let from = real.path("");
        let bytes = Files::default().bytes(&from, None)?;
        let Some(slices) = stacked_slices(&bytes) else {
            let fault = Diagnostic::in_file(&from, "this is not one of Shadertoy's volumes");
            return Err(fault.help("download it again"));
        };

        let path = format!("media/{name}.png");
        self.add_picture(&path, &slices)?;
        Ok(path)
    }
}

/// One of the site's own files, in the user's folder.
struct RealFile<'a> {
    folder: &'a Path,
    stem: String,
    extension: String,
}

impl RealFile<'_> {
    fn path(&self, suffix: &str) -> FilePath {
        let name = format!("{}{suffix}.{}", self.stem, self.extension);
        FilePath::disk(self.folder.join(name))
    }
}

/// The RON fields that name a texture's files and say how to read them.
fn file_fields(kind: Kind, paths: &[String]) -> String {
    let first = &paths[0];
    match kind {
        Kind::Cube { .. } if paths.len() > 1 => format!("faces: {paths:?}, mipmaps: true"),
        Kind::Cube { .. } => format!("file: {first:?}, cube: true, mipmaps: true"),
        Kind::Volume { .. } => format!("file: {first:?}, volume: true"),
        _ => format!("file: {first:?}, mipmaps: true"),
    }
}

/// A volume file is a signature, three 32-bit sides, a channel count in a word, and the texels.
fn stacked_slices(volume: &[u8]) -> Option<RgbaImage> {
    let (_signature, rest) = volume.split_first_chunk::<4>()?;
    let (width, rest) = split_number(rest)?;
    let (height, rest) = split_number(rest)?;
    let (depth, rest) = split_number(rest)?;
    let ([channel_count, ..], texels) = rest.split_first_chunk::<4>()?;

    let rgba: Vec<u8> = match channel_count {
        1 => texels
            .iter()
            .flat_map(|&grey| [grey, grey, grey, u8::MAX])
            .collect(),
        4 => texels.to_vec(),
        _ => return None,
    };
    let stack_height = height.checked_mul(depth)?;
    let texel_count = u64::from(width) * u64::from(stack_height);
    if texel_count != rgba.len() as u64 / 4 || !rgba.len().is_multiple_of(4) {
        return None;
    }
    RgbaImage::from_raw(width, stack_height, rgba)
}

fn split_number(bytes: &[u8]) -> Option<(u32, &[u8])> {
    let (number, rest) = bytes.split_first_chunk::<4>()?;
    Some((u32::from_le_bytes(*number), rest))
}
