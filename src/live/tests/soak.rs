//! Random saves of every kind on the running ocean. `GLISTEN_SOAK_SAVES=2000` makes it the long run.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::super::{Live, Purpose};
use super::Bench;
use crate::files::{Archive, FilePath};
use crate::frame::{Input, Moment, PipelineSpec, Stepping};
use crate::gpu::{Gpu, Observer, Renderer};
use crate::preset::Description;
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

const SIZE: [u32; 2] = [31, 21];

fn random_save(random: &mut fastrand::Rng, folder: &Path, ocean: &Archive) {
    let (name, old, new) = random.choice(EDITS).unwrap();
    let path = folder.join(name);
    let original = String::from_utf8_lossy(&ocean.0[name]);
    assert!(original.contains(old));
    let good = original.replace(old, &new.replace('#', &random.u8(..3).to_string()));
    let cut = good.floor_char_boundary(random.usize(..good.len()));
    match random.u8(..20) {
        0 => fs::write(path, "").unwrap(),
        1 => fs::write(path, &good[..cut]).unwrap(),
        2 => fs::write(path, format!("{} oops {}", &good[..cut], &good[cut..])).unwrap(),
        3 => {
            fs::remove_file(path).ok();
        }
        4 => {
            let picture = "assets/blue_noise.png";
            fs::write(folder.join(picture), &ocean.0[picture][..cut.min(200)]).unwrap();
        }
        5 | 6 => replace_folder(folder, ocean),
        _ => fs::write(path, good).unwrap(),
    }
}

fn replace_folder(folder: &Path, ocean: &Archive) {
    let fresh = folder.with_extension("new");
    let stale = folder.with_extension("old");
    write_folder(ocean, &fresh, false).unwrap();
    fs::rename(folder, &stale).unwrap();
    fs::rename(&fresh, folder).unwrap();
    fs::remove_dir_all(&stale).unwrap();
}

fn resident_mebibytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    let kibibytes: u64 = line.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes / 1024)
}

#[derive(PartialEq)]
struct Running {
    report: String,
    description: Arc<Description>,
    pipelines: Vec<PipelineSpec>,
}

impl Running {
    fn in_renderer(renderer: &Renderer) -> Running {
        Running {
            report: renderer.plan().report(SIZE),
            description: renderer.plan().description.clone(),
            pipelines: renderer.scene().pipeline_specs(),
        }
    }
}

fn next_frame(live: &Live, renderer: &mut Renderer, patience: Duration) -> Running {
    if let Some(scene) = live.next(patience).and_then(|update| update.scene) {
        renderer.swap(scene);
    }
    renderer.draw(Moment::default(), &Input::default(), Observer::default());
    renderer.finish().unwrap();
    Running::in_renderer(renderer)
}

#[test]
fn random_saves_end_where_a_fresh_start_would() {
    let long_run: Option<usize> = std::env::var("GLISTEN_SOAK_SAVES")
        .ok()
        .map(|saves| saves.parse().unwrap());
    let saves = long_run.unwrap_or(80);
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("ocean");
    let built_in = Project::of_pipeline(FilePath::Builtin("pipeline.ron".into()));
    let mut loader = Loader::new(built_in, Default::default());
    let ocean = collect(&mut loader, Library::Leave).unwrap().archive;
    write_folder(&ocean, &folder, false).unwrap();

    let gpu = Gpu::headless().unwrap();
    let pipeline = FilePath::disk(folder.join("pipeline.ron"));
    let loader = Loader::new(Project::of_pipeline(pipeline.clone()), Default::default());
    let live = Live::start(gpu.clone(), loader, Purpose::Window, || {});
    let mut renderer = Renderer::new(gpu, SIZE, Stepping::Live);
    let first = next_frame(&live, &mut renderer, Duration::from_secs(120));
    assert!(!first.pipelines.is_empty());

    let mut random = fastrand::Rng::with_seed(6);
    let mut memory = Vec::new();
    for save in 1..=saves {
        random_save(&mut random, &folder, &ocean);
        // Some saves come during a build, and some after a pause that lets background jobs run.
        let patience = Duration::from_millis(random.choice([0, 5, 300]).unwrap());
        next_frame(&live, &mut renderer, patience);
        if save % 50 == 0 {
            next_frame(&live, &mut renderer, Duration::from_millis(600));
            next_frame(&live, &mut renderer, Duration::from_millis(600));
        }
        if save % (saves / 4) == 0
            && let Some(resident) = resident_mebibytes()
        {
            memory.push(resident);
        }
    }

    write_folder(&ocean, &folder, true).unwrap();
    for (name, old, new) in [EDITS[0], EDITS[1], EDITS[5]] {
        let text = String::from_utf8_lossy(&ocean.0[name]).replace(old, &new.replace('#', "0"));
        fs::write(folder.join(name), text).unwrap();
    }
    let expected = Running::in_renderer(&Bench::new(pipeline, &[]).renderer);
    let start = Instant::now();
    while next_frame(&live, &mut renderer, Duration::from_millis(100)) != expected {
        assert!(
            start.elapsed() < Duration::from_secs(120),
            "it never caught up with the files"
        );
    }

    println!("resident at each quarter of {saves} saves: {memory:?} MiB");
    // Only a run of this test alone has the process's memory to itself.
    if long_run.is_some()
        && let [first, .., last] = memory[..]
    {
        assert!(last < first + first / 5, "{memory:?}");
    }
}
