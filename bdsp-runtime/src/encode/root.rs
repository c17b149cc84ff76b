//! The functions that encode a whole document.

use alloc::{format, vec::Vec};
use core::mem::MaybeUninit;

use super::cursor::{Cursor, Scratch, Sink, WINDOW};
use super::target::Target;
use super::{Encode, Encoded, Encoder, Shape};
use crate::wire::magic;
use crate::{Error, ErrorKind};

/// Encodes `value` into a new vector.
///
/// ```
/// assert_eq!(bdsp_runtime::to_vec(&(1, "a"))?, [0x54, 5, 0x04, 1, 0x0c, 1, b'a']);
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
///
/// # Errors
///
/// If `value` is not a dictionary or a list, nests more than 128 deep, or holds something that
/// would not read back the same.
pub fn to_vec<T: Encode + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    let mut vec = Vec::new();
    write(
        value,
        Target::Vec {
            vec: &mut vec,
            start: 0,
            slack: 0,
        },
    )?;
    Ok(vec)
}

/// Encodes `value` at the end of `out`, and allocates only if it has too little room. It then adds
/// 4 KiB more, since writing is fastest with that much to spare.
///
/// ```
/// let mut stream = Vec::new();
/// for reading in [[1.5, 2.0], [1.25, 2.5]] {
///     bdsp_runtime::append(&reading, &mut stream)?;
/// }
/// assert_eq!(stream.len(), 40);
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`to_vec`]. After an error or a panic, `out` holds what it held before.
#[inline]
pub fn append<T: Encode + ?Sized>(value: &T, out: &mut Vec<u8>) -> Result<(), Error> {
    struct Rollback<'a>(&'a mut Vec<u8>, usize);

    impl Drop for Rollback<'_> {
        #[inline]
        fn drop(&mut self) {
            self.0.truncate(self.1);
        }
    }

    let start = out.len();
    let rollback = Rollback(out, start);
    write(
        value,
        Target::Vec {
            vec: rollback.0,
            start,
            slack: 2 * WINDOW,
        },
    )?;
    core::mem::forget(rollback);
    Ok(())
}

/// Encodes `value` at the start of `out`, and gives the length. Bytes after that may be changed.
///
/// ```
/// let mut packet = [0; 64];
/// let len = bdsp_runtime::to_slice(&["ping"], &mut packet)?;
/// assert_eq!(&packet[..len], b"\x54\x06\x0c\x04ping");
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`to_vec`], and [`ErrorKind::BufferFull`] if `out` is shorter than [`encoded_len`].
pub fn to_slice<T: Encode + ?Sized>(value: &T, out: &mut [u8]) -> Result<usize, Error> {
    match write(value, Target::Slice { slice: out, len: 0 })? {
        Written::Stored(len) => Ok(len),
        Written::Counted(len) if len > out.len() => Err(buffer_full(len, out.len())),
        // It fits, but not with a header that was dropped or shortened on the way.
        Written::Counted(_) => {
            let bytes = to_vec(value)?;
            let (len, room) = (bytes.len(), out.len());
            let front = out.get_mut(..len).ok_or_else(|| buffer_full(len, room))?;
            front.copy_from_slice(&bytes);
            Ok(len)
        }
    }
}

/// The exact number of bytes that `value` encodes to. It allocates nothing, and takes about as long
/// as encoding does.
///
/// ```
/// assert_eq!(bdsp_runtime::encoded_len(&["ping"])?, 8);
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`to_vec`], except for a key that two flattened parts, or a part and a field, share.
pub fn encoded_len<T: Encode + ?Sized>(value: &T) -> Result<usize, Error> {
    let (Written::Stored(len) | Written::Counted(len)) = write(value, Target::Count { len: 0 })?;
    Ok(len)
}

enum Written {
    Stored(usize),
    Counted(usize),
}

#[inline]
fn write<T: Encode + ?Sized>(value: &T, target: Target<'_>) -> Result<Written, Error> {
    let mut scratch: Scratch = [MaybeUninit::uninit(); _];
    let mut sink = Sink::new(target, &mut scratch);
    finish(value.encode(Encoder(Cursor::new(&mut sink)))?)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn finish(Encoded { cursor, shape }: Encoded<'_>) -> Result<Written, Error> {
    if !matches!(shape, Shape::Dict | Shape::Record | Shape::List) {
        return Err(scalar_root());
    }
    let target = cursor.finish();
    let Some(bytes) = target.bytes() else {
        return Ok(Written::Counted(target.len()));
    };
    bytes[0] += magic::ROOT;
    Ok(Written::Stored(bytes.len()))
}

#[cold]
fn scalar_root() -> Error {
    let message = "the root must be a dictionary or a list: put the value in a struct or a tuple";
    Error::new(ErrorKind::InvalidRoot, message)
}

#[cold]
fn buffer_full(needed: usize, room: usize) -> Error {
    let message = format!("the value needs {needed} bytes, but the buffer has {room}");
    Error::new(ErrorKind::BufferFull, message)
}
