//! `new`, `import`, `pack` and `unpack`, which write a project's files somewhere else.

use std::path::Path;

use super::arguments::{ImportArguments, NewArguments, PackArguments, UnpackArguments};
use super::{Outcome, load, print, report};
use crate::files::{Archive, Diagnostic, FilePath, write_atomically};
use crate::gpu::Gpu;
use crate::plan::human_bytes;
use crate::project::{Bundle, Loader, Overrides, Project};
use crate::share::{self, Library, OutsideFile};

/// What to do about a file that is already in the folder.
#[derive(Clone, Copy, PartialEq)]
enum IfExists {
    Refuse,
    Overwrite,
}

pub(super) fn new(arguments: &NewArguments) -> Outcome {
    let archive = match &arguments.from {
        Some(source) => {
            let project = Project::locate(Some(source))?;
            let mut loader = Loader::new(project, Overrides::default());
            let collected = share::collect(&mut loader, Library::Leave)?;
            list_beyond_source(&mut loader);
            collected.archive
        }
        None => share::starter(),
    };
    write_project(&archive, &arguments.folder, IfExists::Refuse)
}

pub(super) fn import(arguments: &ImportArguments) -> Outcome {
    let mut loader = Loader::new(arguments.source.project()?, Overrides::default());
    // Before translating, which merges the includes into their shaders.
    list_beyond_source(&mut loader);

    let (archive, warnings) = if arguments.wgsl {
        let plan = load(&mut loader)?;
        share::translate(&mut loader, &plan)?
    } else {
        collect_despite_errors(&mut loader)?
    };
    report(&warnings);
    write_project(&archive, &arguments.output, IfExists::Refuse)
}

/// Names the files that a copy of the project takes in, and that the user did not name.
pub(super) fn list_beyond_source(loader: &mut Loader) {
    let files = if loader.project.implied_pipeline().is_some() {
        share::lone_shader_includes(loader)
    } else {
        share::outside_files(loader)
    };
    for path in files {
        print(&format!("Brought in {path}\n"));
    }
}

/// A shader with errors is still worth having as files, to mend, so they become warnings.
fn collect_despite_errors(
    loader: &mut Loader,
) -> Result<(Archive, Vec<Diagnostic>), Vec<Diagnostic>> {
    let collected = share::collect(loader, Library::Leave)?;
    let (_, diagnostics) = loader.plan();
    let warnings = diagnostics.into_iter().map(Diagnostic::warning).collect();
    Ok((collected.archive, warnings))
}

pub(super) fn pack(arguments: &PackArguments) -> Outcome {
    let mut loader = Loader::new(arguments.source.project()?, Overrides::default());
    let plan = load(&mut loader)?;
    let snapshot = loader.project.snapshot();
    let (bundle, brought_in) = share::bundle(&mut loader, snapshot)?;
    list_brought_in(&brought_in);

    let bytes = share::pack(
        &bundle,
        plan,
        gpu_for_preview("the bundle gets no thumbnail"),
    )?;
    write_atomically(&arguments.output, &bytes)?;

    let count = bundle.files.0.len();
    let output = arguments.output.display();
    let size = human_bytes(bytes.len() as u64);
    print(&format!("Packed {count} files into {output} ({size})\n"));
    Ok(())
}

/// Call this before writing anything, since such a file may be private.
pub(super) fn list_brought_in(files: &[OutsideFile]) {
    for (path, name) in files {
        print(&format!("Brought in {path} as {name}\n"));
    }
}

/// If there is none, warns of the `consequence`.
pub(super) fn gpu_for_preview(consequence: &str) -> Option<Gpu> {
    match super::open_gpu() {
        Ok(gpu) => Some(gpu),
        Err(fault) => {
            let mut warning = fault.warning();
            warning.message = format!("{consequence}, for want of a GPU");
            report(&[warning]);
            None
        }
    }
}

pub(super) fn unpack(arguments: &UnpackArguments) -> Outcome {
    let bundle = Bundle::open(&FilePath::disk(&arguments.file))?;
    let if_exists = if arguments.force {
        IfExists::Overwrite
    } else {
        IfExists::Refuse
    };
    write_project(&bundle.files, &arguments.output, if_exists)
}

fn write_project(archive: &Archive, folder: &Path, if_exists: IfExists) -> Outcome {
    let rewritten_paths = share::write_folder(archive, folder, if_exists == IfExists::Overwrite)?;
    report(&rewritten_paths);
    report(&share::loop_budget_warnings(archive, folder));

    let count = archive.0.len();
    let folder = folder.to_string_lossy();
    let quoted = shlex::try_quote(&folder).unwrap_or_default();
    print(&format!(
        "Wrote {count} files. Open them with: glisten {quoted}\n"
    ));
    Ok(())
}
