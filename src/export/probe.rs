//! What the user's ffmpeg is and can do, for `doctor`.

use std::process::{Command, Stdio};

use super::ffmpeg::{not_started, program};
use super::video::Container;
use crate::files::Diagnostic;

pub(crate) struct FfmpegFacts {
    pub version: String,
    pub encoders: Vec<Encoder>,
}

pub(crate) struct Encoder {
    pub container: &'static str,
    pub name: &'static str,
    pub is_present: bool,
}

pub(crate) fn probe_ffmpeg() -> Result<FfmpegFacts, Diagnostic> {
    let banner = ask("-version")?;
    let first_line = banner.lines().next().unwrap_or("");
    let version = first_line.split(" Copyright").next().unwrap_or(first_line);

    let listing = ask("-encoders")?;
    let encoders =
        [("MP4", Container::Mp4), ("WebM", Container::WebM)].map(|(label, container)| {
            let name = container.encoder();
            Encoder {
                container: label,
                name,
                is_present: listing.split_whitespace().any(|word| word == name),
            }
        });
    Ok(FfmpegFacts {
        version: version.to_owned(),
        encoders: encoders.into(),
    })
}

fn ask(option: &str) -> Result<String, Diagnostic> {
    let program = program();
    let output = Command::new(&program)
        .arg(option)
        .stdin(Stdio::null())
        .output()
        .map_err(|error| not_started(&program, &error))?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
