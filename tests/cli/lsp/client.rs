//! As much of an editor as the tests need.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

pub(super) struct Client {
    pub(super) sandbox: Sandbox,
    pub(super) server: Child,
    output: BufReader<ChildStdout>,
    /// By URI.
    diagnostics: HashMap<String, Vec<Value>>,
    /// Whatever else the server has sent unasked.
    pub(super) heard: Vec<Value>,
}

impl Client {
    pub(super) fn uninitialized() -> Self {
        let sandbox = Sandbox::new();
        let mut server = sandbox.command("lsp --stdio").spawn().unwrap();
        Self {
            output: BufReader::new(server.stdout.take().unwrap()),
            sandbox,
            server,
            diagnostics: HashMap::new(),
            heard: Vec::new(),
        }
    }

    pub(super) fn new() -> Self {
        let mut client = Self::uninitialized();
        client.initialize(json!({}));
        client
    }

    /// Gives the server's capabilities.
    pub(super) fn initialize(&mut self, capabilities: Value) -> Value {
        let response = self.request("initialize", json!({ "capabilities": capabilities }));
        self.notify("initialized", json!({}));
        response["result"]["capabilities"].clone()
    }

    pub(super) fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            return name.to_owned();
        }
        let folder = self.sandbox.path("").canonicalize().unwrap();
        let name = name.replace(' ', "%20").replace('é', "%C3%A9");
        format!("file://{}/{name}", folder.display())
    }

    pub(super) fn send(&mut self, body: &[u8]) {
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n", body.len()).unwrap();
        input.write_all(body).unwrap();
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        self.send(message.to_string().as_bytes());
    }

    /// Gives the whole response.
    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        let message = json!({ "jsonrpc": "2.0", "id": "a", "method": method, "params": params });
        self.send(message.to_string().as_bytes());
        loop {
            let message = self.receive();
            if message["id"] == "a" {
                return message;
            } else if message["method"] == "textDocument/publishDiagnostics" {
                let Value::Array(list) = &message["params"]["diagnostics"] else {
                    panic!("{message}");
                };
                let uri = message["params"]["uri"].as_str().unwrap();
                self.diagnostics.insert(uri.to_owned(), list.clone());
            } else {
                self.heard.push(message);
            }
        }
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        for _ in 0..2 {
            self.output.read_line(&mut header).unwrap();
        }
        let len = header
            .strip_prefix("Content-Length: ")
            .expect("the server is alive");
        let mut body = vec![0; len.trim().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    pub(super) fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "bdspschema", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub(super) fn change(&mut self, name: &str, change: Value) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    pub(super) fn close(&mut self, name: &str) {
        self.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": self.uri(name) } }),
        );
    }

    /// The result of `textDocument/METHOD`.
    pub(super) fn ask(&mut self, method: &str, name: &str, line: usize, character: usize) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": { "line": line, "character": character },
        });
        let response = self.request(&format!("textDocument/{method}"), params);
        response.get("result").expect("a result").clone()
    }

    /// Opens `text` as the file `a`, and asks at the place that `|` marks.
    pub(super) fn ask_at_cursor(&mut self, method: &str, text: &str) -> Value {
        let (before, after) = text.split_once('|').unwrap();
        self.open("a", &format!("{before}{after}"));
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        self.ask(method, "a", before.matches('\n').count(), column)
    }

    /// What a file shows once the server has caught up: each place, and the first line of its message.
    pub(super) fn errors(&mut self, name: &str) -> Vec<String> {
        self.request("$/catchUp", Value::Null);
        let shown = self.diagnostics[&self.uri(name)].iter().map(|diagnostic| {
            let message = diagnostic["message"]
                .as_str()
                .unwrap()
                .lines()
                .next()
                .unwrap();
            format!("{} {message}", span(&diagnostic["range"]))
        });
        shown.collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // This closes the server's input, which must be enough to end it.
        let _ = self.server.wait();
    }
}

/// A range as `line:column-line:column`.
pub(super) fn span(range: &Value) -> String {
    let [start, end] =
        ["start", "end"].map(|end| format!("{}:{}", range[end]["line"], range[end]["character"]));
    format!("{start}-{end}")
}
