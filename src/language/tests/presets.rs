//! The service against the compiler, on the shipped presets and on damaged copies of them.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use naga::{Module, ScalarKind, TypeInner};

use super::{PROJECT, Scene};
use crate::files::{FilePath, TextFile, builtin};
use crate::language::Service;
use crate::language::code::{Form, Meaning, Resolver};
use crate::language::program::Program;
use crate::language::rename::edited_files;
use crate::language::sources::Sources;
use crate::project::{Loader, Overrides, Project};
use crate::shader::lexer::{TokenKind, code_tokens};
use crate::shader::{Language, Shader};

fn project(preset: &str) -> Project {
    Project::of_pipeline(builtin::preset(preset).unwrap())
}

fn program(preset: &str) -> Program {
    let mut sources = Sources::default();
    sources.add_project(project(preset));
    Program::read(&mut sources)
}

/// In the order of the passes. The project must have no fault.
fn compile(loader: &mut Loader) -> Vec<Arc<Shader>> {
    assert_eq!(loader.check().1, []);
    let description = loader.description().unwrap();
    let (ingredients, _) = loader.ingredients(&description);
    let passes = description.passes.iter();
    passes
        .map(|pass| ingredients.shaders[&pass.name.value].clone())
        .collect()
}

/// Of numbers and arrays of them.
pub(super) fn spelt(module: &Module, ty: &TypeInner) -> Option<String> {
    let letter = |scalar: &naga::Scalar| match scalar.kind {
        ScalarKind::Float => "f",
        ScalarKind::Sint => "i",
        ScalarKind::Uint => "u",
        _ => "<bool>",
    };
    Some(match ty {
        TypeInner::Scalar(scalar) if scalar.kind == ScalarKind::Bool => "bool".into(),
        TypeInner::Scalar(scalar) => format!("{}32", letter(scalar)),
        TypeInner::Vector { size, scalar } => format!("vec{}{}", *size as u8, letter(scalar)),
        TypeInner::Matrix { columns, rows, .. } => {
            format!("mat{}x{}f", *columns as u8, *rows as u8)
        }
        TypeInner::Array {
            base,
            size: naga::ArraySize::Constant(size),
            ..
        } => {
            format!(
                "array<{}, {size}>",
                spelt(module, &module.types[*base].inner)?
            )
        }
        _ => return None,
    })
}

/// The types that naga gives the locals of each name in each function.
fn types_by_naga(module: &Module) -> HashMap<(String, String), BTreeSet<String>> {
    use naga::valid::{Capabilities, ValidationFlags, Validator};
    let mut validator = Validator::new(ValidationFlags::empty(), Capabilities::all());
    let info = validator.validate(module).unwrap();
    let functions = module
        .functions
        .iter()
        .map(|(handle, function)| (function, &info[handle]));
    let entries = module.entry_points.iter().enumerate();
    let entries = entries.map(|(index, entry)| (&entry.function, info.get_entry_point(index)));

    let mut types: HashMap<_, BTreeSet<String>> = HashMap::new();
    for (function, info) in functions.chain(entries) {
        let lets = function.named_expressions.iter();
        let lets = lets.map(|(value, name)| (name, info[*value].ty.inner_with(&module.types)));
        let variables = function.local_variables.iter();
        let variables = variables
            .filter_map(|(_, one)| Some((one.name.as_ref()?, &module.types[one.ty].inner)));
        for (name, ty) in lets.chain(variables) {
            let key = (function.name.clone().unwrap(), name.clone());
            types.entry(key).or_default().extend(spelt(module, ty));
        }
    }
    types
}

#[test]
fn locals_have_the_types_that_naga_gives_them() {
    let mut compared = 0;
    for preset in builtin::preset_names() {
        let shaders = compile(&mut Loader::new(project(&preset), Overrides::default()));
        for (unit, shader) in program(&preset).units.iter().zip(shaders) {
            let expected = types_by_naga(&shader.module);
            let resolver = Resolver::new(unit);
            let functions = unit
                .globals()
                .filter(|one| unit.global(one.name()) == Some(*one));
            for function in functions {
                let is_inside = |offset| function.whole.contains(&offset);
                for local in function
                    .code
                    .declared()
                    .filter(|one| is_inside(one.whole.start))
                {
                    let key = (function.name().to_owned(), local.name().to_owned());
                    let types = expected.get(&key).filter(|types| !types.is_empty());
                    if let (Some(types), Form::Let | Form::Variable) = (types, local.form) {
                        let found = resolver.type_of(local).map(|ty| ty.spelt(Language::Wgsl));
                        let is_array = |ty: &String| {
                            ty.starts_with("array")
                                && types.iter().any(|own| own.starts_with("array"))
                        };
                        assert!(
                            found
                                .as_ref()
                                .is_some_and(|ty| types.contains(ty) || is_array(ty)),
                            "{:?} is {found:?}, not {types:?}",
                            local.span()
                        );
                        compared += 1;
                    }
                }
            }
        }
    }
    assert!(compared > 1500, "{compared}");
}

#[test]
fn every_member_and_parameter_of_the_presets_is_known() {
    for preset in builtin::preset_names() {
        let shaders = compile(&mut Loader::new(project(&preset), Overrides::default()));
        for (unit, shader) in program(&preset).units.iter().zip(shaders) {
            let expected: BTreeSet<&str> = shader
                .interface
                .params
                .iter()
                .map(|one| &*one.name)
                .collect();
            let found: BTreeSet<&str> = unit.parameters().iter().map(|one| one.name()).collect();
            assert_eq!(found, expected);

            let resolver = Resolver::new(unit);
            for (code, _) in &unit.files {
                for token in (0..code.tokens.len()).filter(|&at| code.before(at, 1) == ".") {
                    let is_known = matches!(
                        resolver.meaning(code, token),
                        Meaning::Uses(_) | Meaning::Part(_)
                    );
                    assert!(is_known, "{:?}", code.file.span(code.range(token)));
                }
            }
        }
    }
}

#[test]
fn renames_at_random_leave_the_compiled_code_as_it_was() {
    let mut random = fastrand::Rng::with_seed(14);
    let mut renamed = 0;
    for preset in ["ocean", "pool", "particles", "snow"] {
        let mut service = Service::default();
        service.add_project(project(preset));
        let mut loader = Loader::new(project(preset), Overrides::default());
        let fingerprints = |loader: &mut Loader| -> Vec<u64> {
            compile(loader).iter().map(|shader| shader.shape).collect()
        };
        let before = fingerprints(&mut loader);

        let program = program(preset);
        let mut drafts: HashMap<FilePath, Arc<TextFile>> = HashMap::new();
        for round in 0..40 {
            let unit = random.choice(&program.units).unwrap();
            let path = match round % 2 {
                0 => &unit.shader().file.path,
                _ => program.pipelines[0].path(),
            };
            let file = service.text(path).unwrap();
            let wanted = [TokenKind::Word, TokenKind::Text][round % 2];
            let tokens: Vec<_> = code_tokens(&file.text)
                .filter(|one| one.kind == wanted)
                .collect();
            let offset = random.choice(&tokens).unwrap().start + round % 2;
            if let Ok(edits) = service.rename(path, offset, &format!("renamed_{round}")) {
                drafts.extend(
                    edited_files(&edits)
                        .into_iter()
                        .map(|file| (file.path.clone(), file)),
                );
                service.set_drafts(drafts.values().cloned().collect());
                renamed += 1;
            }
        }
        loader.files.replace_drafts(drafts.into_values().collect());
        assert_eq!(fingerprints(&mut loader), before, "{preset}");
    }
    assert!(renamed > 60, "{renamed}");
}

/// Asks everything, and checks that each range can be cut from the text.
fn ask_everything(service: &mut Service, file: &TextFile, offset: usize) {
    let path = &file.path;
    let offered = service.completions(path, offset);
    let mut ranges = vec![offered.range];
    ranges.extend(service.hover(path, offset).map(|hover| hover.range));
    ranges.extend(service.renamable(path, offset));
    ranges.extend(
        service
            .swatches(path)
            .into_iter()
            .map(|swatch| swatch.range),
    );
    for heading in service.outline(path) {
        assert!(
            heading.range.start <= heading.name_range.start
                && heading.name_range.end <= heading.range.end
        );
        ranges.push(heading.range);
    }
    service.call(path, offset);
    service.definitions(path, offset);
    for range in ranges {
        assert!(file.text.get(range).is_some());
    }
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    const PIECES: &str = "( ) [ ] { } < > . , : ; \" @ # = / \\ \n \r é 🌊 /* /// r#\" fn let var struct for \
        #include #define @default( vec3 array< 1. - Some(";
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let glsl = "#define A(x) \\\n x*k\nstruct R { vec3 a, b[2]; } r;\nuniform float k; /// @range(0, 1)\n\
        float f(in R q) { for (int i = 0; i < 2; i++) q.a.x += A(1.) > 0. ? float[2](k, k)[i] : 0.; return k; }";
    let mut files = PROJECT.to_vec();
    files.push(("a.frag", glsl));
    let mut scene = Scene::at(&files, "$display");

    let rounds = std::env::var("GLISTEN_FUZZ_ROUNDS").map_or(500, |count| count.parse().unwrap());
    for seed in 0..rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let (name, text) = random.choice(&files).unwrap();
        let mut text = text.to_string();
        let mut at = 0;
        for _ in 0..random.usize(1..6) {
            at = text.floor_char_boundary(random.usize(..=text.len()));
            let removed = random.choice([0, 0, 1, 5, 40, 4000]).unwrap();
            let piece = random.choice(&pieces).unwrap();
            text.replace_range(at..text.floor_char_boundary(at + removed), piece);
            at += piece.len();
        }
        let file = TextFile::new(scene.file(name), text);
        scene.service.set_drafts(vec![file.clone()]);
        for offset in [at, random.usize(..file.text.len() + 3)] {
            let asked =
                crate::shader::without_panic(|| ask_everything(&mut scene.service, &file, offset));
            assert_eq!(asked, Ok(()), "at {offset} of {:?}", file.text);
        }
    }
}

#[test]
fn deep_and_long_texts_end_quickly_and_stay_on_the_stack() {
    let doubling: String = (0..3000)
        .map(|n| format!("let a{} = a{n} + a{n};", n + 1))
        .collect();
    for text in [
        format!("fn f() {{ {}a{}.$", "(".repeat(20_000), ")".repeat(20_000)),
        format!("fn f() {{ {}a{}.$", "sin(".repeat(5000), ")".repeat(5000)),
        format!(
            "var a: {}f32{}; fn f() {{ a.$",
            "array<".repeat(2000),
            ">".repeat(2000)
        ),
        format!("fn f(a0: f32) {{ {doubling} a3000.$"),
        "alias A = B; alias B = A; const c = d; const d = c; fn f(a: A) { (a + c).$".to_owned(),
    ] {
        assert_eq!(Scene::wgsl(&text).labels(), [""; 0]);
    }
    let nested = format!("(passes: {}$", "[".repeat(20_000));
    assert!(Scene::new(&[("pipeline.ron", &nested)]).labels().len() < 50);
}
