//! Proofs that some segments are part of the file behind an address.

use std::collections::BTreeMap;
use std::ops::Range;

use super::chunk::{self, BRANCHES, CHUNK_LEN, LEVELS};
use super::{Address, keccak};
use crate::beeson::layout::{SEGMENT_LEN, Segment};

/// Some 32-byte segments of a file, with the hashes that lead from them to the file's address.
///
/// Segments that are close share their hashes. The hashes for a single segment are those of
/// bmt-js's `fileInclusionProofBottomUp`, in the same order.
///
/// ```
/// use bdsp_formats::beeson::{Address, SegmentProof};
///
/// let file = [7; 5000];
/// let proof = SegmentProof::new(&file, [3, 150]).expect("the file has these segments");
/// assert_eq!(proof.address(), Some(Address::of(&file)));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SegmentProof {
    file_len: u64,
    segments: BTreeMap<u64, Segment>,
    sisters: Vec<Segment>,
}

impl SegmentProof {
    /// Proves the segments at these indices. `None` if there are none, or if one is past the end.
    pub fn new(file: &[u8], indices: impl IntoIterator<Item = u64>) -> Option<Self> {
        let segments = indices.into_iter().map(|index| {
            let bytes = file.chunks(SEGMENT_LEN).nth(usize::try_from(index).ok()?)?;
            let mut segment = Segment::default();
            segment[..bytes.len()].copy_from_slice(bytes);
            Some((index, segment))
        });
        let mut proof = Self::from_parts(
            file.len() as u64,
            segments.collect::<Option<_>>()?,
            Vec::new(),
        );
        if proof.segments.is_empty() {
            return None;
        }
        proof.collect_sisters(file, 0..proof.file_len);
        Some(proof)
    }

    /// A proof received from elsewhere. Only [`address`](Self::address) tells if it is any good.
    pub fn from_parts(
        file_len: u64,
        segments: BTreeMap<u64, [u8; 32]>,
        sisters: Vec<[u8; 32]>,
    ) -> Self {
        Self {
            file_len,
            segments,
            sisters,
        }
    }

    /// The length of the file in bytes.
    pub fn file_len(&self) -> u64 {
        self.file_len
    }

    /// The proven segments by index.
    pub fn segments(&self) -> &BTreeMap<u64, [u8; 32]> {
        &self.segments
    }

    /// The sister hashes: a chunk's after those of its children, and within a chunk level by level
    /// from the leaves, left to right.
    pub fn sisters(&self) -> &[[u8; 32]] {
        &self.sisters
    }

    /// The spans of the chunks above a segment, from its own chunk up to the root.
    pub fn spans(&self, index: u64) -> Vec<u64> {
        let holds_segment = |child: &Range<u64>| segment_indices(child).contains(&index);
        let chunks = std::iter::successors(Some(0..self.file_len).filter(holds_segment), |chunk| {
            children(chunk).find(holds_segment)
        });
        let mut spans: Vec<u64> = chunks.map(|chunk| chunk.end - chunk.start).collect();
        spans.reverse();
        spans
    }

    /// The address that the proof leads to: the segments are part of that file. `None` if the proof
    /// has a hash too many or too few, or a segment past the end of the file.
    pub fn address(&self) -> Option<Address> {
        let file = 0..self.file_len;
        let (last, _) = self.segments.last_key_value()?;
        if !segment_indices(&file).contains(last) {
            return None;
        }
        let mut sisters = self.sisters.iter();
        let root = self.fold(file, &mut sisters)?;
        sisters.next().is_none().then_some(Address::from(root))
    }

    /// Gathers the sisters under the chunk that spans `chunk`, and gives the chunk's address.
    fn collect_sisters(&mut self, file: &[u8], chunk: Range<u64>) -> Segment {
        let bytes = &file[chunk.start as usize..chunk.end as usize];
        if !self.touches(&chunk) {
            return Address::of(bytes).into();
        }
        let mut positions = Vec::new();
        let mut leaves = if is_leaf(&chunk) {
            positions.extend(self.leaf_segments(&chunk).map(|(position, _)| position));
            chunk::padded(bytes)
        } else {
            let mut addresses = [Segment::default(); BRANCHES];
            for (position, child) in children(&chunk).enumerate() {
                addresses[position] = self.collect_sisters(file, child.clone());
                if self.touches(&child) {
                    positions.push(position);
                }
            }
            addresses
        };
        let mut nodes = &mut leaves[..];
        for _ in 0..LEVELS {
            for siblings in positions.chunk_by(|left, right| left / 2 == right / 2) {
                if let [lone] = siblings {
                    self.sisters.push(nodes[lone ^ 1]);
                }
            }
            positions.iter_mut().for_each(|position| *position /= 2);
            positions.dedup();
            nodes = keccak::hash_pairs(nodes);
        }
        chunk::address_of_root(nodes[0], chunk.end - chunk.start)
    }

    /// The address of the chunk that spans `chunk`, from the proof alone.
    fn fold(&self, chunk: Range<u64>, sisters: &mut std::slice::Iter<Segment>) -> Option<Segment> {
        let mut known: Vec<(usize, Segment)> = if is_leaf(&chunk) {
            self.leaf_segments(&chunk).collect()
        } else {
            children(&chunk)
                .enumerate()
                .filter(|(_, child)| self.touches(child))
                .map(|(position, child)| Some((position, self.fold(child, sisters)?)))
                .collect::<Option<_>>()?
        };
        for _ in 0..LEVELS {
            known = known
                .chunk_by(|left, right| left.0 / 2 == right.0 / 2)
                .map(|siblings| {
                    let (position, node) = siblings[0];
                    let parent = match siblings.get(1) {
                        Some(&(_, right)) => chunk::join(node, right),
                        None if position % 2 == 0 => chunk::join(node, *sisters.next()?),
                        None => chunk::join(*sisters.next()?, node),
                    };
                    Some((position / 2, parent))
                })
                .collect::<Option<_>>()?;
        }
        Some(chunk::address_of_root(
            known.first()?.1,
            chunk.end - chunk.start,
        ))
    }

    fn touches(&self, bytes: &Range<u64>) -> bool {
        self.segments.range(segment_indices(bytes)).next().is_some()
    }

    /// The proven segments of a leaf chunk, by their position in it.
    fn leaf_segments(&self, leaf: &Range<u64>) -> impl Iterator<Item = (usize, Segment)> {
        let segments = self.segments.range(segment_indices(leaf));
        segments.map(|(index, segment)| ((index % BRANCHES as u64) as usize, *segment))
    }
}

fn segment_indices(bytes: &Range<u64>) -> Range<u64> {
    bytes.start / SEGMENT_LEN as u64..bytes.end.div_ceil(SEGMENT_LEN as u64)
}

fn is_leaf(chunk: &Range<u64>) -> bool {
    chunk.end - chunk.start <= CHUNK_LEN as u64
}

/// What each child of a chunk spans: full trees of one height, then the rest. A leaf has none.
fn children(chunk: &Range<u64>) -> impl Iterator<Item = Range<u64>> + use<> {
    let Range { start, end } = *chunk;
    let full_trees = std::iter::successors(Some(CHUNK_LEN as u64), |span| {
        span.checked_mul(BRANCHES as u64)
    });
    let child_span = full_trees.take_while(|span| *span < end - start).last();
    child_span.into_iter().flat_map(move |span| {
        (0..(end - start).div_ceil(span)).map(move |position| {
            let child = start + position * span;
            child..end.min(child.saturating_add(span))
        })
    })
}
