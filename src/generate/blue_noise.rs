//! A tiling threshold table, by Robert Ulichney's void-and-cluster method.

use image::{ImageBuffer, Luma};

const SIDE: usize = 32;
const CELLS: usize = SIDE * SIDE;
/// How far a dot's presence is felt, in cells.
const SIGMA: f64 = 1.5;

#[derive(Clone)]
struct Pattern {
    dots: Vec<bool>,
    /// For each cell, the sum of a Gaussian around every dot.
    crowding: Vec<f64>,
}

impl Pattern {
    fn set(&mut self, cell: usize, dot: bool) {
        self.dots[cell] = dot;
        let wrapped = |a: usize, b: usize| a.abs_diff(b).min(SIDE - a.abs_diff(b)) as f64;
        for (other, crowding) in self.crowding.iter_mut().enumerate() {
            let distance =
                wrapped(cell % SIDE, other % SIDE).hypot(wrapped(cell / SIDE, other / SIDE));
            *crowding += (-0.5 * (distance / SIGMA).powi(2)).exp() * if dot { 1.0 } else { -1.0 };
        }
    }

    /// Removes the dot in the tightest cluster, or adds one in the largest void.
    fn flip_extreme(&mut self, add: bool) -> usize {
        let rank = |cell: usize| {
            if add {
                self.crowding[cell]
            } else {
                -self.crowding[cell]
            }
        };
        let candidates = (0..CELLS).filter(|&cell| self.dots[cell] != add);
        let cell = candidates
            .min_by(|&a, &b| rank(a).total_cmp(&rank(b)))
            .unwrap_or(0);
        self.set(cell, add);
        cell
    }
}

/// Sixteen bits, so that each of the 1,024 cells has a threshold of its own.
pub fn table() -> ImageBuffer<Luma<u16>, Vec<u16>> {
    const FIRST_DOTS: usize = CELLS / 10;
    let mut start = Pattern {
        dots: vec![false; CELLS],
        crowding: vec![0.0; CELLS],
    };
    let mut cells: Vec<usize> = (0..CELLS).collect();
    fastrand::Rng::with_seed(1993).shuffle(&mut cells);
    cells[..FIRST_DOTS]
        .iter()
        .for_each(|&cell| start.set(cell, true));
    while start.flip_extreme(false) != start.flip_extreme(true) {}

    let mut ranks = [0; CELLS];
    let (mut thinning, mut filling) = (start.clone(), start);
    (0..FIRST_DOTS)
        .rev()
        .for_each(|rank| ranks[thinning.flip_extreme(false)] = rank);
    (FIRST_DOTS..CELLS).for_each(|rank| ranks[filling.flip_extreme(true)] = rank);
    let threshold = |rank: usize| ((rank as f64 + 0.5) / CELLS as f64 * 65_535.0).round() as u16;
    ImageBuffer::from_fn(SIDE as u32, SIDE as u32, |x, y| {
        Luma([threshold(ranks[y as usize * SIDE + x as usize])])
    })
}
