//! The automatic resolution scale: draws fewer pixels when frames are slow.

/// It aims between these frame times, in seconds: 30 to 50 frames a second.
const COMFORTABLE: std::ops::Range<f64> = 1.0 / 50.0..1.0 / 30.0;
const FRAMES_PER_DECISION: usize = 7;
/// Scales are multiples of this, since each change resamples what feedback passes hold.
const SCALE_STEP: f64 = 1.0 / 16.0;
const LOWEST_SCALE: f64 = 0.25;

#[derive(Default)]
pub(super) struct AutoScale {
    frame_seconds: Vec<f64>,
}

impl AutoScale {
    /// The scale to use after a frame that took `seconds` at `scale`.
    pub fn next_scale(&mut self, scale: f64, seconds: f64) -> f64 {
        self.frame_seconds.push(seconds);
        if self.frame_seconds.len() < FRAMES_PER_DECISION {
            return scale;
        }

        // The median, so that one hitch changes nothing.
        self.frame_seconds.sort_by(f64::total_cmp);
        let median = self.frame_seconds[FRAMES_PER_DECISION / 2];
        self.frame_seconds.clear();

        let wanted = if median > COMFORTABLE.end {
            // A frame's time goes with its pixels, and so with the square of the scale.
            let fast_enough = scale * (COMFORTABLE.end / median).sqrt();
            (fast_enough / SCALE_STEP).floor() * SCALE_STEP
        } else if median < COMFORTABLE.start {
            scale + SCALE_STEP
        } else {
            scale
        };
        wanted.clamp(LOWEST_SCALE, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The scale after some frames, on a screen that shows 60 a second.
    fn run(auto: &mut AutoScale, mut scale: f64, full_size_seconds: f64, frames: usize) -> f64 {
        for _ in 0..frames {
            let seconds = (full_size_seconds * scale * scale).max(1.0 / 60.0);
            scale = auto.next_scale(scale, seconds);
        }
        scale
    }

    #[test]
    fn it_settles_on_a_scale_that_holds_the_rate_and_recovers() {
        let mut auto = AutoScale::default();
        let mut scale = 1.0;
        for full_size_seconds in [0.1, 0.4, 0.05, 0.01] {
            scale = run(&mut auto, scale, full_size_seconds, 200);
            let later = run(&mut auto, scale, full_size_seconds, 7);
            assert_eq!(later, scale, "it must not hunt");

            let seconds = full_size_seconds * scale * scale;
            assert!(seconds <= COMFORTABLE.end, "{scale}");
            assert!(scale == 1.0 || seconds >= COMFORTABLE.start, "{scale}");
        }
    }
}
