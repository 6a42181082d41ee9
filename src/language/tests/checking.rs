use super::{PROJECT, Scene, place};
use crate::files::TextFile;
use crate::language::Checker;

/// The places of the faults that opening the file with the caret shows.
fn faults(scene: &mut Scene, drafts: &[(&str, &str)]) -> Vec<String> {
    let draft = |(name, text): &(&str, &str)| TextFile::new(scene.file(name), *text);
    let drafts: Vec<_> = drafts.iter().map(draft).collect();
    scene.service.set_drafts(drafts.clone());
    let subjects = scene.service.subjects(&scene.path);
    let diagnostics = Checker::default().check(&subjects, &drafts);
    diagnostics
        .iter()
        .map(|one| place(one.span.as_ref().unwrap()))
        .collect()
}

#[test]
fn an_include_is_judged_with_the_passes_that_use_it() {
    // By itself it has no entry point, and `phase` is unknown.
    let mut scene = Scene::at(PROJECT, "fn $double");
    assert_eq!(faults(&mut scene, &[]), [""; 0]);

    let misspelt = "\nfn double(x: f32) -> f32 { return phaze(); }";
    assert_eq!(
        faults(&mut scene, &[("passes/extra.wgsl", misspelt)]),
        ["extra.wgsl:2"]
    );
    assert_eq!(
        faults(&mut scene, &[("passes/extra.wgsl", "")]),
        ["mix.wgsl:9"]
    );
}

#[test]
fn a_lone_shader_and_its_include_need_no_pipeline() {
    let shader = "#include \"lib/b.wgsl\"\nconst K = 1.0;\n@fragment fn main() -> @location(0) vec4f { return f(); }";
    let mut scene = Scene::new(&[
        ("a.wgsl", shader),
        ("lib/b.wgsl", "$fn f() -> vec4f { return vec4f(K); }"),
    ]);
    assert_eq!(faults(&mut scene, &[]), [""; 0]);
    assert_eq!(
        faults(&mut scene, &[("a.wgsl", &shader.replace("K =", "L ="))]),
        ["b.wgsl:1"]
    );
}

#[test]
fn a_file_that_nothing_includes_yet_needs_no_entry_point() {
    assert_eq!(faults(&mut Scene::wgsl("$fn f() {}"), &[]), [""; 0]);
    assert_eq!(
        faults(&mut Scene::wgsl("$\nfn f() { g(); }"), &[]),
        ["a.wgsl:2"]
    );
    assert_eq!(
        faults(&mut Scene::glsl("$float f() { return 1.; }"), &[]),
        [""; 0]
    );
    assert_eq!(
        faults(&mut Scene::glsl("$\nfloat f() { return g; }"), &[]),
        ["a.frag:2"]
    );
}

#[test]
fn ron_that_is_no_pipeline_is_left_alone() {
    for other in ["$(entities: {})", "$[(time: 0, left: true)]"] {
        assert_eq!(
            faults(&mut Scene::new(&[("other.ron", other)]), &[]),
            [""; 0]
        );
    }
    assert!(!faults(&mut Scene::new(&[("other.ron", "$(pases: [])")]), &[]).is_empty());
}

#[test]
fn a_fault_in_a_built_in_file_is_shown_in_the_users_own() {
    let variation = r#"$(base: "ocean", textures: { "blue_noise": (file: "n.png", volume: true) },
        targets: { "border": (format: R32Uint) })"#;
    let places = faults(&mut Scene::new(&[("a.ron", variation)]), &[]);
    assert!(
        places.len() > 1 && places.iter().all(|at| at.starts_with("a.ron")),
        "{places:?}"
    );
}
