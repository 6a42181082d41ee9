//! The language service, and the thread that asks it after each key. So typing never waits for a parse.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::app::Waker;
use crate::files::TextFile;
use crate::language::{Call, Completions, Service, Swatch};
use crate::project::Project;

#[derive(Clone)]
pub(super) struct Question {
    pub file: Arc<TextFile>,
    pub caret: usize,
    pub wants_completions: bool,
    pub wants_call: bool,
}

impl PartialEq for Question {
    fn eq(&self, other: &Question) -> bool {
        let minds_caret = self.wants_completions || self.wants_call;
        self.wants_completions == other.wants_completions
            && self.wants_call == other.wants_call
            && (self.caret == other.caret || !minds_caret)
            && (Arc::ptr_eq(&self.file, &other.file) || self.file == other.file)
    }
}

pub(super) struct Answer {
    pub question: Question,
    pub completions: Completions,
    pub call: Option<Call>,
    pub swatches: Vec<Swatch>,
}

type Drafts = Vec<Arc<TextFile>>;

/// Its thread ends when it is dropped.
pub(super) struct Adviser {
    service: Arc<Mutex<Service>>,
    questions: Sender<(Question, Drafts)>,
    answers: Receiver<Answer>,
}

/// With these texts, and the stored files as they are now.
fn prepared(service: &Mutex<Service>, drafts: Drafts) -> MutexGuard<'_, Service> {
    let mut service = service.lock().unwrap_or_else(PoisonError::into_inner);
    service.set_drafts(drafts);
    service.refresh();
    service
}

fn answer(service: &mut Service, question: Question) -> Answer {
    let path = &question.file.path;
    let mut completions = Completions::default();
    if question.wants_completions {
        completions = service.completions(path, question.caret);
    }
    let mut call = None;
    if question.wants_call {
        call = service.call(path, question.caret);
    }
    Answer {
        completions,
        call,
        swatches: service.swatches(path),
        question,
    }
}

impl Adviser {
    pub fn start(project: Project, wake: Waker) -> Adviser {
        let mut service = Service::default();
        service.add_project(project);
        let service = Arc::new(Mutex::new(service));
        let (questions, inbox) = channel::<(Question, Drafts)>();
        let (outbox, answers) = channel();

        let shared = service.clone();
        let work = move || {
            while let Ok(oldest) = inbox.recv() {
                let (question, drafts) = inbox.try_iter().last().unwrap_or(oldest);
                let answer = answer(&mut prepared(&shared, drafts), question);
                outbox.send(answer).ok();
                wake();
            }
        };
        // With no thread there is still what a key asks for.
        std::thread::Builder::new()
            .name("adviser".into())
            .spawn(work)
            .ok();
        Adviser {
            service,
            questions,
            answers,
        }
    }

    /// Only the latest question is sure of an answer.
    pub fn send(&self, question: Question, drafts: Drafts) {
        self.questions.send((question, drafts)).ok();
    }

    pub fn receive(&self) -> Option<Answer> {
        self.answers.try_iter().last()
    }

    /// For what is asked once, and waited for.
    pub fn service(&self, drafts: Drafts) -> MutexGuard<'_, Service> {
        prepared(&self.service, drafts)
    }
}
