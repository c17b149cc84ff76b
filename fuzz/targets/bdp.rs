//! The readers of BDP agree, and a package is written back byte for byte.
#![no_main]

use std::io::{BufReader, Cursor, Read};

use bdsp_formats::bdp::{self, Package, Reader};
use bdsp_formats::{Error, Fidelity};
use bdsp_fuzz::account::Format;
use bdsp_fuzz::{Chunks, check_inspect, paths, show};
use bdsp_runtime::Limits;

type Entries = Vec<(Vec<u8>, Vec<u8>)>;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Format::BDP.check_reading(bytes);
    let package = Package::new(bytes).map_err(show).ok();
    check_inspect(bytes, package.is_some(), bdp::inspect);
    let entries: Option<Entries> = package.as_ref().map(|package| {
        let entries = package.entries();
        entries
            .map(|(name, value)| (name.into(), value.into()))
            .collect()
    });
    let streamed = Reader::new(BufReader::new(Chunks::new(bytes))).and_then(read_all);
    assert_eq!(streamed.map_err(show).ok(), entries);
    let sought = Reader::seekable(Cursor::new(bytes)).and_then(read_all);
    assert_eq!(sought.map_err(show).ok(), entries);
    let found = bdp::get(bytes, &"title".parse().unwrap(), Limits::DEFAULT);
    found.err().into_iter().for_each(show);

    let Some(package) = package else { return };
    assert!(bdp::sniff(bytes));
    let written = bdp::from_entries(package.entries(), package.package_type());
    assert_eq!(written.unwrap(), bytes);

    let node = bdp::to_node(bytes, Limits::DEFAULT).unwrap();
    let written = bdp::from_node(&node, Fidelity::Exact).unwrap();
    assert_eq!(bdp::to_node(&written, Limits::DEFAULT).unwrap(), node);
    for path in paths(&node, 3) {
        let found = bdp::get(bytes, &path, Limits::DEFAULT).unwrap();
        assert_eq!(&found, node.find(&path).unwrap(), "{path}");
    }
});

fn read_all(mut reader: Reader<impl Read>) -> Result<Entries, Error> {
    let mut entries = Vec::new();
    while let Some(entry) = reader.next_entry()? {
        entries.push((entry.name().into(), entry.into_vec()?));
    }
    Ok(entries)
}
