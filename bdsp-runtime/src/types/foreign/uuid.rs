//! `Uuid`: binary as a value, and text as a key.

use uuid::Uuid;

use crate::encode::Size;
use crate::types::text;
use crate::{Decode, DecodeKey, Decoder, Encode, EncodeKey, Encoded, Encoder, Error, Kind};

impl Encode for Uuid {
    const SIZE: Size = Size::sized(16, 16);

    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.as_bytes().encode(out)
    }

    backward!(|uuid, out| uuid.as_bytes().encode_backward(out));
}

impl<'de> Decode<'de> for Uuid {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        match input.kind()? {
            Kind::String => text::parse(input, "a UUID", Self::parse_str),
            _ => input.decode().map(Self::from_bytes),
        }
    }
}

impl EncodeKey for Uuid {
    fn encode_key<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        let mut buffer = Self::encode_buffer();
        self.hyphenated().encode_lower(&mut buffer).encode(out)
    }
}

impl DecodeKey<'_> for Uuid {}
