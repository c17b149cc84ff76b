//! Driving the runtime's encoder from a source that can fail in ways of its own.

use std::borrow::Cow;
use std::cell::RefCell;

use bdsp_runtime::{Encode, Encoded, Encoder};

use crate::{Error, ErrorKind, Fidelity, Node};

pub(crate) type Written<'e> = Result<Encoded<'e>, bdsp_runtime::Error>;

/// Keeps an error of this crate while a placeholder passes up through the runtime, which adds the path to it.
pub(crate) struct ErrorStash(Option<Error>);

impl ErrorStash {
    #[inline]
    pub(crate) fn catch<T>(&mut self, outcome: Result<T, Error>) -> Result<T, bdsp_runtime::Error> {
        outcome.map_err(|error| {
            self.0 = Some(error);
            bdsp_runtime::Error::custom("")
        })
    }
}

/// Appends the record that `write` gives. After an error, `out` is as it was.
pub(crate) fn append(
    out: &mut Vec<u8>,
    write: impl for<'e> FnMut(Encoder<'e>, &mut ErrorStash) -> Written<'e>,
) -> Result<(), Error> {
    struct Root<F>(RefCell<(F, ErrorStash)>);

    impl<F: for<'e> FnMut(Encoder<'e>, &mut ErrorStash) -> Written<'e>> Encode for Root<F> {
        fn encode<'e>(&self, out: Encoder<'e>) -> Written<'e> {
            let (write, stash) = &mut *self.0.borrow_mut();
            write(out, stash)
        }
    }

    let root = Root(RefCell::new((write, ErrorStash(None))));
    bdsp_runtime::append(&root, out).map_err(|error| match root.0.into_inner().1 {
        ErrorStash(Some(own)) => own.in_path(error.path()),
        ErrorStash(None) => error.into(),
    })
}

pub(crate) fn node<'e>(
    value: &Node,
    fidelity: Fidelity,
    out: Encoder<'e>,
    stash: &mut ErrorStash,
) -> Written<'e> {
    match value {
        Node::List(items) => {
            let mut list = out.list()?;
            for item in items {
                list = list.item_with(|out| node(item, fidelity, out, stash))?;
            }
            list.end()
        }
        Node::Dict(entries) => {
            let mut dict = out.dict()?;
            for (key, value) in entries {
                let key = stash.catch(key_text(key, fidelity))?;
                dict = dict.entry_with(&key, |out| node(value, fidelity, out, stash))?;
            }
            dict.end()
        }
        _ => scalar(value, fidelity, out, stash),
    }
}

pub(crate) fn scalar<'e>(
    value: &Node,
    fidelity: Fidelity,
    out: Encoder<'e>,
    stash: &mut ErrorStash,
) -> Written<'e> {
    const INTEGERS: std::ops::RangeInclusive<i128> = i64::MIN as i128..=u64::MAX as i128;
    match value {
        Node::Null => ().encode(out),
        Node::Bool(value) => value.encode(out),
        Node::Integer(value) | Node::Int128(value) if INTEGERS.contains(value) => value.encode(out),
        Node::UInt128(value) if *value <= u64::MAX.into() => value.encode(out),
        Node::F32(value) => value.encode(out),
        Node::F64(value) => value.encode(out),
        Node::String(text) => text.encode(out),
        Node::Binary(bytes) => bytes.encode(out),
        Node::DateTime(instant) => instant.encode(out),
        _ => {
            stash.catch(
                fidelity.permit_loss(|| format!("BDSP cannot hold {}", value.type_name())),
            )?;
            match value {
                Node::ItemId(bytes) => bytes.encode(out),
                Node::Png(bytes) => bytes.encode(out),
                _ => value.to_text().encode(out),
            }
        }
    }
}

pub(crate) fn key_text(key: &Node, fidelity: Fidelity) -> Result<Cow<'_, str>, Error> {
    if let Node::String(text) = key {
        return Ok(text.into());
    }
    let describe = || format!("a BDSP key is a string, not {}", key.type_name());
    fidelity
        .permit_loss(describe)
        .map_err(|error| error.in_entry(key))?;
    key.to_text()
        .map(Cow::Owned)
        .ok_or_else(|| Error::new(ErrorKind::Unsupported, describe()))
}

/// The error for a root that is not a document.
pub(crate) fn scalar_root(root: &Node) -> Error {
    Error::new(
        ErrorKind::Loss,
        format!(
            "a BDSP record is a dictionary or a list, not {}",
            root.type_name()
        ),
    )
}
