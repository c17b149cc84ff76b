//! A sample fits the schema that is inferred from it.
#![no_main]

use bdsp_formats::bdsp;
use bdsp_formats::schema::{Typed, observe};
use bdsp_fuzz::show;
use bdsp_runtime::Limits;
use bdsp_schema::{Inference, Schema};

bdsp_fuzz::mutate_with!(mutate_bdsp);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(schema) = infer(bytes) else { return };
    let schema = Schema::parse(&schema.to_string()).unwrap_or_else(|error| panic!("{error}"));
    let decoded = Typed::new(&schema, "Root").and_then(|typed| typed.decode(bytes));
    if let Some(error) = decoded.map_or_else(Some, |decoded| decoded.skipped) {
        panic!("the sample does not fit its own schema: {error}\n{schema}");
    }
});

fn infer(bytes: &[u8]) -> Option<Schema> {
    let sample = bdsp::to_node(bytes, Limits::DEFAULT).ok()?;
    let mut inference = Inference::new();
    observe(&mut inference, &sample).map_err(show).ok()?;
    inference.finish("Root").map_err(show).ok()
}
