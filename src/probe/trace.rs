//! What a probe has found.

use super::aim::Spot;
use crate::files::Diagnostic;
use crate::shader::instrument::{MOST_INVOCATIONS, Recording, Role, Site};

pub(crate) struct Trace {
    pub(super) pass: String,
    pub(super) spot: Spot,
    pub(super) frame: u32,
    pub(super) sites: Vec<Site>,
    /// One for each invocation, from the first that was not skipped.
    pub(super) recordings: Vec<Recording>,
    pub(super) skipped: u32,
    /// How many there were at the spot, traced or not.
    pub(super) invocations: u32,
    /// What went wrong in the frames.
    pub faults: Vec<Diagnostic>,
}

/// One value, at one time.
pub(super) struct Step<'a> {
    /// Its place among the sites.
    pub site: usize,
    pub bits: &'a [u32],
    /// How often the site has run before in this invocation.
    pub hit: usize,
}

impl Trace {
    /// GLSL sets `color.rgb` one component at a time. Only the last of those steps is kept.
    pub(super) fn steps<'a>(&self, recording: &'a Recording) -> Vec<Step<'a>> {
        let mut hits = vec![0; self.sites.len()];
        let mut steps = Vec::new();
        for (index, &(site, ref bits)) in recording.values.iter().enumerate() {
            let next = recording.values.get(index + 1);
            if next.is_some_and(|&(next, _)| self.goes_on_setting_a_vector(site, next)) {
                continue;
            }
            let hit = hits[site];
            hits[site] += 1;
            steps.push(Step { site, bits, hit });
        }
        steps
    }

    fn goes_on_setting_a_vector(&self, first: usize, second: usize) -> bool {
        let (a, b) = (&self.sites[first], &self.sites[second]);
        let both_set_components = [a.role, b.role] == [Role::ComponentAssignment; 2];
        both_set_components && second == first + 1 && a.place == b.place && a.name == b.name
    }

    /// Says what is missing from the values.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let Trace { pass, spot, .. } = self;
        let mut warnings = Vec::new();
        if self.invocations == 0 {
            let message = format!(
                "pass `{pass}` did not run for {spot} in frame {}",
                self.frame
            );
            let help = "nothing is drawn there, or a pass with a `rate` took no step in that frame";
            warnings.push(Diagnostic::new(message).help(help));
        } else if self.invocations as usize != self.recordings.len() {
            let message = format!(
                "pass `{pass}` ran {} times for {spot}, and {} of those are shown",
                self.invocations,
                self.recordings.len()
            );
            let help = format!("`--skip N` shows the {MOST_INVOCATIONS} after the first N");
            warnings.push(Diagnostic::new(message).help(help));
        }

        if let Some(full) = self.recordings.iter().find(|found| found.is_cut_short) {
            let message = format!(
                "the trace is full after {} values, so later ones are missing",
                full.values.len()
            );
            warnings.push(Diagnostic::new(message).help("shorten a loop while you probe"));
        }
        warnings.into_iter().map(Diagnostic::warning).collect()
    }
}
