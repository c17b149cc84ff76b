//! Round trips for a target with no test harness. A failed one panics.
//!
//! On wasm a panic has no message, but the stack trace names the check.

#[path = "../runtime/sample.rs"]
mod sample;

use bdsp_portable::Report;
use bdsp_runtime::{ErrorKind, Value, encoded_len, from_slice, to_slice, to_vec};

use crate::sample::{Sample, sample};

const GOLDEN: &[u8] = include_bytes!("../golden/sample.bdsp");

fn main() {
    the_golden_file_is_read_and_written();
    sizes_of_every_width_round_trip();
    damaged_input_is_refused();
}

fn the_golden_file_is_read_and_written() {
    assert_eq!(from_slice::<Sample>(GOLDEN).unwrap(), sample());
    assert_eq!(to_vec(&sample()).unwrap(), GOLDEN);
    let value: Value = from_slice(GOLDEN).unwrap();
    assert_eq!(to_vec(&value).unwrap(), GOLDEN);
}

fn sizes_of_every_width_round_trip() {
    for report in [0, 1, 65, 6000].map(Report::sample) {
        let bytes = to_vec(&report).unwrap();
        assert_eq!(from_slice::<Report>(&bytes).unwrap(), report);

        let mut exact = vec![0; encoded_len(&report).unwrap()];
        assert_eq!(to_slice(&report, &mut exact).unwrap(), bytes.len());
        assert_eq!(exact, bytes);
        let error = to_slice(&report, &mut exact[1..]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BufferFull);
    }
}

fn damaged_input_is_refused() {
    for len in 0..GOLDEN.len() {
        assert!(from_slice::<Sample>(&GOLDEN[..len]).is_err());
    }
    // A list with a string whose size, added to any address, overflows 32 bits.
    assert!(from_slice::<Value>(&[0x54, 5, 0x0e, 0xff, 0xff, 0xff, 0xff]).is_err());
}

#[test]
fn the_checks_pass_on_this_target() {
    main();
}
