//! Values as JSON text.

use std::io::{self, Write};

use bdsp_runtime::Limits;
use data_encoding::BASE64;

use super::escapes::unescaped_len;
use super::wrapper::{self, BINARY, PAIRS};
use crate::{Error, ErrorKind, Node};

/// A value's text is buffered up to this length, so that an error in it leaves nothing in the sink.
const MAX_BUFFERED: usize = 1024 * 1024;

/// How JSON is laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// A line for each value, as in JSON Lines.
    #[default]
    Compact,
    /// A line for each item, indented by two spaces a level.
    Pretty,
}

/// Writes JSON values, each followed by a line break.
///
/// If a write fails with part of its value already in the sink, every later one is refused: it would run on from that part.
///
/// ```
/// use bdsp_formats::{Node, json};
///
/// let mut lines = Vec::new();
/// let mut writer = json::Writer::new(&mut lines, json::Layout::Compact);
/// writer.write(&Node::F64(f64::INFINITY))?;
/// writer.write(&Node::Null)?;
/// assert_eq!(lines, b"{\"$float\":\"Infinity\"}\nnull\n");
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    sink: LineSink<W>,
    layout: Layout,
    limits: Limits,
    text: Vec<u8>,
    depth: usize,
}

/// A sink that knows whether it holds part of a line.
#[derive(Debug)]
struct LineSink<W> {
    inner: W,
    is_mid_line: bool,
}

impl<W: Write> Write for LineSink<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.inner.write(bytes)?;
        self.is_mid_line |= len > 0;
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Whether a dictionary is an object or a list of pairs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DictForm {
    Object,
    Pairs,
}

impl DictForm {
    /// The form for a dictionary with these keys, which it may reorder.
    pub(super) fn for_keys(keys: &mut [&str]) -> Self {
        const FEW: usize = 24;
        let needs_pairs = match keys.len() {
            1 => wrapper::is_reserved(keys[0]),
            ..=FEW => (1..keys.len()).any(|index| keys[..index].contains(&keys[index])),
            _ => {
                keys.sort_unstable();
                keys.windows(2).any(|pair| pair[0] == pair[1])
            }
        };
        if needs_pairs {
            Self::Pairs
        } else {
            Self::Object
        }
    }

    /// The form for keys of any types, given the text of those that are strings.
    pub(super) fn for_any_keys<'a>(keys: impl Iterator<Item = Option<&'a str>>) -> Self {
        let keys: Option<Vec<_>> = keys.collect();
        keys.map_or(Self::Pairs, |mut keys| Self::for_keys(&mut keys))
    }
}

impl<W: Write> Writer<W> {
    /// A writer with the default limits. It makes a write for each value, so give it a buffered sink.
    pub fn new(sink: W, layout: Layout) -> Self {
        Self::with_limits(sink, layout, Limits::DEFAULT)
    }

    /// A writer that bounds nesting by `limits`.
    pub fn with_limits(sink: W, layout: Layout, limits: Limits) -> Self {
        Self {
            sink: LineSink {
                inner: sink,
                is_mid_line: false,
            },
            layout,
            limits,
            text: Vec::new(),
            depth: 0,
        }
    }

    /// Writes one value.
    pub fn write(&mut self, node: &Node) -> Result<(), Error> {
        self.line(|writer| writer.node(node))
    }

    pub(super) fn line(
        &mut self,
        value: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.sink.is_mid_line {
            return Err(Error::new(
                ErrorKind::Truncated,
                "an earlier value was left unfinished, so no other can follow it",
            ));
        }
        self.text.clear();
        self.depth = 0;
        value(self)?;
        self.text.push(b'\n');
        self.sink.write_all(&self.text)?;
        self.sink.is_mid_line = false;
        Ok(())
    }

    fn node(&mut self, node: &Node) -> Result<(), Error> {
        match node {
            Node::List(items) => self.list(items, |writer, index, item| {
                writer.node(item).map_err(|error| error.in_index(index))
            }),
            Node::Dict(entries) => {
                let form = DictForm::for_any_keys(entries.iter().map(|(key, _)| key.as_str()));
                self.dict(form, entries, |writer, (key, value)| {
                    writer.entry(form, key, |writer| writer.node(value))
                })
            }
            scalar => self.scalar(scalar),
        }
    }

    pub(super) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write_item: impl FnMut(&mut Self, usize, T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.container(
            *b"[]",
            items.into_iter().enumerate(),
            |writer, (index, item)| write_item(writer, index, item),
        )
    }

    /// `write_entry` writes a key, calls [`after_key`](Self::after_key), and writes a value.
    pub(super) fn dict<T>(
        &mut self,
        form: DictForm,
        entries: impl IntoIterator<Item = T>,
        mut write_entry: impl FnMut(&mut Self, T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if form == DictForm::Object {
            return self.container(*b"{}", entries, write_entry);
        }
        self.open_wrapper(PAIRS);
        self.container(*b"[]", entries, |writer, entry| {
            writer.text.push(b'[');
            write_entry(writer, entry)?;
            writer.text.push(b']');
            Ok(())
        })?;
        self.text.push(b'}');
        Ok(())
    }

    pub(super) fn entry(
        &mut self,
        form: DictForm,
        key: &Node,
        write_value: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.scalar(key)?;
        self.after_key(form);
        write_value(self).map_err(|error| error.in_entry(key))
    }

    #[inline]
    pub(super) fn after_key(&mut self, form: DictForm) {
        self.text
            .push(if form == DictForm::Object { b':' } else { b',' });
        if self.layout == Layout::Pretty {
            self.text.push(b' ');
        }
    }

    fn container<T>(
        &mut self,
        [opener, closer]: [u8; 2],
        members: impl IntoIterator<Item = T>,
        mut write_member: impl FnMut(&mut Self, T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.depth >= self.limits.depth() {
            return Err(Error::too_deep(self.limits));
        }
        self.text.push(opener);
        self.depth += 1;
        let mut is_empty = true;
        for member in members {
            if !std::mem::take(&mut is_empty) {
                self.text.push(b',');
            }
            self.new_line();
            write_member(self, member)?;
            self.flush_if_long()?;
        }
        self.depth -= 1;
        if !is_empty {
            self.new_line();
        }
        self.text.push(closer);
        Ok(())
    }

    #[inline]
    fn new_line(&mut self) {
        if self.layout == Layout::Pretty {
            self.text.push(b'\n');
            self.text.resize(self.text.len() + 2 * self.depth, b' ');
        }
    }

    #[inline]
    fn flush_if_long(&mut self) -> Result<(), Error> {
        if self.text.len() > MAX_BUFFERED {
            self.sink.write_all(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }

    pub(super) fn scalar(&mut self, scalar: &Node) -> Result<(), Error> {
        match *scalar {
            Node::Null => self.put("null"),
            Node::Bool(value) => self.put(if value { "true" } else { "false" }),
            Node::Integer(value) => match u64::try_from(value) {
                Ok(narrow) => self.put(itoa::Buffer::new().format(narrow)),
                Err(_) => self.put(itoa::Buffer::new().format(value)),
            },
            Node::F32(value) => return self.float(wrapper::widen(value)),
            Node::F64(value) => return self.float(value),
            Node::String(ref text) => return self.string(text),
            Node::Binary(ref bytes) => return self.binary(bytes),
            _ => {
                let as_key = || {
                    Error::new(
                        ErrorKind::Unsupported,
                        format!("a key cannot be {}", scalar.type_name()),
                    )
                };
                return self.wrapped(wrapper::wrap(scalar).ok_or_else(as_key)?);
            }
        }
        Ok(())
    }

    fn float(&mut self, value: f64) -> Result<(), Error> {
        if !value.is_finite() {
            return self.wrapped(wrapper::wrap_float(value));
        }
        self.put(zmij::Buffer::new().format_finite(value));
        Ok(())
    }

    pub(super) fn binary(&mut self, bytes: &[u8]) -> Result<(), Error> {
        /// A multiple of three, so that only the last piece is padded.
        const PIECE_LEN: usize = 3 << 14;
        self.open_wrapper(BINARY);
        self.text.push(b'"');
        for piece in bytes.chunks(PIECE_LEN) {
            let start = self.text.len();
            self.text.resize(start + BASE64.encode_len(piece.len()), 0);
            BASE64.encode_mut(piece, &mut self.text[start..]);
            self.flush_if_long()?;
        }
        self.put("\"}");
        Ok(())
    }

    fn wrapped(&mut self, (key, content): (&str, Node)) -> Result<(), Error> {
        self.open_wrapper(key);
        self.scalar(&content)?;
        self.text.push(b'}');
        Ok(())
    }

    fn open_wrapper(&mut self, key: &str) {
        for part in ["{\"", key, "\""] {
            self.put(part);
        }
        self.after_key(DictForm::Object);
    }

    pub(super) fn string(&mut self, mut rest: &str) -> Result<(), Error> {
        self.text.push(b'"');
        loop {
            let (plain, special) = rest.split_at(unescaped_len(rest.as_bytes()));
            if plain.len() > MAX_BUFFERED {
                self.sink.write_all(&std::mem::take(&mut self.text))?;
                self.sink.write_all(plain.as_bytes())?;
            } else {
                self.put(plain);
            }
            match special.as_bytes().first() {
                None => break,
                Some(b'"') => self.put("\\\""),
                Some(b'\\') => self.put("\\\\"),
                Some(b'\n') => self.put("\\n"),
                Some(b'\r') => self.put("\\r"),
                Some(b'\t') => self.put("\\t"),
                Some(0x08) => self.put("\\b"),
                Some(0x0c) => self.put("\\f"),
                Some(control) => write!(self.text, "\\u{control:04x}")?,
            }
            self.flush_if_long()?;
            rest = &special[1..];
        }
        self.text.push(b'"');
        Ok(())
    }

    #[inline]
    fn put(&mut self, text: &str) {
        self.text.extend_from_slice(text.as_bytes());
    }
}
