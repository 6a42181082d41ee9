//! The way from a byte offset in the SPIR-V, which is what naga's spans hold, to a line of the listing.

use super::{
    HEADER_WORDS, OP_FUNCTION, OP_KILL, OP_LINE, OP_LOOP_MERGE, OP_RETURN_VALUE, WORD_BYTES,
    instructions,
};
use crate::shader::glsl::host::FIRST_HOST_LINE;

/// Which of `OpLine`'s operands is the line.
const LINE_NUMBER: usize = 1;

#[derive(Default)]
pub(in crate::shader::glsl) struct Lines {
    marks: Vec<Mark>,
    loop_offsets: Vec<usize>,
    /// Of each `discard`, and each `return` with a value.
    pub exit_offsets: Vec<usize>,
    first_function_offset: Option<usize>,
}

/// The code from `offset` to the next mark comes from `line`.
struct Mark {
    offset: usize,
    line: usize,
}

impl Lines {
    /// Takes the line marks out of the code, since naga accepts them only in some places.
    pub(super) fn extract(words: &mut Vec<u32>) -> Lines {
        let mut lines = Lines::default();
        let mut kept = words[..HEADER_WORDS].to_vec();
        for instruction in instructions(words) {
            let offset = WORD_BYTES * kept.len();
            match instruction.opcode {
                OP_LINE => {
                    let line = words[instruction.operand(LINE_NUMBER)] as usize;
                    lines.marks.push(Mark { offset, line });
                    continue;
                }
                OP_LOOP_MERGE => lines.loop_offsets.push(offset),
                OP_KILL | OP_RETURN_VALUE => lines.exit_offsets.push(offset),
                OP_FUNCTION if lines.first_function_offset.is_none() => {
                    lines.first_function_offset = Some(offset);
                }
                _ => {}
            }
            kept.extend(instruction.words(words));
        }
        *words = kept;
        lines
    }

    /// naga leaves some words before the first function out of its count. This makes the offsets agree with it.
    pub(super) fn align_with(&mut self, module: &naga::Module) {
        let functions = &module.functions;
        let counted_offset = functions
            .iter()
            .filter_map(|(handle, _)| functions.get_span(handle).to_range())
            .map(|range| range.start)
            .min();
        let (Some(real), Some(counted)) = (self.first_function_offset, counted_offset) else {
            return;
        };

        let uncounted = real.saturating_sub(counted);
        for mark in &mut self.marks {
            mark.offset = mark.offset.saturating_sub(uncounted);
        }
        for offset in self.loop_offsets.iter_mut().chain(&mut self.exit_offsets) {
            *offset = offset.saturating_sub(uncounted);
        }
    }

    /// `None` in the host's own code.
    pub fn at(&self, offset: usize) -> Option<usize> {
        let passed = self.marks.partition_point(|mark| mark.offset <= offset);
        let line = self.marks[..passed].last()?.line;
        (line < FIRST_HOST_LINE).then_some(line)
    }

    /// Each offset at which a line starts, with that line, or `None` for the host's code.
    pub fn each(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        let marks = self.marks.iter();
        marks.map(|mark| {
            (
                mark.offset,
                Some(mark.line).filter(|&line| line < FIRST_HOST_LINE),
            )
        })
    }

    /// naga gives a loop no span of its own, so this takes any span from its start.
    pub fn loop_at(&self, span: naga::Span) -> Option<usize> {
        let start = span.to_range()?.start;
        let passed = self.loop_offsets.partition_point(|&offset| offset <= start);
        self.at(*self.loop_offsets[..passed].last()?)
    }
}
