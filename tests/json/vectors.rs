//! Every BDSP vector, through the JSON form.

use bdsp_formats::{Fidelity, bdsp, json};
use bdsp_runtime::Limits;

use crate::bdsp_vectors::{invalid, valid};
use crate::{decode, encode};

#[test]
fn valid_vectors_hold_in_both_directions() {
    for vector in valid() {
        let name = &vector.name;
        let node = json::from_str(&vector.json).unwrap();
        assert_eq!(decode(&vector.bytes).unwrap(), vector.json, "{name}");
        assert_eq!(
            json::to_string(&bdsp::to_node(&vector.bytes, Limits::DEFAULT).unwrap()).unwrap(),
            vector.json,
            "{name}"
        );
        if let Some(canonical) = vector.canonical {
            assert_eq!(encode(&vector.json).unwrap(), canonical, "{name}");
            assert_eq!(
                bdsp::from_node(&node, Fidelity::Exact).unwrap(),
                canonical,
                "{name}"
            );
        }
    }
}

#[test]
fn the_spans_of_a_valid_vector_cover_it_exactly() {
    for vector in valid() {
        let mut end = 0;
        bdsp::inspect(&vector.bytes, &mut |span| {
            assert_eq!(
                span.range.start,
                std::mem::replace(&mut end, span.range.end)
            )
        })
        .unwrap();
        assert_eq!(end, vector.bytes.len(), "{}", vector.name);
    }
}

#[test]
fn invalid_vectors_are_refused_with_an_offset() {
    for (name, bytes) in invalid() {
        let errors = [
            decode(&bytes).err(),
            bdsp::to_node(&bytes, Limits::DEFAULT).err(),
            bdsp::inspect(&bytes, &mut |_| {}).err(),
        ];
        for error in errors {
            assert!(
                error
                    .expect(&name)
                    .offset()
                    .is_some_and(|offset| offset <= bytes.len()),
                "{name}"
            );
        }
    }
}
