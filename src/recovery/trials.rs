//! Keeps a version that ended a run from ending the next one.
//!
//! A version is on *trial* from before it is compiled until a frame of it has finished. Meanwhile a
//! small file lists the fingerprints of its new parts. If the run dies, that file stays and becomes a
//! *suspect*. A version that has all of a suspect's parts is refused, so an edit to any one lifts it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::run_folder::{RunFolder, create_private_folder};
use super::{locked, modified, paths_in};
use crate::project::{Fingerprint, Gate};

const SUSPECTS_FOLDER: &str = "suspects";
const MAX_SUSPECTS: usize = 32;
/// A run that is told to end in a frame that has taken this long was stuck, and as good as dead.
const STUCK_AFTER: Duration = Duration::from_secs(2);

pub(crate) struct Trials {
    folder: Arc<RunFolder>,
    suspects_folder: PathBuf,
    docket: Mutex<Docket>,
}

#[derive(Default)]
struct Docket {
    suspects: Vec<Vec<Fingerprint>>,
    /// The suspects behind the latest refusal.
    accused: Vec<Vec<Fingerprint>>,
    /// The parts of the last version that passed.
    proven: Vec<Fingerprint>,
    open: Vec<Trial>,
    /// The number of the latest trial, and of the latest whose build has ended.
    started: u64,
    built: u64,
    frame_started: Option<Instant>,
    is_closed: bool,
}

struct Trial {
    number: u64,
    version: Vec<Fingerprint>,
    new_parts: Vec<Fingerprint>,
    /// Its file exists.
    is_marked: bool,
}

impl Gate for Trials {
    fn refused(&self, version: &[Fingerprint]) -> Vec<Fingerprint> {
        let mut docket = locked(&self.docket);
        let accused: Vec<Vec<Fingerprint>> = docket
            .suspects
            .iter()
            .filter(|suspect| suspect.iter().all(|part| version.contains(part)))
            .cloned()
            .collect();

        let refused = accused.concat();
        if !accused.is_empty() {
            docket.accused = accused;
        }
        refused
    }

    fn before_compiling(&self, parts: &[Fingerprint]) {
        let mut docket = locked(&self.docket);
        let mut new_parts = parts.to_vec();
        new_parts.retain(|part| !docket.proven.contains(part));
        new_parts.sort();
        if new_parts.is_empty() || docket.is_closed {
            return;
        }

        docket.started += 1;
        let mut trial = Trial {
            number: docket.started,
            version: parts.to_vec(),
            new_parts,
            is_marked: false,
        };
        self.mark(&mut trial);
        docket.open.push(trial);
    }
}

impl Trials {
    pub(super) fn new(folder: Arc<RunFolder>, project: &Path) -> Trials {
        let suspects_folder = project.join(SUSPECTS_FOLDER);
        let files = paths_in(&suspects_folder);
        let docket = Docket {
            suspects: files.iter().filter_map(|file| read_parts(file)).collect(),
            ..Docket::default()
        };
        Trials {
            folder,
            suspects_folder,
            docket: Mutex::new(docket),
        }
    }

    /// Call on the building thread, after it has handed a build over.
    pub fn note_build_ended(&self) {
        let mut docket = locked(&self.docket);
        docket.built = docket.started;
    }

    /// The number of the latest trial whose build has been handed over.
    pub fn built(&self) -> u64 {
        locked(&self.docket).built
    }

    /// Ends the trials up to this one. A part with an error passes too, since it did no harm.
    pub fn pass(&self, number: u64) {
        let mut docket = locked(&self.docket);
        for mut trial in std::mem::take(&mut docket.open) {
            if trial.number <= number {
                self.unmark(&mut trial);
                docket.proven = trial.version;
                continue;
            }
            self.acquit(&mut trial, &docket.proven);
            if !trial.new_parts.is_empty() {
                docket.open.push(trial);
            }
        }
    }

    /// Takes out of a trial the parts that an earlier one has proven since it began.
    fn acquit(&self, trial: &mut Trial, proven: &[Fingerprint]) {
        if !trial.new_parts.iter().any(|part| proven.contains(part)) {
            return;
        }
        let was_marked = trial.is_marked;
        self.unmark(trial);
        trial.new_parts.retain(|part| !proven.contains(part));
        if was_marked && !trial.new_parts.is_empty() {
            self.mark(trial);
        }
    }

    /// A version that is built and not being drawn, as in a hidden window, cannot end the run.
    pub fn adjourn(&self, number: u64) {
        for trial in &mut locked(&self.docket).open {
            if trial.number <= number {
                self.unmark(trial);
            }
        }
    }

    /// Call before drawing.
    pub fn resume(&self) {
        for trial in &mut locked(&self.docket).open {
            self.mark(trial);
        }
    }

    pub fn note_frame_started(&self) {
        locked(&self.docket).frame_started = Some(Instant::now());
    }

    pub fn note_frame_ended(&self) {
        locked(&self.docket).frame_started = None;
    }

    /// Makes suspects of the versions on trial, as when the GPU was lost under them.
    pub fn blame(&self) {
        let open = std::mem::take(&mut locked(&self.docket).open);
        for mut trial in open {
            if trial.is_marked {
                self.unmark(&mut trial);
                self.add_suspect(trial.new_parts);
            }
        }
    }

    /// Ends every trial with no verdict, as when the user resets the GPU.
    pub fn dismiss(&self) {
        let open = std::mem::take(&mut locked(&self.docket).open);
        for mut trial in open {
            self.unmark(&mut trial);
        }
    }

    /// Lets the version that was last refused run.
    pub fn pardon(&self) {
        let mut docket = locked(&self.docket);
        for suspect in std::mem::take(&mut docket.accused) {
            fs::remove_file(suspect_file(&self.suspects_folder, &suspect)).ok();
            docket.suspects.retain(|other| *other != suspect);
        }
    }

    pub(super) fn inherit(&self, earlier: &Trials) {
        let suspects = locked(&earlier.docket).suspects.clone();
        for suspect in suspects {
            self.add_suspect(suspect);
        }
    }

    /// For a run that ends in an orderly way. Its trials count against nothing, unless it was stuck.
    pub(super) fn close(&self) {
        let mut docket = locked(&self.docket);
        docket.is_closed = true;

        let open = std::mem::take(&mut docket.open);
        let is_stuck = docket
            .frame_started
            .is_some_and(|at| at.elapsed() > STUCK_AFTER);
        if !is_stuck {
            for mut trial in open {
                self.unmark(&mut trial);
            }
        }
    }

    fn add_suspect(&self, parts: Vec<Fingerprint>) {
        create_private_folder(&self.suspects_folder).ok();
        write_parts(&suspect_file(&self.suspects_folder, &parts), &parts);
        locked(&self.docket).suspects.push(parts);
    }

    /// This lies between a save and its picture, so it does not wait for the disk.
    fn mark(&self, trial: &mut Trial) {
        if !trial.is_marked {
            self.folder.prepare().ok();
            write_parts(&self.folder.trial_file(trial.number), &trial.new_parts);
            trial.is_marked = true;
        }
    }

    fn unmark(&self, trial: &mut Trial) {
        if trial.is_marked {
            fs::remove_file(self.folder.trial_file(trial.number)).ok();
            trial.is_marked = false;
        }
    }
}

/// Moves a dead run's trials to the project's suspects, and drops the oldest of those.
pub(super) fn make_suspects(dead_run: &RunFolder, project: &Path) {
    let folder = project.join(SUSPECTS_FOLDER);
    for trial in dead_run.trial_files() {
        if let Some(parts) = read_parts(&trial) {
            create_private_folder(&folder).ok();
            fs::rename(&trial, suspect_file(&folder, &parts)).ok();
        } else {
            // The run died before it had written the file, and so before it compiled anything.
            fs::remove_file(&trial).ok();
        }
    }

    let mut suspects = paths_in(&folder);
    suspects.sort_by_cached_key(|file| std::cmp::Reverse(modified(file)));
    for old in suspects.iter().skip(MAX_SUSPECTS) {
        fs::remove_file(old).ok();
    }
}

fn suspect_file(folder: &Path, parts: &[Fingerprint]) -> PathBuf {
    let name = Fingerprint::of(parts.iter().map(Fingerprint::to_string));
    folder.join(name.to_string())
}

/// A full disk must not stop a build, and the journal tells the user of it.
fn write_parts(file: &Path, parts: &[Fingerprint]) {
    let lines: String = parts.iter().map(|part| format!("{part}\n")).collect();
    fs::write(file, lines).ok();
}

/// `None` for a file that is empty or damaged.
fn read_parts(file: &Path) -> Option<Vec<Fingerprint>> {
    let text = fs::read_to_string(file).ok()?;
    if text.is_empty() {
        return None;
    }
    text.lines().map(|line| line.parse().ok()).collect()
}
