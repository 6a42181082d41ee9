use super::{PROJECT, Scene};

#[track_caller]
pub(super) fn assert_offers(mut scene: Scene, wanted: &[&str], unwanted: &[&str]) {
    let labels = scene.labels();
    let has = |label: &str| labels.iter().any(|own| own == label);
    for label in wanted {
        assert!(has(label), "no {label} in {labels:?}");
    }
    for label in unwanted {
        assert!(!has(label), "{label} in {labels:?}");
    }
}

/// [`PROJECT`], with one piece of it typed over.
pub(super) fn typing(old: &str, new: &str) -> Scene {
    let texts: Vec<String> = PROJECT
        .iter()
        .map(|(_, text)| text.replacen(old, new, 1))
        .collect();
    let files: Vec<_> = PROJECT
        .iter()
        .zip(&texts)
        .map(|((name, _), text)| (*name, &**text))
        .collect();
    assert_eq!(texts.concat().matches('$').count(), 1, "{old}");
    Scene::new(&files)
}

#[test]
fn fields_are_offered_however_broken_the_text_around_them_is() {
    for text in [
        "fn f() { let t = frame.$ }",
        "fn f() { let t = frame.$",
        "fn f() {\n let t = frame.$\n let u = 1;\n}",
        "fn f() {\n return vec4f(sin(2.0 * frame.$\n}\nfn g() {}",
        "fn e( {\n if (a { ]] \nfn f() { frame.$; }",
        "fn f() {\r\n  let é = 1; /* 🌊 */ if frame.$ {\r\n}",
    ] {
        assert_offers(Scene::wgsl(text), &["time", "resolution"], &["sin", "view"]);
    }
}

#[test]
fn a_type_is_followed_through_calls_indices_pointers_and_aliases() {
    let declarations = "struct Hit { at: vec3f, depth: f32 }
        alias Hits = array<Hit, 2>;
        var<storage> all: array<Hits>;
        fn trace(a: f32) -> Hit { return Hit(); }";
    for value in [
        "trace(f(1, 2))",
        "all[i + 1][0]",
        "(*p)",
        "p",
        "copy",
        "Hit(a, b)",
        "(copy)",
    ] {
        let body = format!("fn g(p: ptr<function, Hit>) {{ let copy = all[0][1]; _ = {value}.$ }}");
        assert_eq!(
            Scene::wgsl(&(body + declarations)).labels(),
            ["at", "depth"],
            "{value}"
        );
    }
    assert_eq!(
        Scene::wgsl("fn f() { modf(1.5).$ }").labels(),
        ["fract", "whole"]
    );
}

#[test]
fn swizzles_fit_the_size_of_the_vector() {
    let flat = Scene::wgsl("fn f(uv: vec2f) { let p = 2.0 * uv - 1.0; p.$ }");
    assert_offers(flat, &["x", "y", "xy", "r"], &["z", "xyz"]);
    let mut begun = Scene::wgsl("fn f() { normalize(camera.position).xz$ }");
    assert_eq!(begun.labels()[..4], ["xz", "xzx", "xzy", "xzz"]);
    assert!(Scene::wgsl("fn f(a: f32) { a.$ }").labels().is_empty());
}

#[test]
fn only_the_locals_in_scope_are_offered_and_the_nearest_first() {
    let text = "fn other(elsewhere: f32) {}
        fn f(argument: f32) {
            let outer = 1;
            { let closed = 1; }
            for (var done = 0; done < 2; done++) {}
            for (var i = 0; i < 2; i++) { let own = $; let later = 1; }
        }";
    assert_eq!(Scene::wgsl(text).labels()[..3], ["i", "outer", "argument"]);
    let unwanted = ["elsewhere", "closed", "done", "own", "later"];
    assert_offers(
        Scene::wgsl(text),
        &["other", "mix", "frame", "vec3f"],
        &unwanted,
    );
}

#[test]
fn own_names_come_first_and_an_included_library_after_the_built_ins() {
    let text = "#include <noise>\nfn smoother() {}\nfn f() { smoo$ }";
    assert_eq!(
        Scene::wgsl(text).labels()[..3],
        ["smoother", "smoothstep", "smooth_fall"]
    );
}

#[test]
fn what_is_typed_narrows_the_list() {
    assert_eq!(
        Scene::wgsl("fn f() { smoo$ }").labels()[..2],
        ["smoothstep", "smooth_fall"]
    );
    assert_eq!(
        Scene::wgsl("fn f() { tsl$ }").labels()[0],
        "textureSampleLevel"
    );
    assert_offers(
        Scene::wgsl("fn f() { noise$ }"),
        &["value_noise"],
        &["normalize"],
    );
}

#[test]
fn nothing_is_offered_in_a_comment_a_number_or_a_new_name() {
    for text in [
        "// frame.$",
        "fn f() { /* s$ */ }",
        "fn f() { let a = 1.$ }",
        "fn f() { let a = 1e$ }",
        "fn f() { let s$ }",
        "fn s$",
        "fn f(a: f32, s$) {}",
        "struct S { s$ }",
        "var<uniform> s$",
    ] {
        assert_eq!(Scene::wgsl(text).labels(), [""; 0], "{text}");
    }
}

#[test]
fn attributes_spaces_and_types_are_offered_where_they_belong() {
    assert_offers(Scene::wgsl("@$"), &["fragment", "location"], &["sin"]);
    assert_offers(
        Scene::wgsl("fn f(@builtin($) p: vec4f) {}"),
        &["position"],
        &["sin"],
    );
    assert_offers(Scene::wgsl("var<$"), &["uniform"], &["f32"]);
    assert_offers(Scene::wgsl("var<storage, $"), &["read_write"], &["uniform"]);
    assert_offers(
        Scene::wgsl("struct S { a: f32 } fn f(a: $"),
        &["vec2f", "S"],
        &["sin", "f"],
    );
    assert_offers(
        Scene::wgsl("var o: texture_storage_2d<$"),
        &["rgba16float"],
        &["f32"],
    );
}

#[test]
fn a_library_function_brings_its_include() {
    for (before, after) in [
        ("fn f() { lum$ }", "#include <color>\n\nfn f() { luma$ }"),
        (
            "// Hi.\r\n\r\nfn f() { lum$ }",
            "// Hi.\r\n\r\n#include <color>\r\n\r\nfn f() { luma$ }",
        ),
        (
            "/// Of f.\nfn f() { lum$ }",
            "#include <color>\n\n/// Of f.\nfn f() { luma$ }",
        ),
        (
            "#include <math> // PI\nfn f() { lum$ }",
            "#include <math> // PI\n#include <color>\nfn f() { luma$ }",
        ),
        (
            "#include <color>\nfn f() { lum$ }",
            "#include <color>\nfn f() { luma$ }",
        ),
        (
            "fn luma() {} fn f() { lum$ }",
            "fn luma() {} fn f() { luma$ }",
        ),
    ] {
        assert_eq!(Scene::wgsl(before).accept("luma"), after);
    }
}

#[test]
fn include_paths_are_completed() {
    assert_eq!(Scene::wgsl("#inc$").accept("include"), "#include$");
    assert_eq!(
        Scene::wgsl("#include <no$").accept("noise"),
        "#include <noise>$"
    );
    assert_eq!(
        Scene::wgsl("#include <no$>").accept("noise"),
        "#include <noise$>"
    );

    let with = |text| {
        Scene::new(&[
            ("a.wgsl", text),
            ("lib/sky.wgsl", ""),
            ("lib/b.png", ""),
            ("c.frag", ""),
        ])
    };
    assert_eq!(with("#include \"$\"").labels(), ["lib/"]);
    assert_eq!(with("#include \"lib/$").labels(), ["sky.wgsl"]);
    assert_eq!(
        with("#include \"lib\\s$").accept("sky.wgsl"),
        "#include \"lib\\sky.wgsl\"$"
    );
}

#[test]
fn annotations_and_their_choices_are_completed() {
    assert_eq!(
        Scene::wgsl("/// Speed. @ra$\nvar<uniform> a: f32;").labels(),
        ["range"]
    );
    let text = "/// @choices(Soft, Hard)\n/// @default($)\nvar<uniform> a: u32;";
    assert_eq!(Scene::wgsl(text).labels(), ["Soft", "Hard"]);
}

#[test]
fn an_include_sees_what_every_pass_that_uses_it_has() {
    assert_offers(
        typing("2.0 * x", "$"),
        &["mode", "phase", "sharp"],
        &["params"],
    );
    assert_offers(
        typing("speed * frame", "$"),
        &["speed"],
        &["mode", "params", "double"],
    );
}

#[test]
fn a_new_variable_is_offered_the_resources_of_the_pipeline() {
    let mut scene = typing("var<uniform> params", "var mi$\nvar<uniform> params");
    assert!(scene.accept("mix").contains("var mix: texture_2d<f32>;$\n"));
    let scene = typing(
        "var sharp: texture_2d<f32>;",
        "var sharp: texture_2d<f32>;\nvar $",
    );
    assert_offers(
        scene,
        &["previous", "sharp_sampler"],
        &["sea", "sea_sampler"],
    );
}

#[test]
fn glsl_has_its_own_names() {
    let text = "#define TAU 6.28
        struct Ray { vec3 from, to; };
        uniform float gain;
        float wave(in vec2 p, float k) {
            Ray ray; float a = 1., b[2];
            for (int i = 0; i < 3; i++) a += 1.;
            return $";
    let wanted = [
        "TAU", "gain", "p", "k", "a", "b", "ray", "iTime", "mod", "vec3", "wave",
    ];
    assert_offers(
        Scene::glsl(text),
        &wanted,
        &["i", "from", "frame", "luma", "vec3f"],
    );
    assert_eq!(
        Scene::glsl(&text.replace('$', "ray.$")).labels(),
        ["from", "to"]
    );
    assert_offers(
        Scene::glsl(&text.replace('$', "iResolution.$")),
        &["xy", "z"],
        &["w"],
    );
    assert_offers(
        Scene::glsl(&text.replace('$', "texture(iChannel0, p).$")),
        &["rgb"],
        &[],
    );
}
