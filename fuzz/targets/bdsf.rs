//! A BDSF file that reads is written back the same, and `get` and the stream reader find what it holds.
#![no_main]

use std::io::Read;

use bdsp_formats::bdsf::{self, Dictionary, File, Layout, Reader};
use bdsp_formats::{ErrorKind, Fidelity, Node};
use bdsp_fuzz::account::Format;
use bdsp_fuzz::{Chunks, check_inspect, paths, same, show};
use bdsp_runtime::Limits;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Format::BDSF.check_reading(bytes);
    let streamed = read_stream(bytes);
    same(&read_stream(Chunks::new(bytes)), &streamed);
    let file = File::from_slice(bytes).map_err(show).ok();
    check_inspect(bytes, file.is_some(), bdsf::inspect);
    let found = bdsf::get(bytes, &"a".parse().unwrap(), Limits::DEFAULT);
    found.err().into_iter().for_each(show);

    let Some(file) = file else { return };
    assert!(bdsf::sniff(bytes));
    if let File::Single(document) = &file {
        same(&streamed, &vec![Ok(document.clone())]);
    }
    let written = file.to_vec().unwrap();
    let again = File::from_slice(&written).unwrap();
    same(&again, &file);
    assert_eq!(again.to_vec().unwrap(), written);

    match Node::try_from(file) {
        Ok(node) => check(bytes, &node),
        Err(error) => show(error),
    }
});

/// The documents, up to and with the first error.
fn read_stream(source: impl Read) -> Vec<Result<Dictionary, ErrorKind>> {
    let (mut reader, mut documents) = (Reader::new(source), Vec::new());
    while !documents.last().is_some_and(Result::is_err)
        && let Some(document) = reader.read().transpose()
    {
        documents.push(document.map_err(|error| error.kind()));
    }
    documents
}

fn check(bytes: &[u8], node: &Node) {
    for path in paths(node, 8) {
        let found = bdsf::get(bytes, &path, Limits::DEFAULT).ok();
        assert_eq!(found.as_ref(), node.find(&path).ok(), "{path}");
    }
    let layout = Layout::of(bytes).unwrap();
    let written = File::from_node(node, layout, Fidelity::Exact).and_then(|file| file.to_vec());
    assert_eq!(
        &bdsf::to_node(&written.unwrap(), Limits::DEFAULT).unwrap(),
        node
    );
}
