//! Types as far as messages need them, and the code that turns one into another.

use std::fmt;

use super::code::{Code, Tokens};
use super::expression::{as_operand, without_brackets};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scalar {
    Bool,
    I32,
    U32,
    F32,
    /// A literal such as `1`, which becomes any number.
    AnyNumber,
    /// A literal such as `1.0`.
    AnyFloat,
}

impl Scalar {
    fn parse(text: &str) -> Option<Scalar> {
        match text {
            "bool" => Some(Scalar::Bool),
            "i32" | "i" => Some(Scalar::I32),
            "u32" | "u" => Some(Scalar::U32),
            "f32" | "f" => Some(Scalar::F32),
            "{AbstractInt}" => Some(Scalar::AnyNumber),
            "{AbstractFloat}" => Some(Scalar::AnyFloat),
            _ => None,
        }
    }

    /// What a literal becomes if nothing else decides.
    pub fn settled(self) -> Scalar {
        match self {
            Scalar::AnyNumber => Scalar::I32,
            Scalar::AnyFloat => Scalar::F32,
            other => other,
        }
    }

    pub fn is_float(self) -> bool {
        self.settled() == Scalar::F32
    }

    /// Whether WGSL converts it by itself.
    pub fn fits(self, wanted: Scalar) -> bool {
        self.settled() == wanted.settled() || (self == Scalar::AnyNumber && wanted != Scalar::Bool)
    }

    /// What a mixture of these should become: floats win, and then signed numbers.
    pub fn common(scalars: &[Scalar]) -> Scalar {
        if scalars.iter().any(|scalar| scalar.is_float()) {
            Scalar::F32
        } else if scalars.contains(&Scalar::U32) && !scalars.contains(&Scalar::I32) {
            Scalar::U32
        } else {
            Scalar::I32
        }
    }

    fn name(self) -> &'static str {
        match self {
            Scalar::Bool => "bool",
            Scalar::I32 | Scalar::AnyNumber => "i32",
            Scalar::U32 => "u32",
            Scalar::F32 | Scalar::AnyFloat => "f32",
        }
    }

    pub fn literal(self, digit: u8) -> String {
        match self.settled() {
            Scalar::Bool => (digit != 0).to_string(),
            Scalar::F32 => format!("{digit}.0"),
            _ => digit.to_string(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    /// A scalar has one component.
    Vector(usize, Scalar),
    Matrix {
        columns: usize,
        rows: usize,
    },
    Other(String),
}

impl Type {
    pub const BOOL: Type = Type::Vector(1, Scalar::Bool);
    pub const F32: Type = Type::Vector(1, Scalar::F32);
    pub const I32: Type = Type::Vector(1, Scalar::I32);

    /// From WGSL's spelling, long or short, or from naga's.
    pub fn parse(text: &str) -> Type {
        Type::parse_numeric(text).unwrap_or_else(|| Type::Other(respelt(text)))
    }

    fn parse_numeric(text: &str) -> Option<Type> {
        let scalar = |rest: &str| Scalar::parse(rest.trim_matches(['<', '>', ' ']));
        let size = |at: usize| {
            text.get(at..=at)?
                .parse()
                .ok()
                .filter(|size| (2..=4).contains(size))
        };
        if text.starts_with("vec") {
            return Some(Type::Vector(size(3)?, scalar(text.get(4..)?)?));
        }
        if text.starts_with("mat") && scalar(text.get(6..)?)?.is_float() {
            let columns = size(3)?;
            return Some(Type::Matrix {
                columns,
                rows: size(5)?,
            });
        }
        let scalar = Scalar::parse(text).filter(|_| text.len() > 1)?;
        Some(Type::Vector(1, scalar))
    }

    /// That of `frame`, `camera` or `mesh`, which has no name for the user.
    pub fn is_supplied(&self) -> bool {
        matches!(self, Type::Other(name) if name.starts_with("glisten_"))
    }

    /// The number of components and their type, of a scalar or a vector.
    pub fn components(&self) -> Option<(usize, Scalar)> {
        match *self {
            Type::Vector(size, scalar) => Some((size, scalar)),
            _ => None,
        }
    }

    /// Whether WGSL converts it by itself.
    pub fn fits(&self, wanted: &Type) -> bool {
        match (self, wanted) {
            (Type::Vector(size, scalar), Type::Vector(wanted_size, wanted)) => {
                size == wanted_size && scalar.fits(*wanted)
            }
            _ => self == wanted,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Vector(1, scalar) => f.write_str(scalar.name()),
            Type::Vector(size, Scalar::Bool) => write!(f, "vec{size}<bool>"),
            Type::Vector(size, scalar) => write!(f, "vec{size}{}", &scalar.name()[..1]),
            Type::Matrix { columns, rows } => write!(f, "mat{columns}x{rows}f"),
            Type::Other(_) if self.is_supplied() => f.write_str("struct"),
            Type::Other(name) => f.write_str(name),
        }
    }
}

/// A text of naga's, with each type in it as people write it.
pub(super) fn respelt(text: &str) -> String {
    let mut text = text
        .replace("{AbstractInt}", "i32")
        .replace("{AbstractFloat}", "f32");
    for size in 2..=4 {
        for scalar in [Scalar::F32, Scalar::I32, Scalar::U32] {
            let long = format!("vec{size}<{}>", scalar.name());
            text = text.replace(&long, &Type::Vector(size, scalar).to_string());
        }
    }
    text
}

/// An expression whose type is known.
#[derive(Clone)]
pub(super) struct Value {
    pub tokens: Tokens,
    pub ty: Type,
}

impl Value {
    /// Code that gives it as the `wanted` type. Components are dropped from the end, or added as in
    /// (0, 0, 0, 1).
    pub fn converted(&self, code: &Code<'_>, wanted: &Type) -> Option<String> {
        let (size, scalar) = self.ty.components()?;
        let (wanted_size, wanted_scalar) = wanted.components()?;
        let bare = code.source(&without_brackets(code, &self.tokens));

        if size == 1 && wanted_size > 1 {
            let component = self.converted(code, &Type::Vector(1, wanted_scalar))?;
            return Some(format!("{wanted}({component})"));
        }
        if wanted == &Type::BOOL && scalar != Scalar::Bool {
            let zero = scalar.literal(0);
            return (size == 1).then(|| format!("{} != {zero}", as_operand(code, &self.tokens)));
        }

        let resized = if size > wanted_size {
            format!(
                "{}.{}",
                as_operand(code, &self.tokens),
                &"xyzw"[..wanted_size]
            )
        } else if size < wanted_size {
            let added: Vec<String> = (size..wanted_size)
                .map(|index| scalar.literal(u8::from(index == 3)))
                .collect();
            format!(
                "{}({bare}, {})",
                Type::Vector(wanted_size, scalar),
                added.join(", ")
            )
        } else {
            bare.to_owned()
        };
        if scalar.fits(wanted_scalar) {
            return Some(resized);
        }
        Some(
            whole_number(&resized, wanted_scalar).unwrap_or_else(|| format!("{wanted}({resized})")),
        )
    }
}

/// `2` for the literal `2.0` or `2u`, which then fits any number.
fn whole_number(literal: &str, wanted: Scalar) -> Option<String> {
    let digits = literal.trim_end_matches(['u', 'i', 'f']);
    let number: f64 = digits.parse().ok()?;
    let is_small_and_whole = number.fract() == 0.0 && (0.0..1e6).contains(&number);
    let ending = if wanted.is_float() { ".0" } else { "" };
    is_small_and_whole.then(|| format!("{number}{ending}"))
}
