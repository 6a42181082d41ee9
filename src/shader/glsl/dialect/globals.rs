//! The variables that face the host: `uniform`, `varying`, `in` and `out`.
//!
//! Each becomes a plain variable that starts with the host's value, but for samplers, which stay resources.

use std::collections::{HashMap, HashSet};

use super::controls::{Controls, has_control};
use super::samplers::{UniformSampler, sampler_shape};
use super::words::{Word, declared_names};
use crate::files::{Diagnostic, Span};
use crate::shader::Entries;
use crate::shader::glsl::host::{
    CHANNELS, COLOR, EXTRAS, FRAG_COORD, PLAYER_UNIFORMS, PREFIX, PlayerUniform,
};
use crate::shader::glsl::listing::Listing;
use crate::shader::glsl::names::safe_name;

/// One variable of a declaration such as `uniform float a = 1.0, b[2];`.
pub(super) struct Variable<'a> {
    qualifier: &'a str,
    ty: Word<'a>,
    pub name: Word<'a>,
    /// What follows the name: an array's size, or `=` and a value.
    rest: Vec<&'a str>,
}

impl<'a> Variable<'a> {
    pub fn new(
        qualifier: &Word<'a>,
        ty: &Word<'a>,
        declarator: &[Word<'a>],
        listing: &Listing,
    ) -> Result<Variable<'a>, Diagnostic> {
        match declarator {
            [name, rest @ ..] if name.is_name => Ok(Variable {
                qualifier: qualifier.text,
                ty: *ty,
                name: *name,
                rest: rest.iter().map(|word| word.text).collect(),
            }),
            _ => Err(cannot_supply(&ty.place(listing), "a uniform block")),
        }
    }

    fn is_array(&self) -> bool {
        self.rest.first() == Some(&"[")
    }

    /// The words after `=`, joined.
    fn initialiser(&self) -> String {
        self.rest.iter().skip(1).copied().collect()
    }
}

/// What is known of the shader's top level.
pub(super) struct Globals<'a> {
    pub listing: &'a Listing,
    /// Every name that the shader declares there, of functions too.
    names: HashSet<&'a str>,
    pub samplers: Vec<UniformSampler<'a>>,
    pub controls: Controls,
    /// The variable that holds the pixel's colour in the end.
    pub output: String,
    /// Where each uniform was declared or first used.
    pub places: HashMap<String, Span>,
}

impl<'a> Globals<'a> {
    pub fn new(listing: &'a Listing, items: &[&[Word<'a>]]) -> Globals<'a> {
        Globals {
            listing,
            names: items.iter().flat_map(|item| declared_names(item)).collect(),
            samplers: Vec::new(),
            controls: Controls::default(),
            output: COLOR.to_owned(),
            places: HashMap::new(),
        }
    }

    pub fn declares(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn has_sampler(&self, name: &str) -> bool {
        self.samplers.iter().any(|sampler| sampler.name == name)
    }

    /// Adds the channels that the shader uses without declaring. `iChannelResolution` uses them all.
    pub fn supply_channels(&mut self, words: &[Word<'a>], entries: &Entries) {
        for name in CHANNELS {
            if self.declares(name) {
                continue;
            }
            let used_at = first_use(words, name).or_else(|| first_use(words, "iChannelResolution"));
            if let Some(word) = used_at {
                let shape = entries.input_shape(name);
                self.samplers.push(UniformSampler { name, shape });
                self.places.insert(name.into(), word.place(self.listing));
            }
        }
    }

    /// Declarations of the supplied names that the shader uses without declaring.
    pub fn missing_declarations(&self, words: &[Word<'a>]) -> String {
        let used: HashSet<&str> = words.iter().map(|word| word.text).collect();
        let is_missing = |name: &str| used.contains(name) && !self.declares(name);

        let mut declarations = Vec::new();
        for uniform in PLAYER_UNIFORMS {
            if is_missing(uniform.name) {
                declarations.push(uniform.declaration());
            }
        }
        for extra in EXTRAS {
            if is_missing(extra.name) {
                declarations.push(extra.declaration.to_owned());
            }
        }
        declarations.join("\n")
    }

    /// Records a variable, and gives the code that stands in place of its declaration.
    pub fn declare(&mut self, variable: &Variable<'a>) -> Result<String, Diagnostic> {
        let name = safe_name(variable.name.text);
        let type_name = variable.ty.text;
        let place = variable.name.place(self.listing);
        // A parameter keeps the safe name, and a texture gets its own back.
        self.places.insert(name.clone(), place.clone());
        self.places.insert(variable.name.text.to_owned(), place);

        if variable.qualifier == "out" {
            self.output = name.clone();
            return Ok(format!("{type_name} {name} = {type_name}({COLOR});"));
        }
        if let Some(uniform) = PlayerUniform::named(variable.name.text) {
            return Ok(declare_player_uniform(uniform, type_name));
        }
        if matches!(variable.qualifier, "varying" | "in") {
            return Ok(declare_varying(&name, type_name));
        }
        self.declare_own_uniform(variable, &name)
    }

    fn declare_own_uniform(
        &mut self,
        variable: &Variable<'a>,
        name: &str,
    ) -> Result<String, Diagnostic> {
        let type_name = variable.ty.text;
        if !variable.is_array() {
            if let Some(shape) = sampler_shape(type_name) {
                let name = variable.name.text;
                self.samplers.push(UniformSampler { name, shape });
                return Ok(String::new());
            }
            if has_control(type_name) {
                return Ok(self.controls.add(name, type_name, variable.initialiser()));
            }
        }

        if type_name.contains("sampler") {
            let brackets = if variable.is_array() { "[]" } else { "" };
            let what = format!("a `{type_name}{brackets}`");
            return Err(cannot_supply(&variable.ty.place(self.listing), &what));
        }

        // No control fits, so it keeps its initialiser or zeros, as in any player.
        let mut words = vec![type_name, name];
        words.extend(&variable.rest);
        Ok(words.join(" ") + ";")
    }
}

fn first_use<'a>(words: &[Word<'a>], name: &str) -> Option<Word<'a>> {
    words.iter().find(|word| word.text == name).copied()
}

/// The value is converted to the type that the shader declares.
fn declare_player_uniform(uniform: &PlayerUniform, type_name: &str) -> String {
    if uniform.is_array() {
        return uniform.declaration();
    }
    let PlayerUniform { name, value, .. } = uniform;
    format!("{type_name} {name} = {type_name}({value});")
}

/// There is no vertex shader: a `vec2` is taken for texture coordinates, and anything else is all ones.
fn declare_varying(name: &str, type_name: &str) -> String {
    if type_name == "vec2" {
        format!("vec2 {name} = {FRAG_COORD}.xy / {PREFIX}frame.resolution;")
    } else {
        format!("{type_name} {name} = {type_name}(1);")
    }
}

fn cannot_supply(place: &Span, what: &str) -> Diagnostic {
    let help = "declare each uniform by itself; \
                a sampler can be a `sampler2D`, `samplerCube` or `sampler3D`";
    Diagnostic::at(place, format!("glisten cannot supply {what}")).help(help)
}
