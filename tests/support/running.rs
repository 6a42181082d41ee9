//! The real binary while it runs, and the events that it writes.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::Value;

/// Only ends a test that would otherwise hang; it measures nothing.
const PATIENCE: Duration = Duration::from_secs(90);

pub struct Running {
    pub process: Child,
    events: Receiver<Value>,
}

impl Running {
    pub fn start(command: &mut Command) -> Running {
        let mut process = command
            .args(["--events", "-"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let (lines, (sender, events)) = (
            BufReader::new(process.stdout.take().unwrap()).lines(),
            channel(),
        );
        std::thread::spawn(move || {
            lines
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(serde_json::from_str(&line).unwrap()))
        });
        Running { process, events }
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
