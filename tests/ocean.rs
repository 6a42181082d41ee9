//! Each stage of the ocean, against values worked out on the CPU.

use std::f32::consts::TAU;

use glisten::{Offscreen, Texels};

use crate::support::*;

/// The real `passes` folder, with a made-up first pass that returns `input`, and then `rest`.
fn rig(input: &str, resources: &str, rest: &str) -> Scratch {
    let project = Scratch::with_copy_of(&["passes", "assets/blue_noise.png"]);
    project.write("input.wgsl", fragment("#include <color>", input));
    project.write("white.wgsl", fragment("", "vec4f(1.0)"));
    project.write(
        "pipeline.ron",
        format!(r#"({resources} passes: [(name: "input", shader: "input.wgsl"), {rest}])"#),
    );
    project
}

fn hard_light(base: f32, blend: f32) -> f32 {
    if blend < 0.5 {
        2.0 * base * blend
    } else {
        1.0 - 2.0 * (1.0 - base) * (1.0 - blend)
    }
}

#[test]
fn kawase_has_the_impulse_response_of_its_kernels() {
    let blur =
        r#"(name: "blur", shader: "passes/kawase.wgsl", sweep: { "kernel": [0, 1, 2, 4, 8, 12] })"#;
    let project = rig(
        "vec4f(1000.0 * f32(all(vec2i(pos.xy) == vec2i(40))))",
        r#"ping_pong: { "blur": () },"#,
        blur,
    );
    let picture = run(&mut project.open([81, 81], &[]), 0.0, 1);
    // The blur is separable: along one axis, each step is four equal taps at ±k and ±(k + 1).
    let mut line = [0.0_f32; 81];
    line[40] = 1.0;
    for k in [0, 1, 2, 4, 8, 12] {
        line = std::array::from_fn(|x| {
            [-k - 1, -k, k, k + 1]
                .iter()
                .map(|d| line[(x as i32 + d).clamp(0, 80) as usize] / 4.0)
                .sum()
        });
    }
    for (x, y) in (0..81).flat_map(|x| (0..81).map(move |y| (x, y))) {
        assert_near(
            picture.at(x, y)[0],
            1000.0 * line[x as usize] * line[y as usize],
            0.01,
        );
    }
}

#[test]
fn aces_hard_light_and_colour_burn_follow_their_formulas() {
    let value = "vec4f(aces(vec3f(8.0 * uv.x)).x, hard_light(uv.xxx, uv.yyy).x, color_burn(uv.xxx, uv.yyy).x, luma(vec3f(uv, 1.0)))";
    let picture = run(
        &mut rig(value, r#"targets: { "input": (format: Rgba32Float) },"#, "").open([32, 32], &[]),
        0.0,
        1,
    );
    for (x, y) in (0..32).flat_map(|x| (0..32).map(move |y| (x, y))) {
        let (base, blend) = ((x as f32 + 0.5) / 32.0, (y as f32 + 0.5) / 32.0);
        let light = 8.0 * base;
        let aces =
            (light * (2.51 * light + 0.03) / (light * (2.43 * light + 0.59) + 0.14)).min(1.0);
        let burn = (1.0 - (1.0 - base) / blend).max(0.0);
        assert_texel(
            picture.at(x, y),
            [
                aces,
                hard_light(base, blend),
                burn,
                0.299 * base + 0.587 * blend + 0.114,
            ],
            1e-4,
        );
    }
}

#[test]
fn halftone_coverage_follows_luminance() {
    let rest = r#"(name: "border", shader: "white.wgsl"), (name: "halftone", shader: "passes/halftone.wgsl",
        inputs: { "previous": "input", "light_blur": "input" }, params: { "smoothness": 0, "lift": 0, "highlight_tint": 0 })"#;
    let project = rig(
        "vec4f(frame.time)",
        r#"textures: { "blue_noise": (file: "blue_noise.png") },"#,
        rest,
    );
    let mut scene = project.open([64, 64], &[]);
    for luma in [0.0, 0.125, 0.25, 0.5, 0.625, 0.75, 0.875] {
        let picture = run(&mut scene, f64::from(luma), 1);
        let dots: Vec<f32> = picture
            .data
            .iter()
            .map(|texel| texel[0])
            .filter(|&red| red < 0.99)
            .collect();
        assert_near(
            dots.len() as f32 / 4096.0,
            1.0 - (luma / 0.8_f32).min(1.0).powi(2),
            0.002,
        );
        dots.iter()
            .for_each(|&red| assert_near(red, hard_light(luma, f32::from(0x42_u8) / 255.0), 0.001));
    }
}

#[test]
fn the_blue_noise_has_every_threshold_once_and_no_low_frequencies() {
    let table = image::open(repository("assets/blue_noise.png"))
        .unwrap()
        .into_luma16();
    let mut ranks: Vec<u16> = table.iter().map(|level| level / 64).collect();
    ranks.sort_unstable();
    assert!(table.dimensions() == (32, 32) && ranks.into_iter().eq(0..1024));
    for coverage in [0.15, 0.5, 0.85] {
        // Scaled so that white noise would have a power of 1 at every frequency.
        let power = |u: i32, v: i32| {
            let dots = table
                .enumerate_pixels()
                .filter(|(.., level)| f32::from(level[0]) < coverage * 65_535.0);
            let phases = dots.map(|(x, y, _)| TAU * (u * x as i32 + v * y as i32) as f32 / 32.0);
            let (real, imaginary) = phases.fold((0.0, 0.0), |(re, im), phase| {
                (re + phase.cos(), im + phase.sin())
            });
            (real * real + imaginary * imaginary) / (1024.0 * coverage * (1.0 - coverage))
        };
        let band = |radii: std::ops::RangeInclusive<i32>| {
            let all = (-16..16).flat_map(|u| (-16..16).map(move |v| (u, v)));
            let powers: Vec<f32> = all
                .filter(|(u, v)| {
                    (radii.start().pow(2)..=radii.end().pow(2)).contains(&(u * u + v * v))
                })
                .map(|(u, v)| power(u, v))
                .collect();
            powers.iter().sum::<f32>() / powers.len() as f32
        };
        assert!(
            band(1..=5) < 0.08 && band(13..=22) > 1.0,
            "at {coverage}: {} and {}",
            band(1..=5),
            band(13..=22)
        );
    }
}

const SPARKLES: &str = r#"(name: "fade", shader: "passes/fade.wgsl", output: "sparkles"),
    (name: "sparkles", shader: "passes/sparkles.wgsl", inputs: { "scene": "input" },
        vertices: 4, topology: TriangleStrip, instances: 4096, blend: Max, clear: false)"#;

/// Sparkles over a sea whose brightness is the pointer's x.
fn sparkles(settings: &[&str], brightness: f32) -> Offscreen {
    let mut scene = rig(
        "vec4f(frame.mouse.x)",
        r#"ping_pong: { "sparkles": () },"#,
        SPARKLES,
    )
    .open([400, 300], settings);
    scene.point([brightness, 0.0], false, false);
    scene
}

fn light(picture: &Texels) -> f32 {
    picture
        .data
        .iter()
        .map(|texel| texel[0] + texel[1] + texel[2])
        .sum()
}

#[test]
fn sparkles_fade_by_082_every_sixtieth_of_a_second_at_any_frame_rate() {
    let mut scene = sparkles(&[], 1.0);
    let mut before = light(&run(&mut scene, 5.0, 1));
    assert!(before > 100.0);
    scene.point([0.0, 0.0], false, false);
    for fps in [60.0, 30.0, 144.0] {
        scene.draw(5.0, 1.0 / fps).unwrap();
        let after = light(&scene.picture().unwrap());
        assert_near(after / before, 0.82_f32.powf(60.0 / fps as f32), 0.002);
        before = after;
    }
    assert!(light(&run(&mut scene, 5.0, 120)) < 1e-2);
}

#[test]
fn sparkles_need_a_bright_sea_and_never_reach_the_sky() {
    assert_eq!(light(&run(&mut sparkles(&[], 0.69), 5.0, 1)), 0.0);
    let mut scene = sparkles(&["density=1"], 1.0);
    for time in 0..12 {
        let picture = run(&mut scene, 1.7 * f64::from(time), 1);
        let (sky, sea) = picture.data.split_at(400 * 90);
        assert!(
            sky.iter().all(|texel| texel[..3] == [0.0; 3])
                && sea.iter().any(|texel| texel[0] > 0.5)
        );
    }
}

#[test]
fn the_five_species_differ_in_their_shares_of_core_glow_and_streaks() {
    let totals = ["Base", "Spiky", "Speckle", "Glint", "Circle"].map(|species| {
        let picture = run(&mut sparkles(&[&format!("species={species}")], 1.0), 5.0, 1);
        [0, 1, 2].map(|part| picture.data.iter().map(|texel| texel[part]).sum::<f32>())
    });
    for (index, a) in totals.iter().enumerate() {
        for b in &totals[..index] {
            assert!(
                (0..3).any(|part| a[part].max(b[part]) > 1.4 * a[part].min(b[part])),
                "{a:?} is too like {b:?}"
            );
        }
    }
    assert_eq!(totals[4][2], 0.0, "a circle has no streaks");
}

#[test]
fn the_composite_lays_three_colours_by_hard_light() {
    let rest = r#"(name: "sparkles", shader: "mask.wgsl"), (name: "composite", shader: "passes/composite.wgsl", inputs: { "print": "input" })"#;
    let project = rig("vec4f(0.25, 0.5, 0.375, 1.0)", "", rest);
    project.write("mask.wgsl", fragment("", "vec4f(0.125, 0.5, 0.25, 1.0)"));
    let layers = [
        ([255.0, 230.0, 212.0], 0.5),
        ([255.0, 248.0, 223.0], 0.25),
        ([255.0; 3], 0.125),
    ];
    let expected = |c: usize| {
        layers
            .iter()
            .fold([0.25, 0.5, 0.375][c], |base, (color, amount)| {
                hard_light(base, 0.5 + (color[c] / 255.0 - 0.5) * amount)
            })
    };
    assert_texel(
        run(&mut project.open([2, 2], &[]), 0.0, 1).at(0, 0),
        [expected(0), expected(1), expected(2), 1.0],
        0.001,
    );
}

#[test]
fn the_sun_follows_the_mouse_and_no_sky_shows_below_the_horizon() {
    let mut scene = Offscreen::open("ocean", [154, 108], &[]).unwrap();
    for (mouse, side) in [(0.0, -1.0), (1.0, 1.0)] {
        scene.point([mouse, 0.5], false, false);
        run(&mut scene, 3.0, 1);
        let sea = scene.read("ocean").unwrap();
        let glints: Vec<f32> = (154 * 54..154 * 108)
            .filter(|&at| sea.data[at][0] > 0.9)
            .map(|at| (at % 154) as f32 - 77.0)
            .collect();
        assert!(side * glints.iter().sum::<f32>() / glints.len() as f32 > 10.0);
        let row = |y: u32| (0..154).map(|x| sea.at(x, y)[0]).sum::<f32>() / 154.0;
        assert!((33..50).all(|y| row(y) < row(27) - 0.03));
    }
}

#[test]
fn the_shipped_ocean_is_the_plain_one_and_keeps_its_look_at_twice_the_size() {
    let draw = |source: &std::path::Path, size| {
        run(&mut Offscreen::open(source, size, &[]).unwrap(), 3.0, 2)
    };
    let shipped = draw("ocean".as_ref(), [616, 431]);
    let difference = mean_difference(
        &shipped,
        &draw(&repository("tests/plain_ocean"), [616, 431]),
    );
    println!("mean difference from the plain chain: {difference:.2}/255");
    assert!(difference < 2.0, "{difference}");
    let large = draw("ocean".as_ref(), [1232, 862]);
    let halved = Texels {
        size: [616, 431],
        data: (0..616 * 431)
            .map(|at| large.at(at % 616 * 2, at / 616 * 2))
            .collect(),
    };
    let difference = mean_difference(&shipped, &halved);
    assert!(difference < 4.0, "{difference}");
}
