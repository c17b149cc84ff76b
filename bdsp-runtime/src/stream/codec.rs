//! Record streams over tokio.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use bytes::{Buf, BytesMut};
use tokio_util::codec;

use super::{Place, cut_short, record_len};
use crate::{Decode, Encode, Error, Limits};

/// A tokio-util codec that reads records of type `In` and writes records of type `Out`.
///
/// The bytes, limits and errors are those of [`Reader`](super::Reader) and
/// [`Writer`](super::Writer). Memory grows as bytes arrive, never from a record's stated size.
///
/// ```
/// use bdsp_runtime::stream::Codec;
/// use tokio_util::codec::{Decoder, Encoder};
///
/// // With a socket, this is `Framed::new(socket, codec)`.
/// let mut codec = Codec::<(String, f64), (&str, f64)>::new();
///
/// let mut wire = bytes::BytesMut::new();
/// codec.encode(("north", 21.5), &mut wire)?;
/// assert_eq!(codec.decode(&mut wire)?, Some(("north".into(), 21.5)));
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
pub struct Codec<In, Out = In> {
    limits: Limits,
    place: Place,
    outgoing: Vec<u8>,
    written: u64,
    types: PhantomData<fn(Out) -> In>,
}

impl<In, Out> Codec<In, Out> {
    /// A codec that reads under the default limits.
    pub fn new() -> Self {
        Self::with_limits(Limits::DEFAULT)
    }

    /// A codec that reads under the given limits.
    pub fn with_limits(limits: Limits) -> Self {
        Self {
            limits,
            place: Place::default(),
            outgoing: Vec::new(),
            written: 0,
            types: PhantomData,
        }
    }

    fn record_len(&self, input: &[u8]) -> Result<Option<usize>, Error> {
        record_len(input, self.limits).map_err(|error| self.place.locate(error))
    }
}

impl<In, Out> Default for Codec<In, Out> {
    fn default() -> Self {
        Self::new()
    }
}

impl<In, Out> fmt::Debug for Codec<In, Out> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec")
            .field("limits", &self.limits)
            .field("place", &self.place)
            .finish_non_exhaustive()
    }
}

impl<In: for<'de> Decode<'de>, Out> codec::Decoder for Codec<In, Out> {
    type Item = In;
    type Error = Error;

    /// A record that does not decode is used up too, so that the next can still be read.
    fn decode(&mut self, input: &mut BytesMut) -> Result<Option<In>, Error> {
        let Some(len) = self.record_len(input)?.filter(|len| *len <= input.len()) else {
            return Ok(None);
        };
        let record = crate::from_slice_with(&input[..len], self.limits);
        let record = record.map_err(|error| self.place.locate(error));
        input.advance(len);
        self.place.advance(len);
        record.map(Some)
    }

    fn decode_eof(&mut self, input: &mut BytesMut) -> Result<Option<In>, Error> {
        let record = self.decode(input)?;
        if record.is_some() || input.is_empty() {
            return Ok(record);
        }
        let error = cut_short(input.len(), self.record_len(input)?);
        Err(self.place.locate(error))
    }
}

impl<In, Out: Encode> codec::Encoder<Out> for Codec<In, Out> {
    type Error = Error;

    /// If the record cannot be encoded, none of it is written.
    fn encode(&mut self, record: Out, output: &mut BytesMut) -> Result<(), Error> {
        let number = self.written + 1;
        self.outgoing.clear();
        crate::append(&record, &mut self.outgoing).map_err(|error| error.in_record(number))?;
        output.extend_from_slice(&self.outgoing);
        self.written = number;
        Ok(())
    }
}
