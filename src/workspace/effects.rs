//! What the "Add" menu offers. Each is a file of `passes/effects`, copied into the project.

use crate::files::builtin;
use crate::preset::quote;

pub(crate) const EFFECTS: [Effect; 8] = [
    Effect::new("blur", "Softens the picture").with_fields("repeat: 4"),
    Effect::new("halftone", "Prints it in dots"),
    Effect::new("bloom", "Lets bright areas glow"),
    Effect::new("vignette", "Shades the corners"),
    Effect::new("trails", "Whatever moves leaves a trail")
        .with_fields(r#"inputs: { "history": NAME }"#),
    Effect::new("grade", "Exposure, contrast and tints"),
    Effect::template("filter", "A shader of your own that changes the pass above"),
    Effect::template("blank", "A shader of your own that starts from nothing"),
];

pub(crate) struct Effect {
    pub name: &'static str,
    pub summary: &'static str,
    pub is_template: bool,
    /// More RON for its pass, in which `NAME` stands for the pass's name. Such a pass writes a pair.
    fields: &'static str,
}

impl Effect {
    const fn new(name: &'static str, summary: &'static str) -> Effect {
        Effect {
            name,
            summary,
            is_template: false,
            fields: "",
        }
    }

    const fn template(name: &'static str, summary: &'static str) -> Effect {
        Effect {
            is_template: true,
            ..Effect::new(name, summary)
        }
    }

    const fn with_fields(self, fields: &'static str) -> Effect {
        Effect { fields, ..self }
    }

    pub(super) fn fields_for(&self, pass: &str) -> String {
        self.fields.replace("NAME", &quote(pass))
    }

    pub(super) fn shader_text(&self) -> String {
        let path = format!("passes/effects/{}.wgsl", self.name);
        let bytes = builtin::read(&path).unwrap_or_default();
        String::from_utf8_lossy(bytes).into_owned()
    }
}
