//! Makes text from a file safe to show. A control character in a stranger's names could otherwise
//! command the terminal, and a change of direction could make one name read as another.

use std::borrow::Cow;

/// For a name or a path. Every control character becomes an escape, such as `\u{1b}` or `\n`.
pub(crate) fn escape_controls(text: &str) -> Cow<'_, str> {
    escape_where(text, is_control)
}

/// For text that is laid out in lines: `\n` and `\t` pass.
pub(crate) fn escape_controls_keeping_layout(text: &str) -> Cow<'_, str> {
    escape_where(text, |c| is_control(c) && c != '\n' && c != '\t')
}

/// For JSON text. Its writer has escaped C0 within strings, and leaves the other controls raw.
pub(crate) fn escape_controls_in_json(json: &str) -> String {
    let mut escaped = String::new();
    for c in json.chars() {
        if is_control(c) && c != '\n' {
            escaped += &format!("\\u{:04x}", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// C0, DEL and C1, and Unicode's embeddings, overrides and isolates of direction.
pub(super) fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escape_where(text: &str, needs_escape: fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(needs_escape) {
        return Cow::Borrowed(text);
    }

    let mut escaped = String::new();
    for c in text.chars() {
        if needs_escape(c) {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    Cow::Owned(escaped)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::{Diagnostic, FilePath, TextFile};

    #[test]
    fn controls_become_escapes_and_all_else_stays() {
        let text = "a\x1b[2J\x07\x7f\u{9b}\u{202e}\u{2066}\r\n\té\\海";
        assert_eq!(
            escape_controls(text),
            r"a\u{1b}[2J\u{7}\u{7f}\u{9b}\u{202e}\u{2066}\r\n\té\海"
        );
        assert_eq!(
            escape_controls_keeping_layout("a\x1b\r\n\tb"),
            "a\\u{1b}\\r\n\tb"
        );
    }

    #[test]
    fn json_stays_the_same_value_with_no_raw_control() {
        let value = serde_json::json!(["a\x1b\x7f\u{9b}\u{202e}\né"]);
        let text = escape_controls_in_json(&format!("{value:#}"));
        assert!(!text.contains(|c| is_control(c) && c != '\n'), "{text:?}");
        assert_eq!(
            serde_json::from_str::<serde_json::Value>(&text).unwrap(),
            value
        );
    }

    #[test]
    fn no_form_of_a_diagnostic_holds_a_control_character() {
        let controls = ('\0'..='\x1f')
            .chain('\x7f'..='\u{9f}')
            .chain(['\u{202e}', '\u{2067}']);
        for control in controls.filter(|&c| c != '\n' && c != '\t') {
            let name = format!("a{control}b");
            let span = TextFile::new(FilePath::disk(&name), &name).span(0..1);
            let fault = Diagnostic::at(&span, &name).note(&span, &name).help(&name);

            let json = fault.to_json().to_string();
            for shown in [fault.to_string(), fault.to_sentence(), json] {
                assert!(!shown.contains(control), "{shown:?}");
            }
        }
    }

    #[test]
    fn a_line_end_in_a_name_cannot_forge_a_diagnostic() {
        let path = FilePath::Builtin("a\nerror: forged".into());
        let shown = Diagnostic::in_file(&path, "no pass `b\nerror: forged`").to_string();
        assert_eq!(
            shown,
            "error: no pass `b\n    error: forged`\n --> <built-in>/a\\nerror: forged:1:1"
        );
    }
}
