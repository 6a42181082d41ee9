//! The trace's buffer: the code that writes it, and reading it.
//!
//! A header says what to trace. Then each traced invocation has a region of entries. An entry is four
//! words: up to three components, and the site's number from 1. A fourth component takes a second entry.

use std::num::NonZeroU32;

use naga::{
    AddressSpace, ArraySize, AtomicFunction, BinaryOperator as Op, Expression, GlobalVariable,
    Handle, Module, Scalar, Statement, StructMember, Type, TypeInner, VectorSize,
};

use super::{ScalarKind, Site, ValueType};
use crate::shader::instrument::{HostBuffer, HostContents, Rewritten};
use crate::shader::ir::{Code, add_global, add_type};

/// A pixel has several where triangles overlap, and where a pass runs several times in a frame.
pub(crate) const MOST_INVOCATIONS: u32 = 16;
const REGION_ENTRIES: u32 = 1 << 16;
const ENTRY_BYTES: u32 = 16;
const HEADER_BYTES: u32 = 32;
pub(crate) const TRACE_BYTES: u32 = HEADER_BYTES + MOST_INVOCATIONS * REGION_ENTRIES * ENTRY_BYTES;

/// The buffer's members.
const PLACE: u32 = 0;
const SKIPPED: u32 = 1;
const INVOCATIONS: u32 = 2;
const ENTRIES: u32 = 3;
const INVOCATIONS_OFFSET: u32 = 16;

/// Which invocations to trace.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// A pixel's column and row, a thread's place, or a vertex's index and instance.
    pub place: [u32; 3],
    /// How many of the invocations there to pass over.
    pub skipped: u32,
}

impl Aim {
    pub const NOWHERE: Aim = Aim {
        place: [u32::MAX; 3],
        skipped: 0,
    };

    /// The start of a buffer whose rest is zeros.
    pub fn header(self) -> [u32; 4] {
        let [x, y, z] = self.place;
        [x, y, z, self.skipped]
    }
}

pub(super) struct Recorder {
    buffer: Handle<GlobalVariable>,
    /// The entry to write next, and the end of the region. Both stay 0 where nothing is traced.
    next: Handle<GlobalVariable>,
    end: Handle<GlobalVariable>,
    word: Handle<Type>,
    entry: Handle<Type>,
}

impl Recorder {
    pub fn new(rewritten: &mut Rewritten, in_vertex: bool) -> Recorder {
        let module = &mut rewritten.module;
        let word = add_type(module, TypeInner::Scalar(Scalar::U32));
        let entry = words(module, VectorSize::Quad);
        let ty = buffer_type(module, word, entry);
        let buffer = HostBuffer {
            label: "trace",
            contents: HostContents::Trace,
            in_vertex,
        };
        let buffer = rewritten.add_buffer(ty, buffer);

        let mut private = || add_global(&mut rewritten.module, word, AddressSpace::Private, None);
        Recorder {
            buffer,
            next: private(),
            end: private(),
            word,
            entry,
        }
    }

    fn member(&self, code: &mut Code<'_>, index: u32) -> Handle<Expression> {
        let base = code.value(Expression::GlobalVariable(self.buffer));
        code.value(Expression::AccessIndex { base, index })
    }

    /// The `vec3u` that the buffer is aimed at.
    pub fn place(&self, code: &mut Code<'_>) -> Handle<Expression> {
        let pointer = self.member(code, PLACE);
        code.value(Expression::Load { pointer })
    }

    /// Counts this invocation, and gives it a region if one is left.
    pub fn begin(&self, code: &mut Code<'_>) {
        let pointer = self.member(code, INVOCATIONS);
        let value = code.number(1);
        let earlier = code.value(Expression::AtomicResult {
            ty: self.word,
            comparison: false,
        });
        code.push(Statement::Atomic {
            pointer,
            fun: AtomicFunction::Add,
            value,
            result: Some(earlier),
        });

        let pointer = self.member(code, SKIPPED);
        let skipped = code.value(Expression::Load { pointer });
        // One that is passed over wraps round to a large number.
        let region = code.binary(earlier, Op::Subtract, skipped);
        let has_room = code.with_number(region, Op::Less, MOST_INVOCATIONS);
        code.when(has_room, |code| {
            let start = code.with_number(region, Op::Multiply, REGION_ENTRIES);
            let end = code.with_number(start, Op::Add, REGION_ENTRIES);
            code.store(self.next, start);
            code.store(self.end, end);
        });
    }

    /// `site` is its place in the list of sites.
    pub fn record(
        &self,
        code: &mut Code<'_>,
        site: usize,
        ty: ValueType,
        value: Handle<Expression>,
    ) {
        let mut words = words_of(code, ty, value);
        words.resize(words.len().next_multiple_of(3).max(3), code.number(0));
        let number = code.number(site as u32 + 1);

        for three in words.chunks(3) {
            let next = code.load(self.next);
            let end = code.load(self.end);
            let has_room = code.binary(next, Op::Less, end);
            code.when(has_room, |code| {
                let value = code.value(Expression::Compose {
                    ty: self.entry,
                    components: [three, &[number]].concat(),
                });
                let base = self.member(code, ENTRIES);
                let pointer = code.value(Expression::Access { base, index: next });
                code.push(Statement::Store { pointer, value });
                let after = code.with_number(next, Op::Add, 1);
                code.store(self.next, after);
            });
        }
    }
}

pub(super) fn words(module: &mut Module, size: VectorSize) -> Handle<Type> {
    let scalar = Scalar::U32;
    add_type(module, TypeInner::Vector { size, scalar })
}

fn buffer_type(module: &mut Module, word: Handle<Type>, entry: Handle<Type>) -> Handle<Type> {
    let length = NonZeroU32::new(MOST_INVOCATIONS * REGION_ENTRIES);
    let entries = TypeInner::Array {
        base: entry,
        size: length.map_or(ArraySize::Dynamic, ArraySize::Constant),
        stride: ENTRY_BYTES,
    };
    let members = [
        (words(module, VectorSize::Tri), 0),
        (word, 12),
        (
            add_type(module, TypeInner::Atomic(Scalar::U32)),
            INVOCATIONS_OFFSET,
        ),
        (add_type(module, entries), HEADER_BYTES),
    ];
    let members = members.map(|(ty, offset)| StructMember {
        name: None,
        ty,
        binding: None,
        offset,
    });
    let whole = TypeInner::Struct {
        members: members.into(),
        span: TRACE_BYTES,
    };
    add_type(module, whole)
}

/// The bits of each component.
fn words_of(
    code: &mut Code<'_>,
    ty: ValueType,
    value: Handle<Expression>,
) -> Vec<Handle<Expression>> {
    if ty.components == 0 {
        return Vec::new();
    }
    let base = code.value(Expression::As {
        expr: value,
        kind: naga::ScalarKind::Uint,
        convert: (ty.kind == ScalarKind::Bool).then_some(4),
    });
    if ty.components == 1 {
        return vec![base];
    }
    (0..ty.components as u32)
        .map(|index| code.value(Expression::AccessIndex { base, index }))
        .collect()
}

/// What one invocation wrote down.
pub(crate) struct Recording {
    /// In the order of execution: each a site's place in the list, and its components' bits.
    pub values: Vec<(usize, Vec<u32>)>,
    /// Its region is full, so later values are missing.
    pub is_cut_short: bool,
}

/// Also gives how many invocations there were at the place, traced or not.
pub(crate) fn read_trace(bytes: &[u8], sites: &[Site], aim: Aim) -> (Vec<Recording>, u32) {
    let (header, regions) = bytes.split_at(HEADER_BYTES as usize);
    let invocations: u32 =
        bytemuck::pod_read_unaligned(&header[INVOCATIONS_OFFSET as usize..][..4]);
    let traced = invocations.saturating_sub(aim.skipped);
    let recordings = regions
        .chunks((REGION_ENTRIES * ENTRY_BYTES) as usize)
        .take(traced as usize)
        .map(|region| read_region(region, sites));
    (recordings.collect(), invocations)
}

fn read_region(region: &[u8], sites: &[Site]) -> Recording {
    let entries = region.chunks(ENTRY_BYTES as usize);
    let mut entries = entries.map(bytemuck::pod_read_unaligned::<[u32; 4]>);
    let mut values = Vec::new();
    while let Some([x, y, z, number]) = entries.next() {
        let index = (number as usize).wrapping_sub(1);
        let Some(site) = sites.get(index) else {
            return Recording {
                values,
                is_cut_short: false,
            };
        };

        let mut bits = vec![x, y, z];
        if site.ty.components == 4 {
            let Some([w, ..]) = entries.next() else {
                break;
            };
            bits.push(w);
        }
        bits.truncate(site.ty.components);
        values.push((index, bits));
    }
    Recording {
        values,
        is_cut_short: true,
    }
}
