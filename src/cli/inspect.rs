//! `check` and `plan`, which need no GPU.

use super::arguments::{CheckArguments, SceneArguments};
use super::{Outcome, print, report};
use crate::files::Diagnostic;
use crate::plan::Plan;
use crate::project::Loader;

/// Prints the warnings of a project that loads.
pub(super) fn load(loader: &mut Loader) -> Result<Plan, Vec<Diagnostic>> {
    match loader.plan() {
        (Some(plan), warnings) => {
            report(&warnings);
            Ok(plan)
        }
        (None, diagnostics) => Err(diagnostics),
    }
}

pub(super) fn check(arguments: &CheckArguments) -> Outcome {
    let project = arguments.source.project();
    let (plan, diagnostics) = match &project {
        Ok(project) => {
            let mut loader = Loader::new(project.clone(), Default::default());
            let (plan, mut diagnostics) = loader.plan();
            diagnostics.extend(plan.iter().flat_map(|_| loader.check_looks()));
            (plan, diagnostics)
        }
        Err(fault) => (None, vec![fault.clone()]),
    };
    if arguments.json {
        print(&format!(
            "{:#}\n",
            diagnostics
                .iter()
                .map(Diagnostic::to_json)
                .collect::<serde_json::Value>()
        ));
    }
    let Some(plan) = plan else {
        return Err(diagnostics);
    };
    report(&diagnostics);
    if !arguments.json {
        let count = plan.description.passes.len();
        print(&format!(
            "{}: {count} {}, no errors\n",
            project?.main_file(),
            if count == 1 { "pass" } else { "passes" }
        ));
    }
    Ok(())
}

pub(super) fn plan(arguments: &SceneArguments) -> Outcome {
    let plan = load(&mut arguments.loader()?)?;
    print(&plan.report(arguments.size.unwrap_or(plan.size())));
    Ok(())
}
