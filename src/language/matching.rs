//! Keeps the completions that fit what has been typed, and orders them.

use super::Completions;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    Start,
    StartInAnotherCase,
    /// As `noise` fits `value_noise`, and `tsl` fits `textureSampleLevel`.
    Parts,
    /// It has the letters in order, from its first: `smstep`.
    Scattered,
}

pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn start_of_word(text: &str, caret: usize) -> usize {
    text[..caret].trim_end_matches(is_word_character).len()
}

/// Among equal fits the order stays, so whoever offers puts the likeliest first.
pub(super) fn best_first(offered: Completions, text: &str) -> Completions {
    let typed = &text[offered.range.clone()];
    let mut fitting = Vec::new();
    for item in offered.items {
        if let Some(fit) = fit(&item.label, typed) {
            fitting.push((fit, item));
        }
    }
    fitting.sort_by(|(a, _), (b, _)| a.cmp(b));
    Completions {
        range: offered.range,
        items: fitting.into_iter().map(|(_, item)| item).collect(),
    }
}

pub(super) fn fits(label: &str, typed: &str) -> bool {
    fit(label, typed).is_some()
}

fn fit(label: &str, typed: &str) -> Option<Fit> {
    if label == typed {
        return Some(Fit::Exact);
    }
    if label.starts_with(typed) {
        return Some(Fit::Start);
    }
    let typed = typed.to_lowercase();
    let lower = label.to_lowercase();
    if lower.starts_with(&typed) {
        return Some(Fit::StartInAnotherCase);
    }

    let parts = parts(label);
    let initials: String = parts.iter().flat_map(|part| part.chars().take(1)).collect();
    let starts_a_part = |part: &&str| part.to_lowercase().starts_with(&typed);
    if initials.to_lowercase().starts_with(&typed) || parts.iter().any(starts_a_part) {
        return Some(Fit::Parts);
    }

    let mut letters = lower.chars();
    let is_in_order = typed.chars().all(|wanted| letters.any(|own| own == wanted));
    let starts_alike = lower.chars().next() == typed.chars().next();
    (is_in_order && starts_alike).then_some(Fit::Scattered)
}

/// The label from the start of each of its words.
fn parts(label: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut before = ' ';
    for (at, character) in label.char_indices() {
        let starts_hump = character.is_uppercase() && !before.is_uppercase();
        if character.is_alphanumeric() && (starts_hump || !before.is_alphanumeric()) {
            parts.push(&label[at..]);
        }
        before = character;
    }
    parts
}
