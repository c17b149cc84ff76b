//! One codec on one workload, checked and ready to be timed.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};

use crate::codecs::Codec;

/// The name of the entry in which zerompk writes structs as arrays.
pub const ZEROMPK_ARRAY: &str = "zerompk array";

/// One pass over a workload. A decoding pass also drops what it made.
pub type Job = Box<dyn FnMut()>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Operation {
    Encode,
    Decode,
}

impl Operation {
    pub const ALL: [Self; 2] = [Self::Encode, Self::Decode];

    pub fn name(self) -> &'static str {
        match self {
            Self::Encode => "encode",
            Self::Decode => "decode",
        }
    }
}

/// What an entry's time is compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// bdsp as it comes.
    Dict,
    /// bdsp encoding with `append`, which always writes forward, in place of a `Buffer`.
    Append,
    /// bdsp decoding into a value that it decoded before.
    InPlace,
    /// bdsp on the type's serde impls.
    Bridge,
    /// No codec: what it costs to allocate and free a decoded value.
    Clone,
    /// bdsp with `layout = "list"`.
    List,
    /// bdsp on bytes whose keys are not those declared, in that order.
    Evolved,
    /// bdsp on a larger or deeper form of the input of [`Role::Dict`].
    Stressed,
    /// A peer that writes the keys.
    KeyedPeer,
    /// A peer that writes positions or field numbers.
    KeylessPeer,
}

pub struct Entry {
    pub name: &'static str,
    pub role: Role,
    /// How many messages one pass handles.
    pub messages: usize,
    /// The encoded size of all of them.
    pub bytes: usize,
    pub jobs: Vec<(Operation, Job)>,
}

impl Entry {
    /// Encodes and decodes each of `messages` on its own, once they are seen to round-trip.
    pub(crate) fn new<C: Codec<T>, T: PartialEq>(messages: &'static [T]) -> Result<Self> {
        let mut codec = C::default();
        let encoded = messages
            .iter()
            .map(|message| Ok(codec.encode(message)?.to_vec()))
            .collect::<Result<_>>();
        let mut entry = encoded
            .and_then(|encoded| Self::decoding::<C, T>(messages, encoded))
            .context(C::NAME)?;
        let encode = move || {
            for message in black_box(messages) {
                black_box(codec.encode(message).expect("it encoded before"));
            }
        };
        entry.jobs.insert(0, (Operation::Encode, Box::new(encode)));
        Ok(entry)
    }

    /// Decodes each of `encoded`, once they are seen to give `messages`.
    pub(crate) fn decoding<C: Codec<T>, T: PartialEq>(
        messages: &[T],
        encoded: Vec<Vec<u8>>,
    ) -> Result<Self> {
        // Leaked, so that a borrowing type is an ordinary type whose lifetime is `'static`.
        let encoded: &'static [Vec<u8>] = encoded.leak();
        let mut codec = C::default();
        ensure!(encoded.len() == messages.len(), "a message is missing");
        for (bytes, message) in encoded.iter().zip(messages) {
            ensure!(codec.decode(bytes)? == *message, "the round trip differs");
        }
        let decode = move || {
            for bytes in black_box(encoded) {
                black_box(&codec.decode(bytes).expect("it decoded before"));
            }
        };
        Ok(Self {
            name: C::NAME,
            role: C::ROLE,
            messages: messages.len(),
            bytes: encoded.iter().map(Vec::len).sum(),
            jobs: vec![(Operation::Decode, Box::new(decode))],
        })
    }

    /// Decodes each of `messages` into the value that the one before it left.
    pub(crate) fn in_place<T>(messages: &'static [T]) -> Result<Self>
    where
        T: bdsp_runtime::Encode + bdsp_runtime::Decode<'static> + Clone + PartialEq,
    {
        let encoded = messages.iter().map(bdsp_runtime::to_vec);
        let encoded: &'static [Vec<u8>] = encoded.collect::<Result<Vec<_>, _>>()?.leak();
        let mut place = messages.first().context("there is no message")?.clone();
        for (bytes, message) in encoded.iter().zip(messages) {
            bdsp_runtime::from_slice_into(bytes, &mut place)?;
            ensure!(place == *message, "the round trip differs");
        }
        let decode = move || {
            for bytes in black_box(encoded) {
                bdsp_runtime::from_slice_into(bytes, &mut place).expect("it decoded before");
                black_box(&place);
            }
        };
        Ok(Self {
            name: "bdsp in place",
            role: Role::InPlace,
            messages: messages.len(),
            bytes: 0,
            jobs: vec![(Operation::Decode, Box::new(decode))],
        })
    }

    /// Clones and drops each of `messages`, which an owned decoding must do at the least.
    pub(crate) fn cloning<T: Clone>(messages: &'static [T]) -> Self {
        let clone = move || {
            for message in black_box(messages) {
                black_box(&message.clone());
            }
        };
        Self {
            name: "clone",
            role: Role::Clone,
            messages: messages.len(),
            bytes: 0,
            jobs: vec![(Operation::Decode, Box::new(clone))],
        }
    }

    pub(crate) fn only_encoding(mut self) -> Self {
        self.jobs
            .retain(|(operation, _)| *operation == Operation::Encode);
        self
    }

    pub(crate) fn labelled(self, name: &'static str, role: Role) -> Self {
        Self { name, role, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codecs::Bdsp;

    #[test]
    fn bytes_that_give_another_value_are_not_timed() {
        let other = vec![bdsp_runtime::to_vec(&(1, 3)).unwrap()];
        let error = Entry::decoding::<Bdsp, _>(&[(1, 2)], other).err().unwrap();
        assert_eq!(error.to_string(), "the round trip differs");
    }
}
