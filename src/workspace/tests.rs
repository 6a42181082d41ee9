use std::fs;
use std::path::PathBuf;

use super::*;
use crate::plan::Plan;
use crate::preset::{Owner, Value};

const SHADER: &str = "var<uniform> gain: f32;\nvar<uniform> bias: f32;\n\n@fragment\nfn main() -> @location(0) vec4f {\n    return vec4f(gain + bias);\n}\n";
const PIPELINE: &str = "// café\r\n(passes: [\r\n    (name: \"a\", shader: \"s.wgsl\"), // first\r\n    (name: \"b\", shader: \"s.wgsl\", enabled: true),\r\n])\r\n";

struct Sitting {
    workspace: Workspace,
    folder: tempfile::TempDir,
}

impl Sitting {
    fn new() -> Sitting {
        let folder = tempfile::tempdir().unwrap();
        let mut sitting = Sitting {
            workspace: Workspace::new(Project::of_pipeline(FilePath::disk(
                folder.path().join("pipeline.ron"),
            ))),
            folder,
        };
        sitting.save_outside("s.wgsl", SHADER);
        sitting.save_outside("pipeline.ron", PIPELINE);
        sitting
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn save_outside(&mut self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), &bytes).unwrap();
        self.workspace.observe(TextFile::decode(
            FilePath::disk(self.path(name)),
            bytes.as_ref(),
        ));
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
        let param = &plan.steps[0].shader.interface.params[param];
        self.workspace
            .set_param(
                &plan,
                &Owner::Pass(pass.into()),
                param,
                Some(Value::Numbers(vec![value])),
            )
            .unwrap();
    }

    /// Each pass's name, gain and bias, in order.
    fn state(&self) -> String {
        let plan = self.plan();
        let passes = plan.description.passes.iter().zip(&plan.controls);
        passes
            .map(|(pass, controls)| {
                format!(
                    "{}{}{} ",
                    pass.name, controls.settings[0].value[0], controls.settings[1].value[0]
                )
            })
            .collect()
    }
}

#[test]
fn a_save_keeps_the_encoding_and_line_ends() {
    let utf16 = |text: &str| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let mut sitting = Sitting::new();
    sitting.save_outside("pipeline.ron", utf16(PIPELINE));
    sitting.set("a", 0, 2.0);
    sitting.workspace.save().unwrap();
    assert_eq!(
        fs::read(sitting.path("pipeline.ron")).unwrap(),
        utf16(&PIPELINE.replace("\"), //", "\", params: { \"gain\": 2 }), //"))
    );
}

#[test]
fn unsaved_changes_survive_outside_edits_even_broken_ones_and_lose_only_to_the_same_value() {
    let mut sitting = Sitting::new();
    sitting.set("a", 0, 1.0);
    sitting.set("b", 0, 2.0);
    sitting
        .workspace
        .edit(
            &[Edit::MovePass {
                pass: "a".into(),
                before: None,
            }],
            None,
        )
        .unwrap();
    sitting.save_outside("pipeline.ron", PIPELINE.replace("])", ""));
    assert!(
        sitting
            .workspace
            .save()
            .unwrap_err()
            .message
            .contains("syntax error")
    );
    sitting.save_outside(
        "pipeline.ron",
        PIPELINE.replace("\"), //", "\", params: { \"bias\": 5 }), //"),
    );
    assert_eq!(sitting.state(), "b20 a15 ");
    sitting.save_outside(
        "pipeline.ron",
        PIPELINE.replace("enabled: true", "params: { \"gain\": 7 }"),
    );
    assert_eq!(sitting.state(), "b70 a10 ");
}

#[test]
fn undo_and_redo_cross_a_save_and_leave_an_outside_edit_alone() {
    let mut sitting = Sitting::new();
    sitting.set("a", 0, 1.0);
    sitting.set("a", 0, 2.0);
    sitting.workspace.save().unwrap();
    sitting.save_outside(
        "pipeline.ron",
        sitting.stored("pipeline.ron") + "// later\r\n",
    );
    sitting.workspace.undo();
    assert_eq!(
        sitting.workspace.drafts()[0].text,
        format!("{PIPELINE}// later\r\n")
    );
    assert!(!sitting.workspace.can_undo(), "a drag is one step");
    sitting.workspace.redo();
    assert_eq!(
        (
            sitting.state().as_str(),
            sitting.workspace.unsaved().count()
        ),
        ("a20 b00 ", 0)
    );
}

#[test]
fn switching_off_and_on_again_leaves_nothing_to_save() {
    let mut sitting = Sitting::new();
    for (enabled, unsaved) in [(false, 1), (true, 0)] {
        sitting
            .workspace
            .set_enabled(&sitting.plan(), "b", enabled)
            .unwrap();
        assert_eq!(sitting.workspace.unsaved().count(), unsaved);
    }
}

#[test]
fn typed_text_merges_with_an_outside_edit_and_a_clash_loses_neither() {
    let mut sitting = Sitting::new();
    let shader = FilePath::disk(sitting.path("s.wgsl"));
    let typed = SHADER.replace("gain + bias", "gain * bias");
    sitting.workspace.type_text(&shader, typed.clone());
    sitting.save_outside("s.wgsl", format!("// outside\n{SHADER}"));
    assert_eq!(
        sitting.workspace.text(&shader).unwrap().text,
        format!("// outside\n{typed}")
    );

    // The watcher has not told of this one.
    let clashing = SHADER.replace("gain + bias", "gain - bias");
    fs::write(sitting.path("s.wgsl"), &clashing).unwrap();
    assert_eq!(
        sitting.workspace.save().unwrap(),
        [FilePath::disk(sitting.path("s.theirs.wgsl"))]
    );
    assert_eq!(
        (sitting.stored("s.wgsl"), sitting.stored("s.theirs.wgsl")),
        (format!("// outside\n{typed}"), clashing)
    );
}

#[test]
fn every_effect_fits_anywhere_and_can_be_duplicated_and_removed_without_a_trace() {
    for effect in &EFFECTS {
        let mut sitting = Sitting::new();
        for before in [Some("a".to_owned()), None] {
            sitting
                .workspace
                .add_effect(&sitting.plan(), effect, before)
                .unwrap();
        }
        let copy = sitting
            .workspace
            .duplicate_pass(&sitting.plan(), effect.name)
            .unwrap();
        let plan = sitting.plan();
        assert!(
            plan.reads_and_writes(plan.step(&copy).unwrap())
                .0
                .iter()
                .all(|read| [effect.name, &copy].contains(read))
        );
        for index in [4, 1, 0] {
            sitting
                .workspace
                .remove_pass(&sitting.plan(), index)
                .unwrap();
        }
        assert_eq!(
            (sitting.state().as_str(), sitting.plan().targets.len()),
            ("a00 b00 ", 2),
            "{}",
            effect.name
        );
    }
}

#[test]
fn a_look_takes_the_unsaved_changes_and_comes_back_whole() {
    let mut sitting = Sitting::new();
    let choose = |sitting: &mut Sitting, look: Option<&str>| {
        sitting
            .workspace
            .edit(&[Edit::ChooseLook(look.map(str::to_owned))], None)
            .unwrap();
        sitting.state()
    };
    sitting.set("a", 0, 3.0);
    sitting
        .workspace
        .save_look(&sitting.plan(), "Loud")
        .unwrap();
    sitting.workspace.save().unwrap();
    sitting.set("a", 0, 4.0);
    sitting.set("b", 1, 5.0);
    sitting
        .workspace
        .save_look(&sitting.plan(), "Louder")
        .unwrap();
    assert_eq!(
        [None, Some("Loud"), Some("Louder")].map(|look| choose(&mut sitting, look)),
        ["a00 b00 ", "a30 b00 ", "a40 b05 "]
    );
}

#[test]
fn a_variation_keeps_changes_in_its_own_file() {
    let mut sitting = Sitting::new();
    sitting.save_outside("base.ron", PIPELINE);
    sitting.save_outside("pipeline.ron", "(base: \"base.ron\")");
    sitting.set("b", 1, 6.0);
    assert_eq!(sitting.state(), "a00 b06 ");
    sitting
        .workspace
        .add_effect(&sitting.plan(), &EFFECTS[0], Some("b".into()))
        .unwrap();
    sitting.workspace.save().unwrap();
    assert_eq!(sitting.plan().description.passes[1].name.value, "blur");
    assert_eq!(sitting.stored("base.ron"), PIPELINE);
}
