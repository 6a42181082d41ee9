//! Gives each parameter its value: a sweep's, the pass's own, the shared one, or the default.

use super::{Fault, Ingredients, PassControls, Setting};
use crate::files::{Diagnostic, Spanned};
use crate::preset::{Description, Owner, Pass, Value, lookup};
use crate::shader::{Components, Param, Shader};

pub(super) fn resolve(ingredients: &Ingredients, faults: &mut Vec<Fault>) -> Vec<PassControls> {
    let description = &ingredients.description;
    let mut controls = Vec::new();
    for pass in &description.passes {
        let Some(shader) = ingredients.shaders.get(&pass.name.value) else {
            controls.push(PassControls::default());
            continue;
        };
        let mut found = unknown_names(pass, shader);
        let mut settings = Vec::new();
        for param in &shader.interface.params {
            settings.push(setting(description, pass, param, &mut found));
        }
        if pass.enabled {
            faults.extend(found.into_iter().map(|fault| Fault::of(&pass.name, fault)));
        }
        controls.push(PassControls {
            shader: Some(shader.clone()),
            settings,
        });
    }
    check_shared(description, &controls, faults);
    controls
}

fn setting(
    description: &Description,
    pass: &Pass,
    param: &Param,
    faults: &mut Vec<Diagnostic>,
) -> Setting {
    let own = lookup(&pass.params, &param.name);
    let shared = lookup(&description.params, &param.name);
    let owner = if own.is_none() && shared.is_some() {
        Owner::Shared
    } else {
        Owner::Pass(pass.name.value.clone())
    };

    let mut setting = Setting {
        owner,
        value: param.default,
        sweep: Vec::new(),
    };
    if let Some(written) = own.or(shared) {
        setting.value = accept(param, written, faults);
    }
    if let Some(sweep) = lookup(&pass.sweep, &param.name) {
        for written in sweep {
            setting.sweep.push(accept(param, written, faults));
        }
    }
    setting
}

/// A value that does not fit is reported, and gives the default.
fn accept(param: &Param, written: &Spanned<Value>, faults: &mut Vec<Diagnostic>) -> Components {
    match param.accept(written) {
        Ok(value) => value,
        Err(fault) => {
            faults.push(fault.note(&param.span, "declared here"));
            param.default
        }
    }
}

fn param_names(shader: &Shader) -> Vec<&str> {
    let params = &shader.interface.params;
    params.iter().map(|param| param.name.as_str()).collect()
}

fn unknown_names(pass: &Pass, shader: &Shader) -> Vec<Diagnostic> {
    let declared = param_names(shader);
    let set = pass.params.iter().map(|(name, _)| name);
    let swept = pass.sweep.iter().map(|(name, _)| name);

    let mut faults = Vec::new();
    for name in set.chain(swept) {
        if !declared.contains(&name.as_str()) {
            let message = format!("pass `{}` has no parameter `{name}`", pass.name);
            let otherwise = format!("declare it in a uniform of {}", pass.shader.0);
            faults.push(Diagnostic::at(&name.span, message).suggest(name, &declared, &otherwise));
        }
    }
    faults
}

fn check_shared(description: &Description, controls: &[PassControls], faults: &mut Vec<Fault>) {
    let mut declared = Vec::new();
    for controls in controls {
        // A shader that did not compile may be the one that declares it.
        let Some(shader) = &controls.shader else {
            return;
        };
        declared.extend(param_names(shader));
    }
    for (name, _) in &description.params {
        if declared.contains(&name.as_str()) {
            continue;
        }
        let diagnostic = Diagnostic::at(&name.span, format!("no pass has a parameter `{name}`"))
            .suggest(name, &declared, "remove it");
        let passes = description
            .passes
            .iter()
            .map(|pass| pass.name.value.clone());
        faults.push(Fault {
            diagnostic,
            passes: passes.collect(),
        });
    }
}
