//! The automatic resolution scale: draws fewer pixels when frames are slow.

/// It aims between these frame times, in seconds: 30 to 50 frames a second.
const COMFORTABLE: std::ops::Range<f64> = 1.0 / 50.0..1.0 / 30.0;
const FRAMES_PER_VERDICT: usize = 7;
/// Scales are multiples of this, since each change resamples what feedback passes hold.
const NOTCH: f64 = 1.0 / 16.0;
const LOWEST: f64 = 0.25;

#[derive(Default)]
pub(super) struct Governor {
    frame_seconds: Vec<f64>,
}

impl Governor {
    /// The scale to use after a frame that took `seconds` at `scale`.
    pub fn next_scale(&mut self, scale: f64, seconds: f64) -> f64 {
        self.frame_seconds.push(seconds);
        if self.frame_seconds.len() < FRAMES_PER_VERDICT {
            return scale;
        }
        // The median, so that one hitch changes nothing.
        self.frame_seconds.sort_by(f64::total_cmp);
        let typical = std::mem::take(&mut self.frame_seconds)[FRAMES_PER_VERDICT / 2];
        let wanted = match typical {
            slow if slow > COMFORTABLE.end => {
                (scale * (COMFORTABLE.end / slow).sqrt() / NOTCH).floor() * NOTCH
            }
            fast if fast < COMFORTABLE.start => scale + NOTCH,
            _ => scale,
        };
        wanted.clamp(LOWEST, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_settles_on_a_scale_that_holds_the_rate_and_recovers() {
        let (mut governor, mut scale) = (Governor::default(), 1.0);
        for full_size_seconds in [0.1, 0.4, 0.05, 0.01] {
            let mut run = |frames: usize| {
                (0..frames).for_each(|_| {
                    scale = governor
                        .next_scale(scale, (full_size_seconds * scale * scale).max(1.0 / 60.0))
                });
                scale
            };
            let settled = run(200);
            assert_eq!(run(7), settled, "it must not hunt");
            let seconds = full_size_seconds * settled * settled;
            assert!(
                seconds <= COMFORTABLE.end && (settled == 1.0 || seconds >= COMFORTABLE.start),
                "{settled}"
            );
        }
    }
}
