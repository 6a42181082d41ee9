//! What a name stands for in a pipeline file.

use super::{Occurrence, Symbol};
use crate::language::pipeline::{Document, Mention, Pipeline, Role};
use crate::preset::{ENABLED, PREVIOUS};

/// `index` is the pipeline's position in the program.
pub(super) fn in_ron(
    pipeline: &Pipeline,
    index: usize,
    document: &Document,
    mention: &Mention,
) -> Occurrence {
    let mut occurrence = Occurrence::new(document.file.span(mention.range.clone()));
    occurrence.is_in_ron = true;
    let here = occurrence.span.clone();
    let pass = pipeline.pass(&mention.name);
    let resource = pipeline.resource(&mention.name);

    let mut add = |symbol: Symbol, is_declared_here: bool| match is_declared_here {
        true => occurrence.declares.push(symbol),
        false => occurrence.uses.push(symbol),
    };
    let declares_resource = resource.is_some_and(|one| one.declared_at == here);
    let units = pipeline.units_at(&mention.context);
    match mention.role {
        Role::Pass | Role::OtherPass => {
            add(
                Symbol::Pass(index),
                pass.is_some_and(|one| one.name_span == here),
            );
            let mut outputs = pass.iter().flat_map(|pass| &pass.outputs);
            if outputs.any(|(span, _)| *span == here) {
                add(Symbol::Resource(index), declares_resource);
            }
        }
        Role::Display if !resource.is_some_and(|one| one.kind.is_image()) => {
            add(Symbol::Pass(index), false);
        }
        Role::Resource(_) | Role::Input | Role::Output | Role::Mesh | Role::Display => {
            add(Symbol::Resource(index), declares_resource);
        }
        Role::Look | Role::ChosenLook => add(Symbol::Look(index), mention.role == Role::Look),
        Role::Parameter => units.for_each(|unit| add(Symbol::Parameter(unit), false)),
        Role::Value => {
            let parameter = mention.context.key.clone().unwrap_or_default();
            units.for_each(|unit| add(Symbol::Choice(unit, parameter.clone()), false));
        }
        Role::Variable | Role::Entry | Role::VertexEntry => {
            units.for_each(|unit| add(Symbol::InUnit(unit), false));
        }
        Role::Term(_) | Role::Shader | Role::Picture | Role::Model | Role::Base => {}
    }

    let is_resource = occurrence
        .symbols()
        .any(|one| *one == Symbol::Resource(index));
    occurrence.obstacle = match mention.name.as_str() {
        PREVIOUS if is_resource => Some("always means the pass above"),
        ENABLED if mention.role == Role::Parameter => Some("switches a pass on and off"),
        _ => None,
    };
    occurrence
}
