use std::fs;

use super::*;
use crate::preset::{self, quote};
use crate::project::base_path;
use crate::shader::includes;
use crate::share::write_folder;

fn archive_of(name: &str, bytes: &[u8]) -> Archive {
    Archive([(name.to_owned(), bytes.into())].into())
}

fn confined_bytes(name: &str, bytes: &[u8]) -> Vec<u8> {
    let confined = confine(&archive_of(name, bytes), Path::new("out")).unwrap();
    let after = confined.archive.0[name].to_vec();
    assert_eq!(confined.warnings.is_empty(), after == bytes);
    after
}

#[track_caller]
fn assert_becomes(name: &str, before: &str, after: &str) {
    let bytes = confined_bytes(name, before.as_bytes());
    assert_eq!(String::from_utf8(bytes).unwrap(), after);
}

#[test]
fn each_spelling_of_a_way_out_is_closed() {
    for (before, after) in [
        (r#""../../x""#, r#""missing/missing/x""#),
        (r#""..\..\x""#, r#""missing\missing\x""#),
        (r#""/etc/x""#, r#""./etc/x""#),
        (r#""C:\x""#, r#""C_\x""#),
        (r#""a/C:x""#, r#""a/C_x""#),
        (r#""\\host\x""#, r#""./\host\x""#),
        ("../../x", "missing/missing/x"),
        ("<../../x>", "<missing/missing/x>"),
        (r"<a/b/..\..\x>", r"<a/b/missing\missing\x>"),
    ] {
        let before = format!("#include {before} // ../../é\r\n");
        let after = format!("#include {after} // ../../é\r\n");
        assert_becomes("sub/notes.txt", &before, &after);
    }
}

#[test]
fn what_stays_inside_and_what_is_no_path_keep_their_bytes() {
    let shader = "#include \"../a.wgsl\" // from ../../../b\n#include <lib/color>\nlet x = a /b;";
    assert_becomes("sub/a.wgsl", shader, shader);

    let pipeline = r#"(name: "../x", credit: "/r/shaders", // see ../notes, "/" and "x: across"
        passes: [(name: "/", shader: "\u{61}.wgsl"/* "b" */)])"#;
    assert_becomes("pipeline.ron", pipeline, pipeline);
}

#[test]
fn paths_in_broken_pipelines_and_in_comments_are_closed() {
    for before in [
        r#"(passes: [(name: "a" shader: "../x")])"#,
        r#"(passes: [(name: "a, shader: "../x")])"#,
        r#"(passes: [(name: "a", shdaer: "../x")])"#,
        r#"(passes: [(name: "a", shader: "..\x")])"#,
        r#"(passes: [(name: "a", shader: "..\notes.txt")])"#,
        "(passes: [(name: 'a', shader: '../x')])",
        "(passes: [(name: “a”, shader = “../x”)])",
        "(passes: [(name: a, shader: ../x)])",
        r#"(version: 99, base: "..")"#,
        "(passes: [\n// (name: \"a\", shader: \"../x\"),\n])",
    ] {
        assert_becomes("Other.RON", before, &before.replace("..", "missing"));
    }
}

#[test]
fn bytes_that_do_not_decode_are_kept() {
    let marked = |path: &str| [b"\xEF\xBB\xBF// caf\xE9\n#include \"", path.as_bytes()].concat();
    assert_eq!(confined_bytes("a", &marked("../x")), marked("missing/x"));

    let lone_surrogate = |path: &str| {
        let text = format!("\n#include \"{path}\"");
        let units = [0xFEFF, 0xD800].into_iter().chain(text.encode_utf16());
        units.flat_map(u16::to_be_bytes).collect::<Vec<u8>>()
    };
    assert_eq!(
        confined_bytes("a", &lone_surrogate("../x")),
        lone_surrogate("missing/x")
    );
}

#[test]
fn a_picture_that_rewriting_would_spoil_is_refused_and_nothing_is_written() {
    // Without compression, a row of grey texels is plain text in the file.
    let row = b"\n#include \"../x\"\n";
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, row.len() as u32, 1);
    encoder.set_compression(png::Compression::NoCompression);
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(row).unwrap();
    writer.finish().unwrap();

    let folder = tempfile::tempdir().unwrap();
    let mut archive = archive_of("z.png", &bytes);
    archive.0.insert("a.wgsl".into(), Arc::default());
    let fault = write_folder(&archive, folder.path(), false).unwrap_err();
    assert!(fault.message.contains("z.png") && fault.message.contains("picture"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

fn pick<'a>(random: &mut fastrand::Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn random_path(random: &mut fastrand::Rng) -> String {
    let mut path = pick(random, &["", "", "", "/", "\\", "\\\\", "//", "C:", "c:\\"]).to_owned();
    for _ in 0..random.usize(..5) {
        path += pick(random, &["..", "..", ".", "", "sub", "é b", "a\"b", "D:"]);
        path += pick(random, &["/", "/", "\\"]);
    }
    path + pick(random, &["x.wgsl", "x.ron", "x", ".."])
}

fn random_shader(random: &mut fastrand::Rng) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(1..6) {
        text += pick(random, &["", "/* /* */", "*/", "\"", "// \\\n", "#if 0\n"]);
        text += pick(random, &["#include ", "# include", "#\u{a0}include\t"]);
        let path = random_path(random);
        text += &if random.bool() {
            format!("\"{path}\"")
        } else {
            format!("<{path}>")
        };
        text += pick(random, &["\n", "\r\n", ";\n", " // c\n", " /* c */ "]);
    }
    text
}

fn random_string(random: &mut fastrand::Rng) -> String {
    let path = random_path(random);
    match random.usize(..4) {
        0 => format!("r#\"{path}\"#"),
        1 => quote(&path).replace('.', r"\u{2e}"),
        _ => quote(&path),
    }
}

/// Without its last bracket, so that it is broken until that is added.
fn random_unfinished_pipeline(random: &mut fastrand::Rng) -> String {
    let template = r#"(base: @,
        textures: { "t": (file: @, choices: [@, @]) },
        meshes: { "m": (file: @, choices: [@]) },
        passes: [(name: "p", enabled: false, shader: @, include: [@])],
    "#;
    let mut text = String::new();
    for character in template.chars() {
        match character {
            '@' => text += &random_string(random),
            _ => text.push(character),
        }
    }
    text
}

fn in_random_encoding(random: &mut fastrand::Rng, text: &str) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    match random.usize(..5) {
        0 => marked.into_bytes(),
        1 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        3 => encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        _ => text.into(),
    }
}

/// What the loader would open for this text, as WGSL, as GLSL and as a pipeline.
fn files_named_by(holder: &FilePath, pipeline: &FilePath, text: &str) -> Vec<FilePath> {
    let mut named = Vec::new();
    for name in ["as.wgsl", "as.glsl"] {
        for include in includes(&TextFile::new(holder.sibling(name), text)) {
            let mut files = crate::files::Files::for_project(pipeline.clone(), None);
            include.read(&mut files).ok();
            named.extend(files.paths().cloned());
        }
    }

    for text in [text.to_owned(), format!("{text})")] {
        if let Ok(description) = preset::read(&TextFile::new(holder.clone(), text)) {
            named.extend(description.base.iter().map(base_path));
            for (file, _) in description.file_refs() {
                named.push(file.resolve());
            }
        }
    }
    named
}

#[test]
fn whatever_paths_an_archive_holds_its_folder_names_no_file_outside() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("project");
    let pipeline = FilePath::disk(folder.join("pipeline.ron"));
    let mut checked = 0;

    for seed in 0..1500 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (file_name, text) = match random.usize(..3) {
            0 => ("a.ron", random_unfinished_pipeline(random)),
            1 => ("a.ron", random_unfinished_pipeline(random) + ")"),
            _ => ("a.txt", random_shader(random)),
        };
        let name = pick(random, &["", "sub/", "glisten-lib/", "a/b/"]).to_owned() + file_name;
        let bytes = confined_bytes(&name, &in_random_encoding(random, &text));
        assert_eq!(confined_bytes(&name, &bytes), bytes, "seed {seed}");

        let holder = FilePath::disk(folder.join(&name));
        let after = TextFile::decode(holder.clone(), &bytes);
        for file in files_named_by(&holder, &pipeline, &after.text) {
            let Some(path) = file.on_disk() else {
                continue;
            };
            let shown = format!("seed {seed}: {file} in {name}:\n{}", after.text);
            let inside = path.strip_prefix(&folder).expect(&shown);
            let mut parts = inside.iter().map(|part| part.to_string_lossy());
            assert!(!parts.any(|part| starts_with_drive(&part)), "{shown}");
            checked += 1;
        }
    }
    assert!(checked > 5000, "only {checked} paths were checked");
}
