//! `--set PASS.PARAM=VALUE`.

use std::str::FromStr;

use crate::preset::{Description, Settings, Value};
use crate::source::{Diagnostic, FilePath, SourceFile, suggestion};

#[derive(Clone, Debug)]
pub(crate) struct Override {
    text: String,
    equals: usize,
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Override, String> {
        let equals = text.find('=').filter(|&at| at > 0 && at + 1 < text.len());
        Ok(Override {
            text: text.to_owned(),
            equals: equals.ok_or("write PASS.PARAM=VALUE, or PARAM=VALUE for every pass")?,
        })
    }
}

impl Override {
    /// Whether the parameter exists and the value fits is left to the planner.
    pub(super) fn apply(&self, description: &mut Description) -> Result<(), Diagnostic> {
        let file = SourceFile::new(FilePath::disk("--set"), &*self.text);
        let dot = self.text[..self.equals].rfind('.');
        let (name, value) =
            (file.span(dot.map_or(0, |dot| dot + 1)..self.equals), file.span(self.equals + 1..self.text.len()));
        let setting = (name.wrap(name.text().trim().to_owned()), value.wrap(Value::from_loose_text(value.text())));
        let owner = dot.map(|dot| file.span(0..dot));
        let remove = |settings: &mut Settings| settings.retain(|(name, _)| *name != setting.0);
        if let Some(owner) = owner.as_ref().filter(|owner| description.pass(owner.text()).is_none()) {
            let help = suggestion(owner.text(), description.passes.iter().map(|pass| pass.name.as_str()), "");
            return Err(Diagnostic::at(owner, format!("there is no pass called `{}`", owner.text())).help(help));
        }
        for pass in
            description.passes.iter_mut().filter(|pass| owner.as_ref().is_none_or(|owner| owner.text() == *pass.name))
        {
            match (&owner, setting.0.as_str(), &setting.1.value) {
                (Some(_), "enabled", Value::Switch(on)) => pass.enabled = *on,
                _ => {
                    remove(&mut pass.params);
                    pass.sweep.retain(|(name, _)| *name != setting.0);
                    pass.params.extend(owner.as_ref().map(|_| setting.clone()));
                }
            }
        }
        if owner.is_none() {
            remove(&mut description.params);
            description.params.push(setting.clone());
        }
        Ok(())
    }
}
