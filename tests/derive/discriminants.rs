//! A `repr` enum is written as the number that the compiler gives each variant.

use std::collections::BTreeMap;

use bdsp_runtime::Bdsp;

use crate::support::{both, cannot_write, reads, refuses};

#[derive(Bdsp, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[bdsp(repr)]
#[repr(u128)]
enum Wide {
    Largest = u64::MAX as u128,
    OverU64,
    Signed = i128::MAX as u128,
    OverI128,
    AllOnes = u128::MAX,
}

#[test]
fn a_discriminant_beyond_64_bits_is_refused() {
    both([Wide::Largest], "[18446744073709551615]");
    for (variant, number) in [
        (Wide::OverU64, 1 << 64),
        (Wide::Signed, u128::MAX >> 1),
        (Wide::OverI128, 1 << 127),
        (Wide::AllOnes, u128::MAX),
    ] {
        let message = format!("[0]: {number} does not fit the 64 bits of a BDSP integer");
        cannot_write(&[variant], &message);
    }
}

#[test]
fn a_negative_number_is_not_read_as_a_large_one() {
    refuses::<[Wide; 1]>("[-1]", "[0]: no variant has the discriminant -1", "-1");
    let key = crate::support::bytes(r#"{"-1": 0}"#);
    assert!(bdsp_runtime::from_slice::<BTreeMap<Wide, u8>>(&key).is_err());
}

#[test]
fn a_large_key_does_not_wrap() {
    assert!(bdsp_runtime::to_vec(&BTreeMap::from([(Wide::AllOnes, 0)])).is_err());
    both(
        BTreeMap::from([(Wide::OverU64, 0)]),
        r#"{"18446744073709551616": 0}"#,
    );
}

#[test]
fn an_enum_may_implement_drop() {
    #[derive(Bdsp, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[bdsp(repr)]
    enum Guard {
        First,
        Second,
        Low = -2,
        Next,
        #[bdsp(other)]
        Unknown = 9,
    }

    impl Drop for Guard {
        fn drop(&mut self) {}
    }

    use Guard::*;
    both([First, Second, Low, Next, Unknown], "[0, 1, -2, -1, 9]");
    both(BTreeMap::from([(Next, true)]), r#"{"-1": true}"#);
    reads("[70]", [Unknown]);
}

#[test]
fn any_constant_expression_is_a_discriminant() {
    const fn shifted(bits: u32) -> i8 {
        1 << bits
    }

    #[derive(Bdsp, Clone, Copy, Debug, PartialEq)]
    #[bdsp(repr)]
    #[allow(overflowing_literals)]
    #[repr(i8)]
    enum Computed {
        Lowest = -128,
        #[cfg(any())]
        Absent,
        AfterLowest,
        Called = shifted(3),
        Associated = Self::BASE + 1,
        Sibling = Self::Called as i8 * 2,
        Chosen = if cfg!(test) { 50 } else { 60 },
        Wrapped = 0xff,
        Zero,
    }

    impl Computed {
        const BASE: i8 = 100;
    }

    use Computed::*;
    #[rustfmt::skip]
    let all = [Lowest, AfterLowest, Called, Associated, Sibling, Chosen, Wrapped, Zero];
    both(all, &format!("{:?}", all.map(|variant| variant as i8)));
}
