//! One small message a call, so that the cost of starting and finishing shows.

use anyhow::Result;

use super::{one_of, seeded, typed};
use crate::Entry;

records! {
    records {
        pub struct Order<S> {
            pub id: u64,
            pub account: u32,
            pub symbol: S,
            pub price: f64,
            pub quantity: u32,
            pub is_buy: bool,
            pub note: Option<S>,
        }
    }
}

pub(super) fn owned() -> Result<Vec<Entry>> {
    let orders = sample();
    let entries = typed::entries::<keyed::Order<String>, keyless::Order<String>>(&orders)?;
    typed::with_prost::<_, proto::Order>(entries, orders)
}

pub(super) fn borrowed() -> Result<Vec<Entry>> {
    typed::entries::<keyed::Order<&str>, keyless::Order<&str>>(&sample())
}

/// Too many for a branch predictor to learn by heart.
fn sample() -> Vec<keyed::Order<String>> {
    seeded(10_000, |rng| keyed::Order {
        id: rng.u64(1 << 40..1 << 41),
        account: rng.u32(..200_000),
        symbol: one_of(rng, &["OAT", "RICE", "WHEAT", "COCOA-MAR", "TEA"]).into(),
        price: f64::from(rng.u32(100..90_000)) / 100.0,
        quantity: rng.u32(1..1000),
        is_buy: rng.bool(),
        note: (rng.u8(..4) == 0).then(|| "good till cancelled".into()),
    })
}

mod proto {
    use super::keyed;

    #[derive(PartialEq, prost::Message)]
    pub struct Order {
        #[prost(fixed64, tag = "1")]
        id: u64,
        #[prost(uint32)]
        account: u32,
        #[prost(string)]
        symbol: String,
        #[prost(double)]
        price: f64,
        #[prost(uint32)]
        quantity: u32,
        #[prost(bool)]
        is_buy: bool,
        #[prost(string, optional)]
        note: Option<String>,
    }

    impl From<keyed::Order<String>> for Order {
        fn from(order: keyed::Order<String>) -> Self {
            Self {
                id: order.id,
                account: order.account,
                symbol: order.symbol,
                price: order.price,
                quantity: order.quantity,
                is_buy: order.is_buy,
                note: order.note,
            }
        }
    }
}
