//! The form in which journals and folders are stored, which later versions must read.

use super::*;
use crate::project::Fingerprint;
use crate::workspace::UnsavedFile;

#[test]
fn a_damaged_or_newer_journal_is_reported_and_left_alone() {
    let disk = Disk::new();
    disk.die_after_typing("one", "mine");
    let journal = disk.only_stored_file();
    let whole = fs::read_to_string(&journal).unwrap();

    for (text, why) in [
        (&whole[..whole.len() / 2], "it is damaged"),
        ("", "it is damaged"),
        (r#"{"version": 2, "other": []}"#, "a newer glisten"),
    ] {
        fs::write(&journal, text).unwrap();
        let mut window = disk.open("work");
        assert!(
            window.run.left[0]
                .files
                .as_ref()
                .unwrap_err()
                .starts_with(why)
        );
        window.run.finish();
        assert_eq!(fs::read_to_string(&journal).unwrap(), text);
    }
}

#[test]
fn a_journal_of_version_1_loads_whole_and_is_written_the_same() {
    let frozen = include_str!("../../../tests/version_1/journal.json");
    let pipeline = FilePath::disk("/art/rings/pipeline.ron");
    let journal = journal_file::decode(frozen.as_bytes()).unwrap();
    let origin = journal.project.clone();
    let files = journal.into_files(&pipeline);

    let paths: Vec<FilePath> = files.iter().map(|file| file.path.clone()).collect();
    assert_eq!(
        paths[..2],
        [pipeline.clone(), pipeline.sibling("passes/é.wgsl")]
    );
    assert_eq!(files[0].edits.as_ref().unwrap()[0], set_gain("a", 0.25));

    let as_json = |bytes: &[u8]| serde_json::from_slice::<serde_json::Value>(bytes).unwrap();
    let again = journal_file::encode(&origin, &files, &pipeline).unwrap();
    assert_eq!(as_json(&again), as_json(frozen.as_bytes()));
}

/// A change to either would orphan all that users have stored.
#[test]
fn fingerprints_and_folder_names_are_frozen() {
    // FNV-1a of "foobar" is 85944171f73967e8, and one more round takes the byte that ends a piece.
    let expected = (0x8594_4171_f739_67e8_u64 ^ 0xff).wrapping_mul(0x100_0000_01b3);
    assert_eq!(
        Fingerprint::of(["foobar"]).to_string(),
        format!("{expected:016x}")
    );

    let ocean = Origin {
        source: Source::Preset("ocean".into()),
        shader: None,
    };
    assert_eq!(
        ocean.folder_name(),
        format!("ocean-{}", Fingerprint::of(["ocean", ""]))
    );
}

#[test]
fn any_number_comes_back_from_a_journal_exactly() {
    let mut random = fastrand::Rng::with_seed(11);
    let pipeline = FilePath::disk("/art/pipeline.ron");
    let mut edits = Vec::new();
    for _ in 0..500 {
        let magnitude = 10_f64.powi(random.i32(-20..20));
        edits.push(set_gain("a", (random.f64() - 0.5) * magnitude));
    }
    let files = vec![UnsavedFile {
        path: pipeline.clone(),
        base: None,
        text: String::new(),
        edits: Some(edits),
        conflict: false,
    }];

    let bytes = journal_file::encode(&Origin::of_file(&pipeline), &files, &pipeline).unwrap();
    assert_eq!(
        journal_file::decode(&bytes).unwrap().into_files(&pipeline),
        files
    );
}
