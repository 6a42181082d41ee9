use std::sync::Arc;

use super::player::Player;
use super::*;
use crate::asset::{Image, Pixels};
use crate::files::{FilePath, TextFile};
use crate::frame::{Composer, Frame, Input, Moment, Stepping, Upload};
use crate::plan::{self, Handle, ImageId, Plan};
use crate::project::{Loader, Project};

const PIPELINE: &str = r#"(
    textures: { "live": (file: "live.png") },
    ping_pong: { "sum": () },
    passes: [(name: "sum", shader: "sum.wgsl")],
)"#;

const SHADER: &str = "var live: texture_2d<f32>; var sum: texture_2d<f32>;
    @fragment fn main() -> @location(0) vec4f {
        let added = vec4f(textureLoad(live, vec2i(0), 0).r, frame.time, 0.0, 0.0);
        return textureLoad(sum, vec2i(0), 0) + added;
    }";

fn plan() -> Arc<Plan> {
    let pipeline = FilePath::disk("/project/pipeline.ron");
    let mut loader = Loader::new(Project::of_pipeline(pipeline.clone()), Default::default());
    loader
        .files
        .set_draft(TextFile::new(pipeline.sibling("sum.wgsl"), SHADER));
    loader.files.set_draft(TextFile::new(pipeline, PIPELINE));
    let description = loader.description().unwrap();
    let (mut ingredients, _) = loader.ingredients(&description);
    let black = Image::new([1, 1], false, Pixels::Bytes(vec![0; 4]));
    ingredients.images.insert("live".into(), Arc::new(black));
    Arc::new(plan::build(&ingredients).unwrap())
}

#[test]
fn frames_play_from_json_with_a_texture_that_arrives_in_each() {
    let gpu = Gpu::headless().unwrap();
    let plan = plan();
    let Some(Handle::Texture(live)) = plan.resources.find("live") else {
        panic!("the texture did not load");
    };

    let mut composer = Composer::new(gpu.capabilities, [2, 2], Stepping::Exact);
    let provisions = composer.set_plan(plan.clone());
    let mut recording = Vec::new();
    for (time, level) in [(1.0, 51), (2.0, 102), (4.0, 255)] {
        let mut frame = composer.compose(
            Moment {
                time,
                ..Moment::default()
            },
            &Input::default(),
        );
        let bytes = vec![level; 4];
        frame.uploads.push(Upload {
            resource: live.into(),
            bytes,
        });
        recording.push(serde_json::to_string(&frame).unwrap());
    }

    let scene = Preparer::new(gpu.clone()).prepare_fully(plan.clone(), |_, _| {});
    let mut player = Player::new(&gpu);
    player.set_scene(Arc::new(scene.unwrap()), &provisions);
    for text in recording {
        let frame: Frame = serde_json::from_str(&text).unwrap();
        let mut encoder = gpu.encoder("frame");
        player.play(&mut encoder, &frame, Observer::default());
        gpu.queue.submit([encoder.finish()]);
    }

    let ImageId::Target(sum) = plan.display else {
        panic!("the pair is on display");
    };
    let picture = Capture::now(&gpu, player.store[sum].latest(), BlitOptions::EXACT).unwrap();
    let [levels, times, ..] = picture.at(0, 0);
    assert!((levels - (0.2 + 0.4 + 1.0)).abs() < 0.002, "{levels}");
    assert_eq!(times, 1.0 + 2.0 + 4.0);
}
