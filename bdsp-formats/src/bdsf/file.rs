//! A whole file, in memory.

use bdsp_runtime::Limits;

use super::read::{Observer, Parser, malformed_at};
use super::write::Payload;
use super::{Dictionary, Value, index, key, write};
use crate::{Error, ErrorKind, Node, Span};

/// How many documents a file holds, as its first byte says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// One, with no name.
    Single = 0,
    /// Any number, each with a name in an index.
    Multi = 1,
}

impl Layout {
    /// The layout of a file that begins with `start`.
    pub fn of(start: &[u8]) -> Option<Self> {
        [Self::Single, Self::Multi]
            .into_iter()
            .find(|&layout| start.first() == Some(&(layout as u8)))
    }

    pub(super) fn read(start: &[u8]) -> Result<Self, Error> {
        Self::of(start).ok_or_else(|| match start.first() {
            Some(byte) => malformed_at(
                0,
                format!("expected the 00 or 01 that opens a BDSF file, found {byte:02x}"),
            ),
            None => Error::new(ErrorKind::Truncated, "expected a BDSF file, found no bytes")
                .at_offset(0),
        })
    }
}

/// The contents of a BDSF file. To read one document of many, use an [`Archive`](super::Archive); for
/// files laid end to end, a [`Reader`](super::Reader).
///
/// ```
/// use bdsp_formats::bdsf::{Dictionary, File};
///
/// let file = File::Single(Dictionary::from_iter([("a", -300_i16)]));
/// let bytes = file.to_vec()?;
/// assert_eq!(bytes, b"\x00\x00\x0fa\x00\x03\xfe\xd4\x00");
/// assert_eq!(File::from_slice(&bytes)?, file);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum File {
    /// One document.
    Single(Dictionary),
    /// Documents with their names, in the order of the index. A name is any scalar but an image.
    Multi(Vec<(Value, Dictionary)>),
}

impl File {
    /// Reads a file of either layout. Bytes left over are an error.
    pub fn from_slice(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_slice_with(bytes, Limits::DEFAULT)
    }

    /// Reads a file under the given limits.
    pub fn from_slice_with(bytes: &[u8], limits: Limits) -> Result<Self, Error> {
        Ok(
            match Contents::read(bytes, limits, None, |parser| parser.document())? {
                Contents::Single(document) => Self::Single(document),
                Contents::Multi(documents) => Self::Multi(documents),
            },
        )
    }

    /// The file's bytes.
    ///
    /// Fails, naming the path, for what could not be read back: a string with a NUL, a negative timestamp, a key
    /// that is not a scalar, or nesting past the default [`Limits`].
    pub fn to_vec(&self) -> Result<Vec<u8>, Error> {
        match self {
            Self::Single(document) => write_single(document.iter().as_slice()),
            Self::Multi(documents) => write_multi(
                documents
                    .iter()
                    .map(|(name, document)| (name, document.iter().as_slice())),
            ),
        }
    }
}

impl TryFrom<File> for Node {
    type Error = Error;

    /// A file of several documents gives a dictionary from each name to its document.
    fn try_from(file: File) -> Result<Self, Error> {
        match file {
            File::Single(document) => Value::Dictionary(document).try_into(),
            File::Multi(documents) => Value::Dictionary(documents.into_iter().collect()).try_into(),
        }
    }
}

pub(super) fn write_single(document: &[(Value, impl Payload)]) -> Result<Vec<u8>, Error> {
    let mut out = vec![Layout::Single as u8];
    write::document(&mut out, document)?;
    Ok(out)
}

pub(super) fn write_multi<'a, P: Payload + 'a>(
    documents: impl Iterator<Item = (&'a Value, &'a [(Value, P)])>,
) -> Result<Vec<u8>, Error> {
    join(documents, |body, document| write::document(body, document))
}

/// A file of named documents, each of which `append` writes.
fn join<'a, D>(
    documents: impl Iterator<Item = (&'a Value, D)>,
    append: impl Fn(&mut Vec<u8>, D) -> Result<(), Error>,
) -> Result<Vec<u8>, Error> {
    let (mut names, mut body) = (Vec::new(), Vec::new());
    for (name, document) in documents {
        names.push((name, body.len()));
        append(&mut body, document).map_err(key::within(name))?;
    }
    let mut out = vec![Layout::Multi as u8];
    index::write(&mut out, &names)?;
    out.append(&mut body);
    Ok(out)
}

/// What reading `file` and writing it again gives, with no tree. A document has one spelling, so only an index can change.
#[cfg(feature = "convert")]
pub(crate) fn rewrite(file: &[u8], limits: Limits) -> Result<std::borrow::Cow<'_, [u8]>, Error> {
    let limits = limits.with_depth(limits.depth().min(Limits::DEFAULT.depth()));
    let contents = Contents::read(file, limits, None, |parser| {
        let bytes = parser.bytes();
        parser.check().map(|()| bytes)
    })?;
    let Contents::Multi(documents) = contents else {
        return Ok(file.into());
    };
    let documents = documents.iter().map(|(name, bytes)| (name, bytes));
    join(documents, |body, bytes| {
        Ok(std::io::Write::write_all(body, bytes)?)
    })
    .map(Into::into)
}

/// Makes each entry of a file of one document a document of its own.
#[cfg(feature = "convert")]
pub(crate) fn split(file: &[u8]) -> Result<Vec<u8>, Error> {
    let document = |(name, value): (Value, Value)| match value {
        Value::Dictionary(document) => Ok((name, document)),
        Value::TypedDictionary(document) => Ok((name, document.into_entries())),
        _ => Err(key::within(&name)(write::unsupported(
            "a BDSF document is a dictionary",
        ))),
    };
    let root = single_document(file, Limits::DEFAULT)?.document()?;
    File::Multi(root.into_iter().map(document).collect::<Result<_, _>>()?).to_vec()
}

/// A `T` for each document of a file.
pub(crate) enum Contents<T> {
    Single(T),
    Multi(Vec<(Value, T)>),
}

impl<T> Contents<T> {
    /// Has `read` make a `T` of each document.
    pub(crate) fn read<'a>(
        bytes: &'a [u8],
        limits: Limits,
        mut observer: Option<Observer<'_>>,
        mut read: impl FnMut(Parser<'a, '_>) -> Result<T, Error>,
    ) -> Result<Self, Error> {
        let layout = Layout::read(bytes)?;
        let body = Parser::new(&bytes[index::START..], index::START, limits)
            .observed_by(reborrow(&mut observer));
        if layout == Layout::Single {
            return read(body).map(Self::Single);
        }
        // The index may list the documents in any order; errors and spans come in that of the file.
        let mut index = Vec::from_iter(
            index::read(body, bytes.len() as u64)?
                .into_iter()
                .enumerate(),
        );
        index.sort_by_key(|(_, (_, extent))| extent.start);
        let mut documents = Vec::with_capacity(index.len());
        for (position, (name, extent)) in index {
            let (start, end) = (extent.start as usize, extent.end as usize);
            let parser =
                Parser::new(&bytes[start..end], start, limits).observed_by(reborrow(&mut observer));
            let document = read(parser).map_err(key::within(&name))?;
            documents.push((position, (name, document)));
        }
        documents.sort_by_key(|&(position, _)| position);
        Ok(Self::Multi(
            documents.into_iter().map(|(_, named)| named).collect(),
        ))
    }
}

/// A parser for the document of a file that must hold only one.
pub(super) fn single_document(file: &[u8], limits: Limits) -> Result<Parser<'_, '_>, Error> {
    match Layout::read(file)? {
        Layout::Single => Ok(Parser::new(&file[index::START..], index::START, limits)),
        Layout::Multi => Err(malformed_at(
            0,
            "expected a file of one document, found the 01 that opens named documents",
        )),
    }
}

/// Tells `visit` of each piece of a file, as far as the file is sound.
pub fn inspect(bytes: &[u8], visit: &mut dyn FnMut(Span)) -> Result<(), Error> {
    let note = match Layout::read(bytes)? {
        Layout::Single => "one document",
        Layout::Multi => "named documents",
    };
    visit(Span::new(0..index::START, 0, "BDSF").with_note(note));
    Contents::read(bytes, Limits::DEFAULT, Some(visit), |parser| parser.check()).map(drop)
}

fn reborrow<'a>(observer: &'a mut Option<Observer<'_>>) -> Option<Observer<'a>> {
    observer
        .as_mut()
        .map(|observer| -> Observer<'a> { observer })
}
