//! Opens a place in the user's own editor.

use std::ffi::{OsStr, OsString};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::files::{Diagnostic, FilePath};

/// These have no window of their own.
const TERMINAL_EDITORS: [&str; 16] = [
    "ed", "edit", "editor", "helix", "hx", "joe", "kak", "mcedit", "mg", "micro", "nano", "ne",
    "nvim", "pico", "vi", "vim",
];
const OPTIONS_FOR_A_TERMINAL: [&str; 4] = ["-nw", "--no-window-system", "-t", "--tty"];

/// Gives something to tell the user, if the editor may be out of sight.
pub(super) fn open_in_editor(
    file: &FilePath,
    line: usize,
    column: usize,
) -> Result<Option<String>, Diagnostic> {
    let Some(path) = file.on_disk() else {
        return Err(
            Diagnostic::new(format!("{file} is not on disk")).help("save it as a project first")
        );
    };
    let Some(editor) = chosen_editor() else {
        return Err(Diagnostic::new("no editor is set")
            .help("set VISUAL or EDITOR, for instance to `code`"));
    };

    let needs_terminal = needs_terminal(&editor);
    if needs_terminal && !has_terminal() {
        let message = format!("`{editor}` needs a terminal, and this window has none");
        return Err(Diagnostic::new(message).help(format!(
            "open {file} in it yourself, or set VISUAL to an editor with a window, such as `code`"
        )));
    }

    let words = command_line(&editor, path, line, column);
    let started = Command::new(program(&words[0])).args(&words[1..]).spawn();
    let mut child = started.map_err(|error| {
        Diagnostic::new(format!("cannot start `{editor}`: {error}")).help("check VISUAL and EDITOR")
    })?;
    std::thread::spawn(move || child.wait());
    Ok(needs_terminal.then(|| format!("`{editor}` is open in the terminal that glisten runs in.")))
}

fn needs_terminal(editor: &str) -> bool {
    let words = split_words(editor);
    let name = program_name(&words[0]);
    let mut options = words[1..].iter().map(String::as_str);
    if name.starts_with("emacs") {
        return options.any(|option| OPTIONS_FOR_A_TERMINAL.contains(&option));
    }
    let opens_elsewhere = options.any(|option| option == "-g" || option.starts_with("--remote"));
    TERMINAL_EDITORS.contains(&name.as_str()) && !opens_elsewhere
}

fn has_terminal() -> bool {
    std::io::stdin().is_terminal() && std::io::stdout().is_terminal() && is_in_foreground()
}

/// After `glisten &`, an editor that touched the terminal would be stopped, and the window with it.
#[cfg(unix)]
fn is_in_foreground() -> bool {
    // SAFETY: neither call takes a pointer.
    unsafe { libc::tcgetpgrp(libc::STDIN_FILENO) == libc::getpgrp() }
}

#[cfg(not(unix))]
fn is_in_foreground() -> bool {
    true
}

/// On Windows `code` is `code.cmd`, and `Command` would look only for `code.exe`.
fn program(word: &OsStr) -> PathBuf {
    if cfg!(windows)
        && let Some(folders) = std::env::var_os("PATH")
        && let Some(found) = find_windows_program(Path::new(word), &folders)
    {
        return found;
    }
    word.into()
}

/// `folders` is a list like `PATH`. An absolute name needs none of them.
fn find_windows_program(name: &Path, folders: &OsStr) -> Option<PathBuf> {
    // A relative one could lead into a stranger's project.
    for folder in std::env::split_paths(folders).filter(|folder| folder.is_absolute()) {
        for extension in ["exe", "cmd", "bat"] {
            let file = folder.join(name).with_added_extension(extension);
            if file.is_file() {
                return Some(file);
            }
        }
    }
    None
}

/// In lower case, with no folder and no extension.
fn program_name(word: &str) -> String {
    let stem = Path::new(word).file_stem().unwrap_or_default();
    stem.to_string_lossy().to_lowercase()
}

fn chosen_editor() -> Option<String> {
    ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|editor| !editor.trim().is_empty())
}

/// No shell is involved, and `path` is absolute, so no file name can pass for a command or an option.
fn command_line(editor: &str, path: &Path, line: usize, column: usize) -> Vec<OsString> {
    let own_words = split_words(editor);
    let name = program_name(&own_words[0]);
    let mut words: Vec<OsString> = own_words.into_iter().map(OsString::from).collect();

    let mut path_and_place = path.as_os_str().to_owned();
    path_and_place.push(format!(":{line}:{column}"));

    let arguments = match name.as_str() {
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
    fn on_windows_a_script_is_found_by_its_name_alone() {
        let root = tempfile::tempdir().unwrap();
        let folders = ["empty", "VS Code", "later"].map(|name| root.path().join(name));
        for folder in &folders {
            std::fs::create_dir(folder).unwrap();
        }
        // The one with no extension is for Unix shells.
        for file in ["VS Code/code", "VS Code/code.cmd", "later/code.exe"] {
            std::fs::write(root.path().join(file), "").unwrap();
        }

        let path = std::env::join_paths(&folders).unwrap();
        let find = |name: &Path| find_windows_program(name, &path);
        assert_eq!(find(Path::new("code")), Some(folders[1].join("code.cmd")));
        assert_eq!(
            find(&folders[2].join("code")),
            Some(folders[2].join("code.exe"))
        );
        assert_eq!(find(Path::new("subl")), None);
    }

    #[test]
    fn an_editor_needs_a_terminal_unless_it_has_a_window() {
        for editor in ["nano", "/usr/bin/vim.basic -p", "NVIM.exe", "emacs -nw"] {
            assert!(needs_terminal(editor), "{editor}");
        }
        for editor in [
            "code",
            "gvim",
            "vim -g",
            "nvim --remote",
            "emacs",
            "xterm -e vim",
        ] {
            assert!(!needs_terminal(editor), "{editor}");
        }
    }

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
