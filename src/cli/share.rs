//! `new`, `list`, `pack`, `unpack` and `completions`.

use std::path::Path;

use clap::CommandFactory;

use super::arguments::{Arguments, ImportArguments, NewArguments, PackArguments, UnpackArguments};
use super::inspect::load;
use super::{Outcome, print, report};
use crate::files::{Archive, Diagnostic, FilePath, write_atomically};
use crate::gpu::Gpu;
use crate::plan::human_bytes;
use crate::project::{Bundle, Loader, Overrides, Project, builtin_presets};
use crate::share::{self, Library};

fn write_project(archive: &Archive, folder: &Path, overwrite: bool) -> Outcome {
    share::write_folder(archive, folder, overwrite)?;
    let quoted = shlex::try_quote(&folder.to_string_lossy())
        .map(|quoted| quoted.into_owned())
        .unwrap_or_default();
    print(&format!(
        "Wrote {} files. Open them with: glisten {quoted}\n",
        archive.0.len()
    ));
    Ok(())
}

pub(super) fn new(arguments: &NewArguments) -> Outcome {
    let archive = match &arguments.from {
        Some(source) => {
            share::collect(
                &mut Loader::new(Project::locate(Some(source))?, Overrides::default()),
                Library::Leave,
            )?
            .archive
        }
        None => share::starter(),
    };
    write_project(&archive, &arguments.folder, false)
}

pub(super) fn import(arguments: &ImportArguments) -> Outcome {
    let mut loader = Loader::new(arguments.source.project()?, Overrides::default());
    let (archive, remarks) = if arguments.wgsl {
        let plan = load(&mut loader)?;
        share::translate(&mut loader, &plan)?
    } else {
        // A shader with errors is still worth having as files, to mend.
        (
            share::collect(&mut loader, Library::Leave)?.archive,
            loader
                .plan()
                .1
                .into_iter()
                .map(Diagnostic::warning)
                .collect(),
        )
    };
    report(&remarks);
    write_project(&archive, &arguments.output, false)
}

pub(super) fn list() -> Outcome {
    for (name, metadata) in builtin_presets() {
        print(&format!(
            "{name:<10} {}\n",
            metadata.description.unwrap_or_default()
        ));
    }
    Ok(())
}

pub(super) fn pack(arguments: &PackArguments) -> Outcome {
    let mut loader = Loader::new(arguments.source.project()?, Overrides::default());
    let plan = load(&mut loader)?;
    let snapshot = loader.project.snapshot();
    let (bundle, brought_in) = share::bundle(&mut loader, snapshot)?;
    let gpu = Gpu::headless().map_err(|fault| {
        report(&[Diagnostic {
            message: "the bundle gets no thumbnail, for want of a GPU".into(),
            ..fault.warning()
        }])
    });
    let bytes = share::pack(&bundle, plan, gpu.ok())?;
    write_atomically(&arguments.output, &bytes)?;
    brought_in
        .iter()
        .for_each(|(path, name)| print(&format!("Brought in {path} as {name}\n")));
    print(&format!(
        "Packed {} files into {} ({})\n",
        bundle.files.0.len(),
        arguments.output.display(),
        human_bytes(bytes.len() as u64)
    ));
    Ok(())
}

pub(super) fn unpack(arguments: &UnpackArguments) -> Outcome {
    write_project(
        &Bundle::open(&FilePath::disk(&arguments.file))?.files,
        &arguments.output,
        arguments.force,
    )
}

pub(super) fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "glisten", &mut script);
    print(&String::from_utf8_lossy(&script));
    Ok(())
}
