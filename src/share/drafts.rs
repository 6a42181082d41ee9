//! Gathers a project in whatever state it is, so that saving it loses no unsaved text.

use std::sync::Arc;

use super::collect::{Collected, Collector, Library};
use super::references::{self, Role};
use crate::files::{Diagnostic, TextFile, builtin};
use crate::preset::Description;
use crate::project::Loader;

/// Every draft, and every file that the current pipeline or the `last_good` one names.
///
/// Whatever is broken is kept as it is. That, and what is missing, is among the result's
/// `faults`, as warnings.
pub(crate) fn collect_with_drafts(
    loader: &mut Loader,
    drafts: Vec<Arc<TextFile>>,
    last_good: Option<&Description>,
) -> Collected {
    loader.files.replace_drafts(drafts.clone());
    let earlier_references = last_good
        .map(references::in_description)
        .unwrap_or_default();

    let root = loader.project.pipeline.clone();
    let pipeline = loader.pipeline_source();
    let mut collector = Collector::new(loader, Library::Leave);
    match pipeline {
        Ok(pipeline) => collector.add_pipeline(pipeline),
        Err(unreadable) => {
            collector.collected.faults.push(unreadable);
            let mut earlier_texts = earlier_references.iter().map(|named| &named.span.file);
            if let Some(earlier) = earlier_texts.find(|file| file.path == root) {
                collector.add_pipeline(earlier.clone());
            }
        }
    }

    for reference in &earlier_references {
        collector.add_earlier_reference(reference);
    }
    for draft in drafts {
        let role = role_of(&draft);
        collector.add_unnamed_text(draft, role);
    }

    let mut collected = collector.collected;
    collected.faults = collected
        .faults
        .into_iter()
        .map(Diagnostic::warning)
        .collect();
    collected
}

fn role_of(draft: &TextFile) -> Role {
    if draft.path == builtin::library_file(&draft.path.file_name()) {
        return Role::LibraryShader;
    }
    if draft.path.extension() == "ron" {
        return Role::Pipeline;
    }
    Role::Shader
}

#[cfg(test)]
mod tests {
    use std::fs;

    use tempfile::TempDir;

    use super::*;
    use crate::files::{FilePath, has_errors};
    use crate::project::{Overrides, Project};
    use crate::share::{self, collect, outside_files, write_folder};

    const PIPELINE: &str = r#"(
        textures: { "t": (file: "t.png") },
        passes: [(name: "a", shader: "a.wgsl"), (name: "b", shader: "../common/b.wgsl")],
    )"#;

    /// A project on disk, and its description from before any edit.
    struct Fixture {
        folder: TempDir,
        loader: Loader,
        last_good: Arc<Description>,
    }

    impl Fixture {
        fn new() -> Fixture {
            let folder = tempfile::tempdir().unwrap();
            for (name, text) in [
                ("work/pipeline.ron", PIPELINE),
                ("work/a.wgsl", "#include <color>"),
                ("work/t.png", "picture"),
                ("work/unused.wgsl", "unused"),
                ("common/b.wgsl", "#include \"c.wgsl\""),
                ("common/c.wgsl", "c"),
            ] {
                let path = folder.path().join(name);
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                fs::write(path, text).unwrap();
            }

            let project = Project::locate(Some(&folder.path().join("work"))).unwrap();
            let mut first_loader = Loader::new(project.clone(), Overrides::default());
            Fixture {
                folder,
                loader: Loader::new(project, Overrides::default()),
                last_good: first_loader.description().unwrap(),
            }
        }

        fn draft(&self, name: &str, text: &str) -> Arc<TextFile> {
            TextFile::new(FilePath::disk(self.folder.path().join(name)), text)
        }

        fn collect(&mut self, drafts: Vec<Arc<TextFile>>) -> Collected {
            share::collect_with_drafts(&mut self.loader, drafts, Some(&self.last_good))
        }
    }

    fn names(collected: &Collected) -> Vec<&str> {
        collected.archive.0.keys().map(String::as_str).collect()
    }

    fn text<'a>(collected: &'a Collected, name: &str) -> &'a str {
        std::str::from_utf8(&collected.archive.0[name]).unwrap()
    }

    const ALL_NAMES: [&str; 5] = [
        "a.wgsl",
        "outside/b.wgsl",
        "outside/c.wgsl",
        "pipeline.ron",
        "t.png",
    ];

    #[test]
    fn a_sound_project_is_laid_out_as_collect_does() {
        let mut fixture = Fixture::new();
        let collected = fixture.collect(Vec::new());
        assert_eq!(names(&collected), ALL_NAMES);
        assert!(collected.faults.is_empty());

        let strict = collect(&mut fixture.loader, Library::Leave).unwrap();
        assert_eq!(collected.archive, strict.archive);
    }

    #[test]
    fn drafts_and_files_that_the_pipeline_has_stopped_naming_are_kept() {
        let mut fixture = Fixture::new();
        let drafts = vec![
            fixture.draft("work/pipeline.ron", "(passes: [])"),
            fixture.draft("work/a.wgsl", "fn half_typed("),
            fixture.draft("work/new/idea.wgsl", "#include \"gone.wgsl\""),
            fixture.draft("elsewhere/b.wgsl", "another b"),
            TextFile::new(builtin::library_file("color"), "my colours"),
        ];
        let collected = fixture.collect(drafts);

        for (name, expected) in [
            ("pipeline.ron", "(passes: [])"),
            ("a.wgsl", "fn half_typed("),
            ("new/idea.wgsl", "#include \"gone.wgsl\""),
            ("outside/b-2.wgsl", "another b"),
            ("glisten-lib/color.wgsl", "my colours"),
            ("outside/c.wgsl", "c"),
            ("t.png", "picture"),
        ] {
            assert_eq!(text(&collected, name), expected);
        }
        assert!(!collected.faults.is_empty() && !has_errors(&collected.faults));
    }

    #[test]
    fn a_broken_pipeline_is_kept_and_names_its_files_once_mended() {
        let mut fixture = Fixture::new();
        let broken = PIPELINE.replace("a.wgsl\"),", "unused.wgsl\")");
        let draft = fixture.draft("work/pipeline.ron", &broken);
        let collected = fixture.collect(vec![draft]);
        assert_eq!(names(&collected)[..5], ALL_NAMES);
        assert_eq!(text(&collected, "unused.wgsl"), "unused");

        let copy = fixture.folder.path().join("copy");
        write_folder(&collected.archive, &copy, false).unwrap();
        assert_eq!(
            fs::read_to_string(copy.join("pipeline.ron")).unwrap(),
            broken.replace("../common/", "outside/")
        );
    }

    #[test]
    fn a_pipeline_of_nonsense_keeps_the_files_of_the_last_good_one() {
        let mut fixture = Fixture::new();
        let draft = fixture.draft("work/pipeline.ron", "(pas");
        let collected = fixture.collect(vec![draft]);
        assert_eq!(names(&collected), ALL_NAMES);
        assert_eq!(text(&collected, "pipeline.ron"), "(pas");
    }

    #[test]
    fn a_deleted_folder_loses_no_draft() {
        let mut fixture = Fixture::new();
        fs::remove_dir_all(fixture.folder.path().join("work")).unwrap();
        let draft = fixture.draft("work/a.wgsl", "mine");
        let collected = fixture.collect(vec![draft]);
        assert_eq!(names(&collected), ALL_NAMES[..4]);
        assert_eq!(text(&collected, "a.wgsl"), "mine");
    }

    #[test]
    fn a_broken_variation_keeps_the_drafts_of_its_base() {
        let mut fixture = Fixture::new();
        let variation = fixture.draft("other/pipeline.ron", r#"(base: "../work" name: "x")"#);
        let project = Project::of_pipeline(variation.path.clone());
        fixture.loader = Loader::new(project, Overrides::default());

        let shader = fixture.draft("work/a.wgsl", "mine");
        let collected = fixture.collect(vec![variation, shader]);
        assert_eq!(text(&collected, "base/a.wgsl"), "mine");
        assert!(text(&collected, "pipeline.ron").contains("base/pipeline.ron"));
    }

    #[test]
    fn outside_files_are_those_that_collect_brings_in() {
        let mut fixture = Fixture::new();
        let expected = ["common/b.wgsl", "common/c.wgsl"]
            .map(|name| FilePath::disk(fixture.folder.path().join(name)).identity());
        assert_eq!(outside_files(&mut fixture.loader), expected);
    }
}
