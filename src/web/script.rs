//! Joins the player's modules into one script, which a page can hold inline.
//!
//! That drops their `import` statements, so no two may declare one name at their top level. It also
//! drops the JSDoc comments, which are a quarter of the text, and indents with tabs. The code stays as
//! it was written.

use include_dir::{Dir, include_dir};

static PLAYER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/web/player");
const INDENT_SPACES: usize = 2;
const ENTRY_MODULE: &str = "main.js";

pub(super) fn player_script() -> String {
    let mut script = String::new();
    add_module(ENTRY_MODULE, &mut Vec::new(), &mut script);
    script
}

/// After the modules that it imports, as a browser would run them.
fn add_module(name: &str, added: &mut Vec<String>, script: &mut String) {
    if added.iter().any(|other| other == name) {
        return;
    }
    added.push(name.to_owned());
    let file = PLAYER.get_file(name).and_then(|file| file.contents_utf8());
    let text = file.expect("the player imports only its own modules");

    let mut body = format!("// ---- {name} ----\n");
    let mut is_in_import = false;
    for line in lines_without_jsdoc(text) {
        is_in_import |= line.starts_with("import ");
        if !is_in_import {
            let code = line.trim_start();
            body += &"\t".repeat((line.len() - code.len()) / INDENT_SPACES);
            body += code;
            body.push('\n');
        } else if let Some(imported) = imported_module(line) {
            is_in_import = false;
            add_module(imported, added, script);
        }
    }
    *script += &body;
    script.push('\n');
}

/// A cast, which shares its line with code, stays.
fn lines_without_jsdoc(text: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    let mut is_in_comment = false;
    for line in text.lines() {
        let is_cast = line.contains("*/ ");
        is_in_comment |= line.trim_start().starts_with("/**") && !is_cast;
        if !is_in_comment {
            lines.push(line);
        } else if line.ends_with("*/") {
            is_in_comment = false;
        }
    }
    lines
}

/// From the last line of `import { … } from "./NAME";`.
fn imported_module(line: &str) -> Option<&str> {
    let (_, rest) = line.split_once(" from \"./")?;
    rest.strip_suffix("\";")
}
