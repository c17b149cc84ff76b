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
    if let Err(error) = Builder::new().generate_from(&schema) {
        panic!("{error}");
    }
    Corpus::Keep
});
