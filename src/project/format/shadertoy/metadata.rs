//! Whose work a Shadertoy is, and under which licence.

use super::export::Toy;

/// What the site's terms give a shader that states no licence.
const DEFAULT_LICENSE: &str = "CC-BY-NC-SA-3.0";
const LICENSE_WORDS: [&str; 5] = ["license", "licence", "cc0", "public domain", "copyright"];
/// How far into each tab to look for a licence.
const HEADER_LINES: usize = 40;
const MAX_STATEMENT_CHARS: usize = 200;

/// The pipeline's fields, each with its text on one line. Empty ones are left out.
pub(super) fn fields(toy: &Toy) -> Vec<(&'static str, String)> {
    let all = [
        ("name", &toy.title),
        ("description", &toy.description),
        ("author", &toy.author),
        ("credit", &link(toy)),
        ("license", &license(toy)),
    ];
    all.into_iter()
        .filter(|(_, text)| !text.trim().is_empty())
        .map(|(key, text)| (key, one_line(text)))
        .collect()
}

fn one_line(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || c.is_control())
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ")
}

fn link(toy: &Toy) -> String {
    if toy.id.is_empty() {
        return String::new();
    }
    format!("https://www.shadertoy.com/view/{}", toy.id)
}

/// The author's own words, where a comment states a licence.
fn license(toy: &Toy) -> String {
    let statement = ["image", "common", "buffer"]
        .into_iter()
        .flat_map(|kind| toy.passes(kind))
        .flat_map(|pass| pass.code.lines().take(HEADER_LINES))
        .find(|line| states_a_license(line));
    let Some(statement) = statement else {
        return DEFAULT_LICENSE.to_owned();
    };

    let words = statement.trim_matches(['/', '*', ' ', '\t', '\r']);
    let shortened: String = words.chars().take(MAX_STATEMENT_CHARS).collect();
    format!("See the source: {shortened}")
}

fn states_a_license(line: &str) -> bool {
    let line = line.to_lowercase();
    LICENSE_WORDS.iter().any(|word| line.contains(word))
}
