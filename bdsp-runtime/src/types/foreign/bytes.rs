//! `Bytes` and `BytesMut`, as binary.

use alloc::vec::Vec;

use bytes::{Bytes, BytesMut};

use crate::encode::Size;
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error};

impl Encode for Bytes {
    const SIZE: Size = <[u8]>::SIZE;

    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self[..].encode(out)
    }

    backward!(|bytes, out| bytes[..].encode_backward(out));
}

impl<'de> Decode<'de> for Bytes {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        input.decode::<Vec<u8>>().map(Self::from)
    }
}

impl Encode for BytesMut {
    const SIZE: Size = <[u8]>::SIZE;

    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self[..].encode(out)
    }
}

impl<'de> Decode<'de> for BytesMut {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        Ok(Self::from(&*crate::types::sequence::bytes(input)?))
    }
}
