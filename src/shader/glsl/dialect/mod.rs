//! Rewrites preprocessed WebGL or desktop GLSL, token by token, into Vulkan's dialect.
//!
//! Loose uniforms move into blocks, each sampler becomes a texture and a sampler, and the shader's
//! own entry point is called from the host's `main`.
//!
//! The text is cut into [`Word`]s, and those into top-level items. [`Globals`] takes the items that
//! face the host, and `code` all others. Both write into one [`Body`], which keeps every word on its
//! line. Nothing here parses or checks GLSL: what is not understood passes through for glslang to judge.

mod code;
mod controls;
mod globals;
mod samplers;
mod words;

use std::collections::HashMap;

use super::host::{COLOR, FIRST_HOST_LINE, FRAG_COORD, PREFIX, PRELUDE};
use super::listing::Listing;
use super::names::safe_name;
use crate::files::{Diagnostic, Span};
use crate::preset::TextureShape;
use crate::shader::Entries;
use controls::Controls;
use globals::{Globals, Variable};
use words::{Body, Word};

/// The prelude's own block has binding 0.
const CONTROLS_BINDING: usize = 1;
const FIRST_SAMPLER_BINDING: usize = 2;

/// A shader in Vulkan's dialect, and what the rewrite took out of its text.
pub(super) struct Program {
    pub text: String,
    /// Where each uniform was declared or first used.
    pub places: HashMap<String, Span>,
    pub controls: Controls,
}

pub(super) fn rewrite(
    preprocessed: &str,
    listing: &Listing,
    entries: &Entries,
) -> Result<Program, Diagnostic> {
    let words = words::words_of(preprocessed);
    let items = words::top_level_items(&words);

    let mut globals = Globals::new(listing, &items);
    globals.supply_channels(&words, entries);
    let supplied = globals.missing_declarations(&words);

    let mut body = Body::new();
    for item in &items {
        rewrite_item(item, &mut globals, &mut body)?;
    }

    let resources = declare_resources(&globals);
    let body = body.text;
    let entry_call = entry_call(&globals, entries)?;
    let output = globals.output;
    let text = format!(
        "#version 450\n\
         #extension GL_EXT_samplerless_texture_functions : require\n\
         #line {FIRST_HOST_LINE}\n\
         {PRELUDE}{resources}{supplied}\n\
         #line 1\n\
         {body}\n\
         #line {FIRST_HOST_LINE}\n\
         void main() {{ {entry_call}; {PREFIX}output = {output}; }}\n"
    );
    Ok(Program {
        text,
        places: globals.places,
        controls: globals.controls,
    })
}

fn rewrite_item<'a>(
    item: &[Word<'a>],
    globals: &mut Globals<'a>,
    body: &mut Body,
) -> Result<(), Diagnostic> {
    match without_layout(item) {
        [first, ..] if first.text == "precision" => {}
        [only] if only.text == ";" => {}
        [qualifier, ty, declarators @ .., _semicolon]
            if matches!(qualifier.text, "uniform" | "varying" | "in" | "out") =>
        {
            for declarator in words::split_at_commas(declarators) {
                let variable = Variable::new(qualifier, ty, declarator, globals.listing)?;
                let declaration = globals.declare(&variable)?;
                body.write(&variable.name, &declaration);
            }
        }
        _ => code::rewrite(item, globals, body)?,
    }
    Ok(())
}

/// Skips a leading `layout(…)`.
fn without_layout<'a, 'b>(item: &'b [Word<'a>]) -> &'b [Word<'a>] {
    if item[0].text == "layout"
        && let Some(close) = item.iter().position(|word| word.text == ")")
    {
        return &item[close + 1..];
    }
    item
}

fn declare_resources(globals: &Globals<'_>) -> String {
    let mut text = globals.controls.block(CONTROLS_BINDING);
    for (index, sampler) in globals.samplers.iter().enumerate() {
        text += &sampler.declarations(FIRST_SAMPLER_BINDING + 2 * index);
    }
    text
}

/// How the host's `main` calls the shader's own entry point.
fn entry_call(globals: &Globals<'_>, entries: &Entries) -> Result<String, Diagnostic> {
    if entries.output_shape == TextureShape::Cube && globals.declares("mainCubemap") {
        return Ok(format!(
            "mainCubemap({COLOR}, gl_FragCoord.xy, vec3(0.0), {PREFIX}cube_ray())"
        ));
    }
    if globals.declares("main") {
        return Ok(format!("{}()", safe_name("main")));
    }
    if globals.declares("mainImage") {
        return Ok(format!("mainImage({COLOR}, {FRAG_COORD}.xy)"));
    }

    let place = globals.listing.last_line();
    let fault = Diagnostic::at(&place, "this shader has no `mainImage` or `main`");
    Err(fault.help("add `void mainImage(out vec4 color, in vec2 pixel) { … }`"))
}
