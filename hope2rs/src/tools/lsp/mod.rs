//! The language server. `front::hope::analysis` has the answers; here are the protocol and the files.
//!
//! One thread reads messages, and another handles them in order. Diagnostics are worked out when no
//! message is waiting, so a burst of keystrokes costs one check.

mod diagnostics;
mod formatting;
mod library;
mod lines;
mod markdown;
mod navigation;
mod project;
mod requests;
mod transport;
mod uris;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::TryRecvError;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notes, Notification as _};
use lsp_types::request::{self as asks, Request as _};
use serde_json::{Value, json};

use self::diagnostics::Checker;
use self::project::Project;
use self::transport::{notify, send};
use crate::base::Dialect;

/// From the command line. The editor may add to them.
pub(crate) struct Settings {
    pub include: Vec<PathBuf>,
    pub dialect: Option<Dialect>,
}

pub(crate) enum Ending {
    ShutDown,
    /// The editor left without asking for a shutdown.
    Abrupt,
}

/// A result, or the reason for refusing a request.
type Answer<T> = Result<T, String>;

pub(crate) fn serve(settings: Settings) -> io::Result<Ending> {
    let (inbox, mut server) = (transport::listen(), Server::new(settings));
    loop {
        let message = match inbox.try_recv() {
            Ok(message) => Some(message),
            Err(TryRecvError::Empty) if server.checker.work(&server.project)? => continue,
            Err(_) => inbox.recv().ok(),
        };
        match message.transpose()? {
            Some(Message::Request(request)) => server.request(request)?,
            Some(Message::Response(_)) => {}
            Some(Message::Notification(note)) if note.method != notes::Exit::METHOD => {
                server.notification(note)?
            }
            _ if server.phase == Phase::ShutDown => return Ok(Ending::ShutDown),
            _ => return Ok(Ending::Abrupt),
        }
    }
}

#[derive(PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    phase: Phase,
    project: Project,
    checker: Checker,
    /// What the editor says that it can do.
    abilities: Value,
}

impl Server {
    fn new(settings: Settings) -> Server {
        let (project, checker) = (Project::new(settings), Checker::default());
        Server { phase: Phase::Starting, project, checker, abilities: Value::Null }
    }

    fn request(&mut self, request: Request) -> io::Result<()> {
        let id = request.id.clone();
        let refuse =
            |code: ErrorCode, why: &str| Response::new_err(id.clone(), code as i32, why.into());
        let response = match (&self.phase, &*request.method) {
            (Phase::Starting, asks::Initialize::METHOD) => {
                Response::new_ok(id, self.initialise(&request.params))
            }
            (Phase::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "send `initialize` first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (Phase::Running, asks::Shutdown::METHOD) => {
                while self.checker.work(&self.project)? {}
                self.phase = Phase::ShutDown;
                Response::new_ok(id, ())
            }
            (Phase::Running, _) => {
                // A steady stream of requests must not hold diagnostics back for ever.
                self.checker.check_edited(&self.project)?;
                guarded(|| self.answer(request))
                    .unwrap_or_else(|| refuse(ErrorCode::InternalError, "hope2rs has a bug"))
            }
        };
        send(response.into())
    }

    fn initialise(&mut self, params: &Value) -> Value {
        self.project.configure(params);
        (self.phase, self.abilities) = (Phase::Running, params["capabilities"].clone());
        json!({
            "capabilities": requests::capabilities(),
            "serverInfo": { "name": "hope2rs", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    fn answer(&self, request: Request) -> Response {
        let project = &self.project;
        let formats = self.abilities["textDocument"]["hover"]["contentFormat"].as_array();
        let shows_markdown = formats.is_none_or(|formats| formats.contains(&json!("markdown")));
        match &*request.method {
            asks::HoverRequest::METHOD => respond::<asks::HoverRequest>(request, |params| {
                Ok(requests::hover(project, params, shows_markdown))
            }),
            asks::Completion::METHOD => {
                respond::<asks::Completion>(request, |it| Ok(requests::completion(project, it)))
            }
            asks::DocumentSymbolRequest::METHOD => {
                respond::<asks::DocumentSymbolRequest>(request, |it| {
                    Ok(requests::symbols(project, it))
                })
            }
            asks::SemanticTokensFullRequest::METHOD => {
                respond::<asks::SemanticTokensFullRequest>(request, |it| {
                    Ok(requests::tokens(project, it))
                })
            }
            asks::CodeActionRequest::METHOD => {
                respond::<asks::CodeActionRequest>(request, |it| Ok(requests::actions(project, it)))
            }
            asks::Formatting::METHOD => {
                respond::<asks::Formatting>(request, |it| Ok(formatting::edits(project, it)))
            }
            asks::GotoDefinition::METHOD => respond::<asks::GotoDefinition>(request, |it| {
                Ok(navigation::definition(project, it))
            }),
            asks::References::METHOD => {
                respond::<asks::References>(request, |it| Ok(navigation::references(project, it)))
            }
            asks::DocumentHighlightRequest::METHOD => {
                respond::<asks::DocumentHighlightRequest>(request, |it| {
                    Ok(navigation::highlights(project, it))
                })
            }
            asks::PrepareRenameRequest::METHOD => {
                respond::<asks::PrepareRenameRequest>(request, |it| {
                    navigation::prepare_rename(project, it)
                })
            }
            asks::Rename::METHOD => {
                respond::<asks::Rename>(request, |it| navigation::rename(project, it))
            }
            other => {
                let why = format!("there is no method `{other}`");
                Response::new_err(request.id, ErrorCode::MethodNotFound as i32, why)
            }
        }
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        let Server { project, checker, .. } = self;
        match &*method {
            notes::Initialized::METHOD => self.watch_files()?,
            notes::DidOpenTextDocument::METHOD => {
                if let Some(params) = read::<notes::DidOpenTextDocument>(params) {
                    let file = project.open(params.text_document);
                    if let Some(notice) = project.guess_dialect(&file) {
                        notify::<notes::ShowMessage>(notice)?;
                    }
                    checker.opened(project, file);
                }
            }
            notes::DidChangeTextDocument::METHOD => {
                let edited =
                    read::<notes::DidChangeTextDocument>(params).and_then(|it| project.edit(it));
                edited.into_iter().for_each(|file| checker.edited(file));
            }
            notes::DidCloseTextDocument::METHOD => {
                if let Some(params) = read::<notes::DidCloseTextDocument>(params) {
                    checker.close(project, params.text_document.uri)?;
                }
            }
            notes::DidSaveTextDocument::METHOD => {
                let saved =
                    read::<notes::DidSaveTextDocument>(params).map(|it| it.text_document.uri);
                saved.iter().for_each(|uri| checker.changed_on_disk(project.identify(uri)));
            }
            notes::DidChangeWatchedFiles::METHOD => {
                let changes = read::<notes::DidChangeWatchedFiles>(params)
                    .into_iter()
                    .flat_map(|it| it.changes);
                changes.for_each(|change| checker.changed_on_disk(project.identify(&change.uri)));
            }
            notes::DidChangeWorkspaceFolders::METHOD => {
                let event = read::<notes::DidChangeWorkspaceFolders>(params).map(|it| it.event);
                event.into_iter().for_each(|event| project.change_roots(event));
            }
            _ => {}
        }
        Ok(())
    }

    /// Asks to hear of modules that change outside the editor.
    fn watch_files(&self) -> io::Result<()> {
        if self.abilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] != true {
            return Ok(());
        }
        let params = json!({ "registrations": [{
            "id": "modules",
            "method": notes::DidChangeWatchedFiles::METHOD,
            "registerOptions": { "watchers": [{ "globPattern": "**/*.hop" }] },
        }] });
        send(Request::new(0.into(), asks::RegisterCapability::METHOD.into(), params).into())
    }
}

fn respond<R: asks::Request>(
    Request { id, params, .. }: Request,
    handle: impl FnOnce(R::Params) -> Answer<R::Result>,
) -> Response {
    match serde_json::from_value(params).map(handle) {
        Ok(Ok(result)) => Response::new_ok(id, result),
        Ok(Err(why)) => Response::new_err(id, ErrorCode::RequestFailed as i32, why),
        Err(cause) => Response::new_err(id, ErrorCode::InvalidParams as i32, cause.to_string()),
    }
}

/// A notification has no reply, so a faulty one is only logged.
fn read<N: notes::Notification>(params: Value) -> Option<N::Params> {
    let log = |cause: &serde_json::Error| transport::log(&format!("`{}`: {cause}", N::METHOD));
    serde_json::from_value(params).inspect_err(log).ok()
}

/// A bug that one text brings out should not cost the editor its server. The work only reads.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
