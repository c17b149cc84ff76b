//! What is written under a schema with every construct reads under it.
//!
//! An input is `{"Name": value}`, so that it is read as one type and not as each in turn.
#![no_main]

use std::sync::LazyLock;

use bdsp_formats::schema::Typed;
use bdsp_fuzz::{show, vectors};
use bdsp_schema::Schema;

static SCHEMA: LazyLock<Schema> = LazyLock::new(vectors::everything_in_one_enum);
static ROOT: LazyLock<Typed> = LazyLock::new(|| Typed::new(&SCHEMA, "Root").unwrap());

bdsp_fuzz::mutate_with!(mutate_bdsp);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut written = Vec::new();
    let outcome = ROOT
        .decode(bytes)
        .and_then(|decoded| ROOT.encode(&decoded.node, &mut written));
    match outcome {
        Ok(()) => assert!(ROOT.decode(&written).unwrap().skipped.is_none()),
        Err(error) => show(error),
    }
});
