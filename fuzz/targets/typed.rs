//! Reading under a schema: one with every construct, and the one inferred from the input itself.
#![no_main]

use std::sync::LazyLock;

use bdsp_formats::schema::{Typed, observe};
use bdsp_formats::{Node, bdsp};
use bdsp_fuzz::{show, vectors::tests_folder};
use bdsp_runtime::Limits;
use bdsp_schema::{Inference, Schema};

static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    Schema::load(tests_folder().join("generated/schema/everything.bdspschema")).unwrap()
});

bdsp_fuzz::mutate_as_bdsp!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let definitions = SCHEMA.definitions().iter();
    for typed in definitions.flat_map(|definition| Typed::new(&SCHEMA, &definition.name)) {
        let outcome = typed.decode(bytes).and_then(|decoded| {
            let mut written = Vec::new();
            typed.encode(&decoded.node, &mut written).map(|()| written)
        });
        match outcome {
            Ok(written) => assert!(typed.decode(&written).unwrap().skipped.is_none()),
            Err(error) => show(error),
        }
    }
    if let Ok(node) = bdsp::to_node(bytes, Limits::DEFAULT) {
        infer(bytes, &node);
    }
});

fn infer(bytes: &[u8], node: &Node) {
    let mut inference = Inference::new();
    if let Err(error) = observe(&mut inference, node) {
        return show(error);
    }
    let schema = match inference.finish("Root") {
        Ok(schema) => schema,
        Err(error) => return show(error),
    };
    let schema = Schema::parse(&schema.to_string()).unwrap_or_else(|error| panic!("{error}"));
    let decoded = Typed::new(&schema, "Root").and_then(|typed| typed.decode(bytes));
    if let Some(error) = decoded.map_or_else(Some, |decoded| decoded.skipped) {
        panic!("the sample does not fit its own schema: {error}\n{schema}");
    }
}
