//! Opens a place in the user's own editor.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use crate::files::{Diagnostic, FilePath};

pub(super) fn open_in_editor(
    file: &FilePath,
    line: usize,
    column: usize,
) -> Result<(), Diagnostic> {
    let Some(path) = file.on_disk() else {
        return Err(
            Diagnostic::new(format!("{file} is not on disk")).help("save it as a project first")
        );
    };
    let Some(editor) = chosen_editor() else {
        return Err(Diagnostic::new("no editor is set")
            .help("set VISUAL or EDITOR, for instance to `code`"));
    };

    let words = command_line(&editor, path, line, column);
    let started = Command::new(&words[0]).args(&words[1..]).spawn();
    let mut child = started.map_err(|error| {
        Diagnostic::new(format!("cannot start `{editor}`: {error}")).help("check VISUAL and EDITOR")
    })?;
    std::thread::spawn(move || child.wait());
    Ok(())
}

fn chosen_editor() -> Option<String> {
    ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|editor| !editor.trim().is_empty())
}

/// No shell is involved, and `path` is absolute, so no file name can pass for a command or an option.
fn command_line(editor: &str, path: &Path, line: usize, column: usize) -> Vec<OsString> {
    let mut words: Vec<OsString> = split_words(editor)
        .into_iter()
        .map(OsString::from)
        .collect();
    let program = Path::new(&words[0]).file_stem().unwrap_or_default();
    let program = program.to_string_lossy().to_lowercase();

    let mut path_and_place = path.as_os_str().to_owned();
    path_and_place.push(format!(":{line}:{column}"));

    let arguments = match program.as_str() {
        "code" | "code-insiders" | "codium" | "cursor" => vec!["--goto".into(), path_and_place],
        "subl" | "zed" | "hx" => vec![path_and_place],
        "idea" | "rustrover" | "clion" | "kate" => {
            vec!["--line".into(), line.to_string().into(), path.into()]
        }
        "notepad" | "open" | "xdg-open" => vec![path.into()],
        _ => vec![format!("+{line}").into(), path.into()],
    };
    words.extend(arguments);
    words
}

/// The program and its own arguments: at least one word.
fn split_words(editor: &str) -> Vec<String> {
    // The path of a program may hold spaces with no quotes around it.
    if Path::new(editor).is_file() {
        return vec![editor.to_owned()];
    }

    let text = if cfg!(windows) {
        editor.replace('\\', "/")
    } else {
        editor.to_owned()
    };
    match shlex::split(&text) {
        Some(words) if !words.is_empty() => words,
        _ => vec![editor.to_owned()],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_editor_gets_the_place_in_its_own_form() {
        let line = |editor: &str| command_line(editor, Path::new("/a b/c.wgsl"), 12, 5);
        assert_eq!(
            line("code --wait"),
            ["code", "--wait", "--goto", "/a b/c.wgsl:12:5"]
        );
        assert_eq!(
            line("'/opt/my vim/vim'"),
            ["/opt/my vim/vim", "+12", "/a b/c.wgsl"]
        );
    }
}
