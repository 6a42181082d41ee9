//! Warns of a pipeline that takes away the guard against endless loops.

use std::path::Path;

use crate::files::{Archive, Diagnostic, FilePath, TextFile};
use crate::preset::{self, LoopBudget};

/// Ten times the default.
const MAX_USUAL_BUDGET: u32 = 2_500_000;

/// Every pipeline counts, since any of them can be a base. `folder` is only for messages.
pub(crate) fn loop_budget_warnings(archive: &Archive, folder: &Path) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (name, bytes) in &archive.0 {
        let path = FilePath::disk(folder.join(name));
        if path.extension() != "ron" {
            continue;
        }
        let Ok(description) = preset::read(&TextFile::decode(path.clone(), bytes)) else {
            continue;
        };

        let budget = match description.loop_budget {
            Some(LoopBudget::Off) => "Off".to_owned(),
            Some(LoopBudget::Iterations(count)) if count > MAX_USUAL_BUDGET => count.to_string(),
            _ => continue,
        };
        let message =
            format!("{path} has `loop_budget: {budget}`, so a loop could freeze the desktop");
        let help = "unless you trust its author, remove that field before you open it";
        warnings.push(Diagnostic::new(message).help(help).warning());
    }
    warnings
}
