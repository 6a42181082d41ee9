//! The commands and their options. The doc comments are the `--help` text.

use std::ops::Range;
use std::path::PathBuf;

use clap::{Arg, Args, CommandFactory, Parser, Subcommand, value_parser};

use super::values;
use crate::export::{MAX_SUPERSAMPLE, Output};
use crate::files::Diagnostic;
use crate::preset::{LoopBudget, Size};
use crate::project::{Loader, OpenOptions, Override, Overrides, Project};

const WARMUP_LIMIT: i64 = 1 << 24;
const MAX_BENCH_FRAMES: i64 = 1_000_000;

/// A playground for live-coding WGSL. With no command, opens the live window.
#[derive(Parser)]
#[command(name = "glisten", version, args_conflicts_with_subcommands = true)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub window: WindowArguments,
    /// Draw with this adapter: its number in `glisten doctor`, or words such as `nvidia` or `dx12`
    #[arg(long, global = true, value_name = "WHICH")]
    pub adapter: Option<String>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Report every error at once, with no GPU
    Check(CheckArguments),
    /// Show what runs, reads and writes, and the memory it takes
    Plan(SceneArguments),
    /// Draw to a picture, a sequence, a clip or a web page, with no window
    Render(Box<RenderArguments>),
    /// Make a folder of web pages with an index, to put on any static host
    Gallery(GalleryArguments),
    /// Print every value that a shader computes at one pixel, thread or vertex
    Probe(ProbeArguments),
    /// Time whole frames, each pass and the host
    Bench(BenchArguments),
    /// Start a project in a folder
    New(NewArguments),
    /// List the built-in presets
    List,
    /// Put a project and all that it uses into one .glisten file
    Pack(PackArguments),
    /// Turn a bundle, or a PNG or a web page with a preset inside, back into a project
    Unpack(UnpackArguments),
    /// Turn GLSL or a Shadertoy export into an editable project
    #[command(mut_arg("source", file_to_import))]
    Import(ImportArguments),
    /// Serve an editor as a language server, over standard input and output
    Lsp {
        /// Changes nothing; some editors always pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// List the adapters, ffmpeg and folders, with the mend for what is missing
    Doctor,
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Write the man pages into a folder
    Manpages {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

#[derive(Args)]
pub(super) struct SourceArgument {
    /// A .ron pipeline, a folder that holds pipeline.ron, a shader, a Shadertoy export, a bundle, or a built-in
    /// preset's name [default: ./pipeline.ron, else ocean]
    #[arg(value_hint = clap::ValueHint::AnyPath)]
    source: Option<PathBuf>,
    /// Which shader of a Shadertoy account export: its number, id or title
    #[arg(long, value_name = "WHICH")]
    shader: Option<String>,
    /// A folder with Shadertoy's own textures, under the names that the site gives them
    #[arg(long, value_name = "DIR")]
    media: Option<PathBuf>,
}

impl SourceArgument {
    pub fn project(&self) -> Result<Project, Diagnostic> {
        Project::locate_with(self.source.as_deref(), &self.open_options())
    }

    pub fn open_options(&self) -> OpenOptions {
        OpenOptions {
            shader: self.shader.clone(),
            media: self.media.clone(),
        }
    }

    pub fn as_written(&self) -> Option<PathBuf> {
        self.source.clone()
    }
}

#[derive(Args)]
pub(super) struct SceneArguments {
    #[command(flatten)]
    pub source: SourceArgument,
    /// The picture's size in pixels [default: the pipeline's]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<Size>,
    /// Give a parameter a value; without `PASS.`, in every pass. `PASS.enabled=false` switches a pass off
    #[arg(long, value_name = "PASS.PARAM=VALUE")]
    pub set: Vec<Override>,
    /// Use one of the pipeline's named looks
    #[arg(long, value_name = "NAME")]
    pub look: Option<String>,
    /// The most iterations that one pixel may take, or `off` [default: the pipeline's]
    #[arg(long, value_name = "N", value_parser = values::loop_budget)]
    pub loop_budget: Option<LoopBudget>,
}

impl SceneArguments {
    pub fn loader(&self) -> Result<Loader, Diagnostic> {
        Ok(Loader::new(self.source.project()?, self.overrides()))
    }

    pub fn overrides(&self) -> Overrides {
        Overrides {
            look: self.look.clone(),
            settings: self.set.clone(),
            loop_budget: self.loop_budget,
        }
    }
}

#[derive(Args)]
pub(super) struct WindowArguments {
    #[command(flatten)]
    pub source: SourceArgument,
    /// The picture's size in pixels [default: it follows the window]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<Size>,
    /// Start with the panels hidden, so that the picture fills the window
    #[arg(long)]
    pub no_ui: bool,
    /// Write a line of JSON for the first frame, each reload and each error; `-` is standard output
    #[arg(long, value_name = "FILE")]
    pub events: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct CheckArguments {
    #[command(flatten)]
    pub source: SourceArgument,
    /// Print the diagnostics as a JSON array on standard output
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct RenderArguments {
    #[command(flatten)]
    pub scene: SceneArguments,
    /// A .png, .jpg, .exr, .gif, .mp4, .webm or .html file. `%04d` or `####` in the name writes every frame
    #[arg(short, long, value_name = "OUT", value_parser = values::destination)]
    pub output: Destination,
    /// The time of frame 0, in seconds [default: 0, or that of a PNG with a preset inside]
    #[arg(long, value_name = "T", value_parser = values::finite, allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// Draw frames 0 to N-1; a single image holds the last [default: 1]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub frames: Option<u32>,
    /// Keep only frames A to B-1, exactly as the whole run would draw them
    #[arg(long, value_name = "A..B", value_parser = values::frame_range)]
    pub range: Option<Range<u32>>,
    /// Frames a second [default: 60]
    #[arg(long, value_name = "F", value_parser = values::rate)]
    pub fps: Option<f64>,
    /// Draw this many frames before frame 0, so that feedback has settled
    #[arg(long, value_name = "N", default_value = "0", value_parser = value_parser!(u32).range(..WARMUP_LIMIT))]
    pub warmup: u32,
    /// Draw N times as wide and as high, and average down
    #[arg(long, value_name = "N", default_value = "1", value_parser = value_parser!(u32).range(1..=i64::from(MAX_SUPERSAMPLE)))]
    pub supersample: u32,
    /// Where the pointer is, from 0 to 1 over the picture
    #[arg(long, value_name = "X,Y", value_parser = values::point, allow_hyphen_values = true)]
    pub mouse: Option<[f32; 2]>,
    /// Replay a pointer script
    #[arg(long, value_name = "FILE")]
    pub pointer: Option<PathBuf>,
    /// Save this target, pair or texture in place of the displayed picture
    #[arg(long, value_name = "NAME")]
    pub target: Option<String>,
    /// Bits a channel in a PNG
    #[arg(long, default_value = "8", value_parser = ["8", "16"])]
    pub bits: String,
    /// Keep the alpha channel in a PNG or an EXR
    #[arg(long)]
    pub alpha: bool,
    /// Store the project inside the PNG, so that opening the picture brings the scene back
    #[arg(long, conflicts_with = "watch")]
    pub embed: bool,
    /// Leave the project's files out of a web page
    #[arg(long, conflicts_with = "embed")]
    pub no_sources: bool,
    /// Draw again on every save
    #[arg(long)]
    pub watch: bool,
    /// With --watch, write events as the window does
    #[arg(long, value_name = "FILE", requires = "watch")]
    pub events: Option<PathBuf>,
}

/// What `render` writes.
#[derive(Clone)]
pub(super) enum Destination {
    Frames(Output),
    Page(PathBuf),
}

#[derive(Args)]
pub(super) struct GalleryArguments {
    /// Anything that glisten opens [default: the built-in presets]
    #[arg(value_name = "SOURCE", value_hint = clap::ValueHint::AnyPath)]
    pub sources: Vec<PathBuf>,
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The heading of the index
    #[arg(long, default_value = "Gallery")]
    pub title: String,
    /// Leave the projects' files out of the pages
    #[arg(long)]
    pub no_sources: bool,
    /// Also overwrite files that glisten did not write
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub(super) struct ProbeArguments {
    #[command(flatten)]
    pub scene: SceneArguments,
    /// A pixel of the pass's output, from the top left. In a compute pass, a thread: X, X,Y or X,Y,Z
    #[arg(long, value_name = "X,Y", value_parser = values::place, required_unless_present = "vertex")]
    pub at: Option<[u32; 3]>,
    /// A vertex, by its index, in place of a pixel
    #[arg(long, value_name = "N", conflicts_with = "at")]
    pub vertex: Option<u32>,
    /// The vertex's instance [default: 0]
    #[arg(long, value_name = "N", conflicts_with = "at")]
    pub instance: Option<u32>,
    /// The pass to look into [default: the one that makes the picture]
    #[arg(long, value_name = "NAME")]
    pub pass: Option<String>,
    /// Where the pass runs many times for one place, pass over the first N
    #[arg(long, value_name = "N", default_value = "0")]
    pub skip: u32,
    /// The time of frame 0, in seconds [default: 0, or that of a PNG with a preset inside]
    #[arg(long, value_name = "T", value_parser = values::finite, allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// Draw frames 0 to N-1, and look at the last
    #[arg(long, value_name = "N", default_value = "1", value_parser = value_parser!(u32).range(1..))]
    pub frames: u32,
    /// Frames a second
    #[arg(long, value_name = "F", default_value = "60", value_parser = values::rate)]
    pub fps: f64,
    /// Where the pointer is, from 0 to 1 over the picture
    #[arg(long, value_name = "X,Y", value_parser = values::point, allow_hyphen_values = true)]
    pub mouse: Option<[f32; 2]>,
    /// Show the library's lines, and every run of a line, not only its first three and its last
    #[arg(long)]
    pub all: bool,
    /// Print JSON, which always has every value
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct BenchArguments {
    #[command(flatten)]
    pub scene: SceneArguments,
    /// How many frames to time
    #[arg(long, value_name = "N", default_value = "60", value_parser = value_parser!(u32).range(1..=MAX_BENCH_FRAMES))]
    pub frames: u32,
    /// Also time this source, frame about, and give the ratio
    #[arg(long, value_name = "SOURCE")]
    pub against: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct NewArguments {
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// Start from a copy of any source
    #[arg(long, value_name = "SOURCE")]
    pub from: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct PackArguments {
    #[command(flatten)]
    pub source: SourceArgument,
    #[arg(short, long, value_name = "FILE.glisten", value_parser = values::bundle_name)]
    pub output: PathBuf,
}

#[derive(Args)]
pub(super) struct UnpackArguments {
    pub file: PathBuf,
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Overwrite files that are already there
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub(super) struct ImportArguments {
    #[command(flatten)]
    pub source: SourceArgument,
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Write WGSL in place of the GLSL
    #[arg(long)]
    pub wgsl: bool,
}

/// `import` takes a source's options, but has no default source.
fn file_to_import(source: Arg) -> Arg {
    source
        .required(true)
        .value_name("FILE")
        .help("A .glsl or .frag shader, or a Shadertoy .json")
}

/// Ends the program with status 2, as clap does for its own checks.
pub(super) fn wrong_usage(message: &str) -> ! {
    Arguments::command()
        .error(clap::error::ErrorKind::ArgumentConflict, message)
        .exit()
}
