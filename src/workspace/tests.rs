use std::fs;
use std::path::PathBuf;

use super::*;
use crate::plan::Plan;
use crate::preset::{Owner, Value};

const SHADER: &str = "var<uniform> gain: f32;\nvar<uniform> bias: f32;\n\n@fragment\nfn main() -> @location(0) vec4f {\n    return vec4f(gain + bias);\n}\n";
/// The indices of `SHADER`'s parameters.
const GAIN: usize = 0;
const BIAS: usize = 1;
const PIPELINE: &str = "// café\r\n(passes: [\r\n    (name: \"a\", shader: \"s.wgsl\"), // first\r\n    (name: \"b\", shader: \"s.wgsl\", enabled: true),\r\n])\r\n";

/// A workspace over a temporary folder that holds `PIPELINE` and `SHADER`.
struct Fixture {
    workspace: Workspace,
    folder: tempfile::TempDir,
}

impl Fixture {
    fn new() -> Fixture {
        let folder = tempfile::tempdir().unwrap();
        let pipeline = FilePath::disk(folder.path().join("pipeline.ron"));
        let workspace = Workspace::new(Project::of_pipeline(pipeline));

        let mut fixture = Fixture { workspace, folder };
        fixture.save_outside("s.wgsl", SHADER);
        fixture.save_outside("pipeline.ron", PIPELINE);
        fixture
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn save_outside(&mut self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), &bytes).unwrap();
        let path = FilePath::disk(self.path(name));
        let file = TextFile::decode(path, bytes.as_ref());
        self.workspace.observe(file);
    }

    fn stored(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn plan(&self) -> Plan {
        let (plan, diagnostics) = self.workspace.loader().plan();
        plan.unwrap_or_else(|| panic!("{diagnostics:?}"))
    }

    fn set(&mut self, pass: &str, param: usize, value: f64) {
        let plan = self.plan();
        let param = &plan.active[0].shader.interface.params[param];
        let owner = Owner::Pass(pass.into());
        let value = Some(Value::Numbers(vec![value]));
        self.workspace
            .set_param(&plan, &owner, param, value)
            .unwrap();
    }

    fn edit(&mut self, edit: Edit) {
        self.workspace.edit(&[edit], None).unwrap();
    }

    fn add_effect(&mut self, effect: &Effect, before: Option<&str>) {
        let plan = self.plan();
        let before = before.map(str::to_owned);
        self.workspace.add_effect(&plan, effect, before).unwrap();
    }

    fn save_look(&mut self, name: &str) {
        let plan = self.plan();
        self.workspace.save_look(&plan, name).unwrap();
    }

    /// Each pass's name, gain and bias, in order.
    fn state(&self) -> String {
        let plan = self.plan();
        let mut state = String::new();
        for (pass, controls) in plan.description.passes.iter().zip(&plan.controls) {
            let gain = controls.settings[GAIN].value[0];
            let bias = controls.settings[BIAS].value[0];
            state += &format!("{}{gain}{bias} ", pass.name);
        }
        state
    }
}

/// `PIPELINE` with one more field in pass `a`.
fn with_field_in_a(field: &str) -> String {
    PIPELINE.replace("\"), //", &format!("\", {field}), //"))
}

fn utf16(text: &str) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_save_keeps_the_encoding_and_line_ends() {
    let mut fixture = Fixture::new();
    fixture.save_outside("pipeline.ron", utf16(PIPELINE));
    fixture.set("a", GAIN, 2.0);
    fixture.workspace.save().unwrap();

    let saved = fs::read(fixture.path("pipeline.ron")).unwrap();
    assert_eq!(saved, utf16(&with_field_in_a(r#"params: { "gain": 2 }"#)));
}

#[test]
fn unsaved_changes_survive_outside_edits_even_broken_ones_and_lose_only_to_the_same_value() {
    let mut fixture = Fixture::new();
    fixture.set("a", GAIN, 1.0);
    fixture.set("b", GAIN, 2.0);
    fixture.edit(Edit::MovePass {
        pass: "a".into(),
        before: None,
    });

    let broken = PIPELINE.replace("])", "");
    fixture.save_outside("pipeline.ron", broken);
    let refusal = fixture.workspace.save().unwrap_err();
    assert!(refusal.message.contains("syntax error"));

    let other_value = with_field_in_a(r#"params: { "bias": 5 }"#);
    fixture.save_outside("pipeline.ron", other_value);
    assert_eq!(fixture.state(), "b20 a15 ");

    let same_value = PIPELINE.replace("enabled: true", r#"params: { "gain": 7 }"#);
    fixture.save_outside("pipeline.ron", same_value);
    assert_eq!(fixture.state(), "b70 a10 ");
}

#[test]
fn undo_and_redo_cross_a_save_and_leave_an_outside_edit_alone() {
    let mut fixture = Fixture::new();
    fixture.set("a", GAIN, 1.0);
    fixture.set("a", GAIN, 2.0);
    fixture.workspace.save().unwrap();
    let commented = fixture.stored("pipeline.ron") + "// later\r\n";
    fixture.save_outside("pipeline.ron", commented);

    fixture.workspace.undo();
    let drafts = fixture.workspace.drafts();
    assert_eq!(drafts[0].text, format!("{PIPELINE}// later\r\n"));
    assert!(!fixture.workspace.can_undo(), "a drag is one step");

    fixture.workspace.redo();
    assert_eq!(fixture.state(), "a20 b00 ");
    assert_eq!(fixture.workspace.unsaved().count(), 0);
}

#[test]
fn switching_off_and_on_again_leaves_nothing_to_save() {
    let mut fixture = Fixture::new();
    for (enabled, unsaved) in [(false, 1), (true, 0)] {
        let plan = fixture.plan();
        fixture.workspace.set_enabled(&plan, "b", enabled).unwrap();
        assert_eq!(fixture.workspace.unsaved().count(), unsaved);
    }
}

#[test]
fn typed_text_merges_with_an_outside_edit_and_a_clash_loses_neither() {
    let mut fixture = Fixture::new();
    let shader = FilePath::disk(fixture.path("s.wgsl"));
    let typed = SHADER.replace("gain + bias", "gain * bias");
    fixture.workspace.type_text(&shader, typed.clone());

    fixture.save_outside("s.wgsl", format!("// outside\n{SHADER}"));
    let merged = format!("// outside\n{typed}");
    assert_eq!(fixture.workspace.text(&shader).unwrap().text, merged);

    // The watcher has not told of this one.
    let clashing = SHADER.replace("gain + bias", "gain - bias");
    fs::write(fixture.path("s.wgsl"), &clashing).unwrap();
    let copies = fixture.workspace.save().unwrap();
    assert_eq!(copies, [FilePath::disk(fixture.path("s.theirs.wgsl"))]);
    assert_eq!(fixture.stored("s.wgsl"), merged);
    assert_eq!(fixture.stored("s.theirs.wgsl"), clashing);
}

#[test]
fn every_effect_fits_anywhere_and_can_be_duplicated_and_removed_without_a_trace() {
    for effect in &EFFECTS {
        let mut fixture = Fixture::new();
        fixture.add_effect(effect, Some("a"));
        fixture.add_effect(effect, None);
        let plan = fixture.plan();
        let copy = fixture
            .workspace
            .duplicate_pass(&plan, effect.name)
            .unwrap();

        let plan = fixture.plan();
        let reads = plan.reads(plan.active_pass(&copy).unwrap());
        assert!(reads.iter().all(|read| [effect.name, &copy].contains(read)));

        for index in [4, 1, 0] {
            let plan = fixture.plan();
            fixture.workspace.remove_pass(&plan, index).unwrap();
        }
        assert_eq!(fixture.state(), "a00 b00 ", "{}", effect.name);
        assert_eq!(
            fixture.plan().resources.targets().count(),
            2,
            "{}",
            effect.name
        );
    }
}

#[test]
fn a_look_takes_the_unsaved_changes_and_comes_back_whole() {
    let mut fixture = Fixture::new();
    fixture.set("a", GAIN, 3.0);
    fixture.save_look("Loud");
    fixture.workspace.save().unwrap();
    fixture.set("a", GAIN, 4.0);
    fixture.set("b", BIAS, 5.0);
    fixture.save_look("Louder");

    for (look, state) in [
        (None, "a00 b00 "),
        (Some("Loud"), "a30 b00 "),
        (Some("Louder"), "a40 b05 "),
    ] {
        fixture.edit(Edit::ChooseLook(look.map(str::to_owned)));
        assert_eq!(fixture.state(), state);
    }
}

#[test]
fn a_variation_keeps_changes_in_its_own_file() {
    let mut fixture = Fixture::new();
    fixture.save_outside("base.ron", PIPELINE);
    fixture.save_outside("pipeline.ron", "(base: \"base.ron\")");
    fixture.set("b", BIAS, 6.0);
    assert_eq!(fixture.state(), "a00 b06 ");

    fixture.add_effect(&EFFECTS[0], Some("b"));
    fixture.workspace.save().unwrap();
    assert_eq!(fixture.plan().description.passes[1].name.value, "blur");
    assert_eq!(fixture.stored("base.ron"), PIPELINE);
}
