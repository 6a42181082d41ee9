//! Exit statuses, messages and the commands that draw nothing.

use serde_json::Value;

#[cfg(target_os = "linux")]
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
    let replacement = |fault: &Value| fault["fixes"][0]["edits"][0]["replacement"].clone();
    assert_eq!(
        [replacement(&found[1]), replacement(&found[2])],
        ["b.wgsl", "gain"]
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

#[test]
fn the_man_page_leads_to_a_page_for_each_command() {
    let project = Scratch::new(&[("taken", "")]);
    project.expect(0, "manpages man/man1");
    let first = project.text("man/man1/glisten.1");
    assert!(first.contains(r"glisten\-render(1)") && !first.contains(r"glisten\-help(1)"));
    let render = project.text("man/man1/glisten-render.1");
    assert!(render.contains(".TH glisten-render 1") && render.contains(r"\-\-supersample"));

    assert!(project.expect(1, "manpages taken").contains("cannot write"));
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

/// `pattern` once for each number below `count`, which takes the place of `#`.
fn numbered(pattern: &str, count: usize) -> String {
    (0..count)
        .map(|number| pattern.replace('#', &number.to_string()))
        .collect()
}

/// One pass, called `p`. `fields` go in the pass, and `tables` beside it.
fn one_pass(shader: &str, fields: &str, tables: &str) -> Scratch {
    let pipeline = format!(r#"({tables} passes: [(name: "p", shader: "p.wgsl", {fields})])"#);
    Scratch::new(&[("pipeline.ron", &pipeline), ("p.wgsl", shader)])
}

/// At the limit the project draws. Past it, `check` names the place, the limit and a mend.
#[track_caller]
fn assert_limit(limit: usize, named: &str, project: impl Fn(usize) -> Scratch) {
    project(limit).expect(0, "render --size 2x2 -o a.png");
    assert_refused(&project(limit + 1), named);
}

#[track_caller]
fn assert_refused(project: &Scratch, named: &str) {
    let said = project.expect(1, "check");
    let is_whole = said.contains(named) && said.contains("--> p") && said.contains("help:");
    assert!(is_whole, "{named}: {said}");
}

#[test]
fn check_finds_each_limit_on_variables() {
    let summing = |declaration: &str, term: &str, count| {
        let sum = format!("vec4f(0.0{})", numbered(term, count));
        fragment(&numbered(declaration, count), &sum)
    };
    assert_limit(8, "9 uniform variables, over the limit of 8", |count| {
        one_pass(&summing("var<uniform> u#: f32;", "+u#", count), "", "")
    });
    assert_limit(8, "9 storage buffers, over the limit of 8", |count| {
        let buffers = format!(
            "buffers: {{ {} }},",
            numbered(r#""b#": (count: 1),"#, count)
        );
        one_pass(
            &summing("var<storage> b#: f32;", "+b#", count),
            "",
            &buffers,
        )
    });
    assert_limit(16, "17 textures, over the limit of 16", |count| {
        let term = "+textureLoad(t#, vec2i(), 0).x";
        let inputs = format!("inputs: {{ {} }}", numbered(r#""t#": "previous","#, count));
        one_pass(
            &summing("var t#: texture_2d<f32>;", term, count),
            &inputs,
            "",
        )
    });
    assert_limit(16, "17 samplers, over the limit of 16", |count| {
        let term = "+textureSample(previous, s#, uv).x";
        let shader = summing("var s#: sampler;", term, count) + "var previous: texture_2d<f32>;";
        one_pass(&shader, "", "")
    });
    assert_limit(4096, "65552 bytes, over the limit of 65536", |count| {
        let block = format!("struct P {{ a: vec4f, _rest: array<vec4f, {count} - 1> }}");
        one_pass(&fragment(&(block + "var<uniform> p: P;"), "p.a"), "", "")
    });
    assert_limit(4, "5 storage textures, over the limit of 4", |count| {
        let variables = numbered("var t#: texture_storage_2d<rgba16float, write>;", count);
        let stores = numbered("textureStore(t#, vec2i(), vec4f());", count);
        let shader = format!("{variables} @compute @workgroup_size(1) fn main() {{ {stores} }}");
        let targets = format!("targets: {{ {} }},", numbered(r#""t#": (),"#, count));
        one_pass(&shader, "", &targets)
    });
}

#[test]
fn check_finds_each_limit_on_workgroups() {
    let compute = |size: &str, threads: usize| {
        let shader = format!("@compute @workgroup_size({size}) fn main() {{}}");
        one_pass(&shader, &format!("threads: {threads}"), "")
    };
    assert_limit(256, "257×1×1", |x| compute(&format!("{x}"), 1));
    assert_limit(16, "16×17×1", |y| compute(&format!("16, {y}"), 1));
    assert_limit(64, "1×1×65", |z| compute(&format!("1, 1, {z}"), 1));
    assert_limit(2 * 65_535, "limit of 65535", |threads| {
        compute("2", threads)
    });
}

/// A pass whose vertex stage gives the members `given`, and whose fragment stage takes `taken`.
fn two_stages(given: &str, taken: &str, fields: &str) -> Scratch {
    let shader = format!(
        "struct Given {{ @builtin(position) position: vec4f, {given} }}
        @vertex fn vertex() -> Given {{ return Given(); }}
        @fragment fn main({taken}) -> @location(0) vec4f {{ return vec4f(); }}"
    );
    one_pass(&shader, &format!("vertices: 3, {fields}"), "")
}

#[test]
fn check_finds_what_does_not_fit_between_the_stages() {
    let values = |count| numbered("@location(#) v#: vec4f,", count);
    assert_limit(16, "limit of 16", |count| {
        two_stages(&values(count), &values(count), "")
    });
    assert_limit(15, "limit of 16", |count| {
        two_stages(&values(count), "", "topology: Points")
    });
    assert_limit(15, "limit of 16", |count| {
        let taken = values(count) + "@builtin(front_facing) front: bool";
        two_stages(&values(count), &taken, "")
    });
    assert_limit(15, "limit of 15", |location| {
        two_stages(&format!("@location({location}) v: f32"), "", "")
    });

    let given = "@location(0) v: vec2f";
    two_stages(given, "@location(0) v: f32", "").expect(0, "render --size 2x2 -o a.png");
    for (taken, named) in [
        ("@location(1) v: vec2f", "does not give"),
        ("@location(0) v: vec3f", "another type"),
        ("@location(0) @interpolate(flat) v: vec2f", "@interpolate"),
    ] {
        assert_refused(&two_stages(given, taken, ""), named);
    }

    let returning = |member: &str| {
        let shader = format!(
            "struct Out {{ @location(0) color: vec4f, {member} other: f32 }}
            @fragment fn main() -> Out {{ return Out(); }}"
        );
        one_pass(&shader, "", "")
    };
    assert_limit(7, "limit of 8 outputs", |location| {
        returning(&format!("@location({location})"))
    });
    assert_refused(&returning("@builtin(frag_depth)"), "no depth target");

    let plain = fragment("", "uv.xyxy");
    let flat = plain.replace("uv: vec2f", "@interpolate(flat) uv: vec2f");
    assert_refused(&one_pass(&flat, "", ""), "cannot give this function");
    let spelt_out = plain.replace("uv: vec2f", "@interpolate(perspective, center) uv: vec2f");
    one_pass(&spelt_out, "", "").expect(0, "render --size 2x2 -o a.png");
}

#[test]
fn the_longest_chains_of_operators_and_branches_draw() {
    assert_limit(2000, "limit of 2000 operators", |count| {
        let sum = format!("vec4f(uv.x{})", " + uv.y".repeat(count));
        one_pass(&fragment("", &sum), "", "")
    });
    assert_limit(2000, "limit of 2000 `else` branches", |count| {
        let branches = numbered("else if n == # { return #; }\n", count);
        let function = format!("fn f(n: i32) -> f32 {{ if n < 0 {{}} {branches} return 0; }}");
        one_pass(&fragment(&function, "vec4f(f(i32(pos.x)))"), "", "")
    });
}
