//! The rows of `bdsf-rulings.jsonl`.

use bdsp_formats::bdsf::{self, File, Layout};
use bdsp_formats::{Fidelity, Node, json};
use bdsp_runtime::Limits;

use crate::unhex;

pub(crate) struct Row {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    layout: Layout,
    value: Node,
}

pub(crate) fn rows() -> Vec<Row> {
    let row = |line| {
        let row = json::from_str(line).unwrap();
        let field = |name: &str| row.find(&name.parse().unwrap()).cloned();
        let text = |name| field(name).unwrap().to_text().unwrap();
        let single = field("value").map(|value| (Layout::Single, value));
        let (layout, value) =
            single.unwrap_or_else(|_| (Layout::Multi, field("documents").unwrap()));
        Row {
            name: text("name"),
            bytes: unhex(&text("hex")),
            layout,
            value,
        }
    };
    include_str!("../vectors/bdsf-rulings.jsonl")
        .lines()
        .map(row)
        .collect()
}

#[test]
fn every_row_decodes_and_encodes_again() {
    let rows = rows();
    assert_eq!(rows.len(), 37);
    for Row {
        name,
        bytes,
        layout,
        value,
    } in rows
    {
        assert!(bdsf::sniff(&bytes), "{name}");
        assert_eq!(Layout::of(&bytes), Some(layout), "{name}");
        // Compared as JSON, which has one kind of float.
        let decoded = json::to_string(&bdsf::to_node(&bytes, Limits::DEFAULT).unwrap()).unwrap();
        assert_eq!(decoded, json::to_string(&value).unwrap(), "{name}");
        assert_eq!(
            File::from_slice(&bytes).unwrap().to_vec().unwrap(),
            bytes,
            "{name}"
        );
    }
}

#[test]
fn the_value_alone_gives_the_bytes_unless_they_declare_a_wider_type() {
    let differs = |row: &Row| {
        File::from_node(&row.value, row.layout, Fidelity::Exact)
            .unwrap()
            .to_vec()
            .unwrap()
            != row.bytes
    };
    let declared: Vec<_> = rows()
        .into_iter()
        .filter(differs)
        .map(|row| row.name)
        .collect();
    assert_eq!(declared, ["Float", "Dictionary[UInt16]"]);
}

#[test]
fn other_formats_are_not_taken_for_bdsf() {
    for start in [
        &b""[..],
        b"\x01\x00\x01\x00",
        &[0; 64],
        b"BDP\x14",
        b"\x44\x00",
        b"{}",
    ] {
        assert!(!bdsf::sniff(start), "{start:?}");
    }
}
