//! The picture's time, which can be paused, stepped, scrubbed and sped up.

use std::time::Instant;

use chrono::{Datelike, Timelike};

use crate::frame::Moment;

const STEP_SECONDS: f64 = 1.0 / 60.0;
/// A longer gap is a sleep or a stall, and the picture goes on from where it was.
const LONGEST_FRAME_SECONDS: f64 = 1.0;

pub(super) struct Clock {
    pub time: f64,
    pub speed: f64,
    pub paused: bool,
    /// The next frame's.
    index: u32,
    step_is_due: bool,
    last_tick: Option<Instant>,
}

impl Clock {
    pub fn starting_at(time: f64) -> Clock {
        Clock {
            time,
            speed: 1.0,
            paused: false,
            index: 0,
            step_is_due: false,
            last_tick: None,
        }
    }

    pub fn rewind(&mut self) {
        *self = Clock {
            speed: self.speed,
            paused: self.paused,
            step_is_due: true,
            ..Clock::starting_at(0.0)
        };
    }

    pub fn step(&mut self) {
        (self.paused, self.step_is_due) = (true, true);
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
            return Moment {
                time: self.time,
                delta: 0.0,
                index: self.index.saturating_sub(1),
            };
        }
        let elapsed = self
            .last_tick
            .replace(now)
            .filter(|_| !self.paused)
            .map(|last| (now - last).as_secs_f64());
        let delta =
            self.speed * elapsed.map_or(STEP_SECONDS, |elapsed| elapsed.min(LONGEST_FRAME_SECONDS));
        if self.index > 0 {
            self.time += delta;
        }
        self.step_is_due = false;
        self.index = self.index.saturating_add(1);
        Moment {
            time: self.time,
            delta,
            index: self.index - 1,
        }
    }
}

/// The year, the month from 0, the day, and seconds since midnight, in local time.
pub(super) fn today() -> [f32; 4] {
    let now = chrono::Local::now();
    [
        now.year() as f32,
        now.month0() as f32,
        now.day() as f32,
        now.num_seconds_from_midnight() as f32 + now.nanosecond() as f32 * 1e-9,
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
        let mut clock = Clock {
            speed: 2.0,
            ..Clock::starting_at(5.0)
        };
        assert_eq!([at(0), at(250)].map(|now| clock.tick(now).time), [5.0, 5.5]);
        clock.paused = true;
        let still = clock.tick(at(900));
        assert_eq!((still.time, still.delta, still.index), (5.5, 0.0, 1));
        clock.step();
        assert_eq!(
            [at(950), at(990)].map(|now| clock.tick(now).time),
            [5.5 + 2.0 / 60.0; 2]
        );
    }
}
