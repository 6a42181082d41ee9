use super::*;
use crate::files::{Diagnostic, FilePath, Files, TextFile};
use crate::preset::{self, TextureShape};

fn path(name: &str) -> FilePath {
    FilePath::disk(format!("/project/{name}"))
}

/// Compiles the first of some files that exist only in memory. Each is a name and a text.
pub(super) fn build(named_texts: &[(&str, &str)]) -> Result<Shader, Vec<Diagnostic>> {
    let mut files = Files::default();
    for (name, text) in named_texts {
        files.set_draft(TextFile::new(path(name), *text));
    }
    let (first, _) = named_texts[0];
    let expanded = expand(&mut files, &path(first), None, &[])?;
    compile(expanded, &Entries::default())
}

struct Fault {
    /// As `file:line:column`.
    place: String,
    /// The message and its help.
    text: String,
}

impl Fault {
    #[track_caller]
    fn assert_says(&self, expected: &str) {
        assert!(self.text.contains(expected), "{expected}: {}", self.text);
    }
}

fn first_fault(named_texts: &[(&str, &str)]) -> Fault {
    let fault = build(named_texts).unwrap_err().remove(0);
    let span = fault.span.unwrap();
    let file = span.file.path.file_name();
    Fault {
        place: format!("{file}:{}:{}", span.line(), span.column()),
        text: format!("{} ({})", fault.message, fault.help.unwrap_or_default()),
    }
}

const MAIN: &str = "@fragment fn main() -> @location(0) vec4f { return vec4f(a() + b()); }\n";
const HELPERS: &str =
    "fn a() -> f32 { let x = frame.time; return x * 0.5; }\nfn b() -> f32 { return 2.0; }\n";

#[test]
fn the_fingerprint_follows_the_code_and_not_the_text() {
    let fingerprint = |text: &str| build(&[("a.wgsl", text)]).unwrap().fingerprint;
    let plain = format!("{HELPERS}{MAIN}");
    let expected = fingerprint(&plain);

    let commented = format!("// a comment\n{HELPERS}\n\n{MAIN}")
        .replace("let x", "/// a doc comment in a body\n let  x");
    let reordered = format!("{MAIN}{HELPERS}");
    let pasted = reordered.replace(' ', "\u{a0}");
    let unused = "var t: texture_2d<f32>; fn unused() -> vec3u { return vec3u(u32(b() + a())); }";
    let with_unused = format!("{unused}\n{plain}");
    let respelt = plain.replace("0.5", "0.50").replace("x ", "renamed ");
    for same in [commented, reordered, pasted, with_unused, respelt] {
        assert_eq!(fingerprint(&same), expected, "{same}");
    }

    for (old, new) in [
        ("0.5", "0.6"),
        ("a() + b()", "a() - b()"),
        ("frame.time", "frame.delta"),
    ] {
        assert_ne!(fingerprint(&plain.replace(old, new)), expected, "{new}");
    }
}

/// `inner` is included by a file that the shader includes, and that includes the shader in turn.
fn fault_in_nested_include(inner: &str) -> Fault {
    let main = format!("#include \"lib/outer.wgsl\" // why\n{MAIN}");
    let outer = "/*\n#include \"not.wgsl\" */\n\
                 #include \"inner.wgsl\"\n\
                 #include \"../main.wgsl\"\n\
                 fn a() -> f32 { return 1.0; }";
    first_fault(&[
        ("main.wgsl", &main),
        ("lib/outer.wgsl", outer),
        ("lib/inner.wgsl", inner),
    ])
}

#[test]
fn errors_in_nested_includes_name_the_real_place() {
    let misspelt = "fn b() -> f32 {\r\n  let speed = 1.0;\r\n  /* é */ return sped;\r\n}";
    let fault = fault_in_nested_include(misspelt);
    assert_eq!(fault.place, "inner.wgsl:3:18");
    fault.assert_says("did you mean `speed`?");

    let unclosed = "fn b() -> f32 {\n  return 1.0;\n";
    assert_eq!(fault_in_nested_include(unclosed).place, "inner.wgsl:1:15");

    let unfinished = "fn b() -> f32 { return c; }\nconst c = 1.0\n";
    assert_eq!(fault_in_nested_include(unfinished).place, "inner.wgsl:2:14");

    let mistyped = "fn b() -> f32 {\n  var v = vec3f(1.0);\n  return (v * vec2f(v.x)).x;\n}";
    assert_eq!(fault_in_nested_include(mistyped).place, "inner.wgsl:3:11");

    for (inner, help) in [
        ("#include <colour>", "did you mean `color.wgsl`?"),
        (
            "fn b() -> f32 { return frame.tiem; }",
            "did you mean `time`?",
        ),
        (
            "fn b() -> f32 { return luma(vec3f(1.0)); }",
            "#include <color>",
        ),
    ] {
        fault_in_nested_include(inner).assert_says(help);
    }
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
    assert_eq!(params[0].description, "How far, in texels.");
    assert_eq!(params[0].range, Some([1.0, 32.0]));
    assert!(params[0].logarithmic);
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
        let text = format!("/// {annotation}\nvar<uniform> x: f32;\n{HELPERS}{MAIN}");
        let fault = first_fault(&[("a.wgsl", &text)]);
        assert_eq!(fault.place, "a.wgsl:1:5");
        fault.assert_says(expected);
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
    assert_eq!(argument_count(&module, "random"), 1);
    assert_eq!(argument_count(&module, "Zandom"), 2);
}

fn argument_count(module: &naga::Module, name: &str) -> usize {
    let mut functions = ir::functions(module);
    let function = functions.find(|function| function.name.as_deref() == Some(name));
    function.unwrap().arguments.len()
}

#[test]
fn text_that_would_overflow_the_stack_is_refused() {
    let long = vec!["x"; 100_000].join(" + ");
    let deep = format!("{}x{}", "(".repeat(5000), ")".repeat(5000));
    for (value, expected) in [(long, "limit of 2000 operators"), (deep, "limit of 100")] {
        let text = format!("fn f(x: f32) -> f32 {{ return {value}; }}");
        first_fault(&[("a.wgsl", &text)]).assert_says(expected);
    }
}

/// For a pass that reads one target as `iChannel0`, and draws into another of the same shape.
fn entries_for(shader: &str, shape: TextureShape) -> Entries {
    let cube = shape == TextureShape::Cube;
    let pipeline = format!(
        r#"(
            targets: {{ "from": (size: Fixed(8, 8), cube: {cube}), "to": (size: Fixed(8, 8), cube: {cube}) }},
            passes: [(name: "a", shader: "{shader}", inputs: {{ "iChannel0": "from" }}, output: "to")],
        )"#
    );
    let description = preset::read(&TextFile::new(path("pipeline.ron"), pipeline)).unwrap();
    Entries::of(&description.passes[0], &description)
}

#[test]
fn shapes_count_only_for_a_language_that_is_compiled_for_them() {
    let flat_wgsl = entries_for("a.wgsl", TextureShape::Flat);
    assert_eq!(flat_wgsl, entries_for("a.wgsl", TextureShape::Cube));

    let cube_glsl = entries_for("a.glsl", TextureShape::Cube);
    assert_eq!(cube_glsl.input_shape("iChannel0"), TextureShape::Cube);
    assert_eq!(cube_glsl.input_shape("iChannel1"), TextureShape::Flat);
    assert_eq!(cube_glsl.output_shape, TextureShape::Cube);

    let flat_glsl = entries_for("a.glsl", TextureShape::Flat);
    assert!(!flat_glsl.fits_like(&cube_glsl));
    assert!(flat_glsl.fits_like(&flat_wgsl));
}

#[test]
fn no_two_languages_claim_one_extension() {
    for &language in Language::ALL {
        for extension in language.front_end().extensions() {
            let file = path(&format!("a.{extension}"));
            assert_eq!(Language::recognise(&file), Some(language));
        }
    }
}

#[test]
fn a_users_own_frame_keeps_seconds_and_fraction_as_parameters() {
    let wgsl = "struct Frame { time: f32, seconds: i32, fraction: f32 }
        var<uniform> frame: Frame;
        @fragment fn main() -> @location(0) vec4f { return vec4f(frame.fraction); }";
    let glsl = "uniform int iSeconds; uniform float iFraction;
        float iCycle() { return iFraction; }
        void main() { gl_FragColor = vec4(iCycle()); }";
    for (file, text, expected) in [
        ("a.wgsl", wgsl, ["seconds", "fraction"]),
        ("a.frag", glsl, ["iSeconds", "iFraction"]),
    ] {
        let params = build(&[(file, text)]).unwrap().interface.params;
        let names: Vec<&str> = params.iter().map(|param| param.name.as_str()).collect();
        assert_eq!(names, expected);
    }
}

#[test]
fn a_value_may_take_four_mebibytes_wherever_it_is_kept() {
    for (global, local) in [
        ("var<private> a: array<f32, N>;", ""),
        ("const a = array<f32, N>();", ""),
        ("", "var a: array<f32, N>;"),
        ("", "let a = array<f32, N>();"),
    ] {
        let text = |length: u32| {
            format!(
                "const N = {length}; {global}
                @fragment fn main() -> @location(0) vec4f {{ {local} return vec4f(a[frame.index]); }}"
            )
        };
        build(&[("a.wgsl", &text(1 << 20))]).unwrap();
        first_fault(&[("a.wgsl", &text((1 << 20) + 1))]).assert_says("limit of 4 MiB");
    }
}

#[test]
fn a_shader_may_have_256_files_and_two_mebibytes() {
    let fits = |file_count: usize, bytes: usize| {
        let names: Vec<String> = (1..file_count).map(|n| format!("{n}.wgsl")).collect();
        let mut text: String = names
            .iter()
            .map(|name| format!("#include \"{name}\"\n"))
            .collect();
        text += &" ".repeat(bytes - text.len() - names.len());

        let mut files = Files::default();
        files.set_draft(TextFile::new(path("a.wgsl"), text));
        for name in &names {
            files.set_draft(TextFile::new(path(name), "\n"));
        }
        expand(&mut files, &path("a.wgsl"), None, &[]).is_ok()
    };
    assert!(fits(256, 2 << 20));
    assert!(!fits(257, 2 << 20));
    assert!(!fits(256, (2 << 20) + 1));
}
