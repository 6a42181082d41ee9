//! Finds the bundle inside a web page.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::Refusal;
use crate::files::Encoding;

/// The id of the element that holds a page's bundle, in base 64.
pub(crate) const BUNDLE_ELEMENT: &str = "bundle";

/// A zip starts with `PK`, and a page with a tag, in whatever encoding it was saved.
pub(super) fn is_page(bytes: &[u8]) -> bool {
    let (start, _) = Encoding::decode(&bytes[..bytes.len().min(256)]);
    start.trim_start().starts_with('<')
}

pub(super) fn zip_inside(page: &[u8]) -> Result<Vec<u8>, Refusal> {
    let (text, _) = Encoding::decode(page);
    let Some(element) = find_element(&text) else {
        let help = "only a page that glisten wrote with its sources holds one: ask its author for \
                    the bundle";
        return Err(Refusal::new("this page has no preset inside", help));
    };

    let damaged = || Refusal::new("its preset is damaged", "download the page again");
    let (base64, _) = element.split_once("</script").ok_or_else(damaged)?;
    // A mail program or an editor may have wrapped the line.
    let base64: String = base64.split_ascii_whitespace().collect();
    BASE64_STANDARD.decode(base64).map_err(|_| damaged())
}

/// What follows its opening tag. Hosts that minify pages reorder attributes, and drop their quotes.
fn find_element(html: &str) -> Option<&str> {
    let id = format!("id={BUNDLE_ELEMENT}");
    html.split("<script").skip(1).find_map(|element| {
        let (attributes, rest) = element.split_once('>')?;
        let attributes = attributes.replace(['"', '\''], "");
        let mut each = attributes.split_ascii_whitespace();
        each.any(|attribute| attribute == id).then_some(rest)
    })
}
