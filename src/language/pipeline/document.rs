//! One RON file, walked by the schema.

use std::ops::Range;
use std::sync::Arc;

use super::Role;
use super::schema::{self, Record, Shape};
use super::tokens::{Token, tokens};
use super::tree::{self, Entry, Form, Node};
use crate::files::{TextFile, closest};
use crate::language::glossary::{self, Term};
use crate::preset::split_key;
use crate::project::PIPELINE_FILE;
use crate::shader::lexer::TokenKind;

pub(in crate::language) struct Document {
    pub file: Arc<TextFile>,
    pub mentions: Vec<Mention>,
    /// The values of parameters, and the colours that passes clear to.
    pub values: Vec<Value>,
    pub(super) root: Option<Node>,
    /// An inner one comes after those around it.
    pub(super) slots: Vec<Slot>,
    pub(super) tokens: Vec<Token>,
}

/// What surrounds a place.
#[derive(Clone, Default)]
pub(in crate::language) struct Context {
    /// The pass that it is in, or that its key names before a dot.
    pub pass: Option<String>,
    /// The key of the entry of a map that it is in, without that pass.
    pub key: Option<String>,
}

/// A string or a bare word that names something.
pub(in crate::language) struct Mention {
    /// Without its quotes.
    pub range: Range<usize>,
    pub name: String,
    pub role: Role,
    pub context: Context,
}

pub(in crate::language) struct Value {
    /// Without its quotes or brackets.
    pub range: Range<usize>,
    pub is_tuple: bool,
    pub is_clear_color: bool,
    pub context: Context,
}

/// A stretch of text in which one kind of thing can be typed, at either end too.
pub(super) struct Slot {
    pub range: Range<usize>,
    pub wants: Wants,
    pub context: Context,
}

pub(super) enum Wants {
    /// Each with the keys that are there already.
    Field(&'static Record, Vec<String>),
    Key(Role, Vec<String>),
    Value(&'static Shape),
    /// The numbers of a form, and where their commas are.
    Argument(Option<&'static Term>, Vec<usize>),
}

impl Document {
    pub fn parse(file: &Arc<TextFile>) -> Document {
        let tokens = tokens(file);
        let mut code = tokens.clone();
        code.retain(|token| token.kind != TokenKind::Comment);
        let root = tree::parse(&file.text, &code);

        let mut document = Document {
            file: file.clone(),
            mentions: Vec::new(),
            values: Vec::new(),
            root: None,
            slots: Vec::new(),
            tokens,
        };
        if let Some(root) = &root {
            document.walk(root, &schema::FILE, None, &Context::default());
        }
        document.root = root;
        document
    }

    /// Other programs use RON too, and a pointer script is no pipeline either.
    pub fn is_pipeline(&self) -> bool {
        let mut keys = self.root.iter().flat_map(Node::keys);
        let has_passes = keys.any(|key| key == "base" || closest(key, ["passes"]).is_some());
        has_passes || self.file.path.file_name() == PIPELINE_FILE
    }

    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let mut mentions = self.mentions.iter();
        mentions.rfind(|one| (one.range.start..=one.range.end).contains(&offset))
    }

    pub(super) fn slot_at(&self, offset: usize) -> Option<&Slot> {
        let mut slots = self.slots.iter();
        slots.rfind(|slot| (slot.range.start..=slot.range.end).contains(&offset))
    }

    /// `field` is the glossary's entry for the field that holds the node.
    fn walk(
        &mut self,
        node: &Node,
        shape: &'static Shape,
        field: Option<&'static Term>,
        context: &Context,
    ) {
        let is_unnamed = node.group().is_some_and(|group| group.name.is_empty());
        match shape {
            Shape::Text | Shape::Number | Shape::Switch => {}
            Shape::Clear | Shape::Setting => self.setting(node, shape, context),
            Shape::Keywords(_) => self.mention(node, Role::Term("keywords"), context),
            Shape::Name(role) => self.mention(node, *role, context),
            Shape::Tuple => self.arguments(node, field, context),
            Shape::Mesh if is_unnamed => self.record(node, &schema::MESH, context),
            Shape::Mesh => self.form(node, "meshes", context),
            Shape::Forms(section) => self.form(node, section, context),
            Shape::Record(record) => self.record(node, record, context),
            Shape::Map(role, values) => self.map(node, *role, values, context),
            Shape::List(item) => {
                if node.group().is_some() {
                    self.slot(&node.inner, Wants::Value(item), context);
                }
                for node in node.items() {
                    self.walk(node, item, field, context);
                }
            }
        }
    }

    fn record(&mut self, node: &Node, record: &'static Record, context: &Context) {
        if node.group().is_none() {
            return;
        }
        let mut context = context.clone();
        if record.section == "pass" {
            context.pass = Some(node.name_in("name").unwrap_or("").to_owned());
        }
        let present = node.keys().map(str::to_owned).collect();
        self.slot(&node.inner, Wants::Field(record, present), &context);

        for Entry { key, value } in node.entries() {
            let Some((key, place)) = key else {
                continue;
            };
            let mut fields = record.fields.iter();
            let Some((name, shape)) = fields.find(|(name, _)| Some(*name) == key.name()) else {
                self.slot(place, Wants::Value(&Shape::Text), &context);
                continue;
            };
            self.mention(key, Role::Term(record.section), &context);
            self.slot(place, Wants::Value(shape), &context);
            if let Some(value) = value {
                let field = glossary::meaning(record.section, name);
                self.walk(value, shape, field, &context);
            }
        }
    }

    fn map(&mut self, node: &Node, role: Role, values: &'static Shape, context: &Context) {
        if node.group().is_none() {
            return;
        }
        let present = node.keys().map(str::to_owned).collect();
        self.slot(&node.inner, Wants::Key(role, present), context);

        for Entry { key, value } in node.entries() {
            let Some((key, place)) = key else {
                // A key that has no colon yet.
                if let Some(key) = value {
                    self.key(key, role, context);
                }
                continue;
            };
            let within = self.key(key, role, context);
            self.slot(place, Wants::Value(values), &within);
            if let Some(value) = value {
                self.walk(value, values, None, &within);
            }
        }
    }

    /// Gives the context of its value.
    fn key(&mut self, key: &Node, role: Role, context: &Context) -> Context {
        let mut name = key.name().unwrap_or("");
        let mut range = key.inner.clone();
        let mut within = context.clone();

        let may_name_pass = role == Role::Parameter && context.pass.is_none();
        if may_name_pass
            && let (Some(pass), parameter) = split_key(name)
            && let Some(dot) = self.file.text[range.clone()].rfind('.')
        {
            self.mentions.push(Mention {
                range: range.start..range.start + dot,
                name: pass.to_owned(),
                role: Role::OtherPass,
                context: context.clone(),
            });
            within.pass = Some(pass.to_owned());
            range.start += dot + 1;
            name = parameter;
        }

        within.key = Some(name.to_owned());
        self.mentions.push(Mention {
            range,
            name: name.to_owned(),
            role,
            context: within.clone(),
        });
        within
    }

    fn setting(&mut self, node: &Node, shape: &Shape, context: &Context) {
        self.mention(node, Role::Value, context);
        self.arguments(node, None, context);
        self.values.push(Value {
            range: node.inner.clone(),
            is_tuple: node.group().is_some(),
            is_clear_color: matches!(shape, Shape::Clear),
            context: context.clone(),
        });
    }

    fn form(&mut self, node: &Node, section: &'static str, context: &Context) {
        let Form::Group(group) = &node.form else {
            return self.mention(node, Role::Term(section), context);
        };
        self.mentions.push(Mention {
            range: node.range.start..node.range.start + group.name.len(),
            name: group.name.clone(),
            role: Role::Term(section),
            context: context.clone(),
        });
        self.arguments(node, glossary::meaning(section, &group.name), context);
    }

    fn arguments(&mut self, node: &Node, form: Option<&'static Term>, context: &Context) {
        if let Some(group) = node.group() {
            let wants = Wants::Argument(form, group.commas.clone());
            self.slot(&node.inner, wants, context);
        }
    }

    fn mention(&mut self, node: &Node, role: Role, context: &Context) {
        if let Some(name) = node.name() {
            self.mentions.push(Mention {
                range: node.inner.clone(),
                name: name.to_owned(),
                role,
                context: context.clone(),
            });
        }
    }

    fn slot(&mut self, range: &Range<usize>, wants: Wants, context: &Context) {
        self.slots.push(Slot {
            range: range.clone(),
            wants,
            context: context.clone(),
        });
    }
}
