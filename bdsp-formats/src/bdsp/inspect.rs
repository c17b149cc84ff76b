//! A walk through a record that goes as far as its bytes allow.

use bdsp_runtime::{Head, Kind, Limits, Value};

use super::record::expect_end;
use crate::{Error, ErrorKind, Node, Span};

/// Gives a span for each header, key and scalar of a record.
///
/// A record that is cut short is followed up to the cut. An error's offset is where the damage starts.
pub fn inspect(bytes: &[u8], visit: &mut dyn FnMut(Span)) -> Result<(), Error> {
    let mut inspector = Inspector {
        bytes,
        offset: 0,
        visit,
    };
    inspector.document(Head::read_root(bytes)?, 0)?;
    expect_end(bytes, inspector.offset)
}

struct Inspector<'a> {
    bytes: &'a [u8],
    offset: usize,
    visit: &'a mut dyn FnMut(Span),
}

impl Inspector<'_> {
    fn document(&mut self, head: Head, depth: usize) -> Result<(), Error> {
        if depth >= Limits::DEFAULT.depth() {
            return Err(Error::too_deep(Limits::DEFAULT).at_offset(self.offset));
        }
        let header = self.offset..self.offset + head.header_len();
        let end = header.end.saturating_add(head.body_len());
        self.offset = header.end;
        let name = if head.kind() == Kind::Dict {
            "dictionary"
        } else {
            "list"
        };
        (self.visit)(Span::new(header, depth, name).with_note(byte_count(head.body_len())));
        let mut index = 0;
        while self.offset < end {
            if head.kind() == Kind::Dict {
                let key = self.key(end, depth + 1)?;
                self.value(end, depth + 1)
                    .map_err(|error| error.in_entry(&key))?;
            } else {
                self.value(end, depth + 1)
                    .map_err(|error| error.in_index(index))?;
            }
            index += 1;
        }
        Ok(())
    }

    fn key(&mut self, end: usize, depth: usize) -> Result<Node, Error> {
        let head = self.head(end)?;
        if head.kind() != Kind::String {
            let message = format!("a key is {} where a string is required", head.kind());
            return Err(self.damage(ErrorKind::Malformed, message));
        }
        let start = self.offset;
        let key = self.scalar(head)?;
        (self.visit)(Span::new(start..self.offset, depth, "key").with_value(key.clone()));
        Ok(key)
    }

    fn value(&mut self, end: usize, depth: usize) -> Result<(), Error> {
        let head = self.head(end)?;
        if matches!(head.kind(), Kind::Dict | Kind::List) {
            return self.document(head, depth);
        }
        let start = self.offset;
        let value = self.scalar(head)?;
        let name = match value {
            Node::Bool(_) => "boolean",
            Node::Integer(_) => "integer",
            Node::F32(_) => "single",
            Node::F64(_) => "double",
            Node::String(_) => "string",
            Node::Binary(_) => "binary",
            Node::DateTime(_) => "datetime",
            _ => "undefined",
        };
        (self.visit)(Span::new(start..self.offset, depth, name).with_value(value));
        Ok(())
    }

    /// The head of the next value of a document that claims to run until `end`.
    fn head(&self, end: usize) -> Result<Head, Error> {
        if self.offset == self.bytes.len() && self.offset < end {
            let message = format!(
                "the input ends {} short of its document",
                byte_count(end - self.offset)
            );
            return Err(self.damage(ErrorKind::Truncated, message));
        }
        let rest = &self.bytes[self.offset..end.min(self.bytes.len())];
        let head = Head::read(rest).map_err(|error| Error::from(error).shifted(self.offset))?;
        let (len, left) = (
            head.header_len().saturating_add(head.body_len()),
            end - self.offset,
        );
        if len > left {
            let message = format!(
                "{} of {len} bytes runs past its document, which has {left} left",
                head.kind()
            );
            return Err(self.damage(ErrorKind::Truncated, message));
        }
        Ok(head)
    }

    fn scalar(&mut self, head: Head) -> Result<Node, Error> {
        let len = head.header_len() + head.body_len();
        let Some(bytes) = self.bytes[self.offset..].get(..len) else {
            return Err(self.damage(
                ErrorKind::Truncated,
                format!("the input ends inside {}", head.kind()),
            ));
        };
        let value = match (head.kind(), &bytes[head.header_len()..]) {
            (Kind::Binary, body) => Ok(Node::Binary(body.to_vec())),
            (Kind::String, body) => str::from_utf8(body)
                .map(Node::from)
                .or_else(|_| decode_scalar(bytes)),
            _ => decode_scalar(bytes),
        };
        let value = value
            .map_err(|error| self.damage(ErrorKind::Malformed, error.message().to_string()))?;
        self.offset += len;
        Ok(value)
    }

    fn damage(&self, kind: ErrorKind, message: String) -> Error {
        Error::new(kind, message).at_offset(self.offset)
    }
}

/// The runtime reads only whole records, so the scalar is copied into a list of its own.
fn decode_scalar(bytes: &[u8]) -> Result<Node, bdsp_runtime::Error> {
    const WIDE_ROOT_LIST: u8 = 0x56;
    let record = [
        &[WIDE_ROOT_LIST],
        &(bytes.len() as u32).to_le_bytes()[..],
        bytes,
    ]
    .concat();
    bdsp_runtime::from_slice::<(Value,)>(&record).map(|(value,)| value.into())
}

fn byte_count(count: usize) -> String {
    format!("{count} byte{}", if count == 1 { "" } else { "s" })
}
