//! The lists in `reference/` and `schema.rs` against the code that they describe.

use std::collections::BTreeSet;

use super::Scene;
use crate::files::{FilePath, TextFile};
use crate::language::pipeline::schema::{FILE, MESH, Record, Shape};
use crate::language::{Checker, Kind, glossary};
use crate::preset;
use crate::project::{Loader, Overrides, Project};

#[test]
fn the_supplied_fields_are_those_that_a_shader_gets() {
    let mut scene = Scene::new(&[
        (
            "pipeline.ron",
            r#"$(meshes: { "m": Box }, passes: [(name: "a", shader: "a.wgsl", inputs: { "mesh": "m" })])"#,
        ),
        (
            "a.wgsl",
            "@fragment fn main() -> @location(0) vec4f { return vec4f(frame.time, camera.far, mesh.radius, 1); }",
        ),
    ]);
    let mut loader = Loader::new(
        Project::of_pipeline(scene.path.clone()),
        Overrides::default(),
    );
    let description = loader.description().unwrap();
    let (ingredients, _) = loader.ingredients(&description);
    let module = &ingredients.shaders["a"].module;

    let mut compiled = BTreeSet::new();
    for (_, variable) in module.global_variables.iter() {
        let naga::TypeInner::Struct { members, .. } = &module.types[variable.ty].inner else {
            panic!("{variable:?}");
        };
        for member in members {
            let ty = super::presets::spelt(module, &module.types[member.ty].inner).unwrap();
            compiled.insert(format!("{}: {ty}", member.name.as_ref().unwrap()));
        }
    }
    let outline = scene
        .service
        .outline(&FilePath::Builtin("supplied.wgsl".into()));
    let listed = outline.into_iter().flat_map(|heading| heading.children);
    assert_eq!(
        listed.map(|field| field.detail).collect::<BTreeSet<_>>(),
        compiled
    );
}

#[test]
fn every_supplied_glsl_name_has_the_type_that_is_listed() {
    let mut scene = Scene::glsl("$");
    let mut checks = String::new();
    for heading in scene
        .service
        .outline(&FilePath::Builtin("supplied.glsl".into()))
    {
        let name = &heading.name;
        let mut words = heading
            .detail
            .split(' ')
            .skip_while(|word| ["uniform", "in", "out"].contains(word));
        checks += &match words.next().unwrap() {
            "sampler2D" => format!("texture({name}, vec2(0));\n"),
            ty if heading.kind == Kind::Function => format!("{{ {ty} own = {name}(1.); }}\n"),
            ty if heading.detail.ends_with(']') => format!("{{ {ty} own = {name}[3]; }}\n"),
            ty => format!("{{ {ty} own = {name}; }}\n"),
        };
    }
    assert!(checks.lines().count() > 25);
    let draft = TextFile::new(scene.path.clone(), format!("void main() {{\n{checks}}}"));
    scene.service.set_drafts(vec![draft.clone()]);
    let subjects = scene.service.subjects(&scene.path);
    assert_eq!(Checker::default().check(&subjects, &[draft]), []);
}

#[test]
fn the_built_in_functions_are_nagas() {
    let all = naga::keywords::wgsl::BUILTIN_IDENTIFIERS;
    let position = |name: &str| all.iter().position(|own| *own == name).unwrap();
    // Subgroups need a feature that glisten does not ask for.
    let expected: BTreeSet<&str> = all[position("bitcast")..position("subgroupAdd")]
        .iter()
        .copied()
        .collect();

    let items = Scene::wgsl("const A = 1 + $").items();
    let built_in = items
        .iter()
        .filter(|item| item.kind == Kind::Function && item.include.is_none());
    assert!(built_in.clone().all(|item| !item.documentation.is_empty()));
    assert_eq!(
        built_in.map(|item| &*item.label).collect::<BTreeSet<_>>(),
        expected
    );
}

/// Each record, with the text of a file around its fields.
fn records(
    shape: &'static Shape,
    open: &str,
    close: &str,
) -> Vec<(&'static Record, String, String)> {
    let record = match shape {
        Shape::Record(record) => record,
        Shape::Mesh => &MESH,
        Shape::List(item) => return records(item, &format!("{open}["), &format!("]{close}")),
        Shape::Map(_, value) => {
            return records(value, &format!("{open}{{\"a\": "), &format!("}}{close}"));
        }
        _ => return Vec::new(),
    };
    let first = match record.section {
        "pipeline" => "base: \"ocean\", ",
        "pass" => "shader: \"a.wgsl\", ",
        _ => "",
    };
    let (open, close) = (format!("{open}({first}"), format!("){close}"));
    let mut found = Vec::new();
    for (name, shape) in record.fields {
        found.extend(records(shape, &format!("{open}{name}: "), &close));
    }
    found.push((record, open, close));
    found
}

#[test]
fn the_schema_has_the_fields_that_the_reader_knows_and_a_text_for_each() {
    let records = records(&FILE, "", "");
    assert!(records.len() >= 9);
    for (record, open, close) in records {
        let complaint = |field: &str| {
            let file = TextFile::new(FilePath::disk("a.ron"), format!("{open}{field}: 1{close}"));
            let faults = preset::read(&file).err().unwrap_or_default();
            faults
                .into_iter()
                .find(|fault| fault.message.contains("unknown field"))
        };
        for (name, shape) in record.fields {
            assert_eq!(complaint(name), None);
            assert!(glossary::meaning(record.section, name).is_some(), "{name}");
            if let Shape::Keywords(words) = shape {
                assert!(
                    words()
                        .iter()
                        .all(|word| glossary::meaning("keywords", word).is_some())
                );
            }
        }

        // The help for a field that is like no other lists the first two dozen.
        let help = complaint("qqqqqqqq").unwrap().help.unwrap();
        for known in help.split('`').skip(1).step_by(2) {
            let is_listed = record.fields.iter().any(|(name, _)| *name == known);
            assert!(is_listed, "add `{known}` to language/pipeline/schema.rs");
        }
    }
}
