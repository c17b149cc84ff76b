//! The language server: its life cycle, and which module answers which message.
//!
//! Each request loads the document and its imports afresh, so no answer rests on a stale file.

mod completion;
mod diagnostics;
mod formatting;
mod highlight;
mod navigation;
mod positions;
mod protocol;
mod transport;
mod uri;
mod vocabulary;
mod workspace;

use std::io;
use std::sync::mpsc;
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use diagnostics::Diagnostics;
use positions::Unit;
use protocol::{DocumentParams, Position};
use transport::Incoming;
use workspace::{Document, Workspace};

const DID_CHANGE: &str = "textDocument/didChange";
const FILES_CHANGED: &str = "workspace/didChangeWatchedFiles";

/// How many messages are read ahead, so that a burst of typing is checked once.
const READ_AHEAD: usize = 16;

/// Serves one editor on standard input and output, until it says `exit` or closes the input.
pub fn serve() -> io::Result<()> {
    let (sender, receiver) = mpsc::sync_channel(READ_AHEAD);
    thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(incoming) = transport::read(&mut input).transpose() {
            let is_last = incoming.is_err();
            if sender.send(incoming).is_err() || is_last {
                break;
            }
        }
    })?;
    let mut server = Server::default();
    let mut waiting = None;
    while let Some(incoming) = waiting.take().or_else(|| receiver.recv().ok()) {
        let incoming = incoming?;
        if is_notification(&incoming, "exit") {
            return match server.stage {
                Stage::ShutDown => Ok(()),
                _ => Err(io::Error::other("the editor sent `exit` before `shutdown`")),
            };
        }
        let is_change = is_notification(&incoming, DID_CHANGE);
        server.handle(incoming)?;
        waiting = receiver.try_recv().ok();
        if !(is_change && matches!(&waiting, Some(Ok(next)) if is_notification(next, DID_CHANGE))) {
            server.publish()?;
        }
    }
    Ok(())
}

fn is_notification(incoming: &Incoming, method: &str) -> bool {
    matches!(incoming, Ok(Message::Notification(notification)) if notification.method == method)
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

/// Why a request gets no result.
type Refusal = (ErrorCode, String);

#[derive(Default)]
struct Server {
    stage: Stage,
    workspace: Workspace,
    diagnostics: Diagnostics,
    /// Whether the editor can be asked to tell of files that change on disk.
    can_watch: bool,
}

impl Server {
    fn handle(&mut self, incoming: Incoming) -> io::Result<()> {
        match incoming {
            Ok(Message::Request(Request { id, method, params })) => {
                send(match self.answer(&method, params) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                })
            }
            Ok(Message::Notification(notification)) if self.stage == Stage::Serving => {
                self.note(notification)
            }
            Ok(_) => Ok(()),
            Err(error) => log(&format!("a message was not understood: {error}")),
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        match (self.stage, method) {
            (Stage::Starting, "initialize") => Ok(self.initialize(&params["capabilities"])),
            (Stage::Starting, _) => Err((
                ErrorCode::ServerNotInitialized,
                "send `initialize` first".into(),
            )),
            (Stage::ShutDown, _) => {
                Err((ErrorCode::InvalidRequest, "the server is shut down".into()))
            }
            (Stage::Serving, "initialize") => Err((
                ErrorCode::InvalidRequest,
                "the server is initialized".into(),
            )),
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Serving, _) => query(&self.workspace, method, params),
        }
    }

    fn initialize(&mut self, client: &Value) -> Value {
        const SYNC_WHOLE_TEXT: u8 = 1;
        let offered = client["general"]["positionEncodings"].as_array();
        let mut units =
            (offered.into_iter().flatten()).filter_map(|name| Unit::named(name.as_str()?));
        self.workspace.unit = units.next().unwrap_or_default();
        self.can_watch =
            client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true;
        self.stage = Stage::Serving;
        json!({
            "serverInfo": { "name": "bdsp", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.workspace.unit.name(),
                "textDocumentSync": { "openClose": true, "change": SYNC_WHOLE_TEXT, "save": true },
                "definitionProvider": true,
                "hoverProvider": true,
                "completionProvider": { "triggerCharacters": ["@", "<"] },
                "documentFormattingProvider": true,
                "semanticTokensProvider": {
                    "legend": { "tokenTypes": highlight::LEGEND, "tokenModifiers": [] },
                    "full": true,
                },
            },
        })
    }

    fn note(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let update: fn(&mut Self, DocumentParams) = match method.as_str() {
            "textDocument/didOpen" => Self::open,
            DID_CHANGE => Self::change,
            "textDocument/didClose" => Self::close,
            "textDocument/didSave" | FILES_CHANGED => {
                self.diagnostics.invalidate_all();
                return Ok(());
            }
            "initialized" if self.can_watch => return watch_schemas(),
            _ => return Ok(()),
        };
        match serde_json::from_value(params) {
            Ok(params) => update(self, params),
            Err(error) => log(&format!("{method} was not understood: {error}"))?,
        }
        Ok(())
    }

    fn open(&mut self, params: DocumentParams) {
        let opened = params.text_document;
        let document = Document::new(opened.uri.clone(), opened.version, opened.text);
        self.workspace.documents.insert(opened.uri, document);
        self.diagnostics.invalidate_all();
    }

    fn change(&mut self, params: DocumentParams) {
        let changed = params.text_document;
        if let Some(document) = self.workspace.documents.get_mut(&changed.uri) {
            document.version = changed.version;
            for change in params.content_changes {
                document.apply(change, self.workspace.unit);
            }
            self.diagnostics.invalidate(&changed.uri, &self.workspace);
        }
    }

    fn close(&mut self, params: DocumentParams) {
        self.workspace.documents.remove(&params.text_document.uri);
        self.diagnostics.invalidate_all();
    }

    fn publish(&mut self) -> io::Result<()> {
        let mut updates = self.diagnostics.update(&self.workspace).into_iter();
        updates.try_for_each(|params| notify("textDocument/publishDiagnostics", params))
    }
}

/// Answers a request about a document. One that is not open has no answers.
fn query(workspace: &Workspace, method: &str, params: Value) -> Result<Value, Refusal> {
    type Handler = fn(&Workspace, &Document, Position) -> Option<Value>;
    let handler: Handler = match method {
        "textDocument/definition" => |all, one, at| navigation::definition(&all.view(one), at),
        "textDocument/hover" => |all, one, at| navigation::hover(&all.view(one), at),
        "textDocument/completion" => completion::complete,
        "textDocument/formatting" => |all, one, _| formatting::edits(all, one),
        "textDocument/semanticTokens/full" => |all, one, _| Some(highlight::tokens(one, all.unit)),
        _ => {
            return Err((
                ErrorCode::MethodNotFound,
                format!("{method} is not supported"),
            ));
        }
    };
    let params: DocumentParams = serde_json::from_value(params)
        .map_err(|error| (ErrorCode::InvalidParams, format!("{method}: {error}")))?;
    let document = workspace.documents.get(&params.text_document.uri);
    let result = document.and_then(|document| handler(workspace, document, params.position));
    Ok(result.unwrap_or_default())
}

/// Asks to hear of imports that change outside the editor, as with `git switch`.
fn watch_schemas() -> io::Result<()> {
    let registration = json!({
        "id": "schemas",
        "method": FILES_CHANGED,
        "registerOptions": { "watchers": [{ "globPattern": "**/*.bdspschema" }] },
    });
    let params = json!({ "registrations": [registration] });
    send(Request::new(
        0.into(),
        "client/registerCapability".into(),
        params,
    ))
}

fn log(message: &str) -> io::Result<()> {
    const ERROR: u8 = 1;
    notify(
        "window/logMessage",
        json!({ "type": ERROR, "message": message }),
    )
}

fn notify(method: &str, params: Value) -> io::Result<()> {
    send(Notification::new(method.into(), params))
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}
