//! Finding where a record ends, and saying where in the stream an error is.

use alloc::format;

use crate::{Error, ErrorKind, Head, Limits};

/// Where the current record of a stream begins.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    records: u64,
    offset: u64,
}

impl Position {
    pub(super) fn advance(&mut self, len: usize) {
        self.records += 1;
        self.offset += len as u64;
    }

    pub(super) fn locate(self, error: Error) -> Error {
        error.at(0).shifted(self.offset).in_record(self.records + 1)
    }
}

/// The length of the record that begins with `start`, once that holds its whole header.
#[inline]
pub(super) fn record_len(start: &[u8], limits: Limits) -> Result<Option<usize>, Error> {
    let Some(&magic) = start.first() else {
        return Ok(None);
    };
    let header_len =
        crate::wire::nested_form(magic).map(|magic| crate::wire::header_len(magic & 3));
    if header_len.is_some_and(|len| start.len() < len) {
        return Ok(None);
    }
    let (len, limit) = (Head::read_root(start)?.exact_len(), limits.record_len());
    if len > limit as u64 {
        let message = format!("a record of {len} bytes is past the limit of {limit}");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(Some(len as usize))
}

pub(super) fn cut_short(read: usize, len: Option<usize>) -> Error {
    let message = match len {
        Some(len) => format!("the stream ends after {read} of the record's {len} bytes"),
        None => "the stream ends inside the record's header".into(),
    };
    Error::new(ErrorKind::Truncated, message)
}
