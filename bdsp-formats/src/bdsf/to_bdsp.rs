//! BDSF straight into BDSP.

use bdsp_runtime::{Encode, Encoder, Limits};

use super::Type;
use super::file::{Contents, Layout, single_document};
use super::read::Parser;
use crate::bdsp::write::{self, ErrorStash, Written};
use crate::typed::Intermediate;
use crate::{Error, Fidelity, Node};

/// Finds the strings of a record that stand in for numbers which BDSP lacks.
#[derive(Default)]
pub(super) struct NumbersAsText {
    strings: usize,
    /// For each such string, how many strings come before it. Keys do not count.
    pub(super) positions: Vec<usize>,
}

impl NumbersAsText {
    /// Notes a value that a lossy conversion writes next.
    pub(super) fn note(&mut self, node: &Node) {
        let is_text = match node {
            Node::Int128(value) => i64::try_from(*value).is_err() && u64::try_from(*value).is_err(),
            Node::UInt128(value) => u64::try_from(*value).is_err(),
            Node::Decimal(_) => true,
            Node::String(_) => return self.strings += 1,
            Node::List(items) => return items.iter().for_each(|item| self.note(item)),
            Node::Dict(entries) => return entries.iter().for_each(|(_, value)| self.note(value)),
            _ => false,
        };
        if is_text {
            self.positions.push(self.strings);
            self.strings += 1;
        }
    }
}

/// The record that [`bdsp::from_node`](crate::bdsp::from_node) would give for the node of a file.
#[cfg(feature = "convert")]
pub(crate) fn record(file: &[u8], limits: Limits, fidelity: Fidelity) -> Result<Vec<u8>, Error> {
    read(file, limits, fidelity)?.0.into_record()
}

pub(super) fn read(
    file: &[u8],
    limits: Limits,
    fidelity: Fidelity,
) -> Result<(Intermediate, NumbersAsText), Error> {
    let mut converter = Converter {
        fidelity,
        numbers: NumbersAsText::default(),
    };
    let check = || {
        Contents::read(file, limits, None, |parser| {
            let again = parser.restarted();
            parser.check().map(|()| again)
        })
    };
    let value = Intermediate::write(false, file.len(), |out, stash| {
        if Layout::of(file) != Some(Layout::Single)
            && let Contents::Multi(documents) = stash.catch(check())?
        {
            let mut dict = out.dict()?;
            for (name, parser) in documents {
                let name = stash.catch(Node::try_from(name))?;
                let name = stash.catch(write::key_text(&name, fidelity))?;
                dict = dict.entry_with(&name, |out| converter.document(parser, out, stash))?;
            }
            return dict.end();
        }
        let parser = stash.catch(single_document(file, limits))?;
        converter.document(parser, out, stash)
    });
    // Damage anywhere in the file comes before a value that BDSP cannot hold.
    let value = value.map_err(|error| check().err().unwrap_or(error))?;
    Ok((value, converter.numbers))
}

struct Converter {
    fidelity: Fidelity,
    numbers: NumbersAsText,
}

impl Converter {
    fn document<'e>(
        &mut self,
        mut parser: Parser<'_, '_>,
        out: Encoder<'e>,
        stash: &mut ErrorStash,
    ) -> Written<'e> {
        stash.catch(parser.enter_document())?;
        let written = self.dictionary(None, &mut parser, out, stash)?;
        stash.catch(parser.expect_end()).map(|()| written)
    }

    /// Converts a value, which has its type before it unless its container has `declared` one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<'e>(
        &mut self,
        declared: Option<Type>,
        parser: &mut Parser<'_, '_>,
        out: Encoder<'e>,
        stash: &mut ErrorStash,
    ) -> Written<'e> {
        let ty = match declared {
            Some(ty) => ty,
            None => stash.catch(parser.type_code())?,
        };
        macro_rules! number {
            ($rust:ty) => {
                match parser.take() {
                    Some(bytes) => <$rust>::from_be_bytes(bytes).encode(out),
                    None => self.scalar(ty, parser, out, stash),
                }
            };
        }
        match ty {
            Type::Array | Type::TypedArray => {
                self.array(stash.catch(parser.open(ty))?, parser, out, stash)
            }
            Type::Dictionary | Type::TypedDictionary => {
                self.dictionary(stash.catch(parser.open(ty))?, parser, out, stash)
            }
            Type::String => {
                self.numbers.strings += 1;
                stash.catch(parser.take_string())?.encode(out)
            }
            Type::Null => ().encode(out),
            Type::Boolean if parser.peek().is_some_and(|byte| byte <= 1) => {
                (parser.take() == Some([1])).encode(out)
            }
            Type::Byte => number!(i8),
            Type::UInt8 => number!(u8),
            Type::Int16 => number!(i16),
            Type::UInt16 => number!(u16),
            Type::Int32 => number!(i32),
            Type::UInt32 => number!(u32),
            Type::Int64 => number!(i64),
            Type::UInt64 => number!(u64),
            Type::Float => number!(f32),
            Type::Double => number!(f64),
            _ => self.scalar(ty, parser, out, stash),
        }
    }

    /// The general way, which also reports damage.
    #[inline(never)]
    fn scalar<'e>(
        &mut self,
        ty: Type,
        parser: &mut Parser<'_, '_>,
        out: Encoder<'e>,
        stash: &mut ErrorStash,
    ) -> Written<'e> {
        let node = stash.catch(parser.scalar(ty, None).and_then(Node::try_from))?;
        self.numbers.note(&node);
        write::scalar(&node, self.fidelity, out, stash)
    }

    fn array<'e>(
        &mut self,
        declared: Option<Type>,
        parser: &mut Parser<'_, '_>,
        out: Encoder<'e>,
        stash: &mut ErrorStash,
    ) -> Written<'e> {
        let mut list = out.list()?;
        while stash.catch(parser.has_item(declared))? {
            list = list.item_with(|out| self.value(declared, parser, out, stash))?;
        }
        list.end()
    }

    fn dictionary<'e>(
        &mut self,
        declared: Option<Type>,
        parser: &mut Parser<'_, '_>,
        out: Encoder<'e>,
        stash: &mut ErrorStash,
    ) -> Written<'e> {
        let mut dict = out.dict()?;
        loop {
            let other;
            let key = if parser.peek() == Some(Type::String.code()) {
                parser.take::<1>();
                stash.catch(parser.take_string())?
            } else if let Some(key) = stash.catch(parser.next_key())? {
                let key = stash.catch(Node::try_from(key))?;
                other = stash
                    .catch(write::key_text(&key, self.fidelity))?
                    .into_owned();
                &other
            } else {
                return dict.end();
            };
            dict = dict.entry_with(key, |out| self.value(declared, parser, out, stash))?;
        }
    }
}
