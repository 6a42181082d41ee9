//! Pages and galleries as files: what they hold, and opening them again.

use std::fs;
use std::io::{Cursor, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::support::*;

fn small_project() -> Scratch {
    let shader = fragment(
        "// A private remark.\nvar<uniform> red: f32;",
        "vec4f(red, frame.time / 10.0, frame.mouse.x, 1.0)",
    );
    Scratch::new(&[
        ("work/a.wgsl", &shader),
        (
            "work/pipeline.ron",
            r#"(name: "Red <1>", size: (4, 4), passes: [(name: "a", shader: "a.wgsl")])"#,
        ),
    ])
}

#[test]
fn the_oceans_page_is_under_200_kb_and_always_the_same() {
    let folder = Scratch::new(&[]);
    folder.expect(0, "render ocean -o one.html");
    folder.expect(0, "render ocean -o two.HTM");
    let page = folder.text("one.html");
    assert!(page.len() < 200_000, "it has {} bytes", page.len());
    assert!(page.contains("data:image/jpeg"));
    assert!(page == folder.text("two.HTM"));
}

#[test]
fn a_page_is_also_the_preset_with_its_values_and_its_instant() {
    let folder = small_project();
    folder.expect(
        0,
        "render work --set red=0.2 --time 4 --mouse 0.6,0 -o page.html",
    );
    folder.expect(0, "render page.html -o again.png");
    assert_eq!(folder.image("again.png").get_pixel(0, 0).0, [51, 102, 153]);

    folder.expect(0, "unpack page.html -o back");
    assert_eq!(folder.text("back/a.wgsl"), folder.text("work/a.wgsl"));
}

#[test]
fn a_page_opens_as_editors_and_hosts_save_it() {
    let folder = small_project();
    folder.expect(0, "render work -o page.html");
    let page = folder.text("page.html");
    let utf_16 = format!("\u{feff}{page}");
    let tag = r#"<script id="bundle" type="application/octet-stream">"#;
    assert!(page.contains(tag));

    for bytes in [
        format!("\u{feff}{}", page.replace('\n', "\r\n")).into_bytes(),
        utf_16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        page.replace(tag, "<script type=application/octet-stream id=bundle>\n")
            .into_bytes(),
    ] {
        folder.write("saved.html", bytes);
        folder.expect(0, "check saved.html");
    }
}

#[test]
fn a_damaged_or_foreign_page_gets_a_clear_error() {
    let folder = small_project();
    folder.expect(0, "render work -o page.html");
    let page = folder.text("page.html");
    let start = page.find(r#"<script id="bundle""#).unwrap();

    folder.write("bad.html", "<p>Hello");
    assert!(
        folder
            .expect(1, "check bad.html")
            .contains("no preset inside")
    );
    let mut random = fastrand::Rng::with_seed(13);
    for _ in 0..8 {
        let end = random.usize(start + 60..page.len() - 60);
        for ending in ["", "</script>"] {
            folder.write("bad.html", format!("{}{ending}", &page[..end]));
            let said = folder.expect(1, "check bad.html");
            assert!(
                said.contains("cannot open bad.html") && said.contains("damaged"),
                "{said}"
            );
        }
    }
}

#[test]
fn a_page_is_held_to_the_rules_for_a_strangers_bundle() {
    let page_with = |name: &str, text: &str| {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        zip.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(text.as_bytes()).unwrap();
        let base64 = BASE64_STANDARD.encode(zip.finish().unwrap().into_inner());
        format!(r#"<script id="bundle">{base64}</script>"#)
    };
    let folder = small_project();
    folder.write("escapes.html", page_with("../pipeline.ron", "()"));
    folder.expect(1, "unpack escapes.html -o out");
    assert!(!folder.path("pipeline.ron").exists());

    let reads_outside = r#"(passes: [(name: "a", shader: "work/a.wgsl")])"#;
    folder.write("reads.html", page_with("pipeline.ron", reads_outside));
    assert!(folder.expect(1, "check reads.html").contains("a.wgsl"));
}

#[test]
fn the_sources_can_be_left_out_and_outside_files_are_listed_either_way() {
    let folder = small_project();
    folder.write("private.wgsl", "const SECRET = 1.0;");
    folder.replace("work/a.wgsl", "// A", "#include \"../private.wgsl\"\n// A");

    for options in ["", "--no-sources"] {
        let said = folder.expect(0, &format!("render work {options} -o page.html"));
        assert!(said.contains("Brought in private.wgsl"), "{said}");
    }
    let said = folder.expect(1, "unpack page.html -o back");
    assert!(said.contains("no preset inside"), "{said}");
}

#[test]
fn a_broken_look_is_left_out_with_a_warning_and_a_broken_project_writes_nothing() {
    let folder = small_project();
    folder.replace(
        "work/pipeline.ron",
        "size:",
        r#"looks: { "Old": { "a.gone": 1 } }, size:"#,
    );
    let said = folder.expect(0, "render work -o page.html");
    assert!(said.contains("goes without the look `Old`"), "{said}");

    let before = folder.text("page.html");
    folder.replace("work/a.wgsl", "red,", "rde,");
    folder.expect(1, "render work -o page.html");
    assert!(folder.text("page.html") == before);
}

#[test]
fn options_for_frames_are_refused() {
    let folder = small_project();
    for option in ["--frames 3", "--fps 30", "--watch", "--supersample 2"] {
        let said = folder.expect(2, &format!("render work {option} -o page.html"));
        assert!(said.contains("not for a page"), "{said}");
    }
    folder.expect(2, "render work --no-sources -o a.png");
}

#[test]
fn a_gallery_links_a_page_for_each_source_and_spares_other_files() {
    let folder = small_project();
    folder.write("index.wgsl", fragment("", "vec4f(1.0)"));
    let command = "gallery work work/pipeline.ron index.wgsl work --title <Mine> -o site";
    folder.expect(0, command);

    let index = folder.text("site/index.html");
    assert!(index.contains("<h1>&lt;Mine&gt;</h1>") && index.contains("Red &lt;1&gt;"));
    for stem in ["work", "red-1", "index-2", "work-2"] {
        assert!(index.contains(&format!(r#"href="{stem}.html""#)), "{index}");
        assert!(folder.image(&format!("site/{stem}.jpg")).width() > 0);
        folder.expect(0, &format!("check site/{stem}.html"));
    }
    assert_eq!(fs::read_dir(folder.path("site")).unwrap().count(), 9);

    let said = folder.expect(0, "gallery work -o site");
    assert!(said.contains("red-1.html is still there"), "{said}");
    folder.write("site/index.html", "My own home page");
    assert!(folder.expect(1, command).contains("--force"));
    assert_eq!(folder.text("site/index.html"), "My own home page");
    folder.expect(0, &format!("{command} --force"));
}

#[test]
fn the_default_gallery_has_every_preset_even_with_no_gpu() {
    let folder = Scratch::new(&[]);
    let mut command = folder.glisten("gallery -o site");
    let output = command
        .env("GLISTEN_ADAPTER", "none-such")
        .output()
        .unwrap();
    assert!(output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("no still"));

    for line in folder.expect(0, "list").lines() {
        let preset = line.split(' ').next().unwrap();
        assert!(
            folder
                .text("site/index.html")
                .contains(&format!("{preset}.html"))
        );
        assert!(folder.path(&format!("site/{preset}.html")).exists());
    }
}
