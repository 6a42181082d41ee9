//! The height field.

use std::f32::consts::PI;

use glam::{Vec3Swizzles, vec3};

use super::*;

/// The heights and speeds of a square of water.
struct CpuWater {
    side: i32,
    heights: Vec<f64>,
    speeds: Vec<f64>,
}

impl CpuWater {
    fn height(&self, x: i32, z: i32) -> f64 {
        self.heights[(z.clamp(0, self.side - 1) * self.side + x.clamp(0, self.side - 1)) as usize]
    }

    /// Left, right, behind and in front.
    fn neighbours(&self, index: usize) -> [f64; 4] {
        let (x, z) = (index as i32 % self.side, index as i32 / self.side);
        [
            self.height(x - 1, z),
            self.height(x + 1, z),
            self.height(x, z - 1),
            self.height(x, z + 1),
        ]
    }

    fn step(&mut self) {
        for index in 0..self.heights.len() {
            let mean = self.neighbours(index).iter().sum::<f64>() / 4.0;
            self.speeds[index] = 0.995 * (self.speeds[index] + 2.0 * (mean - self.heights[index]));
        }
        self.heights
            .iter_mut()
            .zip(&self.speeds)
            .for_each(|(height, speed)| *height += speed);
    }
}

#[test]
fn the_waves_match_a_cpu_version_at_any_frame_rate() {
    let pool = Pool::with_grid(64);
    pool.start_with("0.02 * (random(texel, 7u) - 0.5)");
    for frames_a_second in [24, 144] {
        let mut scene = pool.open(&SIMULATION, &["wind=0", "drain=0", "displacement=0"]);
        let heights: Vec<f64> = scene
            .read("water")
            .unwrap()
            .data
            .iter()
            .map(|state| state[0].into())
            .collect();
        let mut cpu = CpuWater {
            side: 64,
            speeds: vec![0.0; heights.len()],
            heights,
        };
        let delta = 1.0 / f64::from(frames_a_second);
        (1..=frames_a_second)
            .for_each(|frame| scene.draw(f64::from(frame) * delta, delta).unwrap());
        (0..120).for_each(|_| cpu.step());

        assert!(roughness(&scene) > 1e-3);
        let mut worst = 0f32;
        for (index, &[height, normal_x, normal_z, speed]) in
            scene.read("water").unwrap().data.iter().enumerate()
        {
            worst = worst.max((height - cpu.heights[index] as f32).abs());
            assert_near(speed, cpu.speeds[index] as f32, 1e-6);
            let [left, right, behind, front] = cpu.neighbours(index).map(|height| height as f32);
            let normal = vec3(0.0, front - behind, 4.0 / 64.0)
                .cross(vec3(4.0 / 64.0, right - left, 0.0))
                .normalize();
            assert_near(normal_x, normal.x, 1e-4);
            assert_near(normal_z, normal.z, 1e-4);
        }
        assert!(worst < 1e-6, "a height is off by {worst}");
        println!("at {frames_a_second} frames a second, heights are off by at most {worst:e}");
    }
}

#[test]
fn it_is_stable_over_ten_thousand_steps_of_wind_and_rain() {
    let pool = Pool::with_grid(48);
    // White noise holds the chequerboard, which is the first pattern to blow up.
    pool.start_with("0.02 * (random(texel, 7u) - 0.5)");
    let mut scene = pool.open(&SIMULATION, &["rain=60", "wind=3"]);
    let thousand_steps = 1000.0 / 120.0;
    for thousands in 1..=10 {
        scene
            .draw(f64::from(thousands) * thousand_steps, thousand_steps)
            .unwrap();
        assert!(
            places(&scene.read("water").unwrap())
                .all(|(_, state)| state.is_finite() && state.x.abs() < 0.1)
        );
        assert!(
            (1e-4..0.02).contains(&roughness(&scene)),
            "{}",
            roughness(&scene)
        );
        for toy in [BALL, MODEL] {
            assert!(position(&scene, toy).abs().cmplt(vec3(1.0, 0.3, 1.0)).all());
            assert_near(axes(&scene, toy).determinant(), 1.0, 1e-4);
        }
    }
}

#[test]
fn without_wind_the_water_and_the_toys_settle() {
    let mut scene = Pool::with_grid(64).open(&SIMULATION, &["wind=0"]);
    let at_first = roughness(&scene);
    scene.draw(20.0, 20.0).unwrap();
    assert!(
        roughness(&scene) < 0.05 * at_first,
        "from {at_first} to {}",
        roughness(&scene)
    );
}

#[test]
fn a_click_drops_a_raised_cosine_under_the_pointer() {
    let spot = vec3(0.45, 0.0, 0.75);
    let mut scene = Pool::new().open(&["place_toys", "pointer", "disturb"], &CALM);
    scene.point(on_screen(&scene, spot), true, false);
    // A pointer that rests drops only once.
    run(&mut scene, 0.0, 3);
    for (place, state) in places(&scene.read("water").unwrap()) {
        let out = (place.distance(spot.xz()) / 2.0 / 0.03).min(1.0);
        assert_near(state.x, 0.01 * (0.5 + 0.5 * (PI * out).cos()), 5e-5);
    }
}

#[test]
fn a_ripple_spreads_at_the_wave_equations_speed() {
    let spot = vec3(0.2, 0.0, 0.55);
    let mut scene = Pool::new().open(&["place_toys", "pointer", "disturb", "waves"], &CALM);
    scene.point(on_screen(&scene, spot), true, false);
    run(&mut scene, 0.0, 30);
    let (crest, _) = places(&scene.read("water").unwrap())
        .max_by(|a, b| a.1.x.total_cmp(&b.1.x))
        .unwrap();
    // Twice the gap to the mean is half the Laplacian, so waves cover the root of a half of a texel each step.
    assert_near(
        crest.distance(spot.xz()),
        60.0 * 0.5f32.sqrt() * 2.0 / 256.0,
        0.025,
    );
}

#[test]
fn rain_falls_at_its_rate_and_wind_raises_waves() {
    let mut rained = Pool::with_grid(96).open(
        &["place_toys", "disturb"],
        &[&CALM[..], &["rain=30"]].concat(),
    );
    rained.draw(6.0, 6.0).unwrap();
    let volume = places(&rained.read("water").unwrap())
        .map(|(_, state)| state.x)
        .sum::<f32>()
        * 4.0
        / (96.0 * 96.0);
    let one_drop = -0.01 * 0.06 * 0.06 * (PI / 2.0 - 2.0 / PI);
    assert_near(volume / one_drop, 180.0, 30.0);

    for (wind, expected) in [("wind=0", 0.0..1e-9), ("wind=1", 5e-4..0.02)] {
        let mut scene = Pool::new().open(&["place_toys", "disturb", "waves"], &[wind]);
        scene.draw(0.5, 0.5).unwrap();
        assert!(
            expected.contains(&roughness(&scene)),
            "{wind}: {}",
            roughness(&scene)
        );
    }
}
