//! Renames a name everywhere, or says why that is not safe.
//!
//! No list of rules decides whether the new name is free. The edits are tried on drafts, and the renamed
//! places must then be linked to each other as before, and to nothing else.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use super::Edit;
use super::matching::is_word_character;
use super::occurrences::Occurrences;
use super::program::{Parsed, Program};
use super::sources::Sources;
use super::symbols::{COMPANION_SUFFIXES, Occurrence, Symbol};
use crate::files::{Diagnostic, FilePath, Span, TextFile};
use crate::preset::is_well_formed;

pub(super) fn renamable(
    program: &Program,
    path: &FilePath,
    offset: usize,
) -> Result<Range<usize>, Diagnostic> {
    let groups = groups_at(program, path, offset)?;
    Ok(groups[0].start().span.range.clone())
}

pub(super) fn rename(
    program: &Program,
    sources: &mut Sources,
    path: &FilePath,
    offset: usize,
    new_name: &str,
) -> Result<Vec<Edit>, Diagnostic> {
    let groups = groups_at(program, path, offset)?;
    let old_name = &groups[0].name;
    if new_name == old_name {
        return Ok(Vec::new());
    }
    check_spelling(program, &groups[0], new_name)?;

    // A companion keeps its suffix.
    let renamed = |group: &Occurrences| format!("{new_name}{}", &group.name[old_name.len()..]);
    let mut edits = Vec::new();
    for group in &groups {
        edits.extend(named(group).into_iter().map(|occurrence| Edit {
            span: occurrence.span.clone(),
            text: renamed(group),
        }));
    }
    edits.sort_by_key(|edit| place(&edit.span));
    check_paths_are_distinct(&edits)?;

    let trial = sources.supposing(edited_files(&edits), Program::read);
    for group in &groups {
        check_links_are_kept(&trial, group, &renamed(group), &edits)?;
    }
    Ok(edits)
}

/// The name at a place, and then each companion that has to follow it.
fn groups_at(
    program: &Program,
    path: &FilePath,
    offset: usize,
) -> Result<Vec<Occurrences>, Diagnostic> {
    let nothing = || {
        Diagnostic::new("there is nothing to rename here")
            .help("put the caret on a name that a shader or a pipeline file declares")
    };
    let main = Occurrences::at(program, path, offset).ok_or_else(nothing)?;
    check_movable(program, &main)?;
    if main.linked().iter().all(|one| one.declares.is_empty()) {
        return Err(nothing());
    }
    if let Some(leader) = leader_of(program, &main) {
        let message = format!("`{}` takes its name from `{leader}`", main.name);
        let help = format!("rename `{leader}`, and this follows");
        return Err(Diagnostic::at(&main.start().span, message).help(help));
    }

    let mut companions: Vec<Occurrences> = Vec::new();
    for companion in main.linked().into_iter().filter(|one| one.is_companion) {
        let span = &companion.span;
        let mut known = companions.iter().flat_map(Occurrences::linked);
        if !known.any(|one| one.span == *span)
            && let Some(group) = Occurrences::at(program, &span.file.path, span.range.start)
        {
            check_movable(program, &group)?;
            companions.push(group);
        }
    }
    companions.insert(0, main);
    Ok(companions)
}

fn named(group: &Occurrences) -> Vec<&Occurrence> {
    let linked = group.linked().into_iter();
    linked.filter(|one| !one.is_companion).collect()
}

fn place(span: &Span) -> (FilePath, usize) {
    (span.file.path.clone(), span.range.start)
}

/// For `blur_sampler`, `blur`, if something has that name.
fn leader_of<'a>(program: &Program, group: &'a Occurrences) -> Option<&'a str> {
    let mut suffixes = COMPANION_SUFFIXES.iter();
    let stem = suffixes.find_map(|suffix| group.name.strip_suffix(suffix))?;
    let is_led = named(group).iter().any(|one| {
        let (path, start) = place(&one.span);
        Occurrences::of(program, stem, &path, start).is_some_and(|stem| !named(&stem).is_empty())
    });
    is_led.then_some(stem)
}

/// Whether the places can take another name at all.
fn check_movable(program: &Program, group: &Occurrences) -> Result<(), Diagnostic> {
    let name = &group.name;
    let linked = group.linked();
    if let Some((at, why)) = linked.iter().find_map(|one| Some((one, one.obstacle?))) {
        return Err(Diagnostic::at(
            &at.span,
            format!("cannot rename `{name}`, which {why}"),
        ));
    }
    if let Some(fixed) = linked
        .iter()
        .find(|one| is_read_only(program, &one.span.file.path))
    {
        let message = format!("cannot rename `{name}`, which a built-in file uses");
        let help = "start from a copy: glisten new DIR --from SOURCE";
        return Err(Diagnostic::at(&fixed.span, message).help(help));
    }

    let symbols = group.symbols();
    let may_be_linked = |one: &&Occurrence| one.may_use.iter().any(|own| symbols.contains(own));
    if let Some(doubtful) = group.all.iter().find(may_be_linked) {
        let message = format!("cannot tell what `{name}` means in one place");
        let help = "mend any error there, or rename it by hand";
        return Err(Diagnostic::at(&doubtful.span, message).help(help));
    }

    let is_local = symbols.iter().all(|one| matches!(one, Symbol::Local(..)));
    for occurrence in linked {
        if let Some(broken) = broken_neighbour(program, &occurrence.span.file.path, name, is_local)
        {
            let message = format!("cannot find every `{name}` while a file does not parse");
            return Err(Diagnostic::at(&broken, message).help("mend its syntax first"));
        }
    }
    Ok(())
}

/// A project that is itself built in can be changed in the window, and saved as a copy.
fn is_read_only(program: &Program, path: &FilePath) -> bool {
    let FilePath::Builtin(written) = path else {
        return false;
    };
    let is_built_in = |pipeline: &FilePath| matches!(pipeline, FilePath::Builtin(_));
    let has_built_in_project = program
        .projects
        .iter()
        .any(|one| is_built_in(&one.pipeline));
    written.starts_with("passes/lib/") || !has_built_in_project
}

/// A file that works with this one and spells the name, but whose structure is a guess.
fn broken_neighbour(
    program: &Program,
    path: &FilePath,
    name: &str,
    is_local: bool,
) -> Option<Span> {
    let is_concerned =
        |file: &TextFile| file.path == *path || (!is_local && file.text.contains(name));
    for (code, _) in program.units_with(path).iter().flat_map(|unit| &unit.files) {
        if let Some(bracket) = code.brackets.unpaired
            && is_concerned(&code.file)
        {
            return Some(code.file.span(code.range(bracket)));
        }
    }
    let pipelines = program.pipelines_using(path);
    let mut files = pipelines
        .iter()
        .flat_map(|one| &one.layers)
        .map(|layer| &layer.file);
    let broken = files.find(|file| is_concerned(file) && !is_well_formed(file))?;
    Some(broken.span(0..0))
}

fn check_spelling(program: &Program, group: &Occurrences, name: &str) -> Result<(), Diagnostic> {
    let refuse = |why: &str, help: &str| Err(Diagnostic::new(format!("`{name}` {why}")).help(help));
    if name.is_empty() || name.trim() != name || name.contains(['"', '\\', '\n', '\r']) {
        return refuse(
            "cannot be a name",
            "leave out quotes, backslashes and outer spaces",
        );
    }
    for occurrence in named(group) {
        let span = &occurrence.span;
        let is_quoted = occurrence.is_in_ron && span.file.text[..span.range.start].ends_with('"');
        let is_word = name.chars().all(is_word_character)
            && !name.starts_with(|c: char| c.is_numeric())
            && !name.starts_with("__")
            && name != "_";
        if !is_quoted && !is_word {
            let help = "use letters, digits and `_`, and start with a letter";
            return refuse(&format!("cannot be a name in {}", span.file.path), help);
        }
        if let Some(Parsed::Code(_, code)) = program.parsed(&span.file.path)
            && code.is_reserved(name)
        {
            return refuse("is a reserved word", "choose another name");
        }
    }
    Ok(())
}

/// One file that links give two paths would be edited twice.
fn check_paths_are_distinct(edits: &[Edit]) -> Result<(), Diagnostic> {
    let mut by_identity = HashMap::new();
    for Edit { span, .. } in edits {
        let path = &span.file.path;
        if let Some(other) = by_identity.insert(path.identity(), path)
            && other != path
        {
            let message = format!("a link makes this file the same as {other}");
            return Err(Diagnostic::at(span, message).help("name it by one path everywhere"));
        }
    }
    Ok(())
}

/// `edits` are in the order of their places.
pub(super) fn edited_files(edits: &[Edit]) -> Vec<Arc<TextFile>> {
    let mut texts: BTreeMap<&FilePath, String> = BTreeMap::new();
    for Edit { span, text } in edits.iter().rev() {
        let file = &span.file;
        let whole = texts.entry(&file.path).or_insert_with(|| file.text.clone());
        whole.replace_range(span.range.clone(), text);
    }
    let file = |(path, text): (&FilePath, String)| TextFile::new(path.clone(), text);
    texts.into_iter().map(file).collect()
}

/// Where a place is once the edits are made.
fn moved(span: &Span, edits: &[Edit]) -> (FilePath, usize) {
    let (path, mut start) = place(span);
    for edit in edits {
        if edit.span.file.path == path && edit.span.range.start < span.range.start {
            start = start + edit.text.len() - edit.span.range.len();
        }
    }
    (path, start)
}

fn check_links_are_kept(
    trial: &Program,
    old: &Occurrences,
    name: &str,
    edits: &[Edit],
) -> Result<(), Diagnostic> {
    let refuse = |at: &Span, why: &str| {
        Err(Diagnostic::at(at, format!("`{name}` {why}")).help("choose another name"))
    };
    let changes_meaning = "would change what this means";
    let (path, start) = moved(&old.start().span, edits);
    let Some(new) = Occurrences::of(trial, name, &path, start) else {
        return refuse(&old.start().span, changes_meaning);
    };

    let before = old.linked();
    let after = new.linked();
    let expected: Vec<_> = before.iter().map(|one| moved(&one.span, edits)).collect();
    let found: Vec<_> = after.iter().map(|one| place(&one.span)).collect();
    if let Some((at, why)) = after.iter().find_map(|one| Some((one, one.obstacle?))) {
        return refuse(&at.span, why);
    }
    let symbols = new.symbols();
    let mut strangers = after
        .iter()
        .copied()
        .filter(|one| !expected.contains(&place(&one.span)));
    let mut doubtful = new
        .all
        .iter()
        .filter(|one| one.may_use.iter().any(|own| symbols.contains(own)));
    if let Some(stranger) = strangers.next().or_else(|| doubtful.next()) {
        return refuse(&stranger.span, "is already in use");
    }
    if let Some(lost) = expected.iter().position(|place| !found.contains(place)) {
        return refuse(&before[lost].span, "would mean something else in one place");
    }
    let starts_to_follow = leader_of(trial, &new).is_some() && !is_suffixed(&old.name);
    if symbols.len() != old.symbols().len() || starts_to_follow {
        return refuse(&old.start().span, changes_meaning);
    }
    Ok(())
}

fn is_suffixed(name: &str) -> bool {
    COMPANION_SUFFIXES
        .iter()
        .any(|suffix| name.ends_with(suffix))
}
