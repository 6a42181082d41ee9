use super::Scene;
use super::completion::{assert_offers, typing};

fn ron(text: &str) -> Scene {
    Scene::new(&[
        ("pipeline.ron", text),
        ("art/a.png", ""),
        ("art/b.obj", ""),
        ("s.wgsl", ""),
    ])
}

#[test]
fn ron_offers_the_fields_that_are_not_there_yet() {
    for text in [
        "(passes: [(name: \"a\", $)])",
        "(passes: [(name: \"a\", $",
        "(passes: [(name: \"a\"\n $\n once: true]",
        "(passes: [(name: \"a\", blend:\n $ )])",
        "#![enable(implicit_some)]\n(name: r#\"a\"b\"#, passes: [Pass(name: Some(\"a\"), $)])",
    ] {
        assert_offers(
            ron(text),
            &["shader", "sweep"],
            &["name", "passes", "before"],
        );
    }
    assert_eq!(ron("(cam$)").accept("camera"), "(camera: ($))");
    assert_eq!(ron("(cam$: ())").accept("camera"), "(camera$: ())");
    assert_offers(ron("(base: \"ocean\", passes: [($)])"), &["before"], &[]);
    assert_offers(ron("(meshes: { \"m\": ($) })"), &["file"], &["format"]);
}

#[test]
fn ron_offers_keywords_and_forms() {
    assert_eq!(
        ron("(targets: { \"a\": (filter: $) })").labels(),
        ["Linear", "Nearest"]
    );
    assert_eq!(
        ron("(passes: [(cull: B$\n once: true)])").labels(),
        ["Back"]
    );
    assert_eq!(
        ron("(passes: [(once: $\n cull: Back)])").labels(),
        ["true", "false"]
    );
    assert_eq!(
        ron("(targets: {\"a\": (size: F$)})").accept("Fixed"),
        "(targets: {\"a\": (size: Fixed($))})"
    );
    for text in [
        "(size: (1, $))",
        "(name: \"$\")",
        "( // $\n)",
        "(version: 1$)",
    ] {
        assert_eq!(ron(text).labels(), [""; 0], "{text}");
    }
}

#[test]
fn ron_offers_files_of_the_right_kind() {
    assert_eq!(
        ron("(passes: [(shader: \"$\")])").labels(),
        ["s.wgsl", "art/"]
    );
    assert_eq!(
        ron("(textures: { \"t\": (file: \"art/$\") })").labels(),
        ["a.png"]
    );
    assert_eq!(
        ron("(meshes: { \"m\": (file: \"art/$\n").labels(),
        ["b.obj"]
    );
    assert_eq!(
        ron("(passes: [(shader: $)])").accept("s.wgsl"),
        "(passes: [(shader: \"s.wgsl\"$)])"
    );
    assert_offers(ron("(base: \"$\")"), &["ocean"], &["pipeline.ron"]);
}

#[test]
fn ron_offers_the_names_of_the_project() {
    assert_eq!(
        typing("{ \"tint\": (0.1, 0.2, 0.3) }", "{ \"$\" }").labels(),
        ["tint", "speed"]
    );
    assert_eq!(
        typing("{ \"speed\": 2 }", "{ \"speed\": 2, $ }").labels(),
        ["tint", "mode"]
    );
    assert_eq!(
        typing("\"sea.tint\"", "\"sea.$\"").labels(),
        ["sea.tint", "sea.speed", "sea.enabled"]
    );
    assert_eq!(typing("[Hard]", "[$]").labels(), ["Soft", "Hard"]);
    assert_eq!(
        typing("\"sharp\": \"sea\"", "\"sharp\": \"$\"").labels(),
        ["sea", "mix", "previous"]
    );
    assert_eq!(
        typing("\"sharp\": \"sea\"", "\"$\"").labels(),
        ["sea", "sea_sampler", "sharp"]
    );
    assert_eq!(
        typing("entry: \"blend\"", "entry: \"$\"").labels(),
        ["blend"]
    );
    assert_eq!(typing("look: \"Calm\"", "look: \"$\"").labels(), ["Calm"]);
    assert_offers(
        ron("(base: \"ocean\", passes: [(name: \"$\")])"),
        &["halftone"],
        &[],
    );
    assert_offers(
        ron("(base: \"ocean\", passes: [(name: \"halftone\", params: {$})])"),
        &["ink"],
        &["glint"],
    );
}
