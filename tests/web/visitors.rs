//! What a visitor does with a page: controls, the camera, keys, links and the download.

use std::f64::consts::TAU;

use serde_json::json;

use super::browser::Browser;
use crate::support::*;

/// A project that is one shader, and its page.
pub fn page_of(declarations: &str, value: &str) -> Scratch {
    let project = Scratch::new(&[("a.wgsl", &fragment(declarations, value))]);
    project.expect(0, "render a.wgsl -o page.html");
    project
}

pub fn play(browser: &mut Browser, project: &Scratch, hash: &str) {
    assert_eq!(browser.open(&project.path("page.html"), hash), "playing");
}

fn to_byte(value: f64) -> u8 {
    (value * 255.0).round() as u8
}

#[test]
fn controls_and_looks_change_the_picture_and_the_address() {
    let base = "
        /// @range(0, 1) @default(0.2)
        var<uniform> red: f32;
        /// @toggle
        var<uniform> lit: u32;";
    let project = Scratch::new(&[
        (
            "base.wgsl",
            &fragment(base, "vec4f(red, f32(lit), 0.0, 1.0)"),
        ),
        (
            "tint.wgsl",
            &fragment(
                "var previous: texture_2d<f32>;",
                "textureLoad(previous, vec2i(pos.xy), 0) + vec4f(0.0, 0.0, 0.4, 0.0)",
            ),
        ),
        (
            "pipeline.ron",
            r#"(
                looks: { "Bare & red": { "tint.enabled": false, "base.red": 1 } },
                passes: [(name: "base", shader: "base.wgsl", once: true), (name: "tint", shader: "tint.wgsl")],
            )"#,
        ),
    ]);
    project.expect(0, "render . -o page.html");
    let mut browser = Browser::start();
    browser.set_screen(700, 400, 1.0);
    play(&mut browser, &project, "");
    browser.until_color([51, 0, 102]);

    browser.click("#tune");
    let slider = "input[type=range]";
    let (from, to) = (browser.place_in(slider, 0.2), browser.place_in(slider, 0.5));
    browser.drag("left", from, to);
    browser.click("input[type=checkbox]");
    browser.until_color([128, 255, 102]);
    browser.until("location.hash == '#base.red=0.5&base.lit=true'");

    play(
        &mut browser,
        &project,
        "base.red=0.5&base.lit=true&panel=open",
    );
    browser.until_color([128, 255, 102]);
    browser.click(".undo");
    browser.until_color([51, 255, 102]);

    browser.click("#looks button:last-child");
    browser.until_color([255, 0, 0]);
    browser.until("location.hash == '#panel=open&look=Bare+%26+red'");
    browser.click("#reset");
    browser.until_color([51, 0, 102]);
    assert_eq!(browser.errors(), Vec::<String>::new());
}

#[test]
fn keys_nudge_a_number_and_scrolling_over_a_slider_does_not() {
    let fields: String = (0..30)
        .map(|number| format!("/// @range(0, 1)\nb{number}: f32,\n"))
        .collect();
    let declarations = format!(
        "/// @range(1, 4096) @log @default(1)
        var<uniform> a: u32;
        struct Many {{\n{fields}}}
        var<uniform> many: Many;"
    );
    let project = page_of(&declarations, "vec4f(f32(a) / 10.0, many.b2, 0.0, 1.0)");
    let mut browser = Browser::start();
    browser.set_screen(360, 640, 1.0);
    play(&mut browser, &project, "panel=open");

    browser.eval("document.querySelector('[type=range]').focus()");
    for key in ["ArrowRight", "ArrowRight", "ArrowRight", " "] {
        browser.key("keyDown", key, 0);
    }
    browser.until_color([102, 0, 0]);
    assert_eq!(browser.text("pause.title"), "Play");

    browser.call(
        "Emulation.setTouchEmulationEnabled",
        json!({ "enabled": true }),
    );
    let [x, y] = browser.place_in("[aria-label=b2]", 0.8);
    browser.touch(&[[x, y]], &[[x, y - 90.0]]);
    browser.until("document.querySelector('.scrolled').scrollTop > 0");
    browser.until("location.hash == '#panel=open&a.a=4'");
    browser.until_color([102, 0, 0]);
}

#[test]
fn what_a_visitor_paints_outlasts_the_panel_and_not_a_reset() {
    let paint = "max(textureLoad(paint, vec2i(pos.xy), 0), vec4f(f32(frame.clicks)))";
    let project = Scratch::new(&[
        ("a.wgsl", &fragment("var paint: texture_2d<f32>;", paint)),
        (
            "pipeline.ron",
            r#"(ping_pong: { "paint": () }, passes: [(name: "paint", shader: "a.wgsl")])"#,
        ),
    ]);
    project.expect(0, "render . -o page.html");
    let mut browser = Browser::start();
    browser.set_screen(480, 260, 1.0);
    play(&mut browser, &project, "");
    browser.drag("left", [50.0, 50.0], [60.0, 50.0]);
    browser.until_color([255; 3]);

    browser.click("#tune");
    assert_eq!(browser.eval("picture.clientWidth"), 480);
    browser.click("#reset");
    browser.until_color([0; 3]);
}

#[test]
fn dragging_and_pinching_move_the_camera() {
    // The default camera is at (0, 1, 4).
    let color_at = |turns: f64, zoom: f64| {
        let (sin, cos) = (turns * TAU).sin_cos();
        [4.0 * sin, 1.0, 4.0 * cos].map(|axis| to_byte(0.5 + axis * zoom / 10.0))
    };
    let project = page_of("", "vec4f(0.5 + camera.position / 10.0, 1.0)");
    let mut browser = Browser::start();
    play(&mut browser, &project, "panel=off");
    browser.until_color(color_at(0.0, 1.0));

    // A drag across the whole picture is three quarters of a turn.
    browser.drag("right", [160.0, 50.0], [80.0, 50.0]);
    browser.until_color(color_at(0.75 / 4.0, 1.0));
    browser.drag("left", [160.0, 50.0], [120.0, 50.0]);
    browser.until_color(color_at(0.75 * 3.0 / 8.0, 1.0));

    browser.call(
        "Emulation.setTouchEmulationEnabled",
        json!({ "enabled": true, "maxTouchPoints": 2 }),
    );
    browser.touch(&[[100.0, 50.0]], &[[140.0, 50.0]]);
    browser.until_color(color_at(0.75 / 4.0, 1.0));
    browser.touch(
        &[[120.0, 50.0], [200.0, 50.0]],
        &[[80.0, 50.0], [240.0, 50.0]],
    );
    browser.until_color(color_at(0.75 / 4.0, 0.5));

    browser.until("location.hash == '#panel=off&orbit=1.178,0,-0.693'");
    play(&mut browser, &project, "orbit=1.178,0,-0.693");
    browser.until_color(color_at(0.75 / 4.0, 0.5));
}

#[test]
fn shaders_see_the_pointer_and_the_keys() {
    let a_is_down = "f32((frame.keys[0].z >> 1u) & 1u)";
    let project = page_of(
        "",
        &format!("vec4f(frame.press.x, frame.drag.y, {a_is_down}, 1.0)"),
    );
    let mut browser = Browser::start();
    play(&mut browser, &project, "");

    browser.drag("left", [64.0, 20.0], [200.0, 100.0]);
    browser.key("keyDown", "a", 65);
    browser.until_color([51, 102, 255]);
    browser.key("keyUp", "a", 65);
    browser.until_color([51, 102, 0]);
}

#[test]
fn the_picture_fills_the_page_in_the_screens_own_pixels() {
    let project = page_of("", "vec4f(frame.scale / 5.0, fract(pos.x / 2.0), 0.0, 1.0)");
    let mut browser = Browser::start();
    // Paused, so that a slow machine does not lower the resolution.
    let features = json!([{ "name": "prefers-reduced-motion", "value": "reduce" }]);
    browser.call(
        "Emulation.setEmulatedMedia",
        json!({ "features": features }),
    );
    browser.set_screen(90, 160, 3.0);
    play(&mut browser, &project, "");
    assert_eq!(browser.canvas().dimensions(), (270, 480));

    browser.until("getComputedStyle(still).visibility == 'hidden'");
    let seen = browser.screenshot();
    assert_eq!(seen.get_pixel(100, 9).0, [153, 64, 0]);
    assert_eq!(seen.get_pixel(101, 9).0, [153, 191, 0]);

    browser.set_screen(160, 90, 3.0);
    browser.until("picture.width == 480 && picture.height == 270");
}

#[test]
fn the_sources_can_be_read_and_downloaded_and_stay_text() {
    let markup = r#"</script><img src=x onerror="window.hacked=1"> <!-- '{title}' & é"#;
    let shader = fragment(
        &format!("// {markup}\n/// {markup}\nvar<uniform> a: f32;"),
        "vec4f(a)",
    );
    let pipeline = format!(
        "(name: {markup:?}, author: {markup:?}, description: {markup:?}, credit: {markup:?},
            looks: {{ {markup:?}: {{}} }}, passes: [(name: \"a\", shader: \"a é.wgsl\")])"
    );
    let project = Scratch::new(&[("pipeline.ron", &pipeline)]);
    let utf_16 = format!("\u{feff}{}", shader.replace('\n', "\r\n"));
    let saved: Vec<u8> = utf_16.encode_utf16().flat_map(u16::to_le_bytes).collect();
    project.write("a é.wgsl", &saved);
    project.expect(0, "render . -o page.html");

    let mut browser = Browser::start();
    browser.set_screen(700, 400, 1.0);
    play(&mut browser, &project, "");
    for selector in ["title", "h1", "hgroup p", "#looks button:last-child"] {
        let text = browser.text(&format!("document.querySelector({selector:?}).textContent"));
        assert_eq!(text, markup);
    }
    browser.click("#read");
    browser.click("#files button:last-child");
    browser.until(&format!("code.textContent == {}", json!(shader)));
    assert_eq!(
        browser.eval("[window.hacked, document.images.length]"),
        json!([null, 1])
    );

    let folder = project.path("downloads");
    let allowed = json!({ "behavior": "allow", "downloadPath": folder });
    browser.call("Page.setDownloadBehavior", allowed);
    browser.click("#download-too");
    let name = "downloads/script-img-src-x-onerror-window-hacked-1-title-é.glisten";
    browser.wait_for("the download", |_| project.path(name).exists());
    project.expect(0, &format!("unpack {name} -o back"));
    assert_eq!(std::fs::read(project.path("back/a é.wgsl")).unwrap(), saved);

    assert_eq!(browser.errors(), Vec::<String>::new());
    for address in browser.requests() {
        let is_own = address.starts_with("data:") || address.ends_with("/page.html");
        assert!(is_own, "the page asked for {address}");
    }
}

#[test]
fn the_pages_policy_refuses_every_request_and_any_other_script() {
    let project = page_of("", "vec4f(1.0)");
    project.write("beside.txt", "text");
    let mut browser = Browser::start();
    play(&mut browser, &project, "");
    browser.eval(
        "window.refused = new Set();
        addEventListener('securitypolicyviolation', (event) => refused.add(event.effectiveDirective));
        fetch('beside.txt').catch(() => {});
        new Image().src = 'beside.txt';
        document.body.append(Object.assign(document.createElement('script'), { text: 'ran = 1' }));",
    );
    browser.until("[...refused].sort().join() == 'connect-src,img-src,script-src-elem'");
    assert!(browser.eval("window.ran").is_null());
}

#[test]
fn a_page_plays_in_a_sandboxed_frame_with_its_panel_off() {
    let project = page_of(
        "",
        "vec4f(0.2, 0.4, min(f32(frame.index) / 12.0, 1.0), 1.0)",
    );
    project.write(
        "outer.html",
        r#"<body style="margin: 0"><iframe src="page.html#panel=off" sandbox="allow-scripts"
            width="320" height="200" style="border: 0; display: block"></iframe>"#,
    );
    let mut browser = Browser::start();
    browser.visit(&project.path("outer.html"), "");
    browser.wait_for("the picture alone", |browser| {
        let seen = browser.screenshot();
        seen.pixels().all(|pixel| pixel.0 == [51, 102, 255])
    });
}
