//! A BeeSon file opened for reading.

use bdsp_runtime::Path;

use super::read::Reader;
use super::slot::Slot;
use super::{Address, Layout, Options, Proof, TypeSpec, Value};
use crate::Error;

/// Reads a whole BeeSon file of either layout.
pub fn decode(bytes: &[u8], options: &Options) -> Result<Value, Error> {
    Document::open(bytes, options)?.value()
}

/// A BeeSon file of either layout, read only as far as each call needs.
///
/// ```
/// use bdsp_formats::beeson::{self, Document, Options, Value};
///
/// let scores = Value::object([("scores", Value::Array(vec![7.into(), 9.into()]))]);
/// let bytes = beeson::encode(&scores, &Options::new())?;
///
/// let document = Document::open(&bytes, &Options::new())?;
/// assert_eq!(document.get(&"scores[1]".parse()?)?, Value::Int32(9));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Document<'a> {
    bytes: &'a [u8],
    options: Options<'a>,
}

impl<'a> Document<'a> {
    /// Checks the header.
    pub fn open(bytes: &'a [u8], options: &Options<'a>) -> Result<Self, Error> {
        let (reader, _) = Reader::new(&bytes, options)?;
        Ok(Self {
            bytes,
            options: Options {
                layout: reader.layout,
                key: reader.key,
                ..*options
            },
        })
    }

    /// The file's layout.
    pub fn layout(&self) -> Layout {
        self.options.layout
    }

    /// The key of an obfuscated draft file.
    pub fn key(&self) -> Option<[u8; 32]> {
        self.options.key
    }

    /// The file's Swarm address.
    pub fn address(&self) -> Address {
        Address::of(self.bytes)
    }

    /// Reads and checks the whole file.
    pub fn value(&self) -> Result<Value, Error> {
        let (mut reader, root) = self.reader()?;
        reader.value(root, self.options.depth())
    }

    /// Reads one value. Besides it, only the tables of the containers on the way are read.
    pub fn get(&self, path: &Path) -> Result<Value, Error> {
        let (mut reader, root) = self.reader()?;
        reader.value_at(root, path, self.options.depth())
    }

    /// The file's types. A container that is null has no table in the file, so it comes without items.
    pub fn type_spec(&self) -> Result<TypeSpec, Error> {
        let (mut reader, root) = self.reader()?;
        reader.spec(root, self.options.depth())
    }

    /// Proves what the value at `path` is, to someone who knows only the file's address.
    pub fn prove(&self, path: &Path) -> Result<Proof, Error> {
        Proof::new(self.bytes, path, &self.options)
    }

    fn reader(&self) -> Result<(Reader<'_>, Slot), Error> {
        Reader::new(&self.bytes, &self.options)
    }
}
