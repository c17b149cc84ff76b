//! serde_json's numbers and raw values, which reach a format as structs with private names.

use bdsp_runtime::serde::{from_slice, to_vec};
use serde::ser::{Serialize, SerializeStruct, Serializer};
use serde_json::value::RawValue;

use crate::message;

/// What a `Number` does under `arbitrary_precision`. That feature would change every other test.
struct Precise(&'static str);

impl Serialize for Precise {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        const TOKEN: &str = "$serde_json::private::Number";
        let mut number = out.serialize_struct(TOKEN, 1)?;
        number.serialize_field(TOKEN, self.0)?;
        number.end()
    }
}

#[test]
fn a_number_of_arbitrary_precision_is_written_as_a_number() {
    let texts = ["640", "-7", "0.1", "1e300", "18446744073709551615"];
    assert_eq!(
        to_vec(&texts.map(Precise)).unwrap(),
        to_vec(&(640, -7, 0.1, 1e300, u64::MAX)).unwrap()
    );
}

#[test]
fn one_that_would_lose_digits_is_refused() {
    for text in ["18446744073709551616", "0.12345678901234567890123", "1e999"] {
        assert_eq!(
            message(to_vec(&[Precise(text)])),
            format!("[0]: {text:?} does not fit a BDSP integer or a double")
        );
    }
}

#[test]
fn a_raw_value_reads_back_with_its_text() {
    for text in [r#"{"a": [1.50, null]}"#, "640", r#""é""#] {
        let bytes = to_vec(&(RawValue::from_string(text.into()).unwrap(), 7)).unwrap();
        let (raw, after): (Box<RawValue>, u8) = from_slice(&bytes).unwrap();
        assert_eq!((raw.get(), after), (text, 7));
    }
}
