//! Says what a place in a pipeline file is: hover, the numbers of a form, and the outline.

use super::document::Wants;
use super::tree::Node;
use super::{Document, Mention, Pipeline, ResourceKind, Role};
use crate::language::code::{Resolver, describe};
use crate::language::program::Program;
use crate::language::{Call, Heading, Hover, Kind, glossary};
use crate::preset::{PREVIOUS, quote};

pub(in crate::language) fn hover(
    program: &Program,
    pipeline: &Pipeline,
    document: &Document,
    offset: usize,
) -> Option<Hover> {
    let mention = document.mention_at(offset)?;
    let name = mention.name.as_str();
    let (code, documentation) = match mention.role {
        Role::Term(section) => {
            return Some(glossary::meaning(section, name)?.hover(mention.range.clone()));
        }
        Role::Pass | Role::OtherPass => of_pass(program, pipeline, name)?,
        Role::Input if name == PREVIOUS => {
            let text = "The output of the nearest enabled pass above.";
            (quote(name), text.to_owned())
        }
        Role::Resource(_) | Role::Input | Role::Output | Role::Mesh | Role::Display => {
            of_resource(pipeline, name).or_else(|| of_pass(program, pipeline, name))?
        }
        Role::Parameter | Role::Value | Role::Variable | Role::Entry | Role::VertexEntry => {
            of_declaration(program, pipeline, mention)?
        }
        Role::Shader => {
            let path = document.file.path.sibling(name);
            let code = program.units_with(&path).first()?.code(&path)?;
            (path.to_string(), code.opening_comment())
        }
        Role::Look | Role::ChosenLook | Role::Picture | Role::Model | Role::Base => return None,
    };
    Some(Hover {
        range: mention.range.clone(),
        code,
        documentation,
    })
}

fn of_pass(program: &Program, pipeline: &Pipeline, name: &str) -> Option<(String, String)> {
    let pass = pipeline.pass(name)?;
    let shader = pass.files[0].relative_to(pipeline.path());
    let shader = shader.unwrap_or_else(|| pass.files[0].to_string());
    let code = format!("(name: {}, shader: {})", quote(name), quote(&shader));

    let unit = pass.unit.map(|unit| &program.units[unit]);
    let mut text = unit.map_or_else(String::new, |unit| unit.shader().opening_comment());
    if !pass.outputs.is_empty() {
        let outputs = pass.outputs.iter().map(|(span, _)| span.text());
        text += &format!("\n\nIt writes {}.", glossary::listed(outputs));
    }
    Some((code, text.trim().to_owned()))
}

fn of_resource(pipeline: &Pipeline, name: &str) -> Option<(String, String)> {
    let resource = pipeline.resource(name)?;
    let settings = resource.settings.as_ref().map_or("()", |span| span.text());

    let mut text = format!("A {}.", resource.kind.noun());
    let mut writers = Vec::new();
    for pass in &pipeline.passes {
        if pass.outputs.iter().any(|(span, _)| span.text() == name) {
            writers.push(pass.name.as_str());
        }
    }
    if !writers.is_empty() {
        text += &format!(" It is written by {}.", glossary::listed(writers));
    }
    if !resource.variable_type.is_empty() {
        text += &format!(" WGSL reads it as a `{}`.", resource.variable_type);
    }
    Some((format!("{}: {settings}", quote(name)), text))
}

fn of_declaration(
    program: &Program,
    pipeline: &Pipeline,
    mention: &Mention,
) -> Option<(String, String)> {
    pipeline.units_at(&mention.context).find_map(|unit| {
        let unit = &program.units[unit];
        let declared = match mention.role {
            Role::Parameter | Role::Value => {
                let key = mention.context.key.as_deref()?;
                unit.parameters()
                    .into_iter()
                    .find(|one| one.name() == key)?
            }
            _ => unit.global(&mention.name)?,
        };
        let code = describe(&Resolver::new(unit), declared);
        Some((code, declared.documentation()))
    })
}

pub(in crate::language) fn call(document: &Document, caret: usize) -> Option<Call> {
    let Wants::Argument(Some(form), commas) = &document.slot_at(caret)?.wants else {
        return None;
    };
    let argument = commas.partition_point(|&comma| comma < caret);
    Call::new(vec![form.signature()?], argument)
}

/// Each top-level field, with the passes, resources, parameters and looks that it holds.
pub(in crate::language) fn outline(document: &Document) -> Vec<Heading> {
    let mut headings = Vec::new();
    for (key, value) in document.root.iter().flat_map(Node::pairs) {
        let Some(mut field) = heading(document, key, value, Kind::Field) else {
            continue;
        };
        let is_resource = ResourceKind::ALL.iter().any(|(own, _)| *own == field.name);
        let kind = match field.name.as_str() {
            "looks" => Kind::Constant,
            _ if is_resource => Kind::Resource,
            _ => Kind::Field,
        };
        if field.name == "passes" {
            field
                .children
                .extend(value.items().into_iter().filter_map(of_pass_node));
        } else {
            let entries = value
                .pairs()
                .filter_map(|(key, own)| heading(document, key, own, kind));
            field.children.extend(entries);
        }
        if !field.children.is_empty() {
            field.detail.clear();
        }
        headings.push(field);
    }
    headings
}

fn heading(document: &Document, key: &Node, value: &Node, kind: Kind) -> Option<Heading> {
    let written = &document.file.text[value.range.clone()];
    Some(Heading {
        name: key
            .name()
            .filter(|name| !name.trim().is_empty())?
            .to_owned(),
        detail: written.lines().take(1).collect(),
        kind,
        range: key.range.start..value.range.end,
        name_range: key.inner.clone(),
        children: Vec::new(),
    })
}

fn of_pass_node(pass: &Node) -> Option<Heading> {
    let name = pass.get("name")?;
    Some(Heading {
        name: name
            .name()
            .filter(|name| !name.trim().is_empty())?
            .to_owned(),
        detail: pass.name_in("shader").unwrap_or("").to_owned(),
        kind: Kind::Pass,
        range: pass.range.clone(),
        name_range: name.inner.clone(),
        children: Vec::new(),
    })
}
