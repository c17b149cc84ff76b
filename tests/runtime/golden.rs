//! A file written by the first release. It is never written again: every later one must read it,
//! and write the same bytes.

use bdsp_runtime::{from_slice, to_vec};

use crate::sample::{Sample, sample};

const FILE: &[u8] = include_bytes!("../golden/sample.bdsp");

#[test]
fn the_first_release_is_still_read_and_written() {
    assert_eq!(from_slice::<Sample>(FILE).unwrap(), sample());
    assert_eq!(to_vec(&sample()).unwrap(), FILE);
}
