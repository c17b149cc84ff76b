//! What a serde `Deserializer` needs beyond the public decoders.

use super::Decoder;
use crate::{Error, Kind, wire};

impl Decoder<'_, '_> {
    /// Refuses a dictionary that has a key twice. Serde's maps would keep the last value.
    pub(crate) fn check_distinct_keys(&self) -> Result<(), Error> {
        match wire::repeated_key(self.source.body(self.rest(), Kind::Dict)?.0) {
            Some(key) => Err(self.source.repeated_key(key)),
            None => Ok(()),
        }
    }
}
