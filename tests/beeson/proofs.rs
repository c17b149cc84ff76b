//! Field proofs, whole and altered.

use bdsp_formats::beeson::{
    Address, Document, Layout, MemoryStore, Options, Proof, SegmentProof, Value,
};
use bdsp_formats::{Error, ErrorKind, Node, json};
use data_encoding::HEXLOWER;

use crate::stored::stored_types;
use crate::support::{ADA, assemble, fields, file, message, node, number, options, path};

/// [`ADA`] in each way of writing it, with the tables that it needs.
fn files() -> Vec<(Vec<u8>, MemoryStore)> {
    let types = stored_types();
    let ways = [
        options(Layout::V0_1),
        options(Layout::V0_1).with_types(&types),
        options(Layout::Draft),
        options(Layout::Draft).with_key([0x5a; 32]),
    ];
    let write = |way: Options| {
        let store = MemoryStore::new();
        (file(ADA, &way.with_store(&store)), store)
    };
    ways.map(write).into()
}

fn prove(bytes: &[u8], store: &MemoryStore, field: &str) -> String {
    let document = Document::open(bytes, &Options::new().with_store(store)).unwrap();
    document.prove(&path(field)).unwrap().to_json().unwrap()
}

fn verify(proof: &str, address: &Address) -> Result<Value, Error> {
    Proof::from_json(proof)?.verify(address)
}

/// `proof` with one member set to this JSON.
fn with_member(proof: &str, name: &str, replacement: &str) -> String {
    let Node::Dict(mut members) = node(proof) else {
        panic!("a proof is an object")
    };
    members
        .iter_mut()
        .find(|(key, _)| key.as_str() == Some(name))
        .unwrap()
        .1 = node(replacement);
    json::to_string(&Node::Dict(members)).unwrap()
}

/// `proof` with a true proof of other segments in place of its own.
fn with_segments(proof: &str, bytes: &[u8], indices: impl IntoIterator<Item = u64>) -> String {
    let other = SegmentProof::new(bytes, indices).unwrap();
    let segments = other
        .segments()
        .iter()
        .map(|(index, bytes)| format!(r#""{index}":"{}""#, HEXLOWER.encode(bytes)));
    let sisters: Vec<String> = other
        .sisters()
        .iter()
        .map(|hash| HEXLOWER.encode(hash))
        .collect();
    let proof = with_member(
        proof,
        "segments",
        &format!("{{{}}}", Vec::from_iter(segments).join(",")),
    );
    with_member(&proof, "sisters", &format!("{sisters:?}"))
}

fn indices(proof: &str) -> Vec<u64> {
    Proof::from_json(proof)
        .unwrap()
        .segments()
        .segments()
        .keys()
        .copied()
        .collect()
}

#[test]
fn every_field_is_proven_against_the_address_alone() {
    for (bytes, store) in files() {
        for (field, expected) in fields(&node(ADA)) {
            let proof = prove(&bytes, &store, &field.to_string());
            assert_eq!(
                &Node::from(verify(&proof, &Address::of(&bytes)).unwrap()),
                expected,
                "{field}"
            );
        }
    }
}

#[test]
fn a_proof_holds_the_tables_on_the_way_and_no_other_value() {
    let bytes = file(ADA, &Options::new());
    // The header, the root's table and is-null bits, the table of the friends, that of the second, and her name.
    assert_eq!(
        indices(&prove(&bytes, &MemoryStore::new(), "friends[1].name")),
        [0, 1, 2, 3, 5, 9, 11]
    );
}

#[test]
fn an_altered_value_path_length_or_address_fails() {
    for (bytes, store) in files() {
        let address = Address::of(&bytes);
        let proof = prove(&bytes, &store, "friends[1].age");
        for claim in ["49", "48.0", "\"48\"", "null", "[48]"] {
            let outcome = verify(&with_member(&proof, "value", claim), &address);
            assert_eq!(
                message(outcome),
                "friends[1].age: the proof states a value that the file does not hold"
            );
        }
        // The root's `age` is 48 too, in the very same bytes.
        for (other, _) in fields(&node(ADA))
            .into_iter()
            .filter(|(other, _)| *other != path("friends[1].age"))
        {
            let outcome = verify(
                &with_member(&proof, "path", &format!("{:?}", other.to_string())),
                &address,
            );
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Mismatch, "{other}");
        }
        for len in [0, bytes.len() - 32, bytes.len() + 1, bytes.len() + 4096] {
            assert!(verify(&with_member(&proof, "length", &len.to_string()), &address).is_err());
        }
        let mut other = <[u8; 32]>::from(address);
        other[31] ^= 1;
        let other = Address::from(other);
        assert_eq!(
            message(verify(&proof, &other)),
            format!("the proof leads to the address {address}, not {other}")
        );
    }
}

#[test]
fn an_altered_segment_sister_or_table_fails() {
    for (bytes, store) in files() {
        let address = Address::of(&bytes);
        let proof = prove(&bytes, &store, "friends[0].name");
        let hex_strings: Vec<&str> = proof.split('"').filter(|text| text.len() >= 64).collect();
        assert!(hex_strings.len() > 10);
        for hex in hex_strings {
            let start = hex.as_ptr().addr() - proof.as_ptr().addr();
            for digit in [start, start + hex.len() - 1] {
                let mut altered = proof.clone();
                altered.replace_range(
                    digit..=digit,
                    if &proof[digit..=digit] == "0" {
                        "1"
                    } else {
                        "0"
                    },
                );
                assert!(verify(&altered, &address).is_err(), "{altered}");
            }
        }
    }
}

#[test]
fn true_segments_that_are_too_few_or_too_many_fail() {
    for (bytes, store) in files() {
        let address = Address::of(&bytes);
        let proof = prove(&bytes, &store, "friends[0].name");
        let needed = indices(&proof);
        verify(&with_segments(&proof, &bytes, needed.clone()), &address).unwrap();
        for index in 0..bytes.len() as u64 / 32 {
            let toggled = (0..bytes.len() as u64 / 32)
                .filter(|other| needed.contains(other) != (*other == index));
            let outcome = verify(&with_segments(&proof, &bytes, toggled), &address);
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Mismatch);
        }
    }
}

#[test]
fn leaving_segments_out_cannot_force_the_reading_with_npms_surplus() {
    // This is [[true, 2, 3]] with a spare segment, or with a surplus [[null, 2, 3]].
    let table = "0003 0000 0002 00000001 0071 00000001 0071 00000001 07";
    let bytes = assemble(
        8192,
        &[
            "0001 0000 2100 00000006",
            table,
            "00",
            "01",
            &number(2),
            &number(3),
            "00",
        ],
    );
    let proof = prove(&bytes, &MemoryStore::new(), "[0][0]");
    assert_eq!(verify(&proof, &Address::of(&bytes)).unwrap(), true.into());
    let forged = with_member(&proof, "value", "null");
    for subset in 0..32 {
        let shown = (0..3).chain((3..8).filter(|index| subset >> (index - 3) & 1 == 1));
        assert!(verify(&with_segments(&forged, &bytes, shown), &Address::of(&bytes)).is_err());
    }
}

#[test]
fn a_field_in_another_chunk_is_proven() {
    let text = format!(
        r#"{{"a": {:?}, "z": {:?}}}"#,
        "a".repeat(9000),
        "z".repeat(40)
    );
    let bytes = file(&text, &Options::new());
    let proof = prove(&bytes, &MemoryStore::new(), "z");
    assert_eq!(indices(&proof), [0, 1, 284, 285]);
    assert_eq!(
        verify(&proof, &Address::of(&bytes)).unwrap(),
        "z".repeat(40).into()
    );
}
