//! How the time to start, and to show an edit of one pass, grow with the number of passes. Needs a display.

use std::error::Error;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const PASS_COUNTS: [usize; 3] = [10, 100, 200];
const EDITS: usize = 11;
/// Long enough for the background builds that follow an edit.
const PAUSE: Duration = Duration::from_millis(1200);

/// Each `number` gives different code, so that no two passes share a pipeline.
fn shader(number: usize) -> String {
    format!(
        "@fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {{
            return sin(pos + f32(u32(pos.x) ^ {number}u));
        }}"
    )
}

/// Seconds to the first frame, and the median from a save to its `reload` event.
fn measure(count: usize, once: bool) -> Result<(f64, f64), Box<dyn Error>> {
    let (project, cache) = (tempfile::tempdir()?, tempfile::tempdir()?);
    let save = |pass: usize, number: usize| {
        std::fs::write(project.path().join(format!("{pass}.wgsl")), shader(number))
    };
    (0..count).try_for_each(|pass| save(pass, pass + 1))?;
    let passes: String = (0..count)
        .map(|pass| format!("(name: \"p{pass}\", shader: \"{pass}.wgsl\", once: {once}),\n"))
        .collect();
    std::fs::write(
        project.path().join("pipeline.ron"),
        format!("(passes: [\n{passes}])"),
    )?;

    let launched = Instant::now();
    let mut glisten = Command::new(env!("CARGO_BIN_EXE_glisten"))
        .arg(project.path())
        .args(["--no-ui", "--size", "64x64", "--events", "-"])
        .envs(["MESA_SHADER_CACHE_DIR", "GLISTEN_CONFIG_DIR"].map(|name| (name, cache.path())))
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let mut events = BufReader::new(glisten.stdout.take().ok_or("no output")?)
        .lines()
        .map_while(Result::ok);
    let mut wait_for = |event: &str| {
        events
            .find(|line| line.contains(event))
            .ok_or("glisten ended early")
    };
    wait_for("ready")?;
    let start = launched.elapsed().as_secs_f64();
    let mut edits = Vec::new();
    for edit in 1..=EDITS {
        std::thread::sleep(PAUSE);
        let saved = Instant::now();
        save(count / 2, count + edit)?;
        wait_for("reload")?;
        edits.push(saved.elapsed().as_secs_f64());
    }
    glisten.kill()?;
    glisten.wait()?;
    edits.sort_by(f64::total_cmp);
    Ok((start, edits[EDITS / 2]))
}

fn main() -> Result<(), Box<dyn Error>> {
    // An edit waits for a frame or two, so passes that draw only once show the cost of the edit alone.
    for (once, title) in [
        (true, "passes drawn once"),
        (false, "passes drawn in every frame"),
    ] {
        println!("{title}");
        let mut smallest = None;
        for count in PASS_COUNTS {
            let (start, edit) = measure(count, once)?;
            let ratio = edit / *smallest.get_or_insert(edit);
            println!(
                "{count:6}: start {:5.0} ms, edit {:4.0} ms ({ratio:.2}x)",
                1e3 * start,
                1e3 * edit
            );
        }
    }
    Ok(())
}
