//! Plays a pointer script into the input.

use glam::{DVec2, Vec2};

use super::{Button, Input, InputEvent};
use crate::preset::{Camera, Cue};

/// Frame 6 at 60 a second must count as 0.1 s.
const ROUNDING_SECONDS: f64 = 1e-9;

pub(crate) struct Replay<'a> {
    cues: &'a [Cue],
    played: usize,
}

impl<'a> Replay<'a> {
    pub fn new(cues: &'a [Cue]) -> Replay<'a> {
        Replay { cues, played: 0 }
    }

    /// Times must not go backwards.
    pub fn advance(&mut self, time: f64, input: &mut Input, camera: &Camera) {
        while let Some(cue) = self.cues.get(self.played)
            && cue.time <= time + ROUNDING_SECONDS
        {
            self.played += 1;
            for event in events_of(cue) {
                input.apply(event, camera);
            }
        }
        if let Some(position) = self.position_between_cues(time) {
            input.apply(InputEvent::Move(position), camera);
        }
    }

    fn position_between_cues(&self, time: f64) -> Option<Vec2> {
        let time_and_place = |cue: &Cue| Some((cue.time, DVec2::from(cue.at?)));
        let (past, future) = self.cues.split_at(self.played);
        let (start, from) = past.iter().rev().find_map(time_and_place)?;
        let (end, to) = future.iter().find_map(time_and_place)?;
        Some(from.lerp(to, (time - start) / (end - start)).as_vec2())
    }
}

fn events_of(cue: &Cue) -> Vec<InputEvent> {
    let mut events = Vec::new();
    if let Some(at) = cue.at {
        events.push(InputEvent::Move(DVec2::from(at).as_vec2()));
    }
    let buttons = [Button::Left, Button::Right, Button::Middle];
    for (button, change) in buttons.into_iter().zip(cue.buttons) {
        if let Some(down) = change {
            events.push(InputEvent::Button(button, down));
        }
    }
    if let Some(notches) = cue.wheel {
        events.push(InputEvent::Wheel(notches as f32));
    }
    if let Some(held) = &cue.keys {
        for code in 0..=u8::MAX {
            events.push(InputEvent::Key(code, held.contains(&code.into())));
        }
    }
    events
}
