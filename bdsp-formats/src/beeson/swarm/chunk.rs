//! One chunk of a Swarm file: up to 128 segments under a binary Merkle tree.

use std::sync::LazyLock;

use super::keccak;
use crate::beeson::layout::{SEGMENT_LEN, Segment};

/// The height of the tree in a chunk.
pub(super) const LEVELS: usize = 7;
/// The segments in a chunk, and so the children of a parent chunk.
pub(super) const BRANCHES: usize = 1 << LEVELS;
pub(super) const CHUNK_LEN: usize = BRANCHES * SEGMENT_LEN;

/// The root of a tree of zero segments, for each height.
static EMPTY: LazyLock<[Segment; LEVELS]> = LazyLock::new(|| {
    let mut roots = [Segment::default(); LEVELS];
    for level in 1..LEVELS {
        roots[level] = join(roots[level - 1], roots[level - 1]);
    }
    roots
});

/// The address of a chunk that holds `payload` and stands for `span` bytes of the file.
pub(super) fn address(payload: &[u8], span: u64) -> Segment {
    let mut nodes = padded(payload);
    let mut used = payload.len().div_ceil(SEGMENT_LEN).max(1);
    for empty in EMPTY.iter() {
        if used % 2 == 1 {
            nodes[used] = *empty;
            used += 1;
        }
        used = keccak::hash_pairs(&mut nodes[..used]).len();
    }
    address_of_root(nodes[0], span)
}

/// The leaves of the tree over `payload`.
pub(super) fn padded(payload: &[u8]) -> [Segment; BRANCHES] {
    let mut leaves = [Segment::default(); BRANCHES];
    leaves.as_flattened_mut()[..payload.len()].copy_from_slice(payload);
    leaves
}

/// The parent of two nodes.
pub(super) fn join(left: Segment, right: Segment) -> Segment {
    keccak::hash([left, right].as_flattened())
}

/// The address of a chunk, given the root of its tree and its span.
pub(super) fn address_of_root(root: Segment, span: u64) -> Segment {
    let mut message = [0; 8 + SEGMENT_LEN];
    message[..8].copy_from_slice(&span.to_le_bytes());
    message[8..].copy_from_slice(&root);
    keccak::hash(&message)
}
