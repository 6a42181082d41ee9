//! What the "Add" menu offers. Each is a file of `passes/effects`, copied into the project.

pub(crate) struct Effect {
    pub name: &'static str,
    pub summary: &'static str,
    pub is_template: bool,
    /// More RON for its pass, in which `NAME` stands for the pass's name. Such a pass writes a pair.
    pub(super) fields: &'static str,
}

const fn effect(name: &'static str, summary: &'static str, fields: &'static str) -> Effect {
    Effect {
        name,
        summary,
        is_template: false,
        fields,
    }
}

pub(crate) const EFFECTS: [Effect; 8] = [
    effect("blur", "Softens the picture", "repeat: 4"),
    effect("halftone", "Prints it in dots", ""),
    effect("bloom", "Lets bright areas glow", ""),
    effect("vignette", "Shades the corners", ""),
    effect(
        "trails",
        "Whatever moves leaves a trail",
        r#"inputs: { "history": NAME }"#,
    ),
    effect("grade", "Exposure, contrast and tints", ""),
    Effect {
        is_template: true,
        ..effect(
            "filter",
            "A shader of your own that changes the pass above",
            "",
        )
    },
    Effect {
        is_template: true,
        ..effect("blank", "A shader of your own that starts from nothing", "")
    },
];
