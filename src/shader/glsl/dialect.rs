//! Rewrites preprocessed WebGL or desktop GLSL, token by token, into Vulkan's dialect.
//!
//! Loose uniforms move into blocks, each sampler becomes a texture and a sampler, and the shader's
//! own entry point is called from the host's `main`.

use std::collections::{HashMap, HashSet};

use super::host::{
    CHANNELS, FIRST_HOST_LINE, PREFIX, PRELUDE, UNIFORMS, is_taken_in_vulkan, stand_in,
};
use super::listing::Listing;
use crate::files::{Diagnostic, Span};
use crate::preset::Value;
use crate::shader::lexer::{TokenKind, code_tokens};
use crate::shader::{Control, Entries, Param};

/// Ends the user's own names that Vulkan's dialect has taken.
const RENAMED: &str = "_glsl";
/// In the order of `TextureShape`.
const SAMPLER_TYPES: [(&str, &str); 3] = [
    ("sampler2D", "texture2D"),
    ("samplerCube", "textureCube"),
    ("sampler3D", "texture3D"),
];
const IGNORED_QUALIFIERS: [&str; 4] = ["lowp", "mediump", "highp", "invariant"];
const CONTROL_TYPES: [&str; 13] = [
    "bool", "float", "vec2", "vec3", "vec4", "int", "ivec2", "ivec3", "ivec4", "uint", "uvec2",
    "uvec3", "uvec4",
];

/// The name as the user wrote it.
pub(super) fn original_name(name: &str) -> &str {
    match name {
        "glisten_frag_coord" => "gl_FragCoord",
        "glisten_color" => "gl_FragColor",
        _ => name.trim_start_matches(PREFIX).trim_end_matches(RENAMED),
    }
}

#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    is_name: bool,
    line: usize,
    /// White space stood before it. The lexer splits `+=` in two, and the halves must stay together.
    is_spaced: bool,
}

#[derive(Default)]
pub(super) struct Program {
    pub text: String,
    /// Where each uniform was declared or first used.
    pub places: HashMap<String, Span>,
    /// Each control's name, its value after `=`, and whether it is a `bool`.
    initial: Vec<(String, String, bool)>,
}

impl Program {
    /// A uniform's initialiser is its default, and a `bool` is a toggle.
    pub fn add_defaults(&self, params: &mut [Param]) -> Result<(), Diagnostic> {
        for (name, value, is_bool) in &self.initial {
            let Some(param) = params.iter_mut().find(|param| param.name == *name) else {
                continue;
            };
            param.control = if *is_bool {
                Control::Toggle
            } else {
                param.control.clone()
            };
            if !value.is_empty() {
                let numbers = value
                    .find('(')
                    .map_or(value.as_str(), |open| &value[open..])
                    .trim_end_matches(['f', 'u']);
                param.default = param.accept(&param.span.wrap(Value::from_loose_text(numbers)))?;
            }
        }
        Ok(())
    }
}

struct Rewriter<'a> {
    listing: &'a Listing,
    program: Program,
    body: String,
    line: usize,
    /// Names that the shader declares at the top level.
    declared: HashSet<&'a str>,
    /// The uniform samplers with their Vulkan types, and the samplers among this function's parameters.
    samplers: Vec<(&'a str, &'static str)>,
    local_samplers: HashSet<&'a str>,
    control_members: String,
    output: &'a str,
}

pub(super) fn rewrite(
    preprocessed: &str,
    listing: &Listing,
    entries: &Entries,
) -> Result<Program, Diagnostic> {
    let words = words_of(preprocessed);
    let items = top_level_items(&words);
    let declared = items.iter().flat_map(|item| declared_names(item)).collect();
    let (program, body, control_members, samplers, local_samplers) = Default::default();
    let mut rewriter = Rewriter {
        listing,
        program,
        body,
        line: 1,
        declared,
        samplers,
        local_samplers,
        control_members,
        output: "glisten_color",
    };
    let supplied = rewriter.supply_undeclared(&words, entries);
    items.iter().try_for_each(|item| rewriter.item(item))?;
    let entry = rewriter.entry_call(entries)?;
    let Rewriter {
        mut program,
        body,
        control_members,
        samplers,
        output,
        ..
    } = rewriter;
    let mut resources = if control_members.is_empty() {
        String::new()
    } else {
        format!(
            "layout(binding = 1) uniform {PREFIX}Params {{ {control_members}}} {PREFIX}params;\n"
        )
    };
    for (index, (name, ty)) in samplers.iter().enumerate() {
        resources += &format!(
            "layout(binding = {}) uniform {ty} {name};\nlayout(binding = {}) uniform sampler {name}_sampler;\n",
            2 * index + 2,
            2 * index + 3
        );
    }
    program.text = format!(
        "#version 450\n#extension GL_EXT_samplerless_texture_functions : require\n#line {FIRST_HOST_LINE}\n{PRELUDE}{resources}{supplied}\
         #line 1\n{body}\n#line {FIRST_HOST_LINE}\nvoid main() {{ {entry}; {PREFIX}output = {output}; }}\n"
    );
    Ok(program)
}

fn words_of(text: &str) -> Vec<Word<'_>> {
    let (mut words, mut line, mut end) = (Vec::new(), 1, 0);
    for token in code_tokens(text) {
        line += text[end..token.start].matches('\n').count();
        if token.kind != TokenKind::Directive && !IGNORED_QUALIFIERS.contains(&token.text) {
            words.push(Word {
                text: token.text,
                is_name: token.kind == TokenKind::Word,
                line,
                is_spaced: token.start > end,
            });
        }
        end = token.range().end;
    }
    words
}

fn depth_change(word: &Word<'_>) -> i32 {
    i32::from(matches!(word.text, "(" | "[" | "{"))
        - i32::from(matches!(word.text, ")" | "]" | "}"))
}

/// Declarations, each up to its `;`, and functions, each up to its `}`.
fn top_level_items<'a, 'b>(words: &'b [Word<'a>]) -> Vec<&'b [Word<'a>]> {
    let (mut depth, mut last, mut is_function) = (0, "", false);
    let ends_item = |word: &Word<'a>| {
        is_function |= depth == 0 && word.text == "{" && last == ")";
        (depth, last) = (depth + depth_change(word), word.text);
        depth == 0 && (word.text == ";" || (word.text == "}" && std::mem::take(&mut is_function)))
    };
    words.split_inclusive(ends_item).collect()
}

/// Outside all brackets, a name that follows a type or a comma is being declared.
fn declared_names<'a>(item: &[Word<'a>]) -> Vec<&'a str> {
    let mut depth = 0;
    let declares = |pair: &&[Word<'a>]| {
        depth += depth_change(&pair[0]);
        depth == 0
            && pair[1].is_name
            && (pair[0].is_name || matches!(pair[0].text, "," | "]" | "}"))
    };
    item.windows(2)
        .filter(declares)
        .map(|pair| pair[1].text)
        .collect()
}

impl<'a> Rewriter<'a> {
    fn place(&self, word: &Word<'_>) -> Span {
        self.listing.place(word.line, word.text)
    }

    fn write(&mut self, word: &Word<'_>, text: &str) {
        self.body.extend(
            std::iter::repeat_n('\n', word.line.saturating_sub(self.line))
                .chain(word.is_spaced.then_some(' ')),
        );
        self.body += text;
        self.line = self.line.max(word.line);
    }

    /// Declares the players' uniforms that the shader uses without declaring.
    fn supply_undeclared(&mut self, words: &[Word<'a>], entries: &Entries) -> String {
        let first_use = |name: &str| words.iter().find(|word| word.text == name);
        for (name, shape) in CHANNELS
            .into_iter()
            .zip(entries.channels)
            .filter(|(name, _)| !self.declared.contains(name))
        {
            if let Some(word) = first_use(name).or(first_use("iChannelResolution")) {
                self.samplers.push((name, SAMPLER_TYPES[shape as usize].1));
                self.program
                    .places
                    .insert(name.into(), self.listing.place(word.line, word.text));
            }
        }
        let missing = UNIFORMS
            .iter()
            .filter(|(name, ..)| !self.declared.contains(name) && first_use(name).is_some());
        missing
            .map(|(name, ty, value)| format!("{ty} {name} = {value};\n"))
            .collect()
    }

    fn item(&mut self, item: &[Word<'a>]) -> Result<(), Diagnostic> {
        let after_layout = item
            .iter()
            .position(|word| word.text == ")")
            .filter(|_| item[0].text == "layout")
            .map_or(0, |close| close + 1);
        match &item[after_layout..] {
            [first, ..] if first.text == "precision" => Ok(()),
            [only] if only.text == ";" => Ok(()),
            [qualifier, ty, rest @ .., _]
                if matches!(qualifier.text, "uniform" | "varying" | "in" | "out") =>
            {
                let mut depth = 0;
                let declarators: Vec<&[Word<'a>]> = rest
                    .split(|word| {
                        depth += depth_change(word);
                        depth == 0 && word.text == ","
                    })
                    .collect();
                declarators
                    .into_iter()
                    .try_for_each(|declarator| self.interface_variable(qualifier, ty, declarator))
            }
            _ => self.code(item),
        }
    }

    fn interface_variable(
        &mut self,
        qualifier: &Word<'a>,
        ty: &Word<'a>,
        declarator: &[Word<'a>],
    ) -> Result<(), Diagnostic> {
        let refuse = |what: &str| {
            Diagnostic::at(&self.place(ty), format!("glisten cannot supply {what}"))
                .help("declare each uniform by itself; a sampler can be a `sampler2D`, `samplerCube` or `sampler3D`")
        };
        let (word, rest) = declarator
            .split_first()
            .filter(|(name, _)| name.is_name)
            .ok_or_else(|| refuse("a uniform block"))?;
        let (name, own, ty_name) = (word.text, self.own_name(word.text), ty.text);
        let is_array = rest.first().is_some_and(|next| next.text == "[");
        let sampler_type = SAMPLER_TYPES
            .iter()
            .find(|(combined, _)| *combined == ty_name);
        let declaration = match (
            qualifier.text,
            UNIFORMS.iter().find(|row| row.0 == name),
            sampler_type,
        ) {
            ("out", ..) => {
                self.output = name;
                format!("{ty_name} {own} = {ty_name}({PREFIX}color);")
            }
            (_, Some((_, array, value)), _) if array.ends_with(']') => {
                format!("{array} {name} = {value};")
            }
            (_, Some((.., value)), _) => format!("{ty_name} {name} = {ty_name}({value});"),
            ("varying" | "in", ..) if ty_name == "vec2" => {
                format!("vec2 {own} = {PREFIX}frag_coord.xy / {PREFIX}frame.resolution;")
            }
            ("varying" | "in", ..) => format!("{ty_name} {own} = {ty_name}(1);"),
            (.., Some((_, texture))) if !is_array => {
                self.samplers.push((name, texture));
                String::new()
            }
            _ if CONTROL_TYPES.contains(&ty_name) && !is_array => {
                self.control_members += &format!(
                    "{} {own}; ",
                    if ty_name == "bool" { "uint" } else { ty_name }
                );
                self.program.initial.push((
                    own.clone(),
                    rest.iter().skip(1).map(|word| word.text).collect(),
                    ty_name == "bool",
                ));
                format!("{ty_name} {own} = {ty_name}({PREFIX}params.{own});")
            }
            _ if ty_name.contains("sampler") => {
                return Err(refuse(&format!(
                    "a `{ty_name}{}`",
                    if is_array { "[]" } else { "" }
                )));
            }
            // No control fits, so it keeps its initialiser or zeros, as in any player.
            _ => format!(
                "{ty_name} {own}{};",
                rest.iter()
                    .flat_map(|word| [" ", word.text])
                    .collect::<String>()
            ),
        };
        self.program.places.insert(own, self.place(word));
        self.write(word, &declaration);
        Ok(())
    }

    fn own_name(&self, name: &str) -> String {
        let is_taken = name == "main"
            || is_taken_in_vulkan(name)
            || stand_in(name).is_some()
            || ["texture2D", "textureCube"].contains(&name);
        if is_taken {
            format!("{name}{RENAMED}")
        } else {
            name.to_owned()
        }
    }

    fn is_sampler(&self, name: &str) -> bool {
        self.local_samplers.contains(name) || self.samplers.iter().any(|(known, _)| *known == name)
    }

    fn code(&mut self, item: &[Word<'a>]) -> Result<(), Diagnostic> {
        self.local_samplers.clear();
        let text = |index: usize| item.get(index).map_or("", |word| word.text);
        // The players start the colour as opaque black, and shaders add to it before they set it.
        let mut keeps_color = matches!(text(1), "mainImage" | "mainCubemap");
        let (mut index, mut braces) = (0, 0);
        while let Some(word) = item.get(index) {
            let (before, after) = (text(index.wrapping_sub(1)), text(index + 1));
            braces += i32::from(word.text == "{") - i32::from(word.text == "}");
            let (rewritten, length) = match (
                word.text,
                SAMPLER_TYPES
                    .iter()
                    .find(|(combined, _)| *combined == word.text),
            ) {
                (_, Some(_)) if braces > 0 => {
                    return Err(Diagnostic::at(
                        &self.place(word),
                        "glisten cannot translate a sampler in a struct",
                    )
                    .help("pass the sampler as a parameter of its own"));
                }
                (_, Some((_, texture))) if matches!(after, "," | ")") => {
                    (format!("{texture}, sampler"), 1)
                }
                (_, Some((_, texture))) => {
                    self.local_samplers.insert(after);
                    (
                        format!(
                            "{texture} {}, sampler {after}_sampler",
                            self.own_name(after)
                        ),
                        2,
                    )
                }
                ("(", _) if let Some((name, length)) = self.bracketed_sampler(item, index) => {
                    (format!("{}, {name}_sampler", self.own_name(name)), length)
                }
                ("precision", _) => (
                    String::new(),
                    item[index..]
                        .iter()
                        .take_while(|word| word.text != ";")
                        .count(),
                ),
                ("out", _) if std::mem::take(&mut keeps_color) => ("inout".into(), 1),
                // glslang takes a member of this name for the method of arrays.
                ("length", _) if after != "(" => (format!("length{RENAMED}"), 1),
                ("gl_FragCoord", _) => (format!("{PREFIX}frag_coord"), 1),
                ("gl_FragColor", _) => (format!("{PREFIX}color"), 1),
                ("gl_FragData", _) => (format!("{PREFIX}color"), 4),
                (name, _)
                    if self.is_sampler(name)
                        && matches!(before, "(" | ",")
                        && matches!(after, "," | ")") =>
                {
                    (format!("{}, {name}_sampler", self.own_name(name)), 1)
                }
                (name, _)
                    if after == "("
                        && !self.declared.contains(name)
                        && let Some(stand_in) = stand_in(name) =>
                {
                    (format!("{PREFIX}{stand_in}"), 1)
                }
                (name, _) if word.is_name => (self.own_name(name), 1),
                (symbol, _) => (symbol.to_owned(), 1),
            };
            self.write(word, &rewritten);
            index += length;
        }
        Ok(())
    }

    /// `((iChannel0))` as an argument, as macros leave it: the name, and how many words it takes.
    fn bracketed_sampler(&self, item: &[Word<'a>], start: usize) -> Option<(&'a str, usize)> {
        let brackets = item[start..]
            .iter()
            .take_while(|word| word.text == "(")
            .count();
        let (name, closers) = (
            item.get(start + brackets)?.text,
            item.get(start + brackets + 1..=start + 2 * brackets)?,
        );
        let is_argument = matches!(item.get(start.checked_sub(1)?)?.text, "(" | ",")
            && closers.iter().all(|word| word.text == ")");
        (is_argument && self.is_sampler(name)).then_some((name, 2 * brackets + 1))
    }

    fn entry_call(&self, entries: &Entries) -> Result<String, Diagnostic> {
        match ["main", "mainImage", "mainCubemap"].map(|name| self.declared.contains(name)) {
            [.., true] if entries.draws_cube => Ok(format!(
                "mainCubemap({PREFIX}color, gl_FragCoord.xy, vec3(0.0), {PREFIX}cube_ray())"
            )),
            [true, ..] => Ok(format!("main{RENAMED}()")),
            [_, true, _] => Ok(format!("mainImage({PREFIX}color, {PREFIX}frag_coord.xy)")),
            _ => Err(Diagnostic::at(
                &self.listing.place(usize::MAX, ""),
                "this shader has no `mainImage` or `main`",
            )
            .help("add `void mainImage(out vec4 color, in vec2 pixel) { … }`")),
        }
    }
}
