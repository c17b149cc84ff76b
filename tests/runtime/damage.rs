//! Every prefix of a valid file, and every change of one byte, gives a value or an error.

use bdsp_runtime::{Error, Kind, Value, View, from_slice, to_vec};

use crate::bdsp_vectors::valid;
use crate::sample::{Sample, sample};

fn count_values(view: View<'_>) -> Result<usize, Error> {
    let inner: Result<usize, Error> = match view.kind() {
        Kind::List => view.items()?.map(|item| count_values(item?)).sum(),
        Kind::Dict => view.entries()?.map(|entry| count_values(entry?.1)).sum(),
        _ => view.decode::<Value>().map(|_| 0),
    };
    Ok(1 + inner?)
}

/// Reads `bytes` in each way, checks that the ways agree, and gives whether it is valid.
fn is_valid(bytes: &[u8]) -> bool {
    let (value, derived) = (from_slice::<Value>(bytes), from_slice::<Sample>(bytes));
    let walked = View::new(bytes).and_then(|root| Ok((count_values(root)?, root.as_bytes().len())));
    assert_eq!(
        value.is_ok(),
        walked.is_ok_and(|(_, len)| len == bytes.len()),
        "{bytes:02x?}"
    );
    for error in [value.as_ref().err(), derived.as_ref().err()]
        .into_iter()
        .flatten()
    {
        assert!(
            error.offset().is_some_and(|offset| offset <= bytes.len()),
            "{error}"
        );
    }
    if let Ok(value) = &value {
        let canonical = to_vec(value).unwrap();
        let encoded = |sample: Sample<'_>| to_vec(&sample).ok();
        assert_eq!(
            derived.ok().map(encoded),
            from_slice(&canonical).ok().map(encoded)
        );
    }
    value.is_ok()
}

#[test]
fn no_prefix_is_valid() {
    let files = valid()
        .into_iter()
        .map(|vector| vector.bytes)
        .filter(|bytes| bytes.len() < 2000);
    for bytes in files.chain([to_vec(&sample()).unwrap()]) {
        assert!(is_valid(&bytes));
        assert!(!(0..bytes.len()).any(|len| is_valid(&bytes[..len])));
    }
}

#[test]
fn any_byte_may_change_to_any_other() {
    let original = to_vec(&sample()).unwrap();
    let mut refused = 0;
    for position in 0..original.len() {
        let mut bytes = original.clone();
        for byte in 0..=u8::MAX {
            bytes[position] = byte;
            refused += usize::from(!is_valid(&bytes));
        }
    }
    assert!((1..original.len() * 255).contains(&refused));
}
