//! What a serde `Deserializer` needs beyond the public decoders.

use super::Decoder;
use crate::{Error, Kind, wire};

impl<'de> Decoder<'_, 'de> {
    /// Runs `decode`, and steps over the value if it did not. A `Deserialize` impl may ignore its
    /// input, or swallow an error, and what follows must still be read from the right place.
    #[inline]
    pub(crate) fn use_up<T>(
        self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let start = self.rest().as_ptr();
        let value = self.scope.read(self.source, decode)?;
        if self.rest().as_ptr() == start {
            self.skip()?;
        }
        Ok(value)
    }

    /// Refuses a dictionary that has a key twice. Serde's maps would keep the last value.
    pub(crate) fn check_distinct_keys(&self) -> Result<(), Error> {
        match wire::repeated_key(self.source.body(self.rest(), Kind::Dict)?.0) {
            Some(key) => Err(self.source.repeated_key(key)),
            None => Ok(()),
        }
    }
}
