//! The paths that a pipeline or a shader holds, and what each of them names.

use std::sync::Arc;

use crate::files::{Diagnostic, FilePath, Files, Span, TextFile};
use crate::preset::{Description, FileRef};
use crate::project::base_path;
use crate::shader::lexer::{self, TokenKind};
use crate::shader::{Language, includes};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Pipeline,
    Shader,
    LibraryShader,
    Asset,
}

/// A path that is written in a file.
pub(super) struct Reference {
    pub span: Span,
    pub target: FilePath,
    pub role: Role,
}

impl Reference {
    fn of_field(file: &FileRef, role: Role) -> Reference {
        let target = match role {
            Role::Pipeline => base_path(file),
            Role::Shader | Role::LibraryShader | Role::Asset => file.resolve(),
        };
        Reference {
            span: file.span().clone(),
            target,
            role,
        }
    }

    pub fn is_library_name(&self) -> bool {
        self.span.text().starts_with('<')
    }
}

pub(super) fn in_description(description: &Description) -> Vec<Reference> {
    let mut references = Vec::new();
    if let Some(base) = &description.base {
        references.push(Reference::of_field(base, Role::Pipeline));
    }
    for (file, is_shader) in description.file_refs() {
        let role = if is_shader { Role::Shader } else { Role::Asset };
        references.push(Reference::of_field(file, role));
    }
    references
}

/// The strings that follow a field for files, in a pipeline that cannot be read.
pub(super) fn in_broken_pipeline(file: &Arc<TextFile>) -> Vec<Reference> {
    let mut references = Vec::new();
    let mut role = None;
    for token in lexer::code_tokens(&file.text) {
        if token.kind == TokenKind::Word && token.text != "Some" {
            role = role_of_field(token.text);
        }
        if token.kind == TokenKind::Text
            && let Some(role) = role
            && let Ok(path) = ron::from_str::<String>(token.text)
        {
            let field = FileRef(file.span(token.range()).wrap(path));
            references.push(Reference::of_field(&field, role));
        }
    }
    references
}

fn role_of_field(key: &str) -> Option<Role> {
    match key {
        "base" => Some(Role::Pipeline),
        "shader" | "include" => Some(Role::Shader),
        "file" | "faces" | "choices" => Some(Role::Asset),
        _ => None,
    }
}

/// The includes that can be read. One that cannot, and that must be there, goes into `faults`.
pub(super) fn in_shader(
    file: &Arc<TextFile>,
    own_role: Role,
    files: &mut Files,
    faults: &mut Vec<Diagnostic>,
) -> Vec<Reference> {
    let mut readings = vec![file.clone()];
    if Language::recognise(&file.path).is_none() {
        // Either language may include such a file, and they do not agree on what is a comment.
        readings.push(TextFile::new(file.path.sibling("any.glsl"), &*file.text));
    }
    let has_conditional_includes = readings
        .iter()
        .any(|reading| Language::of(&reading.path).has_conditional_includes());

    let mut references = Vec::new();
    for include in readings.iter().flat_map(includes) {
        let target = match include.read(files) {
            Ok(included) => included.path.clone(),
            // An `#if` may leave it out.
            Err(_) if has_conditional_includes => continue,
            Err(fault) => {
                faults.push(fault);
                continue;
            }
        };
        let role = if include.is_library {
            Role::LibraryShader
        } else {
            own_role
        };
        references.push(Reference {
            span: file.span(include.span.range),
            target,
            role,
        });
    }
    references
}
