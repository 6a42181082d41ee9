//! The least of an editor: it runs `glisten lsp` and exchanges messages with it. The benchmark uses it too.

use std::io::{BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(60);

pub struct Client {
    pub server: Child,
    messages: Receiver<Message>,
    /// Those that came while something else was waited for.
    notifications: Vec<Notification>,
    count: i32,
}

/// With more escaped than the server would, as VS Code does it.
pub fn uri(path: &Path) -> String {
    let mut uri = String::from("file:///");
    for byte in path.to_string_lossy().trim_start_matches('/').bytes() {
        match byte {
            b'/' | b'\\' => uri.push('/'),
            _ if byte == b'.' || byte.is_ascii_alphanumeric() => uri.push(byte.into()),
            _ => uri += &format!("%{byte:02x}"),
        }
    }
    uri
}

/// The protocol's position of a byte offset.
pub fn position(text: &str, offset: usize) -> Value {
    let lines: Vec<&str> = text[..offset].split('\n').collect();
    let character = lines[lines.len() - 1].encode_utf16().count();
    json!({ "line": lines.len() - 1, "character": character })
}

impl Client {
    /// Before the handshake.
    pub fn spawn(mut command: Command) -> Client {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = piped.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                sender.send(message).ok();
            }
        });
        Client {
            server,
            messages,
            notifications: Vec::new(),
            count: 0,
        }
    }

    pub fn initialize(&mut self, params: Value) {
        self.request("initialize", params).unwrap();
        self.notify("initialized", json!({}));
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    fn send(&mut self, message: Message) {
        let mut bytes = Vec::new();
        message.write(&mut bytes).unwrap();
        self.write(&bytes);
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params).into());
    }

    /// An error is its code and its message.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, (i32, String)> {
        self.count += 1;
        self.send(Request::new(self.count.into(), method.into(), params).into());
        loop {
            match self.messages.recv_timeout(PATIENCE).unwrap() {
                Message::Response(response) => {
                    assert_eq!(response.id, self.count.into());
                    return response
                        .response_result
                        .map_err(|error| (error.code, error.message));
                }
                Message::Notification(notification) => self.notifications.push(notification),
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    pub fn open(&mut self, path: &Path, text: &str) {
        let item = json!({ "uri": uri(path), "languageId": "", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn change(&mut self, path: &Path, change: Value) {
        self.count += 1;
        let document = json!({ "uri": uri(path), "version": self.count });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    /// The next diagnostics that are published for the file of this name.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        loop {
            let is_of_file = |said: &Notification| {
                said.params["uri"]
                    .as_str()
                    .is_some_and(|uri| uri.ends_with(name))
            };
            if let Some(index) = self.notifications.iter().position(is_of_file) {
                let said = self.notifications.remove(index);
                return said.params["diagnostics"].as_array().unwrap().clone();
            }
            if let Message::Notification(said) = self.messages.recv_timeout(PATIENCE).unwrap() {
                self.notifications.push(said);
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}
