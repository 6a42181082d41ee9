//! `glisten lsp`: the language service, spoken as the Language Server Protocol.
//!
//! - `server.rs` takes one message at a time, and `requests.rs` answers from the service at once.
//! - `checking.rs` compiles on a thread of its own, so a slow shader never delays a completion.
//! - `lines.rs` and `places.rs` turn offsets and paths into UTF-16 positions and URIs, and back.
//!
//! Nothing here knows WGSL or RON. The protocol's values are plain JSON, built in `encode.rs`: a crate of
//! all its types would take longer to compile than this folder and the service together.

mod checking;
mod documents;
mod encode;
mod lines;
mod places;
mod requests;
mod server;

use std::io::{self, ErrorKind};
use std::sync::mpsc::{self, Sender};
use std::thread;

use lsp_server::Message;

use crate::files::Diagnostic;
use server::{Event, Server};

/// Until the editor says `exit`, or goes away.
pub(crate) fn serve() -> Result<(), Diagnostic> {
    let (sender, events) = mpsc::channel();
    let jobs = checking::start(sender.clone());
    thread::spawn(move || read_messages(&sender));
    Server::new(jobs).run(&events)
}

fn read_messages(events: &Sender<Event>) {
    let mut input = io::stdin().lock();
    loop {
        let event = match Message::read(&mut input) {
            Ok(Some(message)) => Event::Message(message),
            Err(error) if error.kind() == ErrorKind::InvalidData => Event::Unreadable(error),
            Ok(None) | Err(_) => break,
        };
        if events.send(event).is_err() {
            break;
        }
    }
    events.send(Event::Closed).ok();
}
