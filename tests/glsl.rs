//! GLSL passes, Shadertoy exports and `import`.

use glisten::Offscreen;
use serde_json::{Value, json};

use crate::support::*;

/// `body` sets `c` at the pixel `p`, here (1.5, 0.5) of 4 × 2 at time 3.
fn evaluate(declarations: &str, body: &str) -> [f32; 4] {
    let project = Scratch::new(&[(
        "p.glsl",
        &format!("{declarations}\nvoid mainImage(out vec4 c, in vec2 p) {{ {body} }}"),
    )]);
    let direct = run(
        &mut Offscreen::open(project.path("p.glsl"), [4, 2], &[]).unwrap(),
        3.0,
        1,
    )
    .at(1, 1);
    assert!(
        !project
            .expect(0, "import p.glsl --wgsl -o out")
            .contains("warning"),
        "{body}"
    );
    assert_texel(
        run(
            &mut Offscreen::open(project.path("out"), [4, 2], &[]).unwrap(),
            3.0,
            1,
        )
        .at(1, 1),
        direct,
        0.002,
    );
    direct
}

#[test]
fn webgl_constructs_give_glsls_answers_directly_and_as_wgsl() {
    for (declarations, body, expected) in [
        ("", "c.xy += p; c.z += dFdy(p.y);", [1.5, 0.5, 1.0, 1.0]),
        (
            "precision highp float; highp float f(const in mediump float x) { return -x; }",
            "c = vec4(mod(f(iTime), 2.0), iResolution);",
            [1.0, 4.0, 2.0, 1.0],
        ),
        (
            "float buffer = 1.0, sampler = 2.0; float fma(float shared) { return shared; }",
            "float half = 0.5; c = vec4(buffer, sampler, fma(3.0), half);",
            [1.0, 2.0, 3.0, 0.5],
        ),
        (
            "#define FAR (1.0 / 0.0)",
            "float z = iTime - 3.0; c = vec4(min(FAR, iTime), isnan(z / z), isinf(1.0 / z), isnan(iTime));",
            [3.0, 1.0, 1.0, 0.0],
        ),
        (
            "",
            "c = vec4(outerProduct(p, vec3(1, 2, iTime))[2], modf(-p.x, c.w), 0); c.w = inverse(mat2(p, 1, 1))[0][1];",
            [4.5, 1.5, -0.5, -0.5],
        ),
        (
            "",
            "mat4 m = mat4(p, 1, 2, 0, iTime, 1, 5, 2, p, 1, 7, 1, 0, p.y); c = m * inverse(m) * vec4(1, 2, 3, 4); c.xyz = mat3(m) * inverse(mat3(m)) * c.xyz;",
            [1.0, 2.0, 3.0, 4.0],
        ),
        (
            "#define T(s) texture((s), vec2(0))\nvec4 f(sampler2D, float); vec4 f(in sampler2D s, float k) { return T(s) + k; }",
            "c = f(iChannel2, 2.0);",
            [2.0; 4],
        ),
        (
            "float u_time = 7.0; float inverse(float x) { return 1.0 / x; }",
            "vec4 texture = vec4(u_time, inverse(4.0), HW_PERFORMANCE, round(iFrameRate)); c = texture;",
            [7.0, 0.25, 1.0, 60.0],
        ),
        (
            "float f(float x) { if (x > 0.0) return x; } vec2 g(vec2 p) { if (p.x > 0.0) return p; }",
            "c = vec4(f(iTime), g(p), 0);",
            [3.0, 1.5, 0.5, 0.0],
        ),
        (
            "uniform float u[4]; uniform mat2 m = mat2(2);\n#ifdef ELSEWHERE\n#include \"absent.glsl\"\n#endif",
            "c = vec4(u[int(iTime)], m * p, 1);",
            [0.0, 3.0, 1.0, 1.0],
        ),
        (
            "struct Hit { float length; };",
            "Hit hit = Hit(length(vec2(iTime, 4))); c = vec4(hit.length, normalize(-iTime), p.length(), 0);",
            [5.0, -1.0, 2.0, 0.0],
        ),
        (
            "float seed = 1.0; float frame(float params) { return seed += params; }",
            "c = vec4(seed + frame(iTime) + seed, seed, frame(1.0), seed);",
            [9.0, 4.0, 5.0, 5.0],
        ),
        (
            "#define N(x) x 2.0\n#define M(a, b) a iTime b",
            "c = vec4(N(), M(,), (ivec2(16777216, 5) + int(iTime)) % 7);",
            [2.0, 3.0, 4.0, 1.0],
        ),
        (
            "struct S { vec2 v; int n[2]; }; const S K = S(vec2(1, 2), int[](3, 4));",
            "float unset; int i = int(p.x); c = vec4(K.v[i], K.n[i], unset, i++ + i);",
            [2.0, 4.0, 0.0, 3.0],
        ),
    ] {
        assert_texel(evaluate(declarations, body), expected, 0.005);
    }
}

#[test]
fn large_tables_read_the_same_whether_constant_or_not() {
    let list =
        |count: u32, item: fn(u32) -> String| (0..count).map(item).collect::<Vec<_>>().join(", ");
    let (points, squares) = (
        list(1500, |i| format!("vec3({i}, -{i}, 2)")),
        list(300, |i| (i * i % 101).to_string()),
    );
    let shapes = list(40, |i| format!("S({i}.0, mat3({i}), uvec2(1, {i}))"));
    let constant = format!(
        "const vec3[] POINTS = vec3[]({points}); int squares[] = int[]({squares});
        struct S {{ float a; mat3 m; uvec2 u; }}; const S[] SHAPES = S[]({shapes});"
    );
    let body = "int i = int(iTime) * 10; c = vec4(POINTS[i * 40].y + POINTS[i].z, squares[i], SHAPES[i].m[2].z, SHAPES[i + 1].u.y);";
    assert_eq!(evaluate(&constant, body), [-1198.0, 92.0, 30.0, 31.0]);

    let changing = format!(
        "const int[] SQUARES = int[]({squares}); void set(inout int t[300]) {{ t[3] = 5; }}"
    );
    let body = "int i = int(iTime), written[] = SQUARES, passed[] = SQUARES, unset[300];
        written[i] = 7; set(passed); if (i > 3) unset = SQUARES; c = vec4(written[i], passed[i], unset[i], SQUARES[i]);";
    assert_eq!(evaluate(&changing, body), [7.0, 5.0, 0.0, 9.0]);
}

#[test]
fn each_form_of_main_runs_with_either_players_uniforms_declared_or_not() {
    for shader in [
        "void main() { gl_FragColor = vec4(gl_FragCoord.xy / u_resolution, u_time, u_mouse.y); }",
        "#ifdef GL_ES\nprecision mediump float;\n#endif\nuniform vec2 u_resolution, u_mouse;\nuniform float u_time;\nvarying vec2 v_texcoord;
            void main(void) { gl_FragData[0] = vec4(v_texcoord, u_time, u_mouse.y); }",
        "#define mainImage(o, u) o = vec4(u /= iResolution.xy, iTime, 1); \\",
        "#version 330 core\nuniform vec2 iResolution;\nuniform float iTime;\nlayout(location = 0) out vec4 result;
            void main() { result = vec4(gl_FragCoord.xy / iResolution, iTime, 1.0); }",
    ] {
        let project = Scratch::new(&[("p.frag", shader)]);
        assert_eq!(run(&mut Offscreen::open(project.path("p.frag"), [4, 2], &[]).unwrap(), 3.0, 1).at(1, 0), [0.375, 0.75, 3.0, 1.0], "{shader}");
    }
}

#[test]
fn glsl_and_wgsl_passes_agree_on_which_way_is_up() {
    let glsl = "uniform sampler2D previous;\nuniform float gain;\nvoid mainImage(out vec4 c, vec2 p) {
        c = gain * vec4(texture2D(previous, p / iResolution.xy).y, texelFetch(previous, ivec2(p), 0).y, texelFetch(previous, ivec2(0, -1), 0).w, 1.0); }";
    let pipeline = r#"(passes: [(name: "a", shader: "a.wgsl"), (name: "b", shader: "b.glsl", params: { "gain": 2 })])"#;
    let project = Scratch::new(&[
        ("pipeline.ron", pipeline),
        ("a.wgsl", &fragment("", "vec4f(uv, 0.0, 1.0)")),
        ("b.glsl", glsl),
    ]);
    assert_eq!(
        run(&mut project.open([4, 4], &[]), 0.0, 1).at(0, 0),
        [0.25, 0.25, 0.0, 2.0]
    );
}

fn channel(number: u32, kind: &str, id: Value, options: &str) -> Value {
    let has = |word: &str| options.contains(word);
    let sampler = json!({
        "filter": if has("nearest") { "nearest" } else if has("mipmap") { "mipmap" } else { "linear" },
        "wrap": if has("repeat") { "repeat" } else { "clamp" },
        "vflip": (!has("flipped")).to_string(),
        "srgb": has("srgb").to_string(),
    });
    json!({ "channel": number, "ctype": kind, "id": id, "src": "/media/a/real.png", "sampler": sampler })
}

fn pass(kind: &str, id: Value, inputs: &[Value], code: &str) -> Value {
    let code = if code.contains('{') || kind == "common" {
        code.to_owned()
    } else {
        format!("void mainImage(out vec4 c, vec2 p) {{ {code} }}")
    };
    json!({ "type": kind, "name": "", "outputs": [{ "id": id }], "inputs": inputs, "code": code })
}

fn toy(passes: &[Value]) -> Value {
    json!({ "info": { "id": "abc123", "name": "My \"toy\"", "username": "someone" }, "renderpass": passes })
}

/// After three frames, B has seen A count 1, 2, 3, and A has seen B one frame late.
fn counting_toy() -> Value {
    let (a, b) = (json!(257), json!("XsXGR8"));
    toy(&[
        pass(
            "image",
            json!(37),
            &[
                channel(3, "buffer", b.clone(), ""),
                channel(1, "buffer", json!(260), ""),
            ],
            "// MIT License\nENTRY { c = AT(iChannel3) * 0.1 + AT(iChannel1); }",
        ),
        pass(
            "buffer",
            a.clone(),
            &[
                channel(1, "buffer", b.clone(), ""),
                channel(0, "buffer", a.clone(), "nearest"),
            ],
            "c = vec4(AT(iChannel0).x + 1.0, AT(iChannel1).x, p.y, 0);",
        ),
        pass(
            "common",
            json!(0),
            &[],
            "#define AT(s) texture(s, p / iResolution.xy)\n#define ENTRY void mainImage(out vec4 c, vec2 p)",
        ),
        pass(
            "buffer",
            b,
            &[channel(0, "buffer", a, "mipmap")],
            "c = AT(iChannel0);",
        ),
        pass(
            "sound",
            json!(38),
            &[],
            "vec2 mainSound(int n, float t) { return vec2(0); }",
        ),
    ])
}

#[test]
fn every_wrapper_and_both_imports_draw_the_same_picture_and_keep_the_credit() {
    let (shader, project) = (counting_toy(), Scratch::new(&[]));
    let site = shader
        .to_string()
        .replace("\"ctype\"", "\"type\"")
        .replace("\"src\"", "\"filepath\"");
    let account = json!({ "userName": "someone", "shaders": [toy(&[pass("image", json!(37), &[], "c = vec4(1);")]), shader] });
    for (name, text) in [
        ("api", json!({ "Shader": shader }).to_string()),
        ("array", format!("[{site}]")),
        ("bare", format!("\u{feff}{site}")),
        ("account", account.to_string()),
    ] {
        project.write(&format!("{name}.json"), text);
    }
    assert!(
        project
            .expect(1, "check account.json")
            .contains("2  abc123")
    );
    assert_eq!(
        project
            .expect(0, "import api.json -o glsl")
            .matches("warning")
            .count(),
        1
    );
    project.expect(0, "import account.json --shader 2 --wgsl -o wgsl");
    for source in [
        "api.json",
        "array.json",
        "bare.json",
        "account.json --shader 2",
        "glsl",
        "wgsl",
    ] {
        project.expect(
            0,
            &format!("render {source} --size 4x4 --frames 3 -o out.png"),
        );
        assert!(
            project
                .image("out.png")
                .get_pixel(0, 0)
                .0
                .iter()
                .zip([76, 51, 89])
                .all(|(found, expected)| found.abs_diff(expected) <= 1),
            "{source}"
        );
    }
    assert!(
        project
            .text("glsl/image.glsl")
            .starts_with("// MIT License\n")
            && project
                .text("wgsl/image.wgsl")
                .starts_with("// MIT License\n")
    );
    assert!(!project.path("wgsl/image.glsl").exists());
    for credit in [
        r#"name: "My \"toy\"""#,
        r#"author: "someone""#,
        "shadertoy.com/view/abc123",
        "MIT License",
    ] {
        assert!(
            project.text("glsl/pipeline.ron").contains(credit)
                && project.text("wgsl/pipeline.ron").contains(credit),
            "{credit}"
        );
    }
}

#[test]
fn each_channel_has_its_own_filter_wrap_flip_and_srgb() {
    let real = |number: u32, options: &str| channel(number, "texture", json!(5), options);
    let inputs = [
        real(0, ""),
        real(1, "nearest repeat"),
        real(2, "flipped"),
        real(3, "srgb"),
    ];
    let code = "c = vec4(texture(iChannel0, vec2(0.5)).r, texture(iChannel1, vec2(0.5, 1.4)).r, texture(iChannel2, vec2(0)).r, texture(iChannel3, vec2(0)).r);";
    let project = Scratch::new(&[
        (
            "t.json",
            &toy(&[pass("image", json!(37), &inputs, code)]).to_string(),
        ),
        ("media/empty", ""),
    ]);
    image::GrayImage::from_raw(1, 2, vec![255, 51])
        .unwrap()
        .save(project.path("media/real.png"))
        .unwrap();
    assert!(
        project
            .expect(0, "check t.json")
            .contains("stand in for Shadertoy's own: london")
    );
    assert!(
        !project
            .expect(0, "import t.json --media media -o out")
            .contains("warning")
    );
    assert_texel(
        run(
            &mut Offscreen::open(project.path("out"), [1, 1], &[]).unwrap(),
            0.0,
            1,
        )
        .at(0, 0),
        [0.6, 0.2, 1.0, 0.0331],
        0.004,
    );
}

#[test]
fn the_cubemap_pass_volumes_and_unsupported_inputs_are_wired() {
    let cube = pass(
        "cubemap",
        json!(41),
        &[],
        "void mainCubemap(out vec4 c, vec2 p, vec3 from, vec3 ray) { c = vec4(ray, 1); }",
    );
    let inputs = [
        channel(0, "cubemap", json!(41), ""),
        channel(1, "volume", json!(39), "repeat"),
        channel(2, "mic", json!(32), ""),
        channel(3, "webcam", json!(31), ""),
    ];
    let code = "float wrapped = texture(iChannel1, vec3(0.3)).r - texture(iChannel1, vec3(1.3)).r + iChannelResolution[1].z;
        c = vec4(texture(iChannel0, vec3(2, -3, 6)).xy, wrapped, texture(iChannel2, vec2(0, 0.75)).r + texture(iChannel3, p).r);";
    let project = Scratch::new(&[(
        "t.json",
        &toy(&[pass("image", json!(37), &inputs, code), cube]).to_string(),
    )]);
    assert_eq!(
        project
            .expect(0, "check t.json")
            .matches("input is not supported")
            .count(),
        2
    );
    assert_texel(
        run(
            &mut Offscreen::open(project.path("t.json"), [1, 1], &[]).unwrap(),
            0.0,
            1,
        )
        .at(0, 0),
        [2.0 / 7.0, -3.0 / 7.0, 32.0, 1.0],
        0.02,
    );
}

#[test]
fn the_mouse_and_keyboard_behave_as_in_the_player() {
    let project = Scratch::new(&[(
        "mouse.glsl",
        "void mainImage(out vec4 c, vec2 p) { c = iMouse; }",
    )]);
    let mut scene = Offscreen::open(project.path("mouse.glsl"), [8, 8], &[]).unwrap();
    for (at, is_down, expected) in [
        ([0.5, 0.5], false, [0.0; 4]),
        ([0.25, 0.25], true, [2.0, 6.0, 2.0, 6.0]),
        ([0.5, 0.875], true, [4.0, 1.0, 2.0, -6.0]),
        ([0.5, 0.875], false, [4.0, 1.0, -2.0, -6.0]),
        ([0.0, 0.0], false, [4.0, 1.0, -2.0, -6.0]),
    ] {
        scene.point(at, is_down, false);
        assert_eq!(run(&mut scene, 0.0, 1).at(0, 0), expected);
    }

    let rows =
        "for (int row = 0; row < 3; row++) c[row] = texelFetch(iChannel0, ivec2(65, row), 0).x;";
    project.write(
        "keys.json",
        toy(&[pass(
            "image",
            json!(37),
            &[channel(0, "keyboard", json!(33), "")],
            rows,
        )])
        .to_string(),
    );
    project.write(
        "script.ron",
        "[(time: 1, keys: [65]), (time: 3, keys: []), (time: 4, keys: [65])]",
    );
    project.expect(
        0,
        "render keys.json --pointer script.ron --fps 1 --frames 5 --size 1x1 -o %d.png",
    );
    let seen = [0, 1, 2, 3, 4].map(|frame| {
        project
            .image(&format!("{frame}.png"))
            .get_pixel(0, 0)
            .0
            .map(|row| row / 255)
    });
    assert_eq!(
        seen,
        [[0, 0, 0], [1, 1, 1], [1, 0, 1], [0, 0, 1], [1, 1, 0]]
    );
}

#[test]
fn a_bad_export_says_what_is_wrong_and_where() {
    let broken = toy(&[
        pass("common", json!(0), &[], "\n\n"),
        pass(
            "image",
            json!(37),
            &[],
            "void mainImage(out vec4 c, vec2 p) {\n  c = oops;\n}",
        ),
    ]);
    for (text, expected) in [
        ("{\"Error\": \"Shader not found\"}", "Shader not found"),
        ("{\n  \"a\": }", "t.json:2:8"),
        ("[1]", "not a Shadertoy export"),
        (&broken.to_string(), "t.json/image.glsl:2:7"),
    ] {
        let said = Scratch::new(&[("t.json", text)]).expect(1, "check t.json");
        assert!(said.contains(expected), "{said}");
    }
}
