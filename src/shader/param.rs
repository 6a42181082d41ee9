//! A shader's parameter: its type, its control, and how written values fit it.

use crate::files::{Diagnostic, Span, Spanned, suggestion};
use crate::preset::{Value, parse_hex_color};

/// A parameter's value. Components beyond its type's are ignored.
pub(crate) type Components = [f64; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberKind {
    Float,
    Signed,
    Unsigned,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Control {
    Number,
    Color,
    Toggle,
    /// The value is the index of a name.
    Choice(Vec<String>),
}

#[derive(Clone, Debug)]
pub(crate) struct Param {
    pub name: String,
    pub span: Span,
    pub kind: NumberKind,
    pub components: usize,
    pub control: Control,
    /// The slider's ends. A written value may lie outside.
    pub range: Option<[f64; 2]>,
    pub logarithmic: bool,
    pub default: Components,
    pub description: String,
}

impl Param {
    pub fn type_name(&self) -> String {
        let (scalar, suffix) = match self.kind {
            NumberKind::Float => ("f32", 'f'),
            NumberKind::Signed => ("i32", 'i'),
            NumberKind::Unsigned => ("u32", 'u'),
        };
        if self.components == 1 {
            scalar.into()
        } else {
            format!("vec{}{suffix}", self.components)
        }
    }

    pub fn accept(&self, value: &Spanned<Value>) -> Result<Components, Diagnostic> {
        let wrong = |help: String| {
            let message = format!(
                "{} does not fit `{}`, which is {}",
                value.value,
                self.name,
                self.type_name()
            );
            Diagnostic::at(&value.span, message).help(help)
        };
        let is_color_sized = self.kind == NumberKind::Float && self.components >= 3;
        let components = match (&value.value, &self.control) {
            (Value::Switch(on), Control::Toggle) => Some([f64::from(*on); 4]),
            (Value::Text(name), Control::Choice(names)) => {
                let index = names
                    .iter()
                    .position(|choice| choice.eq_ignore_ascii_case(name));
                Some([index.ok_or_else(|| wrong(suggestion(name, names, "")))? as f64; 4])
            }
            (Value::Text(hex), _) if is_color_sized => parse_hex_color(hex),
            (Value::Numbers(numbers), control) => match numbers[..] {
                [all] => Some([all; 4]),
                [r, g, b] if *control == Control::Color => Some([r, g, b, 1.0]),
                _ if numbers.len() == self.components => {
                    Some(std::array::from_fn(|at| *numbers.get(at).unwrap_or(&0.0)))
                }
                _ => None,
            },
            _ => None,
        };
        components
            .filter(|components| components.iter().all(|&number| self.can_hold(number)))
            .ok_or_else(|| wrong(self.how_to_write()))
    }

    pub fn is_default(&self, value: Components) -> bool {
        self.words(value).eq(self.words(self.default))
    }

    fn can_hold(&self, number: f64) -> bool {
        let whole_within =
            |low: f64, high: f64| number.fract() == 0.0 && (low..=high).contains(&number);
        match (&self.control, self.kind) {
            (Control::Toggle, _) => whole_within(0.0, 1.0),
            (Control::Choice(names), _) => whole_within(0.0, names.len() as f64 - 1.0),
            (_, NumberKind::Float) => (number as f32).is_finite(),
            (_, NumberKind::Signed) => whole_within(i32::MIN.into(), i32::MAX.into()),
            (_, NumberKind::Unsigned) => whole_within(0.0, u32::MAX.into()),
        }
    }

    fn how_to_write(&self) -> String {
        let number = match self.kind {
            NumberKind::Float => "finite number",
            NumberKind::Signed => "whole number",
            NumberKind::Unsigned => "whole, non-negative number",
        };
        match (&self.control, self.components) {
            (Control::Toggle, _) => "write true or false".into(),
            (Control::Choice(names), _) => suggestion("", names, ""),
            (Control::Color, count) => format!("write \"#rrggbb\", or {count} numbers in brackets"),
            (Control::Number, 1) => format!("write one {number}"),
            (Control::Number, count) => format!("write {count} {number}s in brackets"),
        }
    }

    /// The form in which a person would write these components.
    pub fn written(&self, components: Components) -> Value {
        let used = &components[..self.components];
        let as_byte = |channel: &f64| {
            let byte = (channel * 255.0).round();
            ((0.0..=255.0).contains(&byte) && (channel - byte / 255.0).abs() < 1e-6)
                .then(|| format!("{:02x}", byte as u8))
        };
        let named = match &self.control {
            Control::Toggle => return Value::Switch(used[0] != 0.0),
            Control::Choice(names) => names.get(used[0] as usize).cloned(),
            Control::Color => used
                .iter()
                .map(as_byte)
                .collect::<Option<String>>()
                .map(|hex| format!("#{hex}")),
            Control::Number => None,
        };
        named.map_or_else(|| Value::Numbers(used.to_vec()), Value::Text)
    }

    /// The bits of each component, as the shader reads them.
    pub fn words(&self, components: Components) -> impl Iterator<Item = u32> {
        let kind = self.kind;
        components
            .into_iter()
            .take(self.components)
            .map(move |number| match kind {
                NumberKind::Float => (number as f32).to_bits(),
                NumberKind::Signed => (number as i32).cast_unsigned(),
                NumberKind::Unsigned => number as u32,
            })
    }
}
