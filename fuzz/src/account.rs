//! A derived type for BDSF and BeeSon. BDP can hold its strings and bytes.

use std::collections::BTreeMap;

use bdsp_formats::{Error, bdp, bdsf, beeson};
use bdsp_runtime::{Bdsp, BdspSchema, DateTime};

use crate::{same, show};

/// Every field has a default, so that a small input can reach any of them.
#[derive(Bdsp, BdspSchema, Debug, Default, PartialEq)]
#[bdsp(default, omit_none)]
pub struct Account {
    name: String,
    #[bdsp(alias = "number")]
    id: Option<u64>,
    numbers: Option<Numbers>,
    photo: Option<Vec<u8>>,
    opened: Option<DateTime>,
    scores: Option<Vec<Option<i16>>>,
    limits: Option<BTreeMap<u16, [f32; 2]>>,
    contacts: Option<Vec<Contact>>,
    plans: Option<BTreeMap<String, Plan>>,
    visits: Option<Vec<Visit>>,
    parent: Option<Box<Account>>,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
struct Numbers(u8, i8, u16, i32, i64, f32, f64, bool);

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
enum Contact {
    Nobody,
    Mail(String),
    Phone(u16, u32),
    Post { street: String, floor: Option<i8> },
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(tag = "type")]
enum Plan {
    Free,
    Paid { price: Price, tier: Tier },
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(untagged)]
enum Price {
    Cents(u32),
    Agreed(String),
    Range { low: u32, high: u32 },
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(repr)]
enum Tier {
    Basic,
    Gold = 300,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
struct Visit {
    place: Place,
    #[bdsp(flatten)]
    stay: Stay,
    #[bdsp(rest)]
    counts: BTreeMap<String, u8>,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(layout = "list")]
struct Place {
    x: f32,
    y: f32,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
struct Stay {
    nights: u16,
}

/// How one format writes and reads an [`Account`].
pub struct Format {
    pub name: &'static str,
    pub write: fn(&Account) -> Result<Vec<u8>, Error>,
    read: fn(&[u8]) -> Result<Account, Error>,
}

impl Format {
    pub const BDP: Self = Self {
        name: "bdp",
        write: bdp::to_vec,
        read: bdp::from_slice,
    };
    pub const BDSF: Self = Self {
        name: "bdsf",
        write: bdsf::to_vec,
        read: bdsf::from_slice,
    };
    pub const BEESON: Self = Self {
        name: "beeson",
        write: beeson::to_vec,
        read: beeson::from_slice,
    };
    pub const ALL: [Self; 3] = [Self::BDP, Self::BDSF, Self::BEESON];

    /// Checks that `account` is refused, or reads back the same.
    pub fn check_round_trip(&self, account: &Account) {
        if let Ok(written) = (self.write)(account).map_err(show) {
            let read = (self.read)(&written);
            same(
                &read.unwrap_or_else(|error| panic!("{}: {error}", self.name)),
                account,
            );
        }
    }

    /// Reads any bytes, and checks the round trip of what they hold.
    pub fn check_reading(&self, bytes: &[u8]) {
        if let Ok(account) = (self.read)(bytes).map_err(show) {
            self.check_round_trip(&account);
        }
    }
}
