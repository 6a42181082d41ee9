//! A timer that works while the event loop's own does not.
//!
//! While a window is dragged or resized, Windows runs a loop of its own. That passes events on, but winit
//! never comes to wait, and so sets no timer.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use winit::event_loop::ControlFlow;

use crate::app::Waker;

/// The event loop's own timer comes first, when it runs.
const HEAD_START: Duration = Duration::from_millis(4);

pub(super) struct Alarm(Sender<ControlFlow>);

impl Alarm {
    pub fn start(wake: Waker) -> Alarm {
        let (sender, settings) = channel();
        std::thread::spawn(move || run(&settings, &wake));
        Alarm(sender)
    }

    /// It takes the place of the last setting.
    pub fn set(&self, flow: ControlFlow) {
        self.0.send(flow).ok();
    }
}

fn run(settings: &Receiver<ControlFlow>, wake: &Waker) {
    let mut flow = ControlFlow::Wait;
    loop {
        let time_left = match flow {
            ControlFlow::WaitUntil(due) => {
                due.saturating_duration_since(Instant::now()) + HEAD_START
            }
            ControlFlow::Wait | ControlFlow::Poll => Duration::MAX,
        };
        flow = match settings.recv_timeout(time_left) {
            Ok(new) => new,
            Err(RecvTimeoutError::Timeout) => {
                wake();
                ControlFlow::Wait
            }
            Err(RecvTimeoutError::Disconnected) => return,
        };
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn only_the_last_setting_rings_and_it_rings_once() {
        let (rings, heard) = channel();
        let alarm = Alarm::start(Arc::new(move || rings.send(Instant::now()).unwrap()));
        let now = Instant::now();
        let due = now + Duration::from_millis(20);
        alarm.set(ControlFlow::WaitUntil(now + Duration::from_secs(3600)));
        alarm.set(ControlFlow::WaitUntil(due));
        assert!(heard.recv_timeout(Duration::from_secs(90)).unwrap() >= due);

        drop(alarm);
        assert_eq!(heard.iter().count(), 0);
    }
}
