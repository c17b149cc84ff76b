//! A schema that passes the checks generates Rust.
//!
//! Generating takes far longer than parsing and checking, so it has a target of its own.
#![no_main]

use bdsp_codegen::Builder;
use bdsp_schema::Schema;
use libfuzzer_sys::Corpus;

bdsp_fuzz::mutate_with!(mutate_schema);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Ok(schema) = Schema::parse(&String::from_utf8_lossy(bytes)) else {
        return Corpus::Reject;
    };
    // The options take as long again, so only some inputs get them.
    let builder = match bytes.len() % 4 {
        0 => Builder::new().borrowed().bdsp_schema(),
        _ => Builder::new(),
    };
    if let Err(error) = builder.generate_from(&schema) {
        panic!("{error}");
    }
    Corpus::Keep
});
