use std::io::Cursor;

use bdsp_formats::bdsf::{self, Archive, Dictionary, File, Layout, Reader, Value};
use bdsp_formats::{Fidelity, Node};
use bdsp_runtime::Limits;
use proptest::prelude::*;

use crate::flaky::{retry, script};
use crate::records;

fn to_document(record: &Node) -> Dictionary {
    match File::from_node(record, Layout::Single, Fidelity::Exact) {
        Ok(File::Single(document)) => document,
        other => panic!("{other:?}"),
    }
}

fn documents() -> impl Strategy<Value = Vec<Dictionary>> {
    records().prop_map(|records| records.iter().map(to_document).collect())
}

fn stream(documents: &[Dictionary]) -> Vec<u8> {
    let file = |document: &Dictionary| File::Single(document.clone()).to_vec().unwrap();
    documents.iter().flat_map(file).collect()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_reader_takes_up_where_the_source_failed(documents in documents(), script in script()) {
        let mut reader = Reader::new(script.around(Cursor::new(stream(&documents))));
        let read = std::iter::from_fn(|| retry(|| reader.read()).unwrap());
        prop_assert_eq!(read.collect::<Vec<_>>(), documents);
    }

    #[test]
    fn a_cut_gives_the_documents_before_it(documents in documents(), cut: prop::sample::Index) {
        let bytes = stream(&documents);
        let cut = &bytes[..cut.index(bytes.len())];
        let mut reader = Reader::new(cut);
        let read: Vec<_> = std::iter::from_fn(|| reader.read().ok()?).collect();
        prop_assert!(documents.starts_with(&read));
        prop_assert_eq!(reader.read().is_ok(), stream(&read) == cut);
        prop_assert!(stream(&documents[..=read.len()]).len() > cut.len());
    }

    #[test]
    fn an_archive_gives_each_document_or_blames_the_source(documents in documents(), script in script()) {
        let bytes = File::Multi((0..).map(Value::UInt8).zip(documents.clone()).collect()).to_vec().unwrap();
        let path = r#"["0"]"#.parse().unwrap();
        let found = bdsf::get_from(script.around(Cursor::new(&bytes)), &path, Limits::DEFAULT);
        script.assert_outcome(found, &bdsf::get(&bytes, &path, Limits::DEFAULT).unwrap());

        let read = Archive::new(script.around(Cursor::new(&bytes))).and_then(|mut archive| {
            (0..documents.len() as u8).map(|name| retry(|| archive.document(name))).collect()
        });
        script.assert_outcome(read, &documents);
    }
}
