//! The code generated from each schema of this run, behind one type that a test can loop over.

#[macro_use]
mod data;
mod described;

use bdsp_runtime::{Buffer, Decode, Encode, Error, from_slice, from_slice_into, to_vec};

pub use data::Data;
use data::Reflect;
pub use described::{Described, Sibling};

/// The pinned families, then the random ones.
pub const FAMILIES: &[Family] = TABLE;

/// Versions of one schema.
pub struct Family {
    /// Where the family comes from, or how to make it again.
    pub title: &'static str,
    /// The seed for its values and inputs.
    pub seed: u64,
    /// The code for each version.
    pub versions: &'static [Generated],
}

/// The type `Root` that was generated from one schema.
pub struct Generated {
    /// The schema's file.
    pub path: &'static str,
    /// Gives a value as the type holds it: its maps are sorted, and have each key once.
    pub normalize: fn(&Data) -> Data,
    /// Encodes a value.
    pub write: fn(&Data) -> Result<Vec<u8>, Error>,
    /// Decodes a value.
    pub read: Read<Data>,
    /// Decodes some inputs in turn into a place that holds a value, and gives the last result.
    pub read_into: ReadInto,
    /// Decodes `RootRef`, if the code has one.
    pub read_borrowed: Option<Read<Borrowed>>,
    /// What `BdspSchema` brings, if the code implements it.
    pub described: Option<Described>,
}

type Read<T> = fn(&[u8]) -> Result<T, Error>;
type ReadInto = fn(&Data, &[&[u8]]) -> Result<Data, Error>;

/// What becomes of a `RootRef`.
pub struct Borrowed {
    /// Its encoding.
    pub written: Result<Vec<u8>, Error>,
    /// The `Root` that it converts to.
    pub owned: Data,
}

// A macro, since a type that borrows is another type for each input.
macro_rules! read_borrowed {
    ($module:ident) => {
        |bytes| {
            let borrowed: $module::RootRef<'_> = from_slice(bytes)?;
            Ok(Borrowed {
                written: to_vec(&borrowed),
                owned: $module::Root::from(borrowed).to_data(),
            })
        }
    };
}

impl Generated {
    const fn new<T: Reflect + Encode + for<'de> Decode<'de>>(path: &'static str) -> Self {
        Self {
            path,
            normalize: |data| T::from_data(data).to_data(),
            write: |data| write_both_ways(&T::from_data(data)),
            read: |bytes| from_slice(bytes).map(|value: T| value.to_data()),
            read_into: |held, inputs| {
                let (mut place, mut result) = (T::from_data(held), Ok(()));
                for input in inputs {
                    result = from_slice_into(input, &mut place);
                }
                result.map(|()| place.to_data())
            },
            read_borrowed: None,
            described: None,
        }
    }
}

include!(concat!(env!("OUT_DIR"), "/families.rs"));

/// What `to_vec` gives, which a buffer with room must give too.
fn write_both_ways(value: &impl Encode) -> Result<Vec<u8>, Error> {
    let (forward, mut buffer) = (to_vec(value), Buffer::new());
    buffer.encode(&[vec![0u8; forward.as_ref().map_or(0, Vec::len)]])?;
    assert_eq!(buffer.encode(value).ok(), forward.as_deref().ok());
    forward
}
