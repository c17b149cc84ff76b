//! A package in memory, read without copying.

use std::iter::FusedIterator;

use super::error::{in_entry, truncated};
use super::package_type::{HEADER_LEN, read_length};
use super::{PackageType, Width};
use crate::{Error, Node, Span};

/// A package in memory, checked once and then read without copying or allocating.
///
/// ```
/// use bdsp_formats::bdp::Package;
///
/// let package = Package::new(b"BDP\x11\x05title\x06report")?;
/// assert_eq!(package.package_type().to_string(), "BDP88");
/// assert_eq!(package.get("title"), Some(&b"report"[..]));
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Package<'a> {
    entries: Entries<'a>,
}

impl<'a> Package<'a> {
    /// Checks the header, and that the entries end where the bytes do.
    pub fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        let entries = Entries::new(bytes)?;
        let mut unchecked = entries.clone();
        while unchecked.try_next()?.is_some() {}
        Ok(Self { entries })
    }

    /// The sizes of the package's lengths.
    pub fn package_type(&self) -> PackageType {
        self.entries.package_type
    }

    /// Each name with its value, in order.
    pub fn entries(&self) -> Entries<'a> {
        self.entries.clone()
    }

    /// The value of the first entry with this name.
    pub fn get(&self, name: impl AsRef<[u8]>) -> Option<&'a [u8]> {
        self.entries()
            .find_map(|(found, value)| (found == name.as_ref()).then_some(value))
    }
}

impl<'a> IntoIterator for &Package<'a> {
    type Item = (&'a [u8], &'a [u8]);
    type IntoIter = Entries<'a>;

    fn into_iter(self) -> Entries<'a> {
        self.entries()
    }
}

/// The names and values of a [`Package`].
#[derive(Clone, Debug)]
pub struct Entries<'a> {
    bytes: &'a [u8],
    position: usize,
    package_type: PackageType,
}

impl<'a> Entries<'a> {
    fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        Ok(Self {
            bytes,
            position: HEADER_LEN,
            package_type: PackageType::from_header(bytes)?,
        })
    }

    fn is_finished(&self) -> bool {
        self.position == self.bytes.len()
    }

    fn try_next(&mut self) -> Result<Option<<Self as Iterator>::Item>, Error> {
        if self.is_finished() {
            return Ok(None);
        }
        let name = self.name()?;
        Ok(Some((name, self.value(name)?)))
    }

    fn name(&mut self) -> Result<&'a [u8], Error> {
        self.length_prefixed("a name", self.package_type.name_width())
    }

    fn value(&mut self, name: &[u8]) -> Result<&'a [u8], Error> {
        self.length_prefixed("a value", self.package_type.value_width())
            .map_err(in_entry(name))
    }

    fn length_prefixed(&mut self, what: &str, width: Width) -> Result<&'a [u8], Error> {
        let len = read_length(self.take("a length", width.bytes() as u64)?);
        self.take(what, len)
    }

    fn take(&mut self, what: &str, len: u64) -> Result<&'a [u8], Error> {
        let rest = &self.bytes[self.position..];
        let taken = usize::try_from(len).ok().and_then(|len| rest.get(..len));
        let taken =
            taken.ok_or_else(|| truncated(what, len, rest.len() as u64, self.position as u64))?;
        self.position += taken.len();
        Ok(taken)
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = (&'a [u8], &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        // `Package::new` has been this way already, and met no error.
        self.try_next().ok()?
    }
}

impl FusedIterator for Entries<'_> {}

/// Tells `visit` of the header and of each name and value, as far as the package is sound.
pub fn inspect(bytes: &[u8], visit: &mut dyn FnMut(Span)) -> Result<(), Error> {
    let mut entries = Entries::new(bytes)?;
    visit(Span::new(
        0..HEADER_LEN,
        0,
        entries.package_type.to_string(),
    ));
    while !entries.is_finished() {
        let start = entries.position;
        let name = entries.name()?;
        let middle = entries.position;
        visit(Span::new(start..middle, 1, "name").with_value(text_or_binary(name)));
        let value = entries.value(name)?;
        visit(Span::new(middle..entries.position, 1, "value").with_value(text_or_binary(value)));
    }
    Ok(())
}

pub(super) fn text_or_binary(bytes: impl Into<Vec<u8>>) -> Node {
    String::from_utf8(bytes.into())
        .map_or_else(|not_text| Node::Binary(not_text.into_bytes()), Node::String)
}
