//! Bundles, pictures with a preset inside, and variations.

mod strangers;

use std::fs;
use std::io::Write;

use glisten::Offscreen;

use crate::support::*;

fn names_in(bundle: &std::path::Path) -> Vec<String> {
    let zip = zip::ZipArchive::new(fs::File::open(bundle).unwrap()).unwrap();
    zip.file_names()
        .map(|name| name.unwrap().into_owned())
        .collect()
}

#[test]
fn every_preset_packs_moves_and_opens_with_the_same_pixels() {
    let (here, there) = (Scratch::new(&[]), Scratch::new(&[]));
    let list = here.expect(0, "list");
    let presets: Vec<&str> = list
        .lines()
        .filter_map(|line| line.split(' ').next())
        .collect();
    assert_eq!(
        presets,
        ["ocean", "gerstner", "lake", "particles", "pool", "snow"]
    );
    for preset in presets {
        assert!(
            !here
                .expect(0, &format!("check {preset}"))
                .contains("warning"),
            "{preset}"
        );
        here.expect(0, &format!("pack {preset} -o a.glisten"));
        fs::copy(here.path("a.glisten"), there.path("moved.glisten")).unwrap();
        here.expect(
            0,
            &format!("render {preset} --size 96x54 --time 1 -o a.png"),
        );
        there.expect(0, "render moved.glisten --size 96x54 --time 1 -o b.png");
        assert!(here.image("a.png") == there.image("b.png"), "{preset}");
        assert!(
            here.image("a.png")
                .pixels()
                .any(|pixel| pixel != here.image("a.png").get_pixel(0, 0)),
            "{preset} is blank"
        );
    }
}

fn scattered_project() -> Scratch {
    Scratch::new(&[
        (
            "work/pipeline.ron",
            "// my notes\r\n(name: \"Mine\", author: \"A. Person\", size: (8, 8), passes: [(name: \"p\", shader: \"sub\\\\p.wgsl\")])",
        ),
        (
            "work/sub/p.wgsl",
            &fragment(
                "#include <color>\n#include \"../../common/k.wgsl\" // shared",
                "vec4f(reinhard(vec3f(K + J)), 1.0)",
            ),
        ),
        ("work/unused.wgsl", "secret"),
        ("common/k.wgsl", "#include \"j.wgsl\"\nconst K = 1.0;"),
        ("common/j.wgsl", "const J = 3.0;"),
    ])
}

#[test]
fn a_bundle_holds_exactly_what_is_used_and_always_the_same_bytes() {
    let project = scattered_project();
    let said = project
        .expect(0, "pack work -o a.glisten")
        .replace('\\', "/");
    assert!(
        said.contains("Brought in common/k.wgsl") && said.contains("Brought in common/j.wgsl"),
        "{said}"
    );
    let expected = [
        "bundle.ron",
        "glisten-lib/color.wgsl",
        "outside/j.wgsl",
        "outside/k.wgsl",
        "pipeline.ron",
        "sub/p.wgsl",
        "thumbnail.png",
    ];
    assert_eq!(names_in(&project.path("a.glisten")), expected);

    project.expect(0, "unpack a.glisten -o back");
    assert_eq!(
        project.text("back/pipeline.ron"),
        project.text("work/pipeline.ron")
    );
    assert!(
        project
            .text("back/sub/p.wgsl")
            .contains("#include \"../outside/k.wgsl\" // shared")
    );
    project.expect(0, "pack back -o b.glisten");
    assert!(
        fs::read(project.path("a.glisten")).unwrap()
            == fs::read(project.path("b.glisten")).unwrap()
    );

    // The bundle's own library is the one that counts.
    project.replace(
        "back/glisten-lib/color.wgsl",
        "x / (x + 1.0)",
        "x / (x + 6.0)",
    );
    project.expect(0, "pack back -o c.glisten");
    let red = |bundle: &str| {
        run(
            &mut Offscreen::open(project.path(bundle), [1, 1], &[]).unwrap(),
            0.0,
            1,
        )
        .at(0, 0)[0]
    };
    assert_texel(
        [red("a.glisten"), red("c.glisten"), 0.0, 0.0],
        [0.8, 0.4, 0.0, 0.0],
        0.001,
    );
}

#[test]
fn unpacking_overwrites_nothing_unasked_and_follows_no_link() {
    let project = scattered_project();
    project.expect(0, "pack work -o a.glisten");
    project.write("back/sub/p.wgsl", "mine");
    assert!(
        project
            .expect(1, "unpack a.glisten -o back")
            .contains("already exists")
    );
    assert!(
        project.text("back/sub/p.wgsl") == "mine" && !project.path("back/pipeline.ron").exists()
    );
    project.expect(0, "unpack a.glisten -o back --force");
    #[cfg(unix)]
    {
        fs::create_dir(project.path("linked")).unwrap();
        std::os::unix::fs::symlink(project.path("common"), project.path("linked/sub")).unwrap();
        assert!(
            project
                .expect(1, "unpack a.glisten -o linked --force")
                .contains("is a link")
        );
        assert!(!project.path("common/p.wgsl").exists());
    }
}

#[test]
fn a_bundle_reads_nothing_outside_itself_and_a_newer_one_says_so() {
    let project = Scratch::new(&[("private.wgsl", &fragment("", "vec4f(1.0)"))]);
    let check = |files: &[(&str, &str)]| {
        let mut zip = zip::ZipWriter::new(fs::File::create(project.path("s.glisten")).unwrap());
        for (name, text) in files {
            zip.start_file(*name, zip::write::SimpleFileOptions::default())
                .unwrap();
            zip.write_all(text.as_bytes()).unwrap();
        }
        zip.finish().unwrap();
        project.expect(1, "check s.glisten")
    };
    let absolute = project
        .path("private.wgsl")
        .display()
        .to_string()
        .replace('\\', "/");
    for path in ["private.wgsl", "../private.wgsl", &absolute] {
        let uses = |shader: &str| format!(r#"(passes: [(name: "p", shader: "{shader}")])"#);
        assert!(check(&[("pipeline.ron", &uses(path))]).contains("only the files inside it"));
        assert!(
            check(&[
                ("pipeline.ron", &uses("p")),
                ("p", &format!("#include \"{path}\""))
            ])
            .contains("only the files inside it")
        );
    }
    assert!(check(&[("bundle.ron", "(version: 2, name: [])")]).contains("install a newer glisten"));
    assert!(check(&[("../escape", "")]).contains("leads outside"));
}

#[test]
fn a_picture_brings_back_its_scene_with_its_parameters_time_and_pointer() {
    let project = Scratch::new(&[(
        "p.wgsl",
        &fragment(
            "var<uniform> k: f32;",
            "vec4f(k, frame.time, frame.mouse.x * uv.y, 1.0)",
        ),
    )]);
    project.expect(
        0,
        "render p.wgsl --size 7x5 --time 0.2 --frames 3 --fps 10 --mouse 0.9,0.1 --set p.k=0.6 --embed -o shot.png",
    );
    fs::remove_file(project.path("p.wgsl")).unwrap();
    project.expect(0, "render shot.png -o again.png");
    assert_eq!(project.image("again.png"), project.image("shot.png"));
    assert_eq!(
        project.image("again.png").get_pixel(0, 0).0[..2],
        [153, 102]
    );
    project.expect(0, "unpack shot.png -o back");
    assert!(project.path("back/p.wgsl").exists());
    assert!(
        project
            .expect(1, "check again.png")
            .contains("no preset inside")
    );
}

#[test]
fn a_variation_changes_its_base_and_travels_with_it() {
    let variation = r#"(base: "ocean", look: "Glassy lake", params: { "grain": 0 }, passes: [
        (name: "sparkles", enabled: false),
        (name: "invert", shader: "invert.wgsl", after: "paper"),
    ])"#;
    let invert = fragment(
        "var previous: texture_2d<f32>;",
        "1.0 - textureLoad(previous, vec2i(pos.xy), 0)",
    );
    let project = Scratch::new(&[("calm.ron", variation), ("invert.wgsl", &invert)]);
    assert!(
        project
            .glisten(
                "render ocean --size 77x54 --set grain=0 --set sparkles.enabled=false -o base.png"
            )
            .args(["--look", "Glassy lake"])
            .status()
            .unwrap()
            .success()
    );
    project.expect(0, "pack calm.ron -o calm.glisten");
    assert!(names_in(&project.path("calm.glisten")).contains(&"base/passes/ocean.wgsl".into()));
    for source in ["calm.ron", "calm.glisten"] {
        project.expect(0, &format!("render {source} --size 77x54 -o out.png"));
        assert!(
            project
                .image("out.png")
                .iter()
                .zip(project.image("base.png").iter())
                .all(|(a, b)| (255 - a).abs_diff(*b) <= 1)
        );
    }
}
