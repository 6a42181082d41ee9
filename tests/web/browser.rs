//! Drives Chromium through its DevTools protocol, over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use image::RgbImage;
use serde_json::{Value, json};

/// The protocol uses the descriptors 3 and 4.
const WITH_PIPES: &str = r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#;
const FLAGS: &str = "--headless --remote-debugging-pipe --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --disable-quic \
    --disable-gpu-watchdog --enable-unsafe-webgpu --use-webgpu-adapter=swiftshader \
    --enable-features=Vulkan --use-vulkan=swiftshader --use-angle=swiftshader";
const PATIENCE: Duration = Duration::from_secs(180);

pub struct Browser {
    process: Child,
    replies: BufReader<std::process::ChildStdout>,
    last_id: u64,
    /// Of the one tab.
    session: Option<String>,
    events: Vec<Value>,
    _profile: tempfile::TempDir,
}

impl Browser {
    /// With one tab of 320×200.
    pub fn start() -> Browser {
        let profile = tempfile::tempdir().unwrap();
        let mut command = Command::new("sh");
        command
            .args(["-c", WITH_PIPES, "chromium"])
            .args(FLAGS.split_whitespace())
            .arg(format!("--user-data-dir={}", profile.path().display()));
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        if is_root {
            command.arg("--no-sandbox");
        }
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = piped.spawn().unwrap();

        let mut browser = Browser {
            replies: BufReader::new(process.stdout.take().unwrap()),
            process,
            last_id: 0,
            session: None,
            events: Vec::new(),
            _profile: profile,
        };
        let tab = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        let request = json!({ "targetId": tab["targetId"], "flatten": true });
        let attached = browser.call("Target.attachToTarget", request);
        browser.session = attached["sessionId"].as_str().map(String::from);
        for domain in ["Page", "Network", "Runtime", "Log"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.set_screen(320, 200, 1.0);
        browser
    }

    #[track_caller]
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        let reply = self.send(method, params);
        assert!(reply["error"].is_null(), "{method}: {reply}");
        reply["result"].clone()
    }

    fn send(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let mut request = json!({ "id": self.last_id, "method": method, "params": params });
        if let Some(session) = &self.session {
            request["sessionId"] = json!(session);
        }
        let pipe = self.process.stdin.as_mut().unwrap();
        write!(pipe, "{request}\0").ok();

        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            let ended = "Chromium has ended, or is missing; `./dev test` installs it";
            bytes.pop().expect(ended);
            let message: Value = serde_json::from_slice(&bytes).unwrap();
            if message["id"] == self.last_id {
                return message;
            }
            self.events.push(message);
        }
    }

    pub fn set_screen(&mut self, width: u32, height: u32, density: f64) {
        let screen = json!({
            "width": width, "height": height, "deviceScaleFactor": density, "mobile": false,
        });
        self.call("Emulation.setDeviceMetricsOverride", screen);
    }

    /// Runs in each later page, before its own script.
    pub fn prepare(&mut self, script: &str) {
        let request = json!({ "source": script });
        self.call("Page.addScriptToEvaluateOnNewDocument", request);
    }

    /// `hash` is what follows `#`.
    pub fn visit(&mut self, file: &Path, hash: &str) {
        let page = format!("file://{}#{hash}", file.display());
        for url in ["about:blank", &page] {
            self.call("Page.navigate", json!({ "url": url }));
        }
        self.until("location.protocol == 'file:' && document.readyState == 'complete'");
    }

    /// Waits until the page has a picture or has failed, and gives its state.
    pub fn open(&mut self, file: &Path, hash: &str) -> String {
        self.visit(file, hash);
        self.until("['playing', 'done', 'error'].includes(document.body.dataset.state)");
        self.text("document.body.dataset.state")
    }

    #[track_caller]
    pub fn eval(&mut self, script: &str) -> Value {
        let outcome = self.call("Runtime.evaluate", evaluation(script));
        assert!(outcome["exceptionDetails"].is_null(), "{script}: {outcome}");
        outcome["result"]["value"].clone()
    }

    #[track_caller]
    pub fn text(&mut self, script: &str) -> String {
        self.eval(script).as_str().unwrap().to_owned()
    }

    /// Errors count as false, since the page may be loading.
    #[track_caller]
    pub fn until(&mut self, condition: &str) {
        let script = evaluation(&format!("Boolean({condition})"));
        self.wait_for(condition, |browser| {
            let reply = browser.send("Runtime.evaluate", script.clone());
            reply["result"]["result"]["value"] == true
        });
    }

    #[track_caller]
    pub fn wait_for(&mut self, what: &str, mut has_happened: impl FnMut(&mut Browser) -> bool) {
        let start = Instant::now();
        while !has_happened(self) {
            if start.elapsed() > PATIENCE {
                let address = self.text("location.href");
                panic!(
                    "waited in vain for {what}, at {address}: {:?}",
                    self.errors()
                );
            }
            sleep(Duration::from_millis(50));
        }
    }

    /// Waits until the canvas has this colour, within rounding, at its middle.
    #[track_caller]
    pub fn until_color(&mut self, expected: [u8; 3]) {
        self.wait_for(&format!("the colour {expected:?}"), |browser| {
            let found = browser.color();
            (0..3).all(|channel| found[channel].abs_diff(expected[channel]) <= 2)
        });
    }

    pub fn color(&mut self) -> [u8; 3] {
        let canvas = self.canvas();
        canvas.get_pixel(canvas.width() / 2, canvas.height() / 2).0
    }

    pub fn canvas(&mut self) -> RgbImage {
        let address = self.text("document.querySelector('canvas').toDataURL()");
        decode_png(address.split_once(',').unwrap().1)
    }

    pub fn screenshot(&mut self) -> RgbImage {
        let shot = self.call("Page.captureScreenshot", json!({}));
        decode_png(shot["data"].as_str().unwrap())
    }

    /// The place of a point in an element, given from 0 to 1 across it, at half its height.
    #[track_caller]
    pub fn place_in(&mut self, selector: &str, share: f64) -> [f64; 2] {
        let place = self.eval(&format!(
            "{{ const found = document.querySelector({selector:?});
                found.scrollIntoView({{ block: 'nearest' }});
                const box = found.getBoundingClientRect();
                if (!box.width) throw 'it does not show';
                [box.x + {share} * box.width, box.y + box.height / 2] }}"
        ));
        serde_json::from_value(place).unwrap()
    }

    #[track_caller]
    pub fn click(&mut self, selector: &str) {
        let place = self.place_in(selector, 0.5);
        self.drag("left", place, place);
    }

    pub fn drag(&mut self, button: &str, from: [f64; 2], to: [f64; 2]) {
        let held = if button == "left" { 1 } else { 2 };
        for (kind, [x, y], buttons) in [
            ("mouseMoved", from, 0),
            ("mousePressed", from, held),
            ("mouseMoved", to, held),
            ("mouseReleased", to, 0),
        ] {
            let button = if buttons == 0 && kind == "mouseMoved" {
                "none"
            } else {
                button
            };
            let event = json!({
                "type": kind, "x": x, "y": y, "button": button, "buttons": buttons, "clickCount": 1,
            });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    pub fn touch(&mut self, from: &[[f64; 2]], to: &[[f64; 2]]) {
        for (kind, fingers) in [("touchStart", from), ("touchMove", to), ("touchEnd", &[])] {
            let points: Vec<Value> = (0..)
                .zip(fingers)
                .map(|(id, [x, y])| json!({ "id": id, "x": x, "y": y }))
                .collect();
            let event = json!({ "type": kind, "touchPoints": points });
            self.call("Input.dispatchTouchEvent", event);
        }
    }

    /// `kind` is `keyDown` or `keyUp`.
    pub fn key(&mut self, kind: &str, key: &str, code: u32) {
        let event = json!({ "type": kind, "key": key, "windowsVirtualKeyCode": code });
        self.call("Input.dispatchKeyEvent", event);
    }

    pub fn is_shown(&mut self, selector: &str) -> bool {
        let options = "{ visibilityProperty: true }";
        self.eval(&format!(
            "document.querySelector({selector:?}).checkVisibility({options})"
        )) == true
    }

    /// Every address that a page has asked for.
    pub fn requests(&self) -> Vec<&str> {
        let sent = self.events_called("Network.requestWillBeSent");
        sent.filter_map(|params| params["request"]["url"].as_str())
            .collect()
    }

    /// What scripts have thrown, and what the browser has objected to.
    pub fn errors(&self) -> Vec<String> {
        let logged = self.events_called("Log.entryAdded");
        let errors = logged.filter(|params| params["entry"]["level"] == "error");
        let thrown = self.events_called("Runtime.exceptionThrown");
        errors.chain(thrown).map(Value::to_string).collect()
    }

    fn events_called(&self, method: &'static str) -> impl Iterator<Item = &Value> {
        let events = self.events.iter();
        events
            .filter(move |event| event["method"] == method)
            .map(|event| &event["params"])
    }
}

impl Drop for Browser {
    /// Chromium ends, with all its processes, when its pipe closes.
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        self.process.wait().ok();
    }
}

fn evaluation(script: &str) -> Value {
    json!({ "expression": script, "returnByValue": true, "awaitPromise": true })
}

fn decode_png(base64: &str) -> RgbImage {
    let png = BASE64_STANDARD.decode(base64).unwrap();
    image::load_from_memory(&png).unwrap().into_rgb8()
}
