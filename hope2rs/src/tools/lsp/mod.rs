//! The language server. `front::hope::analysis` has the answers; here are the protocol and the files.
//!
//! Messages are handled in order. Diagnostics are worked out when no message is waiting, so a burst
//! of keystrokes costs one check.

mod buffer;
mod diagnostics;
mod formatting;
mod library;
mod lines;
mod navigation;
mod project;
mod requests;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notifications, Notification as _};
use lsp_types::request::{self as methods, Request as _};
use lsp_types::{
    DidChangeWatchedFilesParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    DidSaveTextDocumentParams, MessageType, ShowMessageParams, WatchKind,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use self::diagnostics::Checker;
use self::project::Project;
use crate::base::Dialect;

/// The options of the command line, to which the editor may add.
pub(crate) struct Settings {
    pub include: Vec<PathBuf>,
    pub dialect: Option<Dialect>,
}

/// A result, or the reason for refusing a request.
type Answer<T> = Result<T, String>;

/// Serves one editor on standard input and output, and says whether it asked for a shutdown.
pub(crate) fn serve(settings: Settings) -> io::Result<bool> {
    let (connection, threads) = Connection::stdio();
    let is_shut_down = Server::start(connection, settings).is_some_and(Server::run);
    threads.join().map(|()| is_shut_down)
}

struct Server {
    connection: Connection,
    project: Project,
    checker: Checker,
    /// What the editor says that it can do.
    capabilities: Value,
    is_shut_down: bool,
}

impl Server {
    /// Answers `initialize`, unless the editor leaves first.
    fn start(connection: Connection, settings: Settings) -> Option<Server> {
        let (id, params) = connection.initialize_start().ok()?;
        let result = json!({
            "capabilities": requests::capabilities(),
            "serverInfo": { "name": "hope2rs", "version": env!("CARGO_PKG_VERSION") },
        });
        send(&connection, Response::new_ok(id, result));
        Some(Server {
            connection,
            project: Project::new(settings, &params),
            checker: Checker::default(),
            capabilities: params["capabilities"].clone(),
            is_shut_down: false,
        })
    }

    /// Handles messages until `exit` or the end of the input. True if there was a shutdown.
    fn run(mut self) -> bool {
        while let Some(message) = self.next_message() {
            match message {
                Message::Request(request) => {
                    let response = self.request(request);
                    send(&self.connection, response);
                }
                // It has no reply, so a fault goes to the editor's log.
                Message::Notification(notification) if !self.is_shut_down => {
                    let method = notification.method.clone();
                    if let Err(cause) = self.notification(notification) {
                        let _ = writeln!(io::stderr(), "warning: `{method}`: {cause}");
                    }
                }
                _ => {}
            }
        }
        self.is_shut_down
    }

    /// Checks files while no message is waiting.
    fn next_message(&mut self) -> Option<Message> {
        loop {
            match self.connection.receiver.try_recv() {
                Ok(message) => return Some(message),
                Err(why)
                    if why.is_empty() && self.checker.work(&self.project, &self.connection) => {}
                Err(_) => return self.connection.receiver.recv().ok(),
            }
        }
    }

    fn request(&mut self, request: Request) -> Response {
        let id = request.id.clone();
        let refuse =
            |code: ErrorCode, why: &str| Response::new_err(id.clone(), code as i32, why.into());
        if self.is_shut_down {
            return refuse(ErrorCode::InvalidRequest, "the server has shut down");
        }
        if request.method == methods::Shutdown::METHOD {
            while self.checker.work(&self.project, &self.connection) {}
            self.is_shut_down = true;
            return Response::new_ok(id, ());
        }
        // A steady stream of requests must not hold diagnostics back for ever.
        self.checker.check_edited(&self.project, &self.connection);
        guarded(|| self.answer(request))
            .unwrap_or_else(|| refuse(ErrorCode::InternalError, "hope2rs has a bug"))
    }

    fn answer(&mut self, request: Request) -> Response {
        use methods::*;
        let formats = self.capabilities["textDocument"]["hover"]["contentFormat"].as_array();
        let shows_markdown = formats.is_none_or(|formats| formats.contains(&json!("markdown")));
        let hover = |project: &_, params| requests::hover(project, params, shows_markdown);
        let call = Call { project: &self.project, request };
        match &*call.request.method {
            HoverRequest::METHOD => call.find(hover),
            Completion::METHOD => call.find(requests::completion),
            DocumentSymbolRequest::METHOD => call.find(requests::symbols),
            SemanticTokensFullRequest::METHOD => call.find(requests::tokens),
            CodeActionRequest::METHOD => {
                call.find(|project, params| requests::actions(project, &mut self.checker, params))
            }
            Formatting::METHOD => call.find(formatting::edits),
            GotoDefinition::METHOD => call.find(navigation::definition),
            References::METHOD => call.find(navigation::references),
            DocumentHighlightRequest::METHOD => call.find(navigation::highlights),
            PrepareRenameRequest::METHOD => call.attempt(navigation::prepare_rename),
            Rename::METHOD => call.attempt(navigation::rename),
            other => {
                let why = format!("there is no method `{other}`");
                Response::new_err(call.request.id, ErrorCode::MethodNotFound as i32, why)
            }
        }
    }

    fn notification(&mut self, notification: Notification) -> serde_json::Result<()> {
        use notifications::*;
        let params = notification.params;
        let Server { project, checker, connection, .. } = self;
        match &*notification.method {
            Initialized::METHOD => self.watch_files(),
            DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                let file = project.identify(&text_document.uri);
                if let Some(message) = project.open(text_document) {
                    notify::<ShowMessage>(
                        connection,
                        ShowMessageParams { typ: MessageType::INFO, message },
                    );
                }
                checker.opened(project, file);
            }
            DidChangeTextDocument::METHOD => {
                project.edit(from_value(params)?).into_iter().for_each(|file| checker.edited(file));
            }
            DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                checker.close(project, connection, text_document.uri);
            }
            DidSaveTextDocument::METHOD => {
                let DidSaveTextDocumentParams { text_document, .. } = from_value(params)?;
                checker.changed_on_disk(project.identify(&text_document.uri));
            }
            DidChangeWatchedFiles::METHOD => {
                for change in from_value::<DidChangeWatchedFilesParams>(params)?.changes {
                    checker.changed_on_disk(project.identify(&change.uri));
                }
            }
            DidChangeWorkspaceFolders::METHOD => project.change_roots(from_value(params)?),
            _ => {}
        }
        Ok(())
    }

    /// Asks to hear of modules that change outside the editor.
    fn watch_files(&self) {
        // A folder that comes or goes has an event of its own, and its files have none.
        let folders =
            json!({ "globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete });
        let params = json!({ "registrations": [{
            "id": "modules",
            "method": notifications::DidChangeWatchedFiles::METHOD,
            "registerOptions": { "watchers": [{ "globPattern": "**/*.[hH][oO][pP]" }, folders] },
        }] });
        if self.capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true {
            let method = methods::RegisterCapability::METHOD.into();
            send(&self.connection, Request::new(0.into(), method, params));
        }
    }
}

/// A request on its way to the function that answers it.
struct Call<'a> {
    project: &'a Project,
    request: Request,
}

impl Call<'_> {
    /// Answers by a function that may find nothing, but never refuses.
    fn find<P: DeserializeOwned, R: Serialize>(
        self,
        answer: impl FnOnce(&Project, P) -> Option<R>,
    ) -> Response {
        self.attempt(|project, params| Ok(answer(project, params)))
    }

    /// Answers by a function that may refuse.
    fn attempt<P: DeserializeOwned, R: Serialize>(
        self,
        answer: impl FnOnce(&Project, P) -> Answer<R>,
    ) -> Response {
        let Request { id, params, .. } = self.request;
        match from_value(params).map(|params| answer(self.project, params)) {
            Ok(Ok(result)) => Response::new_ok(id, result),
            Ok(Err(why)) => Response::new_err(id, ErrorCode::RequestFailed as i32, why),
            Err(cause) => Response::new_err(id, ErrorCode::InvalidParams as i32, cause.to_string()),
        }
    }
}

/// Sends a message. If that fails, the thread that writes gives the cause when it is joined.
fn send(connection: &Connection, message: impl Into<Message>) {
    let _ = connection.sender.send(message.into());
}

fn notify<N: notifications::Notification>(connection: &Connection, params: N::Params) {
    send(connection, Notification::new(N::METHOD.into(), params));
}

/// Does some work, and survives a bug that one text brings out.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
