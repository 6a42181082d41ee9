//! A variation's changes reach the picture, also from a bundle.

use crate::support::*;

const BASE: &str = r#"(
    textures: { "a": (file: "ramp.png"), "b": (file: "ramp.png", flip: true) },
    passes: [(name: "p", shader: "p.wgsl")],
)"#;
const VARIATION: &str = r#"(
    base: "../base",
    textures: {
        "a": (flip: true, keep_rest: true),
        "b": (file: "../other.png", keep_rest: true),
    },
)"#;

#[test]
fn a_variation_that_keeps_the_rest_draws_the_same_packed_and_unpacked() {
    let top_texels = fragment(
        "var a: texture_2d<f32>; var b: texture_2d<f32>;",
        "vec4f(textureLoad(a, vec2i(0), 0).r, textureLoad(b, vec2i(0), 0).r, 0.0, 1.0)",
    );
    let project = Scratch::new(&[
        ("base/pipeline.ron", BASE),
        ("base/p.wgsl", &top_texels),
        ("mine/pipeline.ron", VARIATION),
    ]);
    for (name, rows) in [("base/ramp.png", [10, 20]), ("other.png", [30, 40])] {
        let picture = image::GrayImage::from_raw(1, 2, rows.to_vec()).unwrap();
        picture.save(project.path(name)).unwrap();
    }

    project.expect(0, "pack mine -o mine.glisten");
    project.expect(0, "unpack mine.glisten -o unpacked");
    for source in ["mine", "mine.glisten", "unpacked"] {
        project.expect(0, &format!("render {source} --size 1x1 -o out.png"));
        assert_eq!(project.image("out.png").into_raw(), [20, 40, 0], "{source}");
    }
}
