use super::{Probe, Subject};
use crate::files::FilePath;
use crate::frame::{Input, Moment};
use crate::gpu::{BlitOptions, Capture, Gpu, Observer, Renderer, Texels};
use crate::plan::Plan;
use crate::project::{Loader, Overrides, Project};

const SIZE: [u32; 2] = [4, 4];

/// It has feedback, a buffer, a rate, a sweep and a mesh, and its picture depends on them all.
fn plan() -> Plan {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/version_1/pipeline.ron");
    let project = Project::of_pipeline(FilePath::disk(path));
    Loader::new(project, Overrides::default()).plan().0.unwrap()
}

fn picture(renderer: &Renderer) -> Texels {
    Capture::now(&renderer.gpu, renderer.picture(), BlitOptions::EXACT).unwrap()
}

#[test]
fn probing_any_pass_anywhere_leaves_the_picture_as_it_was() {
    let gpu = Gpu::headless().unwrap();
    let mut plain = Renderer::for_plan(gpu.clone(), plan()).unwrap();
    plain.resize(SIZE, 1.0);
    let mut pictures = Vec::new();
    for index in 0..4 {
        let moment = Moment {
            time: f64::from(index) / 60.0,
            delta: 1.0 / 60.0,
            index,
        };
        plain.draw(moment, &Input::default(), Observer::default());
        pictures.push(picture(&plain));
    }
    assert_ne!(pictures[0], pictures[1]);

    let mut random = fastrand::Rng::with_seed(15);
    for (pass, side) in [("tick", 1), ("steps", 2), ("sheet", 4), ("sum", 4)].repeat(3) {
        let probe = Probe {
            subject: Subject::At([random.u32(..side), random.u32(..side), 0]),
            pass: Some(pass.to_owned()),
            skipped: 0,
            size: SIZE,
            start: 0.0,
            fps: 60.0,
            frames: random.u32(1..=4),
            input: Input::default(),
        };
        let (trace, probed) = probe.run(gpu.clone(), plan(), |_, _| {}).unwrap();
        assert!(trace.invocations > 0, "{pass}");
        assert_eq!(
            picture(&probed),
            pictures[probe.frames as usize - 1],
            "{pass}"
        );
    }
}
