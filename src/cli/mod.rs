//! The command line. Exit status is 0 for success, 1 for a fault in the input, 2 for wrong usage.
//!
//! `arguments` declares the commands and their options, and [`run`] hands each to one function.
//! A command gives its faults back as an [`Outcome`], so that one place prints them and sets the
//! status. Results go to standard output and all else to standard error, so they can be piped.
//!
//! The work itself belongs to the folders above, which the window uses too.

mod arguments;
mod bench;
mod doctor;
mod inspect;
mod interrupt;
mod man_pages;
mod page;
mod probe;
mod render;
mod share;
mod values;
mod window;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::files::{Diagnostic, escape_controls_in_json, escape_controls_keeping_layout};
use crate::gpu::{self, Gpu};
use crate::live::{exit_now, is_any_worker_running, say};
use crate::lsp;
use crate::plan::Plan;
use crate::project::Loader;
use arguments::{Arguments, Command};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;

type Outcome = Result<(), Vec<Diagnostic>>;

/// Runs the `glisten` program with this process's arguments.
pub fn run() -> ExitCode {
    let status = match run_command(Arguments::parse()) {
        Ok(()) => SUCCESS,
        Err(diagnostics) => {
            report(&diagnostics);
            FAILURE
        }
    };
    if is_any_worker_running() {
        exit_now(status);
    }
    ExitCode::from(status)
}

fn run_command(arguments: Arguments) -> Outcome {
    if let Some(which) = &arguments.adapter {
        gpu::ask_for_adapter(which);
    }
    let Some(command) = arguments.command else {
        return window::window_or_preview(&arguments.window);
    };
    match command {
        Command::Check(check) => inspect::check(&check),
        Command::Plan(plan) => inspect::plan(&plan),
        Command::List => inspect::list(),
        Command::Render(render) => render::render(&render),
        Command::Gallery(gallery) => page::gallery(&gallery),
        Command::Probe(probe) => probe::probe(&probe),
        Command::Bench(bench) => bench::bench(&bench),
        Command::New(new) => share::new(&new),
        Command::Import(import) => share::import(&import),
        Command::Pack(pack) => share::pack(&pack),
        Command::Unpack(unpack) => share::unpack(&unpack),
        Command::Lsp { .. } => language_server(),
        Command::Doctor => doctor::doctor(),
        Command::Completions { shell } => completions(shell),
        Command::Manpages { folder } => man_pages::write(&folder),
    }
}

fn language_server() -> Outcome {
    if std::io::stdin().is_terminal() {
        say(
            "This waits for an editor to talk to it: set yours to run `glisten lsp`. Ctrl-C ends it.\n",
        );
    }
    Ok(lsp::serve()?)
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "glisten", &mut script);
    print(&String::from_utf8_lossy(&script));
    Ok(())
}

/// Prints the warnings of a project that loads.
fn load(loader: &mut Loader) -> Result<Plan, Vec<Diagnostic>> {
    let (plan, diagnostics) = loader.plan();
    let Some(plan) = plan else {
        return Err(diagnostics);
    };
    report(&diagnostics);
    Ok(plan)
}

/// Also says which adapters were passed over.
fn open_gpu() -> Result<Gpu, Diagnostic> {
    let gpu = Gpu::headless()?;
    report(&gpu::take_skipped_adapters());
    Ok(gpu)
}

fn report(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        say(&format!("{diagnostic}\n"));
    }
}

/// Unlike `print!`, does not panic when piped into `head`.
fn print(text: &str) {
    let text = escape_controls_keeping_layout(text);
    std::io::stdout().write_all(text.as_bytes()).ok();
}

fn print_json(items: Vec<serde_json::Value>) {
    let text = format!("{:#}\n", serde_json::Value::Array(items));
    print(&escape_controls_in_json(&text));
}
