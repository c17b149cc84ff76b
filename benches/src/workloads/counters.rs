//! Integers whose width no branch predictor can guess.

use anyhow::Result;
use fastrand::Rng;

use super::{seeded, typed};
use crate::Entry;

records! {
    records {
        pub struct Counters {
            pub flows: Vec<Flow>,
        }

        pub struct Flow {
            pub id: u64,
            pub bytes_in: u64,
            pub bytes_out: u64,
            pub packets: u32,
            pub dropped: u32,
            pub drift: i32,
            pub balance: i64,
            pub port: u16,
        }
    }
}

pub(super) fn entries() -> Result<Vec<Entry>> {
    let counters = vec![keyed::Counters {
        flows: seeded(20_000, flow),
    }];
    let entries = typed::entries::<keyed::Counters, keyless::Counters>(&counters)?;
    typed::with_prost::<_, proto::Counters>(entries, counters)
}

fn flow(rng: &mut Rng) -> keyed::Flow {
    keyed::Flow {
        // BSON has no integers past 63 bits.
        id: unsigned(rng, 63),
        bytes_in: unsigned(rng, 44),
        bytes_out: unsigned(rng, 44),
        packets: unsigned(rng, 32) as u32,
        dropped: unsigned(rng, 18) as u32,
        drift: signed(rng, 31) as i32,
        balance: signed(rng, 52),
        port: unsigned(rng, 16) as u16,
    }
}

/// Every length up to `bits` is as likely as any other.
fn unsigned(rng: &mut Rng, bits: u32) -> u64 {
    let length = rng.u32(1..=bits);
    rng.u64(..1 << length)
}

fn signed(rng: &mut Rng, bits: u32) -> i64 {
    unsigned(rng, bits) as i64 * if rng.bool() { 1 } else { -1 }
}

mod proto {
    use super::{keyed, typed::convert};

    #[derive(PartialEq, prost::Message)]
    pub struct Counters {
        #[prost(message, repeated, tag = "1")]
        flows: Vec<Flow>,
    }

    #[derive(PartialEq, prost::Message)]
    struct Flow {
        #[prost(uint64, tag = "1")]
        id: u64,
        #[prost(uint64)]
        bytes_in: u64,
        #[prost(uint64)]
        bytes_out: u64,
        #[prost(uint32)]
        packets: u32,
        #[prost(uint32)]
        dropped: u32,
        #[prost(sint32)]
        drift: i32,
        #[prost(sint64)]
        balance: i64,
        #[prost(uint32)]
        port: u32,
    }

    impl From<keyed::Counters> for Counters {
        fn from(counters: keyed::Counters) -> Self {
            Self {
                flows: convert(counters.flows),
            }
        }
    }

    impl From<keyed::Flow> for Flow {
        fn from(flow: keyed::Flow) -> Self {
            Self {
                id: flow.id,
                bytes_in: flow.bytes_in,
                bytes_out: flow.bytes_out,
                packets: flow.packets,
                dropped: flow.dropped,
                drift: flow.drift,
                balance: flow.balance,
                port: flow.port.into(),
            }
        }
    }
}
