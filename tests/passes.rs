//! What the pipeline file promises about passes, targets, pairs, parameters and textures.

use glisten::Offscreen;
use image::{ImageBuffer, Luma, Rgb, Rgba};

use crate::support::*;

const PREVIOUS: &str = "var previous: texture_2d<f32>; var previous_sampler: sampler;";

/// A pipeline over these shaders: `set` writes `k`, `step` writes 10 × `previous` + `k`, and `read` copies `image`.
fn project(pipeline: &str) -> Scratch {
    Scratch::new(&[
        ("pipeline.ron", pipeline),
        (
            "set",
            &fragment(
                "var<uniform> k: f32;",
                "vec4f(k, frame.time, frame.resolution)",
            ),
        ),
        (
            "step",
            &fragment(
                &format!("{PREVIOUS} var<uniform> k: f32;"),
                "10.0 * textureSample(previous, previous_sampler, uv) + k",
            ),
        ),
        (
            "read",
            &fragment(
                "var image: texture_2d<f32>; var image_sampler: sampler;",
                "textureSample(image, image_sampler, uv)",
            ),
        ),
    ])
}

fn red(scene: &mut Offscreen, frames: u32) -> f32 {
    run(scene, 0.0, frames).at(0, 0)[0]
}

#[test]
fn any_chain_of_repeats_sweeps_and_switches_runs_in_the_order_written() {
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut passes, mut expected) = (String::new(), 0.0);
        for index in 0..3 {
            let (enabled, repeat) = (random.u8(..4) > 0, random.usize(1..3));
            let sweep: Vec<u8> = (0..2 / repeat).map(|_| random.u8(1..10)).collect();
            let output = random.choice(["a", "b"]).unwrap();
            passes += &format!(
                r#"(name: "p{index}", shader: "step", output: "{output}", enabled: {enabled}, repeat: {repeat}, sweep: {{ "k": {sweep:?} }}),"#
            );
            expected = sweep
                .repeat(repeat)
                .iter()
                .filter(|_| enabled)
                .fold(expected, |sum, &k| 10.0 * sum + f32::from(k));
        }
        let pipeline = format!(
            r#"(ping_pong: {{ "a": (format: R32Float), "b": (format: R32Float) }}, passes: [{passes}])"#
        );
        assert_eq!(
            red(&mut project(&pipeline).open([2, 2], &[]), 3),
            expected,
            "{pipeline}"
        );
    }
}

#[test]
fn a_read_sees_the_latest_write_in_this_frame_or_the_last() {
    let project = project(
        r#"(ping_pong: { "sum": () }, display: "early", passes: [
            (name: "early", shader: "read", inputs: { "image": "sum" }),
            (name: "sum", shader: "step", inputs: { "previous": "sum" }, params: { "k": 1 }),
        ])"#,
    );
    let mut scene = project.open([2, 2], &[]);
    assert_eq!(
        [1, 1, 1, 1].map(|frames| red(&mut scene, frames)),
        [0.0, 1.0, 11.0, 111.0]
    );
    assert_eq!(
        red(&mut project.open([2, 2], &["sum.enabled=false"]), 3),
        0.0
    );
}

#[test]
fn once_runs_at_the_start_and_again_only_when_its_size_changes() {
    let project = project(
        r#"(targets: { "fixed": (size: Fixed(3, 5)), "half": (size: Scale(0.5)) },
            passes: [(name: "fixed", shader: "set", once: true), (name: "half", shader: "set", once: true)])"#,
    );
    let mut scene = project.open([8, 4], &[]);
    assert_eq!(run(&mut scene, 1.0, 5).at(0, 0), [0.0, 1.0, 4.0, 2.0]);
    scene.resize([12, 20]).unwrap();
    assert_eq!(run(&mut scene, 2.0, 5).at(0, 0), [0.0, 2.0, 6.0, 10.0]);
    assert_eq!(scene.read("fixed").unwrap().at(2, 4), [0.0, 1.0, 3.0, 5.0]);
}

#[test]
fn a_resize_resamples_what_a_pair_holds() {
    let keep = fragment(
        "var kept: texture_2d<f32>;",
        "select(textureLoad(kept, vec2i(pos.xy), 0), vec4f(uv, 0.0, 1.0), frame.index == 0u)",
    );
    let project = Scratch::new(&[
        (
            "pipeline.ron",
            r#"(ping_pong: { "kept": () }, passes: [(name: "kept", shader: "keep")])"#,
        ),
        ("keep", &keep),
    ]);
    let mut scene = project.open([32, 32], &[]);
    run(&mut scene, 0.0, 2);
    for [width, height] in [[50, 70], [10, 14]] {
        scene.resize([width, height]).unwrap();
        assert_texel(
            run(&mut scene, 0.0, 1).at(3, 9),
            [3.5 / width as f32, 9.5 / height as f32, 0.0, 1.0],
            0.005,
        );
    }
}

#[test]
fn every_type_of_parameter_reaches_the_shader() {
    let declarations = "struct P { a: i32,\n /// @color\n tint: vec3f, b: vec2u,\n /// @toggle\n on: u32,\n /// @choices(X, Y, Z)\n pick: i32,\n /// @default(0.25)\n rest: f32 }
        @group(2) @binding(9) var<uniform> p: P;";
    let value = "select(vec4f(f32(p.a), vec2f(p.b), f32(p.on)), vec4f(p.tint.xz, f32(p.pick), p.rest), pos.x > 1.0)";
    let pipeline = r##"(params: { "a": -3.0 }, passes: [(name: "p", shader: "p.wgsl", params: { "tint": "#ff0033", "b": (5, 6), "on": true, "pick": Z })])"##;
    let project = Scratch::new(&[
        ("pipeline.ron", pipeline),
        ("p.wgsl", &fragment(declarations, value)),
    ]);
    let picture = run(&mut project.open([2, 1], &["p.b=7,8"]), 0.0, 1);
    assert_eq!(picture.at(0, 0), [-3.0, 7.0, 8.0, 1.0]);
    assert_texel(picture.at(1, 0), [1.0, 0.2, 2.0, 0.25], 0.001);
}

#[test]
fn pictures_of_every_depth_load_as_written() {
    let project = project("");
    ImageBuffer::from_pixel(2, 2, Rgba([128_u8, 0, 255, 64]))
        .save(project.path("8.png"))
        .unwrap();
    ImageBuffer::from_pixel(2, 2, Luma([12_345_u16]))
        .save(project.path("16.png"))
        .unwrap();
    ImageBuffer::from_pixel(2, 2, Rgb([40.0_f32, 0.5, 2.0]))
        .save(project.path("light.hdr"))
        .unwrap();
    ImageBuffer::from_pixel(8, 8, Rgb([200_u8, 100, 50]))
        .save(project.path("photo.jpg"))
        .unwrap();
    let (deep, decoded) = (12_345.0 / 65_535.0, |value: f32| {
        ((value + 0.055) / 1.055).powf(2.4)
    });
    for (texture, expected, tolerance) in [
        (
            r#"file: "8.png""#,
            [128.0 / 255.0, 0.0, 1.0, 64.0 / 255.0],
            1e-6,
        ),
        (
            r#"file: "8.png", srgb: true"#,
            [decoded(128.0 / 255.0), 0.0, 1.0, 64.0 / 255.0],
            2e-3,
        ),
        (r#"file: "16.png""#, [deep, deep, deep, 1.0], 1e-6),
        (
            r#"file: "16.png", srgb: true"#,
            [decoded(deep), decoded(deep), decoded(deep), 1.0],
            1e-6,
        ),
        (r#"file: "light.hdr""#, [40.0, 0.5, 2.0, 1.0], 1e-6),
        (
            r#"file: "photo.jpg""#,
            [200.0 / 255.0, 100.0 / 255.0, 50.0 / 255.0, 1.0],
            0.01,
        ),
    ] {
        project.write("pipeline.ron", format!(r#"(textures: {{ "image": ({texture}) }}, targets: {{ "p": (format: Rgba32Float) }}, passes: [(name: "p", shader: "read")])"#));
        assert_texel(
            run(&mut project.open([2, 2], &[]), 0.0, 1).at(0, 0),
            expected,
            tolerance,
        );
    }
}

#[test]
fn samplers_take_their_filter_wrap_and_mipmaps_from_what_they_sample() {
    let at = |u: f32, level: f32| {
        format!("textureSampleLevel(ramp, ramp_sampler, vec2f({u:?}, 0.5), {level:?}).r")
    };
    let value = format!(
        "vec4f({}, {}, {}, {})",
        at(0.45, 0.0),
        at(1.375, 0.0),
        at(0.125, 1.0),
        at(0.125, 2.0)
    );
    let project = Scratch::new(&[(
        "p.wgsl",
        &fragment(
            "var ramp: texture_2d<f32>; var ramp_sampler: sampler;",
            &value,
        ),
    )]);
    ImageBuffer::from_fn(4, 1, |x, _| Luma([[0_u8, 51, 102, 255][x as usize]]))
        .save(project.path("ramp.png"))
        .unwrap();
    for (options, expected) in [
        ("", [0.26, 1.0, 0.0, 0.0]),
        ("filter: Nearest, wrap: Repeat", [0.2, 0.2, 0.0, 0.0]),
        (
            "filter: Nearest, wrap: Mirror, mipmaps: true",
            [0.2, 0.4, 0.1, 0.4],
        ),
    ] {
        project.write(
            "pipeline.ron",
            format!(
                r#"(textures: {{ "ramp": (file: "ramp.png", {options}) }}, passes: [(name: "p", shader: "p.wgsl")])"#
            ),
        );
        assert_texel(
            run(&mut project.open([1, 1], &[]), 0.0, 1).at(0, 0),
            expected,
            0.006,
        );
    }
}

#[test]
fn standard_wgsl_with_its_own_vertex_stage_and_frame_runs_unchanged() {
    let shader = "struct Globals { resolution: vec2f, time: f32 }
        @group(0) @binding(0) var<uniform> frame: Globals;
        struct Out { @builtin(position) at: vec4f, @location(3) tint: vec3f }
        @vertex fn vs(@builtin(vertex_index) i: u32) -> Out {
            return Out(vec4f(f32(i & 1u) * 4.0 - 1.0, f32(i >> 1u) * 4.0 - 1.0, 0.0, 1.0), vec3f(0.5));
        }
        @fragment fn fs(in: Out) -> @location(0) vec4f { return vec4f(in.tint.x, frame.time, frame.resolution); }";
    let project = Scratch::new(&[("own.wgsl", shader)]);
    assert_texel(
        run(
            &mut Offscreen::open(project.path("own.wgsl"), [3, 2], &[]).unwrap(),
            7.0,
            1,
        )
        .at(2, 1),
        [0.5, 7.0, 3.0, 2.0],
        0.001,
    );
}

#[test]
fn files_work_as_people_save_them() {
    let pipeline = "// café\r\n(passes: [(name: \"é\", shader: \"my shaders\\\\é.wgsl\")])\r\n";
    let shader = fragment("// naïve\r\n#include \"sub\\value.wgsl\"\r", "vec4f(VALUE)");
    let utf16 = |text: &str| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let latin = |text: &str| text.chars().map(|c| c as u8).collect();
    let encodings: [fn(&str) -> Vec<u8>; 3] =
        [|text| format!("\u{feff}{text}").into(), utf16, latin];
    for encode in encodings {
        let project = Scratch::new(&[]);
        project.write("pipeline.ron", encode(pipeline));
        project.write("my shaders/é.wgsl", encode(&shader));
        project.write(
            "my shaders/sub/value.wgsl",
            encode("const VALUE = 0.75; // ±"),
        );
        assert_eq!(red(&mut project.open([1, 1], &[]), 1), 0.75);
    }
}

/// How far apart two places on a circle are, in turns.
fn turns_apart(found: f32, expected: f64) -> f64 {
    let difference = f64::from(found) - expected;
    (difference - difference.round()).abs()
}

#[test]
fn cycles_and_wrapped_time_are_exact_after_years_in_every_language() {
    let wgsl = fragment(
        "#include <time>\nvar<uniform> k: f32;",
        "vec4f(cycle(k), wrapped_time(abs(k)), frame.fraction, f32(frame.seconds & 0xffff))",
    );
    let glsl = "uniform float k;
        void main() {
            gl_FragColor = vec4(iCycle(k), iWrappedTime(abs(k)), iFraction, iSeconds & 0xffff);
        }";
    let project = Scratch::new(&[("a.wgsl", &wgsl), ("a.frag", glsl)]);
    project.expect(0, "import a.frag --wgsl -o out");

    let mut random = fastrand::Rng::with_seed(1);
    for shader in ["a.wgsl", "a.frag", "out/a.wgsl"] {
        for k in [0.1_f32, -0.37, 7.25, 60.0, 0.0031, 86400.5] {
            let pipeline = format!(
                r#"(targets: {{ "p": (format: Rgba32Float) }},
                    passes: [(name: "p", shader: "{shader}", params: {{ "k": {k} }})])"#
            );
            project.write("pipeline.ron", pipeline);
            let mut scene = project.open([1, 1], &[]);

            for start in [0.0, 1e6, 1e8, -3.0, -1e8] {
                let time = start + 100.0 * random.f64() - 50.0;
                let [cycle, wrapped, fraction, seconds] = run(&mut scene, time, 1).at(0, 0);
                let k = f64::from(k);
                let case = format!("{shader} with {k} at {time}");

                assert_eq!(seconds, (time.floor() as i32 & 0xffff) as f32, "{case}");
                assert_near(fraction, (time - time.floor()) as f32, 1e-7);

                // An f32's rounding grows with the turns in one second, but not with the time.
                let allowed = |hertz: f64| 1e-6 * hertz.max(1.0) + 1e-15 * time.abs() * hertz;
                assert!((0.0..1.0).contains(&cycle), "{case}");
                assert!(turns_apart(cycle, time * k) < allowed(k.abs()), "{case}");

                let period = k.abs();
                let expected = time.rem_euclid(period) / period;
                let apart = turns_apart(wrapped / period as f32, expected);
                assert!((0.0..=period as f32).contains(&wrapped), "{case}");
                assert!(apart < allowed(1.0 / period), "{case}: {wrapped}");
            }
        }
    }
}
