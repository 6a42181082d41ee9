//! Writes `--set` and `--look` into a draft of the pipeline file, so that a copy carries them.

use crate::files::Diagnostic;
use crate::preset::{self, Description, Edit, lookup};
use crate::project::{Loader, Override, Overrides};

pub(crate) fn write_overrides(
    loader: &mut Loader,
    overrides: &Overrides,
) -> Result<(), Vec<Diagnostic>> {
    let description = loader.description()?;
    let mut pipeline = loader.pipeline_source()?;
    for edit in edits_for(overrides, &description) {
        pipeline = edit.apply(&pipeline)?;
    }
    loader.files.set_draft(pipeline);
    Ok(())
}

fn edits_for(overrides: &Overrides, description: &Description) -> Vec<Edit> {
    if overrides.settings.is_empty() {
        return match &overrides.look {
            Some(look) => vec![Edit::ChooseLook(Some(look.clone()))],
            None => Vec::new(),
        };
    }

    // A look is applied as `--set` is, so one new look holds them exactly.
    let look = unused_look_name(description);
    let mut settings = kept_from_chosen_look(description, &overrides.settings);
    settings.extend_from_slice(&overrides.settings);

    let mut edits = Vec::new();
    for setting in settings {
        edits.push(Edit::SetInLook {
            look: look.clone(),
            key: setting.key.value,
            value: setting.value.value,
        });
    }
    edits.push(Edit::ChooseLook(Some(look)));
    edits
}

/// The chosen look's values, but for parameters that `asked` sets in every pass.
fn kept_from_chosen_look(description: &Description, asked: &[Override]) -> Vec<Override> {
    let chosen = description.look.as_ref();
    let Some(settings) = chosen.and_then(|look| lookup(&description.looks, look)) else {
        return Vec::new();
    };

    let mut kept = Vec::new();
    for (key, value) in settings {
        let (_, param) = preset::split_key(key);
        let is_replaced = asked.iter().any(|setting| setting.key.value == param);
        if !is_replaced {
            kept.push(Override {
                key: key.clone(),
                value: value.clone(),
            });
        }
    }
    kept
}

fn unused_look_name(description: &Description) -> String {
    (1..)
        .map(|number| format!("Render {number}"))
        .find(|name| lookup(&description.looks, name).is_none())
        .unwrap_or_default()
}
