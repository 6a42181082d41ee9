//! `--set PASS.PARAM=VALUE` and `--look NAME`.

use std::str::FromStr;

use crate::files::{Diagnostic, FilePath, Spanned, TextFile};
use crate::preset::{Description, LoopBudget, Name, Value};

/// Its places lie in a made-up file named after the option, so that faults quote what was typed.
#[derive(Clone, Debug)]
pub(crate) struct Override {
    pub key: Name,
    pub value: Spanned<Value>,
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Override, String> {
        let equals = text
            .find('=')
            .filter(|&at| at > 0 && at + 1 < text.len())
            .ok_or("write PASS.PARAM=VALUE, or PARAM=VALUE for every pass")?;
        let file = TextFile::new(FilePath::disk("--set"), text);
        let (key, value) = (file.span(0..equals), file.span(equals + 1..text.len()));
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
        let asked = self.look.as_ref().map(|look| {
            TextFile::new(FilePath::disk("--look"), &**look)
                .span(0..look.len())
                .wrap(look.clone())
        });
        description.loop_budget = self.loop_budget.or(description.loop_budget);
        description.look = asked.or(description.look.take());
        if let Some(look) = description.look.clone() {
            description.apply_look(&look)?;
        }
        self.settings
            .iter()
            .try_for_each(|setting| description.assign(&setting.key, &setting.value))
    }
}
