//! What each field of a pipeline file holds. `../reference/glossary.txt` has the words on each.

use crate::preset::{Blend, Cull, DepthTest, Filter, Format, Keyword, Topology, Wrap};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::language) enum ResourceKind {
    Texture,
    Target,
    Pair,
    Mesh,
    Buffer,
}

impl ResourceKind {
    /// Each with the field that declares it.
    pub const ALL: [(&str, ResourceKind); 5] = [
        ("textures", ResourceKind::Texture),
        ("targets", ResourceKind::Target),
        ("ping_pong", ResourceKind::Pair),
        ("meshes", ResourceKind::Mesh),
        ("buffers", ResourceKind::Buffer),
    ];

    pub fn noun(self) -> &'static str {
        match self {
            ResourceKind::Texture => "texture",
            ResourceKind::Target => "target",
            ResourceKind::Pair => "pair",
            ResourceKind::Mesh => "mesh",
            ResourceKind::Buffer => "buffer",
        }
    }

    pub fn is_writable(self) -> bool {
        matches!(self, ResourceKind::Target | ResourceKind::Pair)
    }

    pub fn is_image(self) -> bool {
        self.is_writable() || self == ResourceKind::Texture
    }
}

/// What a string or a bare word names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::language) enum Role {
    /// A field or a keyword, with the section of the glossary that explains it.
    Term(&'static str),
    /// A pass's own name, and any other use of that.
    Pass,
    OtherPass,
    Resource(ResourceKind),
    Input,
    Output,
    Mesh,
    Display,
    Look,
    ChosenLook,
    Parameter,
    /// A parameter's value, which may be one of its choices.
    Value,
    /// A top-level name in the pass's shader.
    Variable,
    Entry,
    VertexEntry,
    Shader,
    Picture,
    Model,
    Base,
}

pub(in crate::language) enum Shape {
    Text,
    Number,
    Switch,
    /// A switch or a colour.
    Clear,
    Setting,
    Keywords(fn() -> Vec<&'static str>),
    /// The forms in a section of the glossary, such as `Fixed(width, height)`.
    Forms(&'static str),
    /// Bare numbers in brackets, which the field's entry in the glossary names.
    Tuple,
    Name(Role),
    Record(&'static Record),
    /// A form of the section `meshes`, or a [`MESH`].
    Mesh,
    /// One item stands for a list of one.
    List(&'static Shape),
    Map(Role, &'static Shape),
}

pub(in crate::language) struct Record {
    /// Of the glossary.
    pub section: &'static str,
    pub fields: &'static [(&'static str, Shape)],
}

fn words<K: Keyword>() -> Vec<&'static str> {
    K::ALL.iter().map(|(word, _)| *word).collect()
}

const fn declares(kind: ResourceKind, shape: &'static Shape) -> Shape {
    Shape::Map(Role::Resource(kind), shape)
}

const SETTINGS: Shape = Shape::Map(Role::Parameter, &Shape::Setting);
const PICTURES: Shape = Shape::List(&Shape::Name(Role::Picture));
const FILTER: Shape = Shape::Keywords(words::<Filter>);
const WRAP: Shape = Shape::Keywords(words::<Wrap>);
const A_TEXTURE: Shape = Shape::Record(&TEXTURE);
const A_TARGET: Shape = Shape::Record(&TARGET);
const A_BUFFER: Shape = Shape::Record(&BUFFER);

pub(in crate::language) const FILE: Shape = Shape::Record(&Record {
    section: "pipeline",
    fields: &[
        ("passes", Shape::List(&Shape::Record(&PASS))),
        ("version", Shape::Number),
        ("name", Shape::Text),
        ("description", Shape::Text),
        ("author", Shape::Text),
        ("license", Shape::Text),
        ("credit", Shape::Text),
        ("size", Shape::Tuple),
        ("params", SETTINGS),
        ("textures", declares(ResourceKind::Texture, &A_TEXTURE)),
        ("targets", declares(ResourceKind::Target, &A_TARGET)),
        ("ping_pong", declares(ResourceKind::Pair, &A_TARGET)),
        ("meshes", declares(ResourceKind::Mesh, &Shape::Mesh)),
        ("buffers", declares(ResourceKind::Buffer, &A_BUFFER)),
        ("camera", Shape::Record(&CAMERA)),
        ("looks", Shape::Map(Role::Look, &SETTINGS)),
        ("look", Shape::Name(Role::ChosenLook)),
        ("base", Shape::Name(Role::Base)),
        ("loop_budget", Shape::Forms("budgets")),
        ("display", Shape::Name(Role::Display)),
    ],
});

/// The fields that mean something only in a file with a `base`.
pub(in crate::language) const OF_VARIATIONS: [&str; 3] = ["before", "after", "keep_rest"];

const PASS: Record = Record {
    section: "pass",
    fields: &[
        ("name", Shape::Name(Role::Pass)),
        ("shader", Shape::Name(Role::Shader)),
        ("params", SETTINGS),
        (
            "inputs",
            Shape::Map(Role::Variable, &Shape::Name(Role::Input)),
        ),
        ("output", Shape::List(&Shape::Name(Role::Output))),
        ("enabled", Shape::Switch),
        ("include", Shape::List(&Shape::Name(Role::Shader))),
        ("entry", Shape::Name(Role::Entry)),
        (
            "samplers",
            Shape::Map(Role::Variable, &Shape::Record(&SAMPLER)),
        ),
        ("repeat", Shape::Number),
        (
            "sweep",
            Shape::Map(Role::Parameter, &Shape::List(&Shape::Setting)),
        ),
        ("once", Shape::Switch),
        ("rate", Shape::Number),
        ("clear", Shape::Clear),
        ("blend", Shape::Keywords(words::<Blend>)),
        ("mesh", Shape::Name(Role::Mesh)),
        ("vertices", Shape::Number),
        ("vertex_entry", Shape::Name(Role::VertexEntry)),
        ("instances", Shape::Number),
        ("topology", Shape::Keywords(words::<Topology>)),
        ("cull", Shape::Keywords(words::<Cull>)),
        ("depth", Shape::Name(Role::Output)),
        ("depth_test", Shape::Keywords(words::<DepthTest>)),
        ("depth_write", Shape::Switch),
        ("clear_depth", Shape::Switch),
        ("threads", Shape::Tuple),
        ("before", Shape::Name(Role::OtherPass)),
        ("after", Shape::Name(Role::OtherPass)),
    ],
};

const SAMPLER: Record = Record {
    section: "sampler",
    fields: &[
        ("filter", FILTER),
        ("wrap", WRAP),
        ("mipmaps", Shape::Switch),
    ],
};

const TARGET: Record = Record {
    section: "target",
    fields: &[
        ("format", Shape::Keywords(words::<Format>)),
        ("size", Shape::Forms("sizes")),
        ("filter", FILTER),
        ("wrap", WRAP),
        ("mipmaps", Shape::Switch),
        ("samples", Shape::Number),
        ("cube", Shape::Switch),
        ("keep_rest", Shape::Switch),
    ],
};

const TEXTURE: Record = Record {
    section: "texture",
    fields: &[
        ("file", Shape::Name(Role::Picture)),
        ("faces", PICTURES),
        ("cube", Shape::Switch),
        ("volume", Shape::Switch),
        ("flip", Shape::Switch),
        ("filter", FILTER),
        ("wrap", WRAP),
        ("mipmaps", Shape::Switch),
        ("srgb", Shape::Switch),
        ("choices", PICTURES),
        ("keep_rest", Shape::Switch),
    ],
};

pub(in crate::language) const MESH: Record = Record {
    section: "mesh",
    fields: &[
        ("file", Shape::Name(Role::Model)),
        ("choices", Shape::List(&Shape::Name(Role::Model))),
    ],
};

const BUFFER: Record = Record {
    section: "buffer",
    fields: &[("count", Shape::Number), ("bytes", Shape::Number)],
};

const CAMERA: Record = Record {
    section: "camera",
    fields: &[
        ("position", Shape::Tuple),
        ("target", Shape::Tuple),
        ("fov", Shape::Number),
        ("near", Shape::Number),
        ("far", Shape::Number),
        ("spin", Shape::Number),
        ("pitch_range", Shape::Tuple),
        ("distance_range", Shape::Tuple),
        ("keep_rest", Shape::Switch),
    ],
};
