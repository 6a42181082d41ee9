//! An edit to a number needs no compiler, and gives the picture that the compiler would.

use super::Bench;

/// Each `#` becomes a number.
const STATEMENTS: [&str; 12] = [
    "v += vec4f(#, #, #, #);",
    "v *= vec4f(#) + vec4f(vec2f(#, 1), uv);",
    "v.x -= NAMED * ABSTRACT + TABLE[u32(uv.x * 2.9)].y;",
    "v = vec4f(mat2x2f(#, #, #, #) * v.xy, v.zw);",
    "{ var sum = #; for (var i = 0; i < 3; i++) { var inner = vec2f(#); inner.x += v.y; sum += inner.x * #; } v.z += sum; }",
    "if uv.y > # { v.y += #; } else { v.w -= 2.0 * (# + #); }",
    "v.w += helper(v.x, #);",
    "hidden += #; v += hidden.xyxy;",
    "{ const LOCAL = Pair(#, 3u); v.y += LOCAL.weight * f32(LOCAL.count); }",
    "{ var t = 0.0; while t < 1.0 { t += 0.3; v.x += t * #; } }",
    "v = clamp(sin(v * #), vec4f(-0.9), vec4f(0.9));",
    "{ var list = array(#, #); v.z += list[u32(uv.y * 1.9)]; }",
];

const AROUND: &str = "struct Pair { weight: f32, count: u32 }
    const NAMED: f32 = #;
    const ABSTRACT = #;
    const TABLE = array(vec2f(#, #), vec2f(NAMED, #), vec2f(#));
    var<private> hidden = vec2f(#, #);
    fn helper(x: f32, y: f32) -> f32 { return x * # + y; }
    @fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f { var v = vec4f(uv, #, #); BODY return v; }";

const PIPELINE: &str =
    r#"(targets: { "p": (format: Rgba32Float) }, passes: [(name: "p", shader: "p.wgsl")])"#;

fn with_numbers(template: &str, random: &mut fastrand::Rng) -> String {
    let mut text = template.to_owned();
    while text.contains('#') {
        text = text.replacen('#', &format!(" {:.3}", 2.0 * random.f32() - 1.0), 1);
    }
    text
}

#[test]
fn both_paths_give_the_same_picture() {
    for seed in 0..4 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut statements = STATEMENTS;
        random.shuffle(&mut statements);
        let template = AROUND.replace("BODY", &statements[..9].concat());
        let before = with_numbers(&template, &mut random);
        let after = with_numbers(&template, &mut random);
        let mut bench = Bench::in_memory(&[("pipeline.ron", PIPELINE), ("p.wgsl", &before)]);
        let unedited = bench.draw();
        bench.build_in_background();

        assert_eq!(bench.edit("p.wgsl", &before, &after), "", "seed {seed}");
        assert!(bench.renderer.scene().pipeline_specs()[0].reads_literals());
        let quick = bench.draw();
        bench.build_in_background();
        assert!(
            !bench.renderer.scene().pipeline_specs()[0].reads_literals(),
            "steady frames pay nothing"
        );
        let compiled = bench.draw();

        assert_ne!(quick, unedited);
        for (a, b) in quick
            .data
            .as_flattened()
            .iter()
            .zip(compiled.data.as_flattened())
        {
            assert!(
                (a - b).abs() <= 1e-4 * b.abs().max(1.0),
                "seed {seed}: {a} is not {b}"
            );
        }
    }
}

#[test]
fn a_literal_that_must_be_constant_is_rebuilt() {
    let shader = "const N = 2.0; @fragment fn main() -> @location(0) vec4f { var a: array<f32, u32(N)>; a[u32(frame.time)] = 0.5; return vec4f(a[1] + N); }";
    let mut bench = Bench::in_memory(&[("pipeline.ron", PIPELINE), ("p.wgsl", shader)]);
    bench.build_in_background();
    assert_eq!(
        (
            bench.edit("p.wgsl", "N = 2.0", "N = 3.0").as_str(),
            bench.red()
        ),
        ("p", 3.5)
    );
}
