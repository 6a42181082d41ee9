use std::fs;

use super::thinning::{MAX_BYTES, MAX_VERSIONS, Shelved, thin};
use super::*;
use crate::recovery::paths_in;

const MINUTE: u64 = 60;
const HOUR: u64 = 60 * MINUTE;
const DAY: u64 = 24 * HOUR;

fn at(seconds: u64) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(seconds)
}

fn pipeline() -> FilePath {
    FilePath::disk("/art/pipeline.ron")
}

fn version(shader: &str) -> Version {
    let files = [
        TextFile::new(pipeline().sibling("a.wgsl"), shader),
        TextFile::new(pipeline(), "(passes: [])"),
    ];
    Version::of(&files, &pipeline())
}

fn shelf_in(projects: &Path, project: &str) -> Shelf {
    Shelf::new(projects.join(project).join(FOLDER), pipeline())
}

/// Adds a version every few seconds, and gives the time of the last.
fn type_for_an_hour(kept: &mut Vec<Shelved>, start: u64, random: &mut fastrand::Rng) -> u64 {
    let mut now = start;
    while now < start + HOUR {
        now += random.u64(1..8);
        kept.push(Shelved {
            time: at(now),
            bytes: 40_000,
        });
        thin(kept);
        assert!(kept.len() <= MAX_VERSIONS);
    }
    now
}

#[test]
fn ten_minutes_ago_and_the_end_of_yesterday_survive_an_hour_of_typing() {
    for seed in 0..3 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut kept = Vec::new();
        let end_of_last_week = type_for_an_hour(&mut kept, 0, &mut random);
        let end_of_yesterday = type_for_an_hour(&mut kept, 7 * DAY, &mut random);
        let now = type_for_an_hour(&mut kept, 8 * DAY, &mut random);

        let has_one_near = |time: u64, slack: u64| {
            let near = at(time - slack)..=at(time + slack);
            kept.iter().any(|version| near.contains(&version.time))
        };
        assert!(has_one_near(now, 0));
        assert!(has_one_near(now - MINUTE, 10));
        assert!(has_one_near(now - 10 * MINUTE, MINUTE));
        assert!(has_one_near(now - 45 * MINUTE, 4 * MINUTE));
        assert!(has_one_near(end_of_yesterday, 0));
        assert!(has_one_near(end_of_last_week, 0));
    }
}

#[test]
fn large_versions_are_bounded_by_their_bytes() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut kept = Vec::new();
    for second in 0..200 {
        let bytes = random.u64(..MAX_BYTES / 3);
        kept.push(Shelved {
            time: at(second),
            bytes,
        });
        thin(&mut kept);
        assert!(kept.iter().map(|version| version.bytes).sum::<u64>() <= MAX_BYTES);
        assert_eq!(kept.last().unwrap().time, at(second));
    }
}

#[test]
fn versions_last_and_each_says_what_changed_since_the_one_before() {
    let projects = tempfile::tempdir().unwrap();
    let first = "let a = 1.0;\nlet brightness_of_the_sun = mix(low, high, 0.25);\n";
    let second = format!("{}\n// new\n", first.replace("0.25", "0.75"));

    let mut shelf = shelf_in(projects.path(), "art");
    shelf
        .add(&version(first), at(100), Some(b"png".into()))
        .unwrap();
    shelf.add(&version(first), at(200), None).unwrap();
    // The clock was set back.
    shelf.add(&version(&second), at(50), None).unwrap();

    let entries = shelf_in(projects.path(), "art").entries();
    let [latest, oldest] = entries.as_slice() else {
        panic!("{} entries", entries.len());
    };
    assert_eq!(oldest.thumbnail.as_deref(), Some(&b"png"[..]));
    assert_eq!(oldest.changes, []);
    assert_eq!(latest.fingerprint, version(&second).fingerprint());

    let change = &latest.changes[0];
    assert_eq!(change.file_name, "a.wgsl");
    assert_eq!([change.added, change.removed], [3, 1]);
    assert_eq!(change.excerpt(), "… high, 0.75);");
}

#[test]
fn the_folder_stays_within_bounds_and_a_damaged_version_is_passed_over() {
    let projects = tempfile::tempdir().unwrap();
    let folder = projects.path().join("art").join(FOLDER);
    fs::create_dir_all(&folder).unwrap();
    for second in 1..=MAX_VERSIONS + 20 {
        fs::write(folder.join(format!("{second}000.zip")), "damaged").unwrap();
    }

    let mut shelf = shelf_in(projects.path(), "art");
    shelf.add(&version("whole"), at(DAY), None).unwrap();
    assert_eq!(paths_in(&folder).len(), MAX_VERSIONS);
    assert_eq!(shelf.entries().len(), 1);
}

#[test]
fn the_projects_that_were_left_longest_lose_their_history_first() {
    let projects = tempfile::tempdir().unwrap();
    for (project, day) in [("recent", 9), ("stale", 1), ("own", 0)] {
        let mut shelf = shelf_in(projects.path(), project);
        shelf
            .add(&version("text"), at(day * DAY), Some(Vec::new()))
            .unwrap();
    }
    let one_version = &paths_in(&projects.path().join("own").join(FOLDER))[0];
    let room = one_version.metadata().unwrap().len();
    shelf_in(projects.path(), "own").drop_stale_histories(room);

    let counts =
        ["recent", "stale", "own"].map(|name| shelf_in(projects.path(), name).entries().len());
    assert_eq!(counts, [1, 0, 1]);
}

#[test]
fn a_version_of_format_1_opens() {
    let texts = r#"{"files": [
        {"file": "pipeline", "text": "(passes: [])"},
        {"file": {"beside": "a.wgsl"}, "text": "// é"}
    ]}"#;
    let mut archive = crate::files::Archive::default();
    archive
        .0
        .insert("version.json".into(), texts.as_bytes().into());
    archive.0.insert("thumbnail.png".into(), b"png"[..].into());

    let (read, thumbnail) = Version::from_zip(&archive.to_zip().unwrap()).unwrap();
    assert_eq!(read, version("// é"));
    assert!(thumbnail.is_some());
}
