//! Reads a variation's declarations that say `keep_rest: true`.
//!
//! What such a declaration means depends on the base, so its fields are kept as they were written. When
//! the base is known they go through the usual reader, with the base's values as the defaults.

use super::fields::{Faults, Fields};
use super::values::file;
use super::{Read, camera, resources};
use crate::files::Diagnostic;
use crate::preset::syntax::{Kind, Node};
use crate::preset::{Camera, FileRef, Table, Target, Texture};

pub(super) const KEEP_REST: &str = "keep_rest";
/// The fields of a texture that hold paths.
const FILE_FIELDS: [&str; 3] = ["file", "faces", "choices"];

/// Some fields of something that the base declares.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    node: Node,
    /// The paths among them.
    pub files: Vec<FileRef>,
}

impl PartialEq for Change {
    fn eq(&self, other: &Change) -> bool {
        self.node.span.text() == other.node.span.text()
    }
}

/// All of a variation's changes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Changes {
    pub camera: Option<Change>,
    pub textures: Table<Change>,
    pub targets: Table<Change>,
    pub pairs: Table<Change>,
}

impl Change {
    fn of(node: &Node) -> Change {
        let mut files = Vec::new();
        for key in FILE_FIELDS {
            if let Some(value) = node.get(key) {
                // A value that is no path is reported when the change is applied.
                let paths = value.items_or_itself().iter();
                files.extend(paths.filter_map(|path| file(path).ok()));
            }
        }
        Change {
            node: node.clone(),
            files,
        }
    }

    pub fn camera(&self, base: Camera) -> Read<Camera> {
        self.read(|node, faults| camera::camera(node, base, faults))
    }

    pub fn target(&self, base: Target) -> Read<Target> {
        self.read(|node, faults| resources::target(node, base, faults))
    }

    pub fn texture(&self, base: Texture) -> Read<Texture> {
        self.read(|node, faults| resources::texture(node, base, faults))
    }

    fn read<T>(&self, read: impl FnOnce(&Node, &Faults) -> Read<T>) -> Read<T> {
        let faults = Faults::default();
        let value = read(&self.node, &faults)?;
        faults.into_result(value).map_err(|mut all| all.remove(0))
    }
}

/// Something that a pipeline declares.
pub(super) enum Declared<T> {
    Whole(T),
    Changed(Change),
}

/// Tells whole declarations from changes.
pub(super) struct Declarations {
    pub is_variation: bool,
}

impl Declarations {
    pub fn one<T>(&self, node: &Node, read: impl Fn(&Node) -> Read<T>) -> Read<Declared<T>> {
        let is_on = |switch: &&Node| matches!(switch.kind, Kind::Bool(true));
        let Some(switch) = node.get(KEEP_REST).filter(is_on) else {
            return read(node).map(Declared::Whole);
        };
        if !self.is_variation {
            let message = "`keep_rest` keeps the fields of a base, and this pipeline has none";
            return Err(Diagnostic::at(&switch.span, message).help("remove it, or add a `base`"));
        }
        Ok(Declared::Changed(Change::of(node)))
    }

    /// The whole declarations of the table `key`, and its changes.
    pub fn table<T>(
        &self,
        fields: &mut Fields<'_>,
        key: &'static str,
        read: impl Fn(&Node) -> Read<T>,
    ) -> (Table<T>, Table<Change>) {
        let mut whole = Table::new();
        let mut changes = Table::new();
        for (name, declared) in fields.table(key, |node| self.one(node, &read)) {
            match declared {
                Declared::Whole(value) => whole.push((name, value)),
                Declared::Changed(change) => changes.push((name, change)),
            }
        }
        (whole, changes)
    }
}
