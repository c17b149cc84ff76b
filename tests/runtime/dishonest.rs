//! Hand-written impls that misstate their size, change between calls, panic, or read nothing. Each
//! gives right bytes or an error.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use bdsp_runtime::{Bdsp, Decode, DecodeKey, Decoder, Encode, Encoded, Encoder, Error, ErrorKind};
use bdsp_runtime::{append, encoded_len, from_slice, to_slice, to_vec};

#[test]
fn a_misstated_size_gives_the_right_bytes_or_an_error() {
    crate::misstated::misstate_sizes(&mut vec![0; 1 << 18]);
}

#[test]
fn a_value_that_changes_between_calls_is_measured_each_time() {
    struct Grows(Cell<usize>);

    impl Encode for Grows {
        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            vec![true; self.0.replace(self.0.get() * 100)].encode(out)
        }
    }

    let value = Grows(Cell::new(3));
    let mut exact = vec![0; encoded_len(&value).unwrap()];
    assert_eq!(
        to_slice(&value, &mut exact).unwrap_err().kind(),
        ErrorKind::BufferFull
    );
    assert_eq!(
        from_slice::<Vec<bool>>(&to_vec(&value).unwrap())
            .unwrap()
            .len(),
        30_000
    );
}

#[test]
fn an_error_or_a_panic_leaves_the_buffer_as_it_was() {
    struct Panics;

    impl Encode for Panics {
        fn encode<'e>(&self, _: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            std::panic::resume_unwind(Box::new(()))
        }
    }

    for len in [1, 100_000] {
        let (mut buffer, before) = (b"old".to_vec(), vec![0.5; len]);
        assert!(
            catch_unwind(AssertUnwindSafe(|| append(&(&before, Panics), &mut buffer))).is_err()
        );
        assert_eq!(buffer, b"old");

        let error = append(&(&before, [u128::MAX]), &mut buffer).unwrap_err();
        assert_eq!(
            (error.kind(), error.path().to_string()),
            (ErrorKind::OutOfRange, "[1][0]".into())
        );
        assert_eq!(buffer, b"old");
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Lazy;

impl Decode<'_> for Lazy {
    fn decode(_: Decoder<'_, '_>) -> Result<Self, Error> {
        Ok(Self)
    }
}

impl DecodeKey<'_> for Lazy {}

#[test]
fn an_impl_that_reads_nothing_neither_hangs_a_list_nor_shifts_its_items() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(layout = "list", decode_only)]
    struct Row(Lazy, u8);

    let bytes = to_vec(&[1, 2]).unwrap();
    assert_eq!(from_slice::<Vec<Lazy>>(&bytes).unwrap(), [Lazy, Lazy]);
    assert_eq!(from_slice::<(Lazy, u8)>(&bytes).unwrap(), (Lazy, 2));
    assert_eq!(from_slice::<Row>(&bytes).unwrap(), Row(Lazy, 2));
    assert_eq!(from_slice::<Lazy>(&bytes).unwrap(), Lazy);
}

#[test]
fn an_impl_that_reads_nothing_does_not_turn_values_into_keys() {
    let bytes = to_vec(&BTreeMap::from([("end", "b"), ("start", "d")])).unwrap();
    let map: BTreeMap<&str, Lazy> = from_slice(&bytes).unwrap();
    assert_eq!(Vec::from_iter(map.into_keys()), ["end", "start"]);
    assert!(from_slice::<BTreeMap<Lazy, &str>>(&bytes).is_err());
    assert_eq!(
        from_slice::<std::ops::Range<Lazy>>(&bytes).unwrap(),
        Lazy..Lazy
    );
}
