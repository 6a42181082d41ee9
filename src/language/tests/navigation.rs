use super::{PROJECT, Scene};
use crate::files::TextFile;

#[test]
fn definitions_lead_across_includes_into_the_library_and_between_the_languages() {
    for (marked, expected) in [
        ("params.tint * $phase", &["common.wgsl:6"][..]),
        ("x * $phase", &["common.wgsl:6"]),
        ("soft * $double", &["extra.wgsl:1"]),
        ("params.$tint", &["sea.wgsl:5"]),
        ("luma($tint)", &["sea.wgsl:9"]),
        ("$luma", &["color.wgsl:4"]),
        ("<$color>", &["color.wgsl:1"]),
        ("frame.$time", &["supplied.wgsl:12"]),
        ("\"passes/$sea.wgsl", &["sea.wgsl:1"]),
        ("base: \"$..", &["pipeline.ron:1"]),
        ("\"sea.$tint\"", &["sea.wgsl:5"]),
        ("\"$sea.tint\"", &["pipeline.ron:7"]),
        ("\"$speed\": 0", &["common.wgsl:5"]),
        ("\"$sharp\"", &["mix.wgsl:6"]),
        ("\"sharp\": \"$sea\"", &["pipeline.ron:5"]),
        ("\"$blend\"", &["mix.wgsl:7"]),
        ("[$Hard]", &["mix.wgsl:2"]),
        ("look: \"$Calm", &["pipeline.ron:3"]),
        ("var $sea:", &["pipeline.ron:5"]),
        ("var $sharp", &["pipeline.ron:9"]),
        ("$tint: vec3f", &["pipeline.ron:3", "pipeline.ron:7"]),
        ("$textureLoad", &[]),
    ] {
        assert_eq!(
            Scene::at(PROJECT, marked).definitions(),
            expected,
            "{marked}"
        );
    }
}

#[test]
fn the_users_own_declaration_wins_but_not_inside_the_library() {
    let own = "#include <color>\nfn screen_blend() {}\nfn f() { $screen_blend(); }";
    assert_eq!(Scene::wgsl(own).definitions(), ["a.wgsl:2"]);
    assert_eq!(Scene::wgsl(own).references(), ["a.wgsl:2", "a.wgsl:3"]);

    let mut copied = Scene::new(&[
        (
            "pipeline.ron",
            "(passes: [(name: \"a\", shader: \"a.wgsl\")])",
        ),
        ("a.wgsl", "#include <color>\nfn f() { $luma(); }"),
        ("glisten-lib/color.wgsl", "fn luma() {}"),
    ]);
    assert_eq!(copied.definitions(), ["color.wgsl:1"]);
}

#[test]
fn references_keep_to_one_meaning() {
    let field = [
        "sea.wgsl:5",
        "sea.wgsl:9",
        "pipeline.ron:3",
        "pipeline.ron:7",
    ];
    assert_eq!(Scene::at(PROJECT, "params.$tint").references(), field);
    let local = ["sea.wgsl:9", "sea.wgsl:10", "sea.wgsl:10"];
    assert_eq!(Scene::at(PROJECT, "let $tint").references(), local);

    let shadowed = "fn f(a: f32) {\n{ let a =\n$a;\n_ = a; }\n_ = a; }";
    assert_eq!(
        Scene::wgsl(shadowed).references(),
        ["a.wgsl:1", "a.wgsl:3", "a.wgsl:5"]
    );
}

#[test]
fn glsl_finds_a_passs_own_include_and_a_lone_shaders() {
    let mut toy = Scene::new(&[
        (
            "pipeline.ron",
            "(passes: [(name: \"a\", shader: \"a.glsl\", include: \"common.glsl\")])",
        ),
        (
            "common.glsl",
            "#define N 3\nfloat hash(float x) { return x; }\nfloat hash(vec2 p) { return p.x; }",
        ),
        (
            "a.glsl",
            "void mainImage(out vec4 c, vec2 p) { c = vec4($hash(p)); }",
        ),
    ]);
    assert_eq!(toy.definitions(), ["common.glsl:2", "common.glsl:3"]);

    let mut included = Scene::new(&[
        (
            "a.frag",
            "uniform float gain;\n#include \"lib/b.glsl\"\nvoid main() {}",
        ),
        ("lib/b.glsl", "float f() { return $gain; }"),
    ]);
    assert_eq!(included.definitions(), ["a.frag:1"]);
}

#[test]
fn drafts_and_changes_on_disk_are_followed() {
    let mut scene = Scene::at(PROJECT, "soft * $double");
    let extra = scene.file("passes/extra.wgsl");
    scene
        .service
        .set_drafts(vec![TextFile::new(extra.clone(), "\nfn double() {}")]);
    assert_eq!(scene.definitions(), ["extra.wgsl:2"]);

    let text = "\u{feff}// é\r\n\r\nfn double() {}".encode_utf16();
    let bytes: Vec<u8> = text.flat_map(u16::to_le_bytes).collect();
    std::fs::write(extra.as_path(), bytes).unwrap();
    scene.service.set_drafts(Vec::new());
    scene.service.refresh();
    assert_eq!(scene.definitions(), ["extra.wgsl:3"]);
}
