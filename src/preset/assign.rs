//! Setting values by key, as `--set`, a look and a variation do.

use super::{Description, Name, Value, lookup, names, set_entry};
use crate::files::{Diagnostic, Spanned};

/// The key that switches a pass, as in `halftone.enabled`.
pub(crate) const ENABLED: &str = "enabled";

/// Splits `PASS.PARAM` or `PARAM`. A pass's name may hold dots; a parameter's cannot.
pub(crate) fn split_key(key: &str) -> (Option<&str>, &str) {
    match key.rsplit_once('.') {
        Some((pass, param)) => (Some(pass), param),
        None => (None, key),
    }
}

impl Description {
    /// Sets a key in one pass, or in all. Whether the parameter exists is the planner's question.
    pub fn assign(&mut self, key: &Name, value: &Spanned<Value>) -> Result<(), Diagnostic> {
        let (pass, param) = split_key(key);
        let param = key.span.wrap(param.to_owned());
        match pass {
            Some(pass) => {
                let index = self.pass_index(&key.span.wrap(pass.to_owned()))?;
                self.assign_in_pass(index, param, value);
            }
            None => self.assign_shared(param, value),
        }
        Ok(())
    }

    fn assign_in_pass(&mut self, index: usize, param: Name, value: &Spanned<Value>) {
        let pass = &mut self.passes[index];
        if param.value == ENABLED
            && let Value::Switch(on) = value.value
        {
            pass.enabled = on;
            return;
        }
        pass.sweep.retain(|(name, _)| *name != param);
        set_entry(&mut pass.params, param, value.clone());
    }

    fn assign_shared(&mut self, param: Name, value: &Spanned<Value>) {
        // A pass's own setting would hide the shared one.
        for pass in &mut self.passes {
            pass.params.retain(|(name, _)| *name != param);
            pass.sweep.retain(|(name, _)| *name != param);
        }
        set_entry(&mut self.params, param, value.clone());
    }

    pub fn apply_look(&mut self, look: &Name) -> Result<(), Diagnostic> {
        let Some(mut settings) = lookup(&self.looks, look).cloned() else {
            let message = format!("there is no look called `{look}`");
            return Err(Diagnostic::at(&look.span, message).suggest(
                look,
                names(&self.looks),
                "add it to `looks`",
            ));
        };

        // One pass's value wins over a shared one, wherever it stands, so it is assigned later.
        settings.sort_by_key(|(key, _)| names_a_pass(key));
        for (key, value) in &settings {
            self.assign(key, value)?;
        }
        Ok(())
    }

    pub(super) fn pass_index(&self, name: &Name) -> Result<usize, Diagnostic> {
        if let Some(index) = self.passes.iter().position(|pass| pass.name == *name) {
            return Ok(index);
        }
        let known = self.passes.iter().map(|pass| pass.name.as_str());
        let message = format!("there is no pass called `{name}`");
        Err(Diagnostic::at(&name.span, message).suggest(name, known, ""))
    }
}

fn names_a_pass(key: &str) -> bool {
    let (pass, _) = split_key(key);
    pass.is_some()
}
