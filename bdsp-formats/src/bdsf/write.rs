//! Values to bytes.

use bdsp_runtime::Limits;

use super::chunk::Chunks;
use super::types::END;
use super::{Type, Value, key};
use crate::{Error, ErrorKind};

/// What can be written as a value.
pub(super) trait Payload {
    fn ty(&self) -> Type;

    /// Writes what follows the type's code.
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error>;
}

impl Payload for Value {
    fn ty(&self) -> Type {
        self.ty()
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        match self {
            Self::Array(items) => writer.items(items, None),
            Self::Dictionary(entries) => writer.entries(entries.iter().as_slice(), None),
            Self::TypedArray(array) => writer.items(array.items(), Some(array.item_type())),
            Self::TypedDictionary(typed) => {
                writer.entries(typed.entries().iter().as_slice(), Some(typed.value_type()))
            }
            scalar => writer.scalar(scalar),
        }
    }
}

/// Appends a document.
pub(super) fn document(out: &mut Vec<u8>, document: &[(Value, impl Payload)]) -> Result<(), Error> {
    let start = out.len();
    let image_ends = Writer::new(out).document(document)?;

    // Nothing marks the end of an image, so what follows one must not pass for a chunk. That shows only once all is
    // written; a second pass that stops at the image gives the error its path.
    let mut chunks = Chunks::new(&out[start..]);
    if let Some(end) = image_ends
        .into_iter()
        .find(|end| chunks.chunk_end(end - start).is_some())
    {
        out.truncate(start);
        Writer {
            open_ended_image: Some(end),
            ..Writer::new(out)
        }
        .document(document)?;
    }
    Ok(())
}

/// Appends a key or an offset, with its type.
pub(super) fn typed_scalar(out: &mut Vec<u8>, scalar: &Value) -> Result<(), Error> {
    Writer::new(out).key(scalar)
}

pub(super) struct Writer<'a> {
    pub(super) out: &'a mut Vec<u8>,
    depth: usize,
    image_ends: Vec<usize>,
    /// The end of an image that a reader would run past.
    open_ended_image: Option<usize>,
}

impl<'a> Writer<'a> {
    #[inline]
    pub(super) fn new(out: &'a mut Vec<u8>) -> Self {
        Self {
            out,
            depth: 0,
            image_ends: Vec::new(),
            open_ended_image: None,
        }
    }

    /// Gives the places where images end.
    fn document(mut self, document: &[(Value, impl Payload)]) -> Result<Vec<usize>, Error> {
        self.out.push(END);
        self.entries(document, None)?;
        Ok(self.image_ends)
    }

    fn key(&mut self, key: &Value) -> Result<(), Error> {
        if !key.ty().is_scalar() {
            return Err(unsupported(format!(
                "expected a scalar as the key, found {}",
                key.ty()
            )));
        }
        self.value(key, None)
    }

    /// Writes a value, and before it its type unless its container has `declared` one.
    #[inline]
    pub(super) fn value(
        &mut self,
        value: &impl Payload,
        declared: Option<Type>,
    ) -> Result<(), Error> {
        if declared.is_none() {
            self.out.push(value.ty().code());
        }
        value.write(self)
    }

    /// Writes the inside of an array of `UInt8`.
    pub(super) fn bytes(&mut self, bytes: &[u8], declared: Option<Type>) -> Result<(), Error> {
        self.enter(declared)?;
        match declared {
            Some(_) => self.out.extend_from_slice(bytes),
            None => self
                .out
                .extend(bytes.iter().flat_map(|&byte| [Type::UInt8.code(), byte])),
        }
        self.leave();
        Ok(())
    }

    pub(super) fn items(
        &mut self,
        items: &[impl Payload],
        declared: Option<Type>,
    ) -> Result<(), Error> {
        self.enter(declared)?;
        for (index, item) in items.iter().enumerate() {
            self.value(item, declared)
                .map_err(|error| error.in_index(index))?;
        }
        self.leave();
        Ok(())
    }

    pub(super) fn entries(
        &mut self,
        entries: &[(Value, impl Payload)],
        declared: Option<Type>,
    ) -> Result<(), Error> {
        self.enter(declared)?;
        for (name, value) in entries {
            self.key(name)
                .and_then(|()| self.value(value, declared))
                .map_err(key::within(name))?;
        }
        self.leave();
        Ok(())
    }

    #[inline]
    pub(super) fn enter(&mut self, declared: Option<Type>) -> Result<(), Error> {
        if self.depth >= Limits::DEFAULT.depth() {
            return Err(Error::too_deep(Limits::DEFAULT));
        }
        self.depth += 1;
        self.out.extend(declared.map(Type::code));
        Ok(())
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        self.depth -= 1;
        self.out.push(END);
    }

    fn scalar(&mut self, value: &Value) -> Result<(), Error> {
        match value {
            Value::String(text) if text.contains('\0') => return Err(unsupported(NO_NUL)),
            Value::Timestamp(..0) | Value::Timestamp64(..0) => {
                return Err(unsupported(NO_EARLY_TIME));
            }
            Value::String(text) => {
                self.out.extend_from_slice(text.as_bytes());
                self.out.push(END);
            }
            Value::Png(image) => {
                image.store(self.out);
                if self.open_ended_image == Some(self.out.len()) {
                    return Err(unsupported(
                        "the values after this image would be read as one more of its chunks",
                    ));
                }
                self.image_ends.push(self.out.len());
            }
            fixed => {
                if let (Some(bits), Some(width)) = (fixed.to_bits(), fixed.ty().width()) {
                    self.out
                        .extend_from_slice(&bits.to_be_bytes()[16 - width..]);
                }
            }
        }
        Ok(())
    }
}

pub(super) const NO_NUL: &str = "a BDSF string cannot hold a NUL";
pub(super) const NO_EARLY_TIME: &str = "a BDSF timestamp cannot be before 1970";

pub(super) fn unsupported(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Unsupported, message)
}
