//! The picture's time, which can be paused, stepped, scrubbed and sped up.

use std::time::Instant;

use chrono::{Datelike, Timelike};

use crate::frame::Moment;

const STEP_SECONDS: f64 = 1.0 / 60.0;
/// A longer gap is a sleep or a stall, and the picture goes on from where it was.
const LONGEST_FRAME_SECONDS: f64 = 1.0;

pub(in crate::app) struct Clock {
    pub time: f64,
    pub speed: f64,
    pub paused: bool,
    next_index: u32,
    step_is_due: bool,
    last_tick: Option<Instant>,
}

impl Clock {
    pub fn starting_at(time: f64) -> Clock {
        Clock {
            time,
            speed: 1.0,
            paused: false,
            next_index: 0,
            step_is_due: false,
            last_tick: None,
        }
    }

    pub fn rewind(&mut self) {
        self.time = 0.0;
        self.next_index = 0;
        self.step_is_due = true;
        self.last_tick = None;
    }

    pub fn toggle_pause(&mut self) {
        self.paused = !self.paused;
    }

    pub fn step(&mut self) {
        self.paused = true;
        self.step_is_due = true;
    }

    pub fn is_running(&self) -> bool {
        !self.paused || self.step_is_due
    }

    /// Stops the wall clock from counting until the next tick.
    pub fn rest(&mut self) {
        self.last_tick = None;
    }

    /// The moment of the frame to draw now. While paused, it is the last frame again with no time passed.
    pub fn tick(&mut self, now: Instant) -> Moment {
        if !self.is_running() {
            self.rest();
            return self.latest_moment(0.0);
        }

        let seconds = match self.last_tick {
            Some(last) if !self.paused => (now - last).as_secs_f64().min(LONGEST_FRAME_SECONDS),
            _ => STEP_SECONDS,
        };
        let delta = self.speed * seconds;
        let is_first_frame = self.next_index == 0;
        if !is_first_frame {
            self.time += delta;
        }

        self.last_tick = Some(now);
        self.step_is_due = false;
        self.next_index = self.next_index.saturating_add(1);
        self.latest_moment(delta)
    }

    fn latest_moment(&self, delta: f64) -> Moment {
        Moment {
            time: self.time,
            delta,
            index: self.next_index.saturating_sub(1),
        }
    }
}

/// The year, the month from 0, the day, and seconds since midnight, in local time.
pub(super) fn today() -> [f32; 4] {
    let now = chrono::Local::now();
    let seconds = now.num_seconds_from_midnight() as f32 + now.nanosecond() as f32 * 1e-9;
    [
        now.year() as f32,
        now.month0() as f32,
        now.day() as f32,
        seconds,
    ]
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn time_follows_the_speed_and_a_pause_does_not_count() {
        let start = Instant::now();
        let at = |milliseconds: u64| start + Duration::from_millis(milliseconds);
        let mut clock = Clock::starting_at(5.0);
        clock.speed = 2.0;
        assert_eq!(clock.tick(at(0)).time, 5.0);
        assert_eq!(clock.tick(at(250)).time, 5.5);

        clock.paused = true;
        let still = clock.tick(at(900));
        assert_eq!(still.time, 5.5);
        assert_eq!(still.delta, 0.0);
        assert_eq!(still.index, 1);

        clock.step();
        assert_eq!(clock.tick(at(950)).time, 5.5 + 2.0 / 60.0);
        assert_eq!(clock.tick(at(990)).time, 5.5 + 2.0 / 60.0);
    }
}
