//! What every file format's writer has in common.

use crate::files::Diagnostic;
use crate::gpu::Texels;

/// Where an export's frames go.
pub(super) trait Sink: Send {
    fn write(&mut self, number: u32, frame: &Texels) -> Result<(), Diagnostic>;

    /// Until this is called, no clip has taken the place of an older file.
    fn finish(self: Box<Self>) -> Result<(), Diagnostic>;
}

/// Channel counts, for [`to_8_bits`] and [`to_16_bits`].
pub(super) const RGB: usize = 3;
pub(super) const RGBA: usize = 4;

/// The first `channels` of each texel, clamped to bytes. NaN becomes 0.
pub(super) fn to_8_bits(frame: &Texels, channels: usize) -> Vec<u8> {
    values(frame, channels)
        .map(|value| (value * 255.0 + 0.5) as u8)
        .collect()
}

/// The same in two bytes, with the high one first, as PNG has it.
pub(super) fn to_16_bits(frame: &Texels, channels: usize) -> Vec<u8> {
    values(frame, channels)
        .map(|value| (value * 65_535.0 + 0.5) as u16)
        .flat_map(u16::to_be_bytes)
        .collect()
}

fn values(frame: &Texels, channels: usize) -> impl Iterator<Item = &f32> {
    frame.data.iter().flat_map(move |texel| &texel[..channels])
}
