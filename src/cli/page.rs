//! `render` to a web page, and `gallery`.

use std::fs;
use std::path::{Path, PathBuf};

use super::arguments::{GalleryArguments, RenderArguments, wrong_usage};
use super::share::{gpu_for_preview, list_beyond_source, list_brought_in};
use super::{Outcome, load, print, report};
use crate::files::{Diagnostic, FilePath, builtin, write_atomically};
use crate::frame::Input;
use crate::plan::{Plan, human_bytes};
use crate::project::{Loader, Overrides, Project, Snapshot};
use crate::share;
use crate::web::{Gallery, Page, PageOptions};

const STILL: &str = "a page gets no still";

pub(super) fn render_page(arguments: &RenderArguments, path: &Path) -> Outcome {
    if let Some(option) = option_for_frames(arguments) {
        wrong_usage(&format!("{option} is not for a page, which plays live"));
    }
    let mut loader = arguments.scene.loader()?;
    let plan = load(&mut loader)?;
    let options = PageOptions {
        start: start(arguments, loader.project.snapshot(), &plan),
        target: arguments.target.clone(),
    };

    let mut page = Page::of(&mut loader, plan, gpu_for_preview(STILL), &options)?;
    report(&page.warnings);
    if arguments.no_sources {
        list_beyond_source(&mut loader);
    } else {
        share::write_overrides(&mut loader, &arguments.scene.overrides())?;
        page.bundle = Some(sources(&mut loader, options.start)?);
    }

    let html = page.to_html();
    write_atomically(path, html.as_bytes())?;
    let size = human_bytes(html.len() as u64);
    let note = if arguments.no_sources {
        "without the sources"
    } else {
        "with the sources; --no-sources leaves them out"
    };
    print(&format!("Wrote {} ({size}), {note}\n", path.display()));
    Ok(())
}

fn option_for_frames(arguments: &RenderArguments) -> Option<&'static str> {
    let options = [
        ("--frames", arguments.frames.is_some()),
        ("--range", arguments.range.is_some()),
        ("--fps", arguments.fps.is_some()),
        ("--warmup", arguments.warmup != 0),
        ("--supersample", arguments.supersample != 1),
        ("--pointer", arguments.pointer.is_some()),
        ("--bits", arguments.bits != "8"),
        ("--alpha", arguments.alpha),
        ("--watch", arguments.watch),
    ];
    let (name, _) = options.into_iter().find(|&(_, is_given)| is_given)?;
    Some(name)
}

/// An option that is given wins over the source's own instant.
fn start(arguments: &RenderArguments, own: Option<Snapshot>, plan: &Plan) -> Option<Snapshot> {
    let size = arguments.scene.size;
    if arguments.time.is_none() && arguments.mouse.is_none() && size.is_none() {
        return own;
    }
    let mut start = own.unwrap_or_else(|| Input::default().snapshot(0.0, plan.size()));
    start.time = arguments.time.unwrap_or(start.time);
    start.size = size.unwrap_or(start.size);
    if let Some(mouse) = arguments.mouse {
        start.mouse = mouse;
        start.grip = Some(mouse);
    }
    Some(start)
}

/// The zip of the project's bundle.
fn sources(loader: &mut Loader, start: Option<Snapshot>) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let (bundle, brought_in) = share::bundle(loader, start)?;
    list_brought_in(&brought_in);
    Ok(bundle.to_zip(None)?)
}

pub(super) fn gallery(arguments: &GalleryArguments) -> Outcome {
    let gpu = gpu_for_preview(STILL);
    let mut gallery = Gallery::default();
    let projects = projects(&arguments.sources)?;
    let count = projects.len();
    for (project, name) in projects {
        let mut loader = Loader::new(project, Overrides::default());
        let plan = load(&mut loader)?;
        let options = PageOptions {
            start: loader.project.snapshot(),
            target: None,
        };
        let mut page = Page::of(&mut loader, plan, gpu.clone(), &options)?;
        report(&page.warnings);
        if arguments.no_sources {
            list_beyond_source(&mut loader);
        } else {
            page.bundle = Some(sources(&mut loader, options.start)?);
        }
        gallery.add(page, name.as_deref());
    }

    let folder = &arguments.output;
    let files = gallery.into_files(&arguments.title);
    if !arguments.force {
        refuse_to_replace_others_files(folder, &files)?;
    }
    for (name, bytes) in &files {
        write_atomically(&folder.join(name), bytes)?;
    }
    report(&pages_left_over(folder, &files));
    let index = folder.join("index.html");
    let noun = if count == 1 { "page" } else { "pages" };
    print(&format!("Wrote {count} {noun}. Open {}\n", index.display()));
    Ok(())
}

/// Each with a name for its page, where its source has a telling one.
fn projects(sources: &[PathBuf]) -> Result<Vec<(Project, Option<String>)>, Diagnostic> {
    let mut projects = Vec::new();
    for source in sources {
        let stem = source.file_stem().map(|stem| stem.to_string_lossy());
        let name = stem.filter(|stem| stem != "pipeline").map(String::from);
        projects.push((Project::locate(Some(source))?, name));
    }
    if sources.is_empty() {
        for name in builtin::preset_names() {
            if let Some(pipeline) = builtin::preset(&name) {
                projects.push((Project::of_pipeline(pipeline), Some(name)));
            }
        }
    }
    Ok(projects)
}

/// Warns of each, since it would be published with the rest, perhaps with its sources.
fn pages_left_over(folder: &Path, written: &[(String, Vec<u8>)]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = FilePath::disk(entry.path());
        let is_new = written.iter().any(|(name, _)| *name == path.file_name());
        if !is_new && path.extension() == "html" && is_own_page(&entry.path()) {
            let message = format!("{path} is still there, and the index does not link to it");
            let help = "delete it, if it should not be published";
            warnings.push(Diagnostic::new(message).help(help).warning());
        }
    }
    warnings
}

fn is_own_page(path: &Path) -> bool {
    fs::read(path).is_ok_and(|html| Gallery::is_own_page(&html))
}

/// A gallery may replace an earlier one, but a folder such as a site's has an index of its own.
fn refuse_to_replace_others_files(
    folder: &Path,
    files: &[(String, Vec<u8>)],
) -> Result<(), Diagnostic> {
    for (name, _) in files {
        let path = folder.join(name);
        // A still belongs to the page of its name.
        if path.exists() && !is_own_page(&path.with_extension("html")) {
            let message = format!("{} exists, and is no gallery's", FilePath::disk(&path));
            let help = "name another folder, or replace it with --force";
            return Err(Diagnostic::new(message).help(help));
        }
    }
    Ok(())
}
