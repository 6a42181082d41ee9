//! Tells the terminal, and the `--events` file, what became of each edit.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::time::Instant;

use serde_json::{Value, json};

use crate::files::{
    Diagnostic, escape_controls, escape_controls_in_json, escape_controls_keeping_layout,
};

#[derive(Default)]
pub(crate) struct Reporter {
    events: Option<Box<dyn Write>>,
    is_ready: bool,
    /// What the terminal last showed, so that a slider does not print one error over and over.
    printed: Vec<String>,
    compiling: Vec<String>,
}

impl Reporter {
    /// `-` is standard output.
    pub fn new(events: Option<&Path>) -> Result<Reporter, Diagnostic> {
        Ok(Reporter {
            events: events.map(open).transpose()?,
            ..Reporter::default()
        })
    }

    pub fn diagnostics(&mut self, diagnostics: &[Diagnostic]) {
        self.print(diagnostics.iter());
        self.emit_each(diagnostics);
    }

    /// For unsaved edits. The window shows their errors, of which typing makes one with each key.
    pub fn diagnostics_of_drafts(&mut self, diagnostics: &[Diagnostic]) {
        self.print(diagnostics.iter().filter(|one| !one.is_error()));
        self.emit_each(diagnostics);
    }

    fn print<'a>(&mut self, diagnostics: impl Iterator<Item = &'a Diagnostic>) {
        let texts: Vec<String> = diagnostics.map(Diagnostic::to_string).collect();
        for text in &texts {
            if !self.printed.contains(text) {
                say(&format!("{text}\n"));
            }
        }
        self.printed = texts;
    }

    fn emit_each(&mut self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            let mut event = serde_json::Map::new();
            event.insert("event".into(), diagnostic.severity.name().into());
            if let Value::Object(fields) = diagnostic.to_json() {
                event.extend(fields);
            }
            self.emit(&event.into());
        }
    }

    /// Call once a build is on screen. The first is `ready`; for later ones this gives a line of
    /// status.
    pub fn shown(&mut self, rebuilt: &[String], noticed: Instant) -> Option<String> {
        if !self.is_ready {
            self.is_ready = true;
            self.emit(&json!({ "event": "ready" }));
            return None;
        }
        let milliseconds = (noticed.elapsed().as_secs_f64() * 1e4).round() / 10.0;
        self.emit(&json!({ "event": "reload", "rebuilt": rebuilt, "ms": milliseconds }));
        Some(match rebuilt.len() {
            0 => format!("Updated in {milliseconds:.0} ms, nothing rebuilt"),
            1..=4 => format!(
                "Rebuilt {} in {milliseconds:.0} ms",
                escape_controls(&rebuilt.join(", "))
            ),
            count => format!("Rebuilt {count} passes in {milliseconds:.0} ms"),
        })
    }

    /// Names each slow pass once.
    pub fn compiling(&mut self, passes: &[String]) {
        for pass in passes {
            if !self.compiling.contains(pass) {
                let pass = escape_controls(pass);
                say(&format!("The driver is still compiling pass `{pass}`…"));
            }
        }
        self.compiling = passes.to_vec();
    }

    pub fn is_ready(&self) -> bool {
        self.is_ready
    }

    fn emit(&mut self, event: &Value) {
        // A reader that has gone away must not stop the picture.
        if let Some(events) = &mut self.events {
            let line = escape_controls_in_json(&format!("{event}\n"));
            events.write_all(line.as_bytes()).ok();
            events.flush().ok();
        }
    }
}

fn open(path: &Path) -> Result<Box<dyn Write>, Diagnostic> {
    if path == "-" {
        return Ok(Box::new(std::io::stdout()));
    }
    let file = File::create(path).map_err(|error| {
        Diagnostic::new(format!("cannot write {}: {error}", path.display()))
            .help("give --events a file in a folder that exists")
    })?;
    Ok(Box::new(file))
}

/// A line on standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub(crate) fn say(line: &str) {
    writeln!(
        std::io::stderr(),
        "{}",
        escape_controls_keeping_layout(line)
    )
    .ok();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_in_a_draft_is_an_event_but_is_not_printed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("events");
        let mut reporter = Reporter::new(Some(&path)).unwrap();
        let errors = [Diagnostic::new("half typed")];

        reporter.diagnostics_of_drafts(&errors);
        assert!(reporter.printed.is_empty());
        reporter.diagnostics(&errors);
        assert_eq!(reporter.printed.len(), 1);

        let events = std::fs::read_to_string(path).unwrap();
        let events: Vec<&str> = events.lines().collect();
        assert_eq!(events.len(), 2);
        assert_eq!(events[0], events[1]);
        assert!(events[0].contains("half typed"));
    }
}
