//! What `bdsp-import` shares with this crate. It is not public API.

use crate::infer::names::{Place, type_name};
use crate::text;

/// A file as text.
///
/// # Errors
///
/// The line of the first fault, and the encoding that the file was taken to be in.
pub fn decode(bytes: &[u8]) -> Result<String, (usize, &'static str)> {
    text::decode(bytes).map_err(|fault| (fault.before.matches('\n').count() + 1, fault.encoding))
}

/// The name of a type for the items of a list called `list`.
pub fn item_name(list: &str) -> String {
    type_name(&[Place::new(list).item()])
}
