use super::*;
use crate::files::{Diagnostic, FilePath, Files, TextFile};

/// Compiles the first of some files that exist only in memory.
pub(super) fn build(sources: &[(&str, &str)]) -> Result<Shader, Vec<Diagnostic>> {
    let path = |name: &str| FilePath::disk(format!("/project/{name}"));
    let mut files = Files::default();
    for (name, text) in sources {
        files.set_draft(TextFile::new(path(name), *text));
    }
    compile(
        expand(&mut files, &path(sources[0].0), None, &[])?,
        &Entries::default(),
    )
}

fn fault(sources: &[(&str, &str)]) -> (String, String) {
    let fault = build(sources).unwrap_err().remove(0);
    let span = fault.span.unwrap();
    let place = format!(
        "{}:{}:{}",
        span.file.path.file_name(),
        span.line(),
        span.column()
    );
    (
        place,
        format!("{} ({})", fault.message, fault.help.unwrap_or_default()),
    )
}

const MAIN: &str = "@fragment fn main() -> @location(0) vec4f { return vec4f(a() + b()); }\n";
const HELPERS: &str =
    "fn a() -> f32 { let x = frame.time; return x * 0.5; }\nfn b() -> f32 { return 2.0; }\n";

#[test]
fn the_fingerprint_follows_the_code_and_not_the_text() {
    let print = |text: String| build(&[("a.wgsl", &text)]).unwrap().fingerprint;
    let plain = print(format!("{HELPERS}{MAIN}"));
    for same in [
        format!("// a comment\n{HELPERS}\n\n{MAIN}")
            .replace("let x", "/// a doc comment in a body\n let  x"),
        format!("{MAIN}{HELPERS}"),
        format!("{MAIN}{HELPERS}").replace(' ', "\u{a0}"),
        format!(
            "var t: texture_2d<f32>; fn unused() -> vec3u {{ return vec3u(u32(b() + a())); }}\n{HELPERS}{MAIN}"
        ),
        format!("{HELPERS}{MAIN}")
            .replace("0.5", "0.50")
            .replace("x ", "renamed "),
    ] {
        assert_eq!(print(same.clone()), plain, "{same}");
    }
    for (old, new) in [
        ("0.5", "0.6"),
        ("a() + b()", "a() - b()"),
        ("frame.time", "frame.delta"),
    ] {
        assert_ne!(
            print(format!("{HELPERS}{MAIN}").replace(old, new)),
            plain,
            "{new}"
        );
    }
}

#[test]
fn errors_in_nested_includes_name_the_real_place() {
    let main = format!("#include \"lib/outer.wgsl\" // why\n{MAIN}");
    let with_inner = |inner: &str| {
        let outer = "/*\n#include \"not.wgsl\" */\n#include \"inner.wgsl\"\n#include \"../main.wgsl\"\nfn a() -> f32 { return 1.0; }";
        fault(&[
            ("main.wgsl", &main),
            ("lib/outer.wgsl", outer),
            ("lib/inner.wgsl", inner),
        ])
    };
    let (place, text) =
        with_inner("fn b() -> f32 {\r\n  let speed = 1.0;\r\n  /* é */ return sped;\r\n}");
    assert_eq!(place, "inner.wgsl:3:18");
    assert!(text.contains("did you mean `speed`?"), "{text}");
    assert_eq!(
        with_inner("fn b() -> f32 {\n  return 1.0;\n").0,
        "inner.wgsl:1:15"
    );
    assert_eq!(
        with_inner("fn b() -> f32 { return c; }\nconst c = 1.0\n").0,
        "inner.wgsl:2:14"
    );
    assert_eq!(
        with_inner("fn b() -> f32 {\n  var v = vec3f(1.0);\n  return (v * vec2f(v.x)).x;\n}").0,
        "inner.wgsl:3:11"
    );
    assert!(
        with_inner("#include <colour>")
            .1
            .contains("did you mean `color.wgsl`?")
    );
    assert!(
        with_inner("fn b() -> f32 { return frame.tiem; }")
            .1
            .contains("did you mean `time`?")
    );
    assert!(
        with_inner("fn b() -> f32 { return luma(vec3f(1.0)); }")
            .1
            .contains("#include <color>")
    );
}

#[test]
fn parameters_take_their_controls_from_doc_comments() {
    let text = "
        struct Params {
            /// How far, in
            /// texels. @range(1, 32) @default(4) @log
            reach: f32,
            /// @color @default(#ff8000)
            ink: vec3f,
            /// @choices(Soft, Hard light) @default(Hard light)
            mode: u32,
            on: u32, /// @default(true)
            /// @default(vec2i(-1, 2))
            shift: vec2i,
            _padding: array<vec4f, 2>,
        }
        @group(3) @binding(7) var<uniform> params: Params;
        /// @range(2, 3)
        var<uniform> lone: f32;
        @fragment fn any_name() -> @location(0) vec4f { return vec4f(params.reach); }";
    let params = build(&[("a.wgsl", text)]).unwrap().interface.params;
    let written: Vec<String> = params
        .iter()
        .map(|param| format!("{}={}", param.name, param.written(param.default)))
        .collect();
    assert_eq!(
        written,
        [
            "reach=4",
            "ink=\"#ff8000\"",
            "mode=\"Hard light\"",
            "on=true",
            "shift=(-1, 2)",
            "lone=2"
        ]
    );
    assert_eq!(
        (
            params[0].description.as_str(),
            params[0].range,
            params[0].logarithmic
        ),
        ("How far, in texels.", Some([1.0, 32.0]), true)
    );
    assert_eq!(params[1].default[..3], [1.0, 128.0 / 255.0, 0.0]);
}

#[test]
fn a_bad_annotation_is_an_error_and_never_a_silent_zero() {
    for (annotation, expected) in [
        ("@rnage(0, 1)", "did you mean `range`?"),
        ("@range(5, 1)", "smaller number first"),
        ("@range(0, one)", "smaller number first"),
        ("@default(1, 2)", "write one finite number"),
        ("@default(1", "never closed"),
        ("@color", "vec3f or vec4f"),
    ] {
        let (place, text) = fault(&[(
            "a.wgsl",
            &format!("/// {annotation}\nvar<uniform> x: f32;\n{HELPERS}{MAIN}"),
        )]);
        assert_eq!(place, "a.wgsl:1:5");
        assert!(text.contains(expected), "{annotation}: {text}");
    }
}

#[test]
fn a_users_own_declaration_wins_over_a_supplied_name() {
    let constant = build(&[(
        "a.wgsl",
        "const frame = 3.0; @fragment fn main() -> @location(0) vec4f { return vec4f(frame); }",
    )]);
    assert!(constant.unwrap().interface.bindings.is_empty());
    let own = "struct Mine { width: f32, time: f32 } var<uniform> frame: Mine;
        @fragment fn main() -> @location(0) vec4f { return vec4f(frame.time); }";
    let interface = build(&[("a.wgsl", own)]).unwrap().interface;
    let BindingKind::Uniform(block) = &interface.bindings[0].kind else {
        panic!("not a uniform")
    };
    assert!(matches!(
        block.fields[..],
        [
            (0, FieldSource::Param(0)),
            (4, FieldSource::Supplied(Supplied::Time))
        ]
    ));
}

#[test]
fn a_users_own_declaration_wins_over_the_librarys_which_the_library_goes_on_using() {
    let text = "#include <noise>\nconst PI = 3; fn random(x: f32) -> f32 { return x; }
        @fragment fn main() -> @location(0) vec4f { return vec4f(random(value_noise(vec2f(PI)))); }";
    let module = build(&[("a.wgsl", text)]).unwrap().module;
    let arguments = |name: &str| {
        module
            .functions
            .iter()
            .find(|(_, f)| f.name.as_deref() == Some(name))
            .unwrap()
            .1
            .arguments
            .len()
    };
    assert_eq!((arguments("random"), arguments("Zandom")), (1, 2));
}

#[test]
fn text_that_would_overflow_the_stack_is_refused() {
    let returning = |value: String| {
        fault(&[(
            "a.wgsl",
            &format!("fn f(x: f32) -> f32 {{ return {value}; }}"),
        )])
        .1
    };
    assert!(returning(vec!["x"; 100_000].join(" + ")).contains("limit of 2000 operators"));
    assert!(
        returning(format!("{}x{}", "(".repeat(5000), ")".repeat(5000))).contains("limit of 100")
    );
}
