//! The pool's toys. Each faces +x with y up, and is put together from turned and swept parts.

use glam::{Quat, Vec2, Vec3, vec2, vec3};

use super::model::{Model, Paint, profile, torus};

/// Every model, with the name of its file.
pub fn all() -> [(&'static str, Model); 3] {
    [
        ("duck.obj", duck()),
        ("tugboat.obj", tugboat()),
        ("flamingo.obj", flamingo()),
    ]
}

fn duck() -> Model {
    let mut duck = Model::default();
    let head = vec3(0.4, 0.9, 0.0);
    duck.blob(Paint::Main, 40, duck_body);
    duck.blob(Paint::Main, 32, |p| head + 0.52 * p);
    duck.blob(Paint::Orange, 20, upper_bill);
    duck.blob(Paint::Orange, 16, lower_bill);
    eyes(&mut duck, head, 0.52, vec3(0.72, 0.3, 0.6), 0.078);

    let shoulder = vec3(-0.06, 0.1, 0.66);
    wings(&mut duck, Paint::Main, shoulder, vec3(0.52, 0.29, 0.17));
    duck
}

fn duck_body(p: Vec3) -> Vec3 {
    let tail = (-p.x).max(0.0);
    let belly = if p.y < 0.0 { 0.56 } else { 0.6 };
    let tail_rise = 0.62 * tail.powi(4) * (0.8 + 0.2 * tail.powi(8));
    vec3(
        0.95 * p.x - 0.16 * tail.powi(6),
        belly * p.y * (1.0 - 0.15 * tail * tail) + tail_rise,
        0.76 * p.z * (1.0 - 0.25 * tail * tail),
    )
}

fn upper_bill(p: Vec3) -> Vec3 {
    let smile = 0.04 * p.x.max(0.0).powi(2) + 0.03 * p.z * p.z;
    vec3(0.88, 0.82 + smile, 0.0) + p * vec3(0.32, 0.095 - 0.04 * p.x, 0.27)
}

fn lower_bill(p: Vec3) -> Vec3 {
    vec3(0.85, 0.745 - 0.02 * p.x, 0.0) + p * vec3(0.27, 0.07, 0.22)
}

fn tugboat() -> Model {
    let mut boat = Model::default();
    hull(&mut boat);
    cabin(&mut boat);
    portholes(&mut boat);
    funnel(&mut boat);
    boat
}

fn hull(boat: &mut Model) {
    let side = [
        [0.0, -0.62],
        [0.45, -0.6],
        [0.7, -0.52],
        [0.85, -0.38],
        [0.95, -0.2],
        [1.0, 0.0],
    ];
    let rail = torus(0.98, vec2(0.07, 0.06), 10);
    let deck = [[0.97, -0.02], [0.7, -0.02], [0.35, -0.02], [0.0, -0.02]];
    boat.lathe(Paint::Red, 48, &profile(&side), hull_shape);
    boat.lathe(Paint::White, 48, &rail, hull_shape);
    boat.lathe(Paint::Wood, 48, &profile(&deck), hull_shape);
}

/// The bow is narrower and higher than the stern.
fn hull_shape(p: Vec3) -> Vec3 {
    let bow = p.x.max(0.0).powi(2);
    vec3(
        1.2 * p.x,
        p.y + (0.2 * bow + 0.05 * p.x * p.x) * (1.0 + p.y),
        0.68 * p.z * (1.0 - 0.25 * bow),
    )
}

fn cabin(boat: &mut Model) {
    let wall = [[1.0, -0.05], [0.96, 0.62]];
    let roof = [
        [0.0, 0.6],
        [1.1, 0.6],
        [1.16, 0.62],
        [1.17, 0.65],
        [1.1, 0.69],
        [0.7, 0.74],
        [0.0, 0.76],
    ];
    boat.lathe(Paint::White, 40, &profile(&wall), cabin_shape);
    boat.lathe(Paint::Blue, 40, &profile(&roof), cabin_shape);
}

/// Pushes circles out towards squares.
fn cabin_shape(p: Vec3) -> Vec3 {
    let flat = vec2(p.x, p.z).normalize_or(Vec2::X);
    let square = (flat.x.powi(4) + flat.y.powi(4)).powf(-0.25);
    vec3(0.18 + 0.42 * square * p.x, p.y, 0.36 * square * p.z)
}

fn portholes(boat: &mut Model) {
    let rim = torus(0.1, Vec2::splat(0.026), 8);
    let glass = profile(&[[0.0, -0.025], [0.1, -0.008], [0.1, 0.008], [0.0, 0.025]]);
    for (centre, axis) in [
        (vec3(0.35, 0.37, 0.345), Vec3::Z),
        (vec3(0.02, 0.37, 0.345), Vec3::Z),
        (vec3(0.35, 0.37, -0.345), Vec3::Z),
        (vec3(0.02, 0.37, -0.345), Vec3::Z),
        (vec3(0.585, 0.37, 0.0), Vec3::X),
    ] {
        let turn = Quat::from_rotation_arc(Vec3::Y, axis);
        let on_wall = |p: Vec3| centre + turn * p;
        boat.lathe(Paint::Main, 16, &rim, on_wall);
        boat.lathe(Paint::Blue, 16, &glass, on_wall);
    }
}

fn funnel(boat: &mut Model) {
    let pipe = [[0.2, -0.05], [0.19, 0.72]];
    let band = [[0.19, 0.72], [0.19, 0.88]];
    let cap = [
        [0.19, 0.88],
        [0.2, 1.02],
        [0.18, 1.05],
        [0.15, 1.04],
        [0.14, 0.95],
        [0.0, 0.95],
    ];
    let leaning_back = |p: Vec3| p + vec3(-0.46 - 0.1 * p.y, 0.0, 0.0);
    boat.lathe(Paint::Orange, 24, &profile(&pipe), leaning_back);
    boat.lathe(Paint::White, 24, &profile(&band), leaning_back);
    boat.lathe(Paint::Black, 24, &profile(&cap), leaning_back);
}

fn flamingo() -> Model {
    let mut bird = Model::default();
    let ring = torus(0.7, vec2(0.3, 0.3), 20);
    bird.lathe(Paint::Pink, 44, &ring, |p| p * vec3(1.05, 1.0, 0.95));

    let neck = [
        [0.72, 0.0, 0.27],
        [1.15, 0.6, 0.15],
        [0.2, 0.95, 0.13],
        [0.45, 1.52, 0.13],
        [0.8, 1.44, 0.17],
    ];
    bird.tube(Paint::Pink, 24, &neck.map(Vec3::from));

    let head = vec3(0.82, 1.43, 0.0);
    let beak = [[0.92, 1.41, 0.15], [1.06, 1.39, 0.14], [1.15, 1.32, 0.115]];
    let beak_tip = [[1.14, 1.328, 0.119], [1.27, 1.23, 0.1], [1.24, 1.04, 0.0]];
    bird.blob(Paint::Pink, 22, |p| head + 0.22 * p);
    bird.tube(Paint::White, 4, &beak.map(Vec3::from));
    bird.tube(Paint::Black, 8, &beak_tip.map(Vec3::from));
    eyes(&mut bird, head, 0.22, vec3(0.4, 0.3, 0.85), 0.042);

    let tail = [[-0.72, 0.02, 0.25], [-1.05, 0.2, 0.27], [-1.17, 0.62, 0.0]];
    bird.tube(Paint::Pink, 10, &tail.map(Vec3::from));

    let shoulder = vec3(-0.05, 0.2, 0.85);
    wings(&mut bird, Paint::White, shoulder, vec3(0.48, 0.22, 0.12));
    bird
}

/// A pair of eyes on a round head. `towards` points from its centre to one of them.
fn eyes(model: &mut Model, head: Vec3, head_radius: f32, towards: Vec3, size: f32) {
    for side in [-1.0, 1.0] {
        let out = (towards * vec3(1.0, 1.0, side)).normalize();
        let turn = Quat::from_rotation_y(-out.z.atan2(out.x)) * Quat::from_rotation_z(out.y.asin());
        let on_head = |offset: Vec3| head + out * head_radius + turn * offset * size;

        let pupil = |p: Vec3| p * vec3(0.45, 1.2, 0.95) - Vec3::X * 0.1;
        let glint = |p: Vec3| p * vec3(0.15, 0.3, 0.3) + vec3(0.25, 0.45, -0.2 * side);
        model.blob(Paint::Black, 14, |p| on_head(pupil(p)));
        model.blob(Paint::White, 8, |p| on_head(glint(p)));
    }
}

/// A pair of wings whose tips sweep up and back.
fn wings(model: &mut Model, paint: Paint, root: Vec3, size: Vec3) {
    for side in [-1.0, 1.0] {
        let shoulder = root * vec3(1.0, 1.0, side);
        model.blob(paint, 20, |p| shoulder + wing_shape(p, side) * size);
    }
}

fn wing_shape(p: Vec3, side: f32) -> Vec3 {
    let tip = 0.5 - 0.5 * p.x;
    vec3(
        p.x,
        p.y * (1.1 - 0.5 * tip * tip) + 0.8 * tip.powi(3),
        p.z - 0.5 * side * tip * tip,
    )
}
