//! Hand-written impls among derived ones.

use std::collections::BTreeMap;

use bdsp_runtime::{
    Bdsp, Decode, DecodeKey, Decoder, Encode, EncodeKey, Encoded, Encoder, Error, Kind,
};

use crate::support::{both, cannot_write, reads, refuses};

/// One item, or a list of any other number.
#[derive(Debug, PartialEq)]
struct OneOrMany(Vec<u16>);

impl Encode for OneOrMany {
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        match &self.0[..] {
            [one] => one.encode(out),
            many => many
                .iter()
                .try_fold(out.list()?, |list, item| list.item(item))?
                .end(),
        }
    }
}

impl<'de> Decode<'de> for OneOrMany {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        if input.kind()? != Kind::List {
            return Ok(Self(vec![input.decode()?]));
        }
        let mut list = input.list()?;
        std::iter::from_fn(|| list.item().transpose())
            .collect::<Result<_, _>>()
            .map(Self)
    }

    fn missing() -> Option<Self> {
        Some(Self(Vec::new()))
    }
}

/// A dictionary whose keys are flags that are set.
#[derive(Debug, PartialEq)]
struct Flags(Vec<String>);

impl Encode for Flags {
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.0
            .iter()
            .try_fold(out.dict()?, |dict, flag| dict.entry(flag, &true))?
            .end()
    }
}

impl<'de> Decode<'de> for Flags {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let (mut dict, mut flags) = (input.dict()?, Vec::new());
        while let Some(key) = dict.key()? {
            if dict.value()? {
                flags.push(key.to_owned());
            }
        }
        Ok(Self(flags))
    }
}

#[derive(Bdsp, Debug, PartialEq)]
struct Job {
    ports: OneOrMany,
    #[bdsp(flatten)]
    flags: Flags,
}

#[test]
fn they_serve_as_fields_and_as_parts() {
    let job = |ports: &[u16]| Job {
        ports: OneOrMany(ports.into()),
        flags: Flags(vec!["fast".into()]),
    };
    both(job(&[1]), r#"{"ports":1,"fast":true}"#);
    both(job(&[1, 2]), r#"{"ports":[1,2],"fast":true}"#);
    reads(r#"{"slow":false,"fast":true}"#, job(&[]));
}

#[test]
fn their_errors_get_a_path_and_an_offset() {
    refuses::<Vec<Job>>(
        r#"[{"ports":[1,-1]}]"#,
        "[0].ports[1]: -1 does not fit u16",
        "-1",
    );
    refuses::<Job>(
        r#"{"fast":1}"#,
        "fast: expected a boolean, found an integer",
        "1",
    );
}

#[test]
fn one_that_is_a_string_is_a_key_by_empty_impls() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Answer(Option<bool>);

    impl Encode for Answer {
        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            self.0.map(|answer| answer.to_string()).encode(out)
        }
    }

    impl<'de> Decode<'de> for Answer {
        fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
            input
                .decode::<&str>()?
                .parse()
                .map(Some)
                .map(Self)
                .map_err(Error::custom)
        }
    }

    impl EncodeKey for Answer {}
    impl DecodeKey<'_> for Answer {}

    both(BTreeMap::from([(Answer(Some(true)), 1)]), r#"{"true":1}"#);
    let message = format!(
        "a key of type `{}` is not a string",
        std::any::type_name::<Answer>()
    );
    cannot_write(&BTreeMap::from([(Answer(None), 1)]), &message);
}

#[test]
fn one_may_stop_reading_early() {
    #[derive(Debug, PartialEq)]
    struct First(Option<u8>);

    impl<'de> Decode<'de> for First {
        fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
            input.list()?.item().map(Self)
        }
    }

    reads(
        r#"[[1,"rest"],[],[2]]"#,
        vec![First(Some(1)), First(None), First(Some(2))],
    );
}

#[test]
fn one_may_read_nothing() {
    #[derive(Debug, PartialEq)]
    struct Lazy;

    impl<'de> Decode<'de> for Lazy {
        fn decode(_: Decoder<'_, 'de>) -> Result<Self, Error> {
            Ok(Self)
        }
    }

    reads("[1,[2,3]]", vec![Lazy, Lazy]);
}
