//! The way between derived types and the other formats. It leads through BDSP, so the derive emits nothing for them.

use bdsp_runtime::schema::Types;
use bdsp_runtime::{BdspSchema, Decode, Encode, Value};
use bdsp_schema::{Schema, Type};

use crate::{Error, Node};

/// `T` as a schema spells it, and the schema that defines what it names.
pub(crate) fn schema_of<T: BdspSchema + ?Sized>() -> (Schema, Type) {
    let mut types = Types::new();
    let root = types.add::<T>();
    (types.finish(), root)
}

/// What `value` writes.
pub(crate) fn to_node<T: Encode + ?Sized>(value: &T) -> Result<Node, Error> {
    let bytes = bdsp_runtime::to_vec(value).map_err(without_offset)?;
    bdsp_runtime::from_slice::<Value>(&bytes)
        .map(Node::from)
        .map_err(without_offset)
}

/// Reads `value` as a `T`.
pub(crate) fn from_value<T: for<'de> Decode<'de>>(value: &Value) -> Result<T, Error> {
    let bytes = bdsp_runtime::to_vec(value).map_err(without_offset)?;
    bdsp_runtime::from_slice(&bytes).map_err(without_offset)
}

/// The offset is into bytes that the caller never sees.
fn without_offset(cause: bdsp_runtime::Error) -> Error {
    let error = Error::from(cause);
    Error::new(error.kind(), error.message()).in_path(error.path())
}
