//! A pointer script: what the pointer and the keys do, and when, for `render --pointer`.

use std::sync::Arc;

use super::fields::{Faults, Fields, array, expected, list, number, switch, whole};
use super::syntax::{self, Node};
use crate::files::{Diagnostic, TextFile};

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
    let root = syntax::parse(source)?;
    let items = root.items().ok_or_else(|| {
        expected(
            &root,
            "a list of cues",
            "write [(time: 0, at: (0.5, 0.5), left: true), …]",
        )
    })?;
    let faults = Faults::default();
    let mut cues: Vec<Cue> = Vec::new();
    for item in items {
        let Some(mut fields) = faults.keep(Fields::of(item, "a cue", &faults)) else {
            continue;
        };
        let earliest = cues.last().map_or(f64::MIN, |last| last.time);
        let any = |node: &Node| number(node, -1e9..=1e9);
        let cue = Cue {
            time: fields.required("time", "0.5", any).unwrap_or(earliest),
            at: fields.optional("at", |node| {
                array(node, "(x, y), from 0 to 1 over the picture", any)
            }),
            buttons: ["left", "right", "middle"].map(|button| fields.optional(button, switch)),
            wheel: fields.optional("wheel", any),
            keys: fields.optional("keys", |node| list(node, |code| whole(code, 0..=255))),
        };
        if cue.time < earliest {
            fields.refuse(
                "time",
                "this cue is earlier than the one above it",
                "put the cues in the order of their times",
            );
        }
        cues.push(cue);
    }
    faults.or(cues)
}
