//! Large data, compressed in ways that browsers undo by themselves.

use std::io::Write;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use serde::Serialize;

use super::place_of;

#[derive(Default)]
pub(super) struct Blobs(pub Vec<Vec<u8>>);

/// Deflated bytes, each stored as its difference from the one `stride` bytes earlier.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub(super) struct Packed {
    blob: usize,
    stride: usize,
}

impl Blobs {
    pub fn add(&mut self, bytes: Vec<u8>) -> usize {
        place_of(bytes, &mut self.0)
    }

    /// `stride` is the size of one item. Neighbours are alike, so their differences deflate well.
    pub fn pack(&mut self, bytes: &[u8], stride: usize) -> Packed {
        let mut differences = bytes.to_vec();
        for (later, earlier) in differences.iter_mut().skip(stride).zip(bytes) {
            *later = later.wrapping_sub(*earlier);
        }
        Packed {
            blob: self.add(deflate(&differences)),
            stride,
        }
    }
}

pub(in crate::web) fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
    encoder
        .write_all(bytes)
        .and_then(|()| encoder.finish())
        .expect("writing to memory cannot fail")
}
