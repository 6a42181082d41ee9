//! Gives each parameter its value: a sweep's, the pass's own, the shared one, or the default.

use super::{Fault, Ingredients, PassControls, Setting};
use crate::files::{Diagnostic, suggestion};
use crate::preset::{Description, Name, Owner, Pass, lookup};
use crate::shader::{Param, Shader};

pub(super) fn resolve(ingredients: &Ingredients, faults: &mut Vec<Fault>) -> Vec<PassControls> {
    let description = &ingredients.description;
    let controls = |pass: &Pass| {
        let Some(shader) = ingredients.shaders.get(&pass.name.value) else {
            return PassControls::default();
        };
        let mut found = unknown_names(pass, shader);
        let settings = shader
            .interface
            .params
            .iter()
            .map(|param| setting(description, pass, param, &mut found))
            .collect();
        if pass.enabled {
            faults.extend(
                found
                    .into_iter()
                    .map(|diagnostic| Fault::of(&pass.name, diagnostic)),
            );
        }
        PassControls {
            shader: Some(shader.clone()),
            settings,
        }
    };
    let controls: Vec<PassControls> = description.passes.iter().map(controls).collect();
    check_shared(description, &controls, faults);
    controls
}

fn setting(
    description: &Description,
    pass: &Pass,
    param: &Param,
    faults: &mut Vec<Diagnostic>,
) -> Setting {
    let (own, shared) = (
        lookup(&pass.params, &param.name),
        lookup(&description.params, &param.name),
    );
    let mut accept = |value| {
        param
            .accept(value)
            .map_err(|fault| faults.push(fault.note(&param.span, "declared here")))
            .ok()
    };
    Setting {
        owner: if own.is_none() && shared.is_some() {
            Owner::Shared
        } else {
            Owner::Pass(pass.name.value.clone())
        },
        value: own
            .or(shared)
            .and_then(&mut accept)
            .unwrap_or(param.default),
        sweep: lookup(&pass.sweep, &param.name)
            .into_iter()
            .flatten()
            .filter_map(accept)
            .collect(),
    }
}

fn unknown_names(pass: &Pass, shader: &Shader) -> Vec<Diagnostic> {
    let declared = || {
        shader
            .interface
            .params
            .iter()
            .map(|param| param.name.as_str())
    };
    let written = pass
        .params
        .iter()
        .map(|(name, _)| name)
        .chain(pass.sweep.iter().map(|(name, _)| name));
    let unknown = |name: &Name| {
        Diagnostic::at(
            &name.span,
            format!("pass `{}` has no parameter `{name}`", pass.name),
        )
        .help(suggestion(
            name,
            declared(),
            &format!("declare it in a uniform of {}", pass.shader.0),
        ))
    };
    written
        .filter(|name| !declared().any(|known| known == name.value))
        .map(unknown)
        .collect()
}

fn check_shared(description: &Description, controls: &[PassControls], faults: &mut Vec<Fault>) {
    // A shader that did not compile may be the one that declares it.
    let Some(shaders) = controls
        .iter()
        .map(|controls| controls.shader.as_deref())
        .collect::<Option<Vec<&Shader>>>()
    else {
        return;
    };
    let declared = || {
        shaders
            .iter()
            .flat_map(|shader| &shader.interface.params)
            .map(|param| param.name.as_str())
    };
    for (name, _) in description
        .params
        .iter()
        .filter(|(name, _)| !declared().any(|known| known == name.value))
    {
        let diagnostic = Diagnostic::at(&name.span, format!("no pass has a parameter `{name}`"));
        faults.push(Fault {
            diagnostic: diagnostic.help(suggestion(name, declared(), "remove it")),
            passes: description
                .passes
                .iter()
                .map(|pass| pass.name.value.clone())
                .collect(),
        });
    }
}
