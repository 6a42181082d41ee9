//! Keeps the places of structs' members. naga's writer leaves `@size` and `@align` out.

use naga::proc::Layouter;
use naga::{Module, StructMember, TypeInner};

/// `wgsl` is what naga wrote for `module`: its structs in order, with a line for each member.
pub(super) fn with_member_sizes(wgsl: &str, module: &Module) -> String {
    let mut structs = sizes_of_structs(module).into_iter();
    let mut members = Vec::new().into_iter();
    let mut text = String::new();
    for line in wgsl.lines() {
        if line.starts_with("struct ") {
            members = structs.next().unwrap_or_default().into_iter();
        } else if let Some(Some(size)) = members.next() {
            text += &format!("    @size({size})\n");
        }
        text += line;
        text.push('\n');
    }
    text
}

/// For each member of each written struct, its size if that must be stated.
fn sizes_of_structs(module: &Module) -> Vec<Vec<Option<u32>>> {
    let mut layouter = Layouter::default();
    if layouter.update(module.to_ctx()).is_err() {
        return Vec::new();
    }

    let mut structs = Vec::new();
    for (handle, ty) in module.types.iter() {
        let mut predeclared = module.special_types.predeclared_types.values();
        if let TypeInner::Struct { members, span } = &ty.inner
            && !predeclared.any(|&other| other == handle)
        {
            structs.push(member_sizes(members, *span, &layouter));
        }
    }
    structs
}

fn member_sizes(
    members: &[StructMember],
    struct_size: u32,
    layouter: &Layouter,
) -> Vec<Option<u32>> {
    let mut sizes = Vec::new();
    for (index, member) in members.iter().enumerate() {
        let natural_end = member.offset + layouter[member.ty].size;
        let (natural_next, next) = match members.get(index + 1) {
            Some(next) => (
                layouter[next.ty].alignment.round_up(natural_end),
                next.offset,
            ),
            None => (padded(natural_end, members, layouter), struct_size),
        };
        sizes.push((next > natural_next).then(|| next - member.offset));
    }
    sizes
}

/// A struct's size is a multiple of its members' largest alignment.
fn padded(end: u32, members: &[StructMember], layouter: &Layouter) -> u32 {
    let alignments = members.iter().map(|member| layouter[member.ty].alignment);
    alignments
        .max()
        .map_or(end, |alignment| alignment.round_up(end))
}
