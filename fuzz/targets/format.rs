//! Formatting keeps every comment and the meaning, and a second run changes nothing.
#![no_main]

use bdsp_editor::format;
use bdsp_fuzz::show;
use bdsp_schema::Schema;
use bdsp_schema::tooling::{Kind, Lexer};

bdsp_fuzz::mutate_with!(mutate_schema);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let first = match format(None, bytes) {
        Ok(formatted) => formatted,
        Err(error) => return show(error),
    };
    assert_eq!(content(&first.after), content(&first.before));
    assert_eq!(meaning(&first.after), meaning(&first.before));
    let second = format(None, &first.bytes).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(second.after, first.after);
    assert_eq!(second.bytes, first.bytes);
});

/// The comments and tokens, in order, but for commas.
fn content(text: &str) -> Vec<&str> {
    let (mut lexer, mut pieces) = (Lexer::new(text, 0), Vec::new());
    loop {
        let token = lexer.next_token();
        pieces.extend(token.trivia().chain([token.text]).map(str::trim));
        if token.kind == Kind::End {
            pieces.retain(|piece| !matches!(*piece, "" | ","));
            return pieces;
        }
    }
}

/// A schema with imports has none on its own.
fn meaning(text: &str) -> Option<String> {
    Some(Schema::parse(text).ok()?.to_string())
}
