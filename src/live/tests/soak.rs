//! Random saves of every kind on the running ocean. `GLISTEN_SOAK_SAVES=2000` makes it the long run.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use super::super::{Live, Purpose};
use super::Bench;
use crate::files::{Archive, FilePath};
use crate::frame::{Input, Moment};
use crate::gpu::{Gpu, Observer, Renderer};
use crate::project::{Loader, Project};
use crate::share::{Library, collect, write_folder};

/// Good edits. The second text's `#` becomes a small number, so that the driver's cache stays small.
const EDITS: [(&str, &str, &str); 7] = [
    ("passes/halftone.wgsl", "/ 0.32", "/ 0.3#"),
    ("passes/composite.wgsl", "mask.g)", "mask[#])"),
    ("passes/lib/color.wgsl", "0.587", "0.58#"),
    ("passes/kawase.wgsl", "// One step", "// Step #"),
    ("pipeline.ron", "\"lift\": 0.34", "\"lift\": 0.#"),
    ("pipeline.ron", "[0, 1, 2, 4, 8, 12]", "[#, 4]"),
    (
        "pipeline.ron",
        "(name: \"paper\",",
        "(name: \"paper#\", enabled: false,",
    ),
];

fn random_save(random: &mut fastrand::Rng, folder: &Path, ocean: &Archive) {
    let (name, old, new) = random.choice(EDITS).unwrap();
    let (path, original) = (folder.join(name), String::from_utf8_lossy(&ocean.0[name]));
    assert!(original.contains(old));
    let good = original.replace(old, &new.replace('#', &random.u8(..3).to_string()));
    let cut = good.floor_char_boundary(random.usize(..good.len()));
    match random.u8(..20) {
        0 => fs::write(path, "").unwrap(),
        1 => fs::write(path, &good[..cut]).unwrap(),
        2 => fs::write(path, format!("{} oops {}", &good[..cut], &good[cut..])).unwrap(),
        3 => _ = fs::remove_file(path),
        4 => fs::write(
            folder.join("assets/blue_noise.png"),
            &ocean.0["assets/blue_noise.png"][..cut.min(200)],
        )
        .unwrap(),
        5 | 6 => {
            let (fresh, stale) = (folder.with_extension("new"), folder.with_extension("old"));
            write_folder(ocean, &fresh, false).unwrap();
            fs::rename(folder, &stale)
                .and_then(|()| fs::rename(&fresh, folder))
                .and_then(|()| fs::remove_dir_all(&stale))
                .unwrap();
        }
        _ => fs::write(path, good).unwrap(),
    }
}

fn resident_mebibytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    Some(
        status.lines().find_map(|line| {
            line.strip_prefix("VmRSS:")?
                .split_whitespace()
                .next()?
                .parse::<u64>()
                .ok()
        })? / 1024,
    )
}

#[test]
fn random_saves_end_where_a_fresh_start_would() {
    let long_run: Option<usize> = std::env::var("GLISTEN_SOAK_SAVES")
        .ok()
        .map(|saves| saves.parse().unwrap());
    let (saves, root) = (long_run.unwrap_or(80), tempfile::tempdir().unwrap());
    let (folder, gpu) = (root.path().join("ocean"), Gpu::headless().unwrap());
    let built_in = Project::of_pipeline(FilePath::Builtin("pipeline.ron".into()));
    let ocean = collect(
        &mut Loader::new(built_in, Default::default()),
        Library::Leave,
    )
    .unwrap()
    .archive;
    write_folder(&ocean, &folder, false).unwrap();
    let pipeline = FilePath::disk(folder.join("pipeline.ron"));
    let live = Live::start(
        gpu.clone(),
        Loader::new(Project::of_pipeline(pipeline.clone()), Default::default()),
        Purpose::Window,
        || {},
    );
    let mut renderer = Renderer::new(gpu, [31, 21], true);
    let mut frame = |patience: Duration| {
        live.next(patience)
            .and_then(|update| update.scene)
            .into_iter()
            .for_each(|scene| renderer.swap(scene));
        renderer.draw(Moment::default(), &Input::default(), Observer::default());
        renderer.finish().unwrap();
        (
            renderer.plan().report([31, 21]),
            renderer.plan().description.clone(),
            renderer.scene().pipeline_keys(),
        )
    };
    assert!(!frame(Duration::from_secs(120)).2.is_empty());

    let (mut random, mut memory) = (fastrand::Rng::with_seed(6), Vec::new());
    for save in 1..=saves {
        random_save(&mut random, &folder, &ocean);
        // Some saves land during a build, and some after a pause that lets chores run.
        frame(Duration::from_millis(random.choice([0, 5, 300]).unwrap()));
        (0..2 * usize::from(save % 50 == 0)).for_each(|_| drop(frame(Duration::from_millis(600))));
        memory.extend(resident_mebibytes().filter(|_| save % (saves / 4) == 0));
    }
    write_folder(&ocean, &folder, true).unwrap();
    for (name, old, new) in [EDITS[0], EDITS[1], EDITS[5]] {
        fs::write(
            folder.join(name),
            String::from_utf8_lossy(&ocean.0[name]).replace(old, &new.replace('#', "0")),
        )
        .unwrap();
    }
    let fresh = Bench::new(pipeline, &[]).renderer;
    let expected = (
        fresh.plan().report([31, 21]),
        fresh.plan().description.clone(),
        fresh.scene().pipeline_keys(),
    );
    let start = Instant::now();
    while frame(Duration::from_millis(100)) != expected {
        assert!(
            start.elapsed() < Duration::from_secs(120),
            "it never caught up with the files"
        );
    }
    println!("resident at each quarter of {saves} saves: {memory:?} MiB");
    // Only a run of this test alone has the process's memory to itself.
    if let (Some(_), [first, .., last]) = (long_run, &memory[..]) {
        assert!(*last < first + first / 5, "{memory:?}");
    }
}
