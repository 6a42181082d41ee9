//! Caustics, traced rays, shadows and the whole picture.

use glam::{Vec3Swizzles, vec3};

use super::*;

const CAUSTICS: [&str; 3] = ["first_ripples", "normals", "focus"];
const TRACING: [&str; 7] = [
    "model_views",
    "model_field",
    "place_toys",
    "physics",
    "model_shadow",
    "surface_points",
    "surface_light",
];

/// A box that is far from the origin and not of unit size, as a user's model might be.
const BRICK: &str = "v 10 0 0\nv 16 0 0\nv 16 5 0\nv 10 5 0\nv 10 0 4\nv 16 0 4\nv 16 5 4\nv 10 5 4
f 4 3 2 1\nf 5 6 7 8\nf 1 2 6 5\nf 3 4 8 7\nf 2 3 7 6\nf 1 5 8 4\n";

fn pool_with_brick() -> Pool {
    let pool = Pool::new();
    pool.write("duck.obj", BRICK);
    pool
}

/// The brick where the simulation has put it.
struct Brick {
    center: Vec3,
    axes: Mat3,
}

impl Brick {
    fn of(scene: &Offscreen) -> Brick {
        Brick {
            center: position(scene, MODEL),
            axes: axes(scene, MODEL),
        }
    }

    /// Whether a ray meets it, or nothing if the ray passes too near its outline to say.
    fn is_hit(&self, origin: Vec3, ray: Vec3) -> Option<bool> {
        let (origin, ray) = (
            self.axes.transpose() * (origin - self.center),
            self.axes.transpose() * ray,
        );
        let [smaller, larger] = [-0.025, 0.025].map(|margin| {
            let half = vec3(6.0, 5.0, 4.0).normalize() * MODEL_RADIUS + margin;
            let (a, b) = ((-half - origin) / ray, (half - origin) / ray);
            a.min(b).max_element().max(0.0) < a.max(b).min_element()
        });
        (smaller == larger).then_some(smaller)
    }
}

#[test]
fn caustics_are_the_ratio_of_flat_to_refracted_area() {
    let (amplitude, wavenumber) = (0.002, 5.0 * std::f32::consts::PI);
    let pool = Pool::new();
    pool.start_with(&format!("{amplitude} * cos({wavenumber} * place.x)"));
    // With the sun along z, the waves bend light along x only.
    let scene = pool.open(&CAUSTICS, &["sun_azimuth=0", "sky=Noon"]);
    let focus = scene.read("focus").unwrap();

    let sun = vec3(0.0, 0.9f32.sin(), 0.9f32.cos());
    let landing = |x: f32| {
        let normal = vec3(amplitude * wavenumber * (wavenumber * x).sin(), 1.0, 0.0).normalize();
        let beam = (-sun).refract(normal, 1.0 / WATER_INDEX);
        x + beam.x * (DEPTH + amplitude * (wavenumber * x).cos()) / -beam.y
    };
    let mut brightest = 0f32;
    for x in (-90..90).map(|cell| (cell as f32 + 0.5) / 100.0) {
        let expected = 0.01 / (landing(x + 0.005) - landing(x - 0.005));
        assert_near(
            focus.at(((landing(x) + 1.0) * 512.0) as u32, 512)[0],
            expected,
            0.015,
        );
        brightest = brightest.max(expected);
    }
    assert!(brightest > 1.1);
}

#[test]
fn the_first_frame_has_caustics_that_keep_the_suns_energy() {
    let focus = Pool::new().open(&CAUSTICS, &[]).read("focus").unwrap();
    let share = |count: usize| count as f32 / focus.data.len() as f32;
    assert_near(
        (focus
            .data
            .iter()
            .map(|texel| f64::from(texel[0]))
            .sum::<f64>()
            / 1024.0
            / 1024.0) as f32,
        1.0,
        0.08,
    );
    assert!(share(focus.data.iter().filter(|texel| texel[0] > 2.0).count()) > 0.03);
}

#[test]
fn the_model_is_reflected_and_refracted_in_the_right_place_from_both_sides() {
    let pool = pool_with_brick();
    pool.edit("Grid(200, 200)", "Grid(50, 50)");
    pool.start_with("0.004 * sin(9.0 * place.x + 5.0 * place.y)");
    // Only the model is green. The ball is too small to hide it.
    let clear = [
        "model_color=#00ff00",
        "water_color=#ffffff",
        "murk=0",
        "meniscus=0",
        "toy_reflection=0",
        "ball_radius=0.001",
    ];
    for (mirror, from_above) in [(true, true), (false, true), (true, false), (false, false)] {
        let draft = if mirror == from_above {
            "model_draft=0.1"
        } else {
            "model_draft=0.9"
        };
        let settings = [
            &clear[..],
            &[
                draft,
                if mirror {
                    "reflectance=1"
                } else {
                    "reflectance=0"
                },
            ],
        ]
        .concat();
        let mut scene = pool.open(
            &[&TRACING[..], &["first_ripples", "normals"]].concat(),
            &settings,
        );
        scene.point([0.5, 0.5], false, true);
        scene.point(
            [
                0.5,
                if from_above {
                    0.6
                } else {
                    -0.15 + 0.3 * f32::from(mirror)
                },
            ],
            false,
            true,
        );
        scene.draw(3.0, 3.0).unwrap();

        let (brick, unproject) = (Brick::of(&scene), probed_matrix(&scene, 2));
        let (points, light) = (
            scene.read("surface_points").unwrap(),
            scene.read("surface_light").unwrap(),
        );
        let (mut hits, mut wrong) = (0, 0);
        for ((pixel, located), [red, green, blue, _]) in places(&points)
            .zip(light.data)
            .filter(|(p, _)| p.1.w != 0.0)
        {
            let point = located.truncate();
            let view = (point - unproject.project_point3(vec3(pixel.x, -pixel.y, 0.0))).normalize();
            let slope = 0.004 * (9.0 * point.x + 5.0 * point.z).cos();
            let normal = vec3(-9.0 * slope, 1.0, -5.0 * slope).normalize()
                * if from_above { 1.0 } else { -1.0 };
            let bent = view.refract(
                normal,
                if from_above {
                    1.0 / WATER_INDEX
                } else {
                    WATER_INDEX
                },
            );
            let ray = if mirror || bent == Vec3::ZERO {
                view.reflect(normal)
            } else {
                bent
            };
            if let Some(hit) = brick.is_hit(point, ray) {
                hits += u32::from(hit);
                wrong += u32::from(hit != (green > 1.6 * red.max(blue)));
            }
        }
        println!(
            "mirror {mirror}, from above {from_above}: {hits} pixels show the model, and {wrong} are wrong"
        );
        assert!(hits > 150 && wrong * 50 < hits);
    }
}

#[test]
fn the_models_shadow_follows_the_bent_sunbeam_to_the_floor() {
    let pool = pool_with_brick();
    let on_floor = "#include \"../common/lighting.wgsl\"
        @fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
            return vec4f(mapped_shadow(vec3f(2.0 * uv.x - 1.0, -DEPTH, 2.0 * uv.y - 1.0)));
        }";
    pool.write("draw/finish.wgsl", on_floor);
    let scene = pool.open(
        &["place_toys", "model_shadow", "finish"],
        &["sun_azimuth=0", "sky=Noon"],
    );
    let brick = Brick::of(&scene);
    let sun = vec3(0.0, 0.9f32.sin(), 0.9f32.cos());
    let beam = (-sun).refract(Vec3::Y, 1.0 / WATER_INDEX);
    let mut shaded = 0;
    for (place, lit) in places(&scene.read("finish").unwrap()) {
        let crossing = (place + beam.xz() * DEPTH / beam.y).extend(0.0).xzy();
        if let (Some(above), Some(below)) =
            (brick.is_hit(crossing, sun), brick.is_hit(crossing, beam))
        {
            assert_near(lit.x, f32::from(!above && !below), 0.2);
            shaded += u32::from(above || below);
        }
    }
    assert!(shaded > 500);
}

#[test]
fn god_rays_smear_the_mask_towards_the_sun_in_216_samples() {
    let pool = Pool::new();
    let spot = "@fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
        return vec4f(f32(all(vec2i(pos.xy) == vec2i(60, 20))));
    }";
    pool.write("light/shaft_mask.wgsl", spot);
    let scene = pool.open(
        &["shaft_mask", "shaft_blur"],
        &["sun_azimuth=2", "sky=Noon", "shaft_length=0.4"],
    );
    let shafts = scene.read("shafts").unwrap();
    let size = glam::UVec2::from(shafts.size).as_vec2();
    let source = Vec2::new(60.5, 20.5);

    // The line on screen of the sunbeam through a point behind the spot.
    let sun = vec3(
        2f32.sin() * 0.9f32.cos(),
        0.9f32.sin(),
        2f32.cos() * 0.9f32.cos(),
    );
    let clip = (2.0 * source / size - 1.0) * Vec2::new(1.0, -1.0);
    let behind = probed_matrix(&scene, 2).project_point3(clip.extend(0.98));
    let further = behind + 0.1 * (-sun).refract(Vec3::Y, 1.0 / WATER_INDEX);
    let along = (Vec2::from(on_screen(&scene, further)) * size - source).normalize();

    let mean_square = |axis: Vec2| -> f32 {
        places(&shafts)
            .map(|(at, light)| light.x * ((0.5 * at + 0.5) * size - source).dot(axis).powi(2))
            .sum()
    };
    assert!(mean_square(along) > 40.0 * mean_square(along.perp()));
    // An even smear with no gaps is nowhere brighter than one over its length.
    assert!(places(&shafts).all(|(_, light)| light.x < 1.0 / (0.4 * size.y)));
}

fn pool_with_small_maps() -> Pool {
    let pool = Pool::new();
    pool.edit(
        "cube: true, size: Fixed(512, 512)",
        "cube: true, size: Fixed(32, 32)",
    );
    pool.edit("Fixed(1024, 1024)", "Fixed(128, 128)");
    pool.edit("Grid(200, 200)", "Grid(50, 50)");
    pool
}

#[test]
fn every_sky_is_different() {
    let pool = pool_with_small_maps();
    let skies = ["sky=Noon", "sky=Sunset", "sky=Moonlight", "sky=Overcast"]
        .map(|sky| pool.open(&["sky"], &[sky]).read("sky_cube").unwrap());
    for (index, sky) in skies.iter().enumerate() {
        assert!(
            skies[..index]
                .iter()
                .all(|other| mean_difference(other, sky) > 15.0)
        );
    }
}

#[test]
fn every_target_stays_finite_as_the_camera_goes_round_and_under() {
    let pool = pool_with_small_maps();
    let mut scene = Offscreen::open(pool.0.path("pool"), SIZE, &["rain=60"]).unwrap();
    for at in [[0.5, 0.5], [0.8, 0.32], [0.1, -0.3]] {
        scene.point(at, false, true);
        run(&mut scene, 0.0, 1);
        for target in ["scene", "surface_light", "shafts", "focus", "finish"] {
            assert!(
                places(&scene.read(target).unwrap()).all(|(_, texel)| texel.is_finite()),
                "{target} at {at:?}"
            );
        }
    }
}

#[test]
fn a_gpu_that_cannot_filter_floats_draws_the_same_picture() {
    let pool = pool_with_small_maps();
    let [full, baseline] = [false, true].map(|baseline| {
        let mut command = pool
            .0
            .glisten("render pool --size 240x135 --target finish -o out.png");
        if baseline {
            command.env("GLISTEN_BASELINE_GPU", "1");
        }
        assert!(command.output().unwrap().status.success());
        image::open(pool.0.path("out.png"))
            .unwrap()
            .into_rgb8()
            .into_raw()
    });
    assert!(full.iter().zip(&baseline).all(|(a, b)| a.abs_diff(*b) <= 2));
}
