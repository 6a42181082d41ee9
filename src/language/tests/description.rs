//! Hover, signatures, outlines and swatches.

use super::{PROJECT, Scene};

#[test]
fn hover_gives_the_type_and_the_comment() {
    for (text, expected) in [
        ("fn f() { let $a = vec3(1.0) * 2; }", "let a: vec3f"),
        ("fn f(v: vec4u) { _ = v.$xy; }", "xy: vec2u"),
        ("const $N = 4; // Taps.", "const N: i32 = 4\nTaps."),
        (
            "// Top.\n\n/// One.\n/// Two.\n@must_use\nfn $f(\n  a: f32,\n) -> f32 {}",
            "fn f(a: f32) -> f32\nOne. Two.",
        ),
        ("const A = 1; // Of A.\nconst $B = 2u;", "const B: u32 = 2u"),
        (
            "struct S { a: f32, b: u32 } var<private> s: $S;",
            "struct S {\n    a: f32,\n    b: u32,\n}",
        ),
        (
            "fn f() { frame.$index; }",
            "index: u32\nFrames since the start or the last reset.",
        ),
        (
            "fn f() { $floor(1.0); }",
            "fn floor(x: T) -> T\nRounds down.",
        ),
        ("var<private> a: $vec2i;", "vec2i\nA vector of 2 `i32`s."),
        (
            "@$vertex fn f() {}",
            "@vertex\nThe function runs once for each vertex.",
        ),
        (
            "/// @l$og\nvar<uniform> a: f32;",
            "@log\nA logarithmic slider.",
        ),
    ] {
        assert_eq!(Scene::wgsl(text).hover(), expected);
    }
}

#[test]
fn hover_works_in_glsl() {
    for (text, expected) in [
        (
            "// Height.\nfloat h(in vec2 p) { return 0.; } void main() { $h(a); }",
            "float h(in vec2 p)\nHeight.",
        ),
        (
            "void main() { const vec3 a = vec3(1), b = a; $b; }",
            "const vec3 b = a",
        ),
        (
            "void main() { $iTime; }",
            "uniform float iTime\nIn seconds.",
        ),
        (
            "#define R(a) \\\n  (a * k)\nvoid main() { $R(1.); }",
            "#define R(a) \\",
        ),
        ("float k;\n#define R(a) \\\n  (a * $k)\n", "float k"),
        ("void main() { (mat2(1.) * iMouse.xy).$yxy; }", "yxy: vec3"),
    ] {
        assert_eq!(Scene::glsl(text).hover(), expected);
    }
}

#[test]
fn hover_tells_what_the_other_language_says() {
    for (marked, expected) in [
        (
            "\"$speed\": 2",
            "var<uniform> speed: f32\nWaves a second.\n\n`@range(0, 8)` `@default(1)`",
        ),
        ("textureLoad($sharp", "In `mix`, it is the target `sea`."),
        ("f32($mode)", "pipeline.ron sets it to `soft` and `Hard`."),
        (
            "\"sharp\": \"$sea\"",
            "\"sea\": (format: Rgba8Unorm)\nA target. It is written by `sea`.",
        ),
        ("$sweep", "Runs once for each value."),
        ("$Rgba8Unorm", "Four bytes, each from 0 to 1."),
        (
            "#include <$color>",
            "Brightness, tone mapping and blend modes.",
        ),
    ] {
        let hover = Scene::at(PROJECT, marked).hover();
        assert!(hover.contains(expected), "{hover}");
    }
}

/// The active signature, with the active parameter in `«»`.
fn call(mut scene: Scene) -> Option<String> {
    let call = scene.service.call(&scene.path, scene.caret)?;
    let signature = &call.signatures[call.active];
    let mut label = signature.label.clone();
    if let Some(range) = signature.parameters.get(call.argument) {
        label.insert(range.end, '»');
        label.insert(range.start, '«');
    }
    Some(label)
}

#[test]
fn a_signature_marks_the_argument_at_the_caret() {
    for (body, expected) in [
        ("g($", "fn g(«a: f32», b: array<f32, 2>) -> f32"),
        (
            "g(max(1, 2), array<f32, 2>(1, 2)$)",
            "fn g(a: f32, «b: array<f32, 2>») -> f32",
        ),
        ("g(max(1,$), 2)", "fn max(a: T, «b: T») -> T"),
        ("max(1, (2 + $", "fn max(a: T, «b: T») -> T"),
        ("S(1, $)", "S(a: f32, «b: u32»)"),
        ("vec2<u32>(1, $)", "vec2<u32>(x: u32, «y: u32»)"),
        (
            "textureDimensions(t, $)",
            "fn textureDimensions(t: texture, «level: i32») -> uvecN",
        ),
    ] {
        let text = format!(
            "struct S {{ a: f32, b: u32 }} fn g(a: f32, b: array<f32, 2>) -> f32 {{}} fn f() {{ {body} }}"
        );
        assert_eq!(call(Scene::wgsl(&text)).unwrap(), expected);
    }
    assert_eq!(call(Scene::wgsl("fn f() { max(1, 2)$ }")), None);
    assert_eq!(call(Scene::wgsl("fn f(a: f32, $) {}")), None);
    assert_eq!(
        call(Scene::wgsl("/// @range(0, $")).unwrap(),
        "@range(least, «most»)"
    );
    assert_eq!(
        call(Scene::glsl("void main() { mod(1., $")).unwrap(),
        "T mod(T x, «T period»)"
    );

    let ron = |text| call(Scene::new(&[("pipeline.ron", text)])).unwrap();
    assert_eq!(
        ron("(targets: { \"a\": (size: Fixed(1, $)) })"),
        "Fixed(width, «height»)"
    );
    assert_eq!(ron("(size: ($"), "size: («width», height)");
}

fn outline(mut scene: Scene) -> String {
    let mut lines = Vec::new();
    for heading in scene.service.outline(&scene.path) {
        let children: Vec<&str> = heading.children.iter().map(|child| &*child.name).collect();
        lines.push(format!("{}({})", heading.name, children.join(" ")));
    }
    lines.join(" ")
}

#[test]
fn an_outline_lists_what_is_at_the_top_level() {
    let unclosed =
        "$struct S { a: f32 }\nfn f() {\n  let b = 1;\nconst C = 1;\n@fragment\nfn g(c: f32) {}";
    assert_eq!(outline(Scene::wgsl(unclosed)), "S(a) f() C() g()");
    let glsl = "$#define A 1\nuniform float b, c;\nvoid f() { if (b > 0.) { int d;\nvoid main() {}";
    assert_eq!(outline(Scene::glsl(glsl)), "A() b() c() f() main()");
    assert_eq!(
        outline(Scene::at(PROJECT, "$display")),
        "params(speed) looks(Calm) look() targets(sea) passes(sea mix) display()"
    );
}

/// Each swatch's text, and what orange at half alpha would put in its place.
fn swatches(mut scene: Scene) -> Vec<String> {
    let file = scene.text();
    let swatches = scene.service.swatches(&scene.path).into_iter();
    swatches
        .map(|one| {
            format!(
                "{} > {}",
                &file.text[one.range.clone()],
                one.written([1.0, 0.4, 0.0, 0.5])
            )
        })
        .collect()
}

#[test]
fn colours_are_found_and_rewritten_in_their_own_form() {
    let text = "$struct P {
        /// @default(#fff8)
        a: vec4f,
        /// @color @default(vec3f(0, 0.5, 1))
        b: vec3f,
        /// @default(0, 0.5, 1)
        direction: vec3f,
    }
    fn f() { vec3f( .1, 0.2, 1 ); vec4<f32>(0, 0, 0, 1.0f); vec3f(2, 0, 0); vec3(1, 0, 0); vec3f(1, a, 0); }";
    let expected = [
        "#fff8 > #ff660080",
        "0, 0.5, 1 > 1.0, 0.4, 0.0",
        ".1, 0.2, 1 > 1.0, 0.4, 0.0",
        "0, 0, 0, 1.0f > 1.0, 0.4, 0.0, 0.5",
    ];
    assert_eq!(swatches(Scene::wgsl(text)), expected);

    let mut scene = Scene::at(PROJECT, "$display");
    let first = scene.service.swatches(&scene.path)[0].color;
    assert_eq!(first, [16.0 / 255.0, 32.0 / 255.0, 48.0 / 255.0, 1.0]);
    assert_eq!(
        swatches(scene),
        ["#102030 > #ff6600", "0.1, 0.2, 0.3 > 1.0, 0.4, 0.0"]
    );
}
