//! Keeps naga's reading of SPIR-V linear.
//!
//! naga copies every constant and global variable into every function, so time and memory grow with
//! the product of their numbers. Here they are taken out of the code, and each function gets an extra
//! parameter, a stand-in, for each one that it names. They are read apart, as a module with no
//! functions, and `restore` puts them in place of the stand-ins.

use std::collections::{HashMap, HashSet};

use super::{
    HEADER_WORDS, ID_BOUND, Instruction, OP_CONSTANT, OP_FUNCTION, OP_LINE, OP_UNDEF, OPCODE_BITS,
    instructions,
};

const OP_TYPE_ARRAY: u32 = 28;
const OP_TYPE_FUNCTION: u32 = 33;
const OP_CONSTANT_TRUE: u32 = 41;
const OP_CONSTANT_FALSE: u32 = 42;
const OP_CONSTANT_COMPOSITE: u32 = 44;
const OP_CONSTANT_NULL: u32 = 46;
const OP_FIRST_SPEC_CONSTANT: u32 = 48;
const OP_LAST_SPEC_CONSTANT: u32 = 52;
const OP_FUNCTION_PARAMETER: u32 = 55;
const OP_VARIABLE: u32 = 59;
const OP_ACCESS_CHAIN: u32 = 65;
const OP_FIRST_IMAGE_READ: u32 = 87;
const OP_LAST_IMAGE_READ: u32 = 98;
const OP_LABEL: u32 = 248;

const PRIVATE_STORAGE: u32 = 6;
/// An instruction has at most 65,535 words, and a function's type lists all its parameters.
const MAX_STAND_INS: usize = 60_000;

/// What a stand-in stands for, by its position among the module's constants or global variables.
#[derive(Clone, Copy)]
pub(super) enum Original {
    Constant(usize),
    Variable(usize),
}

pub(super) struct Split {
    /// All that comes before the functions, as it was.
    pub declarations: Vec<u32>,
    pub code: Vec<u32>,
    /// For each function in the order of the code, what its last parameters stand for.
    pub stand_ins: Vec<Vec<Original>>,
}

/// A constant or a private variable.
#[derive(Clone, Copy)]
struct Movable {
    id: u32,
    type_id: u32,
    original: Original,
}

/// Each by its id.
type Movables = HashMap<u32, Movable>;

pub(super) fn split(words: &[u32]) -> Split {
    let all = instructions(words);
    let declaration_count = all.iter().take_while(|it| it.opcode != OP_FUNCTION).count();
    let (declarations, bodies) = all.split_at(declaration_count);
    let functions: Vec<&[Instruction]> = bodies
        .chunk_by(|_, next| next.opcode != OP_FUNCTION)
        .collect();

    let mut movables = find_movables(words, declarations);
    keep_what_naga_must_see(words, declarations, &functions, &mut movables);

    let mut code = words[..HEADER_WORDS].to_vec();
    let mut signatures = HashMap::new();
    for declaration in declarations {
        let operands = declaration.operands(words);
        if declaration.opcode == OP_TYPE_FUNCTION {
            signatures.insert(operands[0], &operands[1..]);
        }
        if !is_movable(declaration, words, &movables) {
            code.extend(declaration.words(words));
        }
    }

    let mut function_code = Vec::new();
    let mut stand_ins = Vec::new();
    for function in functions {
        let named = named_in(function, words, &movables);
        let signature = signatures[&function[0].operands(words)[3]];
        let type_id = add_function_type(&mut code, signature, &named);
        write_function(function, words, type_id, &named, &mut function_code);
        stand_ins.push(named.iter().map(|movable| movable.original).collect());
    }
    code.extend(function_code);

    let end_of_declarations = bodies.first().map_or(words.len(), |first| first.start);
    Split {
        declarations: words[..end_of_declarations].to_vec(),
        code,
        stand_ins,
    }
}

fn is_constant(opcode: u32) -> bool {
    matches!(
        opcode,
        OP_CONSTANT
            | OP_CONSTANT_TRUE
            | OP_CONSTANT_FALSE
            | OP_CONSTANT_COMPOSITE
            | OP_CONSTANT_NULL
            | OP_UNDEF
    )
}

fn is_movable(declaration: &Instruction, words: &[u32], movables: &Movables) -> bool {
    let declares_value = is_constant(declaration.opcode) || declaration.opcode == OP_VARIABLE;
    declares_value && movables.contains_key(&declaration.operands(words)[1])
}

fn find_movables(words: &[u32], declarations: &[Instruction]) -> Movables {
    let mut movables = Movables::new();
    let mut constants = 0;
    let mut variables = 0;
    for declaration in declarations {
        let operands = declaration.operands(words);
        let original = match declaration.opcode {
            // naga numbers only some of these among the constants, so no position would be sure.
            OP_FIRST_SPEC_CONSTANT..=OP_LAST_SPEC_CONSTANT => return Movables::new(),
            OP_VARIABLE => {
                variables += 1;
                let is_private_without_value = operands[2..] == [PRIVATE_STORAGE];
                if !is_private_without_value {
                    continue;
                }
                Original::Variable(variables - 1)
            }
            opcode if is_constant(opcode) => {
                constants += 1;
                Original::Constant(constants - 1)
            }
            _ => continue,
        };
        let movable = Movable {
            type_id: operands[0],
            id: operands[1],
            original,
        };
        movables.insert(movable.id, movable);
    }
    movables
}

/// naga reads the values of some constants: indices, offsets, lengths and initial values.
fn keep_what_naga_must_see(
    words: &[u32],
    declarations: &[Instruction],
    functions: &[&[Instruction]],
    movables: &mut Movables,
) {
    for function in functions {
        let named = named_in(function, words, movables);
        for surplus in named.iter().skip(MAX_STAND_INS) {
            movables.remove(&surplus.id);
        }
    }

    // Backwards, since a constant that stays needs its parts, which come before it.
    let bodies = functions.iter().copied().flatten();
    for instruction in bodies.chain(declarations.iter().rev()) {
        let operands = instruction.operands(words);
        let needed = match instruction.opcode {
            OP_ACCESS_CHAIN | OP_VARIABLE | OP_FIRST_IMAGE_READ..=OP_LAST_IMAGE_READ => {
                &operands[3..]
            }
            OP_TYPE_ARRAY => &operands[2..],
            OP_CONSTANT_COMPOSITE if !is_movable(instruction, words, movables) => &operands[2..],
            _ => continue,
        };
        for id in needed {
            movables.remove(id);
        }
    }
}

/// Each once. A plain number that happens to equal an id adds only a stand-in that nothing uses.
fn named_in(function: &[Instruction], words: &[u32], movables: &Movables) -> Vec<Movable> {
    let mut seen = HashSet::new();
    let mut named = Vec::new();
    for instruction in function.iter().filter(|it| it.opcode != OP_LINE) {
        for operand in instruction.operands(words) {
            if let Some(movable) = movables.get(operand)
                && seen.insert(movable.id)
            {
                named.push(*movable);
            }
        }
    }
    named
}

/// `signature` is the return type and the types of the function's own parameters. Gives the new id.
fn add_function_type(code: &mut Vec<u32>, signature: &[u32], stand_ins: &[Movable]) -> u32 {
    let id = code[ID_BOUND];
    code[ID_BOUND] += 1;

    let mut operands = vec![id];
    operands.extend(signature);
    operands.extend(stand_ins.iter().map(|movable| movable.type_id));
    push_instruction(code, OP_TYPE_FUNCTION, &operands);
    id
}

/// A stand-in has the id of its original, so the body stays as it is. So do calls: naga does not
/// count their arguments until it validates.
fn write_function(
    function: &[Instruction],
    words: &[u32],
    type_id: u32,
    stand_ins: &[Movable],
    code: &mut Vec<u32>,
) {
    let mut operands = function[0].operands(words).to_vec();
    operands[3] = type_id;
    push_instruction(code, OP_FUNCTION, &operands);

    let mut unwritten = stand_ins.iter();
    for instruction in &function[1..] {
        if instruction.opcode == OP_LABEL {
            for movable in &mut unwritten {
                push_instruction(code, OP_FUNCTION_PARAMETER, &[movable.type_id, movable.id]);
            }
        }
        code.extend(instruction.words(words));
    }
}

fn push_instruction(code: &mut Vec<u32>, opcode: u32, operands: &[u32]) {
    let length = 1 + operands.len() as u32;
    code.push(length << OPCODE_BITS | opcode);
    code.extend(operands);
}
