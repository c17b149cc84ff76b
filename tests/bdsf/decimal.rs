//! decimal128 to and from text.

use bdsp_formats::{Decimal, ParseDecimalError};
use proptest::prelude::*;

fn reprint(text: &str) -> Result<String, ParseDecimalError> {
    text.parse::<Decimal>().map(|decimal| decimal.to_string())
}

#[test]
fn text_keeps_its_digits_and_its_sign() {
    let largest = "9.999999999999999999999999999999999E+6144";
    for text in [
        "-0",
        "0.00",
        "100",
        "1E+2",
        "0.000001",
        "1E-7",
        "1.10E-7",
        "0E+3",
        largest,
        "-Infinity",
        "-NaN",
        "sNaN12",
    ] {
        assert_eq!(reprint(text).as_deref(), Ok(text));
    }
}

#[test]
fn other_spellings_take_the_nearest_exact_form() {
    for (text, expected) in [
        ("+.5", "0.5"),
        ("007.", "7"),
        ("12e-1", "1.2"),
        ("inf", "Infinity"),
        ("1e6112", "1.0E+6112"),
        ("100e-6178", "1E-6176"),
        ("0e99999999999999999999", "0E+6111"),
        ("-0e-99999999999999999999", "-0E-6176"),
        (
            "100000000000000000000000000000000000",
            "1.000000000000000000000000000000000E+35",
        ),
    ] {
        assert_eq!(reprint(text).as_deref(), Ok(expected));
    }
}

#[test]
fn nothing_is_rounded() {
    assert_eq!(
        reprint("1.0000000000000000000000000000000001"),
        Err(ParseDecimalError::TooPrecise)
    );
    for text in [
        "1e6145",
        "1e-6177",
        "11e-6177",
        "1e99999999999999999999",
        "0.1e-99999999999999999999",
    ] {
        assert_eq!(reprint(text), Err(ParseDecimalError::OutOfRange), "{text}");
    }
    for text in [
        "", ".", "-", "e1", "1e", "1e+", "1e1.5", "--1", "1.2.3", " 1", "1_0", "nanx", "١",
    ] {
        assert_eq!(reprint(text), Err(ParseDecimalError::Syntax), "{text}");
    }
}

#[test]
fn a_significand_past_34_digits_is_zero() {
    assert_eq!(
        Decimal::from_bits(0x3040 << 112 | 10_u128.pow(34)).to_string(),
        "0"
    );
    assert_eq!(Decimal::from_bits(0x6c10 << 112 | 1).to_string(), "0");
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn canonical_bits_come_back_from_text(sign in 0..2_u128, exponent in prop_oneof![0..12_288_u128, 6130..6180_u128], digits in 0..10_u128.pow(34), cut in 0..34_u32) {
        let decimal = Decimal::from_bits(sign << 127 | exponent << 113 | (digits / 10_u128.pow(cut)));
        prop_assert_eq!(decimal.to_string().parse(), Ok(decimal));
    }

    #[test]
    fn any_bits_print_as_text_that_parses(bits: u128) {
        let text = Decimal::from_bits(bits).to_string();
        prop_assert_eq!(reprint(&text), Ok(text));
    }
}
