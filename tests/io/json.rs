use std::io::ErrorKind;

use bdsp_formats::json::{Layout, Reader, Writer};
use bdsp_formats::{Fidelity, Node, bdsp, json};
use proptest::prelude::*;

use crate::flaky::{Script, Step, retry, script};
use crate::records;

fn lines(records: &[Node]) -> String {
    let line = |record| json::to_string(record).unwrap() + "\n";
    records.iter().map(line).collect()
}

fn encoded(text: &str, is_utf16: bool) -> Vec<u8> {
    if is_utf16 {
        return format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
    }
    text.into()
}

fn to_bdsp(record: &Node) -> Vec<u8> {
    bdsp::from_node(record, Fidelity::Exact).unwrap()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn what_was_reported_written_is_read(records in records(), script in script(), from_bdsp: bool, is_pretty: bool) {
        let mut sink = script.around(Vec::new());
        let mut writer = Writer::new(&mut sink, if is_pretty { Layout::Pretty } else { Layout::Compact });
        let (written, failed): (Vec<_>, Vec<_>) = records.into_iter().partition(|record| {
            if from_bdsp { writer.write_bdsp(&to_bdsp(record)) } else { writer.write(record) }.is_ok()
        });
        prop_assert!(failed.is_empty() || !script.is_harmless());

        let mut read: Vec<_> = Reader::new(&sink.inner[..]).map_while(Result::ok).collect();
        // A value may lack only its line break.
        if read.len() > written.len() {
            prop_assert!(failed.contains(&read.pop().unwrap()));
        }
        prop_assert_eq!(read, written);
    }

    #[test]
    fn a_failing_source_ends_the_values_with_its_error(records in records(), script in script(), is_utf16: bool) {
        let bytes = encoded(&lines(&records), is_utf16);
        let mut read = Vec::new();
        let outcome = Reader::new(script.around(&bytes[..])).try_for_each(|record| record.map(|record| read.push(record)));
        prop_assert!(records.starts_with(&read));
        script.assert_outcome(outcome.map(|()| read), &records);
    }

    #[test]
    fn appending_takes_up_where_the_source_failed(records in records(), script in script(), is_utf16: bool) {
        let bytes = encoded(&lines(&records), is_utf16);
        let (mut reader, mut stream) = (Reader::new(script.around(&bytes[..])), Vec::new());
        while retry(|| reader.append_bdsp(&mut stream)).unwrap() {}
        prop_assert_eq!(stream, records.iter().flat_map(to_bdsp).collect::<Vec<_>>());
    }

    #[test]
    fn a_cut_gives_the_values_before_it(records in records(), cut: prop::sample::Index) {
        let text = lines(&records);
        let cut = cut.index(text.len());
        let whole = text.as_bytes()[..=cut].iter().filter(|&&byte| byte == b'\n').count();
        let read: Vec<_> = Reader::new(&text.as_bytes()[..cut]).map_while(Result::ok).collect();
        prop_assert_eq!(&read, &records[..whole]);
    }
}

#[test]
fn a_write_that_sent_nothing_can_be_tried_again() {
    let mut sink = Script::of([Step::Fail(ErrorKind::WouldBlock)]).around(Vec::new());
    let mut writer = Writer::new(&mut sink, Layout::Compact);
    retry(|| writer.write(&Node::Null)).unwrap();
    assert_eq!(sink.inner, b"null\n");
}

#[test]
fn nothing_follows_a_long_value_that_was_refused_half_way() {
    let bad_key = Node::Dict(vec![(Node::List(Vec::new()), Node::Null)]);
    let mut writer = Writer::new(Vec::new(), Layout::Compact);
    writer.write(&bad_key).unwrap_err();
    writer.write(&Node::Null).unwrap();

    writer
        .write(&Node::List(vec!["a".repeat(2 << 20).into(), bad_key]))
        .unwrap_err();
    assert_eq!(
        writer.write(&Node::Null).unwrap_err().to_string(),
        "an earlier value was left unfinished, so no other can follow it"
    );
}
