//! Turns a project's GLSL passes into WGSL ones, for `import --wgsl`.

use std::sync::Arc;

use super::{Library, collect};
use crate::files::{Archive, Diagnostic, FilePath, TextFile};
use crate::plan::Plan;
use crate::preset::{Edit, Pass};
use crate::project::Loader;
use crate::shader::lexer::TokenKind;
use crate::shader::{Language, Shader, to_wgsl};

/// The project's files, and a warning for each pass that has to stay GLSL.
pub(crate) fn translate(
    loader: &mut Loader,
    plan: &Plan,
) -> Result<(Archive, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut warnings = Vec::new();
    for active in &plan.active {
        let pass = &active.spec;
        if !Language::of(&pass.shader.resolve()).needs_translation() {
            continue;
        }

        let pipeline = loader.pipeline_source()?;
        if let Err(why) = translate_pass(loader, &pipeline, pass, &active.shader) {
            loader.files.set_draft(pipeline);
            warnings.push(stays_glsl(pass, &why));
        }
    }

    let collected = collect(loader, Library::Leave)?;
    Ok((collected.archive, warnings))
}

/// Drafts the pass's WGSL and a pipeline that uses it. `Err` says why those do not build.
fn translate_pass(
    loader: &mut Loader,
    pipeline: &Arc<TextFile>,
    pass: &Pass,
    shader: &Arc<Shader>,
) -> Result<(), String> {
    let original = pass.shader.resolve();
    let name = format!("{}.wgsl", original.stem());
    let text = opening_comments(loader, &original) + &to_wgsl(shader)?;
    let wgsl = TextFile::new(pipeline.path.sibling(&name), text);
    loader.files.set_draft(wgsl);

    // WGSL has no variable for a channel that is never read, and needs a resource for one that is.
    let bindings = &shader.interface.bindings;
    let edit = Edit::ReplaceShader {
        pass: pass.name.value.clone(),
        shader: name,
        variables: bindings
            .iter()
            .map(|binding| binding.name.clone())
            .collect(),
    };
    let edited = edit.apply(pipeline).map_err(|fault| fault.message)?;
    loader.files.set_draft(edited);

    let (plan, diagnostics) = loader.plan();
    if plan.is_some() {
        return Ok(());
    }
    let first_error = diagnostics.into_iter().find(Diagnostic::is_error);
    Err(first_error.map(|error| error.message).unwrap_or_default())
}

fn stays_glsl(pass: &Pass, why: &str) -> Diagnostic {
    let name = &pass.name;
    let message = format!("pass `{name}` stays GLSL, since its WGSL would not compile: {why}");
    Diagnostic::in_file(&pass.shader.resolve(), message)
        .help("it runs as it is, beside the WGSL passes")
        .warning()
}

/// The comments at the top of a file, where authors put their name and licence.
fn opening_comments(loader: &mut Loader, path: &FilePath) -> String {
    let Ok(file) = loader.files.text(path, None) else {
        return String::new();
    };

    let mut text = String::new();
    for token in Language::of(path).tokens(&file.text) {
        if token.kind != TokenKind::Comment {
            break;
        }
        let comment = token.text.trim_start_matches("/*").trim_end_matches("*/");
        for line in comment.lines() {
            text += &line_comment(line);
        }
    }

    if !text.is_empty() {
        text.push('\n');
    }
    text
}

/// Odd spaces and control characters become plain spaces, since some end a comment in WGSL.
fn line_comment(line: &str) -> String {
    let is_blank = |c: char| c.is_control() || c.is_whitespace();
    let words = line.trim_start_matches('/').replace(is_blank, " ");
    format!("//{words}\n")
}
