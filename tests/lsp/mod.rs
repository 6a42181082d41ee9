//! `glisten lsp`, through the protocol and through Neovim. `src/language/tests` has what each answer says.

mod client;

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::{Scratch, repository};
use client::{Client, position, uri};

const PIPELINE: &str = r##"(
    name: "🌊", params: { "speed": 2 },
    passes: [(name: "sea", shader: "passes/sea.wgsl", params: { "tint": "#ff0000" })],
)
"##;
const COMMON: &str = "/// Waves a second.
var<uniform> speed: f32;
fn phase() -> f32 { return speed * frame.time * DEPTH; }
";
const SEA: &str = "#include \"common.wgsl\"\r
#include <color>\r
const DEPTH = 2.0;\r
var<uniform> tint: vec3f;\r
@fragment fn main() -> @location(0) vec4f {\r
    /* é🌊 */ return vec4f(tint * phase(), luma(tint) * speed);\r
}\r
";

fn project() -> Scratch {
    Scratch::new(&[
        ("pipeline.ron", PIPELINE),
        ("passes/common.wgsl", COMMON),
        ("passes/sea.wgsl", SEA),
    ])
}

/// With no root folder, so the server has to find the pipeline by itself.
fn start(scratch: &Scratch) -> Client {
    let mut client = Client::spawn(scratch.glisten("lsp --stdio"));
    let completion = json!({ "completionItem": { "snippetSupport": true } });
    client.initialize(json!({ "capabilities": { "textDocument": { "completion": completion } } }));
    client
}

/// The parameters of a request at the first `word` of a text.
fn at(scratch: &Scratch, name: &str, text: &str, word: &str) -> Value {
    let position = position(text, text.find(word).unwrap());
    json!({ "textDocument": { "uri": uri(&scratch.path(name)) }, "position": position })
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn unsaved_text_is_checked_in_the_context_of_its_pass_and_mended_by_a_quick_fix() {
    let scratch = project();
    let mut client = start(&scratch);
    client.open(
        &scratch.path("passes/common.wgsl"),
        &format!("\u{feff}{COMMON}"),
    );
    assert!(client.diagnostics("common.wgsl").is_empty());

    let sea = scratch.path("passes/sea.wgsl");
    client.open(&sea, &SEA.replace("phase", "phaze"));
    let faults = client.diagnostics("sea.wgsl");
    assert_eq!(faults.len(), 1, "{faults:?}");
    assert_eq!(faults[0]["range"], range(5, 34, 39));
    assert!(faults[0]["message"].as_str().unwrap().contains("`phase`"));

    let params = json!({ "textDocument": { "uri": uri(&sea) }, "range": range(5, 0, 0) });
    let actions = client.request("textDocument/codeAction", params).unwrap();
    let edit = &actions[0]["edit"]["changes"][uri(&sea)][0];
    client.change(
        &sea,
        json!({ "range": edit["range"], "text": edit["newText"] }),
    );
    assert!(client.diagnostics("sea.wgsl").is_empty());
    assert_eq!(scratch.text("passes/sea.wgsl"), SEA);
}

#[test]
fn a_fault_shows_in_a_file_that_is_not_open_and_goes_when_the_draft_does() {
    let scratch = project();
    let mut client = start(&scratch);
    let sea = scratch.path("passes/sea.wgsl");
    client.open(&sea, &SEA.replace("tint", "hue"));
    assert_eq!(
        client.diagnostics("pipeline.ron")[0]["range"],
        range(2, 64, 70)
    );

    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": uri(&sea) } }),
    );
    assert!(client.diagnostics("pipeline.ron").is_empty());
}

#[test]
fn another_programs_change_on_disk_is_noticed() {
    let scratch = project();
    let mut client = start(&scratch);
    client.open(&scratch.path("passes/sea.wgsl"), SEA);
    assert!(client.diagnostics("sea.wgsl").is_empty());

    scratch.replace("passes/common.wgsl", "fn phase", "fn other_name");
    assert_eq!(client.diagnostics("sea.wgsl").len(), 1);
}

#[test]
fn a_library_definition_is_a_real_file_that_can_be_explored() {
    let scratch = project();
    let mut client = start(&scratch);
    client.open(&scratch.path("passes/sea.wgsl"), SEA);
    let params = at(&scratch, "passes/sea.wgsl", SEA, "luma");
    let found = client.request("textDocument/definition", params).unwrap();

    let copy = format!(
        ".config/built-in/{}/passes/lib/color.wgsl",
        env!("CARGO_PKG_VERSION")
    );
    assert!(
        found[0]["uri"].as_str().unwrap().ends_with(&copy),
        "{found}"
    );
    let text = scratch.text(&copy);
    assert_eq!(
        text,
        std::fs::read_to_string(repository("passes/lib/color.wgsl")).unwrap()
    );
    assert_eq!(
        found[0]["range"]["start"],
        position(&text, text.find("luma").unwrap())
    );
    assert!(
        scratch
            .path(&copy)
            .metadata()
            .unwrap()
            .permissions()
            .readonly()
    );

    client.open(&scratch.path(&copy), &text);
    let users = client.request(
        "textDocument/references",
        at(&scratch, &copy, &text, "luma"),
    );
    assert_eq!(users.unwrap()[0]["range"], range(5, 43, 47));
}

#[test]
fn the_other_answers_have_the_protocols_forms() {
    let scratch = project();
    let mut client = start(&scratch);
    client.open(&scratch.path("pipeline.ron"), PIPELINE);
    let mut ask = |method: &str, params| client.request(&format!("textDocument/{method}"), params);
    let in_sea = |word| at(&scratch, "passes/sea.wgsl", SEA, word);
    let in_ron = |word| at(&scratch, "pipeline.ron", PIPELINE, word);

    let fields = ask("completion", in_ron("passes:")).unwrap();
    let mut fields = fields["items"].as_array().unwrap().iter();
    assert!(fields.any(|item| item["label"] == "camera"));
    let call = ask("signatureHelp", in_sea("luma")).unwrap();
    assert_eq!(call["activeParameter"], 1);
    assert_eq!(
        call["signatures"][0]["parameters"][0]["label"],
        json!([6, 12])
    );
    let outline = ask("documentSymbol", in_ron("(")).unwrap();
    assert_eq!(
        outline[1]["children"][0]["selectionRange"],
        range(1, 27, 32)
    );

    let colors = ask("documentColor", in_ron("(")).unwrap();
    assert_eq!(
        colors[0]["color"],
        json!({ "red": 1.0, "green": 0.0, "blue": 0.0, "alpha": 1.0 })
    );
    let mut params = in_ron("(");
    params["range"] = colors[0]["range"].clone();
    params["color"] = json!({ "red": 0, "green": 0.2, "blue": 1, "alpha": 1 });
    assert_eq!(
        ask("colorPresentation", params).unwrap()[0]["textEdit"]["newText"],
        "#0033ff"
    );

    let (_, refusal) = ask("prepareRename", in_sea("luma")).unwrap_err();
    assert_eq!(
        refusal,
        "Cannot rename `luma`, which belongs to the library (color.wgsl, line 4)"
    );
}

#[test]
fn a_completion_places_the_caret_and_a_division_offers_nothing() {
    let scratch = Scratch::new(&[]);
    let mut client = start(&scratch);
    let mut complete = |name: &str, text: &str, trigger: Value| {
        client.open(&scratch.path(name), text);
        let mut params = at(&scratch, name, text, "\n");
        params["context"] = json!({ "triggerCharacter": trigger });
        client.request("textDocument/completion", params).unwrap()["items"].clone()
    };
    let fields = complete("pipeline.ron", "(came\n)", Value::Null);
    assert_eq!(
        fields[0]["textEdit"],
        json!({ "range": range(0, 1, 5), "newText": "camera: ($0)" })
    );
    assert_eq!(complete("a.wgsl", "const A = 1 /\n", json!("/")), json!([]));
    assert_eq!(
        complete("b.wgsl", "var<\n", json!("<"))[0]["label"],
        "uniform"
    );
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let scratch = project();
    let mut client = Client::spawn(scratch.glisten("lsp"));
    let code = |answer: Result<Value, (i32, String)>| answer.unwrap_err().0;
    assert_eq!(
        code(client.request("textDocument/hover", json!({}))),
        -32002
    );
    client.initialize(json!({}));

    client.write(b"Content-Length: 5\r\n\r\n{oops");
    client.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    assert_eq!(
        code(client.request("textDocument/formatting", json!({}))),
        -32601
    );
    assert_eq!(
        code(client.request("textDocument/hover", json!({}))),
        -32602
    );
    let missing = at(&scratch, "missing.wgsl", "a", "a");
    assert_eq!(
        client.request("textDocument/hover", missing),
        Ok(Value::Null)
    );

    client.request("shutdown", Value::Null).unwrap();
    client.notify("exit", Value::Null);
    assert!(client.server.wait().unwrap().success());
}

#[test]
fn the_server_ends_when_the_editor_goes_away() {
    let scratch = project();
    let mut client = start(&scratch);
    drop(client.server.stdin.take());
    assert!(client.server.wait().unwrap().success());
}

/// Neovim is set up with the very lines that the manual gives.
#[test]
fn neovim_completes_jumps_renames_and_mends() {
    let manual = std::fs::read_to_string(repository("docs/language-server.md")).unwrap();
    let (_, from_setup) = manual.split_once("```lua").unwrap();
    let (setup, _) = from_setup.split_once("```").unwrap();
    let scratch = project();
    scratch.write("init.lua", setup);
    scratch.write("steps.lua", include_str!("neovim.lua"));
    scratch.write(
        "toy.frag",
        "void mainImage(out vec4 c, vec2 p) {\n    c = vec4(iTme);\n}\n",
    );

    let glisten = std::path::Path::new(env!("CARGO_BIN_EXE_glisten"));
    let mut folders = vec![glisten.parent().unwrap().to_owned()];
    folders.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
    let own_folders = [
        "GLISTEN_CONFIG_DIR",
        "XDG_CACHE_HOME",
        "XDG_DATA_HOME",
        "XDG_STATE_HOME",
    ];
    let mut neovim = Command::new("nvim")
        .args([
            "--headless",
            "-n",
            "-i",
            "NONE",
            "-u",
            "init.lua",
            "-c",
            "luafile steps.lua",
        ])
        .current_dir(scratch.root())
        .env("PATH", std::env::join_paths(folders).unwrap())
        .envs(own_folders.map(|name| (name, scratch.path(".config"))))
        .stdin(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .expect("this test needs Neovim");

    let deadline = Instant::now() + Duration::from_secs(120);
    while neovim.try_wait().unwrap().is_none() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(50));
    }
    neovim.kill().ok();
    let output = neovim.wait_with_output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );

    let renamed = |text: &str| text.replace("speed", "tempo");
    assert_eq!(scratch.text("pipeline.ron"), renamed(PIPELINE));
    assert_eq!(scratch.text("passes/common.wgsl"), renamed(COMMON));
    assert_eq!(scratch.text("passes/sea.wgsl"), renamed(SEA));
    assert!(scratch.text("toy.frag").contains("vec4(iTime)"));
    scratch.expect(0, "check");
}
