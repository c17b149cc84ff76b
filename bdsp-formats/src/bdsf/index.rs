//! The names and offsets that open a file of several documents.

use std::ops::Range;

use super::read::{Parser, malformed_at};
use super::types::END;
use super::{Type, Value, key, write};
use crate::Error;

/// The index follows the file's first byte.
pub(super) const START: usize = 1;

/// The end of an image is found by reading past it, which would take the documents with the index.
const NO_IMAGE_NAME: &str = "an image cannot name a document";

/// Each document's name, and the bytes from its offset to the next or to the end of the file.
pub(super) type Index = Vec<(Value, Range<u64>)>;

/// Reads the index of a file of `file_len` bytes. The parser need not hold the documents.
pub(super) fn read(mut parser: Parser<'_, '_>, file_len: u64) -> Result<Index, Error> {
    let mut index = Index::new();
    if file_len == START as u64 {
        return Ok(index);
    }
    // Each offset, with where it was read and whose it is.
    let mut starts = Vec::new();
    while parser
        .peek()
        .ok_or_else(|| parser.truncated("a name or the first document"))?
        != END
    {
        if parser.peek() == Some(Type::Png.code()) {
            return Err(parser.malformed(NO_IMAGE_NAME));
        }
        let name = parser.typed_scalar("name")?;
        let place = parser.offset();
        starts.push((
            read_offset(&mut parser).map_err(key::within(&name))?,
            place,
            index.len(),
        ));
        index.push((name, 0..0));
    }

    starts.sort_unstable();
    let Some(&(first, place, owner)) = starts.first() else {
        return Err(parser.malformed("bytes are left over after an index that names no document"));
    };
    if first != parser.offset() as u64 {
        let message = format!(
            "expected the first document's offset to be {}, where the index ends, found {first}",
            parser.offset()
        );
        return Err(key::within(&index[owner].0)(malformed_at(place, message)));
    }
    let mut next = None;
    for &(start, place, owner) in starts.iter().rev() {
        // Were a document shared, a small file could name it until its copies filled the memory.
        if next == Some(start) {
            let message = format!("two documents have the offset {start}");
            return Err(key::within(&index[owner].0)(malformed_at(place, message)));
        }
        index[owner].1 = start.min(file_len)..next.unwrap_or(file_len).min(file_len);
        next = Some(start);
    }
    Ok(index)
}

fn read_offset(parser: &mut Parser<'_, '_>) -> Result<u64, Error> {
    let place = parser.offset();
    let value = parser.typed_scalar("offset")?;
    let offset = value.as_integer().and_then(|offset| offset.try_into().ok());
    offset.ok_or_else(|| {
        malformed_at(
            place,
            format!(
                "this {} is not an offset: expected an integer from 0 to 2^64 - 1",
                value.ty()
            ),
        )
    })
}

/// Appends the index of documents that will follow it, given each name and the bytes of documents before its own.
pub(super) fn write(out: &mut Vec<u8>, documents: &[(&Value, usize)]) -> Result<(), Error> {
    let mut names = Vec::new();
    for &(name, _) in documents {
        if name.ty() == Type::Png {
            return Err(write::unsupported(NO_IMAGE_NAME));
        }
        let mut bytes = Vec::new();
        write::typed_scalar(&mut bytes, name).map_err(key::within(name))?;
        names.push(bytes);
    }

    // Wider offsets make the index longer, and so the offsets larger.
    let names_end = START + names.iter().map(Vec::len).sum::<usize>();
    let last = documents.last().map_or(0, |&(_, before)| before);
    let index_end = |width: usize| names_end + documents.len() * (1 + width);
    let (ty, width) = [(Type::UInt8, 1), (Type::UInt16, 2), (Type::UInt32, 4)]
        .into_iter()
        .find(|&(_, width)| (index_end(width) + last) as u64 >> (8 * width) == 0)
        .unwrap_or((Type::UInt64, 8));

    for (name, &(_, before)) in names.iter().zip(documents) {
        out.extend_from_slice(name);
        out.push(ty.code());
        out.extend_from_slice(&((index_end(width) + before) as u64).to_be_bytes()[8 - width..]);
    }
    Ok(())
}
