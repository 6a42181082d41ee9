//! Going to a definition, a reference, an error or a file, and back; renaming and mending.

use super::picker::{Choice, Entry, Picker};
use super::{Editor, OpenFile, Turn, file_tabs};
use crate::app::command::Command;
use crate::app::state::State;
use crate::editing::Direction;
use crate::files::{Edit, Fix, Span};
use crate::language::Heading;

const LONGEST_TRAIL: usize = 100;

/// The places that jumps have left.
#[derive(Default)]
pub(super) struct Trail {
    behind: Vec<Span>,
    ahead: Vec<Span>,
}

impl Trail {
    fn leave(&mut self, place: Span) {
        self.ahead.clear();
        self.behind.push(place);
        if self.behind.len() > LONGEST_TRAIL {
            self.behind.remove(0);
        }
    }
}

fn place_entry(place: Span) -> Entry {
    Entry {
        label: place.source_line().trim().to_owned(),
        detail: format!("{}:{}", place.file.path.file_name(), place.line()),
        choice: Choice::Place(place),
    }
}

fn add_headings(entries: &mut Vec<Entry>, headings: &[Heading], depth: usize, open: &OpenFile) {
    for heading in headings {
        entries.push(Entry {
            label: format!("{}{}", "  ".repeat(depth), heading.name),
            detail: heading.detail.clone(),
            choice: Choice::Place(open.file.span(heading.name_range.clone())),
        });
        add_headings(entries, &heading.children, depth + 1, open);
    }
}

impl Editor {
    /// Leaves a way back.
    pub fn go_to(&mut self, place: &Span, state: &State) {
        if let Some(here) = self.cursor_place(state) {
            self.trail.leave(here);
        }
        self.show_place(place.clone(), state);
    }

    fn show_place(&mut self, place: Span, state: &State) {
        let path = place.file.path.clone();
        let is_known = state.workspace().text(&path).is_some();
        if !is_known && place.file.text.is_empty() {
            self.remark = Some(format!("{} has no text to show", path.file_name()));
            return;
        }
        if !is_known {
            let mut visited = OpenFile::new(place.file.clone());
            visited.is_visited = true;
            self.files.insert(path.clone(), visited);
        }
        self.open(path);
        self.advice.dismiss();
        self.destination = Some(place);
        self.focus.request();
    }

    pub(super) fn go_back(&mut self, turn: &Turn<'_>) {
        if let Some(place) = self.trail.behind.pop() {
            self.trail.ahead.push(turn.open.caret_place());
            self.show_place(place, turn.state);
        }
    }

    pub(super) fn go_forward(&mut self, turn: &Turn<'_>) {
        if let Some(place) = self.trail.ahead.pop() {
            self.trail.behind.push(turn.open.caret_place());
            self.show_place(place, turn.state);
        }
    }

    fn list(&mut self, title: &str, entries: Vec<Entry>, if_empty: &str) {
        if entries.is_empty() {
            self.remark = Some(if_empty.to_owned());
        } else {
            self.picker = Some(Picker::of(title, entries));
        }
    }

    pub(super) fn go_to_definition(&mut self, turn: &mut Turn<'_>) {
        let places = self.advice.ask(turn, |service, path, caret| {
            service.definitions(path, caret)
        });
        if let [only] = &places[..] {
            turn.out.send(Command::GoTo(only.clone()));
            return;
        }
        if places.is_empty() {
            // A built-in function has no code to go to, but it has a description.
            self.advice.describe_caret(turn);
        }
        let entries = places.into_iter().map(place_entry).collect();
        self.list("Definitions", entries, "No definition to go to");
    }

    pub(super) fn list_references(&mut self, turn: &Turn<'_>) {
        let found = self
            .advice
            .ask(turn, |service, path, caret| service.references(path, caret));
        let entries = found.into_iter().map(|one| place_entry(one.span)).collect();
        self.list("References", entries, "No name of the project is here");
    }

    pub(super) fn list_outline(&mut self, turn: &Turn<'_>) {
        let headings = self
            .advice
            .ask(turn, |service, path, _| service.outline(path));
        let mut entries = Vec::new();
        add_headings(&mut entries, &headings, 0, turn.open);
        self.list("Go to a name", entries, "This file declares nothing");
    }

    pub(super) fn list_files(&mut self, turn: &Turn<'_>) {
        let pipeline = turn.state.project.pipeline_file();
        let mut entries = Vec::new();
        for path in file_tabs::text_files(turn.state) {
            entries.push(Entry {
                label: path.file_name(),
                detail: path
                    .written_in(pipeline)
                    .unwrap_or_else(|| path.to_string()),
                choice: Choice::File(path),
            });
        }
        self.list("Go to a file", entries, "The project has no files");
    }

    pub(super) fn open_next_file(&mut self, step: isize, turn: &Turn<'_>) {
        let open = &turn.open.file.path;
        let files = file_tabs::in_row(Some(open), turn.state);
        if let Some(index) = files.iter().position(|path| path == open) {
            let next = (index as isize + step).rem_euclid(files.len() as isize);
            self.open(files[next as usize].clone());
        }
    }

    /// The next in this file, or else the first of another, or else round to the first.
    pub(super) fn go_to_next_fault(&mut self, direction: Direction, turn: &mut Turn<'_>) {
        let path = &turn.open.file.path;
        let faults = turn.state.diagnostics().iter();
        let mut places: Vec<&Span> = faults.filter_map(|fault| fault.span.as_ref()).collect();
        places.sort_by_key(|place| (&place.file.path, place.range.start));

        let here = (path, turn.open.document.caret());
        let next = match direction {
            Direction::Down => {
                let below = places
                    .iter()
                    .find(|one| (&one.file.path, one.range.start) > here);
                below.or(places.first())
            }
            Direction::Up => {
                let above = places
                    .iter()
                    .rfind(|one| (&one.file.path, one.range.start) < here);
                above.or(places.last())
            }
        };
        match next {
            Some(&place) => turn.out.send(Command::GoTo(place.clone())),
            None => self.remark = Some("No errors".to_owned()),
        }
    }

    /// Those of the caret's line come first.
    pub(super) fn list_fixes(&mut self, turn: &Turn<'_>) {
        let caret = turn.open.caret_place();
        let distance = |place: Option<&Span>| match place {
            Some(place) if place.file.path == caret.file.path => {
                place.line().abs_diff(caret.line())
            }
            _ => usize::MAX,
        };
        let mut faults: Vec<_> = turn.state.diagnostics().iter().collect();
        faults.sort_by_key(|fault| distance(fault.span.as_ref()));

        let mut entries = Vec::new();
        for fault in faults {
            let place = fault.span.clone().map(place_entry);
            for fix in &fault.fixes {
                entries.push(Entry {
                    label: fix.to_order(),
                    detail: place
                        .as_ref()
                        .map_or_else(String::new, |place| place.detail.clone()),
                    choice: Choice::Fix(fix.clone()),
                });
            }
        }
        self.list("Mend", entries, "No error has a quick fix");
    }

    pub(super) fn start_renaming(&mut self, turn: &Turn<'_>) {
        match self
            .advice
            .ask(turn, |service, path, caret| service.renamable(path, caret))
        {
            Ok(name) => self.picker = Some(Picker::for_name(&turn.open.file.text[name])),
            Err(fault) => self.remark = Some(fault.to_sentence()),
        }
    }

    /// Gives the reason, if the name is refused.
    fn rename(&mut self, name: &str, turn: &mut Turn<'_>) -> Result<(), String> {
        let edits = self.advice.ask(turn, |service, path, caret| {
            service.rename(path, caret, name)
        });
        let edits = edits.map_err(|fault| fault.to_sentence())?;

        let mut paths: Vec<String> = edits
            .iter()
            .map(|edit| edit.span.file.path.file_name())
            .collect();
        paths.dedup();
        self.remark = Some(format!("Renamed in {}", paths.join(", ")));

        let mut renaming = Fix::new("rename");
        renaming.edits.extend(edits.into_iter().map(|edit| Edit {
            span: edit.span,
            replacement: edit.text,
        }));
        turn.out.send(Command::Mend(renaming));
        Ok(())
    }

    pub(super) fn take_choice(
        &mut self,
        choice: Choice,
        turn: &mut Turn<'_>,
    ) -> Result<(), String> {
        match choice {
            Choice::Place(place) => turn.out.send(Command::GoTo(place)),
            Choice::File(path) => self.open(path),
            Choice::Fix(fix) => turn.out.send(Command::Mend(fix)),
            Choice::Name(name) => self.rename(&name, turn)?,
            Choice::Line { line, column } => {
                let text = turn.open.document.text();
                let offset = text.offset_of(line.saturating_sub(1), column.saturating_sub(1));
                turn.out
                    .send(Command::GoTo(turn.open.file.span(offset..offset)));
            }
        }
        Ok(())
    }
}
