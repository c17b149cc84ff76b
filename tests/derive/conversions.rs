//! Values that are written through other code: `with`, `try_from` and `into`.

use std::net::Ipv4Addr;

use bdsp_runtime::{Bdsp, ErrorKind};

use crate::support::{ROOT, both, cannot_write, hex, reads, refuses};

#[test]
fn with_applies_to_every_kind_of_field() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Named {
        #[bdsp(with = "hex")]
        a: u32,
        #[bdsp(with = "hex", default = 1, alias = "old")]
        b: u32,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    struct Newtype(#[bdsp(with = "hex")] u32);

    #[derive(Bdsp, Debug, PartialEq)]
    struct Tuple(u8, #[bdsp(with = "hex")] u32);

    #[derive(Bdsp, Debug, PartialEq)]
    enum Variants {
        Newtype(#[bdsp(with = "hex")] u32),
        Tuple(#[bdsp(with = "hex")] u32, u8),
        Named {
            #[bdsp(with = "hex")]
            a: u32,
        },
    }

    both(Named { a: 255, b: 16 }, r#"{"a":"ff","b":"10"}"#);
    reads(r#"{"a":"ff"}"#, Named { a: 255, b: 1 });
    reads(r#"{"old":"a","a":"ff"}"#, Named { a: 255, b: 10 });
    refuses::<Named>("{}", r#"the key "a" is missing"#, ROOT);
    refuses::<Named>(
        r#"{"a":"zz"}"#,
        "a: invalid digit found in string",
        r#""zz""#,
    );
    both((Newtype(10), Tuple(1, 11)), r#"["a",[1,"b"]]"#);
    both(
        [
            Variants::Newtype(10),
            Variants::Tuple(11, 1),
            Variants::Named { a: 12 },
        ],
        r#"[{"Newtype":"a"},{"Tuple":["b",1]},{"Named":{"a":"c"}}]"#,
    );
}

#[test]
fn with_on_an_option_whose_key_is_missing_gives_none() {
    mod address {
        use bdsp_runtime::{Decoder, Encode, Encoded, Encoder, Error};

        pub(super) type Maybe = Option<std::net::Ipv4Addr>;

        pub(super) fn encode<'e>(address: &Maybe, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            if address.is_some_and(|address| address.is_unspecified()) {
                return Err(Error::custom("no address"));
            }
            address.map(|address| address.to_string()).encode(out)
        }

        pub(super) fn decode(input: Decoder<'_, '_>) -> Result<Maybe, Error> {
            input
                .decode::<Option<&str>>()?
                .map(str::parse)
                .transpose()
                .map_err(Error::custom)
        }
    }

    #[derive(Bdsp, Debug, PartialEq)]
    struct Peer {
        #[bdsp(with = "address")]
        address: address::Maybe,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(layout = "list")]
    struct Row(#[bdsp(with = "address")] address::Maybe);

    both(
        Peer {
            address: Some(Ipv4Addr::BROADCAST),
        },
        r#"{"address":"255.255.255.255"}"#,
    );
    both(Peer { address: None }, r#"{"address":null}"#);
    reads("{}", Peer { address: None });
    reads("[]", Row(None));
    cannot_write(
        &[Peer {
            address: Some(Ipv4Addr::UNSPECIFIED),
        }],
        "[0].address: no address",
    );
    cannot_write(&Row(Some(Ipv4Addr::UNSPECIFIED)), "[0]: no address");
}

#[test]
fn try_from_and_into_convert_through_another_type() {
    #[derive(Bdsp, Clone, Debug, PartialEq)]
    #[bdsp(try_from = "(u8, u8)", into = "(u8, u8)")]
    struct Span(std::ops::Range<u8>);

    impl TryFrom<(u8, u8)> for Span {
        type Error = String;

        fn try_from((start, end): (u8, u8)) -> Result<Self, String> {
            (start <= end)
                .then_some(Self(start..end))
                .ok_or(format!("{start} is past {end}"))
        }
    }

    impl From<Span> for (u8, u8) {
        fn from(span: Span) -> Self {
            (span.0.start, span.0.end)
        }
    }

    both(Span(1..2), "[1,2]");
    let error = refuses::<Vec<Span>>("[[1,2],[4,3]]", "[1]: 4 is past 3", "[4,3]");
    assert_eq!(error.kind(), ErrorKind::Custom);
}

#[test]
fn a_type_that_converts_from_an_option_may_be_missing() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(decode_only, try_from = "Option<u8>")]
    enum Limit {
        None,
        At(u8),
    }

    impl From<Option<u8>> for Limit {
        fn from(limit: Option<u8>) -> Self {
            limit.map_or(Self::None, Self::At)
        }
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(decode_only)]
    struct Query {
        limit: Limit,
    }

    reads("{}", Query { limit: Limit::None });
    reads(
        r#"{"limit":3}"#,
        Query {
            limit: Limit::At(3),
        },
    );
}
