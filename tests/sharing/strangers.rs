//! A stranger's file reaches none of the user's own, and whatever takes one in says so first.

use std::fs;
use std::io::Write;

use serde_json::json;

#[cfg(unix)]
use super::names_in;
use crate::support::*;

const SECRET: &str = "// a private note";
const RED_TOY: &str = "void mainImage(out vec4 c, in vec2 p) { c = vec4(1, 0, 0, 1); }";

fn write_bundle(scratch: &Scratch, files: &[(&str, &str)]) {
    let mut zip = zip::ZipWriter::new(fs::File::create(scratch.path("s.glisten")).unwrap());
    for (name, text) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
}

/// Includes of `private.txt`, as a project in a folder beside it would reach it.
fn dead_includes(scratch: &Scratch) -> String {
    let absolute = scratch.path("private.txt");
    let absolute = absolute.display();
    format!("#if 0\n#include \"../private.txt\"\n#include \"{absolute}\"\n#endif\n")
}

/// Renders the folder with `--embed`, and gives its first pixel.
#[track_caller]
fn embed_without_the_secret(scratch: &Scratch, folder: &str) -> [u8; 3] {
    let said = scratch.expect(0, &format!("render {folder} --size 2x2 --embed -o a.png"));
    assert!(!said.contains("Brought in"), "{said}");
    scratch.expect(0, &format!("unpack a.png -o {folder}-back"));
    assert!(!scratch.path(&format!("{folder}-back/outside")).exists());
    scratch.image("a.png").get_pixel(0, 0).0
}

#[test]
fn a_bundle_becomes_a_folder_that_draws_the_same_and_reaches_nothing_outside() {
    let scratch = Scratch::new(&[("private.txt", SECRET)]);
    // GLSL's comments do not nest, so only GLSL sees what follows this one.
    let hidden = format!("/* /* */\n{}#include \"/k.h\"", dead_includes(&scratch));
    write_bundle(
        &scratch,
        &[
            (
                "pipeline.ron",
                r#"(passes: [(name: "a", shader: "/sub/a.frag")])"#,
            ),
            (
                "sub/a.frag",
                "#include \"../hidden.txt\"\nvoid main() { gl_FragColor = K; }",
            ),
            ("hidden.txt", &hidden),
            ("k.h", "#define K vec4(0, 1, 0, 1)"),
        ],
    );

    for (command, folder) in [
        ("unpack s.glisten -o unpacked", "unpacked"),
        ("import s.glisten -o imported", "imported"),
        ("new copied --from s.glisten", "copied"),
    ] {
        let said = scratch.expect(0, command);
        assert!(
            said.contains("line 3: `../private.txt` is now `missing/private.txt`"),
            "{said}"
        );
        assert_eq!(embed_without_the_secret(&scratch, folder), [0, 255, 0]);
    }
}

#[test]
fn an_imported_shadertoy_reaches_nothing_outside() {
    let scratch = Scratch::new(&[("private.txt", SECRET)]);
    let code = dead_includes(&scratch) + RED_TOY;
    let export = json!({ "renderpass": [{ "type": "image", "code": code }] });
    scratch.write("toy.json", export.to_string());

    scratch.expect(0, "import toy.json -o glsl");
    scratch.expect(0, "import toy.json --wgsl -o wgsl");
    for folder in ["glsl", "wgsl"] {
        assert_eq!(embed_without_the_secret(&scratch, folder), [255, 0, 0]);
    }
}

#[test]
fn choices_and_disabled_passes_reach_nothing_outside() {
    let scratch = Scratch::new(&[("private.txt", SECRET)]);
    let pipeline = r#"(
        meshes: { "m": (file: "m.obj", choices: ["..\\private.txt"]) },
        passes: [(name: "off", shader: "../private.txt", enabled: false)],
    )"#;
    write_bundle(&scratch, &[("pipeline.ron", pipeline)]);

    scratch.expect(0, "unpack s.glisten -o u");
    assert_eq!(
        scratch.text("u/pipeline.ron"),
        pipeline.replace("..", "missing")
    );
}

#[test]
fn outside_files_are_listed_before_anything_is_written() {
    let shader = format!("#include \"../private.txt\"\n{RED_TOY}");
    let scratch = Scratch::new(&[
        ("private.txt", SECRET),
        ("work/a.glsl", &shader),
        (
            "work/pipeline.ron",
            r#"(size: (2, 2), passes: [(name: "a", shader: "a.glsl")])"#,
        ),
        ("blocked", "a file, where the commands want a folder"),
    ]);
    for command in [
        "pack work -o blocked/a.glisten",
        "render work --embed -o blocked/a.png",
        "new blocked/a --from work",
        "import work -o blocked/a",
        "import work/a.glsl -o blocked/a",
        "import work/a.glsl --wgsl -o blocked/a",
    ] {
        let said = scratch.expect(1, command);
        assert!(said.contains("Brought in private.txt"), "{command}: {said}");
    }
}

#[test]
fn a_lone_shader_lists_the_includes_beside_it_too() {
    let shader = format!("#include \"private.txt\"\n{RED_TOY}");
    let scratch = Scratch::new(&[("private.txt", SECRET), ("a.glsl", &shader)]);
    let said = scratch.expect(0, "import a.glsl -o copy");
    assert_eq!(said.matches("Brought in").count(), 1, "{said}");
    assert!(said.contains("Brought in private.txt"), "{said}");
    assert_eq!(scratch.text("copy/private.txt"), SECRET);
}

#[cfg(unix)]
#[test]
fn files_behind_links_are_listed() {
    let shader = fragment("#include \"link.wgsl\"", "vec4f(1.0)");
    let scratch = Scratch::new(&[
        ("private.txt", SECRET),
        ("work/a.wgsl", &shader),
        (
            "real.ron",
            r#"(size: (2, 2), passes: [(name: "a", shader: "a.wgsl")])"#,
        ),
    ]);
    for (target, link) in [("private.txt", "link.wgsl"), ("real.ron", "pipeline.ron")] {
        std::os::unix::fs::symlink(scratch.path(target), scratch.path("work").join(link)).unwrap();
    }

    for command in ["pack work -o a.glisten", "new copy --from work"] {
        let said = scratch.expect(0, command);
        assert!(said.contains("Brought in private.txt"), "{said}");
        assert!(said.contains("Brought in real.ron"), "{said}");
    }
    assert!(names_in(&scratch.path("a.glisten")).contains(&"link.wgsl".into()));
}

#[test]
fn a_loop_budget_that_guards_nothing_gets_a_warning() {
    for (budget, is_warned_of) in [("Off", true), ("900000000", true), ("50000", false)] {
        let scratch = Scratch::new(&[]);
        let base = format!(r#"(loop_budget: {budget}, passes: [(name: "a", shader: "a.glsl")])"#);
        write_bundle(
            &scratch,
            &[
                ("pipeline.ron", r#"(base: "b.ron")"#),
                ("b.ron", &base),
                ("a.glsl", RED_TOY),
            ],
        );
        for command in [
            "unpack s.glisten -o u",
            "import s.glisten -o i",
            "new n --from s.glisten",
        ] {
            let said = scratch.expect(0, command);
            let warning = format!("has `loop_budget: {budget}`");
            assert_eq!(said.contains(&warning), is_warned_of, "{command}: {said}");
        }
    }
}
