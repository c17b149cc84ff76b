//! Bytes to values.

use std::borrow::Cow;

use bdsp_runtime::{Limits, Segment};

use super::chunk::Chunks;
use super::types::END;
use super::{Dictionary, Png, Type, Value, key, nul};
use crate::{Error, ErrorKind, Node, Span};

/// Is told of each piece of a file as it is read.
pub(super) type Observer<'o> = &'o mut dyn FnMut(Span);

/// A scalar, or the start of a container with the type that it declares for its contents.
pub(crate) enum Token {
    Scalar(Value),
    Array(Option<Type>),
    Dictionary(Option<Type>),
}

impl Token {
    /// How every document starts.
    pub(crate) const DOCUMENT: Self = Self::Dictionary(None);
}

/// Reads one part of a file: its index, or a document.
pub(crate) struct Parser<'a, 'o> {
    bytes: &'a [u8],
    /// Where `bytes` begin in the file.
    base: usize,
    position: usize,
    /// Where the bytes begin that the observer has not been told of.
    reported: usize,
    depth: usize,
    limits: Limits,
    chunks: Chunks<'a>,
    observer: Option<Observer<'o>>,
}

impl<'a, 'o> Parser<'a, 'o> {
    pub(super) fn new(bytes: &'a [u8], base: usize, limits: Limits) -> Self {
        Self {
            bytes,
            base,
            position: 0,
            reported: 0,
            depth: 0,
            limits,
            chunks: Chunks::new(bytes),
            observer: None,
        }
    }

    pub(super) fn observed_by(self, observer: Option<Observer<'o>>) -> Self {
        Self { observer, ..self }
    }

    /// A parser for another pass over the same bytes.
    pub(crate) fn restarted(&self) -> Parser<'a, 'static> {
        Parser::new(self.bytes, self.base, self.limits)
    }

    #[cfg(feature = "convert")]
    pub(super) fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The place in the file of the next byte.
    pub(super) fn offset(&self) -> usize {
        self.base.saturating_add(self.position)
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.bytes.get(self.position).copied()
    }

    /// Reads a document that fills the bytes.
    pub(super) fn document(self) -> Result<Dictionary, Error> {
        self.read_document(|parser| parser.entries(None))
    }

    /// Checks a document that fills the bytes, and keeps none of it.
    pub(crate) fn check(self) -> Result<(), Error> {
        self.read_document(|parser| parser.skip(Token::DOCUMENT))
    }

    /// Checks a document that fills the bytes, and keeps only the value at `path`.
    pub(super) fn get(self, path: &[Segment]) -> Result<Option<Value>, Error> {
        self.read_document(|parser| parser.find(Token::DOCUMENT, path))
    }

    /// Has `read_entries` read the inside of a document that fills the bytes.
    pub(crate) fn read_document<T>(
        mut self,
        read_entries: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.enter_document()?;
        let document = read_entries(&mut self)?;
        self.expect_end().map(|()| document)
    }

    pub(super) fn expect_end(&self) -> Result<(), Error> {
        match self.peek() {
            Some(_) => Err(self.malformed("bytes are left over after the document")),
            None => Ok(()),
        }
    }

    pub(crate) fn enter_document(&mut self) -> Result<(), Error> {
        match self.peek() {
            Some(END) => self.position += 1,
            Some(byte) => {
                return Err(self.malformed(format!(
                    "expected the 00 that opens a document, found {byte:02x}"
                )));
            }
            None => return Err(self.truncated("a document")),
        }
        self.enter("Document", None)
    }

    /// Reads a typed scalar that has a `role` other than being a value.
    pub(super) fn typed_scalar(&mut self, role: &'static str) -> Result<Value, Error> {
        let start = self.offset();
        let ty = self.type_code()?;
        if !ty.is_scalar() {
            return Err(malformed_at(
                start,
                format!("expected a scalar as the {role}, found {ty}"),
            ));
        }
        self.scalar(ty, Some(role))
    }

    #[inline(always)]
    pub(super) fn type_code(&mut self) -> Result<Type, Error> {
        let code = self.peek().ok_or_else(|| self.truncated("a type"))?;
        let ty = Type::from_code(code)
            .ok_or_else(|| self.malformed(format!("expected a type, found {code:02x}")))?;
        self.position += 1;
        Ok(ty)
    }

    /// Reads the start of a value, and before it its type unless its container has `declared` one.
    pub(crate) fn token(&mut self, declared: Option<Type>) -> Result<Token, Error> {
        let ty = declared.map_or_else(|| self.type_code(), Ok)?;
        Ok(match ty {
            Type::Array | Type::TypedArray => Token::Array(self.open(ty)?),
            Type::Dictionary | Type::TypedDictionary => Token::Dictionary(self.open(ty)?),
            scalar => Token::Scalar(self.scalar(scalar, None)?),
        })
    }

    /// Steps into a container of type `ty`, and gives the type that it declares for its contents.
    #[inline(always)]
    pub(super) fn open(&mut self, ty: Type) -> Result<Option<Type>, Error> {
        let is_typed = matches!(ty, Type::TypedArray | Type::TypedDictionary);
        let declared = is_typed.then(|| self.type_code()).transpose()?;
        let is_array = matches!(ty, Type::Array | Type::TypedArray);
        self.enter(if is_array { "Array" } else { "Dictionary" }, declared)
            .map(|()| declared)
    }

    /// Takes `N` bytes of a value whose type has been read, if they are there. No observer is told.
    #[inline(always)]
    pub(super) fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let bytes = *self.bytes.get(self.position..)?.first_chunk()?;
        self.position += N;
        Some(bytes)
    }

    /// Takes a string whose type has been read, without copying it. No observer is told.
    #[inline(always)]
    pub(super) fn take_string(&mut self) -> Result<&'a str, Error> {
        let text = self.string()?;
        self.position += text.len() + 1;
        Ok(text)
    }

    /// Whether the array has another item. If not, this steps out of it.
    #[inline(always)]
    pub(crate) fn has_item(&mut self, declared: Option<Type>) -> Result<bool, Error> {
        let has_item = !self.leave()?;
        if has_item && declared == Some(Type::Null) {
            return Err(self
                .malformed("expected the end of an Array[Null], whose items would take no bytes"));
        }
        Ok(has_item)
    }

    /// The dictionary's next key. If it has none, this steps out of it.
    pub(crate) fn next_key(&mut self) -> Result<Option<Value>, Error> {
        (!self.leave()?)
            .then(|| self.typed_scalar("key"))
            .transpose()
    }

    /// Has `read` finish each item of an array, given its index and its start.
    pub(crate) fn each_item(
        &mut self,
        declared: Option<Type>,
        mut read: impl FnMut(&mut Self, usize, Token) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut index = 0;
        while self.has_item(declared)? {
            self.token(declared)
                .and_then(|token| read(self, index, token))
                .map_err(|error| error.in_index(index))?;
            index += 1;
        }
        Ok(())
    }

    /// Has `read` finish each value of a dictionary, given its key and its start.
    pub(crate) fn each_entry(
        &mut self,
        declared: Option<Type>,
        mut read: impl FnMut(&mut Self, &Value, Token) -> Result<(), Error>,
    ) -> Result<(), Error> {
        while let Some(name) = self.next_key()? {
            self.token(declared)
                .and_then(|token| read(self, &name, token))
                .map_err(key::within(&name))?;
        }
        Ok(())
    }

    fn value(&mut self, token: Token) -> Result<Value, Error> {
        Ok(match token {
            Token::Scalar(scalar) => scalar,
            Token::Array(declared) => Value::trusted_array(declared, self.items(declared)?),
            Token::Dictionary(declared) => {
                Value::trusted_dictionary(declared, self.entries(declared)?)
            }
        })
    }

    fn items(&mut self, declared: Option<Type>) -> Result<Vec<Value>, Error> {
        let mut items = Vec::new();
        self.each_item(declared, |parser, _, token| {
            parser.value(token).map(|item| items.push(item))
        })?;
        Ok(items)
    }

    fn entries(&mut self, declared: Option<Type>) -> Result<Dictionary, Error> {
        let mut entries = Dictionary::new();
        while let Some(name) = self.next_key()? {
            let value = self.token(declared).and_then(|token| self.value(token));
            let value = value.map_err(key::within(&name))?;
            entries.push(name, value);
        }
        Ok(entries)
    }

    /// Checks the rest of the value that begins with `token`.
    pub(crate) fn skip(&mut self, token: Token) -> Result<(), Error> {
        match token {
            Token::Scalar(_) => Ok(()),
            Token::Array(declared) => self.each_item(declared, |parser, _, item| parser.skip(item)),
            Token::Dictionary(declared) => {
                self.each_entry(declared, |parser, _, value| parser.skip(value))
            }
        }
    }

    fn find(&mut self, token: Token, path: &[Segment]) -> Result<Option<Value>, Error> {
        let mut found = None;
        match (token, path) {
            (token, []) => found = Some(self.value(token)?),
            (Token::Array(declared), [Segment::Index(wanted), rest @ ..]) => {
                self.each_item(declared, |parser, index, item| {
                    if index != *wanted {
                        return parser.skip(item);
                    }
                    parser.find(item, rest).map(|value| found = value)
                })?;
            }
            (Token::Dictionary(declared), [Segment::Key(wanted), rest @ ..]) => {
                let mut best = None;
                self.each_entry(declared, |parser, name, value| {
                    let quality = key::match_name(name, wanted);
                    if quality <= best {
                        return parser.skip(value);
                    }
                    best = quality;
                    parser.find(value, rest).map(|value| found = value)
                })?;
            }
            (token, _) => self.skip(token)?,
        }
        Ok(found)
    }

    #[inline(always)]
    fn enter(&mut self, container: &'static str, declared: Option<Type>) -> Result<(), Error> {
        if self.depth >= self.limits.depth() {
            return Err(
                Error::too_deep(self.limits).at_offset(self.base.saturating_add(self.reported))
            );
        }
        self.report(None, || match declared {
            Some(ty) => (format!("{container}[{ty}]").into(), None),
            None => (container.into(), None),
        });
        self.depth += 1;
        Ok(())
    }

    /// Steps out of the container if its end comes next.
    #[inline(always)]
    fn leave(&mut self) -> Result<bool, Error> {
        if self
            .peek()
            .ok_or_else(|| self.truncated("another value or the closing 00"))?
            != END
        {
            return Ok(false);
        }
        self.position += 1;
        self.depth -= 1;
        self.report(None, || ("end".into(), None));
        Ok(true)
    }

    pub(super) fn scalar(&mut self, ty: Type, role: Option<&'static str>) -> Result<Value, Error> {
        let (value, len) = match ty.width() {
            Some(width) => (self.fixed(ty, width)?, width),
            None if ty == Type::String => {
                self.string().map(|text| (text.into(), text.len() + 1))?
            }
            None => self.image()?,
        };
        self.position += len;
        self.report(role, || {
            (ty.name().into(), Node::try_from(value.clone()).ok())
        });
        Ok(value)
    }

    fn fixed(&self, ty: Type, width: usize) -> Result<Value, Error> {
        let bytes = self.bytes[self.position..].get(..width);
        let bytes = bytes.ok_or_else(|| self.truncated(&format!("a {width}-byte {ty}")))?;
        let bits = bytes
            .iter()
            .fold(0, |bits, &byte| bits << 8 | u128::from(byte));
        Value::from_bits(ty, bits)
            .ok_or_else(|| self.malformed(format!("{bits} is out of range for a {ty}")))
    }

    #[inline(always)]
    fn string(&self) -> Result<&'a str, Error> {
        let rest = &self.bytes[self.position..];
        let len = nul::find(rest).ok_or_else(|| self.truncated("a string that ends with 00"))?;
        simdutf8::compat::from_utf8(&rest[..len]).map_err(|cause| {
            let offset = self.offset().saturating_add(cause.valid_up_to());
            malformed_at(offset, "a string is not UTF-8")
        })
    }

    fn image(&mut self) -> Result<(Value, usize), Error> {
        let stored = &self.bytes[self.position..self.chunks.run_end(self.position)];
        let image = Png::restore(stored).ok_or_else(|| {
            self.malformed("expected an image that begins with a sound 11-byte IHDR chunk")
        })?;
        Ok((image.into(), stored.len()))
    }

    /// Tells the observer of the bytes read since it was last told.
    #[inline(always)]
    fn report(
        &mut self,
        note: Option<&str>,
        describe: impl FnOnce() -> (Cow<'static, str>, Option<Node>),
    ) {
        if let Some(observer) = &mut self.observer {
            let (type_name, value) = describe();
            let mut span = Span::new(
                self.base + self.reported..self.base + self.position,
                self.depth,
                type_name,
            );
            span.value = value;
            span.note = note.map(str::to_owned);
            observer(span);
        }
        self.reported = self.position;
    }

    #[cold]
    pub(super) fn truncated(&self, expected: &str) -> Error {
        Error::new(
            ErrorKind::Truncated,
            format!("expected {expected}, but the bytes run out"),
        )
        .at_offset(self.offset())
    }

    #[cold]
    pub(super) fn malformed(&self, message: impl Into<String>) -> Error {
        malformed_at(self.offset(), message)
    }
}

pub(super) fn malformed_at(offset: usize, message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Malformed, message).at_offset(offset)
}
