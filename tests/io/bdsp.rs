use std::io::ErrorKind;

use bdsp_formats::{Fidelity, Node, bdsp};
use bdsp_runtime::stream::{Reader, Writer};
use bdsp_runtime::{Value, from_slice};
use proptest::prelude::*;

use crate::flaky::{Script, Step, retry, script};

fn records() -> impl Strategy<Value = Vec<Value>> {
    let value = |node: &Node| from_slice(&bdsp::from_node(node, Fidelity::Exact).unwrap()).unwrap();
    crate::records().prop_map(move |nodes| nodes.iter().map(value).collect())
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn what_was_reported_written_is_read(records in records(), script in script()) {
        let mut writer = Writer::new(script.around(Vec::new()));
        let (written, failed): (Vec<_>, Vec<_>) = records.into_iter().partition(|record| writer.write(record).is_ok());
        prop_assert!(failed.is_empty() || !script.is_harmless());

        let stream = writer.into_inner().inner;
        let read: Vec<Value> = Reader::new(&stream[..]).records().map_while(Result::ok).collect();
        prop_assert_eq!(read, written);
    }

    #[test]
    fn reading_takes_up_where_the_source_failed(records in records(), script in script()) {
        let stream: Vec<_> = records.iter().flat_map(|record| bdsp_runtime::to_vec(record).unwrap()).collect();
        let (mut reader, mut place) = (Reader::new(script.around(&stream[..])), Value::Undefined);
        let mut read = Vec::new();
        while retry(|| Ok(reader.read_into(&mut place)?)).unwrap() {
            read.push(place.clone());
        }
        prop_assert_eq!(read, records);
    }
}

#[test]
fn nothing_follows_a_record_that_was_cut_short() {
    let script = Script::of([Step::Pass(4), Step::Fail(ErrorKind::WouldBlock)]);
    let mut writer = Writer::new(script.around(Vec::new()));
    writer.write(&["abcdefgh"]).unwrap_err();
    let error = writer.write(&["abcdefgh"]).unwrap_err().to_string();
    assert!(
        error.contains("failed after 4 of a record's 12 bytes"),
        "{error}"
    );
    assert_eq!(writer.into_inner().inner.len(), 4);
}
