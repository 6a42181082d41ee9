use crate::shader::tests::build;
use crate::shader::{Param, Shader, to_wgsl};

/// It calls the `f` of `lib.glsl`, after lines that make counting hard.
const MAIN: &str = "#version 300 es\r\n\
                    #define TWO \\\r\n  2.0\r\n\
                    /* é /* \r\n*/\r\n\
                    #include \"lib.glsl\"\r\n\
                    void mainImage(out vec4 c, vec2 p) {\r\n  c = vec4(f() * TWO);\r\n}";

#[test]
fn errors_are_at_the_users_own_line_and_name_the_construct() {
    for (library, place, expected) in [
        (
            "float f() {\n  float speed = 1.0;\n  return 2.0 * sped;\n}",
            "lib.glsl:3:16",
            "did you mean `speed`?",
        ),
        (
            "float f() {\n  return texture(iChannel0, 1.0).x;\n}",
            "lib.glsl:2:10",
            "`texture`: no matching overloaded function",
        ),
        (
            "float f() {\n  return iTim;\n}",
            "lib.glsl:2:10",
            "did you mean `iTime`?",
        ),
        (
            "float g() { return 1.0; }",
            "main.glsl:8:12",
            "`f`: no matching",
        ),
        (
            "\nfloat f() {\n  return 1.0;\n",
            "lib.glsl:2:11",
            "never closed",
        ),
        (
            "\n#if 1 +* 2\nfloat f() { return 1.0; }\n#endif",
            "lib.glsl:2:1",
            "expression",
        ),
        (
            "\nstruct S { sampler2D t; };",
            "lib.glsl:2:12",
            "a sampler in a struct",
        ),
        (
            "\nfloat f();",
            "lib.glsl:2:7",
            "`f` is called, but has no body",
        ),
        (
            "\nfloat f() { return f(); }",
            "lib.glsl:2:7",
            "no recursion",
        ),
        (
            "#define BIG 2000000\nfloat f() { float a[BIG]; return a[iFrame]; }",
            "lib.glsl:2:7",
            "limit of 4 MiB",
        ),
        ("\nuniform usampler2D m;", "lib.glsl:2:9", "a `usampler2D`"),
        (
            "#if 0\n#include left_out\n#endif\n#include \"absent.glsl\"",
            "lib.glsl:4:10",
            "cannot find",
        ),
        (
            "float f() {\n  return dFdxFine(iTime) + interpolateAtCentroid(iTime);\n}",
            "lib.glsl:2:",
            "interpolateAtCentroid",
        ),
    ] {
        let faults = build(&[("main.glsl", MAIN), ("lib.glsl", library)]).unwrap_err();
        let fault = faults[0].to_string();
        assert!(fault.contains(place) && fault.contains(expected), "{fault}");
    }
}

#[test]
fn loops_are_placed_for_the_guard() {
    let library = "float g(vec2 p, sampler2D s, int n) {
        for (int i = 0; i < n; i++) p += texture(s, p).xy;
        return p.x;
    }
    float f() {
        float x = g(vec2(iTime), iChannel0, iFrame);
        while (x > 0.0)
            x = sin(x);
        return x;
    }";
    let shader = build(&[("main.glsl", MAIN), ("lib.glsl", library)]).unwrap();
    let places: Vec<_> = shader
        .loops
        .each
        .iter()
        .filter(|found| found.most_iterations.is_none())
        .map(|found| (found.span.line(), found.span.text()))
        .collect();
    assert_eq!(places, [(2, "for"), (7, "while")]);
}

#[test]
fn other_uniforms_become_controls_which_wgsl_keeps_with_the_authors_names() {
    let text = "uniform float u_time;
        /// How fast. @range(0, 4)
        uniform float speed2 = 1.5;
        uniform vec3 tint = vec3(1.0, 0.5, 0.0), other;
        uniform bool lit = true;
        float wobble(float phase) { float amount = sin(phase); return amount; }
        void main() { gl_FragColor = vec4(tint * wobble(u_time * speed2), lit); }";
    let shader = build(&[("a.frag", text)]).unwrap();
    assert_eq!(
        describe(&shader),
        [
            "speed2 1.5 Some([0.0, 4.0]) How fast.",
            "tint (1, 0.5, 0) None ",
            "other (0, 0, 0) None ",
            "lit true None "
        ]
    );

    let wgsl = to_wgsl(&shader).unwrap();
    assert!(
        wgsl.contains("fn wobble(phase") && wgsl.contains("return amount;"),
        "{wgsl}"
    );
    let translated = build(&[("a.wgsl", &wgsl)]).unwrap();
    assert_eq!(describe(&translated), describe(&shader));
}

fn describe(shader: &Shader) -> Vec<String> {
    shader.interface.params.iter().map(describe_param).collect()
}

fn describe_param(param: &Param) -> String {
    let default = param.written(param.default);
    format!(
        "{} {default} {:?} {}",
        param.name, param.range, param.description
    )
}

#[test]
fn reserved_names_and_comments_inside_directives_are_accepted() {
    let text = "#define SUM 1.0 /* one\n\n*/ + \\\n 2.0 /* two\r\n\r\n*/ + 3.0
        out vec4 output;
        uniform sampler2D buffer;
        void main() { output = texture(buffer, vec2(SUM)); }";
    let shader = build(&[("a.frag", text)]).unwrap();
    assert!(shader.literals.contains(&6.0), "{:?}", shader.literals);

    let mut bindings = shader.interface.bindings.iter();
    let texture = bindings.find(|binding| binding.name == "buffer").unwrap();
    assert_eq!((texture.span.line(), texture.span.text()), (8, "buffer"));
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let lines: String = (0..200).map(|n| format!("c.x += nil{n};\n")).collect();
    let text = format!("void mainImage(out vec4 c, vec2 p) {{\n{lines}}}");
    assert_eq!(build(&[("a.frag", &text)]).unwrap_err().len(), 50);
}

#[test]
fn a_chain_too_long_for_glslang_is_named_as_one() {
    let text = |branches: usize| {
        let chain = "else if (p.y > 1.0) c.x++;\n".repeat(branches);
        format!("void mainImage(out vec4 c, vec2 p) {{ if (p.x > 1.0) c.y++; {chain} }}")
    };
    build(&[("a.frag", &text(1400))]).unwrap();
    let fault = build(&[("a.frag", &text(1450))]).unwrap_err().remove(0);
    assert!(fault.message.contains("1400 `else` branches"), "{fault}");
}
