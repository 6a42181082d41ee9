//! `check`, `plan` and `list`, which need no GPU and write no file.

use super::arguments::{CheckArguments, SceneArguments, SourceArgument};
use super::{Outcome, load, print, print_json, report};
use crate::files::Diagnostic;
use crate::project::{Loader, Overrides, builtin_presets};

/// A project that has no errors.
struct Checked {
    summary: String,
    warnings: Vec<Diagnostic>,
}

pub(super) fn check(arguments: &CheckArguments) -> Outcome {
    let checked = check_source(&arguments.source);
    if arguments.json {
        let diagnostics = match &checked {
            Ok(checked) => &checked.warnings,
            Err(diagnostics) => diagnostics,
        };
        print_json(diagnostics.iter().map(Diagnostic::to_json).collect());
    }

    let checked = checked?;
    report(&checked.warnings);
    if !arguments.json {
        print(&checked.summary);
    }
    Ok(())
}

fn check_source(source: &SourceArgument) -> Result<Checked, Vec<Diagnostic>> {
    let mut loader = Loader::new(source.project()?, Overrides::default());
    let (plan, diagnostics) = loader.check();
    let Some(plan) = plan else {
        return Err(diagnostics);
    };

    let file = loader.project.main_file();
    let count = plan.description.passes.len();
    let noun = if count == 1 { "pass" } else { "passes" };
    Ok(Checked {
        summary: format!("{file}: {count} {noun}, no errors\n"),
        warnings: diagnostics,
    })
}

pub(super) fn plan(arguments: &SceneArguments) -> Outcome {
    let plan = load(&mut arguments.loader()?)?;
    let size = arguments.size.unwrap_or(plan.size());
    print(&plan.report(size));
    Ok(())
}

pub(super) fn list() -> Outcome {
    for (name, metadata) in builtin_presets() {
        let description = metadata.description.unwrap_or_default();
        print(&format!("{name:<10} {description}\n"));
    }
    Ok(())
}
