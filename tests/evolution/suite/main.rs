//! Schemas at work without generated code, each checked against code that was generated.

mod changes;
mod compat;
mod describe;
mod hygiene;
mod infer;
#[path = "../model.rs"]
mod model;
mod samples;
mod typed;
mod versions;

use bdsp_formats::Node;
use bdsp_schema::Schema;

fn parse(source: &str) -> Schema {
    Schema::parse(source).unwrap_or_else(|error| panic!("{error}"))
}

fn json(text: &str) -> Node {
    bdsp_formats::json::from_str(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The BDSP of `node`, with no schema.
fn plain_bytes(node: &Node) -> Vec<u8> {
    bdsp_formats::bdsp::from_node(node, bdsp_formats::Fidelity::Exact).unwrap()
}

/// Runs `work` on the stack that the limits are promised for.
fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(work);
    thread.unwrap().join().unwrap();
}
