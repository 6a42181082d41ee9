//! The host's time for a frame in which a key is typed: a long file against a short one.

use std::error::Error;
use std::time::Duration;

use egui::{Event, Key, Modifiers};
use glisten::HeadlessWindow;

const LINE_COUNTS: [usize; 2] = [100, 5000];
const LINES_TYPED: usize = 5;
/// It opens completions and signatures, and leaves the shader broken for most of the time.
const TYPING: &str = "_ = smoothstep(0.0, 1.0, length(p.xz) * frame.time);";
/// Between keys, as when one is held down.
const PAUSE: Duration = Duration::from_millis(33);

fn shader(lines: usize) -> String {
    let mut text = "@fragment fn main() -> @location(0) vec4f { return vec4f(1.0); }\n".to_owned();
    for number in 0..lines / 5 {
        text += &format!(
            "/// The distance to shape {number}, in metres.
fn shape_{number}(p: vec3f) -> f32 {{
    let q = p * {number}.0 - vec3f(0.2, 0.5, 0.7);
    return length(max(abs(q) - 1.0, vec3f(0.0))) - 0.1 * sin(q.y);
}}\n"
        );
    }
    text
}

fn press(modifiers: Modifiers, key: Key) -> Vec<Event> {
    let event = |pressed| Event::Key {
        key,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers,
    };
    vec![event(true), event(false)]
}

/// The CPU time of this thread so far. Unlike the clock, it stands still while the compiler has the core.
#[cfg(unix)]
fn thread_time() -> Option<Duration> {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the call writes only to `time`.
    let outcome = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    (outcome == 0).then(|| Duration::new(time.tv_sec as u64, time.tv_nsec as u32))
}

#[cfg(not(unix))]
fn thread_time() -> Option<Duration> {
    None
}

/// One of each for every key.
#[derive(Default)]
struct Times {
    /// From the input to the panels' triangles.
    on_the_clock: Vec<Duration>,
    /// Of the whole frame, with a tiny picture.
    of_the_cpu: Vec<Duration>,
}

fn percentile(times: &mut [Duration], percent: usize) -> f64 {
    times.sort();
    1e3 * times[times.len() * percent / 100].as_secs_f64()
}

/// Types in the middle of the file.
fn measure(lines: usize, wraps: bool) -> Result<Times, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("long.wgsl");
    std::fs::write(&path, shader(lines))?;
    let mut window = HeadlessWindow::open(&path, &folder.path().join(".state"))?;

    window.frame(press(Modifiers::COMMAND, Key::Num2));
    if wraps {
        let on_a_mac = Modifiers::ALT | Modifiers::COMMAND;
        let modifiers = if cfg!(target_os = "macos") {
            on_a_mac
        } else {
            Modifiers::ALT
        };
        window.frame(press(modifiers, Key::Z));
    }
    for _ in 0..lines / 2 + 3 {
        window.frame(press(Modifiers::NONE, Key::ArrowDown));
    }

    let mut times = Times::default();
    for _ in 0..LINES_TYPED {
        let letters = TYPING
            .chars()
            .map(|letter| vec![Event::Text(letter.into())]);
        for events in [press(Modifiers::COMMAND, Key::Enter)]
            .into_iter()
            .chain(letters)
        {
            let before = thread_time();
            times.on_the_clock.push(window.frame(events));
            if let (Some(before), Some(after)) = (before, thread_time()) {
                times.of_the_cpu.push(after - before);
            }
            std::thread::sleep(PAUSE);
        }
    }
    assert_eq!(window.unsaved_text().matches(TYPING).count(), LINES_TYPED);
    Ok(times)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut shortest = None;
    for wraps in [false, true] {
        for lines in LINE_COUNTS {
            let mut times = measure(lines, wraps)?;
            let median = percentile(&mut times.on_the_clock, 50);
            let ratio = median / *shortest.get_or_insert(median);
            let kind = if wraps { "wrapped" } else { "" };
            print!("{lines:5} lines {kind:7}: median {median:.2} ms ({ratio:.2}x)");
            if !times.of_the_cpu.is_empty() {
                let [median, slow] =
                    [50, 95].map(|percent| percentile(&mut times.of_the_cpu, percent));
                print!("; CPU time: median {median:.2} ms, 95% under {slow:.2} ms");
            }
            println!();
        }
    }
    Ok(())
}
