//! Each serializer behind one interface, called in the fastest way that it offers.

use std::mem::take;

use anyhow::Result;
use cbor4ii::core::utils::{BufWriter, SliceReader};
use serde::{Deserialize, Serialize};
use wincode::config::DefaultConfig;

use crate::Role;

/// A serializer, with the buffers that it keeps from one call to the next.
pub(crate) trait Codec<T>: Default + 'static {
    const NAME: &str;
    const ROLE: Role;

    fn encode(&mut self, value: &T) -> Result<&[u8]>;
    fn decode(&mut self, bytes: &'static [u8]) -> Result<T>;
}

/// Defines a codec whose `encode` appends to a reused `Vec<u8>`.
macro_rules! appending {
    (
        $codec:ident: $name:literal, $role:ident, [$($generics:tt)*] $ty:ty,
        |$value:ident, $out:ident| $encode:expr,
        |$bytes:ident| $decode:expr $(,)?
    ) => {
        #[derive(Default)]
        pub(crate) struct $codec(Vec<u8>);

        impl<$($generics)*> Codec<$ty> for $codec {
            const NAME: &str = $name;
            const ROLE: Role = Role::$role;

            fn encode(&mut self, $value: &$ty) -> Result<&[u8]> {
                let $out = &mut self.0;
                $out.clear();
                $encode?;
                Ok($out)
            }

            fn decode(&mut self, $bytes: &'static [u8]) -> Result<$ty> {
                Ok($decode?)
            }
        }
    };
}

/// Defines a codec that is fastest on a slice. The slice grows until the value fits, which
/// happens while the round trip is checked.
macro_rules! filling {
    (
        $codec:ident: $name:literal, $role:ident, [$($generics:tt)*] $ty:ty,
        |$value:ident, $out:ident| $encode:expr, $full:pat,
        |$bytes:ident| $decode:expr $(,)?
    ) => {
        #[derive(Default)]
        pub(crate) struct $codec(Vec<u8>);

        impl<$($generics)*> Codec<$ty> for $codec {
            const NAME: &str = $name;
            const ROLE: Role = Role::$role;

            fn encode(&mut self, $value: &$ty) -> Result<&[u8]> {
                loop {
                    let $out = &mut self.0[..];
                    match $encode {
                        Ok(len) => return Ok(&self.0[..len]),
                        // Ample room, since zerompk drops its checks when the worst case fits.
                        Err($full) => self.0.resize((self.0.len() * 8).max(32 << 20), 0),
                        Err(error) => return Err(error.into()),
                    }
                }
            }

            fn decode(&mut self, $bytes: &'static [u8]) -> Result<$ty> {
                Ok($decode?)
            }
        }
    };
}

#[derive(Default)]
pub(crate) struct Bdsp(bdsp_runtime::Buffer);

impl<T: bdsp_runtime::Encode + bdsp_runtime::Decode<'static>> Codec<T> for Bdsp {
    const NAME: &str = "bdsp";
    const ROLE: Role = Role::Dict;

    fn encode(&mut self, value: &T) -> Result<&[u8]> {
        Ok(self.0.encode(value)?)
    }

    fn decode(&mut self, bytes: &'static [u8]) -> Result<T> {
        Ok(bdsp_runtime::from_slice(bytes)?)
    }
}

appending! {
    BdspAppend: "bdsp append", Append, [T: bdsp_runtime::Encode + bdsp_runtime::Decode<'static>] T,
    |value, out| bdsp_runtime::append(value, out),
    |bytes| bdsp_runtime::from_slice(bytes),
}

appending! {
    Bridge: "bdsp serde", Bridge, [T: Serialize + Deserialize<'static>] T,
    |value, out| bdsp_runtime::append(&bdsp_runtime::serde::Serde(value), out),
    |bytes| bdsp_runtime::serde::from_slice(bytes),
}

filling! {
    Zerompk: "zerompk", KeyedPeer, [T: zerompk::ToMessagePack + zerompk::FromMessagePack<'static>] T,
    |value, out| zerompk::to_msgpack(value, out), zerompk::Error::BufferTooSmall,
    |bytes| zerompk::from_msgpack(bytes),
}

appending! {
    RmpSerde: "rmp-serde", KeyedPeer, [T: Serialize + Deserialize<'static>] T,
    |value, out| rmp_serde::encode::write_named(out, value),
    |bytes| rmp_serde::from_slice(bytes),
}

appending! {
    Cbor4ii: "cbor4ii", KeyedPeer, [T: Serialize + Deserialize<'static>] T,
    |value, out| cbor4ii::serde::to_vec(take(out), value).map(|filled| *out = filled),
    |bytes| cbor4ii::serde::from_slice(bytes),
}

appending! {
    Bson: "bson", KeyedPeer, [T: Serialize + Deserialize<'static>] T,
    |value, out| bson::serialize_to_buffer(value, out),
    |bytes| bson::deserialize_from_slice(bytes),
}

appending! {
    SerdeJson: "serde_json", KeyedPeer, [T: Serialize + Deserialize<'static>] T,
    |value, out| serde_json::to_writer(&mut *out, value),
    // One pass over the whole input is faster than checking UTF-8 string by string.
    |bytes| serde_json::from_str(str::from_utf8(bytes)?),
}

appending! {
    Rmpv: "rmpv", KeyedPeer, [] rmpv::Value,
    |value, out| rmpv::encode::write_value(out, value),
    |bytes| rmpv::decode::read_value(&mut { bytes }),
}

appending! {
    RmpvRef: "rmpv ValueRef", KeyedPeer, [] rmpv::ValueRef<'static>,
    |value, out| rmpv::encode::write_value_ref(out, value),
    |bytes| rmpv::decode::read_value_ref(&mut { bytes }),
}

appending! {
    Cbor4iiValue: "cbor4ii", KeyedPeer, [] cbor4ii::core::Value,
    |value, out| {
        let mut writer = BufWriter::new(take(out));
        cbor4ii::core::enc::Encode::encode(value, &mut writer).map(|()| *out = writer.into_inner())
    },
    |bytes| cbor4ii::core::dec::Decode::decode(&mut SliceReader::new(bytes)),
}

appending! {
    Wincode: "wincode", KeylessPeer,
    [T: wincode::SchemaWrite<DefaultConfig, Src = T> + wincode::SchemaRead<'static, DefaultConfig, Dst = T>] T,
    |value, out| wincode::serialize_into(&mut *out, value),
    |bytes| wincode::deserialize(bytes),
}

filling! {
    Postcard: "postcard", KeylessPeer, [T: Serialize + Deserialize<'static>] T,
    |value, out| postcard::to_slice(value, out).map(|used| used.len()), postcard::Error::SerializeBufferFull,
    |bytes| postcard::from_bytes(bytes),
}

appending! {
    Prost: "prost", KeylessPeer, [T: prost::Message + Default] T,
    // `encode` would first add up the size, only to check that a `Vec` has room.
    |value, out| {
        value.encode_raw(out);
        anyhow::Ok(())
    },
    |bytes| T::decode(bytes),
}

#[derive(Default)]
pub(crate) struct Bitcode(bitcode::Buffer);

impl<T: bitcode::Encode + bitcode::Decode<'static>> Codec<T> for Bitcode {
    const NAME: &str = "bitcode";
    const ROLE: Role = Role::KeylessPeer;

    fn encode(&mut self, value: &T) -> Result<&[u8]> {
        Ok(self.0.encode(value))
    }

    fn decode(&mut self, bytes: &'static [u8]) -> Result<T> {
        Ok(self.0.decode(bytes)?)
    }
}
