//! A Swarm address, and its forms as text.

use std::fmt;
use std::str::FromStr;

use data_encoding::{BASE32_NOPAD, HEXLOWER, HEXLOWER_PERMISSIVE};

use crate::beeson::layout::Segment;
use crate::{Error, ErrorKind};

/// The 32 bytes by which Swarm knows a file: the root of a binary Merkle tree of Keccak-256 hashes.
///
/// It prints as 64 hex digits. It parses from those, with or without `0x`, and from a Swarm CID.
///
/// ```
/// use bdsp_formats::beeson::Address;
///
/// let address: Address = "fe60ba40b87599ddfb9e8947c1c872a4a1a5b56f7d1b80f0a646005b38db52a5".parse()?;
/// assert_eq!(Address::of(&[0]), address);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(Segment);

impl Address {
    /// Reads a CID of this codec. Only the spelling that [`to_cid`](Self::to_cid) gives back counts as one.
    pub(in crate::beeson) fn from_cid(text: &str, codec: Codec) -> Option<Self> {
        let base32 = text.strip_prefix('b').filter(|_| text.len() == CID_LEN)?;
        let bytes = BASE32_NOPAD
            .decode(base32.to_ascii_uppercase().as_bytes())
            .ok()?;
        let address = Self(*bytes.last_chunk()?);
        (address.to_cid(codec) == text).then_some(address)
    }

    pub(in crate::beeson) fn to_cid(self, codec: Codec) -> String {
        // CID version 1, the codec as a two-byte varint, then a multihash: Keccak-256, 32 bytes.
        let prefix = [1, codec as u8, 1, 0x1b, 32];
        let base32 = BASE32_NOPAD.encode(&[&prefix[..], &self.0].concat());
        format!("b{}", base32.to_ascii_lowercase())
    }
}

const CID_LEN: usize = 61;

/// What a Swarm CID refers to.
#[derive(Clone, Copy)]
pub(in crate::beeson) enum Codec {
    Manifest = 0xfa,
    Feed = 0xfb,
}

impl From<[u8; 32]> for Address {
    fn from(bytes: [u8; 32]) -> Self {
        Self(bytes)
    }
}

impl From<Address> for [u8; 32] {
    fn from(address: Address) -> Self {
        address.0
    }
}

impl FromStr for Address {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let hex = HEXLOWER_PERMISSIVE.decode(text.strip_prefix("0x").unwrap_or(text).as_bytes());
        hex.ok()
            .and_then(|bytes| bytes.try_into().ok().map(Self))
            .or_else(|| Self::from_cid(text, Codec::Manifest))
            .or_else(|| Self::from_cid(text, Codec::Feed))
            .ok_or_else(|| {
                Error::new(
                    ErrorKind::Malformed,
                    "a Swarm address is 64 hex digits or a Swarm CID",
                )
            })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        HEXLOWER.encode_write(&self.0, f)
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Address({self})")
    }
}
