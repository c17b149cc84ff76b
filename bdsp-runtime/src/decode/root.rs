//! The functions that decode a whole document.

use alloc::format;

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
    let len = Source::new(bytes, limits).head(bytes)?.len();
    if len < bytes.len() {
        // A fault inside the root comes first in the input, and says more.
        let fault = decode_at::<T>(bytes, 0, limits).err();
        return Err(fault.unwrap_or_else(|| left_over(len, bytes.len())));
    }
    decode_at(bytes, 0, limits)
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
    let len = Source::new(bytes, limits).head(bytes)?.len();
    Ok((decode_at(bytes, 0, limits)?, &bytes[len..]))
}

/// Decodes the value at `offset` of `input`, which begins with a root.
#[inline]
pub(crate) fn decode_at<'de, T: Decode<'de>>(
    input: &'de [u8],
    offset: usize,
    limits: Limits,
) -> Result<T, Error> {
    let source = &Source::new(input, limits);
    let mut cursor = Cursor::root(input).ok_or_else(|| source.refuse(input, "a root"))?;
    cursor.skip(offset);
    let scope = &mut Scope {
        cursor,
        depth: limits.depth().try_into().unwrap_or(u32::MAX),
        thrift: 0,
    };
    let mut result = T::decode(Decoder { scope, source });
    if let Err(error) = &mut result {
        error.default_offset(offset);
    }
    result
}

#[cold]
fn left_over(root: usize, input: usize) -> Error {
    let message = match input - root {
        1 => "a byte follows the root".into(),
        count => format!("{count} bytes follow the root"),
    };
    Error::new(ErrorKind::TrailingBytes, message).at(root)
}
