//! How the values of an image are spread.

use crate::gpu::Texels;

pub(in crate::app) struct Histogram {
    /// For red, green, blue and alpha, from `low` to `high`.
    pub bins: [[u32; Histogram::BINS]; 4],
    /// 0, or the lowest finite value below that.
    pub low: f32,
    /// 1, or the highest finite value above that.
    pub high: f32,
    pub texels: usize,
    pub texels_with_nan: usize,
    pub texels_with_infinity: usize,
}

impl Histogram {
    pub const BINS: usize = 64;

    pub(super) fn of(image: &Texels) -> Histogram {
        let mut histogram = Histogram {
            bins: [[0; Histogram::BINS]; 4],
            low: 0.0,
            high: 1.0,
            texels: image.data.len(),
            texels_with_nan: 0,
            texels_with_infinity: 0,
        };
        for &value in image.data.iter().flatten() {
            if value.is_finite() {
                histogram.low = histogram.low.min(value);
                histogram.high = histogram.high.max(value);
            }
        }
        for texel in &image.data {
            histogram.count(texel);
        }
        histogram
    }

    fn count(&mut self, texel: &[f32; 4]) {
        if texel.iter().any(|value| value.is_nan()) {
            self.texels_with_nan += 1;
        }
        if texel.iter().any(|value| value.is_infinite()) {
            self.texels_with_infinity += 1;
        }
        for (channel, &value) in texel.iter().enumerate() {
            if value.is_finite() {
                let bin = self.bin_of(value);
                self.bins[channel][bin] += 1;
            }
        }
    }

    fn bin_of(&self, value: f32) -> usize {
        // The width of the range can be too large for an f32.
        let low = f64::from(self.low);
        let share = (f64::from(value) - low) / (f64::from(self.high) - low);
        let bin = (share * Histogram::BINS as f64) as usize;
        bin.min(Histogram::BINS - 1)
    }
}
