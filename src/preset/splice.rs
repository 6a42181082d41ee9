//! Adds, removes and moves the items of one pair of brackets, leaving every other byte alone.

use std::ops::Range;

use super::syntax::Node;

/// An item with the comments that belong to it: those above it, and those that end its line.
#[derive(Clone, Default)]
pub(super) struct Item {
    above: String,
    pub text: String,
    before_comma: String,
    comma: bool,
    beside: String,
}

impl Item {
    pub fn new(text: String) -> Item {
        Item {
            text,
            ..Item::default()
        }
    }

    pub fn outer_comments(&self) -> String {
        comments_in(&format!(
            "{}{}{}",
            self.above, self.before_comma, self.beside
        ))
    }
}

pub(super) struct Brackets<'a> {
    source: &'a str,
    inside: Range<usize>,
    /// White space before each item. It stays in place when items move, and so does the layout.
    gaps: Vec<String>,
    pub items: Vec<Item>,
    tail: String,
    trailing_comma: bool,
}

impl<'a> Brackets<'a> {
    pub fn of(node: &'a Node) -> Brackets<'a> {
        let source = node.span.file.text.as_str();
        let ranges: Vec<Range<usize>> = match (node.items(), node.entries()) {
            (Some(items), _) => items.iter().map(|item| item.outer.clone()).collect(),
            (_, entries) => entries
                .unwrap_or(&[])
                .iter()
                .map(|(key, value)| key.outer.start..value.outer.end)
                .collect(),
        };
        let name_length = node
            .span
            .text()
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(0);
        let open = skip_trivia(source, node.span.range.start + name_length) + 1;
        let inside = comments_ending_line(source, open)..node.span.range.end - 1;
        let (mut gaps, mut items, mut at) = (Vec::new(), Vec::new(), inside.start);
        for range in ranges {
            let above = source[at..range.start].trim_start();
            gaps.push(source[at..range.start - above.len()].to_owned());
            let next_token = skip_trivia(source, range.end);
            let comma = source[next_token..].starts_with(',');
            let (comma_at, after) = if comma {
                (next_token, next_token + 1)
            } else {
                (range.end, range.end)
            };
            at = comments_ending_line(source, after);
            items.push(Item {
                above: above.to_owned(),
                before_comma: source[range.end..comma_at].to_owned(),
                text: source[range].to_owned(),
                comma,
                beside: source[after..at].to_owned(),
            });
        }
        let trailing_comma = items.last().is_some_and(|last: &Item| last.comma);
        Brackets {
            source,
            tail: source[at..inside.end].to_owned(),
            inside,
            gaps,
            items,
            trailing_comma,
        }
    }

    /// Lays the new item out like its neighbours.
    pub fn insert(&mut self, index: usize, item: Item) {
        let line_end = line_end(self.source);
        let gap = match self.gaps.last() {
            Some(gap) if gap.contains('\n') && index == self.items.len() => {
                format!("{line_end}{}", gap.rsplit('\n').next().unwrap_or(""))
            }
            Some(gap) if gap.contains('\n') => gap.clone(),
            Some(_) => " ".to_owned(),
            None if self.tail.contains('\n') => {
                self.trailing_comma = true;
                let indent = self.tail.rsplit('\n').next().unwrap_or("");
                format!(
                    "{line_end}{}    ",
                    &indent[..indent.len() - indent.trim_start().len()]
                )
            }
            None if self.tail.is_empty() && self.source[self.inside.end..].starts_with('}') => {
                self.tail.push(' ');
                " ".to_owned()
            }
            None => String::new(),
        };
        self.gaps.insert(index.max(1).min(self.gaps.len()), gap);
        self.items.insert(index, item);
    }

    pub fn push(&mut self, text: String) {
        self.insert(self.items.len(), Item::new(text));
    }

    pub fn remove(&mut self, index: usize) -> Item {
        self.gaps.remove(index.max(1).min(self.gaps.len() - 1));
        self.items.remove(index)
    }

    /// Puts comments above the item at `index`, or at the end.
    pub fn leave_comments(&mut self, index: usize, comments: &str) {
        match self.items.get_mut(index) {
            Some(next) => next.above.insert_str(0, comments),
            None => self.tail += comments,
        }
    }

    /// The whole file with these brackets rewritten.
    pub fn finish(self) -> String {
        let line_end = line_end(self.source);
        let mut out = self.source[..self.inside.start].to_owned();
        // Whatever follows a comment that ended its line must start a new one.
        let mut needs_line_end = ends_line(self.source, self.inside.start) && self.items.is_empty();
        needs_line_end |= self.gaps.first().is_some_and(|gap| gap.contains('\n'));
        let write_gap = |out: &mut String, gap: &str, needs_line_end: bool| {
            if needs_line_end && !ends_line(gap, 0) {
                out.push_str(line_end);
            }
            out.push_str(gap);
        };
        for (index, (gap, item)) in self.gaps.iter().zip(&self.items).enumerate() {
            write_gap(&mut out, gap, needs_line_end);
            let comma = if index + 1 < self.items.len() || self.trailing_comma {
                ","
            } else {
                ""
            };
            out.extend([
                &item.above,
                &item.text,
                &item.before_comma,
                comma,
                &item.beside,
            ]);
            needs_line_end = !item.beside.is_empty();
        }
        write_gap(&mut out, &self.tail, needs_line_end);
        out + &self.source[self.inside.end..]
    }
}

pub(crate) fn line_end(source: &str) -> &'static str {
    if source
        .split_once('\n')
        .is_some_and(|(first, _)| first.ends_with('\r'))
    {
        "\r\n"
    } else {
        "\n"
    }
}

fn ends_line(source: &str, at: usize) -> bool {
    source[at..]
        .trim_start_matches([' ', '\t'])
        .starts_with(['\r', '\n'])
}

/// The end of the comment that starts at `at`, if one does.
fn comment_end(source: &str, at: usize) -> Option<usize> {
    let rest = &source[at..];
    if rest.starts_with("//") {
        return Some(at + rest.lines().next().map_or(0, str::len));
    }
    let (mut depth, mut index) = (0, 0);
    loop {
        (depth, index) = match rest.as_bytes().get(index..index + 2)? {
            b"/*" => (depth + 1, index + 2),
            _ if depth == 0 => return None,
            b"*/" if depth == 1 => return Some(at + index + 2),
            b"*/" => (depth - 1, index + 2),
            _ => (depth, index + 1),
        };
    }
}

fn skip_trivia(source: &str, mut at: usize) -> usize {
    loop {
        at = source.len() - source[at..].trim_start().len();
        match comment_end(source, at) {
            Some(end) => at = end,
            None => return at,
        }
    }
}

/// The end of the comments after `start`, if nothing else follows on that line; else `start`.
fn comments_ending_line(source: &str, start: usize) -> usize {
    let mut at = start;
    while let Some(end) = comment_end(
        source,
        source.len() - source[at..].trim_start_matches([' ', '\t']).len(),
    ) {
        at = end;
    }
    if ends_line(source, at) { at } else { start }
}

/// The comments in a piece of RON, in a form that can stand before a value.
pub(super) fn comments_in(source: &str) -> String {
    let (mut found, mut in_string, mut at) = (String::new(), false, 0);
    while let Some(c) = source[at..].chars().next() {
        match comment_end(source, at).filter(|_| !in_string) {
            Some(end) => {
                found.extend([
                    &source[at..end],
                    if source[at..].starts_with("//") {
                        line_end(source)
                    } else {
                        " "
                    },
                ]);
                at = end;
            }
            None => {
                let escapes = c == '\\' && source[at + 1..].starts_with(['"', '\\']);
                in_string ^= c == '"';
                at += c.len_utf8() + usize::from(escapes);
            }
        }
    }
    found
}
