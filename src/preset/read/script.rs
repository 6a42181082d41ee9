//! A pointer script: what the pointer and the keys do, and when, for `render --pointer`.

use std::sync::Arc;

use super::Read;
use super::fields::{Faults, Fields};
use super::values::{array, list, number, switch, whole};
use crate::files::{Diagnostic, TextFile};
use crate::preset::parse::{Document, parse_as};
use crate::preset::syntax::Node;

/// Whatever a cue leaves out stays as it was.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cue {
    pub time: f64,
    /// The pointer moves in a straight line from the last cue that has a place.
    pub at: Option<[f64; 2]>,
    /// Left, right and middle.
    pub buttons: [Option<bool>; 3],
    pub wheel: Option<f64>,
    /// The codes of all keys that are held from now on.
    pub keys: Option<Vec<u32>>,
}

pub(crate) fn read_script(source: &Arc<TextFile>) -> Result<Vec<Cue>, Vec<Diagnostic>> {
    let root = parse_as(source, Document::Script)?;
    let Some(items) = root.items() else {
        let help = "write [(time: 0, at: (0.5, 0.5), left: true), …]";
        return Err(root.expected("a list of cues", help).into());
    };

    let faults = Faults::default();
    let mut cues: Vec<Cue> = Vec::new();
    for item in items {
        let earliest = cues.last().map_or(f64::MIN, |last| last.time);
        match cue(item, earliest, &faults) {
            Ok(cue) => cues.push(cue),
            Err(fault) => faults.add(fault),
        }
    }
    faults.into_result(cues)
}

fn cue(node: &Node, earliest: f64, faults: &Faults) -> Read<Cue> {
    let mut fields = Fields::of(node, "a cue", faults)?;
    let time = fields.required("time", "0.5", any_number);
    let cue = Cue {
        time: time.unwrap_or(earliest),
        at: fields.optional("at", point),
        buttons: [
            fields.optional("left", switch),
            fields.optional("right", switch),
            fields.optional("middle", switch),
        ],
        wheel: fields.optional("wheel", any_number),
        keys: fields.optional("keys", |node| list(node, key_code)),
    };

    if cue.time < earliest {
        fields.refuse(
            "time",
            "this cue is earlier than the one above it",
            "put the cues in the order of their times",
        );
    }
    Ok(cue)
}

fn any_number(node: &Node) -> Read<f64> {
    number(node, -1e9..=1e9)
}

fn point(node: &Node) -> Read<[f64; 2]> {
    array(node, "(x, y), from 0 to 1 over the picture", any_number)
}

fn key_code(node: &Node) -> Read<u32> {
    whole(node, 0..=255)
}
