use super::*;
use crate::files::FilePath;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &std::path::Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn drop_file(sitting: &mut Sitting, name: &str) {
    let path = sitting.path(name);
    sitting
        .harness
        .input_mut()
        .dropped_files
        .push(Arc::new(Dropped(path)));
    sitting.settle();
}

#[test]
fn quitting_asks_about_unsaved_changes() {
    let mut sitting = Sitting::new();
    sitting.click("Run scale");
    for (answer, requests) in [("Cancel", vec![]), ("Save them", vec![Request::Quit])] {
        sitting.press(Modifiers::COMMAND, Key::Q);
        sitting.click(answer);
        assert_eq!(sitting.harness.state_mut().0.take_requests(), requests);
    }
    assert!(sitting.stored("pipeline.ron").contains("enabled: false"));
}

#[test]
fn a_preset_from_the_gallery_takes_a_look_and_is_saved_as_a_project() {
    let mut sitting = Sitting::new();
    sitting.press(Modifiers::COMMAND, Key::O);
    for label in [
        "Open ocean",
        "Choose a look",
        "Rough sea",
        "Save as a project",
    ] {
        sitting.click(label);
    }
    sitting.fill(
        "Path",
        sitting.folder.path().to_str().unwrap().to_owned().as_str(),
    );
    sitting.click("Save there");
    assert!(sitting.has("already exists") && sitting.stored("pipeline.ron") == PIPELINE);
    sitting.fill("Path", sitting.path("mine").to_str().unwrap());
    sitting.click("Save there");
    assert!(
        sitting
            .stored("mine/pipeline.ron")
            .contains("look: \"Rough sea\",")
    );
    assert_eq!(
        sitting.studio().workspace.project.pipeline,
        FilePath::disk(sitting.path("mine/pipeline.ron"))
    );
    assert_eq!(sitting.studio().settings.recent, [sitting.path("mine")]);
}

#[test]
fn a_screenshot_carries_unsaved_changes_and_dropping_it_brings_them_back() {
    let mut sitting = Sitting::new();
    sitting.click("Run scale");
    sitting.press(Modifiers::NONE, Key::F12);
    sitting.until(|sitting| sitting.has("It includes the sources"));
    drop_file(&mut sitting, "glisten-pipeline-ron.png");
    sitting.click("Discard them");
    assert!(sitting.studio().workspace.project.bundle.is_some() && sitting.texel()[0] == 0.5);

    sitting.click("Leave the sources out");
    sitting.until(|sitting| sitting.has("Sources are left out"));
    drop_file(&mut sitting, "glisten-pipeline-ron.png");
    assert!(sitting.has("no preset inside"));
}

#[test]
fn the_window_exports_a_clip_and_packs_a_bundle() {
    let mut sitting = Sitting::new();
    sitting.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::E);
    sitting.click("Sequence");
    sitting.fill("Export Length", "0.1");
    sitting.click("Export");
    sitting.until(|sitting| sitting.has("Exported"));
    assert_eq!(
        image::open(sitting.path("glisten-pipeline-ron-0002.png"))
            .unwrap()
            .into_rgb8()
            .get_pixel(0, 0)[0],
        64
    );
    assert!(!sitting.path("glisten-pipeline-ron-0003.png").exists());

    sitting.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::P);
    sitting.click("Pack");
    sitting.until(|sitting| sitting.has("Packed"));
    drop_file(&mut sitting, "glisten-pipeline-ron.glisten");
    assert!(sitting.has("Save as a project") && sitting.texel()[0] == 0.25);
}

#[test]
fn a_texture_is_switched_in_the_panel() {
    let mut sitting = Sitting::new();
    for (name, level) in [("dark.png", 0), ("light.png", 255)] {
        image::GrayImage::from_pixel(1, 1, [level].into())
            .save(sitting.path(name))
            .unwrap();
    }
    let pipeline = r#"(textures: { "photo": (file: "dark.png", choices: ["light.png"]) }, passes: [(name: "scale", shader: "scale.wgsl", inputs: { "previous": "photo" })])"#;
    std::fs::write(sitting.path("pipeline.ron"), pipeline).unwrap();
    sitting.until(|sitting| sitting.has("File of photo"));
    sitting.click("File of photo");
    sitting.click("light.png");
    assert_eq!(sitting.texel()[0], 0.5);
}
