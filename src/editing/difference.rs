//! How one version of a text became another, and where its places went.

use std::ops::Range;
use std::time::Duration;

use similar::{DiffTag, TextDiff};

/// Bytes are compared in blocks of this size, which is many times quicker than one by one.
const BLOCK: usize = 256;
/// After this, a comparison of lines settles for a rougher answer.
const PATIENCE: Duration = Duration::from_millis(50);

/// What lies between the start and the end that two texts share.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Difference {
    /// Bytes of the old text.
    pub removed: Range<usize>,
    /// Bytes of the new text.
    pub inserted: Range<usize>,
}

impl Difference {
    pub fn between(old: &str, new: &str) -> Difference {
        let start = old.floor_char_boundary(shared_start(old.as_bytes(), new.as_bytes()));
        let tail = shared_end(&old.as_bytes()[start..], &new.as_bytes()[start..]);
        Difference {
            removed: start..old.ceil_char_boundary(old.len() - tail),
            inserted: start..new.ceil_char_boundary(new.len() - tail),
        }
    }

    /// An offset moves with the text after it. One in the removed text stays as near as it can.
    pub fn carry(&self, offset: usize) -> usize {
        if offset >= self.removed.end {
            offset - self.removed.end + self.inserted.end
        } else {
            offset.min(self.inserted.end)
        }
    }

    /// Where a range is now. `None` if the change reaches into it.
    pub fn carry_untouched(&self, range: &Range<usize>) -> Option<Range<usize>> {
        if range.end <= self.removed.start {
            Some(range.clone())
        } else if range.start >= self.removed.end {
            Some(self.carry(range.start)..self.carry(range.end))
        } else {
            None
        }
    }
}

fn shared_start(a: &[u8], b: &[u8]) -> usize {
    let blocks = a.chunks_exact(BLOCK).zip(b.chunks_exact(BLOCK));
    let done = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    let bytes = a[done..].iter().zip(&b[done..]);
    done + bytes.take_while(|(a, b)| a == b).count()
}

fn shared_end(a: &[u8], b: &[u8]) -> usize {
    let blocks = a.rchunks_exact(BLOCK).zip(b.rchunks_exact(BLOCK));
    let done = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[..a.len() - done], &b[..b.len() - done]);
    let bytes = a.iter().rev().zip(b.iter().rev());
    done + bytes.take_while(|(a, b)| a == b).count()
}

/// Where an offset went, in a text that may have changed both above and below it.
pub(crate) fn follow(old: &str, new: &str, offset: usize) -> usize {
    let difference = Difference::between(old, new);
    if offset <= difference.removed.start {
        return offset;
    }
    if offset >= difference.removed.end {
        return difference.carry(offset);
    }

    let old_lines: Vec<&str> = old.split('\n').collect();
    let new_lines: Vec<&str> = new.split('\n').collect();
    let line = old[..offset].matches('\n').count();
    let new_line = follow_line(&old_lines, &new_lines, line).min(new_lines.len() - 1);

    let start_of = |lines: &[&str]| lines.iter().map(|line| line.len() + 1).sum::<usize>();
    let in_line = offset - start_of(&old_lines[..line]);
    start_of(&new_lines[..new_line]) + follow_in_line(old_lines[line], new_lines[new_line], in_line)
}

/// Lines count as the same whatever their indentation, which is what a formatter changes.
fn follow_line(old: &[&str], new: &[&str], line: usize) -> usize {
    let old: Vec<&str> = old.iter().map(|line| line.trim()).collect();
    let new: Vec<&str> = new.iter().map(|line| line.trim()).collect();
    let diff = TextDiff::configure()
        .timeout(PATIENCE)
        .diff_slices(&old, &new);
    for operation in diff.ops() {
        let (tag, from, to) = operation.as_tag_tuple();
        if from.contains(&line) {
            return match tag {
                DiffTag::Delete => to.start,
                _ => (to.start + line - from.start).min(to.end - 1),
            };
        }
    }
    line
}

fn follow_in_line(old: &str, new: &str, offset: usize) -> usize {
    let difference = Difference::between(old.trim_end(), new.trim_end());
    if offset <= difference.removed.start {
        return offset;
    }
    difference.carry(offset).min(new.len())
}
