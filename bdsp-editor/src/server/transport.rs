//! Messages from the editor, with limits that `lsp_server::Message::read` does not set.

use std::io::{self, BufRead, Read};

use lsp_server::Message;

/// Room for the largest schema, however its JSON is escaped.
const LARGEST_MESSAGE: u64 = 128 << 20;
const LARGEST_HEADER: u64 = 4 << 10;

/// A message, or why a body that was read to its end is none. The stream goes on after either.
pub(super) type Incoming = serde_json::Result<Message>;

/// The next message, or `None` at the end of the input.
pub(super) fn read(input: &mut dyn BufRead) -> io::Result<Option<Incoming>> {
    if input.fill_buf()?.is_empty() {
        return Ok(None);
    }
    let len = content_length(input)?;
    let mut body = Vec::new();
    if (input.take(len).read_to_end(&mut body)? as u64) < len {
        return Err(invalid("the input ends inside a message"));
    }
    // To lose a change over one bad character would leave the server with stale text.
    let mut body = String::from_utf8_lossy(&body).into_owned();
    replace_lone_surrogates(&mut body);
    Ok(Some(serde_json::from_str(&body)))
}

fn content_length(input: &mut dyn BufRead) -> io::Result<u64> {
    let mut len = None;
    for line in input.take(LARGEST_HEADER).split(b'\n') {
        let line = line?;
        match String::from_utf8_lossy(&line).split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                len = value.trim().parse().ok();
            }
            Some(_) => {}
            None => break,
        }
    }
    match len {
        Some(len @ ..=LARGEST_MESSAGE) => Ok(len),
        Some(_) => Err(invalid(&format!(
            "a message is larger than {} MiB",
            LARGEST_MESSAGE >> 20
        ))),
        None => Err(invalid("a message has no valid Content-Length header")),
    }
}

/// An editor written in JavaScript can hold half of a surrogate pair, and sends it as an escape.
fn replace_lone_surrogates(json: &mut String) {
    const ESCAPE_LEN: usize = r"\u0000".len();
    let unit = |json: &str, at: usize| {
        let digits = json.get(at..at + ESCAPE_LEN)?.strip_prefix(r"\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let mut next = 0;
    while let Some(at) = json
        .get(next..)
        .and_then(|rest| Some(next + rest.find('\\')?))
    {
        next = match (unit(json, at), unit(json, at + ESCAPE_LEN)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => at + 2 * ESCAPE_LEN,
            (Some(0xd800..0xe000), _) => {
                json.replace_range(at..at + ESCAPE_LEN, r"\ufffd");
                at + ESCAPE_LEN
            }
            _ => at + r"\\".len(),
        };
    }
}

fn invalid(message: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}
