//! Swarm's content addresses, and proofs against them.

mod address;
mod chunk;
mod hasher;
mod inclusion;
mod keccak;

pub use self::address::Address;
pub(super) use self::address::Codec;
pub use self::hasher::AddressHasher;
pub use self::inclusion::SegmentProof;
