//! The command line. Exit status is 0 for success, 1 for a fault in the input, 2 for wrong usage.

mod arguments;
mod bench;
mod inspect;
mod render;
mod share;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use crate::files::Diagnostic;
use crate::live::say;
use arguments::{Arguments, Command};

type Outcome = Result<(), Vec<Diagnostic>>;

/// Runs the `glisten` program with this process's arguments.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match arguments.command {
        None => render::window_or_preview(&arguments.window),
        Some(Command::Check(check)) => inspect::check(&check),
        Some(Command::Plan(plan)) => inspect::plan(&plan),
        Some(Command::Render(render)) => render::render(&render),
        Some(Command::Bench(bench)) => bench::bench(&bench),
        Some(Command::New(new)) => share::new(&new),
        Some(Command::Import(import)) => share::import(&import),
        Some(Command::List) => share::list(),
        Some(Command::Pack(pack)) => share::pack(&pack),
        Some(Command::Unpack(unpack)) => share::unpack(&unpack),
        Some(Command::Completions { shell }) => share::completions(shell),
    };
    outcome.map_or_else(
        |diagnostics| {
            report(&diagnostics);
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn report(diagnostics: &[Diagnostic]) {
    diagnostics
        .iter()
        .for_each(|diagnostic| say(&format!("{diagnostic}\n")));
}

/// Unlike `print!`, does not panic when piped into `head`.
fn print(text: &str) {
    std::io::stdout().write_all(text.as_bytes()).ok();
}
