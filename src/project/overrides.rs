//! What the command line changes in a pipeline: `--set`, `--look` and `--loop-budget`.

use std::str::FromStr;

use crate::files::{Diagnostic, FilePath, Spanned, TextFile};
use crate::preset::{Description, LoopBudget, Name, Value};

const SET: &str = "--set";
const LOOK: &str = "--look";

/// Whether a fault lies in the text of an option, which no editor can change.
pub(super) fn is_in_option(diagnostic: &Diagnostic) -> bool {
    diagnostic.is_in(&FilePath::disk(SET)) || diagnostic.is_in(&FilePath::disk(LOOK))
}

/// One `--set`. Its places lie in a made-up file named after the option, so that faults quote
/// what was typed.
#[derive(Clone, Debug)]
pub(crate) struct Override {
    pub key: Name,
    pub value: Spanned<Value>,
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Override, String> {
        let equals = match text.split_once('=') {
            Some((key, value)) if !key.is_empty() && !value.is_empty() => key.len(),
            _ => return Err("write PASS.PARAM=VALUE, or PARAM=VALUE for every pass".into()),
        };

        let file = TextFile::new(FilePath::disk(SET), text);
        let key = file.span(0..equals);
        let value = file.span(equals + 1..text.len());
        Ok(Override {
            key: key.wrap(key.text().trim().to_owned()),
            value: value.wrap(Value::from_loose_text(value.text())),
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Overrides {
    pub look: Option<String>,
    pub settings: Vec<Override>,
    pub loop_budget: Option<LoopBudget>,
}

impl Overrides {
    /// Applies the chosen look, and then the settings.
    pub(super) fn apply(&self, description: &mut Description) -> Result<(), Diagnostic> {
        if let Some(budget) = self.loop_budget {
            description.loop_budget = Some(budget);
        }
        if let Some(look) = &self.look {
            let file = TextFile::new(FilePath::disk(LOOK), look.as_str());
            description.look = Some(file.span(0..look.len()).wrap(look.clone()));
        }

        if let Some(look) = description.look.clone() {
            description.apply_look(&look)?;
        }
        for setting in &self.settings {
            description.assign(&setting.key, &setting.value)?;
        }
        Ok(())
    }
}
