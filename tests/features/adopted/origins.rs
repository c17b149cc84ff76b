//! Serde's attributes describe only the impls that serde derives. Any other is followed as it is.

use std::fmt;

use bdsp_runtime::{Bdsp, Decode};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::json;
use serde_with::SerializeDisplay;

use crate::oracle::{read, writes_alike, written};

/// Only a compiled decoder of a few numbers is quick.
fn is_compiled<T: for<'de> Decode<'de>>() -> bool {
    T::QUICK
}

#[test]
fn a_derive_is_found_wherever_it_stands() {
    #[derive(Deserialize)]
    #[doc = "Braces { in; strings }"] // and } in comments
    /// are not code.
    #[derive(Bdsp)]
    #[bdsp(serde)]
    struct Before(u8, u8);

    #[derive(Bdsp)]
    #[bdsp(serde)]
    #[cfg_attr(all(), derive(serde::Deserialize))]
    struct After(u8, u8);

    adopt! { struct InMacro(u8, u8); }

    assert!(is_compiled::<Before>() && is_compiled::<After>() && is_compiled::<InMacro>());
    let (Before(a, b), After(c, d)) = read(json!([[1, 2], [3, 4]])).unwrap();
    assert_eq!([a, b, c, d], [1, 2, 3, 4]);
}

#[test]
fn one_side_alone() {
    #[derive(Debug, Serialize, Bdsp)]
    #[bdsp(serde)]
    struct Sent<'a> {
        numbers: &'a [u32],
        #[serde(skip)]
        _file: Option<&'a std::fs::File>,
    }

    #[derive(Deserialize)]
    struct OnlyRead(u8);

    #[derive(Deserialize, Bdsp)]
    #[bdsp(serde)]
    struct Received {
        value: OnlyRead,
    }

    writes_alike(&Sent {
        numbers: &[1],
        _file: None,
    });
    assert_eq!(read::<Received>(json!({"value": 1})).unwrap().value.0, 1);
}

#[test]
fn a_check_by_hand_is_kept() {
    #[derive(Debug, Serialize, Bdsp)]
    #[bdsp(serde)]
    struct Even(u8);

    impl<'de> Deserialize<'de> for Even {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            let number = u8::deserialize(input)?;
            (number % 2 == 0)
                .then_some(Self(number))
                .ok_or_else(|| de::Error::custom("odd"))
        }
    }

    assert_eq!(written(read::<Even>(json!(2)).unwrap()), json!(2));
    assert_eq!(
        read::<Even>(json!(3)).unwrap_err().to_string(),
        "[0]: odd at byte 2"
    );
}

#[test]
fn another_derive_is_followed() {
    #[derive(SerializeDisplay, Bdsp)]
    #[bdsp(serde)]
    enum Level {
        Low,
    }

    impl fmt::Display for Level {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("quiet")
        }
    }

    assert_eq!(written(Level::Low), json!("quiet"));
}

#[test]
fn an_impl_out_of_sight_is_followed() {
    macro_rules! as_zero {
        ($name:ident) => {
            impl Serialize for $name {
                fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                    out.serialize_u8(0)
                }
            }

            impl<'de> Deserialize<'de> for $name {
                fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                    u8::deserialize(input).map(|x| Self { x })
                }
            }
        };
    }

    #[derive(Debug, PartialEq, Bdsp)]
    #[bdsp(serde)]
    struct Hidden {
        x: u8,
    }
    as_zero!(Hidden);

    #[derive(Debug, PartialEq, Bdsp)]
    #[bdsp(serde)]
    struct Alone {
        x: u8,
    }

    assert_eq!(
        written((Hidden { x: 1 }, Alone { x: 1 })),
        json!([0, {"x": 1}])
    );
    assert_eq!(read::<Vec<Hidden>>(json!([2])).unwrap(), [Hidden { x: 2 }]);
    assert!(!is_compiled::<Hidden>() && is_compiled::<Alone>());
}
