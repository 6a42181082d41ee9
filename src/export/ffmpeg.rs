//! Runs the user's ffmpeg, and explains its failures.
//!
//! Its exit status is not enough: on a full disk some versions complain and then exit with 0. It is told
//! to print only errors, so anything that it prints is a failure.

use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind, Read, Write};
use std::process::{Child, ChildStderr, Command, Stdio};
use std::thread::{self, JoinHandle};

use crate::files::{Diagnostic, Replacement};

const MAX_LOG_BYTES: u64 = 64 << 10;
const MAX_LINES_SHOWN: usize = 8;
/// The C library's words for a lack of room. ffmpeg does not translate them.
const WORDS_FOR_NO_ROOM: [(&str, ErrorKind); 3] = [
    ("No space left on device", ErrorKind::StorageFull),
    ("quota exceeded", ErrorKind::QuotaExceeded),
    ("File too large", ErrorKind::FileTooLarge),
];

/// The system's loader warns of mismatched libraries on the same pipe, as under conda. That is no failure.
const LOADERS_WORDS: [&str; 2] = ["no version information available", "ld.so:"];

/// A running ffmpeg, which is ended if the export does not finish.
pub(super) struct Ffmpeg {
    process: Child,
    /// A thread drains the log, since a pipe could fill up and block, and a file needs room on a disk.
    log: Option<JoinHandle<String>>,
}

impl Ffmpeg {
    /// `arguments` are parted by spaces.
    pub fn start(arguments: &str, file: &Replacement) -> Result<Ffmpeg, Diagnostic> {
        // The prefix keeps ffmpeg from reading any name as an option or a protocol.
        let mut destination = OsString::from("file:");
        destination.push(file.temporary_path());

        let program = program();
        let mut process = Command::new(&program)
            .args(["-hide_banner", "-loglevel", "error", "-y"])
            .args(arguments.split(' '))
            .arg(destination)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(|error| not_started(&program, &error))?;

        let stderr = process.stderr.take();
        let log = stderr.map(|pipe| thread::spawn(|| read_log(pipe)));
        Ok(Ffmpeg { process, log })
    }

    pub fn send(&mut self, bytes: &[u8], file: &Replacement) -> Result<(), Diagnostic> {
        if let Some(pipe) = &mut self.process.stdin
            && pipe.write_all(bytes).is_ok()
        {
            return Ok(());
        }
        // If ffmpeg failed, its own words say more than a broken pipe does.
        self.wait(file)?;
        Err(explain("it stopped before the last frame", file))
    }

    pub fn wait(&mut self, file: &Replacement) -> Result<(), Diagnostic> {
        // Closing the pipe tells ffmpeg that there are no more frames.
        self.process.stdin = None;
        let status = self.process.wait().map_err(|error| file.failure(error))?;
        let log = match self.log.take() {
            Some(reader) => reader.join().unwrap_or_default(),
            None => String::new(),
        };

        if !log.trim().is_empty() {
            return Err(explain(log.trim(), file));
        }
        if !status.success() {
            return Err(explain(&status.to_string(), file));
        }
        Ok(())
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

pub(super) fn program() -> OsString {
    std::env::var_os("GLISTEN_FFMPEG").unwrap_or_else(|| "ffmpeg".into())
}

/// Reads to the end, and keeps the beginning.
fn read_log(mut pipe: ChildStderr) -> String {
    let mut kept = Vec::new();
    (&mut pipe).take(MAX_LOG_BYTES).read_to_end(&mut kept).ok();
    io::copy(&mut pipe, &mut io::sink()).ok();
    let log = String::from_utf8_lossy(&kept);
    let is_ffmpegs_own = |line: &&str| !LOADERS_WORDS.iter().any(|words| line.contains(words));
    log.lines()
        .filter(is_ffmpegs_own)
        .collect::<Vec<_>>()
        .join("\n")
}

fn explain(log: &str, file: &Replacement) -> Diagnostic {
    for (words, kind) in WORDS_FOR_NO_ROOM {
        if log.contains(words) {
            return file.failure(io::Error::from(kind));
        }
    }

    let lines: Vec<&str> = log.lines().take(MAX_LINES_SHOWN).collect();
    let fault = file.failure(io::Error::other(format!(
        "ffmpeg failed: {}",
        lines.join("\n")
    )));
    if log.contains("Unknown encoder") || log.contains("Unrecognized option") {
        fault.help("MP4 needs an ffmpeg with libx264, and WebM one with libvpx")
    } else {
        fault.help("name another ffmpeg in GLISTEN_FFMPEG, or export a .gif or frame%04d.png")
    }
}

pub(super) fn not_started(program: &OsStr, error: &io::Error) -> Diagnostic {
    let program = program.display();
    let message = format!("video needs ffmpeg, and `{program}` did not start: {error}");
    let help = "install it (`sudo apt install ffmpeg`, `brew install ffmpeg`, `winget install ffmpeg`), \
                or export a .gif or frame%04d.png";
    Diagnostic::new(message).help(help)
}
