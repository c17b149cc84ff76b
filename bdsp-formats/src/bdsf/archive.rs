//! One document out of many, without reading the rest.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use bdsp_runtime::{Limits, Path};

use super::index::{self, Index};
use super::read::Parser;
use super::{Dictionary, File, Layout, Value, key};
use crate::{Error, ErrorKind, Node};

/// The first guess at the size of an index, which doubles until it is enough.
const FIRST_READ: u64 = 64;

/// A file of several documents, of which only the index has been read.
///
/// ```
/// use std::io::Cursor;
///
/// use bdsp_formats::bdsf::{Archive, Dictionary, File};
///
/// let settings = Dictionary::from_iter([("theme", "dark")]);
/// let file = File::Multi(vec![("log".into(), Dictionary::new()), ("settings".into(), settings.clone())]);
///
/// let mut archive = Archive::new(Cursor::new(file.to_vec()?))?;
/// assert_eq!(archive.names().len(), 2);
/// assert_eq!(archive.document("settings")?, settings);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct Archive<R> {
    source: R,
    index: Index,
    limits: Limits,
}

impl<R: Read + Seek> Archive<R> {
    /// Reads the index of the file that fills `source`.
    pub fn new(source: R) -> Result<Self, Error> {
        Self::with_limits(source, Limits::DEFAULT)
    }

    /// Like [`new`](Self::new). The limit on a record's length holds for the index and for each document.
    pub fn with_limits(mut source: R, limits: Limits) -> Result<Self, Error> {
        if read_layout(&mut source)? != Layout::Multi {
            return Err(Error::new(
                ErrorKind::Mismatch,
                "the file holds one document, which has no name",
            ));
        }
        let index = read_index(&mut source, limits)?;
        Ok(Self {
            source,
            index,
            limits,
        })
    }

    /// The names of the documents, in the order of the index.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &Value> {
        self.index.iter().map(|(name, _)| name)
    }

    /// Reads the first document of this name. Integers match by value, whatever their types.
    pub fn document(&mut self, name: impl Into<Value>) -> Result<Dictionary, Error> {
        let name = name.into();
        let extent = key::lookup(&self.index, &name)
            .ok_or_else(|| Error::new(ErrorKind::NotFound, "no such document"));
        extent
            .and_then(|extent| {
                read_document(&mut self.source, extent.clone(), self.limits, |parser| {
                    parser.document()
                })
            })
            .map_err(key::within(&name))
    }

    /// Gives the source back.
    pub fn into_inner(self) -> R {
        self.source
    }
}

/// The value at `path` in the file that fills `source`.
///
/// In a file of several documents the path begins with a name, and only the index and that document are read.
pub fn get_from(mut source: impl Read + Seek, path: &Path, limits: Limits) -> Result<Node, Error> {
    let file_len = source.seek(SeekFrom::End(0))?;
    if path.segments().is_empty() {
        return File::from_slice_with(&read_record(&mut source, 0..file_len, limits)?, limits)?
            .try_into();
    }
    let index = match read_layout(&mut source)? {
        Layout::Single => None,
        Layout::Multi => Some(read_index(&mut source, limits)?),
    };
    let mut get =
        |extent, path| read_document(&mut source, extent, limits, |parser| parser.get(path));
    let value = match index {
        None => get(index::START as u64..file_len, path.segments())?,
        Some(index) => {
            let found = key::split_name(path)
                .and_then(|(name, rest)| Some((key::named(&index, name)?, rest)));
            let ((name, extent), rest) = found.ok_or_else(|| Error::not_found(path))?;
            get(extent.clone(), rest).map_err(key::within(name))?
        }
    };
    Node::try_from(value.ok_or_else(|| Error::not_found(path))?)
        .map_err(|error| error.in_path(path))
}

fn read_layout(source: &mut (impl Read + Seek)) -> Result<Layout, Error> {
    Layout::read(&read_range(source, 0..index::START as u64)?)
}

fn read_index(source: &mut (impl Read + Seek), limits: Limits) -> Result<Index, Error> {
    let file_len = source.seek(SeekFrom::End(0))?;
    let (mut bytes, mut end) = (Vec::new(), index::START as u64);
    let most = end.saturating_add(limits.record_len() as u64);
    loop {
        let next = (2 * end).max(FIRST_READ).min(most);
        bytes.append(&mut read_range(source, end..next)?);
        end = next;
        match index::read(Parser::new(&bytes, index::START, limits), file_len) {
            Err(error) if error.kind() == ErrorKind::Truncated && end < file_len => {}
            outcome => return outcome,
        }
        if end == most {
            return Err(too_long("the index", limits).at_offset(index::START));
        }
    }
}

fn read_document<T>(
    source: &mut (impl Read + Seek),
    extent: Range<u64>,
    limits: Limits,
    read: impl FnOnce(Parser<'_, '_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let start = usize::try_from(extent.start).unwrap_or(usize::MAX);
    let bytes = read_record(source, extent, limits).map_err(|error| error.at_offset(start))?;
    read(Parser::new(&bytes, start, limits))
}

fn read_record(
    source: &mut (impl Read + Seek),
    range: Range<u64>,
    limits: Limits,
) -> Result<Vec<u8>, Error> {
    if range.end - range.start > limits.record_len() as u64 {
        return Err(too_long("the document", limits));
    }
    read_range(source, range)
}

/// As much of `range` as the source has.
fn read_range(source: &mut (impl Read + Seek), range: Range<u64>) -> Result<Vec<u8>, Error> {
    source.seek(SeekFrom::Start(range.start))?;
    let mut bytes = Vec::new();
    source
        .take(range.end - range.start)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn too_long(what: &str, limits: Limits) -> Error {
    Error::new(
        ErrorKind::TooLong,
        format!(
            "{what} is longer than the limit of {} bytes",
            limits.record_len()
        ),
    )
}
