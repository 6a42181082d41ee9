//! The real window, ended in every way that gives it no chance to ask.

use std::os::unix::process::ExitStatusExt;
use std::time::{Duration, Instant};

use crate::support::running::{Running, eventually};
use crate::support::screen::Screen;
use crate::support::*;

/// Text that the window took in this long before its death must come back.
const PROMISE: Duration = Duration::from_secs(1);
const USUAL_ROUNDS: u64 = 3;
const KEYS_PER_ROUND: usize = 50;
const EDITOR_BACKGROUND: [u8; 3] = [19, 21, 24];

/// Typing goes between these two. The column of the error then tells how much the window has taken in.
const BEFORE_TYPING: &str =
    "@fragment fn main() -> @location(0) vec4f { return vec4f(1.0); }\nconst c = /*";
const AFTER_TYPING: &str = "*/oops;";
const COLUMN_WITH_NO_TYPING: usize = "const c = /**/".len() + 1;

fn typing_project() -> Scratch {
    let pipeline = r#"(size: (64, 64), passes: [(name: "typed", shader: "typed.wgsl"), (name: "picture", shader: "picture.wgsl")])"#;
    Scratch::new(&[
        ("pipeline.ron", pipeline),
        ("typed.wgsl", &format!("{BEFORE_TYPING}{AFTER_TYPING}")),
        ("picture.wgsl", &fragment("", "vec4f(fract(frame.time))")),
    ])
}

/// Fails if the file is not whole.
#[track_caller]
fn saved_typing(project: &Scratch) -> String {
    let text = project.text("typed.wgsl");
    let typing = text
        .strip_prefix(BEFORE_TYPING)
        .and_then(|rest| rest.strip_suffix(AFTER_TYPING));
    typing
        .unwrap_or_else(|| panic!("half written: {text:?}"))
        .to_owned()
}

/// Restores what there is to restore, and puts the cursor after the typing.
fn open_for_typing(screen: &Screen, project: &Scratch) -> Running {
    let glisten = screen.open(project, "--size 64x64");
    glisten.next("ready");
    screen.act("key ctrl+shift+t ctrl+2");
    eventually(EDITOR_BACKGROUND, || screen.pixel(1200, 500));
    // A new window learns where the pointer is only when that moves.
    screen.act("mousemove 800 400 mousemove 900 500 click 1 key ctrl+End");
    screen.act(&format!("key {}", "Left ".repeat(AFTER_TYPING.len())));
    glisten
}

/// Gives the typing that the editor has. A full stop at its end shows that the save is done.
fn save_and_read(screen: &Screen, project: &Scratch) -> String {
    let stops = || saved_typing(project).matches('.').count();
    let stops_before = stops();
    screen.act("key period ctrl+s");
    eventually(stops_before + 1, stops);
    saved_typing(project).strip_suffix('.').unwrap().to_owned()
}

/// The letters, and the keys that type them with a save now and then.
fn random_typing(random: &mut fastrand::Rng) -> (String, String) {
    let mut letters = String::new();
    let mut keys = String::new();
    let keys_per_save = random.choice([3, 15, 1000]).unwrap();
    for _ in 0..KEYS_PER_ROUND {
        let letter = random.lowercase();
        letters.push(letter);
        keys += &format!(" {letter}");
        if random.u32(..keys_per_save) == 0 {
            keys += " ctrl+s";
        }
    }
    (letters, keys)
}

fn length_taken_in(error: &serde_json::Value) -> usize {
    let column = error["column"].as_u64().unwrap_or(0) as usize;
    column.saturating_sub(COLUMN_WITH_NO_TYPING)
}

/// Kills the window `delay` after it has taken in a new key. Gives how much typing it has promised.
fn kill_while_typing(mut glisten: Running, known_length: usize, delay: Duration) -> usize {
    let mut length = 0;
    while length <= known_length {
        length = length_taken_in(&glisten.next("error"));
    }

    let mut taken_in = vec![(Instant::now(), length)];
    let moment = Instant::now() + delay;
    while let Some(event) = glisten.event_before(moment) {
        taken_in.push((Instant::now(), length_taken_in(&event)));
    }
    let killed = Instant::now();
    glisten.process.kill().unwrap();

    let promised = taken_in.iter().filter(|(at, _)| *at + PROMISE <= killed);
    let longest = promised.map(|(_, length)| *length).max();
    longest.unwrap_or(known_length)
}

#[test]
fn killing_the_window_while_it_types_and_saves_loses_no_text_older_than_a_second() {
    let rounds =
        std::env::var("GLISTEN_KILL_ROUNDS").map_or(USUAL_ROUNDS, |count| count.parse().unwrap());
    let screen = Screen::start();
    let project = typing_project();
    let mut glisten = open_for_typing(&screen, &project);
    let mut known = save_and_read(&screen, &project) + ".";

    for seed in 0..rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let (letters, keys) = random_typing(&mut random);
        // Two rounds in three last long enough for some of their own typing to be promised.
        let least_delay = if seed % 3 == 2 { 0 } else { 1100 };
        let delay = Duration::from_millis(random.u64(least_delay..2200));

        let promised = std::thread::scope(|scope| {
            scope.spawn(|| screen.act(&format!("key --delay 45{keys}")));
            kill_while_typing(glisten, known.len(), delay)
        });
        let typed = format!("{known}{letters}");
        let saved = saved_typing(&project);
        assert!(
            typed.starts_with(&saved) && saved.len() >= known.len(),
            "seed {seed}: {saved}"
        );

        glisten = open_for_typing(&screen, &project);
        let restored = save_and_read(&screen, &project);
        println!(
            "seed {seed}: {} letters saved, {} promised, {} restored",
            saved.len() - known.len(),
            promised - known.len(),
            restored.len().saturating_sub(known.len()),
        );
        assert!(typed.starts_with(&restored), "seed {seed}: {restored}");
        assert!(restored.len() >= promised.max(saved.len()), "seed {seed}");
        known = restored + ".";
    }
}

fn type_and_wait(screen: &Screen, glisten: &Running, letter: char, length_after: usize) {
    screen.act(&format!("key {letter}"));
    while length_taken_in(&glisten.next("error")) < length_after {}
}

#[test]
fn a_signal_ends_the_window_with_every_key_kept() {
    let screen = Screen::start();
    let project = typing_project();
    let signals = [
        (libc::SIGTERM, 'a'),
        (libc::SIGHUP, 'b'),
        (libc::SIGINT, 'c'),
    ];
    for (index, (signal, letter)) in signals.into_iter().enumerate() {
        let mut glisten = open_for_typing(&screen, &project);
        type_and_wait(&screen, &glisten, letter, index + 1);
        glisten.signal(signal);
        assert_eq!(glisten.wait_for_end().signal(), Some(signal));
    }

    let _glisten = open_for_typing(&screen, &project);
    assert_eq!(save_and_read(&screen, &project), "abc");
}

#[test]
fn the_display_closing_is_an_error_and_no_panic_and_loses_nothing() {
    let project = typing_project();
    for (index, letter) in ['a', 'b'].into_iter().enumerate() {
        let screen = Screen::start();
        let mut glisten = open_for_typing(&screen, &project);
        type_and_wait(&screen, &glisten, letter, index + 1);
        drop(screen);
        assert_eq!(glisten.wait_for_end().code(), Some(1));
    }

    let screen = Screen::start();
    let _glisten = open_for_typing(&screen, &project);
    assert_eq!(save_and_read(&screen, &project), "ab");
}

/// Inlined, it is so large that the driver is still compiling it long after the test has ended.
fn slow_shader() -> String {
    let mut functions = String::from("fn f0(x: f32) -> f32 { return sin(x) * 1.01; }\n");
    for level in 1..=14 {
        let below = level - 1;
        functions +=
            &format!("fn f{level}(x: f32) -> f32 {{ return f{below}(x) + f{below}(x * 0.5); }}\n");
    }
    fragment(&functions, "vec4f(f14(uv.x))")
}

#[test]
fn a_version_that_the_window_died_building_is_not_built_again_unasked() {
    let screen = Screen::start();
    let project = Scratch::new(&[("p.wgsl", &fragment("", "vec4f(0.2)"))]);
    let glisten = screen.open(&project, "p.wgsl");
    glisten.next("ready");
    project.write("p.wgsl", slow_shader());
    eventually(true, || glisten.has_said("still compiling"));
    drop(glisten);

    let glisten = screen.open(&project, "p.wgsl");
    let error = glisten.next("error");
    assert_eq!(error["file"], "p.wgsl");
    assert!(
        error["message"]
            .as_str()
            .unwrap()
            .contains("stopped while it was building")
    );
    project.write("p.wgsl", fragment("", "vec4f(0.4)"));
    eventually([102; 3], || screen.pixel(600, 360));
}

#[test]
fn quitting_or_a_signal_in_a_slow_build_ends_the_window_and_holds_nothing_back() {
    let screen = Screen::start();
    let project = Scratch::new(&[("p.wgsl", &slow_shader())]);
    let open_and_compile = || {
        let glisten = screen.open(&project, "p.wgsl");
        eventually(true, || glisten.has_said("still compiling"));
        glisten
    };

    let mut glisten = open_and_compile();
    screen.act("key ctrl+q");
    assert_eq!(glisten.wait_for_end().code(), Some(0));

    let mut glisten = open_and_compile();
    glisten.signal(libc::SIGTERM);
    assert_eq!(glisten.wait_for_end().signal(), Some(libc::SIGTERM));
    open_and_compile();
}
