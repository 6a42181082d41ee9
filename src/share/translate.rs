//! Turns a project's GLSL passes into WGSL ones, for `import --wgsl`.

use std::sync::Arc;

use super::{Library, collect};
use crate::files::{Archive, Diagnostic, FilePath, TextFile};
use crate::plan::Plan;
use crate::preset::{Edit, Pass};
use crate::project::Loader;
use crate::shader::{Language, Shader, lexer, to_wgsl};

/// The project's files, and a warning for each pass that has to stay GLSL.
pub(crate) fn translate(
    loader: &mut Loader,
    plan: &Plan,
) -> Result<(Archive, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut warnings = Vec::new();
    for step in plan
        .steps
        .iter()
        .filter(|step| Language::of(&plan.pass(step).shader.resolve()).needs_translation())
    {
        let (pass, before) = (plan.pass(step), loader.pipeline_source()?);
        if let Err(why) = translate_pass(loader, pass, &step.shader) {
            loader.files.set_draft(before);
            let message = format!(
                "pass `{}` stays GLSL, since its WGSL would not compile: {why}",
                pass.name
            );
            warnings.push(
                Diagnostic::in_file(&pass.shader.resolve(), message)
                    .help("it runs as it is, beside the WGSL passes")
                    .warning(),
            );
        }
    }
    Ok((collect(loader, Library::Leave)?.archive, warnings))
}

fn translate_pass(loader: &mut Loader, pass: &Pass, shader: &Arc<Shader>) -> Result<(), String> {
    let pipeline = loader.pipeline_source().map_err(|fault| fault.message)?;
    let name = format!("{}.wgsl", pass.shader.resolve().stem());
    let text = opening_comments(loader, &pass.shader.resolve()) + &to_wgsl(shader)?;
    loader
        .files
        .set_draft(TextFile::new(pipeline.path.sibling(&name), text));
    // WGSL has no variable for a channel that is never read, and needs a resource for one that is.
    let used: Vec<String> = shader
        .interface
        .bindings
        .iter()
        .map(|binding| binding.name.clone())
        .collect();
    let edit = Edit::ReplaceShader {
        pass: pass.name.value.clone(),
        shader: name,
        variables: used,
    };
    loader
        .files
        .set_draft(edit.apply(&pipeline).map_err(|fault| fault.message)?);
    match loader.plan() {
        (Some(_), _) => Ok(()),
        (None, faults) => Err(faults
            .into_iter()
            .find(Diagnostic::is_error)
            .map(|fault| fault.message)
            .unwrap_or_default()),
    }
}

/// The comments at the top of a file, where authors put their name and licence.
fn opening_comments(loader: &mut Loader, path: &FilePath) -> String {
    let Ok(file) = loader.files.text(path, None) else {
        return String::new();
    };
    let comments = Language::of(path)
        .tokens(&file.text)
        .into_iter()
        .take_while(|token| token.kind == lexer::TokenKind::Comment);
    let lines = comments.flat_map(|comment| {
        comment
            .text
            .trim_start_matches("/*")
            .trim_end_matches("*/")
            .lines()
    });
    let text: String = lines
        .map(|line| {
            format!(
                "//{}\n",
                line.trim_start_matches('/').replace(
                    |c: char| c.is_control() || (c.is_whitespace() && c != ' '),
                    " "
                )
            )
        })
        .collect();
    if text.is_empty() { text } else { text + "\n" }
}
