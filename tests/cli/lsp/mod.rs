//! `bdsp lsp`, over its standard input and output.

mod client;
mod diagnostics;
mod requests;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;
use client::Client;

#[test]
fn the_life_cycle_is_the_protocols() {
    let mut client = Client::uninitialized();
    let code =
        |client: &mut Client, method| client.request(method, json!({}))["error"]["code"].clone();
    assert_eq!(code(&mut client, "textDocument/hover"), -32002);
    client.initialize(json!({}));
    assert_eq!(code(&mut client, "textDocument/rename"), -32601);
    assert_eq!(code(&mut client, "textDocument/hover"), -32602);
    assert_eq!(client.ask("hover", "never opened", 0, 0), Value::Null);
    assert_eq!(
        client.request("shutdown", Value::Null).get("result"),
        Some(&Value::Null)
    );
    assert_eq!(code(&mut client, "textDocument/hover"), -32600);
    // The input stays open: `exit` alone must end the server.
    client.notify("exit", Value::Null);
    let _input = client.server.stdin.take();
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let mut client = Client::new();
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_message_that_is_not_understood_is_logged_and_the_next_is_served() {
    let mut client = Client::new();
    client.send(b"{ not JSON");
    client.send(&[b'['; 100_000]);
    client.notify("textDocument/didOpen", json!({ "textDocument": 3 }));
    client.open("a", "type A = B;");
    assert_eq!(client.errors("a"), ["0:9-0:10 unknown type `B`"]);
    let methods: Vec<_> = client.heard.iter().map(|it| &it["method"]).collect();
    assert_eq!(methods, ["window/logMessage"; 3]);
}

#[test]
fn half_of_a_surrogate_pair_does_not_lose_the_text() {
    let mut client = Client::new();
    client.send(
        br#"{"method": "textDocument/didOpen", "params": {"textDocument":
            {"uri": "untitled:1", "text": "/*\ud83d \ud83d\ude00\\ud83d*/type A = B;"}}}"#,
    );
    assert_eq!(client.errors("untitled:1"), ["0:23-0:24 unknown type `B`"]);
}

#[test]
fn a_broken_stream_ends_the_server_with_the_cause() {
    for (input, cause) in [
        ("hello\n", "no valid Content-Length"),
        ("Content-Length: -1\r\n\r\n", "no valid Content-Length"),
        (
            "Content-Length: 18446744073709551615\r\n\r\n",
            "larger than 128 MiB",
        ),
        ("Content-Length: 9\r\n\r\n{}", "ends inside a message"),
    ] {
        let error = Sandbox::new().pipe("lsp", input).error();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn every_request_is_answered_while_a_schema_is_typed() {
    let text = "import \"b\";\n/// é\n@tag(\"t\") enum E { A { @alias(\"😀\") b: [E?; 2] = { k: [A] } }, C(u8) } /* */";
    let mut client = Client::new();
    for (offset, _) in text.char_indices() {
        let (before, after) = text.split_at(offset);
        for text in [
            format!("{before}|"),
            format!("{before}|{after}"),
            format!("|{after}"),
        ] {
            for method in [
                "hover",
                "definition",
                "completion",
                "formatting",
                "semanticTokens/full",
            ] {
                client.ask_at_cursor(method, &text);
            }
        }
    }
    assert_eq!(client.ask("hover", "a", 99, 99), Value::Null);
    assert_eq!(client.heard, [] as [Value; 0]);
}
