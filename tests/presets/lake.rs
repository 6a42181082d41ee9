//! The lake's water against the formulas that it is built from.

use glisten::{Offscreen, Texels};

use crate::support::*;

const SIZE: [u32; 2] = [96, 64];
const EYE_HEIGHT: f32 = 3.0;
const BED_COLOR: [f32; 3] = [0.8, 0.6, 0.4];

/// The preset's own water over a flat bed, under a white sky. The camera is level, with a lens of 90°.
const TANK: &str = r#"(
    camera: (position: (0, 3, 5), target: (0, 3, 0), fov: 90, near: 0.3, far: 500),
    meshes: { "grid": Grid(16, 16) },
    targets: {
        "swell_map": (size: Fixed(32, 32), wrap: Repeat),
        "ripple_map": (size: Fixed(32, 32), wrap: Repeat),
        "sky": (size: Fixed(4, 4), cube: true),
        "shadow_map": (size: Fixed(4, 4), format: Depth32Float),
        "behind_depth": (format: Rg32Float),
    },
    passes: [
        (name: "swell_map", shader: "lake/normal_map.wgsl"),
        (name: "ripple_map", shader: "lake/normal_map.wgsl"),
        (name: "sky", shader: "white.wgsl"),
        (name: "mirror", shader: "white.wgsl"),
        (name: "shadow", shader: "bed.wgsl", mesh: "grid", output: [], depth: "shadow_map"),
        (name: "bed", shader: "bed.wgsl", mesh: "grid", output: "scene", depth: "depth"),
        (name: "snapshot", shader: "lake/snapshot.wgsl", output: ["behind", "behind_depth"]),
        (name: "water", shader: "lake/water.wgsl", mesh: "grid", output: "scene", depth: "depth", clear: false,
            params: { "refraction": 0, "normal_scale": 0, "glint_glow": 0, "depth_distance": 10 }),
    ],
)"#;

fn tank(bed_depth: f32, settings: &[&str]) -> Texels {
    let scratch = Scratch::with_copy_of(&["assets/presets/lake"]);
    scratch.write("pipeline.ron", TANK);
    scratch.write(
        "white.wgsl",
        "@fragment fn main() -> @location(0) vec4f { return vec4f(1.0); }",
    );
    scratch.write(
        "bed.wgsl",
        format!(
            "var<uniform> sunk: f32;
            @vertex fn place(@location(0) p: vec3f) -> @builtin(position) vec4f {{
                return camera.view_projection * vec4f(100.0 * p.x, -sunk, 100.0 * p.z, 1.0);
            }}
            @fragment fn main() -> @location(0) vec4f {{ return vec4f(vec3f{:?}, 1.0); }}",
            <(f32, f32, f32)>::from(BED_COLOR)
        ),
    );
    let sunk = format!("bed.sunk={bed_depth}");
    run(
        &mut scratch.open(SIZE, &[&[sunk.as_str()], settings].concat()),
        0.0,
        1,
    )
}

/// How far the ray through a row falls for each metre along the view.
fn fall(row: u32) -> f32 {
    2.0 * (row as f32 + 0.5) / SIZE[1] as f32 - 1.0
}

/// Metres of water along the view. Of the bed around a pixel the farthest counts, which is a row up.
fn thickness(bed_depth: f32, row: u32) -> f32 {
    (EYE_HEIGHT + bed_depth) / fall(row - 1) - EYE_HEIGHT / fall(row)
}

fn fresnel(column: u32, row: u32) -> f32 {
    let across = (2.0 * (column as f32 + 0.5) - SIZE[0] as f32) / SIZE[1] as f32;
    let cosine = fall(row) / (1.0 + across * across + fall(row) * fall(row)).sqrt();
    0.02 + 0.98 * (1.0 - cosine).powi(5)
}

#[test]
fn linear_depth_gives_the_thickness_of_the_water() {
    for bed_depth in [0.5, 3.0] {
        let picture = tank(bed_depth, &["water.view=Depth", "water.depth_distance=40"]);
        for row in 37..SIZE[1] {
            for column in [2, 48, 90] {
                assert_near(
                    40.0 * picture.at(column, row)[0],
                    thickness(bed_depth, row),
                    0.04,
                );
            }
        }
    }
}

#[test]
fn absorption_follows_beer_lambert() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..3 {
        let (bed_depth, scale) = (0.3 + 2.0 * random.f32(), 2.0 + 10.0 * random.f32());
        let picture = tank(
            bed_depth,
            &[
                "water.view=Absorption",
                &format!("water.absorption_scale={scale}"),
            ],
        );
        for row in 37..SIZE[1] {
            let share = (thickness(bed_depth, row) / 10.0).min(1.0);
            for (found, sigma) in picture.at(48, row).into_iter().zip([0.35, 0.1, 0.08]) {
                assert_near(found, (-sigma * scale * share).exp(), 0.002);
            }
        }
    }
}

#[test]
fn the_picture_mixes_bed_tint_and_sky_by_fresnel_and_fades_at_the_shore() {
    let settings = [
        "water.tint=#00ff00",
        "water.tint_strength=0.3",
        "water.absorption_scale=8",
        "water.soft_shore=0.2",
    ];
    let picture = tank(0.6, &settings);
    for (column, row) in (37..SIZE[1]).flat_map(|row| [(5, row), (48, row)]) {
        let share = (thickness(0.6, row) / 10.0).min(1.0);
        let edge = (share / 0.2).min(1.0);
        let opacity = edge * edge * (3.0 - 2.0 * edge);
        for (channel, (sigma, tint)) in [(0.35, 0.0), (0.1, 0.3), (0.08, 0.0)]
            .into_iter()
            .enumerate()
        {
            let bed = BED_COLOR[channel];
            let body = tint + (bed - tint) * (-sigma * 8.0 * share).exp();
            let water = body + (1.0 - body) * fresnel(column, row);
            assert_near(
                picture.at(column, row)[channel],
                bed + (water - bed) * opacity,
                0.004,
            );
        }
    }
}

#[test]
fn the_chapters_differ() {
    let normals = ["Vertices", "NormalMaps", "Full"].map(|chapter| {
        tank(
            1.0,
            &["water.view=Normal", &format!("water.chapter={chapter}")],
        )
    });
    for (a, b) in [(0, 1), (1, 2), (0, 2)] {
        assert!(
            mean_difference(&normals[a], &normals[b]) > 2.0,
            "chapters {a} and {b} look alike"
        );
    }
}

#[test]
fn reoriented_blending_adds_angles_and_keeps_unit_length() {
    let scratch = Scratch::with_copy_of(&["assets/presets/lake"]);
    scratch.write(
        "pipeline.ron",
        r#"(targets: { "probe": (format: Rgba32Float) }, passes: [(name: "probe", shader: "probe.wgsl")])"#,
    );
    scratch.write(
        "probe.wgsl",
        "#include \"lake/waves.wgsl\"
        @fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
            let a = uv - 0.5;
            let base = vec3f(sin(a.x), 0.0, cos(a.x));
            let crossed = blend_rnm(base, vec3f(0.0, sin(a.y), cos(a.y)));
            return vec4f(blend_rnm(base, vec3f(sin(a.y), 0.0, cos(a.y))), length(crossed));
        }",
    );
    let picture = run(&mut scratch.open([8, 8], &[]), 0.0, 1);
    for (x, y) in (0..64).map(|i| (i % 8, i / 8)) {
        let angle = (x + y + 1) as f32 / 8.0 - 1.0;
        for (found, expected) in
            picture
                .at(x, y)
                .into_iter()
                .zip([angle.sin(), 0.0, angle.cos(), 1.0])
        {
            assert_near(found, expected, 1e-3);
        }
    }
}

/// The water pixels that show the colour of a dry rock, and all water pixels, in the preset's own scene.
fn bleeding(safe_uv: bool) -> (usize, usize) {
    let scratch = Scratch::with_copy_of(&["assets/presets/lake"]);
    let edit = |file: &str, from: &str, to: &str| {
        assert!(
            scratch.text(file).contains(from),
            "{file} no longer has `{from}`"
        );
        scratch.write(file, scratch.text(file).replace(from, to));
    };
    // Rock 10 cm clear of the water is red, as far off as 10 cm still fill a pixel.
    let red = "fragment.point.y > 0.1 && distance(fragment.point, camera.position) < 20.0";
    edit(
        "lake/scenery.wgsl",
        "return shade(fragment);",
        &format!("return vec4f(f32({red}), 1.0, 0.0, 1.0);"),
    );
    // The water marks its pixels with an alpha of 0.
    edit(
        "lake/water.wgsl",
        "return vec4f(glimpse.color, 1.0);",
        "return data(glimpse.color);",
    );
    edit("lake/pipeline.ron", "Fixed(512, 512)", "Fixed(8, 8)");
    edit("lake/pipeline.ron", "Fixed(6144, 320)", "Fixed(8, 8)");

    let unused = "mountains forest sky pebbles patterns pine_shadows pines stones mirror_rocks mirror_shore \
        mirror_pines glow finish";
    let mut settings: Vec<String> = unused
        .split(' ')
        .map(|pass| format!("{pass}.enabled=false"))
        .collect();
    settings.extend(
        [
            "view=Refraction",
            "refraction=1.5",
            &format!("safe_uv={safe_uv}"),
        ]
        .map(|s| format!("water.{s}")),
    );
    let settings: Vec<&str> = settings.iter().map(String::as_str).collect();
    let mut lake = Offscreen::open(scratch.path("lake"), [320, 180], &settings).unwrap();
    run(&mut lake, 0.0, 1);
    let water: Vec<_> = lake
        .read("scene")
        .unwrap()
        .data
        .into_iter()
        .filter(|texel| texel[3] == 0.0)
        .collect();
    (
        water.iter().filter(|texel| texel[0] > 0.1).count(),
        water.len(),
    )
}

#[test]
fn a_rock_in_front_does_not_bleed_into_the_refraction() {
    let ((unchecked, water), (checked, _)) = (bleeding(false), bleeding(true));
    println!(
        "of {water} water pixels, {unchecked} show rock without the check and {checked} with it"
    );
    assert!(
        unchecked > 100,
        "the scene must bleed without the check, or this proves nothing"
    );
    assert_eq!(checked, 0);
}
