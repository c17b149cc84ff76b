//! A BDSF file that reads is written back the same, and `get` finds what it holds.
#![no_main]

use bdsp_formats::bdsf::{self, File, Layout};
use bdsp_formats::{Fidelity, Node};
use bdsp_fuzz::{check_inspect, paths, same, show};
use bdsp_runtime::Limits;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = File::from_slice(bytes).map_err(show).ok();
    check_inspect(bytes, file.is_some(), bdsf::inspect);
    let found = bdsf::get(bytes, &"a".parse().unwrap(), Limits::DEFAULT);
    found.err().into_iter().for_each(show);

    let Some(file) = file else { return };
    assert!(bdsf::sniff(bytes));
    let written = file.to_vec().unwrap();
    let again = File::from_slice(&written).unwrap();
    same(&again, &file);
    assert_eq!(again.to_vec().unwrap(), written);

    match Node::try_from(file) {
        Ok(node) => check(bytes, &node),
        Err(error) => show(error),
    }
});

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
