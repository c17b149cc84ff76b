//! A value as BDSP, between its Rust type and another format.

use bdsp_runtime::{Decode, Encode, Encoder};

use super::declared::Declared;
use super::plan::Plan;
use super::raw::Raw;
use crate::bdsp::write::{self, ErrorStash, Written};
use crate::{Error, Fidelity, Node};

/// A value as a BDSP record. Its offsets mean nothing to the caller, so errors leave them out.
pub(crate) struct Intermediate {
    record: Vec<u8>,
    /// Whether the record is a list around the value, since a scalar cannot be a root.
    is_wrapped: bool,
}

impl Intermediate {
    /// What `value` writes.
    pub(crate) fn of<T: Encode + ?Sized>(value: &T) -> Result<Self, Error> {
        let (record, is_wrapped) = match bdsp_runtime::to_vec(value) {
            Err(error) if error.kind() == bdsp_runtime::ErrorKind::InvalidRoot => {
                (bdsp_runtime::to_vec(&(value,)).map_err(|_| error)?, true)
            }
            outcome => (outcome?, false),
        };
        Ok(Self { record, is_wrapped })
    }

    /// A node that holds only what BDSP can.
    pub(crate) fn of_node(node: &Node) -> Result<Self, Error> {
        let is_scalar = !matches!(node, Node::List(_) | Node::Dict(_));
        Self::write(is_scalar, 0, |out, stash| {
            write::node(node, Fidelity::Exact, out, stash)
        })
    }

    /// The value that `write` gives, which may take about `size_hint` bytes.
    pub(crate) fn write(
        is_scalar: bool,
        size_hint: usize,
        mut write: impl for<'e> FnMut(Encoder<'e>, &mut ErrorStash) -> Written<'e>,
    ) -> Result<Self, Error> {
        let mut record = Vec::with_capacity(size_hint);
        let written = write::append(&mut record, |out, stash| match is_scalar {
            true => out.list()?.item_with(|out| write(out, stash))?.end(),
            false => write(out, stash),
        });
        written.map_err(|error| without_wrapper(error, is_scalar))?;
        Ok(Self {
            record,
            is_wrapped: is_scalar,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.record.len()
    }

    pub(crate) fn value(&self) -> Raw<'_> {
        match Raw::root(&self.record) {
            Raw::List(mut items) if self.is_wrapped => items.next().unwrap_or(Raw::Null),
            root => root,
        }
    }

    pub(crate) fn decode<T: for<'de> Decode<'de>>(&self) -> Result<T, Error> {
        let decoded = match self.is_wrapped {
            true => bdsp_runtime::from_slice(&self.record).map(|(value,)| value),
            false => bdsp_runtime::from_slice(&self.record),
        };
        decoded
            .map_err(|error| without_wrapper(Error::from(error).without_place(), self.is_wrapped))
    }

    /// The record, unless the value is a scalar.
    pub(crate) fn into_record(self) -> Result<Vec<u8>, Error> {
        match self.is_wrapped {
            true => Err(write::scalar_root(&self.value().to_node())),
            false => Ok(self.record),
        }
    }

    /// A copy, with each value for which `replace` gives a node replaced by it. A container comes before its contents.
    pub(crate) fn rewrite(
        &self,
        plan: &Plan<'_>,
        mut replace: impl FnMut(&Declared<'_>) -> Result<Option<Node>, Error>,
    ) -> Result<Self, Error> {
        let root = plan.declare_root(self.value());
        if let Some(node) = replace(&root)? {
            return Self::of_node(&node);
        }
        Self::write(self.is_wrapped, self.len(), |out, stash| {
            copy(plan, &root, &mut replace, out, stash)
        })
    }
}

fn copy<'e>(
    plan: &Plan<'_>,
    declared: &Declared<'_>,
    replace: &mut impl FnMut(&Declared<'_>) -> Result<Option<Node>, Error>,
    out: Encoder<'e>,
    stash: &mut ErrorStash,
) -> Written<'e> {
    match declared.value {
        Raw::List(items) => {
            let mut list = out.list()?;
            for item in plan.items(declared, items) {
                list = list.item_with(|out| replace_or_copy(plan, &item, replace, out, stash))?;
            }
            list.end()
        }
        Raw::Dict(entries) => {
            let mut dict = out.dict()?;
            for (key, value) in plan.entries(declared, entries) {
                dict = dict.entry_with(Raw::text(key), |out| {
                    replace_or_copy(plan, &value, replace, out, stash)
                })?;
            }
            dict.end()
        }
        Raw::String(text) => Raw::text(text).encode(out),
        scalar => write::scalar(&scalar.to_node(), Fidelity::Exact, out, stash),
    }
}

fn replace_or_copy<'e>(
    plan: &Plan<'_>,
    declared: &Declared<'_>,
    replace: &mut impl FnMut(&Declared<'_>) -> Result<Option<Node>, Error>,
    out: Encoder<'e>,
    stash: &mut ErrorStash,
) -> Written<'e> {
    match stash.catch(replace(declared))? {
        Some(node) => write::node(&node, Fidelity::Exact, out, stash),
        None => copy(plan, declared, replace, out, stash),
    }
}

/// The list around a scalar is no part of an error's path.
fn without_wrapper(error: Error, is_wrapped: bool) -> Error {
    if !is_wrapped {
        return error;
    }
    let bare = Error::new(error.kind(), error.message());
    error.offset().into_iter().fold(bare, Error::at_offset)
}
