//! Several errors at once, and broken copies of the shipped shaders. `tests/mistakes/` has the single mistakes.

use std::sync::Arc;

use crate::files::{Diagnostic, FilePath, Files, TextFile, builtin};
use crate::shader::lexer::{Token, code_tokens};
use crate::shader::tests::build;
use crate::shader::{Entries, compile, expand};

const MAIN: &str = "@fragment fn main() -> @location(0) vec4f { return vec4f(1.0); }";

/// Each error's `file:line`.
fn places(named_texts: &[(&str, &str)]) -> Vec<String> {
    let place = |fault: &Diagnostic| {
        let span = fault.span.as_ref().unwrap();
        format!("{}:{}", span.file.path.file_name(), span.line())
    };
    build(named_texts).unwrap_err().iter().map(place).collect()
}

#[test]
fn errors_of_every_stage_are_reported_together_through_includes() {
    let main = "#include \"b.wgsl\"
fn sound(x: f32) -> f32 { return syntax(x) + bracket(x) + invalid(1) + placeless(vec2f()); }
fn unknown() -> f32 { return nothing; }
@fragment fn main() -> @location(0) vec4f {
    return vec3f(sound(1.0));
}";
    let included = "fn syntax(x: f32) -> f32 { return x > 0.0 ? x : 0.0; }\r
fn bracket(x: f32) -> f32 { return sin(x; }\r
fn invalid(n: i32) -> f32 { return 2.0f + n; }\r
fn placeless(p: vec2f) -> f32 {\r
    return (mat3x3f() * p.x * true).x;\r
}";
    assert_eq!(
        places(&[("a.wgsl", main), ("b.wgsl", included)]),
        [
            "a.wgsl:3", "a.wgsl:5", "b.wgsl:1", "b.wgsl:2", "b.wgsl:3", "b.wgsl:5"
        ]
    );
}

#[test]
fn what_uses_a_broken_declaration_is_not_blamed() {
    for broken in [
        "float thing(float x) { return x; }",
        "fn thing(x: float) -> f32 { return x; }",
        "fn thing(x: f32 -> f32 { return x; }",
        "fn thing(x: f32) -> f32 { if x > 0.0 { return x; }",
        "fn thing(x: f32) -> f32 { let y = x; } return y; }",
        "struct thing { x: f32; }",
        "alias thing = flaot;",
        "fn thing(x; f32) -> f32 { return x; }",
        "var<uniform> thing f32;",
    ] {
        let text = format!(
            "{broken}
const size = 2.0;
fn user() {{ let a = thing(size); }}
fn also_wrong() {{ let n: i32 = size; let a = thing(1.0); }}
{MAIN}"
        );
        assert_eq!(
            places(&[("a.wgsl", &text)]),
            ["a.wgsl:1", "a.wgsl:4"],
            "{broken}"
        );
    }

    let chain = format!("const a = 1.0\nconst b = a;\nfn f() -> f32 {{ return b; }}\n{MAIN}");
    assert_eq!(places(&[("a.wgsl", &chain)]), ["a.wgsl:1"]);
    let supplied = format!("fn f() {{\nfn g() -> f32 {{ return frame.time; }}\n{MAIN}");
    assert_eq!(places(&[("a.wgsl", &supplied)]), ["a.wgsl:1"]);
    let attribute = MAIN.replace("@fragment ", "fragment\n");
    assert_eq!(places(&[("a.wgsl", &attribute)]), ["a.wgsl:1"]);
    let reserved = format!("fn filter() {{}}\nfn f() {{ filter(); }}\n{MAIN}");
    assert_eq!(places(&[("a.wgsl", &reserved)]), ["a.wgsl:1"]);
}

#[test]
fn the_search_ends_however_much_is_wrong() {
    let functions = |count: usize| -> String {
        let function = |n| format!("fn f{n}(x: f32, n: i32) -> f32 {{ return x + n; }}\n");
        (0..count).map(function).collect()
    };
    assert_eq!(
        places(&[("a.wgsl", &functions(30))]).len(),
        super::MAX_ERRORS
    );

    // Each parse of this takes a good part of the budget.
    let found = places(&[("a.wgsl", &functions(6000))]).len();
    assert!((1..super::MAX_ERRORS).contains(&found), "{found}");
}

#[test]
fn following_the_fixes_turns_pasted_glsl_into_wgsl() {
    let mut text = "#define STEPS 64
mat2 rot(float a) { float c = cos(a), s = sin(a); return mat2(c, -s, s, c); }
float map(vec3 p) {
    p.xz *= rot(iTime);
    p = mod(p + 2., 4.) - 2.;
    return length(max(abs(p) - .5, 0.));
}
@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    float t = 0.;
    for (int i = 0; i < STEPS; ++i) {
        float d = map(vec3(uv - .5, 1) * t);
        if (d < .001 || t > 20.) break;
        t += d;
    }
    vec3 color = t < 20. ? vec3(1. / t) : vec3(0);
    return pow(color, .4545);
}"
    .to_owned();
    for _ in 0..30 {
        let Err(faults) = build(&[("a.wgsl", &text)]) else {
            return;
        };
        let fault = &faults[0];
        let fix = fault.fixes.first().unwrap_or_else(|| panic!("{fault}"));
        text = fix.applied_to(&fault.span.as_ref().unwrap().file);
    }
    panic!("still wrong:\n{text}");
}

#[test]
fn any_sign_may_start_a_shader() {
    for sign in ": = , ; ( ) [ ] { } < > . ? ++ -> @ 1 else".split(' ') {
        for text in [sign.to_owned(), format!("{sign} a {sign} b {{}}")] {
            let fault = build(&[("a.wgsl", &text)]).unwrap_err().remove(0);
            assert!(!has_internal_name(&fault.to_sentence()), "{fault}");
        }
    }
}

#[test]
fn a_fix_lands_in_the_file_that_has_the_mistake() {
    let main = format!("#include \"b.wgsl\"\n{MAIN}");
    let included = "// Greys.\r\n#include <math>\r\nfn f() -> f32 { return luma(vec3f(PI)); }";
    let fault = build(&[("a.wgsl", &main), ("b.wgsl", included)])
        .unwrap_err()
        .remove(0);
    let mended = fault.fixes[0].applied_to(&fault.span.unwrap().file);
    assert_eq!(
        mended,
        included.replace("#include", "#include <color>\r\n#include")
    );
    build(&[("a.wgsl", &main), ("b.wgsl", &mended)]).unwrap();
}

fn shipped_shaders(folder: &str, found: &mut Vec<Arc<TextFile>>) {
    for name in builtin::list(folder) {
        let path = format!("{folder}/{name}");
        match builtin::read(&path) {
            Some(bytes) if name.ends_with(".wgsl") => {
                found.push(TextFile::decode(FilePath::Builtin(path), bytes))
            }
            Some(_) => {}
            None => shipped_shaders(&path, found),
        }
    }
}

fn faults_of(file: &Arc<TextFile>) -> Vec<Diagnostic> {
    let mut files = Files::default();
    files.set_draft(file.clone());
    let compiled = expand(&mut files, &file.path, None, &[])
        .and_then(|expanded| compile(expanded, &Entries::default()));
    compiled.err().unwrap_or_default()
}

/// Drops, doubles or replaces one token.
fn mutated(text: &str, random: &mut fastrand::Rng) -> String {
    const STRANGERS: &str = "; , ( ) { } [ ] < > = + * & ! ? : . @ -> ++ 1 1u 0.5 -1 true let var const fn if for \
        return else f32 i32 vec2f vec3 float mat2x2f array mod xyz é frame texture_2d<f32> 1e39 /*";
    let strangers: Vec<&str> = STRANGERS.split_whitespace().collect();
    let tokens: Vec<Token<'_>> = code_tokens(text).collect();
    let token = random.choice(&tokens).unwrap();
    let alike: Vec<&Token<'_>> = tokens
        .iter()
        .filter(|other| other.kind == token.kind)
        .collect();

    let replacement = match random.u8(..7) {
        0 => String::new(),
        1 => format!("{0} {0}", token.text),
        2 => random.choice(strangers).unwrap().to_owned(),
        3 => format!("{} {}", random.choice(strangers).unwrap(), token.text),
        _ => random.choice(alike).unwrap().text.to_owned(),
    };
    let mut text = text.to_owned();
    text.replace_range(token.range(), &replacement);
    text
}

/// Outside the code that it quotes, a message has no Rust name such as `InvalidType`, and no `[12]`.
fn has_internal_name(sentence: &str) -> bool {
    let prose: Vec<&str> = sentence.split('`').step_by(2).collect();
    let prose = prose.join(" ");
    let has_hump = prose
        .as_bytes()
        .array_windows()
        .any(|[a, b]| a.is_ascii_lowercase() && b.is_ascii_uppercase());
    let anywhere = [
        "see msg",
        "a value",
        "Abstract",
        "glisten_",
        "naga",
        "Naga",
        "compiler failed",
        "cannot be compiled",
    ];
    has_hump
        || prose.contains(['[', '{'])
        || prose.contains("::")
        || anywhere.iter().any(|name| sentence.contains(name))
}

#[test]
fn fuzzed_shaders_get_plain_errors() {
    let mut shaders = Vec::new();
    shipped_shaders("passes", &mut shaders);
    shipped_shaders("assets/presets", &mut shaders);
    // Some need the includes of their pass, or have no entry point.
    shaders.retain(|file| faults_of(file).is_empty());
    assert!(shaders.len() > 40);

    let rounds = std::env::var("GLISTEN_FUZZ_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
    let mut refused = 0;
    for seed in 0..rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let original = random.choice(&shaders).unwrap();
        let file = original.with_text(mutated(&original.text, &mut random));
        let faults = faults_of(&file);
        refused += u64::from(!faults.is_empty());

        for fault in faults {
            assert!(
                !has_internal_name(&fault.to_sentence()),
                "seed {seed}: {fault}"
            );
            assert!(
                fault.help.as_ref().is_some_and(|help| !help.is_empty()),
                "seed {seed}: {fault}"
            );
            for fix in &fault.fixes {
                let edited = &fix.edits[0].span.file;
                assert_ne!(fix.applied_to(edited), edited.text, "seed {seed}: {fault}");
            }
        }
    }
    assert!(refused > rounds / 2);
}
