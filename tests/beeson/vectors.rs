//! Files that the JavaScript library wrote.

use bdsp_formats::beeson::{self, Address, Document, Layout, MemoryStore, TypeSpec};
use bdsp_formats::{Fidelity, Node, json};

use crate::support::{Row, fields, options, unhex};

#[test]
fn the_draft_rows_hold() {
    let rows = Row::all(include_str!("../vectors/beeson-draft.jsonl"));
    assert_eq!(rows.len(), 40);
    rows.iter().for_each(|row| check(row, Layout::Draft));
}

#[test]
fn the_0_1_rows_hold() {
    let rows = Row::all(include_str!("../vectors/beeson-0.1.jsonl"));
    assert_eq!(rows.len(), 42);
    rows.iter().for_each(|row| check(row, Layout::V0_1));
}

fn check(row: &Row, layout: Layout) {
    let name = row.text("name");
    let bytes = unhex(&row.text("hex"));
    let value = row.get("value").unwrap();
    let key = row
        .get("key")
        .map(|_| unhex(&row.text("key")).try_into().unwrap());
    let tables: Vec<(Address, Vec<u8>)> = match row.get("store") {
        Some(Node::Dict(entries)) => entries
            .iter()
            .map(|(address, hex)| {
                (
                    address.as_str().unwrap().parse().unwrap(),
                    unhex(hex.as_str().unwrap()),
                )
            })
            .collect(),
        _ => Vec::new(),
    };

    let store: MemoryStore = tables.iter().map(|(_, table)| table.clone()).collect();
    let document = Document::open(&bytes, &options(layout).with_store(&store)).unwrap();
    assert_eq!((document.layout(), document.key()), (layout, key), "{name}");
    let decoded = Node::from(document.value().unwrap());
    assert_eq!(spell(&decoded), spell(&sorted(value)), "{name}");
    for (path, field) in fields(&decoded).into_iter().take(20) {
        assert_eq!(
            &Node::from(document.get(&path).unwrap()),
            field,
            "{name}: {path}"
        );
    }

    if row.get("inferred") == Some(&Node::Bool(true)) {
        assert_eq!(
            beeson::from_node(value, Fidelity::Exact, &options(layout)).unwrap(),
            bytes,
            "{name}"
        );
        let inferred = TypeSpec::infer(&document.value().unwrap()).unwrap();
        let types_json = inferred.to_json(layout).unwrap();
        assert!(
            row.get("types")
                .is_none_or(|types| spell(types) == types_json),
            "{name}"
        );
    } else {
        assert_eq!(
            row.get("types").is_none(),
            name.contains("read only"),
            "{name}"
        );
    }

    let Some(types_json) = row.get("types").map(spell) else {
        return;
    };
    let types = TypeSpec::from_json(&types_json, layout).unwrap();
    assert_eq!(types.to_json(layout).unwrap(), types_json, "{name}");
    // A file says nothing of the items of a container that is null.
    if !name.contains("container absent") {
        assert_eq!(document.type_spec().unwrap(), types, "{name}");
    }
    let store = MemoryStore::new();
    let declared = options(layout).with_types(&types).with_store(&store);
    let declared = key.map_or(declared, |key| declared.with_key(key));
    assert_eq!(
        beeson::from_node(value, Fidelity::Exact, &declared).unwrap(),
        bytes,
        "{name}"
    );
    assert_eq!(Vec::from_iter(store.into_tables()), tables, "{name}");
}

fn spell(node: &Node) -> String {
    json::to_string(node).unwrap()
}

fn sorted(node: &Node) -> Node {
    match node {
        Node::List(items) => Node::List(items.iter().map(sorted).collect()),
        Node::Dict(entries) => {
            let mut entries: Vec<_> = entries
                .iter()
                .map(|(key, value)| (key.clone(), sorted(value)))
                .collect();
            entries.sort_by_key(|(key, _)| key.to_text());
            Node::Dict(entries)
        }
        scalar => scalar.clone(),
    }
}
