//! Paths as people type them for a shell, a browser or Windows, and what to write in their place.

use super::{FilePath, Span};

/// How shells name the home folder.
const HOME_FOLDERS: [&str; 4] = ["~", "$HOME", "${HOME}", "%USERPROFILE%"];

/// One `/` for each backslash, doubled or not, and two before a server's name.
pub(crate) fn with_forward_slashes(typed: &str) -> String {
    let has_single_backslashes = typed.replace(r"\\", "").contains('\\');
    let starts_with_server = typed.trim_start_matches('"').starts_with(r"\\");
    if starts_with_server && has_single_backslashes {
        return typed.replace('\\', "/");
    }
    typed.replace(r"\\", "/").replace('\\', "/")
}

/// Help for a file that cannot be read, if the way that its path is written explains that.
pub(super) fn help_for_spelling(path: &FilePath, written_at: &Span) -> Option<String> {
    let typed = written_at.text().strip_prefix('"')?.strip_suffix('"')?;
    let plain = with_forward_slashes(typed);
    let is_on_disk = path.on_disk().is_some();

    if is_on_disk && let Some(help) = help_for_home_folder(&plain) {
        return Some(help);
    }
    if let Some(local) = plain.strip_prefix("file://") {
        return Some(format!(
            "this is an address, not a path: write `\"{local}\"`"
        ));
    }
    if plain.starts_with("http://") || plain.starts_with("https://") {
        return Some("glisten downloads nothing: save the file in the project, and name it".into());
    }
    if is_on_disk && !cfg!(windows) && plain.get(1..3) == Some(":/") {
        let help = "this is a Windows drive: copy the file into the project, and name it with `/`";
        return Some(help.into());
    }

    let single_backslashes = typed.replace(r"\\", "");
    let escape = [r"\t", r"\n", r"\r", r"\0", r"\x"]
        .into_iter()
        .find(|escape| single_backslashes.contains(escape))?;
    Some(format!(
        "in a string, `{escape}` is an escape: write `\"{plain}\"`"
    ))
}

fn help_for_home_folder(path: &str) -> Option<String> {
    let (first, rest) = path.split_once('/')?;
    if !HOME_FOLDERS.contains(&first) {
        return None;
    }
    let home = with_forward_slashes(&dirs::home_dir()?.to_string_lossy());
    Some(format!(
        "only a shell knows `{first}`: write `\"{home}/{rest}\"`, or a path relative to this file"
    ))
}

#[cfg(test)]
mod tests {
    use crate::files::{FilePath, Files, TextFile};

    /// `typed` is a RON string.
    fn help(typed: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let holder = TextFile::new(FilePath::disk(folder.path().join("a.ron")), typed);
        let path = holder
            .path
            .sibling(&ron::from_str::<String>(typed).unwrap());

        let read = Files::default().bytes(&path, Some(&holder.span(0..typed.len())));
        read.unwrap_err().help.unwrap()
    }

    #[test]
    fn a_backslash_that_made_a_control_character_is_named() {
        for name in ["tint", "noise", "rain", "01", "x41"] {
            let help = help(&format!(r#""passes\{name}.wgsl""#));
            assert!(
                help.ends_with(&format!(r#"`"passes/{name}.wgsl"`"#)),
                "{help}"
            );
        }
        assert!(help(r#""passes\\tint.wgsl""#).starts_with("create it"));
    }

    #[test]
    fn a_share_keeps_both_of_its_slashes() {
        for typed in [r"\\nas\art\a.png", r"\\\\nas\\art\\a.png"] {
            assert_eq!(super::with_forward_slashes(typed), "//nas/art/a.png");
        }
    }

    #[test]
    fn a_shells_or_a_browsers_path_is_named() {
        let home = dirs::home_dir()
            .unwrap()
            .to_string_lossy()
            .replace('\\', "/");
        for typed in [
            r#""~/a.png""#,
            r#""$HOME/a.png""#,
            r#""%USERPROFILE%\\a.png""#,
        ] {
            assert!(help(typed).contains(&format!(r#"`"{home}/a.png"`"#)));
        }
        assert!(help(r#""file:///art/a.png""#).ends_with(r#"`"/art/a.png"`"#));
        assert!(help(r#""https://example.com/a.png""#).contains("downloads nothing"));
    }
}
