//! Types that are written as their text: addresses and paths.

use core::fmt::Display;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};

use crate::error::Excerpt;
use crate::{Decoder, Error, ErrorKind};

/// Reads a string and gives it to `parse`. `expected` names the type, with its article.
pub(super) fn parse<T, E: Display>(
    input: Decoder<'_, '_>,
    expected: &str,
    parse: impl FnOnce(&str) -> Result<T, E>,
) -> Result<T, Error> {
    let text = input.string()?;
    parse(text).map_err(|reason| {
        let message = alloc::format!("expected {expected}, found {} ({reason})", Excerpt(text));
        Error::new(ErrorKind::OutOfRange, message)
    })
}

/// Makes each type a value and a key: written by the format, and read by the parser.
macro_rules! as_text {
    ($($ty:ty: $expected:literal, |$value:ident| ($($format:tt)*), $parse:expr;)*) => {$(
        impl $crate::Encode for $ty {
            const SIZE: $crate::v1::Size = <str as $crate::Encode>::SIZE;

            fn encode<'e>(
                &self,
                out: $crate::Encoder<'e>,
            ) -> $crate::v1::Result<$crate::Encoded<'e>> {
                let $value = self;
                $crate::Encode::encode(&alloc::format!($($format)*), out)
            }
        }

        impl<'de> $crate::Decode<'de> for $ty {
            fn decode(input: $crate::Decoder<'_, 'de>) -> $crate::v1::Result<Self> {
                $crate::types::text::parse(input, $expected, $parse)
            }
        }

        impl $crate::EncodeKey for $ty {}
        impl $crate::DecodeKey<'_> for $ty {}
    )*};
}

#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
pub(super) use as_text;

as_text! {
    IpAddr: "an IP address", |address| ("{address}"), str::parse;
    Ipv4Addr: "an IPv4 address", |address| ("{address}"), str::parse;
    Ipv6Addr: "an IPv6 address", |address| ("{address}"), str::parse;
    SocketAddr: "an IP address and a port", |address| ("{address}"), str::parse;
    SocketAddrV4: "an IPv4 address and a port", |address| ("{address}"), str::parse;
    SocketAddrV6: "an IPv6 address and a port", |address| ("{address}"), str::parse;
}

#[cfg(feature = "std")]
mod path {
    use alloc::{borrow::Cow, borrow::ToOwned, boxed::Box, format, rc::Rc, sync::Arc};
    use std::path::{Path, PathBuf};

    use crate::encode::Size;
    use crate::{
        Decode, DecodeKey, Decoder, Encode, EncodeKey, Encoded, Encoder, Error, ErrorKind,
    };

    impl Encode for Path {
        const SIZE: Size = str::SIZE;

        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            let not_utf8 = || {
                let message = format!("the path {self:?} is not UTF-8");
                Error::new(ErrorKind::InvalidUtf8, message)
            };
            self.to_str().ok_or_else(not_utf8)?.encode(out)
        }
    }

    impl Encode for PathBuf {
        const SIZE: Size = str::SIZE;

        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            self.as_path().encode(out)
        }
    }

    impl EncodeKey for Path {}
    impl EncodeKey for PathBuf {}

    impl<'de> Decode<'de> for PathBuf {
        fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
            Ok(input.string()?.into())
        }

        fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
            Path::new(input.string()?).clone_into(place);
            Ok(())
        }
    }

    impl DecodeKey<'_> for PathBuf {}

    macro_rules! from_path {
        ($($ty:ty $(where $outlived:lifetime)?,)*) => {$(
            impl<'de $(: $outlived, $outlived)?> Decode<'de> for $ty {
                fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                    Ok(Path::new(input.string()?).into())
                }
            }

            impl<'de $(: $outlived, $outlived)?> DecodeKey<'de> for $ty {}
        )*};
    }

    from_path! {
        &'a Path where 'a,
        Cow<'a, Path> where 'a,
        Box<Path>,
        Rc<Path>,
        Arc<Path>,
    }
}
