//! Times and lists, as people say them.

use std::time::SystemTime;

use chrono::{DateTime, Local, NaiveDateTime};

use crate::files::FilePath;

pub(super) const CHANGES_ARE_KEPT: &str =
    "Your unsaved changes are kept. The next start on this project offers them back.";
const MOST_LISTED: usize = 4;

/// Such as "10 minutes ago" or "yesterday". It can follow "from".
pub(super) fn age(time: SystemTime, now: SystemTime) -> String {
    let seconds = now.duration_since(time).unwrap_or_default().as_secs();
    let days = (local(now).date() - local(time).date()).num_days();
    age_in_words(seconds, days.max(0) as u64)
}

/// `days` counts the midnights that have passed.
fn age_in_words(seconds: u64, days: u64) -> String {
    let minutes = seconds / 60;
    let hours = minutes / 60;
    // To someone who works past midnight, the evening is not yesterday.
    let is_same_sitting = days == 0 || hours < 6;

    if seconds < 10 {
        "a moment ago".into()
    } else if minutes == 0 {
        ago(seconds / 10 * 10, "second")
    } else if hours == 0 {
        ago(minutes, "minute")
    } else if is_same_sitting {
        ago(hours, "hour")
    } else if days == 1 {
        "yesterday".into()
    } else if days < 14 {
        ago(days, "day")
    } else if days < 60 {
        ago(days / 7, "week")
    } else {
        ago(days / 30, "month")
    }
}

fn ago(count: u64, unit: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {unit}{ending} ago")
}

pub(super) fn local(time: SystemTime) -> NaiveDateTime {
    DateTime::<Local>::from(time).naive_local()
}

/// Such as "a, b and c". A long list ends in a count.
pub(super) fn list(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > MOST_LISTED => {
            let (named, rest) = items.split_at(MOST_LISTED - 1);
            format!("{} and {} more", named.join(", "), rest.len())
        }
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}

pub(super) fn file_names<'a>(files: impl Iterator<Item = &'a FilePath>) -> String {
    let names: Vec<String> = files.map(FilePath::file_name).collect();
    list(&names)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_age_is_said_in_its_largest_unit() {
        const HOUR: u64 = 3600;
        for (seconds, days, expected) in [
            (9, 0, "a moment ago"),
            (47, 0, "40 seconds ago"),
            (60, 1, "1 minute ago"),
            (659, 0, "10 minutes ago"),
            (2 * HOUR, 1, "2 hours ago"),
            (9 * HOUR, 0, "9 hours ago"),
            (9 * HOUR, 1, "yesterday"),
            (30 * HOUR, 2, "2 days ago"),
            (500 * HOUR, 21, "3 weeks ago"),
            (2400 * HOUR, 100, "3 months ago"),
        ] {
            assert_eq!(age_in_words(seconds, days), expected);
        }
    }

    #[test]
    fn a_long_list_ends_in_a_count() {
        let items = ["a", "b", "c", "d", "e"].map(String::from);
        assert_eq!(list(&items[..1]), "a");
        assert_eq!(list(&items[..3]), "a, b and c");
        assert_eq!(list(&items), "a, b, c and 2 more");
    }
}
