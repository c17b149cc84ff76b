//! What holds for any package, and for any damage to one.

use std::io::Cursor;

use bdsp_formats::bdp::{self, PackageType, Reader};
use bdsp_formats::{ErrorKind, Fidelity};
use bdsp_runtime::Limits;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Pairs, borrowed, package, streamed};

fn pairs() -> impl Strategy<Value = Pairs> {
    vec((vec(any::<u8>(), 0..8), vec(any::<u8>(), 0..300)), 0..6)
}

/// The three readers must give the same entries, or the same error.
fn read_every_way(bytes: &[u8]) -> Result<Pairs, String> {
    let outcome = borrowed(bytes).map_err(|error| error.to_string());
    for open in [Reader::new, Reader::seekable] {
        let reader = open(Cursor::new(bytes))
            .map(|reader| reader.with_limits(Limits::DEFAULT.with_record_len(usize::MAX)));
        match reader.and_then(streamed) {
            // Where `usize` has 32 bits, a length can pass even the highest limit.
            Err(error) if error.kind() == ErrorKind::TooLong && usize::BITS < 64 => {
                assert!(outcome.is_err())
            }
            read => assert_eq!(read.map_err(|error| error.to_string()), outcome),
        }
    }
    assert_eq!(bdp::inspect(bytes, &mut drop).is_ok(), outcome.is_ok());
    outcome
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn entries_come_back_from_every_type_that_holds_them(entries in pairs()) {
        let narrowest = PackageType::narrowest(entries.iter().map(|(name, value)| (name.len() as u64, value.len() as u64)));
        for ty in PackageType::all() {
            let written = bdp::from_entries(entries.clone(), ty);
            prop_assert_eq!(written.is_ok(), ty.widened_to(narrowest) == ty);
            if let Ok(bytes) = written {
                prop_assert_eq!(&read_every_way(&bytes).unwrap(), &entries);
            }
        }
    }

    #[test]
    fn a_package_comes_back_through_a_node(entries in pairs()) {
        let bytes = bdp::from_entries(entries, PackageType::default()).unwrap();
        let node = bdp::to_node(&bytes, Limits::DEFAULT).unwrap();
        prop_assert_eq!(bdp::from_node(&node, Fidelity::Exact).unwrap(), bytes);
    }
}

#[test]
fn every_prefix_and_one_byte_change_reads_alike_or_is_refused() {
    let bytes = package(&[("title", "report"), ("", ""), ("k", "v")]);
    let sound = (0..=bytes.len()).filter(|&len| read_every_way(&bytes[..len]).is_ok());
    assert_eq!(sound.collect::<Vec<_>>(), [4, 20, 25, 32]);

    for (position, byte) in
        (0..bytes.len()).flat_map(|position| (0..=u8::MAX).map(move |byte| (position, byte)))
    {
        let mut changed = bytes.clone();
        changed[position] = byte;
        if let Ok(entries) = read_every_way(&changed) {
            let ty = bdp::Package::new(&changed).unwrap().package_type();
            assert_eq!(bdp::from_entries(entries, ty).unwrap(), changed);
        }
    }
}
