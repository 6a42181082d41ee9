//! The types of both languages, and how each spells them.

use super::{Declared, Form};
use crate::shader::Language;

/// Where two meet in an operation, the later one is the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::language) enum Scalar {
    Bool,
    /// A WGSL literal, whose type is not settled yet.
    AnyInt,
    AnyFloat,
    I32,
    U32,
    F16,
    F32,
}

/// Each one's name in WGSL and its suffix there, and its name in GLSL and its prefix there.
const SCALARS: [(Scalar, [&str; 4]); 5] = [
    (Scalar::F32, ["f32", "f", "float", ""]),
    (Scalar::I32, ["i32", "i", "int", "i"]),
    (Scalar::U32, ["u32", "u", "uint", "u"]),
    (Scalar::Bool, ["bool", "<bool>", "bool", "b"]),
    (Scalar::F16, ["f16", "h", "float16_t", "f16"]),
];

impl Scalar {
    /// What a literal becomes in a variable.
    fn settled(self) -> Scalar {
        match self {
            Scalar::AnyInt => Scalar::I32,
            Scalar::AnyFloat => Scalar::F32,
            other => other,
        }
    }

    fn spellings(self) -> [&'static str; 4] {
        let row = SCALARS.iter().find(|(one, _)| *one == self.settled());
        row.unwrap_or(&SCALARS[0]).1
    }
}

#[derive(Clone, PartialEq)]
pub(in crate::language) enum Type<'a> {
    Scalar(Scalar),
    Vector(u8, Scalar),
    /// Columns and rows.
    Matrix(u8, u8, Scalar),
    /// With its length as written, if it has one.
    Array(Box<Type<'a>>, Option<String>),
    Struct(Declared<'a>),
    /// The struct that a built-in function such as `modf` gives.
    Parts(Vec<(&'static str, Type<'a>)>),
    Pointer(Box<Type<'a>>),
    Atomic(Scalar),
    /// A texture or a sampler: its name, and what its texels are made of.
    Handle(String, Scalar),
}

impl<'a> Type<'a> {
    /// A type of the language's own that is not made of other types, with the scalar in its `<…>` if any.
    pub fn built_in(name: &str, arguments: &[Scalar], language: Language) -> Option<Type<'a>> {
        let given = arguments.first().copied();
        let handle = name.trim_start_matches(['i', 'u']);
        let is_handle = match language {
            Language::Wgsl => {
                name.starts_with("texture_") || matches!(name, "sampler" | "sampler_comparison")
            }
            Language::Glsl => matches!(handle, "sampler2D" | "sampler3D" | "samplerCube"),
        };
        if is_handle {
            return Some(Type::Handle(name.into(), given.unwrap_or(Scalar::F32)));
        }

        for (scalar, [wgsl_name, suffix, glsl_name, prefix]) in SCALARS {
            let (own_name, shape) = match language {
                Language::Wgsl => (wgsl_name, name.strip_suffix(suffix)),
                Language::Glsl => (glsl_name, name.strip_prefix(prefix)),
            };
            if name == own_name {
                return Some(Type::Scalar(scalar));
            }
            if let Some(found) = shape.and_then(|shape| Type::of_shape(shape, scalar, language)) {
                return Some(found);
            }
        }
        Type::of_shape(name, given.unwrap_or(Scalar::AnyInt), language)
    }

    fn of_shape(shape: &str, scalar: Scalar, language: Language) -> Option<Type<'a>> {
        match *shape.as_bytes() {
            [b'v', b'e', b'c', size @ b'2'..=b'4'] => Some(Type::Vector(size - b'0', scalar)),
            [
                b'm',
                b'a',
                b't',
                columns @ b'2'..=b'4',
                b'x',
                rows @ b'2'..=b'4',
            ] => Some(Type::Matrix(columns - b'0', rows - b'0', scalar)),
            [b'm', b'a', b't', size @ b'2'..=b'4'] if language == Language::Glsl => {
                Some(Type::Matrix(size - b'0', size - b'0', scalar))
            }
            _ => None,
        }
    }

    /// The scalars, vectors and matrices that completion offers.
    pub fn numeric(language: Language) -> Vec<Type<'a>> {
        let mut types = Vec::new();
        for scalar in [Scalar::F32, Scalar::I32, Scalar::U32, Scalar::Bool] {
            types.push(Type::Scalar(scalar));
            if scalar != Scalar::Bool || language == Language::Glsl {
                types.extend((2..=4).map(|size| Type::Vector(size, scalar)));
            }
        }
        for columns in 2..=4 {
            types.extend((2..=4).map(|rows| Type::Matrix(columns, rows, Scalar::F32)));
        }
        types
    }

    /// A scalar if `size` is 1.
    pub fn of_size(size: u8, scalar: Scalar) -> Type<'a> {
        match size {
            1 => Type::Scalar(scalar),
            _ => Type::Vector(size, scalar),
        }
    }

    pub fn scalar(&self) -> Option<Scalar> {
        match *self {
            Type::Scalar(scalar)
            | Type::Vector(_, scalar)
            | Type::Matrix(_, _, scalar)
            | Type::Atomic(scalar)
            | Type::Handle(_, scalar) => Some(scalar),
            Type::Pointer(ref to) => to.scalar(),
            Type::Array(..) | Type::Struct(_) | Type::Parts(_) => None,
        }
    }

    /// The same shape, made of another scalar.
    pub fn with_scalar(self, scalar: Scalar) -> Type<'a> {
        match self {
            Type::Scalar(_) => Type::Scalar(scalar),
            Type::Vector(size, _) => Type::Vector(size, scalar),
            Type::Matrix(columns, rows, _) => Type::Matrix(columns, rows, scalar),
            other => other,
        }
    }

    pub fn settled(self) -> Type<'a> {
        match self.scalar() {
            Some(scalar) => self.with_scalar(scalar.settled()),
            None => self,
        }
    }

    /// What a pointer points to, or else itself.
    pub fn pointee(self) -> Type<'a> {
        match self {
            Type::Pointer(to) => *to,
            other => other,
        }
    }

    pub fn field(&self, name: &str) -> Option<Declared<'a>> {
        let Type::Struct(owner) = self else {
            return None;
        };
        let mut fields = owner.children();
        fields.find(|field| field.form == Form::Field && field.name() == name)
    }

    /// What `[…]` gives.
    pub fn element(self) -> Option<Type<'a>> {
        match self.pointee() {
            Type::Vector(_, scalar) => Some(Type::Scalar(scalar)),
            Type::Matrix(_, rows, scalar) => Some(Type::Vector(rows, scalar)),
            Type::Array(element, _) => Some(*element),
            _ => None,
        }
    }

    /// The result of arithmetic on two values.
    pub fn with(self, other: Type<'a>) -> Type<'a> {
        let Some(scalar) = self.scalar().max(other.scalar()) else {
            return self;
        };
        let shape = match (&self, &other) {
            (&Type::Matrix(_, rows, _), Type::Vector(..)) => Type::Vector(rows, scalar),
            (Type::Vector(..), &Type::Matrix(columns, ..)) => Type::Vector(columns, scalar),
            (&Type::Matrix(_, rows, _), &Type::Matrix(columns, ..)) => {
                Type::Matrix(columns, rows, scalar)
            }
            (Type::Scalar(_), _) => other,
            _ => self,
        };
        shape.with_scalar(scalar)
    }

    pub fn spelt(&self, language: Language) -> String {
        let is_glsl = language == Language::Glsl;
        let [wgsl_name, suffix, glsl_name, prefix] =
            self.scalar().unwrap_or(Scalar::F32).spellings();
        match self {
            Type::Scalar(_) if is_glsl => glsl_name.into(),
            Type::Scalar(_) => wgsl_name.into(),
            Type::Vector(size, _) if is_glsl => format!("{prefix}vec{size}"),
            Type::Vector(size, _) => format!("vec{size}{suffix}"),
            Type::Matrix(columns, rows, _) if is_glsl && columns == rows => format!("mat{rows}"),
            Type::Matrix(columns, rows, _) if is_glsl => format!("mat{columns}x{rows}"),
            Type::Matrix(columns, rows, _) => format!("mat{columns}x{rows}{suffix}"),
            Type::Array(element, length) => {
                let element = element.spelt(language);
                match length {
                    _ if is_glsl => format!("{element}[{}]", length.as_deref().unwrap_or("")),
                    Some(length) => format!("array<{element}, {length}>"),
                    None => format!("array<{element}>"),
                }
            }
            Type::Struct(declared) => declared.name().into(),
            Type::Parts(parts) => {
                let spell =
                    |(name, ty): &(&str, Type<'_>)| format!("{name}: {}", ty.spelt(language));
                let parts: Vec<String> = parts.iter().map(spell).collect();
                format!("struct {{ {} }}", parts.join(", "))
            }
            Type::Pointer(to) => format!("ptr<{}>", to.spelt(language)),
            Type::Atomic(_) => format!("atomic<{wgsl_name}>"),
            Type::Handle(name, _) => name.clone(),
        }
    }

    /// A sentence on a scalar, a vector or a matrix.
    pub fn explained(&self, language: Language) -> Option<String> {
        let part = Type::Scalar(self.scalar()?).spelt(language);
        Some(match *self {
            Type::Scalar(Scalar::F32) => "A floating-point number of 32 bits.".into(),
            Type::Scalar(Scalar::F16) => "A floating-point number of 16 bits.".into(),
            Type::Scalar(Scalar::I32) => "A whole number of 32 bits, with a sign.".into(),
            Type::Scalar(Scalar::U32) => "A whole number of 32 bits, from 0 up.".into(),
            Type::Scalar(Scalar::Bool) => "`true` or `false`.".into(),
            Type::Vector(size, Scalar::AnyInt) => format!("A vector of {size} components."),
            Type::Vector(size, _) => format!("A vector of {size} `{part}`s."),
            Type::Matrix(columns, rows, _) => {
                format!(
                    "A matrix of {columns} columns and {rows} rows. `m[0]` is its first column."
                )
            }
            _ => return None,
        })
    }
}
