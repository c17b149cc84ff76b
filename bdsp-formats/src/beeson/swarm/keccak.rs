//! Keccak-256 of messages shorter than one block, as many at a time as the processor can take.

use keccak::{Backend, BackendClosure, Keccak, ParState1600, State1600};

use crate::beeson::layout::Segment;

/// The lanes that one block of Keccak-256 fills.
const RATE_LANES: usize = 17;

/// Hashes a message of whole 8-byte lanes that is shorter than a block.
pub(super) fn hash(message: &[u8]) -> Segment {
    let mut state = absorb(message);
    Keccak::new().with_f1600(|permute| permute(&mut state));
    squeeze(&state)
}

/// Hashes each pair of neighbours into the first half of `nodes`, and returns that half.
pub(super) fn hash_pairs(nodes: &mut [Segment]) -> &mut [Segment] {
    Keccak::new().with_backend(HashPairs(nodes));
    let parents = nodes.len() / 2;
    &mut nodes[..parents]
}

struct HashPairs<'a>(&'a mut [Segment]);

impl BackendClosure for HashPairs<'_> {
    fn call_once<B: Backend>(self) {
        let Self(nodes) = self;
        let permute = B::get_par_f1600();
        let mut states = ParState1600::<B>::from_fn(|_| [0; 25]);
        let parents = nodes.len() / 2;
        for first in (0..parents).step_by(states.len()) {
            for (state, parent) in states.iter_mut().zip(first..parents) {
                *state = absorb(nodes[2 * parent..][..2].as_flattened());
            }
            permute(&mut states);
            for (state, parent) in states.iter().zip(first..parents) {
                nodes[parent] = squeeze(state);
            }
        }
    }
}

#[inline]
fn absorb(message: &[u8]) -> State1600 {
    let (lanes, rest) = message.as_chunks();
    debug_assert!(rest.is_empty() && lanes.len() < RATE_LANES);
    let mut state = [0; 25];
    for (lane, bytes) in state.iter_mut().zip(lanes) {
        *lane = u64::from_le_bytes(*bytes);
    }
    // Keccak's original padding, which SHA-3 changed.
    state[lanes.len()] = 1;
    state[RATE_LANES - 1] |= 1 << 63;
    state
}

#[inline]
fn squeeze(state: &State1600) -> Segment {
    let mut digest = Segment::default();
    for (bytes, lane) in digest.as_chunks_mut().0.iter_mut().zip(state) {
        *bytes = lane.to_le_bytes();
    }
    digest
}
