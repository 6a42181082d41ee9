//! How long `glisten lsp` takes from a keystroke to its completions, against checking the same project.

#[path = "../lsp/client.rs"]
mod client;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde_json::json;

use client::{Client, position, uri};

const ROUNDS: usize = 5;
/// Each character is a keystroke, and asks for completions.
const WGSL_TYPING: &str = "let p = normalize(camera.position).xz * smoothstep(frame.time, ";
const RON_TYPING: &str = r#"(name: "surface", inputs: { "water": "caustic_map" }, params: { "mu"#;

fn glisten(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_glisten"));
    command
        .current_dir(folder)
        .env("GLISTEN_CONFIG_DIR", folder.join(".config"));
    command
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    1e3 * start.elapsed().as_secs_f64()
}

/// Types before the last `anchor` in a file, and gives each keystroke's time, sorted.
fn type_into(
    folder: &Path,
    name: &str,
    anchor: &str,
    typing: &str,
) -> Result<Vec<f64>, Box<dyn Error>> {
    let path = folder.join(name);
    let text = fs::read_to_string(&path)?;
    let (before, after) = text.split_at(text.rfind(anchor).ok_or("no place to type")?);

    let mut server = glisten(folder);
    server.arg("lsp");
    let mut client = Client::spawn(server);
    client.initialize(json!({ "rootUri": uri(folder) }));
    client.open(&path, &text);
    client.diagnostics(name.rsplit(['/', '_']).next().unwrap_or(name));

    let mut times = Vec::new();
    let mut offered = 0;
    for length in (0..ROUNDS).flat_map(|_| 1..=typing.len()) {
        let typed = format!("{before}{}\n{after}", &typing[..length]);
        let position = position(&typed, before.len() + length);
        let params = json!({ "textDocument": { "uri": uri(&path) }, "position": position });
        times.push(milliseconds(|| {
            client.change(&path, json!({ "text": typed }));
            let answer = client.request("textDocument/completion", params).unwrap();
            offered += answer["items"].as_array().map_or(0, Vec::len);
        }));
    }
    assert!(offered > times.len(), "{name} was offered next to nothing");
    times.sort_by(f64::total_cmp);
    Ok(times)
}

fn main() -> Result<(), Box<dyn Error>> {
    let parent = tempfile::tempdir()?;
    glisten(parent.path())
        .args(["new", "pool", "--from", "pool"])
        .output()?;
    let pool = parent.path().join("pool");

    let check = milliseconds(|| {
        assert!(
            glisten(&pool)
                .arg("check")
                .output()
                .unwrap()
                .status
                .success()
        )
    });
    println!("glisten check on the pool: {check:.0} ms");

    let long_folder = parent.path().join("long");
    let function = |n| {
        format!(
            "fn f{n}(p: vec3f) -> f32 {{\n    let q = p * {n}.0;\n    return length(q);\n}}\n\n"
        )
    };
    fs::create_dir(&long_folder)?;
    fs::write(
        long_folder.join("long.wgsl"),
        (0..1000).map(function).collect::<String>(),
    )?;

    for (title, folder, name, anchor, typing) in [
        (
            "a shader of the pool",
            &pool,
            "draw/surface_light.wgsl",
            "return",
            WGSL_TYPING,
        ),
        (
            "its most used include",
            &pool,
            "common/pool.wgsl",
            "return",
            WGSL_TYPING,
        ),
        ("its pipeline", &pool, "pipeline.ron", "],", RON_TYPING),
        (
            "a shader of 5,000 lines",
            &long_folder,
            "long.wgsl",
            "return",
            WGSL_TYPING,
        ),
    ] {
        let times = type_into(folder, name, anchor, typing)?;
        let (median, worst) = (times[times.len() / 2], times[times.len() - 1]);
        let ratio = median / check;
        println!("{title:24} median {median:5.1} ms ({ratio:.3}x the check), worst {worst:5.1} ms");
    }
    Ok(())
}
