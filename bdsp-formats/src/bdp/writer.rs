//! Writing a package to a stream.

use std::io::{self, Read, Write};

use super::error::in_entry;
use super::{PackageType, Width};
use crate::{Error, ErrorKind};

/// Writes a package an entry at a time, so a value can be larger than memory.
///
/// It makes small writes: give it a [`BufWriter`](io::BufWriter) rather than a bare file.
///
/// ```
/// use std::io::{self, Read};
///
/// use bdsp_formats::bdp::{Package, PackageType, Writer};
///
/// let mut writer = Writer::new(Vec::new(), PackageType::default())?;
/// writer.entry("title", "report")?;
/// writer.entry_from("padding", 1000, io::repeat(0))?;
/// let bytes = writer.finish()?;
/// assert_eq!(Package::new(&bytes)?.entries().count(), 2);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    out: W,
    package_type: PackageType,
    /// Set while an entry is part written, and so for good if writing it fails.
    mid_entry: bool,
}

impl<W: Write> Writer<W> {
    /// Writes the header.
    pub fn new(mut out: W, package_type: PackageType) -> Result<Self, Error> {
        out.write_all(&package_type.header())?;
        Ok(Self {
            out,
            package_type,
            mid_entry: false,
        })
    }

    /// Writes an entry. If it is too long for the package type, nothing is written and the writer can go on.
    pub fn entry(&mut self, name: impl AsRef<[u8]>, value: impl AsRef<[u8]>) -> Result<(), Error> {
        let value = value.as_ref();
        self.entry_from(name, value.len() as u64, value)
    }

    /// Writes an entry whose value is the next `len` bytes of `value`.
    ///
    /// If `value` has fewer, or a read or write fails, the package is left broken and every later call fails too.
    pub fn entry_from(
        &mut self,
        name: impl AsRef<[u8]>,
        len: u64,
        value: impl Read,
    ) -> Result<(), Error> {
        let name = name.as_ref();
        self.check_whole()?;
        self.write_entry(name, len, value).map_err(in_entry(name))
    }

    /// Flushes the output and gives it back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.check_whole()?;
        self.out.flush()?;
        Ok(self.out)
    }

    fn write_entry(&mut self, name: &[u8], len: u64, value: impl Read) -> Result<(), Error> {
        self.package_type.check(name.len() as u64, len)?;
        self.mid_entry = true;
        self.write_length(name.len() as u64, self.package_type.name_width())?;
        self.out.write_all(name)?;
        self.write_length(len, self.package_type.value_width())?;
        let copied = io::copy(&mut value.take(len), &mut self.out)?;
        if copied < len {
            return Err(Error::new(
                ErrorKind::Truncated,
                format!("the value ends after {copied} of the {len} bytes announced for it"),
            ));
        }
        self.mid_entry = false;
        Ok(())
    }

    fn write_length(&mut self, len: u64, width: Width) -> io::Result<()> {
        self.out.write_all(&len.to_le_bytes()[..width.bytes()])
    }

    fn check_whole(&self) -> Result<(), Error> {
        if self.mid_entry {
            return Err(Error::new(
                ErrorKind::Truncated,
                "an earlier entry was left unfinished, so the package is broken",
            ));
        }
        Ok(())
    }
}
