//! A tiling threshold table, by Robert Ulichney's void-and-cluster method.

use std::cmp::Ordering;

use image::{ImageBuffer, Luma};

const SIDE: usize = 32;
const CELLS: usize = SIDE * SIDE;
/// How far a dot's presence is felt, in cells.
const SIGMA: f64 = 1.5;
const FIRST_DOTS: usize = CELLS / 10;
const SEED: u64 = 1993;

/// Sixteen bits, so that each of the 1,024 cells has a threshold of its own.
pub fn table() -> ImageBuffer<Luma<u16>, Vec<u16>> {
    let ranks = ranks();
    ImageBuffer::from_fn(SIDE as u32, SIDE as u32, |x, y| {
        let rank = ranks[y as usize * SIDE + x as usize];
        let threshold = (rank as f64 + 0.5) / CELLS as f64;
        Luma([(threshold * 65_535.0).round() as u16])
    })
}

/// For each cell, how many others get their dot before it does.
fn ranks() -> [usize; CELLS] {
    let start = Pattern::evenly_spread();
    let mut ranks = [0; CELLS];

    let mut thinning = start.clone();
    for rank in (0..FIRST_DOTS).rev() {
        let cell = thinning.thin_tightest_cluster();
        ranks[cell] = rank;
    }

    let mut filling = start;
    for rank in FIRST_DOTS..CELLS {
        let cell = filling.fill_largest_void();
        ranks[cell] = rank;
    }
    ranks
}

#[derive(Clone)]
struct Pattern {
    dots: Vec<bool>,
    /// For each cell, the sum of a Gaussian around every dot.
    crowding: Vec<f64>,
}

impl Pattern {
    /// Scatters the first dots, and moves them from clusters to voids until one falls back into its place.
    fn evenly_spread() -> Pattern {
        let mut pattern = Pattern {
            dots: vec![false; CELLS],
            crowding: vec![0.0; CELLS],
        };
        let mut cells: Vec<usize> = (0..CELLS).collect();
        fastrand::Rng::with_seed(SEED).shuffle(&mut cells);
        for &cell in &cells[..FIRST_DOTS] {
            pattern.add_dot(cell);
        }

        loop {
            let emptied = pattern.thin_tightest_cluster();
            let filled = pattern.fill_largest_void();
            if emptied == filled {
                return pattern;
            }
        }
    }

    fn add_dot(&mut self, cell: usize) {
        self.dots[cell] = true;
        for (other, crowding) in self.crowding.iter_mut().enumerate() {
            *crowding += influence(cell, other);
        }
    }

    fn remove_dot(&mut self, cell: usize) {
        self.dots[cell] = false;
        for (other, crowding) in self.crowding.iter_mut().enumerate() {
            *crowding -= influence(cell, other);
        }
    }

    /// Removes the most crowded dot, the first of equals, and gives its cell.
    fn thin_tightest_cluster(&mut self) -> usize {
        let dots = (0..CELLS).filter(|&cell| self.dots[cell]);
        let most_crowded_first = |a: &usize, b: &usize| self.compare_crowding(*b, *a);
        let cell = dots.min_by(most_crowded_first).unwrap_or(0);
        self.remove_dot(cell);
        cell
    }

    /// Puts a dot in the least crowded empty cell, the first of equals, and gives that cell.
    fn fill_largest_void(&mut self) -> usize {
        let empty = (0..CELLS).filter(|&cell| !self.dots[cell]);
        let least_crowded_first = |a: &usize, b: &usize| self.compare_crowding(*a, *b);
        let cell = empty.min_by(least_crowded_first).unwrap_or(0);
        self.add_dot(cell);
        cell
    }

    fn compare_crowding(&self, a: usize, b: usize) -> Ordering {
        self.crowding[a].total_cmp(&self.crowding[b])
    }
}

/// How much a dot in one cell crowds another.
fn influence(cell: usize, other: usize) -> f64 {
    let across = wrapped_distance(cell % SIDE, other % SIDE);
    let down = wrapped_distance(cell / SIDE, other / SIDE);
    let distance = across.hypot(down);
    (-0.5 * (distance / SIGMA).powi(2)).exp()
}

/// The table tiles, so the shorter way may lead over its edge.
fn wrapped_distance(a: usize, b: usize) -> f64 {
    let direct = a.abs_diff(b);
    direct.min(SIDE - direct) as f64
}
