//! What glisten stored at format version 1 must always open and draw the same.
//!
//! The files in `version_1/` are never changed. Each expected value follows from their shaders.

use glisten::{Offscreen, Texels};

use crate::support::*;

const TOLERANCE: f32 = 0.002;

fn draw(fixture: &str, size: [u32; 2], frames: u32) -> Texels {
    let path = repository("tests/version_1").join(fixture);
    let mut scene = Offscreen::open(path, size, &[]).unwrap();
    run(&mut scene, 0.0, frames)
}

#[test]
fn a_pipeline_and_its_bundle() {
    for fixture in ["pipeline.ron", "bundle.glisten"] {
        let picture = draw(fixture, [4, 4], 2);
        assert_texel(picture.at(1, 1), [0.75, 0.5, 0.2, 0.125], TOLERANCE);
    }
}

/// It was drawn with `--size 3x2 --time 4 --mouse 0.2,0.8 --look Bright --set show.from_set=0.6`,
/// and the look sets `from_look` to 0.8.
#[test]
fn a_picture_with_a_preset_inside() {
    let folder = Scratch::with_copy_of(&["tests/version_1/picture.png"]);
    folder.expect(0, "render picture.png -o again.png");
    let again = folder.image("again.png");

    assert_eq!(again.dimensions(), (3, 2));
    // `from_set`, `from_look` and a tenth of the time, in 255ths.
    assert_eq!(again.get_pixel(0, 0).0, [153, 204, 102]);
    // The pointer, and a fifteenth of the width.
    assert_eq!(again.get_pixel(1, 0).0, [51, 204, 51]);
    assert_eq!(again, folder.image("picture.png"));

    folder.expect(0, "unpack picture.png -o back");
    assert!(folder.text("back/show.wgsl").contains("from_look"));
}

#[test]
fn a_variation_on_a_file() {
    // The passes `fill`, `lift`, `double` and `last`, in that order, and not `black`.
    let channel = |color: f32| (color * 0.5 + 0.0625) * 2.0 + 0.125;
    let expected = [channel(0.125), channel(0.25), channel(0.5), 1.0];

    let picture = draw("variation/on_file.ron", [2, 2], 1);
    assert_texel(picture.at(1, 1), expected, TOLERANCE);
}

#[test]
fn a_variation_on_a_built_in_preset() {
    // With a negative margin, the print reaches the picture's edge.
    let ink = 1.0;
    // The base's look gives the waves their height, and the variation adds `level` to that look.
    let wave_height = 8.0;
    let level = 0.25;

    let picture = draw("variation/on_builtin.ron", [154, 108], 1);
    let expected = [ink, wave_height / 10.0, level, 1.0];
    assert_texel(picture.at(0, 54), expected, TOLERANCE);
}

#[test]
fn an_imported_project_in_glsl_and_in_wgsl() {
    // The buffer adds the Common tab's step in each frame.
    let sum = 3.0 * 0.125;
    // The keyboard has 256 keys, and none is held.
    let keyboard = 256.0 / 1024.0;
    // The texture's rows are 51, 102 above 153, 204.
    let bottom_left = 153.0 / 255.0;

    for fixture in ["imported", "imported_wgsl"] {
        let picture = draw(fixture, [4, 4], 3);
        let expected = [sum, keyboard, bottom_left, 1.0];
        assert_texel(picture.at(1, 1), expected, TOLERANCE);
    }
}

#[test]
fn an_imported_project_reads_the_keyboard() {
    let folder =
        Scratch::with_copy_of(&["tests/version_1/imported", "tests/version_1/imported_wgsl"]);
    folder.write("keys.ron", "[(time: 0, keys: [65])]");

    for project in ["imported", "imported_wgsl"] {
        let command = format!("render {project} --size 4x4 --pointer keys.ron -o out.png");
        folder.expect(0, &command);

        // Holding A adds a half to the quarter that counts the keys.
        let green = folder.image("out.png").get_pixel(1, 1)[1];
        assert_near(f32::from(green), 0.75 * 255.0, 1.0);
    }
}
