//! What keys do to a text: selections, movement, indentation, brackets, lines, wrapping and search.
//!
//! - A [`Document`] is a [`Text`] with its selections, and performs [`Action`]s on them.
//! - [`Rows`] lays the text on a grid of equal cells, wrapped or not. So a place on screen is a row and a
//!   column, and needs no font.
//! - A [`Difference`] carries a place from one version of a text to another.
//!
//! The text keeps the file's own line ends, so an offset here is an offset in the file, as in a `Span`.
//! An edit reads only the lines that it touches.
//!
//! This folder draws nothing and knows no keys. It has no undo, which is the workspace's.

mod brackets;
mod cells;
mod clipboard;
mod difference;
mod document;
mod indent;
mod lines;
mod motion;
mod rows;
mod search;
mod selection;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod typing;

pub(crate) use clipboard::Copied;
pub(crate) use difference::{Difference, follow};
pub(crate) use document::{Action, Direction, Document};
pub(crate) use motion::{Motion, is_word_character};
pub(crate) use rows::{Row, Rows};
pub(crate) use search::Search;
pub(crate) use selection::Selection;
pub(crate) use text::Text;
