use super::{PROJECT, Scene, place};
use crate::language::rename::edited_files;
use crate::language::{Checker, Edit};

fn edits(scene: &mut Scene, name: &str) -> Vec<Edit> {
    scene
        .service
        .rename(&scene.path, scene.caret, name)
        .unwrap()
}

#[track_caller]
fn assert_refused(mut scene: Scene, name: &str, reason: &str) {
    let outcome = scene.service.rename(&scene.path, scene.caret, name);
    let message = outcome.expect_err(reason).to_sentence();
    assert!(message.contains(reason), "{message}");
}

#[test]
fn a_name_is_followed_through_every_file_and_the_project_still_loads() {
    for (marked, expected) in [
        ("fn $phase", "common.wgsl:6 extra.wgsl:1 sea.wgsl:9"),
        (
            "uniform> $speed",
            "dark.ron:1 common.wgsl:5 common.wgsl:6 pipeline.ron:2 pipeline.ron:3",
        ),
        (
            "\"sea.$tint",
            "sea.wgsl:5 sea.wgsl:9 pipeline.ron:3 pipeline.ron:7",
        ),
        (
            "f32($mode)",
            "mix.wgsl:3 mix.wgsl:9 pipeline.ron:3 pipeline.ron:9",
        ),
        ("var $sharp", "mix.wgsl:6 mix.wgsl:9 pipeline.ron:9"),
        ("fn $blend", "mix.wgsl:7 pipeline.ron:8"),
        ("@choices($Soft", "mix.wgsl:2 mix.wgsl:2 pipeline.ron:3"),
        ("look: \"$Calm", "pipeline.ron:3 pipeline.ron:4"),
        (
            "display: \"$mix",
            "pipeline.ron:3 pipeline.ron:8 pipeline.ron:11",
        ),
        (
            "textureSample($sea",
            "dark.ron:1 mix.wgsl:4 mix.wgsl:5 mix.wgsl:8 mix.wgsl:8 \
             pipeline.ron:3 pipeline.ron:5 pipeline.ron:7 pipeline.ron:9",
        ),
    ] {
        let mut scene = Scene::at(PROJECT, marked);
        let edits = edits(&mut scene, "neu_é");
        let places: Vec<String> = edits.iter().map(|edit| place(&edit.span)).collect();
        assert_eq!(places.join(" "), expected, "{marked}");

        let subjects = scene.service.subjects(&scene.file("pipeline.ron"));
        assert_eq!(subjects.len(), 2);
        assert_eq!(
            Checker::default().check(&subjects, &edited_files(&edits)),
            []
        );
    }
}

#[test]
fn a_sampler_and_the_indices_of_a_mesh_keep_their_suffixes() {
    let mut scene = Scene::new(&[
        (
            "pipeline.ron",
            r#"(meshes: { "$duck": Box }, passes: [(name: "a", shader: "a.wgsl")])"#,
        ),
        (
            "a.wgsl",
            "var<storage> duck_indices: array<u32>; fn f() { duck_indices[0]; }",
        ),
    ]);
    let files = edited_files(&edits(&mut scene, "boat"));
    assert_eq!(
        files[0].text,
        "var<storage> boat_indices: array<u32>; fn f() { boat_indices[0]; }"
    );

    assert_refused(
        Scene::at(PROJECT, "var $sea_sampler"),
        "s",
        "takes its name from `sea`",
    );
    let free = "var t: texture_2d<f32>; var $s: sampler;";
    assert_refused(
        Scene::wgsl(free),
        "t_sampler",
        "would change what this means",
    );
}

#[test]
fn what_is_not_the_users_to_rename_is_refused() {
    for (marked, reason) in [
        ("$luma", "belongs to the library"),
        ("frame.$time", "supplied by glisten"),
        ("$textureLoad", "built into the language"),
        ("$sweep", "nothing to rename"),
        ("$let soft", "nothing to rename"),
        ("// $What", "nothing to rename"),
    ] {
        assert_refused(Scene::at(PROJECT, marked), "other", reason);
    }
    for (text, reason) in [
        ("var $previous: texture_2d<f32>;", "the pass above"),
        (
            "struct F { $time: f32 } var<uniform> frame: F;",
            "filled by glisten",
        ),
        ("@fragment fn $main() {} @fragment fn b() {}", "entry point"),
        (
            "struct S { $a: f32 } fn f() { unknown().a; }",
            "Cannot tell",
        ),
        ("fn $f() { g(; }", "does not parse"),
    ] {
        assert_refused(Scene::wgsl(text), "other", reason);
    }
    let variation = r#"(base: "ocean", params: { "$wave_height": 1 })"#;
    assert_refused(
        Scene::new(&[("a.ron", variation)]),
        "other",
        "a built-in file uses",
    );
}

#[test]
fn a_new_name_that_would_change_a_meaning_is_refused() {
    for (marked, name, reason) in [
        ("fn $double", "phase", "already in use"),
        ("fn $double", "soft", "would mean something else"),
        ("fn $phase", "luma", "already in use"),
        ("let $soft", "textureLoad", "already in use"),
        ("let $soft", "uv", "already in use"),
        ("$tint: vec3f", "speed", "already in use"),
        ("$tint: vec3f", "_tint", "would mean something else"),
        ("uniform> $mode", "enabled", "switches a pass"),
        ("var $sea:", "mix", "already in use"),
        ("var $sea:", "previous", "the pass above"),
        ("var $sea:", "open sea", "cannot be a name in"),
        ("let $soft", "2nd", "cannot be a name in"),
        ("let $soft", "filter", "reserved word"),
        ("look: \"$Calm", "a\"b", "cannot be a name"),
    ] {
        assert_refused(Scene::at(PROJECT, marked), name, reason);
    }
    assert_eq!(
        edits(&mut Scene::at(PROJECT, "look: \"$Calm"), "Very calm").len(),
        2
    );
    assert_eq!(
        edits(&mut Scene::at(PROJECT, "let $soft"), "phase").len(),
        2
    );
}

#[test]
fn a_shader_that_no_pass_uses_yet_follows_its_include() {
    let mut files = PROJECT.to_vec();
    files.push((
        "drafts/new.wgsl",
        "#include \"../passes/common.wgsl\"\nfn f() { phase(); }",
    ));
    let edits = edits(&mut Scene::at(&files, "fn $phase"), "beat");
    assert_eq!(place(&edits[0].span), "new.wgsl:2");
}

#[test]
fn glsl_is_renamed_unless_a_macro_leaves_doubt() {
    let text = "uniform float $gain;\n#define LOUD(x) (x * gain)\nvoid main() { float a = gain; }";
    let files = edited_files(&edits(&mut Scene::glsl(text), "level"));
    assert_eq!(
        files[0].text,
        text.replace('$', "").replace("gain", "level")
    );

    assert_refused(
        Scene::glsl("#define P (p.x)\nfloat f(vec2 $p) { return P; }"),
        "q",
        "Cannot tell",
    );
    assert_refused(
        Scene::glsl("uniform float $iTime;"),
        "t",
        "filled by glisten",
    );
    assert_refused(Scene::glsl("void $mainImage() {}"), "draw", "entry point");
    assert_refused(Scene::glsl("float $a;"), "vec2", "reserved word");
}
