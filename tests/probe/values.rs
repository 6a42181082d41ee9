//! Values through loops, calls, pointers, early returns and `discard`, in WGSL and GLSL.

use serde_json::json;

use super::Probed;
use crate::support::*;

const MARCH_WGSL: &str = "#include \"shapes.wgsl\"
fn advance(travelled: ptr<function, f32>, by: f32) {
    *travelled += by;
}
fn march(x: f32) -> f32 {
    var t = 0.0;
    for (var i = 0; i < 20; i++) {
        let d = ball(vec2f(x, t - 3.0));
        if d < 0.01 { return t; }
        advance(&t, d);
    }
    return -1.0;
}
@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let depth = march(uv.x);
    if depth > 2.5 { discard; }
    var color = vec4f(0.0);
    color.g = depth;
    return color;
}";
const SHAPES_WGSL: &str = "// Radius 1.
fn ball(p: vec2f) -> f32 {
    return length(p) - 1.0;
}";

const MARCH_GLSL: &str = "#include \"shapes.glsl\"
void advance(inout float travelled, float by) {
    travelled += by;
}
float march(float x) {
    float t = 0.0;
    for (int i = 0; i < 20; i++) {
        float d = ball(vec2(x, t - 3.0));
        if (d < 0.01) return t;
        advance(t, d);
    }
    return -1.0;
}
void mainImage(out vec4 color, vec2 pixel) {
    float depth = march(pixel.x / iResolution.x);
    if (depth > 2.5) discard;
    color = vec4(0);
    color.gb = vec2(depth, 0);
}";
const SHAPES_GLSL: &str = "// Radius 1.
float ball(vec2 p) {
    return length(p) - 1.0;
}";

/// The distance at each step, and how far the ray got.
fn march_on_the_cpu(x: f64) -> (Vec<f64>, f64) {
    let mut distances = Vec::new();
    let mut travelled: f64 = 0.0;
    loop {
        let distance = x.hypot(travelled - 3.0) - 1.0;
        distances.push(distance);
        if distance < 0.01 {
            return (distances, travelled);
        }
        travelled += distance;
    }
}

fn marchers() -> Scratch {
    Scratch::new(&[
        ("march.wgsl", MARCH_WGSL),
        ("shapes.wgsl", SHAPES_WGSL),
        ("march.frag", MARCH_GLSL),
        ("shapes.glsl", SHAPES_GLSL),
    ])
}

#[test]
fn a_ray_march_has_the_values_of_the_cpu_at_the_users_lines() {
    let project = marchers();
    for (source, include) in [("march.wgsl", "shapes.wgsl"), ("march.frag", "shapes.glsl")] {
        let probed = Probed::of(&project, &format!("{source} --size 8x4 --at 3,1"));
        let x = 3.5 / 8.0;
        let (distances, depth) = march_on_the_cpu(x);
        assert_eq!(distances.len(), 3);

        probed.assert_values("d", &distances);
        probed.assert_values("by", &distances[..2]);
        probed.assert_values("i", &[0.0, 1.0, 2.0]);
        let first = distances[0];
        probed.assert_values("travelled", &[0.0, first, first, depth]);
        probed.assert_values("p", &[x, -3.0, x, first - 3.0, x, depth - 3.0]);
        probed.assert_values("depth", &[depth]);
        assert!(
            probed
                .numbers("color")
                .ends_with(&[0.0, probed.numbers("depth")[0], 0.0, 0.0])
        );

        let lap = "2:p 3:return 8:d 2:travelled 2:by 3:travelled 7:i";
        let expected =
            format!("5:x 6:t 7:i {lap} {lap} 2:p 3:return 8:d 9:return 15:depth 17:color 18:color");
        // GLSL copies an `inout` argument back, which shows as one more step.
        assert!(
            probed.order().replace(" 10:t", "").contains(&expected),
            "{source}: {}",
            probed.order()
        );

        let inside = probed
            .entries()
            .iter()
            .rfind(|step| step["name"] == "p")
            .unwrap();
        assert_eq!(
            [
                &inside["file"],
                &inside["function"],
                &inside["hit"],
                &inside["type"]
            ],
            [
                &json!(include),
                &json!("ball"),
                &json!(2),
                &json!("vec2<f32>")
            ]
        );
    }
}

#[test]
fn a_discarded_pixel_has_its_values_up_to_the_discard() {
    let project = marchers();
    for source in ["march.wgsl", "march.frag"] {
        let probed = Probed::of(&project, &format!("{source} --size 8x4 --at 7,1"));
        probed.assert_values("depth", &[march_on_the_cpu(7.5 / 8.0).1]);
        assert!(
            probed.order().ends_with("15:depth 16:discard"),
            "{source}: {}",
            probed.order()
        );
    }
}

#[test]
fn each_of_several_returns_of_constants_has_its_own_line() {
    let shader = "float pick(int n) {
        if (n == 0) return 1.0;
        else if (n == 1) return 2.0;
        for (int i = 0; i < 3; i++)
            if (n == 2) return 1.0;
        return 2.0;
    }
    void main() { gl_FragColor = vec4(pick(int(gl_FragCoord.x))); }";
    let project = Scratch::new(&[("a.frag", shader)]);
    for (x, line) in [2, 3, 5, 6].into_iter().enumerate() {
        let order = Probed::of(&project, &format!("a.frag --size 4x1 --at {x},0")).order();
        assert!(
            order.ends_with(&format!("{line}:return 8:gl_FragColor")),
            "{order}"
        );
    }
}

#[test]
fn constants_second_names_and_every_type_show_where_they_are_declared() {
    let shader = "struct Hit { at: vec2i, is_near: bool }
const HALF = 0.5;
@fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let a = 0.25;
    let b = a;
    let c = HALF;
    let place = pos;
    if pos.x > 9.0 { let never = 1.0; return vec4f(never); }
    let m = mat2x2f(a, b, c, pos.x);
    var hit = Hit(vec2i(-3, 4), pos.x < 9.0);
    hit.at = hit.at * 2;
    var list = array(7u, 4294967295u);
    list[u32(pos.y)] = 9u;
    let broken = vec2f(log(pos.y - 0.5), sqrt(-pos.y));
    return vec4f(m[1], broken);
}";
    let project = Scratch::new(&[("a.wgsl", shader)]);
    let probed = Probed::of(&project, "a.wgsl --size 2x1 --at 1,0");
    let found: Vec<String> = probed
        .entries()
        .iter()
        .filter(|step| step["kind"] == "variable" && step["name"] != "place")
        .map(|step| {
            format!(
                "{} {} {}",
                step["line"],
                step["name"].as_str().unwrap(),
                step["value"]
            )
        })
        .collect();
    let expected = [
        "4 a [0.25]",
        "5 b [0.25]",
        "6 c [0.5]",
        "9 m[0] [0.25,0.25]",
        "9 m[1] [0.5,1.5]",
        "10 hit.at [-3,4]",
        "10 hit.is_near [true]",
        "11 hit.at [-6,8]",
        "12 list[0] [7]",
        "12 list[1] [4294967295]",
        "13 list[…] [9]",
        r#"14 broken ["-inf","NaN"]"#,
    ];
    assert_eq!(found, expected);
    assert_eq!(probed.numbers("place")[..2], [1.5, 0.5]);
}

#[test]
fn the_table_shortens_a_loop_and_a_full_trace_says_so() {
    let counting = "var<uniform> laps: i32;
        fn count() -> f32 { var n = 0; loop { if n == laps { break; } n++; } return f32(n); }";
    let project = Scratch::new(&[("a.wgsl", &fragment(counting, "vec4f(count())"))]);

    let table = project.expect(0, "probe a.wgsl --size 1x1 --at 0,0 --set laps=50");
    for expected in [
        "a.wgsl:2  n = 3   (3 of 50)",
        "… 46 more",
        "n = 50 ",
        "return 50.0",
    ] {
        assert!(table.contains(expected), "no {expected:?} in {table}");
    }
    let table = project.expect(0, "probe a.wgsl --size 1x1 --at 0,0 --set laps=50 --all");
    assert!(table.contains("n = 27 "), "{table}");

    // An endless loop is an error, and its values are still there to look at.
    let table = project.expect(1, "probe a.wgsl --size 1x1 --at 0,0 --set laps=-1");
    assert!(
        table.contains("n = 2 ") && table.contains("did not end"),
        "{table}"
    );

    let wide = "fn wide() -> f32 { var v = vec4f(); for (var i = 0; i < 25000; i++) { v += 1.0; } return v.x; }";
    project.write("b.wgsl", fragment(wide, "vec4f(wide())"));
    let table = project.expect(0, "probe b.wgsl --size 1x1 --at 0,0");
    assert!(table.contains("the trace is full"), "{table}");
    assert_eq!(
        Probed::of(&project, "b.wgsl --size 1x1 --at 0,0").0["overflow"],
        true
    );
}
