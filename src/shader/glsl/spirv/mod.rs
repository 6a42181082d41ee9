//! glslang's SPIR-V on its way into naga.
//!
//! `patches` changes what naga or WebGPU would refuse, and [`Lines`] keeps the way from the module's
//! spans back to lines. Both work on the bare words, since they need only a few opcodes. Nothing is
//! checked here: the words always come straight from glslang.

mod lines;
mod patches;

use naga::Module;
use naga::front::spv::{Frontend, Options};

pub(super) use lines::Lines;

const HEADER_WORDS: usize = 5;
const WORD_BYTES: usize = 4;

/// An instruction's first word holds its length in words, above its opcode.
const OPCODE_BITS: u32 = 16;
const OPCODE_MASK: u32 = (1 << OPCODE_BITS) - 1;

const OP_UNDEF: u32 = 1;
const OP_LINE: u32 = 8;
const OP_EXT_INST: u32 = 12;
const OP_TYPE_FLOAT: u32 = 22;
const OP_CONSTANT: u32 = 43;
const OP_FUNCTION: u32 = 54;
const OP_S_REM: u32 = 138;
const OP_S_MOD: u32 = 139;
const OP_LOOP_MERGE: u32 = 246;

/// What naga could not read.
pub(super) struct Unreadable {
    pub message: String,
    /// `None` in the host's own code.
    pub line: Option<usize>,
}

pub(super) fn read(mut words: Vec<u32>) -> Result<(Module, Lines), Unreadable> {
    patches::apply(&mut words);
    let mut lines = Lines::extract(&mut words);

    let options = Options {
        adjust_coordinate_space: false,
        strict_capabilities: false,
        block_ctx_dump_prefix: None,
    };
    let mut unread = words.iter().copied();
    let parsed = Frontend::new(&mut unread, &options).parse();
    match parsed {
        Ok(module) => {
            lines.align_with(&module);
            Ok((module, lines))
        }
        Err(error) => {
            // naga's errors have no place, but how far it had read tells.
            let words_read = words.len() - unread.len();
            Err(Unreadable {
                message: error.to_string(),
                line: lines.at(WORD_BYTES * words_read),
            })
        }
    }
}

/// Where an instruction lies among the words.
#[derive(Clone, Copy)]
struct Instruction {
    opcode: u32,
    start: usize,
    length: usize,
}

impl Instruction {
    /// The index of an operand's word. Operands count from 0.
    fn operand(self, index: usize) -> usize {
        self.start + 1 + index
    }

    fn end(self) -> usize {
        self.start + self.length
    }
}

fn instructions(words: &[u32]) -> Vec<Instruction> {
    let mut found = Vec::new();
    let mut start = HEADER_WORDS;
    while let Some(first_word) = words.get(start) {
        let length = (first_word >> OPCODE_BITS).max(1) as usize;
        found.push(Instruction {
            opcode: first_word & OPCODE_MASK,
            start,
            length,
        });
        start += length;
    }
    found
}
