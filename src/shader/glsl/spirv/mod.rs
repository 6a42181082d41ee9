//! glslang's SPIR-V on its way into naga.
//!
//! `patches` changes what naga or WebGPU would refuse, `stand_ins` and `restore` keep naga's work
//! linear, and [`Lines`] keeps the way from the module's spans back to lines. They work on the bare
//! words, since they need only a few opcodes. Nothing is checked here: the words always come straight
//! from glslang.

mod lines;
mod patches;
mod restore;
mod stand_ins;

use naga::Module;
use naga::front::spv::{Frontend, Options};

pub(super) use lines::Lines;

const HEADER_WORDS: usize = 5;
/// The word of the header that every id is less than.
const ID_BOUND: usize = 3;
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
const OP_KILL: u32 = 252;
const OP_RETURN_VALUE: u32 = 254;

/// What naga could not read.
pub(super) struct Unreadable {
    pub message: String,
    /// `None` in the host's own code.
    pub line: Option<usize>,
}

pub(super) fn read(mut words: Vec<u32>) -> Result<(Module, Lines), Unreadable> {
    patches::apply(&mut words);
    let mut split = stand_ins::split(&words);
    let mut lines = Lines::extract(&mut split.code);
    let declaration_lines = Lines::extract(&mut split.declarations);

    let declarations = parse(&split.declarations, &declaration_lines)?;
    let mut module = parse(&split.code, &lines)?;
    restore::restore(&mut module, &declarations, &split.stand_ins);
    lines.align_with(&module);
    Ok((module, lines))
}

fn parse(words: &[u32], lines: &Lines) -> Result<Module, Unreadable> {
    let options = Options {
        adjust_coordinate_space: false,
        strict_capabilities: false,
        block_ctx_dump_prefix: None,
    };
    let mut unread = words.iter().copied();
    let parsed = Frontend::new(&mut unread, &options).parse();
    parsed.map_err(|error| {
        // naga's errors have no place, but how far it had read tells.
        let words_read = words.len() - unread.len();
        Unreadable {
            message: error.to_string(),
            line: lines.at(WORD_BYTES * words_read),
        }
    })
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

    fn words(self, all: &[u32]) -> &[u32] {
        &all[self.start..self.end()]
    }

    fn operands(self, all: &[u32]) -> &[u32] {
        &self.words(all)[1..]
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

#[cfg(test)]
mod tests {
    use crate::shader::glsl::glslang;
    use crate::shader::{ir, is_valid};

    /// In a module of functions that each have constants and a global variable of their own.
    fn expressions_read(functions: usize) -> usize {
        let mut code = String::from("#version 450\nlayout(location = 0) out vec4 color;\n");
        let mut calls = String::new();
        for n in 0..functions {
            code += &format!("float g{n} = {n}.5;\n");
            code += &format!("vec4 f{n}() {{ return vec4({n}.25, 1, 2, 3) * g{n}; }}\n");
            calls += &format!("color += f{n}();\n");
        }
        code += &format!("void main() {{ {calls} }}");

        let Ok((module, _)) = super::read(glslang::compile(&code).unwrap()) else {
            panic!("naga cannot read {code}");
        };
        assert!(is_valid(&module));
        ir::functions(&module)
            .map(|function| function.expressions.len())
            .sum()
    }

    #[test]
    fn ten_times_the_functions_make_about_ten_times_the_expressions() {
        let few = expressions_read(30);
        let many = expressions_read(300);
        assert!(many < 12 * few, "{few} and {many}");
    }
}
