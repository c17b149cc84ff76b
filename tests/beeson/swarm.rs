//! Swarm addresses and segment proofs.

use std::collections::BTreeMap;

use bdsp_formats::beeson::{Address, AddressHasher, SegmentProof};

use crate::support::{Row, message, unhex};

fn data(len: usize) -> Vec<u8> {
    (0..len).map(|index| (index % 251) as u8).collect()
}

#[test]
fn addresses_and_proofs_match_bmt_js() {
    let rows = Row::all(include_str!("../vectors/bmt.jsonl"));
    assert_eq!(rows.len(), 11);
    // Hashing is slow in a debug build, so the rows run side by side.
    std::thread::scope(|scope| {
        for row in &rows {
            scope.spawn(|| check(row));
        }
    });
}

fn check(row: &Row) {
    let file = data(row.text("length").parse().unwrap());
    let address = Address::of(&file);
    assert_eq!(
        address.to_string(),
        row.text("address"),
        "{} bytes",
        file.len()
    );
    for expected in row.list("proofs") {
        let index = expected.text("segment").parse().unwrap();
        let levels = expected.list("levels");
        let spans = levels
            .iter()
            .map(|level| u64::from_le_bytes(unhex(&level.text("span")).try_into().unwrap()));
        let sisters = levels.iter().flat_map(|level| level.list("sisters"));
        let sisters: Vec<u8> = sisters
            .flat_map(|sister| unhex(sister.0.as_str().unwrap()))
            .collect();

        let proof = SegmentProof::new(&file, [index]).unwrap();
        assert_eq!(
            proof.spans(index),
            spans.collect::<Vec<_>>(),
            "{index} of {} bytes",
            file.len()
        );
        assert_eq!(
            proof.sisters().as_flattened(),
            sisters,
            "{index} of {} bytes",
            file.len()
        );
        assert_eq!(proof.address(), Some(address));
    }
}

#[test]
fn an_empty_file_is_one_empty_chunk() {
    assert_eq!(
        Address::of(&[]).to_string(),
        "b34ca8c22b9e982354f9c7f50b470d66db428d880c8a904d5fe4ec9713171526"
    );
}

#[test]
fn the_size_of_the_pieces_does_not_matter() {
    let file = data(9000);
    for piece_len in [1, 31, 4095, 4096, 4097] {
        let mut hasher = AddressHasher::new();
        file.chunks(piece_len)
            .for_each(|piece| hasher.update(piece));
        assert_eq!(hasher.finish(), Address::of(&file));
    }
}

#[test]
fn neighbouring_segments_share_their_sisters() {
    let file = data(9000);
    let whole_chunk = SegmentProof::new(&file, 128..256).unwrap();
    assert_eq!(whole_chunk.sisters().len(), 7);
    assert_eq!(whole_chunk.address(), Some(Address::of(&file)));
    let scattered = SegmentProof::new(&file, [0, 1, 77, 130, 281]).unwrap();
    assert_eq!(scattered.address(), Some(Address::of(&file)));
}

#[test]
fn a_segment_outside_the_file_is_never_proven() {
    let file = data(64);
    assert_eq!(SegmentProof::new(&file, [2]), None);
    assert_eq!(SegmentProof::new(&file, [u64::MAX]), None);
    assert_eq!(SegmentProof::new(&file, []), None);

    // The tree does hold zeros past the end, and these sisters lead from them to the root.
    let longer = SegmentProof::new(&[&file[..], &[0; 32]].concat(), [2]).unwrap();
    let padding =
        SegmentProof::from_parts(64, longer.segments().clone(), longer.sisters().to_vec());
    assert_eq!(padding.address(), None);
}

#[test]
fn the_largest_length_does_not_overflow() {
    let last = u64::MAX / 32;
    let proof = |sisters| {
        SegmentProof::from_parts(
            u64::MAX,
            BTreeMap::from([(last, [1; 32])]),
            vec![[2; 32]; sisters],
        )
    };
    assert_eq!(proof(0).spans(last).len(), 9);
    assert!(proof(63).address().is_some());
    assert_eq!((proof(62).address(), proof(64).address()), (None, None));
}

#[test]
fn an_address_parses_from_hex_or_a_cid() {
    let hex = "0123456789abcdef".repeat(4);
    let spellings = [
        &hex,
        &format!("0x{}", hex.to_uppercase()),
        "bah5acgzaaerukz4jvpg66ajdivtytk6n54asgrlhrgv433ybencwpcnlzxxq",
        "bah5qcgzaaerukz4jvpg66ajdivtytk6n54asgrlhrgv433ybencwpcnlzxxq",
    ];
    for text in spellings {
        assert_eq!(text.parse::<Address>().unwrap().to_string(), hex);
    }
    assert_eq!(
        message(hex[2..].parse::<Address>()),
        "a Swarm address is 64 hex digits or a Swarm CID"
    );
}
