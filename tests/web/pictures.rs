//! A page draws what `render` draws on the same driver.

use image::{ImageBuffer, Rgb, RgbImage, Rgba, RgbaImage};
use serde_json::json;

use super::browser::Browser;
use crate::drivers::setup::{Driver, outcome, use_drivers};
use crate::support::*;

const ADDRESS: &str = "size=160x96&time=2&frames=3";
const OPTIONS: &str = "--size 160x96 --time 2 --frames 3";
const WITHOUT_OPTIONAL_FEATURES: &str = "
    const request = GPUAdapter.prototype.requestDevice;
    GPUAdapter.prototype.requestDevice = function () { return request.call(this); };";

/// On SwiftShader, as Chromium draws.
fn render(project: &Scratch, arguments: &str, variables: &[(&str, &str)]) -> RgbImage {
    let mut command = project.glisten(&format!("render {arguments} {OPTIONS} -o native.png"));
    use_drivers(&mut command, &[Driver::swiftshader()]);
    let (status, said) = outcome(command.envs(variables.iter().copied()));
    assert_eq!(status, Some(0), "{said}");
    project.image("native.png")
}

#[track_caller]
fn play(browser: &mut Browser, project: &Scratch, changes: &str) -> RgbImage {
    let state = browser.open(&project.path("page.html"), &format!("{ADDRESS}&{changes}"));
    assert_eq!(state, "done", "{}", browser.text("notice.textContent"));
    browser.canvas()
}

/// In 255ths.
fn difference(a: &[u8], b: &[u8]) -> f64 {
    assert_eq!(a.len(), b.len());
    let differences = a.iter().zip(b).map(|(a, b)| f64::from(a.abs_diff(*b)));
    differences.sum::<f64>() / a.len() as f64
}

/// Row by row, so that one wrong band cannot hide among the right ones.
#[track_caller]
fn assert_alike(found: &RgbImage, expected: &RgbImage, what: &str) {
    assert_eq!(found.dimensions(), expected.dimensions());
    let length = 3 * found.width() as usize;
    for (row, (a, b)) in found
        .chunks(length)
        .zip(expected.chunks(length))
        .enumerate()
    {
        let mean = difference(a, b);
        assert!(mean <= 1.5, "{what}: row {row} differs by {mean:.2}");
    }
}

#[test]
fn every_preset_plays_as_it_renders() {
    let project = Scratch::new(&[]);
    let mut browser = Browser::start();
    for line in project.expect(0, "list").lines() {
        let preset = line.split(' ').next().unwrap();
        // With no driver there is no still, which saves drawing one.
        let mut export = project.glisten(&format!("render {preset} -o page.html"));
        export.env("VK_ICD_FILENAMES", project.path("none.json"));
        assert_eq!(outcome(&mut export).0, Some(0));

        let native = render(&project, preset, &[]);
        let mean = difference(&play(&mut browser, &project, ""), &native);
        println!("{preset} differs by {mean:.3}");
        assert!(mean <= 3.0, "{preset} differs by {mean}");
    }
    assert_eq!(browser.errors(), Vec::<String>::new());
}

fn everything() -> Scratch {
    let project = Scratch::with_copy_of(&[
        "tests/web/everything/pipeline.ron",
        "tests/web/everything/all.wgsl",
        "tests/web/everything/bands.wgsl",
    ]);
    let photo = RgbImage::from_fn(32, 24, |x, y| Rgb([x as u8 * 7, y as u8 * 9, 140]));
    let clear = RgbaImage::from_fn(4, 16, |x, y| {
        Rgba([x as u8 * 80, y as u8 * 16, 90, y as u8 * 3])
    });
    let deep = ImageBuffer::from_fn(8, 8, |x, y| Rgb([x as u16 * 9001, y as u16 * 7001, 333]));
    photo.save(project.path("photo.jpg")).unwrap();
    clear.save(project.path("clear.png")).unwrap();
    deep.save(project.path("deep.png")).unwrap();
    project.expect(0, "render . -o page.html");
    project
}

#[test]
fn every_kind_of_pass_resource_and_uniform_plays_as_it_renders() {
    let project = everything();
    let mut browser = Browser::start();
    let plain = render(&project, ".", &[]);
    assert_alike(&play(&mut browser, &project, ""), &plain, "as it is");
    // A visitor sees the canvas, pixel for pixel, at the top left.
    let seen = image::imageops::crop_imm(&browser.screenshot(), 0, 0, 160, 96).to_image();
    assert_alike(&seen, &plain, "on the screen");

    for (changes, options) in [
        ("look=Unswept", "--look Unswept"),
        (
            "tone=0.9&bands.second=-1",
            "--set tone=0.9 --set bands.second=-1",
        ),
        ("third=0,0.2&bands.first=oops", "--set third=0,0.2"),
    ] {
        let native = render(&project, &format!(". {options}"), &[]);
        assert!(
            difference(&native, &plain) > 1.0,
            "{options} changes nothing"
        );
        assert_alike(&play(&mut browser, &project, changes), &native, changes);
    }

    let native = render(&project, ". --set sheet.enabled=false", &[]);
    let played = play(&mut browser, &project, "look=No+sheet");
    assert_alike(&played, &native, "with a pass off");

    project.replace(
        "pipeline.ron",
        r#"(file: "clear.png", choices"#,
        r#"(file: "photo.jpg", choices"#,
    );
    let played = play(&mut browser, &project, "file:clear=photo");
    assert_alike(&played, &render(&project, ".", &[]), "with another file");
}

#[test]
fn a_gpu_that_cannot_filter_or_blend_floats_fares_as_it_does_natively() {
    let project = everything();
    let mut browser = Browser::start();
    browser.prepare(WITHOUT_OPTIONAL_FEATURES);
    let baseline = render(&project, ".", &[("GLISTEN_BASELINE_GPU", "1")]);
    assert!(difference(&baseline, &render(&project, ".", &[])) > 0.5);
    assert_alike(&play(&mut browser, &project, ""), &baseline, "baseline");

    project.replace(
        "pipeline.ron",
        r#""trail": ()"#,
        r#""trail": (format: Rgba32Float)"#,
    );
    project.expect(0, "render . -o page.html");
    assert_eq!(browser.open(&project.path("page.html"), ""), "error");
    let notice = browser.text("notice.textContent");
    assert!(notice.contains("“trail” blends 32-bit floats"), "{notice}");
}

/// Each is valid for naga, and would be refused by a browser as naga writes it.
#[test]
fn what_browsers_are_stricter_about_plays_too() {
    let long_sum = vec!["uv.x * 0.002"; 300].join(" + ");
    let table: Vec<String> = (0..400).map(|index| format!("{}.0", index % 7)).collect();
    let wgsl = fragment(
        &format!(
            "var<private> table = array({});
            fn slope(x: f32) -> f32 {{
                if x > 0.5 {{ return 80.0 * dpdx(x); }}
                return 0.1;
            }}",
            table.join(", ")
        ),
        &format!("vec4f(slope(uv.x), {long_sum}, table[u32(pos.x)] / 7.0, 1.0)"),
    );
    let glsl = "
        void mainImage(out vec4 color, vec2 at) {
            float x = at.x / iResolution.x;
            color = vec4(smoothstep(0.8, 0.2, x), fwidth(x), 0.5, 1);
            if (x > 2.0) {
                color.r = clamp(x, 1.0, 0.0) + smoothstep(0.5, 0.5, x);
                color.b = min(x, 1.0 / 0.0);
                color.g = x / 0.0;
            }
            while (color.b < x) color.b += fwidth(x);
        }";

    let project = Scratch::new(&[("a.wgsl", &wgsl), ("b.frag", glsl)]);
    let mut browser = Browser::start();
    for source in ["a.wgsl", "b.frag"] {
        project.expect(0, &format!("render {source} -o page.html"));
        let played = play(&mut browser, &project, "");
        assert_alike(&played, &render(&project, source, &[]), source);
    }
}

#[test]
fn a_shadertoy_export_with_feedback_plays_as_it_renders() {
    let input = json!({
        "channel": 0, "ctype": "buffer", "id": 257, "src": "/media/previz/buffer00.png",
        "sampler": { "filter": "linear", "wrap": "clamp", "vflip": "true" },
    });
    let pass = |kind: &str, id: u32, value: &str| {
        let code = format!(
            "void mainImage(out vec4 c, vec2 p) {{
                vec2 uv = p / iResolution.xy;
                c = texture(iChannel0, uv) + {value};
            }}"
        );
        json!({ "type": kind, "name": "", "outputs": [{ "id": id }], "inputs": [input], "code": code })
    };
    let passes = [
        pass("image", 37, "vec4(0, 0, iTime / 4.0, 0)"),
        pass("buffer", 257, "vec4(uv / 4.0, 0, 0)"),
    ];
    let toy = json!({ "info": { "name": "Toy", "username": "someone" }, "renderpass": passes });
    let project = Scratch::new(&[("toy.json", &toy.to_string())]);
    project.expect(0, "render toy.json -o page.html");

    let mut browser = Browser::start();
    let played = play(&mut browser, &project, "");
    assert_alike(&played, &render(&project, "toy.json", &[]), "the toy");
    // Three frames of a quarter, at the top right.
    assert!(played.get_pixel(159, 0)[1].abs_diff(190) <= 1);
}

#[test]
fn what_no_browser_takes_is_named_when_the_page_is_made() {
    let chain = |length: u32| {
        let branches = (0..length).map(|n| format!("if x < {n}.0 {{ y = {n}.0; }} else "));
        let branches: String = branches.collect();
        let function =
            format!("fn f(x: f32) -> f32 {{ var y = 0.0; {branches} {{ y = 1.0; }} return y; }}");
        fragment(&function, "vec4f(f(pos.x))")
    };
    let early_return = "
        var out: texture_storage_2d<rgba16float, write>;
        @compute @workgroup_size(8, 8) fn main(@builtin(global_invocation_id) id: vec3u) {
            if id.x >= 999u { return; }
            workgroupBarrier();
            textureStore(out, id.xy, vec4f(1.0));
        }";
    let project = Scratch::new(&[
        ("deepest.wgsl", &chain(61)),
        ("deeper.wgsl", &chain(70)),
        ("barrier.wgsl", early_return),
        (
            "pipeline.ron",
            r#"(targets: { "out": () }, passes: [(name: "out", shader: "barrier.wgsl")])"#,
        ),
    ]);

    let mut browser = Browser::start();
    for (source, warning) in [
        ("deepest.wgsl", None),
        ("deeper.wgsl", Some("blocks deep")),
        ("pipeline.ron", Some("may skip a barrier")),
    ] {
        let said = project.expect(0, &format!("render {source} -o page.html"));
        let state = browser.open(&project.path("page.html"), ADDRESS);
        assert_eq!(state == "error", warning.is_some(), "{source}");
        assert_eq!(
            said.contains("browsers refuse"),
            warning.is_some(),
            "{said}"
        );
        assert!(said.contains(warning.unwrap_or("Wrote")), "{said}");
    }
}
