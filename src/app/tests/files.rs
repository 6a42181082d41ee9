//! Opening, saving and sharing.

use super::*;
use crate::app::controller::WindowRequest;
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

fn drop_file(window: &mut TestWindow, name: &str) {
    let path = window.path(name);
    window
        .harness
        .input_mut()
        .dropped_files
        .push(Arc::new(Dropped(path)));
    window.settle();
}

#[test]
fn quitting_asks_about_unsaved_changes() {
    let mut window = TestWindow::new();
    window.click("Run scale");

    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Cancel");
    assert_eq!(window.controller_mut().take_window_requests(), []);

    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Save them");
    assert_eq!(
        window.controller_mut().take_window_requests(),
        [WindowRequest::Quit]
    );
    assert!(window.stored("pipeline.ron").contains("enabled: false"));
}

#[test]
fn a_preset_from_the_gallery_takes_a_look_and_is_saved_as_a_project() {
    let mut window = TestWindow::new();
    window.press(Modifiers::COMMAND, Key::O);
    for label in [
        "Open ocean",
        "Choose a look",
        "Rough sea",
        "Save as a project",
    ] {
        window.click(label);
    }
    let taken = window.folder.path().to_str().unwrap().to_owned();
    window.fill("Path", &taken);
    window.click("Save there");
    assert!(window.has("already exists") && window.stored("pipeline.ron") == PIPELINE);
    window.fill("Path", window.path("mine").to_str().unwrap());
    window.click("Save there");
    assert!(
        window
            .stored("mine/pipeline.ron")
            .contains("look: \"Rough sea\",")
    );
    assert_eq!(
        window.state().workspace().project.pipeline,
        FilePath::disk(window.path("mine/pipeline.ron"))
    );
    assert_eq!(window.state().preferences.recent, [window.path("mine")]);
}

#[test]
fn a_screenshot_carries_unsaved_changes_and_dropping_it_brings_them_back() {
    let mut window = TestWindow::new();
    window.click("Run scale");
    window.press(Modifiers::NONE, Key::F12);
    window.until(|window| window.has("It includes the sources"));
    drop_file(&mut window, "glisten-pipeline-ron.png");
    window.click("Discard them");
    assert!(
        window.state().workspace().project.files_in_memory.is_some() && window.texel()[0] == 0.5
    );

    window.click("Leave the sources out");
    window.until(|window| window.has("Sources are left out"));
    drop_file(&mut window, "glisten-pipeline-ron.png");
    assert!(window.has("no preset inside"));
}

#[test]
fn the_window_exports_a_clip_and_packs_a_bundle() {
    let mut window = TestWindow::new();
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::E);
    window.click("Sequence");
    window.fill("Export Length", "0.1");
    window.click("Export");
    window.until(|window| window.has("Exported"));
    let last_frame = image::open(window.path("glisten-pipeline-ron-0002.png")).unwrap();
    assert_eq!(last_frame.into_rgb8().get_pixel(0, 0)[0], 64);
    assert!(!window.path("glisten-pipeline-ron-0003.png").exists());

    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::P);
    window.click("Pack");
    window.until(|window| window.has("Packed"));
    drop_file(&mut window, "glisten-pipeline-ron.glisten");
    assert!(window.has("Save as a project") && window.texel()[0] == 0.25);
}

#[test]
fn the_window_makes_a_web_page_with_or_without_the_sources() {
    let mut window = TestWindow::new();
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::H);
    window.click("Include the sources");
    window.click("Make the page");
    window.until(|window| window.has("Wrote"));
    drop_file(&mut window, "glisten-pipeline-ron.html");
    assert!(window.has("no preset inside"));

    std::fs::remove_file(window.path("glisten-pipeline-ron.html")).unwrap();
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::H);
    window.click("Make the page");
    window.until(|window| window.has("Wrote"));
    drop_file(&mut window, "glisten-pipeline-ron.html");
    assert!(window.has("Save as a project") && window.texel()[0] == 0.25);
}

#[test]
fn a_texture_is_switched_in_the_panel() {
    let mut window = TestWindow::new();
    for (name, level) in [("dark.png", 0), ("light.png", 255)] {
        image::GrayImage::from_pixel(1, 1, [level].into())
            .save(window.path(name))
            .unwrap();
    }
    let pipeline = r#"(textures: { "photo": (file: "dark.png", choices: ["light.png"]) }, passes: [(name: "scale", shader: "scale.wgsl", inputs: { "previous": "photo" })])"#;
    std::fs::write(window.path("pipeline.ron"), pipeline).unwrap();
    window.until(|window| window.has("File of photo"));
    window.click("File of photo");
    window.click("light.png");
    assert_eq!(window.texel()[0], 0.5);
}

fn type_text(window: &mut TestWindow, name: &str, text: &str) {
    let path = window.state().project.pipeline_file().sibling(name);
    let text = text.to_owned();
    window
        .controller_mut()
        .apply(Command::TypeText { path, text });
    window.settle();
}

#[test]
fn saving_as_a_project_keeps_a_draft_that_the_pipeline_does_not_name() {
    let mut window = TestWindow::new();
    type_text(&mut window, "scale.wgsl", "// An idea, half typed");
    let without_scale = r#"(passes: [(name: "base", shader: "base.wgsl")])"#;
    type_text(&mut window, "pipeline.ron", without_scale);

    window.save_as("copy");
    assert_eq!(window.stored("copy/scale.wgsl"), "// An idea, half typed");
    assert_eq!(window.stored("copy/pipeline.ron"), without_scale);
}

#[test]
fn a_broken_project_is_saved_as_it_is_while_its_last_good_picture_runs_on() {
    for (name, good) in [("pipeline.ron", PIPELINE), ("scale.wgsl", SCALE)] {
        let mut window = TestWindow::new();
        type_text(&mut window, name, "(oops");
        window.save_as("copy");
        window.until(|window| {
            window
                .state()
                .project
                .builds
                .files
                .contains(window.state().project.pipeline_file())
        });
        window.settle();
        assert_eq!(window.stored(&format!("copy/{name}")), "(oops");
        assert_eq!(window.stored("copy/base.wgsl"), BASE);
        assert_eq!(window.texel()[0], 0.25);
        assert!(window.state().project.is_saved());
        window.click("Code");
        window.click("base.wgsl");
        assert!(window.has("Text of base.wgsl") && !window.has("only shown"));

        std::fs::write(window.path("copy/base.wgsl"), BASE.replace("(0.5)", "(1)")).unwrap();
        std::fs::write(window.path("copy").join(name), good).unwrap();
        window.until(|window| window.texel()[0] == 0.5);
    }
}

#[test]
fn a_file_that_cannot_be_saved_stays_a_draft_and_holds_up_no_other() {
    let mut window = TestWindow::new();
    type_text(&mut window, "base.wgsl", &format!("{BASE}// mine"));
    type_text(&mut window, "scale.wgsl", &format!("{SCALE}// mine"));
    let mut permissions = window.path("base.wgsl").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(window.path("base.wgsl"), permissions).unwrap();

    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Save them");
    assert_eq!(window.controller_mut().take_window_requests(), []);
    assert!(window.has("Not saved, and kept here: base.wgsl\n"));
    assert!(window.stored("scale.wgsl").ends_with("// mine"));
    assert_eq!(window.state().project.unsaved_file_names(), ["base.wgsl"]);
}

#[test]
fn enter_answers_the_question_about_unsaved_changes_with_save() {
    let mut window = TestWindow::new();
    window.set("red", 0.25);
    window.press(Modifiers::COMMAND, Key::O);
    window.fill("Path", "particles");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.has("Save your changes?"));
    window.press(Modifiers::NONE, Key::Escape);
    assert_eq!(window.stored("pipeline.ron"), PIPELINE);

    window.press(Modifiers::COMMAND, Key::Q);
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.stored("pipeline.ron").contains(r#""red": 0.25"#));
    let requests = window.controller_mut().take_window_requests();
    assert_eq!(requests, [crate::app::controller::WindowRequest::Quit]);
}
