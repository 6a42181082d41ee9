//! "Did you mean" for misspelt names.

/// The known name that `wrong` is most likely a slip for.
pub(crate) fn closest<S: AsRef<str>>(wrong: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let lower = wrong.to_lowercase();
    let allowed = wrong.chars().count().div_ceil(3).min(4);
    known
        .into_iter()
        .filter(|name| {
            name.as_ref() != wrong && name.as_ref().len().abs_diff(wrong.len()) <= allowed
        })
        .map(|name| {
            (
                strsim::osa_distance(&lower, &name.as_ref().to_lowercase()),
                name,
            )
        })
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

/// A line of help: the nearest name, else the names there are, else `otherwise`.
pub(crate) fn suggestion<S: AsRef<str>>(
    wrong: &str,
    known: impl IntoIterator<Item = S>,
    otherwise: &str,
) -> String {
    const MOST_LISTED: usize = 24;
    let known: Vec<S> = known.into_iter().collect();
    if let Some(name) = closest(wrong, known.iter().map(AsRef::as_ref)) {
        return format!("did you mean `{name}`?");
    }
    let listed: Vec<String> = known
        .iter()
        .take(MOST_LISTED)
        .map(|name| format!("`{}`", name.as_ref()))
        .collect();
    let more = if known.len() > MOST_LISTED {
        ", …"
    } else {
        ""
    };
    match (listed.is_empty(), otherwise.is_empty()) {
        (true, _) => otherwise.to_owned(),
        (false, true) => format!("use one of {}{more}", listed.join(", ")),
        (false, false) => format!("use one of {}{more}, or {otherwise}", listed.join(", ")),
    }
}
