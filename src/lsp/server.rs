//! The server's life: the handshake, open files, and publishing diagnostics.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::checking::Job;
use super::documents::Documents;
use super::requests::{self, Answer, Asked, Refusal};
use super::{encode, places};
use crate::files::{Diagnostic, FilePath, TextFile};
use crate::language::Service;
use crate::shader::without_panic;

/// How often stored files are looked at, since another program may change them.
const POLL: Duration = Duration::from_secs(1);
const LOGGED_ERROR: u8 = 1;

pub(super) enum Event {
    Message(Message),
    Unreadable(io::Error),
    Closed,
    Checked {
        diagnostics: Vec<Diagnostic>,
        drafts: Vec<Arc<TextFile>>,
    },
}

pub(super) struct Server {
    service: Service,
    documents: Documents,
    jobs: Sender<Job>,
    /// What the editor says that it can do. `None` before the handshake.
    capabilities: Option<Value>,
    is_shut_down: bool,
    changes: u64,
    /// Those of the last check, and what was last sent for each URI.
    diagnostics: Vec<Diagnostic>,
    published: HashMap<String, Value>,
}

impl Server {
    pub fn new(jobs: Sender<Job>) -> Server {
        Server {
            service: Service::default(),
            documents: Documents::default(),
            jobs,
            capabilities: None,
            is_shut_down: false,
            changes: 0,
            diagnostics: Vec::new(),
            published: HashMap::new(),
        }
    }

    pub fn run(mut self, events: &Receiver<Event>) -> Result<(), Diagnostic> {
        let mut polled = Instant::now();
        loop {
            match events.recv_timeout(POLL.saturating_sub(polled.elapsed())) {
                Ok(Event::Message(Message::Request(request))) => self.answer(request),
                Ok(Event::Message(Message::Notification(said))) if said.method == "exit" => {
                    let fault = Diagnostic::new("the editor said `exit` before `shutdown`");
                    return if self.is_shut_down {
                        Ok(())
                    } else {
                        Err(fault)
                    };
                }
                Ok(Event::Message(Message::Notification(said))) => {
                    self.guarded(|own| own.note(&said))
                }
                Ok(Event::Unreadable(error)) => log(&error.to_string()),
                Ok(Event::Checked {
                    diagnostics,
                    drafts,
                }) => self.publish(diagnostics, &drafts),
                Ok(Event::Message(Message::Response(_))) | Err(RecvTimeoutError::Timeout) => {}
                Ok(Event::Closed) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            if polled.elapsed() >= POLL {
                self.guarded(Server::check);
                polled = Instant::now();
            }
        }
    }

    /// A fault of the server's own costs one answer, and not the editor's session.
    fn guarded(&mut self, work: impl FnOnce(&mut Server)) {
        if let Err(panic) = without_panic(|| work(self)) {
            log(&panic);
        }
    }

    fn answer(&mut self, request: Request) {
        let answer = without_panic(|| self.work_out(&request))
            .unwrap_or_else(|panic| Err(Refusal(ErrorCode::InternalError, panic)));
        send(match answer {
            Ok(result) => Response::new_ok(request.id, result),
            Err(Refusal(code, message)) => Response::new_err(request.id, code as i32, message),
        });
    }

    fn work_out(&mut self, request: &Request) -> Answer {
        let refuse = |code, message: &str| Err(Refusal(code, message.to_owned()));
        match (request.method.as_str(), &self.capabilities) {
            ("initialize", None) => Ok(self.initialize(&request.params)),
            (_, None) => refuse(ErrorCode::ServerNotInitialized, "send `initialize` first"),
            _ if self.is_shut_down => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            ("shutdown", _) => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            (method, Some(capabilities)) => {
                self.service.refresh();
                let asked = Asked {
                    service: &mut self.service,
                    documents: &self.documents,
                    diagnostics: &self.diagnostics,
                    capabilities: &capabilities["textDocument"],
                    params: &request.params,
                };
                requests::answer(method, asked)
            }
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders
            .map(|folder| &folder["uri"])
            .chain([&params["rootUri"]]);
        let roots = uris.filter_map(|uri| places::path_of(uri.as_str()?));
        self.service
            .set_roots(roots.map(|root| root.as_path().to_owned()).collect());

        self.capabilities = Some(params["capabilities"].clone());
        json!({
            "capabilities": requests::capabilities(),
            "serverInfo": { "name": "glisten", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    fn note(&mut self, said: &Notification) {
        let item = &said.params["textDocument"];
        let Some(path) = item["uri"].as_str().and_then(places::path_of) else {
            return;
        };
        let method = said.method.trim_start_matches("textDocument/");
        match method {
            "didOpen" => self.documents.open(&path, item),
            "didChange" => self.documents.change(&path, &said.params),
            "didClose" => self.documents.close(&path),
            "didSave" => {}
            _ => return,
        }
        self.changes += 1;
        self.service.set_drafts(self.documents.drafts());
        if matches!(method, "didOpen" | "didSave") {
            self.service.look_around(&path);
        }
        self.check();
    }

    fn check(&mut self) {
        self.service.refresh();
        let drafts = self.documents.drafts();
        let mut subjects = Vec::new();
        for subject in drafts
            .iter()
            .flat_map(|draft| self.service.subjects(&draft.path))
        {
            if !subjects.contains(&subject) {
                subjects.push(subject);
            }
        }
        self.jobs
            .send(Job {
                subjects,
                drafts,
                changes: self.changes,
            })
            .ok();
    }

    /// Each open file hears of each of its versions, even if all is well. Others hear only of changes.
    fn publish(&mut self, diagnostics: Vec<Diagnostic>, drafts: &[Arc<TextFile>]) {
        if drafts
            .iter()
            .any(|draft| self.documents.has_moved_on(draft))
        {
            return;
        }
        let mut by_uri: BTreeMap<String, (Option<&FilePath>, Vec<Value>)> = BTreeMap::new();
        for uri in self.published.keys() {
            by_uri.insert(uri.clone(), (None, Vec::new()));
        }
        for draft in drafts {
            if let Some(uri) = self.documents.uri(draft) {
                by_uri.insert(uri, (Some(&draft.path), Vec::new()));
            }
        }
        for diagnostic in &diagnostics {
            if let Some(uri) = diagnostic
                .span
                .as_ref()
                .and_then(|at| self.documents.uri(&at.file))
            {
                let encoded = encode::diagnostic(diagnostic, &self.documents);
                by_uri.entry(uri).or_default().1.push(encoded);
            }
        }

        for (uri, (path, list)) in by_uri {
            let mut params = json!({ "uri": uri, "diagnostics": list });
            if let Some(version) = path.and_then(|path| self.documents.version(path)) {
                params["version"] = version.clone();
            }
            if self.published.get(&uri) != Some(&params) {
                send(Notification::new(
                    "textDocument/publishDiagnostics".into(),
                    &params,
                ));
                self.published.insert(uri, params);
            }
        }
        self.diagnostics = diagnostics;
    }
}

/// If the editor has gone, the input ends too, and that ends the server.
fn send(message: impl Into<Message>) {
    message.into().write(&mut io::stdout().lock()).ok();
}

fn log(message: &str) {
    let params = json!({ "type": LOGGED_ERROR, "message": message });
    send(Notification::new("window/logMessage".into(), params));
}
