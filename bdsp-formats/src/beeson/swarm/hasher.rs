//! The Swarm address of a stream.

use std::io;

use super::Address;
use super::chunk::{self, BRANCHES, CHUNK_LEN};
use crate::beeson::layout::Segment;

/// Computes the Swarm [`Address`] of bytes that arrive in pieces, in a few kilobytes of memory.
///
/// ```
/// use bdsp_formats::beeson::{Address, AddressHasher};
///
/// let mut hasher = AddressHasher::new();
/// std::io::copy(&mut &b"any reader"[..], &mut hasher)?;
/// assert_eq!(hasher.finish(), Address::of(b"any reader"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct AddressHasher {
    partial_chunk: Vec<u8>,
    /// The chunks that still lack a parent, leaves first.
    levels: Vec<Level>,
}

impl Address {
    /// The address of `file`. [`AddressHasher`] takes a stream.
    pub fn of(file: &[u8]) -> Self {
        let mut hasher = AddressHasher::new();
        hasher.update(file);
        hasher.finish()
    }
}

impl AddressHasher {
    /// A hasher that has seen no bytes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next bytes.
    pub fn update(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let room = CHUNK_LEN - self.partial_chunk.len();
            let (taken, rest) = bytes.split_at(room.min(bytes.len()));
            self.partial_chunk.extend_from_slice(taken);
            if taken.len() == room {
                let leaf = Subtree::leaf(&self.partial_chunk);
                self.partial_chunk.clear();
                self.push(leaf);
            }
            bytes = rest;
        }
    }

    /// The address of all the bytes taken.
    pub fn finish(self) -> Address {
        let mut last = (!self.partial_chunk.is_empty()).then(|| Subtree::leaf(&self.partial_chunk));
        for mut level in self.levels {
            if let Some(subtree) = last {
                level.push(subtree);
            }
            last = level.close();
        }
        Address::from(last.unwrap_or_else(|| Subtree::leaf(&[])).address)
    }

    fn push(&mut self, mut subtree: Subtree) {
        for level in &mut self.levels {
            level.push(subtree);
            if level.addresses.len() < BRANCHES {
                return;
            }
            subtree = std::mem::take(level).parent();
        }
        let mut top = Level::default();
        top.push(subtree);
        self.levels.push(top);
    }
}

impl io::Write for AddressHasher {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Subtree {
    address: Segment,
    span: u64,
}

impl Subtree {
    fn leaf(payload: &[u8]) -> Self {
        Self::chunk(payload, payload.len() as u64)
    }

    fn chunk(payload: &[u8], span: u64) -> Self {
        Self {
            address: chunk::address(payload, span),
            span,
        }
    }
}

/// The chunks of one level of the tree that have no parent yet.
#[derive(Debug, Clone, Default)]
struct Level {
    addresses: Vec<Segment>,
    span: u64,
}

impl Level {
    fn push(&mut self, subtree: Subtree) {
        self.addresses.push(subtree.address);
        self.span += subtree.span;
    }

    fn parent(self) -> Subtree {
        Subtree::chunk(self.addresses.as_flattened(), self.span)
    }

    /// What this level hands up at the end of the file. A lone chunk gets no parent of its own.
    fn close(self) -> Option<Subtree> {
        match self.addresses[..] {
            [] => None,
            [address] => Some(Subtree {
                address,
                span: self.span,
            }),
            _ => Some(self.parent()),
        }
    }
}
