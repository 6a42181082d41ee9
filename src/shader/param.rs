//! A shader's parameter: its type, its control, and how written values fit it.

use crate::files::{Diagnostic, Span, Spanned, suggestion};
use crate::preset::{Value, parse_hex_color};

/// The struct in which a front end gathers parameters that its language declares one by one.
pub(super) const GATHERED_PARAMS: &str = "glisten_Params";

/// A parameter's value. Components beyond its type's are ignored.
pub(crate) type Components = [f64; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberKind {
    Float,
    Signed,
    Unsigned,
}

impl NumberKind {
    pub(super) fn type_name(self) -> &'static str {
        match self {
            NumberKind::Float => "f32",
            NumberKind::Signed => "i32",
            NumberKind::Unsigned => "u32",
        }
    }

    fn bits(self, number: f64) -> u32 {
        match self {
            NumberKind::Float => (number as f32).to_bits(),
            NumberKind::Signed => (number as i32).cast_unsigned(),
            NumberKind::Unsigned => number as u32,
        }
    }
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
        if self.components == 1 {
            return self.kind.type_name().to_owned();
        }
        let suffix = match self.kind {
            NumberKind::Float => 'f',
            NumberKind::Signed => 'i',
            NumberKind::Unsigned => 'u',
        };
        format!("vec{}{suffix}", self.components)
    }

    /// The components that a written value stands for, if it fits.
    pub fn accept(&self, value: &Spanned<Value>) -> Result<Components, Diagnostic> {
        let components = match (&value.value, &self.control) {
            (Value::Switch(on), Control::Toggle) => Some([f64::from(*on); 4]),
            (Value::Text(name), Control::Choice(names)) => {
                let position = names
                    .iter()
                    .position(|choice| choice.eq_ignore_ascii_case(name));
                let Some(index) = position else {
                    return Err(self.misfit(value).suggest(name, names, ""));
                };
                Some([index as f64; 4])
            }
            (Value::Text(hex), _) if self.can_be_color() => parse_hex_color(hex),
            (Value::Numbers(numbers), _) => self.components_from(numbers),
            _ => None,
        };

        if let Some(components) = components
            && components.iter().all(|&number| self.can_hold(number))
        {
            return Ok(components);
        }
        Err(self.misfit(value).help(self.how_to_write()))
    }

    pub(super) fn can_be_color(&self) -> bool {
        self.kind == NumberKind::Float && self.components >= 3
    }

    fn components_from(&self, numbers: &[f64]) -> Option<Components> {
        match *numbers {
            [all] => Some([all; 4]),
            [red, green, blue] if self.control == Control::Color => Some([red, green, blue, 1.0]),
            _ if numbers.len() == self.components => {
                let mut components = [0.0; 4];
                components[..numbers.len()].copy_from_slice(numbers);
                Some(components)
            }
            _ => None,
        }
    }

    fn misfit(&self, value: &Spanned<Value>) -> Diagnostic {
        let message = format!(
            "{} does not fit `{}`, which is {}",
            value.value,
            self.name,
            self.type_name()
        );
        Diagnostic::at(&value.span, message)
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
        let text = match &self.control {
            Control::Toggle => return Value::Switch(used[0] != 0.0),
            Control::Choice(names) => names.get(used[0] as usize).cloned(),
            Control::Color => hex_color(used),
            Control::Number => None,
        };
        match text {
            Some(text) => Value::Text(text),
            None => Value::Numbers(used.to_vec()),
        }
    }

    /// The bits of each component, as the shader reads them.
    pub fn words(&self, components: Components) -> impl Iterator<Item = u32> {
        let kind = self.kind;
        let used = components.into_iter().take(self.components);
        used.map(move |number| kind.bits(number))
    }
}

/// `#rrggbb` or `#rrggbbaa`, if that loses nothing.
fn hex_color(channels: &[f64]) -> Option<String> {
    const TOLERANCE: f64 = 1e-6;

    let mut hex = String::from("#");
    for channel in channels {
        let byte = (channel * 255.0).round();
        let is_exact = (0.0..=255.0).contains(&byte) && (channel - byte / 255.0).abs() < TOLERANCE;
        if !is_exact {
            return None;
        }
        hex += &format!("{:02x}", byte as u8);
    }
    Some(hex)
}
