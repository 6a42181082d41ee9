//! The real binary while it runs, and the events that it writes.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::NamedTempFile;

/// Only ends a test that would otherwise hang; it measures nothing.
const PATIENCE: Duration = Duration::from_secs(90);

pub struct Running {
    pub process: Child,
    events: Receiver<Value>,
    /// Holds its standard error.
    terminal: NamedTempFile,
}

impl Running {
    pub fn start(command: &mut Command) -> Running {
        let terminal = NamedTempFile::new().unwrap();
        let mut process = command
            .args(["--events", "-"])
            .stdout(Stdio::piped())
            .stderr(terminal.reopen().unwrap())
            .spawn()
            .unwrap();

        let lines = BufReader::new(process.stdout.take().unwrap()).lines();
        let (sender, events) = channel();
        std::thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                sender.send(serde_json::from_str(&line).unwrap()).ok();
            }
        });
        Running {
            process,
            events,
            terminal,
        }
    }

    /// Whether it has written this to standard error.
    pub fn has_said(&self, text: &str) -> bool {
        let said = std::fs::read(self.terminal.path()).unwrap();
        String::from_utf8_lossy(&said).contains(text)
    }

    #[cfg(unix)]
    pub fn signal(&self, signal: i32) {
        // SAFETY: it takes no pointer, and the child has not been waited for, so the id is its own.
        assert_eq!(unsafe { libc::kill(self.process.id() as i32, signal) }, 0);
    }

    #[track_caller]
    pub fn wait_for_end(&mut self) -> ExitStatus {
        eventually(true, || self.process.try_wait().unwrap().is_some());
        self.process.wait().unwrap()
    }

    /// The next event of any kind. `None` once the deadline has passed.
    pub fn event_before(&self, deadline: Instant) -> Option<Value> {
        let time_left = deadline.checked_duration_since(Instant::now())?;
        self.events.recv_timeout(time_left).ok()
    }

    /// Passes over all events so far.
    pub fn forget_events(&self) {
        self.events.try_iter().for_each(drop);
    }

    /// The next event of this kind. Others before it are passed over.
    #[track_caller]
    pub fn next(&self, kind: &str) -> Value {
        let mut passed = Vec::new();
        while let Ok(event) = self.events.recv_timeout(PATIENCE) {
            if event["event"] == kind {
                return event;
            }
            passed.push(event);
        }
        panic!("no `{kind}` event came, only {passed:?}");
    }

    /// The passes that the next reload rebuilt, joined by spaces.
    #[track_caller]
    pub fn rebuilt(&self) -> String {
        self.next("reload")["rebuilt"]
            .as_array()
            .unwrap()
            .iter()
            .map(|name| name.as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// A field of `/proc/PID/status`, such as `VmRSS` in KiB.
    #[cfg(target_os = "linux")]
    pub fn status(&self, field: &str) -> u64 {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).unwrap();
        status
            .lines()
            .find_map(|line| {
                line.strip_prefix(field)?
                    .split_whitespace()
                    .nth(1)?
                    .parse()
                    .ok()
            })
            .unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

#[track_caller]
pub fn eventually<T: PartialEq + std::fmt::Debug>(expected: T, mut look: impl FnMut() -> T) {
    let start = Instant::now();
    let mut found = look();
    while found != expected {
        assert!(
            start.elapsed() < PATIENCE,
            "found {found:?}, expected {expected:?}"
        );
        std::thread::sleep(Duration::from_millis(10));
        found = look();
    }
}
