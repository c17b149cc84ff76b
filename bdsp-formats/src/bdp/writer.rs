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
        let (value, len) = (value.as_ref(), value.as_ref().len() as u64);
        self.write_entry(name.as_ref(), len, |out| out.write_all(value).map(|()| len))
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
        self.write_entry(name.as_ref(), len, |out| {
            io::copy(&mut value.take(len), out)
        })
    }

    /// Flushes the output and gives it back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.check_whole()?;
        self.out.flush()?;
        Ok(self.out)
    }

    /// `copy` writes the value, and gives how many bytes it had.
    fn write_entry(
        &mut self,
        name: &[u8],
        len: u64,
        copy: impl FnOnce(&mut W) -> io::Result<u64>,
    ) -> Result<(), Error> {
        self.check_whole()?;
        self.write_parts(name, len, copy).map_err(in_entry(name))
    }

    fn write_parts(
        &mut self,
        name: &[u8],
        len: u64,
        copy: impl FnOnce(&mut W) -> io::Result<u64>,
    ) -> Result<(), Error> {
        self.package_type.check(name.len() as u64, len)?;
        self.mid_entry = true;
        self.write_length(name.len() as u64, self.package_type.name_width())?;
        self.out.write_all(name)?;
        self.write_length(len, self.package_type.value_width())?;
        let copied = copy(&mut self.out)?;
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

/// A package of these names and values. [`PackageType::narrowest`] gives the type that makes it smallest.
///
/// ```
/// use bdsp_formats::bdp::{self, PackageType};
///
/// let bytes = bdp::from_entries([("id", "7")], PackageType::default())?;
/// assert_eq!(bytes, b"BDP\x14\x02id\x01\0\0\07");
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn from_entries(
    entries: impl IntoIterator<Item = (impl AsRef<[u8]>, impl AsRef<[u8]>)>,
    package_type: PackageType,
) -> Result<Vec<u8>, Error> {
    let mut writer = Writer::new(Vec::with_capacity(128), package_type)?;
    entries
        .into_iter()
        .try_for_each(|(name, value)| writer.entry(name, value))?;
    writer.finish()
}
