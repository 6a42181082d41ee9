//! What the text looks like. Only the rows in view are laid out, so a frame costs the same in any file.

mod faults;
pub(super) mod highlight;
pub(super) mod list;
mod page;
mod painting;

pub(super) use faults::faults_in;
pub(super) use page::{Page, show_scroll_bars};
pub(super) use painting::Painting;
