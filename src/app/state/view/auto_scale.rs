//! The automatic resolution scale: draws fewer pixels when frames are slow.

/// In seconds. A frame that is faster leaves room for more pixels.
const FAST: f64 = 1.0 / 46.0;
const AIM: f64 = 1.0 / 30.0;
/// A little above the aim, which is just what two refreshes of a 60 Hz monitor take.
const SLOW: f64 = 1.08 * AIM;
const FRAMES_PER_DECISION: usize = 7;
/// Scales are multiples of this, since each change resamples what feedback passes hold.
const SCALE_STEP: f64 = 1.0 / 16.0;
const LOWEST_SCALE: f64 = 0.25;
/// Vsync hides how much room a fast frame has, so a step up can be too slow. It is tried again only after
/// this many decisions, which is half a minute at 60 frames a second.
const DECISIONS_BEFORE_RETRY: u32 = 256;

#[derive(Default)]
pub(super) struct AutoScale {
    frame_seconds: Vec<f64>,
    /// The scale that the last decision stepped up from.
    raised_from: Option<f64>,
    decisions_until_retry: u32,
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

        self.decide(scale, median).clamp(LOWEST_SCALE, 1.0)
    }

    fn decide(&mut self, scale: f64, seconds: f64) -> f64 {
        let raised_from = self.raised_from.take();
        self.decisions_until_retry = self.decisions_until_retry.saturating_sub(1);

        if seconds > SLOW {
            if let Some(lower) = raised_from {
                self.decisions_until_retry = DECISIONS_BEFORE_RETRY;
                return lower;
            }
            // A frame's time goes with its pixels, and so with the square of the scale.
            let fast_enough = scale * (AIM / seconds).sqrt();
            return (fast_enough / SCALE_STEP).floor() * SCALE_STEP;
        }
        if seconds < FAST && scale < 1.0 && self.decisions_until_retry == 0 {
            self.raised_from = Some(scale);
            return scale + SCALE_STEP;
        }
        scale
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
            assert!(seconds <= SLOW, "{scale}");
            assert!(scale == 1.0 || seconds >= FAST, "{scale}");
        }
    }

    #[test]
    fn it_does_not_hunt_where_frames_take_whole_refreshes() {
        let mut random = fastrand::Rng::with_seed(17);
        for hertz in [50.0, 59.94, 60.0, 75.0, 120.0, 144.0] {
            for _ in 0..50 {
                let full_size_seconds = 0.01 + 0.25 * random.f64();
                let mut auto = AutoScale::default();
                let mut scales = vec![1.0];
                for frame in 0..1500 {
                    let scale: f64 = scales[frame];
                    let refreshes = (full_size_seconds * scale * scale * hertz).ceil();
                    let jitter = 0.001 * (random.f64() - 0.5);
                    scales.push(auto.next_scale(scale, refreshes / hertz + jitter));
                }

                let last = scales[1500];
                let case = format!("{full_size_seconds} s at {hertz} Hz");
                assert!(scales[200..].iter().all(|&scale| scale == last), "{case}");
                assert!(full_size_seconds * last * last < 1.0 / 28.0, "{case}");
            }
        }
    }
}
