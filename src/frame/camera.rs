//! The orbit camera: right-handed, y up, looking down -z, with depth from 0 at `near` to 1 at `far`.

use std::f32::consts::{PI, TAU};

use glam::camera::rh::{proj::directx::perspective, view::look_at_mat4};
use glam::{Mat4, Vec2, Vec3};

use crate::preset::{Camera, Size};

/// A drag across the picture is this share of a whole turn.
const TURN_SPEED: f32 = 0.75;
const ZOOM_PER_NOTCH: f32 = 0.1;

/// How far the user has moved the camera from the file's, so that an edit to the file still shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Orbit {
    pub(super) yaw: f32,
    pub(super) pitch: f32,
    pub(super) log_distance: f32,
}

/// Where the camera is, seen from its target. Angles are in radians.
struct Pose {
    yaw: f32,
    pitch: f32,
    distance: f32,
}

impl Orbit {
    /// `moved` is from 0 to 1 over the picture.
    pub(super) fn turn(&mut self, moved: Vec2, camera: &Camera) {
        self.yaw -= moved.x * TAU * TURN_SPEED;
        self.pitch += moved.y * PI * TURN_SPEED;
        // What went beyond the range is forgotten, so that turning back acts at once.
        self.pitch = self.pose(camera).pitch - Orbit::default().pose(camera).pitch;
    }

    pub(super) fn zoom(&mut self, notches: f32, camera: &Camera) {
        self.log_distance -= notches * ZOOM_PER_NOTCH;
        let unzoomed = Orbit::default().pose(camera).distance;
        self.log_distance = (self.pose(camera).distance / unzoomed).ln();
    }

    /// Within the camera's ranges.
    fn pose(self, camera: &Camera) -> Pose {
        let [lowest, highest] = camera.pitch_range.map(f32::to_radians);
        let [nearest, farthest] = camera.distance_range;
        let offset = Vec3::from(camera.position) - Vec3::from(camera.target);
        let pitch = offset
            .y
            .atan2(offset.x.hypot(offset.z))
            .clamp(lowest, highest);
        let distance = offset.length().clamp(nearest, farthest);
        Pose {
            yaw: offset.x.atan2(offset.z) + self.yaw,
            pitch: (pitch + self.pitch).clamp(lowest, highest),
            distance: (distance * self.log_distance.exp()).clamp(nearest, farthest),
        }
    }
}

pub(super) struct CameraState {
    pub position: Vec3,
    pub view: Mat4,
    pub projection: Mat4,
    /// From the camera through the pointer, of length 1.
    pub pointer_ray: Vec3,
}

impl CameraState {
    pub fn new(
        camera: &Camera,
        orbit: Orbit,
        time: f64,
        [width, height]: Size,
        mouse: Vec2,
    ) -> CameraState {
        let Pose {
            yaw,
            pitch,
            distance,
        } = orbit.pose(camera);
        let yaw = yaw + ((f64::from(camera.spin) * time) % 360.0).to_radians() as f32;
        let target = Vec3::from(camera.target);
        let position = target
            + distance
                * Vec3::new(
                    yaw.sin() * pitch.cos(),
                    pitch.sin(),
                    yaw.cos() * pitch.cos(),
                );
        let view = look_at_mat4(position, target, Vec3::Y);
        let projection = perspective(
            camera.fov.to_radians(),
            width as f32 / height as f32,
            camera.near,
            camera.far,
        );
        let in_view = Vec3::new(
            (2.0 * mouse.x - 1.0) / projection.x_axis.x,
            (1.0 - 2.0 * mouse.y) / projection.y_axis.y,
            -1.0,
        );
        CameraState {
            position,
            view,
            projection,
            pointer_ray: view.transpose().transform_vector3(in_view).normalize(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pointers_ray_projects_back_onto_the_pointer() {
        let mut random = fastrand::Rng::with_seed(4);
        let camera = Camera {
            target: [1.0, 0.5, -2.0],
            pitch_range: [-10.0, 60.0],
            distance_range: [2.0, 9.0],
            ..Camera::default()
        };
        let mut orbit = Orbit::default();
        for _ in 0..200 {
            orbit.turn(Vec2::new(random.f32() - 0.5, random.f32() - 0.5), &camera);
            orbit.zoom(random.f32() * 20.0 - 10.0, &camera);
            let mouse = Vec2::new(random.f32(), random.f32());
            let state = CameraState::new(&camera, orbit, 0.0, [300, 200], mouse);
            let clip = (state.projection * state.view)
                .project_point3(state.position + 3.0 * state.pointer_ray);
            assert!(Vec2::new(0.5 + clip.x / 2.0, 0.5 - clip.y / 2.0).distance(mouse) < 1e-4);
            let offset = state.position - Vec3::from(camera.target);
            assert!(
                (1.999..9.001).contains(&offset.length())
                    && (-10.01..60.01).contains(&offset.normalize().y.asin().to_degrees())
            );
        }
    }
}
