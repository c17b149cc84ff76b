//! The functions that decode a whole document.

use alloc::format;

use super::document::unread;
use super::{Cursor, Decode, Decoder, Scope, Source};
use crate::{Error, ErrorKind, Limits};

/// Decodes the one document in `bytes`. The result may borrow strings and binaries from it.
///
/// ```
/// let (count, name): (u8, &str) = bdsp_runtime::from_slice(b"\x54\x05\x04\x01\x0c\x01a")?;
/// assert_eq!((count, name), (1, "a"));
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
///
/// # Errors
///
/// If `bytes` is damaged, is not a `T`, passes the default [`Limits`], or has bytes left over.
#[inline]
pub fn from_slice<'de, T: Decode<'de>>(bytes: &'de [u8]) -> Result<T, Error> {
    from_slice_with(bytes, Limits::DEFAULT)
}

/// Like [`from_slice`], under the given limits.
#[inline]
pub fn from_slice_with<'de, T: Decode<'de>>(bytes: &'de [u8], limits: Limits) -> Result<T, Error> {
    let mut rest = bytes;
    let result = decode_at(bytes, &mut rest, limits);
    if result.is_ok() && !rest.is_empty() {
        return Err(left_over(bytes.len() - rest.len(), rest.len()));
    }
    result
}

/// Decodes the document that `bytes` begins with, and also gives the bytes after it.
///
/// ```
/// let (first, rest): (Vec<bool>, _) = bdsp_runtime::from_prefix(b"\x54\x01\x01\x54\x00")?;
/// assert_eq!((first, rest), (vec![true], &b"\x54\x00"[..]));
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
///
/// # Errors
///
/// If the document is damaged, is not a `T`, or passes the default [`Limits`].
#[inline]
pub fn from_prefix<'de, T: Decode<'de>>(bytes: &'de [u8]) -> Result<(T, &'de [u8]), Error> {
    from_prefix_with(bytes, Limits::DEFAULT)
}

/// Like [`from_prefix`], under the given limits.
#[inline]
pub fn from_prefix_with<'de, T: Decode<'de>>(
    bytes: &'de [u8],
    limits: Limits,
) -> Result<(T, &'de [u8]), Error> {
    let mut rest = bytes;
    Ok((decode_at(bytes, &mut rest, limits)?, rest))
}

/// Decodes the value that `rest` begins with, and leaves there what follows it. `rest` is the end
/// of `input`, which begins with a root.
#[inline]
pub(crate) fn decode_at<'de, T: Decode<'de>>(
    input: &'de [u8],
    rest: &mut &'de [u8],
    limits: Limits,
) -> Result<T, Error> {
    let (source, offset) = (&Source::new(input, limits), input.len() - rest.len());
    let mut cursor = Cursor::root(input).ok_or_else(|| source.refuse(input, "a root"))?;
    cursor.skip(offset);
    let scope = &mut Scope {
        cursor,
        depth: limits.depth().try_into().unwrap_or(u32::MAX),
        thrift: 0,
    };
    let mut result = T::decode(Decoder { scope, source });
    match &mut result {
        Ok(_) if scope.cursor.rest().len() == rest.len() => return Err(unread().at(offset)),
        Ok(_) => *rest = scope.cursor.rest(),
        Err(error) => error.default_offset(offset),
    }
    result
}

#[cold]
fn left_over(root: usize, count: usize) -> Error {
    let message = match count {
        1 => "a byte follows the root".into(),
        count => format!("{count} bytes follow the root"),
    };
    Error::new(ErrorKind::TrailingBytes, message).at(root)
}
