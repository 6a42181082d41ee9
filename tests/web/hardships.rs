//! A page on a slow or failing GPU, on none, and where it should rest.

use std::thread::sleep;
use std::time::Duration;

use serde_json::json;

use super::browser::Browser;
use super::visitors::{page_of, play};

const COUNT_FRAMES: &str = "
    window.drawn = 0;
    const current = GPUCanvasContext.prototype.getCurrentTexture;
    GPUCanvasContext.prototype.getCurrentTexture = function () { drawn++; return current.call(this); };";
const KEEP_DEVICES: &str = "
    window.devices = [];
    const request = GPUAdapter.prototype.requestDevice;
    GPUAdapter.prototype.requestDevice = async function (options) {
        devices.push(await request.call(this, options));
        return devices.at(-1);
    };";

#[track_caller]
fn until_it_rests(browser: &mut Browser) {
    browser.wait_for("a rest", |browser| {
        let before = browser.eval("drawn");
        sleep(Duration::from_millis(600));
        browser.eval("drawn") == before
    });
}

#[track_caller]
fn until_it_moves(browser: &mut Browser) {
    let before = browser.eval("drawn");
    browser.until(&format!("drawn > {before} + 12"));
}

#[test]
fn it_rests_while_paused_hidden_or_out_of_sight() {
    let project = page_of("", "vec4f(fract(frame.time))");
    let mut browser = Browser::start();
    browser.prepare(COUNT_FRAMES);
    play(&mut browser, &project, "");
    until_it_moves(&mut browser);

    browser.key("keyDown", " ", 32);
    browser.key("keyUp", " ", 32);
    assert_eq!(browser.text("pause.title"), "Play");
    until_it_rests(&mut browser);
    browser.click("#pause");
    assert_eq!(browser.text("pause.title"), "Pause");
    until_it_moves(&mut browser);

    let set_hidden = |hidden: bool| {
        format!(
            "Object.defineProperty(document, 'hidden', {{ value: {hidden}, configurable: true }});
            document.dispatchEvent(new Event('visibilitychange'))"
        )
    };
    browser.eval(&set_hidden(true));
    until_it_rests(&mut browser);
    browser.eval(&set_hidden(false));
    until_it_moves(&mut browser);

    browser.eval("picture.style.top = '9999px'");
    until_it_rests(&mut browser);
}

#[test]
fn with_reduced_motion_it_opens_paused_on_a_picture() {
    let project = page_of("", "vec4f(0.2, 0.4, 0.6, 1.0)");
    let mut browser = Browser::start();
    browser.prepare(COUNT_FRAMES);
    let features = json!([{ "name": "prefers-reduced-motion", "value": "reduce" }]);
    browser.call(
        "Emulation.setEmulatedMedia",
        json!({ "features": features }),
    );
    play(&mut browser, &project, "");
    until_it_rests(&mut browser);
    browser.until_color([51, 102, 153]);

    browser.click("#pause");
    until_it_moves(&mut browser);
}

#[test]
fn it_lowers_its_resolution_for_a_heavy_shader() {
    let heavy = "fn churn(start: f32) -> f32 {
        var x = start;
        for (var i = 0; i < 600; i++) { x = sin(x * 3.0 + frame.time); }
        return x;
    }";
    let project = page_of(heavy, "vec4f(churn(uv.x))");
    let mut browser = Browser::start();
    play(&mut browser, &project, "");
    browser.until("picture.width < 240");
    assert_eq!(browser.eval("picture.clientWidth"), 320);
}

#[test]
fn it_comes_back_from_a_lost_device_with_the_visitors_values() {
    let project = page_of("var<uniform> red: f32;", "vec4f(red, 0.4, 0.0, 1.0)");
    let mut browser = Browser::start();
    browser.prepare(KEEP_DEVICES);
    browser.prepare(COUNT_FRAMES);
    play(&mut browser, &project, "red=0.8");

    browser.eval("devices[0].destroy()");
    browser.until("devices.length == 2 && document.body.dataset.state == 'playing'");
    until_it_moves(&mut browser);
    browser.until_color([204, 102, 0]);

    // A GPU that keeps failing is left in peace.
    browser.eval("setInterval(() => devices.at(-1).destroy(), 100)");
    browser.until("document.body.dataset.state == 'error'");
    assert!(browser.text("notice.textContent").contains("gave up"));
}

#[test]
fn without_webgpu_it_shows_a_still_and_says_why() {
    let project = page_of("", "vec4f(0.2, 0.4, 0.6, 1.0)");
    let mut browser = Browser::start();
    for (script, why) in [
        (
            "GPU.prototype.requestAdapter = async () => null",
            "is switched off",
        ),
        ("delete Navigator.prototype.gpu", "does not have"),
    ] {
        browser.prepare(script);
        assert_eq!(browser.open(&project.path("page.html"), ""), "error");
        let notice = browser.text("notice.textContent");
        assert!(
            notice.contains("WebGPU") && notice.contains(why),
            "{notice}"
        );
        assert!(browser.is_shown("#read") && !browser.is_shown("#pause"));

        let seen = browser.screenshot().get_pixel(160, 120).0;
        for (found, expected) in seen.into_iter().zip([51, 102, 153]) {
            assert!(found.abs_diff(expected) <= 3, "{seen:?}");
        }
    }
}

#[test]
fn an_endless_loop_and_a_wrong_address_are_errors() {
    let counting = "var<uniform> end: f32;
        fn count() -> f32 { var x = 0.0; while x != end { x += 1.0; } return x; }";
    let project = page_of(counting, "vec4f(count())");
    let page = project.path("page.html");
    let mut browser = Browser::start();
    assert_eq!(browser.open(&page, "size=4x4&end=1"), "done");

    for (hash, why) in [
        ("size=4x4&end=0.5", "did not end"),
        ("size=4", "#size=160x90"),
        ("size=4x4&frames=0", "#size=160x90"),
        ("size=99999x4", "too large"),
    ] {
        assert_eq!(browser.open(&page, hash), "error");
        assert!(browser.text("notice.textContent").contains(why), "{hash}");
    }

    play(&mut browser, &project, "end=0.5");
    browser.until("notice.textContent.includes('did not end')");
}
