//! The functions that decode a whole document.

use alloc::format;

use super::{Cursor, Decode, Decoder, Scope, Source, cold_with};
use crate::wire::magic;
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
    read_root(
        bytes,
        limits,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |input| T::decode(input),
    )
}

/// Like [`from_slice`], into a value that is there already. Its strings, vectors and maps are
/// reused at any depth, so a document no larger than the last in any part allocates nothing.
///
/// ```
/// let mut names = vec![String::with_capacity(64)];
/// bdsp_runtime::from_slice_into(&bdsp_runtime::to_vec(&["north"])?, &mut names)?;
/// assert_eq!(names, ["north"]);
/// assert!(names[0].capacity() >= 64);
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`from_slice`]. `place` is then valid, but may hold parts of either value.
#[inline]
pub fn from_slice_into<'de, T: Decode<'de>>(bytes: &'de [u8], place: &mut T) -> Result<(), Error> {
    from_slice_into_with(bytes, place, Limits::DEFAULT)
}

/// Like [`from_slice_into`], under the given limits.
#[inline]
pub fn from_slice_into_with<'de, T: Decode<'de>>(
    bytes: &'de [u8],
    place: &mut T,
    limits: Limits,
) -> Result<(), Error> {
    read_root(
        bytes,
        limits,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |input| T::decode_into(input, place),
    )
}

/// Runs `decode` on the one document in `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_root<'de, T>(
    bytes: &'de [u8],
    limits: Limits,
    decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
) -> Result<T, Error> {
    let scope = &mut Scope::in_root(bytes, 0, limits)?;
    let source = &Source::new(bytes, limits);
    // A damaged root or bytes left over come before any other error, but are looked for last, so
    // that a small message has its header read once.
    let value = decode(Decoder { scope, source })
        .map_err(|error| one_root(bytes).err().unwrap_or_else(|| error.at(0)))?;
    if scope.cursor.is_empty() {
        return Ok(value);
    }
    let (value, outcome) = cold_with(value, || one_root(bytes));
    outcome.map(|()| value)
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
    let len = root_len(bytes)?;
    Ok((decode_at(bytes, 0, limits)?, &bytes[len..]))
}

/// The length of the root, found without a jump on the width of its size.
#[inline]
fn root_len(bytes: &[u8]) -> Result<usize, Error> {
    let after = Cursor::root(bytes).and_then(|mut cursor| {
        cursor.any_document(bytes[0] & magic::WIDTH)?;
        Some(cursor.rest().len())
    });
    after
        .map(|after| bytes.len() - after)
        .ok_or_else(|| bad_root(bytes))
}

/// Decodes the value at `offset` of `input`, which begins with a root.
#[inline]
pub(crate) fn decode_at<'de, T: Decode<'de>>(
    input: &'de [u8],
    offset: usize,
    limits: Limits,
) -> Result<T, Error> {
    let scope = &mut Scope::in_root(input, offset, limits)?;
    let source = &Source::new(input, limits);
    T::decode(Decoder { scope, source }).map_err(|error| error.at(offset))
}

impl<'de> Scope<'de> {
    /// The scope at `offset` of `input`, which begins with a root.
    #[inline(always)]
    fn in_root(input: &'de [u8], offset: usize, limits: Limits) -> Result<Self, Error> {
        let mut cursor = Cursor::root(input).ok_or_else(|| bad_root(input))?;
        cursor.skip(offset);
        // bdspack's roots have one bit fewer, and take the slow path.
        let root_bits = if offset == 0 { magic::ROOT.into() } else { 0 };
        Ok(Self {
            cursor,
            depth: limits.depth(),
            large_reserves: 0,
            root_bits,
        })
    }
}

/// Checks that `bytes` is a root and nothing more.
#[cold]
#[inline(never)]
fn one_root(bytes: &[u8]) -> Result<(), Error> {
    match root_len(bytes)? {
        len if len < bytes.len() => Err(left_over(len, bytes.len() - len)),
        _ => Ok(()),
    }
}

#[cold]
fn bad_root(input: &[u8]) -> Error {
    Source::new(input, Limits::DEFAULT).refuse(input, "a root")
}

#[cold]
fn left_over(root: usize, count: usize) -> Error {
    let message = match count {
        1 => "a byte follows the root".into(),
        count => format!("{count} bytes follow the root"),
    };
    Error::new(ErrorKind::TrailingBytes, message).at(root)
}
