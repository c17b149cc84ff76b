//! A derived value that BDP, BDSF or BeeSon writes reads back the same.
#![no_main]

use bdsp_fuzz::account::{Account, Format};

bdsp_fuzz::mutate_with!(mutate_bdsp);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(account) = bdsp_runtime::from_slice::<Account>(bytes) {
        for format in Format::ALL {
            format.check_round_trip(&account);
        }
    }
});
