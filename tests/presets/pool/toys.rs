//! Floating, dragging, and the water that the toys move.

use glam::{Vec3Swizzles, vec3};

use super::*;

const NO_WAVES: [&str; 4] = ["place_toys", "pointer", "physics", "disturb"];

/// Presses on a toy's centre and holds the pointer over `goal` for half a second.
fn drag(scene: &mut Offscreen, toy: u32, goal: Vec3) {
    scene.point(on_screen(scene, position(scene, toy)), true, false);
    run(scene, 0.0, 1);
    scene.point(on_screen(scene, goal), true, false);
    scene.draw(0.5, 0.5).unwrap();
}

#[test]
fn the_ball_floats_as_archimedes_says_or_sinks() {
    let pool = Pool::new();
    for density in [0.15, 0.5, 0.8, 1.5] {
        let mut scene = pool.open(
            &["place_toys", "physics"],
            &[&format!("ball_density={density}")],
        );
        scene.draw(8.0, 8.0).unwrap();
        let height = position(&scene, BALL).y;
        if density < 1.0 {
            // Adds up the slices that are under water.
            let slices = (0..2000).map(|slice| (slice as f32 + 0.5) / 1000.0 - 1.0);
            let wet: f32 = slices
                .filter(|y| height + y * BALL_RADIUS < 0.0)
                .map(|y| 1.0 - y * y)
                .sum();
            assert_near(wet / 1000.0 * 0.75, density, 0.01);
        } else {
            assert_near(height, BALL_RADIUS - DEPTH, 0.005);
        }
    }
}

#[test]
fn a_dragged_ball_follows_the_pointer_under_water_and_bobs_back_up() {
    let mut scene =
        Pool::with_grid(64).open(&SIMULATION, &[&CALM[..], &["ball_density=0.5"]].concat());
    let start = position(&scene, BALL);
    let goal = start + vec3(0.1, -0.55, 0.1);
    drag(&mut scene, BALL, goal);
    let held = position(&scene, BALL);
    assert!(held.y < -BALL_RADIUS, "{held}");
    assert!(Vec2::from(on_screen(&scene, held)).distance(on_screen(&scene, goal).into()) < 0.02);
    assert!(roughness(&scene) > 1e-3);

    scene.point([0.5, 0.5], false, false);
    scene.draw(8.5, 8.0).unwrap();
    assert_near(position(&scene, BALL).y, 0.0, 0.02);
}

#[test]
fn toys_stay_in_the_pool_and_out_of_each_other() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut scene = Pool::new().open(&["place_toys", "pointer", "physics"], &[]);
    for round in 0..12 {
        let goal = vec3(random.f32(), random.f32(), random.f32()) * 4.0 - 2.0;
        drag(&mut scene, round % 2, goal);
        for (toy, radius) in [(BALL, BALL_RADIUS), (MODEL, MODEL_RADIUS)] {
            let at = position(&scene, toy);
            assert!(
                at.xz().abs().max_element() + radius < 1.0001 && at.y - radius > -DEPTH - 1e-4,
                "{at}"
            );
        }
        scene.point([0.5, 0.5], false, false);
        scene.draw(2.0, 2.0).unwrap();
        assert!(
            position(&scene, BALL).distance(position(&scene, MODEL))
                > BALL_RADIUS + MODEL_RADIUS - 0.02
        );
    }
}

#[test]
fn each_toy_moves_water_within_its_sphere_and_loses_none() {
    let pool = Pool::with_grid(128);
    for (toy, radius) in [(BALL, BALL_RADIUS), (MODEL, MODEL_RADIUS)] {
        let mut scene = pool.open(&NO_WAVES, &[&CALM[..], &["gravity=0"]].concat());
        let start = position(&scene, toy);
        // Across the view, so that its height stays the same.
        let sideways = probed_matrix(&scene, 2).x_axis.truncate().normalize()
            * if toy == BALL { -0.2 } else { 0.2 };
        drag(&mut scene, toy, start + sideways);
        let end = position(&scene, toy);
        let (mut net, mut moved, mut moment) = (0.0, 0.0, Vec2::ZERO);
        for (place, state) in places(&scene.read("water").unwrap()) {
            if place.distance(start.xz()).min(place.distance(end.xz())) > 1.5 * radius {
                assert_near(state.x, 0.0, 1e-5);
            }
            net += state.x;
            moved += state.x.abs();
            moment += state.x * place;
        }
        assert!(moved > 1.0 && net.abs() < 0.02 * moved, "{net} of {moved}");
        assert!(moment.normalize().dot((start - end).xz().normalize()) > 0.99);
    }
}

#[test]
fn every_model_on_offer_floats_upright_at_its_draft() {
    for file in ["duck.obj", "tugboat.obj", "flamingo.obj"] {
        let pool = Pool::new();
        pool.edit("file: \"duck.obj\"", &format!("file: \"{file}\""));
        let mut scene = pool.open(&["place_toys", "physics"], &["model_draft=0.3"]);
        scene.draw(6.0, 6.0).unwrap();

        let text = pool.0.text(&format!("pool/{file}"));
        let point = |line: &str| {
            Vec3::from_slice(&line.split(' ').flat_map(str::parse).collect::<Vec<f32>>())
        };
        let points: Vec<Vec3> = text
            .lines()
            .filter_map(|line| line.strip_prefix("v "))
            .map(point)
            .collect();
        let (low, high) = points
            .iter()
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), &p| {
                (low.min(p), high.max(p))
            });
        let radius = points
            .iter()
            .map(|point| point.distance(low.midpoint(high)))
            .fold(0.0, f32::max);
        let height = (high.y - low.y) * MODEL_RADIUS / radius;
        assert_near(0.5 - position(&scene, MODEL).y / height, 0.3, 0.01);
        assert!(axes(&scene, MODEL).y_axis.y > 0.999);
    }
}
