//! The time, the pointer and the keys, from the window or from a script.

use glam::Vec2;

use super::camera::Orbit;
use crate::preset::{Camera, Size};
use crate::project::Snapshot;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment {
    /// f64 on the host, so that hours of running lose no precision.
    pub time: f64,
    pub delta: f64,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Button {
    Left = 1,
    Right = 2,
    Middle = 4,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum InputEvent {
    /// From 0 to 1 over the picture.
    Move(Vec2),
    Button(Button, bool),
    /// In notches, positive away from the user.
    Wheel(f32),
    /// A key code as browsers give it: 65 is A, 37 to 40 are the arrows.
    Key(u8, bool),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Input {
    pub mouse: Vec2,
    /// Where the left button last went down.
    pub press: Vec2,
    /// Where the pointer last was with the left button held.
    pub grip: Option<Vec2>,
    /// The year, the month from 0, the day, and seconds since midnight. Exports have none, so that they repeat.
    pub date: Option<[f32; 4]>,
    /// The sum of all movement with the left button held.
    pub drag: Vec2,
    pub buttons: u32,
    /// The buttons that went down since the last frame.
    pub clicks: u32,
    pub wheel: f32,
    /// A bit for each key that is held.
    pub keys: [u32; 8],
    pub orbit: Orbit,
}

impl Default for Input {
    fn default() -> Input {
        let centre = Vec2::splat(0.5);
        Input {
            mouse: centre,
            press: centre,
            grip: None,
            date: None,
            drag: Vec2::ZERO,
            buttons: 0,
            clicks: 0,
            wheel: 0.0,
            keys: [0; 8],
            orbit: Orbit::default(),
        }
    }
}

impl Input {
    pub fn at(snapshot: Option<Snapshot>) -> Input {
        let Some(snapshot) = snapshot else {
            return Input::default();
        };
        let [yaw, pitch, log_distance] = snapshot.orbit;
        Input {
            mouse: snapshot.mouse.into(),
            grip: snapshot.grip.map(Vec2::from),
            orbit: Orbit {
                yaw,
                pitch,
                log_distance,
            },
            ..Input::default()
        }
    }

    /// As if it had been dragged there.
    pub fn put_pointer_at(&mut self, place: [f32; 2]) {
        self.mouse = place.into();
        self.press = place.into();
        self.grip = Some(place.into());
    }

    pub fn snapshot(&self, time: f64, size: Size) -> Snapshot {
        Snapshot {
            time,
            size,
            mouse: self.mouse.into(),
            grip: self.grip.map(Into::into),
            orbit: [self.orbit.yaw, self.orbit.pitch, self.orbit.log_distance],
        }
    }

    pub fn apply(&mut self, event: InputEvent, camera: &Camera) {
        match event {
            InputEvent::Move(position) => {
                let moved = position - self.mouse;
                self.mouse = position;
                if self.is_held(Button::Left) {
                    self.drag += moved;
                    self.grip = Some(position);
                }
                if self.is_held(Button::Right) {
                    self.orbit.turn(moved, camera);
                }
            }
            InputEvent::Button(button, true) => {
                self.buttons |= button as u32;
                self.clicks |= button as u32;
                if button == Button::Left {
                    self.press = self.mouse;
                    self.grip = Some(self.mouse);
                }
            }
            InputEvent::Button(button, false) => self.buttons &= !(button as u32),
            InputEvent::Wheel(notches) => {
                self.wheel += notches;
                self.orbit.zoom(notches, camera);
            }
            InputEvent::Key(code, down) => {
                let word = &mut self.keys[usize::from(code / 32)];
                let bit = 1 << (code % 32);
                if down {
                    *word |= bit;
                } else {
                    *word &= !bit;
                }
            }
        }
    }

    pub fn is_held(&self, button: Button) -> bool {
        self.buttons & button as u32 != 0
    }

    pub fn end_frame(&mut self) {
        self.clicks = 0;
    }
}
