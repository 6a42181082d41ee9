//! Exit statuses, messages and the commands that draw nothing.

use serde_json::Value;

use crate::support::running::{Running, eventually};
use crate::support::*;

#[test]
fn check_reports_every_error_at_once_and_needs_no_gpu() {
    let pipeline = "(passes: [\n(name: \"a\", shader: \"a.wgsl\"),\n(name: \"b\", shader: \"b.wgls\"),\n(name: \"c\", shader: \"b.wgsl\", params: { \"gian\": 1 }),\n])";
    let project = Scratch::new(&[
        ("pipeline.ron", pipeline),
        ("a.wgsl", &fragment("", "vec4f(oops)")),
        (
            "b.wgsl",
            &fragment("var<uniform> gain: f32;", "vec4f(gain)"),
        ),
    ]);
    let output = project
        .glisten("check --json")
        .env("WGPU_BACKEND", "none")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    let found: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    let places: Vec<String> = found
        .iter()
        .map(|fault| {
            format!(
                "{}:{}:{}",
                fault["file"].as_str().unwrap(),
                fault["line"],
                fault["column"]
            )
        })
        .collect();
    assert_eq!(
        places,
        ["a.wgsl:3:18", "pipeline.ron:3:21", "pipeline.ron:4:41"]
    );
    assert_eq!(
        [&found[1]["help"], &found[2]["help"]],
        ["did you mean `b.wgsl`?", "did you mean `gain`?"]
    );
    assert!(
        places
            .iter()
            .all(|place| String::from_utf8_lossy(&output.stderr).contains(&format!("--> {place}")))
    );
}

#[test]
fn wrong_usage_is_2_and_a_fault_in_the_input_is_1() {
    let project = Scratch::new(&[]);
    for usage in [
        "render",
        "render -o a.bmp",
        "render -o a.png --size 0x4",
        "render -o a.png --frames 0",
        "render -o a.png --set x",
        "render -o a.jpg --embed",
        "pack -o a.ron",
        "--nothing",
    ] {
        project.expect(2, usage);
    }
    for (fault, mend) in [
        ("check ocaen", "did you mean `ocean`?"),
        ("check gone.wgsl", "cannot find gone.wgsl"),
        (
            "render -o a.png --target sparkels",
            "did you mean `sparkles`?",
        ),
        (
            "render -o a.png --set haltone.ink=#000",
            "did you mean `halftone`?",
        ),
        ("render -o a.png --set halftone.ink=yes", "#rrggbb"),
        ("plan --look Glassy", "`Glassy lake`"),
        ("render -o a.png --size 16384x16384", "limit"),
    ] {
        assert!(project.expect(1, fault).contains(mend), "{fault}");
    }
}

#[test]
fn with_no_adapter_it_says_what_to_install() {
    let output = Scratch::new(&[])
        .glisten("render -o a.png")
        .env("WGPU_BACKEND", "none")
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr)
                .contains("found no graphics adapter\n  = help:")
    );
}

#[test]
fn plan_and_bench_describe_the_ocean_whose_steady_frames_make_nothing() {
    let project = Scratch::new(&[]);
    let plan = project.expect(0, "plan --size 1024x512");
    assert!(
        plan.contains("reads ocean, blur; writes blur (6 runs)")
            && plan.contains("8.0 MiB  pair 1024x512 Rgba16Float"),
        "{plan}"
    );
    let report: Value = serde_json::from_slice(
        &project
            .glisten("bench --size 64x48 --frames 5 --json")
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap();
    assert_eq!(report[0]["objects_made"], 0);
    assert!(
        report[0]["passes"]
            .as_array()
            .unwrap()
            .iter()
            .any(|pass| pass["name"] == "ocean" && pass["gpu_ms"].as_f64() > Some(0.0))
    );
}

#[test]
fn new_writes_a_working_project_and_overwrites_nothing() {
    let project = Scratch::new(&[]);
    project.expect(0, "new fresh");
    assert!(
        project
            .expect(0, "check fresh")
            .contains("2 passes, no errors")
    );
    project.write("fresh/rings.wgsl", "mine");
    assert!(project.expect(1, "new fresh").contains("already exists"));
    assert_eq!(project.text("fresh/rings.wgsl"), "mine");
    assert!(
        project
            .expect(0, "completions zsh")
            .contains("--supersample")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_a_preview_follows_each_save() {
    let project = Scratch::new(&[("p.wgsl", &fragment("", "vec4f(1.0, 0.0, 0.0, 1.0)"))]);
    let running = Running::start(
        project
            .glisten("p.wgsl --size 4x4")
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY"),
    );
    running.next("ready");
    project.replace("p.wgsl", "1.0, 0.0, 0.0", "0.0, 0.0, 1.0");
    eventually([0, 0, 255], || {
        project.image("glisten-preview.png").get_pixel(0, 0).0
    });
}

#[cfg(target_os = "linux")]
#[test]
fn limits_are_named_when_memory_is_capped_too() {
    let good = fragment("", "vec4f(1.0)");
    let pass = |rest: &str| format!(r#"(name: "p", shader: "good.wgsl", {rest})"#);
    // The header of a PNG of 60,000 × 60,000, which would take 14 GB to decode.
    let mut huge = Vec::new();
    png::Encoder::new(&mut huge, 60_000, 60_000)
        .write_header()
        .unwrap()
        .write_chunk(png::chunk::IDAT, &[0; 8])
        .unwrap();
    let project = Scratch::new(&[
        ("good.wgsl", &good),
        ("long.wgsl", &"// line\n".repeat(400_000)),
        ("sum.wgsl", &fragment("", &vec!["pos"; 100_000].join("+"))),
    ]);
    project.write("huge.png", huge);
    (0..300).for_each(|at| {
        project.write(
            &format!("i{at}.wgsl"),
            format!("#include \"i{}.wgsl\"", at + 1),
        )
    });
    for (pipeline, limit) in [
        (format!("(passes: [{}])", pass("repeat: 1000000")), "4096"),
        (
            format!("(passes: [{}])", vec![pass(""); 2000].join(",")),
            "limit of 1024",
        ),
        (
            format!(
                r#"(textures: {{ "t": (file: "huge.png") }}, passes: [{}])"#,
                pass("")
            ),
            "limit of 16384",
        ),
        (
            format!(
                r#"(targets: {{ "p": (size: Fixed(16384, 16384), cube: true) }}, passes: [{}])"#,
                pass("")
            ),
            "limit of 4096.0 MiB",
        ),
        (
            r#"(meshes: { "m": Grid(99999, 99999) }, passes: [])"#.into(),
            "2048",
        ),
        (
            r#"(passes: [(name: "p", shader: "long.wgsl")])"#.into(),
            "2 MiB",
        ),
        (
            r#"(passes: [(name: "p", shader: "i0.wgsl")])"#.into(),
            "256 files",
        ),
        (
            r#"(passes: [(name: "p", shader: "sum.wgsl")])"#.into(),
            "2000 operators",
        ),
        (r#"(base: "pipeline.ron")"#.into(), "circle"),
    ] {
        project.write("pipeline.ron", pipeline);
        let capped = [
            "-c",
            "ulimit -v 600000 && exec \"$0\" check",
            env!("CARGO_BIN_EXE_glisten"),
        ];
        let output = std::process::Command::new("sh")
            .args(capped)
            .current_dir(project.root())
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && said.contains(limit),
            "{limit}: {said}"
        );
    }
}
