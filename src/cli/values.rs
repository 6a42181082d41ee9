//! Parses the values of options. Each error says what to write instead.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::arguments::Destination;
use crate::export::Output;
use crate::files::FilePath;
use crate::preset::{LoopBudget, MAX_LOOP_BUDGET, MAX_SIDE, Size};

const MIN_RATE: f64 = 0.01;
const MAX_RATE: f64 = 10_000.0;

pub(super) fn size(text: &str) -> Result<Size, String> {
    let is_side = |side: u32| (1..=MAX_SIDE).contains(&side);
    match pair(&text.replace(['X', '×'], "x"), "x") {
        Some([width, height]) if is_side(width) && is_side(height) => Ok([width, height]),
        _ => Err(format!(
            "write WIDTHxHEIGHT, such as 1920x1080, with sides from 1 to {MAX_SIDE}"
        )),
    }
}

pub(super) fn destination(name: &str) -> Result<Destination, &'static str> {
    if matches!(FilePath::disk(name).extension().as_str(), "html" | "htm") {
        return Ok(Destination::Page(name.into()));
    }
    match Output::new(Path::new(name)) {
        Ok(output) => Ok(Destination::Frames(output)),
        Err(_) => Err("end the name in .png, .jpg, .exr, .gif, .mp4, .webm or .html"),
    }
}

/// Axes that are left out are 0.
pub(super) fn place(text: &str) -> Result<[u32; 3], &'static str> {
    let numbers: Result<Vec<u32>, _> = text.split(',').map(|part| part.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x]) => Ok([x, 0, 0]),
        Ok(&[x, y]) => Ok([x, y, 0]),
        Ok(&[x, y, z]) => Ok([x, y, z]),
        _ => Err("write whole numbers, such as 120,45"),
    }
}

pub(super) fn point(text: &str) -> Result<[f32; 2], &'static str> {
    match pair::<f32>(text, ",") {
        Some([x, y]) if x.is_finite() && y.is_finite() => Ok([x, y]),
        _ => Err("write two numbers, such as 0.25,0.5"),
    }
}

pub(super) fn frame_range(text: &str) -> Result<Range<u32>, &'static str> {
    match pair::<u32>(text, "..") {
        Some([start, end]) if start < end => Ok(start..end),
        _ => Err("write FIRST..END, such as 0..100 for frames 0 to 99"),
    }
}

/// A slip such as `-o pipeline.ron` must not replace a source file.
pub(super) fn bundle_name(text: &str) -> Result<PathBuf, &'static str> {
    let name = text.to_lowercase();
    if name.ends_with(".glisten") || name.ends_with(".zip") {
        Ok(text.into())
    } else {
        Err("end the name in .glisten")
    }
}

pub(super) fn loop_budget(text: &str) -> Result<LoopBudget, &'static str> {
    if text.eq_ignore_ascii_case("off") {
        return Ok(LoopBudget::Off);
    }
    match text.parse() {
        Ok(count) if (1..=MAX_LOOP_BUDGET).contains(&count) => Ok(LoopBudget::Iterations(count)),
        _ => Err("write a number of iterations, or off"),
    }
}

pub(super) fn finite(text: &str) -> Result<f64, &'static str> {
    match text.parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => Err("write a number, such as 2.5"),
    }
}

pub(super) fn rate(text: &str) -> Result<f64, String> {
    match text.parse() {
        Ok(rate) if (MIN_RATE..=MAX_RATE).contains(&rate) => Ok(rate),
        _ => Err(format!("write a number from {MIN_RATE} to {MAX_RATE}")),
    }
}

fn pair<T: FromStr>(text: &str, separator: &str) -> Option<[T; 2]> {
    let (first, second) = text.split_once(separator)?;
    let first = first.trim().parse().ok()?;
    let second = second.trim().parse().ok()?;
    Some([first, second])
}
