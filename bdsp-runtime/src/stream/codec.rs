//! Record streams over tokio.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use bytes::{Buf, BytesMut};
use tokio_util::codec;

use super::framing::{Position, cut_short, record_len};
use crate::{Decode, Encode, Error, Limits};

/// A tokio-util codec that reads records of type `In` and writes records of type `Out`.
///
/// The bytes, limits and errors are those of [`Reader`](super::Reader) and
/// [`Writer`](super::Writer). Memory grows as bytes arrive, never from a record's stated size.
///
/// tokio-util ends a stream at its first error. To carry on after a record that does not decode,
/// use [`recovering`](Self::recovering).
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
    position: Position,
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
            position: Position::default(),
            outgoing: Vec::new(),
            written: 0,
            types: PhantomData,
        }
    }

    /// This codec, with the error of a record that does not decode as an item of the stream.
    pub fn recovering(self) -> RecoveringCodec<In, Out> {
        RecoveringCodec(self)
    }

    fn record_len(&self, input: &[u8]) -> Result<Option<usize>, Error> {
        record_len(input, self.limits).map_err(|error| self.position.locate(error))
    }
}

impl<In: for<'de> Decode<'de>, Out> Codec<In, Out> {
    /// Uses up the next record if it is whole. After the outer error, no record can be found.
    fn next(&mut self, input: &mut BytesMut) -> Result<Option<Result<In, Error>>, Error> {
        let Some(len) = self.record_len(input)?.filter(|len| *len <= input.len()) else {
            return Ok(None);
        };
        let record = crate::from_slice_with(&input[..len], self.limits);
        let record = record.map_err(|error| self.position.locate(error));
        input.advance(len);
        self.position.advance(len);
        Ok(Some(record))
    }

    /// Like `next`, when no more bytes will come.
    fn next_at_end(&mut self, input: &mut BytesMut) -> Result<Option<Result<In, Error>>, Error> {
        let record = self.next(input)?;
        if record.is_some() || input.is_empty() {
            return Ok(record);
        }
        let error = cut_short(input.len(), self.record_len(input)?);
        Err(self.position.locate(error))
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
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}

impl<In: for<'de> Decode<'de>, Out> codec::Decoder for Codec<In, Out> {
    type Item = In;
    type Error = Error;

    fn decode(&mut self, input: &mut BytesMut) -> Result<Option<In>, Error> {
        self.next(input)?.transpose()
    }

    fn decode_eof(&mut self, input: &mut BytesMut) -> Result<Option<In>, Error> {
        self.next_at_end(input)?.transpose()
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

/// A [`Codec`] whose items are `Result<In, Error>`, so that a stream outlives a bad record.
///
/// The stream itself fails only where no further record can be found: at an I/O error, a header
/// that is bad or too large, or an end inside a record.
///
/// ```
/// use bdsp_runtime::stream::Codec;
/// use tokio_util::codec::Decoder;
///
/// let mut codec = Codec::<(u8,)>::new().recovering();
///
/// let mut wire = bytes::BytesMut::new();
/// wire.extend(bdsp_runtime::to_vec(&["x"])?);
/// wire.extend(bdsp_runtime::to_vec(&(3,))?);
/// assert!(matches!(codec.decode(&mut wire)?, Some(Err(_))));
/// assert!(matches!(codec.decode(&mut wire)?, Some(Ok((3,)))));
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
pub struct RecoveringCodec<In, Out = In>(Codec<In, Out>);

impl<In, Out> fmt::Debug for RecoveringCodec<In, Out> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RecoveringCodec").field(&self.0).finish()
    }
}

impl<In: for<'de> Decode<'de>, Out> codec::Decoder for RecoveringCodec<In, Out> {
    type Item = Result<In, Error>;
    type Error = Error;

    fn decode(&mut self, input: &mut BytesMut) -> Result<Option<Self::Item>, Error> {
        self.0.next(input)
    }

    fn decode_eof(&mut self, input: &mut BytesMut) -> Result<Option<Self::Item>, Error> {
        self.0.next_at_end(input)
    }
}

impl<In, Out: Encode> codec::Encoder<Out> for RecoveringCodec<In, Out> {
    type Error = Error;

    fn encode(&mut self, record: Out, output: &mut BytesMut) -> Result<(), Error> {
        self.0.encode(record, output)
    }
}
