//! Times one small record in BDP, BDSF and BeeSon, where the fixed cost of a call shows.
//!
//! It uses only the public API of `bdsp-formats` and `bdsp-runtime`, so it also builds against
//! another revision of them.

use std::hint::black_box;
use std::time::{Duration, Instant};

use bdsp_formats::{Error, bdp, bdsf, beeson};
use bdsp_runtime::{Bdsp, BdspSchema};

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
struct Order {
    id: u64,
    customer: String,
    quantity: u16,
    price: f64,
    paid: bool,
    note: Option<String>,
}

/// BDP holds only strings and bytes.
#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
struct Upload {
    title: String,
    body: Vec<u8>,
    note: Option<String>,
}

fn main() -> Result<(), Error> {
    let order = Order {
        id: 48_151_623,
        customer: "Ada Lovelace".into(),
        quantity: 3,
        price: 19.9,
        paid: true,
        note: None,
    };
    let upload = Upload {
        title: "report".into(),
        body: b"\x89 a few bytes".into(),
        note: Some("draft".into()),
    };
    println!("| Format | Encode | Decode |\n|---|--:|--:|");
    row("BDP", &upload, bdp::to_vec, bdp::from_slice)?;
    row("BDSF", &order, bdsf::to_vec, bdsf::from_slice)?;
    row("BeeSon", &order, beeson::to_vec, beeson::from_slice)
}

fn row<T: PartialEq + std::fmt::Debug>(
    format: &str,
    value: &T,
    encode: fn(&T) -> Result<Vec<u8>, Error>,
    decode: fn(&[u8]) -> Result<T, Error>,
) -> Result<(), Error> {
    let bytes = encode(value)?;
    assert_eq!(&decode(&bytes)?, value);
    let encoding = best_time(|| encode(black_box(value)));
    let decoding = best_time(|| decode(black_box(&bytes)));
    println!("| {format} | {encoding:?} | {decoding:?} |");
    Ok(())
}

/// The time of one call in the fastest batch, with dropping its result.
fn best_time<T>(call: impl Fn() -> T) -> Duration {
    const BATCHES: usize = 200;
    const CALLS: u32 = 100;

    let batch = |_| {
        let start = Instant::now();
        for _ in 0..CALLS {
            black_box(call());
        }
        start.elapsed() / CALLS
    };
    (0..BATCHES).map(batch).min().unwrap_or_default()
}
