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
    let path = file.on_disk().ok_or_else(|| {
        Diagnostic::new(format!("{file} is not on disk")).help("save it as a project first")
    })?;
    let editor = ["VISUAL", "EDITOR"].into_iter().find_map(|name| {
        std::env::var(name)
            .ok()
            .filter(|editor| !editor.trim().is_empty())
    });
    let editor = editor.ok_or_else(|| {
        Diagnostic::new("no editor is set").help("set VISUAL or EDITOR, for instance to `code`")
    })?;
    let words = command_line(&editor, path, line, column);
    let mut child = Command::new(&words[0])
        .args(&words[1..])
        .spawn()
        .map_err(|error| {
            Diagnostic::new(format!("cannot start `{editor}`: {error}"))
                .help("check VISUAL and EDITOR")
        })?;
    std::thread::spawn(move || child.wait());
    Ok(())
}

/// No shell is involved, and `path` is absolute, so no file name can pass for a command or an option.
fn command_line(editor: &str, path: &Path, line: usize, column: usize) -> Vec<OsString> {
    let split = (!Path::new(editor).is_file()).then(|| {
        shlex::split(&if cfg!(windows) {
            editor.replace('\\', "/")
        } else {
            editor.into()
        })
    });
    let mut words: Vec<OsString> = split
        .flatten()
        .filter(|words| !words.is_empty())
        .unwrap_or_else(|| vec![editor.into()])
        .into_iter()
        .map(OsString::from)
        .collect();
    let mut with_place = path.as_os_str().to_owned();
    with_place.push(format!(":{line}:{column}"));
    let program = Path::new(&words[0])
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    words.extend(match program.as_str() {
        "code" | "code-insiders" | "codium" | "cursor" => vec!["--goto".into(), with_place],
        "subl" | "zed" | "hx" => vec![with_place],
        "idea" | "rustrover" | "clion" | "kate" => {
            vec!["--line".into(), line.to_string().into(), path.into()]
        }
        "notepad" | "open" | "xdg-open" => vec![path.into()],
        _ => vec![format!("+{line}").into(), path.into()],
    });
    words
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
