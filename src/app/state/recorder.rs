//! Decides which of the versions on screen go into the history, and takes their thumbnails.

use std::time::{Duration, Instant};

use crate::gpu::{BlitOptions, Capture, Renderer};
use crate::preset::Size;
use crate::project::Fingerprint;
use crate::recovery::{History, Version};

/// A version is kept once it has been on screen this long, so a word or a drag makes one version.
const REST: Duration = Duration::from_millis(800);
/// Edits that never rest still leave a version this often.
const LONGEST_WAIT: Duration = Duration::from_secs(10);
const THUMBNAIL_SIZE: Size = [192, 108];

#[derive(Default)]
pub(in crate::app) struct Recorder {
    /// Of the files as they are, if they compile.
    pub current: Option<Fingerprint>,
    /// The version that was last kept, or gone back to. It need not be kept again.
    known: Option<Fingerprint>,
    waiting: Option<Waiting>,
    capturing: Option<Capturing>,
}

struct Waiting {
    version: Version,
    due: Instant,
    deadline: Instant,
}

struct Capturing {
    version: Version,
    capture: Capture,
}

impl Recorder {
    pub(super) fn note_good_build(&mut self, version: Version, now: Instant) {
        let fingerprint = Some(version.fingerprint());
        if fingerprint == self.current {
            return;
        }
        self.current = fingerprint;

        let earlier = self.waiting.take();
        if fingerprint != self.known {
            let deadline = earlier.map_or(now + LONGEST_WAIT, |earlier| earlier.deadline);
            self.waiting = Some(Waiting {
                version,
                due: deadline.min(now + REST),
                deadline,
            });
        }
    }

    /// The last good version is still worth keeping, as long as the picture is its own.
    pub(super) fn note_failed_build(&mut self, picture_changed: bool) {
        self.current = None;
        if picture_changed {
            self.waiting = None;
        }
    }

    /// So that the list stays still while the user tries one version after another.
    pub(super) fn note_going_back(&mut self, version: Fingerprint) {
        self.known = Some(version);
    }

    pub fn is_capturing(&self) -> bool {
        self.capturing.is_some()
    }

    /// When a frame is needed for a thumbnail.
    pub fn due(&self) -> Option<Instant> {
        Some(self.waiting.as_ref()?.due)
    }

    /// Call after a frame in which the picture showed the built values.
    pub(super) fn start_capture(&mut self, renderer: &Renderer, now: Instant) {
        let is_due = self.due().is_some_and(|due| due <= now);
        if !is_due || self.is_capturing() {
            return;
        }
        let Some(version) = self.take_waiting() else {
            return;
        };

        let picture = renderer.picture();
        let mut capture = Capture::new(&renderer.gpu, thumbnail_size(picture.shown_size()));
        let smooth = true;
        capture.start(
            &renderer.gpu,
            picture,
            BlitOptions::for_viewing(picture),
            smooth,
        );
        self.capturing = Some(Capturing { version, capture });
    }

    pub(super) fn finish_capture(&mut self, history: &History) {
        let Some(Capturing {
            version,
            mut capture,
        }) = self.capturing.take()
        else {
            return;
        };
        let picture = capture.take();
        if capture.is_busy() {
            self.capturing = Some(Capturing { version, capture });
        } else {
            history.add(version, picture);
        }
    }

    /// For when no frame will come: a version with no thumbnail is better than none.
    pub(super) fn keep_without_picture(&mut self, history: &History) {
        self.finish_capture(history);
        if let Some(Capturing { version, .. }) = self.capturing.take() {
            history.add(version, None);
        }
        if let Some(version) = self.take_waiting() {
            history.add(version, None);
        }
    }

    fn take_waiting(&mut self) -> Option<Version> {
        let version = self.waiting.take()?.version;
        self.known = Some(version.fingerprint());
        Some(version)
    }
}

/// The picture's own shape, within [`THUMBNAIL_SIZE`].
fn thumbnail_size([width, height]: Size) -> Size {
    let [most_width, most_height] = THUMBNAIL_SIZE;
    let scale = (most_width as f32 / width as f32).min(most_height as f32 / height as f32);
    [width, height].map(|side| ((side as f32 * scale).round() as u32).max(1))
}
