//! The place in a file's name where a frame's number goes: `%04d`, `%4d`, `%d` or `####`.

use std::ops::Range;
use std::path::{Path, PathBuf};

pub(super) fn has_number_field(path: &Path) -> bool {
    NumberField::find(&file_name(path)).is_some()
}

/// Whether a path has something like `%04i` or `%-4d`, or a field in a folder's name, where no number goes.
pub(super) fn seems_numbered(path: &Path) -> bool {
    let text = path.to_string_lossy();
    text.split('%').skip(1).any(|after_percent| {
        let is_flag_or_width = |c: char| c.is_ascii_digit() || "-+.".contains(c);
        let conversion = after_percent.trim_start_matches(is_flag_or_width);
        conversion
            .strip_prefix(['d', 'i', 'u'])
            .is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
    })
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

    /// `%4d` pads with zeros like `%04d`, as ffmpeg reads and writes it.
    fn printf_at(name: &str, start: usize) -> Option<NumberField> {
        let (digits, rest) = name[start..].strip_prefix('%')?.split_once('d')?;
        if !digits.chars().all(|c| c.is_ascii_digit()) {
            return None;
        }
        let width: u8 = if digits.is_empty() {
            0
        } else {
            digits.parse().ok()?
        };

        // As in `my%20dog.png`, which came from a web address.
        let is_encoded_character =
            digits.len() == 2 && !digits.starts_with('0') && rest.starts_with(char::is_alphabetic);
        if is_encoded_character {
            return None;
        }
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
