//! What a generated type can do once it implements `BdspSchema`.

use bdsp_formats::{Error, bdp, bdsf, beeson};
use bdsp_runtime::schema::Schema;
use bdsp_runtime::{BdspSchema, Decode, Encode};

use crate::data::{Data, Reflect};

/// A type's own account of its schema, and the formats that need one.
pub struct Described {
    /// `BdspSchema::schema`.
    pub schema: fn() -> Schema,
    /// BDP, BDSF and BeeSon.
    pub siblings: [Sibling; 3],
}

/// One type in one of the other formats.
pub struct Sibling {
    /// The format's name.
    pub name: &'static str,
    /// Encodes a value.
    pub write: fn(&Data) -> Result<Vec<u8>, Error>,
    /// Decodes a value.
    pub read: fn(&[u8]) -> Result<Data, Error>,
}

impl Described {
    pub(crate) const fn new<T: Reflect + Encode + for<'de> Decode<'de> + BdspSchema>() -> Self {
        macro_rules! sibling {
            ($name:literal, $format:ident) => {
                Sibling {
                    name: $name,
                    write: |data| $format::to_vec(&T::from_data(data)),
                    read: |bytes| $format::from_slice(bytes).map(|value: T| value.to_data()),
                }
            };
        }
        Self {
            schema: T::schema,
            siblings: [
                sibling!("BDP", bdp),
                sibling!("BDSF", bdsf),
                sibling!("BeeSon", beeson),
            ],
        }
    }
}
