//! The place in a file's name where a frame's number goes: `%04d`, `%d` or `####`.

use std::ops::Range;
use std::path::{Path, PathBuf};

pub(super) fn has_number_field(path: &Path) -> bool {
    NumberField::find(&file_name(path)).is_some()
}

/// A path with no number field stays as it is.
pub(super) fn with_number(path: &Path, number: u32) -> PathBuf {
    let mut name = file_name(path);
    let Some(NumberField { place, width }) = NumberField::find(&name) else {
        return path.to_owned();
    };
    name.replace_range(place, &format!("{number:0width$}"));
    path.with_file_name(name)
}

fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}

struct NumberField {
    place: Range<usize>,
    /// The least number of digits.
    width: usize,
}

impl NumberField {
    fn find(name: &str) -> Option<NumberField> {
        name.match_indices('%')
            .find_map(|(start, _)| NumberField::printf_at(name, start))
            .or_else(|| NumberField::hashes(name))
    }

    fn printf_at(name: &str, start: usize) -> Option<NumberField> {
        let (digits, _) = name[start..].strip_prefix('%')?.split_once('d')?;
        let width: u8 = if digits.is_empty() {
            0
        } else {
            digits.strip_prefix('0')?.parse().ok()?
        };
        Some(NumberField {
            place: start..start + "%d".len() + digits.len(),
            width: width.into(),
        })
    }

    fn hashes(name: &str) -> Option<NumberField> {
        // One `#` is too common in ordinary names.
        let start = name.find("##")?;
        let width = name[start..].chars().take_while(|&c| c == '#').count();
        Some(NumberField {
            place: start..start + width,
            width,
        })
    }
}
