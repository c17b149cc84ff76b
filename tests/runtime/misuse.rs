//! The module `v1`, called as no generated code calls it. Any outcome will do but undefined
//! behaviour, which the checks of a debug build, or Miri, would report.

use bdsp_runtime::v1::{Index, Keys, Quick, RecordReader, RecordWriter, Size};
use bdsp_runtime::v1::{padded_variant, unit_variant};
use bdsp_runtime::{Decode, Decoder, Dict, Encode, Encoded, Encoder, Error, from_slice, to_vec};

use crate::encode_every_way;

#[test]
fn any_bytes_may_be_given_as_a_key_or_a_name() {
    struct Raw<'a>(&'a [u8]);

    impl Encode for Raw<'_> {
        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            RecordWriter::open(out, Size::ANY)?
                .field(self.0, &None::<u64>)?
                .field_with(&[], |out| unit_variant(out, self.0))?
                .field_with(&[], |out| padded_variant(out, b"\x0c\xffab"))?
                .end()
        }
    }

    for len in [0, 1, 7, 9, 2041, 2048, 2049] {
        let key = vec![0x54; len];
        let body = [&key[..], b"\xff", &key, b"\x0c\xffab"].concat();
        assert!(encode_every_way(&Raw(&key)).unwrap().ends_with(&body));
    }
}

#[test]
fn a_part_needs_a_record_without_a_bound() {
    struct Bounded;

    impl Encode for Bounded {
        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            RecordWriter::open(out, bool::SIZE)?
                .part(&Dict::new())?
                .end()
        }
    }

    assert!(
        to_vec(&vec![Bounded])
            .unwrap_err()
            .to_string()
            .contains("`SIZE`")
    );
}

#[test]
fn a_reused_index_and_odd_keys_stay_inside_the_record() {
    struct Successes(usize);

    impl<'de> Decode<'de> for Successes {
        fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
            let index = Index::new(const { &Keys::new(&["a", "b", "c"]).alias(2, u32::MAX) });
            let (mut list, mut count) = (input.list()?, 0);
            while let Some(read) = list.item_with(|input| {
                let mut record = RecordReader::open(input, &index)?;
                let keys: [&[u8]; 5] = [b"\x0c\x01a", b"\x0c", b"", b"\x0c\x01", b"\x04"];
                Ok(keys
                    .iter()
                    .filter(|key| record.field::<u64>(key).is_ok())
                    .count())
            })? {
                count += read;
            }
            Ok(Self(count))
        }
    }

    // The first record fills the index with places that lie all over the second, and before it.
    for padding in 0..24 {
        let first = Dict::from_iter([
            ("b", "".into()),
            ("a", "".into()),
            ("d", "x".repeat(padding)),
        ]);
        let second = Dict::from_iter([("a", 0x0404_0404), ("c", 0x0707)]);
        let bytes = to_vec(&[first, second, Dict::new()]).unwrap();
        assert!(from_slice::<Successes>(&bytes).unwrap().0 >= 1);
    }
}

#[test]
fn a_quick_that_reads_nothing_does_not_shift_the_items() {
    #[derive(Debug)]
    struct Hasty;

    impl<'de> Decode<'de> for Hasty {
        const QUICK: bool = true;

        fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
            input.skip().map(|()| Self)
        }

        fn quick(_: Quick<'_, 'de>) -> Option<Self> {
            Some(Self)
        }
    }

    let (Hasty, second): (_, u8) = from_slice(&to_vec(&[1, 2]).unwrap()).unwrap();
    assert_eq!(second, 2);
}
