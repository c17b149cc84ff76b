//! Writing records to `std::io`.

use alloc::{format, vec::Vec};
use std::io::{self, Write};

use crate::{Encode, Error};

/// Writes records one after another.
///
/// Each record is handed over as it comes, so wrap a file in a `BufWriter` if records are small.
///
/// A record that was reported written can be read. If the writer under this one fails before it
/// takes a byte of a record, that record may be written again. If it fails in the middle of one,
/// all later records are refused, since a reader would take them for the rest of it.
#[derive(Debug)]
pub struct Writer<W> {
    inner: W,
    record: Vec<u8>,
    records: u64,
    /// How much of `record` the inner writer took, unless it took all.
    sent: usize,
}

impl<W: Write> Writer<W> {
    /// Writes to `inner`.
    pub fn new(inner: W) -> Self {
        Self {
            inner,
            record: Vec::new(),
            records: 0,
            sent: 0,
        }
    }

    /// Writes one record. If it cannot be encoded, none of it is written.
    pub fn write<T: Encode + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let number = self.records + 1;
        self.send(value).map_err(|error| error.in_record(number))?;
        self.records = number;
        Ok(())
    }

    /// Flushes the writer under this one.
    pub fn flush(&mut self) -> Result<(), Error> {
        Ok(self.inner.flush()?)
    }

    /// Gives back the writer under this one.
    pub fn into_inner(self) -> W {
        self.inner
    }

    /// Unlike `write_all`, this knows how far it got.
    fn send<T: Encode + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        if self.sent > 0 {
            return Err(torn(self.sent, self.record.len()));
        }
        self.record.clear();
        crate::append(value, &mut self.record)?;
        while self.sent < self.record.len() {
            match self.inner.write(&self.record[self.sent..]) {
                Ok(0) => return Err(io::Error::from(io::ErrorKind::WriteZero).into()),
                Ok(len) => self.sent += len,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        self.sent = 0;
        Ok(())
    }
}

#[cold]
fn torn(sent: usize, len: usize) -> Error {
    io::Error::other(format!(
        "an earlier write failed after {sent} of a record's {len} bytes, so no record can follow it"
    ))
    .into()
}
