//! What has gone wrong with a device: errors that wgpu reports, and the loss of the device itself.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use wgpu::ErrorFilter;

use super::Gpu;
use crate::files::Diagnostic;
use crate::shader::without_panic;

#[derive(Default)]
pub(super) struct Health {
    lost: AtomicBool,
    first_error: Mutex<Option<String>>,
}

impl Health {
    /// Without a handler for errors, wgpu panics.
    pub fn watch(device: &wgpu::Device) -> Arc<Health> {
        let health = Arc::new(Health::default());
        let on_error = health.clone();
        device.on_uncaptured_error(Arc::new(move |error| {
            if let Ok(mut first) = on_error.first_error.lock() {
                first.get_or_insert_with(|| describe(&error));
            }
        }));
        let on_loss = health.clone();
        device.set_device_lost_callback(move |_, _| on_loss.lost.store(true, Ordering::Relaxed));
        health
    }
}

/// Why an object could not be made.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Refusal {
    /// It breaks WebGPU's rules, and would on any GPU.
    Invalid(String),
    /// It is valid, and the driver or its compiler failed.
    Driver(String),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Refusal::Invalid(why) | Refusal::Driver(why)) = self;
        f.write_str(why)
    }
}

/// An instrument that cannot do its work.
impl From<String> for Refusal {
    fn from(why: String) -> Refusal {
        Refusal::Invalid(why)
    }
}

impl Gpu {
    /// Runs `make` and catches what wgpu has to say about it. Scopes belong to the calling thread.
    pub(super) fn scoped<T>(&self, make: impl FnOnce() -> T) -> Result<T, Refusal> {
        let internal = self.device.push_error_scope(ErrorFilter::Internal);
        let memory = self.device.push_error_scope(ErrorFilter::OutOfMemory);
        let validation = self.device.push_error_scope(ErrorFilter::Validation);
        let made = without_panic(make);
        let validation = pollster::block_on(validation.pop());
        let memory = pollster::block_on(memory.pop());
        let internal = pollster::block_on(internal.pop());

        // What the driver has failed to make is invalid wherever it is used next.
        if let Some(error) = internal.or(memory) {
            return Err(Refusal::Driver(describe(&error)));
        }
        // A lost device reports no error, and makes nothing.
        if self.is_lost() {
            return Err(Refusal::Driver("it lost the device".into()));
        }
        if let Some(error) = validation {
            return Err(Refusal::Invalid(describe(&error)));
        }
        made.map_err(Refusal::Driver)
    }

    /// `Err` says why the surface stays as it was.
    pub fn configure(
        &self,
        surface: &wgpu::Surface<'_>,
        config: &wgpu::SurfaceConfiguration,
    ) -> Result<(), String> {
        self.scoped(|| surface.configure(&self.device, config))
            .map_err(|refusal| refusal.to_string())
    }

    /// Runs code that may panic when the device is lost under it, as wgpu's and egui's does. `None`
    /// if it did.
    pub fn unless_lost<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        match without_panic(work) {
            Ok(value) => Some(value),
            Err(message) => {
                self.poll();
                assert!(self.is_lost(), "{message}");
                None
            }
        }
    }

    /// The loss of the device, or else the first error outside a scope since the last call.
    pub fn take_error(&self) -> Option<Diagnostic> {
        if self.is_lost() {
            return Some(Diagnostic::new(format!("the driver of {} was reset", self.name())).help(
                "a frame may have taken too long or too much memory: try a smaller size, or switch \
                 passes off to find the cause",
            ));
        }
        let message = self.health.first_error.lock().ok()?.take()?;
        let fault = Diagnostic::new(format!("the GPU refused a frame: {message}"));
        Some(fault.help("try a smaller size, or switch passes off to find the cause"))
    }

    /// Loses the device on purpose, as a driver's reset would.
    pub fn destroy(&self) {
        self.device.destroy();
        self.health.lost.store(true, Ordering::Relaxed);
    }

    pub fn is_lost(&self) -> bool {
        self.health.lost.load(Ordering::Relaxed)
    }

    pub fn wait(&self) {
        self.poll_with(wgpu::PollType::wait_indefinitely());
    }

    /// Lets finished read-backs arrive, without blocking.
    pub fn poll(&self) {
        self.poll_with(wgpu::PollType::Poll);
    }

    /// wgpu panics here when the driver reports an error, and for nothing else.
    pub(super) fn poll_with(&self, how: wgpu::PollType) {
        if without_panic(|| self.device.poll(how)).is_err() {
            self.health.lost.store(true, Ordering::Relaxed);
        }
    }
}

/// wgpu's text is a heading, a call's name and then the causes; only the causes help.
fn describe(error: &wgpu::Error) -> String {
    let is_heading = |line: &str| {
        line.starts_with("In ") || ["", "Validation Error", "Caused by:"].contains(&line)
    };
    let text = error.to_string();
    let causes: Vec<&str> = text
        .lines()
        .map(str::trim)
        .filter(|line| !is_heading(line))
        .collect();
    causes.join(": ")
}
