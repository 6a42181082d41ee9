//! A variation laid over its base must equal the one pipeline that says the same.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::files::{Diagnostic, FilePath, TextFile};
use crate::preset::tests::file;
use crate::preset::{Description, Edit, Format, TargetSize, lookup, read};

/// Fields, each with values to choose from. Its default is among them, where it has one.
type Menu = &'static [(&'static str, &'static [&'static str])];
type Written = BTreeMap<&'static str, &'static str>;

const TOP_LEVEL: Menu = &[
    ("name", &[r#""""#, r#""b""#]),
    ("description", &[r#""""#, r#""b""#]),
    ("author", &[r#""""#, r#""b""#]),
    ("license", &[r#""""#, r#""b""#]),
    ("credit", &[r#""""#, r#""b""#]),
    ("size", &["(960, 540)", "(8, 8)"]),
    ("display", &[r#""p""#, r#""t""#]),
    ("loop_budget", &["250000", "Off"]),
    ("look", &[r#""a""#, r#""b""#]),
    ("looks", &[r#"{"a": {"x": 0}}"#, r#"{"a": {"x": 1}}"#]),
    ("params", &[r#"{"x": 0}"#, r#"{"x": 1}"#]),
    ("meshes", &[r#"{"m": Sphere}"#, r#"{"m": Box}"#]),
    ("buffers", &[r#"{"b": ()}"#, r#"{"b": (count: 9)}"#]),
];
const PASS: Menu = &[
    ("enabled", &["true", "false"]),
    ("params", &[r#"{"y": 0}"#, r#"{"y": 1}"#]),
];
const CAMERA: Menu = &[
    ("position", &["(0, 1, 4)", "(9, 9, 9)"]),
    ("target", &["(0, 0, 0)", "(1, 1, 1)"]),
    ("fov", &["45", "70"]),
    ("near", &["0.1", "2"]),
    ("far", &["1000", "50"]),
    ("spin", &["0", "5"]),
    ("pitch_range", &["(-89, 89)", "(0, 9)"]),
    ("distance_range", &["(0.01, 10000)", "(1, 9)"]),
];
const TARGET: Menu = &[
    ("format", &["Rgba16Float", "R8Unorm"]),
    ("size", &["Scale(1)", "Fixed(4, 4)"]),
    ("filter", &["Linear", "Nearest"]),
    ("wrap", &["Clamp", "Mirror"]),
    ("mipmaps", &["false", "true"]),
];
const MULTISAMPLED: Menu = &[("samples", &["1", "4"]), ("wrap", &["Clamp", "Repeat"])];
const CUBE: Menu = &[("cube", &["true"]), ("mipmaps", &["false", "true"])];
const TEXTURE: Menu = &[
    ("file", &[r#""a.png""#, r#""b.png""#]),
    ("choices", &["[]", r#"["c.png"]"#]),
    ("cube", &["false", "true"]),
    ("flip", &["false", "true"]),
    ("filter", &["Linear", "Nearest"]),
    ("wrap", &["Clamp", "Mirror"]),
    ("mipmaps", &["false", "true"]),
    ("srgb", &["false", "true"]),
];

/// The fields of the three files.
#[derive(Default)]
struct Case {
    base: String,
    variation: String,
    expected: String,
}

fn some_fields(menu: Menu, random: &mut Rng) -> Written {
    let mut written = Written::new();
    for (key, values) in menu {
        if random.bool() {
            written.insert(key, random.choice(values.iter()).unwrap());
        }
    }
    written
}

fn as_ron(fields: &Written) -> String {
    let fields = fields
        .iter()
        .map(|(key, value)| format!("{key}: {value}, "));
    fields.collect()
}

fn merged(base: &Written, own: &Written) -> Written {
    let mut all = base.clone();
    all.extend(own);
    all
}

impl Case {
    fn add_top_level(&mut self, random: &mut Rng) {
        let base = some_fields(TOP_LEVEL, random);
        let own = some_fields(TOP_LEVEL, random);
        self.base += &as_ron(&base);
        self.variation += &as_ron(&own);
        self.expected += &as_ron(&merged(&base, &own));
    }

    fn add_pass(&mut self, random: &mut Rng) {
        let base = some_fields(PASS, random);
        let own = some_fields(PASS, random);
        let whole =
            |fields: &Written| format!("passes: [(name: p, shader: p, {})],", as_ron(fields));
        self.base += &whole(&base);
        self.variation += &format!("passes: [(name: p, {})],", as_ron(&own));
        self.expected += &whole(&merged(&base, &own));
    }

    /// `template` has a `…` where the fields go. The variation replaces them, changes them or is silent.
    fn add_declaration(&mut self, template: &str, menu: Menu, random: &mut Rng) {
        let mut base = some_fields(menu, random);
        let mut own = some_fields(menu, random);
        let keeps_rest = random.bool();
        if menu == TEXTURE {
            base.entry("file").or_insert(r#""a.png""#);
            if !keeps_rest {
                own.entry("file").or_insert(r#""b.png""#);
            }
        }
        let declare = |fields: &Written| template.replace('…', &as_ron(fields));

        self.base += &declare(&base);
        if random.u8(..4) == 0 {
            self.expected += &declare(&base);
        } else if keeps_rest {
            self.expected += &declare(&merged(&base, &own));
            own.insert("keep_rest", "true");
            self.variation += &declare(&own);
        } else {
            self.expected += &declare(&own);
            self.variation += &declare(&own);
        }
    }
}

fn pipeline(fields: &str) -> Description {
    read(&file(&format!("({fields})"))).unwrap()
}

fn layered(base: &str, variation: &str) -> Result<Description, Diagnostic> {
    pipeline(&format!(r#"base: "base.ron", {variation}"#)).over(pipeline(base))
}

#[test]
fn a_variation_that_writes_any_field_gets_that_field() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let mut case = Case::default();
        case.add_top_level(random);
        case.add_pass(random);
        case.add_declaration("camera: (…),", CAMERA, random);
        case.add_declaration(r#"ping_pong: {"q": (…)},"#, TARGET, random);
        case.add_declaration(r#"textures: {"i": (…)},"#, TEXTURE, random);
        let target = random.choice([TARGET, MULTISAMPLED, CUBE]).unwrap();
        case.add_declaration(r#"targets: {"t": (…)},"#, target, random);

        let mut found = layered(&case.base, &case.variation).unwrap();
        found.base = None;
        assert_eq!(
            found,
            pipeline(&case.expected),
            "{}\n{}",
            case.base,
            case.variation
        );
    }
}

#[test]
fn a_target_with_no_declaration_can_be_changed_and_a_pair_stays_a_pair() {
    let base = r#"targets: {"small": (size: Scale(0.5))}, ping_pong: {"trail": ()},
        passes: [(name: "a", shader: "a"), (name: "b", shader: "b", output: "small", depth: "z")]"#;
    let change = "(filter: Nearest, keep_rest: true)";
    let variation = format!(r#"targets: {{"a": {change}, "z": {change}, "trail": {change}}}"#);
    let targets = layered(base, &variation).unwrap().targets;

    let target = |name| lookup(&targets, name).unwrap();
    assert_eq!(target("a").format, Format::Rgba16Float);
    assert_eq!(target("z").format, Format::Depth32Float);
    assert_eq!(target("z").size, TargetSize::Scale(0.5));
    assert!(target("trail").pair);
}

#[test]
fn a_change_is_checked_together_with_what_it_keeps() {
    let base = r#"camera: (far: 5000), targets: {"ocean": ()}, passes: []"#;
    let fault = |variation| layered(base, variation).unwrap_err().to_sentence();

    assert!(layered(base, "camera: (near: 2000, keep_rest: true)").is_ok());
    assert!(fault("camera: (near: 6000, keep_rest: true)").contains("not nearer than `far`"));
    assert!(fault("camera: (fvo: 30, keep_rest: true)").contains("did you mean `fov`?"));
    assert!(fault(r#"targets: {"ocaen": (keep_rest: true)}"#).contains("did you mean `ocean`?"));
    assert!(fault(r#"textures: {"ocean": (keep_rest: true)}"#).contains("no texture called"));

    let no_base = read(&file("(camera: (keep_rest: true), passes: [])")).unwrap_err();
    assert!(no_base[0].message.contains("this pipeline has none"));
}

#[test]
fn the_panel_can_choose_a_file_that_a_base_in_another_folder_offers() {
    let base = r#"(textures: {"sky": (file: "day.png", choices: ["night.png"])}, passes: [])"#;
    let base = read(&TextFile::new(FilePath::disk("/other/base.ron"), base)).unwrap();
    let variation = file(r#"(base: "b.ron", textures: {"sky": (flip: true, keep_rest: true)})"#);
    let sky = |variation| {
        let mut layered = read(variation).unwrap().over(base.clone()).unwrap();
        layered.textures.remove(0).1
    };

    let before = sky(&variation);
    assert_eq!(before.files[0].resolve(), FilePath::disk("/other/day.png"));

    let choose = Edit::SetFile {
        resource: "sky".into(),
        file: before.choices[0].0.value.clone(),
    };
    let edited = choose.apply(&variation).unwrap();
    let after = sky(&edited);
    assert_eq!(after.files[0].resolve(), FilePath::disk("/other/night.png"));
    assert!(after.flip);
    assert_eq!(read(&edited).unwrap().file_refs().len(), 1);
}

#[test]
fn the_limit_of_passes_counts_the_bases_too() {
    let passes = |numbers: std::ops::Range<u32>| {
        let list = numbers.map(|number| format!(r#"(name: "{number}", shader: "a"),"#));
        format!("passes: [{}]", list.collect::<String>())
    };
    assert!(layered(&passes(0..1000), &passes(1000..1024)).is_ok());

    let fault = layered(&passes(0..1000), &passes(1000..1025)).unwrap_err();
    assert!(fault.message.contains("limit of 1024"));
}
