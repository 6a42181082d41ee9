//! Tests of reading. Those of editing are in `edit/tests.rs`.

use std::sync::Arc;

use super::*;
use crate::files::{Diagnostic, FilePath, TextFile};

pub(super) fn file(text: &str) -> Arc<TextFile> {
    TextFile::new(FilePath::disk("/project/pipeline.ron"), text)
}

/// Each fault as `line:column message (help)`.
fn faults(text: &str) -> Vec<String> {
    let faults = read(&file(text)).unwrap_err();
    faults.iter().map(one_line).collect()
}

fn one_line(fault: &Diagnostic) -> String {
    let span = fault.span.as_ref().unwrap();
    let help = fault.help.as_deref().unwrap_or("");
    format!(
        "{}:{} {} ({help})",
        span.line(),
        span.column(),
        fault.message
    )
}

#[test]
fn only_passes_names_and_shaders_are_required() {
    let text = r#"(passes: [(name: "a", shader: "a.wgsl")]) // no line end"#;
    let description = read(&file(text)).unwrap();
    let pass = &description.passes[0];
    assert!(pass.enabled && !pass.once && pass.runs() == 1 && pass.outputs.is_none());
    assert_eq!(pass.shader.resolve(), FilePath::disk("/project/a.wgsl"));
}

#[test]
fn the_usual_ron_spellings_mean_the_same() {
    let plain = r#"(size: (8, 4), targets: { "t": (size: Scale(2.0)) }, params: { "v": (1.0, 0.1) }, passes: [])"#;
    let other = r#"#![enable(implicit_some)]
        Pipeline /* named */ (size: Some([8.0, 4]), targets: { "t": Target(size: Scale(2)), },
        params: { "v": [1, 1e-1] }, passes: [ ], )"#;
    assert_eq!(read(&file(plain)).unwrap(), read(&file(other)).unwrap());
}

#[test]
fn every_fault_is_reported_at_its_place_with_a_mend() {
    let text = r#"(
    targets: { "t": (format: Rgba16Flaot) },
    passes: [
        (name: "a", shadr: "a.wgsl"),
        (name: "a", shader: "b.wgsl", enabled: "no", repeat: 0),
    ],
)"#;
    assert_eq!(
        faults(text),
        [
            "2:30 unknown value `Rgba16Flaot` (did you mean `Rgba16Float`?)",
            "4:21 unknown field `shadr` in a pass (did you mean `shader`?)",
            "5:16 duplicate pass `a` (give each pass a name of its own)",
            "5:48 expected true or false, found a string (write `true` or `false`, without quotes)",
            "5:62 0 is out of range (write a number from 1 to 4096)",
        ]
    );
}

#[test]
fn syntax_errors_and_newer_versions_are_explained() {
    let missing_comma =
        "(passes: [\n  (name: \"a\", shader: \"a\")\n  (name: \"b\", shader: \"b\"),\n])";
    assert!(
        faults(missing_comma)[0].starts_with("3:3 expected a comma"),
        "{:?}",
        faults(missing_comma)
    );
    assert!(faults("(passes: [")[0].contains("ends too early"));
    assert!(faults("(version: 2, novelty: 1)")[0].contains("install a newer glisten"));
    assert_eq!(faults(&"[".repeat(100_000)).len(), 1);
}

#[test]
fn every_file_and_resource_of_a_variation_is_listed() {
    let text = r#"(
        base: "base.ron",
        buffers: { "points": (count: 4) },
        meshes: { "toy": (file: "duck.obj", choices: ["boat.obj"]), "floor": Box },
        ping_pong: { "state": () },
        textures: { "sky": (file: "day.png", choices: ["night.png"]) },
        passes: [(name: "old", enabled: false), (name: "new", shader: "a.wgsl", include: "b.wgsl")],
    )"#;
    let description = read(&file(text)).unwrap();

    let names: Vec<&str> = description
        .resource_names()
        .map(|name| name.as_str())
        .collect();
    assert_eq!(names, ["sky", "state", "toy", "floor", "points"]);

    let files: Vec<(&str, bool)> = description
        .file_refs()
        .into_iter()
        .map(|(FileRef(path), is_shader)| (path.as_str(), is_shader))
        .collect();
    assert_eq!(
        files,
        [
            ("b.wgsl", true),
            ("a.wgsl", true),
            ("day.png", false),
            ("night.png", false),
            ("duck.obj", false),
            ("boat.obj", false),
        ]
    );
}

#[test]
fn each_limit_passes_and_one_more_is_refused_by_name() {
    type Make = fn(usize) -> String;
    let cases: [(usize, &str, Make); 9] = [
        (1 << 20, "limit of 1 MiB", |bytes| {
            format!("(passes: []){}", " ".repeat(bytes - 12))
        }),
        (1024, "limit of 1024", |count| {
            let passes = (0..count).map(|n| format!(r#"(name: "{n}", shader: "a"),"#));
            format!("(passes: [{}])", passes.collect::<String>())
        }),
        (4096, "to 4096", |runs| {
            format!("(passes: [(name: a, shader: a, repeat: {runs})])")
        }),
        (4096, "limit of 4096", |runs| {
            let values = "0,".repeat(runs);
            format!("(passes: [(name: a, shader: a, sweep: {{ x: [{values}] }})])")
        }),
        (16_384, "to 16384", |side| {
            format!("(passes: [], targets: {{ t: (size: Fixed({side}, 1)) }})")
        }),
        (2048, "to 2048", |cells| {
            format!("(passes: [], meshes: {{ m: Grid(1, {cells}) }})")
        }),
        (2048, "to 2048", |cells| {
            format!("(passes: [], meshes: {{ m: Sphere({cells}) }})")
        }),
        (128 << 20, "to 134217728", |bytes| {
            format!("(passes: [], buffers: {{ b: (bytes: {bytes}) }})")
        }),
        (32, "limit of 32", |depth| {
            let opening = "Some(".repeat(depth - 2);
            format!("(passes: {opening}[]{})", ")".repeat(depth - 2))
        }),
    ];
    for (limit, named, make) in cases {
        assert!(read(&file(&make(limit))).is_ok(), "{named}");
        let refusal = &faults(&make(limit + 1))[0];
        assert!(refusal.contains(named), "{refusal}");
    }
    assert!(faults(&"(a: ".repeat(1000))[0].contains("limit of 32"));
}
