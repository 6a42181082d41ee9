//! A folder of pages, with an index that shows their stills.

use super::Page;
use super::html::{escape, hash_source, with_plain_line_ends};
use crate::files::is_safe_name;

const INDEX_STEM: &str = "index";
const CARD_BYTES: usize = 150_000;
const HEAD_BYTES: usize = 1024;
const LONGEST_STEM: usize = 60;

#[derive(Default)]
pub(crate) struct Gallery {
    stems: Vec<String>,
    cards: String,
    /// Each file's name and contents, but for the index.
    files: Vec<(String, Vec<u8>)>,
}

impl Gallery {
    /// `name` suggests the names of its files. Without one, its title does.
    pub fn add(&mut self, mut page: Page, name: Option<&str>) {
        page.is_in_gallery = true;
        let stem = self.unused_stem(name.unwrap_or(&page.title));

        let mut picture = String::new();
        if let Some(still) = &page.still {
            picture = format!(r#"<img alt="" loading="lazy" src="{stem}.jpg">"#);
            self.files
                .push((format!("{stem}.jpg"), still.to_jpeg(CARD_BYTES)));
        }
        self.cards += &format!(
            "<a href=\"{stem}.html\">\n  <figure>{picture}</figure>\n  <h2>{}</h2>\n  <p>{}</p>\n  \
             <small>{}</small>\n</a>\n",
            escape(&page.title),
            escape(page.metadata.description.as_deref().unwrap_or("")),
            escape(&page.byline()),
        );
        self.files
            .push((format!("{stem}.html"), page.to_html().into_bytes()));
        self.stems.push(stem);
    }

    /// The index comes last, so that it never links to a page that was not written.
    pub fn into_files(mut self, title: &str) -> Vec<(String, Vec<u8>)> {
        let style = format!("\n{}", with_plain_line_ends(include_str!("gallery.css")));
        let index = format!(
            include_str!("gallery.html"),
            style_hash = hash_source(&style),
            title = escape(title),
            version = env!("CARGO_PKG_VERSION"),
            style = style,
            cards = self.cards,
        );
        self.files
            .push((format!("{INDEX_STEM}.html"), index.into_bytes()));
        self.files
    }

    /// Whether glisten wrote this HTML.
    pub fn is_own_page(html: &[u8]) -> bool {
        let head = String::from_utf8_lossy(&html[..html.len().min(HEAD_BYTES)]);
        head.contains(r#"<meta name="generator" content="glisten "#)
    }

    fn unused_stem(&self, name: &str) -> String {
        let base = plain_name(name);
        let mut stem = base.clone();
        let mut number = 1;
        while stem == INDEX_STEM || self.stems.contains(&stem) || !is_safe_name(&stem) {
            number += 1;
            stem = format!("{base}-{number}");
        }
        stem
    }
}

/// Needs no escaping in an address, and means the same on every file system.
fn plain_name(name: &str) -> String {
    let lower = name.to_ascii_lowercase();
    let words = lower.split(|character: char| !character.is_ascii_alphanumeric());
    let mut plain = words
        .filter(|word| !word.is_empty())
        .collect::<Vec<&str>>()
        .join("-");
    plain.truncate(LONGEST_STEM);
    if plain.is_empty() {
        return "page".to_owned();
    }
    plain
}
