//! Which versions to drop, so that the gaps between those that stay grow with their age.

use std::time::SystemTime;

pub(super) const MAX_VERSIONS: usize = 100;
pub(super) const MAX_BYTES: u64 = 32 << 20;
/// Added to every age, or the last few seconds would count as much as the last few hours.
const SECONDS_THAT_ARE_NOW: f64 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shelved {
    pub time: SystemTime,
    pub bytes: u64,
}

/// Takes versions out of `kept`, which has the oldest first, until it is within bounds.
pub(super) fn thin(kept: &mut Vec<Shelved>) -> Vec<Shelved> {
    let mut dropped = Vec::new();
    while is_over_bounds(kept) {
        let index = least_missed(kept);
        dropped.push(kept.remove(index));
    }
    dropped
}

fn is_over_bounds(kept: &[Shelved]) -> bool {
    let bytes: u64 = kept.iter().map(|version| version.bytes).sum();
    kept.len() > MAX_VERSIONS || bytes > MAX_BYTES
}

/// The one that leaves the smallest gap for its age. The oldest and the latest go last.
///
/// A version that stood for a night leaves a gap of a night, so the end of each sitting stays.
fn least_missed(kept: &[Shelved]) -> usize {
    let latest = kept[kept.len() - 1].time;
    let loss = |index: usize| {
        let gap = seconds_between(kept[index - 1].time, kept[index + 1].time);
        let age = seconds_between(kept[index].time, latest);
        gap / (age + SECONDS_THAT_ARE_NOW)
    };
    (1..kept.len() - 1)
        .min_by(|&a, &b| loss(a).total_cmp(&loss(b)))
        .unwrap_or(0)
}

fn seconds_between(earlier: SystemTime, later: SystemTime) -> f64 {
    later
        .duration_since(earlier)
        .unwrap_or_default()
        .as_secs_f64()
}
