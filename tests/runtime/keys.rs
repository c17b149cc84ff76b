//! Finding keys of every length that are out of order, among others that are nearly the same.

use bdsp_runtime::v1::{Index, Keys, RecordReader};
use bdsp_runtime::{Decode, Decoder, Dict, Error, ErrorKind, from_slice, to_vec};

/// The fields `"z"` and the one under the key that the input gives first. That key is the last of
/// `KEYS`, since the first keys of a record are found in another way than the rest.
struct Pair<const KEYS: usize>(u8, u8);

impl<'de, const KEYS: usize> Decode<'de> for Pair<KEYS> {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let mut list = input.list()?;
        let key: String = list.item()?.unwrap();
        let wire = to_vec(&[&key])?;
        let wire = &wire[if wire[0] == 0x54 { 2 } else { 3 }..];
        let mut names: [&str; KEYS] = std::array::from_fn(|at| &*at.to_string().leak());
        (names[0], names[KEYS - 1]) = ("z", key.leak());
        let keys = Keys::new(Box::leak(Box::new(names))).alias(KEYS as u32 - 1, 1);
        let index = Index::new(&*Box::leak(Box::new(keys)));
        let pair = list.item_with(|input| {
            let mut record = RecordReader::open(input, &index)?;
            let pair = Self(record.field(b"\x0c\x01z")?, record.field(wire)?);
            record.end().map(|()| pair)
        });
        pair.map(Option::unwrap)
    }
}

#[test]
fn a_key_is_told_from_all_that_differ_in_one_byte_or_in_length() {
    tells_keys_apart::<2>();
}

#[test]
fn so_is_a_late_key_of_a_wide_record() {
    tells_keys_apart::<40>();
}

fn tells_keys_apart<const KEYS: usize>() {
    for len in 0..=300 {
        let key = "k".repeat(len);
        let changed = (0..len).map(|at| format!("{}j{}", &key[..at], &key[at + 1..]));
        let near: Vec<_> = changed
            .chain([format!("{key}k"), format!("{key}\0")])
            .collect();
        let read = |before: &[(&str, u8)], after: &[(&str, u8)]| {
            let near = near.iter().map(|key| (key.as_str(), 9));
            let entries = before
                .iter()
                .copied()
                .chain(near)
                .chain(after.iter().copied());
            from_slice::<Pair<KEYS>>(&to_vec(&(&key, Dict::from_iter(entries))).unwrap())
                .map(|Pair(first, second)| (first, second))
                .map_err(|error| error.kind())
        };
        let (z, own) = (("z", 1), (key.as_str(), 2));
        assert_eq!(read(&[own], &[z]), Ok((1, 2)), "{len}");
        assert_eq!(read(&[], &[z, own]), Ok((1, 2)), "{len}");
        assert_eq!(read(&[z], &[own]), Ok((1, 2)), "{len}");
        assert_eq!(read(&[z], &[]), Err(ErrorKind::MissingKey), "{len}");
        assert_eq!(
            read(&[own], &[z, own]),
            Err(ErrorKind::RepeatedKey),
            "{len}"
        );
    }
}

#[test]
fn a_string_of_every_length_is_copied_whole() {
    let letters: String = (b'!'..=b'~').cycle().take(300).map(char::from).collect();
    for len in 0..=letters.len() {
        let value = (&letters[..len], true);
        let bytes = crate::encode_every_way(&value).unwrap();
        assert_eq!(from_slice::<(&str, bool)>(&bytes).unwrap(), value);
    }
}
