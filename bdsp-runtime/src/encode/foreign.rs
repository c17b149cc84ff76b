//! What a serde `Serializer` needs beyond the public encoders.

use super::cursor::Frame;
use super::{DictEncoder, Encode, Encoded, Encoder, Shape};
use crate::Error;
use crate::wire::magic;

/// A `{name: payload}` whose payload is being written. Serde gives that in several calls, so it
/// cannot be written by a closure.
pub(crate) struct OpenVariant {
    frame: Frame,
    pub(crate) name: &'static str,
}

impl OpenVariant {
    /// Writes up to the payload, and gives the encoder for that.
    pub(crate) fn open<'e>(
        out: Encoder<'e>,
        name: &'static str,
    ) -> Result<(Self, Encoder<'e>), Error> {
        let (cursor, frame) = out.0.open_tracked(magic::DICT, 0)?;
        let cursor = name.encode(Encoder(cursor))?.cursor;
        Ok((Self { frame, name }, Encoder(cursor)))
    }

    /// `payload` must come from the encoder that `open` gave.
    pub(crate) fn close(self, payload: Encoded<'_>) -> Result<Encoded<'_>, Error> {
        let cursor = payload.cursor.close(self.frame)?;
        Ok(Encoder(cursor).done(Shape::Record))
    }
}

impl DictEncoder<'_> {
    /// Refuses a key that was written twice.
    pub(crate) fn distinct(self) -> Result<Self, Error> {
        self.0.check_distinct_keys().map(Self)
    }
}
