//! When the next frame may start: at the monitor's rate, and never while the window cannot be seen.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use winit::window::Window;

/// X11 sends no event for minimising, so the window is asked this often.
const WINDOW_CHECK: Duration = Duration::from_millis(250);
/// Wayland does not say that a window is hidden. It withholds the redraw, which is given this long.
const LONGEST_WAIT_FOR_REDRAW: Duration = Duration::from_secs(1);
/// How many frame times are left to the compiler between two frames, where they share the CPU.
const FRAMES_YIELDED: f32 = 0.7;
const BELIEVABLE_MILLIHERTZ: RangeInclusive<u32> = 20_000..=1_000_000;
const USUAL_MILLIHERTZ: u32 = 60_000;

pub(super) struct Pacing {
    /// No frame starts before this.
    next_frame: Instant,
    frame_period: Duration,
    yields_to_compiler: bool,
    is_occluded: bool,
    is_hidden: bool,
    checked_at: Option<Instant>,
    /// Set from asking for a redraw until it comes.
    redraw_expected_by: Option<Instant>,
}

impl Pacing {
    pub fn new() -> Pacing {
        Pacing {
            next_frame: Instant::now(),
            frame_period: Duration::ZERO,
            yields_to_compiler: false,
            is_occluded: false,
            is_hidden: false,
            checked_at: None,
            redraw_expected_by: None,
        }
    }

    pub fn is_hidden(&self, now: Instant) -> bool {
        self.is_hidden || self.redraw_expected_by.is_some_and(|limit| limit <= now)
    }

    /// Call when asking for a redraw. Gives the time at which the window counts as hidden without it.
    pub fn expect_redraw(&mut self, now: Instant) -> Instant {
        *self
            .redraw_expected_by
            .get_or_insert(now + LONGEST_WAIT_FOR_REDRAW)
    }

    pub fn set_occluded(&mut self, is_occluded: bool) {
        self.is_occluded = is_occluded;
        self.note_window_change();
    }

    pub fn note_window_change(&mut self) {
        self.checked_at = None;
        self.redraw_expected_by = None;
    }

    /// Asks whether the window can be seen and how fast its monitor is, unless that is known.
    pub fn check(&mut self, window: &Window) {
        let is_recent = self
            .checked_at
            .is_some_and(|at| at.elapsed() <= WINDOW_CHECK);
        if is_recent && !self.is_hidden {
            return;
        }

        let size = window.inner_size();
        let is_empty = size.width == 0 || size.height == 0;
        self.is_hidden = self.is_occluded || window.is_minimized() == Some(true) || is_empty;
        let monitor = window.current_monitor();
        let rate = monitor.and_then(|monitor| monitor.refresh_rate_millihertz());
        self.frame_period = frame_period(rate);
        self.checked_at = Some(Instant::now());
    }

    pub fn yield_to_compiler(&mut self, yields: bool) {
        self.yields_to_compiler = yields;
    }

    pub fn next_frame(&self) -> Instant {
        if self.yields_to_compiler {
            return self.next_frame + self.frame_period.mul_f32(FRAMES_YIELDED);
        }
        self.next_frame
    }

    pub fn start_frame(&mut self, now: Instant) {
        self.redraw_expected_by = None;

        let due = self.next_frame();
        let lateness = now.checked_duration_since(due);
        let is_on_time = lateness.is_some_and(|late| late < self.frame_period);

        // Counting from the last deadline, and not from now, keeps a late timer from lowering the rate.
        let start = if is_on_time { due } else { now };
        self.next_frame = start + self.frame_period;
    }
}

fn frame_period(reported_millihertz: Option<u32>) -> Duration {
    let millihertz = match reported_millihertz {
        Some(rate) if !BELIEVABLE_MILLIHERTZ.contains(&rate) => USUAL_MILLIHERTZ,
        // Windows rounds 59.94 Hz down to 59. A little too fast is harmless, since vsync then sets the pace.
        Some(rate) if rate.is_multiple_of(1000) => rate + 1000,
        Some(rate) => rate,
        None => USUAL_MILLIHERTZ,
    };
    Duration::from_secs(1000) / millihertz
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many frames start in ten seconds, with a timer that wakes up to 3 ms late.
    fn frames_started(reported_millihertz: u32, yields: bool) -> f64 {
        let mut random = fastrand::Rng::with_seed(15);
        let mut pacing = Pacing::new();
        pacing.frame_period = frame_period(Some(reported_millihertz));
        pacing.yield_to_compiler(yields);

        let end = pacing.next_frame() + Duration::from_secs(10);
        let mut frames = 0.0;
        while pacing.next_frame() < end {
            let lateness = Duration::from_micros(random.u64(..3000));
            pacing.start_frame(pacing.next_frame() + lateness);
            frames += 1.0;
        }
        frames
    }

    #[test]
    fn every_refresh_of_the_monitor_gets_a_frame() {
        for (reported_millihertz, real_hertz) in [
            (59_000, 59.94),
            (59_940, 59.94),
            (119_000, 119.88),
            (120_000, 120.0),
            (143_856, 143.856),
            (239_000, 239.76),
            (240_000, 240.0),
        ] {
            let refreshes = 10.0 * real_hertz;
            let frames = frames_started(reported_millihertz, false);
            assert!(
                (refreshes..refreshes + 12.0).contains(&frames),
                "{frames} frames at {real_hertz} Hz"
            );
        }
    }

    #[test]
    fn a_compiler_that_shares_the_cpu_gets_two_fifths_of_the_frames() {
        let share = frames_started(59_940, true) / frames_started(59_940, false);
        assert!((0.57..0.61).contains(&share), "{share}");
    }

    #[test]
    fn a_window_whose_redraw_is_withheld_is_hidden_until_it_comes() {
        let start = Instant::now();
        let at = |milliseconds: u64| start + Duration::from_millis(milliseconds);
        let mut pacing = Pacing::new();
        assert_eq!(pacing.expect_redraw(at(0)), at(1000));
        assert_eq!(pacing.expect_redraw(at(900)), at(1000));
        assert!(!pacing.is_hidden(at(999)));
        assert!(pacing.is_hidden(at(1000)));

        pacing.start_frame(at(5000));
        assert!(!pacing.is_hidden(at(5000)));
    }
}
