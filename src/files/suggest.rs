//! "Did you mean" for misspelt names.

/// A name may have one slip in this many characters, up to `MAX_SLIPS`.
const CHARACTERS_PER_SLIP: usize = 3;
const MAX_SLIPS: usize = 4;
const MAX_LISTED: usize = 24;

/// The known name that `wrong` is most likely a slip for.
pub(crate) fn closest<S: AsRef<str>>(wrong: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let length = wrong.chars().count();
    let allowed = length.div_ceil(CHARACTERS_PER_SLIP).min(MAX_SLIPS);
    let wrong_lowercase = wrong.to_lowercase();

    let mut best = None;
    let mut fewest_slips = allowed + 1;
    for candidate in known {
        let name = candidate.as_ref();
        if name == wrong || name.len().abs_diff(wrong.len()) > allowed {
            continue;
        }
        let slips = strsim::osa_distance(&wrong_lowercase, &name.to_lowercase());
        if slips < fewest_slips {
            fewest_slips = slips;
            best = Some(candidate);
        }
    }
    best
}

/// A line of help: the nearest name, else the names there are, else `otherwise`.
pub(crate) fn suggestion<S: AsRef<str>>(
    wrong: &str,
    known: impl IntoIterator<Item = S>,
    otherwise: &str,
) -> String {
    let known: Vec<S> = known.into_iter().collect();
    if known.is_empty() {
        return otherwise.to_owned();
    }
    if let Some(name) = closest(wrong, known.iter().map(AsRef::as_ref)) {
        return format!("did you mean `{name}`?");
    }

    let mut choices: Vec<String> = known
        .iter()
        .take(MAX_LISTED)
        .map(|name| format!("`{}`", name.as_ref()))
        .collect();
    if known.len() > MAX_LISTED {
        choices.push("…".to_owned());
    }
    if !otherwise.is_empty() {
        choices.push(format!("or {otherwise}"));
    }
    format!("use one of {}", choices.join(", "))
}
