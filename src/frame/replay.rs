//! Plays a pointer script into the input.

use glam::{DVec2, Vec2};

use super::{Button, Input, InputEvent};
use crate::preset::{Camera, Cue};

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
        // Frame 6 at 60 a second must count as 0.1 s.
        while let Some(cue) = self
            .cues
            .get(self.played)
            .filter(|cue| cue.time <= time + 1e-9)
        {
            self.played += 1;
            let moves = cue.at.map(|at| InputEvent::Move(DVec2::from(at).as_vec2()));
            let buttons = [Button::Left, Button::Right, Button::Middle]
                .into_iter()
                .zip(cue.buttons);
            let buttons =
                buttons.filter_map(|(button, down)| Some(InputEvent::Button(button, down?)));
            let keys = cue.keys.iter().flat_map(|held| {
                (0..=u8::MAX).map(|code| InputEvent::Key(code, held.contains(&code.into())))
            });
            let wheel = cue.wheel.map(|notches| InputEvent::Wheel(notches as f32));
            moves
                .into_iter()
                .chain(buttons)
                .chain(wheel)
                .chain(keys)
                .for_each(|event| input.apply(event, camera));
        }
        if let Some(position) = self.position_between_cues(time) {
            input.apply(InputEvent::Move(position), camera);
        }
    }

    fn position_between_cues(&self, time: f64) -> Option<Vec2> {
        let place = |cue: &Cue| Some((cue.time, DVec2::from(cue.at?)));
        let (past, future) = self.cues.split_at(self.played);
        let ((start, from), (end, to)) = (
            past.iter().rev().find_map(place)?,
            future.iter().find_map(place)?,
        );
        Some(from.lerp(to, (time - start) / (end - start)).as_vec2())
    }
}
