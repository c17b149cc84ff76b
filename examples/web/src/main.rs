//! A message board. `POST /notes` takes a `Draft`, and `GET /notes` is an endless stream of `Note`s.

use std::time::SystemTime;
use std::{env, fs, io};

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{DefaultBodyLimit, State};
use axum::http::header::{CONTENT_SECURITY_POLICY, CONTENT_TYPE, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use bdsp_runtime::DateTime;
use futures_util::stream;
use tokio::net::TcpListener;
use tokio::sync::watch;

bdsp_runtime::include_schema!("board");

const BDSP: &str = "application/x-bdsp";
const POLICY: &str = "default-src 'self'; require-trusted-types-for 'script'";
const MAX_NOTES: usize = 1000;

/// The notes so far. Each stream waits for it to grow.
type Board = watch::Sender<Vec<Note>>;

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/dist/main.js");
    let script = fs::read_to_string(script).map_err(|error| {
        io::Error::other(format!("cannot read {script}, which `run` builds: {error}"))
    })?;
    let page = include_str!("../page/index.html");
    let app = Router::new()
        .route(
            "/",
            get(async move || respond("text/html; charset=utf-8", page)),
        )
        .route("/main.js", get(async || respond("text/javascript", script)))
        .route("/notes", get(follow).post(post))
        .layer(DefaultBodyLimit::max(16 << 10))
        .with_state(Board::default());

    let address = env::args().nth(1);
    let listener = TcpListener::bind(address.as_deref().unwrap_or("127.0.0.1:8080")).await?;
    println!("http://{}/", listener.local_addr()?);
    axum::serve(listener, app).await
}

fn respond(content_type: &'static str, body: impl Into<Body>) -> Response {
    let headers = [
        (CONTENT_TYPE, content_type),
        (CONTENT_SECURITY_POLICY, POLICY),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    (headers, body.into()).into_response()
}

/// Sends every note as a record, the old ones at once and the new ones as they come.
async fn follow(State(board): State<Board>) -> Response {
    let records = stream::unfold((board.subscribe(), 0), async |(mut board, sent)| {
        let notes = board.wait_for(|notes| notes.len() > sent).await.ok()?;
        let record = bdsp_runtime::to_vec(&notes[sent]);
        drop(notes);
        Some((record, (board, sent + 1)))
    });
    respond(BDSP, Body::from_stream(records))
}

async fn post(State(board): State<Board>, headers: HeaderMap, body: Bytes) -> Response {
    // A page of another site cannot send this type without asking first.
    if headers.get(CONTENT_TYPE).is_none_or(|given| given != BDSP) {
        return StatusCode::UNSUPPORTED_MEDIA_TYPE.into_response();
    }
    let (status, reply) = match add(&board, &body) {
        Ok(id) => (StatusCode::CREATED, Reply::Posted { id }),
        Err(error) => {
            let reason = error.to_string();
            (StatusCode::BAD_REQUEST, Reply::Refused { reason })
        }
    };
    match bdsp_runtime::to_vec(&reply) {
        Ok(bytes) => (status, respond(BDSP, bytes)).into_response(),
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}

fn add(board: &Board, body: &[u8]) -> Result<u64, Box<dyn std::error::Error>> {
    let draft: Draft = bdsp_runtime::from_slice(body)?;
    if draft.text.len() > MAX_TEXT as usize {
        return Err(format!("a note may take {MAX_TEXT} bytes").into());
    }
    // Nothing else runs before the note is added: there is one thread, and no `await`.
    let count = board.borrow().len();
    if count == MAX_NOTES {
        return Err("the board is full".into());
    }
    let (id, at) = (count as u64 + 1, DateTime::try_from(SystemTime::now())?);
    board.send_modify(|notes| notes.push(Note { id, at, draft }));
    Ok(id)
}
